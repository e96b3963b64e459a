"""The trucks and doors that a log's names stand for."""

import re
from collections import defaultdict
from collections.abc import Iterable

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.truck import TruckKey
from crossdock.core.values.words import name_key
from crossdock.io.reading.build.visits import vehicle_of
from crossdock.io.reading.cells.codes import bare_code
from crossdock.io.reading.cells.vocabulary import WORDS, entries, plain_words

_DOOR_WORDS = frozenset(" ".join(entries(WORDS["facts"]["actual_door"]["vague"])).split()) | {
    "gate",
    "no",
    "nr",
    "n",
}


def _unguarded(name: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a name such as =1+1."""
    return re.sub(r"^'(?= *[-=+@])", "", name).strip()


def _loose(name: str) -> str:
    """Without the dashes of a plate, or the zeros that a spreadsheet drops."""
    return bare_code(re.sub(r"[-.\s]", "", name)) or name


class TruckNames:
    def __init__(self, day: Day) -> None:
        self._named: dict[str, list[TruckKey]] = defaultdict(list)
        self._loose: dict[str, list[TruckKey]] = defaultdict(list)
        for key in day.by_key:
            for name in {name_key(key[1]), name_key(vehicle_of(key[1]))}:
                self._named[name].append(key)
            self._loose[_loose(vehicle_of(key[1]))].append(key)

    def of(self, name: str, visit: str = "") -> list[TruckKey]:
        """Each visit of a vehicle, unless the name or the number of its load says which."""
        found = (visit and self._named.get(name_key(f"{name} ({visit})"))) or self._named.get(name_key(name))
        if found:
            # A day may keep names apart that differ only in case.
            spellings = {vehicle_of(key[1]) for key in found}
            as_written = [key for key in found if vehicle_of(key[1]) == name]
            is_twice = any(len({vehicle_of(k[1]) for k in found if k[0] == key[0]}) > 1 for key in as_written)
            return as_written if len(spellings) > 1 and is_twice else found
        if _unguarded(name) != name:
            return self.of(_unguarded(name), visit)
        loose = self._loose.get(_loose(name), [])
        return loose if len({name_key(vehicle_of(key[1])) for key in loose}) == 1 else []


def _door_key(name: str) -> str:
    parts = [part for word in plain_words(name) for part in re.findall(r"[0-9]+|[^0-9]+", word)]
    kept = [part for part in parts if part not in _DOOR_WORDS] or parts
    return " ".join(part.lstrip("0") or "0" for part in kept)


def _number_of(name: str) -> str | None:
    numbers = re.findall(r"[0-9]+", name)
    return numbers[0].lstrip("0") or "0" if len(numbers) == 1 else None


def doors_named(name: str, doors: Iterable[Door]) -> list[Door]:
    """ "6", "06", "Door 6" and "Dock 6" are one. A bare number also fits D6, or both "In 6" and "Out 6"."""
    doors, key = list(doors), _door_key(re.sub(r"^([0-9]+)[.,]0+$", r"\1", name))
    return (
        [door for door in doors if door.id == name]
        or [door for door in doors if name_key(door.id) in (name_key(name), name_key(_unguarded(name)))]
        or [door for door in doors if _door_key(door.id) == key]
        or [door for door in doors if key.isdecimal() and _number_of(door.id) == key]
        or [door for door in doors if key.startswith("d ") and _door_key(door.id) == key[2:]]
    )
