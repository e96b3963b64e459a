"""`replan --log`."""

import json
from pathlib import Path

import pytest

from crossdock import day_to_json
from tests.days import day_of

HEADER = "Truck,Arrived,Started,Finished,Door\n"


@pytest.fixture
def again(command):
    """Replans the latest plan of a night shift, and makes that the latest."""
    day = day_of([5, (5, {"arrival": 6})], [5, (5, {"arrival": 7})], (2, 1), start="22:00", date="2027-01-12")
    Path("day.json").write_text(day_to_json(day))
    command("solve", "day.json", "-o", "plan.json")

    def replanned(now, log, *flags):
        Path("log.csv").write_text(log)
        given = flags or ["--log", "log.csv"]
        status, out, err = command(
            "replan",
            "day.json",
            "plan.json",
            "--now",
            now,
            *given,
            "--day-out",
            "day.json",
            "-o",
            "plan.json",
            "--json",
        )
        rows = json.loads(out)["plan"] if status == 0 else []
        return {row["truck"]: (row["door"], row["first_slot"], row["last_slot"]) for row in rows}, err

    return replanned


def test_the_plan_has_the_logged_trucks_where_they_were_and_the_rest_from_now(again):
    stays, _ = again("00:10", HEADER + "I1,22:10,23:33,00:05,In 2\nO1,22:00,,,\n")
    assert stays["I1"] == ("In 2", 4, 5)
    assert stays["O1"][1] == 6


def test_the_same_log_again_changes_nothing(again):
    log = HEADER + "I1,22:10,23:33,,In 2\nO1,22:00,23:50,,Out 1\n"
    first, day = again("00:10", log)[0], Path("day.json").read_text()
    assert (again("00:10", log)[0], Path("day.json").read_text()) == (first, day)
    assert json.loads(Path("plan.json").read_text())["moves"] == []


def test_a_later_log_that_lacks_an_earlier_fact_keeps_it_and_says_so(again):
    again("23:00", HEADER + "I1,22:10,22:15,22:45,In 2\n")
    stays, err = again("00:00", HEADER + "O1,22:00,23:10,23:40,Out 1\n")
    assert (stays["I1"], stays["O1"]) == (("In 2", 1, 2), ("Out 1", 3, 4))
    assert "Kept from an earlier log, though this one does not show them started: I1" in err


def test_an_export_with_actual_times_is_a_log_and_its_bookings_overrule_none(again):
    export = """Direction,Truck,Product,Quantity,Arrival,Started,Finished
in,I1,Rice,5,22:00,,
in,I2,Rice,5,00:30,22:05,22:25
out,O1,Rice,5,22:00,,
out,O2,Rice,5,01:00,,
"""
    for _ in range(2):
        stays, _ = again("23:00", export, "--changed", "log.csv")
        assert (stays["I2"][1:], stays["O1"][1], stays["I1"][1]) == ((1, 1), 3, 3)


def test_a_finish_before_its_start_is_asked_about(again):
    stays, err = again("23:00", HEADER + "I1,,22:40,22:20,\n")
    assert stays == {}
    assert all(words in err for words in ("error: log.csv", "I1", "22:40", "22:20"))
