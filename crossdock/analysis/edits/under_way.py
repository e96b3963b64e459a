"""A day that is under way: what has happened so far, as pins."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.day import Day
from crossdock.core.fields.validation import whole_problems
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Pin, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted

_OWN_PINS = {(False, False): None, (True, False): "time", (False, True): "door", (True, True): "both"}


def day_at(
    day: Day, plan: Plan, now: int, arrivals: Mapping[TruckKey, int], not_started: Collection[TruckKey] = ()
) -> Day:
    """The day as it stands in slot `now`, if all trucks but those `not_started` followed the plan until then."""
    if problems := list(whole_problems("The slot 'now'", now, 1, limits.SLOTS)):
        raise InputError(problems)
    if now < day.now:
        raise InputError(
            f"Now is given as {day.clock.begins(now)} (slot {now}), but this day was already replanned at "
            f"{day.clock.begins(day.now)} (slot {day.now}). Give that time or a later one."
        )
    changed: dict[TruckKey, Truck | None] = {}
    for key, slot in arrivals.items():
        late = replace(day.by_key[key], arrival=slot)
        changed[key] = _released(day, late) if key in not_started and slot > day.earliest(late) else late
    for visit in (visit for visit in plan.visits if visit.first_slot < now):
        truck = changed.get(visit.key) or day.by_key.get(visit.key)
        if visit.key in not_started:
            changed[visit.key] = truck and _released(day, truck)
        elif truck is None or truck.arrival > visit.first_slot:
            problems.append(
                f"{quoted(visit.truck)} started at {day.clock.begins(visit.first_slot)} (slot {visit.first_slot}), "
                f"before now, so it cannot be {'late' if truck else 'cancelled'}. "
                "If it never came, report it as not started too."
            )
        else:
            changed[visit.key] = _started(day, plan, truck, visit)
    for held in plan.held:
        key = ("outbound", held.truck)
        truck = changed.get(key) or day.by_key.get(key)
        if truck and (truck.pin.slot or now) < now:
            changed[key] = _released(day, truck)
    if problems:
        raise InputError(problems)
    # A pin that the clock has passed is no start.
    waiting = {key: changed.get(key) or truck for key, truck in day.by_key.items()}
    passed = {
        key: replace(t, started=False)
        for key, t in waiting.items()
        if (t.pin.slot or now) < now and not (t.started or day.has_started(t))
    }
    return with_trucks(day, changed | passed, now=now)


def before_the_shift(day: Day) -> Day:
    """The day with all that was learnt about it, and the planner's own pins, but with no truck started."""
    started = {key: _not_started(truck) for key, truck in day.by_key.items() if day.has_started(truck)}
    return with_trucks(day, started, now=1)


def _started(day: Day, plan: Plan, truck: Truck, visit: Visit) -> Truck:
    if not day.has_started(truck):
        own: Any = _OWN_PINS[truck.pin.slot is not None, truck.pin.door is not None]
        truck = replace(truck, own_pin=own)
    truck = replace(truck, pin=Pin(visit.first_slot, visit.door), started=True)
    if day.ships_short and visit.direction == "outbound" and truck.took is None:
        missing = plan.missing.get(visit.key, {})
        truck = replace(
            truck, took={name: max(0, need - missing.get(name, 0)) for name, need in truck.load.items()}
        )
    return truck


def _not_started(truck: Truck) -> Truck:
    slot = truck.pin.slot if truck.own_pin in ("time", "both") else None
    door = truck.pin.door if truck.own_pin in ("door", "both") else None
    return replace(truck, pin=Pin(slot, door), started=None, took=None, own_pin=None)


def _released(day: Day, truck: Truck) -> Truck:
    """A missed slot cannot be kept. The door stays only if a planner pinned it, and not an earlier replan."""
    truck = _not_started(truck) if day.has_started(truck) else truck
    return replace(truck, pin=Pin(door=truck.pin.door))
