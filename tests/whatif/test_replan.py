import pytest

from crossdock import InputError, Pin, Visit, check, replan, sample, solve
from crossdock.analysis.edits.changes import with_closure, with_truck, with_trucks
from crossdock.core.generators.plain import generate_terminal
from tests.days import day_of
from tests.examples import CLOSED_FOR_LUNCH


@pytest.mark.parametrize(
    ("day", "now"), [(sample(), 4), (CLOSED_FOR_LUNCH, 4), (generate_terminal(60, 60, 50, 6), 6)]
)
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
