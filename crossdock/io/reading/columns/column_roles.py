"""Gives a list's columns their roles, from their headers and their values together."""

import re
from collections.abc import Collection, Mapping

from crossdock.core.fields.declaration import Kind
from crossdock.core.truck import Direction
from crossdock.io.columns import DETAILS, RULE_COLUMNS, TRUCK_COLUMNS
from crossdock.io.reading.cells.numbers import DASHES
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import (
    direction_of,
    plain,
    plain_words,
    side_among,
    status_of,
    stay_of,
    time_unit,
)
from crossdock.io.reading.columns.column_values import MOSTLY, ColumnValues
from crossdock.io.reading.columns.detail_titles import side_stated
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import (
    FACTS,
    OWN_ONLY,
    ROLES,
    SPANS,
    TIMES,
    Claim,
    claims,
    header_words,
    hints_at,
    names_something_else,
)

# These may have several columns, such as a time for inbound trucks and another for outbound ones.
REPEATABLE = frozenset({*RULE_COLUMNS, *FACTS, "carrier", "dropped", "status", "cancelled"})
_DATE_OF = {role: "due_date" if RULE_COLUMNS[role].kind is Kind.ENDS else "date" for role in TIMES}
LONGEST_LIKELY_STAY = 5 * 60
WIDEST_SEARCHED = 200
_OWN_TITLES = {TRUCK_COLUMNS[role].title: role for role in (*DETAILS, *OWN_ONLY)}
# From here on, a truck's headers name what it carries rather than the vehicle.
_LAST_VEHICLE = claims("container")[0].rank
# A column may fall back on one of these, though more of its words speak for another role.
_SECOND_ROLES = ("visit", "description", "from_truck", "to_truck", "product", "truck")

Bids = dict[str, dict[int, Claim]]


def assign_columns(header: Header, without: Collection[str], settled: Mapping[int, str]) -> None:
    """Fill in `header.roles` around the planner's choices and the columns that are `settled`.

    `without` are roles that the list is said not to have.
    """
    header.roles = {column: role for column, role in header.chosen.items() if role}
    for role in {*header.roles.values()} - REPEATABLE:
        if len(columns := [column for column, its in header.roles.items() if its == role]) > 1:
            header.rivals[role] = sorted(columns)
    own = {**settled, **_own_details(header, without)}
    header.roles |= own
    bids: Bids = {role: {} for role in ROLES}
    for column, title in enumerate(header.titles):
        for claim in borne_out(header, column, title) if column not in (*header.chosen, *own) else ():
            bids[claim.role].setdefault(column, claim)
    _settle_ends(header, bids)
    for role, bidding in bids.items():
        free = {column: claim for column, claim in bidding.items() if column not in header.roles}
        if free and role not in without and role not in header.roles.values() and _has_use(header, role):
            _award(header, role, free)
    _find_by_values(header, without)


def _own_details(header: Header, without: Collection[str]) -> dict[int, str]:
    """In our own table of trucks the titles decide, as a carrier may have any name."""
    if header.sheet.name != "Trucks" or header.titles[:2] != ["Direction", "Truck"]:
        return {}
    roles = {column: _OWN_TITLES[title] for column, title in enumerate(header.titles) if title in _OWN_TITLES}
    settled = {*without, *header.chosen.values()}
    return {
        column: role for column, role in roles.items() if column not in header.chosen and role not in settled
    }


def borne_out(header: Header, column: int, title: str) -> list[Claim]:
    found = claims(title)
    if not header.sheet.file:
        # A table on screen has our own titles, and a bad value in it is for the planner to mend.
        return list(found[:1])
    column_values = header.column_values(column)
    fitting = [claim for claim in found if _fits(claim, column_values, title)]
    if fitting and side_stated(title) and column_values.share(stay_of) >= MOSTLY and _has_two_ends(header):
        # "Live unload" under "Inbound type" is said of one of the line's two trucks.
        fitting = [claim for claim in fitting if claim.role != "direction"]
    if any(claim.role in SPANS and claim.sure for claim in fitting):
        fitting = [claim for claim in fitting if claim.sure]
    if column_values.dates >= MOSTLY and (column_values.written_dates or "date" in header_words(title)):
        dates = [claim._replace(role=_DATE_OF[claim.role]) for claim in found if claim.role in _DATE_OF]
        # Midnight is a time only if nothing says that it is a date, and no other column has times.
        midnight = "date" not in header_words(title) and all(":" in text for text in column_values.texts)
        others = [claim for claim in fitting if claim.role not in TIMES]
        times = [
            claim._replace(rank=claim.rank + 10_000) for claim in found if claim.role in TIMES and midnight
        ]
        return others + times + dates[:1]
    return [claim for claim in fitting if claim.length == fitting[0].length or claim.role in _SECOND_ROLES]


