"""The question "How many people do I need?"."""

import streamlit as st

from crossdock.analysis.figures.verdict import standing_text, verdict
from crossdock.charts.crew_sweep import crew_chart
from crossdock.core.result import Result
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.table import Table
from crossdock.core.values.words import counted, hours_and_minutes
from crossdock.io.store import Work
from crossdock.ui.shell.frame import go_to
from crossdock.ui.shell.solving import needs_plan
from crossdock.ui.state.jobs import Job
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import KEPT, chart, notice, table
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.crew_sweep import (
    Staffed,
    crew_conclusion,
    crew_size,
    enough_people,
    most_busy,
    planned,
    sizes_between,
    sweep_crew,
)

_SWEEP = "crew_sweep"


def crew_sweep(workspace: Workspace) -> None:
    day, view, today = workspace.day, workspace.fresh_view, crew_size(workspace.day)
    # A day that its crew makes impossible is just the one to sweep.
    if not today and not (view := needs_plan(workspace, "crew")):
        return
    usual = today or max(1, most_busy(day, view.plan) if view else 1)
    reach = max(3, usual // 3)
    span = (max(1, usual - reach), usual + reach) if today else (max(1, usual // 3), usual + 1)
    controls, results = st.columns([1, 3])
    with controls.container(border=True):
        fewest, most = st.slider("Workers on duty", 1, max(10, 2 * usual + 3), span, key=f"crews_{span}")
        wage = st.number_input(
            "Wage an hour",
            0.0,
            1e9,
            None,
            1.0,
            "%g",
            "wage",
            placeholder="Optional",
            **KEPT,
            help="In the currency of the detention tariff. With a wage, the answer is in money.",
        )
        trucks = len(day.by_key)
        seconds = st.number_input(
            "Time for the whole sweep (s)", 1, 3600, 8 if trucks <= 60 else 45 if trucks <= 250 else 90
        )
        st.caption("Every crew is planned by the auto model.")
        if st.button("Run the sweep", type="primary", width="stretch"):
            sizes, start = sizes_between(fewest, most, today), view.plan if view else None
            workspace.start(
                _SWEEP,
                "Sweeping",
                lambda job: sweep_crew(
                    day, sizes, seconds=seconds, start=start, stop=job.stop, progress=job.report
                ),
                seconds,
            )
    job = workspace.job(_SWEEP)
    with results:
        if job is None:
            notice(
                "plain",
                "How many people do I need?",
                "The day is planned again for each size of crew, to show where one more stops paying. "
                "A truck occupies one worker at its door, unless its own rules say otherwise.",
            )
        elif outcome_of(
            job, _SWEEP, _describe, lambda job: chart(crew_chart(job.latest, today), "crews_so_far")
        ):
            _show(workspace, job, exact(wage) if wage and wage >= 0.01 else None)


def _describe(job: Job) -> tuple[float, str]:
    return job.elapsed / (job.seconds or 1), f"{counted(len(job.latest or ()), 'crew')} planned."


def _show(workspace: Workspace, job: Job, wage: Exact | None) -> None:
    points, stopped = job.outcome, job.stop.is_set()
    crews, enough, today = planned(points), enough_people(points, wage), crew_size(workspace.day)
    lead, *rest = crew_conclusion(points, wage, today)
    if stopped:
        notice("info", "Stopped early.", "Run the whole sweep to see where one more stops paying.")
    else:
        notice("good" if crews else "error", lead, " ".join(rest))
    if failed := [(size, point) for size, point in points.items() if isinstance(point, Result)]:
        size, result = failed[-1]
        notice("plain", "", f"{verdict(result)} with {counted(size, 'worker')}. {' '.join(result.notes[:1])}")
    if enough is None:
        return
    chart(
        crew_chart(points, today, None if stopped else enough, wage),
        "crew_chart",
        tools=False,
    )
    st.caption(
        "A star marks a plan that is not proved best. "
        + "Every shift changes by as many workers as the largest. " * (len(workspace.day.roster) > 1)
        + "Wages run from the start until the last truck leaves. Only crews that ship about as much as any are "
        "recommended; lateness has no price. " * bool(wage)
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        size = st.selectbox(
            "Crew", crews, list(crews).index(enough), lambda size: counted(size, "worker"), width=180
        )
        if st.button("Open as a scenario"):
            point = crews[size]
            name = f"{point.day.name or 'The day'}, {counted(size, 'worker')}"
            workspace.open_as_scenario(Work(point.day, point.day, point.result), name)
            go_to("plan")
    table(_rows(crews, wage))


def _rows(crews: dict[int, Staffed], wage: Exact | None) -> Table:
    rows: Table = [
        ["Workers", "The aim", "Time on site", "Finish", "Late trucks", "Detention", *["Wages"] * bool(wage)]
    ]
    for size, point in crews.items():
        day, figures, money = point.day, point.measures, point.day.detention.money
        rows.append(
            [
                size,
                standing_text(day, point.result),
                hours_and_minutes(figures.minutes_on_site),
                day.clock.ends(figures.last_slot),
                figures.late_trucks,
                money(figures.detention),
                *([money(point.wages(wage))] if wage else []),
            ]
        )
    return rows
