"""The one reader: the dashboard, the command line and the library all come through here."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from crossdock.analysis.edits.changes import with_doors
from crossdock.analysis.edits.redating import redated
from crossdock.core.day import Day
from crossdock.core.door import Door, make_doors
from crossdock.core.fields.validation import whole_problems
from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import listed
from crossdock.core.values.zones import zone_named, zone_remedy
from crossdock.io import json_text
from crossdock.io.day_json import day_from_json
from crossdock.io.reading.build.assemble import Fallback, day_of_sheets, read_sheets
from crossdock.io.reading.build.in_terminal import completed_json
from crossdock.io.reading.cells.codes import explain_shortage
from crossdock.io.reading.cells.dates import date_of
from crossdock.io.reading.cells.options import CHOICES, ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet
from crossdock.io.reading.cells.vocabulary import SHEET_ROLES, plain
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.list_header import Guidance
from crossdock.io.reading.columns.mappings import Mappings, layout_of, with_remembered
from crossdock.io.reading.columns.meanings import ROLES
from crossdock.io.reading.columns.missing_columns import missing_roles
from crossdock.io.reading.doubts.checks import Doubts, doubt
from crossdock.io.reading.doubts.sites import keep_site, site_columns
from crossdock.io.reading.files.hand_marks import drop_struck_rows, fill_dittos
from crossdock.io.reading.files.text_file import decode, text_sheet
from crossdock.io.reading.files.workbook_file import is_workbook, workbook_sheets
from crossdock.io.reading.layout.sheet_roles import Roles, assign_roles

File = tuple[str, bytes]
_MOST_FILES = 4


@dataclass(frozen=True)
class Reading:
    """A day, and notes on what was skipped, assumed or rounded to read it.

    `warnings` are those of the notes that may mean that it is not the day that the files meant.
    """

    day: Day
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()


@dataclass
class Attempt:
    """What came of some files, with what is needed to correct it: the lists' headers, the sheets and the dates.

    `options` are those that were used, with any that were remembered. `stated` names the fields of the day that
    were not left to a terminal, and `settings` those that the files spell out. `linked` are the outbound trucks that
    were taken to reload, going by their names. `truck_fields` are those that are filled in for some truck.
    """

    options: ReadOptions
    outcome: Reading | InputError = field(init=False)
    headers: list[Header] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    is_own_workbook: bool = False
    is_json: bool = False
    stated: frozenset[str] = frozenset()
    settings: frozenset[str] = frozenset()
    linked: tuple[str, ...] = ()
    truck_fields: frozenset[str] = frozenset()
    doubts: Doubts = field(default_factory=Doubts)

    def reading(self) -> Reading:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome


def read(*paths: str | os.PathLike[str], options: ReadOptions | None = None) -> Reading:
    """Read a day as JSON, a workbook, one line list, or an inbound file and then an outbound file.

    A file of appointments may go with the loads. Raises `InputError` with all the problems found.
    """
    return read_upload([load_file(path) for path in paths], options or ReadOptions())


def load_file(path: str | os.PathLike[str]) -> File:
    try:
        with Path(path).open("rb") as file:
            return Path(path).name, file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: the file cannot be opened ({error.strerror}). Check its name.") from None


def read_upload(
    files: Sequence[File], options: ReadOptions, spare_doors: tuple[Door, ...] | None = None
) -> Reading:
    """`spare_doors` are used when neither the files nor the options give any."""
    return attempt(files, options, Fallback(spare_doors)).reading()


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A long list is many small objects that all stay alive, and Python's collector would walk them over and over."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def attempt(
    files: Sequence[File],
    options: ReadOptions,
    fallback: Fallback,
    mappings: Mappings | None = None,
    *,
    as_lists: bool = False,
) -> Attempt:
    """Like `read_upload`, but it never raises. With `as_lists`, no sheet is taken for a matrix."""
    found, log = Attempt(options), Log()
    try:
        day = _day(files, found, fallback, Guidance(options.columns, mappings or {}, as_lists), log)
        remark_on(day, log)
        found.outcome = Reading(day, tuple(log.notes), tuple(log.warnings))
    except InputError as error:
        found.outcome = error
    found.dates, found.stated, found.settings = log.dates, frozenset(log.stated), frozenset(log.settings)
    found.linked, found.truck_fields = tuple(log.linked), frozenset(log.truck_fields)
    return found


def _day(files: Sequence[File], found: Attempt, fallback: Fallback, guidance: Guidance, log: Log) -> Day:
    refuse_unusable(len(files), found.options)
    doors, fallback = found.options.doors, with_spare_doors(fallback, found.options)
    contents = open_files(files, found.options.encoding, log)
    workbooks = [content for content in contents if not isinstance(content, str)]
    if len(workbooks) == len(files):
        found.sheets = [sheet.name for sheets in workbooks for sheet in sheets if sheet.name]
        roles = assign_roles(workbooks, found.options, guidance, log)
        found.headers = roles.headers
        found.is_own_workbook = "settings" in roles.others and not any(
            h.unused or missing_roles(h, loads=False) for h in roles.headers
        )
        for header in roles.headers:
            if saved := guidance.mappings.get(layout_of(header.titles)):
                found.options = with_remembered(found.options, saved)
        _check_chosen_columns(found, log)
        day = _doubted_day(roles, found, fallback, log)
    else:
        found.is_json = True
        day = json_day(files, contents, fallback, found.options.time_zone, log)
    return day if doors is None else with_doors(day, doors, doors, 0)


def _doubted_day(roles: Roles, found: Attempt, fallback: Fallback, log: Log) -> Day:
    options = found.options
    if options.site:
        found.doubts = Doubts(sites=site_columns(roles.headers, options.site))
        keep_site(roles.headers, found.doubts.sites, options.site, log)
    sheets = read_sheets(roles, options, fallback, log)
    day = day_of_sheets(sheets, options, fallback)
    doubts = doubt(day, sheets, under_way=fallback.under_way is not None)
    found.doubts = doubts._replace(sites=found.doubts.sites) if options.site else doubts
    return day


def with_spare_doors(fallback: Fallback, options: ReadOptions) -> Fallback:
    if fallback.terminal:
        return fallback._replace(doors=fallback.terminal.doors)
    if options.doors is not None:
        return fallback._replace(doors=make_doors(options.doors, options.doors))
    return fallback


def open_files(files: Sequence[File], encoding: str | None, log: Log) -> list[list[Sheet] | str]:
    contents = []
    for name, data in files:
        try:
            contents.append(open_file(name, data, encoding, log))
        except InputError as error:
            log.problems += error.problems
    log.raise_problems()
    return contents


def _check_chosen_columns(found: Attempt, log: Log) -> None:
    taken = {role for header in found.headers for role in header.chosen.values()}
    for role, title in found.options.columns.items():
        if title and role not in taken:
            log.warn(
                Correctable(
                    f"No list has the column {quoted(title)}, which was chosen as the {role}.", "--column"
                )
            )


def remark_on(day: Day, log: Log, *, is_past: bool = False) -> None:
    for side, trucks in (("inbound", day.inbound), ("outbound", day.outbound)):
        if not trucks:
            log.warn(f"The day has no {side} trucks.")
    if warning := shortage_warning(day):
        explain_shortage(day, log)
        if not is_past:
            log.note(warning)


def shortage_warning(day: Day) -> str | None:
    if not day.shortfall:
        return None
    short = listed(f"{name} by {pretty(quantity)}" for name, quantity in day.shortfall.items())
    fate = "leave short" if day.ships_short else "be held"
    return f"Demand is above supply: {short}. Add inbound loads or opening stock, or some outbound trucks will {fate}."


def open_file(name: str, data: bytes, encoding: str | None, log: Log) -> list[Sheet] | str:
    """The file's sheets that are not empty, or its text if it is JSON."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            f"{name}: the file is over {limits.FILE_BYTES // 10**6} MB, which is the limit. Split it by day."
        )
    if is_workbook(data):
        sheets = workbook_sheets(name, data, log)
    else:
        text = decode(name, data, encoding, log)
        if text.strip() and (text.lstrip().startswith("{") or name.lower().endswith(".json")):
            return text
        sheets = [text_sheet(name, text)] if text.strip() else []
    # In our own workbook, "Idem" is only a name.
    is_own = any(SHEET_ROLES.get(plain(sheet.name)) == "settings" for sheet in sheets)
    for sheet in sheets:
        if not is_own:
            fill_dittos(sheet, log)
        drop_struck_rows(sheet, log)
    sheets = [sheet for sheet in sheets if any(map(sheet.filled, range(len(sheet.rows))))]
    if not sheets:
        raise InputError(f"{name}: the file is empty. Fill in the loads, or start from a template.")
    return sheets


