"""Lists whose lines stand in groups, each opened by a row with its name and its sum, such as "Forge (2)"."""

import re
from dataclasses import replace
from itertools import accumulate

from crossdock.core.values.exact import Exact
from crossdock.io.reading.cells.numbers import Numbers, is_quantity
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet, is_blank, rows_text, text_of
from crossdock.io.reading.cells.vocabulary import direction_of, mentions_total
from crossdock.io.reading.columns.header import Header

_COUNTED = re.compile(r"(.+?) ?[(\[][0-9]+(?: [^\W\d]+)?[)\]]")


def without_group_rows(header: Header, decimal: str | None, log: Log) -> Sheet | None:
    """None unless the list opens with such a row. A line takes its group's truck or side, if it names none."""
    sheet, columns = header.sheet, header.columns
    if not sheet.file or not {"product", "quantity"} <= columns.keys():
        return None
    first = next(filter(sheet.filled, header.body), None)
    if first is None or not _opens_group(header, first):
        return None
    openers = [row for row in header.body if sheet.filled(row) and _opens_group(header, row)]
    stale = _with_wrong_sums(header, openers, decimal)
    if not all(_is_counted(sheet, row) for row in stale):
        return None
    rows = [list(cells) for cells in sheet.rows]
    said: dict[int, Cell] = {}
    for row, end in zip(openers, [*openers[1:], len(rows)], strict=True):
        said |= _said_of_lines(header, row)
        rows[row] = []
        for line in (line for line in range(row + 1, end) if _is_line(header, line)):
            for column, cell in said.items():
                if column < len(rows[line]) and is_blank(rows[line][column]):
                    rows[line][column] = cell
    if not any(rows[header.row + 1 :]):
        return None
    log.skipped(sheet, openers, "the names and sums of groups")
    if stale:
        log.warn(
            f"{sheet.label}: the lines do not add up to their group's sum in {rows_text(stale)}. "
            "Check that every group was unfolded before the export."
        )
    return replace(sheet, rows=rows)


def _is_counted(sheet: Sheet, row: int) -> bool:
    return any(_COUNTED.fullmatch(text_of(cell)) for cell in sheet.rows[row])


def _opens_group(header: Header, row: int) -> bool:
    sheet, columns = header.sheet, header.columns
    product, filled = sheet.cell(row, columns["product"]), sheet.filled(row)
    if not is_blank(product):
        # The name stands in the first column, whatever that is for.
        return (
            filled[0] == columns["product"]
            and _COUNTED.fullmatch(text_of(product)) is not None
            and "truck" in columns
            and is_blank(sheet.cell(row, columns["truck"]))
        )
    if filled[0] == columns["quantity"] or any(map(mentions_total, sheet.rows[row])):
        return False
    return is_quantity(sheet.cell(row, columns["quantity"])) or (len(filled) == 1 and _is_counted(sheet, row))


def _is_line(header: Header, row: int) -> bool:
    cells = header.sheet.rows[row]
    product = header.sheet.cell(row, header.columns["product"])
    return not is_blank(product) and not mentions_total(product) and bool(cells)


def _with_wrong_sums(header: Header, openers: list[int], decimal: str | None) -> list[int]:
    """A group ends where some later one opens, as groups may hold groups."""
    sheet, opening = header.sheet, set(openers)
    cells = header.cells(header.columns["quantity"], spread=False)
    numbers = Numbers(sheet, cells, decimal, Log(), exported=True)
    amount = {cell: numbers.quietly(cell) or 0 for cell in set(cells)}
    amounts: list[Exact] = [
        amount[cell] if row not in opening and _is_line(header, row) else 0
        for row, cell in zip(header.body, cells, strict=True)
    ]
    before = dict(zip(header.body, accumulate(amounts), strict=True))
    ends = {*(before[row] for row in openers), sum(amounts)}
    stated = {row: amount[cells[row - header.row - 1]] for row in openers}
    return [row for row in openers if before[row] + stated[row] not in ends]


def _said_of_lines(header: Header, row: int) -> dict[int, Cell]:
    sheet, columns = header.sheet, header.columns
    said: dict[int, Cell] = {}
    for column in sheet.filled(row):
        cell = sheet.cell(row, column)
        if counted := _COUNTED.fullmatch(text_of(cell)):
            role = "direction" if direction_of(counted[1]) and len(counted[1]) > 1 else "truck"
            if role in columns:
                said[columns[role]] = counted[1]
        elif header.roles.get(column) not in (None, "product", "quantity"):
            said[column] = cell
    return said
