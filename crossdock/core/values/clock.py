"""Slots and clock times. Times round so that a plan in slots still holds on the clock."""

import math
import re
from dataclasses import dataclass

from crossdock.core.values.errors import InputError, quoted

DAY_MINUTES = 24 * 60
# An arrival this little before the shift is a truck already waiting, not tomorrow's.
EARLY_MINUTES = 4 * 60

_TIME = re.compile(
    r"""(?P<hour>[0-9]{1,3})
        (?:\s*(?P<mark>[:h.])\s*(?:(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:\.[0-9]+)?)?)?)?
        \s*(?:min|m|hs?|hrs?)?\s*(?:(?P<half>[ap])\.?\s?m\.?)?
        \s*(?:\(?\+\s*(?P<days>[0-9]{1,5})\s*d?\)?)?""",
    re.VERBOSE,
)


def minutes_of(text: str) -> float:
    """Read 06:30, 6h30, 6:30 pm or 01:00 +1 (the next day) as minutes after midnight."""
    found = _TIME.fullmatch(text.strip().lower())
    if found and (found["minute"] or found["mark"] == "h" or found["half"]):
        hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
        if minute < 60 and second < 60 and (1 <= hour <= 12 if found["half"] else hour < 48):
            if found["half"]:
                hour = hour % 12 + (12 if found["half"] == "p" else 0)
            return int(found["days"] or 0) * DAY_MINUTES + hour * 60 + minute + second / 60
    raise InputError(f"{quoted(text)} is not a time. Write it as 06:30, or 01:00 +1 for the next day.")


def time_text(minutes: int) -> str:
    days, rest = divmod(minutes, DAY_MINUTES)
    return f"{rest // 60:02}:{rest % 60:02}" + (f" {days:+}" if days else "")


@dataclass(frozen=True)
class Clock:
    """Slot 1 begins `start` minutes after midnight."""

    start: int
    slot_minutes: int

    def begins(self, slot: int) -> str:
        return time_text(self.minute_at(slot))

    def ends(self, slot: int) -> str:
        return self.begins(slot + 1)

    def minute_at(self, slot: int) -> int:
        """When the slot begins, in minutes after midnight."""
        return self.start + (slot - 1) * self.slot_minutes

    def slot_at(self, minute: int) -> int:
        """The slot that a minute of the day is in. All before the start are in slot 1."""
        return max(1, (minute - self.start) // self.slot_minutes + 1)

    def slot_from(self, minute: int) -> int:
        """The first slot that begins at or after a minute of the day."""
        return max(1, self.slots_for(minute - self.start) + 1)

    def span(self, first: int, last: int) -> str:
        return f"{self.begins(first)}–{self.ends(last)}"

    def arrival_slot(self, minutes: float, busy_until: int = 0) -> int:
        """The first slot that begins at or after the time.

        A time shortly before the start is slot 1, unless the day's last slot, `busy_until`, is as near to it.
        """
        return max(1, self.slots_for(self.on_the_day(minutes, busy_until) - self.start) + 1)

    def on_the_day(self, minutes: float, busy_until: int = 0) -> float:
        """A time of day as a minute of this day: the same, or 24 hours on if it means the night that follows."""
        ends = self.start + busy_until * self.slot_minutes
        that_night = minutes < self.start and minutes + DAY_MINUTES - ends <= EARLY_MINUTES
        return minutes + DAY_MINUTES if minutes < self.start - EARLY_MINUTES or that_night else minutes

    def due_slot(self, minutes: float) -> int:
        """The last slot that ends by the time: 0 if none does. A time before the shift is tomorrow's."""
        if minutes < self.start:
            minutes += DAY_MINUTES
        return math.floor((minutes - self.start) / self.slot_minutes)

    def closed_slots(self, since: float, until: float) -> range:
        """Every slot that the period touches. It may cross midnight."""
        if until < since:
            until += DAY_MINUTES
        if until <= self.start:
            since, until = since + DAY_MINUTES, until + DAY_MINUTES
        first = math.floor((since - self.start) / self.slot_minutes) + 1
        return range(max(1, first), self.slots_for(until - self.start) + 1)

    def slots_for(self, minutes: float) -> int:
        return math.ceil(minutes / self.slot_minutes)


def runs(slots: frozenset[int] | set[int]) -> list[tuple[int, int]]:
    """Group slots into (first, last) runs of consecutive ones."""
    found: list[tuple[int, int]] = []
    for slot in sorted(slots):
        if found and found[-1][1] == slot - 1:
            found[-1] = (found[-1][0], slot)
        else:
            found.append((slot, slot))
    return found
