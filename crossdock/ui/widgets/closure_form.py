"""The form that takes a door out of use for a while."""

from collections.abc import Callable

import streamlit as st

from crossdock.analysis.edits.changes import with_closure
from crossdock.core.day import Day
from crossdock.ui.widgets.elements import KEPT
from crossdock.ui.widgets.slot_picker import slot_picker


def closure_form(day: Day, last: int, first: int | None = None) -> Callable[[], Day]:
    first = first or day.now
    door = st.selectbox("Door", [door.id for door in day.doors], key="closed_door", **KEPT)
    since = slot_picker("Closed from", day, f"closed_from_{first}", first, last, rounds_down=True, **KEPT)
    until = slot_picker(
        "Closed until",
        day,
        f"closed_until_{since}",
        since,
        last,
        since + 1,
        ends=True,
        **KEPT,
    )
    return lambda: with_closure(day, door, range(since, until + 1))
