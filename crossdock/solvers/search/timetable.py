"""The search for less missed freight. Inbound trucks want to be early, and outbound trucks as late as they may.

The two sides take turns. Each is annealed against the other's times, the outbound side with time running backwards.
"""

from abc import ABC, abstractmethod

import numpy as np

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.precedences import Precedences
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.problem.tables import open_for_table
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.runtime.tidy import hand_out_doors
from crossdock.solvers.search.annealing import Budget, between, stir, widened
from crossdock.solvers.search.dock import dock_of, horizon_for, placed, places_of, reprice, sides_compete
from crossdock.solvers.search.ejection_kernel import Dock
from crossdock.solvers.search.freight import Freight
from crossdock.solvers.search.lane_kernel import reorder_lanes
from crossdock.solvers.search.lanes import CHEAPER, door_lanes, trucks_of

# Heat is a share of a typical consignment's loss.
_HOT, _GUIDED_HOT, _COLD = 0.45, 0.3, 0.05
# A consignment that is only just late may yet be saved by the other side. So its loss rises over this share of a stay, at first.
_WIDTH, _NARROWED = 0.6, 0.85
# A consignment, or a pool's shortage, also costs this share more for each stay that it lasts.
_RAMP, _POOL_RAMP = (0.1, 0.02), (0.6, 0.03)
# A truck that is a stay away from where the prices put it costs so many consignments, which fades out.
_GUIDE_WEIGHT, _GUIDED_SHARE = 1.1, 0.7
_LARGEST_TABLE = 12_000_000


def miss_less(run: Run, start: Incumbent, distance: Floats | None, budget: Budget, seed: int) -> None:
    """Anneal once, and offer the best schedule. `distance` is that of a `Guide`, from the prices on freight."""
    slots = horizon_for(run.problem, start.schedule)
    if slots is None:
        return
    freight = Freight(run.problem)
    problem, stay = freight.problem, float(np.mean(run.problem.duration))
    if slots * len(freight.pools) > _LARGEST_TABLE:
        return
    needs_only_doors = not (freight.pools or problem.floor or sides_compete(problem))
    sides = (_InLanes if needs_only_doors else _OnDocks)(freight, start.schedule, slots, seed)
    pulls = None
    if distance is not None:
        pull = widened(distance, slots) * freight.typical / stay
        pulls = (pull, sides.mirrored_costs(pull))
    best, least, cost = None, np.inf, np.zeros((len(problem.all), slots))
    budget = budget._replace(trials=budget.trials * sides.cheaper)
    for turn, done in enumerate(budget.shares(run, sides.trials)):
        backwards = turn % 2 == 0
        missed = sides.begin_turn(between(*_POOL_RAMP, done) / stay, backwards=backwards)
        missed += freight.missed_consignments(sides.starts)
        if missed < least:
            least, best = missed, (sides.starts.tolist(), sides.groups.tolist())
            if not missed:
                break
        width = round(max(1, _WIDTH * stay) ** max(0, 1 - done / _NARROWED))
        freight.price(cost, sides.starts, width, between(*_RAMP, done) / stay, backwards=backwards)
        if pulls and done < _GUIDED_SHARE:
            cost += _GUIDE_WEIGHT * (1 - done / _GUIDED_SHARE) * pulls[backwards]
        sides.stir(cost, between(_GUIDED_HOT if pulls else _HOT, _COLD, done), backwards=backwards)
    if best:
        run.offer(hand_out_doors(problem, *best))


class _Sides(ABC):
    """Only one side's trucks move in a turn. Backwards, slot t is slot `slots - 1 - t`."""

    # Trials in a turn, and how many take as long as one ejection chain.
    trials: int
    cheaper: int

    def __init__(self, freight: Freight, schedule: Schedule, slots: int) -> None:
        problem = freight.problem
        self._freight, self._slots = freight, slots
        self.starts, self.groups = places_of(problem, schedule)
        self._duration = np.array(problem.duration)
        self._is_outbound = np.arange(len(problem.all)) >= len(problem.inbound)
        self._vehicles = np.array(problem.vehicles, dtype=np.int64).reshape(-1, 2).T

    @abstractmethod
    def begin_turn(self, ramp: float, *, backwards: bool) -> float:
        """Returns what the pools miss as things stand; infinite if the floor is overfull."""

    @abstractmethod
    def stir(self, cost: Floats, heat: float, *, backwards: bool) -> None: ...

    def turned(self, starts: Ints) -> Ints:
        return np.asarray(self._slots - starts - self._duration)

    def mirrored_costs(self, cost: Floats) -> Floats:
        forward_starts = self._slots - np.arange(self._slots) - self._duration[:, None]
        return np.take_along_axis(cost, forward_starts.clip(0, self._slots - 1), axis=1)

    def _last_starts(self, last: Ints, *, backwards: bool) -> Ints:
        """Either half of a vehicle that reloads ends before the other begins, in its own direction of time."""
        own, last = self.turned(self.starts) if backwards else self.starts, last.copy()
        moving, other = self._vehicles[::-1] if backwards else self._vehicles
        last[moving] = np.minimum(last[moving], own[other] - self._duration[moving])
        return last


