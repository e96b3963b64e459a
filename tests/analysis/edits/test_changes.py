from dataclasses import replace
from fractions import Fraction

import pytest

from crossdock import InputError, Pin, replan, solve
from crossdock.analysis.edits.changes import scaled, with_doors, with_handling_rate, with_truck, with_trucks
from tests.days import day_of
from tests.examples import CLOSED_FOR_LUNCH


def test_durations_from_a_handling_rate_and_from_scaling():
    day = with_handling_rate(day_of([10, 11], [21]), units_per_hour=30, setup_minutes=10)
    assert [truck.duration for _, truck in day.trucks()] == [1, 2, 2]
    assert [(truck.units, truck.duration) for truck in scaled(day, 2).inbound] == [(20, 2), (22, 4)]


@pytest.mark.parametrize(
    ("percent", "durations"),
    [(101, [1, 1, 1, 2]), (120, [1, 1, 1, 3]), (140, [1, 2, 1, 3]), (10, [1, 1, 1, 1])],
)
def test_total_door_time_follows_the_volume(percent, durations):
    day = day_of([5, 9, 5, (5, {"duration": 2})], [])
    assert [truck.duration for truck in scaled(day, Fraction(percent, 100)).inbound] == durations


def test_doors_that_trucks_have_started_at_cannot_go():
    day = day_of([5, 5], [], (2, 1))
    with pytest.raises(InputError, match="already started at 2 inbound doors"):
        with_doors(replan(day, solve(day, "fcfs").plan, 2).day, 1, 1)


def test_fewer_doors_keep_the_pinned_and_the_cold_one():
    day = with_truck(CLOSED_FOR_LUNCH, ("inbound", "Bakery"), pin=Pin(door="In 3"))
    assert [door.id for door in with_doors(day, 2, 1).doors] == ["In 1", "In 3", "Out 1"]
    assert with_doors(day, 4, 3).doors[3] == replace(day.doors[1], id="In 4")


def test_what_if_changes_keep_reservations_sound():
    day = day_of([(6, {"reserved": {"O1": {"Rice": 4}}})], [4, 2])
    assert scaled(day, 2).inbound[0].reserved == {"O1": {"Rice": 8}}
    assert not with_trucks(day, {("outbound", "O1"): None}).inbound[0].reserved
