"""Dates, times, durations, several days, and the slot that fits them."""

import datetime

import pytest

from crossdock import Day, Door, Truck
from crossdock.io.writing import day_workbook
from tests.io.reading.exports import arrivals, dues, minutes, reading, refusal, unsaid, xlsx

HEADER = "Direction;Truck;Product;Quantity"


def two_trucks(titles, first, second):
    return f"{HEADER};{titles}\nin;T1;Tea;4;{first}\nout;V1;Tea;4;{second}\n"


@pytest.mark.parametrize(
    "written",
    [
        "14-Apr-2027 13:30",
        "14APR27 1330",
        "April 14, 2027 1:30 PM",
        "Wed, Apr 14th 2027 at 1:30pm",
        "14 de abril de 2027 às 13h30",
        "Mi. 14. April 2027 13:30 Uhr",
        "mer. 14 avr. 2027 13h30",
        "14.04.2027 13.30.00",
        "4/14/27 1:30:00 PM EDT",
        "13:30 14/04/2027",
        "20270414133000",
        "2027-04-14T13:30:00.000+0200",
        "2027-04-14 13:30:00-03",
        "2027-04-14 13:30-03:00",
        "2027-04-14T13:30+02:00[Europe/Paris]",
        "14/04/2027 13:30 - 14:30",
        "46491,5625",
    ],
)
def test_dates_and_times_as_systems_write_them(written):
    assert arrivals(reading(two_trucks("ETA", written, written), date="2027-04-14"))["T1"] == "13:30"
    assert "2027-04-14" in refusal(two_trucks("ETA", written, written), date="2027-04-20")


@pytest.mark.parametrize(
    "window", ["13:30-14:30", "1330–1430", "1:30 - 2:30 PM", "13h30 às 14h30", "13:30 bis 14:30 Uhr"]
)
def test_a_window_begins_with_the_arrival_and_ends_with_the_due_time(window):
    found = reading(two_trucks("Appointment;Due", f"{window};", f";{window}"))
    assert (arrivals(found)["T1"], dues(found)) == ("13:30", {"V1": "14:30"})


@pytest.mark.parametrize(
    "titles", ["Arrival date;Arrival time", "APPT_DT;APPT_TM", "Datum;Ankunft", "Ship date;ETA"]
)
def test_dates_in_a_column_of_their_own(titles):
    found = reading(two_trucks(titles, "30/04/2027;09:00", "01/05/2027;08:00"))
    assert arrivals(found) == {"T1": "09:00", "V1": "08:00 +1"}
    assert not unsaid(found.warnings, "2 days", "2027-04-30 and 2027-05-01")


def test_days_without_times_do_not_become_one():
    found = reading(two_trucks("Date", "20270430", "20270502"))
    assert (arrivals(found), unsaid(found.warnings, "2 days")) == ({"T1": "06:00", "V1": "06:00 +2"}, [])


def test_one_day_of_several():
    week = two_trucks("Date;ETA;Due", "2027-04-30;07:00;", "2027-04-30;09:00;11:00") + (
        "in;T1;Tea;9;2027-05-01;08:00;\nout;V1;Tea;9;2027-05-01;10:00;12:00\n"
    )
    found = reading(week, date="2027-05-01")
    assert (found.day.date, found.day.supply, found.warnings) == ("2027-05-01", {"Tea": 9}, ())
    assert (arrivals(found), dues(found)) == ({"T1": "08:00", "V1": "10:00"}, {"V1": "12:00"})
    assert dues(reading(week)) == {"V1 (1)": "11:00", "V1 (2)": "12:00 +1"}
    assert "is not a date" in refusal(week, date="Friday")


def test_a_night_shift_is_one_day():
    night = two_trucks("ETA;Due", "2027-04-30 22:00;01:00", "2027-05-01 02:00;04:00")
    for found in (reading(night), reading(night, date="2027-04-30", start="22:00")):
        assert (arrivals(found), found.warnings) == ({"T1": "22:00", "V1": "02:00 +1"}, ())
        assert dues(found) == {"T1": "01:00 +1", "V1": "04:00 +1"}
    found = reading(two_trucks("Date;ETA", "2027-04-30;22:00", "2027-04-30;02:00"))
    assert (arrivals(found)["V1"], unsaid(found.warnings, "night shift")) == ("02:00 +1", [])


def test_times_in_several_zones_go_to_the_local_one():
    found = reading(two_trucks("ETA", "2027-04-30T23:00:00Z", "2027-05-01T10:30:00+09:00"))
    assert (arrivals(found), unsaid(found.warnings, "UTC+09:00")) == ({"T1": "08:00", "V1": "10:30"}, [])
    assert not unsaid(reading(two_trucks("ETA", "2027-04-30T07:00Z", "2027-04-30T08:00Z")).warnings, "UTC")


def test_excels_hours_past_midnight():
    times = [datetime.time(21), datetime.datetime(1900, 1, 1), datetime.datetime(1900, 1, 1, 2, 30), 1.125]
    rows = [[*HEADER.split(";"), "ETA"], *(["in", f"T{k}", "Tea", 1, time] for k, time in enumerate(times))]
    assert [*arrivals(reading(xlsx(rows))).values()] == ["21:00", "00:00 +1", "02:30 +1", "03:00 +1"]


def test_arrivals_in_minutes_count_from_the_start():
    assert arrivals(reading(two_trucks("Arrival (min)", 0, 120))) == {"T1": "06:00", "V1": "08:00"}


@pytest.mark.parametrize(
    ("title", "written"),
    [
        ("Duration (min)", "90.0000001"),
        ("Duration (h)", "1,4999999"),
        ("Duration", "0.0625"),
        ("Duration", "1 hr 30 mins"),
        ("Duration (sec)", "5400"),
    ],
)
def test_durations(title, written):
    found = reading(two_trucks(title, written, written))
    assert (minutes(found)["T1"], unsaid(found.notes, "Rounded")) == (90, ["Rounded"])


def test_small_durations_with_no_unit_are_a_question():
    text = two_trucks("Duration", "0.5", "2.5")
    assert "minutes, hours or slots" in refusal(text)
    assert minutes(reading(text, duration_unit="hours")) == {"T1": 30, "V1": 150}


@pytest.mark.parametrize(
    ("first", "second", "slot"),
    [
        ("07:00;60", "09:00;120", 60),
        ("07:00;45", "08:30;30", 15),
        ("06:20;20", "07:00;40", 20),
        ("07:03;30", "08:00;30", 5),
        ("05:50;7", "06:07;14", 7),
    ],
)
def test_the_longest_slot_that_rounds_nothing(first, second, slot):
    text = two_trucks("ETA;Duration (min)", first, second)
    found = reading(text, slot_minutes="auto", start="06:00")
    assert found.day.slot_minutes == slot
    assert reading(text).day.slot_minutes == 30


def test_the_automatic_slot_heeds_closures_and_needs_times():
    day = Day(
        [Door("D", "both", closed={4})], [Truck("T1", {"Tea": 1}, arrival=7, duration=6)], [], slot_minutes=10
    )
    assert reading(day_workbook(day), slot_minutes="auto", doors=None).day == day
    assert reading(two_trucks("Carrier", "A", "B"), slot_minutes="auto").day.slot_minutes == 30
    assert not unsaid(
        reading(two_trucks("ETA", "07:05", "08:00"), slot_minutes="auto").warnings, "one slot of 5 min"
    )
