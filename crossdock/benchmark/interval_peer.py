"""The peer for the real clock: CP-SAT on an interval model, with first come, first served as its hint."""

import threading
import time
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import Any

from crossdock.benchmark.peer import NAME, search
from crossdock.core.day import Day
from crossdock.core.result import Result
from crossdock.core.values.clock import runs
from crossdock.solvers.problem.live_loading import own_lots, with_own_lots_merged
from crossdock.solvers.problem.precedences import precedences_of
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.tables import capacity_table
from crossdock.solvers.runtime.results import result_of
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.runtime.tidy import hand_out_doors
from crossdock.solvers.search.fixed_loads import FixedLoads
from crossdock.solvers.solve import first_plans


def solve_with_intervals(day: Day, time_limit: float, stop: threading.Event) -> Result:
    """Cumulative doors and crew, precedences where a stock implies them and reservoirs for the rest.

    It holds no trucks, and ships short only where all goods are reserved or all trucks have room and load live.
    A live truck that shares products keeps the loading order of the hint. Its horizon is cut off, so it claims no bound.
    Its plan is pulled forward as `auto`'s are, and is never worse than the hint.
    """
    from ortools.sat.python import cp_model

    began, problem, model = time.perf_counter(), Problem(day), cp_model.CpModel()
    run = Run(problem, began + time_limit)
    first_plans(run, None)
    if run.best:
        hint = run.best.schedule
        horizon = problem.last_slot(hint.starts) + 2 * max(problem.duration)
        starts = [
            model.new_int_var(problem.release[j], min(horizon, problem.latest[j]), "") for j in problem.all
        ]
        choices = [{group: model.new_bool_var("") for group in groups} for groups in problem.groups_for]
        for j in problem.all:
            model.add_exactly_one(choices[j].values())
            model.add_hint(starts[j], hint.starts[j])
            for group, chosen in choices[j].items():
                model.add_hint(chosen, problem.group_of[hint.doors[j]] == group)
        _share_doors_and_crew(model, problem, starts, choices, horizon)
        shares_lots = any(len(own_lots(problem, j)) < len(problem.needs(j)) for j in problem.paces)
        loads = FixedLoads(problem, hint, pegging=False) if shares_lots and not day.ships_short else None
        missed = _bring_goods_first(model, loads.problem if loads else problem, starts, hint.starts)
        score = _score(model, problem, starts, hint.starts, horizon)
        model.minimize(missed if day.ships_short else score)
        solver, status = search(model, run.deadline, stop)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            groups = [next(group for group, chosen in own.items() if solver.value(chosen)) for own in choices]
            found = [solver.value(start) for start in starts]
            run.offer(loads.schedule(found, groups) if loads else hand_out_doors(problem, found, groups))
    return replace(result_of(run, NAME, began), bound=None)


def _share_doors_and_crew(
    model: Any, problem: Problem, starts: list[Any], choices: list[dict[int, Any]], horizon: int
) -> None:
    capacity = capacity_table(problem, horizon + max(problem.duration) + 1).tolist()
    stays = [model.new_fixed_size_interval_var(starts[j], problem.duration[j], "") for j in problem.all]

    def limit(intervals: list[Any], needs: list[int], room: list[int]) -> None:
        spans = [
            (run, max(room) - left)
            for left in set(room[1:]) - {max(room)}
            for run in runs({t for t, r in enumerate(room) if t and r == left})
        ]
        gone = [model.new_fixed_size_interval_var(first, last - first + 1, "") for (first, last), _ in spans]
        model.add_cumulative(intervals + gone, needs + [less for _, less in spans], max(room))

    for g, group in enumerate(problem.groups):
        optional = [
            model.new_optional_fixed_size_interval_var(starts[j], problem.duration[j], choices[j][g], "")
            for j in sorted(group.trucks)
        ]
        limit(optional, [1] * len(optional), capacity[g])
    # Implied, but they propagate before any group is chosen.
    for pool in {tuple(groups) for groups in problem.groups_for if len(groups) > 1}:
        confined = [stays[j] for j in problem.all if set(problem.groups_for[j]) <= set(pool)]
        limit(
            confined,
            [1] * len(confined),
            [sum(rooms) for rooms in zip(*(capacity[g] for g in pool), strict=True)],
        )
    if any(problem.workers):
        limit(stays, problem.workers, capacity[-1])


