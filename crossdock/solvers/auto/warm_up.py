"""Compiles the kernels ahead of need, or loads them if they were kept on disk."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from crossdock.core.day import Day
from crossdock.core.door import Door, make_doors
from crossdock.core.generators.plain import generate
from crossdock.core.truck import Pin, Truck
from crossdock.solvers.auto.strategy import needs_kernels
from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.paper_days.climb import Climb
from crossdock.solvers.paper_days.profile import Profiles
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.compile_watch import WATCH
from crossdock.solvers.runtime.run import THREAD_NAME, Run

PREPARING = ("Preparing the search.", "This is done once, and is not counted in the time limit.")


def prepare(*, stop: threading.Event | None = None, progress: Callable[[float], None] | None = None) -> None:
    """Get the search ready, so that no solve spends its time limit on that.

    After an install this compiles it, which takes about half a minute. From then on it takes a second.
    While it compiles, `progress` is given the share that is done, about ten times a second, in the caller's thread.
    Setting `stop` ends the wait, and the work goes on in the background.
    """
    began = time.perf_counter()
    _PREPARATION.start()
    while not _PREPARATION.over.wait(0.1):
        if stop and stop.is_set():
            return
        if progress and WATCH.compiled_since(began):
            progress(_PREPARATION.share)
    if _PREPARATION.error:
        raise _PREPARATION.error


def should_prepare(day: Day, model: str = "auto") -> bool:
    """Whether it is worth waiting for `prepare` before this day is solved."""
    return model == "auto" and not _PREPARATION.over.is_set() and needs_kernels(Problem(day))


class _Preparation:
    """One for the process, however many wait for it. It has a thread, as the compiler cannot be interrupted."""

    def __init__(self) -> None:
        self.share = 0.0
        self.error: Exception | None = None
        self.over = threading.Event()
        self._first = threading.Lock()

    def start(self) -> None:
        if self._first.acquire(blocking=False):
            threading.Thread(target=self._work, name=THREAD_NAME).start()

    def _work(self) -> None:
        try:
            for share in _run_each_kernel():
                self.share = share
        except Exception as error:
            self.error = error
        finally:
            self.over.set()


_PREPARATION = _Preparation()


def _run_each_kernel() -> Iterator[float]:
    """Yields about what share of the compiler's time has gone."""
    from crossdock.solvers.bounds.branch_prices import BranchPricer
    from crossdock.solvers.bounds.lagrangian import price
    from crossdock.solvers.paper_days import tabu_kernel
    from crossdock.solvers.search import annealing, doors, overbooking, score, timetable, unlock

    day, brief = generate(4, 4, 2, 2), annealing.Budget(100)
    run = Run(Problem(replace(day, floor_capacity=10**6)), math.inf)
    order = arrival_order(run.problem)
    run.offer(dispatch(run.problem, order, (), run.tick))
    assert run.best
    prices = price(run.aside(), 8, math.inf, steps=1)
    yield 0.1
    mixed = Run(Problem(replace(day, doors=(*day.doors, Door("Mixed", "both")))), math.inf)
    if (mixed_prices := price(mixed, 8, math.inf, steps=1)) and mixed_prices.root:
        BranchPricer(mixed, mixed_prices.root).whole_day()
    yield 0.2
    doors.choose_doors(run, run.best, brief, 0)
    yield 0.25
    overbooking.lower_by_overbooking(run, run.best, brief, 0)
    yield 0.3
    late = Run(Problem(_timetable()), math.inf)
    late.offer(dispatch(late.problem, arrival_order(late.problem), (), late.tick))
    assert late.best
    timetable.miss_less(late, late.best, None, brief, 0)
    yield 0.45
    score.lower_score(run, run.best, prices.guide if prices else None, brief, 1, 0)
    yield 0.8
    unlock.within_the_floor(run, run.problem, order, (), brief, 0)
    yield 0.9
    plain = Problem(day)
    Climb(Run(plain, math.inf), Profiles(plain)).climb(tabu_kernel.remove_shortages, patience=50)


def _timetable() -> Day:
    """Only one of two loads can be in time, so there is freight to search for."""
    inbound = tuple(Truck(name, {name: 1}) for name in "AB")
    outbound = tuple(Truck(name, {name: 1}, pin=Pin(1)) for name in "AB")
    return Day(make_doors(1, 2), inbound, outbound, shortage="ship_short")
