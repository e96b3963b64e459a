"""What goes wrong on a dock. Each event returns a changed copy of the day."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from crossdock.analysis.edits.changes import with_taken, with_trucks
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.edits.readdressing import readdressed
from crossdock.core.day import Day
from crossdock.core.fields.declaration import declared
from crossdock.core.truck import DIRECTIONS, Direction, Truck, TruckKey
from crossdock.core.values.crew import Staffing, on_duty, roster_from
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import counted, listed, name_key


def with_unbooked(day: Day, direction: Direction, truck: Truck) -> Day:
    """Its products take the spelling that the day has for them."""
    if any(side == direction and name_key(name) == name_key(truck.id) for side, name in day.by_key):
        raise InputError(
            f"The day already has an {direction} truck {quoted(truck.id)}. Give this one another name."
        )
    spelling = {name_key(product): product for product in day.products}
    load = {spelling.get(name_key(product), product): quantity for product, quantity in truck.load.items()}
    return with_trucks(day, {(direction, truck.id): replace(truck, load=load)})


def with_load(day: Day, key: TruckKey, quantities: Mapping[str, Exact]) -> Day:
    """`quantities` are what the truck really has of those products."""
    truck = day.by_key[key]
    changed = replace(truck, load={**truck.load, **quantities})
    return with_trucks(day, {key: changed if truck.took is None else with_taken(changed, truck.took_when)})


def with_room(day: Day, key: TruckKey, room: Exact) -> Day:
    """`room` is what the truck can really take."""
    truck = day.by_key[key]
    changed = replace(truck, room=room)
    return with_trucks(day, {key: changed if truck.took is None else with_taken(changed, truck.took_when)})


def with_crew_change(day: Day, since: int, change: int, on_duty_before: int | None = None) -> Day:
    """So many more workers from a slot on. A day with no crew needs `on_duty_before`, which sets one from then."""
    if not day.roster and on_duty_before is None:
        raise InputError("This day has no crew. Say how many workers were on duty.")
    # Until then nothing was limited, which the most that could ever be at the doors says too.
    unlimited = sum(sorted(truck.workers for _, truck in day.trucks())[-len(day.doors) :])
    roster = day.roster or (Staffing(1, unlimited), Staffing(since, on_duty_before or 0))
    slots = sorted({since, *(entry.first_slot for entry in roster)})
    return _with_crew(day, {slot: max(0, on_duty(roster, slot) + change * (slot >= since)) for slot in slots})


def _with_crew(day: Day, workers: Mapping[int, int]) -> Day:
    return replace(day, crew=roster_from(workers))


def finishing_started(standing: Standing) -> Standing:
    """A truck at its door is finished there, even past a closure, its departure or the end of a worker's day."""
    day, notes = standing.day, list(standing.notes)
    stays = {
        key: day.timing.stay(truck, day.earliest(truck))
        for key, truck in day.by_key.items()
        if day.has_started(truck)
    }
    doors, overdue, busy = {door.id: door for door in day.doors}, {}, Counter[int]()
    for key, stay in stays.items():
        truck, done = day.by_key[key], day.clock.ends(stay[-1])
        busy.update(dict.fromkeys(day.timing.working_slots(truck, stay[0]), truck.workers))
        if (door := doors.get(truck.pin.door or "")) and not door.closed.isdisjoint(stay):
            doors[door.id] = replace(door, closed=door.closed.difference(stay))
            notes.append(f"Door {door.id} stays open until {truck.id} is done, at {done}.")
        if truck.leaves_by is not None and truck.leaves_by < stay[-1]:
            overdue[key] = replace(truck, leaves_by=stay[-1])
            notes.append(f"{truck.id} misses its departure, and leaves at {done}.")
    day = with_trucks(day, overdue, doors=tuple(doors.values()))
    if lacking := [slot for slot in busy if day.roster and busy[slot] > on_duty(day.roster, slot)]:
        slots = {*lacking, *(slot + 1 for slot in lacking), *(entry.first_slot for entry in day.roster)}
        extra = max(busy[slot] - on_duty(day.roster, slot) for slot in lacking)
        day = _with_crew(day, {slot: max(busy[slot], on_duty(day.roster, slot)) for slot in slots})
        at_work = listed(name for (_, name), stay in stays.items() if min(lacking) in stay)
        notes.append(
            f"Up to {counted(extra, 'worker')} must stay until {day.clock.ends(max(lacking))}, "
            f"to finish what has started: {at_work}."
        )
    return Standing(day, tuple(notes))


def filled_in(export: Day, day: Day) -> Day:
    """A fresh export of the day, with what it says of no truck, such as pins, kept as the day has it."""
    unsaid = [
        field.name
        for field in declared(Truck)
        if not (field.required or field.recorded or field in export.fields_in_use)
    ]
    doors, trucks = {None, *(door.id for door in export.doors)}, {}
    for key in export.by_key.keys() & day.by_key.keys():
        old, new = day.by_key[key], export.by_key[key]
        kept = {name: getattr(old, name) for name in unsaid}
        if (
            ("inbound", old.reloads) not in export.by_key
            or new.dropped
            or export.by_key["inbound", old.reloads].dropped
        ):
            kept.pop("reloads", None)
        if new.load or not export.ships_short:
            kept.pop("room", None)
        if new.reloads or new.id in export.reloaded_as:
            kept.pop("dropped", None)
        if day.has_started(old) or old.pin.door not in doors:
            kept.pop("pin", None)
        if day.has_started(old):
            # The export has the booked time, and the dock has seen the real one.
            kept["duration"] = max(old.duration, new.duration)
            if old.leaves_by and new.leaves_by:
                kept["leaves_by"] = max(old.leaves_by, new.leaves_by)
        if "arrival" in kept:
            kept["arrival"] = old.expected_arrival
        trucks[key] = _with_logged_arrival(day, old, replace(new, **kept))
    inbound, outbound = (
        [trucks.get(key, truck) for key, truck in export.by_key.items() if key[0] == side]
        for side in DIRECTIONS
    )
    stock = export.opening_stock or day.opening_stock
    return replace(export, **readdressed(day, inbound, outbound, stock, from_file=True))


def _with_logged_arrival(day: Day, old: Truck, listed: Truck) -> Truck:
    """What a log made of a truck's arrival stands, unless the truck has yet to come and is booked anew."""
    if old.booked_arrival is None or listed.booked_arrival or listed.arrival == old.arrival:
        return listed
    is_here = old.arrival < day.now or day.has_started(old)
    if is_here or listed.arrival == old.booked_arrival:
        return replace(listed, arrival=old.arrival, booked_arrival=listed.arrival)
    return listed
