"""Looks for a first plan on a day where dispatching locks up: on a tight floor, or on departures and pins."""

import copy
from collections.abc import Collection, Sequence

import numpy as np

from crossdock.solvers.construct.dispatch import dispatch
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.problem import HELD, NEVER, Problem, Schedule
from crossdock.solvers.problem.sharing import least_missing
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.search.annealing import Budget, batch_for, between, lay_out, stir
from crossdock.solvers.search.dock import best_schedule, reprice
from crossdock.solvers.search.floor_kernel import Unloading, reorder


def unlock(run: Run, order: Sequence[int], held: Collection[int], budget: Budget, seed: int) -> None:
    """Plan with departures and pinned times as mere wishes, then anneal until all are kept."""
    problem = run.problem
    lenient = copy.copy(problem.taking(least_missing(problem)))
    free = [not problem.day.has_started(truck) for truck in problem.trucks]
    lenient.latest = [NEVER if free[j] else problem.latest[j] for j in problem.all]
    lenient.pinned = [not may_move for may_move in free]
    schedule = dispatch(lenient, order, held, run.tick) or within_the_floor(
        run, lenient, order, held, budget, seed
    )
    if schedule is None or run.offer(schedule):
        return
    # A truck that may go short need not wait for goods to keep its time; only doors and workers can be in its way.
    lenient = lenient.taking(
        {
            (j, f.stock): -f.amount
            for j in problem.may_go_short
            if problem.latest[j] < NEVER
            for f in lenient.flows[j]
            if f.amount < 0
        },
        hopeful_floor=True,
    )
    dock = lay_out(lenient, schedule, seed)
    if dock is None:
        return
    late = (
        np.maximum(0, np.arange(dock.cost.shape[1]) - np.array(problem.latest)[:, None])
        * (np.array(schedule.starts) != HELD)[:, None]
    )
    reprice(dock, late)
    batch = batch_for(dock, budget)
    for done in budget.shares(run, batch):
        stir(dock, batch, between(0.3, 0.02, done), float(np.mean(problem.duration)))
        if not late[problem.all, dock.trucks["best_start"]].any():
            run.offer(best_schedule(problem, dock))
            return


def within_the_floor(
    run: Run, problem: Problem, order: Sequence[int], held: Collection[int], budget: Budget, seed: int
) -> Schedule | None:
    if problem.floor is None or not problem.inbound:
        return None
    unloading, draw = _unloading(problem, order, held), np.random.default_rng(seed)
    typical = float(unloading.units[problem.inbound].mean())
    # One move here costs as much as a score of the annealing's.
    batch = max(5, 2_000_000 // (len(unloading.amount) + 1) // 10)
    for done in budget.shares(run, 20 * batch):
        reach = int(draw.choice([4, 16, len(problem.inbound)]))
        if not reorder(
            unloading,
            float(problem.floor.opening),
            batch,
            typical * between(1, 0.05, done),
            reach,
            int(draw.integers(2**31)),
        ):
            return _in_turn(
                problem,
                sorted(
                    (j for j in problem.all if j not in held),
                    key=lambda j: (not problem.pinned[j], unloading.turn[j]),
                ),
            )
    return None


def _unloading(problem: Problem, order: Sequence[int], held: Collection[int]) -> Unloading:
    lots, rank = len(problem.products), {truck: position for position, truck in enumerate(order)}
    lines = [
        [flow for flow in flows if flow.stock < lots and j not in held]
        for j, flows in enumerate(problem.flows)
    ]
    takers = [
        sorted((f.truck for f in stock.flows if f.amount < 0), key=rank.__getitem__)
        for stock in problem.products
    ]
    return Unloading(
        np.array([truck for truck in order if truck in problem.inbound]),
        np.array(
            [
                -sum(f.amount for f in flows if f.stock == lots and j not in held)
                for j, flows in enumerate(problem.flows)
            ],
            dtype=float,
        ),
        np.cumsum([0, *map(len, lines)]),
        np.array([flow.stock for own in lines for flow in own], dtype=np.int64),
        np.array([flow.amount for own in lines for flow in own], dtype=float),
        np.cumsum([0, *map(len, takers)]),
        np.array([truck for own in takers for truck in own], dtype=np.int64),
        np.array([stock.opening for stock in problem.products], dtype=float),
        np.zeros(lots),
        np.zeros(len(problem.all), dtype=np.int64),
    )


def _in_turn(problem: Problem, trucks: list[int]) -> Schedule | None:
    """Each as early as those before it allow."""
    board = Board(problem)
    for truck in trucks:
        since = (
            problem.release[truck]
            if problem.pinned[truck]
            else max(problem.release[truck], board.stock_ready(truck))
        )
        start, door = board.first_gap(truck, since) if since < NEVER else (NEVER, -1)
        if start == NEVER:
            return None
        board.place(truck, start, door)
    return board.schedule()
