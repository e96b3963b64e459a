"""`tabu.remove_shortages`, compiled. Importing Numba takes longer than most days do, so this is loaded late."""

import numpy as np

from crossdock.solvers.paper_days.tabu import REACH, WEIGHT_DECAY
from crossdock.solvers.problem.arrays import Ints, Singles
from crossdock.solvers.runtime.compiling import kernel


def remove_shortages(
    changes: Singles, surplus: Singles, order: Ints, slots: Ints, cuts: Ints, steps: int, seed: int
) -> bool:
    scratch = (np.ones_like(surplus), np.zeros(len(surplus), dtype=np.float32), np.zeros_like(order))
    return bool(
        _remove_shortages(changes, surplus, order, slots, cuts, steps, seed, REACH, WEIGHT_DECAY, *scratch)
    )


@kernel
def _remove_shortages(
    changes: Singles,
    surplus: Singles,
    order: Ints,
    slots: Ints,
    cuts: Ints,
    steps: int,
    seed: int,
    reach: int,
    decay: float,
    weights: Singles,
    shortage: Singles,
    frozen_until: Ints,
) -> bool:
    np.random.seed(seed)
    zero, products = np.float32(0), changes.shape[1]
    for step in range(steps):
        short_slots = slot = 0
        for t in range(len(surplus)):
            total = zero
            for p in range(products):
                total += weights[t, p] * max(-surplus[t, p], zero)
            shortage[t] = total
            if total > 0:
                short_slots += 1
                if np.random.random() * short_slots < 1:
                    slot = t
        if not short_slots:
            return True

        best, early, late = np.float32(1e30), -1, -1
        for side in range(2):
            cut = cuts[side, slot + 1]
            for a in range(cut - 1, max(cuts[side, 0], cut - reach) - 1, -1):
                if frozen_until[a] > step:
                    continue
                for b in range(cut, min(cuts[side, -1], cut + reach)):
                    if frozen_until[b] > step:
                        continue
                    # The short slot first: most swaps are out of the running after it.
                    growth = -shortage[slot]
                    for p in range(products):
                        growth += weights[slot, p] * max(
                            changes[a, p] - changes[b, p] - surplus[slot, p], zero
                        )
                    t = slots[a]
                    while t < slots[b] and growth < best:
                        if t != slot:
                            growth -= shortage[t]
                            for p in range(products):
                                growth += weights[t, p] * max(
                                    changes[a, p] - changes[b, p] - surplus[t, p], zero
                                )
                        t += 1
                    if growth < best:
                        best, early, late = growth, a, b
        if early < 0:
            continue

        for p in range(products):
            if best >= 0:
                weights[slot, p] += (1 - decay) * (1 - weights[slot, p]) + (surplus[slot, p] < 0)
            for t in range(slots[early], slots[late]):
                surplus[t, p] += changes[late, p] - changes[early, p]
            changes[early, p], changes[late, p] = changes[late, p], changes[early, p]
        order[early], order[late] = order[late], order[early]
        frozen_until[early] = step + 2 + int(3 * np.random.random())
        frozen_until[late] = step + 2 + int(3 * np.random.random())
    return False
