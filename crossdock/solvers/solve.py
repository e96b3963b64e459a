"""`solve`: a day in, a checked result out."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from crossdock.analysis.explain.causes import plain_causes
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted
from crossdock.solvers.after_the_log import rest_of, whole_plan, whole_progress, whole_result
from crossdock.solvers.auto.strategy import plan_auto
from crossdock.solvers.auto.ties import break_ties, leave_time_for_doors, share_for_ties
from crossdock.solvers.bounds.quick import quick_bound, quick_loss_bound
from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.construct.even_doors import with_even_doors
from crossdock.solvers.construct.holding import hold_greedily, least_holds
from crossdock.solvers.diagnose import diagnose
from crossdock.solvers.milp import paper
from crossdock.solvers.milp.horizon import prove
from crossdock.solvers.problem.plans import as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER
from crossdock.solvers.runtime.compile_watch import WATCH
from crossdock.solvers.runtime.results import Proof, progress_of, result_of, with_plan
from crossdock.solvers.runtime.run import Run

MODELS = {
    "auto": "The one to use: a plan at once, improved until it is proved best or time is up.",
    "compact": "One exact model with every rule. A second opinion on small days.",
    "paper1": "Model 1 of Santos & Fuchigami, for comparison with the paper. Plain days only.",
    "paper2": "Model 2 of the same paper, which follows goods from truck to slot. Plain days only.",
    "fcfs": "First come, first served: what happens with no planning.",
}
DEFAULT_TIME_LIMIT = 30.0
NOT_READY = (
    "The search was not ready, and part of the time went on preparing it. Solving again may give a better plan. "
    "In a script, call crossdock.prepare() first."
)
_HOLDS_TRIED = 5
_PAPER_MODELS = {"paper1": paper.PaperModel1, "paper2": paper.PaperModel2}


def solve(
    day: Day,
    model: str = "auto",
    *,
    objective: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    start: Plan | None = None,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Plan the day with one of `MODELS`, for its own objective unless another is named.

    Returns within about a second of `time_limit` (in seconds) or of `stop` being set, with the best plan
    so far. `auto` and `compact` never return a plan worse than a valid `start`; a start that does not fit
    the day is a hint. `progress` is called about ten times a second, in the caller's thread.
    After an install, call `prepare` first, or part of the limit goes on that and a note says so.
    Raises `InputError` if the model cannot take the day.
    """
    if objective is not None and objective != day.objective:
        day = replace(day, objective=objective)
    result = solve_above(
        day, (), model, time_limit, seed=seed, start=start, stop=stop, progress=progress, ties=True
    )
    # Trucks that have had a plan keep their doors instead.
    if result.plan is None or start is not None or model == "fcfs":
        return result
    return _spread(day, result, result.plan)


def _spread(day: Day, result: Result, plan: Plan) -> Result:
    began = time.perf_counter()
    if (spread := with_even_doors(day, plan)) is plan:
        return result
    if faults := check(day, spread):
        raise RuntimeError(f"Spreading the work made a plan that fails the checker: {faults[0]}")
    return replace(with_plan(day, result, spread), seconds=result.seconds + time.perf_counter() - began)


