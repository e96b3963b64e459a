"""The plan as a Gantt chart: one lane a door, inbound above outbound, with the yard's queue at each end."""

from collections.abc import Collection

import plotly.graph_objects as go

from crossdock.analysis.figures.stays import waits_from
from crossdock.charts import style
from crossdock.charts.gantt.actual import actual_stays, place_of
from crossdock.charts.gantt.freight_marks import (
    crew_band,
    crew_lanes,
    departure_marks,
    has_timetable,
    short_marks,
    vehicle_marks,
)
from crossdock.charts.gantt.lane_marks import free_texts
from crossdock.charts.gantt.stops import break_bands, closure_blocks
from crossdock.charts.gantt.truck_bars import add_trucks, truck_names
from crossdock.charts.gantt.yard import yard_lane
from crossdock.charts.style import Figure, Window, inert, shortened
from crossdock.core.cost import slots_late
from crossdock.core.day import Day, own_pins
from crossdock.core.door import Door
from crossdock.core.facts import TruckLog
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import DIRECTIONS, TruckKey

_LANE_ORDER = ("inbound", "both", "outbound")
_NARROW = 800
_LEGEND_ROW, _LEGEND_PIXELS = 20, 115
_CROWD = 300
_THINNEST_LANE = 12
_SCREEN_PIXELS = 600


