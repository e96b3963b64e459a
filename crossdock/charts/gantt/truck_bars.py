"""One side's trucks in the Gantt chart: their bars, and their names."""

from collections.abc import Collection
from typing import Any

from crossdock.charts import style
from crossdock.charts.gantt.lane_marks import free_texts, span_bars
from crossdock.charts.gantt.truck_text import hover_texts, label
from crossdock.charts.style import Figure, Window
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Direction, TruckKey

_MOST_DRAWN_SINGLY = 60
_THICKNESS, _FADED = 0.84, 0.25
_EDGE = {"color": "rgba(255,255,255,0.85)", "width": 1}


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
    opacities = [1 if visit.key in lit else _FADED for visit in visits]
    texts = hover_texts(day, plan)
    bars = span_bars(
        [(visit.first_slot, visit.last_slot) for visit in visits],
        [lane[visit.door] for visit in visits],
        name=side.capitalize(),
        width=_THICKNESS,
        marker={"color": style.SIDE_COLOUR[side], "line": _EDGE},
        customdata=[[side, visit.truck] for visit in visits],
        hovertext=[texts[visit.key] for visit in visits],
        hoverinfo="text",
    )
    if len(visits) <= _MOST_DRAWN_SINGLY:
        chart.add_trace(bars | {"marker_opacity": opacities})
        return
    # Of bars that share an id, Plotly draws only the first, yet each answers the pointer. A path shows the rest.
    chart.add_trace(bars | {"marker_opacity": opacities[0], "ids": [side] * len(visits)})
    for opacity in set(opacities[1:]):
        alike = (visit for visit, own in zip(visits[1:], opacities[1:], strict=True) if own == opacity)
        chart.add_shape(
            type="path",
            path="".join(_outline(visit, lane[visit.door]) for visit in alike),
            layer="between",
            fillcolor=style.SIDE_COLOUR[side],
            fillrule="nonzero",
            line=_EDGE,
            opacity=opacity,
        )


def _outline(visit: Visit, lane: int) -> str:
    top, bottom = lane - _THICKNESS / 2, lane + _THICKNESS / 2
    return f"M{visit.first_slot - 1},{top:.2f}H{visit.last_slot}V{bottom:.2f}H{visit.first_slot - 1}Z"


def truck_names(
    side: Direction,
    visits: list[Visit],
    lane: dict[str, int],
    lit: Collection[TruckKey],
    size: int,
    slot_letters: float,
    two_lines: bool,
    window: Window,
) -> list[Any]:
    by_colour: dict[str, list[tuple[float, int, str]]] = {}
    for visit in visits:
        left, right = max(window[0], visit.first_slot - 1), min(window[1], visit.last_slot)
        if text := label(visit.truck, int(slot_letters * (right - left)), two_lines):
            colour = style.SIDE_TEXT[side] if visit.key in lit else style.GREY
            by_colour.setdefault(colour, []).append(((left + right) / 2, lane[visit.door], text))
    return [free_texts(placed, size, colour) for colour, placed in by_colour.items()]
