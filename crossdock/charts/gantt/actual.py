"""What a log says happened, drawn over the plan: a thin bar to the minute, in the lane of the real door."""

from typing import Any

from crossdock.charts.style import Window, inert
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import TruckKey
from crossdock.core.values.words import door_text

# Seen on both sides' bars, and on a dark page.
_COLOUR = "#00A878"
_ABOVE_MIDDLE = 0.42


def place_of(day: Day, minute: int) -> float:
    """On the time axis."""
    return round((minute - day.clock.start) / day.slot_minutes, 3)


def actual_stays(
    day: Day, plan: Plan, log: TruckLog, now: int | None, lane: dict[str, int], window: Window, pixels: int
) -> list[dict[str, Any]]:
    """One broken line for all trucks. A tick starts each stay, and an arrow ends one that is not over."""
    points: list[tuple[float | None, float | None, str, str]] = []
    for key, facts in log.items():
        planned = plan.by_key.get(key)
        minutes = [minute for minute in (facts.started, facts.finished) if minute is not None]
        if not minutes:
            continue
        if facts.finished is None and now is not None:
            minutes.append(max(now, minutes[0]))
        left, right = place_of(day, minutes[0]), place_of(day, minutes[-1])
        if right < window[0] or left > window[1]:
            continue
        door = facts.door or (planned.door if planned else None)
        # A door that the day lacks has no lane, so the truck is drawn in its side's yard.
        y = lane.get(door or "", 0 if key[0] == "inbound" else len(lane) + 1) - _ABOVE_MIDDLE
        text = _hover_text(day, key, facts, door, planned)
        end = "triangle-right" if facts.finished is None else "line-ns"
        points += [(left, y, "line-ns", text), (right, y, end, text), (None, None, "line-ns", "")]
    if not points:
        return []
    xs, ys, symbols, texts = map(list, zip(*points, strict=True))
    thickness = max(2.5, 0.13 * pixels)
    trace = {
        "type": "scatter",
        "name": "Actual",
        "x": xs,
        "y": ys,
        "mode": "lines+markers",
        "line": {"color": _COLOUR, "width": thickness},
        "marker": {
            "symbol": symbols,
            "size": 2 * thickness,
            "color": _COLOUR,
            "line": {"color": _COLOUR, "width": 1.5},
        },
        "hovertext": texts,
        "hoverinfo": "text",
    }
    return [trace]


def _hover_text(day: Day, key: TruckKey, facts: Facts, door: str | None, planned: Visit | None) -> str:
    place = inert(door_text(door)) if door else "a door"
    times = ", ".join(f"{moment} {day.clock.text(minute)}" for moment, minute in facts.times.items())
    plan = "Not in the plan"
    if planned:
        span = day.clock.span(planned.first_slot, planned.last_slot)
        plan = f"Planned {span} at {inert(door_text(planned.door))}"
    verb = "is" if facts.finished is None else "was"
    return f"<b>{inert(key[1])}</b> {verb} at {place}<br>{times.capitalize()}<br>{plan}"
