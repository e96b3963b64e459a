"""Dates as systems write them. 01/02 keeps both its readings, until the file's other dates decide."""

import datetime
import re
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from crossdock.core.values.errors import InputError
from crossdock.io.reading.cells.sheet import Cell, text_of
from crossdock.io.reading.cells.vocabulary import WORDS, entries, without_accents

EXCEL_EPOCH = datetime.datetime(1899, 12, 30)
# Day numbers: read day first, and read month first.
Dates = tuple[int | None, int | None]


class Yearless(NamedTuple):
    """`Dates` that were written with no year. They stand in this one, until the file's other dates decide."""

    day_first: int | None
    month_first: int | None


def in_nearest_year(day: int, near: int) -> int:
    date, year = datetime.date.fromordinal(day), datetime.date.fromordinal(near).year
    days = (_day_number(year + more, date.month, date.day) for more in (-1, 0, 1))
    return min(filter(None, days), key=lambda one: abs(one - near), default=day)


def _months() -> dict[str, int]:
    fitting = defaultdict(set)
    for month, names in enumerate(WORDS["calendar"]["months"], 1):
        for name in entries(names):
            for length in range(3, len(name) + 1):
                fitting[name[:length]].add(month)
    return {spelling: min(months) for spelling, months in fitting.items() if len(months) == 1}


_MONTHS = _months()
_WEEKDAYS = {name[:length] for name in entries(WORDS["calendar"]["weekdays"]) for length in (2, 3, 4, 5, 12)}
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})(?![0-9:h]|\.[0-9]| ?[ap]m)"
_DAY = r"(?P<first>[0-9]{1,2})(?:st|nd|rd|th|er)?"
_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2}|[a-z]{3,})[-/.](?P<first>[0-9]{1,2})",
        r"(?P<year>20[0-9]{2})(?P<month>[0-9]{2})(?P<first>[0-9]{2})(?=$|[t ]|[0-9]{4}(?:[0-9]{2})?$)",
        rf"(?P<first>[0-9]{{1,2}})[-/.](?P<second>[0-9]{{1,2}})[-/.](?!00){_YEAR}",
        rf"{_DAY}[-/. ]*(?:de )?(?P<month>[a-z]{{3,}})\.?(?:[-/, ]*(?:del? )?(?:{_YEAR}|(?P<stamped>20[0-9]{{2}}):))?",
        rf"(?P<month>[a-z]{{3,}})[-/. ]*{_DAY}(?![0-9:])(?:[-/, ]+{_YEAR})?",
        r"(?P<first>[0-9]{1,2})(?:/|\.(?=[0-9]{1,2}\.))(?P<second>[0-9]{1,2})\.?(?=$|,? )",
    )
]


def split_date(text: str) -> tuple[Dates, str] | None:
    """The date that begins or ends the text, and the rest of it."""
    text = without_accents(text).lower()
    starts = [0]
    if (weekday := re.match(r"([a-z]+)(?:-feira)?\.?,? +", text)) and weekday[1] in _WEEKDAYS:
        starts.insert(0, weekday.end())
    for start in starts:
        for form in _FORMS:
            if (found := form.match(text, start)) and (dates := _dates(found)):
                return dates, re.sub(r"^(?:t|[-,@ ]+(?:(?:at|as|a las?|a|um) )?)", "", text[found.end() :])
    if time_first := re.match(r"([0-9]{1,2}:[0-9:]+(?: ?[ap]m)?),? +(.+)", text):
        after = split_date(time_first[2])
        return (after[0], time_first[1]) if after and not after[1] else None
    return None


def is_weekday(text: str) -> bool:
    name = without_accents(text).lower().removesuffix("-feira").rstrip(".")
    return name in _WEEKDAYS


def _dates(found: re.Match[str]) -> Dates | None:
    parts = found.groupdict()
    year, first = (
        int(parts.get("year") or parts.get("stamped") or datetime.date.today().year),
        int(parts["first"]),
    )
    year += 2000 * (year < 100)
    if month := parts.get("month"):
        day = _day_number(year, int(month) if month.isdigit() else _MONTHS.get(month, 0), first)
        dates = day, day
    else:
        dates = _day_number(year, int(parts["second"]), first), _day_number(year, first, int(parts["second"]))
    if not any(dates):
        return None
    return dates if parts.get("year") or parts.get("stamped") else Yearless(*dates)


def _day_number(year: int, month: int, day: int) -> int | None:
    try:
        return datetime.date(year, month, day).toordinal()
    except ValueError:
        return None


def dates_in(cell: Cell) -> Dates | None:
    """For a cell that holds a date and no time of day. Midnight counts as none, as databases add it."""
    if isinstance(cell, datetime.date):
        timed = isinstance(cell, datetime.datetime) and cell.time() != datetime.time()
        return None if timed or cell.year <= 1904 else (cell.toordinal(), cell.toordinal())
    if not isinstance(cell, str | Decimal) or len(text := text_of(cell)) > 60:
        return None
    if re.fullmatch(r"[45][0-9]{4}", text):
        return dates_in(EXCEL_EPOCH + datetime.timedelta(days=int(text)))
    found = split_date(text)
    return found[0] if found and re.fullmatch(r"[0:.]*z?|12:00(?::00)? ?am", found[1]) else None


def iso_date(day_number: int) -> str:
    return datetime.date.fromordinal(day_number).isoformat()


def date_of(cell: Cell) -> str:
    """As year-month-day. Other orders cannot be told apart on one date, so only that one is taken as text."""
    try:
        date = cell if isinstance(cell, datetime.date) else datetime.date.fromisoformat(text_of(cell))
    except ValueError:
        raise InputError("is not a date. Write it as year, month and day, such as 2027-01-12.") from None
    return date.isoformat()[:10]
