"""The exact checker, which vets every plan before anyone sees it.

It works out times and stocks by itself, and shares none of that with the solvers, `timing.py` or `timeline.py`.
A logged truck is held only to its log. The rules bind the others, with what the logged ones leave to them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import count, islice

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.plan import Plan, Visit, carried, lacking
from crossdock.core.truck import Truck
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Load, Lot, Reserved
from crossdock.core.values.words import counted

# (slot, outbound truck, product, quantity)
_Loaded = tuple[int, str, str, Exact]


def check(day: Day, plan: Plan) -> list[str]:
    """Return, in a planner's words, each way in which the plan cannot be run. Empty means it can."""
    if faults := list(_roll_call(day, plan)) or list(_short_list(day, plan)):
        return faults
    doors = {door.id: door for door in day.doors}
    for visit in plan.visits:
        faults += _visit_faults(day, visit, doors.get(visit.door))
    loaded = _loaded(day, plan)
    return [
        *faults,
        *_loading_faults(day, plan),
        *_reloads(day, plan),
        *_clashes(day, plan),
        *_overwork(day, plan),
        *_shortages(day, plan, loaded),
        *_overflow(day, plan, loaded),
        *_held(day, plan),
    ]


def _roll_call(day: Day, plan: Plan) -> Iterator[str]:
    named = Counter(visit.key for visit in plan.visits)
    named.update(("outbound", held.truck) for held in plan.held)
    for direction, name in named:
        if (direction, name) not in day.by_key:
            yield f"The plan has {direction} truck {name}, which is not in the day."
    for direction, name in day.by_key:
        if (times := named[direction, name]) != 1:
            yield f"The plan has {direction} truck {name} {times} times, not once."


def _short_list(day: Day, plan: Plan) -> Iterator[str]:
    logged = {truck.id for truck in day.outbound if truck.is_logged}
    if not day.ships_short and (short := [line.truck for line in plan.short if line.truck not in logged]):
        yield f"{short[0]} leaves short on a day that holds whole trucks."
    if plan.held and day.ships_short:
        yield f"{plan.held[0].truck} is held on a day that ships what it has."
    for name, times in Counter(short.truck for short in plan.short).items():
        truck, missing = day.by_key.get(("outbound", name)), plan.missing["outbound", name]
        if times > 1 or truck is None:
            yield f"The plan lists {name} as short {counted(times, 'time')}, and may do so once for an outbound truck of the day."
        elif not missing or any(
            not 0 < lack <= truck.load.get(product, 0) for product, lack in missing.items()
        ):
            yield f"{name} is listed as short of goods that are not in its load."
    if plan.loading is None and day.destination_freight:
        yield "The plan does not say what is loaded when, and trucks with room have no load of their own."
    elif plan.loading is None and logged:
        yield "The plan does not say what is loaded when, and logged trucks may have waited for their goods."
    for name in dict.fromkeys(line.truck for line in plan.loading or ()):
        if ("outbound", name) not in plan.by_key:
            yield f"{name} takes goods, but is not an outbound truck of the plan."
    for truck in day.outbound:
        if (truck.took is not None or truck.is_logged) and not _keeps_the_past(day, plan, truck):
            yield f"{truck.id} has started, and the plan changes what it took."


def _keeps_the_past(day: Day, plan: Plan, truck: Truck) -> bool:
    if plan.loading is None:
        return not truck.took_later and carried(day, plan, ("outbound", truck.id)) == truck.took
    planned: dict[tuple[int, str], Exact] = defaultdict(int)
    for line in plan.loaded.get(("outbound", truck.id), ()):
        if line.slot < day.now and line.quantity:
            planned[line.slot, line.product] += line.quantity
    return planned == {(slot, product): quantity for slot, product, quantity in truck.took_when}


def _worked(day: Day, first: int, slots: int) -> list[int]:
    """The first so many slots from then on that are not in a break."""
    return list(islice((slot for slot in count(first) if slot not in day.breaks), slots))


