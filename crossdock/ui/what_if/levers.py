"""The question "What would help most?": the manager's page, on screen."""

import streamlit as st

from crossdock.core.values.words import dated
from crossdock.report.manager import levers_part, manager_sheet
from crossdock.ui.state.advice import STUDY, advice_of
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.what_if.cost_fields import cost_field
from crossdock.ui.what_if.evidence import THIS_DAY, sources
from crossdock.ui.widgets.elements import notice, showing_problems
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.costs import has_money
from crossdock.whatif.crew_sweep import with_crew_size
from crossdock.whatif.levers import LEVERS, Study, lacks_crew


def levers_panel(workspace: Workspace) -> None:
    advice, evidence = advice_of(workspace), sources(workspace)
    source = next(iter(evidence))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(evidence) > 1:
            source = st.selectbox("Based on", evidence, width=190)
        wants_past = source != THIS_DAY
        is_shown = advice and advice.study.is_complete and wants_past == bool(advice.study.past)
        if st.button("Try every lever", type="secondary" if is_shown else "primary"):
            workspace.start(STUDY, "Trying the levers", evidence[source])
            st.rerun()
        if advice:
            with st.popover("Your costs"):
                _costs(workspace, advice.study)
            st.download_button(
                "Page to print",
                lambda: manager_sheet(advice, workspace.zone),
                dated("what_would_help.html", None if advice.study.past else advice.study.day.date),
                "text/html",
                on_click="ignore",
            )
    job = workspace.job(STUDY, any_day=True)
    if job and job.done.is_set():
        # How it ended says nothing of another day.
        job = workspace.job(STUDY)
    with st.container():
        has_outcome = outcome_of(job, STUDY, lambda job: (job.latest or 0, "It takes up to about a minute."))
        if job and job.done.is_set() and not has_outcome and not job.problems:
            notice("info", "Stopped before a day was done.")
        if wants_past and not is_shown and not (job and not job.done.is_set()):
            notice("info", "", f"Press Try every lever to use the {source}.")
    if advice:
        st.html(levers_part(advice))
    elif job is None or job.done.is_set():
        notice("plain", "", "See what planning, appointments, live loading, a worker or a door would save.")


def _costs(workspace: Workspace, study: Study) -> None:
    day, names = study.day, ["working_days"]
    if has_money(day):
        names += [lever for lever in reversed(LEVERS) if lever == "person" or lever not in study.left_out]
        names.append("truck_hour")
        if day.has_due_times or day.shortfall:
            names.append("departure")
        if day.ships_short or day.shortfall:
            names.append("unit")
    if lacks_crew(study):
        _ask_for_crew(workspace)
    if day.has_tariff and day.detention.currency:
        st.text(f"In {day.detention.currency}")
    with st.container(horizontal=True, width=400):
        for name in names:
            cost_field(workspace, day, name)


def _ask_for_crew(workspace: Workspace) -> None:
    """The crew becomes the day's own, so that the plan, the levers and the sweeps all count the same one."""
    with st.container(horizontal=True, vertical_alignment="bottom", width=400):
        size = st.number_input("Today's crew", 1, 999, None, placeholder="Workers on duty", width=190)
        pressed = st.button("Plan with this crew", width=190)
    if pressed and size is None:
        notice("info", "", "Enter today's crew first.")
    elif pressed and size:
        with showing_problems():
            workspace.change(with_crew_size(workspace.day, size))
            workspace.solve()
            workspace.start(STUDY, "Trying the levers", sources(workspace)[THIS_DAY])
            st.rerun()
