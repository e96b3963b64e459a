"""Who is waiting, next and overdue, and times as a foreman types them."""

from dataclasses import replace

import pytest

from crossdock import InputError, solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.core.facts import Facts
from crossdock.core.plan import plan_of, visit_of
from crossdock.core.values.clock import Clock
from crossdock.ui.today.board import DayBoard
from crossdock.ui.today.typed_times import nearest_minute, past_minute
from crossdock.ui.today.wording import words_for
from tests.days import day_of

# From 22:00 in half hours, so I3 is expected at midnight.
NIGHT = day_of(
    [(5, {"arrival": 2, "carrier": "Leeds Haulage"}), (5, {"arrival": 3}), (5, {"arrival": 5})],
    [(15, {"reloads": "I3", "destination": "Hull"})],
    (2, 1),
    start="22:00",
)
I1, I2, I3, O1 = NIGHT.by_key


def plan_at(doors=("In 1", "In 1", "In 1", "Out 1")):
    places = zip(NIGHT.by_key, doors, (2, 3, 5, 6), strict=True)
    return plan_of(NIGHT, [visit_of(NIGHT, *place) for place in places])


def board(log, now, day=NIGHT):
    return DayBoard(day, plan_at(), log, now)


def names(cards):
    return [card.truck.id for card in cards]


def test_waiting_overdue_and_expected_across_midnight():
    log = {I2: Facts(1370)}
    before, after = board(log, 1440), board(log, 1441)
    assert [names(cards) for cards in (before.waiting, before.overdue, before.expected)] == [
        ["I2"],
        ["I1"],
        ["I3"],
    ]
    assert [words_for(after, card).state for card in after.overdue] == ["1 h 31 min overdue", "1 min overdue"]


def test_a_replan_does_not_hide_that_a_truck_is_overdue():
    day = with_truck(NIGHT, I1, arrival=4, booked_arrival=2)
    assert names(board({}, 1360, day).overdue) == ["I1"]


def test_a_truck_that_missed_its_turn_does_not_stay_next_and_a_cancelled_one_never_is():
    assert board({}, 1340).doors[0].next.key == I1
    assert board({I2: Facts(1370)}, 1385).doors[0].next.key == I2
    assert board({I1: Facts(status="cancelled")}, 1340).doors[0].next.key == I2


def test_a_truck_is_at_the_door_that_the_log_names_even_with_another():
    log = {key: Facts(started=1360, door=door) for key, door in ((I1, "In 2"), (I2, "In 2"), (I3, "Yard"))}
    doors = board(log, 1390).doors
    assert {door.name: names(door.at) for door in doors} == {
        "In 1": [],
        "In 2": ["I1", "I2"],
        "Out 1": [],
        "Yard": ["I3"],
    }


def test_a_vehicle_that_reloads_arrives_once_and_waits_once_it_is_empty():
    assert "arrived" not in board({}, 1500).card(O1).steps and "O1" not in names(board({}, 1500).overdue)
    assert names(board({I3: Facts(1430)}, 1435).waiting) == ["I3"]
    [emptied] = board({I3: Facts(1430, 1440, 1475)}, 1480).waiting
    assert (emptied.key, emptied.since) == (O1, 1475)
    assert board({I3: Facts(status="cancelled")}, 1400).card(O1).steps[0] == "arrived"


def test_a_held_truck_has_no_door_and_is_not_overdue():
    day = day_of([5], [5, 9])
    late = DayBoard(day, solve(day).plan, {}, 600)
    [held] = late.held
    assert (held.steps, words_for(late, held).place) == (("arrived",), "Held for lack of goods")
    assert held not in late.overdue


def test_with_no_arrival_times_a_truck_is_expected_when_its_door_is():
    day = day_of([1, 1, 1], [3])
    assert len(DayBoard(day, solve(day).plan, {}, 365).overdue) == 1


def test_a_changed_door_is_marked_until_the_truck_is_there():
    moved = DayBoard(
        NIGHT, plan_at(("In 2", "In 2", "In 1", "Out 1")), {I1: Facts(started=1350)}, 1355, [plan_at()]
    )
    assert [words_for(moved, card).old_door for card in moved.cards] == ["", "In 1", "", ""]


def test_search_ignores_case_spaces_and_dashes_and_puts_the_plate_first():
    plates = {"I1": "XAB12 CDE", "I2": "AB12-CDE", "I3": "I3"}
    day = replace(NIGHT, inbound=[replace(truck, id=plates[truck.id]) for truck in NIGHT.inbound])
    found = DayBoard(day, solve(day).plan, {}, 1320).search
    assert names(found(" ab 12cde")) == ["AB12-CDE", "XAB12 CDE"]
    assert [names(found(text)) for text in ("leeds h", "HULL", "?", "Ely")] == [["XAB12 CDE"], ["O1"], [], []]


@pytest.mark.parametrize(
    ("text", "start", "now", "minute"),
    [
        ("09:03", 360, 580, 543),
        ("903", 360, 580, 543),
        ("0610", 360, 1320, 370),
        ("23:50", 1320, 1500, 1430),
        ("0.20", 1320, 1500, 1460),
        ("00:20 +1", 1320, 1500, 1460),
        ("23:40", 30, 60, -20),
    ],
)
def test_a_typed_time_is_the_last_at_which_the_clock_showed_it(text, start, now, minute):
    assert past_minute(text, Clock(start, 5), now) == nearest_minute(text, Clock(start, 5), start) == minute


@pytest.mark.parametrize(
    ("text", "start", "now"), [("09:50", 360, 570), ("01:30", 1320, 1500), ("soon", 0, 9)]
)
def test_a_time_that_is_still_to_come_or_is_none_is_refused(text, start, now):
    with pytest.raises(InputError, match=text):
        past_minute(text, Clock(start, 5), now)


def test_nobody_is_overdue_on_a_day_that_is_still_ahead():
    late = board({}, 23 * 60 + 10)
    assert names(late.overdue) == ["I1", "I2"]
    assert replace(late, is_ahead=True).overdue == []
