"""The freight that a timetable misses, in forms that the annealing can price."""

from itertools import chain, pairwise

import numpy as np

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.live_loading import with_own_lots_merged
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.sharing import by_priority, extreme_starts, least_missing
from crossdock.solvers.problem.stocks import Stock
from crossdock.solvers.search.lane_kernel import price_lateness

# What a started truck took must not be lost, so it weighs this many times as much.
_STARTED = 100
# A shared lot becomes one pool for each priority of its trucks, and no more than so many.
_MOST_POOLS = 4
_LARGEST_AMOUNT = 2**40


class Freight:
    """A lot that one truck takes whole, at one time, is so many *consignments*: each makes its truck or does not.

    Any other lot is a *pool*. What it misses is its deepest shortage if every truck took all that it wants.
    """

    def __init__(self, whole: Problem) -> None:
        # Goods that no plan gets to their one truck would only pull on it in vain.
        hopeless = {
            key: units
            for key, units in least_missing(whole).items()
            if len(whole.products[key[1]].takers) == 1
        }
        self.problem = problem = whole.taking(hopeless)
        self._weight = np.array([problem.weight.get(j, 0) for j in problem.all], dtype=float)
        self._weight[[j for j in problem.outbound if j not in problem.may_go_short]] *= _STARTED
        self._best_case = extreme_starts(problem)
        self._shared: list[Stock] = []
        lines = []
        for stock in chain(*with_own_lots_merged(problem)):
            if (consignments := self._consignments(stock)) is not None:
                lines += consignments
            elif stock.opening + sum(flow.amount for flow in stock.takers) < 0:
                self._shared.append(stock)
        # A consignment makes it if its outbound truck starts at least `lag` slots after its inbound one.
        table = np.array(lines, dtype=float).reshape(-1, 4)
        self._from, self._to, self._lag = np.ascontiguousarray(table[:, :3].T, dtype=np.int64)
        self._reach = np.array(problem.duration)[self._to] + self._lag - 1
        self._units = table[:, 3]
        self._loss = self._units * self._weight[self._to]
        self.pools: list[Stock] = []
        self.pool_weights: list[float] = []
        losses = self._loss.tolist()
        for stock in self._shared:
            weights = self._add_pools(stock)
            losses += [flow.amount * float(np.mean(weights)) for flow in stock.givers]
        self.typical = float(np.median(losses)) if losses else 1.0

    def _consignments(self, stock: Stock) -> list[tuple[int, int, int, int]] | None:
        """(inbound, outbound, lag, units) for each delivery that could be in time. None for a pool."""
        if len(stock.takers) != 1:
            return None
        taker, starts = stock.takers[0], self._best_case
        found = [
            (giver.truck, taker.truck, giver.delay - taker.delay, giver.amount)
            for giver in stock.givers
            if starts[giver.truck] + giver.delay <= starts[taker.truck] + taker.delay
        ]
        return found if stock.opening + sum(units for *_, units in found) + taker.amount <= 0 else None

    def _add_pools(self, exact: Stock) -> list[float]:
        """The least priority misses goods first. So each step up in priority is paid on the shortage of the trucks above it."""
        stock = exact.relaxed(_LARGEST_AMOUNT)
        scale = max(abs(flow.amount) for flow in exact.flows) / max(abs(flow.amount) for flow in stock.flows)
        weights = sorted({self._weight[flow.truck] for flow in exact.takers})
        steps = sorted({weights[k * len(weights) // _MOST_POOLS] for k in range(_MOST_POOLS)} | {weights[-1]})
        for below, weight in pairwise([0.0, *steps]):
            flows = [flow for flow in stock.flows if flow.amount > 0 or self._weight[flow.truck] >= weight]
            # The shortage that no plan avoids, such as room with no freight for it, is not counted.
            unavoidable = -min(0, *Stock(stock.opening, flows).levels(self._best_case)[1])
            self.pools.append(Stock(stock.opening + unavoidable, flows))
            self.pool_weights.append((weight - below) * scale)
        return weights

    def missed_consignments(self, starts: Ints) -> float:
        return float(self._loss @ self._is_late(starts))

    def left_behind(self, starts: Ints) -> Floats:
        """By truck, the units that it leaves without."""
        units = np.bincount(self._to, self._units * self._is_late(starts), len(starts)).astype(float)
        for (truck, _), missing in by_priority(self.problem, starts.tolist(), self._shared).items():
            units[truck] += missing
        return units

    def price(self, cost: Floats, starts: Ints, width: int, ramp: float, *, backwards: bool) -> None:
        """Write the consignments' cost by truck and start, for one side, with the other side where it is.

        Backwards, starts count from the table's end. The rest is as `price_lateness` says.
        """
        if backwards:
            trucks, first_late = self._to, cost.shape[1] - self._reach - starts[self._from]
        else:
            trucks, first_late = self._from, starts[self._to] - self._lag + 1
        price_lateness(cost, trucks, first_late, self._loss, width, ramp)

    def _is_late(self, starts: Ints) -> Ints:
        return np.asarray(starts[self._from] + self._lag > starts[self._to])
