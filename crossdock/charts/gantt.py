"""The plan as a Gantt chart: one lane a door, inbound above outbound, with the yard's queue at each end."""

import textwrap
from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from crossdock.charts import style
from crossdock.charts.style import Figure, inert, shortened
from crossdock.core.clock import runs
from crossdock.core.day import DIRECTIONS, Day, Direction, TruckKey
from crossdock.core.exact import pretty
from crossdock.core.objectives import slots_late
from crossdock.core.plan import Plan, Visit

_LANE_ORDER = ("inbound", "both", "outbound")
_LETTER_PIXELS = 6.6
_NARROW = 800
_HOVER_LINES = 12


def gantt(
    day: Day,
    plan: Plan,
    *,
    selected: TruckKey | None = None,
    marked: Collection[TruckKey] = (),
    last_slot: int | None = None,
    width: int = 1000,
) -> Figure:
    """If a truck is `selected` or any are `marked`, the others fade. `width` is a guess, for fitting names."""
    doors = sorted(day.doors, key=lambda door: _LANE_ORDER.index(door.use))
    lane = {door.id: k + 1 for k, door in enumerate(doors)}
    last_slot = max(last_slot or plan.last_slot, 1)
    lane_pixels = 38 if len(doors) <= 8 else 28 if len(doors) <= 14 else 20
    names = ["Waiting in", *(inert(shortened(door.id, 12)) for door in doors), "Waiting out"]
    marks = range(1, last_slot + 1, style.tick_step(last_slot, 26))
    chart = style.figure(
        lane_pixels * len(names) + 84,
        barmode="overlay",
        xaxis=style.time_axis(day, last_slot, most_ticks=width // 70),
        xaxis2={
            "overlaying": "x",
            "matches": "x",
            "side": "top",
            "showgrid": False,
            "zeroline": False,
            "range": [0, last_slot],
            "tickfont": {"size": 10},
            "tickangle": 0,
            "tickvals": [slot - 0.5 for slot in marks],
            "ticktext": [f"slot {slot}" if slot == 1 else str(slot) for slot in marks],
        },
        yaxis={
            "tickvals": list(range(len(names))),
            "ticktext": names,
            "range": [len(names) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
    chart.update_layout(margin_t=50)
    lit = {*marked, selected} if selected or marked else None
    slot_letters = (width - style.LEFT_MARGIN) / last_slot / _LETTER_PIXELS
    for side, yard_lane in zip(DIRECTIONS, (0, len(names) - 1), strict=True):
        visits = [visit for visit in plan.visits if visit.direction == side]
        labels = [
            _label(v.truck, int(slot_letters * (v.last_slot - v.first_slot + 1)), lane_pixels > 24)
            for v in visits
        ]
        chart.add_trace(_trucks(day, side, visits, labels, lane, lit))
        chart.add_trace(_yard(day, visits, yard_lane, side, slot_letters))
    _add_closures(chart, day, lane)
    _add_lateness(chart, day, plan, lane)
    if selected in plan.by_key and selected:
        _add_selection(chart, day, plan.by_key[selected], lane)
    if day.now > 1:
        chart.add_vline(
            day.now - 1,
            line={"color": style.STOCK, "width": 2},
            annotation_text="now",
            annotation_position="bottom left",
        )
    if width < _NARROW:
        chart.update_traces(textfont_size=10)
    # An axis is drawn only if a trace uses it.
    chart.add_trace(go.Scatter(x=[None], y=[None], xaxis="x2", showlegend=False, hoverinfo="skip"))
    return chart


def _label(name: str, letters: int, two_lines: bool) -> str:
    """The end of a long code tells trucks apart better than its start."""
    if letters < 2:
        return ""
    if len(name) <= letters + 1:
        return inert(name)
    if two_lines and " " in name and letters > 3:
        lines = textwrap.wrap(name, letters, break_long_words=False)
        return "<br>".join(
            inert(shortened(line, letters + 1)) for line in (lines[0], " ".join(lines[1:])) if line
        )
    return inert(
        shortened(name, letters + 1)
        if letters > 5
        else name[-max(3, letters) :]
        if name[-1].isdigit()
        else name[: max(3, letters)]
    )


def _bars(spans: list[tuple[int, int]], lanes: list[float], **look: Any) -> Any:
    lengths = [last - first + 1 for first, last in spans]
    return go.Bar(orientation="h", base=[first - 1 for first, _ in spans], x=lengths, y=lanes, **look)


def _trucks(
    day: Day,
    side: Direction,
    visits: list[Visit],
    labels: list[str],
    lane: dict[str, int],
    lit: set[TruckKey | None] | None,
) -> Any:
    def by_fading(faded: object, full: object) -> object:
        # Plotly is slow to check and draw a value for each bar.
        return full if lit is None else [full if visit.key in lit else faded for visit in visits]

    return _bars(
        [(visit.first_slot, visit.last_slot) for visit in visits],
        [lane[visit.door] for visit in visits],
        name=side.capitalize(),
        width=0.84,
        marker={
            "color": style.SIDE_COLOUR[side],
            "opacity": by_fading(0.25, 1),
            "line": {"color": "rgba(255,255,255,0.85)", "width": 1},
        },
        selected={"marker": {"opacity": 1}},
        text=labels,
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        constraintext="none",
        textfont={"size": 12, "color": by_fading(style.GREY, style.SIDE_TEXT[side])},
        customdata=[[side, visit.truck] for visit in visits],
        hovertext=[_hover(day, visit) for visit in visits],
        hoverinfo="text",
    )


def _hover(day: Day, visit: Visit) -> str:
    truck, clock = day.by_key[visit.key], day.clock
    load = list(truck.load.items())
    due = f", due {clock.ends(truck.due)}" if truck.due else ""
    return "<br>".join(
        [
            f"<b>{inert(truck.id)}</b> at {inert(visit.door)}, {clock.span(visit.first_slot, visit.last_slot)}",
            f"Arrives {clock.begins(truck.arrival)}{due}",
            *(f"{inert(product)}: {pretty(quantity)}" for product, quantity in load[:_HOVER_LINES]),
            *([f"and {len(load) - _HOVER_LINES} more products"] if len(load) > _HOVER_LINES else []),
        ]
    )


def _yard(day: Day, visits: list[Visit], lane: int, side: Direction, slot_letters: float) -> Any:
    """How many trucks of a side have arrived and not yet started."""
    steps: Counter[int] = Counter()
    for visit in visits:
        steps[day.by_key[visit.key].arrival] += 1
        steps[visit.first_slot] -= 1
    slots, waiting, spells = sorted(slot for slot in steps if steps[slot]), 0, []
    for slot, following in pairwise(slots):
        if waiting := waiting + steps[slot]:
            spells.append((slot, following - 1, waiting))
    most = max((count for *_, count in spells), default=1)
    return _bars(
        [(first, last) for first, last, _ in spells],
        [lane] * len(spells),
        name=f"Waiting {side}",
        showlegend=False,
        width=0.56,
        marker={"color": [f"hsl(212,14%,{86 - 18 * count // most}%)" for *_, count in spells]},
        text=[str(count) if (last - first + 1) * slot_letters >= 2 else "" for first, last, count in spells],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"size": 11, "color": "#1A1A1A"},
        constraintext="none",
        hovertext=[
            f"{count} {side} waiting in the yard, {day.clock.span(first, last)}"
            for first, last, count in spells
        ],
        hoverinfo="text",
    )


def _add_closures(chart: Figure, day: Day, lane: dict[str, int]) -> None:
    closed = [(run, door.id) for door in day.doors for run in runs(door.closed)]
    if closed:
        hatch = {
            "color": "rgba(138,148,160,0.15)",
            "pattern": {"shape": "/", "fgcolor": style.GREY, "size": 6},
        }
        hover = [f"{inert(door)} is closed, {day.clock.span(*run)}" for run, door in closed]
        spans, lanes = [run for run, _ in closed], [float(lane[door]) for _, door in closed]
        chart.add_trace(
            _bars(spans, lanes, name="Closed", width=0.84, marker=hatch, hovertext=hover, hoverinfo="text")
        )


def _add_lateness(chart: Figure, day: Day, plan: Plan, lane: dict[str, int]) -> None:
    late = [
        (visit, slots)
        for visit in plan.visits
        if (slots := slots_late(day.by_key[visit.key], visit.last_slot))
    ]
    if late:
        spans = [
            (max(visit.first_slot, visit.last_slot - slots + 1), visit.last_slot) for visit, slots in late
        ]
        lanes = [lane[visit.door] + 0.33 for visit, _ in late]
        chart.add_trace(
            _bars(spans, lanes, name="Past due", width=0.18, marker={"color": "#8B1A00"}, hoverinfo="skip")
        )


def _add_selection(chart: Figure, day: Day, visit: Visit, lane: dict[str, int]) -> None:
    y, arrival = lane[visit.door], day.by_key[visit.key].arrival
    outline = {"color": style.STOCK, "width": 3}
    chart.add_shape(
        type="rect",
        x0=visit.first_slot - 1,
        x1=visit.last_slot,
        y0=y - 0.44,
        y1=y + 0.44,
        line=outline,
        fillcolor="rgba(0,0,0,0)",
    )
    if arrival < visit.first_slot:
        wait = {
            "x": [arrival - 1, visit.first_slot - 1],
            "y": [y + 0.5] * 2,
            "line": outline | {"dash": "dot"},
        }
        chart.add_trace(go.Scatter(**wait, name="Its wait", mode="lines+markers", hoverinfo="skip"))
