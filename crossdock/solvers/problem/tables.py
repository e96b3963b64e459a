"""The doors and the crew slot by slot, as arrays. Column t is slot t, so column 0 is no slot."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.problem.arrays import Ints
from crossdock.solvers.problem.problem import Problem


def capacity_table(problem: Problem, slots: int) -> Ints:
    """A row for each door group's open doors, and last, one for the workers on duty."""
    table = np.zeros((len(problem.groups) + 1, slots), dtype=np.int64)
    for row, group in zip(table, problem.groups, strict=False):
        row[1:] = len(group.doors)
        row[[slot for slot in group.closed if slot < slots]] = 0
    for first_slot, workers in problem.day.roster:
        table[-1, first_slot:] = workers
    return table


def open_for_table(doors: NDArray[np.integer[Any]]) -> Ints:
    """For how many slots each row stays above zero from each slot on. The last stretch counts as endless."""
    slots = np.arange(doors.shape[1])
    closing = np.minimum.accumulate(np.where(doors > 0, 2**30, slots)[:, ::-1], axis=1)[:, ::-1]
    return np.ascontiguousarray(closing - slots, dtype=np.int32)
