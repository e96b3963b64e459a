"""Completes a list's times from what stands around them: AM or PM, a zone, and the dates that stand for no time."""

import datetime
import re
from collections.abc import Callable

from crossdock.core.values.zones import zone_named
from crossdock.io.reading.cells.dates import dates_in, split_date
from crossdock.io.reading.cells.sheet import Cell, is_blank, text_of
from crossdock.io.reading.cells.times import moment_if_any
from crossdock.io.reading.cells.vocabulary import plain, words_of
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, TIMES

_HALVES = {word: half for half in ("am", "pm") for word in words_of("calendar", half)}
_ZONE_TITLES = words_of("calendar", "zone_titles")
_UTC = re.compile(r"(?<![a-z])(?:utc|gmt|zulu)(?: ?([-+][0-9]{1,2}(?::?[0-9]{2})?))?(?![a-z])")
_OFFSET = re.compile(r"([-+]?)([0-9]{1,2})(?::?([0-9]{2}))?")
# "West" and "Z" are zones of a warehouse too.
_SURE_ZONES = ("cet", "cest", "mez", "mesz", "eet", "eest", "bst")
_MAY_BE_EMPTY = re.compile(r"(?<![0-9])(?:000[01]|1753|1899|190[01]|1969|1970|2099|2999|4712|9999)|^0{8}")
_ZEROS = re.compile(r"0{8}[0:T .Z]*|(?:0000-00-00|00[./]00[./]0000)[0:T .Z]*")


def complete_times(header: Header) -> None:
    """Call it once the columns have their roles."""
    times = sorted(column for column, role in header.roles.items() if role in (*TIMES, *ACTUAL_TIMES))
    _blank_placeholders(header, times)
    if not times:
        return
    spare = [column for column in header.unused if column not in header.chosen]
    halves = [column for column in spare if _all_are(header, column, _half)]
    for column in halves:
        # It belongs to the time on its left, or else to that on its right.
        before = [time for time in times if time < column]
        _join(
            header,
            before[-1:] if column - 1 in times or column + 1 not in times else [column + 1],
            column,
            _half,
        )
    zones = [column for column in spare if _all_are(header, column, _zone_reader(header.title(column)))]
    own = {
        column: _zone(found[0]) for column in times if (found := _UTC.search(_spaced(header.title(column))))
    }
    for column, zone in own.items():
        cells = header.column_values(column).cells
        marked = {cell: _with(cell, zone) for cell in set(cells)}
        header.restate(column, [marked[cell] for cell in cells])
    for column in zones:
        meant = times if len(zones) == 1 else [time for time in times if time < column][-1:]
        meant = [time for time in meant if "local" not in plain(header.title(time))]
        _join(header, meant, column, _zone_reader(header.title(column)))


def _spaced(title: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).lower()


def _half(cell: Cell) -> str | None:
    return _HALVES.get(plain(cell))


def _zone(cell: Cell) -> str | None:
    text = text_of(cell).lower().replace("−", "-")
    if found := _UTC.fullmatch(text):
        return f"UTC{found[1] or ''}"
    return text if text in _SURE_ZONES or ("/" in text and zone_named(text)) else None


def _zone_reader(title: str) -> Callable[[Cell], str | None]:
    """Under a title that says so, a bare +2 or Z is a zone too."""

    def titled(cell: Cell) -> str | None:
        if (found := _OFFSET.fullmatch(text_of(cell))) and int(found[2]) <= 14:
            return f"UTC{found[1] or '+'}{int(found[2]):02}:{found[3] or '00'}"
        return "UTC" if text_of(cell) == "Z" else _zone(cell)

    return titled if plain(title) in _ZONE_TITLES else _zone


def _all_are(header: Header, column: int, read: Callable[[Cell], str | None]) -> bool:
    texts = header.column_values(column).texts
    return bool(texts) and all(map(read, texts))


def _join(header: Header, times: list[int], column: int, read: Callable[[Cell], str | None]) -> None:
    """The column stays unused unless it completes some time."""
    marks = header.column_values(column).cells
    for time in times:
        cells = header.column_values(time).cells
        joined = {pair: _with(pair[0], read(pair[1])) for pair in set(zip(cells, marks, strict=True))}
        if any(cell != new for (cell, _), new in joined.items()):
            header.restate(time, [joined[pair] for pair in zip(cells, marks, strict=True)])
            header.qualifiers.add(column)


def _with(cell: Cell, mark: str | None) -> Cell:
    """The time with the mark after it, unless it says so much itself: 18:30 needs no PM."""
    moment = moment_if_any(cell)
    if not mark or (moment and moment.offset is not None):
        return cell
    text = text_of(cell)
    if moment and (not isinstance(cell, str) or text.isdecimal()) and moment.until is None:
        hour, second = divmod(round(moment.minutes * 60), 3600)
        date = datetime.date.fromordinal(moment.dates[0]) if moment.dates and moment.dates[0] else ""
        text = f"{date} {hour}:{second // 60:02}:{second % 60:02}".strip().removesuffix(":00")
    return f"{text} {mark}" if not is_blank(cell) and moment_if_any(f"{text} {mark}") else cell


def _blank_placeholders(header: Header, times: list[int]) -> None:
    """Databases write their first or last date where there is none. Among bare times, the first is only midnight."""
    dates = [column for column, role in header.roles.items() if role in ("date", "due_date")]
    for column in (*times, *dates):
        values = header.column_values(column)
        suspects = {cell: year for cell in set(values.cells) if (year := _odd_year(cell)) is not None}
        if not suspects:
            continue
        is_dated = column in dates or any(_has_real_dates(header, other) for other in times)
        empty = {cell for cell, year in suspects.items() if not year or year > 2000}
        early = [cell for cell in suspects if cell not in empty]
        if is_dated and len(early) == 1 and (suspects[early[0]] > 1960 or _is_midnight(early[0])):
            empty.update(early)
        if empty:
            header.restate(column, ["" if cell in empty else cell for cell in values.cells])


def _odd_year(cell: Cell) -> int | None:
    """That of a date on which no truck comes, and 0 for a date of zeros."""
    text = text_of(cell)
    if not _MAY_BE_EMPTY.search(text):
        return None
    if _ZEROS.fullmatch(text):
        return 0
    if re.search(r"^0001-01-01|^0?1[./]0?1[./]0001", text):
        return 1
    found = split_date(text)
    year = datetime.date.fromordinal(found[0][0] or found[0][1] or 1).year if found else None
    return year if year and not 1970 < year < 2099 else None


def _is_midnight(cell: Cell) -> bool:
    moment = moment_if_any(cell)
    return moment is None or not moment.minutes or bool(dates_in(cell))


def _has_real_dates(header: Header, column: int) -> bool:
    texts = header.column_values(column).texts
    return any((moment := moment_if_any(text)) and moment.dates and _odd_year(text) is None for text in texts)
