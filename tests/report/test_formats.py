import csv
import io
import json

import openpyxl
import pytest

from crossdock import measure, sample, solve
from crossdock.io.writing import day_workbook
from crossdock.report.contents import Contents
from crossdock.report.formats import FORMATS
from tests.days import AWKWARD_NAMES, awkward_day
from tests.examples import LATE


def contents(day):
    result = solve(day)
    return Contents(day, result, result.plan)


def test_the_workbook_tells_the_whole_story():
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(contents(sample("short_delivery")))))
    assert book.sheetnames == ["Summary", "Doors by time", "Trucks", "Transfer list", "Stock", "Held trucks"]
    assert list(book["Held trucks"].values)[1] == ("Trade yard", "Cement", 6)
    assert book["Trucks"].max_row == 12


def test_a_row_is_tall_enough_for_its_wrapped_reason():
    sheet = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(contents(sample()))))["Trucks"]
    long = [row[-1].row for row in sheet if len(row[-1].value) > 50]
    assert long
    assert all(sheet.row_dimensions[row].height >= 30 for row in long)


@pytest.mark.parametrize("write", [FORMATS[".xlsx"].write, lambda contents: day_workbook(contents.day)])
def test_names_are_text_in_workbooks(write):
    cells = [
        cell
        for sheet in openpyxl.load_workbook(io.BytesIO(write(contents(awkward_day()))))
        for row in sheet
        for cell in row
    ]
    assert {cell.value for cell in cells} >= set(AWKWARD_NAMES)
    assert "f" not in {cell.data_type for cell in cells}


def test_names_are_text_in_csv_json_and_html():
    awkward = contents(awkward_day())
    rows = list(csv.reader(io.StringIO(FORMATS[".csv"].write(awkward).decode("utf-8-sig"))))
    assert {row[0] for row in rows[1:]} == {"'=1+1", *AWKWARD_NAMES[1:]}
    assert {row["truck"] for row in json.loads(FORMATS[".json"].write(awkward))["plan"]} == set(AWKWARD_NAMES)
    body = FORMATS[".html"].write(awkward).decode().split("</head>")[-1]
    assert "&lt;b&gt;x&lt;/b&gt;" in body
    assert "<b>x</b>" not in body


def test_the_fill_rate_leads_every_export():
    result = solve(LATE)
    contents = Contents(LATE, result, result.plan)
    assert measure(LATE, result.plan).fill_rate == pytest.approx(1 / 3)
    assert contents.comparison[1][:3] == ["Fill rate", "33.3%", "33.3%"]
    assert contents.file_name("plan.html") == "plan_2027-01-12.html"
    page = FORMATS[".html"].write(contents).decode()
    assert "Leaves without 2 Rice. Never supplied." in page and "Dock plan, 2027-01-12" in page
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(contents)))
    assert [cell.value for cell in book["Short trucks"]["D"]] == ["Missing", 6, 2]
    assert "Short by" in FORMATS[".csv"].write(contents).decode()
