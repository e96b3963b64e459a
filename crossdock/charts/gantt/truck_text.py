"""What a chart writes on a truck's bar, and shows when the pointer rests on it."""

import textwrap
from collections.abc import Mapping

from crossdock.analysis.figures.verdict import missing_text
from crossdock.charts.style import inert, shortened
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Short, Visit, carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import pretty
from crossdock.core.values.memo import once_each
from crossdock.core.values.words import counted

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


@once_each
def hover_texts(day: Day, plan: Plan) -> Mapping[TruckKey, str]:
    return {visit.key: hover_text(day, plan, visit) for visit in plan.visits}


def hover_text(day: Day, plan: Plan, visit: Visit) -> str:
    truck, clock = day.by_key[visit.key], day.clock
    load = list(carried(day, plan, visit.key).items())
    due = f", due {clock.ends(truck.due)}" if truck.due else ""
    due += f", leaves by {clock.ends(truck.leaves_by)}" if truck.leaves_by else ""
    due += f", {counted(truck.workers, 'worker')}" if day.roster else ""
    missing = plan.missing.get(visit.key)
    return "<br>".join(
        [
            f"<b>{inert(truck.id)}</b> at {inert(visit.door)}, {clock.span(visit.first_slot, visit.last_slot)}",
            f"Arrives {clock.begins(truck.arrival)}{due}",
            *(
                [f"<b>Leaves without {inert(missing_text(Short(truck.id, missing), 3))}</b>"]
                if missing
                else []
            ),
            *(f"{inert(product)}: {pretty(quantity)}" for product, quantity in load[:_HOVER_LINES]),
            *([f"and {len(load) - _HOVER_LINES} more products"] if len(load) > _HOVER_LINES else []),
        ]
    )
