from dataclasses import replace

import pytest

from crossdock import Door, Pin, solve
from crossdock.analysis.compare.moves import TrialPlan, faults_of_move
from crossdock.core.obstacles import Obstacles
from tests.days import day_of, freight_day, mixed_rules_day


def with_a_spare_door(day):
    """One that is always free and takes any truck, so that no door is what stops a move."""
    return replace(day, doors=(*day.doors, Door("Spare", "both", {"cold"})))


@pytest.mark.parametrize("make", [mixed_rules_day, freight_day])
def test_the_starts_shown_are_those_that_the_checker_accepts(make):
    compared = 0
    for day in map(make, range(40)):
        if not (plan := solve(day, "fcfs").plan):
            continue
        last = plan.last_slot + 3
        obstacles, roomy = Obstacles(day, plan), with_a_spare_door(day)
        for visit in (visit for visit in plan.visits if visit.first_slot >= day.now):
            slots = range(1, last - (visit.last_slot - visit.first_slot) + 1)
            legal = {slot for slot in slots if not faults_of_move(roomy, plan, visit.key, "Spare", slot)}
            shown = {
                slot
                for first, final in obstacles.open_starts(visit, last)
                for slot in range(first, final + 1)
            }
            assert visit.first_slot in shown
            assert shown <= legal if plan.short else shown == legal
            compared += 1
    assert compared > 50


@pytest.mark.parametrize(
    ("place", "is_hopeless"),
    [(Pin(1, "In 1"), True), (Pin(5, "Out 1"), True), (Pin(2, "In 1"), False), (Pin(5, "In 1"), False)],
    ids=["before it arrives", "wrong side", "on another truck", "free"],
)
def test_a_move_is_hopeless_only_if_no_other_truck_could_make_way(place, is_hopeless):
    day = day_of([(5, {"duration": 2}), (5, {"arrival": 2})], [5])
    assert TrialPlan(day, solve(day, "fcfs").plan, {("inbound", "I2"): place}).is_hopeless == is_hopeless


def test_a_truck_dropped_before_its_goods_is_shown_the_way_back():
    day = day_of([(5, {"arrival": 3})], [5])
    trial = TrialPlan(day, solve(day, "fcfs").plan, {("outbound", "O1"): Pin(1, "Out 1")})
    assert trial.faults == ["Rice is short by 5 at 06:00."]
    assert Obstacles(day, trial.plan).open_starts(trial.plan.by_key["outbound", "O1"], 6) == [(3, 6)]


def test_two_trucks_swap_in_two_moves():
    day = day_of([5, 5], [(10, {"arrival": 3})])
    plan, first = solve(day, "fcfs").plan, {("inbound", "I1"): Pin(2, "In 1")}
    assert TrialPlan(day, plan, first).faults == ["Door In 1 holds both I1 and I2 at 06:30."]
    swap = TrialPlan(day, plan, first | {("inbound", "I2"): Pin(1, "In 1")})
    assert swap.faults == []
    assert solve(swap.pinned_day(), "fcfs").plan.by_key == swap.plan.by_key
