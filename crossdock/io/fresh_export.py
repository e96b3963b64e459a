"""A fresh export of a day that is under way, read as the change to it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.events import filled_in
from crossdock.analysis.edits.news import with_past_of
from crossdock.core.day import Day
from crossdock.core.terminal import Terminal
from crossdock.core.values.errors import Correctable, InputError
from crossdock.io.export_names import with_names_of
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.build.vehicles import NO_RELOADS
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.columns.fact_columns import plans_by_actual_arrival
from crossdock.io.reading.columns.mappings import remembered
from crossdock.io.reading.upload import File, Reading, attempt, remark_on

# What a cell can put at its default. A blank one says nothing.
_MAY_BE_ALL_DEFAULT = ("arrival", "duration", "priority", "needs", "workers", "dropped")


def read_as_change(files: Sequence[File], day: Day) -> Reading:
    """On the day's own clock and date, with the corrections that are remembered for such files.

    A JSON day that lists its doors is whole, and is taken as it is. Any other file keeps what it does not mention.
    """
    options = ReadOptions(
        start=day.start, slot_minutes=day.slot_minutes, date=day.date, time_zone=day.time_zone
    )
    found = attempt(files, options, Fallback(terminal=Terminal.exactly_of(day), under_way=day), remembered())
    is_whole = found.is_json and "doors" in found.stated
    try:
        reading = found.reading()
    except InputError as error:
        # The remedies name flags and controls that only a first reading has.
        problems = [Correctable.of(problem) for problem in error.problems]
        advice = (
            "To correct how such files are read, upload one as a new day, or convert it with --save-mapping."
        )
        raise InputError([*(p.bare for p in problems), *[advice] * any(p.flag for p in problems)]) from None
    export = reading.day
    if day.date and export.date not in (None, day.date):
        raise InputError(
            f"{files[0][0]}: it is for {export.date}, and the plan for {day.date}. Give that day's export."
        )
    named = replace(export, name=day.name, date=export.date or day.date, terminal=day.terminal)
    if not (found.is_json or found.is_own_workbook):
        named = with_names_of(day, named)
    if any(map(plans_by_actual_arrival, found.headers)):
        named = _with_bookings_of(day, named)
    changed = named
    if not is_whole:
        filled = filled_in(_with_reloads(_worked_as(day, named, found.settings), {}), _with_reloads(day, {}))
        filled = _as_said(filled, named, found.truck_fields, day)
        changed = _with_reloads(filled, _reloads(named, day, is_guessed=bool(found.linked)))
    has_new_links = not changed.reloaded_as.keys() <= day.reloaded_as.keys()
    notes, warnings = (
        tuple(note.bare for note in map(Correctable.of, some) if has_new_links or note.flag != NO_RELOADS)
        for some in _with_true_shortage(reading, changed, day)
    )
    return Reading(changed, notes, warnings)


def _with_true_shortage(reading: Reading, changed: Day, day: Day) -> tuple[list[str], list[str]]:
    """The notes and the warnings. An inbound truck that is no longer listed may have left its goods on the floor."""
    alone, with_past = Log(), Log()
    remark_on(reading.day, alone)
    remark_on(with_past_of(day, changed, {key for key in day.by_key if key[0] == "inbound"}), with_past)
    return (
        [note for note in reading.notes if note not in alone.notes] + with_past.notes,
        [warning for warning in reading.warnings if warning not in alone.warnings] + with_past.warnings,
    )


def _with_bookings_of(day: Day, export: Day) -> Day:
    """An export that says only when trucks really came does not book them anew."""
    known = {
        key: replace(truck, arrival=day.by_key[key].expected_arrival)
        for key, truck in export.by_key.items()
        if key in day.by_key
    }
    return with_trucks(export, known)


def _as_said(filled: Day, export: Day, given: Collection[str], day: Day) -> Day:
    """A column that puts every truck at its default, such as "Live" for all, says so and is not silent."""
    in_use = {field.name for field in export.fields_in_use}
    reset = [name for name in _MAY_BE_ALL_DEFAULT if name in given and name not in in_use]
    changed = {}
    for key, truck in filled.by_key.items():
        # The dock has seen more of a truck that is there than the bookings have.
        is_there = key in day.by_key and (day.has_started(day.by_key[key]) or truck.booked_arrival)
        names = [name for name in reset if not (is_there and name in ("arrival", "duration"))]
        changed[key] = replace(truck, **{name: getattr(export.by_key[key], name) for name in names})
    return with_trucks(filled, {key: truck for key, truck in changed.items() if truck != filled.by_key[key]})


def _reloads(export: Day, day: Day, *, is_guessed: bool) -> dict[str, str]:
    """By inbound truck. For two trucks that the day has, a guess from their names does not overrule it."""
    said, known = ({name: truck.id for name, truck in its.reloaded_as.items()} for its in (export, day))
    if said and not is_guessed:
        return said
    new = {
        coming: leaving
        for coming, leaving in said.items()
        if not {("inbound", coming), ("outbound", leaving)} <= day.by_key.keys()
    }
    return new | known


def _with_reloads(day: Day, reloads: Mapping[str, str]) -> Day:
    """Only these, and only where both trucks are there and neither is dropped."""
    waiting = {key for key, truck in day.by_key.items() if not truck.dropped}
    came_in = {
        leaving: coming
        for coming, leaving in reloads.items()
        if {("inbound", coming), ("outbound", leaving)} <= waiting
    }
    if not came_in and not day.reloaded_as:
        return day
    return replace(
        day, outbound=tuple(replace(truck, reloads=came_in.get(truck.id, "")) for truck in day.outbound)
    )


def _worked_as(day: Day, export: Day, mentioned: Collection[str]) -> Day:
    """Even a workbook with its own doors and settings may say nothing of breaks and loading."""
    usual = Terminal.exactly_of(day).on_clock(export.clock).settings
    return replace(export, **{name: usual[name] for name in ("breaks", "loading") if name not in mentioned})
