"""Replanning during the day."""

import threading
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from crossdock.analysis.compare.comparison import effect
from crossdock.analysis.compare.moves import Move, count_moves, moves_between
from crossdock.analysis.edits.changes import find_truck, with_trucks
from crossdock.analysis.edits.news import Standing, standing_at
from crossdock.analysis.edits.under_way import day_at
from crossdock.analysis.figures.measures import fill_rate, measure
from crossdock.analysis.figures.verdict import score_phrase, score_text
from crossdock.core.checker import check
from crossdock.core.cost import plan_cost, plan_loss
from crossdock.core.day import Day
from crossdock.core.fields.validation import whole_problems
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.core.truck import Pin, TruckKey
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import counted
from crossdock.solvers.replan.fewest_moves import FewestMoves
from crossdock.solvers.replan.steady import steadied
from crossdock.solvers.runtime.results import vet, with_plan
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT, refuse_unusable, solve
from crossdock.whatif.stalls import waiting_for_goods

_FILL_WORTH_MOVES = Fraction(1, 100)
# Time alone is not worth briefing the whole crew again, unless the planner says so.
_MINUTES_WORTH_A_MOVE, _MOST_MOVES_FOR_TIME = 30, 10
# Shares of the time limit.
_REPAIRING, _STEADYING = 0.25, 0.15
# Where only the fewest moves are wanted, a solve is there for its bound and its choice of held trucks.
_BOUND_SECONDS = 2


@dataclass(frozen=True)
class Replan:
    """The changed day, with started trucks pinned; its result; and the trucks that moved."""

    day: Day
    result: Result
    moves: tuple[Move, ...]


