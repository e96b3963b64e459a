"""For days with a profile: how many outbound trucks can be gone by each slot, taking that slot alone."""

import contextlib
import threading

import numpy as np

from crossdock.solvers.milp.compact import CompactModel
from crossdock.solvers.paper_days.enumeration import MOST_COVERS, list_covers
from crossdock.solvers.paper_days.nesting import Nesting, TooManyCovers
from crossdock.solvers.paper_days.profile import Profiles
from crossdock.solvers.runtime.highs import PROOF_ONLY, solve_lp, solve_milp
from crossdock.solvers.runtime.linear import LARGEST_AMOUNT, Model, Variable, expression
from crossdock.solvers.runtime.run import Run


class Ceilings:
    """Lowers `profiles.ceilings`. Several threads may work at once; each takes a slot of its own."""

    def __init__(self, run: Run, profiles: Profiles) -> None:
        self.run, self.profiles = run, profiles
        self._opening, self._changes = profiles.table(LARGEST_AMOUNT)
        self._reachable = np.zeros_like(profiles.ceilings)
        self._seconds_tried = dict.fromkeys(range(len(profiles.ceilings)), 0.0)
        self._only_covers: dict[tuple[int, int], list[int]] = {}
        self._relaxed: set[int] = set()
        self._taken: set[int] = set()
        self._lock = threading.Lock()

    def tighten(self, seconds: float) -> bool:
        """Test each open ceiling for up to `seconds`. Returns whether any is still open."""
        while (slot := self._take_slot(seconds)) is not None:
            if slot in self._relaxed:
                self._test(slot, seconds)
            else:
                self._relax(slot)
            self._taken.remove(slot)
        return bool(self._open_slots())

    def nest(self) -> None:
        """Where a slot has few covers, find a plan that reaches every ceiling, or show that there is none."""
        profiles, ceilings = self.profiles, self.profiles.ceilings
        listed = [
            (covers, slot)
            for (slot, leaving), covers in self._only_covers.copy().items()
            if leaving == ceilings[slot]
        ]
        if not listed:
            return
        covers, slot = min(listed, key=lambda pair: len(pair[0]))
        wanted = list(zip(profiles.unloaded.tolist(), ceilings.tolist(), strict=True))
        with contextlib.suppress(TooManyCovers):
            chain = Nesting(self._opening, self._changes, profiles.inbound, wanted, self.run.tick).through(
                slot, covers
            )
            if chain is None:
                self.run.raise_bound(profiles.cost(ceilings) + 1, most_loss=0)
            else:
                # The more covers a truck is in, the earlier it goes.
                trucks = self.run.problem.all
                covers_in = np.array([sum(cover >> j & 1 for cover in chain) for j in trucks])
                order = np.lexsort((-covers_in, np.array(trucks) >= profiles.inbound))
                self.run.offer(profiles.schedule(order, profiles.of_order(order)))

    def strengthen(self, compact: CompactModel) -> None:
        """Add the ceilings to a model. With a gap of one, they leave it a single better profile to test."""
        problem, model = self.run.problem, compact.model
        for slot, ceiling in enumerate(self.profiles.ceilings.tolist()):
            gone = [term for j in problem.outbound for term in compact.steps[j].started_by(slot + 1)]
            model.at_most(gone, ceiling)
            if (slot, ceiling) not in self._only_covers:
                continue
            # With inbound doors full, the ceiling is reached only through one of the listed covers.
            uses = {cover: model.integer() for cover in self._only_covers[slot, ceiling]}
            model.at_most([*gone, *((use, -1) for use in uses.values())], ceiling - 1)
            for j in problem.all:
                by = slot + 1 - (problem.transfer if j in problem.inbound else 0)
                wanted = [(use, -1) for cover, use in uses.items() if cover >> j & 1]
                model.at_least([*compact.started_by(j, by, 1, hopeful=True), *wanted], 0)

    def _open_slots(self) -> list[int]:
        planned = self.profiles.of_starts(self.run.best.schedule.starts) if self.run.best else 0
        return list(np.flatnonzero(np.maximum(planned, self._reachable) < self.profiles.ceilings).tolist())

    def _take_slot(self, seconds: float) -> int | None:
        with self._lock:
            free = [
                t for t in self._open_slots() if t not in self._taken and self._seconds_tried[t] < seconds
            ]
            # Early slots first: they are the quickest to test, and lower the later ceilings too.
            slot = min(free, key=lambda t: (t in self._relaxed, t), default=None)
            if slot is not None:
                self._taken.add(slot)
            return slot

    def _relax(self, slot: int) -> None:
        model, chosen = self._model(slot)
        model.objective = expression((chosen[o], -1) for o in self.run.problem.outbound)
        outcome = solve_lp(model, self.run)
        if outcome.bound is not None:
            self._lower(slot, -outcome.bound)
        self._relaxed.add(slot)

    def _test(self, slot: int, seconds: float) -> None:
        ceiling = int(self.profiles.ceilings[slot])
        reachable = None if self._seconds_tried[slot] else self._list_choices(slot, ceiling)
        if reachable is None:
            outcome = solve_milp(self._model(slot, ceiling)[0], self.run, seconds, options=PROOF_ONLY)
            if outcome.status == "infeasible" or outcome.values is not None:
                reachable = outcome.values is not None
        if reachable is None:
            self._seconds_tried[slot] = seconds
        elif reachable:
            self._reachable[slot] = ceiling
        else:
            self._lower(slot, ceiling - 1)

    def _list_choices(self, slot: int, leaving: int) -> bool | None:
        """Weigh the products by what each is worth to the fractional choice with the widest margin."""
        duals = solve_lp(self._model(slot, leaving, widest=True)[0], self.run).duals
        if duals is None or not np.isfinite(duals).all():
            return None
        weights = np.rint(1000 * np.clip(duals[-len(self._opening) :], 0, 1)).astype(np.int64)
        inbound, outbound = np.split(self._changes, [self.profiles.inbound])
        sides = [(inbound, int(self.profiles.unloaded[slot])), (outbound, leaving)]
        covers = list_covers(self._opening, sides, weights, self.run.tick)
        if covers and len(covers) < MOST_COVERS:
            self._only_covers[slot, leaving] = covers
        return None if covers is None else bool(covers)

    def _model(
        self, slot: int, leaving: int | None = None, *, widest: bool = False
    ) -> tuple[Model, list[Variable]]:
        """Choose the inbound trucks that are unloaded by the slot, and outbound trucks that they cover."""
        problem, model = self.run.problem, Model(self.run.tick)
        chosen = [model.integer() for _ in problem.all]
        model.equal(((chosen[i], 1) for i in problem.inbound), int(self.profiles.unloaded[slot]))
        if leaving is not None:
            model.equal(((chosen[o], 1) for o in problem.outbound), leaving)
        margin = [(model.continuous(LARGEST_AMOUNT), -1)] if widest else []
        model.objective = expression(margin)
        for opening, changes in zip(self._opening.tolist(), self._changes.T.tolist(), strict=True):
            model.at_least([*zip(chosen, changes, strict=True), *margin], -opening)
        return model, chosen

    def _lower(self, slot: int, ceiling: int) -> None:
        with self._lock:
            ceilings = self.profiles.ceilings.copy()
            ceilings[: slot + 1] = np.minimum(ceilings[: slot + 1], ceiling)
            self.profiles.ceilings = self.profiles.within_doors(ceilings)
        self.run.raise_bound(self.profiles.cost(self.profiles.ceilings), most_loss=0)
