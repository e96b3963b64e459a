"""Branch and bound on the Lagrangian relaxation.

The prices let a long truck stand half before lunch and half after it. No plan does. So the plans are split in two:
those in which it starts by some slot, and those in which it starts later. Each branch gets prices of its own.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from crossdock.solvers.bounds.ascent import Cooling, Pricing, ascend_on, distance_from, proved_cost
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Ascent
from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.runtime.run import Run

# The ascent in a branch goes on from its parent's prices. Heat is a share of a typical truck's stay.
_STEPS, _HEAT, _STRIDE = 140, (0.008, 0.0012), (0.0012, 0.00003)
# A truck is split only where at least this share of it lies on each side.
_LEAST_SHARE = 0.05
# Splitting a truck that feeds others also splits them.
_OUTBOUND_WEIGHT = 0.5
_MOST_BYTES = 200_000_000
_GUIDES = 6


@dataclass(order=True, frozen=True)
class Branch:
    """The plans in which each truck starts from its `first` to its `last`. None costs less than `bound`.

    `value` is what its own prices prove, which can be less than its parent's did.
    """

    bound: float
    value: float
    first: Ints = field(compare=False)
    last: Ints = field(compare=False)
    ascent: Ascent = field(compare=False)

    def distance(self) -> Floats:
        return distance_from(self.ascent.started)

    @cached_property
    def spread(self) -> float:
        """How far the trucks' softened choices are from being one plan."""
        return float((self.ascent.started * (1 - self.ascent.started)).sum())


def best_guides(branches: list[Branch]) -> list[Branch]:
    """Of those with the lowest bounds, the few that are nearest to being one plan."""
    return heapq.nsmallest(_GUIDES, heapq.nsmallest(4 * _GUIDES, branches), key=lambda branch: branch.spread)


def branch(run: Run, root: Pricing, *, steps: int = _STEPS) -> Iterator[list[Branch]]:
    """Split the branch with the lowest bound, again and again, and raise the run's bound to the lowest that is left.

    Yields the branches after each split. Between them they hold every plan.
    """
    trucks, slots = root.relaxation.cost.shape
    value, _ = proved_cost(root.relaxation, root.ascent.price)
    branches = [Branch(value, value, np.zeros(trucks, np.int64), np.full(trucks, slots - 1), root.ascent)]
    stay, choice = float(np.mean(run.problem.duration)), _Choice(run)
    cooling = Cooling((stay * _HEAT[0], stay * _HEAT[1]), _STRIDE)

    def priced(parent: Branch, first: Ints, last: Ints) -> Branch:
        starts = np.arange(slots)
        cost = np.where(
            (first[:, None] <= starts) & (starts <= last[:, None]), root.relaxation.cost, FORBIDDEN
        )
        ascent = Ascent(*(part.copy() for part in parent.ascent))
        ascend_on(run, root.single._replace(cost=cost.astype(np.float32)), ascent, cooling, math.inf, steps)
        value, _ = proved_cost(root.relaxation._replace(cost=cost), ascent.price)
        return Branch(max(parent.bound, value), value, first, last, ascent)

    for _ in range(_MOST_BYTES // sum(part.nbytes for part in root.ascent)):
        parent = heapq.heappop(branches)
        if (split := choice.split_of(parent)) is None:
            return
        truck, slot = split
        early = priced(parent, parent.first, _with(parent.last, truck, slot))
        late = priced(parent, _with(parent.first, truck, slot + 1), parent.last)
        choice.learn(truck, early.value - parent.value, late.value - parent.value)
        heapq.heappush(branches, early)
        heapq.heappush(branches, late)
        if branches[0].bound > FORBIDDEN / 2:
            return
        run.raise_bound(math.ceil(branches[0].bound * root.unit), root.most_loss)
        yield branches


def _with(slots: Ints, truck: int, slot: int) -> Ints:
    changed = slots.copy()
    changed[truck] = slot
    return changed


class _Choice:
    """Where to split: a long truck that is spread far and evenly, and whose splits have paid. Any choice is sound."""

    def __init__(self, run: Run) -> None:
        problem = run.problem
        self._weight = np.array(problem.duration, dtype=float)
        self._weight[len(problem.inbound) :] *= _OUTBOUND_WEIGHT
        # By truck: the gains of its splits, each against its promise. The literature calls them pseudo-costs.
        self._gains, self._splits = np.zeros(len(problem.all)), np.zeros(len(problem.all))
        self._promise: Any = None

    def split_of(self, parent: Branch) -> tuple[int, int] | None:
        """A truck, and the last start of its early half. None if no truck is spread."""
        early = parent.ascent.started.astype(float)
        slot_sums = np.cumsum(np.diff(early, axis=1, prepend=0) * np.arange(early.shape[1]), axis=1)
        # The distance between the two halves' mean starts, times `evenness`.
        apart, evenness = np.maximum(0, early * slot_sums[:, -1:] - slot_sums), early * (1 - early)
        spread = np.sqrt(apart * np.where(np.minimum(early, 1 - early) > _LEAST_SHARE, evenness, 0))
        self._promise = spread.max(axis=1) * self._weight
        if not self._promise.any():
            return None
        usual = self._gains.sum() / self._splits.sum() if self._splits.any() else 1
        truck = int(np.argmax(self._promise * (self._gains + 0.3 * usual) / (self._splits + 0.3)))
        return truck, int(spread[truck].argmax())

    def learn(self, truck: int, *gains: float) -> None:
        """The smaller gain counts for more, as the lower bound is the one that holds."""
        less, more = sorted(float(np.clip(gain, 0.15, 1e6)) for gain in gains)
        self._gains[truck] += less**0.65 * more**0.35 / self._promise[truck]
        self._splits[truck] += 1
