"""Stock levels over a plan, kept only at the slots where they change."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import accumulate

from crossdock.core.day import Day
from crossdock.core.plan import Plan, carried, units_carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, Lots, Reserved

# (slot, level from that slot on), in time order. Slot 0 holds the opening stock.
Levels = list[tuple[int, Exact]]


def lots_carried(day: Day, plan: Plan) -> Mapping[TruckKey, Lots]:
    """What each truck brings or takes. A short truck takes the goods that are reserved for it before any others."""
    if not plan.short:
        return day.lots
    own: dict[Lot, Exact] = defaultdict(int)
    for visit in plan.visits:
        for owner, part in day.by_key[visit.key].reserved.items():
            taker = plan.by_key.get(("outbound", owner))
            if taker and visit.last_slot + day.transfer_slots <= taker.first_slot:
                for product, quantity in part.items():
                    own[Reserved(product, owner)] += quantity
    found = dict(day.lots)
    for key in plan.missing:
        lots: dict[Lot, Exact] = {}
        for product, taken in carried(day, plan, key).items():
            reserved = Reserved(product, key[1])
            lots[product] = min(max(0, taken - own[reserved]), day.lots[key].get(product, 0))
            lots[reserved] = taken - lots[product]
        found[key] = {lot: quantity for lot, quantity in lots.items() if quantity}
    return found


def ready_levels(day: Day, plan: Plan) -> dict[Lot, Levels]:
    """Each lot's stock that is ready to load."""
    changes: dict[Lot, dict[int, Exact]] = {
        name: {0: day.opening_stock.get(name, 0)} for name in day.products
    }
    lots = lots_carried(day, plan)
    for visit in plan.visits:
        inbound = visit.direction == "inbound"
        slot = visit.last_slot + day.transfer_slots if inbound else visit.first_slot
        for lot, quantity in lots[visit.key].items():
            by_slot = changes.get(lot) or changes.setdefault(lot, {0: 0})
            by_slot[slot] = by_slot.get(slot, 0) + (quantity if inbound else -quantity)
    return {lot: _levels(by_slot) for lot, by_slot in changes.items()}


def crew_levels(day: Day, plan: Plan) -> list[tuple[int, int, int]]:
    """(slot, workers busy, workers on duty) from each slot in which either changes. Empty with no crew."""
    if not day.roster:
        return []
    changes = Counter({entry.first_slot: 0 for entry in day.roster})
    for visit in plan.visits:
        changes[visit.first_slot] += day.by_key[visit.key].workers
        changes[visit.last_slot + 1] -= day.by_key[visit.key].workers
    return [(slot, int(busy), on_duty(day.roster, slot)) for slot, busy in _levels(changes)]


def floor_levels(day: Day, plan: Plan) -> Levels:
    """Everything on the floor after a slot, ready or still in transfer."""
    changes: dict[int, Exact] = defaultdict(int, {0: sum(day.opening_stock.values()), 1: 0})
    for visit in plan.visits:
        if visit.direction == "inbound":
            changes[visit.last_slot] += day.by_key[visit.key].units
        else:
            changes[visit.first_slot] -= units_carried(day, plan, visit.key)
    return _levels(changes)


def _levels(changes: Mapping[int, Exact]) -> Levels:
    slots = sorted(changes)
    return list(zip(slots, accumulate(changes[slot] for slot in slots), strict=True))
