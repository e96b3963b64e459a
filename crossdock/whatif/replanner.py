"""Plans a day that is under way, near to the plan that it had."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.compare.moves import moves_between, moves_to_make
from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.news import Standing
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
from crossdock.solvers.after_the_log import rest_of, whole_progress, whole_result
from crossdock.solvers.replan.fewest_moves import FewestMoves
from crossdock.solvers.replan.steady import steadied
from crossdock.solvers.runtime.results import vet, with_plan
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT, refuse_unusable, solve
from crossdock.whatif.answers import Answers, Replan, departures_kept
from crossdock.whatif.stalls import waiting_for_goods

# Shares of the time limit.
_REPAIRING, _STEADYING = 0.25, 0.15
# Where only the fewest moves are wanted, a solve is there for its bound and its choice of held trucks.
_BOUND_SECONDS = 2


class Effort(NamedTuple):
    """How a replan is to go about it. Trucks that start within `protect_minutes` are moved only if they must be."""

    protect_minutes: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    model: str = "auto"
    seed: int = 0
    stop: threading.Event | None = None
    progress: Callable[[Progress], None] | None = None

    def refuse_unusable(self, day: Day) -> None:
        refuse_unusable(day, self.model, self.time_limit)
        if problems := list(whole_problems("The minutes to protect", self.protect_minutes, 0, DAY_MINUTES)):
            raise InputError(problems)


class Replanner:
    """For a day whose started trucks are already pinned. The time limit runs from now.

    `known` is a plan of that day, if there is one yet. Of a day with a log, `day` and `plan` are only the rest.
    """

    def __init__(self, standing: Standing, plan: Plan, effort: Effort, known: Plan | None = None) -> None:
        self._began, self._earlier = time.perf_counter(), plan
        protect_minutes, self.time_limit, self.model, self.seed, self.stop, self.progress = effort
        day, self.notes = waiting_for_goods(standing, plan)
        self._rest = rest = rest_of(day) if day.has_log else None
        if rest:
            day, plan, known = rest.day, rest.part_of(plan), known and rest.part_of(known)
            self.progress = whole_progress(rest, self.progress)
        self.day, self.plan = day, plan
        soon = range(day.now, day.now + day.clock.slots_for(protect_minutes))
        self._near = {visit.key for visit in plan.visits if visit.first_slot in soon}
        self._repairs = FewestMoves(day, plan, self._near, self.seed)
        self._known = known if known and not check(day, known) else None

    def fewest(self) -> Replan:
        self._repair(2 * _REPAIRING * self.time_limit)
        seconds = self._left - _STEADYING * self.time_limit
        result = self._solve(self.day, min(seconds, _BOUND_SECONDS) if self._repairs.plan else seconds)
        self._learn_from(result)
        return self._answer(result, self._repairs.plan)

    def best(self) -> Replan:
        return self._answer(*self._best())

    def both(self) -> Answers:
        kept_back = min(_BOUND_SECONDS, _STEADYING * self.time_limit)
        self.time_limit -= kept_back
        result, best = self._best()
        self.time_limit += kept_back
        if result.plan is None or best is None:
            answer = self._answer(result, best)
            return Answers(answer, answer)
        if len(moves_between(self.plan, best)) < len(moves_between(self.plan, self._repairs.plan or best)):
            self._repairs.take_back_moves_of(best)
        fewest = self._keeping_departures(self._repairs.plan or best, best)
        return Answers(self._answer(result, fewest), self._answer(result, best))

    def _repair(self, seconds: float) -> None:
        self._repairs.search(seconds, self.stop)
        if self._known and not self._repairs.plan:
            self._repairs.take_back_moves_of(self._known)

    def _best(self) -> tuple[Result, Plan | None]:
        self._repair(_REPAIRING * self.time_limit)
        seconds = self._left - _STEADYING * self.time_limit
        result = self._solve(self.day, seconds * (0.4 if self._near and self.model == "auto" else 1))
        if result.plan is None:
            return result, self._repairs.plan
        self._learn_from(result)
        if self.model != "auto":
            # Its plan is shown as that model made it.
            return result, result.plan
        return result, self._steadiest(result, result.plan, self._repairs.plan or result.plan)

    def _keeping_departures(self, fewest: Plan, best: Plan) -> Plan:
        """Moves are cheaper than a departure. If the steadiest plan lets one slip, it is made again with all fixed."""
        day, ends = self.day, departures_kept(self.day, self.plan, best)
        if all(visit.last_slot <= ends.get(visit.key, visit.last_slot) for visit in fewest.visits):
            return fewest
        fixed = with_trucks(day, {key: replace(day.by_key[key], leaves_by=end) for key, end in ends.items()})
        repairs = FewestMoves(fixed, self.plan, self._near, self.seed)
        repairs.search(max(0.1, min(_BOUND_SECONDS, self._left) / 2), self.stop, like=best)
        # A fixed departure could be kept by leaving short, which is no better.
        if not repairs.plan or plan_loss(day, repairs.plan) > max(plan_loss(day, p) for p in (fewest, best)):
            repairs = FewestMoves(fixed, self.plan, self._near, self.seed)
        repairs.take_back_moves_of(best)
        return repairs.plan or best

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
        if self._rest:
            day, result = self._rest.whole, whole_result(self._rest, result)
        result = replace(
            result, seconds=time.perf_counter() - self._began, notes=(*self.notes, *result.notes)
        )
        return Replan(
            day, result, tuple(moves_to_make(day, self._earlier, result.plan)) if result.plan else ()
        )
