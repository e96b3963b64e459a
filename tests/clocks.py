"""A clock for tests that must not depend on the machine's speed."""

import threading
import time


def count_work(monkeypatch, seconds_a_reading):
    """Time passes only when a solver's thread reads the clock, which it does once for each batch of work."""
    readings = 0

    def now():
        nonlocal readings
        readings += threading.current_thread().name == "crossdock-solve"
        return readings * seconds_a_reading

    monkeypatch.setattr(time, "perf_counter", now)
