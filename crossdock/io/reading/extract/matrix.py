"""Matrices of products by trucks, either way round, labelled or bare."""

from collections.abc import Callable
from dataclasses import dataclass, field

from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import listed
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.cells.codes import is_rounded
from crossdock.io.reading.cells.numbers import DASHES, Numbers, is_quantity
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Broken, Cell, Sheet, column_letter, is_blank, text_of
from crossdock.io.reading.cells.vocabulary import (
    ASIDES,
    ROW_NUMBERS,
    UNITS,
    is_total,
    mentions_total,
    plain,
    time_unit,
)
from crossdock.io.reading.columns.column_values import ColumnValues
from crossdock.io.reading.columns.meanings import claims, is_measure, meaning, names_something_else
from crossdock.io.reading.extract.gathered import Gathered
from crossdock.io.reading.extract.subtotals import subtotals
from crossdock.io.reading.layout.matrix_frame import (
    align_spaced_rows,
    closing_remarks,
    corner_meaning,
    first_table_row,
    is_amount,
    labelling,
    name_column,
    names_below_band,
)


@dataclass
class Matrix:
    """Sheet rows and columns that hold quantities, each with its name or None. `corner` says what rows are.

    `rule_rows` and `rule_columns` hold a field of each truck instead, and `unit_column` each row's unit.
    """

    sheet: Sheet
    rows: dict[int, str | None]
    columns: dict[int, str | None]
    corner: str | None
    header: int | None
    labels: int | None
    numbers: Numbers
    values: dict[tuple[int, int], Exact] = field(default_factory=dict)
    rule_rows: dict[int, str] = field(default_factory=dict)
    rule_columns: dict[int, str] = field(default_factory=dict)
    unit_column: int | None = None


def read_matrix(sheet: Sheet, options: ReadOptions, gathered: Gathered, *, of_flows: bool = False) -> Matrix:
    """In a matrix `of_flows`, both the rows and the columns are trucks."""
    log, hidden = gathered.log, sheet.hidden_rows if options.skip_hidden else ()
    filled = {
        row: found for row in range(len(sheet.rows)) if row not in hidden and (found := sheet.filled(row))
    }
    if not filled:
        raise InputError(f"{sheet.label}: there are no quantities. Add the loads.")
    first = first_table_row(sheet, filled)
    titles = [row for row in filled if row < first]
    corner_is_sure = not of_flows
    if options.header is not False and (lower := names_below_band(sheet, first, filled)):
        # Below "Carrier", "Truck" heads its row and not its column.
        corner_is_sure &= filled[first][0] > filled[lower][0] or bool(
            corner_meaning(sheet.cell(first, filled[first][0]))
        )
        log.skipped(sheet, [first], "headings over the names")
        first = lower
    rows = [row for row in filled if row >= first]
    remarks = closing_remarks(sheet, rows, filled)
    log.skipped(sheet, titles, "a title")
    log.skipped(sheet, remarks, "a remark")
    rows = rows[: len(rows) - len(remarks)]
    left = min(filled[row][0] for row in rows)
    names = name_column(sheet, rows, left)
    has_header, has_labels = (True, True) if of_flows else labelling(sheet, rows, names, options.header)
    if not has_header and not has_labels and sheet.separator.strip():
        # In a bare matrix, a row of blanks is a row of zeros.
        rows, left = (
            [row for row in range(first, rows[-1] + 1) if len(sheet.rows[row]) > 1 or row in filled],
            0,
        )
    header, labels = rows.pop(0) if has_header else None, names if has_labels else None
    if rows and labels is not None and is_blank(sheet.cell(rows[0], labels)):
        written = (plain(sheet.cell(rows[0], column)) for column in filled[rows[0]])
        if len(units := set(written)) == 1 and units <= {"", *UNITS}:
            log.skipped(sheet, [rows.pop(0)], "units")
    if not rows:
        raise InputError(f"{sheet.label}: there are no quantities below the first row. Add the loads.")
    if sheet.separator == " ":
        align_spaced_rows(sheet, header, rows, log)
    right = max(max(sheet.filled(row), default=0) for row in [*rows, first])
    span = [column for column in range(left, right + 1) if column != labels]
    if names > left and plain(sheet.cell(first, left)) in ROW_NUMBERS:
        log.note(f"{sheet.label}: ignored column {column_letter(span.pop(0))}, which numbers the rows.")
    elif names > left and not all(is_amount(sheet.cell(row, left)) for row in rows):
        log.note(f"{sheet.label}: ignored column {column_letter(span.pop(0))}, which groups the rows.")
        for row in rows:
            if (
                is_blank(sheet.cell(row, names))
                and mentions_total(sheet.cell(row, left))
                and names < len(sheet.rows[row])
            ):
                sheet.rows[row][names] = sheet.cell(row, left)
    cells = (sheet.cell(row, column) for row in rows for column in span)
    matrix = Matrix(
        sheet,
        {row: None if labels is None else gathered.name(sheet.cell(row, labels)) for row in rows},
        {column: None if header is None else gathered.name(sheet.cell(header, column)) for column in span},
        corner_meaning(sheet.cell(first, names)) if has_header and has_labels and corner_is_sure else None,
        header,
        labels,
        Numbers(sheet, cells, options.decimal, log, exported=gathered.exported),
    )
    _set_aside(matrix, gathered, of_flows)
    if gathered.exported:
        _drop_subtotals(matrix, gathered)
    _warn_of_merged(matrix, gathered)
    _read_values(matrix, gathered)
    return matrix


