"""The building from above: its walls, the bays outside its doors, and routes across its floor.

The floor is drawn 1,000 by 1,000 whatever its shape, so that the picture fills the page and coordinates stay short.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from crossdock.analysis.edits.building import with_places
from crossdock.charts import style
from crossdock.charts.style import Figure, inert, shortened
from crossdock.core.day import Day
from crossdock.core.values.exact import pretty

Spot = tuple[int, int]
SIDE = 1000
EMPTY_BAY = "rgba(138,148,160,0.16)"
_BAY_DEPTH, _CAB_DEPTH, _APRON, _LETTER_PIXELS = 280, 45, 170, 6.5


class Building:
    """Doors with no places are drawn facing each other, and no length is shown."""

    def __init__(self, day: Day, width: int) -> None:
        self.day, self._is_measured = day, day.has_places
        doors = day.doors if day.has_places else with_places(day, 2).doors
        along, across = [door.x or 0 for door in doors], [door.y or 0 for door in doors]
        if len(set(across)) > max(2, len(set(along))):
            along, across = across, along
        left, top = min(along), min(across)
        self._length, self._width = max(along) - left, max(across) - top
        walls = (sorted({x for x, y in zip(along, across, strict=True) if y == wall}) for wall in set(across))
        gap = min((b - a for wall in walls for a, b in pairwise(wall)), default=self._length or 1)
        self._pitch = float(SIDE * gap / (self._length + gap))
        self.spots: dict[str, Spot] = {
            door.id: (
                round(((x - left) / gap + 0.5) * self._pitch),
                round(SIDE * (y - top) / (self._width or 1)),
            )
            for door, x, y in zip(doors, along, across, strict=True)
        }
        self._bay = min(0.8 * self._pitch, 110_000 / width)
        self._letters = int(self._bay * width / SIDE / _LETTER_PIXELS)
        self.bottom = SIDE + 30 + _BAY_DEPTH * bool(self._width)
        self._has_room_for_text = self._pitch * width / SIDE >= 12

    def figure(self, height: int, headroom: int = 0, **layout: Any) -> Figure:
        hidden = {"visible": False, "fixedrange": True}
        chart = style.figure(
            height,
            showlegend=False,
            barmode="overlay",
            hovermode="closest",
            margin={"l": 6, "r": 6, "t": 6, "b": 6},
            xaxis=hidden | {"range": [-10, SIDE + 10]},
            yaxis=hidden | {"range": [self.bottom + headroom // 2, -_BAY_DEPTH - 30 - headroom]},
            **layout,
        )
        walls = {"line": {"color": style.GREY, "width": 3}, "fillcolor": "rgba(138,148,160,0.07)"}
        return chart.add_shape(type="rect", x0=0, x1=SIDE, y0=0, y1=SIDE, layer="below", **walls)

    @property
    def size(self) -> str:
        if not self._is_measured:
            return "A sketch: the doors have no places."
        across = f" and {pretty(self._width)} m across" if self._width else ""
        return f"The doors span {pretty(self._length)} m along the building{across}. Not to scale."

    def inside(self, door: str, depth: float = _APRON) -> Spot:
        x, y = self.spots[door]
        return x, round(y + depth if y <= SIDE / 2 else y - depth)

    def route(self, source: str, target: str) -> list[Spot]:
        """Between doors of one wall it reaches further into the floor the longer it is, so that routes part."""
        (x, y), (to_x, to_y) = self.spots[source], self.spots[target]
        depth = _APRON + 0.7 * abs(to_x - x) * (y == to_y)
        return [(x, y), self.inside(source, depth), self.inside(target, depth), (to_x, to_y)]

    def routes(self, pairs: Iterable[tuple[str, str]], width: float, opacity: float) -> dict[str, Any]:
        points = [point for pair in pairs for point in (*self.route(*pair), (None, None))]
        return {
            "type": "scatter",
            "name": "Routes",
            "mode": "lines",
            "x": [x for x, _ in points],
            "y": [y for _, y in points],
            "line": {"color": f"rgba(0,158,115,{opacity})", "width": width},
            "hoverinfo": "skip",
        }

    def _outside(self, door: str, gap: int, depth: int) -> int:
        """Where a block of that depth begins, if it stands that far outside the door."""
        y = self.spots[door][1]
        return y - gap - depth if y <= SIDE / 2 else y + gap

    def cabs(self, doors: Sequence[str]) -> dict[str, Any]:
        """They make trucks of the bays that are in use."""
        return {
            "type": "bar",
            "name": "Cabs",
            "x": [self.spots[door][0] for door in doors],
            "base": [self._outside(door, _BAY_DEPTH - _CAB_DEPTH + 16, _CAB_DEPTH) for door in doors],
            "y": [_CAB_DEPTH] * len(doors),
            "width": 0.7 * self._bay,
            "marker": {"color": "#5B6775", "cornerradius": 3},
            "hoverinfo": "skip",
        }

    def bays(
        self, notes: Sequence[str], colours: Sequence[tuple[str, str]], hover: Sequence[str]
    ) -> dict[str, Any]:
        """For each door of the day: a few words, its fill and text colours, and what the pointer shows."""
        upright = self._letters >= 7
        names = [inert(shortened(door.id, self._letters if upright else 7)) for door in self.day.doors]
        return {
            "type": "bar",
            "name": "Doors",
            "x": [x for x, _ in self.spots.values()],
            "base": [self._outside(door, 10, _BAY_DEPTH - _CAB_DEPTH) for door in self.spots],
            "y": [_BAY_DEPTH - _CAB_DEPTH] * len(names),
            "width": self._bay,
            "marker": {"color": [fill for fill, _ in colours]},
            "text": [
                f"<b>{name}</b><br>{inert(shortened(note, self._letters))}"
                if upright
                else name * self._has_room_for_text
                for name, note in zip(names, notes, strict=True)
            ],
            "textangle": 0 if upright else -90,
            "textposition": "inside",
            "insidetextanchor": "middle",
            "constraintext": "none",
            "textfont": {"size": 12 if upright else 10, "color": [text for _, text in colours]},
            "hovertext": list(hover),
            "hoverinfo": "text",
        }
