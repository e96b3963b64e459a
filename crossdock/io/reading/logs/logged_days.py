"""Past days as they were booked, each with its log. The files are parsed once, however many days they hold."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_doors, with_trucks
from crossdock.analysis.edits.redating import redated
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import counted, listed
from crossdock.io.reading.build.assemble import Fallback, Sheets, day_of_sheets, read_sheets
from crossdock.io.reading.cells.dates import date_of, iso_date
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet
from crossdock.io.reading.columns.fact_titles import Wording
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.list_header import Guidance
from crossdock.io.reading.columns.mappings import Mappings, layout_of, with_remembered
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, TIMES
from crossdock.io.reading.doubts.sites import keep_site, site_columns
from crossdock.io.reading.extract.gathered import Call, GatheredTruck
from crossdock.io.reading.layout.sheet_roles import Roles, assign_roles
from crossdock.io.reading.layout.source import Source
from crossdock.io.reading.logs.dating import matched
from crossdock.io.reading.logs.day_line import DayLine
from crossdock.io.reading.logs.event_rows import by_visit
from crossdock.io.reading.logs.log_tables import (
    describe_facts,
    has_actual_times,
    has_loads,
    header_of,
    name_trucks_as,
    read_log_lines,
    surest_logs,
    tables_in,
)
from crossdock.io.reading.logs.matching import Booking, Matches
from crossdock.io.reading.logs.names import TruckNames
from crossdock.io.reading.logs.past_days import by_day, date_by_actual_times, stand_in_arrivals
from crossdock.io.reading.logs.sightings import sightings_in
from crossdock.io.reading.logs.truck_facts import logs_of
from crossdock.io.reading.logs.unlisted import unlisted_trucks
from crossdock.io.reading.upload import (
    File,
    json_day,
    open_files,
    refuse_unusable,
    remark_on,
    with_spare_doors,
)


@dataclass(frozen=True)
class LoggedDay:
    """`day` is as it was booked. The `unbooked` trucks had no time to come, and have their actual arrival.

    The `untimed` trucks have no duration, booked or from a handling rate, and so take one slot.
    """

    day: Day
    log: TruckLog
    unbooked: frozenset[TruckKey] = frozenset()
    untimed: frozenset[TruckKey] = frozenset()


@dataclass(frozen=True)
class LoggedDays:
    """In the order of their dates. `warnings` are those of the notes that may mean a wrong day or fact."""

    days: tuple[LoggedDay, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def has_booked_durations(self) -> bool:
        return any(len(one.untimed) < len(one.day.by_key) for one in self.days)


class _Booked(NamedTuple):
    day: Day
    unbooked: frozenset[TruckKey]
    untimed: frozenset[TruckKey]
    log: Log


Lines = list[tuple[Header, list[Call]]]


def read_logged_days(
    files: Sequence[File], options: ReadOptions, fallback: Fallback, mappings: Mappings | None = None
) -> LoggedDays:
    """Loads with their actual times; or loads, a workbook or JSON days, with logs, in any order.

    `options.date` takes one day. Raises `InputError` with all the problems found.
    """
    log, guidance = Log(), Guidance(options.columns, mappings or {})
    refuse_unusable(min(len(files), 1), options)
    contents = open_files(files, options.encoding, log)
    workbooks = [list(map(by_visit, content)) for content in contents if not isinstance(content, str)]
    tables = _logs_among([sheet for sheets in workbooks for sheet in sheets], files, guidance)
    for table in tables:
        if saved := guidance.mappings.get(layout_of(header_of(table).titles)):
            options = with_remembered(options, saved)
    fallback = with_spare_doors(fallback, options)
    lines: Lines = []
    if len(workbooks) < len(files):
        booked = [
            _json(file, text, fallback, options.time_zone)
            for file, text in zip(files, contents, strict=True)
            if isinstance(text, str)
        ]
    else:
        booked = _of_sheets(workbooks, tables, options, fallback, guidance, lines, log)
    booked = _in_order(booked, options, files)
    names = [TruckNames(one.day) for one in booked]
    for table in (table for table in tables if all(table.header is not header for header, _ in lines)):
        name_trucks_as(header_of(table), lambda name: any(its.of(name) for its in names), log)
        lines.append((header_of(table), read_log_lines(table, options, log)))
    sightings = sightings_in(lines, booked[len(booked) // 2].day, log)
    log.raise_problems()
    day_lines, matches = matched(sightings, [one.day for one in booked])
    if unlisted := unlisted_trucks(matches, day_lines):
        booked = [
            _with_unlisted(one, unlisted.get(line, {})) for one, line in zip(booked, day_lines, strict=True)
        ]
        day_lines, matches = matched(sightings, [one.day for one in booked])
    if options.date:
        day_lines = [line for line in day_lines if line.day.date in (None, date_of(options.date))]
        matches = matches.of_days(day_lines)
    logs = logs_of(matches, day_lines, log)
    log.raise_problems()
    by_booked_day = {id(one.day): one for one in booked}
    logged = [(by_booked_day[id(line.day)], line) for line in day_lines if logs[line]]
    if not logged:
        raise _nothing_logged(
            tables[0].sheet, booked, sorted({day for one in sightings for day in one.dates})
        )
    if unlogged := [line.day.date or "" for line in day_lines if not logs[line]]:
        log.warn(f"The log says nothing of {listed(unlogged, 10)}, which was left out.")
    _note_once([one for one, _ in logged], log)
    days = tuple(_logged_day(one, line, logs[line], matches) for one, line in logged)
    if count := sum(len(one.unbooked) for one in days):
        log.note(f"No booked time is given for {counted(count, 'truck')}, so the actual arrival stands in.")
    return LoggedDays(days, tuple(log.notes), tuple(log.warnings))


def _with_unlisted(booked: _Booked, trucks: dict[TruckKey, Truck]) -> _Booked:
    if not trucks:
        return booked
    booked.log.warn(
        f"The log has trucks that the loads lack: {listed(quoted(name) for _, name in trucks)}. They were kept with no "
        "load, as they took up doors. Check their spelling, or add their loads."
    )
    return booked._replace(
        day=with_trucks(booked.day, trucks),
        unbooked=booked.unbooked.union(trucks),
        untimed=booked.untimed.union(trucks),
    )


def _logs_among(sheets: list[Sheet], files: Sequence[File], guidance: Guidance) -> list[Source]:
    tables, wording = surest_logs(tables_in(sheets, guidance))
    if wording is Wording.VAGUE:
        # "Arrival" alone heads the appointments.
        tables = [table for table in tables if len(header_of(table).actual_times) > 1]
    if not any(has_actual_times(header_of(table)) for table in tables):
        raise InputError(
            Correctable(
                f"{listed(name for name, _ in files)}: no column holds actual times. Add a gate log with the columns "
                "Truck, Arrived, Started and Finished, or put those columns beside the loads.",
                "--column actual_arrival=HEADER",
            )
        )
    return tables


def _json(file: File, text: str, fallback: Fallback, time_zone: str | None) -> _Booked:
    log = Log()
    day = json_day([file], [text], fallback, time_zone, log)
    in_use = {field.name for field in day.fields_in_use}
    has_times = "arrival" in in_use
    has_durations = "duration" in in_use or day.unload_rate or day.load_rate
    every = frozenset(day.by_key)
    return _Booked(day, frozenset() if has_times else every, frozenset() if has_durations else every, log)


def _of_sheets(
    workbooks: list[list[Sheet]],
    tables: list[Source],
    options: ReadOptions,
    fallback: Fallback,
    guidance: Guidance,
    lines: Lines,
    log: Log,
) -> list[_Booked]:
    """Adds to `lines` those of the logs that are among the bookings."""
    roles = _roles(workbooks, tables, options, guidance, log)
    for header in roles.headers:
        if saved := guidance.mappings.get(layout_of(header.titles)):
            options = with_remembered(options, saved)
    if options.site:
        keep_site(roles.headers, site_columns(roles.headers, options.site), options.site, log)
    sheets = read_sheets(roles, options, fallback, log, is_past=True)
    log.raise_problems()
    for header in (header for header in roles.headers if header.actual_times):
        describe_facts(header, log)
        calls = (call for some in sheets.calls for call in some if call.sheet is header.sheet)
        lines.append((header, [call for call in calls if not call.cancelled]))
    date_by_actual_times([*sheets.calls.appointments, *sheets.calls.loads])
    stand_in_arrivals(sheets.calls, sheets.gathered)
    booked, problems = [], list[str]()
    for date, own in by_day(sheets):
        try:
            booked.append(_booked(own, replace(options, date=date or options.date), fallback))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return booked


def _roles(
    workbooks: list[list[Sheet]], tables: list[Source], options: ReadOptions, guidance: Guidance, log: Log
) -> Roles:
    """A gate log is one of the tables of trucks only where it says something of the bookings that no other does."""
    gate_logs = [table for table in tables if not has_loads(header_of(table))]
    apart = {(table.sheet.file, table.sheet.name) for table in gate_logs}
    rest = [kept for sheets in workbooks if (kept := [s for s in sheets if (s.file, s.name) not in apart])]
    if not rest:
        raise InputError(
            f"{tables[0].sheet.label}: it says when the trucks came, but not what they carried. Add the file of their loads."
        )
    rest.sort(key=lambda sheets: Source(sheets[0], None).named_side == "outbound")
    headers = {table.sheet: header_of(table) for table in tables}
    roles = assign_roles(rest, options, replace(guidance, logs=headers), log)
    said = {role for header in roles.headers for role in header.columns}
    has_sides = all(source.side or source.is_whole_day for source in roles.loads)
    for table in gate_logs:
        own = header_of(table).columns.keys()
        is_dated = "settings" in roles.others or not said.isdisjoint((*TIMES, "date"))
        adds_bookings = not (own & {*TIMES, "duration"}) <= said
        if adds_bookings or not is_dated or not (has_sides or "direction" in said):
            roles.trucks.append(table)
    return roles


def _booked(sheets: Sheets, options: ReadOptions, fallback: Fallback) -> _Booked:
    gathered = sheets.gathered
    day = day_of_sheets(sheets, options, fallback)
    if options.doors is not None:
        day = with_doors(day, options.doors, options.doors, 0)
    remark_on(day, gathered.log, is_past=True)
    written = dict(
        zip(day.by_key, (truck for side in gathered.sides.values() for truck in side.values()), strict=True)
    )
    rates = {"inbound": day.unload_rate, "outbound": day.load_rate}
    unbooked = frozenset(key for key, truck in written.items() if not _has_booked_arrival(truck))
    untimed = frozenset(
        key for key, truck in written.items() if "duration" not in truck.rules and not rates[key[0]]
    )
    return _Booked(day, unbooked, untimed, gathered.log)


def _has_booked_arrival(truck: GatheredTruck) -> bool:
    actual = {entry.place for role in ACTUAL_TIMES for entry in truck.rules.get(role, ())}
    return any(entry.place not in actual for entry in truck.rules.get("arrival", ()))


def _in_order(booked: list[_Booked], options: ReadOptions, files: Sequence[File]) -> list[_Booked]:
    dates = [one.day.date for one in booked]
    if len(booked) > 1 and (None in dates or len({*dates}) < len(dates)):
        raise InputError(
            f"{listed(name for name, _ in files)}: several days need a date each. Give each its own."
        )
    if options.date and None not in dates and date_of(options.date) not in dates:
        held = listed(sorted(filter(None, dates)), 10)
        raise InputError(Correctable(f"No truck comes on {options.date}. The files hold {held}.", "--date"))
    return sorted(booked, key=lambda one: one.day.date or "")


def _nothing_logged(sheet: Sheet, booked: list[_Booked], dates: list[int]) -> InputError:
    names = listed((quoted(name) for _, name in booked[0].day.by_key), 3)
    when = f" Its rows are of {listed(map(iso_date, dates), 3)}." if dates else ""
    on = f" on {booked[0].day.date}" if booked[0].day.date else ""
    return InputError(
        f"{sheet.label}: it has none of the booked trucks, such as {names}{on}.{when} Give the log of the same days, "
        "with the trucks named alike."
    )


def _logged_day(booked: _Booked, line: DayLine, facts: TruckLog, matches: Matches) -> LoggedDay:
    date = booked.day.date or (iso_date(line.number) if line.number else None)
    day, changed = redated(booked.day, date, booked.day.time_zone), {}
    came = {
        key: min(facts[key].times.values()) for key in booked.unbooked if key in facts and facts[key].times
    }
    for key, truck in day.by_key.items():
        carriers = (sighting.carrier for sighting in matches.pairs.get(Booking(line, key), ()))
        carrier = truck.carrier or next(filter(None, carriers), "")[: limits.NAME_LETTERS]
        arrival = day.clock.slot_from(came[key]) if key in came else truck.arrival
        if key in came and truck.leaves_by is not None:
            # The bookings must stay possible, however late it came.
            arrival = max(1, min(arrival, day.timing.last_start_to_end_by(truck, truck.leaves_by)))
        if (carrier, arrival) != (truck.carrier, truck.arrival):
            changed[key] = replace(truck, carrier=carrier, arrival=arrival)
    if changed:
        day = with_trucks(day, changed)
    return LoggedDay(day, facts, frozenset(came), booked.untimed)


def _note_once(booked: list[_Booked], log: Log) -> None:
    """Notes that differ only in their names and numbers are given for the first day that has them."""
    alike: dict[str, list[tuple[_Booked, str]]] = defaultdict(list)
    for one in booked:
        for note in one.log.notes:
            alike[_kind_of(note)].append((one, note))
    for same in alike.values():
        one, note = same[0]
        days = len({id(its) for its, _ in same})
        if len(booked) > 1 and not (days == len(booked) and len({text for _, text in same}) == 1):
            message = Correctable.of(note)
            more = f", and likewise on {counted(days - 1, 'more day')}" if days > 1 else ""
            text: str = Correctable(f"On {one.day.date}{more}: {message.bare}", message.flag)
        else:
            text = note
        (log.warn if note in one.log.warnings else log.note)(text)


def _kind_of(note: str) -> str:
    words = re.sub(r"'[^']*'|[^a-z ]|\band\b|\bmore\b", "", note.lower()).split()
    return " ".join(word.removesuffix("s") for word in words[:4])
