"""When each truck could start if it had the doors and the crew to itself."""

from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

from crossdock.solvers.problem.board import Board, Gaps
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER


def earliest_starts(problem: Problem) -> list[int]:
    """For each truck, a slot before which it starts in no plan: it needs an open door, and its goods."""
    gaps = Gaps(Board(problem))

    def at_a_door(truck: int, since: int) -> int:
        start = gaps.first(truck, since)
        return since if start == NEVER else start

    earliest = [at_a_door(j, max(problem.release[j], problem.arrival[j])) for j in problem.all]
    for stock in problem.deliveries:
        deliveries = sorted((earliest[flow.truck] + flow.delay, flow.amount) for flow in stock.givers)
        slots = [1, *(slot for slot, _ in deliveries)]
        totals = list(accumulate((amount for _, amount in deliveries), initial=stock.opening))
        taken: dict[int, int] = defaultdict(int)
        for j, _, amount, delay in stock.takers:
            taken[j] -= amount
            enough_from = slots[min(bisect_left(totals, taken[j]), len(slots) - 1)]
            earliest[j] = max(earliest[j], enough_from - delay)
    return [at_a_door(j, start) for j, start in enumerate(earliest)]
