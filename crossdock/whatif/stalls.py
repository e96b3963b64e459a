"""A truck that is being loaded as goods come stalls if they come late. The replan has to give it longer."""

from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.events import finishing_started
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.edits.under_way import released
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.exact import Exact
from crossdock.solvers.replan.expected_goods import Expected, expected_goods
from crossdock.whatif.by_log.standing import waiting_at_doors

# A longer stay can keep a door or a worker from a feeder, which makes it longer again.
_MOST_ROUNDS = 4


class _Stall(NamedTuple):
    truck: Truck
    slots_lost: int


def waiting_for_goods(standing: Standing, plan: Plan) -> Standing:
    """Each stalled truck stays longer at its door, or is begun again if that gets it away much sooner."""
    day = standing.day
    if day.has_log:
        return waiting_at_doors(standing, plan)
    if not day.loads_live or not check(day, plan):
        return standing
    for _ in range(_MOST_ROUNDS):
        options = [_stalls(day, plan, expected) for expected in expected_goods(day, plan)]
        stalls = min(options, key=lambda found: sum(stall.slots_lost for stall in found.values()), default={})
        if not stalls:
            break
        day = with_trucks(day, {key: stall.truck for key, stall in stalls.items()})
    notes = [_told(day, truck) for key, truck in day.by_key.items() if truck != standing.day.by_key[key]]
    return finishing_started(Standing(day, (*standing.notes, *notes))) if notes else standing


def _told(day: Day, truck: Truck) -> str:
    if not day.has_started(truck):
        return f"{truck.id} is taken off its door and loaded again later, as too much of its load is late."
    done = day.clock.ends(day.timing.last_slot(truck, day.earliest(truck)))
    return f"{truck.id} stays at its door until {done}, as its last goods are late."


def _stalls(day: Day, plan: Plan, expected: Expected) -> dict[TruckKey, _Stall]:
    found = {}
    for key, parts in expected.items():
        truck = day.by_key[key]
        coming = [(max(slot, day.now), quantity) for slot, quantity in parts if slot is not None]
        if day.ships_short and truck.leaves_by:
            stall = _within_its_departure(day, plan, truck, coming)
        elif len(coming) < len(parts) and not day.ships_short:
            # Only a truck that has not started can be held.
            stall = _Stall(released(day, truck), 1)
        else:
            stall = _stall(day, truck, coming)
        if stall:
            found[key] = stall
    return found


def _parts(truck: Truck, coming: list[tuple[int, Exact]]) -> list[tuple[int, Exact]]:
    return [*((slot, quantity) for slot, _, quantity in truck.took_when), *coming]


def _within_its_departure(
    day: Day, plan: Plan, truck: Truck, coming: list[tuple[int, Exact]]
) -> _Stall | None:
    """It may leave short, so it stays only while it keeps its own departure and no other truck needs its door."""
    timing, start = day.timing, day.earliest(truck)
    planned_end = timing.last_slot(truck, start)
    door = next(door for door in day.doors if truck.pin.door in (None, door.id))
    wanted_from = [*door.closed, *(visit.first_slot for visit in plan.visits if visit.door == door.id)]
    last = min([truck.leaves_by or planned_end, *(slot - 1 for slot in wanted_from if slot > planned_end)])
    in_time = [(slot, quantity) for slot, quantity in coming if slot <= last]
    duration = timing.duration_to_take(truck, start, _parts(truck, in_time)) or limits.DURATION
    longer = replace(
        truck, duration=max(1, min(duration, limits.DURATION, timing.working_slots_in(start, last)))
    )
    slots_lost = timing.last_slot(longer, start) - planned_end
    return _Stall(longer, slots_lost) if slots_lost > 0 else None


def _stall(day: Day, truck: Truck, coming: list[tuple[int, Exact]]) -> _Stall | None:
    timing, start = day.timing, day.earliest(truck)
    parts = _parts(truck, coming)
    planned_end, duration = timing.last_slot(truck, start), timing.duration_to_take(truck, start, parts)
    longer = replace(truck, duration=min(duration or limits.DURATION, limits.DURATION))
    end = timing.last_slot(longer, start)
    if end == planned_end and duration:
        return None
    end_if_begun_again = timing.last_slot(truck, max(day.now, timing.first_start_with_goods(truck, parts)))
    # The pace is even over the whole stay, so a long wait for much of the load would keep it far longer than it needs.
    is_worth_staying = end - end_if_begun_again <= len(timing.stay(truck, start)) // 2
    if duration and duration <= limits.DURATION and is_worth_staying:
        return _Stall(longer, end - planned_end)
    return _Stall(released(day, truck), end_if_begun_again - planned_end)
