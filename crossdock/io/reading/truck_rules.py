"""Turns what was written about each truck into slots, rounding to the safe side."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from typing import Any

from crossdock.core import limits
from crossdock.core.clock import Clock, minutes_of
from crossdock.core.day import Door, Pin, Truck
from crossdock.core.errors import InputError, quoted
from crossdock.core.words import counted, listed
from crossdock.io.reading.draft import Draft, DraftTruck, Entry
from crossdock.io.reading.sheet import Broken, text_of
from crossdock.io.reading.times import Calendar, Moment, minutes_in, moment_of, shift_start
from crossdock.io.reading.vocabulary import plain, plain_words, time_unit

_TIMES = ("arrival", "due", "pinned_time")
NO_NEED = ("any", "none", "no", "n a", "nenhum", "nenhuma", "qualquer", "nao")
_ROUNDED = {
    "arrival": "arrival up",
    "due": "due time down",
    "duration": "duration up",
    "pinned_time": "pin up",
}


class TruckRules:
    def __init__(self, draft: Draft, start: str | None, slot_minutes: int) -> None:
        self.draft, self.log = draft, draft.log
        self._trucks = [truck for side in draft.sides.values() for truck in side.values()]
        moments = {rule: self._moments(rule) for rule in _TIMES}
        self._calendar = Calendar(moment for found in moments.values() for moment in found)
        if start is None:
            arrivals = [self._calendar.minutes(moment) for moment in moments["arrival"]]
            start = shift_start(arrivals, dated=any(moment.dates for moment in moments["arrival"]))
            if any(moments.values()):
                self.log.note(
                    f"The day starts at {start}, in slots of {slot_minutes} min (--start, --slot-minutes)."
                )
        self.clock = Clock(int(minutes_of(start)), slot_minutes)
        self._rounded: Counter[str] = Counter()
        self._early: list[str] = []
        self._names: dict[str, dict[str, str]] = {}
        self._ask_about_small_durations()

    def trucks(self, doors: tuple[Door, ...]) -> list[tuple[Truck, ...]]:
        """The inbound trucks, then the outbound ones. Kinds and door names take the doors' spelling."""
        self._names = {
            "needs": {self.draft.key(kind): kind for door in doors for kind in door.kinds},
            "pinned_door": {self.draft.key(door.id): door.id for door in doors},
        }
        sides = [tuple(map(self._truck, side.values())) for side in self.draft.sides.values()]
        if self._rounded:
            parts = (
                f"{counted(count, _ROUNDED[rule].rpartition(' ')[0])} {_ROUNDED[rule].split()[-1]}"
                for rule, count in self._rounded.items()
            )
            self.log.note(
                f"Rounded to the {self.clock.slot_minutes} min slots, to the safe side: {listed(parts)}."
            )
        if self._early:
            self.log.note(
                f"Arriving before the day starts, so counted from {self.clock.begins(1)}: {listed(self._early)}."
            )
        return sides

    def _entries(self, rule: str) -> list[Entry]:
        return [entry for truck in self._trucks for entry in truck.rules.get(rule, [])]

    def _moments(self, rule: str) -> list[Moment]:
        moments = []
        for entry in self._entries(rule):
            with suppress(InputError):
                if time_unit(entry.header) != "slots":
                    moments.append(moment_of(entry.cell))
        return moments

    def _ask_about_small_durations(self) -> None:
        bare = [
            e for e in self._entries("duration") if not time_unit(e.header) and text_of(e.cell).isdecimal()
        ]
        if bare and all(len(text_of(entry.cell)) == 1 for entry in bare):
            remedy = "could be minutes, hours or slots. Put the unit in the header, as in 'Duration (slots)'."
            self.log.bad_cell(bare[0].place, bare[0].cell, remedy)
        elif bare:
            self.log.note("Durations with no unit were read as minutes.")

    def _truck(self, draft: DraftTruck) -> Truck:
        values: dict[str, Any] = {}
        for rule, entries in draft.rules.items():
            for entry in entries:
                try:
                    value = self._value(rule, entry, draft.name)
                except InputError as error:
                    self.log.bad_cell(entry.place, entry.cell, str(error))
                    continue
                if value is not None and values.setdefault(rule, value) != value:
                    first = f"{quoted(text_of(entries[0].cell))} on an earlier line of {quoted(draft.name)}"
                    self.log.bad_cell(
                        entry.place,
                        entry.cell,
                        f"differs from {first}. Give a truck one value, and each visit its own name.",
                    )
        pin = Pin(values.pop("pinned_time", None), values.pop("pinned_door", None))
        return Truck(draft.name, draft.load, pin=pin, **values)

    def _value(self, rule: str, entry: Entry, truck: str) -> Any:
        if isinstance(entry.cell, Broken):
            raise InputError("")
        if rule in self._names:
            name = self.draft.name(entry.cell)
            known = self._names[rule].get(self.draft.key(name))
            if known is None and rule == "pinned_door":
                raise InputError("is not one of the day's doors. Add the door or remove the pin.")
            if known is None and plain(name) in NO_NEED and not self.draft.exact_names:
                return None
            return self._names[rule].setdefault(self.draft.key(name), name)
        if rule in ("priority", "capacity"):
            number = entry.numbers.read(entry.row, entry.column, entry.header)
            if number == 0 or (rule == "priority" and (number or 0) > limits.PRIORITY):
                raise InputError(
                    f"is out of range. Use a number above 0, up to {limits.PRIORITY:,}, or leave it blank."
                )
            return Fraction(number, 1000) if number and "kg" in plain_words(entry.header) else number
        slots = self._duration(entry) if rule == "duration" else self._slot(rule, entry, truck)
        most = limits.DURATION if rule == "duration" else limits.SLOTS
        if not 1 <= slots <= most:
            raise InputError(
                f"comes to slot {slots:,}, outside 1 to {most:,}. Check it, the day's start and the slot length."
            )
        return slots

    def _duration(self, entry: Entry) -> int:
        minutes = minutes_in(entry.cell, time_unit(entry.header), self.clock.slot_minutes)
        self._count_rounding("duration", minutes)
        return self.clock.slots_for(minutes)

    def _slot(self, rule: str, entry: Entry, truck: str) -> int:
        text, clock = text_of(entry.cell), self.clock
        if time_unit(entry.header) == "slots":
            if not text.isdecimal() or len(text) > 9:
                raise InputError("is not a slot number. Use a whole number from 1.")
            return int(text)
        moment = moment_of(entry.cell)
        minutes = self._calendar.minutes(moment)
        self._count_rounding(rule, minutes - clock.start)
        if moment.dates and minutes < clock.start:
            slot = 0 if rule == "due" else 1
        else:
            slot = clock.due_slot(minutes) if rule == "due" else clock.arrival_slot(minutes)
        if rule == "arrival" and minutes < clock.start and slot == 1:
            self._early.append(truck)
        if rule == "due" and slot < 1:
            raise InputError(
                f"is before the first slot ends, at {clock.ends(1)}. Start the day earlier or move the due time."
            )
        return slot

    def _count_rounding(self, rule: str, minutes: float) -> None:
        if minutes % self.clock.slot_minutes:
            self._rounded[rule] += 1
