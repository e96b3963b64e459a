"""Chooses the doors for least travel, without changing any time."""

import math
from collections import Counter

import numpy as np

from crossdock.analysis.figures.transfers import transfers
from crossdock.solvers.problem.problem import HELD, Problem, Schedule
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.search.annealing import Budget, between
from crossdock.solvers.search.door_kernel import CLOSED, FREE, Apron, swap_doors

# Shares of what a typical truck's goods cost when it moves by a typical distance.
_HOT, _COLD = 0.15, 0.015
_BATCH = 20_000


def choose_doors(run: Run, start: Incumbent, budget: Budget, seed: int) -> None:
    """A truck that has its time in the plan that the run replaces keeps its door there, before any travel counts."""
    problem, schedule = run.problem, start.schedule
    planned = [j for j in problem.all if schedule.starts[j] != HELD]
    if not planned:
        return
    apron, scale = _apron(problem, start, planned, run.replaces)
    if budget.seconds < math.inf:
        # Annealing that is cut off while hot gains nothing, so it fits what the set-up and the offer leave.
        left = max(run.remaining - 2 * run.offer_seconds, run.remaining / 2)
        budget = budget._replace(seconds=min(budget.seconds, left))
    draw, batch = np.random.default_rng(seed), int(min(_BATCH, budget.moves / 50))
    cost, least, doors = 0.0, 0.0, apron.door.copy()
    for done in budget.shares(run, batch):
        cost += swap_doors(
            apron, batch, scale * between(_HOT, _COLD, done) * (done < 0.97), int(draw.integers(2**31))
        )
        if cost < least - 1e-9 * scale:
            least, doors = cost, apron.door.copy()
    chosen = dict(zip(planned, doors.tolist(), strict=True))
    run.offer(Schedule(schedule.starts, [chosen.get(j, -1) for j in problem.all]))


def _apron(
    problem: Problem, start: Incumbent, planned: list[int], replaces: Schedule | None
) -> tuple[Apron, float]:
    day, index = (
        problem.day,
        {(problem.directions[j], problem.trucks[j].id): k for k, j in enumerate(planned)},
    )
    starts, doors = (np.array(part)[planned] for part in start.schedule)
    ends = starts + np.array(problem.duration)[planned]
    standing = np.full((len(day.doors), ends.max()), FREE)
    for row, door in zip(standing, day.doors, strict=True):
        row[[slot for slot in door.closed if slot < len(row)]] = CLOSED
    places = np.array([(door.x or 0, door.y or 0) for door in day.doors], dtype=float) * day.has_places
    metres = np.abs(places[:, None] - places).sum(axis=2)
    goods: Counter[tuple[int, int]] = Counter()
    for transfer in transfers(day, start.plan) if day.has_places else ():
        if transfer.source:
            pair = index[transfer.source.key], index[transfer.target.key]
            goods.update(dict.fromkeys((pair, pair[::-1]), float(transfer.quantity)))
    entries = np.array([(*pair, quantity) for pair, quantity in sorted(goods.items())]).reshape(-1, 3)
    scale = float(entries[:, 2].sum() / len(planned) * metres.std()) or 1.0
    own_cost, choices = (
        np.full((len(planned), len(day.doors)), -1.0),
        np.zeros((len(planned), 2 * len(day.doors)), dtype=np.int64),
    )
    for k, j in enumerate(planned):
        standing[doors[k], starts[k] : ends[k]] = k
        choices[k] = np.resize(problem.doors_for[j], choices.shape[1])
        stays = (
            replaces is not None
            and replaces.starts[j] == starts[k]
            and replaces.doors[j] in problem.doors_for[j]
        )
        own_cost[k, problem.doors_for[j]] = 1000 * scale * stays
        if replaces and stays:
            own_cost[k, replaces.doors[j]] = 0
    first_partner = np.searchsorted(entries[:, 0], np.arange(len(planned) + 1))
    partners, quantities = entries[:, 1].astype(np.int64), entries[:, 2].copy()
    return Apron(
        starts,
        ends,
        doors,
        standing,
        own_cost,
        metres,
        first_partner,
        partners,
        quantities,
        choices,
        doors.copy(),
    ), scale