def _set_aside(matrix: Matrix, gathered: Gathered, of_flows: bool) -> None:
    """Take out the rows and columns that are about trucks or products, and are neither."""
    sheet, log = matrix.sheet, gathered.log
    for column, title in list(matrix.columns.items()):
        cells = [sheet.cell(row, column) for row in matrix.rows]
        if title is None or (title and not sheet.file):
            continue
        where = f"column {column_letter(column)}, {quoted(title)}"
        rule = _rule_named(title, cells) if gathered.exported else None
        if rule and matrix.corner != "products":
            matrix.rule_columns[column] = rule
        elif (plain(title) in ASIDES or meaning(title) in ("unit", "status")) and not any(
            map(is_quantity, cells)
        ):
            matrix.unit_column = column if meaning(title) == "unit" else matrix.unit_column
            (log.warn if meaning(title) == "status" else log.note)(f"{sheet.label}: ignored {where}.")
        elif gathered.exported and title and matrix.corner != "products" and _are_times(cells):
            log.warn(
                f"{sheet.label}: ignored {where}, which holds times. If they matter, head it 'Arrival' or 'Due'."
            )
        elif gathered.exported and (
            rule or is_measure(title) or (matrix.corner == "trucks" and plain(title) == "destination")
        ):
            log.warn(f"{sheet.label}: ignored {where}, which does not look like a truck or a product.")
        elif title or not all(map(is_blank, cells)):
            continue
        del matrix.columns[column]
    for column, title in list(matrix.columns.items()) if matrix.rule_columns and not of_flows else ():
        # Beside a truck's arrival, its dock or its seal is likelier than a product of that name.
        if title and (claims(title) or names_something_else(title)) and not is_total(title):
            log.warn(
                f"{sheet.label}: ignored column {column_letter(column)}, {quoted(title)}, which does not look like a product."
            )
            del matrix.columns[column]
    for row, title in list(matrix.rows.items()) if gathered.exported else ():
        if (
            title
            and matrix.corner != "trucks"
            and (rule := _rule_named(title, [sheet.cell(row, column) for column in matrix.columns]))
        ):
            matrix.rule_rows[row] = rule
        elif title and matrix.corner != "trucks" and _are_times([sheet.cell(row, c) for c in matrix.columns]):
            log.warn(
                f"{sheet.label}: skipped row {row + 1}, {quoted(title)}, which holds times. "
                "If they matter, name it 'Arrival' or 'Due'."
            )
        elif title and is_measure(title):
            log.warn(
                f"{sheet.label}: skipped row {row + 1}, {quoted(title)}, which does not look like a truck or a product."
            )
        else:
            continue
        del matrix.rows[row]


def _are_times(cells: list[Cell]) -> bool:
    """One alone may be a mistyped quantity."""
    filled = [cell for cell in cells if text_of(cell) not in DASHES]
    return len(filled) > 1 and not any(map(is_quantity, filled)) and ColumnValues(filled, "").clocks == 1


def _drop_subtotals(matrix: Matrix, gathered: Gathered) -> None:
    sheet, numbers = matrix.sheet, matrix.numbers
    rows = subtotals(matrix.rows, lambda r: [numbers.quietly(sheet.cell(r, c)) or 0 for c in matrix.columns])
    columns = subtotals(
        matrix.columns, lambda c: [numbers.quietly(sheet.cell(r, c)) or 0 for r in matrix.rows]
    )
    gathered.log.skipped(sheet, rows.sure, "subtotals")
    if columns.sure:
        gathered.log.note(
            f"{sheet.label}: skipped the subtotals in column {listed(map(column_letter, columns.sure))}."
        )
    for axis, found in ((matrix.rows, rows), (matrix.columns, columns)):
        if found.stale:
            gathered.log.warn(
                f"{sheet.label}: {listed(quoted(axis[index]) for index in found.stale)} is named like a subtotal, but "
                "the cells do not add up to it, so it was kept. If it is one, mend or delete it."
            )
        for index in found.sure:
            del axis[index]


def _warn_of_merged(matrix: Matrix, gathered: Gathered) -> None:
    sheet = matrix.sheet
    if areas := [
        f"{column_letter(left)}{top + 1}:{column_letter(right)}{bottom + 1}"
        for top, left, bottom, right in sheet.merges
        if top in matrix.rows and left in matrix.columns and is_quantity(sheet.cell(top, left))
    ]:
        gathered.log.warn(
            f"{sheet.label}: a quantity that is merged over several cells counts for the first alone "
            f"({listed(areas)}). Unmerge it, and give each cell its own."
        )


