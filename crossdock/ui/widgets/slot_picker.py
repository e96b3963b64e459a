"""A choice among a day's slots, by their clock times."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Container
from typing import Any

import streamlit as st

from crossdock.core.day import Day
from crossdock.core.values.errors import InputError

_HOURS_BEYOND = 6


def slot_picker(
    label: str,
    day: Day,
    key: str,
    first: int,
    last: int,
    value: int | None = None,
    *,
    ends: bool = False,
    rounds_down: bool = False,
    without: Container[int] = (),
    **look: Any,
) -> int:
    """Offers the times at which slots begin, or end. Any other time can be typed, and is rounded in sight."""
    clock, state, remark = day.clock, st.session_state, f"remark_{key}"
    every = range(first, max(first, last) + math.ceil(_HOURS_BEYOND * 60 / day.slot_minutes) + 1)
    slots = [slot for slot in every if slot not in without]
    index, shown = (
        min(bisect_left(slots, value or first), len(slots) - 1),
        clock.ends if ends else clock.begins,
    )

    def take_typed() -> None:
        typed = state[key]
        state.pop(remark, None)
        if not isinstance(typed, str):
            return
        minutes = [clock.minute_at(slot + ends) for slot in slots]
        try:
            minute = clock.typed(typed, last, not_before=minutes[0])
        except InputError:
            minute = -math.inf
        if not minutes[0] - day.slot_minutes < minute <= minutes[-1]:
            state[key] = slots[index]
            state[remark] = f":red[Not taken.] Give a time from {shown(slots[0])} to {shown(slots[-1])}."
            return
        place = bisect_right(minutes, minute) - 1 if rounds_down else bisect_left(minutes, minute)
        state[key] = slots[max(0, place)]
        state[remark] = f"Rounded to the day's slots of {day.slot_minutes} min."

    slot: Any = st.selectbox(
        label,
        slots,
        index,
        shown,
        key=key,
        on_change=take_typed,
        accept_new_options=True,
        filter_mode="prefix",
        **look,
    )
    if remark in state:
        st.caption(state[remark])
    # A choice that is no longer offered comes back as its text.
    return slot if slot in slots else slots[index]
