"""Puts the times of a log on a day's own line: minutes after the midnight that begins its date."""

import datetime
import math

from crossdock.core.day import Day
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES
from crossdock.io.reading.build.departures import leaving_slot
from crossdock.io.reading.cells.dates import iso_date
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES
from crossdock.io.reading.logs.sightings import LoggedTime, Sighting

HALF_A_DAY = DAY_MINUTES // 2
# A truck may come this long before its own booking, though that is long before the start.
_EARLIEST_FOR_A_BOOKING = 6 * 60


def day_number(date: str | None) -> int | None:
    return datetime.date.fromisoformat(date).toordinal() if date else None


class DayLine:
    """`number` is the day's date, or the one that the log is taken to have for it.

    With `shift_dates`, a line's Date column names its shift, so that the small hours have the evening's date.
    Only `times` gives elapsed minutes: all else is on the wall clock, as a log is.
    """

    def __init__(self, day: Day, number: int | None, *, shift_dates: bool = False) -> None:
        self.day, self.number, self.shift_dates = day, number, shift_dates
        clock = day.clock
        self.start = clock.start
        self.clock = clock if day.date or not number else clock.on(iso_date(number), day.time_zone)

        def wall(slot: int) -> int:
            return int(clock.wall(clock.minute_at(slot)))

        self.booked = {key: wall(truck.expected_arrival) for key, truck in day.by_key.items()}
        self.has_bookings = any(minute > self.start for minute in self.booked.values())
        ends = {key: leaving_slot(truck) for key, truck in day.by_key.items()}
        self._leaving = {key: wall(slot + 1) for key, slot in ends.items() if slot}
        self.last = max([*self.booked.values(), *self._leaving.values()])

    def expected(self, key: TruckKey) -> int:
        """When the truck is booked: to come, or if it is there from the start, to leave."""
        booked = self.booked[key]
        return self._leaving.get(key, booked) if booked == self.start else booked

    def distance(self, sighting: Sighting, key: TruckKey) -> int | None:
        """How far the visit is from the truck's booking. None if it is of another day."""
        if sighting.booked and (sighting.booked.day or sighting.day or not sighting.dates):
            minutes = [self._alone(sighting.booked, sighting.day, key)]
        else:
            minutes = list(self._wall_times(sighting, key).values())
        if not minutes:
            return HALF_A_DAY if None in (sighting.day, self.number) or sighting.day == self.number else None
        away = [abs(minute - self.expected(key)) for minute in minutes]
        if not sighting.dates or not self.number:
            return away[0]
        if any(map(self._holds, minutes[:2])):
            return away[0]
        is_near = min(*away, abs(minutes[0] - self.booked[key])) < HALF_A_DAY
        if self._is_just_before(minutes[0]):
            return away[0] if is_near else None
        is_over = not sighting.times.keys() <= {"actual_arrival"} and minutes[-1] < self.start - EARLY_MINUTES
        # Another day that has it within its own hours comes first.
        return away[0] + HALF_A_DAY if is_near and self.has_bookings and not is_over else None

    def _is_just_before(self, minute: int) -> bool:
        return self.start - EARLY_MINUTES <= minute < self.start

    def _holds(self, minute: int) -> bool:
        return self.start <= minute <= max(self.last, self.start + DAY_MINUTES - EARLY_MINUTES)

    def has(self, sighting: Sighting) -> bool:
        """Tell whether a visit that is no truck's falls in this day."""
        stamp = sighting.booked or sighting.first
        if not sighting.dates or not self.number:
            return True
        if stamp is None or not (stamp.day or sighting.day):
            return sighting.dates[0] == self.number
        minute = self._alone(stamp, sighting.day, None)
        return self._holds(minute) or self._is_just_before(minute)

    def times(self, sighting: Sighting, key: TruckKey) -> dict[str, int]:
        """As minutes of the day. In an hour that comes twice they stay in order, and are otherwise nearest the booking."""
        walls, clock = self._wall_times(sighting, key), self.clock
        if clock.change is None or not walls:
            return walls
        readings = []
        for earliest in (-math.inf, clock.change.at):
            found, before = {}, earliest
            for role, wall in walls.items():
                before = found[role] = int(clock.elapsed(wall, sighting.times[role].turn, not_before=before))
            readings.append(found)
        booked = self.day.clock.minute_at(self.day.by_key[key].expected_arrival)

        def misfit(found: dict[str, int]) -> tuple[bool, int]:
            minutes = [*found.values()]
            return minutes != sorted(minutes), abs(minutes[0] - booked)

        return min(readings, key=misfit)

    def is_unclear(self, stamp: LoggedTime, minute: int) -> bool:
        """Tell whether it is in an hour that comes twice, and does not say which."""
        return not stamp.turn and bool(self.clock.turn_at(minute))

    def _wall_times(self, sighting: Sighting, key: TruckKey) -> dict[str, int]:
        """A time with no date follows the one before it, across midnight if need be."""
        stamps = {role: sighting.times[role] for role in ACTUAL_TIMES if role in sighting.times}
        found: dict[str, int] = {}
        before = None
        for role, stamp in stamps.items():
            if stamp.day and self.number:
                before = self._alone(stamp, None, key)
            elif before is not None:
                before = _following(before, stamp.minutes)
            elif dated := next((other for other in stamps.values() if other.day and self.number), None):
                before = _nearest(self._alone(dated, None, key), stamp.minutes)
            elif sighting.booked or not sighting.day:
                before = self._undated(stamp.minutes, key)
            else:
                before = self._alone(stamp, sighting.day, key)
            found[role] = before
        return found

    def _alone(self, stamp: LoggedTime, line_day: int | None, key: TruckKey | None) -> int:
        if self.number and stamp.day:
            return stamp.minutes + (stamp.day - self.number) * DAY_MINUTES
        if not (self.number and line_day):
            return self._undated(stamp.minutes, key)
        minutes = self._undated(stamp.minutes, key) if self.shift_dates else stamp.minutes
        return minutes + (line_day - self.number) * DAY_MINUTES

    def _undated(self, minutes: int, key: TruckKey | None) -> int:
        """The time of day that is nearest to the day's work, and then to the truck's booking."""
        if minutes >= DAY_MINUTES:
            return minutes
        booked = self.booked[key] if key else self.start
        earliest = self.start - EARLY_MINUTES
        if self.has_bookings:
            earliest = min(earliest, booked - _EARLIEST_FOR_A_BOOKING)
        first = earliest + (minutes - earliest) % DAY_MINUTES
        return min(
            range(first, max(first, self.last) + DAY_MINUTES + 1, DAY_MINUTES),
            key=lambda minute: 4 * max(0, self.start - minute, minute - self.last) + abs(minute - booked),
        )


def _following(before: int, minutes: int) -> int:
    """A time that only a long wait past midnight could explain is left where it contradicts the one before."""
    if minutes >= DAY_MINUTES:
        return minutes
    wait = (minutes - before) % DAY_MINUTES
    passes_midnight = minutes < before % DAY_MINUTES
    is_earlier = wait > (HALF_A_DAY if passes_midnight else DAY_MINUTES - EARLY_MINUTES)
    return before + wait - (DAY_MINUTES if is_earlier else 0)


def _nearest(minute: int, time_of_day: int) -> int:
    return minute + (time_of_day - minute + HALF_A_DAY) % DAY_MINUTES - HALF_A_DAY
