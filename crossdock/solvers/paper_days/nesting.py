"""Tests whether one plan can reach every slot's ceiling: the covers of its slots must lie one inside the next."""

from collections.abc import Callable

import numpy as np

from crossdock.solvers.paper_days.enumeration import MOST_COVERS, list_covers
from crossdock.solvers.paper_days.profile import Counts


class TooManyCovers(Exception):
    pass


class Nesting:
    """A cover is a set of trucks, as bits. `wanted[t]` is how many inbound and outbound trucks slot t's has."""

    def __init__(
        self,
        opening: Counts,
        changes: Counts,
        inbound: int,
        wanted: list[tuple[int, int]],
        tick: Callable[[], None],
    ) -> None:
        self._opening, self._changes, self._inbound = opening, changes, inbound
        self._wanted, self._tick = wanted, tick
        self._known: dict[tuple[int, int, int], list[int] | None] = {}

    def through(self, slot: int, covers: list[int]) -> list[int] | None:
        """A cover for every slot, given all of one slot's; None if there is no such chain."""
        for cover in covers:
            before = self._chain(slot, cover, -1)
            if before is not None and (after := self._chain(slot, cover, 1)) is not None:
                return [*before[::-1], cover, *after]
        return None

    def _chain(self, slot: int, cover: int, way: int) -> list[int] | None:
        """Covers for the slots on one side of this one, nearest first."""
        if not 0 <= slot + way < len(self._wanted):
            return []
        if (slot, cover, way) not in self._known:
            neighbours = self._neighbours(slot + way, cover, way)
            chains = (
                [other, *rest]
                for other in neighbours
                if (rest := self._chain(slot + way, other, way)) is not None
            )
            self._known[slot, cover, way] = found = next(chains, None)
            if found is None and len(neighbours) >= MOST_COVERS:
                raise TooManyCovers
        return self._known[slot, cover, way]

    def _neighbours(self, slot: int, cover: int, way: int) -> list[int]:
        """The slot's covers that lie inside this one, or going forwards, that hold it."""
        inside = np.array([bool(cover >> j & 1) for j in range(len(self._changes))])
        taken, free = (inside, ~inside) if way > 0 else (np.zeros_like(inside), inside)
        is_inbound = np.arange(len(inside)) < self._inbound
        sides = [
            (self._changes[free & side], count - int((taken & side).sum()))
            for side, count in zip((is_inbound, ~is_inbound), self._wanted[slot], strict=True)
        ]
        found = list_covers(
            self._opening + self._changes[taken].sum(axis=0), sides, np.ones_like(self._opening), self._tick
        )
        if found is None:
            raise TooManyCovers
        trucks = np.flatnonzero(free).tolist()
        return [
            (cover if way > 0 else 0) | sum(1 << j for k, j in enumerate(trucks) if chosen >> k & 1)
            for chosen in found
        ]
