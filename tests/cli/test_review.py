"""`crossdock review`."""

import json
import signal
from pathlib import Path

import pytest

from crossdock.cli import review as review_command
from crossdock.core.door import make_doors
from crossdock.core.terminal import Terminal
from crossdock.io.terminal_json import terminal_to_json
from tests.review.logs import TWO_DAYS


@pytest.fixture
def log(command):
    Path("log.csv").write_text(TWO_DAYS)
    return "log.csv"


def test_each_day_has_its_three_answers_as_json(command, log):
    status, out, err = command("review", log, "--doors", 1, "--json")
    first, second = json.loads(out)["days"]
    assert (status, first["date"], second["date"]) == (0, "2027-03-01", "2027-03-02")
    assert first["actual"] == {
        "minutes_on_site": 390,
        "late_trucks": 1,
        "detention": pytest.approx(200 / 3),
        "left_behind": 0,
    }
    # The short truck goes first, from 06:10 to 06:30.
    assert first["hindsight"] == {
        "minutes_on_site": 260,
        "late_trucks": 0,
        "detention": pytest.approx(325 / 6),
        "left_behind": 0,
    }
    assert second["actual"] == second["as_booked"] == second["hindsight"]
    assert "Least time on site" in err


def test_a_terminal_with_long_slots_rounds_no_booking(command, log):
    settings = {"slot_minutes": 60, "pays_default_tariff": True}
    Path("t.json").write_text(terminal_to_json(Terminal(make_doors(1, 1), settings)))
    _, out, _ = command("review", log, "--terminal-file", "t.json", "-o", "stays.csv")
    assert "Detention is $ 50 an hour" in out and "Trucks spent 7 h 30 min on site in 2 days" in out
    assert ",AB12,Unload,'=South,06:10,06:10,08:35,08:55,165,45,37.5," in Path("stays.csv").read_text()


def test_the_report_needs_no_network_and_shows_names_as_text(command, log):
    assert command("review", log, "--doors", 1, "-o", "report.html")[0] == 0
    head, body = Path("report.html").read_text(encoding="utf-8").split("<body>")
    assert "&lt;b&gt;North" in body and "<b>North" not in body and "Generated" not in body
    assert "<script src" not in head + body


def test_ctrl_c_keeps_the_days_that_are_done(command, log, monkeypatch):
    monkeypatch.setattr(
        review_command, "say", lambda text: "1 of 2" in text and signal.raise_signal(signal.SIGINT)
    )
    status, out, _ = command("review", log, "--doors", 1, "--json")
    assert (status, len(json.loads(out)["days"])) == (0, 1)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "--doors K"),
        (["--doors", 1, "--time-limit", 0], "The time limit is"),
        (["--doors", 1, "-o", "report.pdf"], "Use one of: .html, .csv"),
    ],
)
def test_what_cannot_be_used_is_named(command, log, flags, message):
    status, out, err = command("review", log, *flags)
    assert (status, out) == (2, "") and message in err
