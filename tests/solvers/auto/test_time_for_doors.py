"""Doors are chosen for travel even where checking a plan takes much of the time."""

import time

import pytest

from crossdock.analysis.figures.transfers import travel
from crossdock.core.generators.shifts import generate_hub
from crossdock.solvers.auto.ties import break_ties, leave_time_for_doors
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run
from tests.clocks import count_work
from tests.solvers.search.test_search import started


@pytest.mark.parametrize(("offer_seconds", "kept_back"), [(0.1, 12), (3, 18), (30, 0.3 * 88)])
def test_doors_get_more_than_their_share_where_checks_are_slow(offer_seconds, kept_back):
    deadline = time.perf_counter() + 100
    run = Run(Problem(generate_hub(20)), deadline - 12)
    run.seconds, run.offer_seconds = 88, offer_seconds
    leave_time_for_doors(run, deadline)
    assert deadline - run.deadline == pytest.approx(kept_back)


def test_doors_are_still_chosen_with_time_for_few_checks(monkeypatch):
    count_work(monkeypatch, 0.02)
    run = started(day := generate_hub(200))
    run.offer_seconds = 2
    chosen = break_ties(run, time.perf_counter() + 4, None, lambda again: None)
    assert travel(day, chosen.plan) < 0.95 * travel(day, run.best.plan)
