"""What differs between two plans, and moving trucks by hand."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from crossdock.analysis.compare.retiming import retimed
from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.explain.causes import plain_causes
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, plan_of, visit_of
from crossdock.core.truck import Direction, Pin, TruckKey
from crossdock.core.values.errors import InputError


@dataclass(frozen=True)
class Move:
    """A truck whose door or start differs. None means that it is held, or not in that day."""

    truck: str
    direction: Direction
    before: Visit | None
    after: Visit | None


def moves_between(before: Plan, after: Plan) -> list[Move]:
    def place(visit: Visit | None) -> tuple[str, int] | None:
        return (visit.door, visit.first_slot) if visit else None

    pairs = (
        (key, before.by_key.get(key), after.by_key.get(key)) for key in {**after.by_key, **before.by_key}
    )
    return [
        Move(name, direction, old, new) for (direction, name), old, new in pairs if place(old) != place(new)
    ]


def moves_to_make(day: Day, before: Plan, after: Plan) -> list[Move]:
    """Without the trucks that only stand where the log of `day`, the later one, says."""
    logged = {key for key, truck in day.by_key.items() if truck.is_logged}
    return [move for move in moves_between(before, after) if (move.direction, move.truck) not in logged]


class MoveCount(NamedTuple):
    """Of the trucks in both plans: how many move at all, to another time, and to another door."""

    trucks: int
    times: int
    doors: int


def count_moves(moves: Iterable[Move]) -> MoveCount:
    pairs = [(move.before, move.after) for move in moves if move.before and move.after]
    return MoveCount(
        len(pairs),
        sum(old.first_slot != new.first_slot for old, new in pairs),
        sum(old.door != new.door for old, new in pairs),
    )


@dataclass(frozen=True)
class TrialPlan:
    """A plan with some trucks put elsewhere by hand, and no other moved. It may break rules."""

    day: Day
    original: Plan
    pins: Mapping[TruckKey, Pin]

    @cached_property
    def plan(self) -> Plan:
        def moved(visit: Visit) -> Visit:
            pin = self.pins.get(visit.key, Pin())
            return visit_of(self.day, visit.key, pin.door or visit.door, pin.slot or visit.first_slot)

        plan = plan_of(self.day, map(moved, self.original.visits), self.original.short, self.original.loading)
        return retimed(self.day, plan, self.pins)

    @cached_property
    def faults(self) -> list[str]:
        """The moved trucks' own old pins do not count."""
        freed = {key: replace(self.day.by_key[key], pin=Pin(), started=None) for key in self.pins}
        return check(with_trucks(self.day, freed), self.plan)

    @cached_property
    def is_hopeless(self) -> bool:
        """Whether it is plain that no move of other trucks would mend its faults."""
        try:
            return bool(self.faults and plain_causes(self.pinned_day()))
        except InputError:
            return True

    def pinned_day(self) -> Day:
        return with_trucks(
            self.day, {key: replace(self.day.by_key[key], pin=pin) for key, pin in self.pins.items()}
        )


def faults_of_move(day: Day, plan: Plan, key: TruckKey, door: str, slot: int) -> list[str]:
    """The rules that break if this one truck moves and no other does."""
    return TrialPlan(day, plan, {key: Pin(slot, door)}).faults
