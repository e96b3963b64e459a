"""How a plan stands up to late trucks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crossdock.analysis.risk.simulation import Amounts, Slots, play
from crossdock.core.day import Day
from crossdock.core.plan import Plan

TEST_DELAY_MINUTES = 60
# For a terminal whose own have not been measured.
_ASSUMED_PERCENT, _ASSUMED_MINUTES = 25, 45


@dataclass(frozen=True)
class Fragility:
    """One entry a simulated day. `knock_on` is the wait, in minutes, that an inbound truck's test delay adds
    to all other trucks, largest first. `units_missed` is beyond what the plan itself leaves behind."""

    last_slots: Slots
    late_trucks: Slots
    minutes_late: Slots
    knock_on: dict[str, int]
    departures_missed: Slots
    units_missed: Amounts
    floor_overflows: NDArray[np.bool_]


def usual_delays(day: Day) -> tuple[int, int]:
    """The percentage of trucks that are late, and their mean delay in minutes: the terminal's, or else assumed."""
    percent = _ASSUMED_PERCENT if day.late_percent is None else day.late_percent
    return percent, day.late_minutes or _ASSUMED_MINUTES


def fragility(
    day: Day,
    plan: Plan,
    *,
    chance: float | None = None,
    mean_minutes: float | None = None,
    days: int = 500,
    seed: int = 0,
) -> Fragility:
    percent, minutes = usual_delays(day)
    chance = percent / 100 if chance is None else chance
    delays = random_delays(day, plan, chance, minutes if mean_minutes is None else mean_minutes, days, seed)
    ends, units_missed, overflows = play(day, plan, delays)
    overdue = np.maximum(0, ends - each_deadline(day, plan, "due"))
    return Fragility(
        ends.max(axis=0, initial=0),
        (overdue > 0).sum(axis=0),
        overdue.sum(axis=0) * day.slot_minutes,
        _knock_on(day, plan),
        (ends > each_deadline(day, plan, "leaves_by")).sum(axis=0),
        units_missed,
        overflows,
    )


def random_delays(day: Day, plan: Plan, chance: float, mean_minutes: float, days: int, seed: int) -> Slots:
    """Each truck yet to start is late with this `chance`, by an exponential delay rounded up to slots."""
    draw = np.random.default_rng(seed)
    shape = (len(plan.visits), days)
    to_come = np.array([visit.first_slot >= day.now for visit in plan.visits], dtype=bool)[:, None]
    # A vehicle that reloads is on site already, and is late only as its inbound half is.
    to_come[[row for row, visit in enumerate(plan.visits) if day.by_key[visit.key].reloads]] = False
    late = (draw.random(shape) < chance) & to_come
    return np.where(late, np.ceil(draw.exponential(mean_minutes, shape) / day.slot_minutes), 0).astype(
        np.int64
    )


def each_deadline(day: Day, plan: Plan, deadline: str) -> Slots:
    slots = [getattr(day.by_key[visit.key], deadline) or np.iinfo(np.int32).max for visit in plan.visits]
    return np.array(slots, dtype=np.int64)[:, None]


def _knock_on(day: Day, plan: Plan) -> dict[str, int]:
    rows = [row for row, v in enumerate(plan.visits) if v.direction == "inbound" and v.first_slot >= day.now]
    delays = np.zeros((len(plan.visits), len(rows)), dtype=np.int64)
    delays[rows, range(len(rows))] = day.clock.slots_for(TEST_DELAY_MINUTES)
    added = (
        play(day, plan, delays).last_slots
        - np.array([visit.last_slot for visit in plan.visits], dtype=np.int64)[:, None]
    )
    added[rows, range(len(rows))] = 0
    minutes = zip(rows, (added.sum(axis=0) * day.slot_minutes).tolist(), strict=True)
    return {plan.visits[row].truck: wait for row, wait in sorted(minutes, key=lambda pair: -pair[1])}
