"""One solve in progress: the best plan and bound so far, shared by the threads that improve them."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import NamedTuple

from crossdock.core.checker import check
from crossdock.core.plan import Plan
from crossdock.core.values.exact import Exact
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.plans import as_plan
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import Schedule
from crossdock.solvers.problem.sharing import share_out
from crossdock.solvers.problem.stocks import Missing
from crossdock.solvers.runtime.tidy import finished

# How long work that cannot be interrupted may run on before its thread is left behind.
GRACE_SECONDS = 0.4
THREAD_NAME = "crossdock-solve"


class Halted(Exception):
    """Unwinds a method once its run is over."""


@dataclass(frozen=True)
class Incumbent:
    schedule: Schedule
    missing: Missing
    plan: Plan
    loss: int
    cost: int

    @property
    def held(self) -> frozenset[int]:
        return self.schedule.held


class StartBounds(NamedTuple):
    """By truck and start: a cost that no plan with that start beats, unless it loses more than `most_loss`.

    The last column stands for every later start.
    """

    costs: Floats
    most_loss: float


class Run:
    """No plan loses less than `loss_bound`. `held` is the choice of held trucks that searches start from."""

    def __init__(self, problem: Problem, deadline: float, seed: int = 0) -> None:
        self.problem, self.deadline, self.seed = problem, deadline, seed
        self.best: Incumbent | None = None
        self.loss_bound = 0
        self.infeasible = False
        self.held: frozenset[int] = frozenset()
        # For a loss, a cost that no plan beats unless it loses more.
        self._bounds: dict[float, int] = {}
        self.start_bounds: StartBounds | None = None
        self.replaces: Schedule | None = None
        # Whether the best plan may depend on which thread was quicker.
        self.raced = self._racing = False
        # A (loss, cost) at which the run ends although nothing is proved in it.
        self.target = (-1, 0)
        self.seconds, self.offer_seconds = deadline - time.perf_counter(), 0.0
        self._promised = (math.inf, math.inf)
        self.over = threading.Event()
        self._abandoned = False
        self._working = 0
        self._lock = threading.Lock()
        self._threads: list[threading.Thread] = []
        self._errors: list[Exception] = []

    @property
    def most_loss(self) -> float:
        """The loss above which a plan is of no interest."""
        if best := self.best:
            return best.loss
        return math.inf if self.problem.may_go_short or self.problem.may_hold else self.problem.loss_so_far

    @property
    def loss_proved(self) -> bool:
        return self.most_loss <= max(self.loss_bound, self.problem.loss_so_far)

    @property
    def bound(self) -> int | None:
        """Holds for every plan that loses no more than the best one."""
        most_loss = self.most_loss
        # A copy, as another thread may be adding to it.
        bounds = self._bounds.copy()
        return max((bound for loss, bound in bounds.items() if loss >= most_loss), default=None)

    @property
    def proved(self) -> bool:
        with self._lock:
            return (
                self.best is not None
                and self.loss_proved
                and self.bound is not None
                and self.best.cost <= self.bound
            )

    @property
    def enough(self) -> int:
        """The cost at which a search can stop, unless its plan loses too much."""
        return max(self.bound or 0, self.target[1])

    @property
    def remaining(self) -> float:
        return self.deadline - time.perf_counter()

    @property
    def ended(self) -> bool:
        return self.over.is_set() or self.remaining <= 0

    def end_by(self, deadline: float) -> None:
        sooner = max(0, self.deadline - deadline)
        self.deadline, self.seconds = self.deadline - sooner, self.seconds - sooner

    def tick(self) -> None:
        if self.ended:
            raise Halted

    def tick_with_grace(self) -> None:
        """For the first plan, which is worth having even just past the limit."""
        if self._abandoned:
            raise Halted

    def offer(self, schedule: Schedule | None) -> bool:
        """Keep the schedule if it is the best yet. Returns whether it passed the checker."""
        problem = self.problem
        if schedule is None:
            return False
        began = time.thread_time()
        schedule, missing = share_out(problem, schedule)
        plan = as_plan(problem, schedule, missing)
        if check(problem.day, plan):
            return False
        offered = schedule, missing
        schedule, missing = finished(problem, schedule, missing)
        if problem.paces or (schedule, missing) != offered:
            plan = as_plan(problem, schedule, missing)
        loss, cost = problem.loss(schedule.starts, missing), problem.total(schedule.starts)
        self.adopt(Incumbent(schedule, missing, plan, loss, cost))
        self.offer_seconds = max(self.offer_seconds, time.thread_time() - began)
        return True

    def adopt(self, found: Incumbent | None) -> None:
        """For a plan that `offer` has passed, in this run or another of the same problem."""
        with self._lock:
            if found and (self.best is None or self.rank(found) < self.rank(self.best)):
                self.best, self.held, self.raced = found, found.held, self._racing
        self._end_if_proved()

    def race(self) -> None:
        """From here on, two threads work on the plan, or the clock steers one."""
        self._racing = True

    def promise(self, loss: int, cost: float) -> None:
        """Say that such a schedule is in hand, so that another thread need not spend time on offering a worse one."""
        self._promised = min(self._promised, (loss, cost))

    def is_promised(self, loss: int, cost: float) -> bool:
        return (loss, cost) <= self._promised

    def aside(self, problem: Problem | None = None) -> "Run":
        """A run with no plan yet, that ends when this one does."""
        other = Run(problem or self.problem, self.deadline, self.seed)
        other.over = self.over
        return other

    def frozen(self) -> AbstractContextManager[object]:
        """Within it, a thread that was left behind changes nothing."""
        return self._lock

    def rank(self, found: Incumbent) -> tuple[Exact, ...]:
        return found.loss, found.cost

    def raise_bound(self, bound: int, most_loss: float = math.inf) -> None:
        """No plan that loses at most `most_loss` costs less than `bound`."""
        with self._lock:
            self._bounds[most_loss] = max(self._bounds.get(most_loss, bound), bound)
        self._end_if_proved()

    def raise_loss_bound(self, bound: int) -> None:
        with self._lock:
            self.loss_bound = max(self.loss_bound, bound)
        self._end_if_proved()

    def prove_infeasible(self) -> None:
        self.infeasible = True
        self.over.set()

    def spawn(self, work: Callable[[], object]) -> None:
        def guarded() -> None:
            try:
                work()
            except Halted:
                pass
            except Exception as error:
                self._errors.append(error)
                self.over.set()
            finally:
                with self._lock:
                    self._working -= 1
                    if not self._working:
                        self.over.set()

        thread = threading.Thread(target=guarded, name=THREAD_NAME)
        with self._lock:
            self._working += 1
            thread.start()
            self._threads.append(thread)

    def supervise(self, stop: threading.Event | None, report: Callable[[], None] | None = None) -> None:
        """Wait for the threads, the limit or a stop, whichever is first. HiGHS can overrun, so never for it."""
        try:
            while not self.over.wait(min(0.1, max(0, self.remaining))):
                if self.remaining <= 0 or (stop and stop.is_set()):
                    break
                if report:
                    report()
        finally:
            self.over.set()
            # Time to offer a last plan; less on a huge day, whose closing checks take as long as an offer.
            grace = min(GRACE_SECONDS + self.offer_seconds, 1 - self.offer_seconds)
            leave = time.perf_counter() + (0 if self.proved else grace)
            for thread in self._threads:
                thread.join(max(0, leave - time.perf_counter()))
            self._abandoned = True
        if self._errors:
            raise self._errors[0]

    def _end_if_proved(self) -> None:
        if self.proved or (self.best and (self.best.loss, self.best.cost) <= self.target):
            self.over.set()
