"""A bound on missed freight, from prices on doors, workers and each lot's being in time: see docs/solver.md."""

import math
import time
from collections import defaultdict
from itertools import chain, pairwise

import numpy as np

from crossdock.solvers.bounds.ascent import ROUNDING, Cooling, charges, distance_from, find_prices
from crossdock.solvers.bounds.lagrangian import ACCEPTS, LARGEST_TABLE
from crossdock.solvers.bounds.relaxation import Row, relaxation_of
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.live_loading import with_own_lots_merged
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER
from crossdock.solvers.problem.sharing import surely_taken
from crossdock.solvers.problem.stocks import Stock
from crossdock.solvers.runtime.run import Run

STEPS = 2000
# In units of a typical row's penalty. The stride is for a whole stay.
_HEAT = (0.07, 0.002)
_FIRST_STRIDE, _LAST_STRIDE = 0.003, 0.0002
# A shared lot has a row for each priority of its trucks, and no more than so many.
_MOST_PRIORITIES = 4


def price_freight(run: Run, slots: int, seconds: float, *, steps: int = STEPS) -> Floats | None:
    """Raise the run's bound on loss, pricing up to `slots`. Returns the distance that guides the search."""
    whole, until = run.problem, time.perf_counter() + seconds
    if not whole.may_go_short or whole.may_hold or not ACCEPTS.takes(whole.day):
        return None
    if slots * len(whole.all) > LARGEST_TABLE:
        return None
    # The rules that hold even if every truck that may go short takes nothing.
    problem = surely_taken(whole, math.inf)
    earliest = earliest_starts(problem)
    losses = _Losses(whole, earliest)
    if not losses.rows:
        return None
    unit = float(np.median([row.penalty for row in losses.rows]))
    rows = [row._replace(penalty=row.penalty / unit) for row in losses.rows]
    relaxation = relaxation_of(problem, np.zeros((len(problem.all), slots)), earliest, earliest, rows)
    if relaxation is None:
        return None
    stay = float(np.mean(problem.duration))
    cooling = Cooling(_HEAT, (_FIRST_STRIDE / stay, _LAST_STRIDE / stay))
    _, ascent = find_prices(run, relaxation, cooling, until, steps)
    charge, rebate, rounding = charges(relaxation, ascent.price)
    least = (relaxation.cost + charge).min(axis=1)
    if least.max() > FORBIDDEN / 2:
        return None
    value = least.sum() - rebate - rounding - ROUNDING * np.abs(least).sum()
    run.raise_loss_bound(losses.certain + max(0, math.ceil(value * unit)))
    return distance_from(ascent.started)


def last_departure(problem: Problem) -> int:
    """The slot after the last in which a truck with a fixed departure can stand at a door."""
    return max(
        (problem.latest[j] + problem.duration[j] for j in problem.all if problem.latest[j] < NEVER), default=1
    )


class _Losses:
    """Any plan loses at least what is `certain`, plus each row's penalty times its deepest shortage."""

    def __init__(self, problem: Problem, earliest: list[int]) -> None:
        self._problem = problem
        self._best_case = [
            earliest[j] if j in problem.inbound else max(1, problem.latest[j]) for j in problem.all
        ]
        self.certain = problem.loss_so_far
        self.rows: list[Row] = []
        # By (inbound, outbound, lag): what is lost if the second starts less than `lag` slots after the first.
        self._consignments: dict[tuple[int, int, int], int] = defaultdict(int)
        for stock in chain(*with_own_lots_merged(problem)):
            if any(flow.truck in problem.may_go_short for flow in stock.takers):
                self._add_lot(stock)
        for (feeder, fed, lag), loss in self._consignments.items():
            self.rows.append(Row(0, [(feeder, 1, max(0, lag)), (fed, -1, max(0, -lag))], loss))

    def _add_lot(self, stock: Stock) -> None:
        starts, takers = self._best_case, stock.takers
        last_taken = max(starts[flow.truck] + flow.delay for flow in takers)
        in_time = [flow for flow in stock.givers if starts[flow.truck] + flow.delay <= last_taken]
        useful = Stock(stock.opening, [*in_time, *takers])
        if len(takers) > 1 or useful.final() > 0:
            self._add_pool(useful)
            return
        [taker], weight = takers, self._problem.weight[takers[0].truck]
        self.certain -= weight * useful.final()
        if starts[taker.truck] < NEVER:
            for giver in in_time:
                self._consignments[giver.truck, taker.truck, giver.delay - taker.delay] += (
                    weight * giver.amount
                )

    def _add_pool(self, stock: Stock) -> None:
        """Trucks of at least some priority miss, together, at least their own deepest shortage."""
        weight, may_go_short = self._problem.weight, self._problem.may_go_short
        weights = sorted({weight[flow.truck] for flow in stock.takers if flow.truck in may_go_short})
        levels = sorted({weights[k * len(weights) // _MOST_PRIORITIES] for k in range(_MOST_PRIORITIES)})
        for below, least in pairwise([0, *levels]):
            flows = [f for f in stock.flows if f.truck not in may_go_short or weight[f.truck] >= least]
            unavoidable = -min(0, *Stock(stock.opening, flows).levels(self._best_case)[1])
            self.certain += (least - below) * unavoidable
            largest = max(abs(flow.amount) for flow in flows)
            terms = [(flow.truck, flow.amount / largest, flow.delay) for flow in flows]
            self.rows.append(Row((stock.opening + unavoidable) / largest, terms, (least - below) * largest))
