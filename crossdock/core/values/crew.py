"""The workers on duty."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Any, NamedTuple

from crossdock.core.values.errors import InputError, quoted


class Staffing(NamedTuple):
    """So many workers from this slot on, until the next entry."""

    first_slot: int
    workers: int


Crew = int | tuple[Staffing, ...]


def crew_of(value: Any) -> Any:
    """Takes entries as pairs, or as mappings with `from` and `workers`. One from slot 1 is just its number."""
    if not isinstance(value, list | tuple):
        return value
    try:
        crew = tuple(
            Staffing(entry["from"], entry["workers"]) if isinstance(entry, Mapping) else Staffing(*entry)
            for entry in value
        )
    except (KeyError, TypeError):
        raise InputError(
            f"The crew is {quoted(value)}. Give each entry a first slot, 'from', and its 'workers'."
        ) from None
    return crew[0].workers if len(crew) == 1 and crew[0].first_slot == 1 else crew


def roster_of(crew: Crew | None) -> tuple[Staffing, ...]:
    """Empty if there is no limit."""
    return (Staffing(1, crew),) if isinstance(crew, int) else crew or ()


def roster_from(workers: Mapping[int, int]) -> tuple[Staffing, ...]:
    """Given the workers from each slot on, with an entry only where their number changes."""
    roster: list[Staffing] = []
    for slot, count in sorted(workers.items()):
        if not roster or roster[-1].workers != count:
            roster.append(Staffing(slot, count))
    return tuple(roster)


def on_duty(roster: tuple[Staffing, ...], slot: int) -> int:
    return roster[max(0, bisect_right(roster, slot, key=lambda entry: entry.first_slot) - 1)].workers


def short_handed(roster: tuple[Staffing, ...], workers: int) -> int:
    """The slots, as bits, in which fewer than so many are on duty."""
    slots = 0
    for first_slot, crew in roster:
        slots = slots | -1 << first_slot if crew < workers else slots & ~(-1 << first_slot)
    return slots
