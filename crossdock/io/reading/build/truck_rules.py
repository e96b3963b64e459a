"""Turns what was written about each truck into slots, rounding to the safe side."""

from collections import Counter, defaultdict
from typing import Any

from crossdock.core.door import Door
from crossdock.core.fields.declaration import Kind, arguments_for
from crossdock.core.truck import Direction, Truck
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.words import counted, listed
from crossdock.core.values.zones import Turn
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.build.day_calendar import is_slot_number, minutes_elapsed, moments_in
from crossdock.io.reading.build.departures import leaving_slot
from crossdock.io.reading.build.truck_times import TruckTimes
from crossdock.io.reading.cells.numbers import is_quantity
from crossdock.io.reading.cells.sheet import Broken, text_of
from crossdock.io.reading.cells.vocabulary import is_no_time, plain
from crossdock.io.reading.columns.meanings import LEAVING_TIMES, SPANS, TIMES
from crossdock.io.reading.extract.gathered import Entry, Gathered, GatheredTruck
from crossdock.io.reading.extract.plain_values import plain_value

NO_NEED = ("any", "none", "no", "n a", "nenhum", "nenhuma", "qualquer", "nao")
_ROUNDED_NOUNS = {"due": "due time", "pinned_time": "pin"}


class TruckRules:
    """`booked` has the minute, unrounded, at which each truck with a time comes; or for an outbound one, goes."""

    def __init__(self, gathered: Gathered, times: TruckTimes, slot_minutes: int, busy_until: int) -> None:
        """`busy_until` is a slot that the day is known to reach, whatever these trucks show."""
        self.gathered, self.log, self._times = gathered, gathered.log, times
        self.clock = times.clock(slot_minutes)
        # The last time that is surely in this day says whether it runs into the small hours.
        self._busy_until = max(
            (
                self.clock.arrival_slot(times.calendar.minutes(moment))
                for truck in times.trucks
                for moment in moments_in(truck.rules, ("arrival", "pinned_time"))
            ),
            default=0,
        )
        self._busy_until = max(self._busy_until, busy_until)
        self._ignored: dict[str, list[Entry]] = defaultdict(list)
        self._that_night: list[str] = []
        self._rounded: Counter[str] = Counter()
        self._early: list[str] = []
        self._odd: dict[str, Entry] = {}
        self._names: dict[Kind, dict[str, str]] = {}
        self.booked: dict[GatheredTruck, float] = {}

    def trucks(self, doors: tuple[Door, ...]) -> list[tuple[Truck, ...]]:
        """The inbound trucks, then the outbound ones. Kinds and door names take the doors' spelling."""
        self._names = {
            Kind.DOOR_KIND: {self.gathered.key(kind): kind for door in doors for kind in door.kinds},
            Kind.DOOR: {self.gathered.key(door.id): door.id for door in doors},
        }
        sides = [
            tuple(self._truck(truck, side) for truck in trucks.values())
            for side, trucks in self.gathered.sides.items()
        ]
        if self._rounded:
            parts = (
                f"{counted(count, _ROUNDED_NOUNS.get(rule, RULE_COLUMNS[rule].label.lower()))} "
                + ("down" if RULE_COLUMNS[rule].kind is Kind.ENDS else "up")
                for rule, count in sorted(
                    self._rounded.items(), key=lambda pair: RULE_COLUMNS[pair[0]].kind.value
                )
            )
            self.log.note(
                f"Rounded to the {self.clock.slot_minutes} min slots, to the safe side: {listed(parts)}."
            )
        if self._early:
            self.log.note(
                f"Arriving before the day starts, so counted from {self.clock.begins(1)}: {listed(self._early)}."
            )
        if self._that_night:
            self.log.note(
                f"The day runs into the night, so times shortly before {self.clock.begins(1)} were taken as its end: "
                f"{listed(self._that_night)}."
            )
        self._report_ignored()
        if self.clock.change:
            slots = (max(truck.arrival, leaving_slot(truck) or 0) for side in sides for truck in side)
            self._report_change(max(slots, default=1))
        self._note_spellings_of_time()
        return sides

    def _report_ignored(self) -> None:
        for rule, entries in self._ignored.items():
            values = listed(map(quoted, dict.fromkeys(text_of(entry.cell) for entry in entries)))
            field, more = RULE_COLUMNS[rule], f", and {len(entries) - 1:,} more" if entries[1:] else ""
            wanted = "a time" if rule in (*TIMES, *SPANS) else "a number" + " above 0" * field.above_zero
            self.log.warn(
                f"{entries[0].place}{more}: {values} cannot be used as the {field.label.lower()}, so was taken as "
                f"blank. Write {wanted} for it to count."
            )

    def _note_spellings_of_time(self) -> None:
        trucks = self._times.trucks
        if any(moment.until is not None for truck in trucks for moment in moments_in(truck.rules)):
            self.log.note("Of a time window, an arrival is the beginning and a due time the end.")
        if any(minutes_elapsed(entry) is not None for rule in TIMES for entry in self._times.entries(rule)):
            self.log.note(f"Times that are given in minutes count from {self.clock.begins(1)}.")

    def _truck(self, truck: GatheredTruck, side: Direction) -> Truck:
        values: dict[str, Any] = {}
        for rule, entries in truck.rules.items():
            for entry in entries if rule in RULE_COLUMNS else ():
                try:
                    value = self._value(rule, entry, truck)
                except InputError as error:
                    if self._can_do_without(rule, entry):
                        self._ignored[rule].append(entry)
                    else:
                        self.log.bad_cell(entry.place, entry.cell, error.problems[0])
                    continue
                if value is not None and values.setdefault(rule, value) != value:
                    first = f"{quoted(text_of(entries[0].cell))} on an earlier line of {quoted(truck.name)}"
                    self.log.bad_cell(
                        entry.place,
                        entry.cell,
                        f"differs from {first}. Give a truck one value, and each visit its own name.",
                    )
        if "arrival" not in values and "date" in truck.rules and (days := self._times.days_later(truck)) > 0:
            values["arrival"] = self.clock.arrival_slot(self.clock.start + days * DAY_MINUTES)
        if (minutes := self._booked_minutes(truck, side, values)) is not None:
            self.booked[truck] = minutes
        arguments = arguments_for(Truck, values | truck.settled)
        return Truck(truck.name, truck.load, reserved=truck.reserved, took=truck.took, **arguments)

    def _booked_minutes(self, truck: GatheredTruck, side: Direction, slots: dict[str, Any]) -> float | None:
        clock = self.clock
        for rule in (rule for rule in ("pinned_time", "arrival") if rule in slots):
            begins = clock.start + (slots[rule] - 1) * clock.slot_minutes
            written = next(map(self._times.calendar.minutes, moments_in(truck.rules, [rule])), begins)
            # The slot has settled the day, and the cell gives the minute.
            rounded = (clock.wall(begins) - written) % DAY_MINUTES
            is_across_change = clock.change and slots[rule] > 1 and rounded >= clock.slot_minutes
            return float(begins if is_across_change else begins - rounded)
        last = min((slots[rule] for rule in LEAVING_TIMES if rule in slots), default=None)
        # Just before the slot ends, so that a truck that comes at that moment comes after it.
        return clock.start + last * clock.slot_minutes - 0.5 if last and side == "outbound" else None

    def _can_do_without(self, rule: str, entry: Entry) -> bool:
        """A word is no number to plan by, and "TBD" says that there is no time. A garbled time hides a real one."""
        is_time = rule in (*TIMES, *SPANS)
        return self.gathered.exported and (
            RULE_COLUMNS[rule].kind in (Kind.AMOUNT, Kind.WHOLE) or (is_time and is_no_time(entry.cell))
        )

    def _value(self, rule: str, entry: Entry, truck: GatheredTruck) -> Any:
        field = RULE_COLUMNS[rule]
        if isinstance(entry.cell, Broken):
            raise InputError("")
        match field.kind:
            case Kind.DOOR | Kind.DOOR_KIND:
                return self._door_name(field.kind, self.gathered.name(entry.cell))
            case Kind.SPAN:
                minutes = self._times.span(rule, entry, self.clock.slot_minutes)
                self._count_rounding(rule, minutes)
                slots = self.clock.slots_for(minutes)
            case Kind.BEGINS | Kind.ENDS:
                slots = self._slot(rule, entry, truck)
            case Kind.AMOUNT | Kind.WHOLE if self.gathered.exported and not is_quantity(entry.cell):
                raise InputError("is not a number.")
            case _:
                return plain_value(field, entry)
        if not field.least <= slots <= field.most:
            raise InputError(
                f"comes to slot {slots:,}, outside {field.least} to {field.most:,}. Check it, the day's start and the slot length."
            )
        return slots

    def _door_name(self, kind: Kind, name: str) -> str | None:
        known = self._names[kind].get(self.gathered.key(name))
        if known is None and kind is Kind.DOOR:
            raise InputError("is not one of the day's doors. Add the door or remove the pin.")
        if known is None and plain(name) in NO_NEED and not self.gathered.exact_names:
            return None
        return self._names[kind].setdefault(self.gathered.key(name), name)

    def _slot(self, rule: str, entry: Entry, truck: GatheredTruck) -> int:
        text, clock, is_end = text_of(entry.cell), self.clock, RULE_COLUMNS[rule].kind is Kind.ENDS
        if is_slot_number(entry):
            if not text.isdecimal() or len(text) > 9:
                raise InputError("is not a slot number. Use a whole number from 1.")
            return int(text)
        minutes, certain = self._times.minutes(rule, entry, truck)
        if is_end and not certain and self._follows_arrival_that_night(minutes, truck):
            minutes += DAY_MINUTES
        turn: Turn = 0
        if clock.change:
            turn = self._turn(rule, entry, truck, minutes, certain)
        else:
            self._count_rounding(rule, minutes - clock.start)
        if certain and clock.elapsed(minutes, turn) < clock.start:
            slot = 0 if is_end else 1
        else:
            slot = (
                clock.due_slot(minutes, turn)
                if is_end
                else clock.arrival_slot(minutes, self._busy_until, turn)
            )
            if not is_end and slot != clock.arrival_slot(minutes, 0, turn):
                self._that_night.append(truck.name)
        if rule == "arrival" and minutes < clock.start and slot == 1:
            self._early.append(truck.name)
        if is_end and slot < 1:
            raise InputError(
                f"is before the first slot ends, at {clock.ends(1)}. Start the day earlier or move this time."
            )
        return slot

    def _follows_arrival_that_night(self, minutes: float, truck: GatheredTruck) -> bool:
        """A truck that comes at 04:30 at the end of the day is due at the 06:30 after that."""
        came = self._times.calendar.arrival(truck.rules)
        if came is None or not came < self.clock.start <= minutes < came + DAY_MINUTES / 2:
            return False
        return self.clock.on_the_day(came, self._busy_until) > came

    def _turn(self, rule: str, entry: Entry, truck: GatheredTruck, wall: float, is_certain: bool) -> Turn:
        """On a night when the clocks change. It keeps count of what is rounded, skipped or said twice."""
        clock, turn, is_end = self.clock, self._times.turn(entry), RULE_COLUMNS[rule].kind is Kind.ENDS
        if not is_certain and wall < clock.start:
            wall = wall + DAY_MINUTES if is_end else clock.on_the_day(wall, self._busy_until)
        is_odd = clock.change is not None and clock.change.is_odd(wall)
        is_unclear = is_odd and not turn
        came = next(moments_in(truck.rules, ["arrival"]), None) if is_unclear and rule != "arrival" else None
        if came:
            arrival = clock.on_the_day(self._times.calendar.minutes(came), self._busy_until)
            # A truck cannot be due before it has come.
            if clock.elapsed(wall) + (0 if is_end else 1) <= clock.elapsed(arrival, came.turn):
                turn = 2
        minute = clock.elapsed(wall, turn, is_deadline=is_end)
        if is_unclear and minute >= clock.start:
            self._odd.setdefault(f"{clock.time_of_day(int(minute))} for {quoted(truck.name)}", entry)
        self._count_rounding(rule, minute - clock.start)
        return turn

    def _report_change(self, last_slot: int) -> None:
        if self.gathered.exported and (text := self.clock.change_text(last_slot)):
            self.log.note(text)
        if not self._odd or not self.clock.change:
            return
        first = next(iter(self._odd.values()))
        fault, remedy = "does not exist, as the clocks go forward", "Check these times."
        if self.clock.change.goes_back:
            fault, remedy = (
                "comes twice, as the clocks go back",
                "To choose, write (1st) or (2nd) after a time.",
            )
        self.log.warn(
            f"{first.place}: {quoted(text_of(first.cell))} {fault} that night. Took {listed(self._odd, 8)}. {remedy}"
        )

    def _count_rounding(self, rule: str, minutes: float) -> None:
        if minutes % self.clock.slot_minutes:
            self._rounded[rule] += 1
