"""One matrix that holds both sides: under two bands, or told apart by a column of directions."""

from dataclasses import replace
from itertools import pairwise

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.numbers import Numbers, is_quantity
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet, column_letter, is_blank, text_of
from crossdock.io.reading.cells.vocabulary import (
    ASIDES,
    is_total,
    mentions_total,
    plain,
    plain_words,
    side_among,
    words_of,
)
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.header import Header, titles_at
from crossdock.io.reading.columns.meanings import claims, meaning, names_something_else
from crossdock.io.reading.layout.blocks import Sides
from crossdock.io.reading.layout.matrix_frame import corner_meaning, is_amount

# Two columns of numbers may as well be a product's code and its quantity.
_FEWEST_WITHOUT_TOTALS = 3
_BALANCES = words_of("headers", "balances")


def split_by_bands(sheet: Sheet, log: Log) -> Sides:
    """Names stand down the left, and "Receiving" and "Shipping" each over their own columns."""
    top = sheet.top_rows()
    for band, names in pairwise(top):
        spans = _spans(sheet, band, names)
        if not spans:
            continue
        labels = range(min(span.start for span in spans.values()))
        titles = [text_of(cell) for cell in sheet.rows[names]]
        under = [title for span in spans.values() for title in titles[span.start : span.stop]]
        if not labels or any(meaning(title) == "quantity" and not is_total(title) for title in under):
            return []
        shared = _label_columns(sheet, names, labels)
        balances = {column for column, title in enumerate(titles) if plain(title) in _BALANCES}
        own = {side: {*shared, *span} - balances for side, span in spans.items()}
        for column in sorted({*sheet.filled(names)} - own["inbound"] - own["outbound"]):
            is_harmless = column in balances or is_total(titles[column]) or plain(titles[column]) in ASIDES
            (log.note if is_harmless else log.warn)(
                f"{sheet.label}: ignored column {column_letter(column)}, {quoted(titles[column])}, which is of neither side."
            )
        return [(side, _part(sheet, band, names, own[side])) for side in DIRECTIONS]
    return []


def _label_columns(sheet: Sheet, names: int, left: range) -> list[int]:
    """Left of the bands, a column of numbers such as the stock would pass for a truck of both sides."""
    body = range(names + 1, len(sheet.rows))
    filled = [column for column in left if any(not is_blank(sheet.cell(row, column)) for row in body)]
    return [
        column
        for column in filled
        if column == filled[0]
        or corner_meaning(sheet.cell(names, column))
        or not any(is_quantity(sheet.cell(row, column)) for row in body)
    ]


def _spans(sheet: Sheet, band: int, names: int) -> dict[Direction, range]:
    """A band ends with its merged cell, or else with its last total, or else where the next begins."""
    starts: dict[Direction, int] = {}
    for column, text in enumerate(titles_at(sheet, band)):
        side = None if any(map(str.isdigit, text)) else side_among(plain_words(text))
        if side and side in starts and side != [*starts][-1]:
            return {}
        if side:
            starts.setdefault(side, column)
    titles = [text_of(cell) for cell in sheet.rows[names]]
    if len(starts) < 2 or max(starts.values()) >= len(titles):
        return {}
    cells = [title for title in titles[min(starts.values()) :] if title]
    if len({*cells}) < 2 or all(is_amount(title) and len(title) < 3 for title in cells):
        return {}
    spans = {}
    for (side, start), end in zip(starts.items(), [max(starts.values()), len(titles)], strict=True):
        merged = [merge.right + 1 for merge in sheet.merges if (merge.top, merge.left) == (band, start)]
        closing = [column + 1 for column in range(start, end) if is_total(titles[column])]
        spans[side] = range(start, min([*(merged or closing[-1:]), end]))
    return spans


def _part(sheet: Sheet, band: int, names: int, columns: set[int]) -> Sheet:
    rows = [[cell if column in columns else "" for column, cell in enumerate(cells)] for cells in sheet.rows]
    for column, (above, below) in enumerate(zip(rows[band], rows[names], strict=False)):
        # A corner that is merged down both rows.
        if is_blank(below) and claims(text_of(above)):
            rows[names][column] = above
    rows[band] = []
    return replace(sheet, rows=rows, merges=[merge for merge in sheet.merges if merge.left in columns])


