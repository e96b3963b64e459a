"""Gives each visit in a log to a truck of a day. A vehicle's visits go to its bookings in their order."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.words import name_key
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.logs.day_line import DayLine
from crossdock.io.reading.logs.names import TruckNames, doors_named
from crossdock.io.reading.logs.sightings import Sighting

# A truck may come so many days before or after its date, as a dropped trailer does.
_DAYS_AROUND = 3
# Above any distance, so that more pairs always beat nearer ones.
_PAIR = 1000 * DAY_MINUTES


class Booking(NamedTuple):
    line: DayLine
    key: TruckKey

    @property
    def order(self) -> tuple[int, str]:
        """A vehicle is unloaded before it is loaded again."""
        truck = self.line.day.by_key[self.key]
        minute = self.line.expected(self.key)
        if truck.reloads:
            minute = max(minute, self.line.expected(("inbound", truck.reloads)))
        return (self.line.number or 0) * DAY_MINUTES + minute, self.key[0]


@dataclass
class Matches:
    """`spare` visits fit a truck that has another. `doubtful` ones could be of either side."""

    pairs: dict[Booking, list[Sighting]] = field(default_factory=lambda: defaultdict(list))
    spare: list[tuple[Sighting, Booking]] = field(default_factory=list)
    unknown: list[Sighting] = field(default_factory=list)
    doubtful: list[tuple[Sighting, list[Booking]]] = field(default_factory=list)

    def of_days(self, lines: Sequence[DayLine]) -> "Matches":
        return Matches(
            {booking: seen for booking, seen in self.pairs.items() if booking.line in lines},
            [(sighting, booking) for sighting, booking in self.spare if booking.line in lines],
            self.unknown,
            [(sighting, bookings) for sighting, bookings in self.doubtful if bookings[0].line in lines],
        )


def match(sightings: Sequence[Sighting], lines: Sequence[DayLine]) -> Matches:
    names = {line: TruckNames(line.day) for line in lines}
    found = Matches()
    # Two tables may each say something of one truck.
    groups: dict[object, list[Sighting]] = defaultdict(list)
    for sighting in sightings:
        groups[sighting.call.sheet, name_key(sighting.name), sighting.direction].append(sighting)
    for group in groups.values():
        fits = {sighting: _fits(sighting, names) for sighting in group}
        paired = _in_order({sighting: its for sighting, its in fits.items() if its})
        for sighting, its in fits.items():
            if booking := paired.get(sighting):
                found.pairs[booking].append(sighting)
                if len({other.key[0] for other in its if other.line is booking.line}) > 1:
                    found.doubtful.append((sighting, [other for other in its if other.line is booking.line]))
            elif its:
                found.spare.append((sighting, min(its, key=its.__getitem__)))
            else:
                found.unknown.append(sighting)
    return found


def _fits(sighting: Sighting, names: dict[DayLine, TruckNames]) -> dict[Booking, int]:
    fits, dates = {}, sighting.dates
    for line, its_names in names.items():
        if dates and line.number:
            length = line.last // DAY_MINUTES
            if not min(dates) - _DAYS_AROUND - length <= line.number <= max(dates) + _DAYS_AROUND:
                continue
        keys = [
            key
            for key in its_names.of(sighting.name, sighting.call.visit)
            if sighting.direction in (None, key[0])
        ]
        for key in _on_the_doors_side(keys, sighting, line):
            if (distance := line.distance(sighting, key)) is not None:
                # A cancelled booking gives way to the one that replaced it.
                fits[Booking(line, key)] = distance + (0 if sighting.times else 2 if sighting.absence else 1)
    return fits


def _on_the_doors_side(keys: list[TruckKey], sighting: Sighting, line: DayLine) -> list[TruckKey]:
    if sighting.door is None or len({side for side, _ in keys}) < 2:
        return keys
    if any(line.day.by_key[key].reloads for key in keys):
        return keys
    uses = {door.use for door in doors_named(text_of(sighting.door.cell), line.day.doors)}
    return [key for key in keys if {key[0]} == uses] or keys


def _in_order(fits: dict[Sighting, dict[Booking, int]]) -> dict[Sighting, Booking]:
    """As many pairs as can be, and then the nearest, with no two crossing."""
    nearest = {sighting: min(its, key=its.__getitem__) for sighting, its in fits.items()}
    if all(len(its) == 1 for its in fits.values()) and len({*nearest.values()}) == len(nearest):
        return nearest
    sightings = sorted(fits, key=lambda sighting: _when(sighting, nearest[sighting]))
    bookings = sorted({booking: None for its in fits.values() for booking in its}, key=lambda one: one.order)
    best: list[tuple[int, tuple[tuple[Sighting, Booking], ...]]] = [(0, ())] * (len(bookings) + 1)
    for sighting in sightings:
        above, best = best, [best[0]]
        for k, booking in enumerate(bookings):
            choices = [best[k], above[k + 1]]
            if booking in fits[sighting]:
                gain, pairs = above[k]
                choices.append((gain + _PAIR - fits[sighting][booking], (*pairs, (sighting, booking))))
            best.append(max(choices, key=lambda choice: choice[0]))
    return dict(best[-1][1])


def _when(sighting: Sighting, booking: Booking) -> tuple[int, ...]:
    """A line with a booked time stands where that does, even if it came after the next."""
    line = booking.line
    midnight = (line.number or 0) * DAY_MINUTES
    actual = [midnight + minute for minute in line.times(sighting, booking.key).values()]
    return (booking.order[0], *actual) if sighting.booked or not actual else tuple(actual)
