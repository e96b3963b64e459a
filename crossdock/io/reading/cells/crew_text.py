"""A crew as a planner writes it: "6, 4 from 14:00"."""

import math
import re

from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, Clock
from crossdock.core.values.crew import Staffing
from crossdock.core.values.errors import InputError
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.cells.times import moment_of

_ENTRY = re.compile(r"([0-9]{1,6})(?:\s*workers?)?(?:\s+(?:from|at|desde)\s+(.+))?")
_REMEDY = "is not a crew. Write the number on duty at the start, then each change, as in: 6, 4 from 14:00"

# From when, in minutes after midnight or None for the start, and how many workers.
Changes = list[tuple[float | None, int]]


def crew_in_minutes(text: str) -> Changes:
    entries = [_ENTRY.fullmatch(entry.strip()) for entry in re.split("[,;]", text.lower()) if entry.strip()]
    if not entries or not all(entry and (entry[2] or not k) for k, entry in enumerate(entries)):
        raise InputError(_REMEDY)
    try:
        return [
            (moment_of(entry[2]).minutes if entry[2] else None, int(entry[1])) for entry in entries if entry
        ]
    except InputError:
        raise InputError(_REMEDY) from None


def crew_in_slots(changes: Changes, clock: Clock, log: Log) -> list[Staffing]:
    """A slot in which the crew changes has the smaller of the two."""
    steps: list[tuple[float, int]] = []
    for k, (minutes, workers) in enumerate(changes):
        since = 0 if minutes is None else minutes - clock.start
        if since < (0 if k else -EARLY_MINUTES):
            since += DAY_MINUTES
        steps.append((max(0, since) / clock.slot_minutes, workers))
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
