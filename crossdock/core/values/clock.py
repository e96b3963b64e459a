"""Slots and clock times. Times round so that a plan in slots still holds on the clock.

A day's *minutes* are elapsed time, and agree with the wall clock at its start. On the night that the clocks change
the two part, and `Clock` alone converts between them.
"""

import datetime
import math
import re
from dataclasses import dataclass, replace

from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.zones import ClockChange, Turn, change_near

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
_TURN = re.compile(r" ?\((1st|2nd)\)| (1st|2nd)(?= ?\+|$)", re.IGNORECASE)
TURN_MARKS = ("", " (1st)", " (2nd)")


def split_turn(text: str) -> tuple[str, Turn]:
    """Take the mark out of "02:30 (2nd)"."""
    if not (found := _TURN.search(text)):
        return text, 0
    return text[: found.start()] + text[found.end() :], 1 if "1" in found[0] else 2


def minutes_of(text: str) -> float:
    """Read 06:30, 6h30, 6:30 pm or 01:00 +1 (the next day) as minutes after midnight."""
    found = _TIME.fullmatch(split_turn(text.strip())[0].lower())
    if found and (found["minute"] or found["mark"] == "h" or found["half"]):
        hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
        if minute < 60 and second < 60 and (1 <= hour <= 12 if found["half"] else hour < 48):
            if found["half"]:
                hour = hour % 12 + (12 if found["half"] == "p" else 0)
            return int(found["days"] or 0) * DAY_MINUTES + hour * 60 + minute + second / 60
    raise InputError(f"{quoted(text)} is not a time. Write it as 06:30, or 01:00 +1 for the next day.")


def time_text(minutes: int, turn: Turn = 0) -> str:
    days, rest = divmod(minutes, DAY_MINUTES)
    return f"{rest // 60:02}:{rest % 60:02}{TURN_MARKS[turn]}" + (f" {days:+}" if days else "")


def heading_time(text: str) -> str:
    """A tick or a column has no room for both "(2nd)" and "+1", and its neighbours show the day."""
    return text.partition(" +")[0] if "(" in text else text


