"""Finds what to relax in a day that was proved impossible, by planning it with one rule lifted at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.day import Day, own_pins
from crossdock.core.plan import Plan
from crossdock.core.timeline import crew_levels, floor_levels
from crossdock.core.truck import Pin
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import counted, listed

FindPlan = Callable[[Day], Plan | None]
# Enough halvings for the exact least of any floor that is counted in pallets or kilograms.
_MOST_TRIES = 20


def diagnose(day: Day, find_plan: FindPlan) -> list[str]:
    if causes := [
        cause for lift in (_floor, _pins, _departures, _crew, _holding) for cause in lift(day, find_plan)
    ]:
        return causes
    trucks = day.by_key.values()
    suspects = {
        "raise the floor capacity": day.floor_capacity is not None,
        "remove some pins": bool(own_pins(day)),
        "let some trucks leave later": any(truck.leaves_by for truck in trucks),
        "raise the crew": bool(day.roster),
        "check which vehicles reload": bool(day.reloaded_as),
        "check that every outbound truck has a door it may use": bool(day.shortfall),
        "check what is reported of the trucks that have started": day.now > 1,
    }
    return [
        f"No plan keeps every rule. Try to {listed((remedy for remedy, applies in suspects.items() if applies), 6)}."
    ]


def _floor(day: Day, find_plan: FindPlan) -> Iterator[str]:
    if day.floor_capacity is not None and (plan := find_plan(replace(day, floor_capacity=None))):
        least = _least(
            lambda capacity: find_plan(replace(day, floor_capacity=capacity)),
            lambda found: max(level for slot, level in floor_levels(day, found) if slot),
            plan,
            day.floor_capacity,
            day.step,
        )
        yield (
            f"No order of trucks stays within the floor capacity of {pretty(day.floor_capacity)}. "
            f"Raise it: {pretty(least)} is enough."
        )


def _pins(day: Day, find_plan: FindPlan) -> Iterator[str]:
    pinned = [name for _, name in own_pins(day)]
    if pinned and find_plan(_with_all_to_come(day, pin=Pin())):
        yield f"The pins of {listed(pinned)} cannot all be kept. Move or remove one: without them there is a plan."


def _departures(day: Day, find_plan: FindPlan) -> Iterator[str]:
    timed = {key: truck.leaves_by for key, truck in day.by_key.items() if truck.leaves_by}
    if timed and (plan := find_plan(_with_all_to_come(day, leaves_by=None))):
        late = [visit for visit in plan.visits if visit.last_slot > timed.get(visit.key, visit.last_slot)]
        times = listed(f"{visit.truck} leaves at {day.clock.ends(visit.last_slot)}" for visit in late)
        yield f"Not every truck can leave on time. There is a plan if {times or 'the departures are lifted'}."


def _crew(day: Day, find_plan: FindPlan) -> Iterator[str]:
    if day.roster and (plan := find_plan(replace(day, crew=None))):
        least = _least(
            lambda workers: find_plan(replace(day, crew=int(workers))),
            lambda found: max(1, *(busy for _, busy, _ in crew_levels(day, found))),
            plan,
            min(entry.workers for entry in day.roster),
            1,
        )
        enough = f"{counted(int(least), 'worker')} throughout {'is' if least == 1 else 'are'} enough"
        yield f"The crew is too small for this day. Raise it: {enough}."


def _least(
    plan_with: Callable[[Exact], Plan | None],
    peak_of: Callable[[Plan], Exact],
    unlimited: Plan,
    too_little: Exact,
    step: Exact,
) -> Exact:
    """The lowest limit that a plan is found for, by bisection."""
    enough, too_little = peak_of(unlimited), too_little // step * step
    for _ in range(_MOST_TRIES):
        if enough - too_little <= step:
            break
        middle = (too_little + enough) // (2 * step) * step
        if plan := plan_with(middle):
            enough = min(middle, peak_of(plan))
        else:
            too_little = middle
    return enough


def _holding(day: Day, find_plan: FindPlan) -> Iterator[str]:
    if not day.ships_short and (plan := find_plan(replace(day, shortage="ship_short"))):
        short = listed(truck.truck for truck in plan.short) or "no truck"
        yield f"There is a plan if trucks may leave short, as {short} would. Choose 'Ship what we have' (ship_short)."


def _with_all_to_come(day: Day, **changes: Any) -> Day:
    return with_trucks(
        day, {key: replace(t, **changes) for key, t in day.by_key.items() if not day.has_started(t)}
    )
