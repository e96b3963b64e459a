from dataclasses import replace

import pytest

from crossdock import Pin, solve
from crossdock.analysis.compare.differences import differences
from crossdock.analysis.edits.changes import scaled, with_closure, with_doors, with_truck, with_trucks
from crossdock.analysis.edits.under_way import day_at
from tests.days import day_of

DAY = day_of([5, 5], [5, 5])
I1 = ("inbound", "I1")


@pytest.mark.parametrize(
    ("changed", "sentences"),
    [
        (DAY, []),
        (with_truck(DAY, I1, arrival=4), ["I1 arrives at 07:30, not 06:00."]),
        (
            with_truck(DAY, I1, due=2, needs="cold"),
            ["I1 is due at 07:00, not at any time.", "I1 needs a cold door, not a plain door."],
        ),
        (with_truck(DAY, I1, pin=Pin(3, "In 1")), ["I1 is pinned to 07:00 at door In 1."]),
        (with_trucks(DAY, {I1: None}), ["I1 is not coming."]),
        (with_doors(DAY, 2, 1), ["There are 2 inbound doors, not 1."]),
        (with_closure(DAY, "Out 1", [2, 3]), ["Door Out 1 is closed 06:30–07:30."]),
        (replace(DAY, transfer_slots=1), ["The transfer time is 30 min, not 0 min."]),
        (scaled(DAY, 2), ["4 trucks take another time at the door.", "4 trucks have other loads."]),
    ],
)
def test_each_change_is_told(changed, sentences):
    assert differences(DAY, changed) == sentences


def test_started_trucks_are_not_told_as_pinned():
    assert differences(DAY, day_at(DAY, solve(DAY).plan, 2, {})) == ["It is 06:30."]


def test_equal_clock_times_in_other_slots_are_no_change():
    halved = day_of([(5, {"arrival": 3, "duration": 2})], [], slot_minutes=15)
    assert differences(day_of([(5, {"arrival": 2})], []), halved) == [
        "The slot length is 15 min, not 30 min."
    ]
