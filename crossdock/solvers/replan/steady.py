"""Among plans that are as good as a given one, finds one that moves few trucks from an earlier plan."""

import contextlib
import math
import threading
import time

from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.construct.old_doors import with_old_doors
from crossdock.solvers.milp.compact import CompactModel
from crossdock.solvers.milp.exactly import solve_exactly
from crossdock.solvers.milp.horizon import windows_for
from crossdock.solvers.milp.steps import Window
from crossdock.solvers.problem.plans import as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.runtime.linear import Term, UnfitModel, expression
from crossdock.solvers.runtime.run import Incumbent, Run

# Past this size, doors stay grouped and each truck is tried only near its two known slots.
_MOST_DOOR_CHOICES = 20_000


class _SteadyRun(Run):
    def __init__(self, problem: Problem, deadline: float, plan: Plan, earlier: Plan) -> None:
        super().__init__(problem, deadline)
        self.earlier = as_schedule(problem, earlier)
        self.offer(as_schedule(problem, plan))

    def rank(self, found: Incumbent) -> tuple[int, ...]:
        return found.loss, found.cost, len(found.schedule.moved_from(self.earlier))

    def offer(self, schedule: Schedule | None) -> bool:
        """Old doors can open a gap that a truck must then move up into, so both are repeated until they agree."""
        while schedule is not None:
            schedule = with_old_doors(self.problem, schedule, self.earlier)
            trial = Run(self.problem, math.inf)
            if not trial.offer(schedule) or trial.best is None:
                break
            if trial.best.schedule.starts == schedule.starts:
                return super().offer(schedule)
            schedule = trial.best.schedule
        return False


def steadied(
    day: Day,
    plan: Plan,
    earlier: Plan,
    seconds: float,
    stop: threading.Event | None,
    rival: Plan | None = None,
) -> Plan:
    """A `rival` that moves few trucks is taken instead if, with no truck left waiting, it is as good."""
    deadline = time.perf_counter() + seconds
    by_door = len(plan.visits) * len(day.doors) * plan.last_slot <= _MOST_DOOR_CHOICES
    run = _SteadyRun(Problem(day, group_doors=not by_door), deadline, plan, earlier)
    run.offer(as_schedule(run.problem, rival) if rival else None)

    def work() -> None:
        slack = max(1, earlier.last_slot - plan.last_slot)
        if by_door:
            windows = [window._replace(later=False) for window in windows_for(run, slack, run.most_loss)]
        else:
            windows = _near_windows(run)
        with contextlib.suppress(UnfitModel):
            _fewest_moves(run, windows)

    if run.best and run.best.schedule != run.earlier:
        run.spawn(work)
        run.supervise(stop)
    return run.best.plan if run.best else plan


def _near_windows(run: _SteadyRun) -> list[Window]:
    problem, may_hold = run.problem, holdable(run.problem, run.most_loss)
    windows = []
    for j, start in enumerate(run.best.schedule.starts if run.best else []):
        slots = {start} if problem.pinned[j] else {start - 1, start, start + 1, run.earlier.starts[j]}
        allowed = sorted(slot for slot in slots if problem.release[j] <= slot <= problem.latest[j])
        windows.append(Window(allowed, holdable=j in may_hold))
    return windows


def _fewest_moves(run: _SteadyRun, windows: list[Window]) -> None:
    problem = run.problem
    compact = CompactModel(run, windows, run.most_loss)
    compact.model.add(compact.model.objective <= (run.best.cost if run.best else 0) // compact.cost_step)
    stays: list[Term] = []
    for steps, start, door in zip(compact.steps, run.earlier.starts, run.earlier.doors, strict=True):
        if start == HELD:
            stays += steps.is_held()
        elif start in steps.slots and door >= 0:
            stays += steps.starts_in_group(steps.slots.index(start), problem.group_of[door])
    compact.model.objective = -expression(stays)
    solve_exactly(run, compact, whole_problem=False)
