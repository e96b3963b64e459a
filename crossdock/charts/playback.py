"""The building from above as an animation: trucks at their doors, and goods crossing to wait at theirs."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from heapq import nlargest
from typing import Any

import plotly.graph_objects as go

from crossdock.analysis.figures.stays import waits_from
from crossdock.analysis.figures.transfers import transfers
from crossdock.charts import style
from crossdock.charts.building import EMPTY_BAY, SIDE, Building
from crossdock.charts.style import Figure, inert, shortened
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import crew_levels, floor_levels
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values.clock import runs
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import listed

_MOST_FRAMES, MOST_ROUTES = 90, 60
_HEADROOM = 190


def playback(day: Day, plan: Plan, width: int = 1000) -> Figure:
    last = plan.last_slot + 1
    breaks = (first for first, _ in runs(day.breaks) if first < last)
    slots = sorted({*range(1, last, math.ceil(last / _MOST_FRAMES)), *breaks, last})
    # A short day gets frames within its slots, so that its goods are seen to move.
    parts = max(1, min(4, _MOST_FRAMES // len(slots)))
    film = _Film(day, plan, width, slots)
    frames = [
        {"name": f"{slot}.{part}" if part else str(slot), "data": film.frame(slot, (part + 0.5) / parts)}
        for slot in slots
        for part in range(parts)
    ]
    controls = _controls(day, slots, max(220, 900 // parts // (1 + len(slots) // 40)), width)
    chart = _Animation(film.building.figure(560, _HEADROOM), frames)
    return chart.update_layout(controls).add_traces(frames[0]["data"])


class _Animation(go.Figure):  # type: ignore[misc]
    """Keeps its frames as plain data. They have the shape of the first, and Plotly would take a second to check them."""

    def __init__(self, still: Figure, frames: list[dict[str, Any]]) -> None:
        super().__init__(still)
        self._plain_frames = frames

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "frames": self._plain_frames}


class _Film:
    """Goods cross while their truck is unloaded and for the transfer time, then wait at the door that they leave by."""

    def __init__(self, day: Day, plan: Plan, width: int, slots: list[int]) -> None:
        self.day, self.plan, self.building, self._is_wide = day, plan, Building(day, width), width > 700
        self._levels, self._crew = floor_levels(day, plan), crew_levels(day, plan)
        self._waits = {
            side: [(waits_from(day, plan, v) or v.first_slot, v) for v in plan.visits if v.direction == side]
            for side in DIRECTIONS
        }
        self._crossing: dict[int, dict[tuple[Visit, str], float]] = {
            slot: defaultdict(float) for slot in slots
        }
        self._staged: dict[int, dict[str, float]] = {slot: defaultdict(float) for slot in slots}
        for transfer in transfers(day, plan):
            ready, quantity = (
                bisect_right(slots, transfer.ready_slot if transfer.source else 0),
                float(transfer.quantity),
            )
            if transfer.source:
                for slot in slots[bisect_right(slots, transfer.source.first_slot - 1) : ready]:
                    self._crossing[slot][transfer.source, transfer.target.door] += quantity
            for slot in slots[ready : bisect_right(slots, transfer.load_slot - 1)]:
                self._staged[slot][transfer.target.door] += quantity
        heaps: list[Mapping[Any, float]] = [*self._crossing.values(), *self._staged.values()]
        self._largest = max(
            (amount for heap in heaps for amount in heap.values()),
            default=1,
        )
        self._biggest_mark = min(52, max(8, 1.4 * width / len(day.doors)))

    def frame(self, slot: int, part: float) -> list[dict[str, Any]]:
        crossing, building, timing = self._crossing[slot], self.building, self.day.timing
        shown = nlargest(MOST_ROUTES, crossing, crossing.__getitem__)
        moving = []
        for source, door in shown:
            done = timing.working_slots_in(source.first_slot, slot - 1) + part * (slot not in self.day.breaks)
            share = done / timing.working_slots_in(source.first_slot, timing.ready_slot(source.last_slot))
            _, (x, y), (to_x, to_y), _ = building.route(source.door, door)
            moving.append(
                (round(x + share * (to_x - x)), round(y + share * (to_y - y)), crossing[source, door])
            )
        staged = [(*building.inside(door, 85), quantity) for door, quantity in self._staged[slot].items()]
        standing = {v.door: v for v in self.plan.visits if v.first_slot <= slot <= v.last_slot}
        return [
            building.routes(((source.door, door) for source, door in shown), 2, 0.35),
            self._goods("Crossing", moving, style.STOCK),
            self._goods("Waiting to be loaded", staged, style.GREY),
            self._bays(slot, standing),
            building.cabs(list(standing)),
            self._texts(slot),
        ]

    def _goods(self, name: str, heaps: list[tuple[int, int, float]], colour: str) -> dict[str, Any]:
        sizes = [
            round(max(6, self._biggest_mark * math.sqrt(amount / self._largest))) for *_, amount in heaps
        ]
        return {
            "type": "scatter",
            "name": name,
            "mode": "markers",
            "x": [x for x, _, _ in heaps],
            "y": [y for _, y, _ in heaps],
            "customdata": [round(amount, 2) for *_, amount in heaps],
            "marker": {"symbol": "square", "size": sizes, "color": colour, "opacity": 0.9},
            "hovertemplate": f"{name}: %{{customdata:,}}<extra></extra>",
        }

    def _bays(self, slot: int, standing: dict[str, Visit]) -> dict[str, Any]:
        notes, colours, is_break = [], [], slot in self.day.breaks
        for door in self.day.doors:
            if visit := standing.get(door.id):
                notes.append(visit.truck + " (short)" * (visit.key in self.plan.missing))
                at_work = style.SIDE_COLOUR[visit.direction], style.SIDE_TEXT[visit.direction]
                colours.append(
                    (style.PAUSED_COLOUR[visit.direction], style.PAUSED_TEXT) if is_break else at_work
                )
            else:
                notes.append("closed" if slot in door.closed else "free")
                colours.append((EMPTY_BAY, style.GREY))
        hover = [inert(f"{door.id}: {note}") for door, note in zip(self.day.doors, notes, strict=True)]
        return self.building.bays(notes, colours, hover)

    def _texts(self, slot: int) -> dict[str, Any]:
        day = self.day
        stock = self._levels[bisect_right(self._levels, slot, key=lambda level: level[0]) - 1][1]
        headline = (
            f"<b>{day.clock.span(slot, slot)}{', break' * (slot in day.breaks)}</b>   Floor: {pretty(stock)}"
        )
        if day.roster:
            _, busy, on_duty = self._crew[bisect_right(self._crew, slot, key=lambda level: level[0]) - 1]
            headline += f"   Workers: {busy} of {on_duty}"
        lines = [headline]
        for side, visits in self._waits.items():
            yard = [visit.truck for since, visit in visits if since <= slot < visit.first_slot]
            names = f" ({inert(listed((shortened(name, 16) for name in yard), 3))})" * (
                self._is_wide and bool(yard)
            )
            done = sum(visit.last_slot < slot for _, visit in visits)
            state = "unloaded" if side == "inbound" else "gone"
            lines.append(f"{side.capitalize()}: {done} of {len(visits)} {state}, {len(yard)} waiting{names}")
        return {
            "type": "scatter",
            "mode": "text",
            "x": [SIDE // 2] * 3,
            "y": [-450, -360, self.building.bottom + 55],
            "text": lines,
            "textfont": {"size": [16 if self._is_wide else 13, 13, 13]},
            "hoverinfo": "skip",
        }


def _controls(day: Day, slots: list[int], frame_milliseconds: int, width: int) -> dict[str, Any]:
    def go_to(frames: list[str | None] | None, milliseconds: int) -> list[Any]:
        return [
            frames,
            {
                "frame": {"duration": milliseconds},
                "transition": {"duration": 0},
                "mode": "immediate",
                "fromcurrent": True,
            },
        ]

    buttons = [
        {"label": "Play", "method": "animate", "args": go_to(None, frame_milliseconds)},
        {"label": "Pause", "method": "animate", "args": go_to([None], 0)},
    ]
    steps = [
        {"label": day.clock.begins(slot), "method": "animate", "args": go_to([str(slot)], 0)}
        for slot in slots
    ]
    look = {"bgcolor": "#E8EDF2", "font": {"color": "#1A1A1A"}, "showactive": False}
    return {
        # Left to find this room, Plotly would draw the building twice.
        "margin": {"b": 82, "autoexpand": False},
        "updatemenus": [
            {
                "type": "buttons",
                "direction": "left",
                "x": 0,
                "xanchor": "left",
                "y": -0.03,
                "yanchor": "top",
                "buttons": buttons,
                **look,
            }
        ],
        "sliders": [
            {
                "x": 150 / width,
                "len": 1 - 170 / width,
                "y": -0.02,
                "steps": steps,
                "currentvalue": {"visible": False},
                "tickcolor": style.GREY,
            }
        ],
    }
