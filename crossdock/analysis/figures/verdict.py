"""A result in a planner's words."""

import math
from fractions import Fraction

from crossdock.analysis.figures.aims import lacks_tariff
from crossdock.analysis.figures.destinations import is_all_by_destination
from crossdock.analysis.figures.measures import fill_rate, units_left_behind
from crossdock.core.day import Day
from crossdock.core.detention import Detention
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.plan import Held, Plan, Short
from crossdock.core.result import Result
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import hours_and_minutes, listed, percent

_WARNING = "Warning:"
# A larger share is often of a small score, and would frighten for nothing. `gap_sentences` gives the amount.
_LARGEST_GAP_TOLD = 0.05
_FREE_HOURS = f"beyond each truck's first {Detention().free_hours} h on site"
NO_TARIFF = f"No detention tariff is set, so this aim counts the hours {_FREE_HOURS}."
PAPER_MEANING = "the sum of the outbound trucks' last slots"
_MOST_TERMS = 12
# For each objective: a title, and a phrase around its value.
_MEANINGS = {
    "flow": (
        "Truck-hours from the start until each outbound truck leaves",
        "{} until the outbound trucks are away",
    ),
    "makespan": ("Finish time", "finished at {}"),
    "lateness": ("Truck-hours late", "{} late"),
    "dwell": ("Truck-hours on site", "{} on site"),
    "detention": ("Detention cost", "{} in detention"),
}


def verdict(result: Result) -> str:
    if result.status == "feasible" and result.missed != result.missed_bound:
        return "Not proved to ship the most"
    if result.status == "feasible":
        # Rounded up, so that a gap is never shown as smaller than it is.
        return (
            "Not proved best"
            if result.gap is None or result.gap > _LARGEST_GAP_TOLD
            else f"At most {math.ceil(result.gap * 1000) / 10:g}% from best"
        )
    return {"optimal": "Proved best", "infeasible": "No plan is possible", "no_plan": "No plan found"}[
        result.status
    ]


def score_text(day: Day, value: Exact | None, *, brief: bool = False) -> str:
    """An objective value or bound, as truck-hours, a clock time or money. `brief` is for a chart's cell."""
    if value is None:
        return "none yet"
    if day.objective == "makespan":
        return day.clock.ends(int(value))
    if day.objective == "detention" and day.has_tariff:
        return day.detention.money(value)
    hours = float(value * _hours_a_point(day))
    places = 2 if hours < 100 else 0 if brief and hours >= 1000 else 1
    number = f"{round(hours, places):,}".removesuffix(".0")
    return f"{number} h" if brief else f"{number} truck-hour{'s' * (number != '1')}"


def _hours_a_point(day: Day) -> Fraction:
    return 1 / Fraction(day.detention.rate) if lacks_tariff(day) else Fraction(day.slot_minutes, 60)


def _meaning(day: Day) -> tuple[str, str]:
    if lacks_tariff(day):
        return f"Truck-hours {_FREE_HOURS}", f"{{}} {_FREE_HOURS}"
    return _MEANINGS[day.objective]


def score_meaning(day: Day) -> str:
    """What `score_text` measures on this day, as a title."""
    return _meaning(day)[0] + _weighted(day)


def score_phrase(day: Day, value: Exact | None) -> str:
    """As in "43 truck-hours on site"."""
    return _meaning(day)[1].format(score_text(day, value)) + _weighted(day)


def counts_priorities(day: Day) -> bool:
    """Whether they make the score differ from plain hours."""
    trucks = day.outbound if day.objective == "flow" else day.by_key.values()
    return day.objective not in ("makespan", "detention") and any(truck.priority != 1 for truck in trucks)


def _weighted(day: Day) -> str:
    return ", with hours multiplied by priority" * counts_priorities(day)


def gap_sentences(day: Day, result: Result) -> list[str]:
    """What a better plan could still save. Rounded up, so that it is never shown as less than it is."""
    if result.objective is None or result.bound is None or result.objective == result.bound:
        return []
    gap = result.objective - result.bound
    if day.objective == "makespan":
        most = hours_and_minutes(float(gap * day.slot_minutes))
    elif day.objective == "detention" and day.has_tariff:
        most = day.detention.money(Fraction(math.ceil(gap * 100), 100))
    else:
        tenth = Fraction(1, 10) / _hours_a_point(day)
        most = score_text(day, math.ceil(gap / tenth) * tenth)
    rival = "A plan that ships as much" if day.ships_short else "A better plan"
    return [f"{rival} could save at most {most}."]


def made_by(result: Result) -> list[str]:
    """Nothing for a result from a file that names no model."""
    seconds = f"{max(0.01, result.seconds):.{2 if result.seconds < 1 else 1}f}"
    return [f"Planned by the {result.model} model in {seconds} s."] * bool(result.model)


def _raw(value: Exact | None) -> str:
    return "none" if value is None else pretty(value)


def paper_verdict(result: Result) -> str:
    """As in "Proved best: objective 6, bound 6."."""
    return f"{verdict(result)}: objective {_raw(result.objective)}, bound {_raw(result.bound)}."


def paper_sum(result: Result) -> str:
    """What the paper's objective counts, with the terms if they are few enough to add by hand."""
    visits = result.plan.visits if result.plan else ()
    slots = sorted(visit.last_slot for visit in visits if visit.direction == "outbound")
    if 1 < len(slots) <= _MOST_TERMS and sum(slots) == result.objective:
        return f"The objective is {PAPER_MEANING}: {' + '.join(map(str, slots))}."
    return f"The objective is {PAPER_MEANING}."


def raw_score(day: Day, result: Result) -> str:
    if lacks_tariff(day):
        return f"Score {score_phrase(day, result.objective)}; bound {score_text(day, result.bound)}."
    return f"Objective {_raw(result.objective)}, bound {_raw(result.bound)}: {OBJECTIVES[day.objective].meaning}."


def shipped_text(day: Day, plan: Plan) -> str:
    """As in "98% shipped" or, where all freight goes by destination, "7 left behind"."""
    if is_all_by_destination(day):
        return f"{pretty(units_left_behind(day, plan))} left behind"
    return f"{percent(fill_rate(day, plan))} shipped"


def warning(text: str) -> str:
    """As a note of a result."""
    return f"{_WARNING} {text}"


def warnings_in(result: Result) -> list[str]:
    """The notes that a planner must act on, without their first word."""
    return [note.removeprefix(_WARNING).strip() for note in result.notes if note.startswith(_WARNING)]


def remarks_in(result: Result) -> list[str]:
    """The other notes."""
    return [note for note in result.notes if not note.startswith(_WARNING)]


def short_text(plan: Plan, most: int = 3) -> str:
    """As in "Hull without 7 Pallets; and 2 more"."""
    lines = [f"{short.truck} without {missing_text(short, 3)}" for short in plan.short[:most]]
    return "; ".join(lines) + f"; and {len(plan.short) - most} more" * (len(plan.short) > most)


def missing_text(held: Held | Short, most: int = 12) -> str:
    return listed((f"{pretty(quantity)} {product}" for product, quantity in held.missing.items()), most)
