"""A clock, and a compiler, for tests that must not depend on the machine's speed."""

import threading
import time
from contextlib import contextmanager

from crossdock.solvers.auto import warm_up
from crossdock.solvers.runtime.compile_watch import WATCH


def count_work(monkeypatch, seconds_a_reading):
    """Time passes only when a solver's thread reads the clock, which it does once for each batch of work."""
    readings = 0

    def now():
        nonlocal readings
        readings += threading.current_thread().name == "crossdock-solve"
        return readings * seconds_a_reading

    monkeypatch.setattr(time, "perf_counter", now)


@contextmanager
def unprepared(monkeypatch):
    """As after an install. Preparing lasts until the event is set, or the block ends."""
    done = threading.Event()

    def compile_kernels():
        WATCH.begin()
        yield 0.5
        done.wait(60)
        WATCH.end()

    monkeypatch.setattr(warm_up, "_run_each_kernel", compile_kernels)
    monkeypatch.setattr(warm_up, "_PREPARATION", warm_up._Preparation())
    try:
        yield done
    finally:
        done.set()
