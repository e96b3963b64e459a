"""The day as it now stands, joined to what has happened under the plan so far."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.edits.addresses import left_without_truck
from crossdock.analysis.edits.changes import with_taken, with_trucks
from crossdock.analysis.edits.hindsight import looking_back
from crossdock.analysis.edits.readdressing import readdressed
from crossdock.analysis.edits.under_way import day_at
from crossdock.core.day import Day
from crossdock.core.day_problems import pace_problems
from crossdock.core.plan import Plan, Visit, visit_of
from crossdock.core.truck import DIRECTIONS, Pin, Truck, TruckKey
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
    # A booking never overrules a start that the day records. The planner's own word does.
    booked = {key: truck.arrival for key, truck in changed.by_key.items() if not _has_started(day, key)}
    expected = booked | dict(arrivals)
    past = [visit for visit in visits if visit.first_slot < now and visit.key not in not_started]
    absent = [visit.key for visit in past if expected.get(visit.key, 0) >= now]
    past = [visit for visit in past if visit.key not in absent]
    dropped = [
        v.key for v in visits if v.first_slot < now and v.key in not_started and v.key not in changed.by_key
    ]
    joined = _keeping_started(day, changed, past)
    hindsight = looking_back(day, plan, joined, now, past, [*absent, *dropped], arrivals)
    if gone := [key for key in hindsight.held_up + hindsight.without_room if key not in changed.by_key]:
        without = standing_at(day, plan, now, changed, arrivals, {*not_started, *gone})
        names = listed(name for _, name in gone)
        note = f"Taken as cancelled, as they cannot have started and are no longer listed: {names}."
        return Standing(without.day, (note, *without.notes))
    waiting = {*not_started, *absent, *hindsight.held_up, *hindsight.without_room}
    as_listed = {
        key: booked[key] for key in waiting if key in booked and booked[key] > joined.by_key[key].arrival
    }
    # Hindsight knows what live trucks took when. With another load, the plan's own pace may not be possible.
    followed = replace(plan, visits=tuple(visits), loading=None if joined.loads_live else plan.loading)
    pinned = day_at(joined, followed, now, as_listed | dict(arrivals), waiting)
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
            v.key for v in past if booked.get(v.key, 0) > v.first_slot
        ],
        "Taken as not started, as not here yet": absent,
        "Taken as not started, as a delay kept the door, goods or workers from them": hindsight.held_up,
        "Taken as not started, as the floor had no room for their goods": hindsight.without_room,
        "Taken as gone with the goods that were there": hindsight.went_short,
    }
    notes = (f"{what}: {listed(name for _, name in keys)}." for what, keys in concluded.items() if keys)
    pinned = with_trucks(pinned, as_loaded) if as_loaded else pinned
    return Standing(pinned, (*notes, *left_without_truck(day, pinned)))


def _has_started(day: Day, key: TruckKey) -> bool:
    return key in day.by_key and day.has_started(day.by_key[key])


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
        if any(pace_problems([truck], max(day.now, changed.now), changed.timing, changed.clock)):
            # Its booked time at the door is too short for what it is recorded to have taken.
            truck = replace(truck, duration=max(old.duration, truck.duration))
        kept[visit.key] = replace(truck, arrival=min(truck.arrival, visit.first_slot))
    return _joined(day, changed, kept)


def with_past_of(day: Day, changed: Day, started: Collection[TruckKey]) -> Day:
    """`changed`, with the `started` trucks that it no longer lists, and the addresses that only `day` knows."""
    unlisted = {
        key: truck for key, truck in day.by_key.items() if key in started and key not in changed.by_key
    }
    return _joined(day, changed, unlisted)


def _joined(day: Day, changed: Day, started: Mapping[TruckKey, Truck]) -> Day:
    kept = dict(started)
    # A vehicle that has been unloaded is no longer in a fresh export as inbound, but it is the same vehicle.
    for old in day.reloaded_as.values():
        leaving = kept.get(("outbound", old.id)) or changed.by_key.get(("outbound", old.id))
        if leaving and ("inbound", old.reloads) not in changed.by_key:
            came_in = ("inbound", old.reloads) in kept and not leaving.dropped
            kept["outbound", old.id] = replace(leaving, reloads=old.reloads if came_in else "")
    # Only now is it known which of the trucks that are no longer listed have left, and which are cancelled.
    listed_now = {key: _without_passed_pin(day, changed, key) for key in changed.by_key}
    trucks = listed_now | {key: kept[key] for key in day.by_key if key in kept}
    inbound, outbound = ([truck for key, truck in trucks.items() if key[0] == side] for side in DIRECTIONS)
    fields = readdressed(day, inbound, outbound, changed.opening_stock, from_file=True)
    fields["outbound"] = tuple(_within_its_load(changed, truck) for truck in fields["outbound"])
    return replace(changed, **fields, now=max(day.now, changed.now))


def _without_passed_pin(day: Day, changed: Day, key: TruckKey) -> Truck:
    """A booked time that an earlier replan has passed is no start, and is not pinned again."""
    truck = changed.by_key[key]
    if (truck.pin.slot or day.now) >= day.now or changed.has_started(truck):
        return truck
    is_kept = key in day.by_key and day.by_key[key].pin.slot == truck.pin.slot
    return replace(truck, started=False) if is_kept else replace(truck, pin=Pin(door=truck.pin.door))


def _within_its_load(day: Day, truck: Truck) -> Truck:
    if truck.took is None or truck.is_logged:
        return truck
    truck = with_taken(truck, truck.took_when)
    says_nothing = not day.ships_short and not day.loads_live and truck.took == truck.load
    return replace(truck, took=None) if says_nothing else truck
