"""A day as tables in clock times: the sheets of its workbook, and what the dashboard lets a planner edit."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from crossdock.core.day import Day
from crossdock.core.fields.text import cell_of
from crossdock.core.terminal import Terminal
from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.errors import quoted
from crossdock.core.values.exact import digits
from crossdock.core.values.table import Table, Value
from crossdock.core.values.words import name_key
from crossdock.io.columns import DAY_SETTINGS, DOOR_COLUMNS, SETTINGS, TRUCK_COLUMNS, shown
from crossdock.io.reading.build.assemble import Fallback, assemble
from crossdock.io.reading.build.truck_rules import NO_NEED
from crossdock.io.reading.cells.numbers import DASHES
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet, text_of
from crossdock.io.reading.cells.vocabulary import plain
from crossdock.io.reading.columns.list_header import Guidance, list_header
from crossdock.io.reading.layout.sheet_roles import Roles
from crossdock.io.reading.layout.source import Source
from crossdock.io.reading.upload import Reading

_ROLES = {
    "Doors": "doors",
    "Opening stock": "stock",
    "Settings": "settings",
    "Reserved goods": "reserved",
    "Already loaded": "took",
}


def day_tables(day: Day) -> dict[str, Table]:
    if_used = {"Reserved goods": reserved_table(day), "Already loaded": took_table(day)}
    return {
        "Loads": loads_table(day),
        "Trucks": trucks_table(day),
        "Doors": doors_table(day),
        "Opening stock": opening_stock_table(day),
        **{name: table for name, table in if_used.items() if len(table) > 1},
        "Settings": settings_table(day),
    }


def edited_day(day: Day, name: str, table: Table) -> Reading:
    """The day with one table replaced: one of `day_tables`, or the Inbound or Outbound matrix."""
    tables, notes = day_tables(day), []
    if name in ("Inbound", "Outbound"):
        del tables["Loads"]
        tables |= {side.capitalize(): matrix_table(day, side) for side in DIRECTIONS}
    elif name == "Loads":
        # A truck whose lines were all deleted is gone; one that never had a load stays.
        kept = {(row[0], name_key(str(row[1]))) for row in table}
        kept |= {(side, name_key(truck.id)) for side, truck in day.trucks() if not truck.load}
        header, *rows = tables["Trucks"]
        tables["Trucks"] = [header, *(row for row in rows if (row[0], name_key(str(row[1]))) in kept)]
        notes = _unlink_from_deleted(tables["Trucks"], kept)
        if "Reserved goods" in tables:
            header, *rows = tables["Reserved goods"]
            ends = (
                {*zip(DIRECTIONS, (name_key(str(truck)) for truck in row[:2]), strict=True)} for row in rows
            )
            tables["Reserved goods"] = [
                header,
                *(row for row, both in zip(rows, ends, strict=True) if both <= kept),
            ]
    reading = _day_from_tables(tables | {name: table}, day.products)
    return replace(reading, notes=(*notes, *reading.notes))


def _unlink_from_deleted(trucks: Table, kept: Collection[tuple[Value, str]]) -> list[str]:
    header, *rows = trucks
    if (title := TRUCK_COLUMNS["reloads"].title) not in header:
        return []
    at, notes = header.index(title), []
    for row in rows:
        if row[at] and ("inbound", name_key(str(row[at]))) not in kept:
            notes.append(f"{quoted(row[1])} no longer reloads {quoted(row[at])}, which is gone.")
            row[at] = None
    return notes


def with_settings(day: Day, **changes: Value) -> Reading:
    """Change settings, keeping clock times. "At the start" and "one slot each" stay what they are."""
    tables = day_tables(day) | {"Settings": settings_table(day, **changes)}
    one_slot_each = all(truck.duration == 1 for _, truck in day.trucks())
    for row, (_, truck) in zip(tables["Trucks"][1:], day.trucks(), strict=True):
        row[2:4] = [None if truck.arrival == 1 else row[2], None if one_slot_each else row[3]]
    reading = _day_from_tables(tables, day.products)
    crew = cell_of(SETTINGS["crew"], day.crew, day.clock)
    if len(day.roster) > 1 and reading.day.start != day.start and changes.get("crew", crew) == crew:
        # Its first number is that of the old start.
        fitted = Terminal.exactly_of(day).on_clock(reading.day.clock)
        return replace(reading, day=replace(reading.day, crew=fitted.settings["crew"]))
    return reading


def _day_from_tables(tables: dict[str, Table], product_order: tuple[str, ...]) -> Reading:
    sheets = {
        name: Sheet("", name, [[cell_text(value) for value in row] for row in table])
        for name, table in tables.items()
    }

    def as_list(name: str) -> Source:
        return Source(sheets[name], list_header(sheets[name], Guidance(as_lists=True)))

    loads = (
        [as_list("Loads")]
        if "Loads" in sheets
        else [Source(sheets[side.capitalize()], None, side) for side in DIRECTIONS]
    )
    others = {role: sheets[name] for name, role in _ROLES.items() if name in sheets}
    log, options = Log(), ReadOptions(decimal="point", rows=None if "Loads" in sheets else "products")
    day = assemble(Roles(loads, [as_list("Trucks")], others), options, Fallback(), log)
    return Reading(replace(day, product_order=product_order), tuple(log.notes))


def loads_table(day: Day) -> Table:
    lines: Table = [[side, truck.id, *line] for side, truck in day.trucks() for line in truck.load.items()]
    return [["Direction", "Truck", "Product", "Quantity"], *lines]


def matrix_table(day: Day, direction: Direction) -> Table:
    trucks = day.inbound if direction == "inbound" else day.outbound
    rows: Table = [[product, *(truck.load.get(product) for truck in trucks)] for product in day.products]
    return [["Product", *(truck.id for truck in trucks)], *rows]


def trucks_table(day: Day, *, to_edit: bool = False) -> Table:
    fields = shown(TRUCK_COLUMNS, day, to_edit=to_edit)
    rows: Table = [
        [side, truck.id, *(cell_of(field, field.of(truck), day.clock) for field in fields)]
        for side, truck in day.trucks()
    ]
    return [["Direction", "Truck", *(field.title for field in fields)], *rows]


def doors_table(day: Day, *, to_edit: bool = False) -> Table:
    fields, comma = shown(DOOR_COLUMNS, day, to_edit=to_edit), "," if _needs_exact_names(day) else ", "
    rows: Table = [
        [cell_of(field, field.of(door), day.clock, comma) for field in fields] for door in day.doors
    ]
    return [[field.title for field in fields], *rows]


def opening_stock_table(day: Day) -> Table:
    rows: Table = [[product, quantity] for product, quantity in day.opening_stock.items()]
    return [["Product", "Quantity"], *rows]


def reserved_table(day: Day) -> Table:
    rows: Table = [
        [truck.id, owner, *line]
        for truck in day.inbound
        for owner, part in truck.reserved.items()
        for line in part.items()
    ]
    return [["From truck", "To truck", "Product", "Quantity"], *rows]


def took_table(day: Day) -> Table:
    """Zeros are listed, as a truck may have left with nothing. What it took in its first slot has no time."""
    rows: Table = [["Truck", "Product", "Quantity", "Time"]]
    for truck in day.outbound:
        if truck.took is not None:
            rows += (
                [truck.id, product, truck.took.get(product, 0), None] for product in truck.full_load or [""]
            )
        for slot, load in sorted(truck.took_later.items()):
            rows += ([truck.id, *line, day.clock.begins(slot)] for line in load.items())
    return rows if any(truck.took_later for truck in day.outbound) else [row[:-1] for row in rows]


def settings_table(day: Day, **changes: Value) -> Table:
    """`changes` go by the keys of `SETTINGS`."""
    values = {field.key: cell_of(field, field.of(day), day.clock) for field in shown(DAY_SETTINGS, day)}
    version = max((field.since for field in day.fields_in_use), default=1)
    values |= {"exact_names": "yes" if _needs_exact_names(day) else "no", "format": version}
    if day.now == 1:
        # Blank, so that a change of the start does not put the day under way.
        values["now"] = None
    return [
        ["Setting", "Value"],
        *([SETTINGS[key].title, value] for key, value in (values | changes).items()),
    ]


def _needs_exact_names(day: Day) -> bool:
    """Tell whether the reader's tolerance for case and spacing would change this day."""

    def untidy(name: str) -> bool:
        return name != text_of(name) or name in DASHES

    def fragile(names: Iterable[str]) -> bool:
        distinct = set(names)
        return any(map(untidy, distinct)) or len({name_key(name) for name in distinct}) < len(distinct)

    kinds = {kind for door in day.doors for kind in door.kinds} | {
        t.needs for _, t in day.trucks() if t.needs
    }
    groups = (
        day.products,
        kinds,
        *([item.id for item in items] for items in (day.doors, day.inbound, day.outbound)),
    )
    texts = {text for _, truck in day.trucks() for text in (truck.carrier, truck.destination) if text}
    return (
        any(map(fragile, groups)) or any(map(untidy, texts)) or any(plain(kind) in NO_NEED for kind in kinds)
    )


def cell_text(value: Value) -> str:
    return value if isinstance(value, str) else "" if value is None else digits(value)
