"""Named things that a team shares, each with who saved it and when. A deleted one can be brought back for a while."""

import sqlite3
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any, Generic, NamedTuple, TypeVar

from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.store.database import Database

DAYS_IN_THE_BIN = 30
Thing = TypeVar("Thing")


@dataclass(frozen=True)
class Saved:
    """`revision` counts the saves, so that a tab can tell when another has saved since."""

    id: int
    name: str
    revision: int
    saved: float
    saved_by: str = ""


class Deleted(NamedTuple):
    id: int
    name: str
    deleted: float
    deleted_by: str


@dataclass
class Shelf(Generic[Thing]):
    """`write` gives the values of `columns`, and `read` takes them. `user` signs what is done, if known."""

    database: Database
    noun: str
    columns: Sequence[str]
    write: Callable[[Thing], Sequence[str | None]]
    read: Callable[..., Thing]
    user: Callable[[], str]

    @property
    def _table(self) -> str:
        return f"{self.noun}s"

    def listing(self) -> list[Saved]:
        with self.database.reading() as db:
            return [Saved(*row) for row in self._rows(db, "", "1 ORDER BY saved DESC")]

    def named(self, name: str) -> Saved | None:
        return next((saved for saved in self.listing() if saved.name == name), None)

    def open(self, key: int) -> tuple[Saved, Thing]:
        with self.database.reading() as db:
            row = self._rows(db, f", {', '.join(self.columns)}", "id = ?", key).fetchone()
        if row is None:
            raise InputError(f"That {self.noun} was deleted in another tab. Restore it, or choose another.")
        return Saved(*row[:5]), self.read(*row[5:])

    def free_name(self, wanted: str) -> str:
        """The name, cut to length and numbered if it is taken."""
        with self.database.reading() as db:
            return self._free_name(db, wanted)

    def save_new(self, name: str, thing: Thing) -> Saved:
        name, now, user, values = self._checked(name), time.time(), self.user(), self.write(thing)
        with self.database.writing() as db:
            self._refuse_taken(db, name)
            row = db.execute(
                f"INSERT INTO {self._table} (name, revision, saved, saved_by, {', '.join(self.columns)}) "
                f"VALUES (?, 1, ?, ?{', ?' * len(values)})",
                [name, now, user, *values],
            )
            return Saved(row.lastrowid or 0, name, 1, now, user)

    def save_over(self, saved: Saved, thing: Thing) -> Saved:
        new = replace(saved, revision=saved.revision + 1, saved=time.time(), saved_by=self.user())
        values = dict(zip(self.columns, self.write(thing), strict=True))
        with self.database.writing() as db:
            self._refuse_stale(db, saved)
            self._update(
                db, saved.id, revision=new.revision, saved=new.saved, saved_by=new.saved_by, **values
            )
        return new

    def rename(self, saved: Saved, name: str) -> None:
        name = self._checked(name)
        with self.database.writing() as db:
            self._refuse_stale(db, saved)
            self._refuse_taken(db, name)
            self._update(db, saved.id, name=name)

    def delete(self, saved: Saved) -> None:
        user = self.user()
        with self.database.writing() as db:
            self._refuse_stale(db, saved)
            self._update(db, saved.id, deleted=time.time(), deleted_by=user)
            db.execute(f"DELETE FROM {self._table} WHERE deleted < ?", [_oldest_in_the_bin()])

    def bin(self) -> list[Deleted]:
        with self.database.reading() as db:
            rows = db.execute(
                f"SELECT id, name, deleted, deleted_by FROM {self._table} WHERE deleted >= ? ORDER BY deleted DESC",
                [_oldest_in_the_bin()],
            )
            return [Deleted(*row) for row in rows]

    def restore(self, key: int) -> str:
        """Returns its name, which is numbered if another has taken it meanwhile."""
        with self.database.writing() as db:
            row = db.execute(
                f"SELECT name FROM {self._table} WHERE id = ? AND deleted >= ?", [key, _oldest_in_the_bin()]
            ).fetchone()
            if row is None:
                raise InputError(
                    f"That {self.noun} is no longer among the deleted. Look among the saved ones."
                )
            name: str = self._free_name(db, row[0]) if self._is_taken(db, row[0]) else row[0]
            self._update(db, key, name=name, deleted=None, deleted_by="")
            return name

    def _rows(self, db: sqlite3.Connection, more: str, where: str, *values: object) -> sqlite3.Cursor:
        return db.execute(
            f"SELECT id, name, revision, saved, saved_by{more} FROM {self._table} WHERE deleted IS NULL AND {where}",
            values,
        )

    def _update(self, db: sqlite3.Connection, key: int, **values: Any) -> None:
        changes = ", ".join(f"{column} = ?" for column in values)
        db.execute(f"UPDATE {self._table} SET {changes} WHERE id = ?", [*values.values(), key])

    def _is_taken(self, db: sqlite3.Connection, name: str) -> bool:
        return self._rows(db, "", "name = ?", name).fetchone() is not None

    def _free_name(self, db: sqlite3.Connection, wanted: str) -> str:
        stem = " ".join(wanted[: limits.NAME_LETTERS - 8].split())
        names = chain([stem], (f"{stem} ({k})" for k in count(2)))
        return next(name for name in names if not self._is_taken(db, name))

    def _checked(self, name: str) -> str:
        name = " ".join(name.split())
        if not 0 < len(name) <= limits.NAME_LETTERS or not name.isprintable():
            raise InputError(
                f"The {self.noun} name is {quoted(name)}. Use 1 to {limits.NAME_LETTERS} printable letters."
            )
        return name

    def _refuse_taken(self, db: sqlite3.Connection, name: str) -> None:
        if self._is_taken(db, name):
            raise InputError(f"There is already a {self.noun} named {quoted(name)}. Choose another name.")

    def _refuse_stale(self, db: sqlite3.Connection, saved: Saved) -> None:
        row = self._rows(db, "", "id = ?", saved.id).fetchone()
        if row is None or Saved(*row).revision != saved.revision:
            raise InputError(
                f"{quoted(saved.name)} was {'changed' if row else 'deleted'} in another tab, so nothing was done. "
                f"Save your work under a new name, or open the {self.noun} again."
            )


def _oldest_in_the_bin() -> float:
    return time.time() - DAYS_IN_THE_BIN * 24 * 3600
