"""Where each truck of a plan could start, and what stands in its way, if all other trucks stay where they are."""

from bisect import bisect_left
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import (
    Levels,
    crew_levels,
    floor_levels,
    ready_levels,
    takes,
    with_loading_put_off,
)
from crossdock.core.values.clock import runs
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot
from crossdock.core.values.slot_bits import bits_of, first_from, stay_bits

# A slot past any plan's end.
NO_SLOT = 10**8
# (slot, amount) pairs.
_Changes = list[tuple[int, Exact]]


class Part(NamedTuple):
    """So much of an outbound truck's load, which no other truck needs from the slot `ready` on."""

    ready: int
    lot: Lot
    quantity: Exact


class Obstacles:
    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan = day, plan
        # The slots in which each door is closed or taken.
        self._blocked = {door.id: bits_of(door.closed) for door in day.doors}
        for visit in plan.visits:
            self._blocked[visit.door] |= _bits(visit)
        self._doors: dict[tuple[object, ...], list[Door]] = {}
        self._gaps: dict[tuple[int, int], int] = {}
        self._short_handed: dict[int, int] = {}

    @cached_property
    def _ready(self) -> dict[Lot, Levels]:
        return ready_levels(self.day, self.plan)

    @cached_property
    def _ready_if_put_off(self) -> dict[Lot, Levels]:
        """With every live truck taking its goods at the last moment."""
        if not self.day.loads_live:
            return self._ready
        return ready_levels(
            self.day, with_loading_put_off(self.day, self.plan, takes(self.day, self.plan).keys())
        )

    @cached_property
    def _crew(self) -> list[tuple[int, int, int]]:
        return crew_levels(self.day, self.plan)

    @cached_property
    def _free_floor(self) -> Levels:
        """Empty if the floor has no limit."""
        capacity = self.day.floor_capacity
        if capacity is None:
            return []
        return [(slot, capacity - level) for slot, level in floor_levels(self.day, self.plan) if slot]

    def doors_for(self, visit: Visit) -> list[Door]:
        truck = self.day.by_key[visit.key]
        kind = (visit.direction, truck.needs, truck.pin.door)
        if kind not in self._doors:
            self._doors[kind] = [door for door in self.day.doors if door.takes(visit.direction, truck)]
        return self._doors[kind]

    def door_starts(self, visit: Visit) -> int:
        """The starts, as bits, at which a door is free for the truck's whole stay."""
        timing, truck, doors = self.day.timing, self.day.by_key[visit.key], self.doors_for(visit)
        alike = (id(doors), timing.working_minutes(truck))
        if alike not in self._gaps:
            self._gaps[alike] = 0
            for door in doors:
                self._gaps[alike] |= timing.starts_at_door(truck, ~self._blocked[door.id])
        return self._gaps[alike] | timing.starts_at_door(truck, ~self._blocked[visit.door] | _bits(visit))

    def crew_starts(self, visit: Visit) -> int:
        """The starts, as bits, at which enough workers are free for its whole stay."""
        truck = self.day.by_key[visit.key]
        if truck.workers not in self._short_handed:
            blocked = 0
            for slot, busy, on_duty in self._crew:
                from_then_on = -1 << slot
                if busy + truck.workers > on_duty:
                    blocked |= from_then_on
                else:
                    blocked &= ~from_then_on
            self._short_handed[truck.workers] = blocked
        return self.day.timing.starts_with_workers(truck, ~self._short_handed[truck.workers] | _bits(visit))

    def parts(self, visit: Visit, since: int = 0) -> list[Part]:
        """What an outbound truck takes from a slot on, split by when it could be taken at the earliest."""
        by_lot: dict[Lot, _Changes] = defaultdict(list)
        for slot, lot, quantity in takes(self.day, self.plan)[visit.key]:
            if slot >= since:
                by_lot[lot].append((slot, quantity))
        return [
            Part(ready, lot, quantity)
            for lot, taken in by_lot.items()
            for ready, quantity in _spare_from(self._ready[lot], taken)
        ]

    def first_start_for_stock(self, visit: Visit) -> int:
        """The first start at which an outbound truck has its goods, or an inbound one has room on the floor."""
        timing, truck = self.day.timing, self.day.by_key[visit.key]
        if visit.direction == "outbound":
            return timing.first_start_with_goods(truck, [(p.ready, p.quantity) for p in self.parts(visit)])
        room = _spare_from(self._free_floor, [(visit.last_slot, truck.units)])
        return timing.first_start_to_end_from(truck, max((slot for slot, _ in room), default=1))

    def last_start_for_stock(self, visit: Visit) -> int:
        """The last start at which other trucks get an inbound truck's goods, or an outbound one's floor space."""
        timing, truck = self.day.timing, self.day.by_key[visit.key]
        if visit.direction == "outbound":
            taken = [(take.slot, take.quantity) for take in takes(self.day, self.plan)[visit.key]]
            return _needed_from(self._free_floor, taken)
        ready, needed = timing.ready_slot(visit.last_slot), NO_SLOT
        for lot, quantity in self.day.lots[visit.key].items():
            needed = min(needed, _needed_from(self._ready_if_put_off[lot], [(ready, quantity)]))
        return timing.last_start_to_be_ready_by(truck, needed)

    def first_start_for_vehicle(self, visit: Visit) -> int:
        """A vehicle that reloads must be unloaded first."""
        came_in_as = self.day.by_key[visit.key].reloads
        if not came_in_as:
            return 1
        return self.day.timing.first_working_slot(self.plan.by_key["inbound", came_in_as].last_slot + 1)

    def _last_end_for_vehicle(self, visit: Visit) -> int:
        leaves_as = self.day.reloaded_as.get(visit.truck) if visit.direction == "inbound" else None
        loading = self.plan.by_key.get(("outbound", leaves_as.id)) if leaves_as else None
        return loading.first_slot - 1 if loading else NO_SLOT

    def could_start_earlier(self, visit: Visit) -> bool:
        since = max(self.day.earliest(self.day.by_key[visit.key]), self.first_start_for_vehicle(visit))
        starts = self.door_starts(visit) & self.crew_starts(visit)
        if first_from(starts, since) == visit.first_slot:
            return False
        if visit.direction == "outbound" and not self.day.loads_live and self._lacks_goods_just_before(visit):
            return False
        return first_from(starts, max(since, self.first_start_for_stock(visit))) != visit.first_slot

    def _lacks_goods_just_before(self, visit: Visit) -> bool:
        """A quick answer for most staged trucks that wait."""
        for slot, lot, quantity in takes(self.day, self.plan)[visit.key]:
            levels = self._ready[lot]
            if levels[bisect_left(levels, (slot,)) - 1][1] < quantity:
                return True
        return False

    def open_starts(self, visit: Visit, last_slot: int) -> list[tuple[int, int]]:
        """Runs of starts that keep every rule but the doors' and the truck's own pin, and end by `last_slot`.

        Exact for a valid staged plan with no short truck. Otherwise a start that needs goods shared out anew, or
        loaded in another order, is left out.
        """
        day, truck = self.day, self.day.by_key[visit.key]
        first = max(
            truck.arrival, day.now, self.first_start_for_vehicle(visit), self.first_start_for_stock(visit)
        )
        last_end = min(truck.leaves_by or last_slot, last_slot, self._last_end_for_vehicle(visit))
        last = min(day.timing.last_start_to_end_by(truck, last_end), self.last_start_for_stock(visit))
        if first > last:
            return []
        if not day.roster and not day.breaks:
            return [(first, last)]
        staffed = self.crew_starts(visit)
        return runs({slot for slot in range(first, last + 1) if staffed >> slot & 1})


