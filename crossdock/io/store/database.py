"""The SQLite file: its transactions, its formats and its backup."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from crossdock.core.values.errors import InputError

FOLDER_VARIABLE = "CROSSDOCK_DATA"
FILE_NAME = "scenarios.db"
_APPLICATION_ID = 0x58444F43
_WAIT_SECONDS = 10
_WORK = "day TEXT NOT NULL, solved_day TEXT, result TEXT, saved REAL NOT NULL"
_SHELF = "id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL"
_WHO = "saved_by TEXT NOT NULL DEFAULT '', deleted REAL, deleted_by TEXT NOT NULL DEFAULT ''"
# Step k makes format k + 1 out of format k. A new store takes them all, so a released step never changes.
_STEPS = (
    (
        f"CREATE TABLE scenarios (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, "
        f"revision INTEGER NOT NULL, {_WORK})",
        f"CREATE TABLE drafts (token TEXT PRIMARY KEY, name TEXT NOT NULL, scenario INTEGER, revision INTEGER, {_WORK})",
        f"PRAGMA application_id = {_APPLICATION_ID}",
    ),
    (
        "ALTER TABLE scenarios RENAME TO earlier",
        f"CREATE TABLE scenarios ({_SHELF}, {_WORK}, trail TEXT, {_WHO})",
        "INSERT INTO scenarios (id, name, revision, day, solved_day, result, saved) SELECT * FROM earlier",
        "DROP TABLE earlier",
        "UPDATE drafts SET scenario = NULL WHERE scenario NOT IN (SELECT id FROM scenarios)",
        f"CREATE TABLE terminals ({_SHELF}, terminal TEXT NOT NULL, saved REAL NOT NULL, {_WHO})",
        "CREATE UNIQUE INDEX scenario_names ON scenarios (name) WHERE deleted IS NULL",
        "CREATE UNIQUE INDEX terminal_names ON terminals (name) WHERE deleted IS NULL",
        "ALTER TABLE drafts ADD COLUMN trail TEXT",
        "ALTER TABLE drafts ADD COLUMN owner TEXT NOT NULL DEFAULT ''",
        "CREATE INDEX drafts_by_owner ON drafts (owner, saved)",
        "CREATE TABLE habits (owner TEXT NOT NULL, habit TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (owner, habit))",
    ),
    (
        "CREATE TABLE published_days (id INTEGER PRIMARY KEY, terminal TEXT NOT NULL, date TEXT NOT NULL, "
        "revision INTEGER NOT NULL, first_revision INTEGER NOT NULL, version INTEGER NOT NULL DEFAULT 1, "
        "UNIQUE (terminal, date))",
        "CREATE TABLE revisions (published_day INTEGER NOT NULL, revision INTEGER NOT NULL, published REAL NOT NULL, "
        "published_by TEXT NOT NULL, begins INTEGER NOT NULL, ends INTEGER NOT NULL, time_zone TEXT, "
        "day TEXT NOT NULL, solved_day TEXT, result TEXT NOT NULL, trail TEXT, PRIMARY KEY (published_day, revision))",
        "CREATE TABLE entries (id INTEGER PRIMARY KEY, published_day INTEGER NOT NULL, source TEXT NOT NULL, "
        "made REAL NOT NULL, made_by TEXT NOT NULL, undone REAL, undone_by TEXT NOT NULL DEFAULT '')",
        "CREATE INDEX entries_by_day ON entries (published_day)",
        # A value has no type of its own, so a minute stays a number and door '06' stays text.
        "CREATE TABLE facts (entry INTEGER NOT NULL, direction TEXT NOT NULL, truck TEXT NOT NULL, "
        "name TEXT NOT NULL, value)",
        "CREATE INDEX facts_by_entry ON facts (entry)",
    ),
)
FORMAT = len(_STEPS)
# Each tab checks the whole file once. Months of published days would make that slow, so then each process does.
_LARGE_BYTES = 20_000_000
_large_and_sound: set[Path] = set()
# Only for speed: a writer that SQLite turns away sleeps for up to a tenth of a second before it asks again.
_turn_to_write = threading.RLock()


def data_folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or user_data_path("crossdock", appauthor=False))


class Database:
    """Kept with a write-ahead log, in which readers and a writer never wait for each other."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._sound = False

    def reading(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN")

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        has_turn = _turn_to_write.acquire(timeout=_WAIT_SECONDS)
        try:
            with self._transaction("BEGIN IMMEDIATE") as db:
                yield db
        finally:
            if has_turn:
                _turn_to_write.release()

    def copy_to(self, target: Path) -> None:
        """A whole copy as of one moment, in the format that the store has."""
        with self._connection() as db:
            self._format_of(db)
            try:
                _copy(db, target)
            except (OSError, sqlite3.OperationalError) as error:
                raise InputError(
                    f"{target}: the copy cannot be written ({error}). Choose another place."
                ) from None

    def damaged(self) -> InputError:
        return InputError(
            f"{self.path} is damaged, and is left untouched. Restore a backup, or move it away to start afresh."
        )

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=_WAIT_SECONDS, isolation_level=None)) as db:
                yield db
        except (OSError, sqlite3.OperationalError) as error:
            raise InputError(
                f"Scenarios cannot be kept in {self.path} ({error}). Free some space or set {FOLDER_VARIABLE} to another folder."
            ) from None
        except sqlite3.Error:
            raise self.damaged() from None

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        with self._connection() as db:
            if self._format_of(db) < FORMAT:
                self._migrate(db)
            _use_the_log(db)
            # Some builds of SQLite would confirm a write that a power cut can still take back.
            db.execute("PRAGMA synchronous = FULL")
            db.execute(begin)
            yield db
            db.execute("COMMIT")

    def _format_of(self, db: sqlite3.Connection) -> int:
        """0 for a file that holds nothing yet."""
        marks = (
            "SELECT *, (SELECT COUNT(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        )
        application, version, tables = db.execute(marks).fetchone()
        # SQLite takes a file of one byte for an empty one.
        if not (application or version or tables) and self.path.stat().st_size != 1:
            return 0
        if application == _APPLICATION_ID and version > FORMAT:
            raise InputError(
                f"{self.path} was written by a newer Crossdock (format {version}), and is left untouched. Upgrade Crossdock."
            )
        if application != _APPLICATION_ID or version < 1:
            raise self.damaged()
        if not self._sound and self.path not in _large_and_sound:
            if db.execute("PRAGMA quick_check").fetchone()[0] != "ok":
                raise self.damaged()
            if self.path.stat().st_size > _LARGE_BYTES:
                _large_and_sound.add(self.path)
        self._sound = True
        return int(version)

    def _migrate(self, db: sqlite3.Connection) -> None:
        """One transaction, after a copy: a kill leaves the old format whole, and the next opening begins again."""
        db.execute("BEGIN IMMEDIATE")
        version = self._format_of(db)
        if 0 < version < FORMAT:
            with self._connection() as reader:
                _copy(reader, self.path.with_suffix(f".format{version}.db"))
        for statement in (statement for step in _STEPS[version:] for statement in step):
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {FORMAT}")
        db.execute("COMMIT")


def _use_the_log(db: sqlite3.Connection) -> None:
    """The switch needs the file to itself. If another has it, a later opening makes the switch."""
    if db.execute("PRAGMA journal_mode").fetchone()[0] != "wal":
        db.execute("PRAGMA busy_timeout = 0")
        with suppress(sqlite3.OperationalError):
            db.execute("PRAGMA journal_mode = WAL")
        db.execute(f"PRAGMA busy_timeout = {_WAIT_SECONDS * 1000}")


def _copy(db: sqlite3.Connection, target: Path) -> None:
    """The copy has its name only once it is whole."""
    partial = target.with_name(f"{target.name}.partial")
    partial.unlink(missing_ok=True)
    with closing(sqlite3.connect(partial)) as copy:
        db.backup(copy)
    partial.replace(target)
