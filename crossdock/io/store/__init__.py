"""Scenarios, terminals and published days, which are shared, and private unsaved work. A write is one transaction."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from crossdock.core.terminal import Terminal
from crossdock.io.store.database import FILE_NAME, FOLDER_VARIABLE, Database, data_folder
from crossdock.io.store.logbook import LogEntry
from crossdock.io.store.published import Published, PublishedDays, SecondThoughts, read_revision
from crossdock.io.store.shelf import Saved, Shelf, Thing
from crossdock.io.store.work import COLUMNS, Work, work_from_texts, work_to_texts
from crossdock.io.terminal_json import terminal_from_json, terminal_to_json

__all__ = [
    "FOLDER_VARIABLE",
    "DraftLabel",
    "LogEntry",
    "Published",
    "Saved",
    "SecondThoughts",
    "Store",
    "Visitor",
    "Work",
    "data_folder",
]

DRAFTS_KEPT = 30
# Format 1 kept no owners, and showed every draft to all. Its drafts stay so, as there is no telling whose they are.
_NOBODY = ""


class Visitor(NamedTuple):
    """`key` owns unsaved work. `login` is the name that a trusted proxy gave, if any."""

    key: str = _NOBODY
    login: str = ""


class DraftLabel(NamedTuple):
    token: str
    name: str
    changed: float


class Store(Shelf[Work]):
    """The shelf of scenarios, and all else that is kept, as one visitor sees it."""

    def __init__(self, folder: Path | None = None, visitor: Visitor | None = None) -> None:
        self.path, self.visitor = (folder or data_folder()) / FILE_NAME, visitor or Visitor()
        read = self._undamaged(work_from_texts)
        super().__init__(Database(self.path), "scenario", COLUMNS, work_to_texts, read, self._user)
        self.terminals = Shelf[Terminal](
            self.database,
            "terminal",
            ["terminal"],
            lambda terminal: [terminal_to_json(terminal)],
            self._undamaged(terminal_from_json),
            self._user,
        )
        self.published = PublishedDays(self.database, self._user, self._undamaged(read_revision))

    def scenarios(self) -> list[Saved]:
        return self.listing()

    def _user(self) -> str:
        return self.visitor.login or self.habit("name")

    def terminal(self, name: str) -> Terminal | None:
        """The saved terminal of that name. It may have been renamed since it was written."""
        saved = self.terminals.named(name)
        terminal = self.terminals.open(saved.id)[1] if saved else None
        return terminal and Terminal(terminal.doors, terminal.settings, name)

    def habit(self, habit: str) -> str:
        """What this visitor chose last time, such as a name or a terminal; empty at first."""
        with self.database.reading() as db:
            row = db.execute(
                "SELECT value FROM habits WHERE owner = ? AND habit = ?", [self.visitor.key, habit]
            )
            return str((row.fetchone() or [""])[0])

    def keep_habit(self, habit: str, value: str) -> None:
        with self.database.writing() as db:
            db.execute("INSERT OR REPLACE INTO habits VALUES (?, ?, ?)", [self.visitor.key, habit, value])

    def keep_draft(
        self, token: str, work: Work, scenario: Saved | None, changed: float | None = None
    ) -> None:
        """Record a tab's current work, and forget this visitor's oldest drafts."""
        origin, owner = (scenario.id, scenario.revision) if scenario else (None, None), self.visitor.key
        values = [token, owner, work.day.title, changed or time.time(), *origin, *work_to_texts(work)]
        with self.database.writing() as db:
            db.execute(
                f"INSERT OR REPLACE INTO drafts (token, owner, name, saved, scenario, revision, {', '.join(COLUMNS)}) "
                f"VALUES ({', '.join('?' * len(values))})",
                values,
            )
            db.execute(
                "DELETE FROM drafts WHERE token IN "
                "(SELECT token FROM drafts WHERE owner = ? ORDER BY saved DESC, rowid DESC LIMIT -1 OFFSET ?)",
                [owner, DRAFTS_KEPT],
            )

    def draft(self, token: str) -> tuple[Work, Saved | None] | None:
        """None for another visitor's, as if there were none."""
        with self.database.reading() as db:
            row = db.execute(
                "SELECT d.day, d.solved_day, d.result, d.trail, s.id, s.name, d.revision, s.saved, s.saved_by "
                "FROM drafts d LEFT JOIN scenarios s ON s.id = d.scenario AND s.deleted IS NULL "
                "WHERE token = ? AND owner IN (?, ?)",
                [token, self.visitor.key, _NOBODY],
            ).fetchone()
        return row and (self.read(*row[:4]), Saved(*row[4:]) if row[4] else None)

    def recent_drafts(self, most: int, *, ownerless: bool = False) -> list[DraftLabel]:
        """The latest first, and one for each different day."""
        with self.database.reading() as db:
            latest = "SELECT * FROM drafts WHERE owner = ? ORDER BY saved DESC LIMIT 60"
            rows = db.execute(
                f"SELECT token, name, MAX(saved) FROM ({latest}) GROUP BY day ORDER BY 3 DESC LIMIT ?",
                [_NOBODY if ownerless else self.visitor.key, most],
            )
            return [DraftLabel(*row) for row in rows]

    def draft_label(self, token: str | None = None) -> DraftLabel | None:
        """With no token, that of the draft which this visitor changed last."""
        which = "token = :token AND owner IN (:owner, '')" if token else "owner = :owner"
        with self.database.reading() as db:
            row = db.execute(
                f"SELECT token, name, saved FROM drafts WHERE {which} ORDER BY saved DESC, rowid DESC LIMIT 1",
                {"token": token, "owner": self.visitor.key},
            ).fetchone()
        return row and DraftLabel(*row)

    def _undamaged(self, read: Callable[..., Thing]) -> Callable[..., Thing]:
        def guarded(*texts: str | None) -> Thing:
            try:
                return read(*texts)
            except (ValueError, TypeError, KeyError):
                raise self.database.damaged() from None

        return guarded
