import threading
from dataclasses import replace

import pytest

import crossdock
from crossdock.analysis.edits.changes import with_trucks
from crossdock.benchmark import peer
from crossdock.benchmark.interval_peer import solve_with_intervals
from crossdock.core.generators.shifts import as_worked, generate_groupage, generate_shift


@pytest.mark.skipif(not peer.is_installed(), reason="OR-Tools, the benchmark extra, is not installed")
def test_the_peer_agrees():
    day = crossdock.generate(9, 7, 4, 2)
    assert peer.solve_with_cpsat(day, 60, threading.Event()).objective == crossdock.solve(day).objective


@pytest.mark.skipif(not peer.is_installed(), reason="OR-Tools, the benchmark extra, is not installed")
@pytest.mark.slow
def test_the_peer_of_the_real_clock_plans_by_the_same_rules():
    """On days this small both are exact, and better than no planning."""
    shift = replace(as_worked(generate_shift(10, seed=0, slot_minutes=15)), doors=crossdock.make_doors(1, 1))
    shift = with_trucks(shift, {key: replace(truck, needs=None) for key, truck in shift.by_key.items()})
    night = replace(generate_groupage(12, seed=1), doors=crossdock.make_doors(1, 2))
    for day, figure in ((shift, "objective"), (night, "missed")):
        theirs, ours = solve_with_intervals(day, 120, threading.Event()), crossdock.solve(day, time_limit=5)
        assert (
            getattr(theirs, figure) == getattr(ours, figure) < getattr(crossdock.solve(day, "fcfs"), figure)
        )
