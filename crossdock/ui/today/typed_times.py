"""A time that was typed on a phone, as a minute of the day."""

import re

from crossdock.core.values.clock import DAY_MINUTES, minutes_of, time_text
from crossdock.core.values.errors import InputError

# Two clocks differ by a little.
_AHEAD_MINUTES = 5
_BEFORE_THE_START = 12 * 60


def past_minute(text: str, start: int, now: int) -> int:
    """The last time that the clock showed it, which may be before midnight. `start` is the day's."""
    minute = _minute(text)
    if "+" not in text:
        minute += (now + _AHEAD_MINUTES - minute) // DAY_MINUTES * DAY_MINUTES
    if not min(start, now) - _BEFORE_THE_START <= minute <= now + _AHEAD_MINUTES:
        raise InputError(
            f"{time_text(minute % DAY_MINUTES)} is still to come, as it is {time_text(now % DAY_MINUTES)} now. "
            "Give the time at which it happened."
        )
    return minute


def nearest_minute(text: str, planned: int) -> int:
    """For a day that is not running, where the time now says nothing."""
    minute = _minute(text)
    return minute if "+" in text else minute + round((planned - minute) / DAY_MINUTES) * DAY_MINUTES


def _minute(text: str) -> int:
    """A phone's number pad has no colon, so 903 is 09:03."""
    return int(minutes_of(re.sub(r"^(\d{1,2})(\d\d)$", r"\1:\2", text.strip())))
