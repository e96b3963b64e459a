"""Times and durations as people, systems and Excel write them."""

import datetime
import re
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from crossdock.core.values.clock import DAY_MINUTES, minutes_of, split_turn
from crossdock.core.values.errors import InputError
from crossdock.core.values.zones import Turn, zone_named
from crossdock.io.reading.cells.dates import EXCEL_EPOCH, Dates, split_date
from crossdock.io.reading.cells.sheet import Cell, text_of
from crossdock.io.reading.cells.vocabulary import TIME_UNITS, WORDS, without_accents

_ZONES: dict[str, int] = WORDS["calendar"]["zones"]
_NAMED_ZONE = re.compile(rf" ?[(\[]?(?<![a-z])({'|'.join(_ZONES)}|[a-z]+/[a-z_/]+)[)\]]?$")
_OFFSET = re.compile(r" ?(?:utc|gmt)?([-+])([0-9]{1,2})(?::?([0-9]{2}))?$")
_UNDATED_OFFSET = re.compile(r"(?:utc|gmt)[-+]|\+0[0-9]|\+[0-9]{2}:|:[0-9]{2}:[0-9.]{2,} ?[-+][0-9]{2}")
_WINDOW = re.compile(r" ?[-–—] ?| (?:to|until|a|as|ate|hasta|bis) ")
_AMOUNT = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,20})?) ?([a-z]*)\.?")
_HOURS_AND_MINUTES = re.compile(
    r"(?:pt)?(?:([0-9]{1,3}) ?(?:h|hrs?|hours?|std) ?)?(?:([0-9]{1,4}) ?m[a-z]*)?"
)
_NULL_TIME = re.compile(
    r"0|(?:0{8}|0000-00-00|00[./]00[./]0000|1899-12-3[01]|(?:0001|1753|1900|1970)-01-01|01[./]01[./](?:0001|1900|1970))"
    r"[0:T .Z]*"
)
_NOT_A_TIME = (
    "is not a time. Write it as 06:30. In a file, a column of slot numbers needs 'slot' in its header."
)


class Moment(NamedTuple):
    """Minutes after midnight. `offset` is the zone's lead on UTC, and `until` the end of a window, both in minutes.

    Excel keeps 25:00 as 01:00 on its first date, which `spilled` counts in days. `turn` is that of "02:30 (2nd)".
    """

    minutes: float
    dates: Dates | None = None
    offset: int | None = None
    until: float | None = None
    spilled: int = 0
    turn: Turn = 0


def moment_of(cell: Cell) -> Moment:
    """Raises `InputError` with the remedy alone, for the caller to put after the place and value."""
    if moment := moment_if_any(cell):
        return moment
    raise InputError(_NOT_A_TIME)


@lru_cache(maxsize=32768)
def moment_if_any(cell: Cell) -> Moment | None:
    if isinstance(cell, datetime.timedelta):
        return Moment(round(cell.total_seconds()) / 60)
    if isinstance(cell, datetime.time):
        return Moment(_minutes(cell))
    if isinstance(cell, datetime.date):
        # Excel's midnight reaches here as a bare date.
        minutes = _minutes(cell.time()) if isinstance(cell, datetime.datetime) else 0
        if cell.year > 1904:
            return Moment(minutes, (cell.toordinal(), cell.toordinal()))
        return Moment(minutes, spilled={1900: cell.day, 1904: cell.day - 1}.get(cell.year, 0))
    text = text_of(cell)
    if re.fullmatch(r"(?:0|[3-6][0-9]{4})[.,][0-9]+", text) or (isinstance(cell, Decimal) and not cell):
        return moment_if_any(EXCEL_EPOCH + datetime.timedelta(days=float(text.replace(",", "."))))
    if re.fullmatch(r"1[.,][0-9]{3,}", text):
        return Moment(round(float(text.replace(",", ".")) * DAY_MINUTES * 60) / 60)
    if len(text) > 80 or (isinstance(cell, Decimal) and not text.isdigit()):
        return None
    text, turn = split_turn(text) if ":" in text and "(" in text else (text, 0)
    moment = _written(without_accents(text).lower().replace("−", "-"))
    return moment._replace(turn=turn) if moment and turn else moment


def is_null_time(cell: Cell) -> bool:
    """Databases write a zero, or their first date, for a time that has not come. 00:00 is midnight."""
    return _NULL_TIME.fullmatch(text_of(cell)) is not None


def _minutes(time: datetime.time) -> float:
    return round(time.hour * 3600 + time.minute * 60 + time.second + time.microsecond / 1e6) / 60


