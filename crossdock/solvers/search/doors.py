"""Chooses the doors for least travel, without changing any time."""

import math
import time
from collections import defaultdict
from dataclasses import replace
from itertools import count

import numpy as np

from crossdock.analysis.figures.transfers import transfers, travel
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.search.annealing import Budget, between
from crossdock.solvers.search.door_kernel import FREE, Apron, swap_doors

# Shares of what a typical truck's goods cost when it moves by a typical distance.
_HOT, _COLD = 0.15, 0.015
# With few doors, one wrong pair is a large part of the travel, and takes more heat to undo.
_HOTTER = (0.4, 0.06)
_BATCH = 20_000
# Each round is so much longer than the last. They end after so many rounds or trials that gained less than this share.
_GROWTH, _MOST_IDLE_ROUNDS, _MOST_IDLE_TRIALS, _LEAST_GAIN = 1.2, 12, 8_000_000, 0.0005


def choose_doors_while_it_gains(run: Run, trials: float) -> None:
    """Anneal again and again, the first time with so many trials. Only a round that would not fit heeds the clock."""
    day, idle_rounds, idle_trials, seconds = run.problem.day, 0, 0.0, 0.0
    for number in count():
        best, began = run.best, time.perf_counter()
        is_stalled = idle_rounds >= min(_MOST_IDLE_ROUNDS, len(day.doors)) or idle_trials > _MOST_IDLE_TRIALS
        if best is None or is_stalled or run.ended:
            return
        before = travel(day, best.plan) or 0
        is_last = run.remaining < 2 * seconds
        budget = Budget(math.inf, run.remaining) if is_last else Budget(trials)
        choose_doors(run, best, budget, run.seed + number, _HOTTER if number % 2 else (_HOT, _COLD))
        if is_last:
            return
        gained = (travel(day, (run.best or best).plan) or 0) < before * (1 - _LEAST_GAIN)
        idle_rounds, idle_trials = (0, 0.0) if gained else (idle_rounds + 1, idle_trials + trials)
        trials, seconds = trials * _GROWTH, (time.perf_counter() - began) * _GROWTH


def choose_doors(
    run: Run, start: Incumbent, budget: Budget, seed: int, heats: tuple[float, float] = (_HOT, _COLD)
) -> None:
    """A truck that has its time in the plan that the run replaces keeps its door there, before any travel counts."""
    problem, schedule = run.problem, start.schedule
    planned = schedule.planned
    if not planned:
        return
    apron, scale = _apron(problem, start, planned, run.replaces)
    if budget.seconds < math.inf:
        # Annealing that is cut off while hot gains nothing, so it fits what the set-up and the offer leave.
        left = max(run.remaining - 2 * run.offer_seconds, run.remaining / 2)
        budget = budget._replace(seconds=min(budget.seconds, left))
    draw, batch = np.random.default_rng(seed), int(min(_BATCH, budget.trials / 50))
    cost, least, doors = 0.0, 0.0, apron.door.copy()
    for done in budget.shares(run, batch):
        # The last few trials accept only gains.
        heat = scale * between(*heats, done) if done < 0.97 else 0.0
        cost += swap_doors(apron, batch, heat, int(draw.integers(2**31)))
        if cost < least - 1e-9 * scale:
            least, doors = cost, apron.door.copy()
    chosen = dict(zip(planned, doors.tolist(), strict=True))
    run.offer(replace(schedule, doors=[chosen.get(j, -1) for j in problem.all]))


def _apron(
    problem: Problem, start: Incumbent, planned: list[int], replaces: Schedule | None
) -> tuple[Apron, float]:
    """Trucks are numbered as in `planned`. Also returns the scale of the costs."""
    day = problem.day
    starts, doors = np.array(start.schedule.starts)[planned], np.array(start.schedule.doors)[planned]
    ends = starts + np.array(problem.duration)[planned]
    places = np.array([(door.x, door.y) if day.has_places else (0, 0) for door in day.doors], dtype=float)
    metres = np.abs(places[:, None] - places).sum(axis=2)
    entries = _partners(problem, start, planned)
    scale = float(entries[:, 2].sum() / len(planned) * metres.std()) or 1.0
    standing = np.full((len(day.doors), ends.max()), FREE)
    own_cost = np.full((len(planned), len(day.doors)), -1.0)
    choices = np.zeros((len(planned), 2 * len(day.doors)), dtype=np.int64)
    # A vehicle that reloads at the door where it unloaded stays there.
    at = start.schedule.doors
    staying = {half for halves in problem.vehicles if at[halves[0]] == at[halves[1]] for half in halves}
    for k, j in enumerate(planned):
        standing[doors[k], starts[k] : ends[k]] = k
        usable = [int(doors[k])] if j in staying else problem.open_doors(j, start.schedule.starts[j])
        choices[k] = np.resize(usable, choices.shape[1])
        own_cost[k, usable] = 0
        if replaces and replaces.starts[j] == starts[k] and replaces.doors[j] in usable:
            own_cost[k, usable] = 1000 * scale
            own_cost[k, replaces.doors[j]] = 0
    apron = Apron(
        start=starts,
        end=ends,
        door=doors,
        standing=standing,
        own_cost=own_cost,
        metres=metres,
        first_partner=np.searchsorted(entries[:, 0], np.arange(len(planned) + 1)),
        partner=entries[:, 1].astype(np.int64),
        quantity=entries[:, 2].copy(),
        choices=choices,
        chain=doors.copy(),
    )
    return apron, scale


def _partners(problem: Problem, start: Incumbent, planned: list[int]) -> Floats:
    """Sorted rows of (truck, a truck that it trades goods with, quantity). Empty if the doors have no places."""
    index = {(problem.directions[j], problem.trucks[j].id): k for k, j in enumerate(planned)}
    goods: dict[tuple[int, int], float] = defaultdict(float)
    if problem.day.has_places:
        for transfer in transfers(problem.day, start.plan):
            if transfer.source:
                source, target = index[transfer.source.key], index[transfer.target.key]
                goods[source, target] += float(transfer.quantity)
                goods[target, source] += float(transfer.quantity)
    return np.array([(*pair, quantity) for pair, quantity in sorted(goods.items())]).reshape(-1, 3)
