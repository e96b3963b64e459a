"""Printed reports, where a line such as "Truck: AB 12  ETA: 07:00" stands over each truck's lines."""

import re
from dataclasses import replace

from crossdock.io.reading.cells.numbers import is_quantity
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet, is_blank, rows_text, text_of
from crossdock.io.reading.cells.vocabulary import mentions_total, plain
from crossdock.io.reading.columns.detail_titles import detail_named
from crossdock.io.reading.columns.header import Header, titles_at
from crossdock.io.reading.columns.meanings import claims, meaning

# Not that of 07:00.
_COLON = re.compile(r"(?<![0-9]):")
_LONGEST_LABEL = 3
_BETWEEN = " -–—|,;/·"

Heading = dict[str, Cell]


def with_headings_as_columns(header: Header, log: Log) -> Sheet | None:
    """None unless the list names its trucks only in such lines. What they say goes into new columns on the right."""
    sheet, columns = header.sheet, header.columns
    has_trucks = "truck" in columns and "truck" not in header.guessed | header.weak
    if not sheet.file or has_trucks or "quantity" not in columns or "truck" in header.chosen.values():
        return None
    headings = _headings(header)
    if not headings:
        return None
    labels = list(dict.fromkeys(label for heading in headings.values() for label in heading))
    width = max(map(len, sheet.rows))
    rows, own, used = list(sheet.rows), None, set()
    titles = titles_at(sheet, header.row)
    for row, cells in enumerate(sheet.rows):
        padded = [*cells, *[""] * (width - len(cells))]
        if row in headings:
            rows[row] = []
            own = row if _names_truck(headings[row]) else own
        elif titles_at(sheet, row) == titles:
            rows[row] = [*padded, *labels]
        elif own is not None and row > header.row and _is_line(header, row):
            rows[row] = [*padded, *(headings[own].get(label, "") for label in labels)]
            used.add(own)
    log.note(f"{sheet.label}: the trucks were taken from the headings in {rows_text(headings)}.")
    if bare := [row for row, heading in headings.items() if _names_truck(heading) and row not in used]:
        log.warn(f"{sheet.label}: no lines stand under the truck in {rows_text(bare)}, so it was left out.")
    return replace(sheet, rows=rows, merges=[merge for merge in sheet.merges if merge.top not in headings])


def _is_line(header: Header, row: int) -> bool:
    sheet, columns = header.sheet, header.columns
    product = sheet.cell(row, columns.get("product"))
    has_quantity = not is_blank(sheet.cell(row, columns["quantity"]))
    if is_blank(product):
        return has_quantity and "product" not in columns and not any(map(mentions_total, sheet.rows[row]))
    return has_quantity or len(sheet.filled(row)) > 1


def _names_truck(heading: Heading) -> bool:
    return any(meaning(label) == "truck" for label in heading)


def _headings(header: Header) -> dict[int, Heading]:
    """By row. One that runs over several rows has all that it says in the row that names the truck."""
    found: dict[int, Heading] = {}
    above = None
    for row, cells in enumerate(header.sheet.rows):
        said = _labelled(cells)
        if _names_truck(said):
            # A blank would pass for the truck above.
            found[row] = {
                label: "?" if is_blank(cell) and meaning(label) == "truck" else cell
                for label, cell in said.items()
            }
            above = row
        elif (
            said and above is not None and not is_quantity(header.sheet.cell(row, header.columns["quantity"]))
        ):
            found[above] = said | found[above]
            found[row] = {}
        else:
            above = None
    return found


def _labelled(cells: list[Cell]) -> Heading:
    """Empty unless the row opens with a label. A value follows its label, in the same cell or the next."""
    said: Heading = {}
    label = ""
    for cell in (cell for cell in cells if not is_blank(cell)):
        first, *rest = _COLON.split(text_of(cell))
        if not rest or not plain(first):
            if not label:
                return {}
            said[label] = cell if is_blank(said[label]) else said[label]
            continue
        label = first.strip()
        for text in rest[:-1]:
            said[label], label = _value_and_next_label(text)
        said[label] = rest[-1].strip(_BETWEEN)
    return said


def _value_and_next_label(text: str) -> tuple[str, str]:
    words = text.split()

    def is_label(length: int) -> bool:
        title = " ".join(words[-length:])
        return (
            words[-length].isalpha()
            and len(words[-length]) > 2
            and bool(claims(title) or detail_named(title))
        )

    length = next(filter(is_label, range(min(_LONGEST_LABEL, len(words)), 1, -1)), 1)
    return " ".join(words[:-length]).strip(_BETWEEN), " ".join(words[-length:])
