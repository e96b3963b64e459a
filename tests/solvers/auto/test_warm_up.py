"""No solve that needs the compiled search spends its limit on compiling it without saying so."""

import sys
import threading
from dataclasses import replace

import pytest

from crossdock import generate, prepare, sample, solve
from crossdock.core.generators.shifts import generate_hub, generate_shift
from crossdock.solvers.auto import warm_up
from crossdock.solvers.auto.rounds import Search
from crossdock.solvers.runtime.compile_watch import WATCH
from crossdock.solvers.solve import NOT_READY
from tests.clocks import unprepared
from tests.days import from_stock
from tests.solvers.search.test_search import started


def compiled_forms():
    modules = [module for name, module in sys.modules.copy().items() if name.startswith("crossdock.")]
    kernels = [
        function
        for module in modules
        if module.__name__.endswith("_kernel")
        for name, function in vars(module).items()
        if hasattr(function, "signatures") and not name.startswith("_")
    ]
    return {function.py_func: len(function.signatures) for function in kernels}


def test_preparing_compiles_each_kernel_in_the_form_that_solves_use():
    prepare()
    prepared = compiled_forms()
    assert min(prepared.values()) >= 1
    timetable = generate_hub(30, timetable=True)
    for day in (timetable, replace(timetable, crew=4), from_stock(20, 2), from_stock(20, 3, crew=2)):
        search = Search(started(day), repeatable=True)
        search.find_prices()
        search.go_on(0, range(1))
    assert compiled_forms() == prepared


def test_only_days_that_need_the_search_wait_for_it(monkeypatch):
    with unprepared(monkeypatch):
        days = (
            sample(),
            generate(25, 20, 10, 5),
            generate(50, 40, 10, 5),
            generate_shift(80),
            generate_hub(4),
        )
        assert [warm_up.should_prepare(day) for day in days] == [False, False, True, True, True]
        assert not warm_up.should_prepare(generate_shift(80), "fcfs")


def test_preparing_shows_progress_and_can_be_stopped(monkeypatch):
    stop, shares = threading.Event(), []
    with unprepared(monkeypatch):
        prepare(stop=stop, progress=lambda share: (shares.append(share), stop.set()))
        assert len(shares) == 1 and warm_up.should_prepare(generate_shift(80))
    prepare()
    assert not warm_up.should_prepare(generate_shift(80))


@pytest.mark.parametrize("compiled", [False, True])
def test_a_solve_says_if_it_was_not_ready(monkeypatch, compiled):
    monkeypatch.setattr(WATCH, "compiled_since", lambda moment: compiled)
    (stop := threading.Event()).set()
    assert (NOT_READY in solve(generate_shift(80), stop=stop).notes) == compiled
    assert NOT_READY not in solve(sample()).notes + solve(generate_shift(80), "fcfs").notes
