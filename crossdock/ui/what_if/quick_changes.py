"""One change to the day, solved at once and shown against the plan before it."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from crossdock.analysis.edits.changes import (
    scaled,
    shared_closures,
    with_shared_closures_as_breaks,
    with_truck,
    with_trucks,
)
from crossdock.analysis.edits.under_way import day_at
from crossdock.core.day import Day
from crossdock.core.fields.text import cell_of
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.truck import TruckKey
from crossdock.core.values import limits
from crossdock.io.columns import DAY_SETTINGS
from crossdock.io.day_tables import cell_text, with_settings
from crossdock.solvers.solve import refuse_unusable
from crossdock.ui.shell.solving import result_state
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.cancelling import cancelled_with
from crossdock.ui.widgets.closure_form import closure_form
from crossdock.ui.widgets.elements import showing_problems, truck_label
from crossdock.ui.widgets.side_by_side import before_and_after
from crossdock.ui.widgets.slot_picker import slot_picker

Change = Callable[[], Day]


def quick_changes(workspace: Workspace) -> None:
    day = workspace.day
    last = max(
        workspace.view.plan.last_slot if workspace.view else 1, *(truck.arrival for _, truck in day.trucks())
    )
    forms = {
        "Delay a truck": _delay,
        "Cancel a truck": _cancel,
        "Close a door for a while": closure_form,
        **(_before_the_start(day) if day.now == 1 else {}),
        "Change the aim": _aim,
    }
    with st.container(horizontal=True, vertical_alignment="bottom", border=True):
        change = forms[st.selectbox("Change", forms)](day, last)
        pressed = st.button("Apply and solve", type="primary")
    if pressed:
        with showing_problems():
            if view := workspace.fresh_view:
                # As a replan, so that only the trucks that the change affects are shown as moved.
                workspace.replan(day_at(change(), view.plan, day.now, {}), view.plan)
            else:
                refuse_unusable(changed := change(), workspace.model, workspace.time_limit)
                workspace.change(changed)
                workspace.solve()
            st.rerun()
    result_state(workspace)
    if workspace.fresh_view:
        whole_day = (
            " To change the volume, transfer time, breaks or loading, go back to the start of the day."
            * (day.now > 1)
        )
        st.caption(f"Changes add up. Undo, at the top of the page, takes back the last one.{whole_day}")
        before_and_after(workspace, "quick")


def _before_the_start(day: Day) -> dict[str, Callable[[Day, int], Change]]:
    """These would rewrite what has already happened."""
    return {
        "Scale the volume": _scale,
        "Change the transfer time": _transfer,
        **({"Make the shared closure a break": _closure_as_break} if shared_closures(day) else {}),
        "Change the breaks": _breaks,
        "Load once all goods are on the floor" if day.loads_live else "Load as goods come": _other_loading,
    }


def _truck_picker(day: Day, widget: str, *, arriving: bool = False) -> TruckKey:
    """A vehicle that reloads arrives only once, as its inbound truck."""
    to_come = [
        key
        for key, truck in day.by_key.items()
        if not day.has_started(truck) and not (arriving and truck.reloads)
    ]
    return st.selectbox("Truck", to_come or list(day.by_key), format_func=truck_label, key=widget)


def _delay(day: Day, last: int) -> Change:
    key = _truck_picker(day, "delayed_truck", arriving=True)
    arrival = day.by_key[key].arrival
    slot = slot_picker("Arrives at", day, f"delay_{key}", 1, last, arrival + day.clock.slots_for(60))
    return lambda: with_truck(day, key, arrival=slot)


def _cancel(day: Day, last: int) -> Change:
    keys = cancelled_with(day, _truck_picker(day, "cancelled_truck"), "quick")
    return lambda: with_trucks(day, dict.fromkeys(keys))


def _scale(day: Day, last: int) -> Change:
    percent = st.number_input(
        "Volume (% of now)",
        1,
        1000,
        120,
        10,
        help="Loads scale, and so does each side's total time at the doors, shared out in whole slots."
        + " Room stays as it is." * bool(day.destination_freight),
    )
    return lambda: scaled(day, Fraction(percent, 100))


def _transfer(day: Day, last: int) -> Change:
    slots = st.selectbox(
        "Transfer time",
        range(limits.DURATION + 1),
        day.transfer_slots,
        lambda slots: f"{slots * day.slot_minutes} min",
    )
    return lambda: replace(day, transfer_slots=slots)


def _closure_as_break(day: Day, last: int) -> Change:
    return lambda: with_shared_closures_as_breaks(day)


def _breaks(day: Day, last: int) -> Change:
    field = DAY_SETTINGS["breaks"]
    text = st.text_input(
        field.title, cell_text(cell_of(field, day.breaks, day.clock)), placeholder="None", help=field.help
    )
    return lambda: replace(day, breaks=with_settings(day, breaks=text).day.breaks)


def _other_loading(day: Day, last: int) -> Change:
    return lambda: replace(day, loading="staged" if day.loads_live else "live")


def _aim(day: Day, last: int) -> Change:
    objective = st.selectbox(
        "New aim", OBJECTIVES, list(OBJECTIVES).index(day.objective), lambda name: OBJECTIVES[name].label
    )
    return lambda: replace(day, objective=objective)
