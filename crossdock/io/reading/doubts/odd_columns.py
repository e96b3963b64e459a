"""Columns that were given a role which their values, or their header's small print, speak against."""

import re

from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.sheet import Cell, is_blank, rows_text, text_of
from crossdock.io.reading.cells.vocabulary import plain, plain_words, words_of
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.fact_titles import Wording, fact_title
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import LEAVING_TIMES, ROLES, claims, is_measure
from crossdock.io.reading.columns.missing_columns import candidates
from crossdock.io.reading.doubts.evidence import Evidence

_ZERO = re.compile(r"0+(?:[.,]0*)?")
_FRACTION = re.compile(r"[.,][0-9]*[1-9]")
_THOUSANDS = re.compile(r"[.,][0-9]{3}\b")
_WHOLE_UNITS = {"pieces", "cases", "cartons", "boxes", "packages", "bags", "drums", "kegs", "crates", "totes"}
_COUNTS, _RANKS = words_of("doubts", "counts"), words_of("doubts", "ranks")
_HIGH, _LOW = ("|".join(sorted(words_of("doubts", key))) for key in ("high", "low"))
_ONE_IS_HIGHEST = re.compile(
    rf"\b(?:[01]|{_LOW}) (?:(?:is|ist|e|es|est|la|a|the|most|mais|mas|plus) )*(?:{_HIGH})|\b[2-9] (?:{_LOW})"
)
# Part of a pallet is common, but not on top of more than a truck holds.
_MOST_PALLETS = 70
_FEWEST_LINES = 3


def doubt_columns(evidence: Evidence) -> None:
    for header in evidence.headers:
        for role, column in header.columns.items():
            if role == "priority":
                _doubt_priority(evidence, header, column)
            if column not in header.chosen:
                _doubt_blanks(evidence, header, column)
        _doubt_actual_times(evidence, header)
    for header in evidence.lists:
        if "quantity" in header.columns:
            _doubt_zeros(evidence, header, header.columns["quantity"])
            _doubt_fractions(evidence, header, header.columns["quantity"])


def _doubt_actual_times(evidence: Evidence, header: Header) -> None:
    """No plan uses them, so on a side that has no booked time they may be the booking."""
    for column in (column for column in header.actual_times if column not in header.chosen):
        role, title = header.roles[column], fact_title(header.title(column))
        is_arrival = role in ("actual_arrival", "actual_start")
        is_of_a_log = len(header.actual_times) > 1 or (title and title.wording is Wording.PAST)
        if is_of_a_log and not is_arrival:
            continue
        wanted = ("arrival",) if is_arrival else LEAVING_TIMES
        for side, trucks in evidence.sides.items():
            entries = (entry for read in trucks for entry in read.rules.get(role, ()))
            if not any(rule in read.rules for read in trucks for rule in wanted) and any(
                entry.numbers.sheet is header.sheet and entry.column == column for entry in entries
            ):
                name = ROLES[wanted[0]].lower()
                evidence.warn(
                    Correctable(
                        f"{header.sheet.label}: {header.name(column)} was taken as what really happened, which leaves "
                        f"the {side} trucks with no {name} time. If it is the booking, choose it as '{name}'.",
                        f"--column {wanted[0]}=HEADER",
                    )
                )
                return


def _doubt_priority(evidence: Evidence, header: Header, column: int) -> None:
    title = header.title(column)
    is_rank = _ONE_IS_HIGHEST.search(plain(title)) or not _RANKS.isdisjoint(plain_words(title))
    if len({read.truck.priority for read in evidence.trucks}) == 1:
        return
    if is_rank:
        evidence.warn(
            Correctable(
                f"{header.place(header.row, column)}: its smallest number seems to come first, but here a larger "
                "priority counts for more. Turn the numbers round, or leave the column out.",
                "--column priority=",
            )
        )
    else:
        evidence.log.note(
            f"{header.sheet.label}: under {header.name(column)}, a larger number counts for more."
        )


def _filled(header: Header, column: int) -> int:
    cells = header.column_values(column).cells
    return len(cells) - cells.count("")


