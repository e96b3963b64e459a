"""Finds where a matrix lies in its sheet, and which of its edges hold names."""

import re

from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.io.reading.cells.numbers import DASHES, is_quantity, looks_like_number
from crossdock.io.reading.cells.sheet import HEADER_SEARCH_ROWS, Cell, Log, Sheet, text_of
from crossdock.io.reading.cells.vocabulary import PIVOT_CORNERS, PIVOT_TITLES, UNITS, is_total, plain
from crossdock.io.reading.columns.meanings import claims


def corner_meaning(cell: Cell) -> str | None:
    """What a corner such as "Product" or "Truck / Product" says the rows are."""
    found = claims(re.split(r"[/\\|×]| x | by ", text_of(cell))[0])
    return {"product": "products", "truck": "trucks"}.get(found[0].role) if found and found[0].sure else None


def _is_corner(cell: Cell) -> bool:
    return corner_meaning(cell) is not None or plain(cell) in PIVOT_CORNERS


def is_amount(cell: Cell) -> bool:
    return text_of(cell) in DASHES or is_quantity(cell)


def first_table_row(sheet: Sheet, filled: dict[int, list[int]]) -> int:
    """Titles are the rows above it, which are narrower than the table and do not hold quantities."""
    top = list(filled)[:HEADER_SEARCH_ROWS]
    widest = max(len(filled[row]) for row in top)
    for row in top:
        cells = [sheet.cell(row, column) for column in filled[row]]
        if text_of(cells[0]).endswith(":") or plain(cells[0]).startswith(PIVOT_TITLES):
            if len(cells) <= 2 and row != top[-1]:
                continue
        elif (_is_corner(cells[0]) and len(cells) > 1) or all(map(looks_like_number, cells)):
            return row
        if len(cells) >= max(min(2, widest), widest - 1 - (widest > 4)) or (
            widest == 2 and filled[row] == [1]
        ):
            return row
    return top[0]


def names_below_band(sheet: Sheet, first: int, filled: dict[int, list[int]]) -> int | None:
    """The next row, if that has the names, and the `first` only groups them, as carriers do their trucks."""
    lower = first + 1
    if lower not in filled or not any(row > lower for row in filled) or sheet.separator == " ":
        return None
    left = min(columns[0] for row, columns in filled.items() if row >= first)
    above, below = (
        [text_of(sheet.cell(row, column)) for column in filled[row] if column > left]
        for row in (first, lower)
    )
    corner = sheet.cell(lower, left)
    if not below or len({*below}) < len(below) or any(map(is_amount, above)):
        return None
    if _is_corner(corner) and not _is_corner(sheet.cell(first, left)):
        return lower
    if text_of(corner) or len({*above}) >= len(below) or any(plain(name) in UNITS for name in below):
        return None
    if any(map(is_amount, below)) and not any(merge.top == first for merge in sheet.merges):
        return None
    if left < len(sheet.rows[lower]) and _is_corner(sheet.cell(first, left)):
        # The corner is merged down both rows.
        sheet.rows[lower][left] = sheet.cell(first, left)
    return lower


def closing_remarks(sheet: Sheet, rows: list[int], filled: dict[int, list[int]]) -> list[int]:
    """Lone texts at the foot, set off by a blank row or following the totals."""
    start = len(rows)
    while (
        start > 1
        and len(filled[rows[start - 1]]) == 1
        and not is_amount(sheet.cell(rows[start - 1], filled[rows[start - 1]][0]))
    ):
        start -= 1
    for k in range(start, len(rows)):
        above = rows[k - 1]
        if rows[k] > above + 1 or is_total(sheet.cell(above, filled[above][0])):
            return rows[k:]
    return []


def name_column(sheet: Sheet, rows: list[int], left: int) -> int:
    """The first column, unless that holds numbers or groups, and another is headed Product or Truck."""
    side = [text_of(sheet.cell(row, left)) for row in rows[1:]]
    is_grouped = len({*side} - {""}) < len(side) and not _is_corner(sheet.cell(rows[0], left))
    named = [sheet.cell(row, left + 1) for row in rows[1:]]
    if is_grouped and _is_corner(sheet.cell(rows[0], left + 1)) and not all(map(is_amount, named)):
        return left + 1
    if _is_corner(sheet.cell(rows[0], left)) or not all(is_amount(sheet.cell(row, left)) for row in rows[1:]):
        return left
    return next((column for column in sheet.filled(rows[0]) if _is_corner(sheet.cell(rows[0], column))), left)


def labelling(sheet: Sheet, rows: list[int], left: int, header: bool | None) -> tuple[bool, bool]:
    """Whether the first row holds names, and whether the first column does."""
    corner, top = (
        sheet.cell(rows[0], left),
        [sheet.cell(rows[0], c) for c in sheet.filled(rows[0]) if c > left],
    )
    side = [sheet.cell(row, left) for row in rows[1:]]
    names_on_top = sum(not is_amount(cell) for cell in top) * 2 >= max(1, len(top))
    names_at_side = sum(not is_amount(cell) for cell in side) * 2 > len(side)
    if header is False:
        return False, names_at_side
    if _is_corner(corner) or (not text_of(corner) and (names_on_top or names_at_side or header)):
        return True, True
    if names_on_top or (not top and not is_amount(corner)):
        alike = len({re.sub("[0-9]", "", text_of(cell))[:3] for cell in (corner, *top)}) == 1
        short_header = (
            sheet.separator == " " and len(rows) > 1 and len(sheet.rows[rows[1]]) > len(sheet.rows[rows[0]])
        )
        return True, names_at_side or short_header or not alike
    if header:
        return True, names_at_side or not is_amount(corner)
    codes = [text_of(cell) for cell in top], [text_of(cell) for cell in side]
    could_be_codes = not text_of(corner) and all(
        len(set(part) - DASHES - {"0"}) == len(part) > 1 for part in codes
    )
    if could_be_codes or (not is_amount(corner) and (names_at_side or not side)):
        raise InputError(
            Correctable(
                f"{sheet.place(rows[0])}: {quoted(' '.join(map(text_of, (corner, *top))).strip())} could be names or quantities. "
                "Add a header row that starts with 'Product' or 'Truck', or say whether this is one.",
                "--header",
            )
        )
    return False, False


def align_spaced_rows(sheet: Sheet, header: int | None, rows: list[int], log: Log) -> None:
    """Spaces cannot show a blank cell, so every row needs all its cells; only the corner may be missing."""
    width = len(sheet.rows[rows[0]])
    if header is not None and len(sheet.rows[header]) == width - 1:
        sheet.rows[header].insert(0, "")
    for row in rows if header is None else [header, *rows]:
        if len(sheet.rows[row]) != width:
            log.problem(
                f"{sheet.place(row)}: it has {len(sheet.rows[row])} cells where row {rows[0] + 1} has {width}. "
                "Write 0 for nothing, and put names with spaces in quotes."
            )
