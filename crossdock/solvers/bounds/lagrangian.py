"""Lagrangian relaxation: a bound from prices (its multipliers) on doors, workers and goods in each slot.

Any prices give a true bound. Good ones also guide the search.
"""

import time
from bisect import bisect_left
from functools import partial
from typing import NamedTuple

import numpy as np

from crossdock.solvers.bounds.ascent import (
    ROUNDING,
    Cooling,
    Guide,
    Pricing,
    ascend_on,
    charges,
    find_prices,
    guide_from,
    proved_cost,
)
from crossdock.solvers.bounds.relaxation import relaxation_of
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Ascent, Relaxation, ascend
from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.sharing import surely_taken
from crossdock.solvers.runtime.accepting import Accepts
from crossdock.solvers.runtime.run import Run, StartBounds

ACCEPTS = Accepts(
    "arrival duration due priority needs pin capacity kinds closed "
    "slot_minutes transfer_slots floor_capacity opening_stock objective detention now "
    "leaves_by workers crew reserved shortage started took x y "
    "breaks loading reloads dropped room took_later"
)

STEPS = 1200
# Heat is a share of a typical truck's stay, and the stride of one slot's cost.
_FIRST_HEAT, _LAST_HEAT, _SHARPEST_HEAT = 0.25, 0.005, 0.0004
_FIRST_STRIDE, _LAST_STRIDE, _SHARPEST_STRIDE = 0.003, 0.0003, 0.00006
LARGEST_TABLE = 12_000_000


class Prices(NamedTuple):
    """`root` is where branching can go on from: not for a makespan, nor where trucks might be held."""

    guide: Guide
    root: Pricing | None


def price(
    run: Run, slots: int, seconds: float, *, deadline: int | None = None, steps: int = STEPS
) -> Prices | None:
    """Raise the run's bound, pricing up to `slots`. A makespan is priced as the time past a `deadline`."""
    most_loss = run.most_loss
    if not ACCEPTS.takes(run.problem.day) or slots * len(run.problem.all) > LARGEST_TABLE:
        return None
    problem = surely_taken(run.problem, most_loss)
    cost, unit = problem.cost_table(slots), problem.typical_rise
    cost = (cost if deadline is None else np.maximum(0, cost - deadline)) / unit
    earliest = earliest_starts(problem)
    relaxation = relaxation_of(problem, cost, earliest, run.best.schedule.starts if run.best else earliest)
    if relaxation is None:
        return None
    holds = _Holds(run, most_loss)
    until = time.perf_counter() + seconds
    stay = float(np.mean(problem.duration))
    cooling = Cooling((stay * _FIRST_HEAT, stay * _LAST_HEAT), (_FIRST_STRIDE, _LAST_STRIDE))
    single, ascent = find_prices(run, relaxation, cooling, until, steps, holds.steer)

    def prove() -> Floats:
        """Raise the bounds with the prices as they are, and return each truck's cost at them, by start."""
        if deadline is not None:
            charge, rebate, rounding = charges(relaxation, ascent.price)
            run.raise_bound(
                _first_affordable_end(run, relaxation, charge, holds, rebate + rounding), most_loss
            )
            return np.asarray(relaxation.cost + charge)
        value, priced = proved_cost(relaxation, ascent.price, holds.least_total)
        if value < FORBIDDEN / 2:
            run.raise_bound(int(np.ceil(value * unit)), most_loss)
            if not len(holds.trucks):
                regret = (priced - priced.min(axis=1, keepdims=True)) * (1 - ROUNDING)
                run.start_bounds = StartBounds((value + regret) * unit, most_loss)
        return priced

    guide = guide_from(prove(), ascent, unit)
    # Where most trucks cost nothing, the softening is a large part of the score. Sharper prices prove more, and guide worse.
    if run.problem.day.objective in ("lateness", "detention") and time.perf_counter() < until:
        cooling = Cooling((stay * _LAST_HEAT, stay * _SHARPEST_HEAT), (_LAST_STRIDE, _SHARPEST_STRIDE))
        ascend_on(run, ascent, partial(ascend, single, ascent), cooling, until, steps // 3)
        prove()
    can_branch = deadline is None and not len(holds.trucks)
    return Prices(guide, Pricing(relaxation, single, ascent, unit, most_loss) if can_branch else None)


class _Holds:
    """The trucks that might be held instead of started, within a total weight."""

    def __init__(self, run: Run, most_loss: float) -> None:
        self.trucks = np.array(sorted(holdable(run.problem, most_loss)), dtype=np.int64)
        self.weights = np.array([run.problem.weight[j] for j in self.trucks], dtype=float)
        self.most = min(most_loss, self.weights.sum())
        self._fee = 10 * float(np.mean(run.problem.duration))

    def steer(self, relaxation: Relaxation, ascent: Ascent, done: float) -> None:
        """Change what it costs to be held, until about the allowed weight of trucks chooses that."""
        if len(self.trucks):
            weight_held = self.weights @ (1 - ascent.started[self.trucks, -1])
            self._fee *= 1 + 0.2 * (1.02 - done) * np.sign(weight_held - self.most)
            relaxation.cost[self.trucks, 0] = self._fee * self.weights / self.weights.mean()

    def least_total(self, costs: Floats) -> float:
        """All trucks' costs, less the most that holding could save even if parts of trucks could be held."""
        others = np.ones(len(costs), dtype=bool)
        others[self.trucks] = False
        own = np.minimum(costs[self.trucks], 1e15)
        order = np.argsort(-own / self.weights)
        weights, own = self.weights[order], own[order]
        # As in a fractional knapsack: the best saving for its weight first, until the weight is used up.
        weight_left = self.most * (1 + ROUNDING) - (np.cumsum(weights) - weights)
        held = np.where(own > 0, np.clip(weight_left / weights, 0, 1), 0)
        return float(costs[others].sum() + (own * (1 - held)).sum())


def _first_affordable_end(
    run: Run, relaxation: Relaxation, charge: Floats, holds: _Holds, budget: float
) -> int:
    """In a valid plan the trucks pay no more than the openings are worth.

    So if they would have to pay more to be done by some slot, no plan ends by then.
    """
    cheapest = np.minimum.accumulate(np.where(relaxation.cost < FORBIDDEN / 2, charge, FORBIDDEN), axis=1)
    duration, slots = np.array(run.problem.duration), charge.shape[1]

    def is_affordable(end: int) -> bool:
        last_starts = np.clip(end - duration + 1, 0, slots - 1)
        return holds.least_total(cheapest[run.problem.all, last_starts]) <= budget

    ends = range(slots + int(duration.max()))
    return bisect_left(ends, True, key=is_affordable)