def gantt(
    day: Day,
    plan: Plan,
    *,
    selected: TruckKey | None = None,
    marked: Collection[TruckKey] = (),
    last_slot: int | None = None,
    window: Window | None = None,
    width: int = 1000,
    overview: bool = False,
    log: TruckLog | None = None,
    now: int | None = None,
) -> Figure:
    """If a truck is `selected` or any are `marked`, the others fade. `width` is a guess, for fitting names.

    An `overview` has thin lanes and no truck names, so that a large terminal fits on one screen.
    A `log` is drawn over the plan, as it stands at the minute `now`.
    """
    doors = doors_in_lanes(day)
    lane = {door.id: k + 1 for k, door in enumerate(doors)}
    last_slot = max(last_slot or plan.last_slot, 1)
    since, until = window = window or (0, last_slot)
    lane_pixels = 38 if len(doors) <= 8 else 28 if len(doors) <= 14 else 20
    if overview:
        lane_pixels = max(_THINNEST_LANE, min(lane_pixels, _SCREEN_PIXELS // len(doors)))
    below = len(doors) + 2 + has_timetable(day) + crew_lanes(day, lane_pixels)
    chart = _lanes(day, doors, lane_pixels, window, width)
    lit = {*marked, *([selected] if selected else [])} or plan.by_key.keys()
    font = 10 if width < _NARROW or lane_pixels < 20 else 12
    # The bars of a log run along the top of each lane.
    two_lines = lane_pixels > (30 if log else 24)
    slot_letters = (width - chart.layout.margin.l - chart.layout.margin.r) / (until - since) / (0.55 * font)
    chart.add_traces(break_bands(day))
    for side, queue_lane in zip(DIRECTIONS, (0, len(doors) + 1), strict=True):
        visits = [
            v for v in plan.visits if v.direction == side and v.last_slot > since and v.first_slot <= until
        ]
        add_trucks(chart, day, plan, side, visits, lane, lit)
        chart.add_traces(
            yard_lane(day, plan, queue_lane, side, window, slot_letters * font / 11, lane_pixels)
        )
        if not overview:
            chart.add_traces(truck_names(day, plan, visits, lane, lit, font, slot_letters, two_lines, window))
    chart.add_traces(closure_blocks(day, lane))
    _add_lateness(chart, day, plan, lane, lane_pixels)
    _add_pins(chart, day, plan, lane)
    if not overview:
        chart.add_traces(vehicle_marks(day, plan, lane, 1 / slot_letters))
    chart.add_traces(
        short_marks(plan, lane) + departure_marks(day, plan, lane, len(doors) + 2, slot_letters * font / 10)
    )
    chart.add_traces(crew_band(day, plan, below - 0.5, max(last_slot, until), lane_pixels))
    if selected in plan.by_key and selected:
        _add_selection(chart, day, plan, plan.by_key[selected], lane)
    chart.add_traces(actual_stays(day, plan, log or {}, now, lane, window, lane_pixels))
    if since < (present := day.now - 1 if now is None else place_of(day, now)) <= until:
        chart.add_vline(
            present,
            line={"color": style.STOCK, "width": 2},
            annotation_text="now",
            annotation_font_color=style.STOCK,
            annotation_position="bottom right",
        )
    entries = sum(trace.showlegend is not False for trace in chart.data)
    if more := _LEGEND_ROW * ((entries - 1) // max(1, (width - chart.layout.margin.l) // _LEGEND_PIXELS)):
        chart.update_layout(margin_t=chart.layout.margin.t + more, height=chart.layout.height + more)
    # A lane of text: with a second axis, Plotly would draw every bar again at each click.
    slots = range(since + 1, until + 1, style.tick_step(until - since, max(2, (width - 100) // 36)))
    numbers = free_texts([(slot - 0.5, below, str(slot)) for slot in slots], 11, style.GREY)
    return chart.add_trace(numbers | {"cliponaxis": False})


def doors_in_lanes(day: Day) -> list[Door]:
    """From the top. The first is drawn at y = 1."""
    return sorted(day.doors, key=lambda door: _LANE_ORDER.index(door.use))


def is_crowded(plan: Plan) -> bool:
    """Whether a page should open on the overview."""
    return len(plan.visits) > _CROWD


def _lanes(day: Day, doors: list[Door], lane_pixels: int, window: Window, width: int) -> Figure:
    door_names = [shortened(door.id, style.DOOR_LETTERS) for door in doors]
    names = [
        "Waiting in",
        *map(inert, door_names),
        "Waiting out",
        *["Departures"] * has_timetable(day),
        *[""] * (crew_lanes(day, lane_pixels) - 1),
        *["Workers"] * bool(day.roster),
        "Slot",
    ]
    return style.figure(
        lane_pixels * len(names) + 56,
        barmode="overlay",
        # Has bars end on whole pixels, so that no seam shows between neighbours.
        bargap=0,
        legend_itemclick=False,
        legend_itemdoubleclick=False,
        margin={"l": style.door_margin(day), "r": 24, "t": 54, "b": 2},
        # The clock is on top, where it shows even if the last doors are off the screen.
        xaxis=style.time_axis(day, window, width) | {"side": "top"},
        yaxis={
            **style.UNMEASURED,
            "tickvals": list(range(len(names))),
            "ticktext": names,
            "tickfont": {"size": min(12, lane_pixels - 2)},
            "range": [len(names) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )


def _add_lateness(chart: Figure, day: Day, plan: Plan, lane: dict[str, int], lane_pixels: int) -> None:
    """One broken line, which is quicker to draw than a bar for each truck."""
    x: list[int | None] = []
    y: list[float | None] = []
    for visit in plan.visits:
        if slots := slots_late(day.by_key[visit.key], visit.last_slot):
            x += [max(visit.first_slot - 1, visit.last_slot - slots), visit.last_slot, None]
            y += [lane[visit.door] + 0.33, lane[visit.door] + 0.33, None]
    if x:
        line = {"color": "#8B1A00", "width": 0.18 * lane_pixels}
        chart.add_scatter(x=x, y=y, name="Past due", mode="lines", line=line, hoverinfo="skip")


def _add_pins(chart: Figure, day: Day, plan: Plan, lane: dict[str, int]) -> None:
    pins = own_pins(day)
    if pinned := [visit for visit in plan.visits if visit.key in pins]:
        chart.add_scatter(
            x=[visit.first_slot - 1 for visit in pinned],
            y=[lane[visit.door] - 0.3 for visit in pinned],
            name="Pinned",
            mode="markers",
            marker={"size": 10, "color": "#1A1A1A", "line": {"color": "white", "width": 2}},
            hoverinfo="skip",
        )


def _add_selection(chart: Figure, day: Day, plan: Plan, visit: Visit, lane: dict[str, int]) -> None:
    y, since = lane[visit.door], waits_from(day, plan, visit)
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
    if since and since < visit.first_slot:
        wait = {
            "x": [since - 1, visit.first_slot - 1],
            "y": [y + 0.5] * 2,
            "line": outline | {"dash": "dot"},
        }
        chart.add_trace(go.Scatter(**wait, name="Its wait", mode="lines+markers", hoverinfo="skip"))
