import json
import re

from crossdock import Detention, day_to_json
from crossdock.cli import results
from crossdock.cli.console import say
from crossdock.core.generators.shifts import generate_shift
from crossdock.solvers.solve import NOT_READY
from tests.cli.samples import MATRICES
from tests.clocks import unprepared
from tests.days import day_of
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


def test_the_command_keeps_its_aim_names_one_that_suits_and_invents_no_money(command, tmp_path):
    day = day_of([(5, {"duration": 6})], [(5, {"due": 3})])
    (tmp_path / "day.json").write_text(day_to_json(day))
    _, out, err = command("solve", "day.json", "-o", "plan.xlsx")
    assert "'Outbound trucks away early'" in out and "--objective lateness may suit" in err
    assert not re.search(r"\$|detention", out + err, re.I)
    _, out, err = command("solve", "day.json", "--objective", "detention")
    assert "2 truck-hours beyond each truck's first 2 h" in out and "No detention tariff is set" in err
    assert "$" not in out + err and "may suit" not in err
    (tmp_path / "day.json").write_text(day_to_json(day.with_tariff(Detention())))
    assert "detention costs $ 100." in command("solve", "day.json", "--objective", "detention")[1]


def test_no_plan_exits_1(command, tmp_path):
    (tmp_path / "day.json").write_text(
        '{"doors": {"inbound": 1}, "inbound": [], "outbound": [{"id": "O", "load": {}}]}'
    )
    status, out, _ = command("solve", "day.json", "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["objective"]) == (1, "infeasible", None)


def test_a_day_with_destinations_leads_with_what_is_left_behind(command, tmp_path):
    (tmp_path / "day.json").write_text(day_to_json(NIGHT))
    _, out, err = command("solve", "day.json", "-o", "plan.json")
    first, second = out.splitlines()[:2]
    assert first.startswith("Both departures are on time, 8 units are left behind and")
    assert second == "8 units left behind: 5 for York and 3 for Leeds. Trucks go 69% full."
    assert re.search(r"L1 +outbound +Ash +Leeds +Out 1 +on site +06:30 +08:30 +0\n", out)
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
