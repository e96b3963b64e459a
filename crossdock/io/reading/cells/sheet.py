"""A grid of raw cells, whatever file it came from, and the log of what reading it found."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from crossdock.core.values.clock import runs
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import listed

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_MOST_PROBLEMS = 1000
HEADER_SEARCH_ROWS = 40


@dataclass(frozen=True)
class Broken:
    """An Excel error, or a formula that was saved without its value."""

    shown: str


Cell = str | Decimal | datetime.datetime | datetime.date | datetime.time | datetime.timedelta | Broken


def text_of(cell: Cell) -> str:
    """The cell as a name: trimmed, on one line, without invisible marks."""
    if isinstance(cell, str):
        return (
            cell.strip()
            if cell.isascii() and cell.isprintable()
            else " ".join(cell.translate(_INVISIBLE).split())
        )
    if isinstance(cell, Decimal):
        return format(cell, "f")
    return cell.shown if isinstance(cell, Broken) else str(cell)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not text_of(cell)


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def rows_text(rows: Iterable[int]) -> str:
    """As in "rows 3, 7 to 9 and 12"."""
    numbers = {row + 1 for row in rows}
    spans = (str(first) if first == last else f"{first} to {last}" for first, last in runs(numbers))
    return f"row{'s' * (len(numbers) > 1)} {listed(spans, 20)}"


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Sheet:
    """Rows and columns count from 0, and may be ragged. `separator` is set for text files.

    `struck` has the row and column of each cell with a line through it.
    """

    file: str
    name: str
    rows: list[list[Cell]]
    separator: str = ""
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[tuple[int, int]] = frozenset()

    @property
    def label(self) -> str:
        return (
            f"{self.file}, sheet {quoted(self.name)}" if self.name and self.file else self.file or self.name
        )

    def cell(self, row: int, column: int | None) -> Cell:
        cells = self.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        return [column for column, cell in enumerate(self.rows[row]) if not is_blank(cell)]

    def top_rows(self) -> list[int]:
        """The first rows that are not empty, among which the header is."""
        return list(islice(filter(self.filled, range(len(self.rows))), HEADER_SEARCH_ROWS))

    def place(self, row: int, column: int | None = None, header: str = "") -> str:
        if not self.file:
            # A table on screen shows neither its header as a row nor column letters.
            return f"{self.name}, row {row}" + (f", column {quoted(header)}" if header else "")
        where = f"{self.label}, row {row + 1}"
        if column is not None:
            where += f", column {column_letter(column)}" + (f" ({header[:40]})" if header else "")
        return where


@dataclass
class Log:
    """Problems stop the day from loading. Notes say what was skipped or assumed.

    Warnings are the notes that may mean a wrong day. `dates` are the days that the files hold, and
    `stated` the fields of the day that they give, if only by leaving them out. `settings` are those that they spell out.
    `linked` are the outbound trucks that were taken to reload, going by their names. `truck_fields` are those that
    are filled in for some truck.
    """

    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    stated: set[str] = field(default_factory=set)
    settings: set[str] = field(default_factory=set)
    truck_fields: set[str] = field(default_factory=set)
    linked: list[str] = field(default_factory=list)

    def problem(self, text: str) -> None:
        self.problems.append(text)
        if len(self.problems) >= _MOST_PROBLEMS:
            raise InputError([*self.problems[:50], "There are too many more problems to list."])

    def bad_cell(self, place: str, cell: Cell, remedy: str) -> None:
        if isinstance(cell, Broken):
            remedy = "is an Excel error or a formula with no saved value. Mend it in Excel and save again."
        advice = Correctable.of(remedy)
        self.problem(Correctable(f"{place}: {quoted(text_of(cell))} {advice.bare}", advice.flag))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        self.note(text)
        if text not in self.warnings:
            self.warnings.append(text)

    def skipped(self, sheet: Sheet, rows: list[int], why: str) -> None:
        if rows:
            self.note(f"{sheet.label}: skipped {rows_text(rows)} ({why}).")

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)
