"""A plan in one sentence, in what a planner counts: departures made, freight left behind and hours on the clock."""

from crossdock.analysis.figures.measures import measure, units_left_behind, units_text
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.words import counted, hours_and_minutes, listed


def plan_sentence(day: Day, plan: Plan) -> str:
    """As in "11 of 12 departures are on time, 8 units are left behind and trucks spend 37 h 30 min on site."."""
    told = listed(filter(None, [*_punctuality(day, plan), _freight(day, plan), _clock(day, plan)]))
    return f"{told[:1].upper()}{told[1:]}."


def _punctuality(day: Day, plan: Plan) -> list[str]:
    """A held truck has not made its departure, and a logged one may have missed even a fixed one."""
    on_time: dict[str, list[bool]] = {"inbound": [], "outbound": []}
    for key, truck in day.by_key.items():
        if deadlines := [slot for slot in (truck.due, truck.leaves_by) if slot is not None]:
            on_time[key[0]].append(key in plan.by_key and plan.by_key[key].last_slot <= min(deadlines))
    told = []
    made, due = sum(on_time["outbound"]), len(on_time["outbound"])
    if due == 1:
        told.append(f"the one timed departure is {'on time' if made else 'missed'}")
    elif made < due:
        told.append(f"{made:,} of {due:,} departures {'is' if made == 1 else 'are'} on time")
    elif due:
        told.append(f"{'both' if due == 2 else f'all {due:,}'} departures are on time")
    if late := on_time["inbound"].count(False):
        told.append(f"{counted(late, 'inbound truck')} {'finishes' if late == 1 else 'finish'} late")
    return told


def _freight(day: Day, plan: Plan) -> str:
    if held := len(plan.held):
        return f"{counted(held, 'truck')} {'is' if held == 1 else 'are'} held"
    if not day.ships_short:
        return ""
    if not (left := units_left_behind(day, plan)):
        return "nothing is left behind"
    # What a short truck lacks may never have come, and so is not on the floor.
    fate = "not shipped" if day.shortfall else "left behind"
    return f"{units_text(left)} {'is' if left == 1 else 'are'} {fate}"


def _clock(day: Day, plan: Plan) -> str:
    figures = measure(day, plan)
    if day.objective == "detention" and day.has_tariff:
        return f"detention costs {day.detention.money(figures.detention)}"
    counts_hours = day.objective in ("dwell", "detention") or (
        day.has_arrivals and day.objective != "makespan"
    )
    if counts_hours and figures.minutes_on_site:
        return f"trucks spend {hours_and_minutes(figures.minutes_on_site)} on site"
    if not plan.visits:
        return "no truck comes to a door"
    return f"the last truck is done at {day.clock.ends(plan.last_slot)}"
