"""A plan for a past day, always: where the rules cannot all be kept, some are lifted."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from crossdock.analysis.explain.causes import plain_causes
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.plan import Plan, units_carried
from crossdock.core.truck import Pin, Truck
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact
from crossdock.solvers.problem.plans import as_plan, as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.sharing import share_out
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.solve import first_plans, solve

# Of the time, for finding any plan under all the rules before one is lifted.
_SEARCH_SHARE = 0.4
_LEAST_SECONDS = 0.01


class Planned(NamedTuple):
    """`day` is without the rules that are `lifted`. No plan that ships as much scores more than `slack` better."""

    day: Day
    plan: Plan
    lifted: tuple[str, ...]
    slack: Exact | None


def best_plan(day: Day, seeds: Sequence[Plan], seconds: float, stop: threading.Event | None) -> Planned:
    """No truck is held, and the plan is no worse than any seed that keeps the rules."""
    deadline = time.perf_counter() + seconds
    if day.shortfall:
        day = replace(day, shortage="ship_short")
    for lifted, eased in _ever_easier(day):
        if causes := plain_causes(eased):
            continue
        plan = _first_plan(eased, seeds)
        if plan is None and not lifted:
            plan = solve(eased, time_limit=max(_LEAST_SECONDS, _SEARCH_SHARE * seconds), stop=stop).plan
        if plan is None:
            continue
        left = max(_LEAST_SECONDS, deadline - time.perf_counter())
        result = solve(eased, time_limit=left, start=plan, stop=stop)
        if result.plan is None or result.objective is None or result.bound is None:
            return Planned(eased, result.plan or plan, lifted, None)
        return Planned(eased, result.plan, lifted, result.objective - result.bound)
    raise InputError(causes or ["No plan was found for these trucks. Check the terminal's doors."])


def _first_plan(day: Day, seeds: Sequence[Plan]) -> Plan | None:
    run = Run(Problem(day), math.inf)
    for seed in seeds:
        run.offer(as_schedule(run.problem, seed))
    first_plans(run, seeds[0] if seeds and run.best is None else None)
    return run.best.plan if run.best else None


def _each_truck(day: Day, change: Callable[[Truck], dict[str, Any]]) -> Day:
    def changed(trucks: tuple[Truck, ...]) -> tuple[Truck, ...]:
        return tuple(replace(truck, **change(truck)) for truck in trucks)

    return replace(day, inbound=changed(day.inbound), outbound=changed(day.outbound))


def _as_due_time(truck: Truck) -> dict[str, Any]:
    return {"leaves_by": None, "due": min(filter(None, [truck.due, truck.leaves_by]), default=None)}


_LIFTS: dict[str, Callable[[Day], Day]] = {
    "the pins": lambda day: _each_truck(day, lambda _: {"pin": Pin()}),
    "the floor capacity": lambda day: replace(day, floor_capacity=None),
    "the fixed departures": lambda day: _each_truck(day, _as_due_time),
    "the crew limit": lambda day: replace(day, crew=None),
    "the kinds of door": lambda day: _each_truck(day, lambda _: {"needs": None}),
}


def _ever_easier(day: Day) -> Iterator[tuple[tuple[str, ...], Day]]:
    """With all its rules, then without each one, then without more and more."""
    yield (), day
    in_use = []
    for name, lift in _LIFTS.items():
        if (eased := lift(day)) != day:
            in_use.append(name)
            yield (name,), eased
    for count, name in enumerate(in_use, start=1):
        day = _LIFTS[name](day)
        if count > 1:
            yield tuple(in_use[:count]), day


def units_shipped(day: Day, plan: Plan) -> Exact:
    return sum(units_carried(day, plan, visit.key) for visit in plan.visits if visit.direction == "outbound")


def with_goods(day: Day, plan: Plan) -> Plan:
    """The same times and doors, valid or not, with the goods shared out as the rules allow."""
    problem = Problem(day)
    return as_plan(problem, *share_out(problem, as_schedule(problem, plan)))


def broken_rule(day: Day, plan: Plan, shipped: Exact) -> str:
    """Why these times and doors are no plan that ships so much. Empty if they are."""
    if in_break := [visit.truck for visit in plan.visits if visit.first_slot in day.breaks]:
        return f"{in_break[0]} starts in a break."
    loaded = with_goods(day, plan)
    if faults := check(day, loaded):
        return faults[0]
    if units_shipped(day, loaded) < shipped:
        return "Goods left sooner than the transfer time and the rule for loading allow."
    return ""
