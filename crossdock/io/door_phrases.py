"""Doors as a planner says them: "11-24 inbound, 21-24 closed 09:00-10:00, break 12:00-12:30"."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby
from typing import Literal

from crossdock.core.day import Day
from crossdock.core.door import DOOR_PREFIXES, Door, DoorUse
from crossdock.core.values import limits
from crossdock.core.values.clock import runs
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.words import listed, name_key
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.extract.terminal_sheets import period_slots

_USES: dict[str, DoorUse] = {"inbound": "inbound", "outbound": "outbound", "mixed": "both", "both": "both"}
_FILLERS = ("and", "are", "is", "door", "doors")
_RANGE = re.compile(
    r"(?P<stem>\D*?)(?P<first>\d{1,6})(?:\s*(?:[-–]|to)\s*(?P=stem)?(?P<last>\d{1,6}))?(?=\s|$)"
)
_ALL = re.compile(rf"all(?:\s+(?P<use>{'|'.join(_USES)})(?=\s))?(?=\s|$)", re.IGNORECASE)
_STOP = re.compile(r"\b(?:closed?|(?P<break>(?:lunch\s+)?breaks?))\b:?(?:\s+from)?", re.IGNORECASE)
_NO_BREAK = re.compile(r"no\s+breaks?", re.IGNORECASE)
_PERIOD = re.compile(r"\d{1,2}[:h]\d\d")
_NUMBERED = re.compile(r"(.*?)(\d+)")
_AUTOMATIC = re.compile(rf"(?:{'|'.join(DOOR_PREFIXES.values())}) \d+")


def with_door_phrases(day: Day, text: str) -> tuple[Day, list[str]]:
    """The day with its doors and breaks changed, and notes. Named doors replace the In 1, Out 1... of their use."""
    editor, phrases = _DoorEditor(day), list[str]()
    for part in filter(None, map(str.strip, re.split(r"[,;\n]", text))):
        if phrases and _PERIOD.match(part):
            phrases[-1] += f", {part}"
        else:
            phrases.append(part)
    for phrase in phrases:
        try:
            editor.apply(phrase)
        except InputError as error:
            raise InputError(f"{quoted(phrase)}: {problem}" for problem in error.problems) from None
    changed = replace(day, doors=tuple(editor.doors.values()), breaks=editor.breaks)
    stops = [f"The terminal has {breaks_text(changed)}."] * bool(day.breaks or changed.breaks)
    return changed, [*editor.log.notes, *stops, doors_text(changed.doors)]


def breaks_text(day: Day) -> str:
    """As in "a break 12:00–12:30"."""
    spans = [day.clock.span(*run) for run in runs(day.breaks)]
    return f"{'breaks' if spans[1:] else 'a break'} {listed(spans)}" if spans else "no break"


def doors_text(doors: Iterable[Door]) -> str:
    """As in "Inbound: 11–24. Outbound: 31–44. Cold: 21–24."."""
    doors = list(doors)
    groups = {
        word: [door for door in doors if door.use == use] for word, use in _USES.items() if word != "both"
    }
    for kind in sorted({kind for door in doors for kind in door.kinds}):
        groups[kind] = [door for door in doors if kind in door.kinds]
    return " ".join(
        f"{title[:1].upper()}{title[1:]}: {_ranges(door.id for door in group)}."
        for title, group in groups.items()
        if group
    )


def _ranges(names: Iterable[str]) -> str:
    def series(entry: tuple[int, str]) -> tuple[str, int]:
        numbered = _NUMBERED.fullmatch(entry[1])
        return (numbered[1], int(numbered[2]) - entry[0]) if numbered else (entry[1], entry[0])

    rows = ([name for _, name in row] for _, row in groupby(enumerate(names), series))
    return listed((f"{row[0]}–{row[-1]}" if row[1:] else row[0] for row in rows), 8)


class _DoorEditor:
    def __init__(self, day: Day) -> None:
        self.day, self.log, self.breaks = day, Log(), day.breaks
        self.doors = {name_key(door.id): door for door in day.doors}
        pinned = {truck.pin.door for _, truck in day.trucks()}
        self._replaceable = {
            key for key, door in self.doors.items() if _AUTOMATIC.fullmatch(door.id) and door.id not in pinned
        }

    def apply(self, phrase: str) -> None:
        stop = _STOP.match(phrase)
        if _NO_BREAK.fullmatch(phrase):
            self.breaks = frozenset()
        elif stop and stop["break"] and not self._own(phrase):
            self.breaks |= self._slots(phrase[stop.end() :], "break")
        else:
            self._apply_to_doors(phrase)

    def _apply_to_doors(self, phrase: str) -> None:
        names, rest = self._named(re.sub(r"(?i)^doors?\s+", "", phrase) if not self._own(phrase) else phrase)
        stop = _STOP.search(rest)
        said = rest[: stop.start()] if stop else rest
        words = [word for word in said.split() if word.lower() not in _FILLERS]
        if not words and not stop:
            raise InputError("say what these doors are, such as inbound, cold or closed 12:00-12:30.")
        if new := [name for name in names if name_key(name) not in self.doors]:
            self._add(new, next((_USES[word.lower()] for word in words if word.lower() in _USES), None))
        changes = [self._change(word) for word in words if word.lower() != "remove"]
        if stop and stop["break"]:
            self.breaks |= self._slots(rest[stop.end() :], "break")
            if len(names) < len(self.doors):
                self.log.note(f"A break stops every door. To shut only {_ranges(names)}, write 'closed'.")
        elif stop:
            closed = self._slots(rest[stop.end() :], "closure")
            changes.append(lambda door: replace(door, closed=door.closed | closed))
        for key in map(name_key, names):
            for change in changes:
                self.doors[key] = change(self.doors[key])
            if "remove" in map(str.lower, words):
                del self.doors[key]

    def _own(self, phrase: str) -> str | None:
        """The longest name of a present door with which the phrase begins."""
        names = (door.id for door in self.doors.values())
        return max(
            (name for name in names if f"{phrase} ".lower().startswith(f"{name} ".lower())),
            key=len,
            default=None,
        )

    def _named(self, phrase: str) -> tuple[list[str], str]:
        if found := _ALL.match(phrase):
            use = found["use"] and _USES[found["use"].lower()]
            return [door.id for door in self.doors.values() if use in (None, door.use)], phrase[found.end() :]
        found = _RANGE.match(phrase)
        if not (found and found["last"]) and (own := self._own(phrase)):
            return [own], phrase[len(own) :]
        if not found or _STOP.search(found["stem"]):
            raise InputError("begin with a door, a range of doors such as 11-24, or the word all or break.")
        first, last = int(found["first"]), int(found["last"] or found["first"])
        if not 0 <= last - first < limits.DOORS:
            raise InputError(f"a range runs upwards, over at most {limits.DOORS} doors.")
        names = [f"{found['stem']}{number:0{len(found['first'])}}" for number in range(first, last + 1)]
        self._replaceable.difference_update(map(name_key, names))
        return names, phrase[found.end() :]

    def _add(self, names: list[str], use: DoorUse | None) -> None:
        if use is None:
            raise InputError(
                f"there is no door {quoted(names[0])}. To add it, say inbound, outbound or mixed."
            )
        gone = [door for key, door in self.doors.items() if key in self._replaceable and door.use == use]
        if gone and not _AUTOMATIC.fullmatch(names[0]):
            self.doors = {key: door for key, door in self.doors.items() if door not in gone}
            self.log.note(f"{_ranges(names)} took the place of {_ranges(door.id for door in gone)}.")
        self.doors |= {name_key(name): Door(name, use) for name in names}

    def _change(self, word: str) -> Callable[[Door], Door]:
        if word.lower() in _USES:
            return lambda door: replace(door, use=_USES[word.lower()])
        if word.lower() == "open":
            return lambda door: replace(door, closed=frozenset())
        if word.lower() == "plain":
            return lambda door: replace(door, kinds=frozenset())
        if word[0].isdigit():
            raise InputError(
                f"{quoted(word)} is not a kind of door. Put a comma before other doors, and 'closed' before a time."
            )
        known = {name_key(truck.needs): truck.needs for _, truck in self.day.trucks() if truck.needs}
        return lambda door: replace(door, kinds=door.kinds | {known.get(name_key(word), word)})

    def _slots(self, periods: str, what: Literal["closure", "break"]) -> frozenset[int]:
        try:
            slots = period_slots(periods.replace(" and ", ", "), what, self.day.clock, self.log)
        except InputError:
            slots = frozenset()
        if not slots:
            when = "the break is" if what == "break" else "they are closed"
            raise InputError(f"write when {when} as 12:00-12:30.")
        return slots
