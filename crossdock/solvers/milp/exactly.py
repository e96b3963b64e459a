"""Runs a model until its answer also holds in exact arithmetic, not just within HiGHS's tolerances."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Protocol

from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.construct.holding import needlessly_held
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.problem.sharing import by_priority, is_exact, share_out
from crossdock.solvers.problem.stocks import Missing
from crossdock.solvers.runtime.highs import Outcome, Values, solve_milp
from crossdock.solvers.runtime.linear import Model, Term, Variable
from crossdock.solvers.runtime.run import Halted, Incumbent, Run


class PlanModel(Protocol):
    model: Model
    horizon: int
    most_loss: float

    def report(self, run: Run, bound: float) -> None: ...

    def is_held(self, truck: int) -> list[Term]: ...

    def started_by(self, truck: int, slot: int, weight: float, *, hopeful: bool) -> list[Term]: ...

    def read(self, values: Values) -> tuple[Schedule, frozenset[int]]: ...

    def write(self, schedule: Schedule) -> Mapping[Variable, float] | None: ...


def solve_exactly(
    run: Run, plans: PlanModel, *, whole_problem: bool, seconds: float | None = None, nodes: int | None = None
) -> Outcome:
    """Offer every solution to the run, and the model's bounds too if they hold for the `whole_problem`."""
    suggested: Incumbent | None = None

    def suggest() -> Mapping[Variable, float] | None:
        nonlocal suggested
        if run.best is None or run.best is suggested:
            return None
        suggested = run.best
        return plans.write(suggested.schedule)

    def report(bound: float | None) -> None:
        if whole_problem and bound is not None:
            plans.report(run, bound)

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
            plans.model,
            run,
            seconds or run.remaining,
            start=suggest,
            on_solution=offer,
            on_bound=report,
            options={"mip_max_nodes": nodes} if nodes else None,
        )
        report(math.inf if outcome.status == "infeasible" else outcome.bound)
        if outcome.values is None:
            return outcome
        offer(outcome.values)
        if outcome.status != "optimal" or not _forbid_exact_fault(run, plans, *plans.read(outcome.values)):
            return outcome


def _forbid_exact_fault(run: Run, plans: PlanModel, schedule: Schedule, held: frozenset[int]) -> bool:
    """If the solution breaks a rule that the model rounds or leaves out, rule it out, and say so."""
    problem = run.problem
    if held and needlessly_held(problem, held):
        plans.model.at_most((term for j in held for term in plans.is_held(j)), len(held) - 1)
        return True
    if any(schedule.starts[truck] == HELD and truck not in held for truck in problem.all):
        # Unplaced trucks start after their windows, so only the slots before any could are exact.
        return False
    if problem.may_go_short:
        return _forbid_exact_loss(problem, plans, schedule)
    return _forbid_exact_shortage(problem, plans, schedule)


def _forbid_exact_loss(problem: Problem, plans: PlanModel, schedule: Schedule) -> bool:
    starts = schedule.starts
    missing = by_priority(problem, starts)
    if problem.loss(starts, missing) > plans.most_loss:
        _require_a_delivery_in_time(problem, plans, starts, missing)
        return True
    if not is_exact(problem):
        return False
    _, missing = share_out(problem, schedule)
    holds = all(min(stock.levels(starts)[1]) >= 0 for stock in problem.taking(missing).stocks)
    if holds and problem.loss(starts, missing) <= plans.most_loss:
        return False
    _forbid_starts(plans, starts)
    return True


def _require_a_delivery_in_time(
    problem: Problem, plans: PlanModel, starts: list[int], missing: Missing
) -> None:
    """Less is missed only if some delivery comes in time for a truck that it now misses."""
    too_late = set()
    for index in {index for _, index in missing}:
        for giver, taker in product(problem.stocks[index].givers, problem.stocks[index].takers):
            lag = giver.delay - taker.delay
            if starts[giver.truck] + lag > starts[taker.truck]:
                too_late.add((giver.truck, lag, taker.truck))
    in_time = {pair: plans.model.integer() for pair in sorted(too_late)}
    for (feeder, lag, fed), chosen in in_time.items():
        for slot in range(1, plans.horizon + 1):
            taken = plans.started_by(fed, slot, 1, hopeful=False)
            given = plans.started_by(feeder, slot - lag, -1, hopeful=True)
            plans.model.at_most([(chosen, 1), *taken, *given], 1)
    plans.model.at_least(((chosen, 1) for chosen in in_time.values()), 1)


def _forbid_starts(plans: PlanModel, starts: list[int]) -> None:
    """A no-good cut: at least one truck starts in another slot."""
    same: list[Term] = []
    for j, start in enumerate(starts):
        same += plans.started_by(j, start, 1, hopeful=False)
        same += plans.started_by(j, start - 1, -1, hopeful=False)
    plans.model.at_most(same, len(starts) - 1)


def _forbid_exact_shortage(problem: Problem, plans: PlanModel, schedule: Schedule) -> bool:
    """Rules out, in every slot, the mix of trucks that runs a stock short."""
    for stock in problem.stocks:
        levels = zip(*stock.levels(schedule.starts), strict=True)
        if (short := next((slot for slot, level in levels if level < 0), None)) is None:
            continue
        done = {flow for flow in stock.flows if HELD < schedule.starts[flow.truck] <= short - flow.delay}
        takers = [flow for flow in stock.takers if flow in done]
        givers = [flow for flow in stock.givers if flow not in done]
        for slot in range(1, plans.horizon + problem.transfer + 1):
            terms: list[Term] = []
            for j, _, _, delay in takers:
                terms += plans.started_by(j, slot - delay, 1, hopeful=False)
            for j, _, _, delay in givers:
                terms += plans.started_by(j, slot - delay, -1, hopeful=True)
            plans.model.at_most(terms, len(takers) - 1)
        return True
    return False
