"""Small days whose three answers are worked out by hand. Slots are 30 min from 06:00, with one door a side."""

import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from crossdock import InputError, Pin
from crossdock.core.detention import Detention
from crossdock.core.facts import Facts
from crossdock.review import tables, wording
from crossdock.review.reviewing import review
from tests.days import day_of
from tests.review.logs import each, logged, reviewed

HOUR = {"duration": 2}


def told(found):
    return " ".join([*wording.findings(found), *wording.cautions(found), *wording.method_notes(found)])


def test_a_log_to_the_minute_is_not_rounded_to_the_days_slots():
    day = day_of([(5, HOUR), (5, {"arrival": 3})], [])
    found = reviewed(day, I1="06:07 06:07 07:14", I2="06:11 07:14 07:27")
    # The plan has I1 first, as it was. With hindsight it waits for I2, 06:11–06:24, and ends at 07:31.
    assert each(found) == (67 + 76, 67 + 76, 84 + 13)
    assert wording.headline(found) == (
        "Trucks spent 2 h 23 min on site in 1 day, and planning with hindsight would have saved 46 min of it (32.2%)."
    )
    assert "could have saved more time" in told(found)


def test_the_first_sentence_does_not_hide_that_a_saving_makes_a_truck_late():
    day = day_of([(5, {"due": 2, **HOUR}), 5], [])
    found = reviewed(day, I1="06:00 06:00 07:00", I2="06:00 07:00 07:10")
    assert wording.headline(found).endswith("saved 50 min of it (38.5%), but with 1 more late truck.")


def test_a_plan_that_nobody_adjusts_waits_for_a_late_truck_and_that_is_told_as_a_loss():
    day = day_of([(5, HOUR), (5, {"arrival": 3, **HOUR})], []).with_tariff(Detention())
    found = reviewed(day, I1="09:10 09:10 10:10", I2="06:50 06:50 07:50")
    assert each(found) == (120, 60 + 260, 120)
    assert each(found, "detention") == (0, Fraction(140, 60) * 50, 0)
    assert "adds 3 h 20 min on site and $ 117 in detention. The terminal did better" in told(found)
    assert "saved none of it" in wording.headline(found)


def test_an_early_truck_waits_for_its_planned_time_and_no_plan_opens_the_terminal_early():
    day = day_of([(5, HOUR), (5, {"arrival": 5, **HOUR})], [])
    assert each(reviewed(day, I1="05:20 06:00 07:00", I2="07:15 07:15 08:15")) == (160, 100 + 105, 160)
    # The floor did start early, so hindsight may too.
    assert each(reviewed(day, I1="05:20 05:30 06:30", I2="08:00 08:00 09:00")) == (130, 100 + 60, 130)


def test_a_night_shift_that_began_the_evening_before():
    day = day_of([(5, HOUR), (5, {"arrival": 3})], [], start="00:00")
    past = logged(day, I2="01:00 01:00 01:30")
    past.log["inbound", "I1"] = Facts(-20, -10, 50)
    assert each(review([past], None, 20)) == (70 + 30, 80 + 30, 70 + 30)


@pytest.mark.parametrize(("status", "as_booked"), [("no_show", 120), ("cancelled", 60)])
def test_a_no_show_leaves_its_turn_empty_and_a_cancelled_truck_is_never_planned(status, as_booked):
    day = day_of([(5, {"duration": 2, "priority": 9}), (5, HOUR)], [])
    assert each(reviewed(day, I1=status, I2="06:00 06:30 07:30")) == (90, as_booked, 60)


def test_an_unbooked_truck_gets_the_first_door_that_is_free_by_the_plan():
    day = day_of([(5, HOUR), (5, {"arrival": 3, **HOUR}), (5, {"arrival": 2})], [])
    found = reviewed(
        day, unbooked=["I3"], I1="06:00 06:00 07:00", I2="07:00 07:00 08:00", I3="06:30 08:00 08:20"
    )
    assert each(found) == (60 + 60 + 110, 60 + 80 + 50, 60 + 80 + 50)
    assert found.measured.delays.trucks == 2 and "1 truck came unbooked" in told(found)


