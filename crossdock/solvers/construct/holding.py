"""Chooses which outbound trucks to hold when supply cannot cover demand: those of least total priority."""

from collections.abc import Collection, Iterator

import numpy as np

from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.problem import NEVER, Problem
from crossdock.solvers.problem.stocks import Stock
from crossdock.solvers.runtime.highs import solve_milp
from crossdock.solvers.runtime.linear import LARGEST_AMOUNT, Model, Variable, expression
from crossdock.solvers.runtime.run import Run

# Held priorities are rounded down to at most this many steps, which keeps the bound true.
_LARGEST_WEIGHT = 1_000_000


def holdable(problem: Problem, most_loss: float) -> frozenset[int]:
    """The trucks that a plan might hold and lose no more than this."""
    return frozenset(j for j in problem.may_hold if problem.weight[j] <= most_loss)


def needlessly_held(problem: Problem, held: Collection[int]) -> bool:
    """Tell whether one of the trucks would lack nothing, once all that are not held have left."""
    level = [_final(stock, held) for stock in problem.products]
    return any(all(level[f.stock] + f.amount >= 0 for f in problem.flows[j] if f.amount < 0) for j in held)


def hold_greedily(problem: Problem) -> frozenset[int]:
    """A first choice, at once: hold the trucks that remove most shortage for their priority."""
    level = [_final(stock, ()) for stock in problem.products]
    takes = {j: [flow for flow in problem.flows[j] if flow.amount < 0] for j in sorted(problem.may_hold)}

    def relief(truck: int) -> float:
        share = sum(min(1, flow.amount / level[flow.stock]) for flow in takes[truck] if level[flow.stock] < 0)
        return float(share / problem.trucks[truck].priority)

    held, stuck = set(), _without_a_place(problem)
    for truck in sorted(takes, key=lambda truck: (truck in stuck, relief(truck)), reverse=True):
        if truck in stuck or relief(truck):
            held.add(truck)
            for flow in takes[truck]:
                level[flow.stock] -= flow.amount
    return _fewest_of(problem, held)


def least_holds(run: Run, seconds: float) -> Iterator[frozenset[int]]:
    """Choices that leave enough goods, from the least priority up. The first bounds the loss, if time allows."""
    problem, (model, hold) = run.problem, _choice(run)
    step = 1 + max(problem.weight.values()) // (_LARGEST_WEIGHT + 1)
    model.objective = expression((hold[j], problem.weight[j] // step) for j in hold)
    is_first = True
    while True:
        outcome = solve_milp(model, run, seconds)
        if is_first and outcome.status == "infeasible":
            run.prove_infeasible()
        if is_first and outcome.bound is not None:
            run.raise_loss_bound(outcome.bound * step)
        if outcome.values is None:
            return
        held = frozenset(j for j, value in zip(hold, outcome.values, strict=True) if value > 0.5)
        if still_short := [stock for stock in problem.products if _final(stock, held) < 0]:
            # Rounding hid a shortage: one more of that product's trucks must be held.
            for stock in still_short:
                model.at_least(
                    ((hold[f.truck], 1) for f in stock.flows if f.truck in hold and f.truck not in held), 1
                )
            continue
        if not needlessly_held(problem, fewest := _fewest_of(problem, held)):
            is_first = False
            yield fewest
        model.at_most(((hold[j], 1) for j in held), len(held) - 1)


def _choice(run: Run) -> tuple[Model, dict[int, Variable]]:
    """Whether to hold each truck, so that the goods go round."""
    problem, model = run.problem, Model(run.tick)
    hold, stuck = {j: model.integer() for j in sorted(problem.may_hold)}, _without_a_place(problem)
    model.at_least(((hold[j], 1) for j in stuck), len(stuck))
    for stock in (stock.relaxed(LARGEST_AMOUNT) for stock in problem.products if _final(stock, ()) < 0):
        model.at_least(
            [(hold[flow.truck], -flow.amount) for flow in stock.flows if flow.truck in hold],
            -_final(stock, ()),
        )
    return model, hold


def _fewest_of(problem: Problem, trucks: Collection[int]) -> frozenset[int]:
    """Release those whose goods are there, highest priority first."""
    held, level = set(trucks), [_final(stock, trucks) for stock in problem.products]
    for truck in sorted(held - _without_a_place(problem), key=lambda truck: (-problem.weight[truck], truck)):
        takes = [flow for flow in problem.flows[truck] if flow.amount < 0]
        if all(level[flow.stock] + flow.amount >= 0 for flow in takes):
            held.remove(truck)
            for flow in takes:
                level[flow.stock] += flow.amount
    return frozenset(held)


def _without_a_place(problem: Problem) -> set[int]:
    """The trucks that can only be held."""
    empty = Board(problem)
    return {j for j in problem.may_hold if empty.first_gap(j, problem.release[j])[0] == NEVER}


def _final(stock: Stock, held: Collection[int]) -> int:
    return stock.opening + sum(flow.amount for flow in stock.flows if flow.truck not in held)


def dearest_hold(run: Run, worth: Floats) -> frozenset[int]:
    """Of the choices that lose no more than the best plan's, one that spares the day most of the trucks' `worth`."""
    problem = run.problem
    if run.best is None:
        return run.held
    model, hold = _choice(run)
    model.exactly_at_most((([(hold[j], 1)], problem.weight[j]) for j in hold), run.best.loss)
    scale = 1000 / max(1e-9, float(np.abs(worth[list(hold)]).max()))
    model.objective = expression((hold[j], -round(scale * worth[j])) for j in hold)
    values = solve_milp(model, run, options={"mip_max_nodes": 200}).values
    return (
        run.held
        if values is None
        else _fewest_of(problem, {j for j in hold if values[model.column[hold[j]]] > 0.5})
    )
