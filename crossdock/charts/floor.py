"""The whole day's goods crossing the floor, door to door."""

import math
from collections import Counter, defaultdict

from crossdock.analysis.figures.transfers import transfers
from crossdock.charts import style
from crossdock.charts.building import EMPTY_BAY, Building
from crossdock.charts.style import Figure, inert
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import counted, listed

_THICKNESSES = 6
Flows = dict[tuple[str, str], Exact]


def door_flows(day: Day, plan: Plan) -> Flows:
    flows: Flows = defaultdict(int)
    for transfer in transfers(day, plan):
        if transfer.source:
            flows[transfer.source.door, transfer.target.door] += transfer.quantity
    return flows


def floor_chart(day: Day, plan: Plan, width: int = 1000, beside: Plan | None = None) -> Figure:
    """A line is as thick as its goods, on a scale shared with the plan that it is shown `beside`."""
    building, flows = Building(day, width), door_flows(day, plan)
    most = max([*flows.values(), *(door_flows(day, beside).values() if beside else ())], default=1)
    chart, crowd = building.figure(440), min(1, math.sqrt(24 / max(1, len(flows))))
    by_thickness = defaultdict(list)
    for pair, quantity in flows.items():
        by_thickness[math.ceil(_THICKNESSES * quantity / most)].append(pair)
    for step, pairs in sorted(by_thickness.items()):
        share = step / _THICKNESSES
        chart.add_trace(
            building.routes(
                pairs, max(0.6, 14 * share * max(0.3, crowd)), round(0.4 * crowd + 0.45 * share**2, 2)
            )
        )
    visits = {door.id: [visit for visit in plan.visits if visit.door == door.id] for door in day.doors}
    partners: dict[str, list[str]] = defaultdict(list)
    for (source, target), quantity in sorted(flows.items(), key=lambda flow: -flow[1]):
        partners[source].append(f"{pretty(quantity)} to {inert(target)}")
        partners[target].append(f"{pretty(quantity)} from {inert(source)}")
    sides = [Counter(visit.direction for visit in standing).most_common(1) for standing in visits.values()]
    chart.add_trace(building.cabs([door for door, standing in visits.items() if standing]))
    return chart.add_trace(
        building.bays(
            [counted(len(standing), "truck") for standing in visits.values()],
            [
                (style.SIDE_COLOUR[side[0][0]], style.SIDE_TEXT[side[0][0]])
                if side
                else (EMPTY_BAY, style.GREY)
                for side in sides
            ],
            [
                "<br>".join(
                    [
                        f"<b>{inert(door)}</b>: {inert(listed(v.truck for v in standing)) or 'no trucks'}",
                        *partners[door][:8],
                    ]
                )
                for door, standing in visits.items()
            ],
        )
    )


def empty_floor_chart(day: Day, width: int = 1000) -> Figure:
    """The doors alone, to see that they are where they should be."""
    building = Building(day, width)
    places = [f"{pretty(door.x or 0)}, {pretty(door.y or 0)}" for door in day.doors]
    colours = [
        (style.SIDE_COLOUR.get(door.use, style.GREY), style.SIDE_TEXT.get(door.use, "#1A1A1A"))
        for door in day.doors
    ]
    hover = [f"{inert(door.id)} at {place} m" for door, place in zip(day.doors, places, strict=True)]
    return building.figure(280).add_trace(building.bays(places, colours, hover))
