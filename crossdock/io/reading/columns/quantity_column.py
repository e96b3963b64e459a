"""Of a list's several numbers, picks the one that says how much a line holds."""

import re

from crossdock.io.reading.cells.itemised import items_in
from crossdock.io.reading.cells.numbers import DASHES
from crossdock.io.reading.cells.sheet import Cell, text_of
from crossdock.io.reading.cells.vocabulary import UNITS, words_of
from crossdock.io.reading.columns.column_roles import open_columns
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import claims, header_words, is_measure

_PLANNED, _DONE = words_of("quantities", "planned"), words_of("quantities", "done")
_OF_THE_PRODUCT, _PACKS = words_of("quantities", "of_the_product"), words_of("quantities", "packs")
_BULK = ("kg", "tonnes", "pounds", "litres", "cubic metres")
_THINGS = words_of("quantities", "things").union(word for word, unit in UNITS.items() if unit not in _BULK)
_COUNTING = words_of("quantities", "counting")
_BARE = words_of("quantities", "bare")


def settle_quantity(header: Header) -> None:
    """The size of a pack never wins; what is planned beats what is done so far; and a count beats a weight."""
    taken = header.columns.get("quantity")
    if taken in header.chosen or not header.sheet.file:
        return
    if taken is None:
        _take_demand(header)
        return
    tied = header.rivals.get("quantity", [taken])
    others = [column for column in header.unused if column not in (*header.chosen, *tied)]
    named = [
        column for column in others if _names_quantity(header, column) and _holds_amounts(header, column)
    ]
    best = [column for column in tied if not _is_of_product(header, column)]
    if not best:
        usable = [column for column in named if not _is_of_product(header, column)]
        best = sorted(usable, key=lambda column: _rank(header.title(column)))[:1] or tied
    planned = [column for column in (*best, *others) if _says_planned(header, column)]
    if planned:
        best = [column for column in best if not _lags(header, column, planned[0])] or planned[:1]
    if all(is_measure(header.title(column)) for column in best):
        counts = [column for column in others if _counts_freight(header, column, best[0])]
        if counts:
            header.weight = best[0]
            best = [min(counts, key=lambda column: _rank(header.title(column)))]
    if best != tied:
        del header.roles[taken]
        header.roles[best[0]] = "quantity"
        header.rivals.pop("quantity", None)
        if len(best) > 1:
            header.rivals["quantity"] = best


def _take_demand(header: Header) -> None:
    """With no header that says quantity, one that says what is planned will do."""
    planned = [
        column for column in header.unused if column not in header.chosen and _says_planned(header, column)
    ]
    if len(planned) == 1 and {"truck", "product"} <= header.columns.keys():
        header.roles[planned[0]] = "quantity"


def _says_planned(header: Header, column: int) -> bool:
    title = header.title(column)
    return (
        not _PLANNED.isdisjoint(header_words(title))
        and (_names_quantity(header, column) or header_words(_own_part(title)) <= _PLANNED | _THINGS)
        and _holds_amounts(header, column)
        and not _is_of_product(header, column)
    )


def agree_on_weight(headers: list[Header]) -> None:
    """If one side gives only weights, the other's counts cannot be set against them."""
    quantities = [
        header.title(header.columns["quantity"]) for header in headers if "quantity" in header.columns
    ]
    for header in headers if any(map(is_measure, quantities)) else ():
        if header.weight is not None and header.weight not in header.roles:
            del header.roles[header.columns["quantity"]]
            header.roles[header.weight] = "quantity"


def _own_part(title: str) -> str:
    """The field of "Order lines/Demand"."""
    return title.rpartition("/")[2]


def _rank(title: str) -> float:
    return min((claim.rank for claim in claims(title) if claim.role == "quantity"), default=float("inf"))


def _names_quantity(header: Header, column: int) -> bool:
    return any(claim.role == "quantity" for claim in claims(header.title(column)))


