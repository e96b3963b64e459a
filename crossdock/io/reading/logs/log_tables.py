"""Finds the tables that say what really happened, and reads their lines."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet, column_letter, text_of
from crossdock.io.reading.cells.vocabulary import SHEET_ROLES, plain
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.fact_columns import wording_of
from crossdock.io.reading.columns.fact_titles import Wording, time_named
from crossdock.io.reading.columns.header import MOST_COLUMNS, Header
from crossdock.io.reading.columns.list_header import Guidance, list_header
from crossdock.io.reading.columns.meanings import FACTS, ROLES, claims
from crossdock.io.reading.columns.missing_columns import missing_roles
from crossdock.io.reading.extract.gathered import Call, Gathered
from crossdock.io.reading.extract.line_list import read_lines
from crossdock.io.reading.layout.blocks import split_sides
from crossdock.io.reading.layout.freight_list import mark_freight
from crossdock.io.reading.layout.source import Source

_TELLING = (*FACTS, "status", "cancelled")
_TRUCK_ABOVE = ", or say that they belong to the truck above"


def tables_in(sheets: Iterable[Sheet], guidance: Guidance) -> list[Source]:
    """Every sheet that could be a log, read as one."""
    tables = []
    for sheet in sheets:
        if SHEET_ROLES.get(plain(sheet.name)) not in (None, "trucks"):
            continue
        header = list_header(sheet, guidance, as_log=True)
        if header and "direction" not in header.columns and (sides := split_sides(sheet)):
            tables += [Source(part, list_header(part, guidance, as_log=True), side) for side, part in sides]
        elif header:
            tables.append(Source(sheet, header))
    # One file called "Gate in" is not about the inbound trucks.
    if {table.named_side for table in tables} >= {"inbound", "outbound"}:
        tables = [replace(table, side=table.side or table.named_side) for table in tables]
    return tables


def header_of(table: Source) -> Header:
    assert table.header
    return table.header


def surest_logs(tables: list[Source]) -> tuple[list[Source], Wording | None]:
    """Beside a table that says "Arrived", one that says "Check-in" holds the bookings."""
    wordings = {table: wording for table in tables if (wording := wording_of(header_of(table)))}
    surest = max(wordings.values(), default=None)
    return [table for table, wording in wordings.items() if wording == surest], surest


def has_loads(header: Header) -> bool:
    is_freight = {"truck", "quantity"} <= header.columns.keys() and header.far_column is not None
    return is_freight or not missing_roles(header)


def is_dock_schedule(header: Header) -> bool:
    """Booked trucks and their pallets are a day, though they name no product."""
    has_pallets = {"direction", "truck", "quantity"} <= header.columns.keys()
    return has_pallets and (wording_of(header) or Wording.VAGUE) is Wording.VAGUE


def has_actual_times(header: Header) -> bool:
    return any(not header.column_values(column).empty for column in header.actual_times)


def tells_something(header: Header) -> bool:
    return not header.columns.keys().isdisjoint(_TELLING)


def no_log(sheets: list[Sheet], tables: list[Source]) -> InputError:
    header = header_of(tables[0]) if tables else None
    place = header.sheet.place(header.top) if header else sheets[0].label
    titles = f" among {listed(map(header.name, header.present), 8)}" if header else ""
    return InputError(
        f"{place}: no column{titles} says what happened. A log has the columns Truck, and any of "
        "Arrived, Started, Finished, Door and Status."
    )


def name_trucks_as(header: Header, is_known: Callable[[str], bool], log: Log) -> None:
    """A gate may go by the plate where the bookings go by the trailer or the load. Take the column that they share."""

    def known(column: int) -> int:
        return sum(is_known(text_of(cell)) for cell in {*header.column_values(column).cells})

    own = header.columns.get("truck")
    if own in header.chosen or (own is None and "from_truck" in header.columns):
        return
    others = [
        column
        for column in header.present
        if header.roles.get(column, "visit") == "visit"
        and column not in header.chosen
        and (
            any(claim.role in ("truck", "visit") for claim in claims(header.title(column)))
            or (own is None and header.column_values(column).are_names)
        )
    ]
    best = max(others, key=known, default=None)
    if best is not None and known(best) > (0 if own is None else known(own)):
        if own is not None:
            del header.roles[own]
        header.roles[best] = "truck"
        header.rivals.pop("truck", None)
        log.note(f"{header.sheet.label}: trucks go by {header.name(best)}, which has the day's names.")
    elif own is not None and known(own):
        header.rivals.pop("truck", None)


def read_log_lines(table: Source, options: ReadOptions, log: Log) -> list[Call]:
    """What the lines say of loads is not the log's business, and draws no note."""
    header, side = header_of(table), table.side
    if not _has_clear_trucks(header, log):
        return []
    describe_facts(header, log)
    lines = Log()
    mark_freight([table], [])
    has_two_ends = header.far_column is not None and has_loads(header)
    if has_two_ends and "direction" not in header.columns:
        side = None
    if not has_loads(header):
        options = replace(options, blank_truck=options.blank_truck or "skip")
    gathered = Gathered(lines, exported=True, is_past=True)
    calls = read_lines(header, side, gathered, options, loads=has_loads(header))
    log.problems += lines.problems
    for note in lines.notes:
        if not has_loads(header) and note.startswith(f"{header.sheet.label}: skipped"):
            log.note(note)
    for warning in lines.warnings:
        if (message := Correctable.of(warning)).flag.startswith("--blank-truck"):
            log.warn(message if has_loads(header) else message.bare.replace(_TRUCK_ABOVE, ""))
    return calls


def _has_clear_trucks(header: Header, log: Log) -> bool:
    if header.columns.keys().isdisjoint(("truck", "from_truck")) and not header.is_timetable:
        log.problem(
            f"{header.sheet.place(header.top)}: there is no truck column among "
            f"{listed(map(header.name, header.present), 8)}. Head one 'Truck'."
        )
        return False
    if columns := header.rivals.get("truck"):
        both = listed(f"{column_letter(column)} ({header.title(column)[:40]})" for column in columns)
        log.problem(f"{header.sheet.label}: columns {both} could each be the truck. Keep one.")
    return not columns


def describe_facts(header: Header, log: Log) -> None:
    label = header.sheet.label
    facts = [(column, role) for column, role in sorted(header.roles.items()) if role in FACTS]
    if facts:
        read = (f"{header.name(column)} as the {ROLES[role].lower()}" for column, role in facts)
        log.note(f"{label}: read {listed(read, MOST_COLUMNS)}.")
    unused = [
        f"{header.name(column)} (such as {quoted(values.texts[0])})"
        for column in header.unused
        if column not in header.chosen
        and not (values := header.column_values(column)).empty
        and (
            time_named(header.title(column)) or (values.clocks >= MOSTLY and not claims(header.title(column)))
        )
    ]
    if unused:
        log.warn(
            f"{label}: the log does not use {listed(unused)}. What happened goes under Arrived, Started and "
            "Finished, as times such as 09:03."
        )
