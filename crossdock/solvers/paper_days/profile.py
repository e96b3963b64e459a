"""Days under the paper's rules, where a plan's value depends only on its profile: trucks gone by each slot."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.problem.stocks import ceil_div
from crossdock.solvers.runtime.accepting import Accepts

Counts = NDArray[np.int64]
_LARGEST_TABLE = 2_000_000
# `has_profile` takes priorities, kinds, pins, closures and shortage only where they bind nothing.
ACCEPTS = Accepts(
    "due capacity detention slot_minutes transfer_slots opening_stock priority needs kinds pin closed "
    "shortage workers x y dropped"
)


def has_profile(problem: Problem) -> bool:
    """Tell whether inbound doors can be kept full at no loss, with all outbound trucks counting alike."""
    day, used = problem.day, [group for group in problem.groups if group.trucks]
    return (
        ACCEPTS.takes(day)
        and not day.shortfall
        and len({truck.priority for truck in day.outbound}) == 1
        and not any(problem.pinned)
        and len(used) == 2
        and {group.trucks for group in used} == {frozenset(problem.inbound), frozenset(problem.outbound)}
        and not any(problem.closed[group.doors[0]] for group in used)
        and 0 < len(problem.all) * len(problem.products) <= _LARGEST_TABLE
    )


class Profiles:
    """Entry t of a profile is for slot t + 1. It ends with the last slot in which goods are still to come."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.inbound, self.outbound = len(problem.inbound), len(problem.outbound)
        self.inbound_doors, self.outbound_doors = len(problem.doors_for[0]), len(problem.doors_for[-1])
        slots = np.arange(1, ceil_div(self.inbound, self.inbound_doors) + problem.transfer)
        # By slot, the inbound trucks whose goods are ready.
        self.unloaded = np.maximum(0, slots - problem.transfer) * self.inbound_doors
        # By start, the cost of any one outbound truck.
        self._costs = np.array(
            [problem.cost(self.inbound, start) for start in range(len(slots) + self.outbound + 1)]
        )
        self.ceilings = self.within_doors(np.full(len(slots), self.outbound))

    def table(self, largest: int) -> tuple[Counts, Counts]:
        """Opening stock by product, and each truck's change to it, rounded in the plan's favour."""
        stocks = [stock.relaxed(largest) for stock in self.problem.products]
        changes = np.zeros((len(self.problem.all), len(stocks)), dtype=np.int64)
        for product, stock in enumerate(stocks):
            changes[[flow.truck for flow in stock.flows], product] = [flow.amount for flow in stock.flows]
        return np.array([min(stock.opening, largest * self.outbound) for stock in stocks]), changes

    @cached_property
    def _fine_table(self) -> tuple[Counts, Counts]:
        return self.table(2**48)

    def within_doors(self, counts: Counts) -> Counts:
        """Lower a profile until no slot adds more trucks than there are doors."""
        full = self.outbound_doors * np.arange(1, len(counts) + 1)
        return np.asarray(np.minimum.accumulate(np.minimum(counts - full, 0)) + full)

    def of_order(self, order: Counts) -> Counts:
        """The best profile when trucks go in this order: all inbound ones, then all outbound ones."""
        opening, changes = self._fine_table
        supply = np.cumsum(np.vstack([opening, changes[order[: self.inbound]]]), axis=0)[self.unloaded]
        demand = -np.cumsum(changes[order[self.inbound :]], axis=0)
        return self.within_doors(
            np.array([(demand <= ready).all(axis=1).sum() for ready in supply], dtype=int)
        )

    def of_starts(self, starts: Sequence[int]) -> Counts:
        leaving = np.sort(starts[self.inbound :])
        return np.searchsorted(leaving, np.arange(1, len(self.unloaded) + 1), side="right")

    def slots(self, profile: Counts) -> Counts:
        """The slot of the first, second... outbound truck."""
        rank = np.arange(self.outbound)
        gone = profile[-1] if len(profile) else 0
        after = len(profile) + 1 + (rank - gone) // self.outbound_doors
        return np.where(rank < gone, np.searchsorted(profile, rank, side="right") + 1, after)

    def cost(self, profile: Counts) -> int:
        return int(self._costs[self.slots(profile)].sum())

    def schedule(self, order: Counts, profile: Counts) -> Schedule:
        slots = [
            *(1 + rank // self.inbound_doors for rank in range(self.inbound)),
            *self.slots(profile).tolist(),
        ]
        schedule = Schedule([0] * len(order), [0] * len(order))
        for rank, (truck, slot) in enumerate(zip(order.tolist(), slots, strict=True)):
            doors = self.problem.doors_for[truck]
            schedule.starts[truck], schedule.doors[truck] = slot, doors[rank % len(doors)]
        return schedule
