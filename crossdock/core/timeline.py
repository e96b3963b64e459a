"""Stock levels over a plan, kept only at the slots where they change."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import accumulate

from crossdock.core.day import Day
from crossdock.core.exact import Exact
from crossdock.core.plan import Plan

# (slot, level from that slot on), in time order. Slot 0 holds the opening stock.
Levels = list[tuple[int, Exact]]


def ready_levels(day: Day, plan: Plan) -> dict[str, Levels]:
    """Each product's stock that is ready to load."""
    changes = {name: defaultdict(int, {0: day.opening_stock.get(name, 0)}) for name in day.products}
    for visit in plan.visits:
        inbound = visit.direction == "inbound"
        slot = visit.last_slot + day.transfer_slots if inbound else visit.first_slot
        for name, quantity in day.by_key[visit.key].load.items():
            changes[name][slot] += quantity if inbound else -quantity
    return {name: _levels(by_slot) for name, by_slot in changes.items()}


def floor_levels(day: Day, plan: Plan) -> Levels:
    """Everything on the floor after a slot, ready or still in transfer."""
    changes: dict[int, Exact] = defaultdict(int, {0: sum(day.opening_stock.values()), 1: 0})
    for visit in plan.visits:
        if visit.direction == "inbound":
            changes[visit.last_slot] += day.by_key[visit.key].units
        else:
            changes[visit.first_slot] -= day.by_key[visit.key].units
    return _levels(changes)


def _levels(changes: Mapping[int, Exact]) -> Levels:
    slots = sorted(changes)
    return list(zip(slots, accumulate(changes[slot] for slot in slots), strict=True))
