"""Solves the compact model on ever wider windows, until its answer holds for the whole day."""

import math
from collections.abc import Callable

from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.milp.compact import CompactModel, estimated_terms
from crossdock.solvers.milp.exactly import solve_exactly
from crossdock.solvers.milp.steps import Window
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD
from crossdock.solvers.problem.sharing import surely_taken
from crossdock.solvers.runtime.run import Run


def prove(run: Run, strengthen: Callable[[CompactModel], None] | None = None) -> None:
    """Run until the day is proved or the run ends. `strengthen` may add rows that hold for a best plan."""
    slack, exact = 1, False
    while True:
        best, for_loss = run.best, not run.loss_proved
        # Until the least loss is proved, the model asks for a plan that loses less.
        most_loss = run.most_loss - 1 if for_loss else run.most_loss
        windows = windows_for(run, slack, most_loss, for_loss=for_loss)
        relaxed = CompactModel(run, windows, most_loss, for_loss=for_loss)
        if exact and best and not for_loss:
            relaxed.beat(best.cost)
        if strengthen and not most_loss:
            strengthen(relaxed)
        outcome = solve_exactly(run, relaxed, whole_problem=True)
        if run.ended or outcome.status == "stopped":
            return
        if for_loss and (run.loss_proved or run.most_loss <= most_loss < math.inf):
            continue
        is_coarse = relaxed.cost_step > 1 and not for_loss
        if outcome.values is not None and relaxed.leans_on_later(outcome.values):
            # Look for a real plan in these windows, then widen them.
            closed = CompactModel(
                run, [window._replace(later=False) for window in windows], most_loss, for_loss=for_loss
            )
            solve_exactly(run, closed, whole_problem=False, seconds=run.remaining / 3)
            slack = slack * 2 + 2
        elif run.best is best and (exact or not is_coarse):
            return
        exact = is_coarse


def windows_for(run: Run, slack: int, most_loss: float, *, for_loss: bool = False) -> list[Window]:
    """Each truck's window runs to `slack` slots past the end of the busy spell it belongs to."""
    problem, best = run.problem, run.best
    earliest, may_hold = earliest_starts(surely_taken(problem, most_loss)), holdable(problem, most_loss)
    ends = _spell_ends(problem, best.schedule.starts if best else rough_starts(problem, earliest))
    least = [0 if j in may_hold else problem.cost(j, earliest[j]) for j in problem.all]
    # A bound for these windows is at most the best cost, which is all that a dearer plan needs of it.
    if for_loss:
        best = None
    spare = best.cost - sum(least) if best else 0
    safe, bounds = problem.safe_horizon(), run.start_bounds

    def too_dear(truck: int, start: int) -> bool:
        if best is None:
            return False
        return problem.cost(truck, start) > (best.cost if problem.is_makespan else least[truck] + spare)

    windows = []
    for j in problem.all:
        run.tick()
        first, last = earliest[j], min(max(ends[j], earliest[j]) + slack, safe, problem.latest[j])
        while last >= first and too_dear(j, last):
            last -= 1
        can_wait = bool(problem.doors_for[j]) and last < problem.latest[j]
        later = can_wait and first <= last < safe and not too_dear(j, last + 1)
        window = Window(range(first, last + 1), later, j in may_hold)
        if best and bounds and most_loss <= bounds.most_loss:
            window = _narrowed(window, (bounds.costs[j] <= best.cost).tolist())
        windows.append(window)
    return windows


def _narrowed(window: Window, is_possible: list[bool]) -> Window:
    """Without the starts that the prices rule out. The last flag stands for every later start."""
    if not window.slots:
        return window
    end, last_flag = window.slots[-1], len(is_possible) - 1
    later = window.later and any(is_possible[min(end + 1, last_flag) :])
    # "Later" is priced as the slot after the window's last, so that one stays.
    slots = [slot for slot in window.slots if is_possible[min(slot, last_flag)] or (later and slot == end)]
    return window._replace(slots=slots, later=later)


def _spell_ends(problem: Problem, starts: list[int]) -> list[int]:
    """For each truck, the last start in its run of work without a long lull."""
    lull = problem.transfer + 4
    spells: list[list[int]] = []
    busy_until = -lull - 1
    for j in sorted((j for j in problem.all if starts[j] != HELD), key=starts.__getitem__):
        if starts[j] > busy_until + lull:
            spells.append([])
        spells[-1].append(j)
        busy_until = max(busy_until, starts[j] + problem.duration[j])
    ends = [max(starts)] * len(starts)
    for spell in spells:
        for j in spell:
            ends[j] = starts[spell[-1]]
    # Whoever takes a product may be the one that has to wait for its last delivery.
    for stock in problem.deliveries:
        delivered = max((ends[flow.truck] + flow.delay for flow in stock.givers), default=0)
        for flow in stock.takers:
            if delivered > ends[flow.truck] + lull:
                ends[flow.truck] = delivered + lull
    return ends


def rough_starts(problem: Problem, earliest: list[int]) -> list[int]:
    """With no plan to go by: queue the trucks at their doors, ignoring stock."""
    free_from = [1] * len(problem.day.doors)
    starts = earliest.copy()
    for j in sorted(problem.all, key=earliest.__getitem__):
        if problem.doors_for[j]:
            door = min(problem.doors_for[j], key=free_from.__getitem__)
            starts[j] = max(starts[j], free_from[door])
            free_from[door] = starts[j] + problem.duration[j]
    return starts


def rough_terms(problem: Problem) -> int:
    """About the size of the compact model. It depends on the day alone."""
    last = max(rough_starts(problem, problem.release))
    return estimated_terms(
        problem, [Window(range(problem.release[j], min(last, problem.latest[j]) + 1)) for j in problem.all]
    )
