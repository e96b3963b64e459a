import pytest

from crossdock import Door, Pin, solve
from crossdock.analysis.explain.reasons import Reasons
from tests.days import day_of
from tests.examples import SOLVED


@pytest.mark.parametrize(
    ("day", "truck", "words"),
    [
        (day_of([(5, {"arrival": 3})], [5]), "I1", "arrives at 07:00 and goes straight"),
        (day_of([2, (5, {"arrival": 3})], [6]), "O1", "Until 07:00 it is waiting for 4 Rice from I2"),
        (day_of([9], [4, (5, {"priority": 2})]), "O1", "busy with O2"),
        (
            day_of([5], [5], [Door("A", "inbound"), Door("B", "outbound", closed={1, 2})]),
            "O1",
            "closed 06:00–07:00",
        ),
        (day_of([5], [(5, {"arrival": 4})], floor_capacity=2), "I1", "Until 07:30 the floor is too full"),
        (day_of([(5, {"pin": Pin(3)})], [5]), "I1", "pinned to 07:00"),
    ],
)
def test_reasons(day, truck, words):
    plan = solve(day).plan
    assert words in Reasons(day, plan).of(next(visit for visit in plan.visits if visit.truck == truck))[-1]


def test_every_wait_has_a_reason():
    for day, plan in SOLVED:
        for visit in plan.visits:
            last = Reasons(day, plan).of(visit)[-1]
            assert any(
                word in last
                for word in ("straight", "pinned", "waiting for", "too full", "busy with", "closed")
            )


def test_a_gap_that_is_too_short_is_told_as_such():
    doors = [Door("A", "inbound", closed={3})]
    day = day_of([(5, {"duration": 3})], [], doors)
    plan = solve(day).plan
    assert Reasons(day, plan).of(plan.visits[0])[-1] == (
        "From 06:00 to 07:30 no gap is long enough for its 90 min: its only door, A, is closed 07:00–07:30."
    )


def test_a_truck_that_starts_at_the_same_time_is_not_blamed():
    day = day_of([(5, {"duration": 2})] * 4, [], (2, 1))
    plan = solve(day, "fcfs").plan
    assert (
        Reasons(day, plan).of(plan.visits[-1])[-1] == "From 06:00 to 07:00 the doors are busy with I1 and I2."
    )


def test_reasons_know_the_crew_and_reserved_goods():
    day = day_of([(5, {"arrival": 2, "reserved": {"O1": {"Rice": 5}}}), 5], [5], crew=1)
    plan = solve(day).plan
    assert Reasons(day, plan).of(plan.by_key["outbound", "O1"])[1:] == [
        "Until 06:30 it is waiting for 5 Rice reserved for it from I1.",
        "From 06:30 to 07:00 it waits for 1 worker: there is 1 on duty, busy with I1.",
    ]
