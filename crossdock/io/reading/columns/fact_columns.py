"""Tells the columns of what really happened from those of what was booked."""

from collections.abc import Collection, Mapping

from crossdock.core.truck import Direction
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.io.reading.cells.sheet import Cell, is_blank
from crossdock.io.reading.cells.times import Moment, is_null_time, moment_if_any
from crossdock.io.reading.cells.vocabulary import is_no_time, time_unit, words_of
from crossdock.io.reading.columns.column_roles import LONGEST_LIKELY_STAY, WIDEST_SEARCHED, borne_out
from crossdock.io.reading.columns.column_values import MOSTLY, ColumnValues
from crossdock.io.reading.columns.fact_titles import (
    FactTitle,
    Wording,
    fact_title,
    says_only_booked,
    time_named,
)
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, TIMES, claims, header_words, meaning

# A log has a few slips. A column that is out of step with the actual times more often than this is booked.
_MOST_OUT_OF_STEP = 0.2
# Under these a number may count pallets, or name a gate.
_COUNTS = words_of("fact_words", "counts")
_ORDER = list(ACTUAL_TIMES)

Titles = Mapping[int, FactTitle]


def fact_columns(header: Header, without: Collection[str], *, as_log: bool) -> dict[int, str]:
    """The roles of the actual columns, and of a booked time that only they show to be one.

    Unless the list is read `as_log`, it has actual columns only beside a booked time: alone, they are all there is
    to plan by.
    """
    if not header.sheet.file or len(header.titles) > WIDEST_SEARCHED:
        return {}
    titles = {
        column: found
        for column, title in enumerate(header.titles)
        if column not in header.chosen and (found := fact_title(title)) and found.role not in without
    }
    chosen = {
        column: FactTitle(role, Wording.PAST, None)
        for column, role in header.chosen.items()
        if role in ACTUAL_TIMES
    }
    timed = {
        column: found
        for column, found in titles.items()
        if found.role in ACTUAL_TIMES
        and found.role not in header.chosen.values()
        and _holds_times(header, column, found)
    }
    clear = chosen | {column: found for column, found in timed.items() if found.wording > Wording.VAGUE}
    if not clear and not as_log:
        return {}
    times = clear | _vague_but_actual(header, timed, clear)
    booked = _booked_times(header, times)
    if not as_log and not (booked and is_evident(times, booked.values())):
        return {}
    roles = {column: found.role for column, found in times.items()}
    for column, found in titles.items():
        if found.role in roles.values() and column not in timed and _holds_dates(header, column):
            is_only_date = found.wording is Wording.VAGUE and not any(
                its.role == found.role and its.wording is Wording.VAGUE for its in times.values()
            )
            if not is_only_date:
                roles[column] = "actual_date"
    if "actual_door" not in header.chosen.values():
        roles |= dict.fromkeys(_doors(header, titles), "actual_door")
    if "arrival" not in without:
        roles |= _bare_booking(header, booked)
    return roles


def is_evident(times: Titles, booked: Collection[str]) -> bool:
    """Tell whether these cannot be bookings. "Gate in" and "Gate out" can, unless another column is the arrival.

    So can "On bay", where it stands alone.
    """
    clear = [found for found in times.values() if found.wording > Wording.VAGUE]
    return any(
        found.wording is Wording.PAST
        or found.role == "actual_end"
        or (found.role == "actual_start" and len(clear) > 1)
        or (found.role in ("actual_arrival", "actual_start") and "arrival" in booked)
        for found in clear
    )


def wording_of(header: Header) -> Wording | None:
    """How surely a list that was read as a log has actual times."""
    times = {column: _title_of(header, column) for column in header.actual_times}
    if is_evident(times, header.roles.values()):
        return Wording.PAST
    return max((found.wording for found in times.values()), default=None)


def plans_by_actual_arrival(header: Header) -> bool:
    """Tell whether an arrival that is plainly an actual one was read as booked, for want of another."""
    column = header.columns.get("arrival")
    if column is None or column in header.chosen or time_named(header.title(column)) is None:
        return False
    titled = {
        at: found
        for at, title in enumerate(header.titles)
        if time_named(title) and (found := fact_title(title))
    }
    return is_evident(titled, ())


def _title_of(header: Header, column: int) -> FactTitle:
    found, role = fact_title(header.title(column)), header.roles[column]
    if found and found.role == role and column not in header.chosen:
        return found
    return FactTitle(role, Wording.PAST, found.side if found else None)


def without_stand_ins(header: Header) -> dict[int, str]:
    """The remembered choices, less those by which an actual time was left out, or stood in for a booked one."""
    return {
        column: role
        for column, role in header.chosen.items()
        if role not in ("", *TIMES) or not time_named(header.title(column))
    }


def _written(header: Header, column: int) -> ColumnValues:
    """The column without its placeholders for times that have not come."""
    values = header.column_values(column)
    if not any(map(is_null_time, values.texts)):
        return values
    return ColumnValues([cell for cell in values.cells if not is_null_time(cell)], header.title(column))


def _holds_dates(header: Header, column: int) -> bool:
    values, words = _written(header, column), header_words(header.title(column))
    if values.empty:
        return words & {"date", "time"} == {"date"}
    return values.dates >= MOSTLY and bool(values.written_dates or "date" in words)


def _holds_times(header: Header, column: int, found: FactTitle) -> bool:
    """A garbled time under a clear header counts, so that it is asked about."""
    values, title = _written(header, column), header.title(column)
    if _holds_dates(header, column):
        return False
    if values.empty or values.clocks > 0 or all(map(is_no_time, values.texts)):
        return True
    if values.flags >= MOSTLY or time_unit(title):
        return False
    if "time" not in header_words(title) and not _COUNTS.isdisjoint(header_words(title)):
        return found.wording is Wording.USUAL and values.times >= MOSTLY
    return values.times >= MOSTLY or found.wording is Wording.PAST


