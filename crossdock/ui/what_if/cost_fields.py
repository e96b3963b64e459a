"""The fields for a manager's own costs, which are kept for the terminal."""

from dataclasses import replace

import streamlit as st

from crossdock.core.day import Day
from crossdock.core.values.errors import InputError
from crossdock.ui.state.advice import costs_habit, costs_of
from crossdock.ui.state.workspace import Workspace
from crossdock.whatif.costs import Costs

_FIELDS = {
    "working_days": ("Working days a year", None),
    "person": ("One worker, a day", "Their pay for the whole shift. If the day has two shifts, give both."),
    "door": ("A new door", None),
    "live": ("Changing to live loading", None),
    "appointments": ("Setting up appointments", None),
    "plan": ("Setting up planning", None),
    "truck_hour": ("A truck's hour on site", "It is counted in place of detention."),
    "departure": ("A missed departure", None),
    "unit": ("A unit left behind", None),
}


def cost_field(workspace: Workspace, day: Day, name: str) -> None:
    label, meaning = _FIELDS[name]
    key = f"cost_{name}"

    def keep() -> None:
        # The day in force may hide the costs that another day of this terminal entered.
        try:
            costs = Costs.from_text(workspace.store.habit(costs_habit(day)))
            changed = replace(costs, **{name: st.session_state[key]})
            workspace.store.keep_habit(costs_habit(day), changed.to_text())
        except InputError as error:
            workspace.store_problem = str(error)

    st.session_state[key] = getattr(costs_of(workspace, day), name)
    if name == "working_days":
        st.number_input(label, 1, 366, key=key, on_change=keep, width=190)
    else:
        st.number_input(
            label,
            0.0,
            1e9,
            None,
            1.0,
            "%.10g",
            key,
            meaning,
            on_change=keep,
            placeholder="Optional",
            width=190,
        )
