"""What-if changes. Each returns a changed copy of the day."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Any

from crossdock.analysis.edits.readdressing import readdressed
from crossdock.core.day import Day
from crossdock.core.door import DOOR_PREFIXES, Door, DoorUse, make_doors
from crossdock.core.truck import DIRECTIONS, Direction, Truck, TruckKey
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Load
from crossdock.core.values.words import counted


def door_counts(day: Day) -> dict[DoorUse, int]:
    return {use: sum(door.use == use for door in day.doors) for use in DOOR_PREFIXES}


def door_kind(use: DoorUse) -> str:
    return f"{'mixed' if use == 'both' else use} door"


def with_doors(day: Day, inbound: int, outbound: int, both: int | None = None) -> Day:
    """Set the number of doors; mixed ones stay as they are unless `both` is given.

    Pinned doors, then one door of each kind, are the last to go. New doors are plain, and close when
    all the other doors of their use do.
    """
    wanted = dict(
        zip(
            DOOR_PREFIXES,
            (inbound, outbound, door_counts(day)["both"] if both is None else both),
            strict=True,
        )
    )
    make_doors(*wanted.values())
    pinned = {truck.pin.door for _, truck in day.trucks()}
    used = {truck.pin.door for _, truck in day.trucks() if day.has_started(truck)}
    names = {door.id for door in day.doors}
    doors: list[Door] = []
    for use, number in wanted.items():
        present = [door for door in day.doors if door.use == use]
        if (in_use := sum(door.id in used for door in present)) > number:
            raise InputError(
                f"Trucks have already started at {counted(in_use, door_kind(use))}. "
                "Keep that many, or go back to the start of the day."
            )
        first_of_kind = {kind: door for door in reversed(present) for kind in door.kinds}.values()
        kept = sorted(present, key=lambda door: (door.id not in pinned, door not in first_of_kind))[:number]
        doors += [door for door in present if door in kept]
        closed = frozenset.intersection(*(door.closed for door in present or day.doors))
        free_names = (name for k in count(1) if (name := f"{DOOR_PREFIXES[use]} {k}") not in names)
        doors += [Door(next(free_names), use, closed=closed) for _ in range(number - len(kept))]
    return day if set(doors) == set(day.doors) else replace(day, doors=tuple(doors))


def with_trucks(day: Day, changed: Mapping[TruckKey, Truck | None], **settings: Any) -> Day:
    """Swap in or add the given trucks; None removes one. Reservations shrink to the loads that remain.

    Goods that lose their truck stay behind for its destination. A truck whose inbound half is removed no longer reloads.
    """
    inbound, outbound = (
        [truck for key, truck in {**day.by_key, **changed}.items() if key[0] == side and truck]
        for side in DIRECTIONS
    )
    gone = {name for (side, name), truck in changed.items() if side == "inbound" and truck is None}
    outbound = [replace(truck, reloads="") if truck.reloads in gone else truck for truck in outbound]
    if all(_goods_of(truck) == _goods_of(day.by_key.get(key)) for key, truck in changed.items()):
        return replace(day, inbound=tuple(inbound), outbound=tuple(outbound), **settings)
    stock = settings.pop("opening_stock", day.opening_stock)
    return replace(day, **readdressed(day, inbound, outbound, stock), **settings)


def _goods_of(truck: Truck | None) -> object:
    return truck and (truck.load, truck.reserved, truck.room, truck.destination)


def with_truck(day: Day, key: TruckKey, **changes: Any) -> Day:
    return with_trucks(day, {key: replace(day.by_key[key], **changes)})


def with_taken(truck: Truck, lines: Iterable[tuple[int, str, Exact]]) -> Truck:
    """A started truck that has taken these (slot, product, quantity), as far as its load has them."""
    left, by_slot = dict(truck.full_load), defaultdict[int, list[dict[str, Exact]]](list)
    for slot, product, quantity in lines:
        if taken := min(quantity, left.get(product, 0)):
            left[product] -= taken
            by_slot[slot].append({product: taken})
    loads = {slot: Load.summed(parts) for slot, parts in by_slot.items()}
    return replace(truck, took=loads.pop(truck.pin.slot or 1, Load()), took_later=loads)


def with_shared_closures_as_breaks(day: Day) -> Day:
    """The slots in which every door is closed become breaks, so that trucks may stay at their doors through them."""
    shared = shared_closures(day)
    doors = tuple(replace(door, closed=door.closed - shared) for door in day.doors)
    return replace(day, doors=doors, breaks=day.breaks | shared)


def shared_closures(day: Day) -> frozenset[int]:
    return frozenset.intersection(*(door.closed for door in day.doors))


def with_closure(day: Day, door_id: str, slots: Iterable[int]) -> Day:
    closed = frozenset(slots)
    doors = (replace(door, closed=door.closed | closed) if door.id == door_id else door for door in day.doors)
    return replace(day, doors=tuple(doors))


def scaled(day: Day, factor: Exact) -> Day:
    """Multiply every quantity, and the time at the doors. A truck's room stays, and so does its time."""

    def times(load: Mapping[str, Exact]) -> Load:
        return Load({product: quantity * factor for product, quantity in load.items()})

    changed = {}
    for side, trucks in zip(DIRECTIONS, (day.inbound, day.outbound), strict=True):
        with_loads = tuple(truck for truck in trucks if truck.room is None)
        slots = _scaled_durations(with_loads, factor)
        for truck in with_loads:
            changed[side, truck.id] = replace(
                truck,
                load=times(truck.load),
                duration=slots[truck.id],
                reserved={owner: times(part) for owner, part in truck.reserved.items()},
                took=truck.took and times(truck.took),
                took_later={slot: times(load) for slot, load in truck.took_later.items()},
            )
    inbound, outbound = (
        tuple(changed.get(key, truck) for key, truck in day.by_key.items() if key[0] == side)
        for side in DIRECTIONS
    )
    return replace(day, inbound=inbound, outbound=outbound, opening_stock=times(day.opening_stock))


