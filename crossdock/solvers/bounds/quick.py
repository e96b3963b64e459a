"""Bounds that cost next to nothing: every truck alone at the terminal, and the doors kept full."""

from itertools import pairwise

from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.problem.board import Board, Gaps
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import NEVER
from crossdock.solvers.problem.sharing import by_priority, surely_taken
from crossdock.solvers.problem.stocks import ceil_div
from crossdock.solvers.runtime.accepting import Accepts

ACCEPTS = Accepts(
    "arrival duration due priority needs pin capacity kinds closed "
    "slot_minutes transfer_slots floor_capacity opening_stock objective detention now "
    "leaves_by workers crew reserved shortage started took x y "
    "breaks loading reloads dropped room took_later"
)


def quick_bound(whole: Problem, most_loss: float) -> int:
    """For the plans that lose at most `most_loss`."""
    problem = surely_taken(whole, most_loss)
    if not ACCEPTS.takes(problem.day):
        return 0
    earliest, may_hold = earliest_starts(problem), holdable(problem, most_loss)
    sure = [j for j in problem.all if j not in may_hold]
    sides = [[j for j in sure if j in side] for side in (problem.inbound, problem.outbound)]
    if problem.is_makespan:
        alone = max((problem.cost(j, earliest[j]) for j in sure), default=0)
        return max(
            alone,
            _last_slot_with_a_busy_crew(problem, sure, earliest),
            *(_last_slot_with_full_doors(problem, trucks, earliest) for trucks in (*sides, sure)),
        )
    bound = 0
    for side in sides:
        each_alone = sum(problem.cost(j, earliest[j]) for j in side)
        bound += max(each_alone, _queue_cost(problem, side, earliest))
    return bound


def quick_loss_bound(problem: Problem) -> int:
    """The freight that is missed however the doors are used."""
    if not problem.day.ships_short or not ACCEPTS.takes(problem.day):
        return 0
    empty = Board(problem)
    gaps = Gaps(empty)
    starts = [gaps.first(j, problem.release[j]) for j in problem.inbound]
    for j in problem.outbound:
        starts.append(NEVER if problem.latest[j] == NEVER else max(1, empty.last_gap(j)[0]))
    return problem.loss(starts, by_priority(problem, starts))


def _door_count(problem: Problem, trucks: list[int]) -> int:
    return max(1, sum(len(group.doors) for group in problem.groups if not group.trucks.isdisjoint(trucks)))


def _last_slot_with_full_doors(problem: Problem, trucks: list[int], earliest: list[int]) -> int:
    """The trucks that cannot start before a slot still need all their door time from then on."""
    doors, work, last = _door_count(problem, trucks), 0, 0
    for j in sorted(trucks, key=earliest.__getitem__, reverse=True):
        work += problem.duration[j]
        last = max(last, earliest[j] - 1 + ceil_div(work, doors))
    return last


def _last_slot_with_a_busy_crew(problem: Problem, trucks: list[int], earliest: list[int]) -> int:
    """The same for their workers' time, with whoever is on duty in each slot."""
    spans = list(pairwise([1, *(entry.first_slot for entry in problem.roster[1:]), NEVER]))
    work = last = 0
    for j in sorted((j for j in trucks if problem.workers[j]), key=earliest.__getitem__, reverse=True):
        work += problem.duration[j] * problem.workers[j]
        left = work
        for (_, workers), (first_slot, end) in zip(problem.roster, spans, strict=True):
            since = max(first_slot, earliest[j])
            if workers and since < end:
                if left <= workers * (end - since):
                    last = max(last, since - 1 + ceil_div(left, workers))
                    break
                left -= workers * (end - since)
    return last


def _queue_cost(problem: Problem, trucks: list[int], earliest: list[int]) -> int:
    """At most one truck a door starts in each slot. At best, those whose cost rises most steeply go first."""
    if not trucks:
        return 0
    doors, first = _door_count(problem, trucks), min(earliest[j] for j in trucks)
    rises = sorted((problem.least_rise(j, first) for j in trucks), reverse=True)
    queueing = sum(rise * (rank // doors) for rank, rise in enumerate(rises))
    return sum(problem.cost(j, first) for j in trucks) + queueing
