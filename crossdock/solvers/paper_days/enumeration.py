"""Lists, in whole numbers, the ways in which so many inbound trucks can cover so many outbound ones.

If every product is covered, so is any weighted sum of the products. With good weights few choices of
trucks pass that one test, and only those are compared product by product.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.paper_days.profile import Counts

MOST_COVERS = 300
_MOST_TRUCKS = 62
_MOST_TOTALS = 32_000_000
_MOST_PAIRS = 50_000_000_000
_LEVELS = 32
_BLOCK = 32
Totals = NDArray[np.int32]


class _Choices(NamedTuple):
    """Sets of one side's trucks, by rising loss against the best weighted sum."""

    members: Counts  # one bit a truck
    totals: Totals
    loss: Counts


def list_covers(
    opening: Counts, sides: list[tuple[Counts, int]], weights: Counts, tick: Callable[[], None]
) -> list[int] | None:
    """Return up to `MOST_COVERS` covers, each with one bit a truck; or None if there is too much to list.

    `sides` holds each side's stock changes, [truck, product], and how many trucks to choose from it.
    """
    best = sum(np.sort(changes @ weights)[::-1][:count].sum() for changes, count in sides)
    spare = int(opening @ weights + best)
    if spare < 0:
        return []
    inbound = _choices(*sides[0], weights, spare, tick)
    outbound = inbound and _choices(*sides[1], weights, spare, tick)
    if inbound is None or outbound is None:
        return None
    few, many = sorted((inbound, outbound), key=lambda side: len(side.loss))
    partners = np.searchsorted(many.loss, spare - few.loss, side="right")
    if partners.sum() > _MOST_PAIRS:
        return None
    pairs = islice(_covered(-opening - few.totals, many.totals, partners, tick), MOST_COVERS)
    ordered = (pair if few is inbound else pair[::-1] for pair in pairs)
    return [int(inbound.members[i]) | int(outbound.members[o]) << len(sides[0][0]) for i, o in ordered]


def _choices(
    changes: Counts, count: int, weights: Counts, spare: int, tick: Callable[[], None]
) -> _Choices | None:
    """Every choice of `count` trucks whose weighted sum is within `spare` of the best."""
    trucks, products = changes.shape
    if trucks > _MOST_TRUCKS:
        return None
    worth = changes @ weights
    ranking = np.argsort(-worth)
    best_of_first = np.append(0, np.cumsum(worth[ranking]))
    # For each number of trucks taken so far: the sums and members of the choices that are still hopeful.
    nothing = np.zeros((2, 0), dtype=np.int64)
    hopeful = {0: np.zeros((2, 1), dtype=np.int64)}
    for seen, truck in enumerate(ranking.tolist(), start=1):
        tick()
        step, grown = np.array([[worth[truck]], [1 << truck]]), {}
        for taken in range(max(0, count - trucks + seen), min(count, seen) + 1):
            both = np.hstack([hopeful.get(taken, nothing), hopeful.get(taken - 1, nothing) + step])
            still_to_gain = best_of_first[seen + count - taken] - best_of_first[seen]
            grown[taken] = both.compress(both[0] + still_to_gain >= best_of_first[count] - spare, axis=1)
        hopeful = grown
        if sum(part.shape[1] for part in hopeful.values()) * max(16, products) > _MOST_TOTALS:
            return None
    sums, members = hopeful[count].take(np.argsort(-hopeful[count][0]), axis=1)
    totals = np.zeros((len(sums), products), dtype=np.int32)
    for first in range(0, trucks, 13):
        some = changes[first : first + 13]
        by_bits = (np.arange(2 ** len(some))[:, None] >> np.arange(len(some)) & 1) @ some
        totals += by_bits.astype(np.int32).take(members >> first & len(by_bits) - 1, axis=0)
    return _Choices(members, totals, best_of_first[count] - sums)


def _covered(
    wanted: Counts, offered: Totals, partners: Counts, tick: Callable[[], None]
) -> Iterator[tuple[int, int]]:
    """Each (k, offer) in which the offer, one of about the first `partners[k]`, is at least `wanted[k]`.

    The offers that reach a level of a product are kept as a bit set, so one AND screens 64 pairs.
    """
    screens = []
    for want, offer in zip(wanted.T, np.ascontiguousarray(offered.T), strict=True):
        tick()
        levels = np.unique(np.sort(want)[:: 1 + len(want) // _LEVELS])
        bits = np.zeros((len(levels), -(-len(offer) // 64) * 8), dtype=np.uint8)
        for reached, level in zip(bits, levels.tolist(), strict=True):
            packed = np.packbits(offer >= level, bitorder="little")
            reached[: len(packed)] = packed
        screens.append((bits.view(np.uint64), np.searchsorted(levels, want, side="right") - 1))
    for first in range(0, len(wanted), _BLOCK):
        tick()
        block, words = slice(first, first + _BLOCK), -(-partners[first] // 64)
        passed = ~np.zeros((len(wanted[block]), words), dtype=np.uint64)
        for sets, level_of in screens:
            passed &= sets[level_of[block], :words]
        for row in np.flatnonzero(passed.any(axis=1)).tolist():
            word = np.flatnonzero(passed[row])
            hit, bit = np.nonzero(np.unpackbits(passed[row, word, None].view(np.uint8), 1, bitorder="little"))
            offers = 64 * word[hit] + bit
            for found in offers[(offered[offers] >= wanted[first + row]).all(axis=1)]:
                yield first + row, found
