"""Settles the facts of each truck, and asks about those that cannot be true."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from crossdock.core.facts import Facts
from crossdock.core.truck import TruckKey
from crossdock.core.values import limits
from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed, name_key, serial_names
from crossdock.io.reading.build.visits import SHORTEST_ROUND_TRIP
from crossdock.io.reading.cells.sheet import Log, text_of
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES
from crossdock.io.reading.extract.gathered import Entry
from crossdock.io.reading.logs.day_line import DayLine
from crossdock.io.reading.logs.matching import Booking, Matches
from crossdock.io.reading.logs.names import doors_named
from crossdock.io.reading.logs.sightings import Sighting

_VERBS = dict(zip(ACTUAL_TIMES, ("arrived", "started", "finished", "left"), strict=True))
_MOST_NAMED = 12

DayLogs = dict[DayLine, dict[TruckKey, Facts]]


def logs_of(matches: Matches, lines: Sequence[DayLine], log: Log) -> DayLogs:
    """In the order of each day's trucks. Problems are left in `log`."""
    settler, pairs = _Settler(log), {booking: list(seen) for booking, seen in matches.pairs.items()}
    unknown = [sighting for sighting in matches.unknown if any(line.has(sighting) for line in lines)]
    again = []
    for sighting, booking in matches.spare:
        if not sighting.times and (sighting.absence or not sighting.door):
            continue
        others = pairs.setdefault(booking, [])
        is_of_these_days = any(line.has(sighting) for line in lines)
        if others and (
            not is_of_these_days or all(_is_another_visit(sighting, other, booking) for other in others)
        ):
            again += [sighting] if is_of_these_days else []
        else:
            others.append(sighting)
    facts = {booking: settler.facts(booking, seen) for booking, seen in pairs.items()}
    _settle_sides(matches, facts, log)
    settler.report()
    _report_unknown(unknown, again, lines, log)
    return {
        line: {key: its for key in line.day.by_key if (its := facts.get(Booking(line, key))) and its.known}
        for line in lines
    }


def _is_another_visit(sighting: Sighting, other: Sighting, booking: Booking) -> bool:
    """Tell whether one was over a round trip before the other arrived."""
    if (
        sighting.booked
        and other.booked
        and abs(sighting.booked.minutes - other.booked.minutes) > SHORTEST_ROUND_TRIP
    ):
        return True
    stays = [booking.line.times(one, booking.key) for one in (sighting, other)]
    if not all(stays):
        return False
    first, second = sorted(stays, key=lambda stay: min(stay.values()))
    is_over = len(first) > 1 or first.keys() == second.keys()
    return (
        is_over
        and "actual_arrival" in second
        and second["actual_arrival"] - max(first.values()) > SHORTEST_ROUND_TRIP
        and not (sighting.booked and other.booked and sighting.booked.is_at(other.booked))
        and ("actual_end" in first or "actual_departure" in first or sighting.dates[:1] != other.dates[:1])
    )


