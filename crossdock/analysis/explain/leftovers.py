"""Which deliveries a plan leaves on the floor, and whether a truck had time for more."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import takes
from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, product_of


class Delivery(NamedTuple):
    """No source means opening stock."""

    ready_slot: int
    quantity: Exact
    source: Visit | None

    def coming(self, day: Day, source: Visit) -> str:
        arrives, ready = (
            day.clock.begins(slot) for slot in (day.by_key[source.key].arrival, self.ready_slot)
        )
        return f"comes in on {source.truck} at {arrives} and is ready at {ready}"


def leftovers(day: Day, plan: Plan, lots: Iterable[Lot]) -> dict[Lot, list[Delivery]]:
    """Goods leave first in, first out, so what is left of a lot is its last deliveries."""
    delivered: dict[Lot, list[Delivery]] = {lot: [] for lot in lots}
    taken: dict[Lot, Exact] = defaultdict(int)
    for lot in delivered.keys() & day.opening_stock.keys():
        delivered[lot].append(Delivery(1, day.opening_stock[product_of(lot)], None))
    for visit in sorted(plan.visits if delivered else (), key=lambda visit: visit.last_slot):
        if visit.direction == "outbound":
            for take in takes(day, plan)[visit.key]:
                taken[take.lot] += take.quantity
            continue
        for lot, quantity in day.lots[visit.key].items():
            if lot in delivered:
                delivered[lot].append(Delivery(day.timing.ready_slot(visit.last_slot), quantity, visit))
    return {lot: split(deliveries, taken[lot])[1] for lot, deliveries in delivered.items()}


def split(deliveries: list[Delivery], amount: Exact) -> tuple[list[Delivery], list[Delivery]]:
    """The first so much of the deliveries, and the rest."""
    first, rest = [], []
    for delivery in deliveries:
        part = min(amount, delivery.quantity)
        amount -= part
        first += [delivery._replace(quantity=part)] * bool(part)
        rest += [delivery._replace(quantity=delivery.quantity - part)] * (part < delivery.quantity)
    return first, rest


def most_loaded(day: Day, truck: Truck, start: int, parts: Iterable[tuple[int, Exact]]) -> Exact:
    """How much a truck that starts then can take, at its pace, of goods that are ready as (slot, quantity)."""
    earlier: Exact = 0
    most = truck.units
    for ready, quantity in sorted(parts):
        most = min(most, earlier + day.timing.most_taken_from(truck, start, ready) // day.step * day.step)
        earlier += quantity
    return min(most, earlier)


def has_time_for_more(day: Day, plan: Plan, visit: Visit, ready: int) -> bool:
    """Whether it could add, to what the plan gives it, any goods that are ready in that slot."""
    parts = [(take.slot, take.quantity) for take in takes(day, plan)[visit.key]]
    carried = sum(quantity for _, quantity in parts)
    return most_loaded(day, day.by_key[visit.key], visit.first_slot, [*parts, (ready, day.step)]) > carried
