"""Which trucks leave without what, and what one would carry if it waited."""

from dataclasses import replace

import streamlit as st

from crossdock.analysis.tables import short_table
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import pretty
from crossdock.ui.state.advice import WAITS, OfPlan, waits_of
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, table_with_download
from crossdock.ui.widgets.progress import outcome_of
from crossdock.ui.widgets.shortage_choice import shortage_choice
from crossdock.whatif.waits import Wait, could_wait, try_waits

_SECONDS = 12


def short_trucks(workspace: Workspace, view: PlanView) -> None:
    table_with_download(short_table(view.day, view.plan), view.file_name("short_trucks.csv"), 7)
    if workspace.is_stale:
        return
    if trucks := could_wait(view.day, view.plan):
        _try_waiting(workspace, view, trucks)
    st.markdown("**When goods are short**")
    shortage_choice(workspace, then_solve=True)


def _try_waiting(workspace: Workspace, view: PlanView, trucks: list[TruckKey]) -> None:
    day, plan = view.day, view.plan
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox("Truck to keep back", trucks, format_func=lambda key: key[1], width=260)
        if st.button("What if it waits?"):
            workspace.start(
                WAITS,
                "Trying the waits",
                lambda job: OfPlan(plan, try_waits(day, plan, key, _SECONDS, job.stop)),
                _SECONDS,
            )
    outcome_of(workspace.job(WAITS), WAITS, lambda job: (job.elapsed / _SECONDS, ""))
    waits = waits_of(workspace, view)
    if waits is None or waits.key != key:
        return
    notice("info", "", waits.text)
    with st.container(horizontal=True):
        for wait in waits.helpful:
            if st.button(f"Wait {wait.minutes} min: +{pretty(wait.more)}"):
                _adopt(workspace, wait)
                st.rerun()


def _adopt(workspace: Workspace, wait: Wait) -> None:
    """The very plan that the promise came from, as another search might end elsewhere."""
    work = replace(workspace.work, day=wait.day, usual=workspace.terminal)
    workspace.open(work.solved(wait.day, wait.result), workspace.scenario)
