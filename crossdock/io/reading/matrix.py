"""Matrices of products by trucks, either way round, labelled or bare."""

import re
from dataclasses import dataclass

from crossdock.core.errors import InputError, quoted
from crossdock.core.exact import Exact, pretty
from crossdock.io.reading.draft import Draft
from crossdock.io.reading.numbers import DASHES, Numbers, looks_like_number
from crossdock.io.reading.options import ReadOptions
from crossdock.io.reading.sheet import HEADER_SEARCH_ROWS, Broken, Cell, Log, Sheet, column_letter, text_of
from crossdock.io.reading.vocabulary import ASIDES, PIVOT_CORNERS, ROW_NUMBERS, is_total, meaning, plain


@dataclass
class Matrix:
    """Sheet rows and columns that hold quantities, each with its name or None. `corner` says what rows are."""

    sheet: Sheet
    rows: dict[int, str | None]
    columns: dict[int, str | None]
    values: dict[tuple[int, int], Exact]
    corner: str | None
    header: int | None
    labels: int | None


def corner_meaning(cell: Cell) -> str | None:
    """What a corner such as "Product" or "Truck / Product" says the rows are."""
    found = meaning(re.split(r"[/\\|×]| x | by ", text_of(cell))[0])
    return {"product": "products", "truck": "trucks"}.get(found[0]) if found else None


def read_matrix(sheet: Sheet, options: ReadOptions, draft: Draft) -> Matrix:
    log = draft.log
    filled = {row: found for row in range(len(sheet.rows)) if (found := sheet.filled(row))}
    first = _first_table_row(sheet, filled)
    rows = [row for row in filled if row >= first]
    remarks = _closing_remarks(sheet, rows, filled)
    log.skipped(sheet, [row for row in filled if row < first], "a title")
    log.skipped(sheet, remarks, "a remark")
    rows = rows[: len(rows) - len(remarks)]
    left = min(filled[row][0] for row in rows)
    name_column = _name_column(sheet, rows, left)
    has_header, has_labels = _labelling(sheet, rows, name_column, options.header)
    if not has_header and not has_labels and sheet.separator.strip():
        # In a bare matrix, a row of blanks is a row of zeros.
        rows, left = (
            [row for row in range(first, rows[-1] + 1) if len(sheet.rows[row]) > 1 or row in filled],
            0,
        )
    header, labels = rows.pop(0) if has_header else None, name_column if has_labels else None
    if not rows:
        raise InputError(f"{sheet.label}: there are no quantities below the first row. Add the loads.")
    if sheet.separator == " ":
        _align_spaced_rows(sheet, header, rows, log)
    right = max(max(sheet.filled(row), default=0) for row in [*rows, first])
    span = [column for column in range(left, right + 1) if column != labels]
    if name_column > left and plain(sheet.cell(first, left)) in ROW_NUMBERS:
        log.note(f"{sheet.label}: ignored column {column_letter(span.pop(0))}, which numbers the rows.")
    columns = _named_columns(sheet, header, rows, span, draft)
    named_rows = {row: None if labels is None else _name(sheet, row, labels, draft) for row in rows}
    numbers = Numbers(
        sheet, (sheet.cell(row, column) for row in rows for column in columns), options.decimal, log
    )
    corner = corner_meaning(sheet.cell(first, name_column)) if has_header and has_labels else None
    matrix = Matrix(sheet, named_rows, columns, {}, corner, header, labels)
    _read_values(matrix, numbers, draft)
    return matrix


def _is_corner(cell: Cell) -> bool:
    return corner_meaning(cell) is not None or plain(cell) in PIVOT_CORNERS


def _is_quantity(cell: Cell) -> bool:
    return text_of(cell) in DASHES or looks_like_number(cell)


def _first_table_row(sheet: Sheet, filled: dict[int, list[int]]) -> int:
    """Titles are the rows above it, which are narrower than the table and do not hold quantities."""
    top = list(filled)[:HEADER_SEARCH_ROWS]
    widest = max(len(filled[row]) for row in top)
    for row in top:
        cells = [sheet.cell(row, column) for column in filled[row]]
        if text_of(cells[0]).endswith(":") or plain(cells[0]).startswith(("sum of", "soma de")):
            if len(cells) <= 2 and row != top[-1]:
                continue
        elif (_is_corner(cells[0]) and len(cells) > 1) or all(map(looks_like_number, cells)):
            return row
        if len(cells) >= max(min(2, widest), widest - 1 - (widest > 4)) or (
            widest == 2 and filled[row] == [1]
        ):
            return row
    return top[0]


def _closing_remarks(sheet: Sheet, rows: list[int], filled: dict[int, list[int]]) -> list[int]:
    """Lone texts at the foot, set off by a blank row or following the totals."""
    start = len(rows)
    while (
        start > 1
        and len(filled[rows[start - 1]]) == 1
        and not _is_quantity(sheet.cell(rows[start - 1], filled[rows[start - 1]][0]))
    ):
        start -= 1
    for k in range(start, len(rows)):
        above = rows[k - 1]
        if rows[k] > above + 1 or is_total(sheet.cell(above, filled[above][0])):
            return rows[k:]
    return []


def _name_column(sheet: Sheet, rows: list[int], left: int) -> int:
    """The first column, unless that holds numbers and another is headed Product or Truck."""
    if _is_corner(sheet.cell(rows[0], left)) or not all(
        _is_quantity(sheet.cell(row, left)) for row in rows[1:]
    ):
        return left
    return next((column for column in sheet.filled(rows[0]) if _is_corner(sheet.cell(rows[0], column))), left)


