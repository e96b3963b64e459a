"""Plays a plan through many days at once, each with its own delays.

Every door keeps its order of trucks, and every outbound truck waits for the trucks that feed it in the
transfer list. Closures, the crew and the floor capacity hold, and no truck starts earlier than planned.
On a day that ships short, a truck with a fixed departure waits for goods only while it can still keep that time.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crossdock.analysis.figures.transfers import transfers
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.crew import on_duty

Slots = NDArray[np.int64]
Amounts = NDArray[np.float64]


class Played(NamedTuple):
    """`last_slots` has a row for each visit, in the plan's order; all have a column for each day."""

    last_slots: Slots
    units_missed: Amounts
    floor_overflows: NDArray[np.bool_]


def play(day: Day, plan: Plan, delays: Slots) -> Played:
    """`delays` are added to the arrivals, and are shaped as `Played.last_slots`."""
    feeders: dict[TruckKey, dict[TruckKey | None, float]] = defaultdict(lambda: defaultdict(float))
    for transfer in transfers(day, plan):
        feeders[transfer.target.key][transfer.source.key if transfer.source else None] += float(
            transfer.quantity
        )
    timing = day.timing
    closed = {door.id: sorted(door.closed) for door in day.doors}
    row_of, days = {visit.key: row for row, visit in enumerate(plan.visits)}, delays.shape[1]
    ends, missed, crew, floor = np.zeros_like(delays), np.zeros(days), _Crew(day, days), _Floor(day, days)
    door_free: dict[str, Slots | int] = defaultdict(int)
    for visit in sorted(plan.visits, key=lambda visit: _turn(day, visit)):
        truck, row = day.by_key[visit.key], row_of[visit.key]
        start = np.maximum(np.maximum(visit.first_slot, truck.arrival + delays[row]), door_free[visit.door])
        ready = {key: timing.ready_slot(ends[row_of[key]]) for key in feeders[visit.key] if key}
        patience = np.inf
        if truck.leaves_by and day.ships_short:
            patience = timing.last_start_to_end_by(truck, truck.leaves_by)
        for slots in ready.values():
            start = np.maximum(start, np.where(slots <= patience, slots, 0))
        if visit.direction == "inbound":
            start = np.maximum(
                start, timing.first_start_to_end_from(truck, floor.room_from(float(truck.units)))
            )
        start = crew.take(truck, start, closed[visit.door])
        ends[row] = timing.last_slot(truck, start)
        door_free[visit.door] = ends[row] + 1
        if visit.direction == "inbound":
            floor.change(ends[row], float(truck.units))
        else:
            loaded = timing.last_loading_slot(truck, start)
            left = sum(feeders[visit.key][key] * (slots > loaded) for key, slots in ready.items())
            missed += left
            floor.change(loaded, left - sum(feeders[visit.key].values()))
    return Played(ends, missed, floor.overflows())


def _turn(day: Day, visit: Visit) -> tuple[int, bool]:
    """Trucks are taken in the order in which they touch the floor. With a transfer time, loading makes room first."""
    inbound = visit.direction == "inbound"
    return visit.last_slot if inbound else visit.first_slot, inbound == bool(day.transfer_slots)


class _Crew:
    """The workers who are busy, by day and slot. After the last change, enough stay on to serve one truck at a time."""

    def __init__(self, day: Day, days: int) -> None:
        self._roster, self._timing = day.roster, day.timing
        self._busy = np.zeros((days, 0), dtype=np.int32)
        self._on_duty = np.zeros(0, dtype=np.int32)

    def take(self, truck: Truck, start: Slots, closed: list[int]) -> Slots:
        """The first start from then on with the door open and workers free, who are then booked."""
        days = np.arange(len(start))
        while True:
            for slot in closed:
                start[(start <= slot) & (slot <= self._timing.last_slot(truck, start))] = slot + 1
            if not self._roster or not truck.workers or not len(days):
                return start
            stay = np.column_stack(self._timing.working_slots(truck, start[days]))
            self._reach(int(stay.max()))
            crew = np.maximum(self._on_duty[stay], truck.workers * (stay >= self._roster[-1].first_slot))
            blocked = (stay * (self._busy[days[:, None], stay] + truck.workers > crew)).max(axis=1)
            self._busy[days[blocked == 0, None], stay[blocked == 0]] += truck.workers
            days = days[blocked > 0]
            start[days] = blocked[blocked > 0] + 1

    def _reach(self, slot: int) -> None:
        if slot >= len(self._on_duty):
            self._busy = np.pad(self._busy, ((0, 0), (0, 2 * slot + 1 - len(self._on_duty))))
            self._on_duty = np.array([on_duty(self._roster, t) for t in range(2 * slot + 1)], dtype=np.int32)


class _Floor:
    """The stock on the floor, by day and slot. Where no truck before it in turn makes room, a truck overfills it."""

    def __init__(self, day: Day, days: int) -> None:
        self._capacity = None if day.floor_capacity is None else float(day.floor_capacity) * (1 + 1e-9)
        self._level = np.full((days, 2), float(sum(day.opening_stock.values())))

    def room_from(self, units: float) -> Slots | int:
        if self._capacity is None:
            return 0
        full = self._level + units > self._capacity
        return np.where(full[:, -1] | ~full.any(axis=1), 0, full.shape[1] - full[:, ::-1].argmax(axis=1))

    def change(self, slots: Slots, units: Amounts | float) -> None:
        if self._capacity is None or not len(slots):
            return
        if (more := int(slots.max()) + 1 - self._level.shape[1]) > 0:
            self._level = np.pad(self._level, ((0, 0), (0, more + 16)), mode="edge")
        first = int(slots.min())
        self._level[:, first:] += (np.arange(first, self._level.shape[1]) >= slots[:, None]) * np.reshape(
            units, (-1, 1)
        )

    def overflows(self) -> NDArray[np.bool_]:
        return np.asarray(
            (self._level[:, 1:] > (np.inf if self._capacity is None else self._capacity)).any(axis=1)
        )
