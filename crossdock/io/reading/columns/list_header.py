"""Finds a sheet's header, which may fill two rows, and tells a list from a matrix."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from crossdock.io.columns import DETAILS, RULE_COLUMNS
from crossdock.io.reading.cells.numbers import DASHES, is_quantity
from crossdock.io.reading.cells.sheet import Sheet, column_letter
from crossdock.io.reading.cells.times import moment_if_any
from crossdock.io.reading.cells.vocabulary import (
    ASIDES,
    TIME_UNITS,
    UNITS,
    direction_of,
    is_total,
    plain,
    plain_words,
    words_of,
)
from crossdock.io.reading.columns.column_roles import assign_columns
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.detail_columns import assign_details, detail_columns
from crossdock.io.reading.columns.fact_columns import fact_columns, without_stand_ins
from crossdock.io.reading.columns.fact_titles import time_named
from crossdock.io.reading.columns.header import MOST_COLUMNS, Header, titles_at
from crossdock.io.reading.columns.mappings import Mappings, column_keys, layout_of
from crossdock.io.reading.columns.meanings import (
    CORE,
    LEAVING_TIMES,
    claims,
    is_measure,
    meaning,
    names_something_else,
)
from crossdock.io.reading.columns.missing_columns import guess_missing
from crossdock.io.reading.columns.quantity_column import find_itemised, settle_quantity
from crossdock.io.reading.columns.time_columns import complete_times

_UNIT_ROW_WORDS = words_of("headers", "formats").union(UNITS, TIME_UNITS)
_LOAD_CARRIERS = words_of("quantities", "load_carriers")
_BOTH_SIDES = (["inbound", "outbound"], ["outbound", "inbound"])
_ENDS = ("from_truck", "to_truck")


@dataclass(frozen=True)
class Guidance:
    """What the planner has said about columns.

    `columns` maps a role to a header or letter in any list, or to nothing if no column has it. `mappings` hold for
    one layout each. With `as_lists`, no sheet is taken for a matrix. `logs` are the headers of the sheets that
    have already been read as logs.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    mappings: Mappings = field(default_factory=dict)
    as_lists: bool = False
    logs: Mapping[Sheet, Header] = field(default_factory=dict)


def list_header(sheet: Sheet, guidance: Guidance, *, as_log: bool = False) -> Header | None:
    """None if the sheet is a matrix, or no table at all. `as_log` takes whatever could be an actual time as one."""
    if sheet in guidance.logs:
        return guidance.logs[sheet]
    top = sheet.top_rows()
    if not top:
        return None
    header = _by_words(sheet, top, guidance.columns) or _by_shape(sheet, top)
    header.titles += [""] * (min(MOST_COLUMNS, max(len(sheet.rows[row]) for row in top)) - len(header.titles))
    saved = guidance.mappings.get(layout_of(header.titles))
    if saved:
        keys = enumerate(column_keys(header.titles))
        header.chosen = {column: saved.roles[key] for column, key in keys if key in saved.roles}
    if saved and as_log:
        header.chosen = without_stand_ins(header)
    named = {
        column: role
        for role, text in guidance.columns.items()
        if (column := _column(header.titles, text)) is not None
    }
    header.chosen = {c: role for c, role in header.chosen.items() if role not in guidance.columns} | named
    if not header.has_titles and not header.chosen and _is_bare_list(sheet, top):
        header.roles = dict(enumerate(CORE))
        return header
    without = [role for role, text in guidance.columns.items() if not text]
    assign_columns(header, without, fact_columns(header, without, as_log=as_log))
    only_details = _has_only_details(header, without)
    if not (guidance.as_lists or as_log or saved or only_details or _is_list(header)):
        return None
    if "quantity" not in without:
        settle_quantity(header)
    if "product" not in without:
        find_itemised(header)
    guess_missing(header, [*without, *["product", "truck", "quantity"] * only_details])
    assign_details(header, without)
    complete_times(header)
    return header


def _column(titles: list[str], wanted: str) -> int | None:
    by_title = (
        column
        for column, title in enumerate(titles)
        if plain(title) == plain(wanted) != "" or title == wanted != ""
    )
    by_letter = (column for column in range(len(titles)) if column_letter(column) == wanted.upper())
    return next(by_title, next(by_letter, None))


def _is_value(text: str) -> bool:
    return any(map(str.isdigit, text)) and (is_quantity(text) or moment_if_any(text) is not None)


def _score(titles: list[str], chosen: Mapping[str, str]) -> tuple[int, int]:
    """How many of the main roles a row names, and how many roles in all."""
    wanted = {plain(text): role for role, text in chosen.items() if plain(text)}
    roles = [wanted.get(plain(title)) or meaning(title) or time_named(title) for title in titles if title]
    ends = {claim.role for title in titles for claim in claims(title)} >= {*_ENDS}
    core = len({*roles} & {*CORE}) + ends
    return (0, 0) if core < 3 and any(map(_is_value, titles)) else (core, len({*roles} - {None}))


def _by_words(sheet: Sheet, top: list[int], chosen: Mapping[str, str]) -> Header | None:
    headers = [Header(sheet, row, row, titles_at(sheet, row)) for row in top]
    pairs = [header for row in top if row - 1 in top and (header := _two_rows(sheet, row))]
    best = max(headers + pairs, key=lambda header: _score(header.titles, chosen))
    core, roles = _score(best.titles, chosen)
    below = titles_at(sheet, best.row + 1) if best.body else []
    if [direction_of(text) for text in below if text] in _BOTH_SIDES and not below[0]:
        # "Pallets" stands over "In" and "Out".
        best = _two_rows(sheet, best.row + 1) or best
    return _with_units(best) if core and roles >= 2 else None