class _InLanes(_Sides):
    """For a day on which all freight is in consignments, and each side has its own doors and no other limit."""

    cheaper = CHEAPER

    def __init__(self, freight: Freight, schedule: Schedule, slots: int, seed: int) -> None:
        super().__init__(freight, schedule, slots)
        problem, doors = freight.problem, np.array(schedule.doors)
        self.trials = 15 * len(problem.all) + 500
        first = np.array(problem.release)
        last = np.minimum(problem.latest, slots - self._duration - problem.transfer - 1)
        self._last = (last, self.turned(first))
        self._group_of = np.array([problem.group_of[door] for door in range(len(problem.day.doors))])
        forwards = trucks_of(problem, self.starts, doors, first, last)
        backwards = trucks_of(problem, self.turned(self.starts), doors, self.turned(last), self.turned(first))
        self._lanes = (
            door_lanes(problem, forwards, problem.inbound, open_for_table(problem, slots), seed),
            door_lanes(
                problem, backwards, problem.outbound, open_for_table(problem, slots, backwards=True), seed + 1
            ),
        )

    def begin_turn(self, ramp: float, *, backwards: bool) -> float:
        if self._vehicles.size:
            self._lanes[backwards].trucks["last"] = self._last_starts(
                self._last[backwards], backwards=backwards
            )
        return 0

    def stir(self, cost: Floats, heat: float, *, backwards: bool) -> None:
        lanes = self._lanes[backwards]
        side = lanes.movable
        if len(side):
            reorder_lanes(lanes._replace(cost=cost), self.trials, heat * self._freight.typical)
            starts = self.turned(lanes.trucks["start"]) if backwards else lanes.trucks["start"]
            self.starts[side], self.groups[side] = starts[side], self._group_of[lanes.trucks["lane"][side]]


class _OnDocks(_Sides):
    """For any day. The docks' stocks are the pools, and last the floor if it is limited."""

    cheaper = 1

    def __init__(self, freight: Freight, schedule: Schedule, slots: int, seed: int) -> None:
        super().__init__(freight, schedule, slots)
        problem, self._random = freight.problem, np.random.default_rng(seed)
        self.trials = max(1000, 6 * len(problem.all))
        floor = [problem.floor] if problem.floor else []
        self._forwards = dock_of(
            problem, Precedences({}, [*freight.pools, *floor]), problem.release, slots, seed
        )
        self._forwards.weight[: len(freight.pools)] = freight.pool_weights
        trucks, room = self._forwards.trucks.copy(), np.ascontiguousarray(self._forwards.room[:, ::-1])
        trucks["first"], trucks["last"] = self.turned(trucks["last"]), self.turned(trucks["first"])
        open_for = open_for_table(problem, slots, backwards=True)
        self._dock = self._backwards = self._forwards._replace(trucks=trucks, room=room, open_for=open_for)

    def begin_turn(self, ramp: float, *, backwards: bool) -> float:
        empty, own = (
            (self._backwards, self.turned(self.starts)) if backwards else (self._forwards, self.starts)
        )
        trucks, fixed = empty.trucks.copy(), self._is_outbound != backwards
        trucks["last"] = self._last_starts(trucks["last"], backwards=backwards)
        trucks["first"][fixed] = trucks["last"][fixed] = own[fixed]
        no_stocks = empty._replace(trucks=trucks, flows=empty.flows[:0], level=empty.level[:0])
        dock = placed(no_stocks, own, self.groups)
        dock.tally["random"], dock.tally["ramp"] = self._random.integers(1, 2**63), ramp
        self._dock, missed = self._with_stocks(dock, self.starts, ramp, backwards)
        return missed

    def stir(self, cost: Floats, heat: float, *, backwards: bool) -> None:
        dock, typical = self._dock, self._freight.typical
        if len(dock.order) > 1:
            reprice(dock, cost)
            stir(dock, self.trials, heat, typical, hope=5 * typical)
            self.starts[:] = self.turned(dock.trucks["start"]) if backwards else dock.trucks["start"]
            self.groups[:] = dock.trucks["group"]

    def _with_stocks(self, dock: Dock, starts: Ints, ramp: float, backwards: bool) -> tuple[Dock, float]:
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
        is_overfull = has_floor and level[pools, 1:].min() < 0
        if has_floor:
            # Where the floor is already overfull, it may get no worse.
            level[pools] = level[pools].clip(0)
        short = np.maximum(0, -level)
        deepest = short.max(axis=1, initial=0)
        missed = np.inf if is_overfull else float(dock.weight @ deepest)
        if backwards:
            flows["amount"] = -flows["amount"]
            flows["delay"] = np.where(leaving, self._duration[flows["truck"]] - flows["delay"], 0)
            level = level[:, ::-1]
        takers = flows[(flows["amount"] < 0) & (flows["stock"] == pools)]
        dock = dock._replace(
            flows=flows,
            level=np.ascontiguousarray(level),
            penalty=dock.weight * (deepest + ramp * short.sum(axis=1)),
            takers=takers,
            first_taker=np.searchsorted(takers["stock"], np.arange(len(level) + 1)),
        )
        return dock, missed
