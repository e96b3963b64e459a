"""Goods and free floor space, both as stocks of whole units that trucks change after a delay."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Lot, Lots, Reserved

# The units that an outbound truck leaves without, by (truck, stock).
Missing = Mapping[tuple[int, int], int]


class Flow(NamedTuple):
    """A truck changes a stock by `amount`, `delay` slots after it starts."""

    truck: int
    stock: int
    amount: int
    delay: int


class Stock(NamedTuple):
    """Something that must never run out: a lot's ready stock, or free floor space."""

    opening: int
    flows: list[Flow]

    def relaxed(self, largest: int) -> "Stock":
        """Round to amounts of at most `largest`, always in the plan's favour, so no plan is lost."""
        step = -(-max((abs(flow.amount) for flow in self.flows), default=1) // largest)
        if step == 1:
            return self
        flows = [flow._replace(amount=-(-flow.amount // step)) for flow in self.flows]
        return Stock(self.opening // step, flows)


def stocks_of(day: Day) -> tuple[list[Lot], list[Stock], Exact | None]:
    """The lots, their stocks followed by the floor's if it is limited, and the unit if all share one.

    They do on a day that ships short, where any part of a load may go and missed goods are added up.
    """
    moves: dict[Lot | None, list[tuple[int, Exact, int]]] = defaultdict(
        list, {name: [] for name in day.products}
    )
    floor = []
    for j, (key, truck) in enumerate(day.by_key.items()):
        inbound, lots = key[0] == "inbound", day.lots[key] if truck.took is None else _lots_taken(day, truck)
        sign, delay = (1, truck.duration - 1 + day.transfer_slots) if inbound else (-1, 0)
        for lot, quantity in lots.items():
            moves[lot].append((j, sign * quantity, delay))
        if lots:
            floor.append((j, -sign * sum(lots.values()), truck.duration - 1 if inbound else 0))
    names = [lot for lot in moves if lot is not None]
    openings: list[Exact] = [day.opening_stock.get(lot, 0) if isinstance(lot, str) else 0 for lot in names]
    if day.floor_capacity is not None:
        openings.append(day.floor_capacity - sum(day.opening_stock.values()))
        moves[None] = floor
    shared = None
    if day.ships_short:
        amounts = (amount for changes in moves.values() for _, amount, _ in changes)
        shared = common_unit([*openings, *amounts, *(truck.units for truck in day.outbound)])
    stocks = []
    for index, (opening, changes) in enumerate(zip(openings, moves.values(), strict=True)):
        unit = shared or common_unit(amount for _, amount, _ in changes)
        stocks.append(
            Stock(opening // unit, [Flow(j, index, amount // unit, delay) for j, amount, delay in changes])
        )
    return names, stocks, shared


def _lots_taken(day: Day, truck: Truck) -> Lots:
    """Of what a started truck took, as much was its own as had come in by then."""
    lots: dict[Lot, Exact] = {}
    sources = [
        source.reserved[truck.id]
        for source in day.inbound
        if truck.id in source.reserved
        and day.earliest(source) + source.duration - 1 + day.transfer_slots <= day.earliest(truck)
    ]
    for product, taken in (truck.took or {}).items():
        own = sum(part.get(product, 0) for part in sources)
        lots[product] = min(max(0, taken - own), day.lots["outbound", truck.id].get(product, 0))
        lots[Reserved(product, truck.id)] = taken - lots[product]
    return {lot: quantity for lot, quantity in lots.items() if quantity}


def common_unit(numbers: Iterable[Exact]) -> Exact:
    """The largest number of which all are whole multiples."""
    distinct = set(numbers)
    numerator = math.gcd(*(number.numerator for number in distinct)) or 1
    return exact(Fraction(numerator, math.lcm(*(number.denominator for number in distinct))))
