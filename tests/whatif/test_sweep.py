import threading

import pytest

from crossdock import Pin, check, sample, solve
from crossdock.analysis.edits.changes import with_doors
from crossdock.core.generators.plain import generate_terminal
from crossdock.whatif.sweep import conclusion, enough_doors, gaps_explained, sweep
from tests.days import day_of


def test_a_sweep_matches_separate_solves_and_finds_where_doors_stop_paying():
    day = day_of([5] * 4, [10] * 2)
    points = sweep(day, range(1, 6), range(1, 4), seconds=300)
    for doors, point in points.items():
        assert (point.result.status, point.result.objective) == (
            "optimal",
            solve(with_doors(day, *doors)).objective,
        )
        assert not check(point.day, point.result.plan)
    assert len(points) == 15
    assert enough_doors(points) == (4, 2)
    assert (
        conclusion(points)
        == "4 inbound and 2 outbound doors are enough: up to 5 inbound and 3 outbound would add little."
    )


def test_a_stopped_sweep_keeps_its_finished_points():
    stop = threading.Event()
    assert (
        len(
            sweep(
                sample(),
                range(3, 9),
                range(3, 9),
                seconds=60,
                stop=stop,
                progress=lambda points: len(points) == 2 and stop.set(),
            )
        )
        == 2
    )


def test_a_sweep_says_why_a_point_has_no_plan():
    day = day_of([(5, {"pin": Pin(1)})] * 2, [10], (2, 1))
    points = sweep(day, [1, 2], [1, 2], seconds=300)
    [gap] = gaps_explained(points)
    assert gap.startswith(
        "No plan is possible with 1 inbound and 2 outbound doors. The pins of I1 and I2 clash"
    )


@pytest.mark.slow
def test_a_sweep_is_never_worse_than_todays_plan_on_todays_doors():
    day = generate_terminal(20, 20, 15, 3)
    today = solve(day, time_limit=1)
    points = sweep(day, [2, 3, 4], [3], seconds=0.01, today=today)
    assert points[3, 3].result.objective <= today.objective


def test_a_sweep_does_not_prefer_a_low_score_that_leaves_freight_behind():
    # With one inbound door, O1 is no later but goes without half its load.
    day = day_of([5, 5], [(10, {"leaves_by": 1})], shortage="ship_short")
    points = sweep(day, [1, 2], [1], seconds=30)
    assert [(p.result.status, p.result.missed) for _, p in sorted(points.items())] == [
        ("optimal", 5),
        ("optimal", 0),
    ]
    assert enough_doors(points) == (2, 1)


def test_doors_are_not_called_enough_at_the_edge_of_the_range():
    day = day_of([(1, {"duration": 4})] * 8, [8])
    points = sweep(day, range(1, 5), range(1, 3), seconds=300)
    assert enough_doors(points) == (4, 1)
    assert (
        conclusion(points) == "Try more doors: they still help at 4 inbound doors, the most that were tried."
    )


def test_a_sweep_does_not_prefer_a_low_score_that_holds_more_trucks():
    long = {"duration": 6, "leaves_by": 6}
    points = sweep(day_of([10], [(10, {"duration": 2}), (5, long), (5, long)]), [1], [1, 2, 3], seconds=300)
    assert points[1, 1].result.objective < points[1, 2].result.objective
    assert enough_doors(points) == (1, 2)


def test_a_sweep_accepts_no_small_loss_of_freight():
    day = day_of([999, 1], [(2000, {"leaves_by": 1})], shortage="ship_short")
    assert enough_doors(sweep(day, [1, 2, 3], [1], seconds=300)) == (2, 1)
