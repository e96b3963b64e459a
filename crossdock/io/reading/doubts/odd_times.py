"""Times that are each well written, and make no sense together."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from crossdock.core.values.clock import DAY_MINUTES, time_text
from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.build.day_calendar import moment_for
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.doubts.evidence import Evidence, ReadTruck, places
from crossdock.io.reading.extract.gathered import Entry

_HOUR, _HALF_DAY = 60, DAY_MINUTES // 2
_SAYS_HALF = re.compile(r"(?<![a-z])[ap]\.? ?m\b", re.IGNORECASE)
_PADDED = re.compile(r"(?:^|[ T])0[0-9][:.h]?[0-9]{2}")
# With fewer, neither an order nor a usual time of day shows.
_FEWEST_ARRIVALS = 6
_OUT_OF_ORDER = 3 * _HOUR
_MOST_FAR = 20
_FAR, _FAR_FOR_A_COLLECTION = 10 * _HOUR, 15 * _HOUR
# For a truck that comes to load before there are goods, or brings goods after the last departure.
_FAR_FROM_ANY_USE = 6 * _HOUR


class Time(NamedTuple):
    """`minute` is where it lies in the day, and `written` the time of day that its cell gives."""

    read: ReadTruck
    rule: str
    entry: Entry
    minute: float
    written: float

    @property
    def text(self) -> str:
        return text_of(self.entry.cell)


def doubt_times(evidence: Evidence, *, under_way: bool) -> None:
    """In a day that is `under_way`, a truck that is late or out of order is news, and no slip."""
    times = _times(evidence)
    if _doubt_afternoon(evidence, times) or under_way:
        return
    _doubt_due_times(evidence, times)
    arrivals = [time for time in times if time.rule == "arrival"]
    # Several days have a warning of their own.
    if len(arrivals) >= _FEWEST_ARRIVALS and not _spans_dates(evidence, arrivals):
        _doubt_far_times(evidence, arrivals, times)
        _doubt_order(evidence, arrivals)


def _spans_dates(evidence: Evidence, arrivals: list[Time]) -> bool:
    minutes = [time.minute for time in arrivals]
    return len(evidence.log.dates) > 1 and max(minutes) - min(minutes) >= DAY_MINUTES


def _times(evidence: Evidence) -> list[Time]:
    clock, found = evidence.day.clock, []
    for read in evidence.trucks:
        for rule in ("arrival", "due", "leaves_by"):
            entries, slot = read.rules.get(rule), getattr(read.truck, rule)
            if not entries or not slot or not (moment := moment_for(rule, entries[0], read.rules)):
                continue
            minute: float = clock.minute_at(slot if rule == "arrival" else slot + 1)
            # Undo the rounding to slots.
            rounding = (moment.minutes - minute + _HALF_DAY) % DAY_MINUTES - _HALF_DAY
            if abs(rounding) < clock.slot_minutes:
                minute += rounding
            found.append(Time(read, rule, entries[0], minute, moment.minutes))
    return found


def _where(times: Iterable[Time]) -> str:
    return places((time.entry.numbers.sheet, time.entry.row) for time in times)


def _told(times: Iterable[Time]) -> str:
    return listed(dict.fromkeys(f"{quoted(time.read.truck.id)} at {time.text}" for time in times))


def _in_listed_order(arrivals: Iterable[Time]) -> list[list[Time]]:
    """For each side of each sheet."""
    lists = defaultdict(list)
    for time in arrivals:
        lists[time.entry.numbers.sheet, time.read.side].append(time)
    return [sorted(times, key=lambda time: time.entry.row) for times in lists.values()]


def _doubt_afternoon(evidence: Evidence, times: list[Time]) -> bool:
    """No time is past 12:59, and the day is shorter if its smallest hours are the afternoon's."""
    hours = sorted({time.written for time in times})
    if len(hours) < 2 or hours[0] < _HOUR or hours[-1] >= 13 * _HOUR:
        return False
    lull, last = max((later - earlier, earlier) for earlier, later in pairwise(hours))
    if last >= 7 * _HOUR or lull <= hours[0] + _HALF_DAY - hours[-1]:
        return False
    early = [time for time in times if time.written <= last]
    if any(_SAYS_HALF.search(time.text) or _is_dated_next_day(time) for time in early):
        return False
    arrivals = [time for time in times if time.rule == "arrival"]
    lists = [[time.written for time in some] for some in _in_listed_order(arrivals)]
    follows_the_morning = any(a > last >= b for some in lists for a, b in pairwise(some))
    morning = {time.read for time in arrivals if time.written > last}
    leaves_first = any(time.read in morning for time in early)
    if any(isinstance(time.entry.cell, str) and _PADDED.search(time.text) for time in early):
        # 01:30 is how a clock of 24 hours writes it, so only a list that is sorted by the afternoon tells.
        shifted = [[hour + _HALF_DAY if hour <= last else hour for hour in some] for some in lists]
        is_likely = follows_the_morning and all(some == sorted(some) for some in shifted)
    else:
        is_likely = follows_the_morning or leaves_first or all(t.read.side == "outbound" for t in early)
    if is_likely:
        evidence.warn(
            f"{_where(early)}: {listed(dict.fromkeys(time.text for time in early))} had no am or pm, and "
            f"{'were' if len({time.text for time in early}) > 1 else 'was'} read as before dawn. "
            f"For the afternoon, write {time_text(int(early[0].written) + _HALF_DAY)} or add pm.",
            (time.read for time in early),
        )
    return is_likely


