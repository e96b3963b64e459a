"""Simulated annealing of a valid schedule, from hot to cold, within a number of trials and a time.

A trial is one random change, which is kept or undone. The literature calls it a move.
"""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.precedences import precedences_of
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.search.dock import dock_of, horizon_for, placed, places_of
from crossdock.solvers.search.ejection_kernel import Dock, anneal
from crossdock.solvers.search.fixed_loads import FixedLoads

_BATCH = 4000


class Budget(NamedTuple):
    """Whichever runs out first. With no `seconds`, the same seed always gives the same search."""

    trials: float
    seconds: float = math.inf

    def shares(self, run: Run, batch: int) -> Iterator[float]:
        """The share that is used up before each batch of trials. It ends early if the run does."""
        began, made = time.perf_counter(), 0
        while not run.ended:
            done = max(made / self.trials, (time.perf_counter() - began) / max(1e-6, self.seconds))
            if done >= 1:
                return
            yield done
            made += batch


def lay_out(loads: FixedLoads, schedule: Schedule, seed: int, since: int = 0) -> Dock | None:
    """Trucks that start before `since` keep their starts. None if no truck can move, or the day is too large for the tables."""
    problem = loads.problem
    slots = horizon_for(problem, schedule)
    if slots is None:
        return None
    precedences = precedences_of(problem, without=schedule.held)
    if slots * len(precedences.pooled) > 30_000_000:
        return None
    empty = dock_of(problem, precedences, earliest_starts(problem), slots, seed, loads.pegs)
    for peg in loads.pegs:
        empty.trucks["full"][peg.fed] = loads.paces[peg.fed].full
    starts, groups = places_of(problem, schedule)
    kept = starts < since
    empty.trucks["first"][kept] = empty.trucks["last"][kept] = starts[kept]
    dock = placed(empty, starts, groups)
    return dock if len(dock.order) > 1 else None


def batch_for(dock: Dock, budget: Budget) -> int:
    """Trials for a hundredth of a second or so, and few enough for the heat to fall in small steps."""
    per_truck = (len(dock.flows) + len(dock.lists) / 8) / len(dock.trucks) * dock.trucks["duration"].mean()
    return int(np.clip(min(_BATCH * 100 / (100 + per_truck), budget.trials / 100), 10, _BATCH))


def stir(dock: Dock, trials: int, heat: float, scale: float, hope: float = 0) -> None:
    """`scale` is what it costs to delay a typical truck by its own stay, and `heat` is a share of that.

    A trial is dropped part-way once it costs more than it could win back: about `scale`, unless `hope` is more.
    """
    # About how many doors are busy at once. Trucks trade places with those that start within twice as many places.
    doors = int(dock.trucks["duration"].sum() / max(1, np.ptp(dock.trucks["start"][dock.order]) + 1))
    reach = 4 + 2 * min(doors, len(dock.order))
    anneal(dock, trials, heat * scale, reach, max(hope, scale * (0.5 + 2 * heat)))


def between(first: float, last: float, done: float) -> float:
    return float(first * (last / first) ** done)


def widened(table: Floats, slots: int) -> Floats:
    """A table by truck and start, cut to so many slots or with its last column repeated."""
    return np.pad(table[:, :slots], ((0, 0), (0, max(0, slots - table.shape[1]))), mode="edge")
