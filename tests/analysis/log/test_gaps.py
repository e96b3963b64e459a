from crossdock import solve
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.analysis.log.gaps import gaps_in
from crossdock.core.facts import Facts
from tests.days import day_of

DAY = day_of([1] * 6, [6])


def test_two_trucks_at_one_door_and_a_morning_with_no_record_are_asked_about():
    log = {
        ("inbound", "I2"): Facts(started=543, door="In 1"),
        ("inbound", "I1"): Facts(started=500, door="In 1"),
    }
    together, unseen = gaps_in(DAY, solve(DAY).plan, log, 600)
    assert together.startswith("I1 and I2 are at") and together.endswith("Has I1 left?")
    assert unseen.startswith("5 trucks that should be done have no record")


def test_a_day_that_went_to_plan_has_no_gap():
    plan = solve(DAY).plan
    assert list(gaps_in(DAY, plan, went_to_plan(DAY, plan, {}, 490), 490)) == []
