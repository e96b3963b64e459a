"""The doors and the crew slot by slot, as arrays. Column t is slot t, so column 0 is no slot."""

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.problem.arrays import Ints
from crossdock.solvers.problem.problem import Problem

_ENDLESS = 2**30


def capacity_table(problem: Problem, slots: int) -> Ints:
    """A row for each door group's open doors, and last, one for the workers on duty."""
    table = np.zeros((len(problem.groups) + 1, slots), dtype=np.int64)
    for g, group in enumerate(problem.groups):
        table[g, 1:] = len(group.doors)
        table[g, _as_flags(problem.closed[group.doors[0]], slots)] = 0
    for first_slot, workers in problem.roster:
        table[-1, first_slot:] = workers
    return table


def open_for_table(problem: Problem, slots: int, *, backwards: bool = False) -> NDArray[np.int32]:
    """By door group and start, the longest stay for which it is open. The last stretch counts as endless."""
    is_open = capacity_table(problem, slots)[:-1] > 0
    closes_after = np.array(
        [_as_flags(problem.closes_after[group.doors[0]], slots) for group in problem.groups]
    )
    if backwards:
        is_open, closes_after = is_open[:, ::-1], np.roll(closes_after, 1, axis=1)[:, ::-1]
    starts = np.arange(slots)
    closures = np.where(is_open, np.where(closes_after, starts + 1, _ENDLESS), starts)
    next_closure = np.minimum.accumulate(closures[:, ::-1], axis=1)[:, ::-1]
    return np.ascontiguousarray(next_closure - starts, dtype=np.int32)


def _as_flags(bits: int, slots: int) -> NDArray[np.bool_]:
    packed = (bits % (1 << slots)).to_bytes(slots // 8 + 1, "little")
    return np.unpackbits(np.frombuffer(packed, dtype=np.uint8), count=slots, bitorder="little").astype(bool)
