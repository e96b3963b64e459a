"""Splits a sheet that holds both sides, next to each other or one above the other."""

from collections.abc import Callable
from dataclasses import replace

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.io.reading.cells.numbers import is_quantity
from crossdock.io.reading.cells.sheet import Sheet, text_of
from crossdock.io.reading.cells.vocabulary import mentions_total, plain_words, side_among
from crossdock.io.reading.columns.detail_titles import detail_named
from crossdock.io.reading.columns.fact_titles import fact_title
from crossdock.io.reading.columns.header import titles_at
from crossdock.io.reading.columns.meanings import meaning

Sides = list[tuple[Direction, Sheet]]


def split_sides(sheet: Sheet) -> Sides:
    """Each side as a sheet of its own, with every cell still in its place. Empty unless the sheet names both."""
    return sorted(_side_by_side(sheet) or _stacked(sheet), key=lambda pair: pair[0])


def _side(text: str) -> Direction | None:
    return None if mentions_total(text) else side_among(plain_words(text))


def _is_header(titles: list[str]) -> bool:
    named = {meaning(title) for title in titles}
    return (
        sum(map(bool, titles)) > 1
        and bool(named & {"truck", "product"})
        and not any(map(is_quantity, titles))
    )


def _side_by_side(sheet: Sheet) -> Sides:
    top = sheet.top_rows()
    for k, row in enumerate(top):
        titles = titles_at(sheet, row)
        if not _is_header(titles):
            continue
        cut = _second_table(titles)
        has_loads = any(meaning(title) == "quantity" for title in titles)
        if cut is None or not all(_is_table(part, has_loads) for part in (titles[:cut], titles[cut:])):
            continue
        for naming in reversed(top[max(0, k - 2) : k + 1]):
            texts = titles_at(sheet, naming)
            left, right = (_side(" ".join(part)) for part in (texts[:cut], texts[cut:]))
            if left and right and left != right:
                return [(left, _columns(sheet, 0, cut)), (right, _columns(sheet, cut, None))]
    return []


def _second_table(titles: list[str]) -> int | None:
    """It begins where the first title comes again, or after a gap, or else where the first role does."""
    first = next(column for column, title in enumerate(titles) if title)
    later, role = (
        [column for column in range(first + 2, len(titles)) if titles[column]],
        meaning(titles[first]),
    )
    cuts = (
        [column for column in later if titles[column] == titles[first]]
        or [column for column in later if not titles[column - 1]]
        or [column for column in later if role and meaning(titles[column]) == role]
    )
    return cuts[0] if len(cuts) == 1 else None


def _is_table(titles: list[str], has_loads: bool) -> bool:
    """A list with quantities, or a matrix; and not half of one list of transfers."""
    # Beside loads, "Arrived" is no matrix's product.
    named = [title for title in titles if title and not (has_loads and fact_title(title))]
    roles = [meaning(title) or detail_named(title) for title in named]
    return _is_header(titles) and ("quantity" in roles or None in roles[1:])


def _columns(sheet: Sheet, first: int, end: int | None) -> Sheet:
    return replace(
        sheet,
        rows=[[*[""] * first, *row[first:end]] for row in sheet.rows],
        merges=[merge for merge in sheet.merges if first <= merge.left < (end or merge.left + 1)],
    )


def _stacked(sheet: Sheet) -> Sides:
    banners = {
        row: side
        for row, cells in enumerate(sheet.rows)
        if len(cells) - cells.count("") == 1
        and (filled := sheet.filled(row))
        and (side := _side(text_of(cells[filled[0]])))
    }
    headers = [row for row in sheet.top_rows() if _is_header(titles_at(sheet, row))]
    if {*banners.values()} != {*DIRECTIONS}:
        return []
    # A header above the first banner, or just below it, serves any section that has none.
    shared = headers[0] if headers else -1
    owner: list[Direction | None] = []
    for row in range(len(sheet.rows)):
        owner.append(banners.get(row, owner[-1] if owner else None))
    if any(side is None and row > shared >= 0 and sheet.filled(row) for row, side in enumerate(owner)):
        return []

    def part(side: Direction) -> Sheet:
        first = next(row for row, its in banners.items() if its == side)
        below = next((row for row in range(first + 1, len(sheet.rows)) if len(sheet.filled(row)) > 1), first)
        has_own = not any(map(is_quantity, sheet.rows[below]))
        return _rows(
            sheet,
            lambda row: (
                (row == shared and not has_own)
                or (owner[row] == side and row not in banners)
                or (owner[row] is None and side == owner[min(banners)])
            ),
        )

    return [(side, part(side)) for side in DIRECTIONS]


def _rows(sheet: Sheet, keep: Callable[[int], bool]) -> Sheet:
    return replace(sheet, rows=[cells if keep(row) else [] for row, cells in enumerate(sheet.rows)])
