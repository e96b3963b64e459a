"""Lays a valid schedule out door by door, and lowers the score of a day on which no truck waits for another."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from crossdock.solvers.bounds.ascent import Guide
from crossdock.solvers.problem.arrays import Ints
from crossdock.solvers.problem.precedences import precedences_of
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.tables import capacity_table, open_for_table
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.runtime.tidy import hand_out_doors
from crossdock.solvers.search.annealing import Budget, between, widened
from crossdock.solvers.search.dock import horizon_for
from crossdock.solvers.search.lane_kernel import TRUCK, Lanes, reorder_lanes

# Trials here that take as long as one ejection chain.
CHEAPER = 10
# Shares of what it costs to delay a typical truck by its own stay.
_HOT, _COLD, _FROZEN = 0.14, 0.015, 0.002
# The last part of the budget settles the small differences.
_COOLED = 0.85
_GUIDE_WEIGHT, _GUIDED_SHARE, _STAGES = 0.15, 0.7, 10
_BATCH = 50_000


def fits_lanes(problem: Problem) -> bool:
    """Only doors are scarce; or the trucks all need as many workers and the same doors, which never close."""
    if problem.is_makespan or problem.may_hold or any(precedences_of(problem)):
        return False
    if not any(problem.workers):
        return True
    doors = problem.doors_for[0]
    if len(set(problem.workers)) > 1 or any(own != doors for own in problem.doors_for):
        return False
    closes = any(problem.closed[door] or problem.closes_after[door] for door in doors)
    at_once = [min(len(doors), entry.workers // problem.workers[0]) for entry in problem.roster]
    # Each lane that opens takes a stand-in, and too many would crowd out the trucks.
    openings = sum(max(0, now - before) for before, now in pairwise(at_once))
    return len(problem.groups_for[0]) == 1 and not closes and openings <= len(problem.all)


def lower_in_lanes(run: Run, start: Incumbent, guide: Guide | None, budget: Budget, seed: int) -> int:
    """Anneal a day that `fits_lanes` once, offer the best schedule, and return the trials made."""
    problem, count = run.problem, len(run.problem.all)
    slots = horizon_for(problem, start.schedule)
    if slots is None:
        return 0
    last = np.minimum(problem.latest, slots - np.array(problem.duration) - 1)
    trucks = trucks_of(problem, start.schedule.starts, start.schedule.doors, problem.release, last)
    if any(problem.workers):
        lanes = _crew_lanes(problem, trucks, slots, seed)
    else:
        lanes = door_lanes(problem, trucks, problem.all, open_for_table(problem, slots), seed)
    cost, starts = problem.cost_table(slots), lanes.trucks["start"][:count]
    pull = problem.typical_rise * widened(guide.distance, slots) if guide else 0
    scale = float(np.mean(problem.duration)) * problem.typical_rise
    batch = int(np.clip(budget.trials / 200, 10, _BATCH))
    best, least, made, priced_for = None, start.cost, 0, None
    for done in budget.shares(run, batch):
        weight = (
            _GUIDE_WEIGHT * max(0, math.ceil(_STAGES * (1 - done / _GUIDED_SHARE))) / _STAGES if guide else 0
        )
        if weight != priced_for:
            lanes.cost[:count], priced_for = cost + weight * pull, weight
        reorder_lanes(lanes, batch, scale * _heat(done))
        made += batch
        if (value := cost[np.arange(count), starts].sum()) < least:
            best, least = lanes.trucks[:count].copy(), value
            if least <= run.enough:
                break
    if best is not None:
        doors = start.schedule.doors if any(problem.workers) else best["lane"].tolist()
        run.offer(hand_out_doors(problem, best["start"].tolist(), [problem.group_of[door] for door in doors]))
    return made


def _heat(done: float) -> float:
    if done < _COOLED:
        return between(_HOT, _COLD, done / _COOLED)
    return between(_COLD, _FROZEN, (done - _COOLED) / (1 - _COOLED))


def trucks_of(problem: Problem, starts: Any, doors: Any, first: Any, last: Any) -> Any:
    trucks = np.zeros(len(problem.all), dtype=TRUCK)
    trucks["start"], trucks["lane"], trucks["first"], trucks["last"] = starts, doors, first, last
    trucks["duration"] = problem.duration
    return trucks


def door_lanes(problem: Problem, trucks: Any, movable: Sequence[int], open_for: Any, seed: int) -> Lanes:
    """A lane for each door, with only the `movable` trucks in them, and no costs. `open_for` is by door group."""
    may_use = np.zeros((len(trucks), len(problem.day.doors)), dtype=bool)
    for j in movable:
        may_use[j, problem.doors_for[j]] = True
    groups = [problem.group_of[door] for door in range(len(problem.day.doors))]
    return _lanes(trucks, np.array(movable, dtype=np.int64), may_use, open_for, groups, seed)


def _crew_lanes(problem: Problem, trucks: Any, slots: int, seed: int) -> Lanes:
    """A lane for each truck that can be worked at once. Where fewer can, a stand-in that cannot move fills the lane."""
    at_once = np.minimum(capacity_table(problem, slots)[-1] // problem.workers[0], len(problem.doors_for[0]))
    count, stand_ins = int(at_once.max()), []
    for lane in range(count):
        edges = np.flatnonzero(np.diff(at_once <= lane, prepend=False, append=False))
        stand_ins += [(begin, 0, 0, end - begin, begin, begin) for begin, end in edges.reshape(-1, 2)]
    trucks = np.concatenate([trucks, np.array(stand_ins, dtype=TRUCK)])
    free_from = np.zeros(count, dtype=np.int64)
    for j in np.argsort(trucks["start"], kind="stable"):
        trucks["lane"][j] = lane = int(free_from.argmin())
        free_from[lane] = trucks["start"][j] + trucks["duration"][j]
    always_open = np.full((1, slots), slots, dtype=np.int32)
    may_use = np.ones((len(trucks), count), dtype=bool)
    return _lanes(trucks, np.arange(len(trucks)), may_use, always_open, [0] * count, seed)


def _lanes(trucks: Any, movable: Ints, may_use: Any, open_for: Any, groups: list[int], seed: int) -> Lanes:
    """`groups` are each lane's row of `open_for`."""
    queue, length = (
        np.zeros((len(groups), len(movable)), dtype=np.int32),
        np.zeros(len(groups), dtype=np.int32),
    )
    for j in movable[np.argsort(trucks["start"][movable], kind="stable")]:
        lane = trucks["lane"][j]
        queue[lane, length[lane]], trucks["place"][j] = j, length[lane]
        length[lane] += 1
    slots = open_for.shape[1]
    every = np.arange(slots)
    next_open = np.minimum.accumulate(np.where(open_for > 0, every, slots)[:, ::-1], axis=1)[:, ::-1]
    after_stretch = np.take_along_axis(next_open, np.minimum(every + open_for, slots - 1), axis=1)
    return Lanes(
        trucks=trucks,
        movable=movable,
        usable=np.flatnonzero(may_use.any(axis=0)),
        queue=queue,
        length=length,
        may_use=may_use,
        group=np.array(groups, dtype=np.int32),
        open_for=open_for,
        reopens=np.maximum(every + 1, after_stretch).astype(np.int32, order="C"),
        cost=np.zeros((len(trucks), slots)),
        middle=np.zeros((2, len(movable)), dtype=np.int32),
        random=np.array([seed % 2**31 * 2654435761 + 88172645463325252], dtype=np.uint64),
    )
