"""The doors' places, from the shape of the building."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact, exact, pretty

USUAL_SPACING, USUAL_WIDTH = 4, 30


def with_places(
    day: Day, sides: Literal[1, 2], spacing: Exact = USUAL_SPACING, width: Exact = USUAL_WIDTH
) -> Day:
    """On two sides, inbound doors face outbound ones, and mixed doors even out the rows. Lengths are in metres."""
    lengths = {"The door spacing": spacing, **({"The building's width": width} if sides == 2 else {})}
    if problems := [
        f"{name} is {quoted(pretty(length))}. Use metres, above 0."
        for name, length in lengths.items()
        if length <= 0
    ]:
        raise InputError(problems)
    near, mixed, far = (
        [door for door in day.doors if door.use == use] for use in ("inbound", "both", "outbound")
    )
    if sides == 1:
        near, far = near + mixed + far, []
    else:
        share = max(0, (len(day.doors) + 1) // 2 - len(near))
        near, far = near + mixed[:share], far + mixed[share:]
    longest = max(len(near), len(far))
    placed = {
        door.id: replace(door, x=exact((k + Fraction(longest - len(row), 2)) * spacing), y=y)
        for row, y in ((near, 0), (far, width))
        for k, door in enumerate(row)
    }
    return replace(day, doors=tuple(placed[door.id] for door in day.doors))


def without_places(day: Day) -> Day:
    return replace(day, doors=tuple(replace(door, x=None, y=None) for door in day.doors))


def with_new_doors_placed(day: Day) -> Day:
    """Where other doors have places, one without goes at the end of the wall that has doors of its use."""
    placed = [door for door in day.doors if door.x is not None]
    if not placed or day.has_places:
        return day

    def settled(door: Door) -> Door:
        if door.x is not None:
            return door
        y = next((other for other in reversed(placed) if other.use == door.use), placed[-1]).y
        row = sorted({other.x or 0 for other in placed if other.y == y})
        spacing = min((right - left for left, right in pairwise(row)), default=USUAL_SPACING)
        placed.append(replace(door, x=row[-1] + spacing, y=y))
        return placed[-1]

    return replace(day, doors=tuple(map(settled, day.doors)))