class _Settler:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._doors: dict[tuple[DayLine, str, str], str | None] = {}
        self._strange_doors: dict[str, Entry] = {}
        self._twice: dict[str, Entry] = {}
        self._moved: dict[str, Entry] = {}
        self._by_the_gate: dict[str, Entry] = {}

    def facts(self, booking: Booking, sightings: list[Sighting]) -> Facts:
        name = quoted(booking.key[1])
        times: dict[str, tuple[int, Entry]] = {}
        doors: dict[str, Entry] = {}
        for sighting in sightings:
            for role, minute in booking.line.times(sighting, booking.key).items():
                entry = sighting.times[role].entry
                if booking.line.is_unclear(sighting.times[role], minute):
                    self._twice[f"{name} {_VERBS[role]} at {booking.line.clock.time_of_day(minute)}"] = entry
                if times.setdefault(role, (minute, entry))[0] != minute:
                    self._refuse_second(entry, times[role][1], f"{name} {_VERBS[role]}")
            if sighting.door:
                doors.setdefault(self._door(sighting.door, booking), sighting.door)
        if len(doors) > 1:
            self._moved[name] = [*doors.values()][-1]
        absence = next((sighting.absence for sighting in sightings if sighting.absence), None)
        if "actual_end" in times or (absence and "actual_start" not in times):
            # One that was turned away has left, and never finished.
            times.pop("actual_departure", None)
        self._check_order(times, name)
        if "actual_departure" in times:
            self._by_the_gate[name] = times["actual_departure"][1]
        arrived, started, finished, left = (
            times[role][0] if role in times else None for role in ACTUAL_TIMES
        )
        return Facts(
            arrived, started, left if finished is None else finished, next(reversed(doors), None), absence
        )

    def _refuse_second(self, entry: Entry, earlier: Entry, what: str) -> None:
        is_same_sheet = entry.numbers.sheet is earlier.numbers.sheet
        where = f"row {earlier.row + 1}" if is_same_sheet else earlier.place
        self._log.bad_cell(
            entry.place,
            entry.cell,
            f"differs from {where}, where {what} at {quoted(text_of(earlier.cell))}. Which is right? Keep one, or give "
            "each visit its own name.",
        )

    def _check_order(self, times: dict[str, tuple[int, Entry]], name: str) -> None:
        for first, then in combinations([role for role in ACTUAL_TIMES if role in times], 2):
            (at, earlier), (later, entry) = times[first], times[then]
            if later < at:
                self._log.bad_cell(
                    entry.place,
                    entry.cell,
                    f"says that {name} {_VERBS[then]} before it {_VERBS[first]}, at {quoted(text_of(earlier.cell))}. "
                    "Which of the two is wrong? Mend it, or give both their dates.",
                )
                return

    def _door(self, entry: Entry, booking: Booking) -> str:
        written, side = text_of(entry.cell), booking.key[0]
        key = booking.line, side, written
        if key not in self._doors:
            doors = doors_named(written, booking.line.day.doors)
            if len(doors) > 1:
                doors = [door for door in doors if door.use in (side, "both")]
            self._doors[key] = doors[0].id if len(doors) == 1 else None
        if self._doors[key] is None:
            self._strange_doors.setdefault(written, entry)
        return self._doors[key] or written[: limits.NAME_LETTERS]

    def report(self) -> None:
        if strange := self._strange_doors:
            self._log.warn(
                f"{next(iter(strange.values())).place}: the day has no door {listed(map(quoted, strange), _MOST_NAMED)}. "
                "It was kept as written. Check the spelling, or give the doors these names."
            )
        if twice := self._twice:
            self._log.warn(
                f"{next(iter(twice.values())).place}: the clocks go back that night, so this time comes twice. Took it "
                f"that {listed(twice)}. To choose, write (1st) or (2nd) after a time."
            )
        if moved := self._moved:
            self._log.warn(
                f"{next(iter(moved.values())).place}: several doors are given for {listed(moved)}, and the last was taken."
            )
        if gone := self._by_the_gate:
            entry = next(iter(gone.values()))
            self._log.note(
                f"{entry.numbers.sheet.label}: with no time for the end of the work, {quoted(entry.header)} stands in "
                f"for {listed(gone)}."
            )


