from dataclasses import replace

import pytest

from crossdock import solve
from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.explain.freight_left import why_left
from tests.days import day_of, working_day
from tests.examples import NIGHT


def departure(room, **rules):
    return {}, {"destination": "Rice", "room": room, **rules}


def told(day):
    return [left[1:] for left in why_left(day, solve(day).plan)]


def test_what_is_beyond_all_the_room_is_not_blamed_on_a_late_truck():
    assert why_left(NIGHT, solve(NIGHT).plan) == [
        ("York", 1, "No room: 7 to go, and room for 6."),
        (
            "York",
            4,
            "Too late for Y1, which leaves at 07:00: it comes in on Late at 09:00 and is ready at 09:00.",
        ),
        ("Leeds", 3, "No room: 10 to go, and room for 7."),
    ]


def test_freight_may_be_too_late_for_one_truck_and_find_the_next_one_full():
    day = day_of([(7, {"arrival": 3})], [departure(5, leaves_by=1), departure(5)], shortage="ship_short")
    assert told(day) == [
        (
            2,
            "Too late for O1, which leaves at 06:30: it comes in on I1 at 07:00 and is ready at 07:00. No room on O2.",
        )
    ]


def test_freight_that_is_ready_while_its_truck_is_there_can_be_too_late_for_its_pace():
    day = day_of(
        [(6, {"arrival": 4})], [departure(8, duration=4, leaves_by=4)], shortage="ship_short", loading="live"
    )
    [(quantity, why)] = told(day)
    assert (quantity, why[:38]) == (4, "Too late for O1, which leaves at 08:00")


def test_freight_that_could_have_gone_is_not_called_late():
    day = day_of([5], [departure(5)], shortage="ship_short")
    assert why_left(day, replace(solve(day).plan, loading=())) == [
        ("Rice", 5, "It was on the floor, and was not loaded on O1.")
    ]


def test_freight_whose_only_truck_is_cancelled_is_still_left_behind():
    assert (7, "No truck goes there today.") in told(with_trucks(NIGHT, {("outbound", "Y1"): None}))


@pytest.mark.slow
def test_a_best_plan_has_a_good_reason_for_all_that_it_leaves():
    days = [day for day in map(working_day, range(400)) if day.destination_freight]
    solved = [(day, result) for day in days if (result := solve(day)).left_behind]
    assert len(solved) > 10
    for day, result in solved:
        found = [left for left in why_left(day, result.plan) if left.destination == "A"]
        assert sum(left.quantity for left in found) == result.left_behind["A"]
        assert not [left for left in found if "not loaded" in left.why]
