"""A list's header: its titles, and which column has which role."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.sheet import HEADER_SEARCH_ROWS, Cell, Log, Sheet, column_letter, text_of
from crossdock.io.reading.cells.vocabulary import SAME_WORDS, plain, words_of
from crossdock.io.reading.columns.column_values import ColumnValues
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, CORE, LEAVING_TIMES, claims

MOST_COLUMNS = 400
_FILLER = words_of("headers", "glue", "planned", "formats") | SAME_WORDS.keys()


@dataclass(eq=False)
class Header:
    """It fills the rows from `top` to `row`; in a list with no header, none.

    `roles` maps columns to roles, and `rivals` are columns with as good a claim to one. `chosen` are the planner's
    own choices, with "" for a column to leave out. `weak` roles rest on a vague header, `guessed` ones on values alone.
    A list that `is_freight` has no direction: its trucks are inbound, and each line names a destination. One that
    `fills_room` holds the freight for another table's departures. `lone_product` names the freight of a list that has
    no products, and `weight` is the column that lost the quantity to a count. One that `is_itemised` may list
    several products in a cell, each with its part of the line's quantity. In a list with no column of products,
    `parts` are a column for each, `named_by` is the column whose places name the freight, and `telling` are unused
    columns that might tell its freight apart.
    """

    sheet: Sheet
    top: int
    row: int
    titles: list[str]
    roles: dict[int, str] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    chosen: dict[int, str] = field(default_factory=dict)
    weak: set[str] = field(default_factory=set)
    guessed: set[str] = field(default_factory=set)
    is_freight: bool = False
    fills_room: bool = False
    is_itemised: bool = False
    lone_product: str = ""
    parts: list[int] = field(default_factory=list)
    named_by: int | None = None
    telling: set[int] = field(default_factory=set)
    weight: int | None = None
    qualifiers: set[int] = field(default_factory=set)  # columns, such as AM/PM, that were joined to the times
    _column_values: dict[int, ColumnValues] = field(default_factory=dict, init=False)

    @property
    def has_titles(self) -> bool:
        return self.top <= self.row

    @property
    def body(self) -> range:
        return range(self.row + 1, len(self.sheet.rows))

    @property
    def columns(self) -> dict[str, int]:
        """Each role's first column. A few roles can have several."""
        return {role: column for column, role in reversed(self.roles.items())}

    @property
    def far_column(self) -> int | None:
        """The one that says where a line's goods go: to which truck, or else to which place."""
        columns = self.columns
        return columns.get("to_truck", columns.get("destination"))

    @property
    def names_freight(self) -> bool:
        return "product" in self.columns or bool(self.parts) or self.named_by is not None

    @property
    def is_timetable(self) -> bool:
        """Tell whether it lists departures by their destinations alone."""
        roles = {*self.roles.values()}
        return (
            "destination" in roles
            and not roles.isdisjoint(("room", *LEAVING_TIMES))
            and roles.isdisjoint((*CORE, "from_truck", "to_truck"))
        )

    @property
    def actual_times(self) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in ACTUAL_TIMES)

    @property
    def unused(self) -> list[int]:
        used = {*self.roles, *self.qualifiers, *self.parts, self.named_by}
        return [column for column in self.present if column not in used]

    @property
    def present(self) -> list[int]:
        return [
            column
            for column, title in enumerate(self.titles)
            if title or not self.column_values(column).empty
        ]

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def name(self, column: int) -> str:
        """The column as a message calls it."""
        return quoted(self.title(column)) if self.title(column) else f"column {column_letter(column)}"

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(row, column, self.title(column))

    def column_values(self, column: int) -> ColumnValues:
        if column not in self._column_values:
            self._column_values[column] = ColumnValues(self.cells(column), self.title(column))
        return self._column_values[column]

    def empty_rows(self, rows: list[int]) -> None:
        """The rows below keep their numbers."""
        gone = set(rows)
        for row in gone:
            self.sheet.rows[row] = []
        self.sheet.merges = [merge for merge in self.sheet.merges if merge.top not in gone]
        # Not read again from the sheet, which lacks what was restated.
        for column, values in self._column_values.items():
            cells = zip(self.body, values.cells, strict=True)
            self.restate(column, ["" if row in gone else cell for row, cell in cells])

    def restate(self, column: int, cells: list[Cell]) -> None:
        self._column_values[column] = ColumnValues(cells, self.title(column))

    def cells(self, column: int, *, spread: bool = True) -> list[Cell]:
        """The column below the header. With `spread`, a merged cell counts on each of its rows."""
        first = self.row + 1
        cells = [row[column] if column < len(row) else "" for row in self.sheet.rows[first:]]
        for top, left, bottom, _ in self.sheet.merges if spread else ():
            if left == column and top >= first:
                for row in range(top + 1, min(bottom + 1, len(self.sheet.rows))):
                    cells[row - first] = cells[top - first]
        return cells


def titles_at(sheet: Sheet, row: int) -> list[str]:
    return [text_of(cell) for cell in sheet.rows[row][:MOST_COLUMNS]]


def plain_header(
    sheet: Sheet, fields: Mapping[str, tuple[str, ...]], log: Log, required: tuple[str, ...]
) -> Header | None:
    """For the workbook's small sheets, where the titles alone decide. None after logging what is missing.

    `fields` gives each field's spellings. One that is a role of lists also has that role's.
    """

    def at(row: int) -> Header:
        header = Header(sheet, row, row, titles_at(sheet, row))
        for name, spellings in fields.items():
            ranks = {
                column: rank
                for column, title in enumerate(header.titles)
                if column not in header.roles and (rank := _rank(title, name, spellings)) is not None
            }
            if best := [column for column, rank in ranks.items() if rank == min(ranks.values())]:
                header.roles[best[0]] = name
                header.rivals |= {name: best} if best[1:] else {}
        return header

    header = max(map(at, range(min(len(sheet.rows), HEADER_SEARCH_ROWS))), key=lambda found: len(found.roles))
    missing = [name for name in required if name not in header.columns]
    for name in missing:
        titles = listed(map(quoted, filter(None, header.titles)), 8)
        log.problem(
            f"{sheet.place(header.row)}: there is no {name} column among {titles}. Add one headed '{name}'."
        )
    for name, columns in header.rivals.items():
        log.problem(f"{sheet.label}: {listed(map(header.name, columns))} could each be the {name}. Keep one.")
    if sheet.file:
        log.skipped(sheet, [row for row in range(header.row) if sheet.filled(row)], "above the header")
        if header.unused:
            log.note(f"{sheet.label}: ignored {listed(map(header.name, header.unused), MOST_COLUMNS)}.")
    return None if missing or header.rivals else header


def _rank(title: str, name: str, spellings: tuple[str, ...]) -> float | None:
    words = plain(title.split("(")[0].split("[")[0]).split()
    core = " ".join(word for word in words if word not in _FILLER)
    for spelling in (plain(title), core):
        if spelling in spellings:
            return spellings.index(spelling) + 0.5 * bool({"name", "nome"} & {*words})
    return next((claim.rank for claim in claims(title) if claim.role == name and claim.sure), None)
