"""Files that hold more than one date: says so, or takes one day out of them."""

import datetime
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from crossdock.core.day import Day
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, Clock, minutes_of
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import counted, listed, name_key
from crossdock.io.reading.build.day_calendar import Calendar, date_in, moments_in, shift_start
from crossdock.io.reading.build.departures import leaving_slot
from crossdock.io.reading.build.visits import DraftVisit, vehicle_of
from crossdock.io.reading.cells.dates import Yearless, iso_date
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.columns.meanings import header_words, hints_at
from crossdock.io.reading.extract.gathered import Call

_LONGEST_NIGHT = 10 * 60
_LONGEST_SHIFT = 16 * 60
_SHORTEST_LULL = 90
# A truck that is booked anew this far from its old time is still the same visit.
_FURTHEST_REBOOKED = 8 * 60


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
        written = date_in(dated[0].rules) or ()
        if len(days := {*filter(None, written)}) == 1 and not isinstance(written, Yearless):
            log.dates = [iso_date(days.pop())]
        for call in dated:
            del call.rules["date"]


def _time_of(visit: DraftVisit, calendar: Calendar) -> float | None:
    """When it comes. A departure belongs to the shift in which it leaves."""
    call = visit.calls[0]
    if visit.at is not None or not (call.is_departure or call.is_place):
        return visit.at
    return next((calendar.minutes(moment) for moment in moments_in(call.rules) if moment.dates), None)


class DaySpan:
    """How far a day that is under way reaches, so that a fresh export of it loses none of its trucks."""

    def __init__(self, day: Day) -> None:
        clock = day.clock
        self._start = clock.start
        # By vehicle, for each of its visits: when it comes and, if that is set, when it leaves.
        self._booked: dict[str, list[list[int]]] = defaultdict(list)
        for _, truck in day.trucks():
            leaves = leaving_slot(truck)
            slots = [truck.expected_arrival, leaves + 1] if leaves else [truck.expected_arrival]
            self._booked[name_key(vehicle_of(truck.id))].append(
                [int(clock.wall(clock.minute_at(slot))) for slot in slots]
            )
        arrivals = {times[0] for visits in self._booked.values() for times in visits}
        self._last = max(arrivals)
        self.ends_before_midnight = self._last < DAY_MINUTES
        # An arrival in the last hours before the next start was placed by the others.
        sure = [minute for minute in arrivals if minute < self._start + DAY_MINUTES - EARLY_MINUTES]
        self.busy_until = clock.slot_at(max(sure, default=self._start))

    def date_in(self, calls: list[Call]) -> str | None:
        """For a day with no date: the one that puts most of the export's trucks where the day has them."""
        calendar, votes = Calendar(call.rules for call in calls), Counter[int]()
        for call in calls:
            at = calendar.arrival(call.rules)
            if at is not None and calendar.truck_day(call.rules):
                for times in self._booked.get(name_key(call.name), ()):
                    days = round((at - times[0]) / DAY_MINUTES)
                    # The same plates come every day, but seldom all at the same times.
                    is_as_booked = -_SHORTEST_LULL < at - days * DAY_MINUTES - times[0] <= 0
                    votes[calendar.first + days] += 1 + 2 * is_as_booked
        return iso_date(max(sorted(votes), key=votes.__getitem__)) if votes else None

    def own_among(
        self, others: list[DraftVisit], kept: list[DraftVisit], calendar: Calendar
    ) -> set[DraftVisit]:
        """Of the visits of other dates, those before the day's end, and its own trucks that moved across midnight."""
        nights = (self._last - self._start) // DAY_MINUTES + 1
        end = max(self._last + 1, self._start + nights * DAY_MINUTES - EARLY_MINUTES)
        times = {visit: _time_of(visit, calendar) for visit in others}
        own = set()
        for visit, at in times.items():
            minute = self._start + ((visit.day or 0) - calendar.first) * DAY_MINUTES if at is None else at
            if not self.ends_before_midnight and self._start <= minute < end:
                own.add(visit)
        # Each table has its own line for a truck.
        seen = Counter((visit.calls[0].sheet, name_key(vehicle_of(visit.name))) for visit in (*kept, *own))
        away = {visit: self._away(visit, at, calendar) for visit, at in times.items() if visit not in own}
        for visit in sorted(away, key=away.__getitem__):
            key = visit.calls[0].sheet, name_key(vehicle_of(visit.name))
            if away[visit] <= _FURTHEST_REBOOKED and seen[key] < len(self._booked[key[1]]):
                seen[key] += 1
                own.add(visit)
        return own

    def is_just_after(self, minute: float | None) -> bool:
        return minute is not None and self._last < minute < min(
            self._last + EARLY_MINUTES, self._start + DAY_MINUTES
        )

    def _away(self, visit: DraftVisit, at: float | None, calendar: Calendar) -> float:
        """From the nearest time that the day has for a truck of its name."""
        if at is None:
            at = next(map(calendar.minutes, moments_in(visit.calls[0].rules)), None)
        booked = [time for times in self._booked.get(name_key(vehicle_of(visit.name)), ()) for time in times]
        if at is None or not booked:
            return math.inf
        # However early on the day's date, a truck counts from the start.
        return min(abs((max(at, self._start) if at >= 0 else at) - time) for time in booked)


