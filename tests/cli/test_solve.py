import json

from tests.cli.samples import MATRICES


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
