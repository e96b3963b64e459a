"""Which trucks leave without what, and what each would carry if it waited."""

import streamlit as st

from crossdock.analysis.edits.under_way import day_at
from crossdock.analysis.explain.left_behind import LeftBehind, with_wait
from crossdock.analysis.tables import short_table, wait_table
from crossdock.core.plan import units_carried
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import showing_problems, table, table_with_download
from crossdock.ui.widgets.shortage_choice import shortage_choice


def short_trucks(workspace: Workspace, view: PlanView) -> None:
    table_with_download(short_table(view.day, view.plan), view.file_name("short_trucks.csv"), 7)
    if len(waits := wait_table(view.day, view.plan)) > 1:
        st.markdown("**What if a truck waited?**")
        gains, trial = st.columns(2)
        with gains:
            table(waits, 7)
        with trial:
            _try_waiting(workspace, view)
    if not workspace.is_stale:
        st.markdown("**When goods are short**")
        shortage_choice(workspace, then_solve=True)


def _try_waiting(workspace: Workspace, view: PlanView) -> None:
    day, plan, left = view.day, view.plan, LeftBehind(view.day, view.plan)
    waits = {key: options for key in plan.missing if (options := left.waits(key))}
    most_to_gain = sorted(waits, key=lambda key: units_carried(day, plan, key) - waits[key][-1].at_best)
    key = st.selectbox("Truck to keep back", most_to_gain, format_func=lambda key: key[1])
    with st.container(horizontal=True):
        pressed = [
            wait
            for wait in waits[key]
            if st.button(
                f"Wait {wait.slots * day.slot_minutes} min: +{wait.text(less=units_carried(day, plan, key))}",
                disabled=workspace.is_stale,
            )
        ]
    truck = day.by_key[key]
    leaves = day.clock.ends(plan.by_key[key].last_slot if truck.pin.slot else truck.leaves_by or 0)
    st.caption(
        f"A wait counts from its fixed departure, {leaves}. The higher figure needs its goods to be unloaded first. "
        "A click replans the day with that departure."
    )
    for wait in pressed:
        with showing_problems():
            workspace.replan(day_at(with_wait(day, key, wait.slots), plan, day.now, {}), plan)
            st.rerun()
