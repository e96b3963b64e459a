"""Stock slot by slot, with what came in and went out: well-timed goods leave no stock to see."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from heapq import nlargest
from itertools import accumulate

from crossdock.core.day import Day
from crossdock.core.plan import Plan, carried, units_carried
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load


@dataclass(frozen=True)
class Trace:
    """Entry k is for `slots[k]`. Slot 0 is the opening; a slot in which nothing moves is left out."""

    slots: list[int]
    came_in: list[Exact]
    went_out: list[Exact]
    on_floor: list[Exact]


def traces(day: Day, plan: Plan, products: Iterable[str]) -> dict[str, Trace]:
    changes: dict[str, dict[int, list[Exact]]] = {
        product: defaultdict(lambda: [0, 0]) for product in products
    }
    for visit in plan.visits:
        side = int(visit.direction == "outbound")
        for product, quantity in carried(day, plan, visit.key).items():
            if product in changes:
                changes[product][visit.first_slot if side else visit.last_slot][side] += quantity
    return {
        product: _trace(day.opening_stock.get(product, 0), by_slot) for product, by_slot in changes.items()
    }


def total_trace(day: Day, plan: Plan) -> Trace:
    changes: dict[int, list[Exact]] = defaultdict(lambda: [0, 0])
    for visit in plan.visits:
        side = int(visit.direction == "outbound")
        changes[visit.first_slot if side else visit.last_slot][side] += units_carried(day, plan, visit.key)
    return _trace(sum(day.opening_stock.values()), changes)


def telling_products(day: Day, plan: Plan, most: int = 4) -> list[str]:
    """The products to look at first: the shortest, then those that stand longest on the floor, then the largest."""
    standing: dict[str, Exact] = defaultdict(int)
    for product, quantity in day.opening_stock.items():
        standing[product] += quantity * plan.last_slot
    for visit in plan.visits:
        slots = (
            plan.last_slot - visit.last_slot
            if visit.direction == "inbound"
            else visit.first_slot - plan.last_slot
        )
        for product, quantity in carried(day, plan, visit.key).items():
            standing[product] += quantity * slots
    missing = Load.summed(truck.missing for truck in plan.short) if plan.short else day.shortfall
    return nlargest(
        most, day.products, lambda name: (missing.get(name, 0), standing[name], day.supply.get(name, 0))
    )


def _trace(opening: Exact, changes: dict[int, list[Exact]]) -> Trace:
    slots = sorted(changes)
    came_in, went_out = ([changes[slot][side] for slot in slots] for side in (0, 1))
    on_floor = accumulate((changes[slot][0] - changes[slot][1] for slot in slots), initial=opening)
    return Trace([0, *slots], [0, *came_in], [0, *went_out], list(on_floor))
