"""Finds every unusable value in a day. A day that is merely impossible to plan is valid."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from crossdock.core import limits
from crossdock.core.clock import DAY_MINUTES, minutes_of
from crossdock.core.errors import InputError, quoted
from crossdock.core.exact import Exact, digits, is_decimal
from crossdock.core.objectives import OBJECTIVES

if TYPE_CHECKING:
    from crossdock.core.day import Day, Truck


def problems_of(day: Day) -> Iterator[str]:
    if too_large := list(_size_problems(day)):
        yield from too_large
        return
    yield from _setting_problems(day)
    yield from _door_problems(day)
    yield from _load_problems("Opening stock", day.opening_stock)
    if not day.inbound and not day.outbound:
        yield "The day has no trucks. Add at least one."
    yield from _name_problems("Inbound truck", [truck.id for truck in day.inbound])
    yield from _name_problems("Outbound truck", [truck.id for truck in day.outbound])
    door_ids = {door.id for door in day.doors}
    for direction, truck in day.trucks():
        yield from _truck_problems(f"{direction.capitalize()} truck {quoted(truck.id)}", truck, door_ids)
    yield from _name_problems("Product", day.products)


def count_problems(counts: Mapping[str, tuple[int, int]]) -> Iterator[str]:
    for what, (count, limit) in counts.items():
        if count > limit:
            yield f"The day has {count:,} {what}; the limit is {limit:,}. Split it into smaller days."


def door_count_problems(counts: Iterable[tuple[str, int]]) -> Iterator[str]:
    for use, count in counts:
        yield from whole_problems(f"The number of '{use}' doors", count, 0, limits.DOORS)


def whole_problems(place: str, value: object, least: int, most: int) -> Iterator[str]:
    if type(value) is not int or not least <= value <= most:
        yield f"{place} is {quoted(value)}. Use a whole number from {least:,} to {most:,}."


def _size_problems(day: Day) -> Iterator[str]:
    return count_problems(
        {
            "trucks": (len(day.inbound) + len(day.outbound), limits.TRUCKS),
            "doors": (len(day.doors), limits.DOORS),
            "load lines": (sum(len(truck.load) for _, truck in day.trucks()), limits.LOAD_LINES),
            "products": (len(day.products), limits.PRODUCTS),
        }
    )


def _setting_problems(day: Day) -> Iterator[str]:
    try:
        minutes = minutes_of(str(day.start))
    except InputError:
        minutes = DAY_MINUTES
    if minutes >= DAY_MINUTES:
        yield f"The start is {quoted(day.start)}. Use a time of day, such as 06:00."
    if day.name:
        yield from _name_problems("The day's name", [day.name])
    yield from whole_problems("The slot length in minutes", day.slot_minutes, 1, DAY_MINUTES)
    yield from whole_problems("The transfer time in slots", day.transfer_slots, 0, limits.DURATION)
    yield from whole_problems("The slot 'now'", day.now, 1, limits.SLOTS)
    if day.floor_capacity is not None:
        yield from _amount_problems("The floor capacity", day.floor_capacity)
    if day.objective not in OBJECTIVES:
        yield f"The objective is {quoted(day.objective)}. Use one of: {', '.join(OBJECTIVES)}."
    tariff = day.detention
    yield from _amount_problems("Detention: the number of free hours", tariff.free_hours)
    yield from _amount_problems("Detention: the rate", tariff.rate)
    yield from _amount_problems("Detention: the default capacity", tariff.default_capacity, positive=True)
    if tariff.currency:
        yield from _name_problems("Detention: the currency", [tariff.currency])
    if tariff.per not in ("truck", "tonne"):
        yield f"Detention is charged per {quoted(tariff.per)}. Use 'truck' or 'tonne'."


def _door_problems(day: Day) -> Iterator[str]:
    if not day.doors:
        yield "The day has 0 doors. Give it at least one inbound and one outbound door."
    yield from _name_problems("Door", [door.id for door in day.doors])
    for door in day.doors:
        place = f"Door {quoted(door.id)}"
        if door.use not in ("inbound", "outbound", "both"):
            yield f"{place}: the use is {quoted(door.use)}. Use inbound, outbound or both."
        yield from _kind_problems(place, door.kinds)
        for slot in door.closed:
            yield from whole_problems(f"{place}: a closed slot", slot, 1, limits.SLOTS)


def _kind_problems(place: str, kinds: Iterable[str]) -> Iterator[str]:
    yield from _name_problems(f"{place}: the door kind", kinds)
    for kind in kinds:
        if "," in str(kind):
            yield f"{place}: the door kind {quoted(kind)} has a comma, which separates kinds. Remove it."


def _truck_problems(place: str, truck: Truck, door_ids: set[str]) -> Iterator[str]:
    yield from _load_problems(place, truck.load)
    yield from whole_problems(f"{place}: the arrival slot", truck.arrival, 1, limits.SLOTS)
    yield from whole_problems(f"{place}: the duration in slots", truck.duration, 1, limits.DURATION)
    yield from _amount_problems(f"{place}: the priority", truck.priority, limits.PRIORITY, positive=True)
    if truck.due is not None:
        yield from whole_problems(f"{place}: the due slot", truck.due, 1, limits.SLOTS)
    if truck.capacity is not None:
        yield from _amount_problems(f"{place}: the capacity", truck.capacity, positive=True)
    if truck.needs is not None:
        yield from _kind_problems(place, [truck.needs])
    if truck.pin.slot is not None:
        yield from whole_problems(f"{place}: the pinned slot", truck.pin.slot, 1, limits.SLOTS)
    if truck.pin.door is not None and truck.pin.door not in door_ids:
        yield (
            f"{place} is pinned to door {quoted(truck.pin.door)}, which the day does not have. "
            "Add the door or remove the pin."
        )


def _load_problems(place: str, load: Mapping[str, Exact]) -> Iterator[str]:
    for product, quantity in load.items():
        if type(quantity) is not int or not 0 <= quantity <= limits.QUANTITY:
            yield from _amount_problems(f"{place}: the quantity of {quoted(product)}", quantity)


def _amount_problems(
    place: str, value: Exact, most: int = limits.QUANTITY, *, positive: bool = False
) -> Iterator[str]:
    if not 0 <= value <= most or (positive and not value):
        least = "above 0, up" if positive else "from 0"
        yield f"{place} is {quoted(digits(value))}. Use a number {least} to {most:,}."
    elif not is_decimal(value):
        yield f"{place} is {quoted(digits(value))}. Round it to at most {limits.DECIMALS} decimals."


def _name_problems(what: str, names: Iterable[object]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if not isinstance(name, str) or not name.strip():
            yield f"{what} {quoted(name)} has no usable name. Give it one, as text."
        elif len(name) > limits.NAME_LETTERS:
            yield f"{what} {quoted(name)} is too long a name. Use at most {limits.NAME_LETTERS} letters."
        elif not name.isprintable() and any(c < " " or "\ud800" <= c <= "\udfff" for c in name):
            yield f"{what} {quoted(name)} has a line break or control character in its name. Remove it."
        elif count > 1:
            yield f"{what} {quoted(name)} appears {count} times. Give each its own name."
