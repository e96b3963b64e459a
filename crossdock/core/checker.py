"""The exact checker, which vets every plan before anyone sees it.

It works out times and stocks by itself, and shares none of that with the solvers, `timing.py` or `timeline.py`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.plan import Plan, Visit, carried, lacking
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Lot, Reserved
from crossdock.core.values.words import counted


class _Loaded(NamedTuple):
    slot: int
    truck: str
    product: str
    quantity: Exact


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
        if (count := named[direction, name]) != 1:
            yield f"The plan has {direction} truck {name} {count} times, not once."


def _short_list(day: Day, plan: Plan) -> Iterator[str]:
    if plan.short and not day.ships_short:
        yield f"{plan.short[0].truck} leaves short on a day that holds whole trucks."
    if plan.held and day.ships_short:
        yield f"{plan.held[0].truck} is held on a day that ships what it has."
    for name, count in Counter(short.truck for short in plan.short).items():
        truck, missing = day.by_key.get(("outbound", name)), plan.missing["outbound", name]
        if count > 1 or truck is None:
            yield f"The plan lists {name} as short {counted(count, 'time')}, and may do so once for an outbound truck of the day."
        elif not missing or any(
            not 0 < lack <= truck.load.get(product, 0) for product, lack in missing.items()
        ):
            yield f"{name} is listed as short of goods that are not in its load."
    for truck in day.outbound:
        if truck.took is not None and carried(day, plan, ("outbound", truck.id)) != truck.took:
            yield f"{truck.id} has started, and the plan changes what it took."


def _visit_faults(day: Day, visit: Visit, door: Door | None) -> Iterator[str]:
    truck, clock, first = day.by_key[visit.key], day.clock, visit.first_slot
    if visit.last_slot - first + 1 != truck.duration:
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
    if closed := door.closed.intersection(range(first, first + truck.duration)):
        yield f"{truck.id} stands at door {door.id} at {clock.begins(min(closed))}, when it is closed."


def _clashes(day: Day, plan: Plan) -> Iterator[str]:
    queues = defaultdict(list)
    for visit in sorted(plan.visits, key=lambda visit: visit.first_slot):
        queues[visit.door].append(visit)
    for door, queue in queues.items():
        for ahead, behind in pairwise(queue):
            if behind.first_slot <= ahead.last_slot:
                when = day.clock.begins(behind.first_slot)
                yield f"Door {door} holds both {ahead.truck} and {behind.truck} at {when}."


def _overwork(day: Day, plan: Plan) -> Iterator[str]:
    if not day.roster:
        return
    changes = Counter({entry.first_slot: 0 for entry in day.roster})
    for visit in plan.visits:
        changes[visit.first_slot] += day.by_key[visit.key].workers
        changes[visit.last_slot + 1] -= day.by_key[visit.key].workers
    for slot, busy in _running_totals(changes):
        if busy > (crew := on_duty(day.roster, slot)):
            yield f"The trucks need {counted(int(busy), 'worker')} at {day.clock.begins(slot)}, with {crew} on duty."
            return


def _loaded(day: Day, plan: Plan) -> list[_Loaded]:
    return [
        _Loaded(visit.first_slot, visit.truck, product, quantity)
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
            ready = visit.last_slot + day.transfer_slots
            for lot, quantity in day.lots[visit.key].items():
                changes[lot][ready] += quantity
    for slot, truck, product, quantity in loaded:
        unreserved = quantity
        # A pair finds a `Reserved`, and is far quicker to make.
        if (product, truck) in changes:
            own = changes[Reserved(product, truck)]
            own_ready = sum(change for since, change in own.items() if since <= slot)
            unreserved = min(max(0, quantity - own_ready), day.lots["outbound", truck].get(product, 0))
            own[slot] -= quantity - unreserved
        changes[product][slot] -= unreserved
    for lot, by_slot in changes.items():
        for slot, level in _running_totals(by_slot):
            if level < 0:
                goods = lot if isinstance(lot, str) else f"{lot.product} reserved for {lot.truck}"
                yield f"{goods} is short by {pretty(-level)} at {day.clock.begins(slot)}."
                break


def _overflow(day: Day, plan: Plan, loaded: list[_Loaded]) -> Iterator[str]:
    if day.floor_capacity is None:
        return
    changes: dict[int, Exact] = defaultdict(int, {1: sum(day.opening_stock.values())})
    for visit in plan.visits:
        if visit.direction == "inbound":
            changes[visit.last_slot] += day.by_key[visit.key].units
    for line in loaded:
        changes[line.slot] -= line.quantity
    for slot, level in _running_totals(changes):
        if level > day.floor_capacity:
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
