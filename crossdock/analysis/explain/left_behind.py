"""What short trucks leave without, why, and what they would gain by waiting."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_truck
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, units_carried
from crossdock.core.timeline import lots_taken, takes
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Lot, product_of

WAIT_MINUTES = (15, 30, 60)


class Delivery(NamedTuple):
    """No source means opening stock."""

    ready_slot: int
    quantity: Exact
    source: Visit | None


@dataclass(frozen=True)
class Miss:
    """Goods that a truck leaves without. `delivery` is where they are; None if they are never supplied."""

    visit: Visit
    product: str
    quantity: Exact
    delivery: Delivery | None

    def why(self, day: Day, subject: str = "It") -> str:
        if self.delivery is None:
            return "Never supplied."
        ready, _, source = self.delivery
        needed_by = day.timing.last_loading_slot(day.by_key[self.visit.key], self.visit.first_slot)
        if source is None or ready <= needed_by:
            return f"{subject} was on the floor, and was not loaded."
        clock, arrival = day.clock, day.by_key[source.key].arrival
        return (
            f"{subject} comes in on {source.truck} at {clock.begins(arrival)} and is ready at {clock.begins(ready)}; "
            f"loading starts at {clock.begins(self.visit.first_slot)}."
        )


class Wait(NamedTuple):
    """A later departure: by how many slots, and the units that the truck would then carry.

    `units` counts goods that this plan has ready by then, and `at_best` all that could be if they came first.
    """

    slots: int
    units: Exact
    at_best: Exact

    def text(self, less: Exact = 0) -> str:
        return " to ".join(dict.fromkeys(pretty(units - less) for units in (self.units, self.at_best)))


class LeftBehind:
    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan = day, plan
        self._lacks = {key: _lacking_lots(day, plan, key) for key in plan.missing}
        # Goods leave first in, first out, so what is left of a lot is its last deliveries.
        self._left: dict[Lot, list[Delivery]] = {lot: [] for lacks in self._lacks.values() for lot in lacks}
        taken: dict[Lot, Exact] = defaultdict(int)
        for lot in self._left.keys() & day.opening_stock.keys():
            self._left[lot].append(Delivery(1, day.opening_stock[product_of(lot)], None))
        for visit in sorted(plan.visits if plan.short else (), key=lambda visit: visit.last_slot):
            if visit.direction == "outbound":
                for take in takes(day, plan)[visit.key]:
                    taken[take.lot] += take.quantity
                continue
            for lot, quantity in day.lots[visit.key].items():
                if lot in self._left:
                    self._left[lot].append(Delivery(day.timing.ready_slot(visit.last_slot), quantity, visit))
        self._left = {lot: _split(deliveries, taken[lot])[1] for lot, deliveries in self._left.items()}

    def misses(self) -> list[Miss]:
        left, found = dict(self._left), []
        for key, lacks in self._lacks.items():
            visit = self.plan.by_key[key]
            for lot, lack in lacks.items():
                late, left[lot] = _split(left[lot], lack)
                found += [Miss(visit, product_of(lot), delivery.quantity, delivery) for delivery in late]
                if rest := lack - sum(delivery.quantity for delivery in late):
                    found.append(Miss(visit, product_of(lot), rest, None))
        return found

    def waits(self, key: TruckKey) -> list[Wait]:
        """If no other truck gave up goods. Empty for a truck that has started, or is free to wait already."""
        day, truck = self.day, self.day.by_key[key]
        if day.has_started(truck) or not (truck.pin.slot or truck.leaves_by):
            return []

        def soonest(delivery: Delivery) -> int:
            source = delivery.source and day.by_key[delivery.source.key]
            return day.earliest_ready(source) if source else 1

        def needed_by(wait: int) -> int:
            if truck.pin.slot:
                return day.timing.last_loading_slot(truck, truck.pin.slot + wait)
            last_start = day.timing.last_start_to_end_by(truck, (truck.leaves_by or 0) + wait)
            return day.timing.last_loading_slot(truck, last_start)

        def load(slots: int, ready: Callable[[Delivery], int]) -> Exact:
            return units_carried(day, self.plan, key) + sum(
                min(lack, sum(d.quantity for d in self._left[lot] if ready(d) <= needed_by(slots)))
                for lot, lack in self._lacks[key].items()
            )

        return [
            Wait(slots, load(slots, lambda d: d.ready_slot), load(slots, soonest))
            for slots in wait_slots(day)
        ]


def _lacking_lots(day: Day, plan: Plan, key: TruckKey) -> dict[Lot, Exact]:
    taken = lots_taken(day, plan, key)
    lacks = {lot: need - taken.get(lot, 0) for lot, need in day.lots[key].items()}
    return {lot: lack for lot, lack in lacks.items() if lack}


def wait_slots(day: Day) -> list[int]:
    return sorted({day.clock.slots_for(minutes) for minutes in WAIT_MINUTES})


def with_wait(day: Day, key: TruckKey, slots: int) -> Day:
    """The day with one truck's departure, and its pinned time, so much later."""
    truck = day.by_key[key]
    pin = replace(truck.pin, slot=truck.pin.slot and truck.pin.slot + slots)
    return with_truck(day, key, pin=pin, leaves_by=truck.leaves_by and truck.leaves_by + slots)


def _split(deliveries: list[Delivery], amount: Exact) -> tuple[list[Delivery], list[Delivery]]:
    """The first so much of the deliveries, and the rest."""
    first, rest = [], []
    for delivery in deliveries:
        part = min(amount, delivery.quantity)
        amount -= part
        first += [delivery._replace(quantity=part)] * bool(part)
        rest += [delivery._replace(quantity=delivery.quantity - part)] * (part < delivery.quantity)
    return first, rest
