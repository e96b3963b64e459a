"""Puts the compiled methods in order for a day without a profile. Importing this loads Numba."""

import math
import threading
import time
from collections.abc import Callable

import numpy as np

from crossdock.solvers.bounds.ascent import Guide, Pricing
from crossdock.solvers.bounds.branch_prices import Branch, BranchPricer
from crossdock.solvers.bounds.branching import best_guides, branch
from crossdock.solvers.bounds.chain import chain_bound
from crossdock.solvers.bounds.lagrangian import price
from crossdock.solvers.bounds.missed import last_departure, price_freight
from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.construct.holding import dearest_hold
from crossdock.solvers.milp.horizon import rough_starts
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.schedule import NEVER
from crossdock.solvers.runtime.run import Incumbent, Run
from crossdock.solvers.search import lanes
from crossdock.solvers.search.annealing import Budget
from crossdock.solvers.search.overbooking import lower_by_overbooking
from crossdock.solvers.search.score import lower_score
from crossdock.solvers.search.timetable import miss_less
from crossdock.solvers.search.unlock import unlock

# Trials for each truck. Several long anneals do better than one that is longer still.
_SHORT_ROUND, _LONG_ROUND = 400, 8000
# Trials of the overbooking search that take as long as one of the other.
_CHEAPER = 6
_FOR_EVER = range(10**9)
# Up to this many trucks an anneal finds a good shape by itself, so every other one is left to.
_RESHAPED_TRUCKS = 100
# Of the time: for the prices, for the score while less freight might be missed, and for a last cool anneal of the best plan.
_PRICING_SHARE, _SCORE_SHARE, _CLOSING_SHARE = 0.25, 0.15, 0.06
# Of the time, for the prices on freight.
_FREIGHT_SHARE = 0.12
# Branching gets a share of the time for each share of gap, and more for each share by which it raises the bound.
_TIME_FOR_GAP, _TIME_FOR_GAIN = 0.4, 20
# Its largest share of the time: as a rule, and where most trucks cost nothing.
_BRANCHING_SHARE, _LONG_BRANCHING_SHARE = 0.15, 0.35
# A relaxation that is larger than this for each second would get only a few splits.
_BRANCHED_A_SECOND = 100_000
# With more trucks than this, the splits that there is time for touch too little of the day.
_BRANCHED_TRUCKS = 400
# The whole day's prices blend several plans, and a branch is nearer to one. So it pulls harder, and the anneal starts hotter.
_BRANCH_PULL, _BRANCH_HEAT = 3.5, 1.4
# The last share of the time goes on the later part of the best plan. Between these shares of its trucks keep their starts.
_LATER_PART_SHARE, _KEPT_SHARE = 0.35, (0.35, 0.6)
_TRIALS_A_SECOND = 400_000
# In seconds. A coarse clock may not tick at all during a round.
_SHORTEST_ROUND = 0.001


