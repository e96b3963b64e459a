"""Reads past days in slots that round none of their booked times, as a log is judged against those to the minute."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Literal

from crossdock.analysis.edits.changes import timed_by_rate
from crossdock.core.values.errors import InputError
from crossdock.io.log_files import LoggedDay, LoggedDays

SlotMinutes = int | Literal["auto"] | None
# A long booked stay has too many slots of one minute.
_FINE_SLOTS = (1, 5)


def read_unrounded(
    read: Callable[[SlotMinutes], LoggedDays], asked: SlotMinutes, also: Iterable[float]
) -> LoggedDays:
    """In the slots that a plan would have, or else the longest part of them that fits. `also` are further times to fit."""
    try:
        usual = read(asked)
    except InputError:
        if asked:
            raise
        usual = read("auto")
    for minutes in _FINE_SLOTS:
        with suppress(InputError):
            fine = read(minutes)
            if not _is_same_but_finer(usual, fine):
                break
            lengths = (
                length for pair in zip(usual.days, fine.days, strict=True) for length in _to_fit(*pair, also)
            )
            fitting = math.gcd(*lengths)
            if all(one.day.slot_minutes == fitting for one in usual.days):
                break
            return fine if fitting == minutes else read(fitting)
    return usual


def _times(logged: LoggedDay) -> dict[tuple[object, str], int]:
    """The minutes and lengths that the files state."""
    day, found = logged.day, dict[tuple[object, str], int]()
    derived = {*logged.untimed, *timed_by_rate(day)}
    for key, truck in day.by_key.items():
        if key not in logged.unbooked:
            found[key, "arrival"] = day.clock.minute_at(truck.arrival)
        for name, slot in (("due", truck.due), ("departure", truck.leaves_by)):
            if slot:
                found[key, name] = day.clock.minute_at(slot + 1)
        if key not in derived:
            found[key, "stay"] = day.clock.start + day.timing.working_minutes(truck)
    return found


def _is_same_but_finer(usual: LoggedDays, fine: LoggedDays) -> bool:
    """Files that count in slots mean other times when those are shorter."""
    if [one.day.by_key.keys() for one in usual.days] != [one.day.by_key.keys() for one in fine.days]:
        return False
    for coarse, finer in zip(usual.days, fine.days, strict=True):
        rounded, exact = _times(coarse), _times(finer)
        differences = (abs(rounded[name] - exact[name]) for name in rounded.keys() & exact.keys())
        if max(differences, default=0) >= coarse.day.slot_minutes or _counts_in_slots(coarse, finer):
            return False
    return True


def _counts_in_slots(coarse: LoggedDay, finer: LoggedDay) -> bool:
    """The trucks have the same slot numbers on both clocks, and not only the first."""

    def numbers(logged: LoggedDay) -> list[int]:
        day = logged.day
        booked = [truck.arrival for key, truck in day.by_key.items() if key not in logged.unbooked]
        timed = (truck for key, truck in day.by_key.items() if key not in logged.untimed)
        return [*booked, *(day.timing.working_minutes(truck) // day.slot_minutes for truck in timed)]

    return numbers(coarse) == numbers(finer) and max(numbers(coarse), default=1) > 1


def _to_fit(coarse: LoggedDay, finer: LoggedDay, also: Iterable[float]) -> Iterator[int]:
    yield coarse.day.slot_minutes
    for minute in (*_times(finer).values(), *also):
        yield round(minute) - coarse.day.clock.start
