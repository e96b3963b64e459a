"""A branch is some of a day's plans. It has prices of its own, and the bound that they prove."""

import math
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from crossdock.solvers.bounds.ascent import (
    Cooling,
    Pricing,
    TakeSteps,
    ascend_on,
    charges,
    distance_from,
    proved_cost,
    unchosen,
)
from crossdock.solvers.bounds.relaxation import door_choice_of, in_single_precision
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Ascent, ascend, ascend_with_doors
from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.runtime.run import Run

# The ascent in a branch goes on from its parent's prices. Heat is a share of a typical truck's stay.
_STEPS, _HEAT, _STRIDE = 140, (0.008, 0.0012), (0.0012, 0.00003)
# So many trucks are fixed at once that the prices have far to go.
_ASCENTS_FOR_THE_REST = 2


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
    door_ascent: Ascent | None = field(compare=False)

    def distance(self) -> Floats:
        return distance_from(self.ascent.started)

    @cached_property
    def spread(self) -> float:
        """How far the trucks' softened choices are from being one plan."""
        return float((self.ascent.started * (1 - self.ascent.started)).sum())


class BranchPricer:
    """Finds a branch's prices, and the bound that they prove. Each truck keeps to one door group, where that can be priced."""

    def __init__(self, run: Run, root: Pricing) -> None:
        self._run, self._root = run, root
        stay = float(np.mean(run.problem.duration))
        self._cooling = Cooling((stay * _HEAT[0], stay * _HEAT[1]), _STRIDE)
        self._doors = doors = door_choice_of(run.problem, root.relaxation.cost.shape[1])
        self._single_doors = doors._replace(options=in_single_precision(doors.options)) if doors else None

    def whole_day(self) -> Branch:
        root, doors = self._root, self._single_doors
        trucks, slots = root.relaxation.cost.shape
        first, last = np.zeros(trucks, dtype=np.int64), np.full(trucks, slots - 1)
        value, _ = proved_cost(root.relaxation, root.ascent.price)
        if doors is None:
            return Branch(value, value, first, last, root.ascent, None)
        door_ascent = unchosen(doors.options, np.zeros_like(doors.options.opening))
        return self.part_of(Branch(value, value, first, last, root.ascent, door_ascent), first, last)

    def part_of(self, parent: Branch, first: Ints, last: Ints) -> Branch:
        root, starts = self._root, np.arange(self._root.relaxation.cost.shape[1])
        is_within = (first[:, None] <= starts) & (starts <= last[:, None])
        cost = np.where(is_within, root.relaxation.cost, FORBIDDEN)
        single, ascent = root.single._replace(cost=cost.astype(np.float32)), _copy_of(parent.ascent)
        door_ascent = _copy_of(parent.door_ascent) if parent.door_ascent else None
        take_steps: TakeSteps = partial(ascend, single, ascent)
        if door_ascent and self._single_doors:
            take_steps = partial(
                ascend_with_doors, single, ascent, single.cost.copy(), self._single_doors, door_ascent
            )
        ascend_on(self._run, ascent, take_steps, self._cooling, math.inf, _STEPS)
        for_doors, rebate = self._door_charges(door_ascent)
        value = proved_cost(root.relaxation._replace(cost=cost + for_doors), ascent.price)[0] - rebate
        return Branch(max(parent.bound, value), value, first, last, ascent, door_ascent)

    def rest_of(self, starts: list[int], since: int) -> Branch:
        """The plans that begin as this one does: with the same starts before `since`, and no others."""
        whole, fixed = self.whole_day(), np.array(starts)
        since = min(since, int(whole.last[0]))
        first, last = np.where(fixed < since, fixed, since), np.where(fixed < since, fixed, whole.last)
        rest = whole
        for _ in range(_ASCENTS_FOR_THE_REST):
            rest = self.part_of(rest, first, last)
        return rest

    def _door_charges(self, door_ascent: Ascent | None) -> tuple[Floats | float, float]:
        """By truck and start, what the cheapest door group pays; and what all groups are worth, with the margin for rounding."""
        if not (door_ascent and (doors := self._doors)):
            return 0, 0
        charge, rebate, rounding = charges(doors.options, door_ascent.price)
        cheapest = np.minimum.reduceat(doors.options.cost + charge, doors.first_option[:-1])
        return cheapest[doors.kind], rebate + rounding * len(doors.kind)


def _copy_of(ascent: Ascent) -> Ascent:
    return Ascent(*(part.copy() for part in ascent))
