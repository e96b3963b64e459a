"""Printed reports, where a line such as "Truck: AB 12  ETA: 07:00" stands over each truck's lines."""

import re
from dataclasses import replace
from itertools import groupby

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
    trucks = {
        cell for heading in headings.values() for label, cell in heading.items() if meaning(label) == "truck"
    }
    # One alone may be the report's filter, as "Vehicle: all" is.
    if not trucks or (len(trucks) == 1 and "truck" in columns):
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
        elif _heading_at(header, row):
            # It may open the lines of another truck, which are then asked about.
            own = None if row > header.row else own
        elif own is not None and row > header.row and _is_line(header, row):
            rows[row] = [*padded, *(headings[own].get(label, "") for label in labels)]
            used.add(own)
    tell = log.note if len(trucks) > 1 else log.warn
    tell(f"{sheet.label}: the trucks were taken from the headings in {rows_text(headings)}.")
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
    # A quick test, which spares taking a long list's lines apart.
    openings = (next(filter(None, cells), "") for cells in header.sheet.rows)
    said = {
        row: _heading_at(header, row) if isinstance(cell, str) and ":" in cell else {}
        for row, cell in enumerate(openings)
    }
    for is_labelled, run in groupby(said, key=lambda row: bool(said[row])):
        rows = list(run)
        own = next((row for row in rows if _names_truck(said[row])), None) if is_labelled else None
        if own is None:
            continue
        # Above the truck, a label that means nothing here belongs to the report's title or foot.
        for row in (row for row in rows if row >= own or any(map(_is_known, said[row]))):
            own = row if _names_truck(said[row]) else own
            found.setdefault(row, {})
            found[own] = found.get(own, {}) | said[row]
    return found


def _heading_at(header: Header, row: int) -> Heading:
    said = _labelled(header.sheet.rows[row])
    if said and not _names_truck(said) and is_quantity(header.sheet.cell(row, header.columns["quantity"])):
        return {}
    # A blank would pass for the truck above.
    return {
        label: "?" if is_blank(cell) and meaning(label) == "truck" else cell for label, cell in said.items()
    }


def _is_known(label: str) -> bool:
    return bool(claims(label) or detail_named(label))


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
        first = words[-length]
        return first.isalpha() and len(first) > 2 and _is_known(" ".join(words[-length:]))

    length = next(filter(is_label, range(min(_LONGEST_LABEL, len(words)), 1, -1)), 1)
    return " ".join(words[:-length]).strip(_BETWEEN), " ".join(words[-length:])
