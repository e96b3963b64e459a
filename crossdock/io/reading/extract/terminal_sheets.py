"""The sheets that describe the terminal: its settings and its doors."""

import re
from collections.abc import Collection, Iterator
from typing import Any, Literal

from crossdock.core.door import Door
from crossdock.core.fields.declaration import Field, Kind, arguments_for
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES, Clock, time_text
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.columns import DOOR_COLUMNS, NEWEST_WORKBOOK, SETTINGS
from crossdock.io.reading.cells.crew_text import crew_in_minutes, crew_in_slots
from crossdock.io.reading.cells.numbers import Numbers
from crossdock.io.reading.cells.sheet import Broken, Log, Sheet, is_blank, text_of
from crossdock.io.reading.cells.times import Moment, minutes_in, moment_of
from crossdock.io.reading.cells.vocabulary import direction_of, entries, plain
from crossdock.io.reading.columns.header import plain_header
from crossdock.io.reading.extract.gathered import Entry, Gathered
from crossdock.io.reading.extract.plain_values import plain_value

_DOOR_WORDS = {key: (*entries(field.words), field.label.lower()) for key, field in DOOR_COLUMNS.items()}
_BOTH = ("both", "mixed", "ambos", "ambas", "mista", "misto")
_NOT_PERIODS = "is not a list of periods within the day. Write it as 12:00-12:30, 15:00-15:15."


def read_settings(sheet: Sheet, mark: str | None, log: Log) -> dict[str, Any]:
    """By the keys of `SETTINGS`. Times stay in minutes, as the clock is among the settings: see `in_slots`."""
    keys = {plain(text): key for key, field in SETTINGS.items() for text in (field.title, key)}
    numbers = Numbers(sheet, (sheet.cell(row, 1) for row in range(len(sheet.rows))), mark, log)
    values: dict[str, Any] = {}
    for row in range(len(sheet.rows)):
        label, cell = sheet.cell(row, 0), sheet.cell(row, 1)
        key = keys.get(plain(label))
        if key and SETTINGS[key].kind is Kind.TEXT and SETTINGS[key].default and is_blank(cell):
            values[key] = ""
        if is_blank(cell) or plain(label) == "setting":
            continue
        if key is None or key in values:
            remedy = "appears twice. Keep one." if key else "is not a setting. Use the names in the template."
            log.bad_cell(sheet.place(row, 0), label, remedy)
            continue
        try:
            if (value := _setting(key, Entry(cell, row, 1, SETTINGS[key].title, numbers))) is not None:
                values[key] = value
        except InputError as error:
            log.bad_cell(sheet.place(row, 1, text_of(label)), cell, str(error))
    return values


def _setting(key: str, entry: Entry) -> Any:
    field, cell = SETTINGS[key], entry.cell
    if key == "format" and text_of(cell) not in map(str, range(1, NEWEST_WORKBOOK + 1)):
        raise InputError(
            f"is not a format that this Crossdock reads: it knows 1 to {NEWEST_WORKBOOK}. Upgrade Crossdock."
        )
    match field.kind:
        case Kind.TIME_OF_DAY:
            return time_text(int(moment_of(cell).minutes) % DAY_MINUTES)
        case Kind.BEGINS | Kind.ENDS:
            return moment_of(cell)
        case Kind.SPAN:
            return minutes_in(cell, "minutes", 1)
        case Kind.CREW:
            return crew_in_minutes(text_of(cell))
        case Kind.PERIODS:
            # Only the clock can tell whether they lie within the day, so the cell is kept for its place.
            return entry
    return plain_value(field, entry)


def in_slots(settings: dict[str, Any], clock: Clock, log: Log) -> dict[str, Any]:
    """The settings with their times as slots of the clock, rounded to the safe side."""
    values = dict(settings)
    for key, value in settings.items():
        match SETTINGS[key].kind:
            case Kind.BEGINS:
                # The time is set only once the day is under way, so it is never before the start.
                values[key] = clock.arrival_slot(int(value.minutes), limits.SLOTS, value.turn)
            case Kind.CREW:
                values[key] = crew_in_slots(value, clock, log)
            case Kind.PERIODS:
                values[key] = _breaks_in(value, clock, log)
            case Kind.ENDS:
                values[key] = clock.due_slot(int(value.minutes), value.turn)
            case Kind.SPAN:
                values[key] = clock.slots_for(value)
                if value % clock.slot_minutes:
                    log.note(f"The {SETTINGS[key].label.lower()} was rounded up to whole slots.")
    log.raise_problems()
    return values


def _breaks_in(entry: Entry, clock: Clock, log: Log) -> frozenset[int]:
    try:
        return period_slots(text_of(entry.cell), "break", clock, log)
    except InputError:
        log.bad_cell(entry.place, entry.cell, _NOT_PERIODS)
        return frozenset()


