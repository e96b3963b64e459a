"""The question "What would help most?": the manager's page, on screen."""

import streamlit as st

from crossdock.core.values.words import dated
from crossdock.report.manager import levers_part, manager_sheet
from crossdock.ui.state.advice import STUDY, advice_of, has_money
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.what_if.cost_fields import cost_field
from crossdock.ui.what_if.evidence import sources
from crossdock.ui.widgets.elements import notice
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.levers import LEVERS, Study


def levers_panel(workspace: Workspace) -> None:
    advice, evidence = advice_of(workspace), sources(workspace)
    source = next(iter(evidence))
    is_worked_out = advice is not None and advice.study.is_complete
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(evidence) > 1:
            source = st.selectbox("Based on", evidence, width=190)
        if st.button("Try every lever", type="secondary" if is_worked_out else "primary"):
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
    job = workspace.job(STUDY)
    with st.container():
        has_outcome = outcome_of(job, STUDY, lambda job: (job.latest or 0, "It takes up to about a minute."))
        if job and job.done.is_set() and not has_outcome and not job.problems:
            notice("info", "Stopped before a day was done.")
    if advice:
        st.html(levers_part(advice))
    elif job is None:
        notice("plain", "", "See what planning, appointments, live loading, a person or a door would save.")


def _costs(workspace: Workspace, study: Study) -> None:
    day, names = study.day, ["working_days"]
    if has_money(day):
        names += [lever for lever in reversed(LEVERS) if lever not in study.left_out]
        names.append("truck_hour")
        if day.has_due_times or day.shortfall:
            names.append("departure")
        if day.ships_short or day.shortfall:
            names.append("unit")
    with st.container(horizontal=True, width=400):
        for name in names:
            cost_field(workspace, day, name)
