"""The two models of Santos & Fuchigami (2023), doi:10.5585/exactaep.2021.19561, in the paper's notation.

i: inbound truck, o: outbound truck, k: door, t and l: slots, p: product.
"""

import math
from itertools import product

from pulp import lpSum

from crossdock.core.day import Day
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import listed
from crossdock.solvers.milp.exactly import solve_exactly
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.runtime.accepting import Accepts
from crossdock.solvers.runtime.highs import Values
from crossdock.solvers.runtime.linear import LARGEST_AMOUNT, Model, Term, refuse_if_too_large
from crossdock.solvers.runtime.run import Run

# A door's kinds bind only if a truck needs one. The objective is refused below, by its name.
ACCEPTS = Accepts("slot_minutes kinds capacity detention objective")


def unsupported_rules(day: Day) -> list[str]:
    """The rules of this day that the paper's models have no way to state."""
    uses = [door.use for door in day.doors]
    shapes = {
        "mixed doors": "both" in uses,
        "unequal numbers of inbound and outbound doors": uses.count("inbound") != uses.count("outbound"),
        f"demand above supply (of {listed(day.shortfall)})": bool(day.shortfall),
        f"the {day.objective} objective": day.objective != "flow",
    }
    return [*ACCEPTS.refused(day), *(shape for shape, used in shapes.items() if used)]


def refuse_unsupported(day: Day, name: str) -> None:
    if rules := unsupported_rules(day):
        raise InputError(
            f"{name} is the paper's model and cannot honour this day's {listed(rules, len(rules))}. "
            "Use auto or compact, which handle every rule."
        )


def plan_with(run: Run, model: type["PaperModel1"]) -> None:
    solve_exactly(run, model(run), whole_problem=True)


class PaperModel1:
    """Equations (1) to (9)."""

    most_loss = 0.0

    def __init__(self, run: Run) -> None:
        problem = run.problem
        self.inbound, self.outbound = inbound, outbound = problem.inbound, problem.outbound
        sides = [
            [k for k, d in enumerate(problem.day.doors) if d.use == use] for use in ("inbound", "outbound")
        ]
        self._doors = [sides[truck in outbound] for truck in problem.all]
        self.K = K = range(len(sides[0]))
        self.horizon = len(problem.all) // len(K) + 1
        self.T = T = range(1, self.horizon + 1)
        refuse_if_too_large(self._terms(len(problem.all), sum(map(len, problem.flows))))
        # For each product p, the paper's A[p][i] and B[p][o].
        stocks = [stock.relaxed(LARGEST_AMOUNT) for stock in problem.products]
        self.A = [{f.truck: f.amount for f in stock.flows if f.truck in inbound} for stock in stocks]
        self.B = [{f.truck: -f.amount for f in stock.flows if f.truck in outbound} for stock in stocks]

        self.model = model = Model(run.tick)
        self.X = X = {index: model.integer() for index in product(inbound, K, T)}  # (8), (18)
        self.Y = Y = {index: model.integer() for index in product(outbound, K, T)}  # (9), (19)
        C = {o: model.integer(upper=None) for o in outbound}

        model.objective = lpSum(C.values())  # (1), (10)
        for o in outbound:  # (2), (11): completion time
            model.add(C[o] == lpSum(t * Y[o, k, t] for k in K for t in T))
        for i in inbound:  # (3), (12): each inbound truck unloads once
            model.add(lpSum(X[i, k, t] for k in K for t in T) == 1)
        for o in outbound:  # (4), (13): each outbound truck loads once
            model.add(lpSum(Y[o, k, t] for k in K for t in T) == 1)
        for k, t in product(K, T):
            model.add(lpSum(X[i, k, t] for i in inbound) <= 1)  # (5), (14): one truck at an inbound door
            model.add(lpSum(Y[o, k, t] for o in outbound) <= 1)  # (6), (15): one at an outbound door
        self._goods_come_first()

    def _goods_come_first(self) -> None:
        X, Y, K = self.X, self.Y, self.K
        for A, B in zip(self.A, self.B, strict=True):
            for t in self.T:  # (7): by every slot, at least as much was unloaded as loaded
                so_far = list(product(K, range(1, t + 1)))
                unloaded = [(X[i, k, s], A[i]) for i in A for k, s in so_far]
                loaded = [(Y[o, k, s], -B[o]) for o in B for k, s in so_far]
                self.model.at_least(unloaded + loaded, 0)

    def _terms(self, trucks: int, load_lines: int) -> float:
        return len(self.K) * self.horizon * (5 * trucks + load_lines * (self.horizon + 1) / 2)

    def started_by(self, truck: int, slot: int, weight: float, *, hopeful: bool) -> list[Term]:
        at = self.X if truck in self.inbound else self.Y
        return [(at[truck, k, t], weight) for k in self.K for t in self.T if t <= slot]

    def is_held(self, truck: int) -> list[Term]:
        return []

    def report(self, run: Run, bound: float) -> None:
        if math.isfinite(bound):
            run.raise_bound(int(bound))

    def read(self, values: Values) -> tuple[Schedule, frozenset[int]]:
        schedule = Schedule([0] * len(self._doors), [-1] * len(self._doors))
        for (truck, k, t), variable in (self.X | self.Y).items():
            if values[self.model.column[variable]] > 0.5:
                schedule.starts[truck], schedule.doors[truck] = t, self._doors[truck][k]
        return schedule, frozenset()

    def write(self, schedule: Schedule) -> None:
        """The paper's models start cold."""


class PaperModel2(PaperModel1):
    """Equations (10) to (19), with (16) and (17) mended: docs/models.md shows why."""

    def _goods_come_first(self) -> None:
        X, Y, K, T, model = self.X, self.Y, self.K, self.T, self.model
        for A, B in zip(self.A, self.B, strict=True):
            # g[i, t, l]: this product, unloaded from i in slot t and loaded in slot l.
            g = {(i, t, l): model.continuous() for i in A for t in T for l in T if l >= t}
            for i, t in product(A, T):  # (16), as an equality
                model.add(lpSum(g[i, t, l] for l in T if l >= t) == lpSum(A[i] * X[i, k, t] for k in K))
            for l in T:  # (17), summed over the outbound trucks
                available = lpSum(g[i, t, l] for i in A for t in T if t <= l)
                model.add(available >= lpSum(B[o] * Y[o, k, l] for o in B for k in K))

    def _terms(self, trucks: int, load_lines: int) -> float:
        return self.horizon * (len(self.K) * (5 * trucks + load_lines) + load_lines * (self.horizon + 1))
