"""Parts the lines of many days by the day that they were booked for, and builds each day."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from crossdock.core.values.clock import DAY_MINUTES, time_text
from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.build.assemble import Sheets
from crossdock.io.reading.build.day_calendar import Calendar, date_in, moments_in, shift_start
from crossdock.io.reading.build.several_days import dates_name_shifts, day_turn
from crossdock.io.reading.build.visits import DraftVisit, join, visits_in
from crossdock.io.reading.cells.dates import dates_in, iso_date
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.cells.times import moment_if_any
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, LEAVING_TIMES
from crossdock.io.reading.extract.gathered import Call, Calls, Entry, Gathered
from crossdock.io.reading.logs.sightings import actual_moments

_BOOKED = ("arrival", *LEAVING_TIMES)


def stand_in_arrivals(calls: Calls, gathered: Gathered) -> None:
    """A truck that has no booked time is told from its other visits, and put in its day, by when it really came."""

    def first_actual(call: Call) -> Entry | None:
        entries = (entry for role in ACTUAL_TIMES for entry in call.rules.get(role, ()))
        return next((entry for entry in entries if moment_if_any(entry.cell)), None)

    every = [*calls.appointments, *calls.loads]
    booked = [call for call in every if any(moments_in(call.rules, _BOOKED))]
    sheets = defaultdict(set)
    for call in booked:
        sheets[gathered.key(call.name)].add(call.sheet)
    same_visit = {(gathered.key(call.name), entry.cell) for call in booked if (entry := first_actual(call))}
    for call in {*every} - {*booked}:
        name, entry = gathered.key(call.name), first_actual(call)
        if entry and (name, entry.cell) not in same_visit and sheets[name] <= {call.sheet}:
            call.rules["arrival"] = [entry]
            if beside := [date for date in call.rules.get("actual_date", ()) if dates_in(date.cell)]:
                call.rules["date"] = beside[:1]


def date_by_actual_times(calls: list[Call]) -> None:
    """In a list where only the actual times have dates, a booking is on the date that is nearest to them."""
    actual = {call: next((moment for moment in actual_moments(call) if moment.dates), None) for call in calls}
    if any("date" in call.rules or any(moment.dates for moment in moments_in(call.rules)) for call in calls):
        return
    calendar, date = Calendar((), None, filter(None, actual.values())), None
    for call, came in actual.items():
        if (booked := next(moments_in(call.rules, _BOOKED), None)) is None:
            continue
        if came and came.dates:
            date = calendar.day_of(came.dates) + round((came.minutes - booked.minutes) / DAY_MINUTES)
        # A truck that never came is of the date of the line above, or at the top of the first.
        if day := date or calendar.first:
            entry = next(entry for role in _BOOKED for entry in call.rules.get(role, ()))
            call.rules["date"] = [entry._replace(cell=datetime.date.fromordinal(day), header="Arrival date")]


def by_day(sheets: Sheets) -> Iterator[tuple[str | None, Sheets]]:
    """Each date with its own lines and its own log of notes. With no dates, all is one day."""
    calls, gathered = sheets.calls, sheets.gathered
    every = [*calls.appointments, *calls.loads]
    calendar = Calendar(call.rules for call in every)
    if not calendar.first or not gathered.exported:
        yield None, sheets._replace(gathered=gathered.for_one_day(Log()))
        return
    times = [time for call in every if (time := _time_of(call, calendar)) is not None]
    turn = day_turn(times, sheets.start)
    _date_the_small_hours(every, calendar, turn, gathered.log)
    arrivals = [
        (time - turn) % DAY_MINUTES + turn
        for call in every
        if (time := calendar.arrival(call.rules)) is not None
    ]
    start = sheets.start or shift_start(arrivals, dated=True)
    if not sheets.start and min(arrivals, default=0) >= DAY_MINUTES:
        start = time_text(int(turn // 60 * 60))
    for number, chosen in sorted(_calls_by_day(calls, calendar, turn, gathered).items()):
        own = _copies([call for call in every if call in chosen])
        parts = Calls(*([own[call] for call in some if call in own] for some in calls))
        yield (
            iso_date(number),
            sheets._replace(start=start, calls=parts, gathered=gathered.for_one_day(Log())),
        )


def _time_of(call: Call, calendar: Calendar) -> float | None:
    return next(map(calendar.minutes, moments_in(call.rules, _BOOKED)), None)


def _date_the_small_hours(calls: list[Call], calendar: Calendar, turn: float, log: Log) -> None:
    """Where a Date column names the shift, a line after midnight gets the date that it has in the calendar."""
    lines = {
        call: (calendar.day_of(dates), moment.minutes)
        for call in calls
        if (dates := date_in(call.rules))
        and (entry := next((entry for role in _BOOKED for entry in call.rules.get(role, ())), None))
        and (moment := moment_if_any(entry.cell))
        and not moment.dates
    }
    small_hours = {call: day for call, (day, time) in lines.items() if time < turn}
    if not small_hours:
        return
    header = next(iter(small_hours)).rules["date"][0].header
    came_later = [
        calendar.day_of(moment.dates) * DAY_MINUTES + moment.minutes - day * DAY_MINUTES - lines[call][1]
        > DAY_MINUTES / 2
        for call, day in small_hours.items()
        for role in ACTUAL_TIMES
        for entry in call.rules.get(role, ())
        if (moment := moment_if_any(entry.cell)) and moment.dates
    ]
    if (
        2 * sum(came_later) > len(came_later)
        if came_later
        else dates_name_shifts([*lines.values()], turn, header)
    ):
        log.note(
            f"The dates under {quoted(header)} were taken as those of night shifts: times in the small hours come "
            "after those of the evening."
        )
        for call, day in small_hours.items():
            call.rules["date"] = [call.rules["date"][0]._replace(cell=datetime.date.fromordinal(day + 1))]


def _calls_by_day(calls: Calls, calendar: Calendar, turn: float, gathered: Gathered) -> dict[int, set[Call]]:
    # Each day is joined again, and reports for itself.
    quiet = gathered.for_one_day(Log())
    listed_visits, loaded = (visits_in(some, calendar, quiet) for some in calls)
    own_day = {visit: _day_of(visit, calendar, turn) for visit in (*listed_visits, *loaded)}
    call_days = {call: day for visit, day in own_day.items() for call in visit.calls}
    visits = join([visit for visit in listed_visits if not visit.calls[0].is_place], loaded, quiet)
    days: dict[int, set[Call]] = defaultdict(set)
    for visit in visits:
        booked = (call_days[call] for call in visit.shared)
        if day := next(filter(None, booked), own_day[visit]):
            days[day].update(visit.calls, visit.shared)
    placed = set().union(*days.values())
    for call, day in call_days.items():
        if day and call not in placed and (not call.cancelled or day in days):
            days[day].add(call)
    targets = {end for call in calls.loads for end in call.bound_for if isinstance(end, Call)}
    for chosen in days.values():
        ends = {end for call in chosen for end in call.bound_for if isinstance(end, Call)}
        chosen |= {end for end in ends if not call_days[end]}
        # A timetable, or a list of trucks with no dates, holds for every day.
        names = {gathered.key(call.name) for call in chosen}
        chosen |= {
            call
            for call in calls.appointments
            if not call_days[call] and (call.is_place or gathered.key(call.name) in names or _has_room(call))
        }
    placed = set().union(*days.values())
    if undated := [c for c in calls.loads if c not in placed and c not in targets and not call_days[c]]:
        if len(days) == 1:
            next(iter(days.values())).update(undated)
        else:
            who = listed(dict.fromkeys(quoted(call.name) for call in undated))
            gathered.log.warn(
                f"{undated[0].sheet.place(undated[0].row)}: nothing says on which day {who} came, so it was left out. "
                "Give its lines a date, or both tables a load number."
            )
    return days


def _has_room(call: Call) -> bool:
    return any(detail.role == "room" for detail in call.details)


def _day_of(visit: DraftVisit, calendar: Calendar, turn: float) -> int | None:
    if not visit.day:
        return None
    moments = (moment for call in visit.calls for moment in moments_in(call.rules, _BOOKED) if moment.dates)
    time = next(map(calendar.minutes, moments), None)
    return visit.day if time is None else calendar.first + int((time - turn) // DAY_MINUTES)


def _copies(calls: list[Call]) -> dict[Call, Call]:
    """Building a day changes its calls, and some are in several days."""
    copies = {call: replace(call, rules=dict(call.rules), load=dict(call.load)) for call in calls}
    for copy in copies.values():
        copy.bound_for = {
            copies.get(end, end) if isinstance(end, Call) else end: dict(goods)
            for end, goods in copy.bound_for.items()
        }
    return copies
