"""The compact model's variables for a day that ships short: how much of each lot a truck has taken by each slot."""

from bisect import bisect_right

from crossdock.solvers.milp.steps import Steps
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Stock
from crossdock.solvers.runtime.linear import LARGEST_AMOUNT, Model, Term, Variable


class Loading:
    """Amounts count in `step` units, rounded in the plan's favour. `missing[j]` is never above the truth."""

    def __init__(self, model: Model, problem: Problem, steps: list[Steps]) -> None:
        self._problem, self._steps = problem, steps
        largest = max((abs(flow.amount) for flows in problem.flows for flow in flows), default=1)
        self.step = -(-largest // LARGEST_AMOUNT)
        self.missing: dict[int, Variable] = {}
        # By truck and stock: taken by each slot of its window, and last, taken in the end.
        self._taken: dict[int, dict[int, list[Variable]]] = {}
        for j in sorted(problem.may_go_short):
            needs = {flow.stock: -flow.amount for flow in problem.flows[j] if flow.amount < 0}
            self._taken[j] = {
                stock: self._takes(model, steps[j], -(-need // self.step)) for stock, need in needs.items()
            }
            wanted = max(0, sum(needs.values()) // self.step - (self.step > 1))
            self.missing[j] = model.integer(wanted + 1)
            model.at_least(
                [(self.missing[j], 1), *((taken[-1], 1) for taken in self._taken[j].values())], wanted
            )

    def rounded(self, stock: Stock) -> Stock:
        return Stock(
            -(-stock.opening // self.step),
            [f._replace(amount=-(-f.amount // self.step)) for f in stock.flows],
        )

    def change_by(self, truck: int, stock: int, slot: int) -> list[Term]:
        """What the truck has done to a stock by the slot. If it starts "later", that is counted hopefully."""
        steps, taken = self._steps[truck], self._taken[truck]
        k = bisect_right(steps.slots, slot)
        if stock < len(self._problem.products):
            return [(taken[stock][k - 1], -1)] if k else []
        return [
            (lot[-1 if slot > steps.end else k - 1], 1) for lot in taken.values() if k or slot > steps.end
        ]

    def change_in_all(self, truck: int, stock: int) -> list[Term]:
        taken = self._taken[truck]
        return [(taken[stock][-1], -1)] if stock in taken else [(lot[-1], 1) for lot in taken.values()]

    @staticmethod
    def _takes(model: Model, steps: Steps, need: int) -> list[Variable]:
        chances = [steps.starts_at(k) for k in range(len(steps.slots))]
        chances += [[(steps.later, 1)]] if steps.later is not None else [[]] * (not chances)
        taken = [model.continuous(need) for _ in chances]
        for k, starts in enumerate(chances):
            rise: list[Term] = [(taken[k], 1), (taken[k - 1], -1)] if k else [(taken[0], 1)]
            model.at_most([*rise, *((variable, -need * sign) for variable, sign in starts)], 0)
            if k:
                model.at_least(rise, 0)
        return taken
