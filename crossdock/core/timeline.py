"""What a plan takes and leaves over time. Levels are kept only at the slots where they change."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.plan import Loaded, Plan, Visit, carried
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.clock import runs
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, Lots, Reserved
from crossdock.core.values.memo import once_each

# (slot, level from that slot on), in time order. Slot 0 holds the opening stock.
Levels = list[tuple[int, Exact]]
# By lot: (the slot from which they are ready, quantity).
ReservedArrivals = Mapping[Lot, list[tuple[int, Exact]]]


class Take(NamedTuple):
    """Goods that go from the floor onto an outbound truck."""

    slot: int
    lot: Lot
    quantity: Exact


@once_each
def takes(day: Day, plan: Plan) -> Mapping[TruckKey, list[Take]]:
    """What each outbound truck of the plan takes, in time order."""
    starts = {visit.truck: visit.first_slot for visit in plan.visits if visit.direction == "inbound"}
    reserved = reserved_arrivals(day, starts)
    return {
        visit.key: split_into_lots(day, day.by_key[visit.key], loaded(day, plan, visit), reserved)
        for visit in plan.visits
        if visit.direction == "outbound"
    }


def loaded(day: Day, plan: Plan, visit: Visit) -> list[tuple[int, str, Exact]]:
    """What an outbound truck takes, as (slot, product, quantity) in time order."""
    if plan.loading is not None:
        return [(line.slot, line.product, line.quantity) for line in plan.loaded.get(visit.key, ())]
    return [
        (visit.first_slot, product, quantity) for product, quantity in carried(day, plan, visit.key).items()
    ]


def with_loading_put_off(day: Day, plan: Plan, keys: Collection[TruckKey]) -> Plan:
    """With these trucks taking their goods in the same order, each as late as the pace allows. The past stays."""
    lines = [line for line in plan.loading or () if ("outbound", line.truck) not in keys]
    for visit in (plan.by_key[key] for key in keys):
        truck = day.by_key[visit.key]
        still_to_take: Exact = 0
        for slot, product, quantity in reversed(loaded(day, plan, visit)):
            still_to_take += quantity
            if quantity and slot >= day.now and not truck.is_logged:
                slot = day.timing.needed_by(truck, visit.first_slot, Fraction(still_to_take) / truck.units)
            lines.append(Loaded(truck.id, slot, product, quantity))
    return replace(plan, loading=tuple(lines))


def reserved_arrivals(day: Day, starts: Mapping[str, int]) -> ReservedArrivals:
    """When reserved goods are ready, given the start of each inbound truck."""
    arrivals: dict[Lot, list[tuple[int, Exact]]] = defaultdict(list)
    for truck in day.inbound:
        for owner, part in truck.reserved.items():
            ready = day.timing.ready_if_started(truck, starts[truck.id])
            for product, quantity in part.items():
                arrivals[Reserved(product, owner)].append((ready, quantity))
    return dict(arrivals)


def split_into_lots(
    day: Day, truck: Truck, lines: Iterable[tuple[int, str, Exact]], reserved: ReservedArrivals
) -> list[Take]:
    """`lines` are (slot, product, quantity). A truck takes the goods that are reserved for it before any others."""
    if not reserved:
        return [Take(*line) for line in lines]
    found, lots = [], day.lots["outbound", truck.id]
    used: dict[Lot, Exact] = defaultdict(int)
    for slot, product, quantity in lines:
        own = Reserved(product, truck.id)
        own_ready = sum(amount for ready, amount in reserved.get(own, ()) if ready <= slot) - used[own]
        if truck.is_logged and slot < day.now:
            own_ready = day.logged_lots[truck.id].get(own, 0) - used[own]
        unreserved = min(max(0, quantity - own_ready), lots.get(product, 0) - used[product])
        for lot, amount in ((own, quantity - unreserved), (product, unreserved)):
            if amount:
                found.append(Take(slot, lot, amount))
                used[lot] += amount
    return found


def lots_taken(day: Day, plan: Plan, key: TruckKey) -> Lots:
    lots: dict[Lot, Exact] = defaultdict(int)
    for take in takes(day, plan)[key]:
        lots[take.lot] += take.quantity
    return dict(lots)


def ready_levels(day: Day, plan: Plan) -> dict[Lot, Levels]:
    """Each lot's stock that is ready to load."""
    changes: dict[Lot, dict[int, Exact]] = defaultdict(lambda: defaultdict(int, {0: 0}))
    for product in day.products:
        changes[product][0] = day.opening_stock.get(product, 0)
    for visit in plan.visits:
        if visit.direction == "inbound":
            ready = day.timing.ready_slot(visit.last_slot)
            for lot, quantity in day.lots[visit.key].items():
                changes[lot][ready] += quantity
    for taken in takes(day, plan).values():
        for slot, lot, quantity in taken:
            changes[lot][slot] -= quantity
    return {lot: _levels(by_slot) for lot, by_slot in changes.items()}


def crew_levels(day: Day, plan: Plan) -> list[tuple[int, int, int]]:
    """(slot, workers busy, workers on duty) from each slot in which either changes. Empty with no crew."""
    if not day.roster:
        return []
    changes = Counter({entry.first_slot: 0 for entry in day.roster})
    for visit in plan.visits:
        truck = day.by_key[visit.key]
        for first, last in runs(set(day.timing.working_slots(truck, visit.first_slot))):
            changes[first] += truck.workers
            changes[last + 1] -= truck.workers
    return [(slot, int(busy), on_duty(day.roster, slot)) for slot, busy in _levels(changes)]


def floor_levels(day: Day, plan: Plan) -> Levels:
    """Everything on the floor after a slot, ready or still in transfer."""
    changes: dict[int, Exact] = defaultdict(int, {0: sum(day.opening_stock.values()), 1: 0})
    for visit in plan.visits:
        if visit.direction == "inbound":
            changes[visit.last_slot] += day.by_key[visit.key].units
    for taken in takes(day, plan).values():
        for take in taken:
            changes[take.slot] -= take.quantity
    return _levels(changes)


def _levels(changes: Mapping[int, Exact]) -> Levels:
    slots = sorted(changes)
    return list(zip(slots, accumulate(changes[slot] for slot in slots), strict=True))
