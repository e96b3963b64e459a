"""What the Gantt chart adds for a day with departures, short trucks, reloads, dropped trailers or a crew."""

import math
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from crossdock.analysis.figures.stays import other_half
from crossdock.charts import style
from crossdock.charts.gantt.lane_marks import span_bars
from crossdock.charts.gantt.truck_text import label
from crossdock.charts.style import inert
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.timeline import crew_levels
from crossdock.core.values.words import listed

_CREW_PIXELS, _LABEL_PIXELS = 40, 14
# A line answers the pointer only near its points, so a long spell gets several.
_HOVER_POINTS = 60


def departure_marks(
    day: Day, plan: Plan, lane: dict[str, int], own_lane: int, slot_letters: float
) -> list[Any]:
    """The timetable in a lane of its own, and a mark on each truck that has no time to spare."""
    timed = [(visit, by) for visit in plan.visits if (by := day.by_key[visit.key].leaves_by)]
    leaving: dict[int, list[str]] = {}
    for visit, by in sorted(timed, key=lambda pair: pair[1]):
        leaving.setdefault(by, []).append(visit.truck)
    room = [int((by - before) * slot_letters) - 3 for before, by in pairwise([0, *leaving])]
    look = {"symbol": "triangle-down", "size": 9, "color": style.DEPARTURE}
    timetable = go.Scatter(
        x=list(leaving),
        y=[own_lane] * len(leaving),
        name="Leaves by",
        mode="markers+text",
        marker=look,
        text=[
            label(listed(names, 1), letters, False)
            for names, letters in zip(leaving.values(), room, strict=True)
        ],
        textposition="middle left",
        textfont={"size": 10, "color": style.DEPARTURE},
        hovertext=[f"{inert(listed(names))}: away by {day.clock.ends(by)}" for by, names in leaving.items()],
        hoverinfo="text",
    )
    tight = [visit for visit, by in timed if visit.last_slot == by]
    ends = {"x": [visit.last_slot for visit in tight], "y": [lane[visit.door] - 0.35 for visit in tight]}
    return (
        [timetable, go.Scatter(**ends, mode="markers", marker=look, showlegend=False, hoverinfo="skip")]
        if timed
        else []
    )


def has_timetable(day: Day) -> bool:
    return any(truck.leaves_by for truck in day.by_key.values())


def short_marks(plan: Plan, lane: dict[str, int]) -> list[Any]:
    visits = [plan.by_key[key] for key in plan.missing]
    outline = span_bars(
        [(visit.first_slot, visit.last_slot) for visit in visits],
        [lane[visit.door] for visit in visits],
        name="Leaves short",
        width=0.8,
        marker={"color": "rgba(0,0,0,0)", "line": {"color": style.SHORT, "width": 2.5}},
        hoverinfo="skip",
    )
    return [outline] if visits else []


def vehicle_marks(day: Day, plan: Plan, lane: dict[str, int], inset: float) -> list[Any]:
    """On both halves of a vehicle that reloads, and on a dropped trailer. `inset` is from the bar's start, in slots."""
    marked = {
        ("Reloads", "diamond"): [visit for visit in plan.visits if other_half(day, visit.key)],
        ("Dropped", "square"): [visit for visit in plan.visits if day.by_key[visit.key].dropped],
    }
    return [
        {
            "type": "scatter",
            "name": name,
            "mode": "markers",
            "x": [visit.first_slot - 1 + inset for visit in visits],
            "y": [lane[visit.door] + 0.38 for visit in visits],
            "marker": {
                "symbol": symbol,
                "size": 6,
                "color": "white",
                "line": {"color": "#1A1A1A", "width": 1},
            },
            "hoverinfo": "skip",
        }
        for (name, symbol), visits in marked.items()
        if visits
    ]


def crew_lanes(day: Day, lane_pixels: int) -> int:
    return max(2, round(_CREW_PIXELS / lane_pixels)) if day.roster else 0


def crew_band(day: Day, plan: Plan, bottom: float, last_slot: int, lane_pixels: int) -> list[Any]:
    """Workers busy against workers on duty, drawn in lanes of the chart's own axis upwards from `bottom`."""
    levels = [level for level in crew_levels(day, plan) if level[0] <= last_slot]
    if not levels:
        return []
    height = crew_lanes(day, lane_pixels) - _LABEL_PIXELS / lane_pixels
    scale = height / max(1, *(on_duty for *_, on_duty in levels))
    ends, step = [*(slot - 1 for slot, *_ in levels[1:]), last_slot], last_slot / _HOVER_POINTS
    points = [
        (
            round(slot - 1 + k * step, 2),
            bottom - scale * workers,
            f"{workers} of {crew} workers busy from {day.clock.begins(slot)}",
        )
        for (slot, workers, crew), end in zip(levels, ends, strict=True)
        for k in range(math.ceil((end - slot + 1) / step))
    ]
    x, y, notes = zip(*points, strict=True)
    # One outline, which ends by coming down to the lane's foot and going back along it.
    busy = go.Scatter(
        x=[*x, last_slot, 0],
        y=[*y, bottom, bottom],
        name="Workers busy",
        showlegend=False,
        mode="lines",
        line={"shape": "hv", "width": 0},
        fill="toself",
        fillcolor="rgba(0,158,115,0.55)",
        hovertext=[*notes, notes[-1], notes[0]],
        hoverinfo="text",
        hoveron="points",
    )
    roster = [entry for entry in day.roster if entry.first_slot <= last_slot]
    on_duty = go.Scatter(
        x=[*(slot - 1 for slot, _ in roster), last_slot],
        y=[bottom - scale * workers for _, workers in (*roster, roster[-1])],
        name="On duty",
        showlegend=False,
        mode="lines+text",
        text=[*(f" {workers} on duty" for _, workers in roster), ""],
        textposition="top right",
        textfont={"size": 11, "color": style.GREY},
        line={"shape": "hv", "color": style.GREY, "width": 1.5},
        hoverinfo="skip",
    )
    return [busy, on_duty]
