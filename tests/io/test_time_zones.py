"""The two nights on which the clocks change, from the file to the paper."""

import json
from dataclasses import replace

import pytest

from crossdock import InputError, solve
from crossdock.analysis.edits.redating import redated
from crossdock.analysis.log.stays import minute_meant
from crossdock.charts.style import time_axis
from crossdock.cli import main
from crossdock.core.door import make_doors
from crossdock.core.facts import Facts
from crossdock.core.terminal import Terminal
from crossdock.core.values.clock import Clock
from crossdock.io.day_json import day_from_json, day_to_json
from crossdock.io.day_tables import with_settings
from crossdock.io.fresh_export import read_as_change
from crossdock.io.log_files import read_log
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.upload import attempt, read_upload
from crossdock.io.terminal_files import moved_into, read_terminal
from crossdock.io.terminal_json import terminal_to_json
from crossdock.io.writing import day_workbook

BERLIN, SPRING, AUTUMN, PLAIN = "Europe/Berlin", "2027-03-27", "2027-10-30", "2027-06-05"
HEADER = "Direction,Truck,Product,Quantity,Arrival,Leaves by"


def listing(*times, header=HEADER):
    """The first truck brings the goods, and each of the others takes one."""
    lines = [f"in,I,Rice,9,{times[0]}", *(f"out,O{k},Rice,1,{time}" for k, time in enumerate(times[1:], 1))]
    return [("day.csv", "\n".join([header, *lines]).encode())]


def night(date, *times, zone=BERLIN, **options):
    options = {"doors": 1, "date": date, "time_zone": zone, "start": "22:00"} | options
    return read_upload(listing("22:00", *times), ReadOptions(**options))


def arrivals(day):
    return [day.clock.begins(truck.arrival) for truck in day.outbound]


@pytest.mark.parametrize(
    ("zone", "date", "hours"),
    [
        (BERLIN, SPRING, 7),
        (BERLIN, AUTUMN, 9),
        (BERLIN, PLAIN, 8),
        (None, SPRING, 8),
        ("America/Chicago", "2027-03-13", 7),
        ("America/Santiago", "2027-04-03", 9),
        ("Australia/Lord_Howe", "2027-10-02", 7.5),
    ],
)
def test_a_night_is_as_long_as_it_really_is(zone, date, hours):
    day = night(date, "06:00", zone=zone).day
    assert (day.outbound[0].arrival - 1) / 2 == hours
    assert arrivals(day) == ["06:00 +1"]


def test_a_day_that_starts_after_the_change_keeps_its_start_and_times_what_came_before():
    clock = Clock(360, 30).on("2027-03-28", BERLIN)
    assert (clock.begins(1), clock.change_text(20)) == ("06:00", "")
    assert clock.start - clock.elapsed(90) == 210
    assert Clock(150, 30).on("2027-03-28", BERLIN).start_text == "03:30"


def test_a_time_that_does_not_exist_is_named_and_moves_to_the_safe_side():
    reading = night(SPRING, "02:30", "01:00,02:30")
    assert arrivals(reading.day) == ["03:30 +1", "01:00 +1"]
    assert reading.day.clock.ends(reading.day.outbound[1].leaves_by) == "03:00 +1"
    assert "row 3, column E (Arrival): '02:30' does not exist" in reading.warnings[0]


def test_a_time_that_comes_twice_is_the_first_unless_it_says_otherwise_or_cannot_be():
    reading = night(AUTUMN, "02:30", "02:30 (2nd)", "02:30 (1st),02:30")
    assert arrivals(reading.day) == ["02:30 (1st) +1", "02:30 (2nd) +1", "02:30 (1st) +1"]
    assert reading.day.clock.ends(reading.day.outbound[2].leaves_by) == "02:30 (2nd) +1"
    assert "comes twice" in reading.warnings[0]
    assert "'O2'" not in reading.warnings[0]


def test_times_with_offsets_go_into_the_zone_and_give_the_date():
    files = listing(
        "2027-10-30T20:00Z", "2027-10-31T00:30Z", "2027-10-31T02:30+01:00", "2027-10-30T23:00-05:00"
    )
    reading = read_upload(files, ReadOptions(doors=1, time_zone="europe/berlin"))
    assert (reading.day.date, reading.day.start, reading.day.time_zone) == (AUTUMN, "22:00", BERLIN)
    assert arrivals(reading.day) == ["02:30 (1st) +1", "02:30 (2nd) +1", "05:00 +1"]
    assert not reading.warnings


def test_bare_times_in_utc_take_the_offset_of_their_side_of_the_change():
    assert arrivals(night(SPRING, "23:30Z", "02:00Z").day) == ["00:30 +1", "04:00 +1"]


def test_with_no_zone_offsets_that_change_are_named_as_a_change_of_the_clocks():
    files = listing("2027-11-06T23:00-05:00", "2027-11-07T01:30-05:00", "2027-11-07T01:30-06:00")
    [warning] = read_upload(files, ReadOptions(doors=1)).warnings
    assert "The clocks seem to change, as the times go from UTC-05:00 to UTC-06:00" in warning


@pytest.mark.parametrize(
    ("name", "hint"), [("Europe/Berln", BERLIN), ("chicago", "America/Chicago"), ("+1", "a city")]
)
def test_a_misspelt_zone_gets_a_suggestion(name, hint):
    day = night(PLAIN, "23:00").day
    for use in (
        lambda: night(PLAIN, zone=name),
        lambda: replace(day, time_zone=name),
        lambda: with_settings(day, time_zone=name),
    ):
        with pytest.raises(InputError, match=hint):
            use()


