"""Puts the times of a day's files on one line: minutes from midnight of the first date, in one time zone."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator

from crossdock.core.fields.declaration import Kind
from crossdock.core.values.clock import DAY_MINUTES, time_text
from crossdock.core.values.errors import Correctable
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.cells.dates import Dates, Yearless, dates_in, in_nearest_year
from crossdock.io.reading.cells.sheet import Log, text_of
from crossdock.io.reading.cells.times import Moment, bare_number, moment_if_any
from crossdock.io.reading.cells.vocabulary import TIME_UNITS, plain_words, time_unit
from crossdock.io.reading.columns.meanings import TIMES
from crossdock.io.reading.extract.gathered import Entry, Rules


def is_slot_number(entry: Entry) -> bool:
    """A "time slot" of 08:00 or 0800 is a time all the same."""
    if time_unit(entry.header) != "slots":
        return False
    text = text_of(entry.cell)
    return moment_if_any(entry.cell) is None or (text.isdecimal() and text[0] != "0")


def minutes_elapsed(entry: Entry) -> float | None:
    """Under "Arrival (min)", a number counts from the start of the day."""
    if time_unit(entry.header) != "minutes":
        return None
    units = {TIME_UNITS.get(word) for word in plain_words(entry.header)} - {None}
    return bare_number(entry.cell) if units == {"minutes"} and "hh" not in plain_words(entry.header) else None


def date_in(rules: Rules, role: str = "date") -> Dates | None:
    entries = sorted(rules.get(role, ()), key=lambda entry: entry.carried)
    moment = moment_if_any(entries[0].cell) if entries else None
    return (dates_in(entries[0].cell) or (moment and moment.dates)) if entries else None


def moment_for(rule: str, entry: Entry, rules: Rules) -> Moment | None:
    """With the date from its own column. A window begins with an arrival, and ends with a due time."""
    if (
        is_slot_number(entry)
        or minutes_elapsed(entry) is not None
        or not (moment := moment_if_any(entry.cell))
    ):
        return None
    is_end = RULE_COLUMNS[rule].kind is Kind.ENDS
    minutes = moment.until if is_end and moment.until is not None else moment.minutes
    return moment._replace(
        minutes=minutes, dates=moment.dates or date_in(rules, "due_date" if is_end else "date")
    )


def moments_in(rules: Rules, of: Iterable[str] = TIMES) -> Iterator[Moment]:
    for rule in of:
        for entry in rules.get(rule, ()):
            if moment := moment_for(rule, entry, rules):
                yield moment


def _near_to(dates: set[Dates]) -> int:
    """The date that gives its year to those that have none: one that has its own, or else the latest, nearest today."""
    today = datetime.date.today().toordinal()
    if whole := [pair[0] or pair[1] or today for pair in dates if not isinstance(pair, Yearless)]:
        return min(whole)
    return in_nearest_year(max((pair[0] or pair[1] or today for pair in dates), default=today), today)


class Calendar:
    """01/02 is read the way that keeps the dates closest, and times go to the zone that most of them are in."""

    def __init__(self, trucks: Iterable[Rules], date: str | None = None, more: Iterable[Moment] = ()) -> None:
        """`date` is the day's own, if it has one. `more` are other times of the same files."""
        moments = list(more)
        only_dates: set[Dates] = set()
        for rules in trucks:
            moments += moments_in(rules)
            only_dates.update(filter(None, [date_in(rules)]))
        own = datetime.date.fromisoformat(date).toordinal() if date else None
        dates = only_dates | {moment.dates for moment in moments if moment.dates}

        self.has_year = not all(isinstance(pair, Yearless) for pair in dates)
        self._near = own or _near_to(dates)

        def spread(reading: int) -> float:
            days = [*(self._read(pair, reading) or 0 for pair in dates), *filter(None, [own])]
            return max(days, default=0) - min(days, default=0) if all(days) else float("inf")

        self._reading = min((0, 1), key=spread)
        # The first date, if it reads as well with day and month the other way round.
        self.other_first = 0
        if not own and spread(0) == spread(1) and any(pair[0] != pair[1] for pair in dates):
            self.other_first = min(self._read(pair, 1) or 0 for pair in dates)
        self._moments = moments
        self.offsets = Counter(moment.offset for moment in moments if moment.offset is not None)
        # Systems write UTC wherever they are, so any other zone is the terminal's.
        self.zone = next((offset for offset, _ in self.offsets.most_common() if offset), 0)
        # If every time is on Excel's first date, that is only where its writer put bare times.
        self._spills = not all(moment.spilled for moment in moments)
        days = [self.day(moment) for moment in moments if moment.dates]
        self.first = own or min(filter(None, [*days, *map(self.day_of, only_dates)]), default=0)

    @property
    def is_one_night(self) -> bool:
        """Tell whether all the dated times lie within 24 hours."""
        times = [self.minutes(moment) for moment in self._moments if moment.dates]
        return bool(times) and max(times) - min(times) < DAY_MINUTES

    def day_of(self, dates: Dates) -> int:
        if type(dates) is Yearless:
            return self._read(dates, self._reading) or self._read(dates, 1 - self._reading) or 0
        return dates[self._reading] or dates[1 - self._reading] or 0

    def _read(self, dates: Dates, reading: int) -> int | None:
        day = dates[reading]
        return in_nearest_year(day, self._near) if day and isinstance(dates, Yearless) else day

    def day(self, moment: Moment) -> int | None:
        """The local date, as a day number. 25:00 is still of the date that it is written with."""
        if not moment.dates:
            return None
        return self.day_of(moment.dates) + int(
            (min(moment.minutes, DAY_MINUTES - 1) + self._shift(moment)) // DAY_MINUTES
        )

    def _shift(self, moment: Moment) -> int:
        return 0 if moment.offset is None else self.zone - moment.offset

    def minutes(self, moment: Moment) -> float:
        days = (self.day_of(moment.dates) - self.first if moment.dates else 0) + moment.spilled * self._spills
        minutes = moment.minutes + self._shift(moment) + DAY_MINUTES * days
        return minutes if moment.dates or minutes >= 0 else minutes % DAY_MINUTES

    def truck_day(self, rules: Rules) -> int | None:
        """The date on which the truck comes; failing that, the one on which it goes."""
        days = (self.day(moment) for moment in moments_in(rules, ["arrival"]))
        dates = date_in(rules)
        others = (self.day(moment) for moment in moments_in(rules))
        return (
            next(filter(None, days), None)
            or (dates and self.day_of(dates))
            or next(filter(None, others), None)
        )

    def arrival(self, rules: Rules) -> float | None:
        return next(map(self.minutes, moments_in(rules, ["arrival"])), None)

    def _clocks_change(self) -> tuple[int, int] | None:
        """The offsets before and after, if all the times of one come before those of the other."""
        if len(self.offsets) != 2 or max(self.offsets) - min(self.offsets) > 60:
            return None
        times: dict[int, list[float]] = {offset: [] for offset in self.offsets}
        for moment in self._moments:
            if moment.offset is not None and moment.dates:
                times[moment.offset].append(self.minutes(moment))
        if not all(times.values()):
            return None
        before, after = sorted(times, key=lambda offset: min(times[offset]))
        return (before, after) if max(times[before]) <= min(times[after]) else None

    def report_zones(self, log: Log) -> None:
        zone = _utc_text(self.zone)
        if change := self._clocks_change():
            text = (
                f"The clocks seem to change, as the times go from {_utc_text(change[0])} to {_utc_text(change[1])}. "
                f"All were put into {zone}, so some are shown an hour out. Give the terminal's time zone."
            )
            log.warn(Correctable(text, "--time-zone"))
        elif len(self.offsets) > 1:
            text = f"The times are in several time zones, and were all put into {zone}. Check that this is the terminal's."
            log.warn(Correctable(text, "--time-zone"))
        elif self.offsets and not self.zone:
            which = "Some times" if any(moment.offset is None for moment in self._moments) else "The times"
            text = f"{which} are marked as UTC, and are shown so. If the terminal is in another zone, give its time zone."
            log.warn(Correctable(text, "--time-zone"))
        elif self.offsets:
            log.note(f"The times are in {zone}, and are shown as written.")


def _utc_text(offset: int) -> str:
    return f"UTC{'-' if offset < 0 else '+'}{time_text(abs(offset))}"


def shift_start(arrivals: list[float], *, dated: bool) -> str:
    """06:00 for a morning shift; otherwise the hour of the first arrival after the day's longest lull."""
    if not arrivals:
        return "06:00"
    times = sorted(set(arrivals))
    first = times[0]
    if not dated and times[-1] < DAY_MINUTES and not 5 * 60 <= first <= 10 * 60:
        first = max(
            zip(times, [times[-1] - DAY_MINUTES, *times], strict=False), key=lambda pair: pair[0] - pair[1]
        )[0]
    return (
        "06:00"
        if 6 * 60 <= first <= 10 * 60 or not 0 <= first < DAY_MINUTES
        else time_text(int(first // 60 * 60))
    )
