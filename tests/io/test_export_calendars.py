"""Times that only the columns, dates and shifts around them complete."""

import datetime
from dataclasses import replace

import pytest

from crossdock.core.fields.text import cell_of
from crossdock.core.terminal import Terminal
from crossdock.core.values.clock import Clock
from crossdock.io.columns import SETTINGS
from crossdock.io.day_tables import with_settings
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.upload import read_upload

ENGLISH, GERMAN = "Direction;Truck;Product;Quantity", "Richtung;LKW;Artikel;Menge"


def read(titles, first, second, core=ENGLISH, **options):
    text = f"{core};{titles}\nin;Mill;Flour;10;{first}\nout;Baker;Flour;10;{second}\n"
    return read_upload([("day.csv", text.encode())], ReadOptions(doors=1, **options))


def times(day):
    return [(day.clock.begins(t.arrival), t.due and day.clock.ends(t.due)) for _, t in day.trucks()]


@pytest.mark.parametrize(
    ("core", "titles", "first", "second"),
    [
        (ENGLISH, "Appt time;AM/PM;Due;AM/PM", "7:00;AM;12:30;PM", "6:30;PM;9:00;PM"),
        (ENGLISH, "Arrival;;Due;Half", "0700;a.m.;1230;p.m.", "0630;p.m.;21:00;p.m."),
        (GERMAN, "Ankunft;Tageshälfte;Due", "7:00;vorm.;12:30", "6:30;nachm.;21:00"),
    ],
)
def test_a_column_of_am_and_pm_completes_the_time_beside_it(core, titles, first, second):
    reading = read(titles, first, second, core)
    assert times(reading.day) == [("07:00", "12:30"), ("18:30", "21:00")]
    assert not reading.warnings


@pytest.mark.parametrize(
    "empty",
    [
        "1900-01-01 00:00:00",
        "31.12.9999 23:59",
        "0001-01-01T00:00:00",
        "01.01.1970 01:00",
        "00.00.0000",
        "30.12.1899",
    ],
)
def test_a_databases_first_or_last_date_is_no_time(empty):
    reading = read("Ankunft;Due", f"16.02.2027 07:00;{empty}", "16.02.2027 09:00;16.02.2027 11:00", GERMAN)
    assert times(reading.day) == [("07:00", None), ("09:00", "11:00")]
    assert not reading.warnings


def test_among_bare_times_the_first_date_is_midnight():
    day = read("Arrival", "1900-01-01 22:00:00", "1900-01-01 00:00:00").day
    assert times(day) == [("22:00", None), ("00:00 +1", None)]


@pytest.mark.parametrize(
    ("titles", "first", "second"),
    [("Arrival", "31 Dec 23:00", "1 Jan 01:00"), ("Datum;Ankunft", "31.12.;23:00", "01.01.;01:00")],
)
def test_dates_with_no_year_cross_new_year(titles, first, second):
    reading = read(titles, first, second)
    assert times(reading.day) == [("23:00", None), ("01:00 +1", None)]
    assert not reading.warnings


@pytest.mark.parametrize(
    ("titles", "first", "second"),
    [
        ("Arrival (UTC);Due (local)", "12:00;", "14:00;11:00"),
        ("Ankunft;Zeitzone;Due (local)", "13:00;+1;", "08:00;-6;11:00"),
        ("Arrival;TZ;Due", "12:00;UTC;", "14:00;UTC;17:00"),
    ],
)
def test_a_zone_in_a_header_or_a_column_holds_for_its_times(titles, first, second):
    reading = read(titles, first, second, date="2027-02-16", time_zone="America/Chicago")
    assert times(reading.day) == [("06:00", None), ("08:00", "11:00")]


def test_with_no_zone_times_in_utc_beside_local_ones_are_a_warning():
    assert "Some times are marked as UTC" in read("ETA UTC;Due", "12:00;", "14:00;18:00").warnings[0]


def test_a_zone_of_the_warehouse_is_no_time_zone():
    assert times(read("Arrival;Zone", "07:00;West", "09:00;Z").day) == [("07:00", None), ("09:00", None)]


@pytest.mark.parametrize(
    ("titles", "first", "second", "date"),
    [
        ("Arrival", "2027-02-16 07:00", "2027-02-16 09:00", "2027-02-16"),
        ("Datum;Ankunft", "16.02.2027;22:00", "16.02.2027;01:00", "2027-02-16"),
        ("Arrival", "2027-02-16 22:00", "2027-02-17 01:00", "2027-02-16"),
        ("Arrival", "2027-02-16 07:00", "2027-02-18 09:00", None),
        ("Arrival", "03/04/2027 07:00", "03/04/2027 09:00", None),
        ("Arrival", "16 Feb 07:00", "16 Feb 09:00", None),
        ("Arrival", "07:00", "09:00", None),
    ],
)
def test_a_file_of_one_day_gives_its_date_unless_that_is_a_guess(titles, first, second, date):
    day = read(titles, first, second).day
    assert (day.date, day.format) == (date, 2 if date else 1)


def test_a_date_with_no_year_takes_that_of_the_day():
    year = datetime.date.today().year + 3
    assert read("Arrival", "16 Feb 07:00", "16 Feb 09:00", date=f"{year}-02-16").day.outbound[0].arrival == 7


def crew_text(day):
    return cell_of(SETTINGS["crew"], day.crew, day.clock)


@pytest.mark.parametrize(
    ("start", "written", "crew"),
    [
        (
            "15:00",
            "6 from 06:00, 4 from 14:00, 2 from 22:00",
            "4, 2 from 22:00, 6 from 06:00 +1, 4 from 14:00 +1",
        ),
        ("09:00", "6 desde 06:00; 4 desde 08:00", "4, 6 from 06:00 +1, 4 from 08:00 +1"),
        ("03:00", "6 from 06:00, 2 from 22:00", "2, 6 from 06:00, 2 from 22:00"),
        ("07:00", "6 from 06:00, 4 from 14:00", "6, 4 from 14:00"),
        ("06:00", "6 from 07:00, 4 from 14:00", "0, 6 from 07:00, 4 from 14:00"),
    ],
)
def test_the_crew_at_the_start_is_the_last_to_have_begun(start, written, crew):
    day = read("Arrival", "", "", start=start).day
    assert crew_text(with_settings(day, crew=written).day) == crew


def test_a_later_start_finds_the_same_crew_in_a_form_and_in_a_terminal():
    day = with_settings(read("Arrival", "", "").day, crew="6, 4 from 14:00, 2 from 22:00").day
    later = with_settings(day, start="15:00").day
    assert crew_text(later) == "4, 2 from 22:00, 6 from 06:00 +1, 4 from 14:00 +1"
    assert replace(later, crew=Terminal.of(day).on_clock(Clock(900, 30)).settings["crew"]) == later
    assert with_settings(later, start="06:00").day.crew == day.crew
