"""Solves the compact model on ever wider windows, until its answer holds for the whole day."""

from collections.abc import Callable

from crossdock.solvers.bounds.earliest import earliest_starts
from crossdock.solvers.holding import holdable
from crossdock.solvers.milp.compact import CompactModel
from crossdock.solvers.milp.exactly import solve_exactly
from crossdock.solvers.milp.steps import Window
from crossdock.solvers.problem import HELD, Problem
from crossdock.solvers.run import Run


def prove(run: Run, strengthen: Callable[[CompactModel], None] | None = None) -> None:
    """Run until the day is proved or the run ends. `strengthen` may add rows that hold for a best plan."""
    slack = 1
    while True:
        windows = windows_for(run, slack)
        relaxed = CompactModel(run, run.problem, windows)
        if strengthen:
            strengthen(relaxed)
        outcome = solve_exactly(run, relaxed, whole_problem=True)
        if outcome.status == "infeasible" and run.best is None:
            run.prove_infeasible()
        if run.ended or outcome.status != "optimal" or not any(window.later for window in windows):
            return
        # The answer leans on "later". Look for a real plan in these windows, then widen them.
        closed = [window._replace(later=False) for window in windows]
        solve_exactly(
            run, CompactModel(run, run.problem, closed), whole_problem=False, seconds=run.remaining / 3
        )
        slack = slack * 2 + 2


def windows_for(run: Run, slack: int) -> list[Window]:
    """Each truck's window runs to `slack` slots past the end of the busy spell it belongs to."""
    problem, best = run.problem, run.best
    earliest, may_hold, safe = earliest_starts(problem), holdable(run), problem.safe_horizon()
    ends = _spell_ends(problem, best.schedule.starts if best else rough_starts(problem, earliest))
    least = [0 if j in may_hold else problem.cost(j, earliest[j]) for j in problem.all]
    spare = best.cost - sum(least) if best else 0

    def too_dear(truck: int, start: int) -> bool:
        if best is None:
            return False
        return problem.cost(truck, start) > (best.cost if problem.is_makespan else least[truck] + spare)

    windows = []
    for j in problem.all:
        run.tick()
        first, last = earliest[j], min(max(ends[j], earliest[j]) + slack, safe)
        if problem.pinned[j]:
            last = problem.release[j]
        while last >= first and too_dear(j, last):
            last -= 1
        can_wait = bool(problem.doors_for[j]) and not problem.pinned[j]
        later = can_wait and first <= last < safe and not too_dear(j, last + 1)
        windows.append(Window(range(first, last + 1), later, j in may_hold))
    return windows


def _spell_ends(problem: Problem, starts: list[int]) -> list[int]:
    """For each truck, the last start in its run of work without a long lull."""
    lull = problem.day.transfer_slots + 4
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
    for stock in problem.products:
        delivered = max((ends[flow.truck] + flow.delay for flow in stock.flows if flow.amount > 0), default=0)
        for flow in stock.flows:
            if flow.amount < 0 and delivered > ends[flow.truck] + lull:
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
