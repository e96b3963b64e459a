"""Goods and free floor space, both as stocks of whole units that trucks change after a delay."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from crossdock.core.values.exact import Exact, exact
from crossdock.solvers.problem.schedule import HELD

# The units that an outbound truck leaves without, by (truck, stock).
Missing = Mapping[tuple[int, int], int]


class Flow(NamedTuple):
    """A truck changes a stock by `amount`, `delay` slots after it starts."""

    truck: int
    stock: int
    amount: int
    delay: int


class Stock(NamedTuple):
    """Something that must never run out: a lot's ready stock, an emptied vehicle, or free floor space.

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


def ceil_div(amount: int, step: int) -> int:
    return -(-amount // step)


def common_unit(numbers: Iterable[Exact]) -> Exact:
    """The largest number of which all are whole multiples."""
    distinct = set(numbers)
    numerator = math.gcd(*(number.numerator for number in distinct)) or 1
    return exact(Fraction(numerator, math.lcm(*(number.denominator for number in distinct))))
