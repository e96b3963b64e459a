"""Names the freight of lists with no column of products: by columns that add up to the quantity, or all as one."""

from itertools import accumulate, combinations

from crossdock.core.values.exact import Exact
from crossdock.core.values.words import name_key
from crossdock.io.reading.cells.numbers import Numbers
from crossdock.io.reading.cells.sheet import Log, text_of
from crossdock.io.reading.cells.vocabulary import plain, words_of
from crossdock.io.reading.columns.column_roles import open_columns
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.detail_titles import detail_named
from crossdock.io.reading.columns.fact_titles import fact_title
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import claims, header_words, hints_at
from crossdock.io.reading.columns.missing_columns import missing_roles, take_as_one_product
from crossdock.io.reading.layout.shared_matrix import could_be_product

_NOT_OF_FREIGHT = words_of("headers", "not_of_freight")
_SAMPLED_LINES = 60


def name_freight(headers: list[Header], decimal: str | None, *, is_told: bool) -> None:
    """`is_told` if the planner has said that there are no products."""
    if not is_told and _name_by_parts(headers, decimal):
        return
    take_as_one_product(headers, is_told=is_told)
    if not is_told and all(header.lone_product for header in headers):
        for header in headers:
            header.telling = {*_counts(header, decimal), *_shared(header, headers)}


def _lacks_products(header: Header) -> bool:
    lacks = "product" in header.guessed or "product" in missing_roles(header)
    return lacks and bool(header.sheet.file) and "quantity" in header.columns.keys() - header.guessed


def _name_by_parts(headers: list[Header], decimal: str | None) -> bool:
    """Only if every list can then name its freight in the same words."""
    parts = {header: _parts(header, decimal) for header in headers if _lacks_products(header)}
    titles = {header: {name_key(header.title(column)) for column in its} for header, its in parts.items()}
    names = set[str]().union(*titles.values())
    if not names:
        return False
    naming = {header: _column_naming(header, names) for header in parts}
    for header in headers:
        if header not in parts:
            fits = "product" in header.columns and bool(names & _names(header, header.columns["product"]))
        elif parts[header]:
            fits = all(titles[header] & others for others in titles.values() if others)
        else:
            fits = naming[header] is not None
        if not fits:
            return False
    for header in parts:
        if "product" in header.guessed:
            del header.roles[header.columns["product"]]
            header.guessed.remove("product")
        header.parts = parts[header]
        if not header.parts or "direction" in header.columns:
            header.named_by = naming[header]
    return True


def _names(header: Header, column: int) -> set[str]:
    return {name_key(text) for text in header.column_values(column).texts}


def _column_naming(header: Header, names: set[str]) -> int | None:
    """The one whose values are mostly among the names. Where a truck comes from says nothing of its freight."""
    used = [header.columns[role] for role in ("destination", "to_truck", "product") if role in header.columns]
    for column in (*used, *(c for c in open_columns(header) if not _is_origin(header.title(c)))):
        own = _names(header, column)
        if own and len(own & names) >= MOSTLY * min(len(own), len(names)):
            return column
    return None


def _is_origin(title: str) -> bool:
    return any(claim.role == "from_truck" for claim in claims(title))


def _lines(header: Header, columns: list[int], decimal: str | None) -> list[list[Exact]]:
    """A sample of the lines that have a quantity: that, and then their numbers in the columns."""
    step = 1 + len(header.body) // _SAMPLED_LINES
    cells = [header.column_values(c).cells[::step] for c in (header.columns["quantity"], *columns)]
    numbers = Numbers(header.sheet, {cell for its in cells for cell in its}, decimal, Log(), exported=True)
    lines = ([numbers.quietly(cell) or 0 for cell in line] for line in zip(*cells, strict=True))
    return [line for line in lines if line[0]]


def _number_columns(header: Header) -> list[int]:
    return [column for column in open_columns(header) if could_be_product(header, column)]


def _parts(header: Header, decimal: str | None) -> list[int]:
    """The run of number columns that adds up to the quantity on most lines. A bay's number may stand beside it."""
    columns = _number_columns(header)
    if len(columns) < 2:
        return []
    lines = [(stated, [0, *accumulate(rest)]) for stated, *rest in _lines(header, columns, decimal)]
    best, most = [], (1, 0)
    for start, end in combinations(range(len(columns) + 1), 2):
        filled = [(stated, total) for stated, sums in lines if (total := sums[end] - sums[start])]
        agreeing = sum(stated == total for stated, total in filled)
        score = (agreeing, end - start)
        if end - start > 1 and agreeing >= MOSTLY * len(filled) and score > most:
            best, most = columns[start:end], score
    return best


def _may_be_of_freight(title: str) -> bool:
    return not (header_words(title) & _NOT_OF_FREIGHT or fact_title(title) or hints_at(title, "truck"))


def _counts(header: Header, decimal: str | None) -> list[int]:
    """Unused whole numbers that could be a part of the quantity."""
    columns = [
        column
        for column in _number_columns(header)
        if _may_be_of_freight(title := header.title(column)) and "id" not in header_words(title)
    ]
    lines = _lines(header, columns, decimal) if columns else []
    return [
        column
        for k, column in enumerate(columns, 1)
        if any(line[k] for line in lines)
        and all(line[k].denominator == 1 for line in lines)
        and sum(line[k] <= line[0] for line in lines) >= 0.9 * len(lines)
    ]


def _shared(header: Header, headers: list[Header]) -> list[int]:
    """Unused columns whose title or values are names on the other side too."""
    found = []
    for column in open_columns(header):
        title, values = header.title(column), header.column_values(column)
        if not _may_be_of_freight(title) or _is_origin(title) or detail_named(title) == "carrier":
            continue
        for side, own in _names_by_side(header, column).items():
            cells, titles = _other_side(header, side, headers)
            if name_key(title) in cells or (values.are_names and len(own & (cells | titles)) > 1):
                found.append(column)
    return found


def _names_by_side(header: Header, column: int) -> dict[str | None, set[str]]:
    """A list without directions has all its names under None."""
    if "direction" not in header.columns:
        return {None: _names(header, column)}
    directions = header.column_values(header.columns["direction"])
    names: dict[str | None, set[str]] = {}
    for direction, cell in set(zip(directions.cells, header.column_values(column).cells, strict=True)):
        if (side := directions.sides[0].get(plain(direction))) and text_of(cell):
            names.setdefault(side, set()).add(name_key(text_of(cell)))
    return names


def _other_side(header: Header, side: str | None, headers: list[Header]) -> tuple[set[str], set[str]]:
    """The names in its unused columns and destinations, and the titles of the unused ones."""
    cells, titles = set[str](), set[str]()
    for other in headers:
        if other is header and side is None:
            continue
        unused = open_columns(other)
        titles.update(name_key(other.title(column)) for column in unused)
        for column in (*unused, other.far_column):
            if column is not None and other.column_values(column).are_names:
                for its_side, names in _names_by_side(other, column).items():
                    if other is not header or its_side != side:
                        cells |= names
    return cells, titles
