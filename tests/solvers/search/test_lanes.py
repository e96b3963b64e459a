"""The search that orders the trucks at each door."""

import contextlib
from dataclasses import replace

import pytest

from crossdock import Door, Pin, check, solve
from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.generators.shifts import generate_hub, generate_shift
from crossdock.solvers.auto.rounds import Search
from crossdock.solvers.bounds.missed import last_departure, price_freight
from crossdock.solvers.milp.horizon import prove, windows_for
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Halted, Run
from crossdock.solvers.search.annealing import Budget
from crossdock.solvers.search.lanes import fits_lanes, lower_in_lanes
from crossdock.solvers.search.timetable import miss_less
from tests.days import from_stock
from tests.solvers.search.test_search import started


class _Strict(Run):
    """A search that offers a plan which the checker refuses would otherwise just look weak."""

    def offer(self, schedule):
        assert super().offer(schedule)
        return True


def strictly(run):
    strict = _Strict(run.problem, run.deadline)
    strict.adopt(run.best)
    return strict


def with_awkward_doors(day):
    doors = (
        day.doors[0],
        Door("Cold", "outbound", {"cold"}, {9, 10}),
        Door("Dry", "outbound", closed={5, 20}),
    )
    first, second, third = day.outbound[:3]
    changed = {
        ("outbound", first.id): replace(first, needs="cold"),
        ("outbound", second.id): replace(second, pin=Pin(30)),
        ("outbound", third.id): replace(third, leaves_by=60),
    }
    return with_trucks(day, changed, doors=doors, breaks={20, 21})


@pytest.mark.parametrize(
    "day",
    [
        from_stock(8, 2),
        from_stock(8, 3, crew=[(1, 1), (9, 3), (20, 0), (24, 2)]),
        from_stock(8, 2, loading="live", breaks={7, 8}),
        with_awkward_doors(from_stock(8, 2)),
    ],
)
def test_lanes_reach_the_proved_best(day):
    run = strictly(started(day))
    assert fits_lanes(run.problem)
    dispatched = run.best.cost
    for seed in range(3):
        lower_in_lanes(run, run.best, None, Budget(30_000), seed)
    assert dispatched > run.best.cost == solve(day, "compact").objective


def test_a_day_with_waits_for_goods_or_unlike_trucks_does_not_fit():
    crewed = from_stock(6, 2, crew=3)
    first = crewed.outbound[0]
    unlike = with_trucks(crewed, {("outbound", first.id): replace(first, workers=2)})
    for day in (
        generate_shift(10),
        unlike,
        with_awkward_doors(crewed),
        replace(crewed, objective="makespan"),
    ):
        assert not fits_lanes(Problem(day))


def test_prices_leave_few_starts_and_the_model_proves_the_rest():
    run = started(from_stock(13, 1))
    search = Search(run, repeatable=True)
    every_start = sum(len(window.slots) for window in windows_for(run, 1, 0))
    with contextlib.suppress(Halted):
        search.find_prices()
        search.go_on(0, range(1))
        assert not run.proved
        assert sum(len(window.slots) for window in windows_for(run, 1, 0)) < every_start / 3
        prove(run)
    assert run.proved


def test_a_timetable_comes_with_a_promise():
    run = strictly(started(day := generate_hub(80, timetable=True)))
    distance = price_freight(run, last_departure(run.problem) + 2, float("inf"))
    miss_less(run, run.best, distance, Budget(200_000), 0)
    assert not check(day, run.best.plan)
    assert 0.7 * run.best.loss <= run.loss_bound <= run.best.loss


def test_vehicles_that_reload_are_empty_before_they_load():
    day = replace(generate_hub(40, timetable=True), breaks={30, 31})
    reloading = {
        ("outbound", leaving.id): replace(leaving, reloads=came_in.id)
        for came_in, leaving in zip(day.inbound[:4], day.outbound[-4:], strict=True)
    }
    run = strictly(started(with_trucks(day, reloading)))
    before = run.best.loss
    miss_less(run, run.best, None, Budget(20_000), 0)
    assert run.best.loss < before
