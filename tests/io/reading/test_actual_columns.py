"""A day is planned from what was booked, whatever stands beside it."""

from dataclasses import replace

import pytest

from crossdock import Pin
from crossdock.io.day_json import day_to_json
from crossdock.io.writing import day_workbook
from tests.io.reading.exports import arrivals, dues, reading

LOADS = "Direction,Truck,Product,Quantity"
PLAIN = f"{LOADS},Arrival\nin,I1,Rice,5,08:00\nout,O1,Rice,5,10:00\n"


@pytest.mark.parametrize(
    "header",
    [
        "Arrival,Arrived,Started,Finished,Door",
        "Appointment,Gate in,Dock in,Dock out,Dock",
        "Booked,Check-in,Start,End,Door",
        "Planned arrival,Actual arrival,Actual start,Actual departure,Actual door",
        "ETA,Arrival,Started,Gate out,Door",
        "Time slot,ATA,At door,ATD,Bay",
        "Chegada prevista,Chegada real,Início,Saída real,Doca",
        "Soll-Ankunft,Ist-Ankunft,Beginn,Ende,Tor",
    ],
)
def test_the_actual_columns_change_nothing_and_draw_one_note(header):
    found = reading(
        f"{LOADS},{header},Status\nin,I1,Rice,5,08:00,08:40,09:00,09:45,In 1,Done\nout,O1,Rice,5,10:00,,,,,\n"
    )
    assert found.day == reading(PLAIN).day
    assert not found.warnings
    assert sum("actual" in note.replace("Actual", "") for note in found.notes) == 1


def test_the_time_at_the_door_stays_a_duration():
    found = reading(
        f"{LOADS},ETA,Arrived,At door\nin,I1,Rice,5,08:00,08:10,1:30\nout,O1,Rice,5,10:00,10:00,0:30\n"
    )
    assert [truck.duration for _, truck in found.day.trucks()] == [3, 1]


def test_a_booked_departure_is_not_filled_in_from_the_actual_one():
    found = reading(f"{LOADS},Due,Actual departure\nin,I1,Rice,5,,09:00\nout,O1,Rice,5,10:00,\n")
    assert dues(found) == {"O1": "10:00"}


@pytest.mark.parametrize("title", ["Gate in", "Actual arrival"])
def test_with_nothing_booked_the_gates_time_is_planned_by(title):
    assert arrivals(reading(PLAIN.replace("Arrival", title))) == {"I1": "08:00", "O1": "10:00"}


def test_a_column_that_is_chosen_as_the_arrival_is_it():
    text = f"{LOADS},ETA,Arrived\nin,I1,Rice,5,08:00,09:00\nout,O1,Rice,5,10:00,11:00\n"
    assert arrivals(reading(text, columns={"arrival": "Arrived"})) == {"I1": "09:00", "O1": "11:00"}


@pytest.mark.parametrize("write", [day_to_json, day_workbook])
@pytest.mark.parametrize("start", ["06:00", "22:00"])
def test_what_a_log_recorded_reads_back(write, start):
    day = reading(PLAIN).day
    logged = replace(
        day.inbound[0], arrival=3, pin=Pin(4, "In 1"), started=True, logged_end=7, booked_arrival=1
    )
    waiting = replace(day.outbound[0], booked_arrival=44)
    day = replace(day, start=start, now=9, inbound=(logged,), outbound=(waiting,))
    assert reading(write(day), doors=None).day == day


@pytest.mark.parametrize("title", ["Logged end", "Arrival before the log", "Log arrival", "End logged"])
def test_no_column_of_an_export_is_taken_for_what_a_log_recorded(title):
    text = f"{LOADS},Arrival,{title}\nin,I1,Rice,5,08:00,09:00\nout,O1,Rice,5,10:00,11:00\n"
    assert reading(text).day == reading(PLAIN).day
