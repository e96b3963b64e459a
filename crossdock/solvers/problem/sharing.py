"""Shares out the goods: given the start slots, who leaves without what."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from crossdock.solvers.problem.live_loading import load_live
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.problem.stocks import Flow, Missing, Stock

# Past this many load lines the exact network is too slow to run for each plan offered.
_MOST_EXACT_LINES = 3000


def share_out(problem: Problem, schedule: Schedule) -> tuple[Schedule, Missing]:
    """The schedule with what each live truck takes when, and what is missing."""
    if problem.paces:
        return load_live(problem, schedule)
    return schedule, _share_staged(problem, schedule.starts)


def _share_staged(problem: Problem, starts: Sequence[int]) -> Missing:
    """The least loss with which these starts keep the floor within its capacity, if any does."""
    missing = by_priority(problem, starts)
    if not missing or _floor_holds(problem, starts, missing):
        return missing
    # Whoever is first takes all that it can: no sharing clears the floor sooner.
    soonest = _in_turn(problem, problem.products, starts, lambda flow: starts[flow.truck] + flow.delay)
    if not is_exact(problem) or not _floor_holds(problem, starts, soonest):
        return soonest
    return _within_the_floor(problem, starts)


def is_exact(problem: Problem) -> bool:
    """Tell whether `share_out` always finds the least loss."""
    lines = sum(len(problem.flows[j]) for j in problem.may_go_short)
    return not problem.paces and (problem.floor is None or lines <= _MOST_EXACT_LINES)


def by_priority(problem: Problem, starts: Sequence[int], lots: Sequence[Stock] | None = None) -> Missing:
    """The least loss if the floor is no limit. Any truck can use what an earlier one could, so greed is exact.

    With live loading it works on hopeful flows, so no plan with these starts loses less.
    """

    def turn(flow: Flow) -> tuple[int, int, int]:
        return -problem.weight[flow.truck], starts[flow.truck] + flow.delay, problem.arrival[flow.truck]

    return _in_turn(problem, problem.products if lots is None else lots, starts, turn)


def extreme_starts(problem: Problem) -> list[int]:
    """Every inbound truck as early, and every outbound one as late, as it may be."""
    earliest = [problem.release[j] for j in problem.inbound]
    return earliest + [max(1, problem.latest[j]) for j in problem.outbound]


def least_missing(problem: Problem) -> Missing:
    """What is missed however the doors are used."""
    return by_priority(problem, extreme_starts(problem))


def surely_taken(problem: Problem, most_loss: float) -> Problem:
    """The problem with each load cut to what its truck takes in every plan that loses at most `most_loss`."""
    if not problem.may_go_short:
        return problem
    unavoidable: dict[int, int] = defaultdict(int)
    for (j, stock), units in least_missing(problem).items():
        unavoidable[stock] += problem.weight[j] * units
    spare = max(0, most_loss - problem.loss_so_far - sum(unavoidable.values()))
    most_missing: dict[tuple[int, int], int] = {}
    for j in problem.may_go_short:
        for stock, need in problem.needs(j).items():
            allowed = unavoidable[stock] + spare
            if allowed >= need * problem.weight[j]:
                most_missing[j, stock] = need
            elif allowed >= problem.weight[j]:
                most_missing[j, stock] = int(allowed // problem.weight[j])
    return problem.taking(most_missing, hopeful_floor=True)


def _in_turn(
    problem: Problem, lots: Sequence[Stock], starts: Sequence[int], turn: Callable[[Flow], Any]
) -> Missing:
    """Each takes what it can, and leaves enough for those whose turn came before."""
    missing: dict[tuple[int, int], int] = {}
    if not problem.may_go_short:
        return missing
    for stock in lots:
        takers = [flow for flow in stock.flows if flow.truck in problem.may_go_short]
        if not takers:
            continue
        slots, levels = stock.levels(starts, idle=problem.may_go_short)
        first = bisect_left(slots, min(starts[flow.truck] + flow.delay for flow in takers))
        if min(levels[first:]) + sum(flow.amount for flow in takers) >= 0:
            continue
        for j, index, amount, delay in sorted(takers, key=turn):
            at = bisect_left(slots, starts[j] + delay)
            taken = max(0, min(-amount, *levels[at:]))
            levels[at:] = [level - taken for level in levels[at:]]
            if taken < -amount:
                missing[j, index] = missing.get((j, index), 0) - amount - taken
    return missing


def _floor_holds(problem: Problem, starts: Sequence[int], missing: Missing) -> bool:
    floor = problem.floor and problem.taking(missing).floor
    return floor is None or min(floor.levels(starts)[1]) >= 0


def _within_the_floor(problem: Problem, starts: Sequence[int]) -> Missing:
    """A least-cost flow. Goods wait along their lot's chain of slots, are loaded, and pay off the floor's debts."""
    import networkx

    network, takes = networkx.DiGraph(), []
    network.add_node("gone", demand=0)
    for index, stock in enumerate(problem.products):
        takers = [flow for flow in stock.flows if flow.truck in problem.may_go_short]
        slots, levels = stock.levels(starts, idle=problem.may_go_short)
        # What is free for good from each slot on: the lowest level that is still to come.
        free = list(accumulate(reversed(levels), min))[::-1]
        for slot, (before, now) in zip(slots, pairwise([0, *free]), strict=True):
            network.add_node((index, slot), demand=max(0, before) - max(0, now))
        network.add_edges_from(pairwise([*((index, slot) for slot in slots), "gone"]))
        network.nodes["gone"]["demand"] += max(0, free[-1])
        for flow in takers:
            slot = starts[flow.truck] + flow.delay
            network.add_edge((index, slot), flow, capacity=-flow.amount, weight=-problem.weight[flow.truck])
            network.add_edge(flow, slot)
            takes.append((flow, slot))
    slots, levels = problem.stocks[-1].levels(starts, idle=problem.may_go_short)
    owed = list(accumulate((-level for level in levels), max, initial=0))
    for slot, (before, now) in zip(slots, pairwise(owed), strict=True):
        network.add_node(slot, demand=now - before)
    network.add_edges_from(pairwise([*slots, "gone"]))
    network.nodes["gone"]["demand"] -= owed[-1]
    loaded = networkx.min_cost_flow(network)
    missing: dict[tuple[int, int], int] = defaultdict(int)
    for flow, slot in takes:
        if left := -flow.amount - loaded[flow][slot]:
            missing[flow.truck, flow.stock] += left
    return dict(missing)
