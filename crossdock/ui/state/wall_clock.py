"""A moment on the wall clock as a minute of a day, and the published day that is running then."""

import datetime
from collections.abc import Iterable
from zoneinfo import ZoneInfo

from crossdock.core.day import Day
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES
from crossdock.core.values.memo import once_each
from crossdock.io.store import Published

_SHIFT_MINUTES = 8 * 60


def at_terminal(day: Day | Published, now: datetime.datetime) -> datetime.datetime:
    """The day's own time zone counts for more than the one that the moment is given in."""
    return now.astimezone(ZoneInfo(day.time_zone)) if day.time_zone else now


def minutes_since(date: str, now: datetime.datetime) -> int:
    """Since the midnight that begins the date."""
    return (now.date() - datetime.date.fromisoformat(date)).days * DAY_MINUTES + now.hour * 60 + now.minute


def runs_at(day: Day, now: datetime.datetime) -> bool:
    """All through its date, a little before an early start, and until well after a night's last truck."""
    if day.date is None:
        return False
    first = min(0, day.clock.start - EARLY_MINUTES)
    return (
        first
        <= minutes_since(day.date, at_terminal(day, now))
        < max(day.clock.start + DAY_MINUTES, _last(day) + _SHIFT_MINUTES)
    )


def minute_on(day: Day, now: datetime.datetime) -> int:
    """For a day that is not running, the time of day, on whichever side of midnight is nearer to its trucks."""
    now = at_terminal(day, now)
    if day.date and runs_at(day, now):
        return int(day.clock.elapsed(minutes_since(day.date, now), 2 if now.fold else 1))
    minute = now.hour * 60 + now.minute
    nearer = min(minute, minute + DAY_MINUTES, key=lambda one: _away(one, day.clock.start, _last(day)))
    return int(day.clock.elapsed(nearer))


def date_to_publish(day: Day, now: datetime.datetime) -> str:
    """Its own, or else today's. A night shift that is under way after midnight began yesterday."""
    began_yesterday = day.now > 1 and day.clock.minute_at(day.now) >= DAY_MINUTES <= minute_on(day, now)
    return day.date or (at_terminal(day, now).date() - datetime.timedelta(began_yesterday)).isoformat()


def minutes_away(published: Published, now: datetime.datetime) -> int:
    """How long until its plan begins, or since it ended. 0 while it runs."""
    return _away(minutes_since(published.date, at_terminal(published, now)), published.begins, published.ends)


def nearest(days: Iterable[Published], now: datetime.datetime) -> Published | None:
    """The one that is running, or else the nearest in time. Of two that run, the later."""
    return max(days, key=lambda day: (-minutes_away(day, now), day.date, day.published), default=None)


def _away(minute: int, first: int, last: int) -> int:
    return max(first - minute, minute - last, 0)


@once_each
def _last(day: Day) -> int:
    """The last minute that the day names, and at least a shift after its start."""
    slots = (max(truck.arrival, truck.due or 0, truck.leaves_by or 0) for _, truck in day.trucks())
    return max(day.clock.minute_at(max(slots, default=1)), day.clock.start + _SHIFT_MINUTES)
