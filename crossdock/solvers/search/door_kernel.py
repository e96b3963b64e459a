"""Anneals the doors with all times fixed, compiled. Two doors trade a whole chain of trucks that overlap in time."""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

FREE, CLOSED = -1, -2


class Apron(NamedTuple):
    start: Any  # [truck]
    end: Any  # [truck]: the slot after its last
    door: Any  # [truck]
    standing: Any  # [door, slot]: a truck, FREE or CLOSED
    own_cost: Any  # [truck, door]: below zero if it may not stand there
    metres: Any  # [door, door]
    first_partner: Any  # [truck], and one more
    partner: Any  # [entry]: a truck that it trades goods with
    quantity: Any  # [entry]
    choices: Any  # [truck, k]: the doors that it may use, over and over
    chain: Any  # [k]: scratch


@step
def _chain(apron: Apron, j: int, other_door: int) -> int:
    """List the trucks at the two doors that must move if this one does. 0 if one of them cannot."""
    doors, count = apron.door[j] + other_door, 1
    apron.chain[0], seen = j, 0
    while seen < count:
        truck, seen = apron.chain[seen], seen + 1
        target = doors - apron.door[truck]
        if apron.own_cost[truck, target] < 0:
            return 0
        slot = apron.start[truck]
        while slot < apron.end[truck]:
            other = apron.standing[target, slot]
            if other == CLOSED:
                return 0
            is_new = other >= 0
            for k in range(count):
                is_new &= apron.chain[k] != other
            if is_new:
                apron.chain[count], count = other, count + 1
            slot = apron.end[other] if other >= 0 else slot + 1
    return count


@step
def _cross(apron: Apron, j: int, doors: int) -> float:
    """Send a truck to the other of two doors, given as their sum, and return what that adds."""
    old, new = apron.door[j], doors - apron.door[j]
    change = apron.own_cost[j, new] - apron.own_cost[j, old]
    for k in range(apron.first_partner[j], apron.first_partner[j + 1]):
        at = apron.door[apron.partner[k]]
        change += apron.quantity[k] * (apron.metres[new, at] - apron.metres[old, at])
    apron.door[j] = new
    return float(change)


@kernel
def swap_doors(apron: Apron, moves: int, heat: float, seed: int) -> float:
    """Returns the change in cost."""
    random, total = np.uint64(seed) * np.uint64(2654435761) + np.uint64(88172645463325252), 0.0
    for _ in range(moves):
        # Marsaglia's xorshift, which gives three draws of 21 bits.
        random ^= random << np.uint64(13)
        random ^= random >> np.uint64(7)
        random ^= random << np.uint64(17)
        draws = int(np.int64(random >> np.uint64(1)))
        j = (draws >> 42) * len(apron.door) >> 21
        target = apron.choices[j, (draws >> 21 & 2**21 - 1) * apron.choices.shape[1] >> 21]
        doors, change = apron.door[j] + target, 0.0
        count = _chain(apron, j, target) if target != apron.door[j] else 0
        for k in range(count):
            change += _cross(apron, apron.chain[k], doors)
        if change > 0 and change > -heat * math.log(((draws & 2**21 - 1) + 1) / 2**21):
            for k in range(count):
                apron.door[apron.chain[k]] = doors - apron.door[apron.chain[k]]
            continue
        total += change
        for k in range(2 * count):
            truck = apron.chain[k % count]
            for slot in range(apron.start[truck], apron.end[truck]):
                apron.standing[doors - apron.door[truck] if k < count else apron.door[truck], slot] = (
                    FREE if k < count else truck
                )
    return total
