import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from crossdock import InputError, sample, solve
from crossdock.analysis.edits.changes import with_doors
from crossdock.cli import main
from crossdock.core.terminal import Terminal
from crossdock.io.store import DRAFTS_KEPT, Store, Visitor, Work


@pytest.fixture
def work():
    return Work(day := sample("short_delivery"), day, replace(solve(day), seconds=0.5))


def test_save_open_rename_delete(work):
    saved = Store().save_new("x'); DROP TABLE scenarios; --", work)
    assert Store().open(saved.id) == (saved, work)
    with pytest.raises(InputError, match="already"):
        Store().save_new(saved.name, work)
    Store().rename(saved, "Tuesday")
    assert [scenario.name for scenario in Store().scenarios()] == ["Tuesday"]
    Store().delete(saved)
    assert Store().scenarios() == []


def test_a_draft_keeps_an_out_of_date_plan_out_of_date(work):
    stale = replace(work, day=sample())
    Store().keep_draft("token", stale, None)
    assert Store().draft("token") == (stale, None)


def test_a_second_tab_cannot_overwrite_or_delete_what_it_has_not_seen(work):
    saved = Store().save_new("Monday", work)
    Store().save_over(saved, Work(sample()))
    for act in (lambda: Store().save_over(saved, work), lambda: Store().delete(saved)):
        with pytest.raises(InputError, match="changed in another tab"):
            act()
    assert Store().open(saved.id)[1] == Work(sample())


def test_a_kill_in_mid_save_loses_nothing(work):
    saved = Store().save_new("Monday", work)
    dies = (
        "import os; from crossdock.io.store import Store\n"
        "with Store().database.writing() as db:\n"
        "    db.execute('UPDATE scenarios SET day = zeroblob(9000000)'); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", dies], check=False).returncode == 9
    assert Store().path.with_suffix(".db-wal").stat().st_size > 10**6
    assert Store().open(saved.id)[1] == work


@pytest.mark.parametrize("harm", ["newer", "garbage", "cut short"])
def test_a_damaged_or_newer_store_is_left_untouched(work, harm):
    path = Store().path
    Store().save_new("Monday", work)
    if harm == "newer":
        with closing(sqlite3.connect(path)) as db:
            db.execute("PRAGMA user_version = 4")
    else:
        path.write_bytes(b"not a database" * 99 if harm == "garbage" else path.read_bytes()[:6000])
    before = path.read_bytes()
    with pytest.raises(InputError, match="newer" if harm == "newer" else "damaged"):
        Store().save_new("Tuesday", work)
    assert path.read_bytes() == before


@pytest.fixture
def released():
    """The path of a store as format 1 wrote it."""
    (path := Store().path).parent.mkdir()
    with closing(sqlite3.connect(path)) as db:
        db.executescript((Path(__file__).parent / "released" / "store.sql").read_text(encoding="utf-8"))
    return path


def dump(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("PRAGMA user_version").fetchone(), list(db.iterdump())


def test_a_format_1_store_opens_whole_and_is_kept_as_it_was(released):
    before, store = dump(released), Store(visitor=Visitor("a browser"))
    scenario, work = store.open(1)
    assert (scenario.name, work.result.objective, work.result.plan.held[0].truck, len(work.day.by_key)) == (
        "Monday",
        49,
        "Trade yard",
        11,
    )
    assert store.draft("token") == (work, scenario)
    assert [draft.token for draft in store.recent_drafts(5, ownerless=True)] == ["token"]
    assert (dump(released)[0], dump(released.with_name("scenarios.format1.db"))) == ((3,), before)


@pytest.mark.parametrize("at", ["ALTER TABLE scenarios", "CREATE TABLE facts", "COMMIT"])
@pytest.mark.slow
def test_a_kill_in_mid_migration_loses_nothing(released, at):
    before = dump(released)
    dies = (
        "import os, sqlite3, sys; from crossdock.io.store import Store; connect = sqlite3.connect\n"
        "def watched(*given, **named):\n"
        "    db = connect(*given, **named); db.execute('PRAGMA cache_size = 1')\n"
        "    db.set_trace_callback(lambda sql: sql.startswith(sys.argv[1]) and os._exit(9)); return db\n"
        "sqlite3.connect = watched; Store().scenarios()"
    )
    assert subprocess.run([sys.executable, "-c", dies, at], check=False).returncode == 9
    assert dump(released) == before
    assert Store().draft("token")[0] == Store().open(1)[1]


def test_unsaved_work_is_private_and_saved_work_is_signed(work):
    day_shift, night_shift = (Store(visitor=Visitor(name, name)) for name in ("day shift", "night shift"))
    day_shift.keep_draft("token", work, day_shift.save_new("Monday", work))
    for k in range(DRAFTS_KEPT + 1):
        night_shift.keep_draft(f"other {k}", Work(sample("six_trucks")), None)
    assert (night_shift.draft("token"), night_shift.draft_label("token")) == (None, None)
    assert (day_shift.draft("token")[0], day_shift.draft_label().token) == (work, "token")
    assert night_shift.scenarios()[0].saved_by == "day shift"


def test_a_deleted_scenario_comes_back_for_30_days(work, monkeypatch):
    store = Store()
    store.delete(first := store.save_new("Monday", work))
    store.delete(store.save_new("Monday", Work(sample())))
    store.save_new("Monday", Work(sample()))
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now + 29.9 * 86_400)
    assert (store.restore(first.id), store.open(first.id)[1]) == ("Monday (2)", work)
    [other] = store.bin()
    monkeypatch.setattr(time, "time", lambda: now + 30.1 * 86_400)
    assert store.bin() == []
    with pytest.raises(InputError, match="no longer"):
        store.restore(other.id)


def test_reading_and_a_backup_go_on_while_another_writes(work, tmp_path):
    saved = Store().save_new("Monday", work)
    with closing(sqlite3.connect(Store().path, isolation_level=None)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        writer.execute("DELETE FROM scenarios")
        assert Store().open(saved.id) == (saved, work)
        assert main(["backup", str(tmp_path / "copy")]) == 0
        writer.execute("COMMIT")
    assert (Store().scenarios(), Store(tmp_path / "copy").open(saved.id)) == ([], (saved, work))
    assert main(["backup", str(tmp_path / "copy")]) == main(["backup", "new", "--data", str(tmp_path)]) == 2


def test_the_plan_before_a_new_one_is_kept(work):
    day = with_doors(work.day, 1, 1)
    later = replace(work, day=day, usual=Terminal.of(work.day)).solved(
        day, replace(solve(day, "fcfs"), seconds=0.5)
    )
    assert (later.earlier.planned, later.solved(day, later.result)) == (
        work.planned,
        later,
    )
    Store().keep_draft("token", later, None)
    assert Store().draft("token")[0] == later
