"""What a chart writes on a truck's bar, and shows when the pointer rests on it."""

import textwrap

from crossdock.charts.style import inert, shortened
from crossdock.core.day import Day
from crossdock.core.exact import pretty
from crossdock.core.plan import Visit

_HOVER_LINES = 12


def label(name: str, letters: int, two_lines: bool) -> str:
    """The name in about `letters` a line, or nothing if no telling part of it fits."""
    if len(name) <= letters:
        return inert(name)
    if letters < 3:
        return ""
    if two_lines and " " in name:
        first, *rest = textwrap.wrap(name, letters, break_long_words=False)
        return "<br>".join(inert(shortened(line, letters)) for line in (first, " ".join(rest)) if line)
    return inert(shortened(name, letters))


def hover_text(day: Day, visit: Visit) -> str:
    truck, clock = day.by_key[visit.key], day.clock
    load = list(truck.load.items())
    due = f", due {clock.ends(truck.due)}" if truck.due else ""
    return "<br>".join(
        [
            f"<b>{inert(truck.id)}</b> at {inert(visit.door)}, {clock.span(visit.first_slot, visit.last_slot)}",
            f"Arrives {clock.begins(truck.arrival)}{due}",
            *(f"{inert(product)}: {pretty(quantity)}" for product, quantity in load[:_HOVER_LINES]),
            *([f"and {len(load) - _HOVER_LINES} more products"] if len(load) > _HOVER_LINES else []),
        ]
    )
