"""Rewrites the times that are marked with an offset or a zone as those of the terminal's wall clock."""

import datetime
from collections.abc import Callable
from zoneinfo import ZoneInfo

from crossdock.core.fields.declaration import Kind
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, TURN_MARKS, minutes_of
from crossdock.core.values.errors import Correctable
from crossdock.core.values.zones import turn_of
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.build.day_calendar import Calendar, date_in
from crossdock.io.reading.cells.dates import Dates
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.cells.times import Moment, is_null_time, moment_if_any
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, TIMES
from crossdock.io.reading.extract.gathered import Call, Entry

DateBeside = Callable[[str, Entry, Call], Dates | None]


def put_into_zone(
    calls: list[Call],
    time_zone: str,
    date: str | None,
    start: str | None,
    log: Log,
    date_beside: DateBeside | None = None,
) -> None:
    """`date` and `start` are the day's, if they are known. `date_beside` finds the date of an actual time."""
    marked = [
        (call, role, k, moment)
        for call in calls
        for role in (*TIMES, *ACTUAL_TIMES)
        for k, entry in enumerate(call.rules.get(role, ()))
        if (moment := moment_if_any(entry.cell))
        and moment.offset is not None
        and not is_null_time(entry.cell)
    ]
    if not marked:
        return
    calendar, zone = (
        Calendar((call.rules for call in calls), date, (m for *_, m in marked)),
        ZoneInfo(time_zone),
    )
    night_ends = minutes_of(start) - EARLY_MINUTES if start else 0
    is_moved = False
    for call, role, k, moment in marked:
        entry, dates = call.rules[role][k], moment.dates
        if role in TIMES:
            dates = dates or date_in(
                call.rules, "due_date" if RULE_COLUMNS[role].kind is Kind.ENDS else "date"
            )
        elif date_beside:
            dates = dates or date_beside(role, entry, call)
        elif not dates:
            # It is read again with the log, where its date is known.
            continue
        if dates:
            day = calendar.day_of(dates)
        else:
            day = calendar.truck_day(call.rules) or calendar.first or _today(time_zone, log)
            local = _local(day, moment.minutes, moment, zone)
            day -= local.toordinal() - day
            day += local.hour * 60 + local.minute < night_ends
        local = _local(day, moment.minutes, moment, zone)
        is_moved |= local.utcoffset() != datetime.timedelta(minutes=moment.offset or 0)
        text = f"{local.date()} {_time_text(local)}" if dates else _time_text(local)
        if moment.until is not None:
            text += f"–{_local(day, moment.until, moment, zone):%H:%M}"
        elif not dates and moment.minutes >= DAY_MINUTES and calendar.first:
            text += f" +{max(0, local.toordinal() - calendar.first)}"
        call.rules[role][k] = entry._replace(cell=text)
    if is_moved:
        log.note(f"Times that are marked with another zone were put into {time_zone}.")


def _today(time_zone: str, log: Log) -> int:
    text = f"The times have no date, so were put into {time_zone} as it is today. For another day, give its date."
    log.warn(Correctable(text, "--date"))
    return datetime.date.today().toordinal()


def _local(day: int, minutes: float, moment: Moment, zone: ZoneInfo) -> datetime.datetime:
    # A day short of the calendar's ends, where no offset can overflow it.
    midnight = datetime.datetime.fromordinal(min(max(day, 3), datetime.date.max.toordinal() - 3))
    utc = midnight + datetime.timedelta(
        seconds=round(60 * (min(minutes, 2 * DAY_MINUTES) - (moment.offset or 0)))
    )
    return utc.replace(tzinfo=datetime.UTC).astimezone(zone)


def _time_text(local: datetime.datetime) -> str:
    return local.time().isoformat("seconds" if local.second else "minutes") + TURN_MARKS[turn_of(local)]
