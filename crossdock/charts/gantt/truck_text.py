"""What a chart writes on a truck's bar, and shows when the pointer rests on it."""

import re
import textwrap
from collections.abc import Mapping

from crossdock.analysis.figures.stays import carrier_and_destination, vehicle_note
from crossdock.analysis.figures.verdict import missing_text
from crossdock.charts.style import inert, shortened
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Short, Visit, carried, units_carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import pretty
from crossdock.core.values.memo import once_each
from crossdock.core.values.words import counted, door_text

_HOVER_LINES = 12
# Such as SN70 GDS. A fleet's plates begin alike.
_PLATE = re.compile(r"[A-Z]{1,3}[ -]?\d{1,4}[ -]?[A-Z]{2,3}")


def label(name: str, letters: int, two_lines: bool) -> str:
    """The name in about `letters` a line, or nothing if no telling part of it fits."""
    if len(name) <= letters:
        return inert(name)
    if letters < 3:
        return ""
    if _PLATE.fullmatch(name) and not (two_lines and max(map(len, name.split())) <= letters):
        return name[-3:] if letters == 3 else f"…{name[1 - letters :].lstrip()}"
    if two_lines and " " in name:
        first, *rest = textwrap.wrap(name, letters, break_long_words=False)
        return "<br>".join(inert(shortened(line, letters)) for line in (first, " ".join(rest)) if line)
    return inert(shortened(name, letters))


def bar_text(day: Day, plan: Plan, visit: Visit, letters: int, two_lines: bool) -> str:
    """Its name and, if there is space beside or under it, how much of its room is used."""
    if room := day.by_key[visit.key].room:
        full = f"{pretty(units_carried(day, plan, visit.key))}/{pretty(room)}"
        if two_lines and len(full) <= letters and (name := label(visit.truck, letters, False)):
            return f"{name}<br>{full}"
        if len(line := f"{visit.truck} · {full}") <= letters:
            return inert(line)
    return label(visit.truck, letters, two_lines)


@once_each
def hover_texts(day: Day, plan: Plan) -> Mapping[TruckKey, str]:
    return {visit.key: hover_text(day, plan, visit) for visit in plan.visits}


def hover_text(day: Day, plan: Plan, visit: Visit) -> str:
    truck, clock, missing = day.by_key[visit.key], day.clock, plan.missing.get(visit.key)
    note = inert(vehicle_note(day, visit.key))
    times = note if truck.reloads else f"Arrives {clock.begins(truck.arrival)}"
    times += f", due {clock.ends(truck.due)}" if truck.due else ""
    times += f", leaves by {clock.ends(truck.leaves_by)}" if truck.leaves_by else ""
    times += f", {counted(truck.workers, 'worker')}" if day.roster else ""
    lines = [
        f"<b>{inert(truck.id)}</b> at {inert(door_text(visit.door))}, {clock.span(visit.first_slot, visit.last_slot)}",
        inert(carrier_and_destination(truck)),
        times,
        "" if truck.reloads else note,
        "" if day.breaks.isdisjoint(visit.slots) else "Stays at its door through the break",
        f"<b>Leaves without {inert(missing_text(Short(truck.id, missing), 3))}</b>" if missing else "",
        *_load_lines(day, plan, visit),
    ]
    return "<br>".join(filter(None, lines))


def _load_lines(day: Day, plan: Plan, visit: Visit) -> list[str]:
    if room := day.by_key[visit.key].room:
        return [f"Carries {pretty(units_carried(day, plan, visit.key))}, with room for {pretty(room)}"]
    lines = [f"{inert(name)}: {pretty(units)}" for name, units in carried(day, plan, visit.key).items()]
    return lines[:_HOVER_LINES] + [f"and {len(lines) - _HOVER_LINES} more"] * (len(lines) > _HOVER_LINES)