@pytest.mark.parametrize("date", [SPRING, AUTUMN])
def test_every_slot_of_the_night_survives_json_and_the_workbook(date):
    day = night(date, *["22:00"] * 9).day
    for slot in range(7, 14):
        outbound = [replace(truck, arrival=5 + k, leaves_by=slot + k) for k, truck in enumerate(day.outbound)]
        doors = (replace(day.doors[0], closed={slot, slot + 1}), day.doors[1])
        varied = replace(
            day, outbound=outbound, doors=doors, breaks={slot}, crew=[(1, 6), (slot, 4)], now=slot
        )
        assert varied.format == 3
        assert day_from_json(day_to_json(varied)) == varied
        assert read_upload([("day.xlsx", day_workbook(varied))], ReadOptions()).day == varied


@pytest.mark.parametrize(("date", "slot"), [(SPRING, 11), (AUTUMN, 15), (PLAIN, 13)])
def test_a_terminal_keeps_its_clock_times_under_a_day_of_any_date(date, slot):
    inbound, outbound = make_doors(1, 1)
    settings = {"start": "22:00", "time_zone": BERLIN, "breaks": {13}, "crew": [(1, 6), (13, 4)]}
    terminal = Terminal.of(Terminal((replace(inbound, closed={13}), outbound), settings).idle_day())
    terminal = read_terminal(("terminal.json", terminal_to_json(terminal).encode()))
    day = (
        attempt(listing("22:00", "04:00"), ReadOptions(date=date), Fallback(terminal=terminal)).reading().day
    )
    assert (
        day.breaks == day.doors[0].closed == {slot} == {day.roster[1].first_slot} == {day.outbound[0].arrival}
    )
    assert Terminal.of(day) == terminal
    assert moved_into(night(date, "04:00", zone=None).day, terminal) == day
    assert redated(redated(day, AUTUMN, BERLIN), date, BERLIN) == day
    assert with_settings(day, date=SPRING).day == redated(day, SPRING, BERLIN)
    assert read_as_change(listing("22:00", "04:00"), day).day == day


@pytest.mark.parametrize(
    ("date", "period", "minutes"),
    [
        (SPRING, "02:00-02:30", 30),
        (SPRING, "01:00-04:00", 120),
        (AUTUMN, "02:30-03:00", 30),
        (AUTUMN, "01:00-04:00", 240),
    ],
)
def test_a_break_in_the_odd_hour_keeps_its_length_and_one_across_it_its_ends(date, period, minutes):
    assert 30 * len(with_settings(night(date, "23:00").day, breaks=period).day.breaks) == minutes


def test_a_log_counts_elapsed_minutes():
    day = night(AUTUMN, "02:30 (1st)", "04:00").day
    log = b"Truck,Arrived,Started,Finished\nO1,02:40,02:10,03:00\nO2,2027-10-31T03:00Z,,\n"
    reading = read_log([("log.csv", log)], day)
    assert reading.log == {("outbound", "O1"): Facts(1600, 1630, 1680), ("outbound", "O2"): Facts(1740)}
    assert "started at 02:10 (2nd)" in reading.warnings[0]
    plan = solve(day)
    assert minute_meant(day, plan.plan, {}, "02:20") == 1580
    assert minute_meant(day, plan.plan, {("outbound", "O1"): Facts(1600)}, "02:20") == 1640


def test_the_axis_follows_the_wall_clock():
    spring, autumn = (
        time_axis(night(date, "04:00").day, (6, 12), 400)["ticktext"] for date in (SPRING, AUTUMN)
    )
    assert spring == ["01:00 +1", "03:00 +1", "04:00 +1", "05:00 +1"]
    assert autumn == ["01:00 +1", "02:00 (1st)", "02:00 (2nd)", "03:00 +1"]


def test_each_sheet_for_the_floor_tells_the_two_hours_apart(tmp_path):
    (file := tmp_path / "night.json").write_text(day_to_json(night(AUTUMN, "02:00 (1st)", "02:00 (2nd)").day))
    assert main(["solve", str(file), "--model", "fcfs", "--floor", str(tmp_path)]) == 0
    sheets = [path.read_text(encoding="utf-8") for path in tmp_path.glob("*.html")]
    assert len(sheets) == 3
    for words in ("02:00 (1st)", "02:00 (2nd)", "The clocks go back from 03:00 to 02:00"):
        assert all(words in sheet for sheet in sheets)


def test_the_command_reviews_a_night_by_elapsed_time(tmp_path, capsys):
    header = "Direction,Truck,Product,Quantity,Appointment,Arrived,Started,Finished"
    times = ["2027-03-27 23:00"] * 3 + ["2027-03-27 23:30"], ["2027-03-28 01:30"] * 3 + ["2027-03-28 03:30"]
    (file := tmp_path / "night.csv").write_bytes(listing(*map(",".join, times), header=header)[0][1])
    assert main(["review", str(file), "--doors", "1", "--time-zone", BERLIN, "--json"]) == 0
    [day] = json.loads(capsys.readouterr().out)["days"]
    assert (day["date"], day["actual"]["minutes_on_site"]) == (SPRING, 30 + 60)
