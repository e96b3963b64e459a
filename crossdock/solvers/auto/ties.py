"""The last stage of `auto`: among plans of equal score, the one to prefer, and the same one every time."""

import contextlib
import threading
import time
from collections.abc import Callable

import numpy as np

from crossdock.analysis.figures.measures import measure
from crossdock.analysis.figures.transfers import travel
from crossdock.core.values.exact import Exact
from crossdock.solvers.auto.strategy import is_small, plan_again
from crossdock.solvers.construct.same_door import could_keep_doors, door_changes, with_doors_kept
from crossdock.solvers.milp.compact import CompactModel
from crossdock.solvers.milp.exactly import solve_exactly
from crossdock.solvers.milp.horizon import windows_for
from crossdock.solvers.paper_days.profile import has_profile
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER
from crossdock.solvers.runtime.linear import UnfitModel
from crossdock.solvers.runtime.run import Incumbent, Run

# Of the time limit, kept back on a day that may not be proved.
_TIMES_SHARE, _DOORS_SHARE = 0.04, 0.08
# In offers, whose time grows with the day: what choosing doors takes, and what is enough to search times as well.
_OFFERS_FOR_DOORS, _OFFERS_FOR_ALL, _MOST_SHARE = 6, 8, 0.3
# After a proof: trials for each truck, and branches for HiGHS.
_TIME_TRIALS, _DOOR_TRIALS, _NODES = 1500, 10_000, 20


class _TieRun(Run):
    def rank(self, found: Incumbent) -> tuple[Exact, ...]:
        day = self.problem.day
        moves = len(found.schedule.moved_from(self.replaces)) if self.replaces else 0
        figures, metres = measure(day, found.plan), travel(day, found.plan) or 0
        changes = door_changes(self.problem, found.schedule)
        return found.loss, found.cost, moves, figures.late_trucks, figures.minutes_on_site, changes, metres


def share_for_ties(problem: Problem) -> float:
    for_times = _TIMES_SHARE if _times_can_tie(problem) or could_keep_doors(problem) else 0
    return for_times + (_DOORS_SHARE if problem.day.has_places else 0)


def leave_time_for_doors(run: Run, deadline: float) -> None:
    """Once `run` has a plan. On a large day with a short limit, the usual share would all go on checks."""
    if run.problem.day.has_places:
        run.end_by(deadline - min(_OFFERS_FOR_DOORS * run.offer_seconds, _MOST_SHARE * run.seconds))


def break_ties(
    run: Run, deadline: float, stop: threading.Event | None, first_plans: Callable[[Run], None]
) -> Incumbent | None:
    """`run` is over. `first_plans` offers to a new run what that one began with."""
    best, problem = run.best, run.problem
    if best is None or best.schedule == run.replaces or (stop and stop.is_set()):
        return best
    if run.proved and run.raced:
        # Past a few times what the proof took, a quick answer matters more than the same one.
        again = Run(
            problem, min(deadline, time.perf_counter() + 2 + 2 * (run.seconds - run.remaining)), run.seed
        )
        again.target = (best.loss, best.cost)

        def repeat() -> None:
            first_plans(again)
            plan_again(again, run)

        again.spawn(repeat)
        again.supervise(stop)
        best = again.best if again.best and (again.best.loss, again.best.cost) == again.target else best
    doors_can_tie = (
        problem.day.has_places or could_keep_doors(problem) or (run.replaces and not is_small(run))
    )
    if not _times_can_tie(problem) and not doors_can_tie:
        return best
    ties = _TieRun(problem, deadline, run.seed)
    ties.best, ties.replaces, ties.offer_seconds = best, run.replaces, run.offer_seconds
    ties.spawn(lambda: _prefer(ties, by_the_clock=not run.proved))
    ties.supervise(stop)
    return ties.best


def _times_can_tie(problem: Problem) -> bool:
    """False if all plans of one score have as many late trucks and as much time on site."""
    if any(due < NEVER for due in problem.due):
        return True
    is_plain_dwell = (
        problem.day.objective == "dwell" and len({truck.priority for truck in problem.trucks}) == 1
    )
    return not is_plain_dwell and not has_profile(problem)


def _prefer(run: Run, *, by_the_clock: bool) -> None:
    problem, small = run.problem, is_small(run)
    if _times_can_tie(problem) and small and run.best:
        _by_model(run, run.best)
    if small and not problem.day.has_places:
        _keep_doors(run)
        return
    from crossdock.solvers.search.annealing import Budget
    from crossdock.solvers.search.doors import choose_doors, choose_doors_while_it_gains
    from crossdock.solvers.search.score import lower_ties

    def budget(trials_a_truck: int, share: float) -> Budget:
        if by_the_clock:
            return Budget(np.inf, (run.remaining - run.offer_seconds) * share - run.offer_seconds)
        return Budget(trials_a_truck * len(problem.all))

    travel_by_the_clock = by_the_clock and problem.day.has_places
    # A second search, or a second thread, would spend the little time there is on its set-up.
    is_hurried = travel_by_the_clock and run.remaining < _OFFERS_FOR_ALL * run.offer_seconds
    if _times_can_tie(problem) and not small and not is_hurried and run.best:
        share = _TIMES_SHARE / share_for_ties(problem)
        if could_keep_doors(problem):
            # In case annealing takes all the time that is left.
            _keep_doors(run)
            share /= 2
        lower_ties(run, run.best, lambda slots: _tie_table(run, slots), budget(_TIME_TRIALS, share), run.seed)
    _keep_doors(run)
    if (best := run.best) is None:
        return
    if travel_by_the_clock:
        the_rest = Budget(np.inf, run.remaining)
        if not is_hurried:
            run.spawn(lambda: choose_doors(run, best, the_rest, run.seed + 1))
        choose_doors(run, best, the_rest, run.seed)
    elif problem.day.has_places:
        choose_doors_while_it_gains(run, _DOOR_TRIALS * len(problem.all))
    elif run.replaces:
        choose_doors(run, best, budget(200, 1), run.seed)


def _keep_doors(run: Run) -> None:
    if run.best and could_keep_doors(run.problem):
        run.offer(with_doors_kept(run.problem, run.best.schedule))


def _by_model(run: Run, best: Incumbent) -> None:
    windows = [window._replace(later=False) for window in windows_for(run, 1, best.loss)]
    table = _tie_table(run, 2 + max(max(window.slots, default=0) for window in windows))
    with contextlib.suppress(UnfitModel):
        compact = CompactModel(run, windows, best.loss)
        compact.minimise_instead(best.cost, lambda truck, start: int(table[truck, start]))
        solve_exactly(run, compact, whole_problem=False, nodes=_NODES)


def _tie_table(run: Run, slots: int) -> Floats:
    """By truck and start: slots on site, with a late truck, and then a move, each worth many of the next thing."""
    problem, starts = run.problem, np.arange(slots)
    ends = starts + np.array(problem.duration)[:, None] - 1
    on_site = np.maximum(0, ends - np.array(problem.arrival)[:, None])
    many = 20 * max(problem.duration) + len(problem.all)
    on_site[[j for j, pair in enumerate(problem.day.trucks()) if problem.day.on_site_from(*pair) is None]] = 0
    table = on_site + np.where(ends > np.array(problem.due)[:, None], many, 0)
    if run.replaces:
        was = np.array(run.replaces.starts)[:, None]
        table += np.where((starts != was) & (was != HELD), 8 * many, 0)
    return np.asarray(table, dtype=float)
