"""The day as a planner knew it beforehand."""

from typing import Any

from crossdock.analysis.edits.changes import timed_by_rate
from crossdock.core.day import Day
from crossdock.core.truck import Pin, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import Clock
from crossdock.review.logged import LoggedDay
from crossdock.review.measured import Rates
from crossdock.review.restating import restated

# Nobody books or plans to less.
_FINEST_MINUTES = 5


def booked_minutes(logged: LoggedDay, measured: Rates) -> dict[TruckKey, float]:
    """Each truck's time at the door as it could be foreseen: as booked, or else by the rates. Never its own true time."""
    day = logged.day
    own, rated = Rates(day.unload_rate, day.load_rate, day.setup_minutes), set(timed_by_rate(day))
    untimed = logged.unbooked if has_booked_durations(logged) else day.by_key
    found = {}
    for key, truck in day.by_key.items():
        rates = own if key in rated else measured if key in untimed else Rates()
        found[key] = rates.minutes_for(key[0], truck.units) or day.timing.working_minutes(truck)
    return found


def has_booked_durations(logged: LoggedDay) -> bool:
    """Files without them give every truck one slot."""
    day = logged.day
    booked = (truck for key, truck in day.by_key.items() if key not in logged.unbooked)
    return any(day.timing.working_minutes(truck) > day.slot_minutes for truck in booked)


def booked_day(logged: LoggedDay, measured: Rates, objective: str) -> Day | None:
    """With the no-shows, which nobody foresaw, and without cancelled or unbooked trucks. None if that leaves none."""
    day = logged.day
    minutes = {
        key: length
        for key, length in booked_minutes(logged, measured).items()
        if key not in logged.unbooked and logged.absent.get(key) != "cancelled"
    }
    if not minutes:
        return None
    last_arrival = max(day.by_key[key].expected_arrival for key in minutes) * day.slot_minutes
    least = max(_FINEST_MINUTES, max(minutes.values()) / limits.DURATION, last_arrival / limits.SLOTS)
    fitting = (n for n in range(logged.step, day.slot_minutes, logged.step) if day.slot_minutes % n == 0)
    clock = Clock(day.clock.start, next((n for n in fitting if n >= least), day.slot_minutes))

    def as_booked(key: TruckKey) -> dict[str, Any]:
        truck = day.by_key[key]
        pinned = truck.pin.slot and min(limits.SLOTS, clock.slot_at(day.clock.minute_at(truck.pin.slot)))
        return {
            "arrival": clock.slot_at(day.clock.minute_at(truck.expected_arrival)),
            "duration": min(limits.DURATION, max(1, round(minutes[key] / clock.slot_minutes))),
            "pin": Pin(pinned, truck.pin.door),
        }

    return restated(day, clock, {key: as_booked(key) for key in minutes}, objective=objective)
