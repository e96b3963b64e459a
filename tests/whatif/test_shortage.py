from crossdock.whatif.shortage import meanings
from tests.days import day_of


def test_each_rule_for_a_shortage_is_told_in_todays_figures():
    assert meanings(day_of([99], [50, (50, {"priority": 2})])) == {
        "ship_short": "Every truck leaves. O1 goes without 1 unit, so at best 99% ships.",
        "hold": "1 truck stays in the yard (O1), with orders for 50 units, so 50% ships.",
    }


def test_the_reason_against_holding_is_told_whole():
    day = day_of([(5, {"arrival": 4})], [(5, {"leaves_by": 2})], shortage="ship_short")
    assert meanings(day)["hold"].startswith("No plan is possible. O1 leaves by 07:00, too soon")
