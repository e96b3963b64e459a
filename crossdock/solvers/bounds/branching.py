"""Branch and bound on the Lagrangian relaxation.

The prices let a long truck stand half before lunch and half after it. No plan does. So the plans are split in two:
those in which it starts by some slot, and those in which it starts later. Each branch gets prices of its own.
"""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crossdock.solvers.bounds.ascent import Pricing
from crossdock.solvers.bounds.branch_prices import Branch, BranchPricer
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN
from crossdock.solvers.problem.arrays import Ints
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run

# A truck is split only where at least this share of it lies on each side.
_LEAST_SHARE = 0.15
# An inbound truck is the better one to split, as that also splits the trucks that it feeds.
_OUTBOUND_WEIGHT = 0.4
# A truck's own record is weighed against so many splits of the usual gain.
_USUAL_SPLITS = 0.3
# In slots of a typical truck's cost. A smaller gain may only mean that the ascent was cut short.
_LEAST_GAIN = 0.15
# For the prices of all branches.
_MOST_BYTES = 100_000_000
_GUIDES = 6


def branch(run: Run, root: Pricing) -> Iterator[list[Branch]]:
    """Split the branch with the lowest bound, again and again, and raise the run's bound to the lowest that is left.

    Yields the branches before each split. Every plan is in exactly one of them.
    """
    pricer, splits = BranchPricer(run, root), _Splits(run.problem)
    branches = [pricer.whole_day()]
    for _ in range(_MOST_BYTES // sum(part.nbytes for part in root.ascent)):
        lowest = branches[0]
        if lowest.bound > FORBIDDEN / 2:
            return
        run.raise_bound(math.ceil(lowest.bound * root.unit), root.most_loss)
        yield branches
        if (split := splits.best_for(lowest)) is None:
            return
        early = pricer.part_of(lowest, lowest.first, _with(lowest.last, split.truck, split.slot))
        late = pricer.part_of(lowest, _with(lowest.first, split.truck, split.slot + 1), lowest.last)
        splits.learn(split, early.value - lowest.value, late.value - lowest.value)
        heapq.heapreplace(branches, early)
        heapq.heappush(branches, late)


def best_guides(branches: list[Branch]) -> list[Branch]:
    """Of those with the lowest bounds, the few that are nearest to being one plan."""
    return heapq.nsmallest(_GUIDES, heapq.nsmallest(4 * _GUIDES, branches), key=lambda branch: branch.spread)


def _with(slots: Ints, truck: int, slot: int) -> Ints:
    changed = slots.copy()
    changed[truck] = slot
    return changed


class _Split(NamedTuple):
    """The truck starts by `slot`, or after it. The gain is expected to grow with `promise`."""

    truck: int
    slot: int
    promise: float


class _Splits:
    """Where to split: a long truck that is spread far and evenly, and whose splits have paid. Any choice is sound."""

    def __init__(self, problem: Problem) -> None:
        self._weight = np.array(problem.duration, dtype=float)
        self._weight[len(problem.inbound) :] *= _OUTBOUND_WEIGHT
        # By truck: the gains of its splits, each against its promise. The literature calls them pseudo-costs.
        self._gains, self._count = np.zeros(len(problem.all)), np.zeros(len(problem.all))

    def best_for(self, branch: Branch) -> _Split | None:
        """None if no truck is spread."""
        early = branch.ascent.started.astype(float)
        slot_sums = np.cumsum(np.diff(early, axis=1, prepend=0) * np.arange(early.shape[1]), axis=1)
        # The distance between the two halves' mean starts, times `evenness`.
        apart, evenness = np.maximum(0, early * slot_sums[:, -1:] - slot_sums), early * (1 - early)
        spread = np.sqrt(apart * np.where(np.minimum(early, 1 - early) > _LEAST_SHARE, evenness, 0))
        promise = spread.max(axis=1) * self._weight
        if not promise.any():
            return None
        usual = self._gains.sum() / self._count.sum() if self._count.any() else 1
        truck = int(
            np.argmax(promise * (self._gains + _USUAL_SPLITS * usual) / (self._count + _USUAL_SPLITS))
        )
        return _Split(truck, int(spread[truck].argmax()), promise[truck])

    def learn(self, split: _Split, *gains: float) -> None:
        """The smaller gain counts for more, as the lower bound is the one that holds."""
        less, more = sorted(float(np.clip(gain, _LEAST_GAIN, 1e6)) for gain in gains)
        self._gains[split.truck] += less**0.65 * more**0.35 / split.promise
        self._count[split.truck] += 1
