"""The compact model's variables for a day that loads live: how much of each lot a truck has taken by each slot."""

from collections.abc import Callable
from itertools import pairwise

from crossdock.solvers.milp.loading import Loading
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.schedule import HELD, Takes
from crossdock.solvers.problem.stocks import ceil_div
from crossdock.solvers.runtime.linear import Term, Variable, times


class LiveLoading(Loading):
    """With a `step` of 1 the amounts are whole and exact. Otherwise they only prove, and the plan is loaded afresh."""

    def _add_variables(self) -> None:
        self.trucks = frozenset(self._problem.paces)
        # By truck: the slots in which it might take goods; by stock, what it has taken by each; and what it takes "later".
        self._slots: dict[int, range] = {}
        self._taken: dict[int, dict[int, list[Variable]]] = {}
        self._later: dict[int, dict[int, list[Term]]] = {}
        for j, pace in self._problem.paces.items():
            starts, needs = self._steps[j].slots, self._problem.needs(j)
            self._slots[j] = range(starts[0] + pace.first, starts[-1] + pace.slots) if starts else range(0)
            self._taken[j] = {stock: self._taken_by_slot(j, need) for stock, need in needs.items()}
            self._later[j] = {stock: self._taken_later(j, need) for stock, need in needs.items()}
            self._keeps_pace(j, list(needs), pace.full)
            for stock, need in needs.items() if len(needs) > 1 else ():
                # Implied for whole solutions, but it tightens the relaxation.
                self._keeps_pace(j, [stock], need)
            self._takes_its_load(j, needs)

    def _taken_by_slot(self, truck: int, need: int) -> list[Variable]:
        model, most, first = self._model, ceil_div(need, self.step), self._problem.paces[truck].first
        variable = model.integer if self.step == 1 else model.continuous
        taken = [variable(most) for _ in self._slots[truck]]
        for slot, by_then in zip(self._slots[truck], taken, strict=True):
            model.at_most([(by_then, 1), *self._steps[truck].started_by(slot - first, -most)], 0)
        for before, after in pairwise(taken):
            model.at_most([(before, 1), (after, -1)], 0)
        return taken

    def _taken_later(self, truck: int, need: int) -> list[Term]:
        later, most = self._steps[truck].later, ceil_div(need, self.step)
        if later is None:
            return []
        taken = self._model.continuous(most)
        self._model.at_most([(taken, 1), (later, -most)], 0)
        return [(taken, 1)]

    def _keeps_pace(self, truck: int, stocks: list[int], most: int) -> None:
        """What it takes of these stocks from each slot on is within what its start leaves time for."""
        pace, steps = self._problem.paces[truck], self._steps[truck]
        for k, slot in enumerate(self._slots[truck]):
            terms: list[Term] = []
            for taken in (self._taken[truck][stock] for stock in stocks):
                terms += [(taken[-1], 1), (taken[k - 1], -1)] if k else [(taken[-1], 1)]
            for position, start in enumerate(steps.slots):
                if room := min(most, pace.room_from(slot - start)):
                    terms += times(steps.starts_at(position), -ceil_div(room, self.step))
            self._model.at_most(terms, 0)

    def _takes_its_load(self, truck: int, needs: dict[int, int]) -> None:
        if truck in self._problem.may_go_short:
            self._count_missing(truck, [term for stock in needs for term in self._in_all(truck, stock)])
            return
        for stock, need in needs.items():
            least = need // self.step
            self._model.at_least([*self._in_all(truck, stock), *self._steps[truck].is_held(least)], least)

    def _in_all(self, truck: int, stock: int) -> list[Term]:
        return [*((by_then, 1) for by_then in self._taken[truck][stock][-1:]), *self._later[truck][stock]]

    def _by(self, truck: int, stock: int, slot: int) -> list[Term]:
        slots = self._slots[truck]
        if not slots or slot < slots[0]:
            return []
        return [(self._taken[truck][stock][min(slot, slots[-1]) - slots[0]], 1)]

    def slots_taking(self, truck: int, stock: int) -> range:
        return self._slots[truck]

    def change_by(self, truck: int, stock: int, slot: int) -> list[Term]:
        if stock in self._taken[truck]:
            return times(self._by(truck, stock, slot), -1)
        freed = [term for lot in self._taken[truck] for term in self._by(truck, lot, slot)]
        if slot > self._steps[truck].end:
            freed += [term for later in self._later[truck].values() for term in later]
        return freed

    def change_in_all(self, truck: int, stock: int) -> list[Term]:
        if stock in self._taken[truck]:
            return times(self._in_all(truck, stock), -1)
        return [term for lot in self._taken[truck] for term in self._in_all(truck, lot)]

    def read(self, starts: list[int], value_of: Callable[[Variable], float]) -> Takes:
        if self.step > 1:
            return {}
        takes: dict[int, list[Piece]] = {j: [] for j in self.trucks if starts[j] != HELD}
        for j, pieces in takes.items():
            for stock, taken in self._taken[j].items():
                totals = [0, *(round(value_of(by_then)) for by_then in taken)]
                for slot, (before, after) in zip(self._slots[j], pairwise(totals), strict=True):
                    if after > before:
                        pieces.append(Piece(slot - starts[j], stock, after - before))
        return takes
