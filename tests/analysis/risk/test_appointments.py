from dataclasses import replace

import pytest

from crossdock import check, measure, sample, solve
from crossdock.analysis.edits.under_way import day_at
from crossdock.analysis.risk.appointments import Appointments
from crossdock.core.detention import PRESETS
from tests.days import day_of
from tests.examples import CLOSED_FOR_LUNCH

DAY = day_of([(5, {"arrival": 7})], [(5, {"arrival": 2})], start="22:00", date="2027-12-31")
PLAN = solve(DAY, "fcfs").plan


def test_a_waiting_truck_is_asked_to_come_a_buffer_before_its_turn():
    assert Appointments(DAY, PLAN, 20).table[1:] == [
        [
            "O1",
            "outbound",
            "2028-01-01 00:30",
            "2027-12-31 22:30",
            "2028-01-01 01:00",
            "2028-01-01 01:30",
            "Out 1",
        ]
    ]


def test_no_truck_is_asked_to_come_earlier_or_to_leave_the_yard():
    assert Appointments(DAY, PLAN, 240).slots == {}


def test_a_truck_at_the_gate_gets_no_appointment():
    there_at_the_start = day_of([(5, {"arrival": 7})], [5])
    for day in (there_at_the_start, day_at(DAY, PLAN, 2, {}), day_at(DAY, PLAN, 3, {})):
        assert Appointments(day, PLAN, 0).booked_day == day
    assert Appointments(DAY, PLAN, 0, logged_as_arrived={("outbound", "O1")}).slots == {}


@pytest.mark.parametrize("tariff", PRESETS.values())
@pytest.mark.parametrize("day", [sample(), CLOSED_FOR_LUNCH, sample("night_hub"), sample("short_delivery")])
def test_the_plan_still_holds_and_with_no_delay_the_simulation_gives_its_figures(day, tariff):
    day = replace(day, detention=tariff)
    plan = solve(day, "fcfs").plan
    booked = Appointments(day, plan, 0)
    assert booked.slots
    assert check(booked.booked_day, plan) == []
    for each, outcomes in zip((day, booked.booked_day), booked.under_delays(0, 45), strict=True):
        waits = sum(visit.first_slot - each.by_key[visit.key].arrival for visit in plan.visits)
        assert set(outcomes.yard_minutes) == {waits * day.slot_minutes}
        assert outcomes.detention[0] == pytest.approx(float(measure(each, plan).detention))


def test_a_longer_buffer_absorbs_more_of_a_delay():
    finish = [
        Appointments(DAY, PLAN, buffer).under_delays(0.5, 45)[1].last_slot.mean() for buffer in (0, 120)
    ]
    assert finish[0] > finish[1]


def test_the_list_for_the_carriers_names_them():
    day = day_of([(5, {"arrival": 7})], [(5, {"carrier": "Ash", "arrival": 2})])
    assert [row[:3] for row in Appointments(day, PLAN, 0).table] == [
        ["Truck", "Direction", "Carrier"],
        ["O1", "outbound", "Ash"],
    ]