def read_doors(sheet: Sheet, clock: Clock, mark: str | None, gathered: Gathered) -> tuple[Door, ...]:
    log = gathered.log
    if not (header := plain_header(sheet, _DOOR_WORDS, log, ("door", "use"))):
        return ()
    rows = [row for row in range(header.row + 1, len(sheet.rows)) if sheet.filled(row)]
    numeric = [
        at for key, at in header.columns.items() if DOOR_COLUMNS[key].kind in (Kind.WHOLE, Kind.AMOUNT)
    ]
    numbers = Numbers(sheet, (sheet.cell(row, at) for row in rows for at in numeric), mark, log)
    doors: dict[str, Door] = {}
    for row in rows:
        values, problems = {}, len(log.problems)
        for key, column in header.columns.items():
            entry = Entry(sheet.cell(row, column), row, column, header.title(column), numbers)
            try:
                if DOOR_COLUMNS[key].required or not is_blank(entry.cell):
                    values[key] = _door_value(DOOR_COLUMNS[key], entry, clock, gathered, doors)
            except InputError as error:
                log.bad_cell(entry.place, entry.cell, str(error))
        if len(log.problems) == problems:
            doors[values["door"]] = Door(**arguments_for(Door, values))
    return tuple(doors.values())


def _door_value(field: Field, entry: Entry, clock: Clock, gathered: Gathered, taken: Collection[str]) -> Any:
    cell, name = entry.cell, gathered.name(entry.cell)
    if isinstance(cell, Broken):
        raise InputError("")
    if field.name == "use":
        if use := "both" if plain(cell) in _BOTH else direction_of(cell):
            return use
        raise InputError("is not a use. Write inbound, outbound or both.")
    match field.kind:
        case Kind.NAME:
            if not name or name in taken:
                raise InputError("is not a new door name. Give each door its own.")
            return name
        case Kind.DOOR_KINDS:
            return frozenset(filter(None, map(gathered.name, name.split(","))))
        case Kind.PERIODS:
            try:
                return period_slots(text_of(cell), "closure", clock, gathered.log)
            except InputError:
                raise InputError(_NOT_PERIODS) from None
    return plain_value(field, entry)


def _periods(text: str) -> Iterator[tuple[str, Moment, Moment]]:
    for period in filter(str.strip, re.split(r"[,;]", text)):
        ends = re.split(r"[-–—]| to | a | às ", period)
        if len(ends) != 2:
            raise InputError(f"{quoted(period)} is not a period.")
        yield period, moment_of(ends[0]), moment_of(ends[1])


def period_ends(text: str) -> list[float]:
    """When each period begins and ends, in minutes. Nothing for a bad text, which is reported elsewhere."""
    try:
        return [end.minutes for _, *ends in _periods(text) for end in ends]
    except InputError:
        return []


def terminal_times(settings: dict[str, Any], doors: Sheet | None) -> tuple[list[float], list[float]]:
    """The times of day, and the spans, that these sheets hold, in minutes. Bad cells are reported elsewhere."""
    times: list[float] = []
    spans: list[float] = []
    for key, value in settings.items():
        match SETTINGS[key].kind:
            case Kind.BEGINS | Kind.ENDS:
                times.append(int(value.minutes))
            case Kind.CREW:
                times += [since.minutes for since, _ in value if since is not None]
            case Kind.PERIODS:
                times += period_ends(text_of(value.cell))
            case Kind.SPAN:
                spans.append(value)
    header = plain_header(doors, _DOOR_WORDS, Log(), ()) if doors else None
    for key, column in header.columns.items() if header else ():
        for cell in header.cells(column) if header and DOOR_COLUMNS[key].kind is Kind.PERIODS else ():
            times += period_ends(text_of(cell))
    return times, spans


def period_slots(text: str, what: Literal["closure", "break"], clock: Clock, log: Log) -> frozenset[int]:
    closed: set[int] = set()
    for period, since, until in _periods(text):
        slots = clock.closed_slots(since.minutes, until.minutes, (since.turn, until.turn))
        if not slots or slots[-1] > limits.SLOTS:
            raise InputError(f"{quoted(period)} is outside the day.")
        ends = (clock.on_the_day(end.minutes, limits.SLOTS) for end in (since, until) if not end.turn)
        if clock.change and any(map(clock.change.is_odd, ends)):
            log.note(
                f"The clocks change that night, so the {what} {period.strip()} is {clock.span(slots[0], slots[-1])}."
            )
        elif any((end.minutes - clock.start) % clock.slot_minutes for end in (since, until)):
            log.note(
                f"The {what} {period.strip()} was widened to whole slots: {clock.span(slots[0], slots[-1])}."
            )
        closed.update(slots)
    return frozenset(closed)
