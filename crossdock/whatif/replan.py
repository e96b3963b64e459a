"""Replanning during the day."""

import threading
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from crossdock.analysis.edits.changes import find_truck
from crossdock.analysis.edits.news import Standing, standing_at
from crossdock.analysis.edits.under_way import day_at, with_arrivals
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.analysis.log.stays import facts_in
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.core.truck import TruckKey
from crossdock.core.values.errors import InputError
from crossdock.solvers.after_the_log import rest_of, whole_plan
from crossdock.solvers.replan.steady import steadied
from crossdock.solvers.runtime.results import vet, with_plan
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT, any_plan, solve
from crossdock.whatif.answers import Replan
from crossdock.whatif.by_log.concessions import conceded
from crossdock.whatif.by_log.standing import standing_by_log
from crossdock.whatif.replanner import Effort, Replanner

# Shares of the time limit.
_ANY_PLAN, _CONCEDING = 0.3, 0.1


def replan(
    day: Day,
    plan: Plan,
    now: int,
    late: Mapping[str, int] | None = None,
    *,
    not_started: Collection[str] = (),
    changed: Day | None = None,
    fewest_moves: bool = False,
    protect_minutes: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Replan:
    """Plan the rest of the day from slot `now`. `late` maps truck ids to their new arrival slots.

    Trucks that `plan` started before `now` stay where they are, unless their ids are in `not_started`.
    `changed` is the day as it now stands: trucks added, gone, early, slower or with other loads, doors closed,
    a smaller crew. The result's notes name each start that it shows to have been impossible.

    The plan is the best from here, or with `fewest_moves` one that moves only what must move. Either way,
    trucks planned to start within `protect_minutes` are moved only if they must be.
    """
    effort = Effort(protect_minutes, time_limit, "auto", seed, stop, progress)
    effort.refuse_unusable(day)
    arrivals = {find_truck(changed or day, name): slot for name, slot in (late or {}).items()}
    waiting = {find_truck(changed or day, name, plan.by_key) for name in not_started}
    if day.has_log:
        minute = day.clock.minute_at(now)
        log = followed_since(day, plan, minute, {*arrivals, *waiting})
        replanner = replanner_by_log(with_arrivals(changed or day, arrivals), plan, log, minute, effort)
        return replanner.fewest() if fewest_moves else replanner.best()
    if changed is None and not day.loads_live:
        standing = Standing(day_at(day, plan, now, arrivals, waiting), ())
        # A late outbound truck may have left no room for one that was to unload since.
        if day.floor_capacity is not None and any(side == "outbound" for side, _ in (*waiting, *arrivals)):
            standing = standing if check(day, plan) else standing_at(day, plan, now, day, arrivals, waiting)
    elif faults := check(day, plan):
        raise InputError(f"The plan is not for this day: {faults[0]} Give the day that it was made for.")
    else:
        standing = standing_at(day, plan, now, changed or day, arrivals, waiting)
    replanner = Replanner(standing, plan, effort)
    return replanner.fewest() if fewest_moves else replanner.best()


def followed_since(day: Day, plan: Plan, now: int, but_for: Collection[TruckKey]) -> TruckLog:
    """For a replan with no log of a day that had one: its facts, and the plan from there until the minute `now`."""
    known = facts_in(day, now)
    followed = went_to_plan(day, plan, known, now)
    return {key: facts for key, facts in followed.items() if key in known or key not in but_for}


def replanner_by_log(day: Day, plan: Plan, log: TruckLog, now: int, effort: Effort) -> Replanner:
    """`now` is a minute. If what has happened leaves no plan, a pin, a departure or a limit gives way, with a warning."""
    began, limit, stop = time.perf_counter(), effort.time_limit, effort.stop
    effort.refuse_unusable(day)
    standing = standing_by_log(day, plan, log, now)

    def find_plan(lifted: Day) -> Plan | None:
        seconds = max(_CONCEDING * limit, min(limit, 1))
        return solve(lifted, time_limit=seconds, seed=effort.seed, start=plan, stop=stop).plan

    known = any_plan(standing.day, _ANY_PLAN * limit, stop, plan)
    if known is None and not (stop and stop.is_set()):
        standing, known = conceded(standing, find_plan) or (standing, None)
    left = max(limit - (time.perf_counter() - began), _ANY_PLAN * limit)
    return Replanner(standing, plan, effort._replace(time_limit=left), known)


def solve_near(
    day: Day,
    plan: Plan,
    time_limit: float,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`solve` for a day that had a plan, which leaves trucks at their old doors where it can."""
    began, reserve = time.perf_counter(), min(2, 0.1 * time_limit)
    result = solve(day, time_limit=time_limit - reserve, start=plan, stop=stop, progress=progress)
    if result.plan is None or result.plan == plan:
        return result
    if day.has_log:
        rest = rest_of(day)
        steady = whole_plan(
            rest, steadied(rest.day, rest.part_of(result.plan), rest.part_of(plan), reserve, stop)
        )
    else:
        vet(day, steady := steadied(day, result.plan, plan, reserve, stop))
    return replace(with_plan(day, result, steady), seconds=time.perf_counter() - began)