def _rule_named(title: str, cells: list[Cell]) -> str | None:
    """ "Pin" and "Service" may be products, so a header counts if it is explicit or its values are no quantities."""
    claim = next((claim for claim in claims(title) if claim.role in RULE_COLUMNS and claim.sure), None)
    filled = [cell for cell in cells if text_of(cell) not in DASHES]
    if claim is None:
        return None
    explicit = (
        time_unit(title) or claim.length > 1 or RULE_COLUMNS[claim.role].label.lower() in plain(title).split()
    )
    return claim.role if explicit or (filled and not any(map(is_quantity, filled))) else None


def _read_values(matrix: Matrix, gathered: Gathered) -> None:
    sheet, log, numbers = matrix.sheet, gathered.log, matrix.numbers
    total_rows, total_columns = (
        [index for index, name in named.items() if name and is_total(name) and sheet.file]
        for named in (matrix.rows, matrix.columns)
    )
    for named, totals in ((matrix.rows, total_rows), (matrix.columns, total_columns)):
        for index in totals:
            del named[index]
    if sheet.file and not total_rows:
        total_rows = _unlabelled_sum(
            matrix.rows, matrix.columns, lambda r, c: numbers.quietly(sheet.cell(r, c))
        )
    if sheet.file and not total_columns:
        total_columns = _unlabelled_sum(
            matrix.columns, matrix.rows, lambda c, r: numbers.quietly(sheet.cell(r, c))
        )
    problems = len(log.problems)
    _refuse_nameless(matrix, gathered)
    for row in matrix.rows:
        for column, title in matrix.columns.items():
            if value := numbers.read(row, column, title or ""):
                matrix.values[row, column] = value
    if len(log.problems) > problems:
        return
    log.skipped(sheet, total_rows, "totals")
    for row in total_rows:
        for column in matrix.columns:
            parts = {r: matrix.values.get((r, column), 0) for r in matrix.rows}
            _check_total(numbers, row, column, parts, row, total_rows)
    for column in total_columns:
        log.note(f"{sheet.label}: skipped column {column_letter(column)} (totals).")
        for row in matrix.rows:
            parts = {c: matrix.values.get((row, c), 0) for c in matrix.columns}
            _check_total(numbers, row, column, parts, column, total_columns)
    if gathered.exported:
        _warn_of_sums(matrix, gathered)


def _is_sum_of_others(
    axis: dict[int, str | None], across: dict[int, str | None], value: Callable[[int, int], Exact | None]
) -> bool:
    *others, last = axis
    return all((value(last, k) or 0) == sum(value(other, k) or 0 for other in others) for k in across)


def _unlabelled_sum(
    axis: dict[int, str | None], across: dict[int, str | None], value: Callable[[int, int], Exact | None]
) -> list[int]:
    """Take out the last row or column, if it has no name and is the sum of the others."""
    if len(axis) < 2 or axis[max(axis)] != "" or not _is_sum_of_others(axis, across, value):
        return []
    return [axis.popitem()[0]]


def _warn_of_sums(matrix: Matrix, gathered: Gathered) -> None:
    values = matrix.values
    for axis, across, value in (
        (matrix.rows, matrix.columns, lambda r, c: values.get((r, c))),
        (matrix.columns, matrix.rows, lambda c, r: values.get((r, c))),
    ):
        if len(axis) > 2 and len(across) > 1 and axis[max(axis)] and _is_sum_of_others(axis, across, value):
            gathered.log.warn(
                f"{matrix.sheet.label}: {quoted(axis[max(axis)])} is the sum of the others. If it is a total, name it 'Total'."
            )


def _refuse_nameless(matrix: Matrix, gathered: Gathered) -> None:
    sheet, log = matrix.sheet, gathered.log
    for column, title in list(matrix.columns.items()):
        if title == "":
            if (
                row := next((row for row in matrix.rows if text_of(sheet.cell(row, column))), None)
            ) is not None:
                remedy = "is in a column with no name. Name the column, or put quotes around a number with a comma."
                log.bad_cell(sheet.place(row, column), sheet.cell(row, column), remedy)
            del matrix.columns[column]
    places = [(row, matrix.labels) for row in matrix.rows if matrix.labels is not None]
    places += [(matrix.header, column) for column in matrix.columns if matrix.header is not None]
    for row, column in places:
        cell = sheet.cell(row, column)
        if isinstance(cell, Broken) or not text_of(cell):
            log.bad_cell(
                sheet.place(row, column), cell, "is not a name, yet has quantities. Name it or clear them."
            )
        elif gathered.exported and is_rounded(cell):
            gathered.codes.refuse_rounded(cell, sheet.place(row, column))


def _check_total(
    numbers: Numbers, row: int, column: int, parts: dict[int, Exact], at: int, totals: list[int]
) -> None:
    """A total that does not add up is a misread number, a stale figure, or a truck named Total."""
    cell = numbers.sheet.cell(row, column)
    stated = numbers.read(row, column) if is_quantity(cell) else None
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
