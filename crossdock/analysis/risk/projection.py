"""A plan played on from a log, with nobody reacting: when each truck would stand where, and whom it waits for."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from crossdock.analysis.risk.simulation import LoggedStay, feeders, play_on
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import TruckKey

# A tap is seldom made on the minute, and a dock makes up this much.
GRACE_MINUTES = 5


class Projection:
    """`stays` are the trucks that have started, and `outcomes` all that are planned and not `absent`.

    The play is in slots. What rounding added to the first truck of a chain is taken off each of its minutes again.
    """

    def __init__(self, day: Day, plan: Plan, log: TruckLog, now: int) -> None:
        self.day, self.plan, self.log, self.now = day, plan, log, now
        self._now_slot = self._slot_from(now)
        self._rounded_up: dict[TruckKey, int] = {}
        self.absent = {key for key, facts in log.items() if facts.is_absent and key in plan.by_key}
        self.stays = {key: self._stay(key, facts) for key, facts in log.items() if facts.has_started}
        self.outcomes = play_on(day, plan, self.stays, self.absent, self._now_slot)
        self._last_slot = {key: stay.visit.last_slot for key, stay in self.stays.items()}
        self._last_slot |= {key: outcome.last_slot for key, outcome in self.outcomes.items()}
        self._follows = self._door_order()

    def facts(self, key: TruckKey) -> Facts:
        return self.log.get(key, Facts())

    def is_here(self, key: TruckKey) -> bool:
        reloads = self.day.by_key[key].reloads
        return self.facts(key).has_arrived or self.facts(("inbound", reloads)).has_arrived

    def minutes_after(self, key: TruckKey, slot: int) -> int:
        """How long after the end of that slot it would be done. 0 if it is in time."""
        slots = self._last_slot[key] - slot
        if slots <= 0:
            return 0
        to_now = self.day.clock.minute_at(self._now_slot) - self.now
        return slots * self.day.slot_minutes - self._rounded_up.get(self.culprit(key), to_now)

    def culprit(self, key: TruckKey) -> TruckKey:
        """The truck that its delay began with, which may be itself."""
        seen = {key}
        while (earlier := self.waits_for(key)) and earlier not in seen:
            seen.add(key := earlier)
        return key

    def waits_for(self, key: TruckKey) -> TruckKey | None:
        """The truck that holds it up most, if any does."""
        if key not in self.outcomes:
            return None
        outcome, planned = self.outcomes[key], self.plan.by_key[key]
        if key in self.stays:
            stays_on = outcome.last_slot > self.stays[key].visit.last_slot
            return self.late_feeder(key) if stays_on else None
        if outcome.first_slot <= planned.first_slot:
            return None
        ahead = self._follows.get(key)
        door_free = self._last_slot[ahead] + 1 if ahead else 0
        # In a tie, a truck that is in the yard is not the one to blame.
        by_itself = max(planned.first_slot, self._now_slot - self.is_here(key))
        if outcome.loadable_from > max(by_itself, door_free):
            return self.late_feeder(key)
        if ahead and door_free > by_itself:
            return None if self._keeps_its_place(ahead) else ahead
        if outcome.first_slot > self.day.timing.first_working_slot(self._now_slot) and self.is_here(key):
            return self._frees_workers_or_floor(key)
        return self._frees_workers_or_floor(key) if planned.first_slot >= self._now_slot else None

    def late_feeder(self, key: TruckKey) -> TruckKey | None:
        """Of the trucks that bring its goods or are its own vehicle, the last that is behind the plan."""
        sources = [*feeders(self.day, self.plan)[key], ("inbound", self.day.by_key[key].reloads)]
        late = (source for source in sources if source and self._is_behind(source))
        return max(late, key=self._last_slot.__getitem__, default=None)

    def _keeps_its_place(self, key: TruckKey) -> bool:
        """Whether it is at its own door in its own time. A truck that waits for such a one has missed its turn."""
        if key not in self.stays or key not in self.plan.by_key or self._is_behind(key):
            return False
        planned = self.plan.by_key[key]
        return self.stays[key].visit.door == planned.door and planned.first_slot <= self._now_slot

    def _is_behind(self, key: TruckKey) -> bool:
        return key in self.outcomes and self._last_slot[key] > self.plan.by_key[key].last_slot

    def _frees_workers_or_floor(self, key: TruckKey) -> TruckKey | None:
        """The last truck to start before it that is off the plan."""
        if not self.day.roster and self.day.floor_capacity is None:
            return None
        start = self.outcomes[key].first_slot
        off_plan = (
            other
            for other, outcome in self.outcomes.items()
            if other != key and outcome.first_slot <= start and self._is_behind(other)
        )
        gone = (other for other in self.absent if other[0] == "outbound" and self.day.floor_capacity)
        nearest = min(off_plan, key=lambda other: abs(self._last_slot[other] + 1 - start), default=None)
        return nearest or min(gone, default=None)

    def _door_order(self) -> dict[TruckKey, TruckKey]:
        """For each truck, the one that leaves its door before it."""
        at_door = defaultdict(list)
        for key in sorted(self._last_slot, key=self._last_slot.__getitem__):
            visit = self.stays[key].visit if key in self.stays else self.plan.by_key[key]
            at_door[visit.door].append(key)
        return {key: ahead for keys in at_door.values() for ahead, key in pairwise(keys)}

    def _stay(self, key: TruckKey, facts: Facts) -> LoggedStay:
        day, planned, truck = self.day, self.plan.by_key.get(key), self.day.by_key.get(key)
        began = min(minute for minute in (facts.started, facts.finished) if minute is not None)
        until = self.now if facts.finished is None else facts.finished
        first = self._slot_from(began, planned.first_slot if planned else None)
        after = self._slot_from(until, planned.last_slot + 1 if planned else None)
        last = max(1, after - 1)
        self._rounded_up[key] = day.clock.minute_at(after) - until
        if facts.finished is None and truck:
            worked = day.timing.last_slot(replace(truck, logged_end=None), first)
            if (expected := min(worked, truck.logged_end or worked)) > last:
                last, self._rounded_up[key] = expected, day.clock.minute_at(first) - began
        door = facts.door or (planned.door if planned else "")
        return LoggedStay(Visit(key[1], key[0], door, min(first, last), last), facts.finished is None)

    def _slot_from(self, minute: int, planned: int | None = None) -> int:
        """The first slot that something at this minute is in time for."""
        if planned and abs(minute - self.day.clock.minute_at(planned)) <= GRACE_MINUTES:
            return planned
        return self.day.clock.slot_from(minute - GRACE_MINUTES)
