"""Turns a run into what its caller sees, stating no more than was proved."""

import time
from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.explain.vehicles import vehicle_warnings
from crossdock.analysis.figures.transfers import travel
from crossdock.core.checker import check
from crossdock.core.cost import plan_cost, plan_loss, plan_missed
from crossdock.core.day import Day
from crossdock.core.obstacles import pointless_waits
from crossdock.core.plan import Plan, left_behind
from crossdock.core.result import Progress, Result, Status
from crossdock.core.values.exact import Exact, exact
from crossdock.solvers.runtime.run import Incumbent, Run

_HELD_UNPROVED = "There was no time to prove that these are the fewest trucks to hold."


class Proof(NamedTuple):
    """No plan loses less than `loss_bound`, and none that loses at most `most_loss` scores below `bound`."""

    loss_bound: Exact
    most_loss: Exact
    bound: Exact


def proof_in(day: Day, result: Result) -> Proof | None:
    if result.plan is None or result.bound is None:
        return None
    loss = plan_loss(day, result.plan)
    return Proof(loss if result.missed_bound is None else result.missed_bound, loss, result.bound)


def progress_of(run: Run, began: float) -> Progress:
    problem, best = run.problem, run.best
    # The bound of a day that holds trucks is told only when it is known to hold for the best choice of them.
    bound = run.bound if run.loss_proved or problem.day.ships_short else None
    return Progress(
        time.perf_counter() - began,
        problem.score(best.cost) if best else None,
        None if bound is None else problem.score(max(0, bound)),
        exact(best.loss * problem.loss_unit) if best and problem.day.ships_short else None,
    )


def vet(day: Day, plan: Plan) -> None:
    if faults := check(day, plan) or pointless_waits(day, plan):
        raise RuntimeError(f"A solver made a plan that fails the checker: {faults[0]}")


def result_of(run: Run, model: str, began: float, chosen: Incumbent | None = None) -> Result:
    """A `chosen` plan is no worse than the run's best was when it ended."""
    with run.frozen():
        day, best, loss_proved = run.problem.day, run.best, run.loss_proved
        bound = progress_of(run, began).bound
    if chosen and best and (chosen.loss, chosen.cost) <= (best.loss, best.cost):
        best = chosen
    result = Result("no_plan", None, None, bound, 0, model, day.objective)
    if best is None and run.infeasible:
        result = replace(result, status="infeasible", bound=None)
    elif best is None:
        result = replace(result, notes=(_why_no_plan(model),))
    else:
        vet(day, best.plan)
        if day.ships_short:
            least_loss = max(run.loss_bound, run.problem.loss_so_far)
            result = replace(result, missed_bound=exact(least_loss * run.problem.loss_unit))
        elif not loss_proved:
            result = replace(result, notes=(_HELD_UNPROVED,))
        result = with_plan(day, result, best.plan)
    return replace(result, seconds=time.perf_counter() - began)


def _why_no_plan(model: str) -> str:
    if model == "fcfs":
        return "First come, first served runs into the floor capacity, a pin or a departure on this day. Use the auto model."
    remedy = "Allow more time." if model == "auto" else "Allow more time, or use the auto model."
    return f"No plan was found in time, which does not mean there is none. {remedy}"


def with_plan(day: Day, result: Result, plan: Plan) -> Result:
    """The result's bounds with a checked plan that loses no more than its own."""
    value, missed = plan_cost(day, plan), plan_missed(day, plan) if day.ships_short else None
    # A checked plan below a bound shows that HiGHS's arithmetic went wrong, so that bound is withdrawn.
    bound = None if result.bound is None or result.bound > value else result.bound
    missed_bound = None
    if missed is not None:
        least = result.missed_bound or 0
        missed_bound = least if least <= missed else 0
    status: Status = "optimal" if bound == value and missed == missed_bound else "feasible"
    outdated = vehicle_warnings(day, result.plan) if result.plan else []
    return replace(
        result,
        notes=(*(note for note in result.notes if note not in outdated), *vehicle_warnings(day, plan)),
        status=status,
        plan=plan,
        objective=value,
        bound=bound,
        missed=missed,
        missed_bound=missed_bound,
        travel=travel(day, plan),
        left_behind=left_behind(day, plan) if day.destination_freight else None,
    )
