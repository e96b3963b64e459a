"""What people do to a sheet by hand, and mean by it: ditto marks, and rows that are struck out."""

from collections import defaultdict
from itertools import chain

from crossdock.core.values.errors import quoted
from crossdock.core.values.words import counted, listed
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet, column_letter, is_blank, rows_text, text_of
from crossdock.io.reading.cells.vocabulary import mentions_total, words_of

_DITTOS = frozenset(
    spelling + space
    for mark in (*words_of("cells", "dittos"), ",,")
    for spelling in (mark, mark.upper(), mark.capitalize(), mark.title())
    for space in ("", " ")
)


def fill_dittos(sheet: Sheet, log: Log) -> None:
    if _DITTOS.isdisjoint(chain.from_iterable(sheet.rows)):
        return
    above: dict[int, Cell] = {}
    marks: dict[str, None] = {}
    rows = set()
    for row, cells in enumerate(sheet.rows):
        # A row without a digit is a header or a remark, which no line repeats.
        is_line = any(char.isdigit() for cell in cells for char in text_of(cell))
        for column, cell in enumerate(cells):
            if cell in _DITTOS and column in above:
                cells[column] = above[column]
                marks[quoted(text_of(cell))] = None
                rows.add(row)
            elif is_line and cell not in _DITTOS and not is_blank(cell):
                above[column] = cell
    if rows:
        log.note(f"{sheet.label}: read {listed(marks)} as the cell above ({rows_text(rows)}).")


def drop_struck_rows(sheet: Sheet, log: Log) -> None:
    """A row that is struck out in part may only have been corrected, so it stays."""
    struck = defaultdict(list)
    for row, column in sorted(sheet.struck):
        if row < len(sheet.rows) and not is_blank(sheet.cell(row, column)):
            struck[row].append(column)
    whole = {row: None for row, columns in struck.items() if columns == sheet.filled(row)}
    for row in whole:
        _hand_down(sheet, row)
        sheet.rows[row] = []
    if whole:
        log.warn(
            f"{sheet.label}: left out {counted(len(whole), 'struck-out row')} ({rows_text(whole)}). "
            "To plan such a row, remove the line through it."
        )
    if cells := [
        f"{column_letter(column)}{row + 1} ({quoted(text_of(sheet.cell(row, column)))})"
        for row, columns in struck.items()
        for column in columns
        if row not in whole
    ]:
        log.warn(
            f"{sheet.label}: struck-out cells were read like the others: {listed(cells, 12)}. "
            "Delete what no longer holds, or strike out the whole row."
        )


def _hand_down(sheet: Sheet, row: int) -> None:
    """In an outline, the next line goes by this one's truck, and must not fall to the truck before."""
    filled = sheet.filled(row + 1) if row + 1 < len(sheet.rows) else []
    if len(filled) > 1 and not any(map(mentions_total, sheet.rows[row + 1])):
        sheet.rows[row + 1][: filled[0]] = [sheet.cell(row, column) for column in range(filled[0])]
