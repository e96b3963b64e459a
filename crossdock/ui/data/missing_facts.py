"""What a list with times seldom says, and the preview asks: the doors, and how long a truck takes at one."""

import math
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from crossdock.analysis.edits.changes import with_handling_rate
from crossdock.core.day import Day
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.words import hours_and_minutes
from crossdock.io.door_phrases import doors_text, with_door_phrases
from crossdock.io.reading.upload import Attempt
from crossdock.io.store import Store
from crossdock.ui.widgets.elements import notice, remembered

# How the reader's warning begins. The question takes its place.
UNTIMED_WARNING = "No time at the door is given for any truck"


def with_typed_doors(day: Day, identity: str) -> Day:
    """Raises `InputError` if the line cannot be read."""
    typed = st.text_input(
        "Your doors",
        key=f"upload_doors_{identity}",
        placeholder="Such as: 1-8 inbound, 9-16 outbound",
        help="In place of Doors a side. A door is inbound, outbound or mixed.",
    )
    if not typed.strip():
        return day
    changed = remembered("upload_with_doors", (day, typed), lambda: with_door_phrases(day, typed)[0])
    plain = {door.id for door in day.doors}
    named = tuple(door for door in changed.doors if door.id not in plain)
    if any(door.use == "both" for door in named):
        # Mixed doors serve both sides, so no plain door has to stand in.
        changed = replace(changed, doors=named)
    st.text(doors_text(changed.doors))
    return changed


def lacks_durations(found: Attempt, day: Day) -> bool:
    is_list = bool(found.headers) and not found.is_own_workbook
    has_column = any("duration" in header.columns for header in found.headers)
    if not is_list or has_column or day.unload_rate or day.load_rate:
        return False
    return all(truck.duration == 1 for _, truck in day.trucks())


def with_typed_duration(day: Day, identity: str) -> Day:
    """The answer becomes the handling rate, so a larger load takes longer."""
    loads = [truck.units for _, truck in day.trucks() if truck.units]
    if not loads:
        return day
    above = st.container()
    minutes = st.number_input(
        "Minutes at the door for an average truck",
        min(day.setup_minutes + 1, DAY_MINUTES),
        DAY_MINUTES,
        None,
        5,
        key=f"upload_minutes_{identity}",
        help="A larger load takes longer. Your terminal keeps this as its handling rate.",
    )
    if minutes is None:
        with above:
            notice(
                "warning",
                "How long does a truck take?",
                f"The files do not say, so each takes {day.slot_minutes} min.",
            )
        return day
    exactly = Fraction(60 * sum(loads), len(loads) * max(1, minutes - day.setup_minutes))
    # Rounded up, so that the average truck does not spill into another slot.
    rate = Fraction(math.ceil(exactly * 100), 100)
    timed = remembered("upload_timed", (day, rate), lambda: with_handling_rate(day, rate, day.setup_minutes))
    slots = [truck.duration for _, truck in timed.trucks()]
    ends = dict.fromkeys(hours_and_minutes(count * day.slot_minutes) for count in (min(slots), max(slots)))
    st.caption(f"Trucks take {' to '.join(ends)}, by load, rounded up to slots of {day.slot_minutes} min.")
    return timed


def keep_typed_rate(store: Store, found: Attempt, day: Day) -> None:
    """In the day's saved terminal, which had none."""
    if not (day.terminal and day.unload_rate and lacks_durations(found, found.reading().day)):
        return
    if saved := store.terminals.named(day.terminal):
        terminal = store.terminal(day.terminal)
        if terminal and not (terminal.settings.get("unload_rate") or terminal.settings.get("load_rate")):
            rates = {"unload_rate": day.unload_rate, "load_rate": day.load_rate}
            store.terminals.save_over(saved, replace(terminal, settings={**terminal.settings, **rates}))
