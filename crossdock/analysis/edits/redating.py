"""A day under another date or time zone, with everything at the same time on the wall clock."""

from dataclasses import replace
from typing import Any

from crossdock.core.day import Day
from crossdock.core.fields.declaration import Kind, arguments_for, flattened
from crossdock.core.terminal import Terminal
from crossdock.core.truck import DIRECTIONS, Truck
from crossdock.core.values.clock import Clock
from crossdock.core.values.load import Load


def redated(day: Day, date: str | None, time_zone: str | None) -> Day:
    """The slots differ only where the clocks change on one of the two days."""
    if (date, time_zone) == (day.date, day.time_zone):
        return day
    moved = replace(day, date=date, time_zone=time_zone)
    old, new = day.clock, moved.clock
    if old == new:
        return moved
    terminal = Terminal.exactly_of(day).on_clock(new)
    trucks: dict[str, Any] = {
        side: tuple(_on_clock(truck, old, new) for truck in getattr(day, side)) for side in DIRECTIONS
    }
    stops = {name: terminal.settings[name] for name in ("breaks", "crew")}
    return replace(moved, doors=terminal.doors, now=_begins(day.now, old, new), **trucks, **stops)


def _begins(slot: int, old: Clock, new: Clock) -> int:
    return new.slot_from(int(new.elapsed(old.wall(old.minute_at(slot)))))


def _ends(slot: int, old: Clock, new: Clock) -> int:
    minute = int(new.elapsed(old.wall(old.minute_at(slot + 1)), is_deadline=True))
    return max(1, new.slot_at(minute) - 1)


def _on_clock(truck: Truck, old: Clock, new: Clock) -> Truck:
    values = {field.key: field.of(truck) for field in flattened(Truck)}
    for field in flattened(Truck):
        if values[field.key] and field.kind in (Kind.BEGINS, Kind.ENDS):
            values[field.key] = (_begins if field.kind is Kind.BEGINS else _ends)(values[field.key], old, new)
        elif field.kind is Kind.TIMED_QUANTITIES:
            loads: dict[int, Load] = {}
            for slot, load in values[field.key].items():
                moved = _begins(slot, old, new)
                loads[moved] = Load.summed([loads.get(moved, {}), load])
            values[field.key] = loads
    return replace(truck, **arguments_for(Truck, values))