def _holds_amounts(header: Header, column: int) -> bool:
    values = header.column_values(column)
    return values.quantities >= MOSTLY and not values.are_codes and not all(map(is_nothing, values.texts))


def is_nothing(cell: Cell) -> bool:
    return (text := text_of(cell)) in DASHES or not text.strip("0.,")


def _is_of_product(header: Header, column: int) -> bool:
    """Such as "Std case qty" and "Qty on hand". "Case qty" is so only if each product keeps to one value."""
    title = header.title(column)
    words = header_words(title)
    if words & _OF_THE_PRODUCT or (words & _PACKS and re.search(r"\w/\w", title) and len(words) == 2):
        return True
    if words.isdisjoint(_PACKS) or len(words) == 1 or "product" not in header.columns:
        return False
    products = header.column_values(header.columns["product"]).cells
    pairs = set(zip(products, header.column_values(column).cells, strict=True))
    is_constant = len(pairs) == len(set(products)) < len(products)
    return is_constant and len(header.rivals.get("quantity", ())) > 1


def _lags(header: Header, column: int, planned: int) -> bool:
    """Tell whether the column counts only what has been handled so far."""
    if column == planned:
        return False
    pairs = zip(header.column_values(column).cells, header.column_values(planned).cells, strict=True)
    nothing = {
        cell: is_nothing(cell) for at in (column, planned) for cell in set(header.column_values(at).cells)
    }
    undone = [nothing[done] for done, wanted in pairs if not nothing[wanted]]
    says_done = not _DONE.isdisjoint(header_words(header.title(column)))
    is_demand = not _BARE.isdisjoint(header_words(header.title(planned)))
    # Beside "Ordered", a "Quantity" with a few zeros is a delivery that falls short.
    return any(undone) if says_done or is_demand else 2 * sum(undone) > len(undone)


def _counts_freight(header: Header, column: int, weight: int) -> bool:
    title = header.title(column)
    words = header_words(title)
    says_count = bool(words & _THINGS) and words <= _THINGS | _COUNTING
    # "Item no" and "Pallet ID" name one; "No. of items" counts them.
    if "id" in words and not re.search(r"(?i)\bd(?:e |['’])", title):
        says_count = False
    if is_measure(title) or not (says_count or _names_quantity(header, column)):
        return False
    if not _holds_amounts(header, column) or _is_of_product(header, column):
        return False
    values = header.column_values(column)
    if words <= {"item", "items", "itens"} and values.are_line_numbers:
        return False
    pairs = set(zip(values.cells, header.column_values(weight).cells, strict=True))
    # Bulk goods have a weight and no count.
    return not any(is_nothing(count) and not is_nothing(heavy) for count, heavy in pairs)


def lists_goods(header: Header, column: int, *, marked: bool = True) -> bool:
    """Tell whether its cells name products with their quantities, and some of them several."""
    values = header.column_values(column)
    return (
        values.has_digits
        and not (values.quantities or values.clocks or values.written_dates)
        and values.share(lambda cell: len(items_in(cell, marked=marked)) > 1) > 0
        and values.share(lambda cell: items_in(cell, marked=marked)) >= MOSTLY
    )


def find_itemised(header: Header) -> None:
    """Such a column holds the products if its quantities add up to the lines' own."""
    columns = header.columns
    if not header.sheet.file or "quantity" not in columns:
        return
    quantities = header.column_values(columns["quantity"]).cells
    for column in [columns["product"]] if "product" in columns else open_columns(header):
        if not lists_goods(header, column, marked=False):
            continue
        lines = set(zip(header.column_values(column).cells, quantities, strict=True))
        agree = [
            str(sum(count for _, count in items)) == text_of(quantity)
            for cell, quantity in lines
            if (items := items_in(cell))
        ]
        if sum(agree) >= MOSTLY * len(agree):
            header.roles[column], header.is_itemised = "product", True
            return
