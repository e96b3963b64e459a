import random
from dataclasses import replace

import pytest

from crossdock import Door, Pin, sample, solve
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.analysis.risk.outlook import outlook
from crossdock.core.facts import Facts
from crossdock.core.values.clock import minutes_of
from tests.days import day_of, working_day

I1, I2, O1, O2 = ("inbound", "I1"), ("inbound", "I2"), ("outbound", "O1"), ("outbound", "O2")


def at(time):
    return int(minutes_of(time))


def seen(day, now, **facts):
    """The outlook of a day that went to plan, but for these trucks."""
    plan = solve(day, "fcfs").plan
    log = went_to_plan(day, plan, {}, at(now))
    log = {**log, **{("inbound" if name[0] == "I" else "outbound", name): it for name, it in facts.items()}}
    return outlook(day, plan, log, at(now))


def planned_days():
    days = [*map(working_day, range(120)), *map(sample, ["grocery_morning", "groupage_night"])]
    return [(day, plan) for day in days if (plan := solve(day, "fcfs").plan)]


def test_a_day_that_went_to_plan_holds_at_any_minute_even_with_taps_a_little_off():
    draw, cases = random.Random(0), planned_days()
    assert len(cases) > 30
    for day, plan in cases:
        assert outlook(day, plan, {}, day.clock.start - draw.choice([0, 600])).holds
        for _ in range(4):
            now = draw.randint(day.clock.start, day.clock.minute_at(plan.last_slot + 2))
            log = went_to_plan(day, plan, {}, now)
            assert outlook(day, plan, log, now).reasons == ()
            off = {
                key: replace(
                    facts, **{name: time + draw.randint(-4, 4) for name, time in facts.times.items()}
                )
                for key, facts in log.items()
            }
            assert outlook(day, plan, off, now + draw.randint(0, 4)).reasons == ()


def test_any_log_has_an_outlook_and_each_risk_a_reason():
    draw, alarms = random.Random(1), 0
    for day, plan in planned_days():
        now, log = day.clock.minute_at(draw.randint(1, plan.last_slot + 1)) + 7, {}
        for key in [*day.by_key, ("inbound", "Stranger")]:
            times = sorted(draw.randint(day.clock.start - 20, now) for _ in range(3))
            door = draw.choice([None, "99", *(door.id for door in day.doors)])
            status = draw.choice([None, None, None, "cancelled", "no_show"])
            log[key] = Facts(*(time if draw.random() < 0.4 else None for time in times), door, status)
        ahead = outlook(day, plan, log, now)
        alarms += bool(ahead.at_risk)
        assert len(ahead.reasons) <= 4 and not (ahead.at_risk and ahead.holds)
        assert all(risk.minutes > 5 or risk.units > 0 for risk in ahead.at_risk)
    assert alarms > 5


@pytest.mark.parametrize("minutes", [8, 25, 40])
def test_an_overdue_truck_puts_its_departure_at_risk_by_the_real_minutes_not_by_slots(minutes):
    day = day_of([5], [(5, {"due": 2, "arrival": 2})], transfer_slots=1)
    ahead = seen(day, f"06:{minutes:02}", I1=Facts(), O1=Facts(arrived=at("06:00")))
    assert ahead.reasons == (f"I1 is {minutes} min overdue.",)
    (risk,) = ahead.at_risk
    assert (risk.key, risk.threat, risk.minutes, risk.because) == (O1, "due", minutes, I1)
    assert risk.text == f"O1 would be {minutes} min late for 07:00, because of I1."


def test_an_overdue_truck_that_can_still_make_its_door_time_is_no_alarm():
    assert seen(day_of([(5, {"pin": Pin(3)})], [5]), "06:40", I1=Facts()).holds


def test_lateness_that_the_plan_had_is_no_risk():
    day = day_of([(5, {"duration": 2})], [(5, {"due": 1})])
    assert seen(day, "06:20").holds
    (risk,) = seen(day, "06:20", I1=Facts(started=at("06:20"))).at_risk
    assert risk.text == "O1 would be 50 min late for 06:30 (20 min more than planned), because of I1."


def test_a_truck_at_another_door_is_an_alarm_only_if_it_is_in_the_way():
    doors = [Door(name, "inbound") for name in "567"]
    day = day_of([(5, {"duration": 3, "pin": Pin(1, "5")}), (5, {"pin": Pin(2, "6")})], [], doors)
    for door in ("7", "Yard ramp"):
        assert seen(day, "06:10", I1=Facts(started=at("06:00"), door=door)).holds
    ahead = seen(day, "06:10", I1=Facts(started=at("06:00"), door="6"))
    assert ahead.reasons == ("I1 is at door 6, where I2 is due at 06:30.",)


def test_a_truck_that_has_not_finished_keeps_its_door_and_is_blamed_for_the_queue():
    day = day_of([5, 5], [(10, {"leaves_by": 2})])
    waiting = Facts(arrived=at("06:00"))
    ahead = seen(day, "06:50", I1=Facts(started=at("06:00")), I2=waiting, O1=waiting)
    assert ahead.reasons == ("I1 is still at In 1, 20 min after its time.",)
    assert [risk.text for risk in ahead.at_risk] == [
        "O1 would miss its 07:00 departure by 20 min, because of I1."
    ]


def test_freight_misses_a_fixed_departure_and_the_worst_comes_first():
    inbound = [{"A": 5}, ({"A": 3, "B": 1}, {"arrival": 2})]
    outbound = [({"A": 8}, {"leaves_by": 3, "arrival": 3}), ({"B": 1}, {"due": 2})]
    day = day_of([(inbound[0], {}), inbound[1]], outbound, (1, 2), shortage="ship_short", transfer_slots=1)
    ahead = seen(day, "06:50", I2=Facts())
    assert [(risk.key, risk.threat, risk.units) for risk in ahead.at_risk] == [
        (O1, "freight", 3),
        (O2, "due", 0),
    ]
    assert ahead.at_risk[0].text == "O1 would leave without 3 of its 8, because of I2."


def test_a_cancelled_truck_brings_nothing_and_frees_its_door():
    day = day_of([5, 5], [(5, {"arrival": 4})])
    assert seen(day, "08:00", I2=Facts(status="cancelled")).holds
    ahead = seen(day, "06:10", I1=Facts(status="no_show"))
    assert ahead.reasons == ("I1 is a no-show.",) and ahead.at_risk[0].units == 5


def test_addressed_freight_without_a_truck_is_an_alarm():
    day = day_of([(5, {"reserved": {"O1": {"Rice": 5}}})], [5], shortage="ship_short")
    assert seen(day, "06:00", O1=Facts(status="cancelled")).reasons == (
        "O1 is cancelled, and its freight has no truck.",
    )
    assert "O1 left before I1 was unloaded." in seen(day, "06:35", I1=Facts()).reasons


def test_a_truck_that_the_day_lacks_is_named_until_it_has_left():
    day = day_of([5], [5])
    assert seen(day, "06:10", I9=Facts(arrived=at("06:05"))).reasons == (
        "I9 is here, and is not in the plan.",
    )
    assert seen(day, "06:10", I9=Facts(finished=at("06:05"))).holds


def test_a_truck_that_missed_its_turn_is_blamed_and_not_the_one_that_kept_its_own():
    day = day_of([5, (5, {"duration": 2})], [(5, {"due": 1})])
    assert seen(day, "06:40", I1=Facts(), O1=Facts(arrived=at("06:00"))).reasons == ("I1 is 40 min overdue.",)