def solve_above(
    day: Day,
    proofs: Iterable[Proof],
    model: str,
    time_limit: float,
    *,
    seed: int = 0,
    start: Plan | None = None,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
    ties: bool = False,
) -> Result:
    """`solve`, given what is already proved for this day, such as the bounds of the day with more doors.

    Without `ties`, any plan of the best score will do.
    """
    began = time.perf_counter()
    refuse_unusable(day, model, time_limit)
    if causes := plain_causes(day):
        return Result(
            "infeasible", None, None, None, time.perf_counter() - began, model, day.objective, tuple(causes)
        )
    if day.has_log:
        rest = rest_of(day)
        hint, report = start and rest.part_of(start), whole_progress(rest, progress)
        found = solve_above(
            rest.day, (), model, time_limit, seed=seed, start=hint, stop=stop, progress=report, ties=ties
        )
        return replace(whole_result(rest, found), seconds=time.perf_counter() - began)

    problem = Problem(day)
    # On a huge day the last checks take a while: a few times what the set-up just took.
    closing = min(time_limit / 2, 3 * (time.perf_counter() - began))
    deadline, ties = began + time_limit - closing, ties and model == "auto"
    kept_for_ties = share_for_ties(problem) * time_limit if ties else 0
    run = Run(problem, deadline - kept_for_ties, abs(seed))
    run.replaces = as_schedule(problem, start) if start else None
    for proof in proofs:
        run.raise_loss_bound(math.ceil(Fraction(proof.loss_bound) / problem.loss_unit))
        run.raise_bound(problem.least_cost(proof.bound), proof.most_loss // problem.loss_unit)
    run.spawn(lambda: _plan(run, model, start, deadline if ties else None))
    run.supervise(stop, (lambda: progress(progress_of(run, began))) if progress else None)
    chosen = break_ties(run, deadline, stop, lambda again: first_plans(again, start)) if ties else None
    result = result_of(run, model, began, chosen)
    could_be_better = result.status in ("feasible", "no_plan") or (result.plan and day.has_places)
    if model == "auto" and could_be_better and WATCH.compiled_since(began):
        result = replace(result, notes=(*result.notes, NOT_READY))
    if result.status == "infeasible":
        notes = diagnose(day, lambda relaxed: any_plan(relaxed, max(0.05, min(2, run.remaining / 2)), stop))
        result = replace(result, notes=tuple(notes), seconds=time.perf_counter() - began)
    return result


def refuse_unusable(day: Day, model: str, time_limit: float) -> None:
    if model not in MODELS:
        raise InputError(f"The model is {quoted(model)}. Use one of: {', '.join(MODELS)}.")
    if not 0 < time_limit <= limits.TIME_LIMIT_SECONDS:
        raise InputError(
            f"The time limit is {quoted(time_limit)}. Use seconds, above 0 and up to {limits.TIME_LIMIT_SECONDS:,}."
        )
    if model in _PAPER_MODELS:
        paper.refuse_unsupported(day, model)


def _plan(run: Run, model: str, start: Plan | None, ties_until: float | None) -> None:
    if model in _PAPER_MODELS:
        paper.plan_with(run, _PAPER_MODELS[model])
        return
    first_plans(run, None if model == "fcfs" else start)
    if ties_until:
        leave_time_for_doors(run, ties_until)
    run.raise_loss_bound(quick_loss_bound(run.problem))
    most_loss = run.most_loss
    run.raise_bound(quick_bound(run.problem, most_loss), most_loss)
    run.tick()
    if model == "auto":
        plan_auto(run)
    elif model == "compact":
        prove(run)


def first_plans(run: Run, start: Plan | None) -> None:
    """Choose the held trucks, and offer the starting plan and first come, first served."""
    problem = run.problem

    def offer_dispatched(order: list[int]) -> None:
        run.offer(dispatch(problem, order, run.held, run.tick_with_grace))

    if problem.may_hold:
        run.held = hold_greedily(problem)
    hint = as_schedule(problem, start) if start else None
    fits = start is not None and not check(problem.day, start) and run.offer(hint)
    offer_dispatched(arrival_order(problem))
    if problem.may_hold:
        _offer_least_hold(run)
    if hint and not fits:
        offer_dispatched(sorted(problem.all, key=lambda truck: hint.starts[truck] or NEVER))


def _offer_least_hold(run: Run) -> None:
    """Dispatch with the least priority held. If that locks up, try the next few choices."""
    problem = run.problem
    for held in islice(least_holds(run, run.remaining / 2), _HOLDS_TRIED):
        if sum(problem.weight[truck] for truck in held) > run.most_loss:
            return
        if run.offer(dispatch(problem, arrival_order(problem), held, run.tick_with_grace)):
            return
        if run.best is None:
            run.held = held


def any_plan(
    day: Day, seconds: float, stop: threading.Event | None, start: Plan | None = None
) -> Plan | None:
    """The first that is found."""
    if plain_causes(day):
        return None
    if day.has_log:
        rest = rest_of(day)
        found = any_plan(rest.day, seconds, stop, start and rest.part_of(start))
        return found and whole_plan(rest, found)
    run = Run(Problem(day), time.perf_counter() + seconds)

    def find() -> None:
        first_plans(run, start)
        if run.best is None:
            plan_auto(run)

    run.spawn(find)
    run.supervise(stop, lambda: run.over.set() if run.best else None)
    return run.best.plan if run.best else None


def first_come_first_served(day: Day, plan: Plan) -> Plan | None:
    """What the day looks like with no planning, holding the same trucks as `plan`. None if it locks up."""
    if day.has_log:
        rest = rest_of(day)
        found = None if plain_causes(rest.day) else first_come_first_served(rest.day, rest.part_of(plan))
        return found and whole_plan(rest, found)
    run = Run(Problem(day), math.inf)
    held = as_schedule(run.problem, plan).held
    run.offer(dispatch(run.problem, arrival_order(run.problem), held, run.tick))
    return run.best.plan if run.best else None
