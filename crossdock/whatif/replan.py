"""Replanning during the day."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from crossdock.analysis.changes import find_truck, with_trucks
from crossdock.analysis.moves import Move, moves_between
from crossdock.core import limits
from crossdock.core.day import Day, Pin, Truck, TruckKey
from crossdock.core.errors import InputError, quoted
from crossdock.core.objectives import plan_cost
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.core.validation import whole_problems
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT, refuse_unusable, solve, vet
from crossdock.solvers.steady import steadied


@dataclass(frozen=True)
class Replan:
    """The changed day, with started trucks pinned; its result; and the trucks that moved."""

    day: Day
    result: Result
    moves: tuple[Move, ...]


def replan(
    day: Day,
    plan: Plan,
    now: int,
    late: Mapping[str, int] | None = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Replan:
    """Plan the rest of the day from slot `now`. `late` maps truck ids to their new arrival slots.

    Trucks that `plan` started before `now` stay where they are, and among equally good plans few others
    move. `day` may differ from the plan's own day, by a closed door or a cancelled truck for instance.
    """
    began = time.monotonic()
    refuse_unusable(day, "auto", time_limit)
    changed = day_at(day, plan, now, {find_truck(day, name): slot for name, slot in (late or {}).items()})
    result = solve(changed, time_limit=0.7 * time_limit, seed=seed, start=plan, stop=stop, progress=progress)
    if result.plan is None:
        return Replan(changed, result, ())
    steady = steadied(
        changed, result.plan, plan, min(began + time_limit - time.monotonic(), 0.5 * time_limit), stop
    )
    vet(changed, steady)
    value = plan_cost(changed, steady)
    status = "optimal" if value == result.bound else result.status
    result = replace(result, status=status, plan=steady, objective=value, seconds=time.monotonic() - began)
    return Replan(changed, result, tuple(moves_between(plan, steady)))


def day_at(day: Day, plan: Plan, now: int, arrivals: Mapping[TruckKey, int]) -> Day:
    """The day as it stands in slot `now`, if the plan was followed until then."""
    problems = list(whole_problems("The slot 'now'", now, day.now, limits.SLOTS))
    if problems:
        raise InputError(problems)
    changed: dict[TruckKey, Truck | None] = {
        key: replace(day.by_key[key], arrival=slot) for key, slot in arrivals.items()
    }
    for visit in (visit for visit in plan.visits if visit.first_slot < now):
        truck = changed.get(visit.key) or day.by_key.get(visit.key)
        if truck is None or truck.arrival > visit.first_slot:
            problems.append(
                f"{quoted(visit.truck)} started at {day.clock.begins(visit.first_slot)} (slot {visit.first_slot}), "
                f"before now, so it cannot be {'late' if truck else 'cancelled'}. If it never came, replan from that time."
            )
        else:
            changed[visit.key] = replace(truck, pin=Pin(visit.first_slot, visit.door))
    if problems:
        raise InputError(problems)
    return replace(with_trucks(day, changed), now=now)
