"""Stock slot by slot, with what came in and went out: well-timed goods leave no stock to see."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from heapq import nlargest
from itertools import accumulate

from crossdock.analysis.figures.destinations import freight_left
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.timeline import takes
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load, product_of


@dataclass(frozen=True)
class Trace:
    """Entry k is for `slots[k]`. Slot 0 is the opening; a slot in which nothing moves is left out."""

    slots: list[int]
    came_in: list[Exact]
    went_out: list[Exact]
    on_floor: list[Exact]


def _movements(day: Day, plan: Plan) -> Iterator[tuple[int, str, Exact]]:
    """(slot, product, quantity) for all that comes onto the floor, and with the quantity below zero, leaves it."""
    for visit in plan.visits:
        if visit.direction == "inbound":
            for product, quantity in day.by_key[visit.key].load.items():
                yield visit.last_slot, product, quantity
    for taken in takes(day, plan).values():
        for slot, lot, quantity in taken:
            yield slot, product_of(lot), -quantity


def traces(day: Day, plan: Plan, products: Iterable[str]) -> dict[str, Trace]:
    changes: dict[str, list[tuple[int, Exact]]] = {product: [] for product in products}
    for slot, product, quantity in _movements(day, plan):
        if product in changes:
            changes[product].append((slot, quantity))
    return {product: _trace(day.opening_stock.get(product, 0), own) for product, own in changes.items()}


def total_trace(day: Day, plan: Plan) -> Trace:
    changes = [(slot, quantity) for slot, _, quantity in _movements(day, plan)]
    return _trace(sum(day.opening_stock.values()), changes)


def telling_products(day: Day, plan: Plan, most: int = 4) -> list[str]:
    """The products to look at first: those most short or left behind, then longest on the floor, then largest."""
    standing: dict[str, Exact] = defaultdict(int)
    for product, quantity in day.opening_stock.items():
        standing[product] += quantity * plan.last_slot
    for slot, product, quantity in _movements(day, plan):
        standing[product] += quantity * (plan.last_slot - slot)
    missing = Load.summed(truck.missing for truck in plan.short) if plan.short else day.shortfall
    missing = Load.summed([missing, freight_left(day, plan)])
    return nlargest(
        most, day.products, lambda name: (missing.get(name, 0), standing[name], day.supply.get(name, 0))
    )


def products_to_show(day: Day, plan: Plan, most: int = 4) -> list[str]:
    """The `telling_products`, in the file's order."""
    return sorted(telling_products(day, plan, most), key=day.products.index)


def _trace(opening: Exact, changes: list[tuple[int, Exact]]) -> Trace:
    slots = [0, *sorted({slot for slot, _ in changes})]
    came_in: dict[int, Exact] = dict.fromkeys(slots, 0)
    went_out: dict[int, Exact] = dict.fromkeys(slots, 0)
    for slot, quantity in changes:
        if quantity > 0:
            came_in[slot] += quantity
        else:
            went_out[slot] -= quantity
    on_floor = accumulate((came_in[slot] - went_out[slot] for slot in slots[1:]), initial=opening)
    return Trace(slots, list(came_in.values()), list(went_out.values()), list(on_floor))