class Search:
    """One or two threads call `go_on`, each with a stream of its own. A `repeatable` search never reads the clock."""

    def __init__(self, run: Run, *, repeatable: bool = False) -> None:
        self.run, self._repeatable = run, repeatable
        self._guide: Guide | None = None
        self._root: Pricing | None = None
        self._branches: list[Branch] = []
        self._for_freight: Floats | None = None
        self._suggested: Incumbent | None = None
        self._in_lanes = lanes.fits_lanes(run.problem)
        self.guided = threading.Event()

    def find_prices(self) -> None:
        """Raises the bound, and offers the plan that the prices suggest."""
        run, problem = self.run, self.run.problem
        try:
            starts = run.best.schedule.starts if run.best else rough_starts(problem, earliest_starts(problem))
            if self._may_miss_less:
                self._price_freight(problem.last_slot(starts))
            # Where freight is at stake, the score matters less, and so does its bound.
            share = _PRICING_SHARE / 3 if self._may_miss_less else _PRICING_SHARE
            seconds = math.inf if self._repeatable else self._left * share
            deadline = max(1, (run.bound or 1) - 1) if problem.is_makespan else None
            if prices := price(run, problem.last_slot(starts) + 2, seconds, deadline=deadline):
                self._guide, self._root = guide, _ = prices
                self._suggested = self._dispatched(
                    dearest_hold(run, guide.worth) if problem.may_hold else run.held
                )
                run.adopt(self._suggested)
        finally:
            self.guided.set()

    def _price_freight(self, last_slot: int) -> None:
        # A departure long after all the work is done is no reason for long tables.
        slots = max(last_slot, min(last_departure(self.run.problem), 2 * last_slot)) + 2
        seconds = math.inf if self._repeatable else self._left * _FREIGHT_SHARE
        self._for_freight = price_freight(self.run, slots, seconds)

    def bound_makespan(self) -> None:
        """Chains do better on days with few doors, and prices on those with many. Only prices know the crew."""
        run, before = self.run, self.run.bound
        chain_bound(run, self._left / 20)
        if run.bound != before and not any(run.problem.workers):
            return
        self.guided.wait()
        for _ in range(2):
            if run.best and (before := run.bound):
                price(run, run.best.cost + 2, self._left / 15, deadline=before)
            if run.bound == before:
                return

    def branch(self, until: Callable[[], bool]) -> None:
        """Raise the bound by branching, for as long as that pays. The lowest branches then guide the search."""
        run, root, began, before = self.run, self._root, time.perf_counter(), self.run.bound or 0
        if not (root and run.loss_proved) or len(run.problem.all) > _BRANCHED_TRUCKS:
            return
        if root.size > _BRANCHED_A_SECOND * self._left:
            return
        for branches in branch(run, root):
            self._branches = best_guides(branches)
            if run.ended or until() or time.perf_counter() - began > self._seconds_to_branch(before):
                return

    def _seconds_to_branch(self, first_bound: int) -> float:
        run, bound = self.run, self.run.bound or 0
        if not (run.best and run.best.cost):
            return 0
        gap, gain = 1 - bound / run.best.cost, (bound - first_bound) / run.best.cost
        most = _LONG_BRANCHING_SHARE if self._most_cost_nothing else _BRANCHING_SHARE
        return run.seconds * min(most, _TIME_FOR_GAP * gap + _TIME_FOR_GAIN * gain)

    def go_on(
        self, stream: int, rounds: range = _FOR_EVER, until: Callable[[], bool] = lambda: False
    ) -> None:
        """Round 0 is short, for an early answer. `until` is asked before each round."""
        run, trucks = self.run, len(self.run.problem.all)
        draw, speed = np.random.default_rng([run.seed, stream, rounds.start]), float(_TRIALS_A_SECOND)
        for_score = _SCORE_SHARE * run.seconds
        for_closing = 0 if self._in_lanes else _CLOSING_SHARE * run.seconds
        for number in rounds:
            if run.ended or self._left <= 0 or until():
                return
            seed, best, began = int(draw.integers(2**31)), run.best, time.perf_counter()
            trials = trucks * (_LONG_ROUND if number else _SHORT_ROUND)
            is_freights_turn = number % 2 == 0 if self._repeatable else self._left > for_score + 0.05
            if best is None:
                budget = self._budget(trials * (1 + number), self._left / 2, speed)
                unlock(run, self._order(), run.held, budget, seed)
            elif self._may_miss_less and is_freights_turn:
                budget = self._budget(trials, self._left - for_score, speed)
                miss_less(run, best, self._for_freight, budget, seed)
            elif not self._repeatable and self._left < 1.5 * for_closing:
                budget = Budget(math.inf, self._left)
                lower_score(run, best, None, budget, self._heat(speed * budget.seconds / trucks) / 2, seed)
                return
            else:
                budget = self._budget(trials, self._left - for_closing, speed)
                made = self._lower_score(best, stream + number, budget, speed, seed)
                if made:
                    speed = made / max(time.perf_counter() - began, _SHORTEST_ROUND)
                    if run.problem.may_hold and number:
                        self._try_another_hold(draw)
                elif self._left > 2 * for_closing:
                    # There was time, so this day has nothing to anneal.
                    return

    def _lower_score(self, best: Incumbent, turn: int, budget: Budget, speed: float, seed: int) -> int:
        """Annealing mends a plan but hardly reshapes a large one, so it starts from the shape that the prices give."""
        run, suggested = self.run, self._suggested
        if suggested and suggested.loss > best.loss:
            suggested = None
        if self._in_lanes:
            longer = budget._replace(trials=budget.trials * lanes.CHEAPER)
            # Where the bound is far off, the prices can mislead. So every other turn goes without them.
            start, guide = (suggested, self._guide) if suggested and turn % 2 == 1 else (best, None)
            return lanes.lower_in_lanes(run, start, guide, longer, seed) // lanes.CHEAPER
        # With short stays overbooking is mostly the stronger. The other search gets every fourth turn, in case it is not.
        if self._overbooks and turn % 4 != 3:
            start = suggested if suggested and turn == 1 else best
            longer = budget._replace(trials=budget.trials * _CHEAPER)
            return lower_by_overbooking(run, start, longer, seed) // _CHEAPER
        heat = self._heat(min(budget.trials, speed * budget.seconds) / len(run.problem.all))
        is_late = self._left < _LATER_PART_SHARE * run.seconds
        if is_late and self._root and self._branches and self._most_cost_nothing:
            return self._lower_later_part(self._root, best, budget, heat, seed)
        # On a small day, or from a planner's own plan, every other turn goes on from the best plan, unguided.
        takes_turns = len(run.problem.all) <= _RESHAPED_TRUCKS or best.schedule == run.replaces
        if suggested is None or (takes_turns and turn % 2 == 1):
            return lower_score(run, best, None, budget, heat, seed)
        if branches := self._branches:
            guide = self._guide_by(branches[seed % len(branches)])
            return lower_score(run, suggested, guide, budget, _BRANCH_HEAT * heat, seed)
        return lower_score(run, suggested, self._guide, budget, heat, seed)

    def _lower_later_part(
        self, root: Pricing, best: Incumbent, budget: Budget, heat: float, seed: int
    ) -> int:
        """A plan with a good beginning is rare, and may well have a poor end. So keep the one, and price and anneal the other."""
        starts, kept = best.schedule.starts, np.random.default_rng(seed).uniform(*_KEPT_SHARE)
        since = int(np.quantile(starts, kept))
        guide = self._guide_by(BranchPricer(self.run, root).rest_of(starts, since))
        trials = min(budget.trials, _LONG_ROUND * len(starts)) * (1 - kept) / 2
        return lower_score(
            self.run, best, guide, Budget(trials, min(budget.seconds, self._left)), heat, seed, since
        )

    def _guide_by(self, branch: Branch) -> Guide | None:
        return self._guide._replace(distance=_BRANCH_PULL * branch.distance()) if self._guide else None

    def _dispatched(self, held: frozenset[int]) -> Incumbent | None:
        trial = self.run.aside()
        trial.offer(dispatch(trial.problem, self._order(), held, trial.tick))
        return trial.best

    @property
    def _left(self) -> float:
        return self.run.remaining - self.run.offer_seconds

    @property
    def _most_cost_nothing(self) -> bool:
        """Then the score is small, and a little delay is a large share of it."""
        return self.run.problem.day.objective in ("lateness", "detention")

    @property
    def _overbooks(self) -> bool:
        return self.run.problem.has_short_stays

    @property
    def _may_miss_less(self) -> bool:
        problem = self.run.problem
        return (
            problem.day.ships_short
            and not self.run.loss_proved
            and any(problem.latest[j] < NEVER for j in problem.may_go_short)
        )

    def _order(self) -> list[int]:
        if self._guide is None:
            return arrival_order(self.run.problem)
        return sorted(self.run.problem.all, key=self._guide.mean_start.tolist().__getitem__)

    def _budget(self, trials: float, seconds: float, speed: float) -> Budget:
        """A round that would leave too little for another takes all the time."""
        if self._repeatable:
            return Budget(trials)
        return Budget(trials if 1.8 * trials / speed < seconds else math.inf, seconds)

    def _heat(self, trials_a_truck: float) -> float:
        """A longer anneal can afford to start hotter. Where most trucks cost nothing, it takes less to stir them."""
        share = 1 if self.run.problem.day.objective in ("flow", "dwell") else 0.6
        return share * float(np.clip(0.4 * (max(0, trials_a_truck) / 2500) ** 0.4, 0.05, 0.9))

    def _try_another_hold(self, draw: np.random.Generator) -> None:
        """Later rounds start from another choice of held trucks, which the prices rate about as well."""
        if guide := self._guide:
            held = dearest_hold(self.run, guide.worth * draw.uniform(0.7, 1.3, len(guide.worth)))
            self._suggested = self._dispatched(held) or self._suggested
