from dataclasses import replace

import pytest

from crossdock import Door, Pin, check, solve
from crossdock.core.plan import units_carried
from crossdock.whatif.waits import could_wait, try_waits, with_wait
from tests.days import day_of, freight_day, working_day
from tests.examples import LATE

O1 = ("outbound", "O1")


def promised(day):
    return [(wait.minutes, wait.more) for wait in try_waits(day, solve(day).plan, O1, 30).helpful]


def test_only_a_wait_that_helps_is_offered():
    assert (
        try_waits(LATE, solve(LATE).plan, O1, 30).text == "If O1 waits, it carries 6 units more after 60 min."
    )


def test_a_wait_gains_nothing_while_the_door_is_closed():
    doors = [Door("In", "inbound"), Door("Out", "outbound", closed={3, 4})]
    day = day_of([(10, {"arrival": 3})], [(10, {"leaves_by": 2})], doors, shortage="ship_short")
    assert try_waits(day, solve(day).plan, O1, 30).text.startswith("Let O1 go")


@pytest.mark.parametrize(("crew", "waits"), [(2, [(30, 10)]), (1, [(60, 10)])])
def test_a_wait_needs_a_worker(crew, waits):
    day = day_of([(10, {"arrival": 3})], [(10, {"leaves_by": 2})], shortage="ship_short", crew=crew)
    assert promised(day) == waits


@pytest.mark.parametrize(("breaks", "waits"), [((), [(30, 2), (60, 4)]), ({5}, [(60, 2)])])
def test_waiting_gains_no_more_than_the_pace_allows(breaks, waits):
    # O1 takes 2 a slot, and must be away by 08:00. The last 6 of its 8 are ready at 07:30.
    inbound, outbound = [2, (6, {"arrival": 4})], [(8, {"duration": 4, "leaves_by": 4})]
    assert promised(day_of(inbound, outbound, shortage="ship_short", loading="live", breaks=breaks)) == waits


def test_a_pinned_truck_that_waits_does_not_start_in_the_break():
    outbound = [(5, {"pin": Pin(1), "leaves_by": 1})]
    assert promised(day_of([(5, {"arrival": 3})], outbound, shortage="ship_short", breaks={2})) == [(30, 5)]


def test_goods_taken_from_another_truck_are_told():
    outbound = [(5, {"leaves_by": 2, "priority": 3}), 5]
    day = day_of([(5, {"arrival": 3})], outbound, shortage="ship_short")
    assert (
        "5 units more after 30 min (other trucks lose 5 units)"
        in try_waits(day, solve(day).plan, O1, 30).text
    )


def with_tight_departures(day):
    outbound = [replace(truck, leaves_by=truck.arrival + truck.duration) for truck in day.outbound]
    return replace(day, outbound=outbound, shortage="ship_short")


@pytest.mark.parametrize("draw", [freight_day, working_day])
@pytest.mark.slow
def test_every_promise_is_a_checked_plan_that_a_new_solve_matches(draw):
    promises = 0
    for seed in range(30):
        day = with_tight_departures(draw(seed))
        plan = solve(day).plan
        for key in could_wait(day, plan) if plan else ():
            for wait in try_waits(day, plan, key, 30).helpful:
                later = with_wait(day, key, wait.minutes // day.slot_minutes)
                assert check(later, wait.result.plan) == check(wait.day, wait.result.plan) == [], seed
                carried = units_carried(later, wait.result.plan, key)
                assert carried == units_carried(day, plan, key) + wait.more, seed
                assert solve(later).missed == wait.result.missed < solve(day).missed, seed
                promises += 1
    assert promises >= 3
