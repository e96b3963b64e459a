"""A published day's log. It is only ever added to: an entry that is undone stays, and is marked."""

import sqlite3
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from crossdock.core.facts import Facts, TruckLog
from crossdock.core.truck import TruckKey
from crossdock.core.values.errors import InputError
from crossdock.io.day_json import day_from_json
from crossdock.io.store.database import Database

# A tap and "went to plan" only fill gaps. A file and a correction may change what is known.
Source = Literal["tap", "plan", "file", "correction"]
_FACTS = "FROM entries e JOIN facts ON entry = e.id WHERE published_day = ?"


class Stated(NamedTuple):
    """One field of a truck's `Facts`. A value of None strikes out what was known."""

    truck: TruckKey
    name: str
    value: Any


class LogEntry(NamedTuple):
    """The facts that were stored together, and are undone together."""

    id: int
    source: Source
    made: float
    made_by: str
    undone: float | None
    undone_by: str
    facts: tuple[Stated, ...]


@dataclass
class Logbook:
    """`key` is the id of a published day. Nothing here reads its plan, so a tap is quick on any day."""

    database: Database
    user: Callable[[], str]

    def version(self, key: int) -> int:
        """Goes up with each revision, entry and undo."""
        with self.database.reading() as db:
            row = db.execute("SELECT version FROM published_days WHERE id = ?", [key]).fetchone()
        return int(row[0]) if row else 0

    def log(self, key: int) -> TruckLog:
        with self.database.reading() as db:
            return read_log(db, key)

    def entries(self, key: int) -> list[LogEntry]:
        """The oldest first, with those that were undone."""
        with self.database.reading() as db:
            rows = db.execute(
                f"SELECT e.id, source, made, made_by, undone, undone_by, direction, truck, name, value {_FACTS} "
                "ORDER BY e.id, facts.rowid",
                [key],
            ).fetchall()
        found = defaultdict(list)
        for *entry, direction, truck, name, value in rows:
            found[tuple(entry)].append(Stated((direction, truck), name, value))
        return [LogEntry._make([*entry, tuple(facts)]) for entry, facts in found.items()]

    def record(self, key: int, log: TruckLog, source: Source = "file") -> int:
        """Stores what is new, all or nothing, and returns how many facts that is."""
        entry = self.enter(key, log, source)
        return len(entry.facts) if entry else 0

    def enter(self, key: int, log: TruckLog, source: Source) -> LogEntry | None:
        """Like `record`, for a caller that may want to undo it. None if nothing was new."""
        user = self.user()
        with self.database.writing() as db:
            known = read_log(db, key, log)
            # So a file that is given again does not take back a correction that was made in between.
            filed = set(_stated(db, key, log, "AND source = 'file'")) if source == "file" else set()
            after = {}
            for truck, facts in log.items():
                old = known.get(truck, Facts())
                repeated = [name for name, value in facts.known.items() if (truck, name, value) in filed]
                news = _without(facts, old.known if source in ("tap", "plan") else repeated)
                if news.status == "no_show" and old.has_arrived:
                    news = _without(news, ["status"])
                after[truck] = old.updated(news)
            return _write(db, key, known, after, source, user)

    def correct(self, key: int, truck: TruckKey, values: Mapping[str, Any]) -> LogEntry | None:
        """Sets these fields of the truck's `Facts`, and leaves the others. None strikes one out."""
        user = self.user()
        with self.database.writing() as db:
            known = read_log(db, key, [truck])
            after = {truck: replace(known.get(truck, Facts()), **values)}
            return _write(db, key, known, after, "correction", user)

    def undo(self, key: int, entry: int) -> None:
        """What later entries say still holds. Undoing twice does nothing more."""
        user = self.user()
        with self.database.writing() as db:
            marked = db.execute(
                "UPDATE entries SET undone = ?, undone_by = ? WHERE id = ? AND published_day = ? AND undone IS NULL",
                [time.time(), user, entry, key],
            )
            if marked.rowcount:
                trucks = db.execute("SELECT direction, truck FROM facts WHERE entry = ?", [entry]).fetchall()
                _refuse_contradictions(db, key, read_log(db, key, set(trucks)))
                _count_change(db, key)


def read_log(db: sqlite3.Connection, key: int, trucks: Collection[TruckKey] | None = None) -> TruckLog:
    """Of these trucks, or of all."""
    values: dict[TruckKey, dict[str, Any]] = defaultdict(dict)
    for truck, name, value in _stated(db, key, trucks):
        values[truck][name] = value
    log = {truck: Facts(**fields) for truck, fields in values.items()}
    return {truck: facts for truck, facts in log.items() if facts != Facts()}


def _stated(
    db: sqlite3.Connection, key: int, trucks: Collection[TruckKey] | None, condition: str = ""
) -> list[Stated]:
    values: list[object] = [key]
    if trucks is not None and len(trucks) == 1:
        condition += " AND truck = ?"
        values += [name for _, name in trucks]
    rows = db.execute(
        f"SELECT direction, truck, name, value {_FACTS} AND undone IS NULL {condition} ORDER BY e.id", values
    )
    stated = (Stated((direction, truck), name, value) for direction, truck, name, value in rows)
    return [fact for fact in stated if trucks is None or fact.truck in trucks]


def _without(facts: Facts, names: Iterable[str]) -> Facts:
    return replace(facts, **dict.fromkeys(names))


def _write(
    db: sqlite3.Connection, key: int, before: TruckLog, after: TruckLog, source: Source, user: str
) -> LogEntry | None:
    _refuse_contradictions(db, key, after)
    news = tuple(
        Stated(truck, name, value)
        for truck, facts in after.items()
        for name, value in vars(facts).items()
        if value != getattr(before.get(truck, Facts()), name)
    )
    if not news:
        return None
    _count_change(db, key)
    now = time.time()
    entry = db.execute(
        "INSERT INTO entries (published_day, source, made, made_by) VALUES (?, ?, ?, ?)",
        [key, source, now, user],
    ).lastrowid
    db.executemany(
        "INSERT INTO facts VALUES (?, ?, ?, ?, ?)",
        [(entry, *truck, name, value) for truck, name, value in news],
    )
    return LogEntry(entry or 0, source, now, user, None, "", news)


def _refuse_contradictions(db: sqlite3.Connection, key: int, log: TruckLog) -> None:
    if wrong := [(name, facts) for (_, name), facts in log.items() if any(facts.contradictions(name))]:
        latest = db.execute(
            "SELECT day FROM revisions WHERE published_day = ? ORDER BY revision DESC", [key]
        ).fetchone()
        clock = day_from_json(latest[0]).clock if latest else None
        raise InputError(question for name, facts in wrong for question in facts.contradictions(name, clock))


def _count_change(db: sqlite3.Connection, key: int) -> None:
    if not db.execute("UPDATE published_days SET version = version + 1 WHERE id = ?", [key]).rowcount:
        raise InputError("That day is not published, so it has no log. Publish its plan first.")
