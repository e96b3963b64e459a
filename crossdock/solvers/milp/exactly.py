"""Runs a model until its answer also holds in exact arithmetic, not just within HiGHS's tolerances."""

from collections.abc import Mapping
from typing import Protocol

from crossdock.solvers.board import Board
from crossdock.solvers.dispatch import arrival_order, dispatch
from crossdock.solvers.highs import Outcome, Values, solve_milp
from crossdock.solvers.milp.model import Model, Term, Variable
from crossdock.solvers.problem import HELD, Schedule
from crossdock.solvers.run import Halted, Incumbent, Run


class PlanModel(Protocol):
    model: Model
    horizon: int
    cost_step: int

    def started_by(self, truck: int, slot: int, weight: float, *, hopeful: bool) -> list[Term]: ...

    def read(self, values: Values) -> tuple[Schedule, frozenset[int]]: ...

    def write(self, schedule: Schedule) -> Mapping[Variable, float] | None: ...


def solve_exactly(
    run: Run, plans: PlanModel, *, whole_problem: bool, seconds: float | None = None
) -> Outcome:
    """Offer every solution to the run, and the model's bounds too if they hold for the `whole_problem`."""
    suggested: Incumbent | None = None

    def suggest() -> Mapping[Variable, float] | None:
        nonlocal suggested
        if run.best is None or run.best is suggested:
            return None
        suggested = run.best
        return plans.write(suggested.schedule)

    def report(bound: int | None) -> None:
        if whole_problem and bound is not None:
            run.raise_bound(bound * plans.cost_step)

    def offer(values: Values) -> None:
        schedule, held = plans.read(values)
        try:
            run.offer(dispatch(run.problem, arrival_order(run.problem), held, run.tick_with_grace, schedule))
        except Halted:
            # An exception must not cross HiGHS's callback.
            return

    while True:
        suggested = None
        outcome = solve_milp(
            plans.model, run, seconds or run.remaining, start=suggest, on_solution=offer, on_bound=report
        )
        report(outcome.bound)
        if outcome.values is None:
            return outcome
        offer(outcome.values)
        if outcome.status != "optimal" or not _forbid_exact_shortage(run, plans, *plans.read(outcome.values)):
            return outcome


def _forbid_exact_shortage(run: Run, plans: PlanModel, schedule: Schedule, held: frozenset[int]) -> bool:
    """If rounding hid a shortage, rule out that mix of trucks in every slot, and say so."""
    problem = run.problem
    board = Board(problem, schedule)
    for truck in problem.all:
        if schedule.starts[truck] == HELD and truck not in held:
            # Unplaced trucks start after their windows, so only the slots before any could are exact.
            return False
    for index, stock in enumerate(problem.stocks):
        if (short := board.first_shortage(index)) is None:
            continue
        done = {flow for flow in stock.flows if HELD < schedule.starts[flow.truck] <= short - flow.delay}
        takers = [flow for flow in stock.flows if flow in done and flow.amount < 0]
        givers = [flow for flow in stock.flows if flow not in done and flow.amount > 0]
        for slot in range(1, plans.horizon + problem.day.transfer_slots + 1):
            terms = [
                t for j, _, _, delay in takers for t in plans.started_by(j, slot - delay, 1, hopeful=False)
            ]
            terms += [
                t for j, _, _, delay in givers for t in plans.started_by(j, slot - delay, -1, hopeful=True)
            ]
            plans.model.at_most(terms, len(takers) - 1)
        return True
    return False
