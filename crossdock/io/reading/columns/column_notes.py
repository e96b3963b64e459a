"""Tells the planner what became of each of a list's columns, and asks where that is not clear."""

import re

from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import listed
from crossdock.io.columns import RULE_COLUMNS, TRUCK_COLUMNS
from crossdock.io.reading.cells.dates import is_weekday
from crossdock.io.reading.cells.sheet import Log, column_letter, text_of
from crossdock.io.reading.cells.vocabulary import plain, side_among, status_of, stay_of, time_unit, words_of
from crossdock.io.reading.columns.column_values import MOSTLY
from crossdock.io.reading.columns.header import MOST_COLUMNS, Header
from crossdock.io.reading.columns.meanings import (
    CORE,
    FACTS,
    LEAVING_TIMES,
    ROLES,
    SPANS,
    TIMES,
    claims,
    header_words,
    hints_at,
    is_measure,
    names_departure,
    names_something_else,
)
from crossdock.io.reading.columns.missing_columns import candidates
from crossdock.io.reading.columns.qualifiers import qualifier_in
from crossdock.io.reading.columns.quantity_column import lists_goods

# As in "by 10:30" or "ab 7 Uhr".
_TIME_IN_WORDS = re.compile(r"(?i)(?:\D{1,12} )?[0-2]?[0-9](?:[:h][0-5][0-9]| ?(?:[ap]m|uhr))(?: \D{1,12})?")
_RECORD_KEEPING = words_of("headers", "record_keeping")
_BESIDE_RECORD_KEEPING = words_of("headers", "beside_record_keeping")


def _called(role: str) -> str:
    return ROLES[role].lower().split(",")[0]


def describe_columns(header: Header, missing: list[str], log: Log) -> bool:
    """Log what was understood, and tell whether the required columns are all there and clear."""
    sheet = header.sheet
    for role in missing:
        _ask_for(header, role, log)
    for role, columns in header.rivals.items():
        both = listed(f"{column_letter(column)} ({header.title(column)[:40]})" for column in columns)
        log.problem(
            Correctable(
                f"{sheet.label}: columns {both} could each be the {_called(role)}. Choose one.",
                f"--column {role}=LETTER",
            )
        )
    if sheet.file:
        log.skipped(sheet, [row for row in range(header.top) if sheet.filled(row)], "above the header")
        _list_columns(header, log)
        _name_choices(header, log)
        _warn_of_unused(header, log)
    return not missing and not header.rivals


def _ask_for(header: Header, role: str, log: Log) -> None:
    titles = listed(map(header.name, header.present), 8)
    likely = listed(map(header.name, candidates(header, role)), 3)
    remedy = f"Choose it ({likely} could be it), or add" if likely else "Choose it, or add"
    alone = " If the file holds one side only, give the inbound file and then the outbound file." * (
        role == "direction"
    )
    if role == "direction" and "destination" in header.columns:
        alone += " If it is inbound freight for those destinations, choose its trucks as the 'from truck'."
    log.problem(
        Correctable(
            f"{header.sheet.place(header.top)}: there is no {role} column among {titles}.{alone} {remedy} one headed '{role}'.",
            f"--column {role}=HEADER",
        )
    )


def _list_columns(header: Header, log: Log) -> None:
    label, used = header.sheet.label, sorted(pair for pair in header.roles.items() if pair[1] not in FACTS)
    read = listed((f"{header.name(column)} as {_called(role)}" for column, role in used), MOST_COLUMNS)
    if header.parts:
        parts = listed(map(header.name, header.parts), MOST_COLUMNS)
        log.note(
            f"{label}: {parts} add up to {header.name(header.columns['quantity'])}, so each is a product."
        )
    if header.named_by is not None:
        log.note(f"{label}: the freight goes by the names under {header.name(header.named_by)}.")
    if not header.has_titles:
        log.note(f"{label}: no header row.")
    if header.unused:
        log.note(
            f"{label}: read {read or 'nothing'}; ignored {listed(map(header.name, header.unused), MOST_COLUMNS)}."
        )
    elif not all(_is_own_title(header.title(column), role) for column, role in used):
        log.note(f"{label}: read {read}.")


def note_unused_facts(header: Header, log: Log) -> None:
    columns = [column for column, role in sorted(header.roles.items()) if role in FACTS]
    if any(not header.column_values(column).empty for column in columns):
        names = listed(map(header.name, columns), MOST_COLUMNS)
        log.note(f"{header.sheet.label}: the actual times were not used for planning ({names}).")


def _is_own_title(title: str, role: str) -> bool:
    own = TRUCK_COLUMNS[role].label if role in TRUCK_COLUMNS else ROLES[role]
    return plain(title.split("(")[0]) == plain(own)


