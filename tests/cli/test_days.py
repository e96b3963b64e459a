import json
from pathlib import Path

import pytest

LIST = (
    "Direction,Truck,Product,Quantity,Arrival,Type\nin,AB 77,Tea,4,07:00,Live\nout,AB 77,Tea,4,08:00,Live\n"
)


@pytest.fixture
def convert(command):
    def run(*flags, file="list.csv"):
        Path("list.csv").write_text(LIST)
        status, out, err = command("convert", file, "--doors", 1, *flags)
        return json.loads(out) if status == 0 and out else None, err

    return run


def test_generate_and_convert_through_a_workbook(command):
    command("generate", "--terminal", "--seed", 4, "-o", "day.xlsx")
    assert command("convert", "day.xlsx")[1] == command("generate", "--terminal", "--seed", 4)[1]


def test_breaks_and_loading_replace_those_of_a_file_or_terminal(convert):
    convert("--break", "12:00-12:30", "--break", "15:00-15:20", "--loading", "live", "-o", "day.json")
    day, _ = convert(file="day.json")
    assert (day["breaks"], day["loading"]) == ([13, 19], "live")
    day, _ = convert("--break", "09:00-09:30", "--loading", "staged", file="day.json")
    assert (day["breaks"], day.get("loading")) == ([7], None)
    day, said = convert("--terminal-file", "day.json", "--break", "09:00-09:30")
    assert (day["breaks"], day["loading"]) == ([7], "live")
    assert "From the files and flags: a break 09:00–09:30." in said


def test_an_automatic_slot_rounds_no_break(convert):
    assert convert("--slot-minutes", "auto", "--break", "12:00-12:20")[0]["slot_minutes"] == 20


@pytest.mark.parametrize("text", ["noon", "12:00", "12:00-12:00", ""])
def test_a_bad_break_is_named(convert, text):
    day, said = convert("--break", text)
    assert (day, f"--break is '{text}'" in said) == (None, True)


def test_no_reloads_is_obeyed_and_can_be_remembered(convert):
    day, said = convert()
    assert (day["outbound"][0]["reloads"], "'AB 77' (--no-reloads)" in said) == ("AB 77", True)
    assert convert("--no-reloads", "--save-mapping")[0]["format"] == convert()[0]["format"] == 1
    assert convert("--no-mapping")[0] == day
