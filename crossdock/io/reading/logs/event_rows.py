"""Turns a log with one row an event (Truck, Event, Time) into one with a row a visit."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.words import name_key
from crossdock.io.reading.cells.sheet import Cell, Sheet, is_blank, text_of
from crossdock.io.reading.cells.times import is_null_time, moment_if_any
from crossdock.io.reading.cells.vocabulary import is_no_time, plain, status_of, words_of
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.fact_titles import fact_title, time_named
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.list_header import Guidance, list_header
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, claims, header_words

_ORDER = list(ACTUAL_TIMES)
_EVENT_WORDS = words_of("events", "titles")
_EVENTS = {word: role for role in ACTUAL_TIMES for word in words_of("events", role)}
_MOST_KINDS = 40


class _Columns(NamedTuple):
    truck: int
    event: int
    time: int


def by_visit(sheet: Sheet) -> Sheet:
    """Any other sheet comes back as it is. A visit stands in the row of its first event."""
    header = list_header(sheet, Guidance(), as_log=True)
    at = _columns(header) if header else None
    if header is None or at is None:
        return sheet
    events = header.column_values(at.event).cells
    roles = {cell: _role(cell) for cell in set(events)}
    # An event that means nothing to us gets a column of its own, which is then reported as unused.
    titles = {
        cell: ACTUAL_TIMES.get(roles[cell] or "") or _other_title(cell) for cell in dict.fromkeys(events)
    }
    width = len(header.titles)
    places = {title: width + k for k, title in enumerate(dict.fromkeys(titles.values()))}
    rows: list[list[Cell]] = [[] for _ in sheet.rows]
    rows[header.row] = [*("" if c in at[1:] else title for c, title in enumerate(header.titles)), *places]
    for visit in _visits(header, at, roles):
        cells = rows[visit[0]] = [""] * (width + len(places))
        for row in visit:
            event = events[row - header.row - 1]
            place = places[titles[event]]
            # Work begins with the first of several such events, and ends with the last.
            if is_blank(cells[place]) or roles[event] in _ORDER[2:]:
                cells[place] = (
                    event if titles[event] == "Status" else _time(header, row, at.time, roles[event])
                )
            for column in range(width):
                if column not in at[1:] and is_blank(cells[column]):
                    cells[column] = sheet.cell(row, column)
    return replace(sheet, rows=rows, merges=[])


def _role(event: Cell) -> str | None:
    found = fact_title(text_of(event))
    return _EVENTS.get(plain(event)) or (found.role if found and found.role in ACTUAL_TIMES else None)


def _other_title(event: Cell) -> str:
    return "Status" if status_of(event) == "cancelled" else f"Event {text_of(event)}"


def _time(header: Header, row: int, column: int, role: str | None) -> Cell:
    cell = header.sheet.cell(row, column)
    if role and not (moment_if_any(cell) or is_no_time(cell) or is_null_time(cell)):
        raise InputError(
            f"{header.place(row, column)}: {quoted(text_of(cell))} is not a time. Write it as 06:30."
        )
    return cell


def _columns(header: Header) -> _Columns | None:
    if "truck" not in header.columns or {"product", "quantity"} <= header.columns.keys() - header.guessed:
        return None
    if sum(time_named(title) is not None for title in header.titles) > 1:
        return None
    truck = header.columns["truck"]
    times = [
        column
        for column in header.present
        if not any(claim.sure for claim in claims(header.title(column)))
        and column != truck
        and _holds_times(header, column)
    ]
    events = [column for column in header.present if column != truck and _holds_events(header, column, truck)]
    return _Columns(truck, events[0], times[0]) if times and events else None


def _holds_times(header: Header, column: int) -> bool:
    values = header.column_values(column)
    in_digits = "time" in header_words(header.title(column)) and values.times >= MOSTLY > values.dates
    return values.clocks >= 0.5 or in_digits


def _holds_events(header: Header, column: int, truck: int) -> bool:
    values = header.column_values(column)
    if len(values.texts) > _MOST_KINDS or values.share(_role) < 0.5:
        return False
    if not _EVENT_WORDS.isdisjoint(header_words(header.title(column))):
        return True
    # "In" and "Out" may be directions, and one "Arrived" for each truck a status beside its booked time.
    pairs = set(zip(header.column_values(truck).cells, values.cells, strict=True))
    return any(map(time_named, values.texts)) and len(pairs) > len({name for name, _ in pairs})


def _visits(header: Header, at: _Columns, roles: dict[Cell, str | None]) -> list[list[int]]:
    """The rows of each, in the order in which they happened."""
    by_truck, step = defaultdict(list), {}
    names, events = (header.column_values(column).cells for column in at[:2])
    for row, name, event in zip(header.body, names, events, strict=True):
        if header.sheet.filled(row):
            by_truck[name_key(text_of(name)) or str(row)].append(row)
            if role := roles[event]:
                step[row] = _ORDER.index(role)
    steps = [[step[row] for row in rows if row in step] for rows in by_truck.values()]
    is_newest_first = sum((a > b) - (a < b) for its in steps for a, b in pairwise(its)) > 0
    if all(len(set(its)) < 3 for its in steps):
        # In, out, in, out reads the same both ways, but for its first event.
        is_newest_first = sum((its[0] > its[1]) - (its[0] < its[1]) for its in steps if its[1:]) > 0
    visits: list[list[int]] = []
    for rows in by_truck.values():
        visits.append([])
        seen: set[int] = set()
        for row in reversed(rows) if is_newest_first else rows:
            if step.get(row) in seen and step[row] < max(seen):
                visits.append([])
                seen = set()
            visits[-1].append(row)
            if row in step:
                seen.add(step[row])
    return visits
