"""Where each truck of a published day stands at a minute: who is waiting, next or overdue. No screen is needed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from crossdock.analysis.figures.stays import other_half
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.plan import Plan
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.words import name_key

# A truck that "follows" is the outbound half of a vehicle which has yet to be emptied.
Stage = Literal["expected", "overdue", "waiting", "follows", "at_door", "done", "absent"]
# The steps are named as the facts that they give.
Step = Literal["arrived", "started", "finished"]
_SEARCH_ORDER: dict[Stage, int] = {"follows": 1, "done": 2, "absent": 2}


@dataclass(frozen=True)
class Card:
    """Times are minutes. `since` is when it was expected, or when its present stage began, if that is known.

    A held truck has no `planned_door`, `begins` or `ends`. `old_door` is the one that an earlier revision gave it.
    """

    key: TruckKey
    truck: Truck
    facts: Facts
    stage: Stage
    since: int | None
    planned_door: str | None
    begins: int | None
    ends: int | None
    old_door: str | None
    steps: tuple[Step, ...]

    @property
    def door(self) -> str | None:
        return self.facts.door or self.planned_door

    @property
    def is_to_come(self) -> bool:
        return self.stage not in ("at_door", "done", "absent")

    @property
    def is_held(self) -> bool:
        return self.planned_door is None and self.is_to_come


def facts_of_tap(step: Step, minute: int, door: str | None) -> Facts:
    if step == "arrived":
        return Facts(arrived=minute)
    if step == "started":
        return Facts(started=minute, door=door)
    return Facts(finished=minute, door=door)


class DoorNow(NamedTuple):
    """Two trucks are `at` one door if somebody forgot a Done."""

    name: str
    is_closed: bool
    at: list[Card]
    next: Card | None


@dataclass(frozen=True)
class DayBoard:
    """`earlier` has the plans of earlier revisions, the latest first. On a day that `is_ahead`, nobody is overdue."""

    day: Day
    plan: Plan
    log: TruckLog
    now: int
    earlier: Sequence[Plan] = ()
    is_ahead: bool = False

    @cached_property
    def cards(self) -> list[Card]:
        """In the plan's order, and the held trucks last."""
        return sorted(map(self.card, self.day.by_key), key=lambda card: (card.begins is None, card.begins))

    @property
    def done_count(self) -> int:
        return sum(facts.finished is not None for key, facts in self.log.items() if key in self.day.by_key)

    def _in_stage(self, stage: Stage) -> list[Card]:
        return [card for card in self.cards if card.stage == stage]

    @property
    def waiting(self) -> list[Card]:
        """In the order in which they get a door."""
        return self._in_stage("waiting")

    @property
    def overdue(self) -> list[Card]:
        """Those whose door is needed first come first."""
        return self._in_stage("overdue")

    @property
    def expected(self) -> list[Card]:
        coming = (card for card in self._in_stage("expected") if not card.is_held)
        return sorted(coming, key=lambda card: card.since or 0)

    @property
    def held(self) -> list[Card]:
        return [card for card in self.cards if card.is_held]

    @property
    def doors(self) -> list[DoorNow]:
        """A truck that has missed its turn, and is still not here, is next only if no other is."""
        queues: dict[str, list[Card]] = {door.id: [] for door in self.day.doors}
        for card in self.cards:
            if card.door and card.stage not in ("done", "absent"):
                queues.setdefault(card.door, []).append(card)
        slot = self.day.clock.slot_at(self.now)
        closed = {door.id for door in self.day.doors if slot in door.closed}
        return [
            DoorNow(
                door,
                door in closed,
                [card for card in queue if card.stage == "at_door"],
                min((card for card in queue if card.is_to_come), key=self._has_missed_its_turn, default=None),
            )
            for door, queue in queues.items()
        ]

    def _has_missed_its_turn(self, card: Card) -> bool:
        is_here = card.stage == "waiting" or self._facts(other_half(self.day, card.key)).has_arrived
        return not (is_here or self.is_ahead) and card.begins is not None and card.begins < self.now

    def search(self, text: str) -> list[Card]:
        """By name, and then by carrier or destination. Case, spaces and dashes do not count."""
        wanted = _plain(text) or text.strip()

        def rank(truck: Truck) -> int | None:
            name = _plain(truck.id) or truck.id
            if wanted == name:
                return 0
            if wanted in name:
                return 1
            return 2 if wanted in _plain(truck.carrier) or wanted in _plain(truck.destination) else None

        ranks = ((rank(truck), key) for key, truck in self.day.by_key.items())
        ranked = [(found, self.card(key)) for found, key in ranks if found is not None]
        ranked.sort(key=lambda pair: (pair[0], _SEARCH_ORDER.get(pair[1].stage, 0), pair[1].begins or 0))
        return [card for _, card in ranked]

    def card(self, key: TruckKey) -> Card:
        facts, visit, clock = self._facts(key), self.plan.by_key.get(key), self.day.clock
        stage, since = self._stage(key)
        old_doors = (plan.by_key[key].door for plan in self.earlier if key in plan.by_key)
        return Card(
            key,
            self.day.by_key[key],
            facts,
            stage,
            since,
            visit.door if visit else None,
            clock.minute_at(visit.first_slot) if visit else None,
            clock.minute_at(visit.last_slot + 1) if visit else None,
            next((door for door in old_doors if visit and door != visit.door), None),
            tuple(self._steps(key, stage)),
        )

    def _facts(self, key: TruckKey | None) -> Facts:
        return self.log.get(key, Facts()) if key else Facts()

    def _came_in_as(self, key: TruckKey) -> Facts | None:
        """The facts of its inbound half, if it reloads and that half is still coming."""
        inbound = other_half(self.day, key) if key[0] == "outbound" else None
        return self._facts(inbound) if inbound and not self._facts(inbound).is_absent else None

    def _stage(self, key: TruckKey) -> tuple[Stage, int | None]:
        facts, inbound = self._facts(key), self._came_in_as(key)
        if facts.is_absent:
            return "absent", None
        if facts.finished is not None:
            return "done", facts.finished
        if facts.started is not None:
            return "at_door", facts.started
        if inbound:
            return ("follows", None) if inbound.finished is None else ("waiting", inbound.finished)
        if facts.arrived is not None:
            return "waiting", facts.arrived
        visit = self.plan.by_key.get(key)
        slot = self.day.by_key[key].expected_arrival
        if visit and key[0] not in self._sides_with_bookings:
            slot = visit.first_slot
        expected = self.day.clock.minute_at(slot)
        return "overdue" if visit and expected < self.now and not self.is_ahead else "expected", expected

    @cached_property
    def _sides_with_bookings(self) -> set[str]:
        """Where no truck has an arrival time, each is expected when its door is."""
        return {side for side, truck in self.day.trucks() if truck.expected_arrival > 1}

    def _steps(self, key: TruckKey, stage: Stage) -> Iterable[Step]:
        """A vehicle that reloads arrives once, and a held truck has no door to go to."""
        may_come = stage in ("expected", "overdue") or (
            stage == "absent" and self._facts(key).status == "no_show"
        )
        if may_come and not self._came_in_as(key):
            yield "arrived"
        if stage in ("expected", "overdue", "waiting", "follows") and key in self.plan.by_key:
            yield "started"
            yield "finished"
        if stage == "at_door":
            yield "finished"


@lru_cache(4096)
def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", name_key(text))
