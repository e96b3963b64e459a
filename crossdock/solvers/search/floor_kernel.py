"""Anneals the order of unloading until the floor never overflows, compiled. Times and doors play no part."""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step


class Unloading(NamedTuple):
    """Trucks are numbered inbound first. After each is unloaded, every outbound truck whose goods are there loads."""

    order: Any  # [position]: the inbound trucks
    units: Any  # [truck]: what it adds to the floor
    first_line: Any  # [truck], and one more
    stock: Any  # [line]
    amount: Any  # [line]
    first_taker: Any  # [stock], and one more
    taker: Any  # [entry]
    opening: Any  # [stock]
    level: Any  # [stock]: scratch
    turn: Any  # [truck]: scratch, and then its place among all trucks


@step
def _load_if_ready(unloading: Unloading, j: int, turn: int) -> bool:
    if unloading.turn[j] >= 0:
        return False
    for line in range(unloading.first_line[j], unloading.first_line[j + 1]):
        if unloading.level[unloading.stock[line]] + unloading.amount[line] < 0:
            return False
    for line in range(unloading.first_line[j], unloading.first_line[j + 1]):
        unloading.level[unloading.stock[line]] += unloading.amount[line]
    unloading.turn[j] = turn
    return True


@step
def _overflow(unloading: Unloading, room: float) -> float:
    """By how much the floor is overfull, summed over the unloadings."""
    for stock in range(len(unloading.level)):
        unloading.level[stock] = unloading.opening[stock]
    turn, total = 0, 0.0
    for j in range(len(unloading.turn)):
        unloading.turn[j] = -1
    for j in range(len(unloading.order), len(unloading.turn)):
        if _load_if_ready(unloading, j, turn):
            room, turn = room - unloading.units[j], turn + 1
    for j in unloading.order:
        _load_if_ready(unloading, j, turn)
        room, turn = room - unloading.units[j], turn + 1
        total += max(0.0, -room)
        for line in range(unloading.first_line[j], unloading.first_line[j + 1]):
            stock = unloading.stock[line]
            for k in range(unloading.first_taker[stock], unloading.first_taker[stock + 1]):
                if _load_if_ready(unloading, unloading.taker[k], turn):
                    room, turn = room - unloading.units[unloading.taker[k]], turn + 1
    return total


@step
def _reinsert(order: Any, source: int, target: int) -> None:
    truck = order[source]
    way = 1 if source < target else -1
    for position in range(source, target, way):
        order[position] = order[position + way]
    order[target] = truck


@kernel
def reorder(unloading: Unloading, room: float, trials: int, heat: float, reach: int, seed: int) -> float:
    """Returns the overflow of the order as it then stands. If that is 0, `turn` is for that order."""
    random = np.uint64(seed) * np.uint64(2654435761) + np.uint64(88172645463325252)
    count = len(unloading.order)
    overflow, source, target, draws = 1e300, 0, 0, 0
    for _ in range(trials):
        _reinsert(unloading.order, source, target)
        tried = _overflow(unloading, room)
        if tried == 0:
            return 0.0
        if tried <= overflow - heat * math.log(((draws & 2**21 - 1) + 1) / 2**21):
            overflow = tried
        else:
            _reinsert(unloading.order, target, source)
        # Marsaglia's xorshift, which gives three draws of 21 bits.
        random ^= random << np.uint64(13)
        random ^= random >> np.uint64(7)
        random ^= random << np.uint64(17)
        draws = int(np.int64(random >> np.uint64(1)))
        source = (draws >> 42) * count >> 21
        shift = ((draws >> 21 & 2**21 - 1) * (2 * reach + 1) >> 21) - reach
        target = min(count - 1, max(0, source + shift))
    return overflow