def _vague_but_actual(header: Header, timed: Titles, clear: Titles) -> dict[int, FactTitle]:
    """Such as "Start" and "End", where no other column says so and their values are in step with the others."""
    said = {found.role for found in clear.values()}
    vague = {
        column: found
        for column, found in timed.items()
        if found.role not in said and column not in clear and _is_in_step(header, column, found, clear)
    }
    has_loads = any(meaning(title) == "quantity" for title in header.titles)
    others = {*_booked_times(header, {**clear, **vague}).values()}
    actual = {}
    for column, found in vague.items():
        rivals = {claim.role for claim in claims(header.title(column)) if claim.sure}
        if "duration" in rivals:
            # "At door" is how long, or when.
            values = header.column_values(column)
            is_actual = bool(values.dated_times) or (
                values.clocks >= MOSTLY and max(values.spans, default=0) >= LONGEST_LIKELY_STAY
            )
        elif found.role == "actual_departure" and rivals:
            is_actual = "due" in others or not (has_loads or others or clear)
        else:
            is_actual = not rivals or rivals <= others or not has_loads
        if is_actual:
            actual[column] = found
    return actual


def _is_in_step(header: Header, column: int, found: FactTitle, clear: Titles) -> bool:
    for other, its in clear.items():
        if its.side != found.side and its.side and found.side:
            continue
        is_later = _ORDER.index(found.role) > _ORDER.index(its.role)
        first, then = (other, column) if is_later else (column, other)
        pairs = {*zip(header.column_values(first).cells, header.column_values(then).cells, strict=True)}
        steps = [(_moment(early), after) for early, late in pairs if (after := _moment(late))]
        wrong = sum(
            is_later
            if before is None
            else (after.minutes - before.minutes) % DAY_MINUTES > DAY_MINUTES * 3 / 4
            for before, after in steps
        )
        if wrong > _MOST_OUT_OF_STEP * len(steps):
            return False
    return True


def _moment(cell: Cell) -> Moment | None:
    return None if is_null_time(cell) else moment_if_any(cell)


def _booked_times(header: Header, times: Collection[int]) -> dict[int, str]:
    found = {column: role for column, role in header.chosen.items() if role in TIMES}
    for column, title in enumerate(header.titles):
        if column in times or column in header.chosen:
            continue
        if any(claim.role in TIMES for claim in claims(title)):
            roles = [claim.role for claim in borne_out(header, column, title) if claim.role in TIMES]
            if roles and not _holds_dates(header, column):
                found[column] = roles[0]
        elif says_only_booked(title) and header.column_values(column).clocks >= MOSTLY:
            found[column] = "arrival"
    return found


def _bare_booking(header: Header, booked: Mapping[int, str]) -> dict[int, str]:
    """Beside actual times, "Booked" alone is the booked arrival."""
    arrivals = [column for column, role in booked.items() if role == "arrival"]
    if (
        len(arrivals) == 1
        and arrivals[0] not in header.chosen
        and says_only_booked(header.title(arrivals[0]))
    ):
        return {arrivals[0]: "arrival"}
    return {}


def _doors(header: Header, titles: Titles) -> list[int]:
    """ "Actual door" comes before "Door", which is then the booked one."""
    doors = {
        column: found.wording
        for column, found in titles.items()
        if found.role == "actual_door" and header.column_values(column).clocks < MOSTLY
    }
    best = [column for column, wording in doors.items() if wording == max(doors.values())]
    # Of "Dock" and "Door", the first may be a part of the building.
    finest = max(best, key=lambda column: len(header.column_values(column).texts), default=None)
    return [
        column
        for column in best
        if column == finest or titles[column].side or header.title(column) == header.title(finest or 0)
    ]


def side_of_fact(header: Header, column: int) -> Direction | None:
    """ "Loading start" is said of both sides, unless another column is the start of unloading."""
    role = header.roles[column]
    sides = {other: _title_of(header, other).side for other, its in header.roles.items() if its == role}
    return sides[column] if len({*sides.values()}) > 1 else None


def end_of_transfer(header: Header, column: int, near: int) -> Direction:
    """Which of a line's two trucks the column is about: by its header, or else its values, or else its place."""
    role, far = header.roles[column], header.far_column or 0
    if side := _title_of(header, column).side:
        return side
    fellows = {
        _title_of(header, other).side
        for other, its in header.roles.items()
        if its == role and other != column
    }
    if fellows in ({"inbound"}, {"outbound"}):
        return "outbound" if "inbound" in fellows else "inbound"
    ends: dict[Direction, int] = {"inbound": near, "outbound": far}
    if not fellows:
        spread = {side: _spread(header, end, column) for side, end in ends.items()}
        if spread["inbound"] != spread["outbound"]:
            return min(spread, key=spread.__getitem__)
        if abs(near - far) == 1 or column > max(header.columns.get("quantity", 0), near, far):
            return "outbound" if role == "actual_departure" else "inbound"
    return min(ends, key=lambda side: (ends[side] > column, abs(column - ends[side])))


def _spread(header: Header, end: int, column: int) -> int:
    """How many more values than trucks there are."""
    names, cells = (header.column_values(at).cells for at in (end, column))
    pairs = [pair for pair in {*zip(names, cells, strict=True)} if not is_blank(pair[0])]
    return len(pairs) - len({name for name, _ in pairs})
