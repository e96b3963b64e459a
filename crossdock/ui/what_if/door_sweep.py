"""The question "How many doors?"."""

import streamlit as st

from crossdock.analysis.edits.changes import door_counts
from crossdock.analysis.figures.verdict import counts_priorities
from crossdock.charts.sweep import sweep_chart
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values import limits
from crossdock.core.values.words import counted
from crossdock.io.store import Work
from crossdock.ui.shell.frame import go_to
from crossdock.ui.state.advice import DOOR_SWEEP
from crossdock.ui.state.jobs import Job
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import chart, notice
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.clock_score import PRIORITY_NOTE, clock_meaning
from crossdock.whatif.gain import gain_of
from crossdock.whatif.sweep import conclusion, doors_of, doors_text, enough_doors, gaps_explained, sweep


def door_sweep(workspace: Workspace) -> None:
    day, counts = workspace.day, door_counts(workspace.day)
    controls, results = st.columns([1, 3])
    with controls.container(border=True):
        ranges = []
        for side in DIRECTIONS:
            now = counts[side]
            span = (max(1, now - 2), now + 3)
            low, high = st.slider(
                f"{side.capitalize()} doors",
                1,
                min(limits.DOORS, max(10, 2 * now + 3)),
                span,
                key=f"sweep_{side}_{now}",
            )
            ranges.append(range(low, high + 1))
        usual = 8 if len(day.by_key) <= 60 else 60 if len(day.by_key) <= 250 else 180
        seconds = st.number_input("Seconds to search", 1, 3600, usual)
        if counts["both"]:
            st.caption(f"Each also has today's {counted(counts['both'], 'mixed door')}.")
        if st.button("Try these doors", type="primary", width="stretch"):
            start = workspace.view.plan if workspace.view else None
            today = workspace.fresh_view.result if workspace.fresh_view else None
            workspace.start(
                DOOR_SWEEP,
                "Trying the doors",
                lambda job: sweep(
                    day,
                    ranges[0],
                    ranges[1],
                    seconds=seconds,
                    start=start,
                    today=today,
                    stop=job.stop,
                    progress=job.report,
                ),
                seconds,
            )
    job = workspace.job(DOOR_SWEEP)
    with results:
        if job is None:
            notice("plain", "", "The day is planned again for each number of doors.")
        elif outcome_of(
            job, DOOR_SWEEP, _describe, lambda job: chart(sweep_chart(job.latest), "sweep_so_far")
        ):
            _show(workspace, job)


def _describe(job: Job) -> tuple[float, str]:
    return job.elapsed / (job.seconds or 1), f"{len(job.latest or ())} door counts planned."


def _show(workspace: Workspace, job: Job) -> None:
    points = job.outcome
    today, enough = doors_of(workspace.day), enough_doors(points)
    if enough is None:
        notice("error", conclusion(points), *gaps_explained(points))
        return
    stopped = job.stop.is_set()
    if stopped:
        notice("info", "Stopped early.", "Let it finish to see how many doors are enough.")
    else:
        notice("info", "", conclusion(points))
    chart(sweep_chart(points, today, None if stopped else enough), "sweep_chart")
    is_unproved = any(point.result.status == "feasible" for point in points.values())
    star = " With a star, a better plan may exist." if is_unproved else ""
    priorities = f" {PRIORITY_NOTE}" if counts_priorities(workspace.day) else ""
    st.caption(f"{clock_meaning(workspace.day)}: lower is better.{priorities}{star}")
    for gap in gaps_explained(points):
        notice("plain", "", gap)
    planned = sorted(doors for doors, point in points.items() if point.result.plan)
    picker, gain, button = st.columns([2, 4, 1.6], vertical_alignment="bottom")
    doors = picker.selectbox(
        "Doors", planned, planned.index(enough), lambda doors: f"{doors[0]} inbound, {doors[1]} outbound"
    )
    point, view = points[doors], workspace.fresh_view
    current = points[today].result.plan if today in planned else view.plan if view else None
    if current and doors != today:
        with gain:
            notice(
                "plain",
                "Against today's doors,",
                f"it {gain_of((point.day, point.result.plan), (workspace.day, current)).text(point.day)}.",
            )
    if button.button("Open as a scenario", width="stretch"):
        name = f"{point.day.name or 'The day'}, {doors_text(doors)}"
        workspace.open_as_scenario(Work(point.day, point.day, point.result), name)
        go_to("plan")
