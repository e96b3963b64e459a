"""The work as it turned out: the trucks that were served, with their true arrivals and handling times."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, plan_of, visit_of
from crossdock.core.truck import Pin, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES, Clock
from crossdock.review.bookings import booked_minutes
from crossdock.review.goods import waited_for_goods
from crossdock.review.measured import Rates
from crossdock.review.past_day import PastDay
from crossdock.review.restating import restated, slot_ending_by

# A terminal keeps its crew's times if it starts no more than so much earlier.
_EARLIER_MINUTES = 6 * 60
# Loading that seems quicker than this was not: its goods crossed sooner than the rules say.
_LEAST_OF_USUAL = 2 / 3


class TrueDay:
    """`handling` is each truck's working minutes at a door, and `there_from` the first minute at which a plan may start it."""

    def __init__(self, logged: PastDay, rates: Rates, objective: str) -> None:
        self.logged, self._rates, self._objective = logged, rates, objective
        self._booked = booked_minutes(logged, rates)
        self._longest_loading = waited_for_goods(logged)
        self.handling = {key: self._handling(key) for key in logged.served}
        self.there_from = {key: self._there_from(key) for key in logged.served}

    @cached_property
    def estimated(self) -> set[TruckKey]:
        """The trucks whose time at the door is not in the log. Two taps in one minute do not give it."""
        times = ((key, facts.started, facts.finished) for key, facts in self.logged.served.items())
        return {key for key, started, finished in times if None in (started, finished) or started == finished}

    @cached_property
    def waited(self) -> set[TruckKey]:
        """The trucks part of whose time at the door is taken to be a wait for goods."""
        stays = ((key, self.logged.served[key]) for key in self._longest_loading)
        return {
            key
            for key, facts in stays
            if self.handling[key] < self.logged.minutes_worked(facts.started or 0, facts.finished or 0)
        }

    def _handling(self, key: TruckKey) -> int:
        logged, facts, step = self.logged, self.logged.served[key], self.logged.step
        usual = self._rates.minutes_for(key[0], logged.day.by_key[key].units) or self._booked[key]
        usual = step * max(1, round(usual / step))
        since = facts.arrived if key in self.estimated else facts.started
        if since is None or facts.finished is None:
            return usual
        at_most = max(step, logged.minutes_worked(since, facts.finished))
        if key in self.estimated:
            return min(at_most, usual)
        if key not in self._longest_loading:
            return at_most
        loading = self._longest_loading[key] // step * step
        if logged.day.ships_short:
            # It may as well have left without the late goods, so it is given no less than its usual time.
            return min(at_most, max(loading, usual, step * round(self._booked[key] / step)))
        return min(at_most, loading if loading >= _LEAST_OF_USUAL * usual else usual)

    def _began(self, key: TruckKey) -> int:
        """When work on it began, if it went straight through to its finish."""
        facts = self.logged.served[key]
        if facts.finished is None:
            return max(facts.times.values())
        if facts.started is not None and key not in self.estimated and key not in self.waited:
            return facts.started
        return self.logged.minute_before(facts.finished, self.handling[key])

    def _there_from(self, key: TruckKey) -> int:
        """With no logged arrival it is known to be there only once at its door. No plan opens the terminal early."""
        facts, half = self.logged.served[key], self.logged.came_in_as(key)
        at_door = self._began(key) if facts.started is None or key in self.estimated else facts.started
        day, arrived = self.logged.day, facts.arrived
        opens = day.clock.start
        if half and arrived is None:
            # It is on site already, and waits for the time booked for its loading.
            arrived, opens = self.logged.served[half].arrived, self.logged.booked_minute(key) or opens
        return at_door if arrived is None else max(arrived, min(opens, at_door))

    @cached_property
    def clock(self) -> Clock:
        """As fine as the log, where a day's limits allow it."""
        day, step = self.logged.day, self.logged.step
        earlier = min(_EARLIER_MINUTES, max(0, day.clock.start - min(self.there_from.values())))
        span = max(self.there_from.values()) - day.clock.start + earlier
        least = math.ceil(max(max(self.handling.values()) / limits.DURATION, 2 * span / limits.SLOTS))
        minutes = min(DAY_MINUTES, max(step, least))
        return Clock(day.clock.start - minutes * math.ceil(earlier / minutes), minutes, day.clock.change)

    @property
    def is_exact(self) -> bool:
        return self.clock.slot_minutes == self.logged.step

    def _nearest_slot(self, minute: int) -> int:
        return min(limits.SLOTS, self.clock.slot_at(minute + self.clock.slot_minutes // 2))

    @cached_property
    def day(self) -> Day:
        """Under the terminal's rules as they stand, which a late truck may have made impossible to keep."""
        changes = {key: self._true_fields(key) for key in self.logged.served}
        return restated(self.logged.day, self.clock, changes, objective=self._objective)

    def _true_fields(self, key: TruckKey) -> dict[str, Any]:
        """A pin holds where the floor kept it. The figures count all trucks alike, so no truck has priority."""
        day, facts = self.logged.day, self.logged.served[key]
        pin, slots = day.by_key[key].pin, round(self.handling[key] / self.clock.slot_minutes)
        pinned = pin.slot and day.clock.minute_at(pin.slot)
        return {
            "arrival": self._nearest_slot(self.there_from[key]),
            "duration": min(limits.DURATION, max(1, slots)),
            "priority": 1,
            "pin": Pin(
                self._nearest_slot(pinned) if pinned and pinned == facts.started else None,
                pin.door if facts.door in (None, pin.door) else None,
            ),
        }

    @cached_property
    def day_in_hindsight(self) -> Day:
        """A departure that the floor missed is late from its time on, and may not be later than it really was."""
        sides = defaultdict(list)
        for key, truck in self.day.by_key.items():
            if leaves_by := truck.leaves_by:
                finished = self.logged.served[key].finished
                really = None if finished is None else slot_ending_by(self.clock, finished)
                due = min(truck.due or leaves_by, leaves_by)
                truck = replace(truck, due=due, leaves_by=really and max(leaves_by, really))
            sides[key[0]].append(truck)
        return replace(self.day, inbound=tuple(sides["inbound"]), outbound=tuple(sides["outbound"]))

    def finishes(self, last_slots: Mapping[TruckKey, int]) -> dict[TruckKey, int]:
        """In minutes. Each truck gets back what the clock rounded off its own arrival and handling."""
        found = {}
        for key, slot in last_slots.items():
            truck = self.day.by_key[key]
            rounded = self.clock.minute_at(truck.arrival) + self.day.timing.working_minutes(truck)
            found[key] = self.clock.minute_at(slot + 1) + self.there_from[key] + self.handling[key] - rounded
        return found

    def logged_plan(self) -> Plan:
        """What happened, as a plan that may break any rule. A truck whose logged door will not do gets a free one."""
        day, free_from = self.day, defaultdict[str, int](int)
        starts = {key: max(t.arrival, self._nearest_slot(self._began(key))) for key, t in day.by_key.items()}
        visits: list[Visit] = []
        for key in sorted(starts, key=starts.__getitem__):
            truck, logged_door = day.by_key[key], self.logged.served[key].door
            stay = day.timing.stay(truck, starts[key])
            ranks = {
                door.id: (
                    not door.takes(key[0], truck),
                    free_from[door.id] > stay[0] or not door.closed.isdisjoint(stay),
                    door.id != logged_door,
                    len(door.kinds) + (door.use == "both"),
                )
                for door in day.doors
            }
            visits.append(visit_of(day, key, min(ranks, key=ranks.__getitem__), stay[0]))
            free_from[visits[-1].door] = stay.stop
        return plan_of(day, visits)