def test_a_break_inside_a_stay_is_time_on_site_but_no_handling():
    day = day_of([(5, HOUR)], [], breaks={4})
    found = reviewed(day, I1="06:00 07:00 08:30")
    assert each(found) == (150, 60, 60) and found.measured.rates.unloading == 5


def test_a_wait_for_goods_at_the_door_is_no_handling():
    day = day_of([(10, {"arrival": 5})], [(10, {})], transfer_slots=1)
    found = reviewed(day, I1="08:00 08:00 08:30", O1="06:00 06:00 09:00")
    assert found.days[0].true.handling["outbound", "O1"] == 30 and found.measured.rates.loading is None
    assert each(found) == (30 + 180,) * 3


def test_trucks_that_share_goods_are_not_taken_to_have_waited_if_some_sharing_spared_them():
    day = day_of([5, 5], [5, 5], doors=(1, 2), transfer_slots=1)
    times = {"I1": "06:00 06:00 06:30", "I2": "06:00 06:30 07:00"}
    found = reviewed(day, **times, O1="06:00 06:30 08:30", O2="06:00 07:00 07:30")
    assert found.days[0].true.handling["outbound", "O1"] == 120


def test_a_reloading_vehicle_is_one_stay_and_a_dropped_trailer_is_none_but_may_be_late():
    day = day_of([5, (5, {"dropped": True, "due": 2})], [(5, {"reloads": "I1"})], transfer_slots=1)
    found = reviewed(
        day.with_tariff(Detention()), I1="06:00 06:30 07:00", I2="06:00 07:00 07:30", O1="- 08:00 08:30"
    )
    assert each(found) == (150, 60, 60) and each(found, "late_trucks") == (1, 0, 0)
    assert [row[1:] for row in tables.stay_table(found)[1:]] == [
        ["I2", "Unload", None, "06:00", "06:00", "07:00", "07:30", None, None, None, "dropped trailer"],
        ["O1", "Unload and reload", None, "06:00", "06:00", "06:30", "08:30", 150, 30, 25, "came in as I1"],
    ]


def test_a_truck_with_a_gap_takes_up_a_door_and_counts_in_no_answer():
    day = day_of([5, (5, {"arrival": 2, **HOUR})], [])
    found = reviewed(day, I1="06:00 06:00 -", I2="06:30 07:30 08:30")
    # I1 takes as long as the rate that I2 shows.
    assert each(found) == (120, 90, 90) and found.days[0].least_minutes is None
    assert "No answer counts time on site for 1 truck" in told(found)


def test_on_a_short_day_the_trucks_that_left_leave_in_every_answer_and_a_held_one_in_none():
    day = day_of([9], [5, 5, 5], transfer_slots=1)
    found = reviewed(day, I1="06:00 06:00 06:30", O1="06:00 06:30 07:00", O2="06:00 07:00 07:30", O3="06:00")
    assert each(found)[::2] == (180, 180) and each(found, "left_behind") == (0, 0, 0)
    assert "came but was not loaded: 1" in told(found)


def test_freight_left_behind_comes_before_hours():
    day = day_of([8], [8], transfer_slots=1)
    found = reviewed(day, I1="08:00 08:00 08:30", O1="06:00 06:30 07:00")
    assert each(found, "left_behind") == (8, 0, 0) and each(found) == (90, 210, 210)
    assert wording.headline(found).endswith("leaves 8 fewer units behind, and adds 2 h on site.")
    assert tables.total_table(found)[0][1] == "Left behind"


def test_under_a_timetable_the_log_is_held_to_the_same_transfer_time_as_the_plans():
    departure = ({}, {"destination": "Rice", "room": 20, "leaves_by": 4})
    day = day_of([8, 5], [departure], transfer_slots=1, shortage="ship_short")
    found = reviewed(day, I1="06:00 06:00 06:30", I2="06:00 07:30 08:00", O1="06:00 07:30 08:00")
    assert each(found, "left_behind") == (5, 0, 0) and "it left as little as 0" in told(found)


def test_a_truck_that_came_after_its_departure_and_its_pin_is_late_in_every_answer():
    day = day_of([5], [(5, {"leaves_by": 4, "pin": Pin(3)})])
    found = reviewed(day, I1="06:00 06:00 06:30", O1="09:00 09:10 09:40")
    assert each(found, "late_trucks") == (1, 1, 1) and each(found) == (70, 60, 60)


