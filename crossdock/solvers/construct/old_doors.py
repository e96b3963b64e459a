"""Hands the doors out again, at the same times, so that trucks stand where an earlier plan had them."""

from collections import defaultdict
from dataclasses import replace

from crossdock.core.values.slot_bits import first_from, stay_bits
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER, Schedule

# What its old door is worth to a truck that keeps its time, where it is worth 1 to a truck that moves anyway.
_STAYING = 1000


def with_old_doors(problem: Problem, schedule: Schedule, earlier: Schedule) -> Schedule:
    """In the result, a truck is away from its old door only if another truck stands there."""
    given = _Doors(problem, schedule, earlier)
    given.improve()
    if not given.away():
        return replace(schedule, doors=given.doors)
    afresh = _Doors(problem, schedule, earlier)
    if afresh.hand_out_in_time_order():
        afresh.improve()
        given = min(given, afresh, key=_Doors.away)
    return replace(schedule, doors=given.doors)


class _Doors:
    def __init__(self, problem: Problem, schedule: Schedule, earlier: Schedule) -> None:
        self.starts, self.doors = schedule.starts, schedule.doors.copy()
        self.planned = sorted(schedule.planned, key=self.starts.__getitem__)
        self.stay = {j: stay_bits(self.starts[j], problem.duration[j]) for j in self.planned}
        self.usable = {j: problem.open_doors(j, self.starts[j]) for j in self.planned}
        self.home = {j: earlier.doors[j] for j in self.planned if earlier.doors[j] in self.usable[j]}
        self.worth = {j: _STAYING if self.starts[j] == earlier.starts[j] else 1 for j in self.home}
        self._index()

    def away(self) -> int:
        return sum(self.worth[j] for j, home in self.home.items() if self.doors[j] != home)

    def hand_out_in_time_order(self) -> bool:
        """A truck that cannot have its old door takes the snuggest gap before the next truck that wants its own."""
        taken, claimed = defaultdict[int, int](int), defaultdict[int, int](int)
        for j, home in self.home.items():
            if self.worth[j] == _STAYING:
                claimed[home] |= self.stay[j]
        for j in sorted(
            self.planned, key=lambda j: (len(self.usable[j]) > 1, self.starts[j], -self.worth.get(j, 0))
        ):
            start, end = self.starts[j], self.stay[j].bit_length()
            if self.worth.get(j) == _STAYING:
                claimed[self.home[j]] &= ~self.stay[j]
            room = {
                door: (first_from(claimed[door], start) or NEVER) - end
                for door in self.usable[j]
                if not taken[door] & self.stay[j]
            }
            if not room:
                return False
            # A gap that is long enough comes first, then its own door, then the closest fit.
            self.doors[j] = min(room, key=lambda d: (room[d] < 0, d != self.home.get(j), abs(room[d])))
            taken[self.doors[j]] |= self.stay[j]
        self._index()
        return True

    def improve(self) -> None:
        improved = True
        while improved:
            improved = False
            for j, home in self.home.items():
                if self.doors[j] != home:
                    improved |= self._adopt(self._chain_swap(j)) or self._adopt(self._making_way(j))

    def _index(self) -> None:
        self.at, self.taken = defaultdict[int, set[int]](set), defaultdict[int, int](int)
        for j in self.planned:
            self.at[self.doors[j]].add(j)
            self.taken[self.doors[j]] |= self.stay[j]

    def _meeting(self, truck: int, door: int) -> list[int]:
        return [j for j in self.at[door] if self.stay[j] & self.stay[truck]]

    def _chain_swap(self, truck: int) -> dict[int, int]:
        """The truck goes home, and all that overlap it, in turn, swap between the two doors."""
        other = {self.doors[truck]: self.home[truck], self.home[truck]: self.doors[truck]}
        change, todo = {}, [truck]
        while todo:
            if (j := todo.pop()) not in change:
                change[j] = other[self.doors[j]]
                todo += self._meeting(j, change[j])
        return change if all(door in self.usable[j] for j, door in change.items()) else {}

    def _making_way(self, truck: int) -> dict[int, int]:
        """The truck goes home, and those that stood there go to any free door."""
        change = {truck: self.home[truck]}
        for j in self._meeting(truck, self.home[truck]):
            free = [door for door in self.usable[j] if not self.taken[door] & self.stay[j]]
            if not free:
                return {}
            change[j] = self.home[j] if self.home.get(j) in free else free[0]
        return change

    def _adopt(self, change: dict[int, int]) -> bool:
        gain = 0
        for j, door in change.items():
            if door == self.home.get(j):
                gain += self.worth[j]
            if self.doors[j] == self.home.get(j):
                gain -= self.worth[j]
        if gain <= 0:
            return False
        for j in change:
            self.at[self.doors[j]].remove(j)
            self.taken[self.doors[j]] ^= self.stay[j]
        for j, door in change.items():
            self.doors[j] = door
            self.at[door].add(j)
            self.taken[door] |= self.stay[j]
        return True
