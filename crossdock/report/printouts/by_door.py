"""The whole day on one page: a row a door, a column an hour or so, in the largest type that fits."""

import math
from collections import defaultdict
from typing import NamedTuple

from crossdock.analysis.figures.stays import carrier_and_destination
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.clock import Clock, heading_time, runs
from crossdock.core.values.words import listed
from crossdock.report.contents import Contents
from crossdock.report.printouts.paper import rendered, short_time

# What is left for the table on a sheet of A4, in points, lying and standing.
_PAGES = {"landscape": (790, 490), "portrait": (545, 735)}
_FONTS = (13, 12, 11, 10, 9, 8.5, 8, 7.5, 7, 6.5, 6, 5.5, 5, 4.5)
_COLUMN_MINUTES = (30, 60, 120, 180, 240, 360, 720, 1440)
# In ems, and generous, so that the estimate errs towards fitting.
_TIMES, _LETTER, _CAPITAL, _LINE, _PADDING = 5.6, 0.57, 0.78, 1.2, 0.55


class Stay(NamedTuple):
    """`minute` counts from midnight. `style` is the direction, or "closed"."""

    minute: int
    time: str
    name: str
    style: str
    about: str = ""
    is_paused: bool = False


class Grid(NamedTuple):
    """`breaks` has those that begin in each column."""

    columns: list[str]
    breaks: list[list[str]]
    rows: dict[str, list[list[Stay]]]


def day_by_door(contents: Contents) -> bytes:
    day, plan = contents.day, contents.plan
    stays = _stays(day, plan)
    breaks = [_stay(day, *run, "break", "closed") for run in runs(day.breaks) if run[0] <= plan.last_slot]
    grids = [_grid(day.clock, stays, breaks, minutes) for minutes in _COLUMN_MINUTES]
    grids = [grid for grid in grids if len(grid.columns) <= 14] or grids[-1:]
    layouts = [(font, page, grid) for font in _FONTS for grid in grids for page in _PAGES]
    font, page, grid = next((layout for layout in layouts if _fits(*layout)), None) or min(
        (layout for layout in layouts if layout[0] == 6), key=lambda layout: _height(*layout)
    )
    return rendered(
        "by_door",
        contents,
        grid=grid,
        font=font,
        page=page,
        door_width=_door_width(grid),
        idle=listed((door.id for door in day.doors if door.id not in stays), 20),
        held=listed((held.truck for held in plan.held), 20),
        any_short=bool(plan.short),
        any_paused=any(stay.is_paused for row in stays.values() for stay in row),
    ).encode()


def _stay(day: Day, first: int, last: int, name: str, style: str, about: str = "") -> Stay:
    minute = day.clock.start + (first - 1) * day.slot_minutes
    is_paused = style != "closed" and not day.breaks.isdisjoint(range(first, last + 1))
    return Stay(minute, short_time(day.clock.span(first, last)), name, style, about, is_paused)


def _stays(day: Day, plan: Plan) -> dict[str, list[Stay]]:
    found = defaultdict(list)
    for visit in plan.visits:
        name = visit.truck + "*" * (visit.key in plan.missing)
        about = carrier_and_destination(day.by_key[visit.key])
        found[visit.door].append(_stay(day, visit.first_slot, visit.last_slot, name, visit.direction, about))
    for door in (door for door in day.doors if door.id in found):
        found[door.id] += [
            _stay(day, *run, "closed", "closed") for run in runs(door.closed) if run[0] <= plan.last_slot
        ]
    return {door.id: sorted(found[door.id]) for door in day.doors if door.id in found}


def _grid(clock: Clock, stays: dict[str, list[Stay]], breaks: list[Stay], minutes: int) -> Grid:
    starts = [stay.minute for row in stays.values() for stay in row] or [0]
    first = min(starts) - min(starts) % min(60, minutes)
    edges = range(first, max(starts) + 1, minutes)
    rows: dict[str, list[list[Stay]]] = {door: [[] for _ in edges] for door in stays}
    for door, row in stays.items():
        for stay in row:
            rows[door][(stay.minute - first) // minutes].append(stay)
    stops = [[stop.time for stop in breaks if edge <= stop.minute < edge + minutes] for edge in edges]
    return Grid([heading_time(clock.text(edge)) for edge in edges], stops, rows)


def _door_width(grid: Grid) -> float:
    return min(14, max([4, *map(len, grid.rows)])) * 0.7 + _PADDING


def _cell_width(font: float, page: str, grid: Grid) -> float:
    return (_PAGES[page][0] / font - _door_width(grid)) / len(grid.columns) - _PADDING


def _height(font: float, page: str, grid: Grid) -> float:
    width = max(1, _cell_width(font, page, grid))

    def lines(stay: Stay) -> int:
        name = sum(_CAPITAL if letter.isupper() else _LETTER for letter in stay.name)
        name *= 0.85 if stay.style == "closed" else 1
        name += _LETTER * stay.is_paused
        about = math.ceil(_LETTER * len(stay.about) / width)
        if "(" in stay.time:
            # Times in the hour that comes twice are longer, and wrap.
            return about + math.ceil(2 * _TIMES / width) + math.ceil(name / width)
        return about + (1 if _TIMES + 0.3 + name <= width else 1 + math.ceil(name / width))

    rows = (
        max(math.ceil(len(door) / 14), *(sum(map(lines, cell)) for cell in row))
        for door, row in grid.rows.items()
    )
    header = 1 + 2 * max(map(len, grid.breaks))
    return sum(font * (_LINE * count + 0.3) + 0.8 for count in (header, *rows))


def _fits(font: float, page: str, grid: Grid) -> bool:
    return _cell_width(font, page, grid) >= _TIMES and _height(font, page, grid) <= _PAGES[page][1]