def _labelling(sheet: Sheet, rows: list[int], left: int, header: bool | None) -> tuple[bool, bool]:
    """Whether the first row holds names, and whether the first column does."""
    corner, top = (
        sheet.cell(rows[0], left),
        [sheet.cell(rows[0], c) for c in sheet.filled(rows[0]) if c > left],
    )
    side = [sheet.cell(row, left) for row in rows[1:]]
    names_on_top = sum(not _is_quantity(cell) for cell in top) * 2 >= max(1, len(top))
    names_at_side = sum(not _is_quantity(cell) for cell in side) * 2 > len(side)
    if header is False:
        return False, names_at_side
    if _is_corner(corner) or (not text_of(corner) and (names_on_top or names_at_side or header)):
        return True, True
    if names_on_top or (not top and not _is_quantity(corner)):
        alike = len({re.sub("[0-9]", "", text_of(cell))[:3] for cell in (corner, *top)}) == 1
        short_header = (
            sheet.separator == " " and len(rows) > 1 and len(sheet.rows[rows[1]]) > len(sheet.rows[rows[0]])
        )
        return True, names_at_side or short_header or not alike
    if header:
        return True, names_at_side or not _is_quantity(corner)
    codes = [text_of(cell) for cell in top], [text_of(cell) for cell in side]
    could_be_codes = not text_of(corner) and all(
        len(set(part) - DASHES - {"0"}) == len(part) > 1 for part in codes
    )
    if could_be_codes or (not _is_quantity(corner) and (names_at_side or not side)):
        raise InputError(
            f"{sheet.place(rows[0])}: {quoted(' '.join(map(text_of, (corner, *top))).strip())} could be names or quantities. "
            "Add a header row that starts with 'Product' or 'Truck', or say whether this is one (--header)."
        )
    return False, False


def _align_spaced_rows(sheet: Sheet, header: int | None, rows: list[int], log: Log) -> None:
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


def _name(sheet: Sheet, row: int, column: int, draft: Draft) -> str:
    cell = sheet.cell(row, column)
    if isinstance(cell, Broken) or not text_of(cell):
        draft.log.bad_cell(
            sheet.place(row, column), cell, "is not a name, yet has quantities. Name it or clear them."
        )
    return draft.name(cell)


def _named_columns(
    sheet: Sheet, header: int | None, rows: list[int], span: list[int], draft: Draft
) -> dict[int, str | None]:
    if header is None:
        return dict.fromkeys(span)
    columns: dict[int, str | None] = {}
    for column in span:
        title, cells = sheet.cell(header, column), [sheet.cell(row, column) for row in rows]
        if not text_of(title) and not any(map(text_of, cells)):
            continue
        if plain(title) in ASIDES and sheet.file and not any(map(looks_like_number, cells)):
            draft.log.note(
                f"{sheet.label}: ignored column {column_letter(column)}, {quoted(text_of(title))}."
            )
        elif not text_of(title):
            row = next(row for row in rows if text_of(sheet.cell(row, column)))
            remedy = (
                "is in a column with no name. Name the column, or put quotes around a number with a comma."
            )
            draft.log.bad_cell(sheet.place(row, column), sheet.cell(row, column), remedy)
        else:
            columns[column] = _name(sheet, header, column, draft)
    return columns


def _read_values(matrix: Matrix, numbers: Numbers, draft: Draft) -> None:
    sheet, log = matrix.sheet, draft.log
    total_rows, total_columns = (
        [index for index, name in named.items() if name and is_total(name) and sheet.file]
        for named in (matrix.rows, matrix.columns)
    )
    for named, totals in ((matrix.rows, total_rows), (matrix.columns, total_columns)):
        for index in totals:
            del named[index]
    problems = len(log.problems)
    for row in matrix.rows:
        for column, title in matrix.columns.items():
            if value := numbers.read(row, column, title or ""):
                matrix.values[row, column] = value
    if len(log.problems) > problems:
        return
    log.skipped(sheet, total_rows, "totals")
    for row in total_rows:
        for column in matrix.columns:
            _check_total(
                numbers,
                row,
                column,
                {r: matrix.values.get((r, column), 0) for r in matrix.rows},
                row,
                total_rows,
            )
    for column in total_columns:
        log.note(f"{sheet.label}: skipped column {column_letter(column)} (totals).")
        for row in matrix.rows:
            parts = {c: matrix.values.get((row, c), 0) for c in matrix.columns}
            _check_total(numbers, row, column, parts, column, total_columns)


def _check_total(
    numbers: Numbers, row: int, column: int, parts: dict[int, Exact], at: int, totals: list[int]
) -> None:
    """A total that does not add up is a misread number, a stale figure, or a truck named Total."""
    cell = numbers.sheet.cell(row, column)
    stated = numbers.read(row, column) if looks_like_number(cell) else None
    since = max((index for index in totals if index < at), default=-1)
    whole, section = sum(parts.values()), sum(value for index, value in parts.items() if since < index < at)
    # Decimals are often shown rounded.
    slack = 0 if all(value.denominator == 1 for value in parts.values()) else whole / 200
    if stated is not None and not any(-slack <= stated - total <= slack for total in (whole, section)):
        numbers.log.bad_cell(
            numbers.sheet.place(row, column),
            cell,
            f"is marked as a total, but the cells add up to {pretty(whole)}. Mend or delete the totals; "
            "if this is a truck or product, rename it.",
        )