def _doubt_blanks(evidence: Evidence, header: Header, column: int) -> None:
    role = header.roles[column]
    for other in header.unused:
        if other in header.chosen or all(claim.role != role for claim in claims(header.title(other))):
            continue
        if _filled(header, other) >= max(_FEWEST_LINES, 2 * _filled(header, column) + 1):
            pairs = zip(header.body, *(header.column_values(c).cells for c in (column, other)), strict=True)
            rows = [row for row, own, its in pairs if is_blank(own) and not is_blank(its)]
            if rows and not _is_outline(header, column, other):
                evidence.warn(
                    Correctable(
                        f"{header.sheet.label}: {header.name(column)} was taken as the {ROLES[role].lower()}, but is "
                        f"blank in {rows_text(rows)}, where {header.name(other)} is not. Choose that if it is meant.",
                        f"--column {role}=HEADER",
                    )
                )
                return


def _is_outline(header: Header, column: int, other: int) -> bool:
    """Tell whether every truck has a value on some line; or for the trucks' own column, every value of the other."""
    owner = header.columns.get("truck", column)
    owners, cells = (header.column_values(c).cells for c in (other if owner == column else owner, column))
    given = {name for name, cell in zip(owners, cells, strict=True) if not is_blank(cell)}
    return all(is_blank(name) for name in set(owners) - given)


def _is_zero(cell: Cell) -> bool:
    return _ZERO.fullmatch(text_of(cell)) is not None


def _other_quantities(header: Header, fault: str) -> str:
    others = [
        header.name(column)
        for column in candidates(header, "quantity")
        if column not in header.roles and not is_measure(header.title(column))
    ]
    if others:
        return Correctable(
            f"{fault} If {listed(others, 3)} counts the freight, choose that.", "--column quantity=HEADER"
        )
    return Correctable(f"{fault} Check that this column counts the freight.", "--column quantity=HEADER")


def _doubt_zeros(evidence: Evidence, header: Header, column: int) -> None:
    values = header.column_values(column)
    if column in header.chosen or values.share(_is_zero) <= 0.5:
        return
    rows = [row for row, cell in zip(header.body, values.cells, strict=True) if _is_zero(cell)]
    lines = _filled(header, column)
    trucks = [read.truck for read in evidence.trucks if any(c.sheet is header.sheet for c in read.calls)]
    named = header.columns.get("product")
    products = {"freight"} if named is None else set(header.column_values(named).cells) - {""}
    # A matrix that was written out line by line has many zeros, and something on every truck.
    is_grid = all(truck.full_load for truck in trucks) and lines >= len(products) * len(trucks)
    if len(rows) >= _FEWEST_LINES and len(rows) >= MOSTLY * lines and not is_grid:
        fault = f"{header.name(column)} is 0 on {len(rows):,} of {lines:,} lines ({rows_text(rows)})."
        evidence.warn(_other_quantities(header, f"{header.sheet.label}: {fault}"))


def _doubt_fractions(evidence: Evidence, header: Header, column: int) -> None:
    is_count = not _COUNTS.isdisjoint(plain_words(header.title(column)))

    def is_odd(product: str, quantity: Exact) -> bool:
        units = evidence.gathered.units.of([product])
        if "pallets" in units:
            return quantity > _MOST_PALLETS
        return units <= _WHOLE_UNITS if units else is_count

    odd = [
        (call, product, quantity)
        for read in evidence.trucks
        if not isinstance(read.truck.units, int)
        for call in read.calls
        if call.sheet is header.sheet
        for product, quantity in call.load.items()
        if quantity.denominator > 1 and is_odd(product, quantity)
    ]
    if not odd:
        return
    products = {product for _, product, _ in odd}
    named = header.columns.get("product")
    rows = [
        row
        for row, cell in zip(header.body, header.column_values(column).cells, strict=True)
        if _FRACTION.search(text_of(cell))
        and (named is None or text_of(header.sheet.cell(row, named)) in products)
    ]
    fault = (
        f"{header.sheet.label}, {rows_text(rows or [odd[0][0].row])}: {quoted(header.title(column))} counts whole "
        f"things, but has fractions such as {pretty(odd[0][2])}."
    )
    if all(_THOUSANDS.search(text_of(header.sheet.cell(row, column))) for row in rows):
        evidence.warn(
            Correctable(f"{fault} If these are thousands, choose the other decimal mark.", "--decimal")
        )
    else:
        evidence.warn(_other_quantities(header, fault))
