"""One solve in progress: the best plan and bound so far, shared by the threads that improve them."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from crossdock.core.checker import check
from crossdock.core.exact import Exact
from crossdock.core.plan import Plan
from crossdock.solvers.problem import HELD, Problem, Schedule
from crossdock.solvers.tidy import pull_forward

# How long work that cannot be interrupted may run on before its thread is left behind.
GRACE_SECONDS = 0.4


class Halted(Exception):
    """Unwinds a method once its run is over."""


@dataclass(frozen=True)
class Incumbent:
    schedule: Schedule
    plan: Plan
    cost: int

    @property
    def held(self) -> frozenset[int]:
        return frozenset(truck for truck, start in enumerate(self.schedule.starts) if start == HELD)


class Run:
    """`most_held` is the total priority that may be held, and `held_proved` says that no less will do."""

    def __init__(self, problem: Problem, deadline: float, seed: int = 0) -> None:
        self.problem, self.deadline, self.seed = problem, deadline, seed
        self.best: Incumbent | None = None
        self.bound: int | None = None
        self.infeasible = False
        self.held: frozenset[int] = frozenset()
        self.most_held: Exact = 0
        self.held_proved = not problem.day.shortfall
        self.over = threading.Event()
        self._abandoned = False
        self._working = 0
        self._lock = threading.Lock()
        self._threads: list[threading.Thread] = []
        self._errors: list[Exception] = []

    @property
    def proved(self) -> bool:
        best, bound = self.best, self.bound
        return self.held_proved and best is not None and bound is not None and best.cost <= bound

    @property
    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def ended(self) -> bool:
        return self.over.is_set() or self.remaining <= 0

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
        if schedule is None or check(problem.day, problem.plan(schedule)):
            return False
        schedule = pull_forward(problem, schedule)
        held_priority = problem.held_priority(schedule.starts)
        found = Incumbent(schedule, problem.plan(schedule), problem.total(schedule.starts))
        with self._lock:
            if held_priority < self.most_held or (held_priority == self.most_held and self.is_better(found)):
                self.best, self.held, self.most_held = found, found.held, held_priority
        self._end_if_proved()
        return True

    def is_better(self, found: Incumbent) -> bool:
        return self.best is None or found.cost < self.best.cost

    def hold(self, trucks: frozenset[int]) -> None:
        """Adopt a choice of held trucks. A plan that holds more priority no longer counts."""
        priority = sum(self.problem.trucks[truck].priority for truck in trucks)
        with self._lock:
            if priority < self.most_held:
                self.best = None
            self.held, self.most_held = trucks, priority

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            self.bound = bound if self.bound is None else max(self.bound, bound)
        self._end_if_proved()

    def prove_infeasible(self) -> None:
        self.infeasible = self.held_proved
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

        thread = threading.Thread(target=guarded, name="crossdock-solve")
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
            leave = time.monotonic() + (0 if self.proved else GRACE_SECONDS)
            for thread in self._threads:
                thread.join(max(0, leave - time.monotonic()))
            self._abandoned = True
        if self._errors:
            raise self._errors[0]

    def _end_if_proved(self) -> None:
        if self.proved:
            self.over.set()
