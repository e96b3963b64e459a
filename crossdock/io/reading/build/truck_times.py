"""The times written about the trucks, as minutes after the day's start. They choose the day's clock."""

import math
from collections.abc import Iterable
from contextlib import suppress

from crossdock.core.fields.declaration import Kind
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, Clock, minutes_of
from crossdock.core.values.errors import Correctable, InputError
from crossdock.core.values.zones import ClockChange, Turn
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.build.day_calendar import (
    Calendar,
    is_slot_number,
    minutes_elapsed,
    moment_for,
    moments_in,
    shift_start,
)
from crossdock.io.reading.cells.times import bare_number, minutes_in, moment_of
from crossdock.io.reading.cells.vocabulary import time_unit
from crossdock.io.reading.columns.meanings import SPANS, TIMES
from crossdock.io.reading.extract.gathered import Entry, Gathered, GatheredTruck

_SHORTEST_SLOT = 5
# As a fraction of a day, which is how Excel keeps a time: about five hours.
_LONGEST_FRACTION = 0.21


class TruckTimes:
    def __init__(
        self, gathered: Gathered, start: str | None, date: str | None, duration_unit: str | None
    ) -> None:
        self.log = gathered.log
        self.trucks = [truck for side in gathered.sides.values() for truck in side.values()]
        self.calendar = Calendar((truck.rules for truck in self.trucks), date)
        self.calendar.report_zones(self.log)
        arrivals = [moment for truck in self.trucks for moment in moments_in(truck.rules, ["arrival"])]
        dated = any(moment.dates for moment in arrivals)
        self.start = int(
            minutes_of(start or shift_start([*map(self.calendar.minutes, arrivals)], dated=dated))
        )
        self._change: ClockChange | None = None
        self.has_clock_times = any(any(moments_in(truck.rules)) for truck in self.trucks)
        self._units = {rule: duration_unit or self._bare_unit(rule) for rule in SPANS}

    def put_on(self, date: str | None, time_zone: str | None) -> None:
        clock = Clock(self.start, 1).on(date, time_zone)
        self.start, self._change = clock.start, clock.change

    def clock(self, slot_minutes: int) -> Clock:
        return Clock(self.start, slot_minutes, self._change)

    def entries(self, rule: str) -> list[Entry]:
        return [entry for truck in self.trucks for entry in truck.rules.get(rule, [])]

    def _bare_unit(self, rule: str) -> str:
        bare = {
            number: entry
            for entry in reversed(self.entries(rule))
            if not time_unit(entry.header) and (number := bare_number(entry.cell))
        }
        if not bare:
            return "minutes"
        if max(bare) < _LONGEST_FRACTION:
            self.log.note("Durations with no unit were read as Excel's fractions of a day.")
            return "days"
        if max(bare) < 10 or min(bare) < 1:
            entry = bare[min(bare)]
            remedy = "could be minutes, hours or slots. Choose the unit, or put it in the header, as in 'Duration (hours)'."
            self.log.bad_cell(
                entry.place,
                entry.cell,
                Correctable(remedy, "--duration-unit") if entry.numbers.sheet.file else remedy,
            )
        else:
            self.log.note(Correctable("Durations with no unit were read as minutes.", "--duration-unit"))
        return "minutes"

    def span(self, rule: str, entry: Entry, slot_minutes: int) -> float:
        return minutes_in(entry.cell, time_unit(entry.header) or self._units[rule], slot_minutes)

    def days_later(self, truck: GatheredTruck) -> int:
        return (self.calendar.truck_day(truck.rules) or self.calendar.first) - self.calendar.first

    def minutes(self, rule: str, entry: Entry, truck: GatheredTruck) -> tuple[float, bool]:
        """On the wall clock after midnight of the first date, and whether the day is certain.

        Raises `InputError` with the remedy.
        """
        if (elapsed := minutes_elapsed(entry)) is not None:
            return self.clock(1).wall(self.start + round(elapsed * 60) / 60), True
        moment = moment_for(rule, entry, truck.rules) or moment_of(entry.cell)
        minutes = self.calendar.minutes(moment)
        if (
            moment.dates
            or RULE_COLUMNS[rule].kind is not Kind.ENDS
            or not self.calendar.truck_day(truck.rules)
        ):
            return minutes, bool(moment.dates)
        # A bare due time is on its truck's date, or in the night after it.
        overnight = minutes < self.start
        minutes += DAY_MINUTES * self.days_later(truck)
        arrival = self.calendar.arrival(truck.rules)
        if arrival is not None:
            overnight = minutes < arrival and (overnight or arrival - minutes >= DAY_MINUTES / 2)
        return minutes + DAY_MINUTES * overnight, True

    def turn(self, entry: Entry) -> Turn:
        if (elapsed := minutes_elapsed(entry)) is not None:
            return self.clock(1).turn_at(self.start + elapsed)
        return moment_of(entry.cell).turn

    def longest_slot(self, other_times: Iterable[float], other_spans: Iterable[float]) -> int | None:
        """The longest that rounds nothing, but at least 5 minutes. None if there is nothing to round, or slots are counted."""
        lengths = {*other_spans, *((time - self.start) % DAY_MINUTES for time in other_times)}
        for truck in self.trucks:
            for rule, entry in ((key, e) for key in (*TIMES, *SPANS) for e in truck.rules.get(key, ())):
                with suppress(InputError):
                    if (
                        is_slot_number(entry)
                        if rule in TIMES
                        else self.span(rule, entry, 1) != self.span(rule, entry, 2)
                    ):
                        return None
                    lengths.add(
                        self.span(rule, entry, 1) if rule in SPANS else self._since_start(rule, entry, truck)
                    )
        if (change := self._change) and self.start < change.at <= self.start + max(lengths, default=0):
            lengths.add(abs(change.after - change.before))
        if any(length % 1 for length in lengths):
            return _SHORTEST_SLOT
        common = math.gcd(*map(int, lengths))
        fitting = (slot for slot in range(min(common, DAY_MINUTES), _SHORTEST_SLOT, -1) if common % slot == 0)
        return next(fitting, _SHORTEST_SLOT) if common else None

    def _since_start(self, rule: str, entry: Entry, truck: GatheredTruck) -> float:
        minutes, certain = self.minutes(rule, entry, truck)
        waiting = RULE_COLUMNS[rule].kind is Kind.BEGINS and minutes >= self.start - EARLY_MINUTES
        return (
            max(0, minutes - self.start)
            if certain or waiting or minutes >= self.start
            else minutes + DAY_MINUTES - self.start
        )
