"""The roles that a list lacks, and the columns whose values alone could fill them."""

import re
from collections.abc import Collection

from crossdock.core.truck import Direction
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.cells.sheet import is_blank, text_of
from crossdock.io.reading.cells.units import unit_in_header
from crossdock.io.reading.cells.vocabulary import plain, words_of
from crossdock.io.reading.columns.column_roles import open_columns
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.detail_titles import detail_named
from crossdock.io.reading.columns.fact_titles import fact_title, says_appointed, says_only_booked
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import (
    FACTS,
    LEAVING_TIMES,
    claims,
    header_words,
    hints_at,
    names_something_else,
)

_FLEET_UNITS, _FAMILIES = words_of("headers", "fleet_units"), words_of("headers", "families")
_FLEET_NUMBER = re.compile(r"[A-Za-z]{1,4}[- ]?[0-9]{2,}[A-Za-z]?|[0-9]{3,}")


def missing_roles(header: Header, *, loads: bool = True, has_side: bool = True) -> list[str]:
    roles = {*header.roles.values()}
    if header.is_freight or (
        "truck" not in roles and "from_truck" in roles and header.far_column is not None
    ):
        # Freight that is all addressed needs no names of products.
        roles |= {"truck", "direction", "product"}
    elif "to_truck" in roles - header.weak and "direction" not in roles and not has_side:
        roles |= {"direction", "product"}
    elif header.is_timetable and not loads:
        roles.add("truck")
    if "destination" in roles and (header.fills_room or "room" in roles):
        # Freight for a departure's room goes by the name of its destination.
        roles.add("product")
    if header.lone_product or header.names_freight:
        roles.add("product")
    wanted = ["direction"] * (not has_side) + ["truck"] + ["product", "quantity"] * loads
    return [role for role in wanted if role not in roles]


def candidates(header: Header, role: str) -> list[int]:
    """The unused columns whose values could have the role."""
    found = []
    for column in open_columns(header):
        values = header.column_values(column)
        if role == "quantity":
            fits = values.quantities >= 0.9 and not (values.are_codes and min(map(len, values.texts)) > 4)
        else:
            fits = (
                values.are_names
                and role != "direction"
                and _shared_by_sides(header, column) in (None, role == "product")
            )
        found += [column] * fits
    return found


def _shared_by_sides(header: Header, column: int) -> bool | None:
    """Products come in and go out; trucks mostly do one or the other. None if the list cannot show which."""
    if "direction" not in header.columns:
        return None
    directions = header.column_values(header.columns["direction"])
    seen: dict[Direction | None, set[str]] = {"inbound": set(), "outbound": set(), None: set()}
    for direction, cell in set(zip(directions.cells, header.column_values(column).cells, strict=True)):
        if not is_blank(cell):
            seen[directions.sides[0].get(plain(direction))].add(text_of(cell))
    fewest = min(len(seen["inbound"]), len(seen["outbound"]))
    return len(seen["inbound"] & seen["outbound"]) * 2 > fewest if fewest else None


def guess_missing(header: Header, without: Collection[str]) -> None:
    """Give a missing role to the one column that can have it, unless its header says that it is something else."""
    for role, fits in (("truck", _holds_fleet_numbers), ("product", _holds_families)):
        if role not in without and role in missing_roles(header):
            found = [column for column in open_columns(header) if fits(header, column)]
            if len(found) == 1:
                header.roles[found[0]] = role
    # A list of trucks has no products to find.
    named = header.columns.keys()
    of_trucks = "truck" in named and named & {*RULE_COLUMNS, *FACTS} and not named & {"product", "quantity"}
    # The product comes again, as finding the others may leave one column for it.
    for role in () if of_trucks else ("product", "truck", "quantity", "product"):
        missing = missing_roles(header)
        if role in without or role not in missing or (role == "quantity" and _could_be_matrix(header)):
            continue
        found = _unexplained(header, candidates(header, role))
        hinted = [column for column in found if hints_at(header.title(column), role)]
        contested = role != "quantity" and {"truck", "product"} <= {*missing}
        if len(hinted) == 1 or (
            len(found) == 1 and not (contested and _shared_by_sides(header, found[0]) is None)
        ):
            _guess(header, (hinted or found)[0], role)
    if "arrival" not in (*header.columns, *without):
        _take_bare_booking(header)
    arrival = header.columns.get("arrival", next(iter(header.actual_times), None))
    if (
        arrival is not None
        and "date" not in (*header.columns, *without)
        and not header.column_values(arrival).dated_times
    ):
        dates = [
            column for column in open_columns(header) if header.column_values(column).written_dates >= MOSTLY
        ]
        if len(dates := _unexplained(header, dates)) == 1:
            _guess(header, dates[0], "date")
    if "due" not in without and len(closing := _unexplained(header, _times_of_far_ends(header))) == 1:
        _guess(header, closing[0], "due")


