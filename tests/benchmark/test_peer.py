import threading
from dataclasses import replace

import pytest

import crossdock
from crossdock.benchmark import peer
from crossdock.benchmark.interval_peer import solve_with_intervals
from crossdock.core.generators.shifts import generate_groupage
from tests.days import day_of


@pytest.mark.skipif(not peer.is_installed(), reason="OR-Tools, the benchmark extra, is not installed")
def test_the_peer_agrees():
    day = crossdock.generate(9, 7, 4, 2)
    assert peer.solve_with_cpsat(day, 60, threading.Event()).objective == crossdock.solve(day).objective


@pytest.mark.skipif(not peer.is_installed(), reason="OR-Tools, the benchmark extra, is not installed")
@pytest.mark.slow
def test_the_peer_of_the_real_clock_plans_by_the_same_rules():
    """On days this small both are exact, and better than no planning."""
    inbound = [
        ({"Rice": 6}, {"duration": 3}),
        ({"Oil": 2}, {"duration": 2}),
        ({"Tea": 2, "Salt": 2}, {"duration": 1}),
    ]
    outbound = [
        ({"Rice": 6, "Tea": 2}, {"duration": 4}),
        ({"Oil": 2, "Salt": 2}, {"duration": 2, "priority": 5}),
    ]
    shift = day_of(inbound, outbound, loading="live", breaks={3}, objective="dwell")
    night = replace(generate_groupage(12, seed=1), doors=crossdock.make_doors(1, 2))
    for day, figure in ((shift, "objective"), (night, "missed")):
        theirs, ours = solve_with_intervals(day, 120, threading.Event()), crossdock.solve(day, time_limit=5)
        assert (
            getattr(theirs, figure) == getattr(ours, figure) < getattr(crossdock.solve(day, "fcfs"), figure)
        )
