"""What short trucks leave without, why, and what they would gain by waiting."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_truck
from crossdock.analysis.explain.leftovers import Delivery, has_time_for_more, leftovers, most_loaded, split
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import lots_taken, takes
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Lot, product_of

WAIT_MINUTES = (15, 30, 60)


@dataclass(frozen=True)
class Miss:
    """Goods that a truck leaves without. `delivery` is where they are; None if they are never supplied."""

    visit: Visit
    product: str
    quantity: Exact
    delivery: Delivery | None
    was_in_time: bool = False

    def why(self, day: Day, subject: str = "It") -> str:
        if self.delivery is None:
            return "Never supplied."
        if self.delivery.source is None or self.was_in_time:
            return f"{subject} was on the floor, and was not loaded."
        comes = f"{subject} {self.delivery.coming(day, self.delivery.source)}"
        if day.loads_live:
            return f"{comes}, too late to be loaded by {day.clock.ends(self.visit.last_slot)}."
        return f"{comes}; loading starts at {day.clock.begins(self.visit.first_slot)}."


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
        self._left = leftovers(day, plan, (lot for lacks in self._lacks.values() for lot in lacks))

    def misses(self) -> list[Miss]:
        left, found = dict(self._left), []
        for key, lacks in self._lacks.items():
            visit = self.plan.by_key[key]
            for lot, lack in lacks.items():
                late, left[lot] = split(left[lot], lack)
                for delivery in late:
                    in_time = has_time_for_more(self.day, self.plan, visit, delivery.ready_slot)
                    found.append(Miss(visit, product_of(lot), delivery.quantity, delivery, in_time))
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

        def load(slots: int, ready: Callable[[Delivery], int]) -> Exact:
            later = _kept_back(day, truck, slots)
            start = later.pin.slot or day.timing.last_start_to_end_by(truck, later.leaves_by or 0)
            parts = [(take.slot, take.quantity) for take in takes(day, self.plan)[key]]
            for lot, lack in self._lacks[key].items():
                parts += [(ready(d), d.quantity) for d in split(sorted(self._left[lot], key=ready), lack)[0]]
            return most_loaded(day, truck, start, parts)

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
    later = _kept_back(day, day.by_key[key], slots)
    return with_truck(day, key, pin=later.pin, leaves_by=later.leaves_by)


def _kept_back(day: Day, truck: Truck, slots: int) -> Truck:
    """A pinned truck cannot start in a break, and may now have to stand through one."""
    start = truck.pin.slot and day.timing.first_working_slot(truck.pin.slot + slots)
    leaves_by = truck.leaves_by and truck.leaves_by + slots
    if start and leaves_by:
        leaves_by = max(leaves_by, day.timing.last_slot(truck, start))
    return replace(truck, pin=replace(truck.pin, slot=start), leaves_by=leaves_by)
