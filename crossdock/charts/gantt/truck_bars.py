"""One side's trucks in the Gantt chart: their bars, and their names."""

from collections.abc import Collection
from itertools import groupby
from typing import Any, NamedTuple

from crossdock.charts import style
from crossdock.charts.gantt.lane_marks import free_texts, span_bars
from crossdock.charts.gantt.truck_text import bar_text, hover_texts
from crossdock.charts.style import Figure, Window
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Direction, TruckKey

_MOST_DRAWN_SINGLY = 60
_THICKNESS, _PAUSED, _FADED = 0.84, 0.26, 0.25
# How much wider than the usual letter a plate's are.
_CAPITALS = 1.15
_EDGE = {"color": "rgba(255,255,255,0.85)", "width": 1}


class _Piece(NamedTuple):
    """A bar is one piece, unless it narrows to stand through a break."""

    visit: Visit
    first: int
    last: int
    thickness: float


def _pieces(day: Day, visit: Visit) -> list[_Piece]:
    if day.breaks.isdisjoint(visit.slots):
        return [_Piece(visit, visit.first_slot, visit.last_slot, _THICKNESS)]
    spells = ((is_break, [*slots]) for is_break, slots in groupby(visit.slots, day.breaks.__contains__))
    return [
        _Piece(visit, slots[0], slots[-1], _PAUSED if is_break else _THICKNESS) for is_break, slots in spells
    ]


def add_trucks(
    chart: Figure,
    day: Day,
    plan: Plan,
    side: Direction,
    visits: list[Visit],
    lane: dict[str, int],
    lit: Collection[TruckKey],
) -> None:
    # The legend takes its colour from the first.
    visits = sorted(visits, key=lambda visit: visit.key not in lit)
    pieces = [piece for visit in visits for piece in _pieces(day, visit)]
    opacities = [1 if piece.visit.key in lit else _FADED for piece in pieces]
    texts = hover_texts(day, plan)
    bars = span_bars(
        [(piece.first, piece.last) for piece in pieces],
        [lane[piece.visit.door] for piece in pieces],
        name=side.capitalize(),
        width=_THICKNESS,
        marker={"color": style.SIDE_COLOUR[side], "line": _EDGE},
        customdata=[[side, piece.visit.truck] for piece in pieces],
        hovertext=[texts[piece.visit.key] for piece in pieces],
        hoverinfo="text",
    )
    if len(pieces) <= _MOST_DRAWN_SINGLY:
        chart.add_trace(bars | {"marker_opacity": opacities, "width": [piece.thickness for piece in pieces]})
        return
    # Of bars that share an id, Plotly draws only the first, yet each answers the pointer. A path shows the rest.
    chart.add_trace(bars | {"marker_opacity": opacities[0], "ids": [side] * len(pieces)})
    for opacity in set(opacities[1:]):
        alike = (piece for piece, own in zip(pieces[1:], opacities[1:], strict=True) if own == opacity)
        chart.add_shape(
            type="path",
            path="".join(_outline(piece, lane[piece.visit.door]) for piece in alike),
            layer="between",
            fillcolor=style.SIDE_COLOUR[side],
            fillrule="nonzero",
            line=_EDGE,
            opacity=opacity,
        )


def _outline(piece: _Piece, lane: int) -> str:
    top, bottom = lane - piece.thickness / 2, lane + piece.thickness / 2
    return f"M{piece.first - 1},{top:.2f}H{piece.last}V{bottom:.2f}H{piece.first - 1}Z"


def _free_until(day: Day, plan: Plan, visits: list[Visit], window: Window) -> dict[TruckKey, int]:
    """How far each truck's lane is empty after it."""
    taken = {door.id: [*door.closed, window[1] + 1] for door in day.doors}
    for visit in plan.visits:
        taken[visit.door].append(visit.first_slot)
    return {
        visit.key: min((slot for slot in taken[visit.door] if slot > visit.last_slot), default=1) - 1
        for visit in visits
        if visit.last_slot < window[1]
    }


def truck_names(
    day: Day,
    plan: Plan,
    visits: list[Visit],
    lane: dict[str, int],
    lit: Collection[TruckKey],
    size: int,
    slot_letters: float,
    two_lines: bool,
    window: Window,
) -> list[Any]:
    """Each is on the widest piece of its bar that is in view, or after a bar that is too short for it."""
    # Each further text slows a large chart.
    free_until = _free_until(day, plan, visits, window) if len(visits) <= _MOST_DRAWN_SINGLY else {}
    by_colour: dict[str, list[tuple[float, int, str]]] = {}
    for visit in visits:
        worked = (piece for piece in _pieces(day, visit) if piece.thickness == _THICKNESS)
        in_view = ((max(window[0], piece.first - 1), min(window[1], piece.last)) for piece in worked)
        left, right = max(in_view, key=lambda edges: edges[1] - edges[0], default=(0, 0))
        letters = int(slot_letters * (right - left))
        text = bar_text(day, plan, visit, letters, two_lines)
        is_cut = len(visit.truck) > letters and ("<br>" not in text or "…" in text)
        needed = (_CAPITALS * len(visit.truck) + 1) / slot_letters
        if is_cut and visit.last_slot + needed <= free_until.get(visit.key, 0):
            beside = (visit.last_slot + needed / 2, lane[visit.door], style.inert(visit.truck))
            # Grey shows on a light page and on a dark one.
            by_colour.setdefault(style.GREY, []).append(beside)
        elif text:
            colour = style.SIDE_TEXT[visit.direction] if visit.key in lit else style.GREY
            by_colour.setdefault(colour, []).append(((left + right) / 2, lane[visit.door], text))
    return [free_texts(placed, size, colour) for colour, placed in by_colour.items()]
