"""Files that the released version wrote open whole, and mean what they meant."""

import io
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from crossdock import InputError, ReadOptions, Truck, check, day_to_json, read, replan, sample, solve
from crossdock.core.day import NEWEST_FORMAT
from crossdock.io.day_tables import day_tables, settings_table
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.columns.mappings import MappingFile, SavedMapping, layout_of, mappings_of
from crossdock.io.reading.upload import attempt, load_file, open_file, read_upload
from crossdock.io.result_json import result_from_json, result_to_json
from crossdock.io.store import Store, Visitor, Work
from crossdock.io.terminal_files import read_terminal
from crossdock.io.terminal_json import terminal_to_json
from crossdock.io.writing import add_table, day_workbook, workbook_into

RELEASED = Path(__file__).parent / "released"
DAY, HUB = RELEASED / "replanned_day.json", RELEASED / "hub_day.json"


@pytest.mark.parametrize("path", [DAY, HUB])
def test_a_day_with_no_new_field_is_written_exactly_as_before(path):
    day = read(path).day
    assert day_to_json(day) == path.read_text(encoding="utf-8")
    then, now = (
        open_file("day.xlsx", data, None, Log())
        for data in (path.with_suffix(".xlsx").read_bytes(), day_workbook(day))
    )
    assert [(sheet.name, sheet.rows) for sheet in now] == [(sheet.name, sheet.rows) for sheet in then]


@pytest.mark.parametrize("path", [DAY, HUB])
def test_the_workbook_is_the_same_day(path):
    found = read(path.with_suffix(".xlsx"))
    assert (found.day, found.warnings) == (read(path).day, ())


def test_a_hubs_result_and_terminal_are_written_as_before():
    text = (RELEASED / "hub_result.json").read_text(encoding="utf-8")
    result = result_from_json(text)
    assert (result_to_json(result), check(read(HUB).day, result.plan)) == (text, [])
    path = RELEASED / "hub_terminal.json"
    assert terminal_to_json(read_terminal(load_file(path))) == path.read_text(encoding="utf-8")


def test_a_hubs_store_opens_with_its_plan_and_terminal(tmp_path):
    script = (RELEASED / "hub_store.sql").read_text(encoding="utf-8")
    with closing(sqlite3.connect(tmp_path / "scenarios.db")) as db:
        db.executescript(script)
    store = Store(tmp_path)
    scenario, work = store.open(store.scenarios()[0].id)
    assert (scenario.name, work.day, check(*work.planned)) == ("Night, replanned", read(HUB).day, [])
    assert store.terminal("Hub").doors == work.day.doors
    assert day_to_json(work.day) in script


def rows_of(path):
    with closing(sqlite3.connect(path)) as db:
        tables = [name for [name] in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: db.execute(f"SELECT * FROM {name}").fetchall() for name in tables}


def test_a_format_2_store_opens_whole_is_kept_as_it_was_and_can_publish(tmp_path, monkeypatch):
    store = Store(tmp_path, Visitor("browser:1"))
    with closing(sqlite3.connect(store.path)) as db:
        db.executescript((RELEASED / "team_store.sql").read_text(encoding="utf-8"))
    before = rows_of(store.path)
    # The bin is emptied by the date.
    monkeypatch.setattr("time.time", lambda: before["scenarios"][0][6])
    [scenario], [deleted] = store.scenarios(), store.bin()
    assert (scenario.name, scenario.saved_by, deleted.name) == ("Tuesday", "Day shift", "Given up")
    assert before.items() <= rows_of(store.path).items()
    assert rows_of(tmp_path / "scenarios.format2.db") == before
    work, origin = store.draft("replanned")
    assert (origin, work.day.now, work.earlier.planned) == (scenario, 2, store.open(scenario.id)[1].planned)
    assert work.usual == store.terminal(store.habit("terminal"))
    assert store.draft("unsolved") is None and Store(tmp_path, Visitor("user:gate")).draft("unsolved")
    assert store.restore(deleted.id) == "Given up"
    assert store.published.publish(work, 0).revision == 1


def test_a_remembered_mapping_reads_as_before_and_is_written_as_before(tmp_path):
    mappings = MappingFile(RELEASED).load()
    found = attempt([load_file(RELEASED / "mapped.csv")], ReadOptions(doors=1), Fallback(), mappings)
    day = found.reading().day
    assert (day.format, day.supply, day.demand, found.reading().warnings) == (1, {"Tea": 4}, {"Tea": 4}, ())
    MappingFile(tmp_path).save(mappings_of(found.headers, found.options))
    assert MappingFile(tmp_path).path.read_text().strip() == MappingFile(RELEASED).path.read_text().strip()


@pytest.mark.parametrize(
    ("roles", "outbound"),
    [
        ({}, Truck("V1", {"Tea": 4}, carrier="Elm", destination="Ely")),
        ({"carrier": "", "destination": ""}, Truck("V1", {"Tea": 4})),
        ({"carrier": "truck", "destination": "to_truck"}, Truck("Elm", {"Tea": 4})),
    ],
)
def test_a_remembered_choice_holds_against_the_new_roles(roles, outbound):
    text = "Direction,Truck,SKU,Qty,Carrier,Destination\nin,T1,Tea,4,Ash,\nout,V1,Tea,4,Elm,Ely"
    mappings = {layout_of(text.split()[0].split(",")): SavedMapping({"sku": "product"} | roles)}
    found = attempt([("a.csv", text.encode())], ReadOptions(doors=1), Fallback(), mappings)
    assert found.reading().day.outbound == (outbound,)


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
    day, newer = read(HUB).day, NEWEST_FORMAT + 1
    with workbook_into(book := io.BytesIO()) as workbook:
        for name, table in (day_tables(day) | {"Settings": settings_table(day, format=newer)}).items():
            add_table(workbook, name, table)
    text = day_to_json(day).replace('"format": 2', f'"format": {newer}')
    for name, data in (("new.json", text.encode()), ("new.xlsx", book.getvalue())):
        with pytest.raises(InputError, match=f"{name}.*'{newer}'.*Upgrade"):
            read_upload([(name, data)], ReadOptions())


def test_a_result_that_ships_short_is_stored_whole(tmp_path):
    day, store = sample("night_hub"), Store(tmp_path)
    result = solve(day, "fcfs")
    kept = store.open(store.save_new("Night", Work(day, day, result)).id)[1].result
    assert result.plan.short and result.travel
    assert replace(kept, seconds=0) == replace(result, seconds=0)
