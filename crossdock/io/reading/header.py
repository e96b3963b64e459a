"""Finds the header row of a list, and which column holds which field."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from crossdock.core.errors import quoted
from crossdock.core.words import listed
from crossdock.io.reading.sheet import HEADER_SEARCH_ROWS, Log, Sheet, column_letter, text_of
from crossdock.io.reading.vocabulary import FIELDS, direction_of, meaning, plain

_CORE = ("truck", "product", "quantity")


@dataclass
class Header:
    """`row` is -1 for a list with no header. `rivals` are columns with as good a claim to a field."""

    sheet: Sheet
    row: int
    columns: dict[str, int]
    rivals: dict[str, list[int]] = field(default_factory=dict)

    def title(self, column: int) -> str:
        return text_of(self.sheet.cell(self.row, column)) if self.row >= 0 else ""

    def describe(self, required: tuple[str, ...], log: Log) -> bool:
        """Log what was understood, and tell whether the required columns are all there and clear."""
        sheet, used = self.sheet, set(self.columns.values())
        titles = [self.title(column) for column in sheet.filled(self.row)] if self.row >= 0 else []
        missing = [name for name in required if name not in self.columns]
        for name in missing:
            log.problem(
                f"{sheet.place(max(0, self.row))}: there is no {name} column among {listed(map(quoted, titles), 8)}. "
                f"Add one headed '{name}', or choose it (--column {name}=HEADER)."
            )
        for name, columns in self.rivals.items():
            both = listed(f"{column_letter(column)} ({self.title(column)})" for column in columns)
            log.problem(
                f"{sheet.label}: columns {both} could each be the {name}. Choose (--column {name}=LETTER)."
            )
        if self.row < 0:
            log.note(f"{sheet.label}: no header row, so the columns were taken as {listed(self.columns)}.")
        elif sheet.file:
            log.skipped(sheet, [row for row in range(self.row) if sheet.filled(row)], "above the header")
            if ignored := [
                quoted(self.title(column)) for column in sheet.filled(self.row) if column not in used
            ]:
                read = listed(
                    (f"{quoted(self.title(self.columns[name]))} as {name}" for name in self.columns), 12
                )
                log.note(f"{sheet.label}: read {read}; ignored {listed(ignored, 8)}.")
        return not missing and not self.rivals


def header_at(
    sheet: Sheet, row: int, chosen: Mapping[str, str], fields: dict[str, tuple[str, ...]] = FIELDS
) -> Header:
    """`chosen` maps fields to a header or column letter, or to nothing for a column to ignore."""
    cells = sheet.rows[row][:200]
    header = Header(sheet, row, {})
    for name, wanted in chosen.items():
        by_title = [column for column, cell in enumerate(cells) if wanted and plain(cell) == plain(wanted)]
        by_letter = [column for column in range(len(cells)) if column_letter(column) == wanted.upper()]
        if by_title or by_letter:
            header.columns[name] = (by_title or by_letter)[0]
    claims = defaultdict(list)
    for column, cell in enumerate(cells):
        found = meaning(cell, fields)
        if (
            found
            and column not in header.columns.values()
            and found[0] not in header.columns
            and chosen.get(found[0]) != ""
        ):
            claims[found[0]].append((found[1], column))
    if "direction" in claims:
        below = range(row + 1, min(len(sheet.rows), row + 50))
        # "Type" and the like are the direction only if the cells say so.
        claims["direction"] = [
            (rank, column)
            for rank, column in claims["direction"]
            if rank < 3 or any(direction_of(sheet.cell(r, column)) for r in below)
        ]
    for name, ranked in claims.items():
        best = [column for rank, column in ranked if rank == min(ranked)[0]]
        if best:
            header.columns[name] = best[0]
        if len(best) > 1:
            header.rivals[name] = best
    return header


def find_header(sheet: Sheet, wanted: tuple[str, ...], fields: dict[str, tuple[str, ...]] = FIELDS) -> Header:
    """The first of the top rows that names most of the wanted fields."""
    rows = range(min(len(sheet.rows), HEADER_SEARCH_ROWS))
    headers = (header_at(sheet, row, {}, fields) for row in rows)
    return max(headers, key=lambda header: len(header.columns.keys() & wanted))


def line_list_header(sheet: Sheet, chosen: Mapping[str, str]) -> Header | None:
    """None if the sheet is not a line list. A matrix names one core field at most, in its corner."""
    top = range(min(len(sheet.rows), HEADER_SEARCH_ROWS))

    def strength(header: Header) -> int:
        filled = set(sheet.filled(header.row))
        return sum(header.columns.get(name) in filled for name in (*_CORE, "direction"))

    best = max((header_at(sheet, row, chosen) for row in top), key=strength, default=None)
    if best and strength(best) >= 2:
        return best
    rows = [row for row in top if sheet.filled(row)]
    if rows and all(sheet.filled(row) == [0, 1, 2, 3] and direction_of(sheet.cell(row, 0)) for row in rows):
        return Header(sheet, -1, {"direction": 0, "truck": 1, "product": 2, "quantity": 3})
    return None