@dataclass(frozen=True)
class Clock:
    """Slot 1 begins `start` minutes after midnight."""

    start: int
    slot_minutes: int
    change: ClockChange | None = None

    def on(self, date: str | None, time_zone: str | None) -> "Clock":
        """On that date, in that zone. A start in an hour that is skipped moves on with the clocks."""
        change = change_near(date, self.start, time_zone) if date and time_zone else None
        clock = replace(self, change=change)
        start = int(clock.wall(self.start))
        return clock if start == self.start else Clock(start, self.slot_minutes).on(date, time_zone)

    @property
    def start_text(self) -> str:
        return time_text(self.start)

    def wall(self, minute: float) -> float:
        """What the wall clock shows at a minute of the day, in minutes after midnight."""
        change = self.change
        if change is None:
            return minute
        return minute + (change.before if minute < change.at else change.after)

    def turn_at(self, minute: float) -> Turn:
        change = self.change
        if change is None or not change.is_odd(self.wall(minute)):
            return 0
        return 1 if minute < change.at else 2

    def elapsed(
        self, wall: float, turn: Turn = 0, *, is_deadline: bool = False, not_before: float = -math.inf
    ) -> float:
        """The minute of the day at which the wall clock shows a time.

        One that comes twice is the first, unless `turn` or `not_before` rules that out. One that is skipped moves on
        with the clocks, so 02:30 is 03:30; but a deadline is the moment of the change.
        """
        change = self.change
        if change is None:
            return wall
        first, second = wall - change.before, wall - change.after
        if not change.is_odd(wall):
            return first if wall < change.odd_hour[0] else second
        if not change.goes_back:
            return change.at if is_deadline else first
        return second if turn == 2 or (not turn and first < not_before) else first

    def period(self, since: float, until: float, turns: tuple[Turn, Turn] = (0, 0)) -> tuple[float, float]:
        """A period on the wall clock, as minutes of the day. One within the odd hour keeps its length."""
        change = self.change
        if change and not any(turns) and change.odd_hour[0] <= since <= until <= change.odd_hour[1]:
            return since - change.before, until - change.before
        begins = self.elapsed(since, turns[0], is_deadline=True)
        return begins, self.elapsed(until, turns[1], not_before=begins)

    def text(self, minute: int) -> str:
        """A minute of the day as the wall clock shows it: 06:30, 01:00 +1, or 02:30 (2nd) +1."""
        if self.change is None:
            return time_text(minute)
        return time_text(int(self.wall(minute)), self.turn_at(minute))

    def time_of_day(self, minute: int) -> str:
        return time_text(int(self.wall(minute)) % DAY_MINUTES, self.turn_at(minute))

    def dated_text(self, minute: int, date: str) -> str:
        """`date` is the day's."""
        later = datetime.timedelta(self.wall(minute) // DAY_MINUTES)
        return f"{datetime.date.fromisoformat(date) + later} {self.time_of_day(minute)}"

    def typed(self, text: str, busy_until: int, not_before: float = -math.inf) -> float:
        """A time that someone typed, as a minute of the day."""
        wall = self.on_the_day(minutes_of(text), busy_until)
        return self.elapsed(wall, split_turn(text.strip())[1], not_before=not_before)

    def change_text(self, last_slot: int) -> str:
        """A sentence on the change of the clocks, if the slots up to this one meet it."""
        change = self.change
        if change is None or change.at <= self.start or self.minute_at(last_slot + 1) < change.odd_hour[0]:
            return ""
        early, late = (time_text(wall % DAY_MINUTES) for wall in change.odd_hour)
        if change.goes_back:
            return f"The clocks go back from {late} to {early}: (1st) is before that, and (2nd) after."
        return f"The clocks go forward from {early} to {late}."

    def begins(self, slot: int) -> str:
        return self.text(self.minute_at(slot))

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

    def arrival_slot(self, wall: float, busy_until: int = 0, turn: Turn = 0) -> int:
        """The first slot that begins at or after the time.

        A time shortly before the start is slot 1, unless the day's last slot, `busy_until`, is as near to it.
        """
        minute = self.elapsed(self.on_the_day(wall, busy_until), turn)
        return max(1, self.slots_for(minute - self.start) + 1)

    def on_the_day(self, wall: float, busy_until: int = 0) -> float:
        """A time of day on this day's wall clock: the same, or 24 hours on if it means the night that follows."""
        ends = self.wall(self.start + busy_until * self.slot_minutes)
        that_night = wall < self.start and wall + DAY_MINUTES - ends <= EARLY_MINUTES
        return wall + DAY_MINUTES if wall < self.start - EARLY_MINUTES or that_night else wall

    def due_slot(self, wall: float, turn: Turn = 0) -> int:
        """The last slot that ends by the time: 0 if none does. A time before the shift is tomorrow's."""
        if wall < self.start and not self._is_after_start(wall, turn):
            wall += DAY_MINUTES
        return math.floor((self.elapsed(wall, turn, is_deadline=True) - self.start) / self.slot_minutes)

    def _is_after_start(self, wall: float, turn: Turn) -> bool:
        """02:10 (2nd) is after a start at 02:30."""
        return turn == 2 and self.elapsed(wall, turn) > self.start

    def closed_slots(self, since: float, until: float, turns: tuple[Turn, Turn] = (0, 0)) -> range:
        """Every slot that a period on the wall clock touches. It may cross midnight."""
        if until < since and turns != (1, 2):
            until += DAY_MINUTES
        if until <= self.start and not self._is_after_start(until, turns[1]):
            since, until = since + DAY_MINUTES, until + DAY_MINUTES
        since, until = self.period(since, until, turns)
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
