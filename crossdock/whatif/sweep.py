"""How many doors are needed: the day solved for a grid of inbound and outbound door counts."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product

from crossdock.analysis.edits.changes import door_counts, with_doors
from crossdock.analysis.figures.verdict import verdict
from crossdock.core.cost import plan_cost, plan_loss
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import counted, listed
from crossdock.solvers.runtime.results import Proof, proof_in, with_plan
from crossdock.solvers.solve import solve_above
from crossdock.whatif.clock_score import clock_score
from crossdock.whatif.gain import does_as_much

Doors = tuple[int, int]
# What a plan loses, then its score.
Rank = tuple[Exact, Exact]
MOST_POINTS = 400
# Doors or people are enough once all further ones together gain no more than this share.
WORTHWHILE = Fraction(3, 100)
# Multiples of an even share of the time left. Many points end early, so these can take more.
_EDGE_SHARE, _SECOND_SHARE = 3, 2
# Seconds in which a solve only checks or dispatches its starting plan.
_AT_ONCE = 0.001


@dataclass(frozen=True)
class Point:
    day: Day
    result: Result

    @cached_property
    def rank(self) -> Rank | None:
        return _rank(self.day, self.result.plan) if self.result.plan else None

    @cached_property
    def shown_score(self) -> Exact | None:
        return clock_score(self.day, self.result.plan) if self.result.plan else None


def doors_of(day: Day) -> Doors:
    counts = door_counts(day)
    return counts["inbound"], counts["outbound"]


def doors_text(doors: Doors) -> str:
    return f"{doors[0]} inbound and {counted(doors[1], 'outbound door')}"


def sweep(
    day: Day,
    inbound: Sequence[int],
    outbound: Sequence[int],
    *,
    seconds: float,
    start: Plan | None = None,
    today: Result | None = None,
    stop: threading.Event | None = None,
    progress: Callable[[Mapping[Doors, Point]], None] | None = None,
) -> dict[Doors, Point]:
    """Solve every pair of counts in about `seconds` in all; time left over goes to the unproved points.

    A point starts from its neighbours' plans, and more doors give it a bound. `today` is the day's own result.
    """
    grid = sorted(product(inbound, outbound))
    if not 0 < len(grid) <= MOST_POINTS:
        raise InputError(f"The sweep has {len(grid):,} points. Choose ranges that give 1 to {MOST_POINTS}.")
    deadline, stop = time.perf_counter() + seconds, stop or threading.Event()
    own = doors_of(day)
    points = {own: Point(day, today)} if today and today.plan and own in grid else {}

    def work_on(doors: Doors, limit: float) -> None:
        _solve_point(day, doors, points, max(0.02, limit), start, stop)
        if progress:
            progress(dict(points))

    # The far corner and edges go first: their bounds settle, unsolved, every point that matches them.
    edges = [doors for doors in grid if doors[0] == grid[-1][0] or doors[1] == grid[-1][1]]
    for done, doors in enumerate(dict.fromkeys([grid[-1], *edges, *grid])):
        if stop.is_set():
            break
        if doors not in points:
            proofs_come = any(point.result.status == "optimal" for point in points.values())
            share = _EDGE_SHARE if proofs_come and doors in edges and edges != grid else 1
            work_on(
                doors, min(share, len(grid) - done) * (deadline - time.perf_counter()) / (len(grid) - done)
            )
    for doors in sorted(points, reverse=True):
        todo = [other for other in _worth_more_time(points) if other <= doors]
        left = deadline - time.perf_counter()
        if doors in todo and left > 0 and not stop.is_set():
            work_on(doors, min(left, _SECOND_SHARE * left / len(todo)))
    return _shared_out(points)


def _worth_more_time(points: Mapping[Doors, Point]) -> list[Doors]:
    """The unproved points, less those that tie with one more door: a proof there would settle them too."""

    def value(doors: Doors) -> Rank | None:
        return points[doors].rank if doors in points else None

    return [
        (i, o)
        for (i, o), point in points.items()
        if point.result.status == "no_plan"
        or (point.result.status == "feasible" and value((i, o)) not in (value((i + 1, o)), value((i, o + 1))))
    ]


def _solve_point(
    day: Day,
    doors: Doors,
    points: dict[Doors, Point],
    limit: float,
    start: Plan | None,
    stop: threading.Event,
) -> None:
    try:
        changed = with_doors(day, *doors)
    except InputError as error:
        points[doors] = Point(
            day, Result("infeasible", None, None, None, 0, "auto", day.objective, error.problems)
        )
        return
    proofs, below, above = (
        _proofs_above(points, doors),
        _best_below(points, doors),
        _nearest_above(points, doors),
    )
    starts = [below] if below else []
    if (hint := above or start) and not (below and _is_proved(changed, below, proofs)):
        # A plan for more doors does not fit, but its order of trucks is often better than any from below.
        starts += filter(None, [solve_above(changed, proofs, "auto", _AT_ONCE, start=hint).plan])
    best = min(starts, key=lambda plan: _rank(changed, plan), default=None)
    points[doors] = Point(changed, solve_above(changed, proofs, "auto", limit, start=best, stop=stop))


def _nearest_above(points: Mapping[Doors, Point], doors: Doors) -> Plan | None:
    above = [(i, o) for (i, o), p in points.items() if i >= doors[0] and o >= doors[1] and p.result.plan]
    return points[min(above, key=sum)].result.plan if above else None


def _rank(day: Day, plan: Plan) -> Rank:
    return plan_loss(day, plan), plan_cost(day, plan)


def _is_proved(day: Day, plan: Plan, proofs: list[Proof]) -> bool:
    loss, cost = _rank(day, plan)
    return any(proof.loss_bound >= loss and proof.bound >= cost for proof in proofs)


def _best_below(points: Mapping[Doors, Point], doors: Doors) -> Plan | None:
    below = [p for (i, o), p in points.items() if i <= doors[0] and o <= doors[1] and p.rank]
    return min(below, key=lambda point: point.rank or ()).result.plan if below else None


def _proofs_above(points: Mapping[Doors, Point], doors: Doors) -> list[Proof]:
    above = (p for (i, o), p in points.items() if i >= doors[0] and o >= doors[1])
    return [proof for point in above if (proof := proof_in(point.day, point.result))]


def _shared_out(points: dict[Doors, Point]) -> dict[Doors, Point]:
    """Give each point the best plan from below it and the best bounds from above it."""
    for doors, point in sorted(points.items()):
        day, result, plan, proofs = (
            point.day,
            point.result,
            _best_below(points, doors),
            _proofs_above(points, doors),
        )
        if plan and result.status != "infeasible" and (point.rank is None or _rank(day, plan) < point.rank):
            better = solve_above(day, proofs, "auto", _AT_ONCE, start=plan)
            result = better if better.plan else result
        if result.status == "feasible" and result.plan and result.bound is not None:
            loss = plan_loss(day, result.plan)
            bound = max([result.bound, *(proof.bound for proof in proofs if proof.most_loss >= loss)])
            least = max([result.missed_bound or 0, *(proof.loss_bound for proof in proofs)])
            result = with_plan(day, replace(result, bound=bound, missed_bound=least), result.plan)
        points[doors] = Point(day, result)
    return points


def enough_doors(points: Mapping[Doors, Point]) -> Doors | None:
    """The fewest doors that ship as much as the best plan, hold no more trucks, and come close to its score."""
    planned = {doors: (point.day, plan) for doors, point in points.items() if (plan := point.result.plan)}
    if not planned:
        return None
    ranks = {doors: _rank(*each) for doors, each in planned.items()}
    best = min(ranks, key=ranks.__getitem__)
    close = [
        doors
        for doors, (loss, value) in ranks.items()
        if loss == ranks[best][0]
        and does_as_much(planned[doors], planned[best])
        and value - ranks[best][1] <= WORTHWHILE * value
    ]
    return min(close, key=lambda doors: (sum(doors), ranks[doors]))


def conclusion(points: Mapping[Doors, Point]) -> str:
    """It speaks only of the sides that were varied, and of nothing beyond the counts tried."""
    enough = enough_doors(points)
    if enough is None:
        return "None of these door counts gave a plan."
    tried = dict(zip(DIRECTIONS, zip(*points, strict=True), strict=True))
    chosen = dict(zip(DIRECTIONS, enough, strict=True))
    varied = [side for side in DIRECTIONS if len(set(tried[side])) > 1]
    if not varied:
        return f"Only {doors_text(enough)} were tried. Widen the range."
    if at_edge := [side for side in varied if chosen[side] == max(tried[side])]:
        most = listed(counted(chosen[side], f"{side} door") for side in at_edge)
        told = [f"Try more doors: they still help at {most}, the most that were tried."]
    else:
        most = listed(f"{max(tried[side])} {side}" for side in varied)
        told = [f"{doors_text(enough)} are enough: up to {most} would add little."]
        if any(chosen[side] == min(tried[side]) > 1 for side in varied):
            told.append("Fewer were not tried, and may do.")
    if any(point.result.status == "feasible" for point in points.values()):
        told.append("A longer search may change this.")
    return " ".join(told)


def gaps_explained(points: Mapping[Doors, Point]) -> list[str]:
    """Why some points have no plan, told by the one of each kind that has the most doors."""
    last_of = {
        point.result.status: (doors, point.result)
        for doors, point in sorted(points.items())
        if not point.result.plan
    }
    return [
        f"{verdict(result)} with {doors_text(doors)}. {' '.join(result.notes[:1])}"
        for doors, result in last_of.values()
    ]
