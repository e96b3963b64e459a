"""Plain reasons why a day has no plan. Each is a proof, but a day can be impossible without any of them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import or_

from crossdock.analysis.log.goods_left import goods_left
from crossdock.analysis.log.rest_of_day import RestOfDay
from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.truck import Direction, Truck, addressed_to
from crossdock.core.values.crew import on_duty, short_handed
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Load, Lot, product_of
from crossdock.core.values.slot_bits import bits_of, first_from
from crossdock.core.values.words import counted, listed

Sure = list[tuple[Direction, Truck]]


def plain_causes(day: Day) -> list[str]:
    """Name each cause and what to relax. Trucks that might be held prove nothing, so they are left out."""
    if day.has_log:
        return list(_never_came(day)) or plain_causes(RestOfDay(replace(day, floor_capacity=None)).day)
    sure: Sure = [
        (direction, truck)
        for direction, truck in day.trucks()
        if direction == "inbound" or not day.may_hold(truck)
    ]
    pinned = [(direction, truck) for direction, truck in sure if truck.pin.slot is not None]
    return list(_no_door(day, sure)) or [
        *_bad_pins(day, pinned),
        *_clashing_pins(day, pinned),
        *_too_few_workers(day, sure),
        *_cannot_leave(day, sure),
        *_not_unloaded_in_time(day, sure),
        *_pinned_before_goods(day, pinned),
        *_leaves_before_goods(day, sure),
        *_floor_too_small(day),
    ]


def _never_came(day: Day) -> Iterator[str]:
    for lot, quantity in goods_left(day).overdrawn.items():
        yield (
            f"Logged trucks took {pretty(quantity)} {product_of(lot)} more than had come in. "
            "Correct the loads, or replan from the log."
        )


def _doors_for(day: Day, direction: Direction, truck: Truck) -> list[Door]:
    return [door for door in day.doors if door.takes(direction, truck)]


def _no_door(day: Day, sure: Sure) -> Iterator[str]:
    alike = defaultdict(list)
    for direction, truck in sure:
        alike[direction, truck.needs, truck.pin.door].append(truck)
    for (direction, needs, pinned_door), trucks in alike.items():
        if _doors_for(day, direction, trucks[0]):
            continue
        names, kind = listed(truck.id for truck in trucks), f"{needs} {direction}" if needs else direction
        if pinned_door:
            yield f"Door {pinned_door} takes no {kind} trucks, yet is pinned for {names}. Change the pin or the door."
        elif needs:
            yield f"No {direction} door is of the kind '{needs}', needed by {names}. Give a door that kind, or drop the need."
        else:
            yield f"No door takes {direction} trucks, such as {names}. Add an {direction} or a mixed door."


def _bad_pins(day: Day, pinned: Sure) -> Iterator[str]:
    for direction, truck in pinned:
        first = day.earliest(truck)
        stay, pin = day.timing.stay(truck, first), f"{truck.id} is pinned to {day.clock.begins(first)}"
        if first < truck.arrival:
            yield f"{pin} but arrives at {day.clock.begins(truck.arrival)}. Move the pin later or remove it."
        elif first < day.now and not day.has_started(truck):
            yield f"{pin}, but it is {day.clock.begins(day.now)} and it has not started. Move the pin later or remove it."
        elif first in day.breaks:
            yield f"{pin}, in a break. Move the pin or the break."
        elif any(door.closed.isdisjoint(stay) for door in _doors_for(day, direction, truck)):
            continue
        elif day.has_started(truck):
            yield (
                f"{truck.id} started at {day.clock.begins(first)}, and its door closes before it is done. "
                f"Close the door from {day.clock.ends(stay[-1])} at the earliest."
            )
        else:
            yield f"{pin}, but every door it may use closes during its stay. Move the pin or the closure."


def _clashing_pins(day: Day, pinned: Sure) -> Iterator[str]:
    standing: dict[int, list[tuple[str, frozenset[str]]]] = defaultdict(list)
    for direction, truck in pinned:
        doors = frozenset(door.id for door in _doors_for(day, direction, truck))
        for slot in day.timing.stay(truck, day.earliest(truck)):
            standing[slot].append((truck.id, doors))
    closed = {door.id: door.closed for door in day.doors}
    reported = set()
    for slot, trucks in sorted(standing.items()):
        for pool in dict.fromkeys(doors for _, doors in trucks):
            rivals = tuple(name for name, doors in trucks if doors <= pool)
            open_doors = sorted(door for door in pool if slot not in closed[door])
            if len(rivals) > len(open_doors) > 0 and rivals not in reported:
                reported.add(rivals)
                where = f"door {open_doors[0]}" if len(open_doors) == 1 else counted(len(open_doors), "door")
                yield (
                    f"The pins of {listed(rivals)} clash: they need {where} at {day.clock.begins(slot)}. "
                    "Move or remove one of the pins."
                )


def _too_few_workers(day: Day, sure: Sure) -> Iterator[str]:
    most = max((entry.workers for entry in day.roster), default=None)
    if most is not None and (needy := [truck for _, truck in sure if truck.workers > most]):
        neediest = max(needy, key=lambda truck: truck.workers)
        also = f" Nor are there enough for {listed(t.id for t in needy if t is not neediest)}." * (
            len(needy) > 1
        )
        yield (
            f"{neediest.id} needs {counted(neediest.workers, 'worker')}, but at most {most} are ever on duty.{also} "
            f"Raise the crew to {neediest.workers}, or give it fewer workers."
        )
        return
    busy: dict[int, list[Truck]] = defaultdict(list)
    for truck in (truck for _, truck in sure if truck.pin.slot and truck.workers and day.roster):
        for slot in day.timing.working_slots(truck, day.earliest(truck)):
            busy[slot].append(truck)
    for slot, trucks in sorted(busy.items()):
        if (needed := sum(truck.workers for truck in trucks)) > on_duty(day.roster, slot):
            yield (
                f"At {day.clock.begins(slot)} the pinned or started trucks ({listed(t.id for t in trucks)}) need "
                f"{counted(needed, 'worker')}, with {on_duty(day.roster, slot)} on duty. Raise the crew then, or move a pin."
            )
            return


def _cannot_leave(day: Day, sure: Sure) -> Iterator[str]:
    """Each truck with a departure, or that the crew might leave behind, alone at the terminal."""
    closures: dict[tuple[Direction, str | None, str | None], set[int]] = {}
    for direction, truck in sure:
        if truck.reloads and any(_not_unloaded_in_time(day, [(direction, truck)])):
            # That cause names the later time, which is the one that would help.
            continue
        if truck.leaves_by is None and not (day.roster and day.roster[-1].workers < truck.workers):
            continue
        understaffed = short_handed(day.roster, truck.workers)
        if understaffed >> 1 == -1:
            continue
        if (alike := (direction, truck.needs, truck.pin.door)) not in closures:
            closures[alike] = {bits_of(door.closed) for door in _doors_for(day, direction, truck)}
        at_a_door = reduce(or_, (day.timing.starts_at_door(truck, ~closed) for closed in closures[alike]))
        staffed = day.timing.starts_with_workers(truck, ~understaffed)
        first, minutes = (
            first_from(at_a_door & staffed, day.earliest(truck)),
            day.timing.working_minutes(truck),
        )
        if first is None:
            yield (
                f"{truck.id} needs {counted(truck.workers, 'worker')} for {minutes} min, and from "
                f"{day.clock.begins(day.earliest(truck))} on so many are never on duty for so long. "
                "Raise the crew, or keep it on longer."
            )
        elif truck.leaves_by is not None and (done := day.timing.last_slot(truck, first)) > truck.leaves_by:
            yield (
                f"{truck.id} cannot leave by {day.clock.ends(truck.leaves_by)}: it cannot start before {day.clock.begins(first)} "
                f"and takes {minutes} min. Let it leave at {day.clock.ends(done)} or later."
            )


def _not_unloaded_in_time(day: Day, sure: Sure) -> Iterator[str]:
    for truck in (truck for _, truck in sure if truck.reloads):
        came_in = day.by_key["inbound", truck.reloads]
        empty = day.timing.last_slot(came_in, day.earliest(came_in))
        told = f"it comes in as {came_in.id}, which is not unloaded before {day.clock.ends(empty)}"
        if truck.pin.slot and truck.pin.slot <= empty:
            yield f"{truck.id} is pinned to {day.clock.begins(truck.pin.slot)}, but {told}. Move the pin later or remove it."
        elif truck.leaves_by and (done := day.timing.last_slot(truck, empty + 1)) > truck.leaves_by:
            yield (
                f"{truck.id} cannot leave by {day.clock.ends(truck.leaves_by)}: {told}. "
                f"Let it leave at {day.clock.ends(done)} or later."
            )


def _leaves_before_goods(day: Day, sure: Sure) -> Iterator[str]:
    owners = addressed_to(day.inbound)
    timed = [
        t
        for side, t in sure
        if side == "outbound" and not day.ships_short and (t.leaves_by or (t.pin.slot and t.id in owners))
    ]
    deliveries: dict[Lot, list[tuple[int, Exact, str]]] = defaultdict(list)
    for truck in day.inbound if timed else ():
        for lot, quantity in day.lots["inbound", truck.id].items():
            deliveries[lot].append((day.earliest_ready(truck), quantity, truck.id))
    for truck in timed:
        last_start = truck.pin.slot or day.timing.last_start_to_end_by(truck, truck.leaves_by or 0)
        needed_by = day.timing.last_loading_slot(truck, last_start)
        for lot, need in day.lots["outbound", truck.id].items():
            lack = need - sum(quantity for slot, quantity, _ in deliveries[lot] if slot <= needed_by)
            lack -= day.opening_stock.get(lot, 0)
            later = sorted(delivery for delivery in deliveries[lot] if delivery[0] > needed_by)
            if (
                lack > 0
                and later
                and last_start >= day.earliest(truck)
                and not (truck.pin.slot and isinstance(lot, str))
            ):
                what, relax = (
                    (f"is pinned to {day.clock.begins(last_start)}", "Move the pin later")
                    if truck.pin.slot
                    else (f"leaves by {day.clock.ends(truck.leaves_by or 0)}", "Let it leave later")
                )
                yield (
                    f"{truck.id} {what}, too soon for {pretty(lack)} {product_of(lot)}: {later[0][2]}'s goods cannot be ready "
                    f"before {day.clock.begins(later[0][0])}. {relax}, or choose 'Ship what we have' (ship_short)."
                )
                break


def _pinned_before_goods(day: Day, pinned: Sure) -> Iterator[str]:
    leaving = [t for side, t in pinned if side == "outbound" and (day.has_loaded(t) or not day.ships_short)]
    coming = sorted(day.inbound, key=day.earliest_ready, reverse=True)
    level = defaultdict(int, day.opening_stock)

    def needed_by(truck: Truck) -> int:
        return day.timing.last_loading_slot(truck, day.earliest(truck))

    for truck in sorted(leaving, key=needed_by):
        slot, load = day.earliest(truck), truck.took_in_all if day.has_loaded(truck) else truck.load
        while coming and day.earliest_ready(coming[-1]) <= needed_by(truck):
            for product, quantity in coming.pop().load.items():
                level[product] += quantity
        if missing := [
            f"{pretty(need - level[name])} {name}" for name, need in load.items() if need > level[name]
        ]:
            state, remedy = (
                ("is taken as started at", "Report it as not started, or correct the loads.")
                if day.has_started(truck)
                else ("is pinned to", "Move the pin later or remove it.")
            )
            yield f"{truck.id} {state} {day.clock.begins(slot)}, when it would still lack {listed(missing)}. {remedy}"
            continue
        for product, quantity in load.items():
            level[product] -= quantity


def _floor_too_small(day: Day) -> Iterator[str]:
    capacity = day.floor_capacity
    if capacity is None:
        return
    floor = f"the floor capacity of {pretty(capacity)}"
    wanted = Load.summed(truck.full_load for truck in day.outbound)
    surplus = sum(max(0, has - wanted.get(name, 0)) for name, has in day.supply.items())
    if 1 in day.breaks and (opening := sum(day.opening_stock.values())) > capacity:
        yield f"The day opens with a break, and {pretty(opening)} units, over {floor}. Raise it to at least {pretty(opening)}."
    if surplus > capacity:
        yield (
            f"{pretty(surplus)} units are wanted by no outbound truck and stay on the floor, over {floor}. "
            f"Raise it to at least {pretty(surplus)}, or bring in less."
        )
    # With no transfer time, goods can leave in the very slot they are unloaded.
    doors = 0 if day.transfer_slots else sum(door.use != "inbound" for door in day.doors)
    taken_at_once = sum(sorted((truck.units for truck in day.outbound), reverse=True)[:doors])
    too_big = [truck for truck in day.inbound if truck.units - taken_at_once > capacity]
    if too_big:
        largest, *others = sorted(too_big, key=lambda truck: -truck.units)
        also = f" Nor can it take the load of {listed(truck.id for truck in others)}." * bool(others)
        yield (
            f"{largest.id} brings {pretty(largest.units)} units, which {floor} can never take.{also} "
            f"Raise it to at least {pretty(largest.units - taken_at_once)}, or split the load{'s' * bool(others)}."
        )
