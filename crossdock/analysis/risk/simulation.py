"""Plays a plan through many days at once, each with its own delays.

Every door keeps its order of trucks, and every outbound truck waits for the trucks that feed it in the
transfer list. Closures, the crew and the floor capacity hold, and no truck starts earlier than planned.
On a day that ships short, a truck with a fixed departure waits for goods only while it can still keep that time.
Freight that misses a truck with room goes on a later one for its destination, if that has room left.
A truck that a log has at a door stands there, whatever the rules.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crossdock.analysis.figures.transfers import transfers
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import floor_levels, takes
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import runs
from crossdock.core.values.crew import on_duty
from crossdock.core.values.memo import once_each

Slots = NDArray[np.int64]
Amounts = NDArray[np.float64]
# Sums of floats are trusted to this share.
_TOLERANCE = 1e-12


class Played(NamedTuple):
    """`last_slots` has a row for each visit, in the plan's order; all have a column for each day."""

    last_slots: Slots
    units_missed: Amounts
    floor_overflows: NDArray[np.bool_]


class LoggedStay(NamedTuple):
    """Where and when a log has a truck. One that `is_open` has not left, and may stay on for its goods."""

    visit: Visit
    is_open: bool = False


class PlayedVisit(NamedTuple):
    """One truck's day. Its goods, or its own unloading, let it start from `loadable_from`."""

    first_slot: int
    last_slot: int
    loadable_from: int
    units_missed: float


class _Goods(NamedTuple):
    """A row for each part of a truck's load, and a column for each day."""

    ready: Slots
    units: Amounts

    def in_time_order(self) -> "_Goods":
        order = np.argsort(self.ready, axis=0, kind="stable")
        return _Goods(np.take_along_axis(self.ready, order, 0), np.take_along_axis(self.units, order, 0))


def play(day: Day, plan: Plan, delays: Slots) -> Played:
    """`delays` are added to the arrivals, and are shaped as `Played.last_slots`."""
    logged = {
        v.key: LoggedStay(v, v.last_slot >= day.now) for v in plan.visits if day.by_key[v.key].is_logged
    }
    dock = _Dock(day, plan, delays, logged)
    dock.play()
    missed = dock.missed + sum(goods.units.sum(axis=0) for goods in dock.waiting.values())
    return Played(dock.ends, missed, dock.floor.overflows(_floor_counts_from(day, plan)))


def _floor_counts_from(day: Day, plan: Plan) -> int:
    """Logged trucks may have overfilled it, which no delay is to blame for."""
    if not day.has_log or day.floor_capacity is None:
        return 1
    levels = [*floor_levels(day, plan), (limits.SLOTS, 0)]
    cleared = (slot for (_, level), (slot, _) in pairwise(levels) if level > day.floor_capacity)
    return max([day.now, *cleared])


def play_on(
    day: Day, plan: Plan, stays: Mapping[TruckKey, LoggedStay], absent: Collection[TruckKey], now: int
) -> dict[TruckKey, PlayedVisit]:
    """One day, in which no truck without a stay starts before slot `now`. `stays` may hold unplanned trucks."""
    delays = np.array([now - day.by_key[visit.key].arrival for visit in plan.visits], dtype=np.int64)
    dock = _Dock(day, plan, delays.reshape(-1, 1), stays, absent)
    dock.play()
    columns = (table[:, 0].tolist() for table in (dock.starts, dock.ends, dock.loadable_from, dock.short_by))
    return {
        visit.key: PlayedVisit(*values)
        for visit, *values in zip(plan.visits, *columns, strict=True)
        if visit.key not in absent
    }


@once_each
def feeders(day: Day, plan: Plan) -> Mapping[TruckKey, Mapping[TruckKey | None, float]]:
    """How much each outbound truck gets from each inbound one. None is the opening stock."""
    found: dict[TruckKey, dict[TruckKey | None, float]] = {visit.key: {} for visit in plan.visits}
    for transfer in transfers(day, plan):
        source, parts = transfer.source.key if transfer.source else None, found[transfer.target.key]
        parts[source] = parts.get(source, 0) + float(transfer.quantity)
    return found


def _turn(day: Day, visit: Visit) -> tuple[int, bool]:
    """Trucks are taken in the order in which they last touch the floor. With a transfer time, loading makes room first."""
    if visit.direction == "inbound":
        return visit.last_slot, bool(day.transfer_slots)
    return day.timing.last_loading_slot(day.by_key[visit.key], visit.first_slot), not day.transfer_slots


