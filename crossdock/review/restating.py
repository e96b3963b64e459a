"""A day with only some of its trucks, on a finer clock."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from crossdock.core.day import Day
from crossdock.core.terminal import Terminal
from crossdock.core.truck import DIRECTIONS, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES, Clock, time_text
from crossdock.core.values.load import Lot


def restated(day: Day, clock: Clock, changes: Mapping[TruckKey, Mapping[str, Any]], **own: Any) -> Day:
    """The trucks in `changes`, each with at least its arrival and duration on the new clock.

    Reserved goods become a product of their own, so they keep their address whoever stays away.
    """
    trucks: dict[str, list[Truck]] = {side: [] for side in DIRECTIONS}
    names = _product_names(day)
    for key, changed in changes.items():
        truck = day.by_key[key]
        converted = {
            "load": {} if truck.room else {names[lot]: units for lot, units in day.lots[key].items()},
            "reserved": {},
            "due": deadline_on(clock, day, truck.due),
            "leaves_by": deadline_on(clock, day, truck.leaves_by),
            "reloads": truck.reloads if ("inbound", truck.reloads) in changes else "",
        }
        trucks[key[0]].append(replace(truck, **{**converted, **changed}))
    terminal = _terminal_on(clock, day)
    found = terminal.day(trucks["inbound"], trucks["outbound"], opening_stock=day.opening_stock, **own)
    if clock.change and day.date:
        # Its slots already count through the change of the clocks, which only its date can show.
        return replace(found, date=clock.dated_text(clock.start, day.date).split()[0])
    return found


def deadline_on(clock: Clock, day: Day, slot: int | None) -> int | None:
    return None if slot is None else slot_ending_by(clock, day.clock.minute_at(slot + 1))


def slot_ending_by(clock: Clock, minute: int) -> int:
    return min(limits.SLOTS, max(1, clock.slot_at(minute) - 1))


def _product_names(day: Day) -> dict[Lot, str]:
    names: dict[Lot, str] = {product: product for product in day.products}
    used = set(day.products)
    for lot in (lot for lots in day.lots.values() for lot in lots if lot not in names):
        name = " for ".join(lot)
        if name in used or len(name) > limits.NAME_LETTERS:
            name = f"{name[: limits.NAME_LETTERS // 2]} (lot {len(names)})"
        names[lot] = name
        used.add(name)
    return names


def _terminal_on(clock: Clock, day: Day) -> Terminal:
    """The clock may begin the evening before, and ends sooner than one with longer slots."""

    def within(slots: frozenset[int]) -> frozenset[int]:
        return frozenset(slot for slot in slots if slot <= limits.SLOTS)

    terminal = Terminal.exactly_of(day).on_clock(clock)
    settings = {
        **terminal.settings,
        "start": time_text(int(clock.wall(clock.start)) % DAY_MINUTES),
        "breaks": within(terminal.settings["breaks"]),
        "transfer_slots": min(limits.DURATION, terminal.settings["transfer_slots"]),
    }
    if isinstance(settings["crew"], tuple):
        settings["crew"] = tuple(entry for entry in settings["crew"] if entry.first_slot <= limits.SLOTS)
    doors = tuple(replace(door, closed=within(door.closed)) for door in terminal.doors)
    return Terminal(doors, settings, terminal.name)
