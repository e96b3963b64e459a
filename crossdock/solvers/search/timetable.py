"""The search for less missed freight. Inbound trucks want to be early, and outbound trucks as late as they may.

The two sides take turns. Each is annealed against the other's times, the outbound side with time running backwards.
"""

import numpy as np

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.precedences import Precedences
from crossdock.solvers.problem.tables import open_for_table
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.runtime.tidy import hand_out_doors
from crossdock.solvers.search.annealing import Budget, between, stir
from crossdock.solvers.search.dock import dock_of, horizon_for, placed, places_of, reprice
from crossdock.solvers.search.ejection_kernel import Dock
from crossdock.solvers.search.freight import Freight

# Trials in a turn: so many a truck, and at least so many.
_TRIALS_A_TURN, _LEAST_TRIALS = 6, 1000
# Heat is a share of a typical consignment's loss. A consignment also costs this share more for each stay that it is late.
_HOT, _COLD = 0.5, 0.07
_FIRST_RAMP, _LAST_RAMP = 0.6, 0.03
_LARGEST_TABLE = 12_000_000


def miss_less(run: Run, start: Incumbent, budget: Budget, seed: int) -> None:
    slots = horizon_for(run.problem, start.schedule)
    if slots is None:
        return
    freight = Freight(run.problem)
    problem, stay = freight.problem, float(np.mean(run.problem.duration))
    if slots * len(freight.pools) > _LARGEST_TABLE:
        return
    sides = _Sides(freight, slots, seed)
    starts, groups = places_of(problem, start.schedule)
    trials = max(_LEAST_TRIALS, _TRIALS_A_TURN * len(problem.all))
    best, least = None, np.inf
    for turn, done in enumerate(budget.shares(run, trials)):
        backwards = turn % 2 == 0
        ramp = between(_FIRST_RAMP, _LAST_RAMP, done) / stay
        dock = sides.dock(starts, groups, ramp, backwards=backwards)
        missed = freight.missed_consignments(starts) + sides.missed_in_pools
        if missed < least and not sides.overfull:
            least, best = missed, (starts.tolist(), groups.tolist())
            if not missed:
                break
        if len(dock.order) > 1:
            cost = freight.cost_table(starts, slots, ramp, backwards=backwards)
            reprice(dock, sides.mirrored_costs(cost) if backwards else cost)
            stir(dock, trials, between(_HOT, _COLD, done), freight.typical, hope=5 * freight.typical)
            starts, groups = dock.trucks["start"], dock.trucks["group"]
            if backwards:
                starts = sides.turned(starts)
    if best:
        run.offer(hand_out_doors(problem, *best))


class _Sides:
    """Docks on which only one side's trucks move. Backwards, slot t is slot `slots - 1 - t`.

    Their stocks are the pools, and last the floor if it is limited.
    """

    def __init__(self, freight: Freight, slots: int, seed: int) -> None:
        problem = freight.problem
        self._freight, self._slots, self._random = freight, slots, np.random.default_rng(seed)
        floor = [problem.floor] if problem.floor else []
        self._forwards = dock_of(
            problem, Precedences({}, [*freight.pools, *floor]), problem.release, slots, seed
        )
        self._forwards.weight[: len(freight.pools)] = freight.pool_weights
        self._duration = np.array(problem.duration)
        self._is_outbound = np.arange(len(problem.all)) >= len(problem.inbound)
        self._vehicles = np.array(problem.vehicles, dtype=np.int64).reshape(-1, 2).T
        trucks, room = self._forwards.trucks.copy(), np.ascontiguousarray(self._forwards.room[:, ::-1])
        trucks["first"], trucks["last"] = self.turned(trucks["last"]), self.turned(trucks["first"])
        open_for = open_for_table(problem, slots, backwards=True)
        self._backwards = self._forwards._replace(trucks=trucks, room=room, open_for=open_for)
        # Of the dock that was last made.
        self.overfull, self.missed_in_pools = False, 0.0

    def turned(self, starts: Ints) -> Ints:
        return np.asarray(self._slots - starts - self._duration)

    def mirrored_costs(self, cost: Floats) -> Floats:
        forward_starts = self._slots - np.arange(self._slots) - self._duration[:, None]
        return np.take_along_axis(cost, forward_starts.clip(0, self._slots - 1), axis=1)

    def dock(self, starts: Ints, groups: Ints, ramp: float, *, backwards: bool) -> Dock:
        empty, own = (self._backwards, self.turned(starts)) if backwards else (self._forwards, starts)
        trucks, fixed = empty.trucks.copy(), self._is_outbound != backwards
        # Either half of a vehicle that reloads ends before the other begins, in its own direction of time.
        moving, other = self._vehicles[::-1] if backwards else self._vehicles
        trucks["last"][moving] = np.minimum(trucks["last"][moving], own[other] - self._duration[moving])
        trucks["first"][fixed] = trucks["last"][fixed] = own[fixed]
        no_stocks = empty._replace(trucks=trucks, flows=empty.flows[:0], level=empty.level[:0])
        dock = placed(no_stocks, own, groups)
        dock.tally["random"], dock.tally["ramp"] = self._random.integers(1, 2**63), ramp
        return self._with_stocks(dock, starts, ramp, backwards)

    def _with_stocks(self, dock: Dock, starts: Ints, ramp: float, backwards: bool) -> Dock:
        flows, pools = self._forwards.flows.copy(), len(self._freight.pools)
        leaving, has_floor = self._is_outbound[flows["truck"]], len(dock.weight) > pools
        if has_floor:
            # A truck frees less of the floor by what it leaves behind.
            frees = leaving & (flows["stock"] == pools)
            flows["amount"][frees] -= self._freight.left_behind(starts)[flows["truck"][frees]].astype(
                np.int64
            )
        changes = np.zeros_like(self._forwards.level)
        np.add.at(changes, (flows["stock"], starts[flows["truck"]] + flows["delay"]), flows["amount"])
        level = self._forwards.level + np.cumsum(changes, axis=1)
        if has_floor:
            # Where the floor is already overfull, it may get no worse.
            self.overfull = bool(level[pools, 1:].min() < 0)
            level[pools] = level[pools].clip(0)
        short = np.maximum(0, -level)
        deepest = short.max(axis=1, initial=0)
        self.missed_in_pools = float(dock.weight @ deepest)
        if backwards:
            flows["amount"] = -flows["amount"]
            flows["delay"] = np.where(leaving, self._duration[flows["truck"]] - flows["delay"], 0)
            level = level[:, ::-1]
        takers = flows[(flows["amount"] < 0) & (flows["stock"] == pools)]
        return dock._replace(
            flows=flows,
            level=np.ascontiguousarray(level),
            penalty=dock.weight * (deepest + ramp * short.sum(axis=1)),
            takers=takers,
            first_taker=np.searchsorted(takers["stock"], np.arange(len(level) + 1)),
        )
