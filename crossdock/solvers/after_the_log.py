"""A day with a log is planned as its rest, and the result is told of the whole day."""

import math
from collections.abc import Callable
from dataclasses import replace

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.explain.vehicles import vehicle_warnings
from crossdock.analysis.log.rest_of_day import Overfill, RestOfDay
from crossdock.core.checker import check
from crossdock.core.cost import plan_missed
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.core.timeline import Levels, floor_levels
from crossdock.core.truck import Pin, Truck, TruckKey
from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.construct.holding import hold_greedily
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.results import with_plan
from crossdock.solvers.runtime.run import Run


def rest_of(day: Day) -> RestOfDay:
    """If logged trucks overfill the floor, no other is unloaded until that can have been cleared."""
    rest = RestOfDay(day)
    if (room := rest.day.floor_capacity) is None:
        return rest
    there = [truck for truck in rest.day.inbound if truck.started]
    excess = sum(rest.day.opening_stock.values()) + sum(truck.units for truck in there) - room
    levels = _levels_if_only_loading(rest.day) if excess > 0 else []
    overfull = [k for k, (_, level) in enumerate(levels) if level > room]
    if not overfull or overfull[-1] == len(levels) - 1:
        return rest
    return RestOfDay(day, Overfill(excess, max(day.now, levels[overfull[-1] + 1][0])))


def _levels_if_only_loading(day: Day) -> Levels:
    """The floor's levels if no further truck came in, and each that has its goods left as soon as it could."""
    to_come = {truck.id for truck in day.inbound if not truck.started}
    changed: dict[TruckKey, Truck | None] = {("inbound", name): None for name in to_come}
    for truck in (truck for truck in day.outbound if not truck.started):
        is_empty = truck.reloads not in to_come
        changed["outbound", truck.id] = (
            replace(truck, leaves_by=None, pin=Pin(door=truck.pin.door)) if is_empty else None
        )
    if len(changed) == len(day.by_key) and not any(changed.values()):
        return []
    loading = with_trucks(day, changed, floor_capacity=None)
    if not loading.ships_short and any(truck.started for truck in loading.outbound):
        loading = replace(loading, shortage="ship_short")
    run = Run(Problem(loading), math.inf)
    held = hold_greedily(run.problem) if run.problem.may_hold else ()
    run.offer(dispatch(run.problem, arrival_order(run.problem), held, run.tick))
    return floor_levels(loading, run.best.plan) if run.best else []


def whole_plan(rest: RestOfDay, plan: Plan) -> Plan:
    joined = rest.joined(plan)
    if faults := check(rest.whole, joined):
        raise RuntimeError(f"A plan from the log fails the checker: {faults[0]}")
    return joined


def whole_result(rest: RestOfDay, result: Result) -> Result:
    """It claims no proof that does not hold for the whole day."""
    bound = rest.whole_score(result.bound) if rest.is_exact and result.bound is not None else None
    if result.plan is None:
        is_unproved = result.status == "infeasible" and not rest.is_exact
        return replace(result, bound=bound, status="no_plan" if is_unproved else result.status)
    plan, missed_bound = whole_plan(rest, result.plan), None
    if result.missed is not None and result.missed_bound is not None and rest.is_exact:
        missed_bound = result.missed_bound + plan_missed(rest.whole, plan) - result.missed
    outdated = vehicle_warnings(rest.day, result.plan)
    notes = tuple(note for note in result.notes if note not in outdated)
    told = replace(result, plan=None, bound=bound, missed_bound=missed_bound, notes=notes)
    return with_plan(rest.whole, told, plan)


def whole_progress(
    rest: RestOfDay, report: Callable[[Progress], None] | None
) -> Callable[[Progress], None] | None:
    """Missed freight is left out, as the rest knows only its own part of it."""
    if report is None:
        return None

    def told(now: Progress) -> None:
        best = None if now.objective is None else rest.whole_score(now.objective)
        bound = None if now.bound is None or not rest.is_exact else rest.whole_score(now.bound)
        report(Progress(now.seconds, best, bound))

    return told
