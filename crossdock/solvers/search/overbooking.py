"""The search for days whose trucks stay only a few slots. Doors and stocks may be overbooked on the way, at prices
that rise in each slot for as long as it lasts."""

import numpy as np

from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.problem.tables import capacity_table
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.search.annealing import Budget, between
from crossdock.solvers.search.fixed_loads import FixedLoads
from crossdock.solvers.search.overbook_kernel import (
    BEST_COST,
    BREACHES,
    TRIALS_A_TRUCK,
    Setup,
    State,
    overbook,
)

# In units of what one slot's delay costs a typical truck.
_HOT, _COLD, _PRICE_FALL = 0.8, 0.08, 0.002
# The last part of the budget is kept for mending what is still overbooked.
_COOLED = 0.93
_LARGEST_TABLE = 10_000_000


def lower_by_overbooking(run: Run, start: Incumbent, budget: Budget, seed: int) -> int:
    """Anneal once, offer the best valid schedule, and return the moves made. It knows no crew."""
    loads = FixedLoads(run.problem.taking(start.missing), start.schedule, pegging=False)
    problem, draw = loads.problem, np.random.default_rng(seed)
    setup = _setup_for(problem, start.schedule)
    if setup is None:
        return 0
    state, made = _state_of(problem, setup, start.schedule, price=2 * _HOT), 0
    rounds = 30_000 // (len(setup.movable) + len(setup.flows) // 4 + state.room.size // 500)
    rounds = max(1, int(min(rounds, budget.trials / (100 * TRIALS_A_TRUCK * len(setup.movable)))))
    for done in budget.shares(run, batch := rounds * TRIALS_A_TRUCK * len(setup.movable)):
        cooled = min(1, done / _COOLED)
        overbook(
            setup,
            state,
            rounds,
            between(_HOT, _COLD, cooled),
            _PRICE_FALL * max(0.0, 0.97 - cooled),
            int(draw.integers(2**31)),
        )
        made += batch
        if cooled == 1 and not state.totals[BREACHES]:
            break
    starts, groups = state.best_place.T.tolist()
    starts = [HELD if was == HELD else slot for was, slot in zip(start.schedule.starts, starts, strict=True)]
    if state.totals[BEST_COST] < np.inf:
        run.offer(loads.schedule(starts, groups))
    return made


def _setup_for(problem: Problem, start: Schedule) -> Setup | None:
    """None if there is nothing to search, or the tables would be too large."""
    earliest, last = earliest_starts(problem), problem.last_slot(start.starts)
    planned = [j for j in problem.all if start.starts[j] != HELD]
    wanted = [
        last - duration if problem.is_makespan else last + 2 + problem.transfer
        for duration in problem.duration
    ]
    latest = [
        problem.latest[j] if problem.pinned[j] else min(wanted[j], problem.latest[j]) for j in problem.all
    ]
    slots = max(*latest, *earliest) + max(problem.duration) + problem.transfer + 2
    if (
        not planned
        or any(earliest[j] > latest[j] for j in planned)
        or slots * (len(problem.all) + len(problem.stocks)) > _LARGEST_TABLE
    ):
        return None
    if problem.is_makespan:
        # The deadline does the work; this only keeps the doors busy.
        cost = np.outer(problem.duration, np.arange(slots)) * 0.2 / np.mean(problem.duration)
    else:
        cost = problem.cost_table(slots) / problem.typical_rise
    return _setup_of(problem, start, earliest, latest, cost)


def _setup_of(
    problem: Problem, schedule: Schedule, earliest: list[int], latest: list[int], cost: Floats
) -> Setup:
    movable = [j for j in problem.all if schedule.starts[j] != HELD]
    takes = np.zeros((len(problem.all), len(problem.groups)), dtype=bool)
    flows: list[list[tuple[int, int, int]]] = [[] for _ in problem.all]
    per_unit = [1.0] * len(problem.groups)
    for j in problem.all:
        takes[j, problem.groups_for[j]] = True
    for row, stock in enumerate((stock.relaxed(2**48) for stock in problem.stocks), start=len(per_unit)):
        per_unit.append(len(stock.flows) / (sum(abs(flow.amount) for flow in stock.flows) or 1))
        for j, _, amount, delay in stock.flows:
            flows[j].append((row, amount, delay))
    return Setup(
        np.array(movable, dtype=np.int64),
        sum(j in problem.inbound for j in movable),
        earliest=np.array(earliest, dtype=np.int64),
        latest=np.array(latest, dtype=np.int64),
        duration=np.array(problem.duration, dtype=np.int64),
        cost=cost,
        takes=takes,
        first_flow=np.cumsum([0, *map(len, flows)]),
        flows=np.array([flow for own in flows for flow in own], dtype=np.int64).reshape(-1, 3),
        per_unit=np.array(per_unit),
    )


def _state_of(problem: Problem, setup: Setup, schedule: Schedule, price: float) -> State:
    slots, groups = setup.cost.shape[1], len(problem.groups)
    starts = np.clip(schedule.starts, setup.earliest, setup.latest)
    chosen = [problem.group_of.get(door, 0) for door in schedule.doors]
    room = np.zeros((len(setup.per_unit), slots), dtype=np.int64)
    room[groups:, 1] = [min(stock.relaxed(2**48).opening, 2**61) for stock in problem.stocks]
    for j in setup.movable:
        rows, amounts, delays = setup.flows[setup.first_flow[j] : setup.first_flow[j + 1]].T
        room[rows, starts[j] + delays] += amounts
    room = np.cumsum(room, axis=1)
    room[:groups] = capacity_table(problem, slots)[:-1]
    for j in setup.movable:
        room[chosen[j], starts[j] : starts[j] + problem.duration[j]] -= 1
    place = np.column_stack([starts, chosen]).astype(np.int64)
    cost = setup.cost[setup.movable, starts[setup.movable]].sum()
    return State(
        place, place.copy(), room, np.full(room.shape, price), np.array([(room < 0).sum(), cost, np.inf])
    )