def _fits(claim: Claim, values: ColumnValues, title: str) -> bool:
    role, plainly = claim.role, claim.sure and not claim.narrowed
    if values.empty:
        return claim.sure
    if role in TIMES:
        if _is_time_spent(title):
            return False
        counted = time_unit(title) in ("slots", "minutes") and claim.sure and values.quantities >= MOSTLY
        in_digits = (
            values.times >= MOSTLY and bool({"time", "date"} & header_words(title)) and not time_unit(title)
        )
        padded = (
            claim.sure and values.times == 1 and any(re.fullmatch("0[0-9]{3}", text) for text in values.texts)
        )
        return values.clocks >= MOSTLY or counted or in_digits or padded or (plainly and values.has_digits)
    if role in SPANS:
        # "Loading time" is how long, or when.
        of_day = values.clocks >= MOSTLY and all(":" in text for text in values.texts)
        if values.dated_times or (
            of_day and min(values.spans, default=0) >= LONGEST_LIKELY_STAY and _may_be_when(title)
        ):
            return False
        return (plainly and values.has_digits) or len(values.spans) >= MOSTLY * len(values.texts)
    match role:
        case "direction":
            return plainly or values.directions >= MOSTLY
        case "quantity":
            return values.quantities > 0 or (plainly and values.units < MOSTLY)
        case "unit":
            return values.units >= MOSTLY or (plainly and values.quantities < MOSTLY and values.units > 0)
        case "cancelled":
            return values.flags >= MOSTLY
        case "date":
            return values.dates >= MOSTLY
    if (
        role in ("truck", "product")
        and len({*values.sides[0].values()}) == 2
        and _is_code_of_direction(values, title)
    ):
        return False
    if role == "truck" and header_words(title) in ({"transport"}, {"transporte"}):
        # Over words, it heads the carrier or the mode.
        return values.share(lambda cell: re.search("[0-9]", text_of(cell))) >= MOSTLY > values.clocks
    if role in RULE_COLUMNS or role == "status":
        return True
    return (
        plainly or max(values.clocks, values.written_dates, values.flags * (values.quantities < 1)) < MOSTLY
    )


def _is_time_spent(title: str) -> bool:
    """ "On site" is when a truck comes, but "Time on site" and "On site (min)" are how long it stays."""
    place = re.search(r"(time )?\bon ?(?:site|bay|dock|door)\b", plain(title))
    return place is not None and bool(place[1] or time_unit(title) in ("minutes", "hours"))


def _is_code_of_direction(values: ColumnValues, title: str) -> bool:
    """A "trailer code" of RCV and SHIP says which way, not which trailer."""
    return "id" in header_words(title) and values.share(direction_of) == 1 and min(map(len, values.texts)) > 1


def _may_be_when(title: str) -> bool:
    return any(claim.role in TIMES for claim in claims(title))


def _settle_ends(header: Header, bids: Bids) -> None:
    """ "Outbound truck" is the list's truck if it has no other, and else the other end of its lines."""
    taken = {*header.roles.values()}
    ends = {
        end: {c for c, claim in bids[end].items() if c in bids["truck"] and claim.sure}
        for end in ("from_truck", "to_truck")
    }
    sided = ends["from_truck"] | ends["to_truck"]
    both = all(ends[end] or end in taken for end in ends)
    if both or any(claim.sure for column, claim in bids["truck"].items() if column not in sided):
        bids["truck"] = {
            c: claim for c, claim in bids["truck"].items() if c not in sided and (claim.sure or not both)
        }
    if both and not any(claim.rank < _LAST_VEHICLE for claim in bids["truck"].values()):
        bids["truck"] = {}
    if not ends["from_truck"] and (
        bids["truck"] or "truck" in taken or not (bids["to_truck"] or taken & {"to_truck", "destination"})
    ):
        # Beside a truck, "Origin" is a place.
        bids["from_truck"] = {}


def _has_use(header: Header, role: str) -> bool:
    roles = header.roles.values()
    if role == "due_date":
        return any(_DATE_OF.get(other) == role for other in roles)
    if role == "description":
        return "product" in roles and header.column_values(header.columns["product"]).are_line_numbers
    return True