def json_day(
    files: Sequence[File],
    contents: list[list[Sheet] | str],
    fallback: Fallback,
    time_zone: str | None,
    log: Log,
) -> Day:
    name, text = next(
        (file[0], text) for file, text in zip(files, contents, strict=True) if isinstance(text, str)
    )
    if len(files) > 1:
        raise InputError(f"{name}: a JSON file holds a whole day. Give it alone.")
    try:
        day = day_from_json(text, log.notes, fallback.doors)
        day = redated(day, day.date, zone_named(time_zone) if time_zone else day.time_zone)
        if json_text.parse(text).get("objective") is not None:
            log.settings.add("objective")
        return completed_json(day, text, fallback.terminal, log) if fallback.terminal else day
    except InputError as error:
        raise InputError(f"{name}: {problem}" for problem in error.problems) from None


def refuse_unusable(files: int, options: ReadOptions) -> None:
    problems = (
        []
        if 1 <= files <= _MOST_FILES
        else [
            f"{files} files were given. Give one, or an inbound and an outbound file, and any appointments."
        ]
    )
    if options.doors is not None:
        problems += whole_problems("The number of doors a side", options.doors, 1, limits.DOORS // 2)
    problems += [
        f"{quoted(name)} is not a column that can be chosen. Use one of: {', '.join(ROLES)}."
        for name in options.columns
        if name not in ROLES
    ]
    for name, allowed in CHOICES.items():
        if (value := getattr(options, name)) not in (None, *allowed):
            problems.append(f"The option {name} is {quoted(value)}. Use {' or '.join(allowed)}.")
    if options.time_zone is not None and not zone_named(options.time_zone):
        text = f"The time zone {quoted(options.time_zone)} is not known. {zone_remedy(options.time_zone)}"
        problems.append(Correctable(text, "--time-zone"))
    try:
        if options.date is not None:
            date_of(options.date)
    except InputError as error:
        problems.append(f"The date {quoted(options.date)} {error}")
    if problems:
        raise InputError(problems)
