"""Chooses which outbound trucks to hold when supply cannot cover demand: those of least total priority."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER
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
    level = [stock.final(without=held) for stock in problem.products]
    return any(_is_covered(problem, truck, level) for truck in held)


def hold_greedily(problem: Problem) -> frozenset[int]:
    """A first choice, at once: hold the trucks that remove most shortage for their priority."""
    level = [stock.final() for stock in problem.products]
    stuck = _without_a_place(problem)

    def relief(truck: int) -> float:
        shares = (
            min(1, need / -level[stock]) for stock, need in problem.needs(truck).items() if level[stock] < 0
        )
        return float(sum(shares) / problem.trucks[truck].priority)

    order = sorted(sorted(problem.may_hold), key=lambda truck: (truck in stuck, relief(truck)), reverse=True)
    return _fewest_of(problem, hold_in_turn(problem, order, stuck))


def hold_in_turn(problem: Problem, order: Sequence[int], surely: Collection[int] = ()) -> list[int]:
    """Go through the trucks, and hold each that wants goods which are still short."""
    level, held = [stock.final() for stock in problem.products], []
    for truck in order:
        if truck in surely or any(level[stock] < 0 for stock, _ in problem.needs(truck).items()):
            held.append(truck)
            for stock, need in problem.needs(truck).items():
                level[stock] += need
    return held


def release_in_turn(problem: Problem, held: Collection[int], order: Iterable[int]) -> frozenset[int]:
    """Go through some of the held trucks, and release each whose goods are there. Returns those that stay."""
    still_held = set(held)
    level = [stock.final(without=still_held) for stock in problem.products]
    for truck in order:
        if _is_covered(problem, truck, level):
            still_held.remove(truck)
            for stock, need in problem.needs(truck).items():
                level[stock] -= need
    return frozenset(still_held)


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
        if still_short := [stock for stock in problem.products if stock.final(without=held) < 0]:
            # Rounding hid a shortage: one more of that product's trucks must be held.
            for stock in still_short:
                others = {flow.truck for flow in stock.takers} - held
                model.at_least(((hold[j], 1) for j in hold if j in others), 1)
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
    for exact in problem.products:
        if exact.final() < 0:
            stock = exact.relaxed(LARGEST_AMOUNT)
            spared = [(hold[flow.truck], -flow.amount) for flow in stock.flows if flow.truck in hold]
            model.at_least(spared, -stock.final())
    return model, hold


def _fewest_of(problem: Problem, trucks: Collection[int]) -> frozenset[int]:
    """Release those whose goods are there, highest priority first."""
    free_to_go = set(trucks) - _without_a_place(problem)
    return release_in_turn(problem, trucks, sorted(free_to_go, key=lambda j: (-problem.weight[j], j)))


def _is_covered(problem: Problem, truck: int, level: list[int]) -> bool:
    return all(level[stock] >= need for stock, need in problem.needs(truck).items())


def _without_a_place(problem: Problem) -> set[int]:
    """The trucks that can only be held."""
    empty = Board(problem)
    return {j for j in problem.may_hold if empty.first_gap(j, problem.release[j])[0] == NEVER}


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
    if values is None:
        return run.held
    return _fewest_of(problem, {j for j in hold if values[model.column[hold[j]]] > 0.5})
