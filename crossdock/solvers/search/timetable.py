"""The search for less missed freight. Inbound trucks want to be early, and outbound trucks as late as they may.

The two sides take turns. Each is annealed against the other's times, the outbound side with time running backwards.
"""

from collections import deque
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.live_loading import with_own_lots_merged
from crossdock.solvers.problem.precedences import Precedences
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.sharing import least_missing
from crossdock.solvers.problem.stocks import Flow, Stock
from crossdock.solvers.problem.tables import open_for_table
from crossdock.solvers.problem.tidy import hand_out_doors
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.search.annealing import Budget, between, stir
from crossdock.solvers.search.dock import dock_of, horizon_for, placed, places_of, reprice
from crossdock.solvers.search.ejection_kernel import Dock

# Trials in a turn: so many a truck, and at least so many.
_TRIALS_A_TURN, _LEAST_TRIALS = 6, 1000
# Heat is a share of a typical consignment's loss. A consignment also costs this share more for each stay that it is late.
_HOT, _COLD = 0.5, 0.07
_FIRST_RAMP, _LAST_RAMP = 0.6, 0.03


def miss_less(run: Run, start: Incumbent, budget: Budget, seed: int) -> None:
    problem, slots = run.problem.taking(least_missing(run.problem)), horizon_for(run.problem, start.schedule)
    if slots is None:
        return
    sides, goods = _Sides(problem, slots, seed), _Consignments(problem)
    starts, groups = places_of(problem, start.schedule)
    trials = max(_LEAST_TRIALS, _TRIALS_A_TURN * len(problem.all))
    best, least = None, np.inf
    for turn, done in enumerate(budget.shares(run, trials)):
        backwards = turn % 2 == 0
        goods.match(starts)
        dock = sides.dock(starts, groups, goods.left_behind(starts), backwards=backwards)
        if (missed := goods.missed(starts)) < least and not sides.overfull:
            least, best = missed, (starts.tolist(), groups.tolist())
            if not missed:
                break
        if len(dock.order) > 1:
            cost = goods.cost_table(
                starts, slots, between(_FIRST_RAMP, _LAST_RAMP, done), backwards=backwards
            )
            reprice(dock, sides.mirrored_costs(cost) if backwards else cost)
            stir(dock, trials, between(_HOT, _COLD, done), goods.typical, hope=5 * goods.typical)
            starts, groups = dock.trucks["start"], dock.trucks["group"]
            if backwards:
                starts = sides.turned(starts)
    if best:
        run.offer(hand_out_doors(problem, *best))


class _Sides:
    """Docks on which only one side's trucks move. Backwards, slot t is slot `slots - 1 - t`."""

    def __init__(self, problem: Problem, slots: int, seed: int) -> None:
        self._problem, self._slots, self._random = problem, slots, np.random.default_rng(seed)
        floor = [Stock(problem.floor.opening, problem.floor.flows)] if problem.floor else []
        self._forwards = dock_of(problem, Precedences({}, floor), problem.release, slots, seed)
        self._duration = np.array(problem.duration)
        self._is_outbound = np.arange(len(problem.all)) >= len(problem.inbound)
        trucks, room = self._forwards.trucks.copy(), np.ascontiguousarray(self._forwards.room[:, ::-1])
        trucks["first"], trucks["last"] = self.turned(trucks["last"]), self.turned(trucks["first"])
        open_for = open_for_table(problem, slots, backwards=True)
        self._backwards = self._forwards._replace(trucks=trucks, room=room, open_for=open_for)
        self._vehicles = np.array(problem.vehicles, dtype=np.int64).reshape(-1, 2).T
        self.overfull = False

    def turned(self, starts: Ints) -> Ints:
        return np.asarray(self._slots - starts - self._duration)

    def mirrored_costs(self, cost: Floats) -> Floats:
        forward_starts = self._slots - np.arange(self._slots) - self._duration[:, None]
        return np.take_along_axis(cost, forward_starts.clip(0, self._slots - 1), axis=1)

    def dock(self, starts: Ints, groups: Ints, left_behind: Floats, *, backwards: bool) -> Dock:
        empty, own = (self._backwards, self.turned(starts)) if backwards else (self._forwards, starts)
        trucks, fixed = empty.trucks.copy(), self._is_outbound != backwards
        unloading, loading = self._vehicles
        if backwards:
            emptied = self._slots - (starts + self._duration)[unloading] - self._duration[loading]
            trucks["last"][loading] = np.minimum(trucks["last"][loading], emptied)
        else:
            trucks["last"][unloading] = np.minimum(
                trucks["last"][unloading], starts[loading] - self._duration[unloading]
            )
        trucks["first"][fixed] = trucks["last"][fixed] = own[fixed]
        dock = placed(empty._replace(trucks=trucks), own, groups)
        dock.tally["random"] = self._random.integers(1, 2**63)
        return self._with_floor(dock, starts, left_behind, backwards) if self._problem.floor else dock

    def _with_floor(self, dock: Dock, starts: Ints, left_behind: Floats, backwards: bool) -> Dock:
        """The floor as it is with what now makes its truck. Where it is already overfull, it may get no worse."""
        flows, changes = dock.flows.copy(), np.zeros(self._slots, dtype=np.int64)
        leaving = self._is_outbound[flows["truck"]]
        # A truck frees less of the floor by what it leaves behind, evenly over its stay.
        trucks, freed = flows["truck"][leaving], flows["amount"][leaving]
        whole = np.bincount(trucks, freed, len(starts))
        flows["amount"][leaving] -= (left_behind[trucks] * (freed / whole[trucks])).astype(np.int64)
        np.add.at(changes, starts[flows["truck"]] + flows["delay"], flows["amount"])
        level = self._forwards.level + np.cumsum(changes)
        self.overfull = bool(level[:, 1:].min() < 0)
        if backwards:
            flows["amount"] = -flows["amount"]
            flows["delay"] = np.where(leaving, self._duration[flows["truck"]] - flows["delay"], 0)
            level = level[:, ::-1]
        takers = flows[flows["amount"] < 0]
        return dock._replace(
            flows=flows,
            takers=takers,
            first_taker=np.array([0, len(takers)]),
            level=np.ascontiguousarray(level.clip(0)),
        )


