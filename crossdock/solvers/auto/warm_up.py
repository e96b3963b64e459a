"""Compiles the kernels ahead of need, and keeps them on disk where it can."""

import hashlib
import math
import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from crossdock.core.generators.plain import generate
from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.paper_days.climb import Climb
from crossdock.solvers.paper_days.profile import Profiles
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run

# A warm-up that was started this long ago has finished or died.
_PATIENCE_SECONDS = 300


def warm_up() -> None:
    from crossdock.solvers.bounds.lagrangian import price
    from crossdock.solvers.paper_days import tabu_kernel
    from crossdock.solvers.search import annealing, doors, overbooking, score, unlock

    day, brief = generate(4, 4, 2, 2), annealing.Budget(100)
    run = Run(Problem(replace(day, floor_capacity=10**6)), math.inf)
    order = arrival_order(run.problem)
    if run.offer(dispatch(run.problem, order, (), run.tick)) and run.best:
        score.lower_score(run, run.best, price(run.aside(), 8, math.inf, steps=1), brief, 1, 0)
        overbooking.lower_by_overbooking(run, run.best, brief, 0)
        doors.choose_doors(run, run.best, brief, 0)
        unlock.within_the_floor(run, run.problem, order, (), brief, 0)
    plain = Problem(day)
    Climb(Run(plain, math.inf), Profiles(plain)).climb(tabu_kernel.remove_shortages, patience=50)


def warm_up_in_the_background() -> None:
    """For a process that is about to exit, perhaps in mid-compile: have another finish the work for the next."""
    from crossdock.solvers.runtime.compiling import cache_missed

    with suppress(OSError):
        stamp = _stamp()
        if stamp.exists():
            may_be_running = time.time() < stamp.stat().st_mtime + _PATIENCE_SECONDS
            if may_be_running or not cache_missed.is_set():
                return
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.touch()
        command, quiet = [sys.executable, "-m", __spec__.name], subprocess.DEVNULL
        subprocess.Popen(
            command, stdin=quiet, stdout=quiet, stderr=quiet, cwd=stamp.parent, start_new_session=True
        )


def _stamp() -> Path:
    """A file that is touched when a process sets out to compile these very kernels."""
    kernels = sorted(Path(__file__).parents[1].rglob("*_kernel.py"))
    facts = [
        sys.version,
        version("numba"),
        os.environ.get("NUMBA_CACHE_DIR"),
        [(str(k), k.stat().st_mtime) for k in kernels],
    ]
    return (
        user_cache_path("crossdock", appauthor=False)
        / f"kernels-{hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}"
    )


if __name__ == "__main__":
    warm_up()
