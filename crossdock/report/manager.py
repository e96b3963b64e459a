"""The report's first page: the plan against first come, first served, and what the comparison assumes."""

from typing import NamedTuple

from crossdock.analysis.figures.measures import Headline, figures, fill_rate, travel_sentence
from crossdock.core.day import Day
from crossdock.core.detention import Detention
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted, percent
from crossdock.io.door_phrases import breaks_text
from crossdock.report.contents import Contents

_LEADING = ("Left behind", "Room used", "Time on site", "Detention cost", "Fill rate", "Travel")


class ManagerPage(NamedTuple):
    lead: str
    tiles: list[Headline]
    facts: list[str]
    assumptions: list[str]


def manager_page(contents: Contents) -> ManagerPage:
    day, plan, other = contents.day, contents.plan, contents.unplanned
    found = {figure.name.partition(" (")[0]: figure for figure in figures(day, plan, other)}
    # Where whole trucks are held, both plans hold the same ones.
    filled = percent(fill_rate(day, plan))
    if not day.ships_short:
        found["Fill rate"] = Headline("Fill rate", filled, filled * bool(other), "same" * bool(other), None)
    travel = travel_sentence(day, plan, other[1] if other else None)
    return ManagerPage(
        contents.saving,
        [found[name] for name in _LEADING if name in found],
        [fact for fact in (*contents.facts, travel) if fact and fact != contents.saving],
        assumptions(contents),
    )


def assumptions(contents: Contents) -> list[str]:
    day = contents.day
    same = "the same doors, rules and crew" if day.roster else "the same doors and rules"
    when = (
        "as soon as they can be loaded as their goods come"
        if day.loads_live
        else "as soon as their goods are there"
    )
    trucks = day.by_key.values()
    lines = [
        f"First come, first served is computed for this day, with {same}: trucks take a free door in order of arrival, "
        f"{when}. It is not a record of what the terminal did.",
        f"Trucks arrive and take as long as {'last reported' if day.now > 1 else 'booked'}, in slots of {day.slot_minutes} min. "
        "Time on site runs from a truck's arrival until it leaves its door."
        + " A vehicle that reloads counts once." * any(truck.reloads for truck in trucks)
        + " A dropped trailer has none, and no detention." * any(truck.dropped for truck in trucks),
        *[f"The terminal has {breaks_text(day)}. Trucks may stay at their doors meanwhile."]
        * bool(day.breaks),
        tariff_text(day),
        "Travel is quantity × distance between doors, along and across the building, loaded and one way."
        if day.has_places
        else "Forklift travel is not counted, as the doors have no places.",
        "Detention is the only money here. Wages, fuel, lateness and goods left behind have no price.",
    ]
    if contents.plan.held:
        held = counted(len(contents.plan.held), "truck")
        lines.append(
            f"This plan and first come, first served both leave out the {held} held for lack of goods."
        )
    if day.now > 1:
        lines.append(
            f"This plan and first come, first served both keep the trucks that started before {day.clock.begins(day.now)}."
        )
    return lines


def tariff_text(day: Day) -> str:
    tariff = day.detention
    each = "a truck-hour" if tariff.per == "truck" else "an hour for each tonne of capacity"
    charged = "for the whole of a stay longer than" if tariff.from_arrival else "beyond the first"
    default = " That is the default, not your carriers' rate." * (tariff == Detention())
    return f"Detention costs {tariff.money(tariff.rate)} {each}, {charged} {pretty(tariff.free_hours)} h.{default}"