def _settle_sides(matches: Matches, facts: dict[Booking, Facts], log: Log) -> None:
    """For the lines that give no direction, and name a truck that is on both sides."""
    booking_of = {sighting: booking for booking, seen in matches.pairs.items() for sighting in seen}
    stays: dict[tuple[Booking, Booking], list[Sighting]] = defaultdict(list)
    by_time, serial = [], {}
    for sighting, bookings in matches.doubtful:
        line, key = booking = booking_of[sighting]
        if sighting.is_empty:
            continue
        if halves := _halves(booking):
            stays[halves].append(sighting)
            continue
        if line not in serial:
            serial[line] = serial_names(
                *([truck.id for truck in side] for side in (line.day.inbound, line.day.outbound))
            )
        rivals = [other for other in bookings if other.key[0] != key[0]]
        is_timed = bool(sighting.times or sighting.booked)
        is_apart = all(line.expected(other.key) != line.expected(key) for other in rivals)
        is_vehicle = name_key(key[1]) not in serial[line]
        has_all = all(other in facts for other in rivals)
        if is_timed and ((is_apart and (sighting.booked or is_vehicle)) or (has_all and is_vehicle)):
            by_time += (
                []
                if sighting.booked
                else [f"{quoted(sighting.name)} in row {sighting.call.row + 1} as {key[0]}"]
            )
        else:
            log.problem(
                f"{sighting.place}: {quoted(sighting.name)} is both an inbound and an outbound truck. Which is this? "
                "Add a Direction column, with in or out."
            )
    if by_time:
        log.warn(
            f"The log gives no direction, so going by the times, took {listed(by_time)}. If that is wrong, add a "
            "Direction column."
        )
    one_row = [halves for halves in stays if sum(half in facts for half in halves) == 1]
    # A log that gives any vehicle a row for each half does so for all, and a lone row is then the unloading.
    if any(len(rows) > 1 or rows[0].has_second_row for rows in stays.values()):
        for coming, leaving in one_row:
            facts[coming] = its = facts.get(coming) or facts[leaving]
            facts[leaving] = Facts(its.arrived, status=its.status)
    else:
        _share_stays(one_row, facts, log)


def _halves(booking: Booking) -> tuple[Booking, Booking] | None:
    line, (side, name) = booking
    leaving = line.day.reloaded_as.get(name) if side == "inbound" else line.day.by_key[booking.key]
    if leaving is None or not leaving.reloads:
        return None
    return Booking(line, ("inbound", leaving.reloads)), Booking(line, ("outbound", leaving.id))


def _share_stays(stays: list[tuple[Booking, Booking]], facts: dict[Booking, Facts], log: Log) -> None:
    """One line for a vehicle that reloads: it started by unloading, and finished by loading."""
    shared: dict[str, None] = {}
    for coming, leaving in stays:
        whole, day = facts.get(coming) or facts[leaving], coming.line.day
        uses = {door.use for door in day.doors if door.id == whole.door}
        turned = None
        if whole.started is not None and whole.finished is not None:
            unloading, loading = (
                day.timing.working_minutes(day.by_key[half.key]) for half in (coming, leaving)
            )
            turned = whole.started + (whole.finished - whole.started) * unloading // (unloading + loading)
            shared[quoted(coming.key[1])] = None
        facts[coming] = replace(
            whole,
            finished=whole.finished if turned is None else turned,
            door=None if uses == {"outbound"} else whole.door,
        )
        is_there = uses == {"outbound"} or (whole.finished is not None and uses != {"inbound"})
        facts[leaving] = replace(whole, started=turned, door=whole.door if is_there else None)
    if shared:
        log.note(
            f"The log has one line for the unloading and reloading of {listed(shared)}, so that time was shared "
            "between the two as it was booked."
        )


def _report_unknown(
    unknown: list[Sighting], again: list[Sighting], lines: Sequence[DayLine], log: Log
) -> None:
    unknown = [
        one
        for one in unknown
        if one.times
        or (one.door and not one.absence)
        or (one.absence and not (one.booked or one.is_of_loads))
    ]
    lacks = "the day has no" if len(lines) == 1 else "that day has no"
    if unknown:
        names = dict.fromkeys(
            f"{quoted(one.name)} ({f'{one.direction}, ' if one.direction else ''}row {one.call.row + 1})"
            for one in unknown
        )
        log.warn(
            f"{unknown[0].call.sheet.label}: {lacks} truck {listed(names, _MOST_NAMED)}, so those rows were "
            "left out. Check the spelling, or add the truck."
        )
    if again:
        visits = (f"{quoted(one.name)} (row {one.call.row + 1})" for one in again)
        log.warn(
            f"{again[0].call.sheet.label}: these came more often than they were booked, and the extra visit was left "
            f"out: {listed(visits, _MOST_NAMED)}."
        )
