"""What the lines of a log say of each visit, before it is known which truck of which day that is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.facts import Absence
from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.words import name_key
from crossdock.core.values.zones import Turn
from crossdock.io.reading.build.day_calendar import Calendar, date_in, moments_in
from crossdock.io.reading.build.local_times import put_into_zone
from crossdock.io.reading.cells.dates import Dates, dates_in
from crossdock.io.reading.cells.sheet import Log, Sheet, text_of
from crossdock.io.reading.cells.times import Moment, is_null_time, moment_if_any
from crossdock.io.reading.cells.vocabulary import (
    is_no_show,
    is_no_time,
    is_not_yet,
    mentions_cancelling,
    plain,
)
from crossdock.io.reading.columns.fact_columns import side_of_fact
from crossdock.io.reading.columns.fact_titles import fact_title
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, FACTS, LEAVING_TIMES
from crossdock.io.reading.extract.gathered import Call, Entry
from crossdock.io.reading.logs.log_tables import has_loads

_NOT_A_TIME = "is not a time. Write it as 09:03, or leave it blank if it has not happened."
_BOOKED = ("arrival", *LEAVING_TIMES)


class LoggedTime(NamedTuple):
    """A time of day in minutes. `day` is its date as a day number, if that is written."""

    minutes: int
    day: int | None
    entry: Entry
    turn: Turn = 0

    def is_at(self, other: "LoggedTime") -> bool:
        return self.minutes == other.minutes and (self.day == other.day or None in (self.day, other.day))


@dataclass(eq=False)
class Sighting:
    """One visit. `times` go by the roles of `ACTUAL_TIMES`, and `day` is the date in its line's own column.

    `booked` is the time beside the actual ones, as written. Its day is that of `day` unless it has its own.
    One that `has_second_row` has two that begin alike, as those of a vehicle do while it waits to be reloaded.
    """

    call: Call
    direction: Direction | None
    day: int | None
    booked: LoggedTime | None
    times: dict[str, LoggedTime] = field(default_factory=dict)
    door: Entry | None = None
    absence: Absence | None = None
    carrier: str = ""
    is_of_loads: bool = False
    has_second_row: bool = False

    @property
    def name(self) -> str:
        return self.call.name

    @property
    def place(self) -> str:
        return self.call.sheet.place(self.call.row)

    @property
    def is_empty(self) -> bool:
        return not (self.times or self.door or self.absence)

    @property
    def first(self) -> LoggedTime | None:
        return next((self.times[role] for role in ACTUAL_TIMES if role in self.times), None)

    @property
    def dates(self) -> list[int]:
        stamps = [self.booked, *self.times.values()]
        return [day for day in (self.day, *(stamp.day for stamp in stamps if stamp)) if day]


def sightings_in(tables: Iterable[tuple[Header, list[Call]]], day: Day, log: Log) -> list[Sighting]:
    """`day` is one of the days that the log is about, which settles how 01/02 is read."""
    tables = list(tables)
    every = [call for _, calls in tables for call in calls]
    if day.time_zone:
        put_into_zone(every, day.time_zone, day.date, day.start, log, _date_beside)
    reader = _StampReader(every, day.date, log)
    found = []
    for header, calls in tables:
        sides = {
            column: side_of_fact(header, column) for column, role in header.roles.items() if role in FACTS
        }
        lines = [sighting for call in calls for sighting in reader.sightings(call, sides)]
        found += _one_for_each_visit(lines, of_loads=has_loads(header))
    return found


def actual_moments(call: Call) -> Iterator[Moment]:
    for role in ACTUAL_TIMES:
        for entry in call.rules.get(role, ()):
            if moment := moment_if_any(entry.cell):
                yield moment._replace(dates=moment.dates or _date_beside(role, entry, call))


def _date_beside(role: str, entry: Entry, call: Call) -> Dates | None:
    """That of "Gate in date", for "Gate in time"."""
    own = fact_title(entry.header)
    for other in call.rules.get("actual_date", ()):
        title = fact_title(other.header)
        if title is None or (title.role == role and title.side == (own and own.side)):
            return dates_in(other.cell)
    return None


class _StampReader:
    def __init__(self, calls: list[Call], date: str | None, log: Log) -> None:
        self._log = log
        moments = [moment for call in calls for moment in actual_moments(call)]
        self._calendar = Calendar((call.rules for call in calls), date, moments)
        # By date, as the clocks may change within a month. Systems write UTC wherever they are.
        zones: dict[Dates | None, Counter[int]] = defaultdict(Counter)
        for moment in (
            *moments,
            *(booked for call in calls for booked in moments_in(call.rules, ["arrival"])),
        ):
            if moment.offset:
                zones[moment.dates][moment.offset] += 1
        self._zones = {dates: offsets.most_common(1)[0][0] for dates, offsets in zones.items()}
        if {moment.offset for moment in moments} - {None} == {0} and not self._calendar.zone:
            log.warn(
                "The actual times are marked as UTC, and were taken as they stand. If the terminal is in another "
                "zone, give its time zone or export local times."
            )

    def _stamp(self, moment: Moment, entry: Entry) -> LoggedTime:
        minutes = moment.minutes
        if moment.offset is not None:
            minutes += self._zones.get(moment.dates, self._calendar.zone) - moment.offset
        days, rest = divmod(int(minutes), DAY_MINUTES)
        if moment.dates:
            return LoggedTime(rest, self._calendar.day_of(moment.dates) + days, entry, moment.turn)
        # "01:00 +1" keeps its day.
        return LoggedTime(int(minutes) if moment.minutes >= DAY_MINUTES else rest, None, entry, moment.turn)

    def sightings(self, call: Call, sides: dict[int, Direction | None]) -> Iterator[Sighting]:
        """A line with no direction, and columns for unloading and for loading, is of two."""
        stated = {sides[entry.column] for role in ACTUAL_TIMES for entry in call.rules.get(role, ())}
        named: list[Direction | None] = [side for side in DIRECTIONS if side in stated and not call.direction]
        directions = named or [call.direction]
        dates = date_in(call.rules)
        for direction in directions:
            day = self._calendar.day_of(dates) if dates else None
            sighting = Sighting(call, direction, day, self._booked(call), absence=call.absence)
            for role in (*ACTUAL_TIMES, "actual_door"):
                # Of a vehicle that does both, the gate's last time is that of its loading.
                if role == "actual_departure" and direction != directions[-1]:
                    continue
                for entry in call.rules.get(role, ()):
                    if direction is None or sides[entry.column] in (None, direction):
                        self._take(role, entry, sighting)
            carriers = (entry.cell for role, _, entry in call.details if role == "carrier")
            sighting.carrier = next((text_of(cell) for cell in carriers if not is_not_yet(cell)), "")
            yield sighting

    def _booked(self, call: Call) -> LoggedTime | None:
        for role in _BOOKED:
            for entry in call.rules.get(role, ()):
                if (moment := moment_if_any(entry.cell)) and any(moments_in({role: [entry]}, [role])):
                    return self._stamp(moment, entry)
        return None

    def _take(self, role: str, entry: Entry, sighting: Sighting) -> None:
        cell = entry.cell
        if isinstance(cell, str) and mentions_cancelling(plain(cell)):
            sighting.absence = "no_show" if is_no_show(cell) else "cancelled"
        elif role == "actual_door":
            if sighting.door is None and not is_no_time(cell) and text_of(cell) != "0":
                sighting.door = entry
        elif not (is_null_time(cell) or is_no_time(cell)):
            moment = moment_if_any(cell)
            if moment is None or moment.until is not None:
                self._log.bad_cell(entry.place, cell, _NOT_A_TIME)
                return
            moment = moment._replace(dates=moment.dates or _date_beside(role, entry, sighting.call))
            sighting.times.setdefault(role, self._stamp(moment, entry))


def _one_for_each_visit(lines: list[Sighting], *, of_loads: bool) -> list[Sighting]:
    """Joins a truck's lines that have one booking and do not contradict each other."""
    found: list[Sighting] = []
    by_truck: dict[tuple[Sheet, Direction | None, str], list[Sighting]] = defaultdict(list)
    for line in lines:
        earlier = by_truck[line.call.sheet, line.direction, name_key(line.name)]
        same = next((other for other in reversed(earlier[-8:]) if _may_be_one(other, line)), None)
        line.is_of_loads = of_loads
        if same is None:
            earlier.append(line)
            found.append(line)
            continue
        same.has_second_row |= line.times.keys() != same.times.keys() and not line.times.keys().isdisjoint(
            same.times
        )
        same.times = line.times | same.times
        same.door, same.booked = same.door or line.door, same.booked or line.booked
        # One cancelled line of a load does not cancel its truck.
        same.absence = (same.absence and line.absence) if of_loads else (line.absence or same.absence)
    return found


def _may_be_one(old: Sighting, new: Sighting) -> bool:
    if old.day != new.day or (old.door and new.door and text_of(old.door.cell) != text_of(new.door.cell)):
        return False
    if any(not stamp.is_at(old.times[role]) for role, stamp in new.times.items() if role in old.times):
        return False
    if old.booked and new.booked:
        return old.booked.is_at(new.booked)
    if old.times.keys() & new.times.keys():
        return True
    if old.call.visit and new.call.visit and old.call.visit != new.call.visit:
        return False
    if not (old.first and new.first):
        return old.dates[:1] == new.dates[:1] or (old.booked is not None and not new.dates)
    # A line for each event: the later one follows within half a day.
    roles = list(ACTUAL_TIMES)
    is_later = max(map(roles.index, old.times)) < min(map(roles.index, new.times))
    days = new.first.day - old.first.day if new.first.day and old.first.day else 0
    gap = new.first.minutes - old.first.minutes + days * DAY_MINUTES
    return is_later and abs(gap) <= DAY_MINUTES / 2
