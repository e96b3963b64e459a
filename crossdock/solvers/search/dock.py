"""Lays a valid schedule out in the arrays that the annealing kernel works on."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.precedences import Precedences
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.problem.tables import capacity_table, open_for_table
from crossdock.solvers.search.ejection_kernel import FLOW, SCRATCH, SCRATCH_ROWS, TALLY, TRUCK, Dock
from crossdock.solvers.search.fixed_loads import FixedLoads, Peg

_LARGEST_AMOUNT = 2**48
_LARGEST_TABLE = 12_000_000


def horizon_for(problem: Problem, schedule: Schedule) -> int | None:
    """Slots enough for trucks to move well past the schedule's end; None if the tables would be too large."""
    slots = problem.last_slot(schedule.starts) + 3 * max(problem.duration) + 2 * problem.transfer + 8
    return slots if slots * len(problem.all) <= _LARGEST_TABLE else None


def dock_of(
    problem: Problem,
    precedences: Precedences,
    first: Sequence[int],
    slots: int,
    seed: int,
    pegs: Sequence[Peg] = (),
) -> Dock:
    """With no truck placed yet, and no costs. No truck starts before its `first`."""
    count = len(problem.all)
    trucks = np.zeros(count, dtype=TRUCK)
    trucks["duration"], trucks["workers"], trucks["first"] = problem.duration, problem.workers, first
    # Its goods must be ready within the tables.
    trucks["last"] = np.minimum(problem.latest, slots - trucks["duration"] - problem.transfer - 1)
    if not sides_compete(problem):
        trucks["side"][len(problem.inbound) :] = 1
    lists, lags, pegged = _lists(problem, precedences, pegs, trucks)
    stocks = [stock.relaxed(_LARGEST_AMOUNT) for stock in precedences.pooled]
    lines = [(f.amount, f.truck, row, f.delay) for row, stock in enumerate(stocks) for f in stock.flows]
    by_stock = np.array(lines, dtype=FLOW)
    flows, takers = by_stock[np.argsort(by_stock["truck"], kind="stable")], by_stock[by_stock["amount"] < 0]
    trucks["flows"] = np.searchsorted(flows["truck"], problem.all, "left")
    trucks["flows_end"] = np.searchsorted(flows["truck"], problem.all, "right")
    openings = np.array([min(stock.opening, 2**61) for stock in stocks], dtype=np.int64)
    tally = np.zeros(1, dtype=TALLY)
    tally["random"] = seed % 2**31 * 2654435761 + 88172645463325252
    tally["longest"] = max(problem.duration)
    return Dock(
        trucks=trucks,
        cost=np.zeros((count, slots)),
        room=capacity_table(problem, slots).astype(np.int32),
        open_for=open_for_table(problem, slots),
        starting=np.full((len(problem.groups), slots), -1, dtype=np.int32),
        lists=lists,
        lags=lags,
        pegged=pegged,
        flows=flows,
        level=np.repeat(openings[:, None], slots, axis=1),
        weight=np.zeros(len(stocks)),
        penalty=np.zeros(len(stocks)),
        takers=takers,
        first_taker=np.searchsorted(takers["stock"], np.arange(len(stocks) + 1)),
        order=np.zeros(0, dtype=np.int32),
        scratch=np.zeros((SCRATCH_ROWS, SCRATCH + count), dtype=np.int32),
        tally=tally,
    )


def sides_compete(problem: Problem) -> bool:
    """For workers or doors. If not, trucks trade places only within their own side."""
    if any(problem.workers):
        return True
    used = (group.trucks for group in problem.groups if group.trucks)
    return any(min(trucks) in problem.inbound and max(trucks) in problem.outbound for trucks in used)


def _lists(
    problem: Problem, precedences: Precedences, pegs: Sequence[Peg], trucks: Any
) -> tuple[Any, Any, Any]:
    """`Dock.lists`, `lags` and `pegged`. Each truck's ranges in them are written into `trucks`."""
    feeds: list[list[tuple[int, int, int]]] = [[] for _ in problem.all]
    fed_by: list[list[tuple[int, int, int]]] = [[] for _ in problem.all]
    plain = (Peg(feeder, fed, lag, units=0) for (feeder, fed), lag in precedences.lags.items())
    for feeder, fed, lag, units in (*plain, *pegs):
        feeds[feeder].append((fed, lag, units))
        fed_by[fed].append((feeder, lag, units))
    entries: list[tuple[int, int, int]] = []
    edges = []
    for j in problem.all:
        for part in ([(group, 0, 0) for group in problem.groups_for[j]], feeds[j], fed_by[j]):
            edges.append(len(entries))
            entries += part
        edges.append(len(entries))
    for k, name in enumerate(("groups", "feeds", "fed_by", "lists_end")):
        trucks[name] = edges[k::4]
    lists, lags, pegged = np.array(entries, dtype=np.int64).reshape(-1, 3).T
    return lists.astype(np.int32), lags.astype(np.int32), pegged.copy()


def placed(empty: Dock, starts: Ints, groups: Ints) -> Dock:
    """A copy of an empty dock with the trucks on it, other than those that are `HELD`."""
    trucks, room, starting = empty.trucks.copy(), empty.room.copy(), empty.starting.copy()
    planned = np.flatnonzero(starts != HELD)
    trucks["start"] = trucks["best_start"] = starts
    trucks["group"] = trucks["best_group"] = groups
    trucks["placed"][planned] = 1
    busy = np.zeros_like(room)
    for slot, sign in ((starts, 1), (starts + trucks["duration"], -1)):
        np.add.at(busy, (groups[planned], slot[planned]), sign)
        np.add.at(busy[-1], slot[planned], sign * trucks["workers"][planned])
    room -= np.cumsum(busy, axis=1, dtype=np.int32)
    # Link the trucks that start together in one door group.
    chain = planned[np.lexsort((starts[planned], groups[planned]))]
    together = (np.diff(starts[chain]) == 0) & (np.diff(groups[chain]) == 0)
    ahead, behind = chain[:-1][together], chain[1:][together]
    trucks["after"] = trucks["before"] = -1
    trucks["after"][ahead], trucks["before"][behind] = behind, ahead
    heads = chain[trucks["before"][chain] < 0]
    starting[groups[heads], starts[heads]] = heads
    changes, flows = np.zeros_like(empty.level), empty.flows
    np.add.at(changes, (flows["stock"], starts[flows["truck"]] + flows["delay"]), flows["amount"])
    movable = planned[trucks["first"][planned] < trucks["last"][planned]]
    order = movable[np.lexsort((starts[movable], trucks["side"][movable]))].astype(np.int32)
    level = empty.level + np.cumsum(changes, axis=1)
    return empty._replace(
        trucks=trucks,
        cost=empty.cost.copy(),
        room=room,
        starting=starting,
        tally=empty.tally.copy(),
        order=order,
        level=level,
    )


def reprice(dock: Dock, cost: Floats) -> None:
    """Change the costs. The schedule as it stands becomes the best."""
    dock.cost[:] = cost
    dock.trucks["best_start"], dock.trucks["best_group"] = dock.trucks["start"], dock.trucks["group"]
    dock.tally["cost"] = dock.tally["best"] = 0


def places_of(problem: Problem, schedule: Schedule) -> tuple[Ints, Ints]:
    """Each truck's start and door group."""
    return np.array(schedule.starts), np.array([problem.group_of.get(door, 0) for door in schedule.doors])


def best_schedule(loads: FixedLoads, dock: Dock) -> Schedule:
    return loads.schedule(dock.trucks["best_start"].tolist(), dock.trucks["best_group"].tolist())