class Answers(NamedTuple):
    """Both have a plan, or neither has."""

    fewest: Replan
    best: Replan

    @property
    def further_moves(self) -> int:
        return count_moves(self.best.moves).trucks - count_moves(self.fewest.moves).trucks

    @property
    def differ(self) -> bool:
        """False if the best plan is also as steady as any."""
        return self.further_moves > 0

    @property
    def trade_off(self) -> str:
        """What the best does beyond the steadier, as in "moves 3 more trucks: it saves 2 h of truck time"."""
        day, fewest, best = self.best.day, self.fewest.result.plan, self.best.result.plan
        if not (self.differ and fewest and best):
            return ""
        told = f"moves {counted(self.further_moves, 'more truck')}: it {effect((day, fewest), (day, best))}"
        if day.objective in ("dwell", "detention"):
            return told
        return f"{told} ({score_phrase(day, self.best.result.objective)}, against {score_text(day, self.fewest.result.objective)})"

    @property
    def advised(self) -> Replan:
        """The steadier one, unless the further moves clearly pay. On a large day a small gain can take hundreds."""
        day, fewest, best = self.best.day, self.fewest.result.plan, self.best.result.plan
        if not (self.differ and fewest and best):
            return self.best
        shipped = fill_rate(day, best) - fill_rate(day, fewest)
        saved = measure(day, fewest).minutes_on_site - measure(day, best).minutes_on_site
        time_pays = self.further_moves <= min(_MOST_MOVES_FOR_TIME, saved // _MINUTES_WORTH_A_MOVE)
        return self.best if shipped >= _FILL_WORTH_MOVES or time_pays else self.fewest


def replan(
    day: Day,
    plan: Plan,
    now: int,
    late: Mapping[str, int] | None = None,
    *,
    not_started: Collection[str] = (),
    changed: Day | None = None,
    fewest_moves: bool = False,
    protect_minutes: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Replan:
    """Plan the rest of the day from slot `now`. `late` maps truck ids to their new arrival slots.

    Trucks that `plan` started before `now` stay where they are, unless their ids are in `not_started`.
    `changed` is the day as it now stands: trucks added, gone, early, slower or with other loads, doors closed,
    a smaller crew. The result's notes name each start that it shows to have been impossible.

    The plan is the best from here, or with `fewest_moves` one that moves only what must move. Either way,
    trucks planned to start within `protect_minutes` are moved only if they must be.
    """
    refuse_unusable(day, "auto", time_limit)
    if problems := list(whole_problems("The minutes to protect", protect_minutes, 0, DAY_MINUTES)):
        raise InputError(problems)
    arrivals = {find_truck(changed or day, name): slot for name, slot in (late or {}).items()}
    waiting = {find_truck(changed or day, name, plan.by_key) for name in not_started}
    if changed is None and not day.loads_live:
        standing = Standing(day_at(day, plan, now, arrivals, waiting), ())
    elif faults := check(day, plan):
        raise InputError(f"The plan is not for this day: {faults[0]} Give the day that it was made for.")
    else:
        standing = standing_at(day, plan, now, changed or day, arrivals, waiting)
    replanner = Replanner(standing, plan, protect_minutes, time_limit, "auto", seed, stop, progress)
    return replanner.fewest() if fewest_moves else replanner.both().best


def solve_near(
    day: Day,
    plan: Plan,
    time_limit: float,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`solve` for a day that had a plan, which leaves trucks at their old doors where it can."""
    began, reserve = time.perf_counter(), min(2, 0.1 * time_limit)
    result = solve(day, time_limit=time_limit - reserve, start=plan, stop=stop, progress=progress)
    if result.plan is None or result.plan == plan:
        return result
    vet(day, steady := steadied(day, result.plan, plan, reserve, stop))
    return replace(with_plan(day, result, steady), seconds=time.perf_counter() - began)


class Replanner:
    """Plans a day whose started trucks are already pinned, near to `plan`. The time limit runs from now."""

    def __init__(
        self,
        standing: Standing,
        plan: Plan,
        protect_minutes: int,
        time_limit: float,
        model: str = "auto",
        seed: int = 0,
        stop: threading.Event | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.day, self.notes = day, _ = waiting_for_goods(standing, plan)
        self.plan, self.time_limit, self.model = plan, time_limit, model
        self.seed, self.stop, self.progress = seed, stop, progress
        self._began = time.perf_counter()
        soon = range(day.now, day.now + day.clock.slots_for(protect_minutes))
        self._near = {visit.key for visit in plan.visits if visit.first_slot in soon}
        self._repairs = FewestMoves(day, plan, self._near, seed)

    def fewest(self) -> Replan:
        self._repairs.search(2 * _REPAIRING * self.time_limit, self.stop)
        seconds = self._left - _STEADYING * self.time_limit
        result = self._solve(self.day, min(seconds, _BOUND_SECONDS) if self._repairs.plan else seconds)
        self._learn_from(result)
        return self._answer(result, self._repairs.plan)

    def both(self) -> Answers:
        day = self.day
        self._repairs.search(_REPAIRING * self.time_limit, self.stop)
        reserve = _STEADYING * self.time_limit
        result = self._solve(
            day, (self._left - reserve) * (0.4 if self._near and self.model == "auto" else 1)
        )
        if result.plan is None:
            answer = self._answer(result, self._repairs.plan)
            return Answers(answer, answer)
        self._learn_from(result)
        fewest = self._repairs.plan or result.plan
        # Another model's plan is shown as that model made it.
        best = self._steadiest(result, result.plan, fewest) if self.model == "auto" else result.plan
        if len(moves_between(self.plan, best)) < len(moves_between(self.plan, fewest)):
            self._repairs.take_back_moves_of(best)
        return Answers(self._answer(result, self._repairs.plan or best), self._answer(result, best))

    def _steadiest(self, result: Result, best: Plan, fewest: Plan) -> Plan:
        day = self.day
        if kept := self._undisturbed(fewest):
            # What is proved with these pins does not hold for the day, so only the plan is taken.
            day = with_trucks(day, {key: replace(day.by_key[key], pin=pin) for key, pin in kept.items()})
            if check(day, best) or result.status != "optimal":
                found = (self._solve(day, self._left - _STEADYING * self.time_limit).plan, best, fewest)
                best = min((p for p in found if p and not check(day, p)), key=self._standard)
        best = steadied(day, best, self.plan, min(self._left, 0.5 * self.time_limit), self.stop, fewest)
        vet(day, best)
        return best

    @property
    def _left(self) -> float:
        return self._began + self.time_limit - time.perf_counter()

    def _standard(self, plan: Plan) -> tuple[Exact, Exact]:
        return plan_loss(self.day, plan), plan_cost(self.day, plan)

    def _solve(self, day: Day, seconds: float) -> Result:
        return solve(
            day,
            self.model,
            time_limit=max(seconds, 0.1 * self.time_limit),
            seed=self.seed,
            start=self._repairs.plan or (self.plan if self.plan.visits else None),
            stop=self.stop,
            progress=self.progress,
        )

    def _learn_from(self, result: Result) -> None:
        """A solve may have a plan where repairing has none, or hold trucks of less priority, which no steadiness outweighs."""
        solved, repaired = result.plan, self._repairs.plan
        if solved is None:
            return
        if repaired is None or (
            repaired.held and plan_loss(self.day, solved) < plan_loss(self.day, repaired)
        ):
            self._repairs.take_back_moves_of(solved)
            self._repairs.search(min(self._left, _STEADYING * self.time_limit) / 2, self.stop, like=solved)

    def _undisturbed(self, fewest: Plan) -> dict[TruckKey, Pin]:
        stay = (visit for key in self._near if (visit := fewest.by_key.get(key)))
        return {
            visit.key: Pin(visit.first_slot, visit.door)
            for visit in stay
            if (visit.first_slot, visit.door)
            == (self.plan.by_key[visit.key].first_slot, self.plan.by_key[visit.key].door)
        }

    def _answer(self, solved: Result, plan: Plan | None) -> Replan:
        """The plan, with as much of the solve's proof as holds for it."""
        day, result = self.day, solved
        if plan is not None:
            if faults := check(day, plan):
                raise RuntimeError(f"A replan fails the checker: {faults[0]}")
            if solved.plan is None:
                result = replace(solved, bound=None, notes=())
            elif plan_loss(day, plan) > plan_loss(day, solved.plan):
                result = replace(solved, bound=None)
            result = with_plan(day, result, plan)
        result = replace(
            result, seconds=time.perf_counter() - self._began, notes=(*self.notes, *result.notes)
        )
        return Replan(day, result, tuple(moves_between(self.plan, plan)) if plan else ())
