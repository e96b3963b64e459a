"""Looks for a first plan on a day where dispatching locks up: on a tight floor, or on departures and pins."""

import copy
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from crossdock.solvers.construct.dispatch import dispatch
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER, Schedule
from crossdock.solvers.problem.sharing import least_missing
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.search.annealing import Budget, batch_for, between, lay_out, stir
from crossdock.solvers.search.dock import best_schedule, reprice
from crossdock.solvers.search.fixed_loads import FixedLoads
from crossdock.solvers.search.floor_kernel import Unloading, reorder


def unlock(run: Run, order: Sequence[int], held: Collection[int], budget: Budget, seed: int) -> None:
    """Plan with departures and pinned times as mere wishes, then anneal until all are kept."""
    problem = run.problem
    lenient = copy.copy(problem.taking(least_missing(problem)))
    lenient.pinned = [problem.day.has_started(truck) for truck in problem.trucks]
    lenient.latest = [problem.latest[j] if lenient.pinned[j] else NEVER for j in problem.all]
    schedule = dispatch(lenient, order, held, run.tick)
    if schedule is None:
        schedule = within_the_floor(run, lenient, order, held, budget, seed)
    if schedule is None or run.offer(schedule):
        return
    # A truck that may go short need not wait for goods to keep its time; only doors and workers can be in its way.
    timed = [j for j in problem.may_go_short if problem.latest[j] < NEVER]
    whole_loads = {(j, stock): need for j in timed for stock, need in lenient.needs(j).items()}
    loads = FixedLoads(lenient.taking(whole_loads, hopeful_floor=True), schedule)
    dock = lay_out(loads, schedule, seed)
    if dock is None:
        return
    late = np.maximum(0, np.arange(dock.cost.shape[1]) - np.array(problem.latest)[:, None])
    late[list(schedule.held)] = 0
    reprice(dock, late)
    batch = batch_for(dock, budget)
    for done in budget.shares(run, batch):
        stir(dock, batch, between(0.3, 0.02, done), float(np.mean(problem.duration)))
        if not late[problem.all, dock.trucks["best_start"]].any():
            run.offer(best_schedule(loads, dock))
            return


def within_the_floor(
    run: Run, problem: Problem, order: Sequence[int], held: Collection[int], budget: Budget, seed: int
) -> Schedule | None:
    if problem.floor is None or not problem.inbound:
        return None
    unloading, draw = _unloading(problem, order, held), np.random.default_rng(seed)
    typical = float(unloading.units[problem.inbound].mean())
    # One trial here takes as long as twenty of the annealing's.
    batch = max(5, 2_000_000 // (len(unloading.amount) + 1) // 10)
    for done in budget.shares(run, 20 * batch):
        reach = int(draw.choice([4, 16, len(problem.inbound)]))
        heat = typical * between(1, 0.05, done)
        overflow = reorder(
            unloading, float(problem.floor.opening), batch, heat, reach, int(draw.integers(2**31))
        )
        if not overflow:
            trucks = [j for j in problem.all if j not in held]
            return _in_turn(problem, sorted(trucks, key=lambda j: (not problem.pinned[j], unloading.turn[j])))
    return None


def _unloading(problem: Problem, order: Sequence[int], held: Collection[int]) -> Unloading:
    """When in its stay a truck takes its goods plays no part here."""
    rank = {truck: position for position, truck in enumerate(order)}
    # By truck: its change to each lot, and what it adds to the floor.
    lines: list[Counter[int]] = [Counter() for _ in problem.all]
    units = np.zeros(len(problem.all))
    for j in (j for j in problem.all if j not in held):
        for _, stock, amount, _ in problem.flows[j]:
            if stock < len(problem.deliveries):
                lines[j][stock] += amount
            else:
                units[j] -= amount
    takers = [
        sorted({flow.truck for flow in stock.takers}, key=rank.__getitem__) for stock in problem.deliveries
    ]
    return Unloading(
        order=np.array([truck for truck in order if truck in problem.inbound]),
        units=units,
        first_line=np.cumsum([0, *map(len, lines)]),
        stock=np.array([stock for own in lines for stock in own], dtype=np.int64),
        amount=np.array([amount for own in lines for amount in own.values()], dtype=float),
        first_taker=np.cumsum([0, *map(len, takers)]),
        taker=np.array([truck for own in takers for truck in own], dtype=np.int64),
        opening=np.array([stock.opening for stock in problem.deliveries], dtype=float),
        level=np.zeros(len(problem.deliveries)),
        turn=np.zeros(len(problem.all), dtype=np.int64),
    )


def _in_turn(problem: Problem, trucks: list[int]) -> Schedule | None:
    """Each as early as those before it allow."""
    board = Board(problem)
    for truck in trucks:
        since = problem.release[truck]
        if not problem.pinned[truck]:
            since = max(since, board.stock_ready(truck))
        start, door = board.first_gap(truck, since) if since < NEVER else (NEVER, -1)
        if start == NEVER:
            return None
        board.place(truck, start, door)
    return board.schedule()
