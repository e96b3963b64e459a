"""One plan against another, in sentences. Serving fewer trucks is never called a saving."""

from crossdock.analysis.compare.differences import differences
from crossdock.analysis.compare.moves import count_moves, moves_to_make
from crossdock.analysis.figures.measures import measure, saving_sentence
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.words import counted, hours_and_minutes, listed

Planned = tuple[Day, Plan]


def is_same_day(one: Day, other: Day) -> bool:
    return one.title == other.title and not one.by_key.keys().isdisjoint(other.by_key)


def what_changed(before: Planned, after: Planned) -> list[str]:
    """How the days differ, and the trucks that were due to start by now and did not."""
    day = after[0]
    missed = [
        visit.truck
        for visit in before[1].visits
        if visit.first_slot < day.now
        and visit.key in day.by_key
        and not day.has_started(day.by_key[visit.key])
    ]
    same_slots = before[0].clock == day.clock
    return differences(before[0], day) + [f"{listed(missed)} had not started."] * bool(missed and same_slots)


def moved_sentence(before: Plan, planned: Planned) -> str:
    day, after = planned
    if before.by_key.keys().isdisjoint(after.by_key):
        return "The plans have no truck in common."
    moved = count_moves(moves_to_make(day, before, after)).trucks
    held = sum(("outbound", held.truck) in before.by_key for held in after.held)
    left = f", and {held:,} can no longer be loaded" if held else ""
    return f"{counted(moved, 'truck')} moved{left}."


def is_like_for_like(before: Plan, after: Plan) -> bool:
    return len(before.visits) == len(after.visits)


def _has_same_past(one: Day, other: Day) -> bool:
    def by_log(day: Day) -> set[tuple[TruckKey, int, int | None]]:
        return {
            (key, t.arrival, t.logged_end) for key, t in day.by_key.items() if t.is_logged or t.booked_arrival
        }

    return by_log(one) == by_log(other)


def is_flattered(before: Planned, after: Planned) -> bool:
    """Whether a difference in hours may not be the plans' doing. A truck that comes late waits less, and that is no saving."""
    old, new = before[0], after[0]
    if not _has_same_past(old, new):
        return True
    comes_later = any(
        new.clock.minute_at(truck.arrival) > old.clock.minute_at(old.by_key[key].arrival)
        for key, truck in new.by_key.items()
        if key in old.by_key
    )
    return comes_later and measure(*after).minutes_on_site < measure(*before).minutes_on_site


def effect(before: Planned, after: Planned) -> str:
    """What the later plan does, as in "adds 1 h on site"."""
    if is_like_for_like(before[1], after[1]) and is_flattered(before, after):
        now, then = (hours_and_minutes(measure(*planned).minutes_on_site) for planned in (after, before))
        return f"comes to {now} on site with the trucks' new times, where the old one had {then}"
    if is_like_for_like(before[1], after[1]):
        return saving_sentence(*after, *before)
    served = f"{counted(len(after[1].visits), 'truck')}, not {len(before[1].visits):,}"
    return f"serves {served}, so its time and cost are not like for like"
