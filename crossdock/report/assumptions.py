"""What a plan's comparison with first come, first served assumes."""

from crossdock.core.day import Day
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted
from crossdock.io.door_phrases import breaks_text
from crossdock.report.contents import Contents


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
        *([tariff_text(day)] if day.has_tariff else []),
        "Travel is quantity × distance between doors, along and across the building, loaded and one way."
        if day.has_places
        else "Forklift travel is not counted, as the doors have no places.",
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
    return f"Detention costs {tariff.money(tariff.rate)} {each}, {charged} {pretty(tariff.free_hours)} h."
