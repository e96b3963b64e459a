"""What has happened can leave no plan that keeps every promise. Then as little as can be found is given up, and told."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.edits.under_way import released
from crossdock.analysis.figures.verdict import warning
from crossdock.analysis.log.goods_left import goods_left
from crossdock.core.day import Day, own_pins
from crossdock.core.plan import Plan
from crossdock.core.timeline import crew_levels, floor_levels
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.crew import Staffing, on_duty
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted, listed

_LONGER_MINUTES = 60
FindPlan = Callable[[Day], Plan | None]
_Told = tuple[Day, list[str]]


class Concession(NamedTuple):
    """`lift` gives a day without the rule. `settle` bends the rule only as far as a plan for that day needs."""

    lift: Callable[[Day], Day]
    settle: Callable[[Day, Plan], _Told]


def conceded(standing: Standing, find_plan: FindPlan) -> tuple[Standing, Plan] | None:
    """Tries each concession alone, and then more and more of them together. The plan is one of the day that comes back."""
    day = standing.day
    useful = [concession for concession in _concessions(find_plan) if concession.lift(day) != day]
    for tried in _combinations(useful):
        lifted = day
        for concession in tried:
            lifted = concession.lift(lifted)
        if plan := find_plan(lifted):
            notes = list(standing.notes)
            for concession in tried:
                day, told = concession.settle(day, plan)
                notes += map(warning, told)
            return Standing(day, tuple(notes)), plan
    return None


def _combinations(useful: list[Concession]) -> Iterator[list[Concession]]:
    yield from ([concession] for concession in useful)
    yield from (useful[:count] for count in range(2, len(useful) + 1))


def _to_come(day: Day) -> dict[TruckKey, Truck]:
    return {key: truck for key, truck in day.by_key.items() if not day.has_started(truck)}


def _without_pinned_times(day: Day) -> Day:
    return with_trucks(day, {key: released(day, day.by_key[key]) for key in own_pins(day)})


def _with_kept_pins(day: Day, plan: Plan) -> _Told:
    starts = {visit.key: visit.first_slot for visit in plan.visits}
    lost = [key for key, pin in own_pins(day).items() if pin.slot not in (None, starts.get(key, pin.slot))]
    told = [f"These pinned times can no longer be kept: {listed(name for _, name in lost)}."] if lost else []
    return with_trucks(day, {key: released(day, day.by_key[key]) for key in lost}), told


def _with_departures_loosened(find_plan: FindPlan, day: Day) -> Day:
    """Where trucks leave full, each departure becomes a due time.

    Where they may leave short, all would then wait for their last goods. So only those are put back that even an empty
    truck could not keep.
    """
    to_come = _to_come(day)
    if not any(truck.leaves_by for truck in to_come.values()):
        return day
    trucks = {key: replace(truck, leaves_by=None, due=truck.leaves_by) for key, truck in to_come.items()}
    if not day.ships_short:
        return with_trucks(day, trucks, objective="lateness")
    for key in (key for key in trucks if key[0] == "outbound"):
        trucks[key] = replace(trucks[key], load={}, room=None)
    empty = _with_crew_staying(with_trucks(day, trucks, objective="lateness", floor_capacity=None))
    plan = find_plan(empty) or find_plan(_without_pinned_times(empty))
    return _with_later_departures(day, plan)[0] if plan else day


def _with_later_departures(day: Day, plan: Plan) -> _Told:
    later, told = {}, []
    for visit in plan.visits:
        truck = day.by_key[visit.key]
        if truck.leaves_by and visit.last_slot > truck.leaves_by and not day.has_started(truck):
            later[visit.key] = replace(truck, leaves_by=visit.last_slot, due=truck.due or truck.leaves_by)
            told.append(
                f"{truck.id} cannot make its departure at {day.clock.ends(truck.leaves_by)}. "
                f"It now leaves by {day.clock.ends(visit.last_slot)}."
            )
    return with_trucks(day, later), told


def _with_longer_waits(day: Day) -> Day:
    if day.ships_short:
        return day
    waiting = (day.by_key["outbound", name] for name in goods_left(day).wanted)
    more = day.clock.slots_for(_LONGER_MINUTES)
    longer: dict[TruckKey, Truck] = {
        ("outbound", truck.id): replace(
            truck, logged_end=day.timing.first_working_slot((truck.logged_end or 0) + more)
        )
        for truck in waiting
    }
    return with_trucks(day, longer)


def _with_waits_of(day: Day, plan: Plan) -> _Told:
    ends = {
        v.key: v.last_slot for v in plan.visits if day.by_key[v.key].logged_end not in (None, v.last_slot)
    }
    told = [
        f"{key[1]} may have to wait at its door until {day.clock.ends(end)}." for key, end in ends.items()
    ]
    return with_trucks(
        day, {key: replace(day.by_key[key], logged_end=end) for key, end in ends.items()}
    ), told


def _with_crew_staying(day: Day) -> Day:
    """Once the last change of crew has passed, enough stay on for any one truck."""
    needed = max((truck.workers for truck in _to_come(day).values()), default=0)
    if not day.roster or day.roster[-1].workers >= needed:
        return day
    return replace(day, crew=(*day.roster[:-1], day.roster[-1]._replace(workers=needed)))


def _with_overtime(day: Day, plan: Plan) -> _Told:
    staying, last = _with_crew_staying(day), day.roster[-1]
    levels = crew_levels(day, plan)
    over = [k for k, (slot, busy, _) in enumerate(levels) if busy > on_duty(day.roster, slot)]
    until = levels[over[-1] + 1][0] if over else 0
    if until <= max(last.first_slot, day.now):
        return day, []
    workers = counted(staying.roster[-1].workers, "worker")
    told = f"{workers} must stay on until {day.clock.begins(until)}, to finish the day."
    return replace(day, crew=(*staying.roster, Staffing(until, last.workers))), [told]


def _with_larger_floor(day: Day, plan: Plan) -> _Told:
    peak = max(level for slot, level in floor_levels(day, plan) if slot)
    if day.floor_capacity is None or peak <= day.floor_capacity:
        return day, []
    told = (
        f"No order of the trucks that are left stays within the floor capacity of {pretty(day.floor_capacity)}. "
        f"The floor will hold up to {pretty(peak)}."
    )
    return replace(day, floor_capacity=peak), [told]


def _shipping_short(day: Day) -> Day:
    return replace(day, shortage="ship_short") if goods_left(day).wanted else day


def _with_short_trucks(day: Day, plan: Plan) -> _Told:
    told = "A truck at its door cannot get all its goods. So from now on trucks ship what there is, and none is held."
    return _shipping_short(day), [told]


def _concessions(find_plan: FindPlan) -> list[Concession]:
    """The least harmful first."""
    return [
        Concession(_without_pinned_times, _with_kept_pins),
        Concession(cache(partial(_with_departures_loosened, find_plan)), _with_later_departures),
        Concession(_with_longer_waits, _with_waits_of),
        Concession(_with_crew_staying, _with_overtime),
        Concession(lambda day: replace(day, floor_capacity=None), _with_larger_floor),
        Concession(_shipping_short, _with_short_trucks),
    ]
