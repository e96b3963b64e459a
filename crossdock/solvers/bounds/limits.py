"""For days with a profile: how many outbound trucks can be gone by each slot, taking that slot alone."""

import threading

import numpy as np

from crossdock.solvers.highs import PROOF_ONLY, solve_lp, solve_milp
from crossdock.solvers.milp.compact import CompactModel
from crossdock.solvers.milp.model import LARGEST_AMOUNT, Model, expression
from crossdock.solvers.profile import Profiles
from crossdock.solvers.run import Run


class Limits:
    """Lowers `profiles.limits`. Several threads may work at once; each takes a slot of its own."""

    def __init__(self, run: Run, profiles: Profiles) -> None:
        self.run, self.profiles = run, profiles
        opening, changes = profiles.table(LARGEST_AMOUNT)
        self._products = list(zip(opening.tolist(), changes.T.tolist(), strict=True))
        self._reachable = np.zeros_like(profiles.limits)
        self._seconds_tried = dict.fromkeys(range(len(profiles.limits)), 0.0)
        self._relaxed: set[int] = set()
        self._taken: set[int] = set()
        self._lock = threading.Lock()

    def tighten(self, seconds: float) -> bool:
        """Test each open limit for up to `seconds`. Returns whether any is still open."""
        while (slot := self._take_slot(seconds)) is not None:
            if slot in self._relaxed:
                self._test(slot, seconds)
            else:
                self._relax(slot)
            self._taken.remove(slot)
        return bool(self._open_slots())

    def strengthen(self, compact: CompactModel) -> None:
        """Add the limits to a model. With a gap of one, they leave it a single better profile to test."""
        for slot, limit in enumerate(self.profiles.limits.tolist(), start=1):
            gone = [term for j in self.run.problem.outbound for term in compact.steps[j].started_by(slot)]
            compact.model.at_most(gone, limit)

    def _open_slots(self) -> list[int]:
        planned = self.profiles.of_starts(self.run.best.schedule.starts) if self.run.best else 0
        return list(np.flatnonzero(np.maximum(planned, self._reachable) < self.profiles.limits).tolist())

    def _take_slot(self, seconds: float) -> int | None:
        with self._lock:
            free = [
                t for t in self._open_slots() if t not in self._taken and self._seconds_tried[t] < seconds
            ]
            # Early slots first: they are the quickest to test, and lower the later limits too.
            slot = min(free, key=lambda t: (t in self._relaxed, t), default=None)
            if slot is not None:
                self._taken.add(slot)
            return slot

    def _relax(self, slot: int) -> None:
        outcome = solve_lp(self._model(slot, None), self.run)
        if outcome.bound is not None:
            self._lower(slot, -outcome.bound)
        self._relaxed.add(slot)

    def _test(self, slot: int, seconds: float) -> None:
        limit = int(self.profiles.limits[slot])
        outcome = solve_milp(self._model(slot, limit), self.run, seconds, options=PROOF_ONLY)
        if outcome.status == "infeasible":
            self._lower(slot, limit - 1)
        elif outcome.values is not None:
            self._reachable[slot] = limit
        else:
            self._seconds_tried[slot] = seconds

    def _model(self, slot: int, leaving: int | None) -> Model:
        """Choose the inbound trucks unloaded by the slot, to cover `leaving` outbound ones or else the most."""
        problem, model = self.run.problem, Model(self.run.tick)
        chosen = [model.integer() for _ in problem.all]
        model.equal(((chosen[i], 1) for i in problem.inbound), int(self.profiles.unloaded[slot]))
        if leaving is None:
            model.objective = expression((chosen[o], -1) for o in problem.outbound)
        else:
            model.equal(((chosen[o], 1) for o in problem.outbound), leaving)
        for opening, changes in self._products:
            model.at_least(zip(chosen, changes, strict=True), -opening)
        return model

    def _lower(self, slot: int, limit: int) -> None:
        with self._lock:
            limits = self.profiles.limits.copy()
            limits[: slot + 1] = np.minimum(limits[: slot + 1], limit)
            self.profiles.limits = self.profiles.within_doors(limits)
        self.run.raise_bound(self.profiles.cost(self.profiles.limits))