def _name_choices(header: Header, log: Log) -> None:
    label = header.sheet.label
    if guesses := [
        f"{header.name(c)} as the {_called(r)}"
        for c, r in sorted(header.roles.items())
        if r in header.guessed
    ]:
        text = f"{label}: going by the values, took {listed(guesses)}. Check that this is right."
        log.warn(Correctable(text, "--column FIELD=HEADER"))
    for role, column in header.columns.items():
        if column in header.chosen or role in header.rivals or role in header.guessed:
            continue
        name, flag = header.name(column), f"--column {role}=HEADER"
        passed_over = [
            other
            for other in header.unused
            if other not in header.chosen
            and any(claim.role == role for claim in claims(header.title(other)))
            and not header.column_values(other).empty
        ]
        counts = candidates(header, role) if role == "quantity" and is_measure(header.title(column)) else []
        if counts := [other for other in counts if not names_something_else(header.title(other))]:
            others = listed(map(header.name, counts))
            log.warn(
                Correctable(
                    f"{label}: {name} was taken as the quantity. If {others} counts the freight, choose that.",
                    flag,
                )
            )
        elif passed_over and role in CORE:
            others = listed(map(header.name, passed_over))
            log.note(
                Correctable(f"{label}: {name} was taken as the {_called(role)}, rather than {others}.", flag)
            )
        elif role in header.weak and role in (*TIMES, *SPANS):
            log.warn(
                Correctable(
                    f"{label}: {name} was taken as the {_called(role)}, though it does not say so. Check it.",
                    flag,
                )
            )
        if role == "due" and names_departure(header.title(column)):
            log.note(
                Correctable(
                    f"{label}: {name} was read as a due time, which a truck may miss. If trucks must be gone by then, "
                    "choose it as 'leaves by'.",
                    "--column leaves_by=HEADER",
                )
            )
    if (
        "product" in header.columns
        and not header.is_itemised
        and lists_goods(header, header.columns["product"])
    ):
        log.warn(
            f"{label}: {header.name(header.columns['product'])} seems to list several products in a cell, but their "
            "numbers do not add up to the quantity. Each cell was taken as one product. Give each product a line."
        )
    if "direction" in header.columns:
        sides, unsure = header.column_values(header.columns["direction"]).sides
        if read := listed(f"{quoted(value)} as {sides[value]}" for value in unsure):
            log.warn(f"{label}: read {read}. Check that the sides are the right way round.")
    if (
        "truck" not in header.columns
        and header.weak & {"from_truck", "to_truck"}
        and "from_truck" in header.columns
    ):
        log.warn(
            f"{label}: no column names trucks, so each origin and each destination was taken as one truck."
        )


def _warn_of_unused(header: Header, log: Log) -> None:
    asked = {column for columns in header.rivals.values() for column in columns}
    signs = ((column, could_matter(header, column)) for column in header.unused if column not in asked)
    found = [f"{header.name(column)} ({sign})" for column, sign in signs if sign]
    if found:
        log.warn(
            Correctable(
                f"{header.sheet.label}: the plan does not use {listed(found, MOST_COLUMNS)}. "
                f"If {'one of them' if found[1:] else 'it'} matters, choose its role.",
                "--column FIELD=HEADER",
            )
        )


def _may_be_missing_time(header: Header, column: int) -> bool:
    """Where a time to come or to leave is lacking, a few clock times are enough."""
    roles, values = header.columns.keys(), header.column_values(column)
    if ("arrival" in roles and not roles.isdisjoint(LEAVING_TIMES)) or not values.has_digits:
        return False
    share = values.share(lambda cell: _TIME_IN_WORDS.fullmatch(text_of(cell)))
    return max(share, values.clocks) >= 1 - MOSTLY


def _is_harmless(header: Header, column: int) -> bool:
    """Tell whether it only dates the record, or holds one status or unit that changes nothing."""
    values, words = header.column_values(column), header_words(header.title(column))
    if words & _RECORD_KEEPING and words <= _RECORD_KEEPING | _BESIDE_RECORD_KEEPING:
        return True
    if len(values.texts) > 1 or values.has_digits:
        return False
    if values.statuses and status_of(values.texts[0]) == "live":
        return True
    is_unit = values.units == 1 or any(claim.role == "unit" for claim in claims(header.title(column)))
    of_measure = column > 0 and column - 1 in header.unused and is_measure(header.title(column - 1))
    # Another file may count its side in another unit.
    return is_unit and (of_measure or "direction" in header.columns)


def could_matter(header: Header, column: int) -> str | None:
    """What an unused column seems to hold, if a plan could depend on it and the planner has not left it out."""
    values, title = header.column_values(column), header.title(column)
    if column in header.chosen or values.empty:
        return None
    if values.cancellations:
        return f"cancellations, such as {quoted(values.cancellations[0])}"
    if drops := [text for text in values.texts if stay_of(text) in ("drop", "preload")]:
        return f"dropped trailers, such as {quoted(drops[0])}"
    words, first = header_words(title), next(filter(None, map(text_of, values.cells)))
    if column in header.telling:
        return f"it may tell apart freight that was read as one product, such as {quoted(first)}"
    if _is_harmless(header, column):
        return None
    named = {claim.role for claim in claims(title) if claim.sure}
    of_time = (
        any(hints_at(title, role) for role in (*TIMES, *SPANS)) or words & {"time", "end"} or time_unit(title)
    )
    timed = of_time and "id" not in words and "quantity" not in named
    dates = values.written_dates >= MOSTLY or ("date" in words and values.dates >= MOSTLY)
    signs = {
        "dates": dates,
        "several days": len(values.texts) > 1 and all(map(is_weekday, values.texts)),
        "times": values.clocks >= MOSTLY
        or (timed and max(values.times, len(values.spans) / len(values.texts)) >= MOSTLY)
        or _may_be_missing_time(header, column),
        "goods with their quantities": "product" not in header.columns and lists_goods(header, column),
        "statuses": values.statuses >= MOSTLY or hints_at(title, "status"),
        "units": values.units >= MOSTLY or ("unit" in named and values.quantities < MOSTLY),
        "directions": values.directions >= MOSTLY
        and len({*values.sides[0].values()}) == 2
        and "direction" not in header.columns,
        "another side's quantities": "quantity" in named and side_among(words) is not None,
        "rules for trucks": bool(named & RULE_COLUMNS.keys()),
    }
    sign = next((f"{what}, such as {quoted(first)}" for what, seen in signs.items() if seen), None)
    return sign or qualifier_in(header, column)