class _Dock:
    def __init__(
        self,
        day: Day,
        plan: Plan,
        delays: Slots,
        stays: Mapping[TruckKey, LoggedStay],
        absent: Collection[TruckKey] = (),
    ) -> None:
        self._day, self._plan, self._delays, self._days = day, plan, delays, delays.shape[1]
        self._stays, self._absent, self._feeders = stays, absent, feeders(day, plan)
        # Those that have not left may take longer than an earlier log gave them.
        self._trucks = dict(day.by_key)
        for key, truck in day.by_key.items():
            if truck.is_logged and (key not in stays or stays[key].is_open):
                self._trucks[key] = replace(truck, logged_end=None)
        self._row = {visit.key: row for row, visit in enumerate(plan.visits)}
        self._closed = {door.id: runs(door.closed) for door in day.doors}
        self._door_free: dict[str, Slots | int] = defaultdict(int)
        self._crew, self.floor = _Crew(day, self._days), _Floor(day, self._days)
        self.starts, self.ends, self.loadable_from = (np.zeros_like(delays) for _ in range(3))
        self.short_by, self.missed = np.zeros(delays.shape), np.zeros(self._days)
        # By destination, the freight that has missed its truck so far.
        self.waiting: dict[str, _Goods] = {}
        # A live truck clears the floor long before its turn, so until then it is taken to do so as planned.
        for key in takes(day, plan) if day.loads_live else ():
            if key not in absent:
                self._book_as_planned(key, -1)
        for stay in stays.values():
            self._stand(stay.visit)

    def play(self) -> None:
        for visit in sorted(self._plan.visits, key=lambda visit: _turn(self._day, visit)):
            if visit.key in self._absent:
                continue
            if visit.direction == "inbound":
                self._unload(visit)
            else:
                self._load(visit)

    def _stand(self, visit: Visit) -> None:
        self._door_free[visit.door] = np.maximum(self._door_free[visit.door], visit.last_slot + 1)
        if visit.key in self._day.by_key:
            self._crew.book(self._day.by_key[visit.key], visit)
        if (row := self._row.get(visit.key)) is not None:
            self.starts[row], self.ends[row] = visit.first_slot, visit.last_slot

    def _unload(self, visit: Visit) -> None:
        truck = self._trucks[visit.key]
        if visit.key not in self._stays:
            room_from = self.floor.room_from(float(truck.units))
            self._start(visit, self._day.timing.first_start_to_end_from(truck, room_from))
        self.floor.change(self.ends[self._row[visit.key]], float(truck.units))

    def _load(self, visit: Visit) -> None:
        day, truck, row = self._day, self._trucks[visit.key], self._row[visit.key]
        goods, stay = self._goods_for(visit), self._stays.get(visit.key)
        if stay is None or stay.is_open:
            self.loadable_from[row] = self._loadable_from(truck, goods)
        start = self._start(visit, self.loadable_from[row]) if stay is None else self._stay_on(stay)
        if truck.room is not None and (earlier := self.waiting.get(truck.destination)):
            goods = _Goods(
                np.vstack([goods.ready, earlier.ready]), np.vstack([goods.units, earlier.units])
            ).in_time_order()
        taken, too_little = self._in_time(truck, start, goods), _TOLERANCE * float(truck.units)
        left = np.where(goods.units - taken > too_little, goods.units - taken, 0)
        short_by = sum(self._feeders[visit.key].values()) - taken.sum(axis=0)
        self.short_by[row] = np.where(short_by > too_little, short_by, 0)
        if truck.room is None:
            self.missed += left.sum(axis=0)
        else:
            self.waiting[truck.destination] = _Goods(goods.ready[left.any(axis=1)], left[left.any(axis=1)])
        if not day.loads_live:
            self.floor.change(start, -taken.sum(axis=0))
        elif self.floor.is_limited:
            self._book_as_planned(visit.key, 1)
            for ready, units in zip(goods.ready, taken, strict=True):
                self.floor.change(np.maximum(start, ready), -units)

    def _loadable_from(self, truck: Truck, goods: _Goods) -> Slots:
        if truck.leaves_by and self._day.ships_short:
            last_start = np.full(self._days, self._day.timing.last_start_to_end_by(truck, truck.leaves_by))
            goods = goods._replace(units=self._in_time(truck, last_start, goods))
        since = self._first_start(truck, goods)
        if truck.reloads and ("outbound", truck.id) not in self._stays:
            since = np.maximum(since, self.ends[self._row["inbound", truck.reloads]] + 1)
        return since

    def _start(self, visit: Visit, since: Slots | int) -> Slots:
        truck, row = self._trucks[visit.key], self._row[visit.key]
        is_there = np.maximum(visit.first_slot, truck.arrival + self._delays[row])
        start = np.maximum(np.maximum(is_there, since), self._door_free[visit.door])
        self.starts[row] = start = self._crew.take(truck, start, self._closed[visit.door])
        self.ends[row] = self._day.timing.last_slot(truck, start)
        self._door_free[visit.door] = self.ends[row] + 1
        return start

    def _stay_on(self, stay: LoggedStay) -> Slots:
        """The start by which an outbound truck at its door keeps pace. One that has not left waits for its goods."""
        visit, timing = stay.visit, self._day.timing
        truck, row = self._trucks[visit.key], self._row[visit.key]
        since = self.loadable_from[row]
        with_goods = np.where(since > visit.first_slot, timing.last_slot(truck, since), 0)
        self.ends[row] = np.maximum(self.ends[row], with_goods)
        self._door_free[visit.door] = np.maximum(self._door_free[visit.door], self.ends[row] + 1)
        return np.asarray(np.maximum(visit.first_slot, timing.last_start_to_end_by(truck, self.ends[row])))

    def _goods_for(self, visit: Visit) -> _Goods:
        parts = {key: units for key, units in self._feeders[visit.key].items() if key not in self._absent}
        # What the plan has a logged truck take is in time for it, whatever the rules, unless it comes later still.
        is_excused = self._day.by_key[visit.key].is_logged
        ready = np.ones((len(parts), self._days), dtype=np.int64)
        for row, key in enumerate(parts):
            if key:
                ends = self.ends[self._row[key]]
                ready[row] = self._day.timing.ready_slot(ends)
                if is_excused:
                    ready[row, ends <= self._plan.by_key[key].last_slot] = 1
        units = np.repeat(np.array(list(parts.values())).reshape(-1, 1), self._days, axis=1)
        return _Goods(ready, units).in_time_order()

    def _first_start(self, truck: Truck, goods: _Goods) -> Slots:
        from_then_on = np.cumsum(goods.units[::-1], axis=0)[::-1]
        share = from_then_on / float(truck.units or 1) * (1 - _TOLERANCE)
        starts = self._day.timing.first_start_to_take(truck, goods.ready, share)
        return np.asarray(np.where(goods.units > 0, starts, 0).max(axis=0, initial=0))

    def _in_time(self, truck: Truck, start: Slots, goods: _Goods) -> Amounts:
        """How much of each part it can take, the earliest first."""
        timing, step = self._day.timing, float(self._day.step)
        slots, full = timing.loading_slots(truck), float(truck.units)
        most = full * timing.slots_left(truck, start, goods.ready).clip(0, slots) / slots
        most = np.floor(most / step * (1 + _TOLERANCE)) * step
        taken, room = np.zeros_like(goods.units), np.full(self._days, np.inf)
        for row, units in enumerate(goods.units):
            room = np.minimum(room, most[row])
            taken[row] = np.minimum(room, units)
            room -= taken[row]
        return taken

    def _book_as_planned(self, key: TruckKey, sign: int) -> None:
        for take in takes(self._day, self._plan)[key] if self.floor.is_limited else ():
            self.floor.change(np.full(self._days, take.slot), sign * float(take.quantity))


