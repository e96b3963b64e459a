"""Files are written even if nobody reads what the command prints, as in `crossdock solve ... | head`."""

import json
import os
import subprocess
import sys

import pytest

from crossdock import day_to_json, result_to_json, sample, solve
from crossdock.cli import main


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "day.json").write_text(day_to_json(day := sample("six_trucks")))
    (tmp_path / "old.json").write_text(result_to_json(solve(day)))
    return tmp_path


REPLAN = ["replan", "day.json", "old.json", "--now", "1", "--late", "Grain mill=3"]


@pytest.mark.slow
@pytest.mark.parametrize("messages_too", [False, True])
@pytest.mark.parametrize(
    ("command", "files"),
    [
        (["solve", "day.json"], ["plan.json", "plan.csv"]),
        (REPLAN, ["plan.json", "plan.csv"]),
        (["benchmark", "--sizes", "n20_m20_p10_k10", "--replicas", "1", "--models", "auto"], ["times.csv"]),
    ],
)
def test_files_are_written_with_the_pipe_closed(folder, command, files, messages_too):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [sys.executable, "-u", "-m", "crossdock", *command, *(f"--out={name}" for name in files)],
        cwd=folder,
        stdout=writing,
        stderr=writing if messages_too else subprocess.PIPE,
    )
    os.close(writing)
    assert done.returncode == 141 and b"Traceback" not in (done.stderr or b"")
    assert all((folder / name).read_bytes() for name in files)


def test_a_replan_writes_what_it_prints(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    assert main([*REPLAN, "--json", "-o", "new.json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert "Grain mill" in [move["truck"] for move in printed["moves"]]
    assert json.loads((folder / "new.json").read_text()) == printed


def test_the_plan_is_printed_if_its_file_cannot_be_written(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    (folder / "plan.json").mkdir()
    assert main(["solve", "day.json", "--json", "-o", "plan.json"]) == 2
    printed = capsys.readouterr()
    assert json.loads(printed.out)["objective"] == 6 and "cannot be written" in printed.err
