"""Goods and free floor space, both as stocks of whole units that trucks change after a delay."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.timeline import reserved_arrivals, split_into_lots
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Lot, Lots
from crossdock.solvers.problem.schedule import HELD

# The units that an outbound truck leaves without, by (truck, stock).
Missing = Mapping[tuple[int, int], int]
# (truck, amount, delay), before the amounts are whole.
_Changes = list[tuple[int, Exact, int]]


class Flow(NamedTuple):
    """A truck changes a stock by `amount`, `delay` slots after it starts."""

    truck: int
    stock: int
    amount: int
    delay: int


class Stock(NamedTuple):
    """Something that must never run out: a lot's ready stock, or free floor space.

    A truck may have several flows, all of one sign and in order of delay.
    """

    opening: int
    flows: list[Flow]

    @property
    def givers(self) -> list[Flow]:
        return [flow for flow in self.flows if flow.amount > 0]

    @property
    def takers(self) -> list[Flow]:
        return [flow for flow in self.flows if flow.amount < 0]

    def final(self, without: Collection[int] = ()) -> int:
        """The level once all trucks but these have come and gone."""
        return self.opening + sum(flow.amount for flow in self.flows if flow.truck not in without)

    def levels(self, starts: Sequence[int], idle: Collection[int] = ()) -> tuple[list[int], list[int]]:
        """The slots in which a planned truck touches the stock, and its level after each. `idle` trucks leave it as it is."""
        changes = defaultdict(int, {1: self.opening})
        for truck, _, amount, delay in self.flows:
            if starts[truck] != HELD:
                changes[starts[truck] + delay] += 0 if truck in idle else amount
        slots = sorted(changes)
        return slots, list(accumulate(changes[slot] for slot in slots))

    def lessened(self, units: Mapping[int, int]) -> "Stock":
        """With each of these trucks giving or taking so many units less. Its first flows shrink first."""
        flows, left = [], dict(units)
        for flow in self.flows:
            if cut := min(left.get(flow.truck, 0), abs(flow.amount)):
                left[flow.truck] -= cut
                flow = flow._replace(amount=flow.amount - cut if flow.amount > 0 else flow.amount + cut)
            if flow.amount:
                flows.append(flow)
        return Stock(self.opening, flows)

    def relaxed(self, largest: int) -> "Stock":
        """Round to amounts of at most `largest`, always in the plan's favour, so no plan is lost."""
        step = ceil_div(max((abs(flow.amount) for flow in self.flows), default=1), largest)
        if step == 1:
            return self
        flows = [flow._replace(amount=ceil_div(flow.amount, step)) for flow in self.flows]
        return Stock(self.opening // step, flows)


def stocks_of(day: Day, duration: list[int], transfer: int) -> tuple[list[Lot], list[Stock], Exact | None]:
    """The lots, their stocks followed by the floor's if it is limited, and the unit if all share one.

    They do on a day that ships short, where any part of a load may go and missed goods are added up.
    """
    by_lot: dict[Lot, _Changes] = defaultdict(list, {name: [] for name in day.products})
    floor: _Changes = []
    for j, truck in enumerate(day.inbound):
        unloaded = duration[j] - 1
        for lot, quantity in day.lots["inbound", truck.id].items():
            by_lot[lot].append((j, quantity, unloaded + transfer))
        if truck.units:
            floor.append((j, -truck.units, unloaded))
    for j, lots in enumerate(_lots_to_take(day), start=len(day.inbound)):
        for lot, quantity in lots.items():
            by_lot[lot].append((j, -quantity, 0))
        if lots:
            floor.append((j, sum(lots.values()), 0))
    openings: list[Exact] = [day.opening_stock.get(lot, 0) if isinstance(lot, str) else 0 for lot in by_lot]
    changes = list(by_lot.values())
    if day.floor_capacity is not None:
        openings.append(day.floor_capacity - sum(day.opening_stock.values()))
        changes.append(floor)
    shared = None
    if day.ships_short:
        amounts = (amount for own in changes for _, amount, _ in own)
        shared = common_unit([*openings, *amounts, *(truck.units for truck in day.outbound)])
    stocks = []
    for index, (opening, own) in enumerate(zip(openings, changes, strict=True)):
        unit = shared or common_unit(amount for _, amount, _ in own)
        stocks.append(
            Stock(opening // unit, [Flow(j, index, amount // unit, delay) for j, amount, delay in own])
        )
    return list(by_lot), stocks, shared


def _lots_to_take(day: Day) -> Iterator[Lots]:
    """For each outbound truck. Of what a started one took, as much was its own as had come in by then."""
    reserved = None
    for truck in day.outbound:
        if truck.took is None:
            yield day.lots["outbound", truck.id]
            continue
        if reserved is None:
            reserved = reserved_arrivals(day, {source.id: day.earliest(source) for source in day.inbound})
        loaded = [(day.earliest(truck), product, quantity) for product, quantity in truck.took.items()]
        yield {take.lot: take.quantity for take in split_into_lots(day, truck, loaded, reserved)}


def ceil_div(amount: int, step: int) -> int:
    return -(-amount // step)


def common_unit(numbers: Iterable[Exact]) -> Exact:
    """The largest number of which all are whole multiples."""
    distinct = set(numbers)
    numerator = math.gcd(*(number.numerator for number in distinct)) or 1
    return exact(Fraction(numerator, math.lcm(*(number.denominator for number in distinct))))
