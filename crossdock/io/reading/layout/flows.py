"""Recognises a matrix of inbound by outbound trucks, and the tables that give those trucks' times."""

import re
from dataclasses import replace

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.words import name_key
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.cells.numbers import is_quantity
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import is_total, plain_words, side_among, words_of
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.list_header import Guidance, list_header
from crossdock.io.reading.columns.meanings import LEAVING_TIMES, claims, header_words, hints_at, meaning
from crossdock.io.reading.layout.matrix_frame import corner_meaning, first_table_row
from crossdock.io.reading.layout.source import Source

_ENDS = {side: words_of("headers", side) | words_of("flows", side) for side in DIRECTIONS}
_OTHER: dict[Direction, Direction] = {"inbound": "outbound", "outbound": "inbound"}


def find_flows(sources: list[Source], guidance: Guidance) -> tuple[Source, list[Source]] | None:
    """The matrix and the tables of trucks. A matrix of one side's products must never pass for one."""
    tables = [source for source in sources if source.is_table]
    if guidance.as_lists or guidance.columns or any(map(_names_goods, tables)):
        return None
    for source in tables:
        if found := _as_flows(source, [other for other in tables if other is not source], guidance):
            return found
    return None


def _names_goods(source: Source) -> bool:
    header = source.header
    return bool(header and ("product" in header.columns.keys() - header.guessed or header.chosen))


def _as_flows(source: Source, others: list[Source], guidance: Guidance) -> tuple[Source, list[Source]] | None:
    sheet = source.sheet
    filled = {row: sheet.filled(row) for row in sheet.top_rows()}
    top = first_table_row(sheet, filled)
    left = min(columns[0] for row, columns in filled.items() if row >= top)
    corner, body = text_of(sheet.cell(top, left)), range(top + 1, len(sheet.rows))
    titles = {column: text_of(sheet.cell(top, column)) for column in filled[top] if column > left}
    if corner_meaning(corner) == "products" or any(
        meaning(title) in ("quantity", "direction") and not is_total(title) for title in titles.values()
    ):
        return None
    names = [
        title
        for column, title in titles.items()
        if meaning(title) not in RULE_COLUMNS
        and not is_total(title)
        and any(is_quantity(sheet.cell(row, column)) for row in filled if row > top)
    ]
    if not names:
        return None
    across, down = {*map(name_key, names)}, {name_key(text_of(sheet.cell(row, left))) for row in body} - {""}
    lists = [_truck_list(other, across | down, guidance) for other in others]
    if any(header is None and other.looks_like_loads for header, other in zip(lists, others, strict=True)):
        return None
    headers = [header for header in lists if header]
    of_columns = [header for header in headers if 2 * len(_names(header) & across) >= len(across)]
    ends = [_end_named(part) for part in re.split(r"[/\\|×>→]| x | by ", corner)]
    are_trucks = (len(names) > 1 and all(map(_names_truck, names))) or any(
        meaning(text_of(sheet.cell(row, left))) in LEAVING_TIMES for row in filled if row > top
    )
    is_plain = {*ends} >= {*DIRECTIONS} or (are_trucks and any(ends))
    # Beside another matrix, this is one side's.
    is_alone = len(headers) == len(others)
    if not of_columns and not (is_plain and is_alone):
        return None
    side = ends[0] or (_OTHER[_side_of(of_columns[0])] if of_columns else "inbound")
    trucks = []
    for header in headers:
        sides = [its for its, known in ((side, down), (_OTHER[side], across)) if _names(header) & known]
        trucks.append(Source(header.sheet, header, sides[0] if len(sides) == 1 else None))
    return Source(sheet, None, rows_of_flows=side), trucks


def _end_named(text: str) -> Direction | None:
    words = {*plain_words(text)}
    return side_among(words) or next((side for side in DIRECTIONS if words & _ENDS[side]), None)


def _names_truck(title: str) -> bool:
    """Such as "Truck 4", "OUT-2" and "Route 12"."""
    letters = re.sub(r"[0-9]+", " ", title)
    is_route = any(claim.role in ("truck", "to_truck") for claim in claims(letters))
    return hints_at(letters, "truck") or is_route or side_among(header_words(letters)) is not None


def _truck_list(source: Source, names: set[str], guidance: Guidance) -> Header | None:
    """Its trucks are in the column that has the matrix's names, whatever its header."""
    header = list_header(source.sheet, replace(guidance, as_lists=True))
    if header is None or header.columns.keys().isdisjoint(RULE_COLUMNS):
        return None
    column = max(header.present, key=lambda column: len(_names(header, column) & names))
    if not _names(header, column) & names or meaning(header.title(column)) == "product":
        return None
    header.roles = {
        at: role for at, role in header.roles.items() if role != "truck" and role not in header.guessed
    }
    header.roles[column] = "truck"
    header.guessed.clear()
    header.weak &= header.columns.keys()
    return header


def _names(header: Header, column: int | None = None) -> set[str]:
    cells = header.column_values(header.columns["truck"] if column is None else column).cells
    return {name_key(text_of(cell)) for cell in set(cells)}


def _side_of(header: Header) -> Direction:
    named = _end_named(header.title(header.columns["truck"])) or Source(header.sheet, header).named_side
    leaves = not header.columns.keys().isdisjoint((*LEAVING_TIMES, "direction"))
    return named or ("outbound" if leaves else "inbound")
