"""Trucks that a log has and the loads lack. They held doors all the same, so a past day keeps them."""

from collections import defaultdict
from collections.abc import Sequence

from crossdock.core.truck import DIRECTIONS, Direction, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.words import name_key
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.logs.day_line import DayLine
from crossdock.io.reading.logs.matching import Matches
from crossdock.io.reading.logs.names import TruckNames, doors_named
from crossdock.io.reading.logs.sightings import Sighting


def unlisted_trucks(matches: Matches, lines: Sequence[DayLine]) -> dict[DayLine, dict[TruckKey, Truck]]:
    """Each with no load. One whose day or side the log does not show is not among them."""
    logged = {booking.line for booking in matches.pairs}
    names = {line: TruckNames(line.day) for line in logged} if matches.unknown else {}
    found: dict[DayLine, dict[TruckKey, Truck]] = defaultdict(dict)
    spellings: dict[str, str] = {}
    for sighting in matches.unknown:
        own = [line for line in lines if line.has(sighting)]
        if not sighting.times or sighting.absence or not own or (own[1:] and not sighting.dates):
            continue
        line, name = own[-1], spellings.setdefault(name_key(sighting.name), sighting.name)
        side = _side_of(sighting, line)
        if line not in logged or side is None or len(name) > limits.NAME_LETTERS:
            continue
        if all(key[0] != side for key in names[line].of(name)):
            found[line][side, name] = Truck(name, {})
    return found


def _side_of(sighting: Sighting, line: DayLine) -> Direction | None:
    if sighting.direction or sighting.door is None:
        return sighting.direction
    uses = {door.use for door in doors_named(text_of(sighting.door.cell), line.day.doors)}
    return next((side for side in DIRECTIONS if uses == {side}), None)