def choose_day(
    visits: list[DraftVisit],
    calendar: Calendar,
    date: str | None,
    start: str | None,
    log: Log,
    span: DaySpan | None,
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
    if span and date:
        times = [at for visit in days if (at := _time_of(visit, calendar)) is not None]
        if (
            turn
            and span.ends_before_midnight
            and max(times, default=0) - min(times, default=0) > _LONGEST_SHIFT
        ):
            # The day may have been cut out of these by its date alone.
            days = {visit: day if day != calendar.first else visit.day or day for visit, day in days.items()}
        others = [visit for visit, day in days.items() if day != calendar.first]
        kept = [visit for visit in visits if visit not in days or days[visit] == calendar.first]
        days |= dict.fromkeys(span.own_among(others, kept, calendar), calendar.first)
    log.dates = [iso_date(day) for day in sorted({*days.values()})] or log.dates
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
        if span and (near := [quoted(v.name) for v in others if span.is_just_after(_time_of(v, calendar))]):
            log.warn(
                f"{listed(dict.fromkeys(near))} come soon after the day's last truck, but on the next date, so were "
                "left out. Add any that belongs to this day."
            )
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


def date_of_day(calendar: Calendar, start: int, time_zone: str | None, log: Log) -> str | None:
    """The date of files that hold one day or one night, unless that would be a guess.

    With a time zone, several days have the date of the first, as the clocks may change among them.
    """
    if not log.dates or (calendar.first and iso_date(calendar.first) != log.dates[0]):
        return None
    if calendar.other_first:
        dates = [iso_date(day) for day in (calendar.first, calendar.other_first)]
        if any(Clock(start, DAY_MINUTES).on(date, time_zone).change_text(1) for date in dates):
            text = f"The date may be {dates[0]} or {dates[1]}, and the clocks change on one of them. Say which it is."
            log.warn(Correctable(text, "--date"))
        return None
    is_one_day = len(log.dates) == 1 or calendar.is_one_night
    is_sure = calendar.has_year or not calendar.first
    return log.dates[0] if time_zone or (is_one_day and is_sure) else None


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
    if hints_at(header, "arrival") or not early or not late or max(early) > max(late):
        return False
    # Lines are mostly in the order in which things happen.
    steps = Counter(
        (before < turn, after < turn) for (day, before), (same, after) in pairwise(lines) if day == same
    )
    if min(early) > min(late):
        # The first night has no small hours, as with the calendar's dates, unless every line says otherwise.
        return steps[False, True] > 0 and not steps[True, False]
    return len(early | late) == 1 or steps[False, True] > steps[True, False]