class _Line(NamedTuple):
    """So many units make it if the outbound truck starts at least `lag` slots after the inbound one."""

    inbound: int
    outbound: int
    lag: int
    units: int


def _line(giver: Flow, taker: Flow, units: int) -> _Line:
    return _Line(giver.truck, taker.truck, giver.delay - taker.delay, units)


class _Consignments:
    """Which inbound truck's goods are meant for which outbound truck. Shared lots are matched anew as times change."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._weight = np.array([problem.weight.get(j, 0) for j in problem.all], dtype=float)
        # What a started truck took must not be lost.
        self._weight[[j for j in problem.outbound if j not in problem.may_go_short]] *= 100
        self._shared: list[Stock] = []
        self._plain: list[_Line] = []
        for stock in chain(*with_own_lots_merged(problem)):
            takers = stock.takers
            if len(takers) > 1 or stock.final() > 0:
                self._shared.append(stock)
            else:
                self._plain += [
                    _line(giver, taker, giver.amount) for taker in takers for giver in stock.givers
                ]
        self._set([])

    def match(self, starts: Ints) -> None:
        if self._shared:
            at = starts.tolist()
            self._set([line for stock in self._shared for line in _matched(stock, at)])

    def missed(self, starts: Ints) -> float:
        return float(self._loss @ self._is_late(starts))

    def left_behind(self, starts: Ints) -> Floats:
        """By truck, the units that it leaves without."""
        return np.bincount(self._to, self._units * self._is_late(starts), len(starts)).astype(float)

    def cost_table(self, starts: Ints, slots: int, ramp: float, *, backwards: bool) -> Floats:
        """By truck and start, for one side, with the other side where it is."""
        if backwards:
            trucks, first_late = self._to, slots - starts[self._from] - self._lag
        else:
            trucks, first_late = self._from, starts[self._to] - self._lag + 1
        steps = np.bincount(
            trucks * (slots + 1) + first_late.clip(0, slots), self._loss, len(starts) * (slots + 1)
        )
        lost = np.cumsum(steps.reshape(len(starts), -1)[:, :-1], axis=1)
        cost = lost + ramp / np.mean(self._problem.duration) * np.cumsum(lost, axis=1)
        return np.asarray(cost[:, ::-1] if backwards else cost)

    def _is_late(self, starts: Ints) -> Ints:
        return np.asarray(starts[self._from] + self._lag > starts[self._to])

    def _set(self, shared: list[_Line]) -> None:
        lines = np.array(self._plain + shared, dtype=float).reshape(-1, 4)
        self._from, self._to, self._lag = lines[:, :3].astype(np.int64).T
        self._units = lines[:, 3]
        self._loss = self._units * self._weight[self._to]
        self.typical = float(np.median(self._loss)) if len(lines) else 1.0


def _matched(stock: Stock, starts: list[int]) -> Iterator[_Line]:
    """Takers first get what is ready, in turn. What they still lack then comes from the rest."""

    def when(flow: Flow) -> int:
        return starts[flow.truck] + flow.delay

    givers, takers = deque(sorted(stock.givers, key=when)), sorted(stock.takers, key=when)
    left = {flow: abs(flow.amount) for flow in stock.flows}
    opening = stock.opening
    for taker in takers:
        from_opening = min(opening, left[taker])
        opening -= from_opening
        left[taker] -= from_opening
    for only_ready in (True, False):
        for taker in takers:
            while left[taker] and givers and not (only_ready and when(givers[0]) > when(taker)):
                units = min(left[taker], left[givers[0]])
                left[taker] -= units
                left[givers[0]] -= units
                yield _line(givers[0], taker, units)
                if not left[givers[0]]:
                    givers.popleft()