def pointless_waits(day: Day, plan: Plan) -> list[str]:
    """Name the trucks of a valid plan that could start earlier without breaking a rule."""
    obstacles = Obstacles(day, plan)
    return [
        f"{visit.truck} could start earlier." for visit in plan.visits if obstacles.could_start_earlier(visit)
    ]


def _spare_from(levels: Levels, taken: _Changes) -> _Changes:
    """Split what one truck takes from a stock by the first slot from which it could be gone for good, latest first."""
    parts, following = [], NO_SLOT
    spare = sum(amount for _, amount in taken)
    for slot, level in reversed(levels):
        if not spare:
            break
        for_this_truck = max(0, level + _sum_until(taken, slot))
        if for_this_truck < spare:
            parts.append((following, spare - for_this_truck))
            spare = for_this_truck
        following = slot
    if spare:
        parts.append((1, spare))
    return parts


def _needed_from(levels: Levels, given: _Changes) -> int:
    """The first slot in which a stock would be below zero without what one truck gives to it."""
    return next((slot for slot, level in levels if max(0, level) < _sum_until(given, slot)), NO_SLOT)


def _sum_until(changes: _Changes, last: int) -> Exact:
    return sum(amount for slot, amount in changes if slot <= last)


def _bits(visit: Visit) -> int:
    return stay_bits(visit.first_slot, len(visit.slots))
