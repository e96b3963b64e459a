"""Time zones by name, and the night on which a zone's clocks change."""

import datetime
from bisect import bisect_left
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo, available_timezones

# Which time round, in the hour that comes twice. 0 where that is not said, or the time comes once.
Turn = Literal[0, 1, 2]
_MINUTE = datetime.timedelta(minutes=1)
# How far before and after a day's start a change is looked for.
_LOOK_BACK, _LOOK_AHEAD = 24 * 60, 14 * 24 * 60


@cache
def _names() -> dict[str, str]:
    return {name.lower(): name for name in sorted(available_timezones() - {"localtime", "Factory"})}


def zone_named(text: object) -> str | None:
    """The IANA name in its own spelling, if there is one."""
    return _names().get(str(text).strip().lower().replace(" ", "_"))


def zone_remedy(text: object) -> str:
    """What to tell someone who gave a name that no zone has."""
    typed = str(text).strip().lower().replace(" ", "_")[:60]
    cities = {key.rpartition("/")[2]: name for key, name in _names().items() if "/" in key}
    for spelling, known in ((typed.rpartition("/")[2], cities), (typed, _names())):
        if not any(map(str.isdigit, typed)) and (close := get_close_matches(spelling, known, 1, 0.75)):
            return f"Did you mean {known[close[0]]}?"
    return "Name the region and a city, such as Europe/Berlin or America/Chicago."


def turn_of(moment: datetime.datetime) -> Turn:
    if moment.replace(fold=0).utcoffset() == moment.replace(fold=1).utcoffset():
        return 0
    return 2 if moment.fold else 1


class ClockChange(NamedTuple):
    """At the day's minute `at`, the wall clock's lead on the day's minutes goes from `before` to `after`."""

    at: int
    before: int
    after: int

    @property
    def goes_back(self) -> bool:
        return self.after < self.before

    @property
    def odd_hour(self) -> tuple[int, int]:
        """On the wall clock, the ends of the hour that is skipped or comes twice."""
        return self.at + min(self.before, self.after), self.at + max(self.before, self.after)

    def is_odd(self, wall: float) -> bool:
        return self.odd_hour[0] <= wall < self.odd_hour[1]


@lru_cache(maxsize=256)
def change_near(date: str, start: int, zone: str) -> ClockChange | None:
    """For a day whose minutes agree with the wall clock at its `start`."""
    midnight, place = datetime.datetime.fromisoformat(date), ZoneInfo(zone)
    if not datetime.MINYEAR < midnight.year < datetime.MAXYEAR:
        return None
    begins = (midnight + start * _MINUTE).replace(tzinfo=place).astimezone(datetime.UTC)

    def lead(minute: int) -> int:
        wall = (begins + (minute - start) * _MINUTE).astimezone(place).replace(tzinfo=None)
        return (wall - midnight) // _MINUTE - minute

    minutes = range(start - _LOOK_BACK, start + _LOOK_AHEAD)
    before, after = lead(minutes[0]), lead(minutes[-1])
    if before == after:
        return None
    return ClockChange(minutes[bisect_left(minutes, True, key=lambda at: lead(at) != before)], before, after)
