"""Reads every sheet of loads and of trucks, and gathers the day's trucks."""

from crossdock.core.values.errors import Correctable, InputError, LoneMatrix, quoted
from crossdock.core.values.words import counted, listed
from crossdock.io.reading.build.day_calendar import Calendar
from crossdock.io.reading.build.departures import with_departures
from crossdock.io.reading.build.pooled_freight import pool_freight
from crossdock.io.reading.build.several_days import DaySpan, choose_day, drop_shift_date
from crossdock.io.reading.build.truck_details import settle_details
from crossdock.io.reading.build.visits import add_trucks, join, visits_in
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet, column_letter, rows_text, text_of
from crossdock.io.reading.columns.column_notes import describe_columns, note_unused_facts
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import claims
from crossdock.io.reading.columns.missing_columns import missing_roles
from crossdock.io.reading.extract.addressed import reserve_addressed
from crossdock.io.reading.extract.flow_matrix import flow_calls
from crossdock.io.reading.extract.gathered import Call, Calls, Gathered
from crossdock.io.reading.extract.line_list import read_lines
from crossdock.io.reading.extract.matrix import read_matrix
from crossdock.io.reading.extract.orientation import matrix_calls
from crossdock.io.reading.layout.sheet_roles import Roles


def read_calls(roles: Roles, options: ReadOptions, gathered: Gathered) -> Calls:
    log = gathered.log
    for source in (*roles.loads, *roles.trucks):
        _report_hidden(source.sheet, options, log)
    _agree_on_names(roles, gathered)
    appointments = [
        call
        for source in roles.trucks
        if source.header and describe_columns(source.header, missing_roles(source.header, loads=False), log)
        for call in read_lines(source.header, source.side, gathered, options, loads=False)
    ]
    gathered.cancelled.update(gathered.key(call.name) for call in appointments if call.cancelled)
    loads = _read_loads(roles, options, gathered)
    for header in roles.headers if not gathered.is_past else ():
        note_unused_facts(header, log)
    return Calls(appointments, loads)


def gather_trucks(
    calls: Calls,
    roles: Roles,
    options: ReadOptions,
    start: str | None,
    gathered: Gathered,
    span: DaySpan | None,
) -> str | None:
    """Gives the date that the trucks were taken from. The calls of a day that `is_past` are of one day already."""
    log, (appointments, loads) = gathered.log, calls
    may_hold_other_days = gathered.exported and not gathered.is_past
    if any("destination" in header.columns for header in roles.headers):
        by_origin = any("from_truck" in header.weak for header in roles.headers)
        loads = with_departures(appointments, loads, gathered, by_origin=by_origin)
    if may_hold_other_days:
        drop_shift_date(appointments + loads, start, options.date, log)
    date = options.date or (span.date_in(appointments + loads) if span and may_hold_other_days else None)
    calendar = Calendar((call.rules for call in appointments + loads), date)
    listed_visits, loaded = (visits_in(calls, calendar, gathered) for calls in (appointments, loads))
    if may_hold_other_days:
        choose_day(listed_visits + loaded, calendar, date, start, log, span)
    add_trucks(join(listed_visits, loaded, gathered), gathered)
    settle_details(gathered)
    pool_freight(loads, gathered)
    reserve_addressed(appointments + loads, gathered)
    for source in roles.loads if not gathered.has_pooled_freight else ():
        if source.header and not source.header.names_freight:
            log.note(f"{source.sheet.label}: no column names products, so all the freight is one product.")
    return date


def _report_hidden(sheet: Sheet, options: ReadOptions, log: Log) -> None:
    if rows := [row for row in sorted(sheet.hidden_rows) if sheet.filled(row)]:
        count = f"{counted(len(rows), 'hidden or filtered row')} ({rows_text(rows)})"
        if options.skip_hidden:
            log.note(f"{sheet.label}: left out {count}.")
        else:
            text = f"{sheet.label}: the day includes {count}. To plan only what is shown, choose to leave hidden rows out."
            log.warn(Correctable(text, "--skip-hidden"))
    top = (
        {column for row in sheet.top_rows() for column in sheet.filled(row)}
        if sheet.hidden_columns
        else set()
    )
    if columns := sorted(sheet.hidden_columns & top):
        log.warn(
            f"{sheet.label}: hidden columns were read like the others: {listed(map(column_letter, columns))}."
        )