def _written(whole: str) -> Moment | None:
    dates, text = split_date(whole) or (None, whole)
    if dates and max(filter(None, dates)) < datetime.date(1905, 1, 1).toordinal():
        # A database's way to write a time with no date.
        dates = None
    zone = _NAMED_ZONE.search(text)
    text = text[: zone.start()] if zone else text
    offset = None
    if (found := _OFFSET.search(text)) and _is_offset(found, text, whole, dated=bool(dates)):
        offset = int(f"{found[1]}1") * (int(found[2]) * 60 + int(found[3] or 0))
        text = text[: found.start()]
    since, until = _window(text)
    if since is None:
        return None
    if zone and offset is None and (offset := _zone_offset(zone[1], dates, since)) is None:
        return None
    return Moment(since, dates, offset, until)


def _is_offset(found: re.Match[str], text: str, whole: str, *, dated: bool) -> bool:
    """Tell 08:00-03:00, a zone, from 08:00-09:00, a window, and from 01:00 +1, the next day."""
    since, until = _clock(text[: found.start()]), int(found[2]) * 60 + int(found[3] or 0)
    if since is None or until > 14 * 60:
        return False
    if _UNDATED_OFFSET.search(text) or (dated and (found[1] == "+" or re.search("[0-9]t[0-9]", whole))):
        return True
    return bool(re.match("[0-9]{4}-", whole)) and dated and until <= since


def _window(text: str) -> tuple[float | None, float | None]:
    if (minutes := _clock(text)) is not None:
        return minutes, None
    ends = _WINDOW.split(text, maxsplit=1)
    if len(ends) != 2:
        return None, None
    first, last = ends[0], (split_date(ends[1]) or (None, ends[1]))[1]
    since, until = _clock(first), _clock(last)
    if until is None:
        return None, None
    if re.search(r"[ap]\.?m", last) and not re.search(r"[ap]\.?m", first):
        # In "1-2 pm" and "11-1 pm", the start is the latest that comes before the end.
        halves = [time for half in ("am", "pm") if (time := _clock(first + half)) is not None]
        since = min(halves, key=lambda time: (until - time) % DAY_MINUTES, default=since)
    elif since is None and first.isdecimal() and len(first) < 3:
        since = _clock(f"{first}:00")
    return (None, None) if since is None else (since, until + DAY_MINUTES * (until < since))


def _clock(text: str) -> float | None:
    text = re.sub(r"^([0-9]{1,2}) ?uhr$", r"\1:00", text.strip()).removesuffix("uhr").strip()
    text = re.sub(r"^([0-9]{1,2})\.([0-9]{2})\.([0-9]{2})", r"\1:\2:\3", text)
    if digits := re.fullmatch(r"([0-9]{1,2})([0-9]{2})(?: ?hr?s?)?|([0-9]{1,2})([0-9]{2})([0-9]{2})", text):
        text = ":".join(filter(None, digits.groups()))
    with suppress(InputError):
        return minutes_of(text)
    return None


def _zone_offset(name: str, dates: Dates | None, minutes: float) -> int | None:
    if name in _ZONES:
        return _ZONES[name] * 60
    if not dates or not (place := zone_named(name)):
        return None
    local = datetime.datetime.fromordinal(dates[0] or dates[1] or 1) + datetime.timedelta(minutes=minutes)
    lead = ZoneInfo(place).utcoffset(local)
    return int(lead.total_seconds() // 60) if lead else 0


def bare_number(cell: Cell) -> float | None:
    found = _AMOUNT.fullmatch(text_of(cell))
    return float(found[1].replace(",", ".")) if found and not found[2] else None


def minutes_in(cell: Cell, unit: str | None, slot_minutes: int) -> float:
    """A duration, to the second: 45, 45 min, 1.5 h, 1:30 or 1h30. A bare number is in `unit`, or else minutes."""
    text = text_of(cell).lower()
    scales = {"minutes": 1, "hours": 60, "seconds": 1 / 60, "slots": slot_minutes, "days": DAY_MINUTES}
    if found := _AMOUNT.fullmatch(text):
        own = {"m": "minutes", "hora": "hours", "heure": "hours"}.get(found[2]) or TIME_UNITS.get(found[2])
        if own or not found[2]:
            return round(float(found[1].replace(",", ".")) * scales[own or unit or "minutes"] * 60) / 60
    if (found := _HOURS_AND_MINUTES.fullmatch(text)) and any(found.groups()):
        return int(found[1] or 0) * 60 + int(found[2] or 0)
    moment = moment_if_any(cell)
    if moment is None or moment.dates or moment.until is not None:
        raise InputError("is not a duration. Write it as 45 min or 1:30.")
    return moment.minutes
