"""Shares out the goods on a day that ships short: given the start slots, who leaves without what."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Flow, Missing, Stock

# Past this many load lines the exact network is too slow to run for each plan offered.
_MOST_EXACT_LINES = 3000


def share_out(problem: Problem, starts: Sequence[int]) -> Missing:
    """The least loss with which these starts keep the floor within its capacity, if any does."""
    missing = by_priority(problem, starts)
    if not missing or _floor_holds(problem, starts, missing):
        return missing
    # Whoever is first takes all that it can: no sharing clears the floor sooner.
    soonest = _in_turn(problem, starts, starts.__getitem__)
    if not is_exact(problem) or not _floor_holds(problem, starts, soonest):
        return soonest
    return _within_the_floor(problem, starts)


def is_exact(problem: Problem) -> bool:
    """Tell whether `share_out` always finds the least loss."""
    return (
        problem.floor is None or sum(len(problem.flows[j]) for j in problem.may_go_short) <= _MOST_EXACT_LINES
    )


def by_priority(problem: Problem, starts: Sequence[int]) -> Missing:
    """The least loss if the floor is no limit. Any truck can use what an earlier one could, so greed is exact."""
    return _in_turn(problem, starts, lambda j: (-problem.weight[j], starts[j], problem.trucks[j].arrival))


def least_missing(problem: Problem) -> Missing:
    """What is missed even if every inbound truck is as early, and every outbound one as late, as it may be."""
    return by_priority(
        problem, [*problem.release[: len(problem.inbound)], *problem.latest[len(problem.inbound) :]]
    )


def surely_taken(problem: Problem, most_loss: float) -> Problem:
    """The problem with each load cut to what its truck takes in every plan that loses at most `most_loss`."""
    if not problem.may_go_short:
        return problem
    unavoidable: dict[int, int] = defaultdict(int)
    for (j, stock), units in least_missing(problem).items():
        unavoidable[stock] += problem.weight[j] * units
    spare = max(0, most_loss - problem.loss_so_far - sum(unavoidable.values()))
    most: dict[tuple[int, int], int] = {}
    for j in problem.may_go_short:
        for _, stock, amount, _ in problem.flows[j]:
            if amount < 0 and (room := unavoidable[stock] + spare) >= problem.weight[j]:
                most[j, stock] = (
                    -amount if room >= -amount * problem.weight[j] else int(room // problem.weight[j])
                )
    return problem.taking(most, hopeful_floor=True)


def _in_turn(problem: Problem, starts: Sequence[int], turn: Callable[[int], Any]) -> Missing:
    missing = {}
    for stock in problem.products if problem.may_go_short else ():
        takers = [flow for flow in stock.flows if flow.truck in problem.may_go_short]
        slots, levels = _levels(stock, starts, without=takers)
        if not takers or min(levels[bisect_left(slots, min(starts[f.truck] for f in takers)) :]) >= -sum(
            f.amount for f in takers
        ):
            continue
        for j, index, amount, _ in sorted(takers, key=lambda flow: turn(flow.truck)):
            at = bisect_left(slots, starts[j])
            taken = max(0, min(-amount, *levels[at:]))
            levels[at:] = [level - taken for level in levels[at:]]
            if taken < -amount:
                missing[j, index] = -amount - taken
    return missing


def _levels(stock: Stock, starts: Sequence[int], without: Sequence[Flow] = ()) -> tuple[list[int], list[int]]:
    """The slots in which a truck touches the stock, and its level after each if some take nothing."""
    changes, idle = defaultdict(int, {1: stock.opening}), {flow.truck for flow in without}
    for j, _, amount, delay in stock.flows:
        changes[starts[j] + delay] += 0 if j in idle else amount
    slots = sorted(changes)
    return slots, list(accumulate(changes[slot] for slot in slots))


def _floor_holds(problem: Problem, starts: Sequence[int], missing: Missing) -> bool:
    floor = problem.floor and problem.taking(missing).floor
    return floor is None or min(_levels(floor, starts)[1]) >= 0


def _within_the_floor(problem: Problem, starts: Sequence[int]) -> Missing:
    """A least-cost flow. Goods wait along their lot's chain of slots, are loaded, and pay off the floor's debts."""
    import networkx

    network, takes = networkx.DiGraph(), []
    network.add_node("gone", demand=0)
    for index, stock in enumerate(problem.products):
        takers = [flow for flow in stock.flows if flow.truck in problem.may_go_short]
        slots, levels = _levels(stock, starts, without=takers)
        free = list(accumulate(reversed(levels), min))[::-1]
        for slot, (before, now) in zip(slots, pairwise([0, *free]), strict=True):
            network.add_node((index, slot), demand=max(0, before) - max(0, now))
        network.add_edges_from(pairwise([*((index, slot) for slot in slots), "gone"]))
        network.nodes["gone"]["demand"] += max(0, free[-1])
        for flow in takers:
            network.add_edge(
                (index, starts[flow.truck]), flow, capacity=-flow.amount, weight=-problem.weight[flow.truck]
            )
            network.add_edge(flow, starts[flow.truck])
            takes.append(flow)
    floor = problem.stocks[-1]
    slots, levels = _levels(
        floor, starts, without=[flow for flow in floor.flows if flow.truck in problem.may_go_short]
    )
    owed = list(accumulate((-level for level in levels), max, initial=0))
    for slot, (before, now) in zip(slots, pairwise(owed), strict=True):
        network.add_node(slot, demand=now - before)
    network.add_edges_from(pairwise([*slots, "gone"]))
    network.nodes["gone"]["demand"] -= owed[-1]
    moved = networkx.min_cost_flow(network)
    left = ((flow, -flow.amount - moved[flow][starts[flow.truck]]) for flow in takes)
    return {(flow.truck, flow.stock): units for flow, units in left if units}
