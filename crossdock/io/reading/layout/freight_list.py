"""Recognises a list of freight by destination, which needs no products, and no direction if all its trucks are inbound."""

from collections import Counter

from crossdock.core.values.words import name_key
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import side_named_in
from crossdock.io.reading.columns.detail_titles import names_vehicles, side_stated
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import LEAVING_TIMES
from crossdock.io.reading.layout.blocks import split_sides
from crossdock.io.reading.layout.source import Source


def mark_freight(sources: list[Source], named_tables: list[Source]) -> None:
    """`named_tables` are those that their sheets' names show to be tables of trucks."""
    candidates = [
        (source, header)
        for source in sources
        if (header := source.header)
        and {"truck", "destination"} <= header.columns.keys()
        and "to_truck" not in header.columns
    ]
    # A table of departures may have the same columns. Freight says that it is inbound, or has no time to leave.
    for source, header in sorted(
        candidates, key=lambda pair: (not _is_inbound(pair[1]), _lists_departures(pair[1]))
    ):
        others = [other for other in sources if other is not source]
        tables = [*named_tables, *(other for other in others if other.lists_trucks)]
        if any(_may_hold_loads(other, source) for other in others):
            continue
        if any(_takes_the_same(header, table.header) for table in tables if table in others):
            return
        header.fills_room = _fills_room(header, tables)
        is_freight = "direction" not in header.columns and (
            _is_inbound(header) or _is_freight_for(header, tables)
        )
        if is_freight and not split_sides(source.sheet):
            _mark(header, tables)
        if header.is_freight or header.fills_room:
            return


def _fills_room(header: Header, tables: list[Source]) -> bool:
    has_room = any(table.header and "room" in table.header.columns for table in tables)
    return has_room and "quantity" in header.columns and "room" not in header.columns


def _takes_the_same(header: Header, other: Header | None) -> bool:
    """Numbers that match the freight for every destination are loads, and not room."""
    if other is None or "room" in other.columns:
        return False
    own = _by_destination(header)
    if len(own) < 2 or own != _by_destination(other):
        return False
    # Several trucks to one place share its freight as room.
    return sum(map(bool, map(text_of, other.column_values(other.columns["destination"]).cells))) == len(own)


def _by_destination(header: Header) -> dict[str, int]:
    columns = header.columns
    if not {"truck", "destination", "quantity"} <= columns.keys():
        return {}
    cells = (header.column_values(columns[role]).cells for role in ("destination", "quantity"))
    totals: Counter[str] = Counter()
    for (place, quantity), lines in Counter(zip(*cells, strict=True)).items():
        if text_of(place) and (count := text_of(quantity)).isdecimal() and len(count) < 10:
            totals[name_key(text_of(place))] += int(count) * lines
    return totals


def _may_hold_loads(other: Source, source: Source) -> bool:
    return not other.lists_trucks and (
        other.looks_like_loads
        or other.sheet.file != source.sheet.file
        or bool(side_named_in(other.sheet.name))
    )


def _vehicle_column(header: Header) -> int:
    """A shipment's number passes for the truck only until another column names the inbound vehicle."""
    own = header.columns["truck"]
    is_vehicle = own in header.chosen or names_vehicles(header.title(own))
    return own if is_vehicle else header.columns.get("from_truck", own)


def _is_inbound(header: Header) -> bool:
    return side_stated(header.title(_vehicle_column(header))) == "inbound"


def _lists_departures(header: Header) -> bool:
    return "destination" in header.columns and not header.columns.keys().isdisjoint(("room", *LEAVING_TIMES))


def _may_list_inbound(table: Source) -> bool:
    return table.named_side == "inbound" or bool(table.header and "direction" in table.header.columns)


def _trucks(header: Header | None) -> set[str]:
    if header is None or (column := header.columns.get("truck", header.far_column)) is None:
        return set()
    return {name_key(text_of(cell)) for cell in set(header.column_values(column).cells)} - {""}


def _is_freight_for(header: Header, tables: list[Source]) -> bool:
    """Tell whether the tables list other trucks that leave, and give the list's own no direction."""
    own = _trucks(header)
    if "quantity" not in header.columns or side_stated(header.title(header.columns["truck"])):
        return False
    if any(own & _trucks(table.header) for table in tables if _may_list_inbound(table)):
        return False
    return any(
        _trucks(table.header) - own
        for table in tables
        if table.header
        and (
            _lists_departures(table.header)
            or table.named_side == "outbound"
            or "direction" in table.header.columns
        )
    )


def _mark(header: Header, tables: list[Source]) -> None:
    header.is_freight = True
    if (vehicle := _vehicle_column(header)) != header.columns["truck"]:
        del header.roles[header.columns["truck"]]
        header.roles[vehicle] = "truck"
    if "product" in header.guessed and not any(map(_may_list_inbound, tables)):
        # The list needs no product, so a column of consignments is not pressed into being one.
        del header.roles[header.columns["product"]]
        header.guessed.remove("product")