def split_by_direction(header: Header, decimal: str | None, log: Log) -> Sides:
    """A row a truck, with its direction on it or on the first of its side, and a column a product."""
    roles = {role: column for role, column in header.columns.items() if role not in header.guessed}
    if (
        not {"direction", "truck"} <= roles.keys()
        or "product" in roles
        or "quantity" in header.chosen.values()
    ):
        return []
    products = [
        column for column in header.unused if column not in header.chosen and could_be_product(header, column)
    ]
    totals = [column for column in header.present if is_total(header.title(column))]
    adds_up = len(products) > 1 and any(_is_sum(header, total, products, decimal) for total in totals)
    if not adds_up and (len(products) < _FEWEST_WITHOUT_TOTALS or "quantity" in header.columns):
        return []
    if not adds_up and any(header.column_values(column).are_codes for column in products):
        return []
    sides = _sides_of_rows(header)
    if {*sides.values()} != {*DIRECTIONS}:
        return []
    sheet = header.sheet
    if not adds_up:
        text = (
            f"{sheet.label}: {listed(map(header.name, products))} were taken as products. If they are not, "
            "choose the column that counts the freight."
        )
        log.warn(Correctable(text, "--column quantity=HEADER"))
    log.skipped(sheet, [row for row in range(header.top) if sheet.filled(row)], "above the header")
    log.skipped(
        sheet, [row for row in header.body if row not in sides and sheet.filled(row)], "totals or remarks"
    )
    return [(side, _rows_of(header, [row for row in sides if sides[row] == side])) for side in DIRECTIONS]


def could_be_product(header: Header, column: int) -> bool:
    title, values = header.title(column), header.column_values(column)
    if not title or claims(title) or names_something_else(title):
        return False
    # What is loaded and what remains add up to a total too.
    return values.quantities >= MOSTLY and plain(title) not in _BALANCES | words_of("quantities", "done")


def _is_sum(header: Header, total: int, parts: list[int], decimal: str | None) -> bool:
    columns = [header.column_values(column).cells for column in (total, *parts)]
    cells = {cell for column in columns for cell in column}
    numbers = Numbers(header.sheet, cells, decimal, Log(), exported=True)
    amount = {cell: numbers.quietly(cell) or 0 for cell in cells}
    agree = [
        amount[stated] == sum(amount[cell] for cell in rest)
        for stated, *rest in zip(*columns, strict=True)
        if amount[stated]
    ]
    return bool(agree) and sum(agree) >= MOSTLY * len(agree)


def _sides_of_rows(header: Header) -> dict[int, Direction]:
    """Of the trucks' rows, and each side's total. Empty if some truck's side is not known."""
    directions = header.column_values(header.columns["direction"])
    sides: dict[int, Direction] = {}
    side = None
    for row, cell in zip(header.body, directions.cells, strict=True):
        truck = header.sheet.cell(row, header.columns["truck"])
        if mentions_total(cell) or is_total(truck):
            named = side_among(plain_words(f"{text_of(cell)} {text_of(truck)}"))
            sides |= {row: named} if named else {}
            continue
        side = side if is_blank(cell) else directions.sides[0].get(plain(cell))
        if is_blank(truck) and len(header.sheet.filled(row)) < 2:
            continue
        if side is None:
            return {}
        sides[row] = side
    return sides


def _rows_of(header: Header, own: list[int]) -> Sheet:
    """The truck's column moves to the front, where a matrix has its names."""
    sheet, direction, truck = header.sheet, header.columns["direction"], header.columns["truck"]
    first = header.present[0]
    rows: list[list[Cell]] = [[] for _ in sheet.rows]
    for row in (header.row, *own):
        cells: list[Cell] = [*header.titles] if row == header.row else [*sheet.rows[row]]
        cells += [""] * (len(header.titles) - len(cells))
        if row == header.row:
            cells[truck] = "Truck"
        elif mentions_total(cells[direction]):
            cells[truck] = "Total"
        cells[direction] = ""
        if first != direction or truck > first + 1:
            cells[first], cells[truck] = cells[truck], cells[first]
        rows[row] = cells
    return replace(sheet, rows=rows, merges=[merge for merge in sheet.merges if merge.left != direction])