def _scaled_durations(trucks: tuple[Truck, ...], factor: Exact) -> dict[str, int]:
    """Whole slots that keep the total in scale: rounding each one up would make 1% more cost a slot a truck."""
    slots = {truck.id: max(1, truck.duration * factor // 1) for truck in trucks}
    spare = round(sum(truck.duration for truck in trucks) * factor) - sum(slots.values())
    shortest = sorted(trucks, key=lambda truck: (slots[truck.id] - truck.duration * factor, -truck.units))
    return slots | {truck.id: slots[truck.id] + 1 for truck in shortest[: max(0, spare)]}


def with_handling_rate(
    day: Day, units_per_hour: Exact, setup_minutes: int, loading: Exact | None = None
) -> Day:
    """Record the rates, and derive the duration of each truck that has not started. `loading` is for outbound ones."""
    rates = {"unload_rate": units_per_hour, "load_rate": units_per_hour if loading is None else loading}
    if (least := min(rates.values())) <= 0:
        raise InputError(f"The handling rate is {quoted(pretty(least))}. Use a number above 0.")
    day = with_trucks(day, {}, setup_minutes=setup_minutes, **rates)
    return with_derived_durations(
        day, (key for key, truck in day.by_key.items() if not day.has_started(truck))
    )


def derived_duration(day: Day, direction: Direction, truck: Truck) -> int | None:
    """From the truck's load and the day's handling rate, rounded up to whole slots. None with no rate."""
    rate = day.unload_rate if direction == "inbound" else day.load_rate
    if rate is None:
        return None
    return max(1, -(-(day.setup_minutes + Fraction(60 * truck.units) / rate) // day.slot_minutes))


def with_derived_durations(day: Day, keys: Iterable[TruckKey]) -> Day:
    slots = {key: derived_duration(day, key[0], day.by_key[key]) for key in keys}
    changed = {key: replace(day.by_key[key], duration=count) for key, count in slots.items() if count}
    return with_trucks(day, changed) if changed else day


def timed_by_rate(day: Day) -> list[TruckKey]:
    """The trucks yet to start whose durations are what the handling rates give."""
    return [
        key
        for key, truck in day.by_key.items()
        if truck.duration == derived_duration(day, key[0], truck) and not day.has_started(truck)
    ]


def find_truck(day: Day, name: str, others: Iterable[TruckKey] = ()) -> TruckKey:
    """Find a truck by its id, or by `inbound:ID` or `outbound:ID` if both sides have that id."""
    keys = {*day.by_key, *others}
    found = [key for key in keys if key[1] == name] or [key for key in keys if ":".join(key) == name]
    if not found:
        raise InputError(f"The day has no truck {quoted(name)}. Check the spelling.")
    if len(found) > 1:
        raise InputError(f"Both sides have a truck {quoted(name)}. Write inbound:{name} or outbound:{name}.")
    return found[0]
