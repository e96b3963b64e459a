"""The search for a lower score. Who is held, and who leaves without what, stay as they are."""

import math
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from crossdock.solvers.bounds.ascent import Guide
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.search.annealing import Budget, batch_for, between, lay_out, stir, widened
from crossdock.solvers.search.dock import best_schedule, reprice
from crossdock.solvers.search.ejection_kernel import Dock
from crossdock.solvers.search.fixed_loads import FixedLoads

_STAGES, _GUIDED_STAGES = 20, 17
_REGRET_WEIGHT, _DISTANCE_WEIGHT, _COLD = 0.75, 0.14, 0.02
# A makespan is annealed as the time past a target. That starts this many stays before the best end, and closes in.
_FIRST_LEAD, _LAST_LEAD = 2.0, 0.1
# Checking a plan takes a while, so one is offered on the way only after so many times as long.
_PAUSE = 25
# For each truck, between two peggings of live trucks to their feeders.
_TRIALS_A_PEGGING = 300


def lower_score(
    run: Run, start: Incumbent, guide: Guide | None, budget: Budget, heat: float, seed: int, since: int = 0
) -> int:
    """Anneal once, offer the best schedule, and return the trials made.

    The guide's regret and distance are added to the costs, and fade out. Trucks that start before `since` stay.
    """
    problem, stay = run.problem.taking(start.missing), float(np.mean(run.problem.duration))
    loads = FixedLoads(problem, start.schedule)
    dock = lay_out(loads, start.schedule, seed, since)
    if dock is None:
        return 0
    cost = problem.cost_table(dock.cost.shape[1])
    record = _Record(run, start, shows_progress=budget.seconds < math.inf)
    batch = batch_for(dock, budget)
    # Under a makespan, a truck shoved past the target is dear until the gap behind it has closed.
    hope = 10 * stay if problem.is_makespan else 0
    made, priced_for, pegged_at = 0, None, 0
    pull = _pull_of(guide, problem.typical_rise) if guide else np.zeros_like(cost)
    for done in budget.shares(run, batch):
        if loads.shares_lots and made > pegged_at + _TRIALS_A_PEGGING * len(problem.all):
            # Shared goods go to whoever is now first for them.
            now = loads.schedule(dock.trucks["start"].tolist(), dock.trucks["group"].tolist())
            anew, pegged_at = FixedLoads(problem, now), made
            if other := lay_out(anew, now, seed + made, since):
                loads, dock, cost, priced_for = anew, other, problem.cost_table(other.cost.shape[1]), None
        target = weight = 0.0
        if problem.is_makespan:
            target = record.value - max(1, round(stay * between(_FIRST_LEAD, _LAST_LEAD, done)))
        if guide:
            weight = max(0, 1 - int(done * _STAGES) / _GUIDED_STAGES)
        if priced_for != (target, weight):
            priced_for = (target, weight)
            reprice(
                dock, np.maximum(0, cost - target) + (weight * widened(pull, cost.shape[1]) if weight else 0)
            )
        stir(dock, batch, between(heat, min(_COLD, heat / 8), done), stay * problem.typical_rise, hope)
        record.note(loads, dock, cost)
        made += batch
    record.offer()
    return made


def _pull_of(guide: Guide, rise: float) -> Floats:
    """Regret is flat over the many starts that the prices rate alike. Distance says which of those fit together."""
    return _REGRET_WEIGHT * guide.regret + _DISTANCE_WEIGHT * rise * guide.distance


def lower_ties(
    run: Run, start: Incumbent, table_for: Callable[[int], Floats], budget: Budget, seed: int
) -> None:
    """Anneal other costs, by truck and start, with any rise in the score too dear to be accepted."""
    loads = FixedLoads(run.problem.taking(start.missing), start.schedule)
    problem, dock = loads.problem, lay_out(loads, start.schedule, seed)
    if dock is None:
        return
    ties, cost = table_for(dock.cost.shape[1]), problem.cost_table(dock.cost.shape[1])
    score = np.maximum(0, cost - start.cost) if problem.is_makespan else cost
    reprice(dock, ties + 10 * ties.max() * score)
    batch, stay = batch_for(dock, budget), float(np.mean(problem.duration))
    for done in budget.shares(run, batch):
        stir(dock, batch, between(0.3, _COLD, done), stay, hope=10 * ties.max() * stay * problem.typical_rise)
    if dock.tally["best"] < 0:
        run.offer(best_schedule(loads, dock))


class _Record:
    """The schedule with the lowest true score, which the kernel's own costs only approach."""

    def __init__(self, run: Run, start: Incumbent, *, shows_progress: bool) -> None:
        self._shows_progress = shows_progress
        self._run, self._loss = run, start.loss
        self._planned = np.array(start.schedule.planned)
        self.value = float(start.cost)
        self._unoffered: Callable[[], Schedule] | None = None
        self._offered_at = time.perf_counter()

    def note(self, loads: FixedLoads, dock: Dock, cost: Floats) -> None:
        run, total = self._run, np.max if self._run.problem.is_makespan else np.sum
        for starts, groups in (("start", "group"), ("best_start", "best_group")):
            value = float(total(cost[self._planned, dock.trucks[starts][self._planned]]))
            if value < self.value:
                self.value = value
                self._unoffered = partial(
                    loads.schedule, dock.trucks[starts].tolist(), dock.trucks[groups].tolist()
                )
                run.promise(self._loss, value)
        pause = max(0.5, _PAUSE * run.offer_seconds)
        is_due = self._shows_progress and time.perf_counter() > self._offered_at + pause
        if is_due or self.value <= run.enough:
            self.offer()

    def offer(self) -> None:
        run, best = self._run, self._run.best
        is_better = best is None or (self._loss, self.value) < (best.loss, best.cost)
        if self._unoffered and is_better and run.is_promised(self._loss, self.value):
            run.offer(self._unoffered())
        self._unoffered, self._offered_at = None, time.perf_counter()
