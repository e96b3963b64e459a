"""Hill climbing on a day's profile: ask for one more truck in some slot, then remove the shortages."""

import time
from collections.abc import Callable

import numpy as np

from crossdock.solvers.paper_days.profile import Counts, Profiles
from crossdock.solvers.paper_days.tabu import REACH
from crossdock.solvers.problem.arrays import Ints, Singles
from crossdock.solvers.runtime.run import Incumbent, Run

TabuSearch = Callable[[Singles, Singles, Ints, Ints, Ints, int, int], bool]
_FIRST_STEPS = 30
# Keeps one call to the compiled tabu search near a third of a second, so that Stop is seen.
_MOST_WORK = 3e9


class Climb:
    def __init__(self, run: Run, profiles: Profiles, stream: int = 0) -> None:
        self.run, self.profiles = run, profiles
        self._draw = np.random.default_rng([run.seed, stream])
        # Single precision holds whole numbers exactly up to 2**24.
        opening, changes = profiles.table(2**24 // len(run.problem.all))
        self._opening, self._changes = opening.astype(np.float32), changes.astype(np.float32)
        self._steps = np.full(len(profiles.ceilings), float(_FIRST_STEPS))
        reach = min(REACH, len(changes) / 4)
        self._most_steps = max(
            _FIRST_STEPS, _MOST_WORK / (2 * reach**2 + len(self._steps)) / (len(opening) + 16)
        )
        self._followed: Incumbent | None = None
        # Large inbound trucks first, and small outbound ones.
        is_outbound = np.arange(len(changes)) >= profiles.inbound
        self._order = np.lexsort((-changes.sum(axis=1), is_outbound))
        self._profile = profiles.of_order(self._order)
        self._publish()

    def climb(self, tabu: TabuSearch, *, tries: float = np.inf, patience: float = np.inf) -> None:
        """Go on for so many `tries`, or until every slot with room has resisted `patience` steps."""
        offered = time.perf_counter()
        while tries > 0 and not self.run.ended:
            tries -= 1
            self._follow_best()
            profile = self._profile
            ceiling = np.minimum(
                self.profiles.ceilings, np.append(0, profile[:-1]) + self.profiles.outbound_doors
            )
            room = np.flatnonzero(profile < ceiling)
            if not len(room) or self._steps[room].min() > patience:
                break
            slot = room[self._steps[room].argmin()]
            if not self._try(tabu, self._wanted(slot), int(min(self._steps[slot], self._most_steps))):
                self._steps[slot] *= 1.5 if self._steps[slot] < self._most_steps else 1.01
            # Checking a plan costs more than an easy step does.
            if time.perf_counter() > offered + 0.2:
                self._publish()
                offered = time.perf_counter()
        self._publish()

    def _wanted(self, slot: int) -> Counts:
        wanted = self._profile.copy()
        wanted[slot] += 1
        if self._steps[slot] > 100 * _FIRST_STEPS and self._draw.random() < 0.3:
            # Trade one slot's truck for another's: no gain, but a way out of a dead end.
            other = self._draw.integers(len(wanted))
            if other != slot and wanted[other] > 0:
                wanted[other] -= 1
        return np.maximum.accumulate(self.profiles.within_doors(wanted))

    def _try(self, tabu: TabuSearch, wanted: Counts, steps: int) -> bool:
        profiles, order = self.profiles, self._order.copy()
        split, changes = profiles.inbound, self._changes[self._order]
        cuts = np.array([[0, *profiles.unloaded, split], [split, *(split + wanted), len(order)]])
        slots = np.concatenate([np.repeat(np.arange(len(wanted) + 1), np.diff(side)) for side in cuts])
        totals = np.cumsum(np.vstack([np.zeros_like(self._opening), changes]), axis=0)
        surplus = self._opening + totals[cuts[0, 1:-1]] + totals[cuts[1, 1:-1]] - totals[split]
        if not tabu(changes, surplus, order, slots, cuts, steps, int(self._draw.integers(2**31))):
            return False
        reached = profiles.of_order(order)
        gain = profiles.cost(self._profile) - profiles.cost(reached)
        if gain >= 0:
            self._order, self._profile = order, reached
        return gain > 0

    def _publish(self) -> None:
        best = self.run.best
        if best is None or (0, self.profiles.cost(self._profile)) < (best.loss, best.cost):
            self.run.offer(self.profiles.schedule(self._order, self._profile))

    def _follow_best(self) -> None:
        best = self.run.best
        if best and best is not self._followed and best.cost < self.profiles.cost(self._profile):
            self._followed = best
            is_outbound = np.arange(len(self._order)) >= self.profiles.inbound
            self._order = np.lexsort((np.array(best.schedule.starts), is_outbound))
            self._profile = self.profiles.of_order(self._order)
