"""Puts what started trucks took into the slots in which they took it."""

from collections import defaultdict
from dataclasses import replace

from crossdock.core.day import Day
from crossdock.core.truck import Truck
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.exact import Exact
from crossdock.io.reading.cells.times import Moment
from crossdock.io.reading.extract.gathered import Gathered, GatheredTruck, add_goods


def with_loading_times(day: Day, gathered: Gathered) -> Day:
    """`day` has it all as taken in each truck's first slot."""
    written = gathered.sides["outbound"].values()
    if not any(truck.took_at for truck in written):
        return day
    pairs = zip(day.outbound, written, strict=True)
    return replace(day, outbound=tuple(_timed(day, truck, its) for truck, its in pairs))


def _timed(day: Day, truck: Truck, written: GatheredTruck) -> Truck:
    first, first_slot = dict(truck.took or {}), day.timing.first_working_slot(day.earliest(truck))
    later: dict[int, dict[str, Exact]] = defaultdict(dict)
    for at, product, quantity in written.took_at:
        if (slot := _slot(day, truck, at)) > first_slot:
            add_goods(later[slot], {product: quantity})
            first[product] -= quantity
    return replace(truck, took=first, took_later=later) if later else truck


def _slot(day: Day, truck: Truck, at: Moment) -> int:
    """The working slot that the time is in, or the last before it. Rounding down keeps the truck's pace."""
    today, tomorrow = (
        int((day.clock.elapsed(at.minutes + days, at.turn) - day.clock.start) // day.slot_minutes) + 1
        for days in (0, DAY_MINUTES)
    )
    is_that_night = today < 1 and tomorrow in day.timing.stay(truck, day.earliest(truck))
    working = day.timing.working
    return working.on_the_clock(working.last_by(tomorrow if is_that_night else today))
