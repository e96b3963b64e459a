"""Finds a truck's details among the columns that are left over, so that they take no column from another role."""

from collections.abc import Collection

from crossdock.core.values.words import name_key
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import plain, stay_of
from crossdock.io.reading.columns.column_roles import WIDEST_SEARCHED
from crossdock.io.reading.columns.column_values import MOSTLY, ColumnValues
from crossdock.io.reading.columns.detail_titles import (
    carrier_rank,
    destination_rank,
    names_kind,
    names_reloads,
    names_room,
    points_towards,
    side_implied,
    side_stated,
    stays_named,
)
from crossdock.io.reading.columns.header import Header


def assign_details(header: Header, without: Collection[str]) -> None:
    details = detail_columns(header, without)
    vague = header.columns["to_truck"] if "to_truck" in header.weak else None
    if vague is not None and (vague in details or destination_rank(header.title(vague)) is not None):
        del header.roles[vague]
        header.weak.remove("to_truck")
    header.roles |= details


def detail_columns(header: Header, without: Collection[str]) -> dict[int, str]:
    """The roles that `assign_details` would give."""
    rivals = {column for columns in header.rivals.values() for column in columns}
    free = [column for column in header.unused if column not in header.chosen and column not in rivals]
    destination = [] if "to_truck" in without else _destination(header, free)
    found = {
        "carrier": _carriers(header, free),
        "destination": destination,
        "room": _room(header, free, has_destination=bool(destination) or "destination" in header.columns),
        "dropped": [column for column in free[:WIDEST_SEARCHED] if _tells_stays(header, column)],
        "reloads": [column for column in free if _tells_reloads(header, column)][:1],
    }
    # A list may have one of these for each side, and the planner may have chosen only one.
    taken = {(role, side_implied(header.title(column))) for column, role in header.roles.items()}
    return {
        column: role
        for role, columns in reversed(found.items())
        for column in columns
        if role not in without
        and (
            role not in header.columns
            or (role in ("carrier", "dropped") and _adds_side(header, column, role, taken))
        )
    }


def _adds_side(header: Header, column: int, role: str, taken: Collection[tuple[str, str | None]]) -> bool:
    side = side_implied(header.title(column))
    return side is not None and (role, side) not in taken


def _are_names(values: ColumnValues) -> bool:
    return max(values.clocks, values.written_dates, values.flags * (values.quantities < 1)) < MOSTLY


def _carriers(header: Header, free: list[int]) -> list[int]:
    """The likeliest header for each side. It may stand twice, once after each of a line's trucks."""
    ranks = {
        column: (header.column_values(column).empty, rank)
        for column in free
        if (rank := carrier_rank(header.title(column))) is not None
        and _are_names(header.column_values(column))
    }
    titles = [header.title(column) for column in sorted(ranks, key=ranks.__getitem__, reverse=True)]
    likeliest = {side_implied(title): title for title in titles}.values()
    return [column for column in ranks if header.title(column) in likeliest]


def _destination(header: Header, free: list[int]) -> list[int]:
    """The column that was vaguely the truck that a line goes to, if it names places; or else a free one."""
    if "to_truck" in header.weak:
        title = header.title(column := header.columns["to_truck"])
        is_beside_room = any(names_room(other, has_destination=False) for other in header.titles)
        names_places = (points_towards(title) and "truck" in header.columns) or (
            is_beside_room and "from_truck" not in header.columns
        )
        if destination_rank(title) is not None:
            return [column]
        if names_places and not any(destination_rank(header.title(other)) is not None for other in free):
            return [column]
    ranks = {
        column: (header.column_values(column).empty, rank)
        for column in free
        if (rank := destination_rank(header.title(column))) is not None
        and side_stated(header.title(column)) != "inbound"
        and _are_names(header.column_values(column))
    }
    return sorted(ranks, key=ranks.__getitem__)[:1]


def _room(header: Header, free: list[int], *, has_destination: bool) -> list[int]:
    columns = header.columns
    # A capacity in pallets is no weight.
    capacities = [column for column, role in header.roles.items() if role == "capacity" and has_destination]
    # Beside an inbound truck alone, pallet spaces are what its freight takes up.
    of_freight = (
        "truck" in columns
        and side_stated(header.title(columns["truck"])) == "inbound"
        and "direction" not in columns
    )
    return [
        column
        for column in (*free, *(column for column in capacities if column not in header.chosen))
        if names_room(title := header.title(column), has_destination=has_destination)
        and (side_stated(title) or ("inbound" if of_freight else "outbound")) == "outbound"
        and ((values := header.column_values(column)).empty or values.quantities > 0)
    ][:1]


def _tells_stays(header: Header, column: int) -> bool:
    title, values = header.title(column), header.column_values(column)
    named, written = stays_named(title), {stay_of(text) for text in values.texts}
    if len(named) > 1:
        return True
    if named and values.flags == 1:
        # A column of ones under "Drop" may number the stops of a route.
        return {*map(plain, values.texts)} != {"1"}
    if not written - {None}:
        return False
    share = values.share(stay_of)
    has_both = "live" in written and bool(written & {"drop", "preload"})
    return share >= MOSTLY if has_both or named else share == 1 and names_kind(title)


def _tells_reloads(header: Header, column: int) -> bool:
    """It must name some of the list's trucks, as it could count reloads instead."""
    if not names_reloads(header.title(column)):
        return False
    own = (
        header.column_values(at).cells for at, role in header.roles.items() if role in ("truck", "from_truck")
    )
    trucks = {name_key(text_of(cell)) for cells in own for cell in set(cells)}
    values = header.column_values(column)
    return values.empty or not trucks.isdisjoint(map(name_key, values.texts))
