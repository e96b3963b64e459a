"""The day as a planner knew it beforehand."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from crossdock.analysis.edits.changes import timed_by_rate
from crossdock.core.day import Day
from crossdock.core.truck import Direction, Pin, TruckKey
from crossdock.core.values import limits
from crossdock.review.measured import Rates
from crossdock.review.past_day import PastDay
from crossdock.review.restating import restated

# Nobody books or plans to less.
_FINEST_MINUTES = 5


def booked_minutes(logged: PastDay, measured: Rates) -> dict[TruckKey, float]:
    """Each truck's time at the door as it could be foreseen: as booked, or else by the rates. Never its own true time."""
    day = logged.day
    own, rated = Rates(day.unload_rate, day.load_rate, day.setup_minutes), set(timed_by_rate(day))
    found, short_stay = {}, _short_stays(logged)
    for key, truck in day.by_key.items():
        rates = own if key in rated else measured if key in logged.untimed else Rates()
        otherwise = short_stay.get(key[0]) if key in logged.untimed else None
        found[key] = rates.minutes_for(key[0], truck.units) or otherwise or day.timing.working_minutes(truck)
    return found


def _short_stays(logged: PastDay) -> dict[Direction, int]:
    """For a log with only the times in and out: a quarter of each side's trucks were gone again within this."""
    stays = defaultdict(list)
    for key, facts in logged.served.items():
        if facts.arrived is not None and facts.finished is not None:
            stays[key[0]].append(logged.minutes_worked(facts.arrived, facts.finished))
    return {side: sorted(minutes)[len(minutes) // 4] for side, minutes in stays.items()}


def booked_day(logged: PastDay, measured: Rates, objective: str) -> Day | None:
    """With the no-shows, which nobody foresaw, and without cancelled or unforeseen trucks. None if that leaves none."""
    day = logged.day
    minutes = {
        key: length
        for key, length in booked_minutes(logged, measured).items()
        if key not in logged.unforeseen and logged.absent.get(key) != "cancelled"
    }
    if not minutes:
        return None
    last_arrival = max(day.by_key[key].arrival for key in minutes) * day.slot_minutes
    least = max(_FINEST_MINUTES, max(minutes.values()) / limits.DURATION, last_arrival / limits.SLOTS)
    fitting = (n for n in range(logged.step, day.slot_minutes, logged.step) if day.slot_minutes % n == 0)
    clock = replace(day.clock, slot_minutes=next((n for n in fitting if n >= least), day.slot_minutes))

    def as_booked(key: TruckKey) -> dict[str, Any]:
        truck = day.by_key[key]
        pinned = truck.pin.slot and min(limits.SLOTS, clock.slot_at(day.clock.minute_at(truck.pin.slot)))
        return {
            "arrival": clock.slot_at(day.clock.minute_at(truck.arrival)),
            "duration": min(limits.DURATION, max(1, round(minutes[key] / clock.slot_minutes))),
            "pin": Pin(pinned, truck.pin.door),
        }

    return restated(day, clock, {key: as_booked(key) for key in minutes}, objective=objective)
