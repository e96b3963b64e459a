"""Puts each truck where and when the log says, rounded outward to slots."""

from collections.abc import Iterator
from dataclasses import replace

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.under_way import before_the_shift, released, started_at
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog, latest_minute
from crossdock.core.plan import Plan
from crossdock.core.truck import Pin, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import minutes_of
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.words import listed


def with_stays(day: Day, plan: Plan, log: TruckLog, now: int) -> Day:
    """The day at the minute `now`, with nothing loaded yet. Whatever it had from an earlier log is replaced.

    `plan` lends a door to a truck whose log names none.
    """
    booked = before_the_shift(day)
    log = {key: facts for key, facts in log.items() if key in booked.by_key}
    if problems := list(_questions(booked, log, now)):
        raise InputError(problems)
    booked = with_trucks(booked, {key: None for key, facts in log.items() if facts.is_absent})
    trucks, slot_now = {}, booked.clock.slot_from(now)
    for key, truck in booked.by_key.items():
        facts = log.get(key, Facts())
        if facts.has_started:
            trucks[key] = truck = _at_its_door(booked, plan, key, facts, now)
        if facts.finished is not None:
            # Such as one that was done before the day's first slot began.
            slot_now = max(slot_now, (truck.logged_end or 0) + 1)
    for key, truck in booked.by_key.items():
        arrival = _arrival(booked, key, log, slot_now)
        if key in trucks:
            truck = trucks[key]
            arrival = min(arrival, truck.pin.slot or arrival)
        elif truck.pin.slot and truck.pin.slot < max(arrival, slot_now):
            truck = released(booked, truck)
        if arrival != truck.arrival:
            truck = replace(truck, arrival=arrival, booked_arrival=truck.arrival)
        trucks[key] = truck
    return with_trucks(booked, trucks, now=slot_now)


def facts_in(day: Day, now: int) -> TruckLog:
    """What a day has kept of an earlier log: its logged stays, to the slot. None ends after the minute `now`."""
    clock, log = day.clock, {}
    for key, truck in day.by_key.items():
        if truck.logged_end is not None:
            finished = min(now, clock.minute_at(truck.logged_end + 1)) if truck.logged_end < day.now else None
            started = min(now, clock.minute_at(day.earliest(truck)))
            log[key] = Facts(min(started, clock.minute_at(truck.arrival)), started, finished, truck.pin.door)
    return log


def minute_meant(day: Day, plan: Plan, log: TruckLog, text: str) -> int:
    """A time now that was typed, as a minute of the day. In the small hours it is the night's, if the day runs so long."""
    busy_until = max(plan.last_slot, day.now, day.clock.slot_at(latest_minute(log) or 0))
    minutes = minutes_of(text)
    is_under_way = minutes < day.clock.start <= (latest_minute(log) or 0) or day.now > 1
    reached = max(day.clock.minute_at(day.now - 1), latest_minute(log) or 0)
    return int(day.clock.typed(text, limits.SLOTS if is_under_way else busy_until, not_before=reached))


def _questions(day: Day, log: TruckLog, now: int) -> Iterator[str]:
    doors = [door.id for door in day.doors]
    if day.clock.slot_from(now) > limits.SLOTS - limits.DURATION:
        yield f"The time now is {day.clock.text(now)}, long after the day's start at {day.start}. Give a time of that day."
    for (_, name), facts in log.items():
        yield from facts.contradictions(name, day.clock)
        if facts.has_started and facts.door not in (None, *doors):
            yield (
                f"The log has {quoted(name)} at door {quoted(facts.door)}, which the day lacks. "
                f"Add that door, or correct the log to one of {listed(doors, 6)}."
            )
    times = [(at, name, moment) for (_, name), facts in log.items() for moment, at in facts.times.items()]
    if times and max(times)[0] > now:
        at, name, moment = max(times)
        yield (
            f"The log says that {quoted(name)} {moment} at {day.clock.text(at)}, but the time now is given as "
            f"{day.clock.text(now)}. Which of the two is wrong?"
        )


def _at_its_door(day: Day, plan: Plan, key: TruckKey, facts: Facts, now: int) -> Truck:
    clock, timing, truck = day.clock, day.timing, day.by_key[key]
    started = facts.started
    if started is None:
        started = (facts.finished or 0) - timing.working_minutes(truck)
        started = started if facts.arrived is None else max(started, facts.arrived)
    first = clock.slot_at(started)
    if facts.finished is not None:
        last = max(first, clock.slot_from(facts.finished) - 1)
    else:
        # Its usual time, if that has not passed. If it has, the truck is still there in the present minute.
        last = max(timing.last_slot(truck, clock.slot_from(started)), clock.slot_at(now))
    door = facts.door or _likely_door(day, plan, key)
    return replace(started_at(truck, Pin(first, door)), logged_end=last)


def _likely_door(day: Day, plan: Plan, key: TruckKey) -> str:
    visit, truck = plan.by_key.get(key), day.by_key[key]
    planned = [door for door in day.doors if visit and door.id == visit.door]
    return [*planned, *(door for door in day.doors if door.takes(key[0], truck)), *day.doors][0].id


def _arrival(day: Day, key: TruckKey, log: TruckLog, slot_now: int) -> int:
    truck, facts = day.by_key[key], log.get(key, Facts())
    if facts.arrived is not None:
        return day.clock.slot_from(facts.arrived)
    if facts.has_started or truck.reloads:
        return truck.arrival
    leaves_as = day.reloaded_as.get(truck.id) if key[0] == "inbound" else None
    if leaves_as and (seen := log.get(("outbound", leaves_as.id), Facts()).times):
        return day.clock.slot_at(min(seen.values()))
    return max(truck.arrival, slot_now)
