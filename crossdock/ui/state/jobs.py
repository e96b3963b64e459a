"""Background work. A job is a plain object: workers never touch Streamlit, whose state they would share."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any

from crossdock.core.day import Day
from crossdock.core.values.errors import InputError
from crossdock.solvers.auto.warm_up import prepare, should_prepare

_log = logging.getLogger(__name__)


class Job:
    """`work` gets the job itself, to watch `stop` and to call `report`. What it returns is the `outcome`."""

    def __init__(self, label: str, work: Callable[["Job"], Any], seconds: float | None = None) -> None:
        self.label, self.work, self.seconds = label, work, seconds
        self.stop, self.done = threading.Event(), threading.Event()
        self.began: float | None = None
        # While it waits for the search to be compiled: the share that is done.
        self.preparing: float | None = None
        self.latest: Any = None
        self.outcome: Any = None
        self.problems: tuple[str, ...] = ()
        # For each tab that waits for it, a test of whether that tab is still open.
        self.watchers: set[Callable[[], bool]] = set()

    @property
    def elapsed(self) -> float:
        return 0 if self.began is None else time.perf_counter() - self.began

    def abandon(self, watcher: Callable[[], bool]) -> None:
        """One tab no longer wants it. It runs on if another does."""
        self.watchers.discard(watcher)
        if not any(is_open() for is_open in self.watchers.copy()):
            self.stop.set()

    def report(self, latest: Any) -> None:
        self.latest = latest

    def prepare_for(self, days: Iterable[Day], model: str = "auto") -> None:
        """Wait until the search is ready, if these days need it. The job's clock then starts again."""
        if any(should_prepare(day, model) for day in days):
            prepare(stop=self.stop, progress=lambda share: setattr(self, "preparing", share))
            self.preparing, self.began = None, time.perf_counter()

    def run(self) -> None:
        self.began = time.perf_counter()
        try:
            self.outcome = self.work(self)
        except InputError as error:
            self.problems = error.problems
        except Exception:
            _log.exception("%s failed", self.label)
            self.problems = (
                f"{self.label} failed inside Crossdock. Your day is unchanged; the server's log has the details.",
            )


class JobQueue:
    """Runs at most `places` jobs at once, first come, first served."""

    def __init__(self, places: int) -> None:
        self._free = places
        self._waiting: list[Job] = []
        self._turn = threading.Condition()

    def submit(self, job: Job) -> None:
        with self._turn:
            self._waiting.append(job)
        threading.Thread(target=self._serve, args=[job], daemon=True).start()

    def ahead_of(self, job: Job) -> int | None:
        """How many jobs wait in front of this one, or None if it is not waiting."""
        with self._turn:
            return self._waiting.index(job) if job in self._waiting else None

    def _serve(self, job: Job) -> None:
        with self._turn:
            while not job.stop.is_set() and not (self._free and self._waiting[0] is job):
                self._turn.wait(0.1)
            self._waiting.remove(job)
            runs = not job.stop.is_set()
            self._free -= runs
            self._turn.notify_all()
        if runs:
            _give_way_to_clicks()
            job.run()
            with self._turn:
                self._free += 1
                self._turn.notify_all()
        job.done.set()


def _give_way_to_clicks() -> None:
    """When every core is busy. Only Linux gives a thread a priority of its own by this call."""
    if sys.platform == "linux":
        os.nice(5)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


QUEUE = JobQueue(_cores())
