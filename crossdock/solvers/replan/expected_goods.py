"""When the trucks that are being loaded live can now expect the rest of their goods."""

import random
from collections.abc import Iterator, Mapping, Sequence

from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.solvers.construct.dispatch import dispatch
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.live_loading import missing_from
from crossdock.solvers.problem.plans import as_plan, as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule
from crossdock.solvers.replan.schedule_repair import ScheduleRepair

# By truck, its goods as (slot, quantity). A slot of None means that they are not coming.
Expected = Mapping[TruckKey, list[tuple[int | None, Exact]]]


def expected_goods(day: Day, earlier: Plan) -> Iterator[Expected]:
    """If the inbound trucks keep to the earlier plan as far as they can, and if the feeders of these trucks go first.

    Trucks that have not started can wait, so they are left out. None expects more than the plan meant it to carry.
    """
    problem = Problem(day)
    loading = [j for j in problem.paces if day.has_started(problem.trucks[j])]
    loading.sort(key=lambda j: problem.release[j] + problem.duration[j])
    if not loading:
        return
    to_come = {j for j in problem.outbound if not day.has_started(problem.trucks[j])}
    inbound_only = problem.with_flows({j: [] for j in problem.all})
    old = as_schedule(problem, earlier)
    if problem.may_go_short:
        problem = problem.taking(missing_from(problem, old))
    feeders = [flow.truck for j in loading for lot in problem.needs(j) for flow in problem.stocks[lot].givers]
    order = list(dict.fromkeys([*feeders, *sorted(problem.all, key=lambda j: old.starts[j] or NEVER)]))
    repair = ScheduleRepair(inbound_only, old, (), random.Random(0), 0)
    if schedule := repair.repaired(to_come & old.held, len(problem.all), lambda: False):
        yield _expected(problem, schedule, loading)
    if schedule := dispatch(inbound_only, order, to_come, lambda: None):
        yield _expected(problem, schedule, loading)


def unloading_plans(inbound_only: Day, earlier: Plan, first: Sequence[str]) -> Iterator[Plan]:
    """If the trucks keep to the earlier plan as far as they can, and if those that are named go first."""
    problem = Problem(inbound_only)
    old, turn = as_schedule(problem, earlier), {name: k for k, name in enumerate(first)}
    order = sorted(problem.all, key=lambda j: (turn.get(problem.trucks[j].id, NEVER), old.starts[j] or NEVER))
    repair = ScheduleRepair(problem, old, (), random.Random(0), 0)
    if schedule := repair.repaired((), len(problem.all), lambda: False):
        yield as_plan(problem, schedule)
    if schedule := dispatch(problem, order, (), lambda: None):
        yield as_plan(problem, schedule)


def _expected(problem: Problem, schedule: Schedule, loading: list[int]) -> Expected:
    starts = [schedule.starts[j] if j in problem.inbound else HELD for j in problem.all]
    board = Board(problem, Schedule(starts, [-1] * len(starts)))
    found: dict[TruckKey, list[tuple[int | None, Exact]]] = {}
    for j in loading:
        found["outbound", problem.trucks[j].id] = [
            (None if ready == NEVER else problem.on_the_clock(ready), units * problem.goods_unit)
            for ready, _, units in board.pieces(j)
        ]
        board.place(j, problem.release[j], -1)
    return found
