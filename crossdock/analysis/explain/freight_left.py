"""Why freight for a destination is left behind: no truck, no room, or ready too late."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from crossdock.analysis.explain.leftovers import Delivery, has_time_for_more, leftovers, split
from crossdock.analysis.figures.destinations import all_freight, freight_left, room_by_destination
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, units_carried
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import listed


class Left(NamedTuple):
    destination: str
    quantity: Exact
    why: str


def why_left(day: Day, plan: Plan) -> list[Left]:
    """What is beyond all the room is left for that reason, however late it comes."""
    left, room = freight_left(day, plan), room_by_destination(day)
    departures = defaultdict(list)
    for visit in sorted(plan.visits, key=lambda visit: visit.last_slot):
        if (truck := day.by_key[visit.key]).room is not None:
            departures[truck.destination].append(visit)
    deliveries = leftovers(day, plan, left)

    def of(name: str) -> Iterator[tuple[str, Exact]]:
        if name not in room:
            yield "No truck goes there today.", left[name]
            return
        freight = all_freight(day)[name]
        if beyond := max(0, freight - room[name]):
            yield f"No room: {pretty(freight)} to go, and room for {pretty(room[name])}.", beyond
        for delivery in split(deliveries[name], left[name] - beyond)[0]:
            yield _why(day, plan, delivery, departures[name]), delivery.quantity

    quantities: dict[tuple[str, str], Exact] = defaultdict(int)
    for name in left:
        for why, quantity in of(name):
            quantities[name, why] += quantity
    return [Left(name, quantity, why) for (name, why), quantity in quantities.items()]


def _why(day: Day, plan: Plan, delivery: Delivery, departures: list[Visit]) -> str:
    """Some departure has room left."""
    with_room = [v for v in departures if units_carried(day, plan, v.key) < day.by_key[v.key].units]
    in_time = [v.truck for v in with_room if has_time_for_more(day, plan, v, delivery.ready_slot)]
    if in_time or delivery.source is None:
        return f"It was on the floor, and was not loaded on {listed(in_time, 3)}."
    last = with_room[-1]
    leaves = f"{last.truck}, which leaves at {day.clock.ends(last.last_slot)}"
    later = [visit.truck for visit in departures if visit.last_slot > last.last_slot]
    full = f" No room on {listed(later, 3)}." * bool(later)
    return f"Too late for {leaves}: it {delivery.coming(day, delivery.source)}.{full}"