def _visit_faults(day: Day, visit: Visit, door: Door | None) -> Iterator[str]:
    truck, clock, first = day.by_key[visit.key], day.clock, visit.first_slot
    if truck.logged_end is not None:
        if (visit.door, first, visit.last_slot) != (truck.pin.door, truck.pin.slot, truck.logged_end):
            stay = clock.span(truck.pin.slot or 1, truck.logged_end)
            yield f"The log has {truck.id} at door {truck.pin.door}, {stay}, and the plan has it elsewhere."
        return
    worked = _worked(day, first, truck.duration)
    if first in day.breaks:
        yield f"{truck.id} starts at {clock.begins(first)}, in a break."
    elif visit.last_slot != worked[-1]:
        yield f"{truck.id} needs {truck.duration * day.slot_minutes} min at its door."
    if first < truck.arrival:
        yield f"{truck.id} starts at {clock.begins(first)} but arrives at {clock.begins(truck.arrival)}."
    elif first < day.now and not day.has_started(truck):
        yield f"{truck.id} starts at {clock.begins(first)}, in the past: it is {clock.begins(day.now)}."
    if truck.pin.slot is not None and truck.pin.slot != first:
        yield f"{truck.id} is pinned to {clock.begins(truck.pin.slot)} but starts at {clock.begins(first)}."
    if truck.leaves_by is not None and visit.last_slot > truck.leaves_by:
        yield f"{truck.id} leaves by {clock.ends(truck.leaves_by)} but stays until {clock.ends(visit.last_slot)}."
    if door is None:
        yield f"{truck.id} is at door {visit.door}, which is not in the day."
        return
    if truck.pin.door not in (None, door.id):
        yield f"{truck.id} is pinned to door {truck.pin.door} but stands at {door.id}."
    if door.use not in (visit.direction, "both"):
        yield f"{truck.id} is {visit.direction}, but door {door.id} takes only {door.use} trucks."
    if truck.needs is not None and truck.needs not in door.kinds:
        yield f"{truck.id} needs a {truck.needs} door, and {door.id} is not one."
    if closed := door.closed.intersection(range(first, worked[-1] + 1)):
        yield f"{truck.id} stands at door {door.id} at {clock.begins(min(closed))}, when it is closed."


def _loading_faults(day: Day, plan: Plan) -> Iterator[str]:
    if plan.loading is None:
        return
    for visit in (visit for visit in plan.visits if visit.direction == "outbound"):
        truck, lines = day.by_key[visit.key], plan.loaded.get(visit.key, [])
        worked = _worked(day, visit.first_slot, truck.duration if day.loads_live else 1)
        slots_done = {slot: done for done, slot in enumerate(worked)}
        still_to_take = sum(line.quantity for line in lines)
        for line in lines:
            if line.quantity < 0 or line.quantity % day.step:
                yield f"{truck.id} takes {pretty(line.quantity)} {line.product}. Goods are loaded in steps of {pretty(day.step)}."
            elif truck.is_logged:
                if line.slot not in visit.slots or (line.slot >= day.now and line.slot in day.breaks):
                    yield f"{truck.id} cannot take {line.product} at {day.clock.begins(line.slot)}: it is not being loaded then."
            elif line.slot not in slots_done:
                yield f"{truck.id} cannot take {line.product} at {day.clock.begins(line.slot)}: it is not being loaded then."
            elif still_to_take * len(worked) > truck.units * (len(worked) - slots_done[line.slot]):
                when = day.clock.begins(line.slot)
                yield f"{truck.id} still has {pretty(still_to_take)} units to load at {when}, more than it has time for."
                break
            still_to_take -= line.quantity
        taken = Load.summed({line.product: line.quantity} for line in lines)
        if taken != carried(day, plan, visit.key) or not taken.keys() <= truck.full_load.keys():
            yield f"{truck.id} does not take what the plan says that it carries."


def _reloads(day: Day, plan: Plan) -> Iterator[str]:
    for name, truck in day.reloaded_as.items():
        unloading, loading = plan.by_key["inbound", name], plan.by_key.get(("outbound", truck.id))
        if loading and loading.first_slot <= unloading.last_slot and not truck.is_logged:
            yield (
                f"{truck.id} is loaded from {day.clock.begins(loading.first_slot)}, but the same vehicle is "
                f"not unloaded until {day.clock.ends(unloading.last_slot)}."
            )


def _clashes(day: Day, plan: Plan) -> Iterator[str]:
    queues = defaultdict(list)
    for visit in sorted(plan.visits, key=lambda visit: visit.first_slot):
        queues[visit.door].append(visit)
    for door, queue in queues.items():
        ahead = queue[0]
        for behind in queue[1:]:
            are_facts = day.by_key[ahead.key].is_logged and day.by_key[behind.key].is_logged
            if behind.first_slot <= ahead.last_slot and not are_facts:
                when = day.clock.begins(behind.first_slot)
                yield f"Door {door} holds both {ahead.truck} and {behind.truck} at {when}."
            if behind.last_slot > ahead.last_slot or not day.by_key[behind.key].is_logged:
                ahead = behind


def _overwork(day: Day, plan: Plan) -> Iterator[str]:
    if not day.roster:
        return
    after_breaks = (slot + 1 for slot in day.breaks)
    changes = Counter(dict.fromkeys([*(entry.first_slot for entry in day.roster), *after_breaks], 0))
    planned: set[int] = set()
    for visit in plan.visits:
        truck = day.by_key[visit.key]
        changes[visit.first_slot] += truck.workers
        changes[visit.last_slot + 1] -= truck.workers
        if truck.workers and not truck.is_logged:
            planned.update(visit.slots)
    for slot, busy in _running_totals(changes):
        if slot in planned and slot not in day.breaks and busy > (crew := on_duty(day.roster, slot)):
            yield f"The trucks need {counted(int(busy), 'worker')} at {day.clock.begins(slot)}, with {crew} on duty."
            return


