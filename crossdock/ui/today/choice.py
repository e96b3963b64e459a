"""Which published day a screen shows. The address can name its terminal and its date."""

import streamlit as st

from crossdock.io.store import Published, Store
from crossdock.ui.state.visitor import local_now
from crossdock.ui.state.wall_clock import nearest

_MOST_CHOICES = 30


def day_to_show(store: Store) -> Published | None:
    """With no date in the address, a screen that is left on goes over to each new day by itself."""
    days, terminal, date = (
        store.published.listing(),
        st.query_params.get("terminal"),
        st.query_params.get("date"),
    )
    if terminal is None:
        workspace = st.session_state.get("workspace")
        planned_here = workspace and workspace.published
        terminal = planned_here.terminal if planned_here else store.habit("today") or None
        if terminal is None or all(day.terminal != terminal for day in days):
            terminal = getattr(nearest(days, local_now()), "terminal", None)
        # A screen must not go over to another terminal by itself.
        if terminal is not None and any(day.terminal for day in days):
            st.query_params["terminal"] = terminal
    return nearest(
        (day for day in days if day.terminal == terminal and date in (None, day.date)), local_now()
    )


def day_choice(store: Store, shown: Published | None) -> None:
    days = store.published.listing()
    choices = {day.id: day for day in [*days[:_MOST_CHOICES], *filter(None, [shown])]}
    if choices.keys() <= {shown and shown.id}:
        return

    def show() -> None:
        chosen = choices[st.session_state.day_shown]
        running = nearest((day for day in days if day.terminal == chosen.terminal), local_now())
        address = {"terminal": chosen.terminal}
        st.query_params.from_dict(address if running == chosen else address | {"date": chosen.date})
        store.keep_habit("today", chosen.terminal)

    st.session_state.day_shown = shown and shown.id
    # With no index, the choice could be emptied.
    index = 0 if shown else None
    st.selectbox(
        "Published day", choices, index, lambda key: choices[key].title, key="day_shown", on_change=show
    )
