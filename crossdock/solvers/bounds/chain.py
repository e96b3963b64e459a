"""A bound on the makespan from the order in which the last inbound trucks finish: see docs/solver.md."""

import heapq
import time
from functools import cache
from itertools import accumulate

from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.precedences import precedences_of
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER
from crossdock.solvers.problem.sharing import surely_taken
from crossdock.solvers.problem.stocks import ceil_div
from crossdock.solvers.runtime.accepting import Accepts
from crossdock.solvers.runtime.run import Run

ACCEPTS = Accepts(
    "arrival duration due priority needs pin capacity kinds closed "
    "slot_minutes transfer_slots floor_capacity opening_stock objective detention now "
    "leaves_by workers crew reserved shortage started took x y "
    "breaks loading reloads dropped room took_later"
)

_MOST_INBOUND = 150


def chain_bound(run: Run, seconds: float) -> None:
    """Best-first search for the chain whose worst step is least. Whenever it stops, no open chain is better."""
    most_loss, until = run.most_loss, time.perf_counter() + seconds
    problem, inbound = run.problem, run.problem.inbound
    if not problem.is_makespan or not ACCEPTS.takes(problem.day) or len(inbound) > _MOST_INBOUND:
        return
    steps = _Steps(surely_taken(problem, most_loss), holdable(problem, most_loss))
    # Each entry is a chain: its worst step, minus its length, its trucks, and the outbound trucks that wait for them.
    # So of equal chains the longest goes first, as it is nearest to the end.
    heap = [(run.bound or 0, 0, 0, 0)]
    least_worst = {0: heap[0][0]}
    while not run.ended and time.perf_counter() < until and heap[0][1] > -len(inbound):
        worst, minus_length, chosen, waiting = heapq.heappop(heap)
        if least_worst[chosen] < worst:
            continue
        for truck in inbound:
            longer, now_waiting = chosen | 1 << truck, waiting | steps.feeds[truck]
            if longer == chosen or least_worst.get(longer, NEVER) <= worst:
                continue
            value = max(worst, steps.end(chosen, now_waiting))
            if value < least_worst.get(longer, NEVER):
                least_worst[longer] = value
                heapq.heappush(heap, (value, minus_length - 1, longer, now_waiting))
    run.raise_bound(heap[0][0], most_loss)


class _Steps:
    """Sets of trucks are bits."""

    def __init__(self, problem: Problem, may_hold: frozenset[int]) -> None:
        self._problem, self._earliest = problem, earliest_starts(problem)
        self._doors = [
            max(1, len({door for j in side for door in problem.doors_for[j]}))
            for side in (problem.inbound, problem.outbound)
        ]
        self._longest_first = [
            sorted(side, key=lambda j: -problem.duration[j]) for side in (problem.inbound, problem.outbound)
        ]
        self.feeds = [0] * len(problem.inbound)
        # The fewest slots from a feeder's last one to the start of a truck that waits for it.
        self._least_lag = NEVER
        for (feeder, fed), lag in precedences_of(problem).lags.items():
            if fed not in may_hold:
                self.feeds[feeder] |= 1 << fed
                self._least_lag = min(self._least_lag, lag - problem.duration[feeder] + 1)
        self._tail, self._head = cache(self._slots_after), cache(self._unloaded_by)

    def end(self, later: int, waiting: int) -> int:
        """The day's end, if all but the `later` trucks are unloaded before any of the `waiting` ones loads."""
        problem, tail = self._problem, self._tail(waiting)
        head, work, first = self._head(later)
        # A later truck has its own outbound trucks to be in time for, so part of its stay may have to come first too.
        for j in (j for j in problem.inbound if later >> j & 1):
            work += max(0, problem.duration[j] - tail + self._tail(self.feeds[j]))
            first = min(first, self._earliest[j])
        return max(head, first - 1 + ceil_div(work, self._doors[0])) + tail

    def _unloaded_by(self, later: int) -> tuple[int, int, int]:
        """For the other inbound trucks: a slot before which they are not all done, their door time, and their first start."""
        duration, trucks = self._problem.duration, [j for j in self._longest_first[0] if not later >> j & 1]
        first = min(self._earliest[j] for j in trucks)
        work = done = 0
        for j in sorted(trucks, key=self._earliest.__getitem__, reverse=True):
            work += duration[j]
            done = max(done, self._earliest[j] - 1 + max(duration[j], ceil_div(work, self._doors[0])))
        return max(done, first - 1 + _least_span([duration[j] for j in trucks], self._doors[0])), work, first

    def _slots_after(self, waiting: int) -> int:
        """From the last slot of a truck that they all wait for, to the end of the day."""
        stays = [self._problem.duration[j] for j in self._longest_first[1] if waiting >> j & 1]
        return max(0, _least_span(stays, self._doors[1]) + self._least_lag - 1) if stays else 0


def _least_span(longest_first: list[int], doors: int) -> int:
    """Of the longest k × doors + 1 stays, some door has k + 1."""
    totals = list(accumulate(longest_first, initial=0))
    crowded = (totals[at + 1] - totals[at - at // doors] for at in range(0, len(longest_first), doors))
    return max(ceil_div(totals[-1], doors), *crowded)
