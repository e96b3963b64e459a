"""What keeps each truck of a valid plan from starting earlier, all other trucks staying where they are."""

from collections.abc import Mapping
from functools import cached_property, reduce
from operator import or_

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import Levels, crew_levels, floor_levels, lots_carried, ready_levels
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, Lots
from crossdock.core.values.slot_bits import bits_of, first_from, starts_within, stay_bits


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
    def lots(self) -> Mapping[TruckKey, Lots]:
        return lots_carried(self.day, self.plan)

    @cached_property
    def _ready(self) -> dict[Lot, Levels]:
        return ready_levels(self.day, self.plan)

    @cached_property
    def _crew(self) -> list[tuple[int, int, int]]:
        return crew_levels(self.day, self.plan)

    @cached_property
    def _floor(self) -> Levels:
        return floor_levels(self.day, self.plan)

    def doors_for(self, visit: Visit) -> list[Door]:
        truck = self.day.by_key[visit.key]
        kind = (visit.direction, truck.needs, truck.pin.door)
        if kind not in self._doors:
            self._doors[kind] = [door for door in self.day.doors if door.takes(visit.direction, truck)]
        return self._doors[kind]

    def door_starts(self, visit: Visit) -> int:
        """The starts, as bits, at which a door is free for the truck's whole stay."""
        doors, length = self.doors_for(visit), visit.last_slot - visit.first_slot + 1
        if (id(doors), length) not in self._gaps:
            gaps = (starts_within(~self._blocked[door.id], length) for door in doors)
            self._gaps[id(doors), length] = reduce(or_, gaps, 0)
        return self._gaps[id(doors), length] | starts_within(
            ~self._blocked[visit.door] | _bits(visit), length
        )

    def crew_starts(self, visit: Visit) -> int:
        """The starts, as bits, at which enough workers are free for its whole stay."""
        truck = self.day.by_key[visit.key]
        if truck.workers not in self._short_handed:
            blocked = 0
            for slot, busy, on_duty in self._crew:
                blocked = blocked | -1 << slot if busy + truck.workers > on_duty else blocked & ~(-1 << slot)
            self._short_handed[truck.workers] = blocked
        return starts_within(~self._short_handed[truck.workers] | _bits(visit), truck.duration)

    def last_shortages(self, visit: Visit) -> dict[Lot, tuple[int, Exact]]:
        """For an outbound truck: by lot, the last earlier slot with too little to spare, and the lack."""
        found = {}
        for lot, need in self.lots[visit.key].items():
            until = visit.first_slot - 1
            for slot, level in reversed(self._ready[lot]):
                if slot <= until:
                    if level < need:
                        found[lot] = (until, need - level)
                        break
                    until = slot - 1
        return found

    def floor_free_at(self, visit: Visit) -> int:
        """For an inbound truck: the first slot in which it could start without overfilling the floor."""
        capacity, truck, until = self.day.floor_capacity, self.day.by_key[visit.key], visit.last_slot - 1
        for slot, level in reversed(self._floor if capacity is not None else []):
            if slot <= until:
                if capacity is not None and level + truck.units > capacity:
                    return until - truck.duration + 2
                until = slot - 1
        return 1

    def could_start_earlier(self, visit: Visit) -> bool:
        since = self.day.earliest(self.day.by_key[visit.key])
        starts = self.door_starts(visit) & self.crew_starts(visit)
        if first_from(starts, since) == visit.first_slot:
            return False
        if visit.direction == "inbound":
            since = max(since, self.floor_free_at(visit))
        else:
            since = max([since, *(slot + 1 for slot, _ in self.last_shortages(visit).values())])
        return first_from(starts, since) != visit.first_slot


def pointless_waits(day: Day, plan: Plan) -> list[str]:
    """Name the trucks of a valid plan that could start earlier without breaking a rule."""
    obstacles = Obstacles(day, plan)
    return [
        f"{visit.truck} could start earlier." for visit in plan.visits if obstacles.could_start_earlier(visit)
    ]


def _bits(visit: Visit) -> int:
    return stay_bits(visit.first_slot, visit.last_slot - visit.first_slot + 1)
