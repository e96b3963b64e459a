"""Splits a list that has one column for what comes in, and another for what goes out."""

from dataclasses import replace

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.io.reading.cells.sheet import Cell, Sheet, column_letter, is_blank
from crossdock.io.reading.cells.vocabulary import UNITS, WORDS, entries, mentions_total, side_among, words_of
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.list_header import Guidance, list_header
from crossdock.io.reading.columns.meanings import header_words, is_measure
from crossdock.io.reading.columns.quantity_column import is_nothing
from crossdock.io.reading.layout.blocks import split_sides
from crossdock.io.reading.layout.source import Source

_SIDES = {side: words_of("quantities", side) for side in DIRECTIONS}
_AMOUNTS = frozenset({*UNITS, *entries(WORDS["roles"]["quantity"]["anywhere"]), "count", "anzahl", "amount"})


def split_by_quantities(header: Header, guidance: Guidance) -> list[Source]:
    """A source for each side, with every cell in its place. Empty unless the list has such columns."""
    columns = _sided_columns(header)
    if not columns or split_sides(header.sheet):
        return []
    has = {
        side: [not is_nothing(cell) for cell in header.cells(column, spread=False)]
        for side, column in columns.items()
    }
    both = [all(pair) for pair in zip(*has.values(), strict=True) if any(pair)]
    if not all(map(any, has.values())) or not _are_two_sides(header, columns, both):
        return []
    rows, sources = _with_trucks_repeated(header), []
    # A header of two rows would not be known again with one of its columns gone.
    rows[header.top : header.row + 1] = [[] for _ in range(header.top, header.row)] + [list(header.titles)]
    for side, other in (DIRECTIONS, DIRECTIONS[::-1]):
        part = [_without(cells, columns[other]) for cells in rows]
        for row, mine, theirs in zip(header.body, has[side], has[other], strict=True):
            # A row with no quantity at all is reported once, with the inbound lines.
            if not mine and (theirs or side == "outbound"):
                part[row] = []
        sheet: Sheet = replace(header.sheet, rows=part, merges=[])
        chosen = {**guidance.columns, "quantity": header.title(columns[side]) or column_letter(columns[side])}
        its = list_header(sheet, replace(guidance, columns=chosen, as_lists=True))
        sources.append(Source(sheet, its, side))
    return sources


def _side(title: str) -> Direction | None:
    words = header_words(title)
    return side_among(words) or next((side for side in DIRECTIONS if words & _SIDES[side]), None)


def _sided_columns(header: Header) -> dict[Direction, int]:
    if "quantity" in header.chosen.values() or "truck" not in header.columns or "to_truck" in header.columns:
        return {}
    found: dict[Direction, list[int]] = {side: [] for side in DIRECTIONS}
    for column, title in enumerate(header.titles):
        role = header.roles.get(column, "quantity")
        if (side := _side(title)) and (role == "quantity" or role in header.weak | header.guessed):
            values, words = header.column_values(column), header_words(title)
            says_amount = bool(words & _AMOUNTS) or is_measure(title)
            # 0730 under "In" is a time, and 4711 under "Inbound order" a name.
            is_bare = len(words - {"to", "a", "zu"}) == 1 and not any(
                text.isdecimal() and text.startswith("0") and len(text) > 2 for text in values.texts
            )
            if values.quantities >= MOSTLY and column not in header.chosen and (says_amount or is_bare):
                found[side].append(column)
    if len(found["inbound"]) != len(found["outbound"]) or not found["inbound"]:
        return {}
    columns = {side: its[0] for side, its in found.items()}
    own = header.columns.get("quantity")
    if own is None or any(own in its for its in found.values()):
        return columns
    # A weight may stand beside the two counts, but a plain quantity is the list's own.
    return columns if is_measure(header.title(own)) else {}


def _are_two_sides(header: Header, columns: dict[Direction, int], both: list[bool]) -> bool:
    """ "Shipped" and "Received" may both be said of one inbound line."""
    if 2 * sum(both) <= len(both) and "direction" not in header.columns:
        return True
    if "direction" in header.columns:
        return not any(both)
    return all(
        side_among(header_words(header.title(column))) and header.column_values(column).times < MOSTLY
        for column in columns.values()
    )


def _with_trucks_repeated(header: Header) -> list[list[Cell]]:
    """A line of an outline must keep its truck when the line above goes to the other side."""
    sheet, truck = header.sheet, header.columns["truck"]
    rows = [list(cells) for cells in sheet.rows]
    about_truck = [
        column for column, role in header.roles.items() if role in ("truck", "arrival", "due", "date")
    ]
    for column in about_truck:
        for row, cell in zip(header.body, header.cells(column), strict=True):
            if column < len(rows[row]):
                rows[row][column] = cell
    product = header.columns.get("product")
    for row in header.body[1:]:
        goods = sheet.cell(row, product)
        continues = not is_blank(goods) and not mentions_total(goods) and sheet.filled(row)[0] > truck
        if continues and all(is_blank(sheet.cell(row, column)) for column in about_truck):
            for column in about_truck:
                if column < min(len(rows[row]), len(rows[row - 1])):
                    rows[row][column] = rows[row - 1][column]
    return rows


def _without(cells: list[Cell], column: int) -> list[Cell]:
    return [*cells[:column], "", *cells[column + 1 :]] if column < len(cells) else cells
