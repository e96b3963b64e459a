"""Chooses which outbound trucks to hold when supply cannot cover demand: those of least total priority."""

from collections.abc import Collection

from crossdock.core.exact import Exact
from crossdock.solvers.highs import solve_milp
from crossdock.solvers.milp.model import LARGEST_AMOUNT, Model, expression
from crossdock.solvers.problem import Problem, Stock, common_unit
from crossdock.solvers.run import Run


def holdable(run: Run) -> frozenset[int]:
    """The trucks that some choice of least priority might hold."""
    problem = run.problem
    return frozenset(j for j in _short_of_goods(problem) if problem.trucks[j].priority <= run.most_held)


def held_weights(problem: Problem, most_held: Exact) -> tuple[dict[int, int], int]:
    """Outbound priorities and a limit on their sum, as whole numbers, rounded down if they are huge."""
    unit = _priority_unit(problem)
    return {j: problem.trucks[j].priority // unit for j in problem.outbound}, most_held // unit


def hold_greedily(run: Run) -> None:
    """A first choice, at once: hold the trucks that remove most shortage for their priority."""
    problem = run.problem
    level = [_final(stock, ()) for stock in problem.products]
    takes = {j: [flow for flow in problem.flows[j] if flow.amount < 0] for j in _short_of_goods(problem)}

    def relief(truck: int) -> float:
        share = sum(min(1, flow.amount / level[flow.stock]) for flow in takes[truck] if level[flow.stock] < 0)
        return float(share / problem.trucks[truck].priority)

    held = set()
    for truck in sorted(takes, key=relief, reverse=True):
        if relief(truck):
            held.add(truck)
            for flow in takes[truck]:
                level[flow.stock] -= flow.amount
    _choose(run, held)


def hold_least(run: Run, seconds: float) -> None:
    """Find, and if time allows prove, the choice of least priority."""
    problem = run.problem
    model = Model(run.tick)
    hold = {j: model.integer() for j in sorted(_short_of_goods(problem))}
    weights, _ = held_weights(problem, 0)
    model.objective = expression((hold[j], weights[j]) for j in hold)
    short = [stock for stock in problem.products if _final(stock, ()) < 0]
    for stock in (stock.relaxed(LARGEST_AMOUNT) for stock in short):
        takers = [(hold[flow.truck], -flow.amount) for flow in stock.flows if flow.truck in hold]
        model.at_least(takers, -_final(stock, ()))
    while True:
        outcome = solve_milp(model, run, seconds)
        if outcome.status == "infeasible":
            run.held_proved = True
            run.prove_infeasible()
        if outcome.values is None:
            return
        held = {j for j, value in zip(hold, outcome.values, strict=True) if value > 0.5}
        still_short = [stock for stock in short if _final(stock, held) < 0]
        if not still_short and sum(problem.trucks[j].priority for j in held) <= run.most_held:
            _choose(run, held)
        if outcome.status != "optimal":
            return
        if not still_short:
            run.held_proved = (outcome.bound or 0) * _priority_unit(problem) >= run.most_held
            return
        # Rounding hid a shortage: one more of that product's trucks must be held.
        for stock in still_short:
            model.at_least(
                ((hold[f.truck], 1) for f in stock.flows if f.truck in hold and f.truck not in held), 1
            )


def _choose(run: Run, held: set[int]) -> None:
    problem = run.problem
    level = [_final(stock, held) for stock in problem.products]
    for truck in sorted(held, key=lambda truck: -problem.trucks[truck].priority):
        takes = [flow for flow in problem.flows[truck] if flow.amount < 0]
        if all(level[flow.stock] + flow.amount >= 0 for flow in takes):
            held.remove(truck)
            for flow in takes:
                level[flow.stock] += flow.amount
    run.hold(frozenset(held))


def _priority_unit(problem: Problem) -> Exact:
    priorities = [problem.trucks[j].priority for j in problem.outbound]
    unit = common_unit(priorities)
    return unit * (1 + max(priorities, default=0) // unit // (10 * LARGEST_AMOUNT + 1))


def _short_of_goods(problem: Problem) -> set[int]:
    return {j for j in problem.outbound if problem.day.may_hold(problem.trucks[j])}


def _final(stock: Stock, held: Collection[int]) -> int:
    return stock.opening + sum(flow.amount for flow in stock.flows if flow.truck not in held)
