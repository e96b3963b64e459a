import json
import re

from crossdock import day_to_json
from crossdock.cli import results
from crossdock.cli.console import say
from crossdock.core.generators.shifts import generate_shift
from crossdock.solvers.solve import NOT_READY
from tests.cli.samples import MATRICES
from tests.clocks import unprepared
from tests.examples import NIGHT


def test_solve_prints_only_json_on_standard_output(command, tmp_path):
    status, out, err = command(
        "solve", *MATRICES, "--doors", 1, "--json", "-o", "plan.xlsx", "-o", "plan.html"
    )
    result = json.loads(out)
    assert (status, result["status"], result["objective"], result["bound"], len(result["plan"])) == (
        0,
        "optimal",
        6,
        6,
        6,
    )
    assert "3 inbound" in err
    assert {path.name for path in tmp_path.glob("plan.*")} == {"plan.xlsx", "plan.html"}


def test_no_plan_exits_1(command, tmp_path):
    (tmp_path / "day.json").write_text(
        '{"doors": {"inbound": 1}, "inbound": [], "outbound": [{"id": "O", "load": {}}]}'
    )
    status, out, _ = command("solve", "day.json", "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["objective"]) == (1, "infeasible", None)


def test_a_day_with_destinations_leads_with_what_is_left_behind(command, tmp_path):
    (tmp_path / "day.json").write_text(day_to_json(NIGHT))
    _, out, err = command("solve", "day.json", "-o", "plan.json")
    assert out.startswith("8 units left behind: 5 for York and 3 for Leeds. Trucks go 69% full.\n")
    assert re.search(r"L1 +outbound +Ash +Leeds +Out 1 +on site +06:30 +08:30 +0 +0\n", out)
    assert "2 destinations; freight 17, room for 13." in err
    assert not re.search("short|surplus|demand", out + err, re.I)
    _, _, err = command("solve", "day.json", "--carry-over", "day.json", "plan.json")
    assert "still to go: 5 for York and 3 for Leeds." in err


def test_a_first_solve_prepares_before_its_clock_starts(command, tmp_path, monkeypatch):
    (tmp_path / "day.json").write_text(day_to_json(generate_shift(40)))
    with unprepared(monkeypatch) as done:
        monkeypatch.setattr(results, "say", lambda message: (say(message), done.set()))
        status, out, err = command("solve", "day.json", "--time-limit", "0.3", "--json")
    assert status == 0 and "Preparing the search." in err
    assert NOT_READY not in json.loads(out)["notes"]
