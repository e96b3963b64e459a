"""Lays a valid schedule out door by door, for the kernel that knows only doors."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from crossdock.solvers.problem.arrays import Ints
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.search.lane_kernel import TRUCK, Lanes


def lanes_of(
    problem: Problem,
    trucks: Sequence[int],
    places: tuple[Ints, Ints],
    window: tuple[Ints, Ints],
    open_for: Any,
    seed: int,
) -> Lanes:
    """With these `trucks` on it, and no costs. `places` are starts and doors, and `window` the first and last starts.

    `open_for` is by door group.
    """
    count, doors, slots = len(problem.all), range(len(problem.day.doors)), open_for.shape[1]
    table = np.zeros(count, dtype=TRUCK)
    table["start"], table["lane"] = places
    table["first"], table["last"] = window
    table["duration"] = problem.duration
    queue, length = np.zeros((len(doors), len(trucks)), dtype=np.int32), np.zeros(len(doors), dtype=np.int32)
    may_use = np.zeros((count, len(doors)), dtype=bool)
    for j in sorted(trucks, key=places[0].tolist().__getitem__):
        door = table["lane"][j]
        queue[door, length[door]], table["place"][j] = j, length[door]
        length[door] += 1
        may_use[j, problem.doors_for[j]] = True
    every = np.arange(slots)
    next_open = np.minimum.accumulate(np.where(open_for > 0, every, slots)[:, ::-1], axis=1)[:, ::-1]
    stretch_ends = np.minimum(every + open_for, slots - 1)
    reopens = np.maximum(every + 1, np.take_along_axis(next_open, stretch_ends, axis=1)).astype(np.int32)
    groups = [problem.group_of[door] for door in doors]
    return Lanes(
        trucks=table,
        movable=np.array(trucks, dtype=np.int64),
        usable=np.flatnonzero(may_use.any(axis=0)),
        queue=queue,
        length=length,
        may_use=may_use,
        open_for=open_for[groups],
        reopens=reopens[groups],
        cost=np.zeros((count, slots)),
        middle=np.zeros((2, len(trucks)), dtype=np.int32),
        random=np.array([seed % 2**31 * 2654435761 + 88172645463325252], dtype=np.uint64),
    )
