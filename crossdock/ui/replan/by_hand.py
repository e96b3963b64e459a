"""Moving one truck by hand."""

import streamlit as st

from crossdock.analysis.compare.moves import faults_of_move
from crossdock.analysis.edits.changes import with_truck
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.edits.under_way import day_at
from crossdock.analysis.figures.verdict import verdict
from crossdock.core.truck import Pin
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import KEPT, notice, showing_problems, truck_label
from crossdock.ui.widgets.slot_picker import slot_picker


@st.fragment
def move_by_hand(workspace: Workspace) -> None:
    if workspace.fresh_view is None:
        st.caption("A truck can be moved once the day has a plan.")
        return
    day, plan = workspace.fresh_view.day, workspace.fresh_view.plan
    movable = [visit.key for visit in plan.visits if visit.first_slot >= day.now]
    if not movable:
        st.caption("Every truck has started.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox(
            "Truck to move", sorted(movable), format_func=truck_label, key="moved_truck", **KEPT
        )
        visit, doors = plan.by_key[key], [door.id for door in day.doors]
        door = st.selectbox("To door", doors, doors.index(visit.door), key=f"door_{visit}", **KEPT)
        slot = slot_picker(
            "To start at",
            day,
            f"slot_{visit}",
            day.now,
            plan.last_slot,
            visit.first_slot,
            without=day.breaks,
            **KEPT,
        )
        pinned = st.button("Pin it and solve around", type="primary")
        freed = st.button("Unpin", disabled=day.by_key[key].pin == Pin())
    if (door, slot) == (visit.door, visit.first_slot):
        notice("plain", "This is where it is planned.", "Choose another door or time to see whether it fits.")
    elif faults := faults_of_move(day, plan, key, door, slot):
        notice("warning", "With no other truck moving, this breaks a rule.", *faults[:6])
    else:
        notice("good", "This breaks no rule.")
    if pinned or freed:
        with showing_problems():
            changed = with_truck(day, key, pin=Pin(slot, door) if pinned else Pin())
            standing = Standing(day_at(changed, plan, day.now, {}), ())
            workspace.propose(standing, plan, st.session_state.get("protect", 0), "by hand")
            st.rerun()
    elif workspace.refusal:
        notice(
            "error",
            f"{verdict(workspace.refusal)} with this, and nothing was changed.",
            *workspace.refusal.notes,
        )