def test_a_floor_that_cannot_hold_the_goods_is_lifted_and_that_is_said():
    found = reviewed(
        day_of([9], [9], floor_capacity=9, opening_stock={"Tea": 1}, transfer_slots=1),
        I1="06:00 06:00 06:30",
        O1="06:00 06:30 07:00",
    )
    assert each(found) == (90, 90, 90) and "does without the floor capacity" in told(found)


def test_a_floor_that_beat_the_plans_by_breaking_a_rule_is_said_to_have():
    found = reviewed(day_of([5, 5], []), I1="06:00 06:00 06:30", I2="06:00 06:00 06:30")
    assert each(found) == (60, 90, 90)
    assert "the terminal beat the best plan found" in told(found) and "holds both I1 and I2" in told(found)
    assert "saves" not in told(found) and "saved none" in wording.headline(found)


def test_a_stay_too_long_for_minute_slots_still_counts_to_the_minute():
    found = reviewed(day_of([(5, {"duration": 14})], []), I1="06:01 06:01 13:02")
    assert each(found) == (421,) * 3 and "round waits to as much as 3 min" in told(found)


def test_a_booking_without_a_duration_gets_the_rates_and_not_its_own_true_time():
    past = logged(day_of([10, 10], [], slot_minutes=5), I1="06:00 06:00 06:20", I2="06:00 06:20 07:20")
    found = review([replace(past, untimed=frozenset(past.day.by_key))], None, 20)
    assert [truck.duration * 5 for truck in found.days[0].booked_plan.day.inbound] == [40, 40]


def test_a_log_of_only_times_in_and_out_takes_the_shorter_stays_as_the_time_at_the_door():
    past = logged(day_of([5, 5], [], slot_minutes=1), I1="06:00 - 06:40", I2="06:00 - 07:50")
    found = review([replace(past, untimed=frozenset(past.day.by_key))], None, 20)
    assert each(found) == (150, 120, 120) and "a saving is overstated" in told(found)


def test_the_rates_and_the_set_up_are_recovered_from_the_stays():
    day = day_of([10, 20, 30], [10, 15, 20], doors=(3, 3))
    inbound = {"I1": "06:10 06:10 06:40", "I2": "06:30 06:30 07:20", "I3": "05:50 06:00 07:10"}
    outbound = {"O1": "06:00 08:00 08:40", "O2": "06:00 08:00 08:55", "O3": "06:00 08:00 09:10"}
    assert reviewed(day, **inbound, **outbound).measured.settings == {
        "late_percent": 33,
        "late_minutes": 20,
        "unload_rate": 30,
        "load_rate": 20,
        "setup_minutes": 10,
    }


def test_carriers_get_their_lateness_and_their_detention_by_the_tariff():
    north, south = {"carrier": "North", "capacity": 10}, {"carrier": "South"}
    tariff = Detention(1, 2, "tonne", from_arrival=True, currency="€")
    day = day_of([(5, north), (5, north), (5, north), (5, south)], [], doors=(3, 1), detention=tariff)
    found = reviewed(
        day, I1="06:20 07:00 07:50", I2="06:00 06:00 07:00", I3="no_show", I4="06:45 07:00 07:30"
    )
    assert tables.carrier_table(found)[1:] == [["North", 2, 1, 50, 20, 1, 30], ["South", 1, 0, 100, 45, 0, 0]]
    assert [row[8:11] for row in tables.stay_table(found, "North", only_charged=True)[1:]] == [[90, 90, 30]]
    assert "€ 2 an hour for each tonne" in wording.tariff_text(found)
    assert wording.tariff_text(found).startswith("Detention is ")


def test_a_stop_keeps_the_days_that_are_done_and_an_empty_day_is_named():
    good, empty = logged(day_of([5], []), I1="06:00 06:00 06:30"), logged(day_of([5], [], date="2027-03-02"))
    stop = threading.Event()
    found = review([empty, good, good], stop=stop, progress=lambda done: done == 2 and stop.set())
    assert (len(found.days), found.not_reached) == (1, 1)
    assert "Stopped with 1 day to go" in told(found) and "Left out: 2027-03-02" in told(found)
    with pytest.raises(InputError, match="no time at which a truck finished"):
        review([empty])
