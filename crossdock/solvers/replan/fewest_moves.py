"""A plan for a changed day that moves as few trucks as can be found. Nothing about the count is proved.

A truck that keeps its time may wait where it could start: here steadiness comes before rule 8.
"""

import math
import random
import threading
import time
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.plan import Plan, left_behind
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.solvers.construct.holding import hold_in_turn, release_in_turn
from crossdock.solvers.construct.old_doors import with_old_doors
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.live_loading import loaded_as_goods_come, missing_from
from crossdock.solvers.problem.plans import as_plan, as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule
from crossdock.solvers.problem.sharing import by_priority, share_out
from crossdock.solvers.problem.stocks import Missing
from crossdock.solvers.replan.exact_repair import ExactRepair
from crossdock.solvers.replan.schedule_repair import ScheduleRepair
from crossdock.solvers.runtime.tidy import pull

# The search ends after so many attempts in a row that gain nothing.
_PATIENCE = 80
_STEPS_A_MOVE = 6
_BOLDNESS = (0.1, 0.3, 0.6)
# When shipping short, one more move is worth it if it saves this share of an average outbound load.
_LOAD_A_MOVE = Fraction(1, 10)


class _Rank(NamedTuple):
    """Lower is better, and earlier fields count first."""

    priority_held: int
    near_moves: int
    moves: Exact
    loss: int
    cost: int
    slots_shifted: int


