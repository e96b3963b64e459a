"""The search reads the clock to share out its time. No reading may break it."""

import itertools
import time

import pytest

from crossdock import check
from crossdock.core.generators.shifts import generate_shift
from crossdock.solvers.auto.rounds import Search
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.solve import first_plans

pytestmark = pytest.mark.filterwarnings("error")


def searched(monkeypatch, readings, rounds):
    run = Run(Problem(day := generate_shift(20)), 1.0)
    first_plans(run, None)
    dispatched, run.seconds, run.offer_seconds = run.best.cost, 1.0, 0.0
    with monkeypatch.context() as patched:
        patched.setattr(time, "perf_counter", lambda: next(readings))
        patched.setattr(time, "thread_time", lambda: 0.0)
        Search(run).go_on(0, rounds)
    assert not check(day, run.best.plan)
    return dispatched - run.best.cost


def test_a_round_may_end_before_a_coarse_clock_ticks(monkeypatch):
    assert searched(monkeypatch, itertools.repeat(0.0), range(1)) > 0


@pytest.mark.parametrize("in_time", range(12))
def test_time_may_run_out_between_any_two_readings(monkeypatch, in_time):
    assert searched(monkeypatch, itertools.chain([0.0] * in_time, itertools.repeat(1.5)), range(2)) >= 0