def _loaded(day: Day, plan: Plan) -> list[_Loaded]:
    """In time order, wherever a truck takes one product more than once."""
    if plan.loading is not None:
        return sorted((line.slot, line.truck, line.product, line.quantity) for line in plan.loading)
    return [
        (visit.first_slot, visit.truck, product, quantity)
        for visit in plan.visits
        if visit.direction == "outbound"
        for product, quantity in carried(day, plan, visit.key).items()
    ]


def _shortages(day: Day, plan: Plan, loaded: list[_Loaded]) -> Iterator[str]:
    changes: dict[Lot, dict[int, Exact]] = defaultdict(lambda: defaultdict(int))
    for product in day.products:
        changes[product][0] = day.opening_stock.get(product, 0)
    for visit in plan.visits:
        if visit.direction == "inbound":
            ready = [visit.last_slot, *_worked(day, visit.last_slot + 1, day.transfer_slots)][-1]
            for lot, quantity in day.lots[visit.key].items():
                changes[lot][ready] += quantity
    # Logged trucks may have taken goods before they were ready. Others get those only once that is made good.
    still_taken: set[tuple[int, Lot]] = set()
    own_so_far: dict[Lot, Exact] = defaultdict(int)
    unreserved_so_far: dict[Lot, Exact] = defaultdict(int)
    for slot, truck, product, quantity in loaded:
        unreserved, is_fact = quantity, slot < day.now and truck in day.logged_lots
        # A pair finds a `Reserved`, and is far quicker to make.
        if (product, truck) in changes:
            own = Reserved(product, truck)
            own_ready = sum(change for since, change in changes[own].items() if since <= slot)
            if is_fact:
                own_ready = day.logged_lots[truck].get(own, 0) - own_so_far[own]
            may_take = day.lots["outbound", truck].get(product, 0) - unreserved_so_far[own]
            unreserved = min(max(0, quantity - own_ready), may_take)
            unreserved_so_far[own] += unreserved
            own_so_far[own] += quantity - unreserved
            changes[own][slot] -= quantity - unreserved
            if quantity > unreserved and not is_fact:
                still_taken.add((slot, own))
        changes[product][slot] -= unreserved
        if unreserved and not is_fact:
            still_taken.add((slot, product))
    for lot, by_slot in changes.items():
        for slot, level in _running_totals(by_slot):
            if level < 0 and day.has_log and (slot, lot) not in still_taken and slot < max(by_slot):
                continue
            if level < 0 and lot in day.destination_freight:
                yield f"{pretty(-level)} of the freight for {lot} is not ready to load at {day.clock.begins(slot)}."
                break
            if level < 0:
                goods = lot if isinstance(lot, str) else f"{lot.product} reserved for {lot.truck}"
                yield f"{goods} is short by {pretty(-level)} at {day.clock.begins(slot)}."
                break


def _overflow(day: Day, plan: Plan, loaded: list[_Loaded]) -> Iterator[str]:
    if day.floor_capacity is None:
        return
    changes: dict[int, Exact] = defaultdict(int, {1: sum(day.opening_stock.values())})
    # If logged trucks have overfilled the floor, no other may add to it.
    added_to: set[int] = set()
    for visit in plan.visits:
        if visit.direction == "inbound":
            truck = day.by_key[visit.key]
            changes[visit.last_slot] += truck.units
            if truck.units and not truck.is_logged:
                added_to.add(visit.last_slot)
    for slot, _, _, quantity in loaded:
        changes[slot] -= quantity
    for slot, level in _running_totals(changes):
        if level > day.floor_capacity and (slot in added_to or not day.has_log):
            yield (
                f"The floor holds {pretty(level)} at {day.clock.ends(slot)}, "
                f"over its capacity of {pretty(day.floor_capacity)}."
            )
            return


def _running_totals(changes: Mapping[int, Exact]) -> Iterator[tuple[int, Exact]]:
    total: Exact = 0
    for slot in sorted(changes):
        total += changes[slot]
        yield slot, total


def _held(day: Day, plan: Plan) -> Iterator[str]:
    if not plan.held:
        return
    lacks = lacking(day, {visit.truck for visit in plan.visits if visit.direction == "outbound"})
    for held in plan.held:
        missing = lacks[held.truck]
        if day.has_started(day.by_key["outbound", held.truck]):
            yield f"{held.truck} is held although it has started."
        elif not missing:
            yield f"{held.truck} is held although its load is there."
        elif missing != held.missing:
            yield f"{held.truck} is held with the wrong list of what it misses."