def _bring_goods_first(model: Any, problem: Problem, starts: list[Any], hint: list[int]) -> Any:
    """Returns the freight that is missed."""
    precedences = precedences_of(problem)
    for unloading, loading in problem.vehicles:
        model.add(starts[unloading] + problem.duration[unloading] <= starts[loading])
    if problem.day.destination_freight:
        return _empty_room(model, problem, starts)
    if problem.day.ships_short:
        return _late_consignments(model, problem, starts, hint)
    for (feeder, fed), lag in precedences.lags.items():
        model.add(starts[feeder] + lag <= starts[fed])
    for stock in [*precedences.pooled, *with_own_lots_merged(problem)[0]]:
        times, amounts = [starts[f.truck] + f.delay for f in stock.flows], [f.amount for f in stock.flows]
        model.add_reservoir_constraint(times, amounts, -stock.opening, sum(map(abs, amounts)))
    return 0


def _late_consignments(model: Any, problem: Problem, starts: list[Any], hint: list[int]) -> Any:
    missed = []
    for stock in problem.products:
        for taker in stock.takers[:1]:
            for giver in stock.givers:
                late, lag = model.new_bool_var(""), giver.delay - taker.delay
                model.add(starts[giver.truck] + lag <= starts[taker.truck]).only_enforce_if(~late)
                model.add_hint(late, hint[giver.truck] + lag > hint[taker.truck])
                missed.append(problem.weight[taker.truck] * giver.amount * late)
    return sum(missed)


def _empty_room(model: Any, problem: Problem, starts: list[Any]) -> Any:
    """Each delivery is shared among its destination's trucks, and each truck's share of it comes late enough in its stay."""
    taken: dict[int, list[tuple[Any, Any]]] = defaultdict(list)
    for stock in problem.products:
        for giver in stock.givers:
            shares = {
                j: model.new_int_var(0, giver.amount, "") for j in {flow.truck for flow in stock.takers}
            }
            model.add(sum(shares.values()) <= giver.amount)
            for j, share in shares.items():
                taken[j].append((starts[giver.truck] + giver.delay, share))
    for j, shares_taken in taken.items():
        pace = problem.paces[j]
        # Counted back from the truck's end, its loading is one machine, on which each share is a job.
        jobs = []
        for ready, share in shares_taken:
            begins, ends = model.new_int_var(0, pace.full, ""), model.new_int_var(0, pace.full, "")
            is_taken = model.new_bool_var("")
            jobs.append(model.new_optional_interval_var(begins, share, ends, is_taken, ""))
            model.add(share == 0).only_enforce_if(~is_taken)
            model.add(ends * pace.slots <= pace.full * (starts[j] + pace.slots - ready)).only_enforce_if(
                is_taken
            )
        model.add_no_overlap(jobs)
    return sum(problem.paces[j].full - sum(share for _, share in own) for j, own in taken.items())


def _score(model: Any, problem: Problem, starts: list[Any], hint: list[int], horizon: int) -> Any:
    if problem.is_makespan:
        end = model.new_int_var(0, horizon + max(problem.duration), "")
        model.add_max_equality(end, [starts[j] + problem.duration[j] - 1 for j in problem.all])
        model.add_hint(end, problem.last_slot(hint))
        return end
    return sum(_cost(model, problem, j, starts[j], hint[j], horizon) for j in problem.all)


def _cost(model: Any, problem: Problem, truck: int, start: Any, hint: int, horizon: int) -> Any:
    """Any table of costs, as its first slope, and a hinge wherever the slope changes."""
    first = problem.release[truck]
    costs = [problem.cost(truck, slot) for slot in range(first, max(first, horizon) + 2)]
    slopes = [after - before for before, after in pairwise(costs)]
    cost = costs[0] + slopes[0] * (start - first)
    for knee, (before, after) in enumerate(pairwise(slopes), start=first + 1):
        if after != before:
            past = model.new_int_var(0, horizon, "")
            model.add_max_equality(past, [0, start - knee])
            model.add_hint(past, max(0, hint - knee))
            cost += (after - before) * past
    return cost
