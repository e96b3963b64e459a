import json

import pytest

from crossdock import day_to_json, read, solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.cli import main
from crossdock.io.result_json import result_to_json
from tests.cli.samples import MATRICES, SAMPLES
from tests.days import day_of


def test_replan_twice(command, tmp_path):
    command("solve", SAMPLES / "grocery_morning.json", "--objective", "makespan", "-o", "first.json")
    command(
        "replan",
        SAMPLES / "grocery_morning.json",
        "first.json",
        "--now",
        "08:00",
        "--late",
        "Cannery=14",
        "--day-out",
        "day.json",
        "-o",
        "second.json",
    )
    status, out, _ = command("replan", "day.json", "second.json", "--now", 5, "--json")
    result = json.loads(out)
    assert (status, result["objective_name"], result["moves"]) == (0, "makespan", [])
    assert next(row["first_slot"] for row in result["plan"] if row["truck"] == "Cannery") == 14


def test_replan_tells_the_change_and_its_cost_and_how_it_read_a_bare_number(command):
    day = SAMPLES / "grocery_morning.json"
    command("solve", day, "-o", "first.json")
    status, out, err = command(
        "replan", day, "first.json", "--now", "07:00", "--late", "Westfield=130", "--time-limit", 1
    )
    assert status == 0
    assert "--late 130 is read as slot 130, at 23:30 +2" in err
    assert out.startswith("Westfield arrives at 23:30 +2, not ")
    assert "Against the old plan, the new one " in out


def test_replan_sends_a_day_that_needs_reading_flags_to_convert(command):
    status, _, err = command("replan", SAMPLES / "line_list.csv", "first.json", "--now", 2)
    assert (status, "crossdock convert" in err) == (2, True)


def test_replan_for_a_truck_that_never_came(command):
    command("solve", *MATRICES, "--doors", 1, "-o", "first.json")
    command("convert", *MATRICES, "--doors", 1, "-o", "day.json")
    plan = json.loads(command("solve", "day.json", "--from-plan", "first.json", "--json")[1])["plan"]
    last = plan[-1]
    now = last["first_slot"] + 1
    arguments = (
        "replan",
        "day.json",
        "first.json",
        "--now",
        now,
        "--late",
        f"{last['truck']}={now + 2}",
        "--json",
    )
    status, _, err = command(*arguments)
    assert (status, "--not-started" in err) == (2, True)
    status, out, _ = command(*arguments, "--not-started", last["truck"])
    assert (status, [move["after"]["first_slot"] for move in json.loads(out)["moves"]]) == (0, [now + 2])


@pytest.mark.parametrize(("last_arrival", "now"), [(40, 42), (3, 1)])
def test_the_small_hours_mean_that_night_on_a_day_that_runs_so_late(tmp_path, capsys, last_arrival, now):
    day = day_of([5], [(5, {"arrival": last_arrival})])
    paths = [tmp_path / name for name in ("day.json", "result.json", "new.json")]
    paths[0].write_text(day_to_json(day))
    paths[1].write_text(result_to_json(solve(day)))
    assert main(["replan", *map(str, paths[:2]), "--now", "02:30", "--day-out", str(paths[2])]) == 0
    assert read(paths[2]).day.now == now


def test_replan_takes_the_changed_day_and_writes_the_floors_paper(tmp_path, capsys):
    day = day_of([(5, {"duration": 2}), (5, {"arrival": 3})], [(10, {"arrival": 9})], date="2027-01-12")
    paths = {name: str(tmp_path / f"{name}.json") for name in ("day", "changed", "plan")}
    for name, content in (("day", day), ("changed", with_truck(day, ("inbound", "I1"), duration=3))):
        (tmp_path / f"{name}.json").write_text(day_to_json(content))
    assert main(["solve", paths["day"], "-o", paths["plan"]]) == 0
    capsys.readouterr()
    flags = [
        "--now",
        "06:30",
        "--changed",
        paths["changed"],
        "--fewest-moves",
        "--json",
        "--floor",
        str(tmp_path),
    ]
    assert main(["replan", paths["day"], paths["plan"], *flags]) == 0
    assert [move["truck"] for move in json.loads(capsys.readouterr().out)["moves"]] == ["I2"]
    assert "30 min later" in (tmp_path / "changes_revision_2_2027-01-12.html").read_text(encoding="utf-8")
    assert len(list(tmp_path.glob("plan_*_2027-01-12.html"))) == 3
    assert main(["convert", paths["day"], "--carry-over", paths["changed"], paths["plan"]]) == 2
