"""Files that say what really happened: the log of one day, or past days with their logs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.values.errors import Correctable, InputError
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.dates import iso_date
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet
from crossdock.io.reading.columns.fact_titles import Wording
from crossdock.io.reading.columns.list_header import Guidance
from crossdock.io.reading.columns.mappings import layout_of, remembered, with_remembered
from crossdock.io.reading.logs.dating import matched
from crossdock.io.reading.logs.event_rows import by_visit
from crossdock.io.reading.logs.log_tables import (
    has_actual_times,
    has_loads,
    header_of,
    is_dock_schedule,
    name_trucks_as,
    no_log,
    read_log_lines,
    surest_logs,
    tables_in,
    tells_something,
)
from crossdock.io.reading.logs.logged_days import LoggedDay, LoggedDays, read_logged_days
from crossdock.io.reading.logs.names import TruckNames
from crossdock.io.reading.logs.sightings import sightings_in
from crossdock.io.reading.logs.truck_facts import logs_of
from crossdock.io.reading.upload import File, open_files

__all__ = [
    "LogReading",
    "LoggedDay",
    "LoggedDays",
    "has_facts",
    "is_only_a_log",
    "read_log",
    "read_logged_days",
]


@dataclass(frozen=True)
class LogReading:
    """`warnings` are those of the notes that may mean a wrong or missing fact."""

    log: TruckLog
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def has_facts(files: Sequence[File]) -> bool:
    """Tell whether the files hold actual times. It never raises: files that cannot be read hold none."""
    try:
        tables = tables_in(_sheets(files, Log()), Guidance(mappings=remembered()))
    except InputError:
        return False
    logs, wording = surest_logs(tables)
    # With loads, "Gate in" alone is the time that they are planned by.
    is_alone = len(logs) == len(tables) and not any(has_loads(header_of(table)) for table in tables)
    return (wording is Wording.PAST or is_alone) and any(has_actual_times(header_of(table)) for table in logs)


def is_only_a_log(files: Sequence[File]) -> bool:
    """Tell whether the files say what happened and hold no loads, so that they are no export of the day."""
    try:
        contents = open_files(files, None, Log())
    except InputError:
        return False
    sheets = [sheet for content in contents if not isinstance(content, str) for sheet in content]
    try:
        sheets = [by_visit(sheet) for sheet in sheets]
    except InputError:
        # Only a log of events can be at fault here, and reading it says how.
        return True
    headers = [header_of(table) for table in tables_in(sheets, Guidance(mappings=remembered()))]
    is_json = any(isinstance(content, str) for content in contents)
    return (
        bool(headers)
        and not is_json
        and not any(has_loads(header) or is_dock_schedule(header) for header in headers)
        and all(map(tells_something, headers))
    )


def read_log(files: Sequence[File], day: Day) -> LogReading:
    """The facts of the day's trucks. Raises `InputError` for what cannot be true. No message names a flag."""
    log = Log()
    try:
        facts = _read_log(files, day, log)
    except InputError as error:
        raise InputError(_bare(error.problems)) from None
    return LogReading(facts, _bare(log.notes), _bare(log.warnings))


def _bare(messages: Iterable[str]) -> tuple[str, ...]:
    return tuple(Correctable.of(message).bare for message in messages)


def _sheets(files: Sequence[File], log: Log) -> list[Sheet]:
    contents = open_files(files, None, log)
    sheets = [by_visit(sheet) for content in contents if not isinstance(content, str) for sheet in content]
    if not sheets:
        name = f"{files[0][0]}: a JSON day is no log" if files else "No file was given"
        raise InputError(
            f"{name}. Give a table with the columns Truck, and any of Arrived, Started and Finished."
        )
    return sheets


def _read_log(files: Sequence[File], day: Day, log: Log) -> TruckLog:
    mappings, sheets = remembered(), _sheets(files, log)
    tables = tables_in(sheets, Guidance(mappings=mappings))
    logs, _ = surest_logs(tables)
    logs += [
        table
        for table in tables
        if not header_of(table).actual_times
        and tells_something(header_of(table))
        and not header_of(table).columns.keys().isdisjoint(("truck", "from_truck"))
    ]
    if not logs:
        raise no_log(sheets, tables)
    names, lines = TruckNames(day), []
    for table in logs:
        header, options = header_of(table), ReadOptions()
        if saved := mappings.get(layout_of(header.titles)):
            options = with_remembered(options, saved)
        name_trucks_as(header, lambda name: bool(names.of(name)), log)
        lines.append((header, read_log_lines(table, options, log)))
    sightings = sightings_in(lines, day, log)
    log.raise_problems()
    (line,), matches = matched(sightings, [day])
    others = sorted({one.dates[0] for one in matches.unknown if not line.has(one)})
    if others and not matches.pairs and not any(map(line.has, sightings)):
        raise InputError(
            f"{logs[0].sheet.label}: it is for {listed(map(iso_date, others))}, and the plan for {day.date}. "
            "Give that day's log."
        )
    if others:
        log.note(f"Took this day's rows, and left out those of other days ({listed(map(iso_date, others))}).")
    facts = logs_of(matches, [line], log)[line]
    log.raise_problems()
    if not facts and not log.warnings:
        log.warn(
            f"{logs[0].sheet.label}: no row gives an actual time, a door or a cancellation for this day's trucks."
        )
    return facts