def _is_dated_next_day(time: Time) -> bool:
    moment = moment_for(time.rule, time.entry, time.read.rules)
    return bool(moment and moment.dates) and time.minute >= DAY_MINUTES


def _with_day(time: Time) -> str:
    is_implied = time.minute >= DAY_MINUTES and not _is_dated_next_day(time)
    return time_text(int(time.minute)) if is_implied else time.text


def _doubt_due_times(evidence: Evidence, times: list[Time]) -> None:
    comes = {time.read: time for time in times if time.rule == "arrival"}
    early = [time for time in times if time.read in comes and time.minute < comes[time.read].minute]
    if not early:
        return
    cases = listed(
        (
            f"{quoted(t.read.truck.id)} is due at {t.text} but arrives at {_with_day(comes[t.read])}"
            for t in early
        ),
        3,
    )
    text = f"{_where(early)}: {cases}."
    ends = [time for time in times if time.rule != "arrival" and time.read in comes]
    if len(early) == len(ends) > 1:
        text = Correctable(
            f"{text} If the two columns are swapped, choose {quoted(early[0].entry.header)} as the arrival.",
            "--column arrival=HEADER",
        )
    else:
        text += " Check am and pm, the date and the time zone."
    evidence.warn(text, (time.read for time in early))


def _doubt_far_times(evidence: Evidence, arrivals: list[Time], times: list[Time]) -> None:
    ordered = sorted(arrivals, key=lambda time: time.minute)
    for count in range(1, 2 + min(_MOST_FAR, len(ordered) // 20)):
        first, last = ordered[:count], ordered[-count:]
        before = ordered[count].minute - first[-1].minute
        after = last[0].minute - ordered[-count - 1].minute
        # A trailer may well be dropped the evening before.
        are_dropped = all(time.read.truck.dropped for time in first)
        if before >= (_FAR_FROM_ANY_USE if _are_outbound(first) else _FAR) and not are_dropped:
            _warn_of_far(evidence, first, before, "before")
        if after >= _FAR_FROM_ANY_USE:
            alone = {time.read for time in last}
            lull = last[0].minute - max(time.minute for time in times if time.read not in alone)
            if lull >= _far_after(last, times):
                _warn_of_far(evidence, last, after, "after")


def _far_after(last: list[Time], times: list[Time]) -> int:
    if _are_outbound(last):
        return _FAR_FOR_A_COLLECTION if last[-1].minute < DAY_MINUTES else _FAR
    leaving = {time.read for time in times if time.read.side == "outbound" and time.rule != "arrival"}
    return _FAR_FROM_ANY_USE if leaving else _FAR


def _are_outbound(times: list[Time]) -> bool:
    return all(time.read.side == "outbound" for time in times)


def _warn_of_far(evidence: Evidence, far: list[Time], minutes: float, when: str) -> None:
    evidence.warn(
        f"{_where(far)}: {_told(far)} {'come' if far[1:] else 'comes'} {int(minutes // _HOUR)} hours {when} "
        "every other truck. Check am and pm, and the date.",
        (time.read for time in far),
    )


def _doubt_order(evidence: Evidence, arrivals: list[Time]) -> None:
    """The ends of a list are left alone: that is where a late booking is added."""
    for times in _in_listed_order(arrivals):
        minutes = [time.minute for time in times]
        strays = [k for k in range(1, len(times) - 1) if _is_stray(*minutes[k - 1 : k + 2])]
        if not 0 < len(strays) <= 1 + len(times) // 30:
            continue
        kept = set(range(len(times))).difference(strays)
        rest = [minutes[k] for k in sorted(kept)]
        odd = [
            times[k] for k in strays if (times[k].read.side, times[k].read.truck.id) not in evidence.doubted
        ]
        if odd and len(set(rest)) >= _FEWEST_ARRIVALS and rest == sorted(rest):
            before, after = times[strays[0] - 1], times[strays[0] + 1]
            evidence.warn(
                f"{_where(odd)}: the list is in order of time, but for {_told(odd)}. "
                f"Check it: its place is between {before.text} and {after.text}.",
                (time.read for time in odd),
            )


def _is_stray(before: float, minute: float, after: float) -> bool:
    return before <= after and not before - _OUT_OF_ORDER < minute < after + _OUT_OF_ORDER
