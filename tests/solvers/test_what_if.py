import threading
from dataclasses import replace

import pytest

from crossdock import InputError, Pin, Visit, check, replan, sample, solve
from crossdock.analysis.edits.changes import with_closure, with_doors, with_truck, with_trucks
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.core.generators.plain import generate_terminal
from crossdock.whatif.sweep import conclusion, enough_doors, gaps_explained, sweep
from tests.days import day_of


@pytest.mark.parametrize(("day", "now"), [(sample(), 4), (generate_terminal(60, 60, 50, 6), 6)])
@pytest.mark.slow
def test_started_trucks_stay_and_nothing_starts_in_the_past(day, now):
    plan = solve(day, "fcfs").plan
    late = next(visit for visit in plan.visits if visit.first_slot >= now and visit.direction == "inbound")
    new = replan(day, plan, now, {late.truck: now + 4}, time_limit=2)
    assert not check(with_truck(day, late.key, arrival=now + 4), new.result.plan)
    for visit in plan.visits:
        after = new.result.plan.by_key[visit.key]
        assert after == visit if visit.first_slot < now else after.first_slot >= now
    assert {move.truck for move in new.moves} == {
        visit.truck for visit in set(plan.visits) - set(new.result.plan.visits)
    }


def test_no_change_moves_nothing():
    assert replan(sample(), solve(sample()).plan, 3).moves == ()


def test_of_equally_good_plans_the_one_with_fewest_moves_is_kept():
    # Six alike trucks at two doors: the first, now late, need only swap with one of the last.
    day = day_of([60], [10] * 6, (1, 2))
    new = replan(day, solve(day).plan, 1, {"O1": 3})
    assert (new.result.status, new.result.objective, len(new.moves)) == ("optimal", 12, 2)


def test_a_started_truck_cannot_be_late():
    with pytest.raises(InputError, match="'I1' started at 06:00"):
        replan(day := day_of([5], [5]), solve(day).plan, 2, {"I1": 4})


def test_a_late_truck_that_has_not_started_loses_a_pinned_time_it_cannot_keep():
    day = day_of([(5, {"pin": Pin(3)})], [])
    assert (
        replan(day, solve(day).plan, 2, {"I1": 5}, not_started=["I1"]).result.plan.visits[0].first_slot == 5
    )


def test_doors_that_trucks_have_started_at_cannot_go():
    day = day_of([5, 5], [], (2, 1))
    with pytest.raises(InputError, match="already started at 2 inbound doors"):
        with_doors(replan(day, solve(day, "fcfs").plan, 2).day, 1, 1)


def test_time_cannot_go_back():
    new = replan(day := day_of([5], [5]), solve(day).plan, 4)
    with pytest.raises(InputError, match=r"06:30 \(slot 2\), but this day was already replanned at 07:30"):
        replan(new.day, new.result.plan, 2)


def test_a_truck_that_never_came_is_planned_again_from_now():
    day = day_of([5], [(5, {"arrival": 4})])
    new = replan(day, solve(day).plan, 3, {"I1": 6}, not_started=["I1"])
    assert [(visit.truck, visit.first_slot) for visit in new.result.plan.visits] == [("I1", 6), ("O1", 6)]


def test_a_waiting_truck_keeps_its_arrival_and_its_door_but_not_its_missed_slot():
    day = day_of([5], [(5, {"pin": Pin(1, "Out 2")})], (1, 2))
    new = replan(day, solve(day).plan, 3, not_started=["O1"])
    assert new.result.plan.by_key["outbound", "O1"] == Visit("O1", "outbound", "Out 2", 3, 3)
    assert new.day.outbound[0].arrival == 1


def test_a_truck_that_never_came_can_be_cancelled():
    day = day_of([5, 5], [], (2, 1))
    new = replan(with_trucks(day, {("inbound", "I2"): None}), solve(day).plan, 3, not_started=["I2"])
    assert [(move.truck, move.after) for move in new.moves] == [("I2", None)]


def test_every_truck_that_cannot_have_started_without_the_goods_is_named():
    day = day_of([10], [5, 5], (1, 2))
    result = replan(day, solve(day).plan, 2, not_started=["I1"]).result
    assert (result.status, result.notes) == (
        "infeasible",
        tuple(
            f"{name} is taken as started at 06:00, when it would still lack 5 Rice. "
            "Report it as not started, or correct the loads."
            for name in ("O1", "O2")
        ),
    )


def test_a_door_cannot_close_on_a_started_truck():
    day = day_of([(5, {"duration": 3})], [5])
    result = replan(with_closure(day, "In 1", [2, 3, 4]), solve(day).plan, 2).result
    assert result.status == "infeasible"
    assert "Close the door from 07:30 at the earliest" in result.notes[0]


def test_a_truck_that_has_left_is_never_held():
    day = day_of([5, (5, {"arrival": 4})], [5, (5, {"arrival": 4, "priority": 9})])
    new = replan(with_trucks(day, {("inbound", "I2"): None}), solve(day).plan, 3)
    assert [held.truck for held in new.result.plan.held] == ["O2"]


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
    assert "stops paying at 4 inbound and 2 outbound doors" in conclusion(points)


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


def test_back_at_the_start_of_the_day_only_a_planners_pins_and_the_news_remain():
    day = day_of([5, (5, {"pin": Pin(4)})], [(10, {"arrival": 2})])
    under_way = replan(day, solve(day).plan, 2, {"O1": 5}).day
    assert before_the_shift(under_way) == with_truck(day, ("outbound", "O1"), arrival=5)


def test_fewer_doors_keep_the_pinned_and_the_cold_one():
    day = with_truck(sample(), ("inbound", "Bakery"), pin=Pin(door="In 3"))
    assert [door.id for door in with_doors(day, 2, 1).doors] == ["In 1", "In 3", "Out 1"]
    assert with_doors(day, 4, 3).doors[3] == replace(day.doors[1], id="In 4")
