"""Files that the released version wrote open whole, and mean what they meant."""

import io
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from crossdock import InputError, ReadOptions, check, day_to_json, read, replan, sample, solve
from crossdock.io.day_tables import day_tables, settings_table
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.upload import open_file, read_upload
from crossdock.io.result_json import result_from_json, result_to_json
from crossdock.io.store import Store, Work
from crossdock.io.writing import add_table, day_workbook, workbook_into

RELEASED = Path(__file__).parent / "released"
DAY = RELEASED / "replanned_day.json"


def test_a_day_with_no_new_field_is_written_exactly_as_before():
    day = read(DAY).day
    assert day_to_json(day) == DAY.read_text(encoding="utf-8")
    then, now = (
        open_file("day.xlsx", data, None, Log())
        for data in (DAY.with_suffix(".xlsx").read_bytes(), day_workbook(day))
    )
    assert [(sheet.name, sheet.rows) for sheet in now] == [(sheet.name, sheet.rows) for sheet in then]


def test_the_workbook_is_the_same_day():
    assert read(DAY.with_suffix(".xlsx")).day == read(DAY).day


def test_trucks_pinned_before_now_have_still_started():
    day, text = read(DAY).day, (RELEASED / "replanned_result.json").read_text(encoding="utf-8")
    result = result_from_json(text)
    assert result_to_json(result) == text
    assert [truck.id for _, truck in day.trucks() if day.has_started(truck)] == ["I1", "O1", "O2"]
    assert not check(day, result.plan)
    assert solve(day).objective == replan(day, result.plan, day.now).result.objective == result.objective


def test_a_replanned_scenario_opens_with_its_plan(tmp_path):
    with closing(sqlite3.connect(tmp_path / "scenarios.db")) as db:
        db.executescript((RELEASED / "replanned_store.sql").read_text(encoding="utf-8"))
    store = Store(tmp_path)
    scenario, work = store.open(store.scenarios()[0].id)
    assert (scenario.name, work.day, work.result.status) == ("Monday, replanned", read(DAY).day, "optimal")


def test_a_newer_format_is_refused_by_name():
    day = sample("night_hub")
    with workbook_into(book := io.BytesIO()) as workbook:
        for name, table in (day_tables(day) | {"Settings": settings_table(day, format=3)}).items():
            add_table(workbook, name, table)
    text = day_to_json(day).replace('"format": 2', '"format": 3')
    for name, data in (("new.json", text.encode()), ("new.xlsx", book.getvalue())):
        with pytest.raises(InputError, match=f"{name}.*'3'.*Upgrade"):
            read_upload([(name, data)], ReadOptions())


def test_a_result_that_ships_short_is_stored_whole(tmp_path):
    day, store = sample("night_hub"), Store(tmp_path)
    result = solve(day, "fcfs")
    kept = store.open(store.save_new("Night", Work(day, day, result)).id)[1].result
    assert result.plan.short and result.travel
    assert replace(kept, seconds=0) == replace(result, seconds=0)
