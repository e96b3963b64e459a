"""When each truck could start if no other moved, doors aside. A guide for the eye: the checker has the last word."""

from collections.abc import Iterator

from crossdock.core.day import Day
from crossdock.core.obstacles import Obstacles
from crossdock.core.plan import Plan, Visit, units_carried
from crossdock.core.timeline import Levels, floor_levels, ready_levels
from crossdock.core.values.clock import runs
from crossdock.core.values.exact import Exact


class Openings:
    """Exact for a valid plan with no short truck. With one, a start that needs goods shared out anew is left out."""

    def __init__(self, day: Day, plan: Plan, last_slot: int) -> None:
        self._day, self._plan, self._last_slot = day, plan, last_slot
        self._obstacles, self._ready = Obstacles(day, plan), ready_levels(day, plan)
        capacity = day.floor_capacity
        self._room = (
            [] if capacity is None else [(t, capacity - level) for t, level in floor_levels(day, plan) if t]
        )

    def starts(self, visit: Visit) -> list[tuple[int, int]]:
        """Runs of first slots that keep its arrival and departure, the goods, the floor and the crew."""
        day, truck = self._day, self._day.by_key[visit.key]
        goods = [(self._ready[lot], quantity) for lot, quantity in self._obstacles.lots[visit.key].items()]
        room = [(self._room, units_carried(day, self._plan, visit.key))] * bool(self._room)
        if visit.direction == "inbound":
            takes, takes_after, gives, gives_after = (
                room,
                truck.duration - 1,
                goods,
                truck.duration - 1 + day.transfer_slots,
            )
        else:
            takes, takes_after, gives, gives_after = goods, 0, room, 0
        first, last = (
            max(truck.arrival, day.now),
            min(truck.leaves_by or self._last_slot, self._last_slot) - truck.duration + 1,
        )
        for levels, amount in takes:
            first = max(
                first,
                _spare_from(levels, amount, visit.first_slot + takes_after, self._last_slot) - takes_after,
            )
        for levels, amount in gives:
            needed = next(
                _slots_that_need(levels, amount, visit.first_slot + gives_after), last + gives_after
            )
            last = min(last, needed - gives_after)
        if not day.roster or first > last:
            return [(first, last)] * (first <= last)
        staffed = self._obstacles.crew_starts(visit)
        return runs({slot for slot in range(first, last + 1) if staffed >> slot & 1})


def _spare_from(levels: Levels, amount: Exact, taken_at: int, never: int) -> int:
    """The first slot from which the amount, now taken at `taken_at`, could be gone for good."""
    following = never + 1
    for slot, level in reversed(levels):
        if level < 0 and following > taken_at:
            return following
        if level < amount and slot < taken_at:
            return min(following, taken_at)
        following = slot
    return 1


def _slots_that_need(levels: Levels, amount: Exact, given_at: int) -> Iterator[int]:
    """Those in which the level would be below zero without the amount, now given at `given_at`."""
    return (slot for slot, level in levels if level < (amount if slot >= given_at else 0))