def _holds_fleet_numbers(header: Header, column: int) -> bool:
    words, texts = header_words(header.title(column)) - {"id"}, header.column_values(column).texts
    return (
        bool(words) and words <= _FLEET_UNITS and len(texts) > 1 and all(map(_FLEET_NUMBER.fullmatch, texts))
    )


def _holds_families(header: Header, column: int) -> bool:
    words = header_words(header.title(column))
    # What is left must name products, unless one word says it all, as "Warengruppe" does.
    rest = " ".join(sorted(words - _FAMILIES))
    of_products = (
        any(claim.role == "product" for claim in claims(rest))
        if rest
        else any(word.startswith(("waren", "produkt", "artikel")) for word in words)
    )
    return (
        of_products
        and not words.isdisjoint(_FAMILIES)
        and "quantity" in header.columns
        and header.column_values(column).are_names
    )


def _take_bare_booking(header: Header) -> None:
    booked = [
        column
        for column in open_columns(header)
        if says_only_booked(header.title(column)) and header.column_values(column).clocks >= MOSTLY
    ]
    if len(booked) == 1:
        header.roles[booked[0]] = "arrival"
        if not says_appointed(header.title(booked[0])):
            header.weak.add("arrival")


def _times_of_far_ends(header: Header) -> list[int]:
    """In a list of transfers with no time to leave, the unused times that go with the outbound truck alone."""
    columns = header.columns
    if not {"from_truck", "to_truck", "arrival"} <= columns.keys() or columns.keys() & {*LEAVING_TIMES}:
        return []

    def is_one_for_each(end: str, column: int) -> bool:
        trucks = header.column_values(columns[end]).cells
        return len(set(zip(trucks, header.column_values(column).cells, strict=True))) == len(set(trucks))

    return [
        column
        for column in open_columns(header)
        if header.column_values(column).clocks >= MOSTLY
        and not fact_title(header.title(column))
        and is_one_for_each("to_truck", column)
        and not is_one_for_each("from_truck", column)
    ]


def take_as_one_product(headers: list[Header], *, is_told: bool) -> None:
    """Lists of trucks and pallets need no product, unless one of their columns could be it."""
    for header in headers:
        if not header.sheet.file or "product" not in missing_roles(header):
            return
        if "quantity" not in header.columns or header.guessed & {"truck", "quantity"}:
            return
        found = [] if is_told else candidates(header, "product")
        if _unexplained(header, found) or any(hints_at(header.title(column), "product") for column in found):
            return
    units = (unit_in_header(header.title(header.columns["quantity"])) for header in headers)
    name = next(filter(None, units), "freight").capitalize()
    for header in headers:
        header.lone_product = name


def _could_be_matrix(header: Header) -> bool:
    """Small numbers under "Truck" or "Item" may be the quantities of a truck or product of that name."""
    named = [header.column_values(c) for c, role in header.roles.items() if role in ("truck", "product")]
    return "direction" not in header.columns and any(v.quantities == 1 and not v.are_codes for v in named)


def _unexplained(header: Header, columns: list[int]) -> list[int]:
    titles = {column: header.title(column) for column in columns}
    return [
        column
        for column, title in titles.items()
        if not names_something_else(title)
        and not claims(title)
        and detail_named(title) not in ("carrier", "destination")
    ]


def _guess(header: Header, column: int, role: str) -> None:
    header.roles[column] = role
    header.guessed.add(role)
