"""A time that was typed on a phone, as a minute of the day."""

import re

from crossdock.core.values.clock import DAY_MINUTES, Clock, minutes_of, split_turn
from crossdock.core.values.errors import InputError

# Two clocks differ by a little.
_AHEAD_MINUTES = 5
_BEFORE_THE_START = 12 * 60


def past_minute(text: str, clock: Clock, now: int) -> int:
    """The last time that the clock showed it, which may be before midnight."""
    minutes, latest = _meanings(text, clock, now), now + _AHEAD_MINUTES
    minute = max((minute for minute in minutes if minute <= latest), default=minutes[0])
    if not min(clock.start, now) - _BEFORE_THE_START <= minute <= latest:
        raise InputError(
            f"{clock.time_of_day(min(minutes, key=lambda one: abs(one - now)))} is still to come, as it is "
            f"{clock.time_of_day(now)} now. Give the time at which it happened."
        )
    return minute


def nearest_minute(text: str, clock: Clock, planned: int) -> int:
    """For a day that is not running, where the time now says nothing."""
    return min(_meanings(text, clock, planned), key=lambda minute: abs(minute - planned))


def _meanings(text: str, clock: Clock, near: int) -> list[int]:
    """The minutes within a day or so at which the clock shows it. A phone's number pad has no colon, so 903 is 09:03."""
    text, turn = split_turn(text.strip())
    wall = int(minutes_of(re.sub(r"^(\d{1,2})(\d\d)$", r"\1:\2", text)))
    days = (near - wall) // DAY_MINUTES
    walls = [wall] if "+" in text else [wall + (days + more) * DAY_MINUTES for more in (-1, 0, 1)]
    return [int(clock.elapsed(one, its)) for one in walls for its in (turn or 1, turn or 2)]
