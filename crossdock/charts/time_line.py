"""A day before it is planned: when its trucks come and are due, with the totals of each side."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from crossdock.charts import style
from crossdock.charts.style import Figure, inert
from crossdock.core.day import Day
from crossdock.core.truck import DIRECTIONS, Direction, TruckKey
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted, listed

_MOST_BARS = 72
# Of a lane's height. One truck beside hundreds must still show.
_LOWEST, _HIGHEST, _BAND = 0.14, 0.52, 0.88
_LANE_PIXELS = 62
# The labels of the axis are to fit a phone.
_WIDTH = 520


class _Lane(NamedTuple):
    """`times` has, by truck, the number of slots that have passed."""

    side: Direction
    label: str
    colour: str
    times: dict[str, int]


def has_times(day: Day) -> bool:
    return any(truck.arrival > 1 or truck.due or truck.leaves_by for _, truck in day.trucks())


def _lanes(day: Day) -> list[_Lane]:
    lanes = []
    for side, trucks in zip(DIRECTIONS, (day.inbound, day.outbound), strict=True):
        has_room = any(truck.room for truck in trucks)
        units = pretty(sum(truck.units for truck in trucks))
        totals = f"{counted(len(trucks), 'truck')}, {'room for' if has_room else 'quantity'} {units}"
        arrivals = {truck.id: truck.arrival - 1 for truck in trucks}
        lanes.append(
            _Lane(side, f"<b>{side.capitalize()} arrivals</b>  {totals}", style.SIDE_COLOUR[side], arrivals)
        )
        ends = {
            truck.id: min(filter(None, (truck.due, truck.leaves_by)))
            for truck in trucks
            if truck.due or truck.leaves_by
        }
        if ends:
            name = "Departures" if side == "outbound" else "Inbound due"
            lanes.append(_Lane(side, f"<b>{name}</b>  {counted(len(ends), 'truck')}", style.DEPARTURE, ends))
    return lanes


def time_line(day: Day, doubted: Collection[TruckKey] = ()) -> Figure:
    """A bar is as high as the trucks in its period are many. A mark stands under each truck that is `doubted`."""
    lanes = _lanes(day)
    last = max(time for lane in lanes for time in lane.times.values())
    step = math.ceil((last + 1) / _MOST_BARS)
    periods: list[dict[int, list[str]]] = [defaultdict(list) for _ in lanes]
    for lane, trucks in zip(lanes, periods, strict=True):
        for name, time in lane.times.items():
            trucks[time - time % step].append(name)
    width, edge = min(0.85 * step, max(1, last) / 40), max(step, last / 14)
    chart = style.figure(
        _LANE_PIXELS * len(lanes) + 34,
        margin={"l": 4, "r": 4, "t": 4, "b": 30},
        showlegend=False,
        barmode="overlay",
        xaxis=style.time_axis(day, (0, last), _WIDTH) | {"range": [-edge, last + edge], "fixedrange": True},
        yaxis={"visible": False, "fixedrange": True, "range": [0.85 - len(lanes), _BAND]},
    )
    for k, (lane, trucks) in enumerate(zip(lanes, periods, strict=True)):
        # Two at least, so that one truck does not look like a crowd.
        most = max([2, *map(len, trucks.values())])
        chart.add_shape(
            type="rect",
            xref="paper",
            x0=0,
            x1=1,
            y0=-k,
            y1=_BAND - k,
            fillcolor=lane.colour,
            opacity=0.1,
            line_width=0,
            layer="below",
        )
        chart.add_annotation(
            text=lane.label,
            x=0,
            xref="paper",
            xanchor="left",
            y=_HIGHEST - k,
            yanchor="bottom",
            showarrow=False,
        )
        chart.add_bar(
            x=[time + (step - 1) / 2 for time in trucks],
            y=[max(_LOWEST, _HIGHEST * len(names) / most) for names in trucks.values()],
            base=-k,
            width=width,
            marker={"color": lane.colour},
            hovertext=[_hover(day, lane, names) for names in trucks.values()],
            hoverinfo="text",
        )
    marks = {
        (time, -k): name
        for k, lane in enumerate(lanes)
        for name, time in lane.times.items()
        if (lane.side, name) in doubted
    }
    if marks:
        chart.add_scatter(
            x=[time for time, _ in marks],
            y=[height for _, height in marks],
            mode="markers",
            marker={"symbol": "triangle-up", "size": 13, "color": style.SHORT},
            hovertext=[f"Check {inert(name)}" for name in marks.values()],
            hoverinfo="text",
        )
    return chart


def _hover(day: Day, lane: _Lane, names: list[str]) -> str:
    times = [lane.times[name] for name in names]
    period = "–".join(dict.fromkeys(day.clock.ends(time) for time in (min(times), max(times))))
    return f"{period}<br>{inert(listed((style.shortened(name, 20) for name in names), 3))}"
