"""Anneals the doors with all times fixed, compiled.

Two doors trade a whole chain of trucks that overlap in time: a Kempe chain.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

FREE = -1


class Apron(NamedTuple):
    start: Any  # [truck]
    end: Any  # [truck]: the slot after its last
    door: Any  # [truck]
    standing: Any  # [door, slot]: a truck, or FREE
    own_cost: Any  # [truck, door]: below zero if it may not stand there
    metres: Any  # [door, door]
    first_partner: Any  # [truck], and one more
    partner: Any  # [entry]: a truck that it trades goods with
    quantity: Any  # [entry]
    choices: Any  # [truck, k]: the doors that it may use, over and over
    chain: Any  # [k]: scratch


@step
def _chain(apron: Apron, j: int, other_door: int) -> int:
    """List the trucks at the two doors that must change doors if this one does. 0 if one of them cannot."""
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
            if other == FREE:
                slot += 1
                continue
            is_new = True
            for k in range(count):
                is_new &= apron.chain[k] != other
            if is_new:
                apron.chain[count] = other
                count += 1
            slot = apron.end[other]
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


@step
def _stand(apron: Apron, j: int, door: int, mark: int) -> None:
    for slot in range(apron.start[j], apron.end[j]):
        apron.standing[door, slot] = mark


@kernel
def swap_doors(apron: Apron, trials: int, heat: float, seed: int) -> float:
    """Returns the change in cost."""
    random, total = np.uint64(seed) * np.uint64(2654435761) + np.uint64(88172645463325252), 0.0
    for _ in range(trials):
        # Marsaglia's xorshift, which gives three draws of 21 bits.
        random ^= random << np.uint64(13)
        random ^= random >> np.uint64(7)
        random ^= random << np.uint64(17)
        draws = int(np.int64(random >> np.uint64(1)))
        j = (draws >> 42) * len(apron.door) >> 21
        target = apron.choices[j, (draws >> 21 & 2**21 - 1) * apron.choices.shape[1] >> 21]
        # The sum of the two doors, so that subtracting either gives the other.
        doors, change = apron.door[j] + target, 0.0
        count = _chain(apron, j, target) if target != apron.door[j] else 0
        for k in range(count):
            change += _cross(apron, apron.chain[k], doors)
        if change > 0 and change > -heat * math.log(((draws & 2**21 - 1) + 1) / 2**21):
            for k in range(count):
                apron.door[apron.chain[k]] = doors - apron.door[apron.chain[k]]
            continue
        total += change
        for k in range(count):
            _stand(apron, apron.chain[k], doors - apron.door[apron.chain[k]], FREE)
        for k in range(count):
            _stand(apron, apron.chain[k], apron.door[apron.chain[k]], apron.chain[k])
    return total
