"""Files that hold more than one date: says so, or takes one day out of them."""

import datetime
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, minutes_of
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import counted, listed
from crossdock.io.reading.build.day_calendar import Calendar, date_in, moments_in, shift_start
from crossdock.io.reading.build.visits import DraftVisit
from crossdock.io.reading.cells.dates import iso_date
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.columns.meanings import header_words, hints_at
from crossdock.io.reading.extract.gathered import Call

_LONGEST_NIGHT = 10 * 60
_LONGEST_SHIFT = 16 * 60
_SHORTEST_LULL = 90


def drop_shift_date(calls: list[Call], start: str | None, date: str | None, log: Log) -> None:
    """One date on every line may be the shift's: 01:00 then comes after 22:00, as it does with no date at all."""
    dated = [call for call in calls if "date" in call.rules]
    dates = {date_in(call.rules) or (None, None) for call in dated}
    if len(dates) != 1 or hints_at(dated[0].rules["date"][0].header, "arrival"):
        return
    if date and datetime.date.fromisoformat(date).toordinal() not in dates.pop():
        return
    times = [moment.minutes for call in calls for moment in moments_in(call.rules, ["arrival"])]
    begins = minutes_of(start or shift_start(times, dated=False))
    small_hours = [time for time in times if time < begins - EARLY_MINUTES]
    if small_hours and (start or max(small_hours) + DAY_MINUTES - begins <= _LONGEST_NIGHT):
        log.warn(
            f"All lines have one date under {quoted(dated[0].rules['date'][0].header)}, which was taken as the date of a "
            "night shift: times in the small hours come after those of the evening."
        )
        for call in dated:
            del call.rules["date"]


def _time_of(visit: DraftVisit, calendar: Calendar) -> float | None:
    """When it comes. A departure belongs to the shift in which it leaves."""
    call = visit.calls[0]
    if visit.at is not None or not (call.is_departure or call.is_place):
        return visit.at
    return next((calendar.minutes(moment) for moment in moments_in(call.rules) if moment.dates), None)


def choose_day(
    visits: list[DraftVisit], calendar: Calendar, date: str | None, start: str | None, log: Log
) -> None:
    """Marks the visits of other days as left out. A shift that is said to start after noon keeps its small hours."""
    begins = minutes_of(start) if start else 0
    turn = begins - EARLY_MINUTES if begins > DAY_MINUTES / 2 else 0
    days = {
        visit: visit.day
        if (at := _time_of(visit, calendar)) is None or not turn
        else calendar.first + int((at - turn) // DAY_MINUTES)
        for visit in visits
        if visit.day and not visit.left_out
    }
    log.dates = [iso_date(day) for day in sorted({*days.values()})]
    if date and days:
        wanted = datetime.date.fromisoformat(date).toordinal()
        if wanted not in days.values():
            raise InputError(
                Correctable(f"No truck comes on {date}. The files hold {listed(log.dates, 10)}.", "--date")
            )
        others = [visit for visit, day in days.items() if day != wanted]
        for visit in others:
            visit.left_out = True
        if others:
            rest = listed((other for other in log.dates if other != date), 10)
            log.note(f"Took the trucks of {date}, and left out those of {rest}.")
    elif len(log.dates) > 1:
        times = [at for visit in days if (at := _time_of(visit, calendar)) is not None]
        if (
            len(log.dates) == 2
            and times
            and len(times) == len(days)
            and max(times) - min(times) <= _LONGEST_SHIFT
        ):
            log.note(
                Correctable(
                    f"The day runs past midnight, from {log.dates[0]} into {log.dates[1]}.",
                    "--date takes one",
                )
            )
        else:
            log.warn(
                Correctable(
                    f"The files hold {counted(len(log.dates), 'day')} ({listed(log.dates, 10)}), which are planned one "
                    "after the other. To plan one day, choose its date.",
                    "--date",
                )
            )
    carried = (v for v in days if v.calls[0].rules.get("date") and v.calls[0].rules["date"][0].carried)
    if len(log.dates) > 1 and (names := [quoted(visit.name) for visit in carried]):
        log.warn(f"These trucks have no date, and took that of the line above: {listed(names)}.")


def day_turn(times: Iterable[float], start: str | None) -> float:
    """The time of day from which a truck belongs to that date's shift, and no longer to the one before.

    It is the end of a lull in the `times` of all the days: the longest just before the start, if there is a start.
    """
    clock = sorted({time % DAY_MINUTES for time in times})
    lulls = (
        {after: after - before for before, after in pairwise([clock[-1] - DAY_MINUTES, *clock])}
        if clock
        else {}
    )
    if start:
        begins = minutes_of(start)
        early = {(begins - after) % DAY_MINUTES: lull for after, lull in lulls.items()}
        # By how long before the start each lull ends. The one that the start falls in ends with it.
        quiet = {0.0: lulls[min(lulls, key=lambda after: (after - begins) % DAY_MINUTES)] if lulls else 0}
        quiet |= {before: lull for before, lull in early.items() if 0 < before <= EARLY_MINUTES}
        before = max(quiet, key=quiet.__getitem__)
        return begins - before if quiet[before] >= _SHORTEST_LULL else begins
    longest = max(lulls.values(), default=0)
    if longest < _SHORTEST_LULL or 2 * lulls[clock[0]] >= longest:
        return 0
    return max(lulls, key=lulls.__getitem__)


def dates_name_shifts(lines: Sequence[tuple[int, float]], turn: float, header: str) -> bool:
    """Tell whether a column of dates keeps the evening's date through the small hours. `lines` are (date, time)."""
    if "shift" in header_words(header):
        return True
    early = {day for day, time in lines if time < turn}
    late = {day for day, time in lines if time >= turn}
    if (
        hints_at(header, "arrival")
        or not early
        or not late
        or max(early) > max(late)
        or min(early) > min(late)
    ):
        return False
    # Lines are mostly in the order in which things happen.
    steps = Counter(
        (before < turn, after < turn) for (day, before), (same, after) in pairwise(lines) if day == same
    )
    return len(early | late) == 1 or steps[False, True] > steps[True, False]
