"""A crew as a planner writes it: "6, 4 from 14:00"."""

import math
import re

from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, Clock
from crossdock.core.values.crew import Staffing
from crossdock.core.values.errors import InputError
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.cells.times import Moment, moment_of

_ENTRY = re.compile(r"([0-9]{1,6})(?:\s*workers?)?(?:\s+(?:from|at|desde)\s+(.+))?")
_REMEDY = "is not a crew. Write the number on duty at the start, then each change, as in: 6, 4 from 14:00"
# The last crew of a roster is taken to work no longer than this.
_LONGEST_SHIFT = 12 * 60

# From when, or None for the start, and how many workers.
Changes = list[tuple[Moment | None, int]]


def crew_in_minutes(text: str) -> Changes:
    entries = [_ENTRY.fullmatch(entry.strip()) for entry in re.split("[,;]", text.lower()) if entry.strip()]
    if not entries or not all(entry and (entry[2] or not k) for k, entry in enumerate(entries)):
        raise InputError(_REMEDY)
    try:
        return [(moment_of(entry[2]) if entry[2] else None, int(entry[1])) for entry in entries if entry]
    except InputError:
        raise InputError(_REMEDY) from None


def _at_the_start(changes: Changes, clock: Clock) -> int | None:
    """Which entry is on duty when the day starts: the one with no time, or else the last to have begun."""
    if changes[0][0] is None:
        return 0
    ago = {
        k: (clock.start - since.minutes) % DAY_MINUTES
        for k, (since, _) in enumerate(changes)
        if since and since.minutes < DAY_MINUTES
    }
    latest = min(reversed(ago), key=ago.__getitem__, default=None)
    return None if latest == len(changes) - 1 and ago[len(changes) - 1] > _LONGEST_SHIFT else latest


def crew_in_slots(changes: Changes, clock: Clock, log: Log) -> list[Staffing]:
    """A slot in which the crew changes has the smaller of the two. A time before the start comes again the next day."""
    first = _at_the_start(changes, clock)
    steps: list[tuple[float, int]] = [] if first is None else [(0, changes[first][1])]
    for k, (since, workers) in enumerate(changes):
        if since is None or (k == first == 0 and 0 <= clock.start - since.minutes <= EARLY_MINUTES):
            continue
        wall = since.minutes + (DAY_MINUTES if since.minutes < clock.start else 0)
        minute = clock.elapsed(wall, since.turn, is_deadline=True)
        steps.append(((minute - clock.start) / clock.slot_minutes, workers))
    steps.sort(key=lambda step: step[0])
    if steps[0][0]:
        steps.insert(0, (0, 0))
        log.note(f"No crew is given for {clock.begins(1)}, so nobody is on duty at the start.")
    if any(at % 1 for at, _ in steps):
        log.note("A change of crew falls inside a slot, which counts as having the smaller crew.")
    crew = []
    for passed in sorted({edge(at) for at, _ in steps for edge in (math.floor, math.ceil)}):
        at_its_start = [workers for at, workers in steps if at <= passed][-1]
        crew.append(
            Staffing(
                passed + 1,
                min([at_its_start, *(workers for at, workers in steps if passed < at < passed + 1)]),
            )
        )
    stated = {at + 1 for at, _ in steps}
    return [
        now
        for k, now in enumerate(crew)
        if not k or now.workers != crew[k - 1].workers or now.first_slot in stated
    ]