def _agree_on_names(roles: Roles, gathered: Gathered) -> None:
    """Appointments may go by trailer and loads by load number. Join them by a column that they share."""
    lists = [source.header for source in roles.loads if source.header and "truck" in source.header.columns]

    def names(header: Header, column: int) -> set[str]:
        return {gathered.key(text_of(cell)) for cell in set(header.column_values(column).cells)} - {""}

    def could_name(header: Header) -> list[int]:
        others = (
            c for c in header.present if header.roles.get(c, "visit") == "visit" and claims(header.title(c))
        )
        return [
            c
            for c in others
            if claims(header.title(c))[0].role in ("truck", "visit") and header.chosen.get(c) != ""
        ]

    for header in (source.header for source in roles.trucks if gathered.exported and lists):
        if header is None or "truck" not in header.columns or any(loads.is_freight for loads in lists):
            continue
        # Departures take freight by its destination, and so share no truck with it.
        takes_freight = "destination" in header.columns and (
            "room" in header.columns or any("destination" in loads.columns for loads in lists)
        )
        own = names(header, header.columns["truck"])
        carried = set().union(*(names(loads, loads.columns["truck"]) for loads in lists))
        if own & carried:
            continue
        better_columns = [
            (header, column)
            for column in [*could_name(header), *header.unused]
            if names(header, column) & carried
        ][:1]
        better_columns = better_columns or [
            (loads, c) for loads in lists for c in [c for c in could_name(loads) if names(loads, c) & own][:1]
        ]
        for table, column in better_columns:
            if table.columns["truck"] not in table.chosen:
                del table.roles[table.columns["truck"]]
                table.roles[column] = "truck"
                gathered.log.note(
                    f"{table.sheet.label}: trucks go by {table.name(column)}, which both tables have."
                )
        if (
            not better_columns
            and not takes_freight
            and header.sheet.file not in {loads.sheet.file for loads in lists}
        ):
            gathered.log.problem(
                f"{header.sheet.label}: it has no product column, so lists trucks; but none of its trucks "
                f"({listed(map(quoted, header.column_values(header.columns['truck']).texts), 3)}) has a load. "
                "Name the trucks alike in both files, or add its product and quantity columns."
            )


def _read_loads(roles: Roles, options: ReadOptions, gathered: Gathered) -> list[Call]:
    log, matrices, before = gathered.log, [], len(gathered.log.problems)
    sides_listed = any(s.side or (s.header and "direction" in s.header.columns) for s in roles.trucks)
    calls: list[Call] = []
    for source in roles.loads:
        header, sheet = source.header, source.sheet
        try:
            if header:
                is_whole = not missing_roles(header, has_side=False)
                has_side = bool(source.side) or (sides_listed and not is_whole)
                missing = missing_roles(header, has_side=has_side)
                if describe_columns(header, missing, log):
                    lines = read_lines(header, source.side, gathered, options)
                    calls += [call for call in lines if not call.cancelled]
                    gathered.cancelled.update(gathered.key(call.name) for call in lines if call.cancelled)
            elif source.rows_of_flows:
                matrix = read_matrix(sheet, options, gathered, of_flows=True)
                calls += flow_calls(matrix, source.rows_of_flows, gathered)
            elif source.side:
                matrices.append((source.side, read_matrix(sheet, options, gathered)))
            else:
                _refuse_lone_matrix(sheet, log)
        except InputError as error:
            log.problems += error.problems
    if len(matrices) == len(roles.loads) or (matrices and len(log.problems) == before):
        try:
            calls += matrix_calls(
                matrices, options.rows, {name for call in calls for name in call.load}, gathered
            )
        except InputError as error:
            log.problems += error.problems
    if not calls and gathered.exported:
        log.raise_problems()
        labels = listed(dict.fromkeys(source.sheet.label for source in roles.loads))
        raise InputError(
            [f"{labels}: no line is left with a truck, a product and a quantity. Add the loads.", *log.notes]
        )
    return calls


def _refuse_lone_matrix(sheet: Sheet, log: Log) -> None:
    first = sheet.top_rows()[0]
    log.problem(
        LoneMatrix(
            f"{sheet.place(first)}: {quoted(', '.join(map(text_of, sheet.rows[first][:8])))} does not name the direction, "
            "truck, product and quantity columns of a line list. If this is a matrix, give the inbound file and then "
            "the outbound file; if it is a list, choose its columns.",
            "--column",
        )
    )
