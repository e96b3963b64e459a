"""Seeded random days: the paper's generator, and a busier kind with arrivals and sparse loads."""

import itertools
import math
import random
from dataclasses import replace
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.door import make_doors
from crossdock.core.fields.validation import count_problems, whole_problems
from crossdock.core.truck import Truck
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError


class Size(NamedTuple):
    """The paper's n, m, P and K. `doors` is the count on each side."""

    inbound: int
    outbound: int
    products: int
    doors: int

    @property
    def name(self) -> str:
        return f"n{self.inbound}_m{self.outbound}_p{self.products}_k{self.doors}"

    @property
    def label(self) -> str:
        return f"{self.inbound} in, {self.outbound} out, {self.products} products, {self.doors} doors"


PAPER_SIZES = {
    size.name: size
    for size in itertools.starmap(Size, itertools.product((20, 25), (20, 30), (10, 15), (5, 10)))
}


def generate(inbound: int, outbound: int, products: int, doors: int, *, seed: int = 0) -> Day:
    """A day from the paper's generator, with `doors` doors on each side.

    Every truck gets 1 to 100 units of every product. For each product, the side with less is then
    topped up evenly, in whole units, until supply equals demand.
    """
    size = Size(inbound, outbound, products, doors)
    _refuse_unusable(size, lines=(inbound + outbound) * products)
    draw = random.Random(seed)
    sides: list[list[dict[str, int]]] = [[{} for _ in range(count)] for count in (inbound, outbound)]
    for product in (f"P{p + 1}" for p in range(products)):
        for load in itertools.chain(*sides):
            load[product] = draw.randint(1, 100)
        totals = [sum(load[product] for load in side) for side in sides]
        smaller = sides[totals.index(min(totals))]
        share, remainder = divmod(max(totals) - min(totals), len(smaller))
        for rank, load in enumerate(smaller):
            load[product] += share + (rank < remainder)
    return Day(
        make_doors(doors, doors),
        tuple(Truck(f"I{i + 1}", load) for i, load in enumerate(sides[0])),
        tuple(Truck(f"O{o + 1}", load) for o, load in enumerate(sides[1])),
        name=f"Generated: {size.label}, seed {seed}",
    )


def generate_terminal(inbound: int, outbound: int, products: int, doors: int, *, seed: int = 0) -> Day:
    """A busy day: a few products a truck, staggered arrivals, due times, cold doors and a noon break."""
    size = Size(inbound, outbound, products, doors)
    _refuse_unusable(size, lines=0)
    draw = random.Random(seed)
    brought: list[dict[str, int]] = [{} for _ in range(inbound)]
    taken: list[dict[str, int]] = [{} for _ in range(outbound)]
    for order in range(3 * max(inbound, outbound)):
        product, quantity = f"P{draw.randrange(products) + 1}", draw.randint(2, 20)
        for side in (brought, taken):
            load = side[order] if order < len(side) else draw.choice(side)
            load[product] = load.get(product, 0) + quantity
    last_arrival = math.ceil(1.2 * max(inbound, outbound) / doors)

    def truck(name: str, load: dict[str, int]) -> Truck:
        needs = "cold" if draw.random() < 0.1 else None
        return Truck(name, load, draw.randint(1, last_arrival), draw.randint(1, 3), needs=needs)

    arriving = [truck(f"I{i + 1}", load) for i, load in enumerate(brought)]
    leaving = [truck(f"O{o + 1}", load) for o, load in enumerate(taken)]
    leaving = [replace(t, priority=draw.randint(1, 3), due=t.arrival + draw.randint(8, 20)) for t in leaving]
    gates = [
        replace(door, kinds=frozenset(["cold"] * (k % doors < math.ceil(doors / 4))), closed=frozenset([13]))
        for k, door in enumerate(make_doors(doors, doors))
    ]
    name = f"Busy terminal: {size.label}, seed {seed}"
    return Day(tuple(gates), tuple(arriving), tuple(leaving), name=name, transfer_slots=1)


def _refuse_unusable(size: Size, lines: int) -> None:
    problems = [
        *whole_problems("The number of inbound trucks", size.inbound, 1, limits.TRUCKS),
        *whole_problems("The number of outbound trucks", size.outbound, 1, limits.TRUCKS),
        *whole_problems("The number of products", size.products, 1, limits.PRODUCTS),
        *whole_problems("The number of doors a side", size.doors, 1, limits.DOORS // 2),
    ]
    counts = {
        "trucks": (size.inbound + size.outbound, limits.TRUCKS),
        "load lines": (lines, limits.LOAD_LINES),
    }
    if problems := problems or list(count_problems(counts)):
        raise InputError(problems)