class _Crew:
    """The workers who are busy, by day and slot. After the last change, enough stay on to serve one truck at a time."""

    def __init__(self, day: Day, days: int) -> None:
        self._roster, self._timing = day.roster, day.timing
        self._busy = np.zeros((days, 0), dtype=np.int32)
        self._on_duty = np.zeros(0, dtype=np.int32)

    def take(self, truck: Truck, start: Slots, closed: list[tuple[int, int]]) -> Slots:
        """The first start from then on with the door open and workers free, who are then booked."""
        days = np.arange(len(start))
        while True:
            start = self._timing.first_working_slot(start)
            for first, last in closed:
                is_closed = (start <= last) & (first <= self._timing.last_slot(truck, start))
                start[is_closed] = self._timing.first_working_slot(last + 1)
            if not self._roster or not truck.workers or not len(days):
                return start
            stay = np.column_stack(self._timing.working_slots(truck, start[days]))
            self._reach(int(stay.max()))
            crew = np.maximum(self._on_duty[stay], truck.workers * (stay >= self._roster[-1].first_slot))
            blocked = (stay * (self._busy[days[:, None], stay] + truck.workers > crew)).max(axis=1)
            self._busy[days[blocked == 0, None], stay[blocked == 0]] += truck.workers
            days = days[blocked > 0]
            start[days] = blocked[blocked > 0] + 1

    def book(self, truck: Truck, visit: Visit) -> None:
        """For a truck that is at its door, whether or not they are free."""
        if self._roster:
            self._reach(visit.last_slot)
            self._busy[:, visit.first_slot : visit.last_slot + 1] += truck.workers

    def _reach(self, slot: int) -> None:
        if slot >= len(self._on_duty):
            self._busy = np.pad(self._busy, ((0, 0), (0, 2 * slot + 1 - len(self._on_duty))))
            self._on_duty = np.array([on_duty(self._roster, t) for t in range(2 * slot + 1)], dtype=np.int32)


class _Floor:
    """The stock on the floor, by day and slot. Where no truck before it in turn makes room, a truck overfills it."""

    def __init__(self, day: Day, days: int) -> None:
        self._capacity = None if day.floor_capacity is None else float(day.floor_capacity) * (1 + 1e-9)
        self._level = np.full((days, 2), float(sum(day.opening_stock.values())))

    @property
    def is_limited(self) -> bool:
        return self._capacity is not None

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

    def overflows(self, since: int) -> NDArray[np.bool_]:
        return np.asarray(
            (self._level[:, since:] > (np.inf if self._capacity is None else self._capacity)).any(axis=1)
        )