class FewestMoves:
    """Keeps the best `plan` so far: by what it holds, then moves of `near` trucks, all moves, and its score.

    Freight that the change makes it miss counts as moves. What the earlier plan missed is no reason to move.
    """

    def __init__(self, day: Day, earlier: Plan, near: Collection[TruckKey] = (), seed: int = 0) -> None:
        self.problem = Problem(day)
        self.earlier = as_schedule(self.problem, earlier)
        self.near = {j for j, key in enumerate(day.by_key) if key in near}
        self.plan: Plan | None = None
        self._was_held = {held.truck for held in earlier.held}
        short = (key for key in earlier.missing if key in day.by_key)
        self._missed_before = sum(
            day.by_key[key].priority * sum(earlier.missing[key].values()) for key in short
        )
        self._missed_before += (
            sum(max(0, units) for units in left_behind(day, earlier).values())
            if day.destination_freight
            else 0
        )
        weighed = sum(truck.priority * truck.units for truck in day.outbound)
        self._missed_a_move = _LOAD_A_MOVE * weighed / len(day.outbound) if weighed else 1
        self._rank: _Rank | None = None
        self._draw = random.Random(seed)

    def search(self, seconds: float, stop: threading.Event | None, like: Plan | None = None) -> None:
        """Repair the earlier plan again and again, then ask an exact model. With `like`, hold the trucks that it holds."""
        problem, deadline = self.problem, time.perf_counter() + seconds
        held = self._choice_of_held() if like is None else self._numbered({h.truck for h in like.held})

        def is_over() -> bool:
            return time.perf_counter() > deadline or bool(stop and stop.is_set())

        self._repair(held, deadline - 0.7 * seconds, is_over)
        if (self._rank and self._rank.moves <= 1) or is_over():
            return
        known = as_schedule(problem, self.plan) if self.plan else None
        exact = ExactRepair(problem, self.earlier, known, held, self.near)
        most_loss = self._rank.loss if self._rank else math.inf
        for found in exact.search(deadline - time.perf_counter(), stop, most_loss):
            if not check(problem.day, as_plan(problem, *share_out(problem, found))):
                self._offer(found)
                # The model lets a truck leave short where it could wait, which a repair puts right.
                if problem.may_go_short and not known:
                    self._wait_for_goods(found, held, is_over)

    def _wait_for_goods(self, found: Schedule, held: Collection[int], is_over: Callable[[], bool]) -> None:
        for problem in self._with_loads_to_wait_for():
            self._offer(
                ScheduleRepair(problem, found, self.near, self._draw, 0).repaired(
                    held, len(problem.all), is_over
                )
            )

    def _repair(self, held: Collection[int], until: float, is_over: Callable[[], bool]) -> None:
        problems, idle = list(self._with_loads_to_wait_for()), 0
        for attempt in count():
            boldness = self._draw.choice(_BOLDNESS) if attempt >= len(problems) else 0
            repair = ScheduleRepair(
                problems[attempt % len(problems)], self.earlier, self.near, self._draw, boldness
            )
            # An attempt that has gone on far longer than the best one had moves is lost.
            moves = int(self._rank.moves) + 3 if self._rank and boldness else len(self.problem.all)
            idle = 0 if self._offer(repair.repaired(held, _STEPS_A_MOVE * moves, is_over)) else idle + 1
            rank = self._rank
            is_ideal = rank and not (rank.priority_held or rank.moves or self.earlier.held)
            if is_ideal or idle > _PATIENCE or is_over() or (boldness and time.perf_counter() > until):
                return

    def take_back_moves_of(self, plan: Plan) -> None:
        """Offer a valid plan, with each move undone that can be."""
        self._offer(as_schedule(self.problem, plan))

    def _numbered(self, names: Collection[str]) -> set[int]:
        return {j for j in self.problem.outbound if self.problem.trucks[j].id in names}

    def _choice_of_held(self) -> set[int]:
        """Those held before, then the latest of least priority until the goods suffice; less any that lack nothing."""
        problem, starts = self.problem, self.earlier.starts
        before = self._numbered(self._was_held)
        order = sorted(
            problem.may_hold, key=lambda j: (j not in before, problem.weight[j], -(starts[j] or NEVER))
        )
        held = hold_in_turn(problem, order)
        return set(release_in_turn(problem, held, reversed(held)))

    def _with_loads_to_wait_for(self) -> Iterator[Problem]:
        """What each truck would take had nothing been delayed; and the same if those that may wait did."""
        problem = self.problem
        if problem.paces and problem.may_go_short:
            yield self._in_loading_order(problem.taking(missing_from(problem, self.earlier)))
        hoped = [
            start or (1 if j in problem.inbound else problem.latest[j])
            for j, start in enumerate(self.earlier.starts)
        ]
        missing = by_priority(problem, hoped)
        yield self._in_loading_order(problem.taking(missing))
        patient = hoped.copy()
        for j in problem.may_go_short:
            if problem.latest[j] == NEVER:
                patient[j] += NEVER
        if (other := by_priority(problem, patient)) != missing:
            yield self._in_loading_order(problem.taking(other))

    def _in_loading_order(self, problem: Problem) -> Problem:
        """A repair needs fixed flows. So each live truck takes its goods in the order in which they are now expected."""
        if not problem.paces:
            return problem
        expected = [max(pair) for pair in zip(self.earlier.starts, problem.release, strict=True)]
        board = Board(problem, Schedule(expected, [-1] * len(expected), self.earlier.takes))
        board.reload(eager=problem.floor is not None)
        return problem.with_flows(
            {j: problem.flows_taking(j, taken) for j, taken in board.schedule().takes.items()}
        )

    def _offer(self, schedule: Schedule | None) -> bool:
        if schedule is None:
            return False
        problem = self.problem
        schedule, missing = share_out(problem, self._settled(*share_out(problem, schedule)))
        if problem.paces:
            schedule, missing = loaded_as_goods_come(problem, schedule)
        rank = self._rank_of(schedule, missing)
        if self._rank and rank >= self._rank:
            return False
        plan = as_plan(problem, schedule, missing)
        if check(problem.day, plan):
            return False
        self.plan, self._rank = plan, rank
        return True

    def _rank_of(self, schedule: Schedule, missing: Missing) -> _Rank:
        problem, was = self.problem, self.earlier.starts
        moved = [j for j in schedule.moved_from(self.earlier) if was[j] != HELD]
        loss, ships_short = problem.loss(schedule.starts, missing), problem.day.ships_short
        newly_missed = max(0, loss * problem.loss_unit - self._missed_before) if ships_short else 0
        return _Rank(
            priority_held=0 if ships_short else loss,
            near_moves=len(self.near.intersection(moved)),
            moves=len(moved) + Fraction(newly_missed) / self._missed_a_move,
            loss=loss,
            cost=problem.total(schedule.starts),
            slots_shifted=sum(abs(new - old) for new, old in zip(schedule.starts, was, strict=True)),
        )

    def _settled(self, schedule: Schedule, missing: Missing) -> Schedule:
        """Moved trucks go back where they can, and otherwise start as early as they can."""
        problem = self.problem.taking(missing)
        while True:
            board = Board(problem, with_old_doors(problem, schedule, self.earlier))
            astray = [j for j in problem.all if board.starts[j] not in (HELD, self.earlier.starts[j])]
            changed = [self._settle(board, j) for j in sorted(astray, key=board.starts.__getitem__)]
            schedule = board.schedule()
            if not any(changed):
                return schedule

    def _settle(self, board: Board, truck: int) -> bool:
        problem, (old, home) = board.problem, self.earlier.place(truck)
        place = board.remove(truck)
        since = max(problem.release[truck], board.stock_ready(truck))
        if old >= since and (door := board.free_door(truck, old)) is not None:
            at_home = home in problem.doors_for[truck] and board.is_free(home, truck, old)
            board.place(truck, old, home if at_home else door)
            fed = (flow.stock for flow in problem.flows[truck] if flow.amount > 0)
            if old < place[0] or all(board.first_shortage(stock) is None for stock in fed):
                return True
            board.remove(truck)
        board.place(truck, *place)
        return pull(board, truck)
