"""A past day with its log, and which of its trucks took part."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.core.facts import Facts
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import runs
from crossdock.io.log_files import LoggedDay

Absent = Literal["cancelled", "no_show", "unlogged", "not_loaded"]


@dataclass(frozen=True)
class PastDay(LoggedDay):
    """No truck of `day` has started. The `added` ones joined it after it was planned."""

    added: frozenset[TruckKey] = frozenset()

    @classmethod
    def of(cls, logged: LoggedDay) -> "PastDay":
        if isinstance(logged, PastDay):
            return logged
        return cls(before_the_shift(logged.day), logged.log, logged.unbooked, logged.untimed)

    @cached_property
    def unforeseen(self) -> frozenset[TruckKey]:
        """A truck with no booked time was known of if it has a time to leave, or if its whole side has no bookings."""
        sides = {key[0] for key in self.served if key not in self.unbooked}
        trucks = ((key, self.day.by_key[key]) for key in self.unbooked if key[0] in sides)
        walk_ins = {key for key, truck in trucks if not (truck.due or truck.leaves_by or truck.reloads)}
        return self.added | walk_ins

    @cached_property
    def impossible(self) -> list[TruckKey]:
        """The trucks whose logged times cannot all be true."""
        return [key for key in self.day.by_key if any(self.log.get(key, Facts()).contradictions(key[1]))]

    @cached_property
    def facts(self) -> Mapping[TruckKey, Facts]:
        """Of every truck. One with impossible times keeps only the earliest, as its start."""
        found = {key: self.log.get(key, Facts()) for key in self.day.by_key}
        return found | {key: Facts(started=min(found[key].times.values())) for key in self.impossible}

    @cached_property
    def absent(self) -> Mapping[TruckKey, Absent]:
        """The trucks that no door served. An inbound truck that came is taken to have been unloaded."""
        found: dict[TruckKey, Absent] = {}
        for key, facts in self.facts.items():
            if facts.status and facts.is_absent:
                found[key] = facts.status
            elif not facts.has_arrived:
                found[key] = "unlogged"
            elif key[0] == "outbound" and not facts.has_started:
                found[key] = "not_loaded"
        return found

    @cached_property
    def served(self) -> Mapping[TruckKey, Facts]:
        return {key: facts for key, facts in self.facts.items() if key not in self.absent}

    def came_in_as(self, key: TruckKey) -> TruckKey | None:
        """The inbound half of a vehicle that reloaded, if both halves were served."""
        half: TruckKey = ("inbound", self.day.by_key[key].reloads)
        return half if half in self.served and key in self.served else None

    def booked_minute(self, key: TruckKey) -> int | None:
        return None if key in self.unbooked else self.day.clock.minute_at(self.day.by_key[key].arrival)

    @cached_property
    def step(self) -> int:
        """The longest slot that rounds no time of the day or its log."""
        start = self.day.clock.start
        minutes = (minute - start for facts in self.served.values() for minute in facts.times.values())
        return math.gcd(self.day.slot_minutes, *minutes)

    @cached_property
    def _breaks(self) -> list[tuple[int, int]]:
        at = self.day.clock.minute_at
        return [(at(first), at(last + 1)) for first, last in runs(self.day.breaks)]

    def minutes_worked(self, since: int, until: int) -> int:
        """Less the breaks in between. Work that began or ended within a break shows that it was not kept."""
        paused = sum(ends - begins for begins, ends in self._breaks if since <= begins and ends < until)
        return until - since - paused

    def minute_before(self, until: int, minutes_worked: int) -> int:
        since = until - minutes_worked
        for begins, ends in reversed(self._breaks):
            if since < ends < until:
                since -= ends - begins
        return since