def _award(header: Header, role: str, bids: dict[int, Claim]) -> None:
    def order(column: int) -> tuple[bool, bool, float]:
        values = header.column_values(column)
        void = values.empty or (role == "quantity" and all(not text.strip("0.,") for text in values.texts))
        return void, _is_suspect(header, role, column, bids), bids[column].rank

    best, *others = sorted(bids, key=order) if len(bids) > 1 else bids
    header.roles[best] = role
    if not bids[best].sure:
        header.weak.add(role)
    for column in others:
        if role in REPEATABLE and _complements(header, role, best, column):
            header.roles[column] = role
        elif (
            order(column) == order(best)
            and header.column_values(column).cells != header.column_values(best).cells
        ):
            if role in ("unit", "visit", "description", "to_truck", "from_truck") and not (
                bids[best].sure and "truck" in role
            ):
                continue
            header.rivals.setdefault(role, [best]).append(column)


def _is_suspect(header: Header, role: str, column: int, bids: dict[int, Claim]) -> bool:
    values = header.column_values(column)
    if role == "direction":
        return not values.directions
    if role == "quantity":
        return values.quantities < MOSTLY
    if role == "product" and "name" in header_words(header.title(column)):
        coded = (other for other in bids if "id" in header_words(header.title(other)) and bids[other].sure)
        return any(not header.column_values(other).are_line_numbers for other in coded)
    if role != "product" or not values.are_line_numbers or not hints_at(header.title(column), "product"):
        return False
    # In many systems the "item" is the line's number in its document.
    for other in (other for other in bids if other != column and not header.column_values(other).empty):
        if not any(claim.role == "description" for claim in claims(header.title(other))):
            if header_words(header.title(column)) & {"item", "items", "itens"}:
                return True
        elif "direction" in header.roles.values():
            pairs = {
                pair
                for pair in zip(values.cells, header.column_values(other).cells, strict=True)
                if all(map(text_of, pair))
            }
            if any(len(set(side)) < len(pairs) for side in zip(*pairs, strict=True)):
                return True
    return False


def _complements(header: Header, role: str, first: int, second: int) -> bool:
    if role not in RULE_COLUMNS:
        return True
    if {"from_truck", "to_truck"} & {*header.roles.values()} or _has_two_ends(header):
        sides = {side_of_title(header.title(column)) for column in (first, second)}
        if sides == {"inbound", "outbound"}:
            return True
    cells = zip(header.column_values(first).cells, header.column_values(second).cells, strict=True)
    late = "actual" in header_words(header.title(second))
    return not late and not any(text_of(a) not in DASHES and text_of(b) not in DASHES for a, b in set(cells))


def _has_two_ends(header: Header) -> bool:
    return {"from_truck", "to_truck"} <= {
        claim.role for title in header.titles for claim in claims(title) if claim.sure
    }


def side_of_title(title: str) -> Direction | None:
    words = plain_words(title)
    return side_among(words) or ("outbound" if "load" in words else None)


def open_columns(header: Header) -> list[int]:
    taken = {*header.chosen, *(column for columns in header.rivals.values() for column in columns)}
    return [
        column for column in header.unused if column not in taken and not header.column_values(column).empty
    ]


def _find_by_values(header: Header, without: Collection[str]) -> None:
    """Directions, cancellations and units can be told by their words, under any header."""
    if not header.sheet.file or len(header.titles) > WIDEST_SEARCHED:
        return
    for column in open_columns(header):
        values, roles = header.column_values(column), header.roles.values()
        if values.quantities:
            continue
        if "direction" not in (*roles, *without) and _are_directions(values, header.title(column)):
            header.roles[column] = "direction"
        elif "status" not in without and _are_statuses(values, header.title(column)):
            header.roles[column] = "status"
        elif (
            "unit" not in (*roles, *without)
            and values.units == 1
            and header.roles.get(column - 1) == "quantity"
        ):
            header.roles[column] = "unit"


def _are_directions(values: ColumnValues, title: str) -> bool:
    sides = values.sides[0]
    if values.directions < 0.9 or len(sides) > 6 or any(map(str.isdigit, "".join(sides))):
        return False
    # One letter, or one side, may be anything; and a list with no header is taken on trust.
    return not title or (
        len({*sides.values()}) == 2 and (max(map(len, sides)) > 1 or not names_something_else(title))
    )


def _are_statuses(values: ColumnValues, title: str) -> bool:
    bare = [
        text
        for text in values.cancellations
        if len(plain(text).split()) <= 2 and status_of(text) == "cancelled"
    ]
    return bool(bare) and (values.statuses >= MOSTLY or hints_at(title, "status"))
