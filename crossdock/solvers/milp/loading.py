"""The compact model's variables for what outbound trucks take, where their starts alone do not say."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Sequence

from crossdock.solvers.milp.steps import Steps
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import Takes
from crossdock.solvers.problem.stocks import Stock, ceil_div
from crossdock.solvers.runtime.linear import LARGEST_AMOUNT, Model, Term, Variable, times


class Loading(ABC):
    """For its `trucks`. Amounts count in `step` units, rounded in the plan's favour: `missing[j]` is never above the truth."""

    trucks: frozenset[int]

    def __init__(self, model: Model, problem: Problem, steps: list[Steps]) -> None:
        self._model, self._problem, self._steps = model, problem, steps
        amounts = [abs(flow.amount) for flows in problem.flows for flow in flows]
        self.step = ceil_div(
            max([1, *amounts, *(pace.full for pace in problem.paces.values())]), LARGEST_AMOUNT
        )
        self.missing: dict[int, Variable] = {}
        self._add_variables()

    def rounded(self, stock: Stock) -> Stock:
        flows = [flow._replace(amount=ceil_div(flow.amount, self.step)) for flow in stock.flows]
        return Stock(ceil_div(stock.opening, self.step), flows)

    def read(self, starts: list[int], value_of: Callable[[Variable], float]) -> Takes:
        """What live trucks take in a solution."""
        return {}

    @abstractmethod
    def slots_taking(self, truck: int, stock: int) -> Sequence[int]:
        """The slots in which the truck might take from a lot."""

    @abstractmethod
    def change_by(self, truck: int, stock: int, slot: int) -> list[Term]:
        """What the truck has done to a lot or the floor by the slot. If it starts "later", that is counted hopefully."""

    @abstractmethod
    def change_in_all(self, truck: int, stock: int) -> list[Term]: ...

    @abstractmethod
    def _add_variables(self) -> None: ...

    def _count_missing(self, truck: int, taken: list[Term]) -> None:
        wanted = sum(self._problem.needs(truck).values()) // self.step
        if self.step > 1:
            wanted = max(0, wanted - 1)
        self.missing[truck] = self._model.integer(wanted + 1)
        self._model.at_least([(self.missing[truck], 1), *taken], wanted)


class StagedLoading(Loading):
    """For trucks that may leave short. Each takes all that it takes at one delay, so its start says when."""

    def _add_variables(self) -> None:
        problem = self._problem
        self.trucks = problem.may_go_short
        # By truck and stock: what is taken if it has started by each slot of its window, and last, in the end.
        self._taken: dict[int, dict[int, list[Variable]]] = {}
        self._delay = {j: problem.flows[j][0].delay for j in self.trucks if problem.flows[j]}
        for j in sorted(self.trucks):
            self._taken[j] = {
                stock: self._taken_by_start(j, need) for stock, need in problem.needs(j).items()
            }
            self._count_missing(j, [(taken[-1], 1) for taken in self._taken[j].values()])

    def slots_taking(self, truck: int, stock: int) -> Sequence[int]:
        return [start + self._delay[truck] for start in self._steps[truck].slots]

    def change_by(self, truck: int, stock: int, slot: int) -> list[Term]:
        steps, taken = self._steps[truck], self._taken[truck]
        start = slot - self._delay[truck]
        started = bisect_right(steps.slots, start)
        if stock in taken:
            return [(taken[stock][started - 1], -1)] if started else []
        if start > steps.end:
            return self.change_in_all(truck, stock)
        return [(lot[started - 1], 1) for lot in taken.values()] if started else []

    def change_in_all(self, truck: int, stock: int) -> list[Term]:
        taken = self._taken[truck]
        return [(taken[stock][-1], -1)] if stock in taken else [(lot[-1], 1) for lot in taken.values()]

    def _taken_by_start(self, truck: int, need: int) -> list[Variable]:
        model, steps, most = self._model, self._steps[truck], ceil_div(need, self.step)
        chances = [steps.starts_at(k) for k in range(len(steps.slots))]
        if steps.later is not None:
            chances.append([(steps.later, 1)])
        if not chances:
            # A truck that can start nowhere takes nothing.
            chances.append([])
        taken = [model.continuous(most) for _ in chances]
        for k, starts_then in enumerate(chances):
            rise: list[Term] = [(taken[k], 1), (taken[k - 1], -1)] if k else [(taken[0], 1)]
            model.at_most([*rise, *times(starts_then, -most)], 0)
            if k:
                model.at_least(rise, 0)
        return taken