def _two_rows(sheet: Sheet, row: int) -> Header | None:
    """An upper title stands over the lower ones up to the next, as "Arrival" over "Date" and "Time"."""
    upper, lower = titles_at(sheet, row - 1), titles_at(sheet, row)
    if sum(map(bool, upper)) < 2 or any(map(_is_value, upper + lower)):
        return None
    if all(plain(text) in UNITS for text in lower if text):
        return None
    width, group, titles = max(len(upper), len(lower)), "", []
    for above, below in zip(
        upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower)), strict=True
    ):
        group = above or (group if below else "")
        both = f"{group} {below}".strip()
        titles.append(both if claims(both) or not claims(below) else below)
    return Header(sheet, row - 1, row, titles)


def _by_shape(sheet: Sheet, top: list[int]) -> Header:
    """With no known words, the header is the first row about as wide as the table, unless that holds values."""
    widest = max(len(sheet.filled(row)) for row in top)
    row = next(row for row in top if len(sheet.filled(row)) >= 0.7 * widest)
    titles = titles_at(sheet, row)
    if any(map(_is_value, titles)) and not (
        claims(titles[0]) and claims(titles[0])[0].role in ("truck", "product")
    ):
        return Header(sheet, row, row - 1, [])
    return _with_units(Header(sheet, row, row, titles))


def _with_units(header: Header) -> Header:
    """Take in a row of units below the titles."""
    if not header.body:
        return header
    units = titles_at(header.sheet, header.row + 1)
    written = [text for text in units if text not in DASHES]
    of_names = [
        text
        for title, text in zip(header.titles, units, strict=False)
        if meaning(title) in ("truck", "product")
    ]
    if (
        written
        and all(plain(text) and {*plain_words(text)} <= _UNIT_ROW_WORDS for text in written)
        and all(plain(text) in ("", "text", "id", "name") for text in of_names)
    ):
        header.row += 1
        for column, text in enumerate(units[: len(header.titles)]):
            if plain(text):
                header.titles[column] += f" ({text.strip('()[]')})"
    return header


def _is_bare_list(sheet: Sheet, top: list[int]) -> bool:
    return all(sheet.filled(row) == [0, 1, 2, 3] and direction_of(sheet.cell(row, 0)) for row in top)


def _has_only_details(header: Header, without: list[str]) -> bool:
    """Tell whether it lists trucks or departures with their details, and has no numbers that could be a load."""
    details = detail_columns(header, without)
    roles = header.roles | details
    named = {*roles.values()}
    if named & {"product", "quantity", "from_truck"} or named.isdisjoint(DETAILS):
        return False
    if "truck" not in named and not replace(header, roles=roles).is_timetable:
        return False
    if "room" in named and named.isdisjoint(("destination", *RULE_COLUMNS)):
        # With nothing else to go by, the pallet spaces may be the load.
        return False
    if {"destination", "room"} <= named and not named.isdisjoint(LEAVING_TIMES):
        return True
    return not any(
        header.column_values(column).quantities >= MOSTLY and not names_something_else(header.title(column))
        for column in header.unused
        if column not in details
    )


def _is_list(header: Header) -> bool:
    """A matrix has one column of names, and numbers under headers that name no role."""
    roles, present = header.columns, header.present
    core = {*CORE, *_ENDS} & roles.keys()
    if len(core & {*header.chosen.values()}) >= 2 or {"from_truck", "destination"} <= roles.keys():
        return True
    strange = [
        column
        for column in header.unused
        if plain(header.title(column)) not in ASIDES
        and not is_measure(header.title(column))
        and not is_total(header.title(column))
        and not (
            names_something_else(header.title(column)) and header.column_values(column).quantities < MOSTLY
        )
    ]
    numbers = [
        column
        for column in strange
        if header.column_values(column).quantities >= MOSTLY or header.column_values(column).empty
    ]
    texts = [
        column for column in strange if column not in numbers and header.column_values(column).quantities == 0
    ]
    has_corner = bool(present) and header.roles.get(present[0]) in ("truck", "product")
    numbers += [
        roles[role]
        for role in core - {"quantity"}
        if has_corner
        and roles[role] != present[0]
        and header.column_values(roles[role]).quantities >= MOSTLY
        and _may_be_in_matrix(header, role)
        and not _has_truck_facts(header)
    ]
    if (
        has_corner
        and numbers
        and not texts
        and all(_may_be_in_matrix(header, role) for role in core if roles[role] != present[0])
    ):
        return False
    if len(core - {*_ENDS}) >= 2 or core >= {*_ENDS} or ("truck" in core and _has_truck_facts(header)):
        return True
    names = len(texts) + len(core - {"quantity"})
    return (
        len(present) >= 3 and names >= 2 and len(header.body) >= 2 and not (has_corner and len(numbers) >= 2)
    )


def _has_truck_facts(header: Header) -> bool:
    return not header.columns.keys().isdisjoint((*RULE_COLUMNS, "date", "status", "to_truck", "destination"))


def _may_be_in_matrix(header: Header, role: str) -> bool:
    """Tell whether a header that names a role could be a matrix's truck, product, total or remark instead."""
    column = header.columns[role]
    title, values = header.title(column), header.column_values(column)
    if role == "quantity":
        return is_measure(title) or is_total(title) or plain(title) in _LOAD_CARRIERS
    if role in _ENDS:
        return role in header.weak
    vague = role in header.weak or all(claim.narrowed for claim in claims(title) if claim.role == role)
    return role != "direction" and vague and (values.quantities >= MOSTLY or values.empty)
