"""The day as it now stands, joined to what has happened under the plan so far."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_taken, with_trucks
from crossdock.analysis.edits.hindsight import Hindsight
from crossdock.analysis.edits.under_way import day_at
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, visit_of
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.load import product_of
from crossdock.core.values.words import listed


class Standing(NamedTuple):
    """A day with its started trucks pinned, and what was concluded to make it so."""

    day: Day
    notes: tuple[str, ...]


def standing_at(
    day: Day,
    plan: Plan,
    now: int,
    changed: Day,
    arrivals: Mapping[TruckKey, int],
    not_started: Collection[TruckKey] = (),
) -> Standing:
    """`changed` in slot `now`, if `plan`, made for `day`, was followed as far as the changes allow."""
    if changed.clock != day.clock:
        raise InputError(
            f"The changed day starts at {changed.start} with slots of {changed.slot_minutes} min, but the plan's day "
            f"starts at {day.start} with slots of {day.slot_minutes} min. Give both the same clock."
        )
    visits = [_as_stated(day, changed, visit) for visit in plan.visits]
    expected = {key: truck.arrival for key, truck in changed.by_key.items()} | dict(arrivals)
    past = [visit for visit in visits if visit.first_slot < now and visit.key not in not_started]
    absent = [visit.key for visit in past if expected.get(visit.key, 0) >= now]
    past = [visit for visit in past if visit.key not in absent]
    joined = _keeping_started(day, changed, past)
    hindsight = Hindsight(joined, plan, now)
    hindsight.follow(past, delayed=absent)
    waiting = {*not_started, *absent, *hindsight.held_up}
    pinned = day_at(joined, replace(plan, visits=tuple(visits)), now, arrivals, waiting)
    as_loaded = {}
    for key, truck in pinned.by_key.items():
        if key in hindsight.took:
            as_loaded[key] = with_taken(
                truck, [(slot, product_of(lot), units) for slot, lot, units in hindsight.took[key]]
            )
        elif truck.took is not None and pinned.loads_live:
            # It lacked goods that no delay explains. The solver will name them.
            as_loaded[key] = replace(truck, took=None, took_later={})
    concluded = {
        "Kept, as already started, though no longer listed": [
            v.key for v in past if v.key not in changed.by_key
        ],
        "Taken as started on time, though listed as arriving later": [
            v.key for v in past if v.key in changed.by_key and changed.by_key[v.key].arrival > v.first_slot
        ],
        "Taken as not started, as not here yet": absent,
        "Taken as not started, as a delay kept the door, goods or workers from them": hindsight.held_up,
        "Taken as gone with the goods that were there": hindsight.went_short,
    }
    notes = (f"{what}: {listed(name for _, name in keys)}." for what, keys in concluded.items() if keys)
    return Standing(with_trucks(pinned, as_loaded) if as_loaded else pinned, tuple(notes))


def _as_stated(day: Day, changed: Day, visit: Visit) -> Visit:
    """The changed day may itself say where and when a truck started."""
    truck = changed.by_key.get(visit.key)
    if truck is None or truck.pin.slot is None or not changed.has_started(truck):
        return visit
    return visit_of(day, visit.key, truck.pin.door or visit.door, truck.pin.slot)


def _keeping_started(day: Day, changed: Day, past: list[Visit]) -> Day:
    doors, kept = {door.id for door in changed.doors}, dict[TruckKey, Truck]()
    if lost := [visit for visit in past if visit.door not in doors]:
        raise InputError(
            f"{quoted(lost[0].truck)} started at door {quoted(lost[0].door)}, which the changed day lacks. "
            "Keep the door, and close it from now on."
        )
    for visit in past:
        old = day.by_key[visit.key]
        truck = changed.by_key.get(visit.key, old)
        if day.has_started(old) and not changed.has_started(truck):
            truck = replace(
                truck,
                pin=old.pin,
                started=True,
                own_pin=old.own_pin,
                took=old.took,
                took_later=old.took_later,
            )
        if truck.took is not None:
            truck = with_taken(truck, truck.took_when)
            if not changed.ships_short and not changed.loads_live and truck.took == truck.load:
                truck = replace(truck, took=None)
        kept[visit.key] = replace(truck, arrival=min(truck.arrival, visit.first_slot))
    # A vehicle that has been unloaded is no longer in a fresh export as inbound, but it is the same vehicle.
    for old in day.reloaded_as.values():
        leaving = kept.get(("outbound", old.id)) or changed.by_key.get(("outbound", old.id))
        if leaving and ("inbound", old.reloads) not in changed.by_key:
            came_in = ("inbound", old.reloads) in kept and not leaving.dropped
            kept["outbound", old.id] = replace(leaving, reloads=old.reloads if came_in else "")
    # What was addressed to a truck that has left stays its own, though a fresh export no longer says so.
    unlisted = {name for side, name in kept if side == "outbound" and (side, name) not in changed.by_key}
    for key, old in day.by_key.items():
        theirs = {owner: part for owner, part in old.reserved.items() if owner in unlisted}
        if theirs and (source := kept.get(key) or changed.by_key.get(key)):
            kept[key] = replace(source, reserved={**theirs, **source.reserved})
    return with_trucks(changed, kept, now=max(day.now, changed.now))
