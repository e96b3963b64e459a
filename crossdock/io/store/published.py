"""Each terminal's one plan for a date, with every revision that it has had."""

import sqlite3
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from crossdock.analysis.compare.republishing import conflicts_with_log, is_same_plan, is_version_of
from crossdock.core.checker import check
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.store.logbook import Logbook, read_log
from crossdock.io.store.work import COLUMNS, Work, work_from_texts, work_to_texts

_LABELS = (
    "SELECT id, terminal, date, r.revision, published, published_by, first_revision, begins, ends, time_zone "
    "FROM published_days d JOIN revisions r ON r.published_day = d.id"
)
_LATEST = f"{_LABELS} WHERE r.revision = d.revision"
# A revision never changes, so all screens share one reading of it.
read_revision = lru_cache(maxsize=16)(work_from_texts)


@dataclass(frozen=True)
class Published:
    """The latest revision. Its plan `begins` and `ends` so many minutes after the date's midnight, on the wall clock.

    `first_revision` is 1, unless this day took the place of another that was published by mistake.
    """

    id: int
    terminal: str
    date: str
    revision: int
    published: float
    published_by: str = ""
    first_revision: int = 1
    begins: int = 0
    ends: int = 0
    time_zone: str | None = None

    @property
    def title(self) -> str:
        return ", ".join(filter(None, [self.terminal, self.date]))


class SecondThoughts(InputError):
    """Reasons not to publish, which a planner may overrule by publishing `anyway` over this `revision`."""

    def __init__(self, problems: list[str], revision: int) -> None:
        super().__init__(problems)
        self.revision = revision


@dataclass
class PublishedDays(Logbook):
    read: Callable[..., Work]

    def listing(self) -> list[Published]:
        """The latest date first."""
        with self.database.reading() as db:
            return [Published(*row) for row in db.execute(f"{_LATEST} ORDER BY date DESC, terminal")]

    def find(self, terminal: str, date: str | None) -> Published | None:
        with self.database.reading() as db:
            return _find(db, terminal, date)

    def work(self, key: int, revision: int | None = None) -> Work:
        """The latest revision, unless another is asked for."""
        with self.database.reading() as db:
            row = db.execute(
                f"SELECT {', '.join(COLUMNS)} FROM revisions WHERE published_day = :key "
                "AND revision = COALESCE(:revision, (SELECT revision FROM published_days WHERE id = :key))",
                {"key": key, "revision": revision},
            ).fetchone()
        if row is None:
            raise InputError("That plan is not among the published ones. Choose another.")
        return self.read(*row)

    def publish(self, work: Work, replacing: int, *, anyway: bool = False) -> Published:
        """`replacing` is the revision that the planner has seen, or 0. The floor's own plan makes no new revision."""
        day, planned = work.day, work.planned
        if planned is None or planned[0] != day:
            raise InputError("Only a plan that is up to date can be published. Solve the day first.")
        if day.date is None:
            raise InputError("The day has no date. Give it one under Loads and doors.")
        if faults := check(*planned):
            raise InputError(faults)
        # The slow work comes before the transaction, for which taps would wait.
        latest, user = self.find(day.terminal, day.date), self.user()
        before = self.work(latest.id, latest.revision).planned if latest else None
        if latest and before and is_same_plan(before, planned):
            return latest
        texts = work_to_texts(Work(day, day, work.result, usual=work.usual))
        is_other_day = before is not None and not is_version_of(before[0], day)
        with self.database.writing() as db:
            if _find(db, day.terminal, day.date) != latest:
                raise InputError("Someone else published this day at the same moment. Look at theirs first.")
            doubts = []
            if latest and before:
                log, other = read_log(db, latest.id), quoted(before[0].title)
                if is_other_day and log:
                    raise InputError(
                        f"Another day, {other}, is published for this terminal and date, and its trucks have been "
                        "logged. Give this one its own terminal name or date, under Loads and doors."
                    )
                if is_other_day:
                    doubts.append(f"Another day, {other}, is published for this terminal and date.")
                elif replacing != latest.revision:
                    doubts.append(_unseen(latest))
                doubts += conflicts_with_log(before, planned, log)
            revision = latest.revision if latest else 0
            if doubts and not (anyway and replacing == revision):
                raise SecondThoughts(doubts, revision)
            first = latest.first_revision if latest and not is_other_day else revision + 1
            db.execute(
                "INSERT INTO published_days (terminal, date, revision, first_revision) VALUES (?, ?, ?, ?) "
                "ON CONFLICT (terminal, date) DO UPDATE "
                "SET revision = excluded.revision, first_revision = excluded.first_revision, version = version + 1",
                [day.terminal, day.date, revision + 1, first],
            )
            [key] = db.execute(
                "SELECT id FROM published_days WHERE terminal = ? AND date = ?", [day.terminal, day.date]
            ).fetchone()
            ends = int(day.clock.wall(day.clock.minute_at(planned[1].last_slot + 1)))
            now, span = time.time(), (day.clock.start, ends)
            db.execute(
                "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                [key, revision + 1, now, user, *span, day.time_zone, *texts],
            )
        return Published(key, day.terminal, day.date, revision + 1, now, user, first, *span, day.time_zone)


def _find(db: sqlite3.Connection, terminal: str, date: str | None) -> Published | None:
    row = db.execute(f"{_LATEST} AND terminal = ? AND date = ?", [terminal, date]).fetchone()
    return Published(*row) if row else None


def _unseen(latest: Published) -> str:
    who = f", published by {latest.published_by}" if latest.published_by else ""
    return f"The gate has revision {latest.revision}{who}, and your plan was not made from it."
