"""A day that is under way: what has happened so far, as pins."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from crossdock.analysis.edits.changes import with_taken, with_trucks
from crossdock.core.day import Day
from crossdock.core.fields.validation import whole_problems
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Pin, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact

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
        late = replace(day.by_key[key], arrival=slot, booked_arrival=None)
        changed[key] = released(day, late) if key in not_started and slot > day.earliest(late) else late
    for visit in (visit for visit in plan.visits if visit.first_slot < now):
        truck = changed.get(visit.key) or day.by_key.get(visit.key)
        if visit.key in not_started:
            changed[visit.key] = truck and released(day, truck)
        elif truck is None or truck.arrival > visit.first_slot:
            problems.append(
                f"{quoted(visit.truck)} started at {day.clock.begins(visit.first_slot)} (slot {visit.first_slot}), "
                f"before now, so it cannot be {'late' if truck else 'cancelled'}. "
                "If it never came, report it as not started too."
            )
        else:
            changed[visit.key] = _started(day, plan, truck, visit, now)
    for held in plan.held:
        key = ("outbound", held.truck)
        truck = changed.get(key) or day.by_key.get(key)
        if truck and (truck.pin.slot or now) < now:
            changed[key] = released(day, truck)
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


def with_arrivals(day: Day, arrivals: Mapping[TruckKey, int]) -> Day:
    """News of when trucks will come, which replaces their bookings."""
    news = {
        key: replace(day.by_key[key], arrival=slot, booked_arrival=None) for key, slot in arrivals.items()
    }
    return with_trucks(day, news) if news else day


def before_the_shift(day: Day) -> Day:
    """The day with all its news, and the planner's own pins, but with no truck started and nothing from a log."""
    changed = {key: _not_started(truck) for key, truck in day.by_key.items() if day.has_started(truck)}
    for key, truck in day.by_key.items():
        if truck.booked_arrival:
            changed[key] = replace(changed.get(key, truck), arrival=truck.booked_arrival, booked_arrival=None)
    return with_trucks(day, changed, now=1)


def started_at(truck: Truck, place: Pin) -> Truck:
    """For one that had not started. It remembers which of its pins were the planner's."""
    own: Any = _OWN_PINS[truck.pin.slot is not None, truck.pin.door is not None]
    return replace(truck, pin=place, started=True, own_pin=own)


def _started(day: Day, plan: Plan, truck: Truck, visit: Visit, now: int) -> Truck:
    if truck.is_logged:
        return truck
    place = Pin(visit.first_slot, visit.door)
    truck = replace(truck, pin=place, started=True) if day.has_started(truck) else started_at(truck, place)
    if visit.direction == "inbound" or day.has_loaded(truck):
        return truck
    if day.loads_live or day.ships_short:
        return with_taken(truck, planned_takes(plan, visit, truck, before=now))
    return truck


def planned_takes(plan: Plan, visit: Visit, truck: Truck, before: int) -> list[tuple[int, str, Exact]]:
    """What the plan has a truck take before a slot. If its load has changed since, so has what it took first."""
    lines = plan.loaded.get(visit.key, [])
    if truck.room is None:
        missing = plan.missing.get(visit.key, {})
        wanted = {name: max(0, need - missing.get(name, 0)) for name, need in truck.load.items()}
    else:
        wanted = {truck.destination: min(truck.room, sum(line.quantity for line in lines))}
    later = []
    for line in reversed([line for line in lines if line.slot > visit.first_slot]):
        quantity = min(line.quantity, wanted.get(line.product, 0))
        wanted[line.product] = wanted.get(line.product, 0) - quantity
        later.append((line.slot, line.product, quantity))
    first = [(visit.first_slot, product, quantity) for product, quantity in wanted.items()]
    return [line for line in (*first, *reversed(later)) if line[0] < before and line[2]]


def _not_started(truck: Truck) -> Truck:
    slot = truck.pin.slot if truck.own_pin in ("time", "both") else None
    door = truck.pin.door if truck.own_pin in ("door", "both") else None
    return replace(
        truck, pin=Pin(slot, door), started=None, took=None, took_later={}, own_pin=None, logged_end=None
    )


def released(day: Day, truck: Truck) -> Truck:
    """A missed slot cannot be kept. The door stays only if a planner pinned it, and not an earlier replan."""
    truck = _not_started(truck) if day.has_started(truck) else truck
    return replace(truck, pin=Pin(door=truck.pin.door))
