import threading

import pytest

import crossdock
from crossdock.benchmark import peer


@pytest.mark.skipif(not peer.is_installed(), reason="OR-Tools, the benchmark extra, is not installed")
def test_the_peer_agrees():
    day = crossdock.generate(9, 7, 4, 2)
    assert peer.solve_with_cpsat(day, 60, threading.Event()).objective == crossdock.solve(day).objective
