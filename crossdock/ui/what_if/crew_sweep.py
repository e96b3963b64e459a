"""The question "How many workers?"."""

import streamlit as st

from crossdock.analysis.figures.verdict import counts_priorities, verdict
from crossdock.charts.crew_sweep import crew_chart
from crossdock.core.result import Result
from crossdock.core.values.table import Table, Value
from crossdock.core.values.words import counted, hours_and_minutes
from crossdock.io.store import Work
from crossdock.ui.shell.frame import go_to
from crossdock.ui.shell.solving import needs_plan
from crossdock.ui.state.advice import CREW_SWEEP, costs_of
from crossdock.ui.state.jobs import Job
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.what_if.cost_fields import cost_field
from crossdock.ui.widgets.elements import chart, notice, table
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.clock_score import PRIORITY_NOTE
from crossdock.whatif.costs import Costs, has_money, money_text
from crossdock.whatif.crew_sweep import (
    Staffed,
    crew_conclusion,
    crew_size,
    day_costs,
    enough_people,
    most_busy,
    planned,
    sizes_between,
    sweep_crew,
)
from crossdock.whatif.gain import work_done_text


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
        if has_money(day):
            cost_field(workspace, day, "person")
        trucks = len(day.by_key)
        seconds = st.number_input(
            "Seconds to search", 1, 3600, 8 if trucks <= 60 else 45 if trucks <= 250 else 90
        )
        if st.button("Try these crews", type="primary", width="stretch"):
            sizes, start = sizes_between(fewest, most, today), view.plan if view else None
            workspace.start(
                CREW_SWEEP,
                "Trying the crews",
                lambda job: sweep_crew(
                    day, sizes, seconds=seconds, start=start, stop=job.stop, progress=job.report
                ),
                seconds,
            )
    job = workspace.job(CREW_SWEEP)
    with results:
        if job is None:
            notice(
                "plain",
                "",
                "The day is planned again for each size of crew. A truck usually takes one worker.",
            )
        elif outcome_of(
            job, CREW_SWEEP, _describe, lambda job: chart(crew_chart(job.latest, today), "crews_so_far")
        ):
            _show(workspace, job, costs_of(workspace, day))


def _describe(job: Job) -> tuple[float, str]:
    return job.elapsed / (job.seconds or 1), f"{counted(len(job.latest or ()), 'crew')} planned."


def _show(workspace: Workspace, job: Job, costs: Costs) -> None:
    points, stopped, today = job.outcome, job.stop.is_set(), crew_size(workspace.day)
    crews, enough = planned(points), enough_people(points, costs, today)
    lead, *rest = crew_conclusion(points, costs, today)
    if stopped:
        notice("info", "Stopped early.", "Let it finish to see how many workers are enough.")
    else:
        notice("info" if crews else "error", lead, " ".join(rest))
    failed = [(size, point) for size, point in points.items() if isinstance(point, Result)]
    if failed and not crews:
        size, result = failed[-1]
        notice("plain", "", f"{verdict(result)} with {counted(size, 'worker')}. {' '.join(result.notes[:1])}")
    if enough is None:
        return
    chart(
        crew_chart(points, today, None if stopped else enough, costs),
        "crew_chart",
        tools=False,
    )
    notes = {
        PRIORITY_NOTE: counts_priorities(workspace.day),
        "With a star, a better plan may exist.": any(p.result.status != "optimal" for p in crews.values()),
        "Every shift changes by as many workers as the largest.": len(workspace.day.roster) > 1,
        "Workers are paid by the shift. No crew is advised that ships less, or saves by running late.": day_costs(
            points, costs
        ),
        "To weigh pay against waiting, set a detention tariff or the cost of a truck's hour on site.": costs.person
        and not day_costs(points, costs),
    }
    st.caption(" ".join(note for note, applies in notes.items() if applies))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        size = st.selectbox(
            "Crew", crews, list(crews).index(enough), lambda size: counted(size, "worker"), width=180
        )
        if st.button("Open as a scenario"):
            point = crews[size]
            name = f"{point.day.name or 'The day'}, {counted(size, 'worker')}"
            workspace.open_as_scenario(Work(point.day, point.day, point.result), name)
            go_to("plan")
    table(_rows(crews, costs))


def _rows(crews: dict[int, Staffed], costs: Costs) -> Table:
    records = []
    for size, point in crews.items():
        day, figures = point.day, point.measures
        record: dict[str, Value] = {
            "Workers": size,
            "Time on site": hours_and_minutes(figures.minutes_on_site),
            "Finish": day.clock.ends(figures.last_slot),
        }
        if day.has_due_times:
            record["Late trucks"] = figures.late_trucks
        if day.ships_short or day.shortfall:
            record["Freight"] = work_done_text(day, point.plan)
        if day.has_tariff:
            record["Detention"] = day.detention.money(figures.detention)
        if costs.person:
            record["Pay"] = money_text(day, size * costs.person)
        records.append(record)
    return [[*records[0]], *([*record.values()] for record in records)]
