"""The compact model's variables for a day that ships short: how much of each lot a truck has taken by each slot."""

from bisect import bisect_right
from typing import NamedTuple

from crossdock.solvers.milp.steps import Steps
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Flow, Stock, ceil_div
from crossdock.solvers.runtime.linear import LARGEST_AMOUNT, Model, Term, Variable, times


class _Take(NamedTuple):
    """`by[k]` is what is taken of the flow if its truck has started by the k-th slot of its window; last, in the end."""

    flow: Flow
    by: list[Variable]


class Loading:
    """Amounts count in `step` units, rounded in the plan's favour. `missing[j]` is never above the truth."""

    def __init__(self, model: Model, problem: Problem, steps: list[Steps]) -> None:
        self._model, self._problem, self._steps = model, problem, steps
        largest = max((abs(flow.amount) for flows in problem.flows for flow in flows), default=1)
        self.step = ceil_div(largest, LARGEST_AMOUNT)
        self.missing: dict[int, Variable] = {}
        self._takes: dict[int, list[_Take]] = {}
        for j in sorted(problem.may_go_short):
            flows = [flow for flow in problem.flows[j] if flow.amount < 0]
            self._takes[j] = [_Take(flow, self._taken_by_start(flow)) for flow in flows]
            wanted = -sum(flow.amount for flow in flows) // self.step
            if self.step > 1:
                wanted = max(0, wanted - 1)
            self.missing[j] = model.integer(wanted + 1)
            model.at_least([(self.missing[j], 1), *((take.by[-1], 1) for take in self._takes[j])], wanted)

    def rounded(self, stock: Stock) -> Stock:
        flows = [flow._replace(amount=ceil_div(flow.amount, self.step)) for flow in stock.flows]
        return Stock(ceil_div(stock.opening, self.step), flows)

    def change_by(self, truck: int, stock: int, slot: int) -> list[Term]:
        """What the truck has done to a stock by the slot. If it starts "later", that is counted hopefully."""
        steps, is_floor = self._steps[truck], stock >= len(self._problem.products)
        terms: list[Term] = []
        for flow, by in self._takes[truck]:
            started = bisect_right(steps.slots, slot - flow.delay)
            if is_floor and slot - flow.delay > steps.end:
                terms.append((by[-1], 1))
            elif is_floor and started:
                terms.append((by[started - 1], 1))
            elif flow.stock == stock and started:
                terms.append((by[started - 1], -1))
        return terms

    def change_in_all(self, truck: int, stock: int) -> list[Term]:
        if stock >= len(self._problem.products):
            return [(take.by[-1], 1) for take in self._takes[truck]]
        return [(take.by[-1], -1) for take in self._takes[truck] if take.flow.stock == stock]

    def _taken_by_start(self, flow: Flow) -> list[Variable]:
        model, steps, need = self._model, self._steps[flow.truck], ceil_div(-flow.amount, self.step)
        chances = [steps.starts_at(k) for k in range(len(steps.slots))]
        if steps.later is not None:
            chances.append([(steps.later, 1)])
        if not chances:
            # A truck that can start nowhere takes nothing.
            chances.append([])
        by = [model.continuous(need) for _ in chances]
        for k, starts_then in enumerate(chances):
            rise: list[Term] = [(by[k], 1), (by[k - 1], -1)] if k else [(by[0], 1)]
            model.at_most([*rise, *times(starts_then, -need)], 0)
            if k:
                model.at_least(rise, 0)
        return by
