"""Tabu search that reorders trucks until a wanted profile leaves no product short.

Each step takes a slot that is short, and swaps a truck before it with one of the same side after it.
Shortages that persist weigh more. This NumPy form starts at once; `tabu_kernel` is the compiled one.
"""

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.problem.arrays import Ints, Singles

# Swaps reach this many places either side of the slot's boundary.
REACH = 40
WEIGHT_DECAY = 0.99
_SHORTLIST = 24
_FORBIDDEN = 1e30


def remove_shortages(
    changes: Singles, surplus: Singles, order: Ints, slots: Ints, cuts: Ints, steps: int, seed: int
) -> bool:
    """Reorder in place, and tell whether every shortage is gone.

    Position k of the order holds truck `order[k]`, which changes stock by `changes[k]` from `slots[k]` on.
    `surplus[t]` is the stock after slot t. Side s fills the positions from `cuts[s, 0]` to `cuts[s, -1]`,
    and those before `cuts[s, t + 1]` are in by slot t.
    """
    draw = np.random.default_rng(seed)
    weights = np.ones_like(surplus)
    frozen_until = np.zeros(len(order), dtype=int)
    every_slot = np.arange(len(surplus))
    for step in range(steps):
        shortage = (np.maximum(-surplus, 0) * weights).sum(axis=1)
        short_slots = np.flatnonzero(shortage)
        if not len(short_slots):
            return True
        slot = short_slots[draw.integers(len(short_slots))]
        shortlists = [
            _shortlist(changes, surplus[slot], weights[slot], side, slot, frozen_until > step)
            for side in cuts
        ]
        early, late = np.hstack(shortlists)
        if not len(early):
            continue
        after = (np.maximum((changes[early] - changes[late])[:, None] - surplus, 0) * weights).sum(axis=2)
        between = (slots[early, None] <= every_slot) & (every_slot < slots[late, None])
        growth = ((after - shortage) * between).sum(axis=1)
        a, b = early[growth.argmin()], late[growth.argmin()]
        if growth.min() >= 0:
            # No swap helps: the weights fade towards 1, and each product that is still short gains one.
            weights[slot] += (1 - WEIGHT_DECAY) * (1 - weights[slot]) + (surplus[slot] < 0)
        surplus[slots[a] : slots[b]] += changes[b] - changes[a]
        changes[[a, b]], order[[a, b]] = changes[[b, a]], order[[b, a]]
        frozen_until[[a, b]] = step + draw.integers(2, 5, size=2)
    return False


def _shortlist(
    changes: Singles, surplus: Singles, weights: Singles, cuts: Ints, slot: int, frozen: NDArray[np.bool_]
) -> Ints:
    """The pairs of positions whose swap leaves the least shortage in this one slot."""
    cut = cuts[slot + 1]
    first, end = max(cuts[0], cut - REACH), min(cuts[-1], cut + REACH)
    left = np.einsum(
        "abp,p->ab", np.maximum((changes[first:cut] - surplus)[:, None] - changes[cut:end], 0), weights
    )
    left[frozen[first:cut]] = left[:, frozen[cut:end]] = _FORBIDDEN
    flat = left.ravel()
    best = np.argpartition(flat, _SHORTLIST)[:_SHORTLIST] if flat.size > _SHORTLIST else np.arange(flat.size)
    early, late = np.divmod(best[flat[best] < _FORBIDDEN / 2], max(1, end - cut))
    return np.array([early + first, late + cut])
