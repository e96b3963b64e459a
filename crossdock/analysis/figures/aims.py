"""Which aim a day's data asks for."""

from crossdock.core.day import Day

# What the day has, if it asks for that aim.
REASONS = {"lateness": "due times", "dwell": "arrival times"}


def suited_aim(day: Day) -> str:
    if day.has_due_times:
        return "lateness"
    return "dwell" if day.has_arrivals else "flow"


def lacks_tariff(day: Day) -> bool:
    """Whether it aims at detention with no tariff, and so at the hours past the default's free ones."""
    return day.objective == "detention" and not day.has_tariff


def is_paper_day(day: Day) -> bool:
    """Whether it is two matrices under the paper's aim, so that its score is the paper's objective."""
    trucks = day.by_key.values()
    is_plain = all(t.priority == 1 and day.timing.working_minutes(t) == day.slot_minutes for t in trucks)
    return is_plain and day.objective == "flow" and not day.has_times and not day.ships_short
