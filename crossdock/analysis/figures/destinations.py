"""Freight by destination: how much there is, what is left behind, and how full the trucks with room go."""

from collections.abc import Mapping
from fractions import Fraction

from crossdock.analysis.edits.addresses import readings
from crossdock.core.day import Day
from crossdock.core.plan import Plan, left_behind, units_carried
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Load
from crossdock.core.values.memo import once_each
from crossdock.core.values.words import listed


@once_each
def freight_without_truck(day: Day) -> Load:
    """On a day with room, what no truck wants or has room for. Cancelling a departure must not make it a surplus."""
    if not day.destination_freight:
        return Load()
    served = day.demand.keys() | day.destination_freight.keys()
    return Load({name: quantity for name, quantity in day.supply.items() if name not in served})


@once_each
def all_freight(day: Day) -> Mapping[str, Exact]:
    """By destination, whether or not a truck goes there today."""
    return {**day.destination_freight, **freight_without_truck(day)}


def is_all_by_destination(day: Day) -> bool:
    return bool(day.destination_freight) and not day.demand


def goods_noun(day: Day) -> str:
    return "destination" if is_all_by_destination(day) else "product"


def goods_text(day: Day, product: str, quantity: Exact) -> str:
    """As in "7 Rice", or "7 for Leeds"."""
    is_destination = product in all_freight(day) and not any(readings(product))
    return f"{pretty(quantity)} {'for ' if is_destination else ''}{product}"


def room_by_destination(day: Day) -> Load:
    return Load.summed(truck.full_load for truck in day.outbound if truck.room is not None)


def totals_text(day: Day) -> str:
    """As in "supply 45, demand 40" or "freight 45, room for 64". Room is no demand."""
    freight, room = sum(all_freight(day).values()), sum(room_by_destination(day).values())
    ordered = (
        f"supply {pretty(sum(day.supply.values()) - freight)}, demand {pretty(sum(day.demand.values()))}"
    )
    by_destination = f"freight {pretty(freight)}, room for {pretty(room)}"
    return "; ".join([ordered] * (not is_all_by_destination(day)) + [by_destination] * bool(room))


def freight_left(day: Day, plan: Plan) -> Load:
    """By destination, the most first."""
    left = {**left_behind(day, plan), **freight_without_truck(day)}
    return Load(dict(sorted(left.items(), key=lambda pair: -pair[1])))


def left_text(day: Day, plan: Plan, most: int = 5) -> str:
    """As in "7 for Leeds and 2 for York"."""
    return listed((goods_text(day, *line) for line in freight_left(day, plan).items()), most)


def room_used(day: Day, plan: Plan) -> Fraction:
    room = {("outbound", truck.id): truck.room for truck in day.outbound if truck.room is not None}
    carried = sum(units_carried(day, plan, visit.key) for visit in plan.visits if visit.key in room)
    return Fraction(carried) / (sum(room.values()) or 1)


def whole_percent(share: Fraction) -> int:
    """Rounded down, so that only a full truck is at 100."""
    return int(100 * share)
