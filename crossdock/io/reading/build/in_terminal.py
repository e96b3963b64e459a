"""Loads that are read in a terminal take from it whatever their files do not say."""

from collections.abc import Collection
from dataclasses import replace

from crossdock.analysis.edits.changes import with_derived_durations
from crossdock.analysis.edits.redating import redated
from crossdock.core.day import Day
from crossdock.core.terminal import TERMINAL_FIELDS, Terminal
from crossdock.core.truck import DIRECTIONS, TruckKey
from crossdock.core.values.clock import Clock
from crossdock.core.values.words import counted
from crossdock.io import json_text
from crossdock.io.reading.cells.sheet import Log


def states_all(log: Log) -> None:
    """Files that describe a whole terminal of their own take nothing: what they leave out is at its default."""
    log.stated.update(["doors", *(field.name for field in TERMINAL_FIELDS)])


def completed(day: Day, terminal: Terminal, untimed: Collection[TruckKey], log: Log) -> Day:
    """`log.stated` names the day's fields that the files gave. `untimed` trucks were given no duration."""
    usual, fitted = terminal.clock, terminal.on_clock(day.clock)
    if (day.clock.start, day.slot_minutes) != (usual.start, usual.slot_minutes):
        log.note(
            f"The terminal starts at {usual.start_text} with slots of {usual.slot_minutes} min, and this day at "
            f"{day.start} with slots of {day.slot_minutes} min. Its breaks, closures and crew keep their clock times."
        )
    # A day with doors of its own is somewhere else, so it does not take the terminal's name.
    lent = {
        **({} if "doors" in log.stated else {"doors": fitted.doors, "terminal": terminal.name}),
        **fitted.settings,
        "time_zone": day.time_zone,
    }
    day = replace(day, **{name: value for name, value in lent.items() if name not in log.stated})
    rated = [key for key in untimed if (day.unload_rate if key[0] == "inbound" else day.load_rate)]
    if rated:
        log.note(f"The time at the door of {counted(len(rated), 'truck')} comes from the handling rates.")
    return with_derived_durations(day, rated)


def completed_json(day: Day, text: str, terminal: Terminal, log: Log) -> Day:
    """JSON counts in slots, which are the terminal's unless it states a clock. It leaves out a duration of 1."""
    document, usual = json_text.parse(text), terminal.clock
    log.settings.update(key for key, value in document.items() if value is not None)
    log.stated.update(log.settings)
    if day.has_tariff:
        log.stated.add("pays_default_tariff")
    if "doors" in log.stated:
        states_all(log)
        return day
    clock = Clock(
        (day.clock if "start" in log.stated else usual).start,
        (day.clock if "slot_minutes" in log.stated else usual).slot_minutes,
    )
    timed = any("duration" in truck for side in DIRECTIONS for truck in document[side] or ())
    day = replace(day, start=clock.start_text, slot_minutes=clock.slot_minutes)
    day = redated(day, day.date, day.time_zone or terminal.time_zone)
    return completed(day, terminal, () if timed else day.by_key, log)
