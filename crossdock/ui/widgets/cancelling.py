"""Cancelling a truck that is half of a vehicle's stay."""

import streamlit as st

from crossdock.core.day import Day
from crossdock.core.truck import TruckKey
from crossdock.ui.widgets.elements import KEPT


def cancelled_with(day: Day, key: TruckKey, widget: str) -> list[TruckKey]:
    """The truck and, unless it still comes empty, the departure that its vehicle was to reload for."""
    leaving = day.reloaded_as.get(key[1]) if key[0] == "inbound" else None
    if leaving is None:
        return [key]
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.text(f"{key[1]} was to reload" + f", as {leaving.id}" * (leaving.id != key[1]) + ".")
        still_comes = st.checkbox("A vehicle still comes for that", True, key=f"still_{key}_{widget}", **KEPT)
    return [key] if still_comes else [key, ("outbound", leaving.id)]
