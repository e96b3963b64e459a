"""Finds the unusable values of anything whose fields are declared."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from crossdock.core.fields.declaration import Field, Kind, flattened
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES, minutes_of
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact, digits, is_decimal
from crossdock.core.values.zones import zone_named, zone_remedy


def field_problems(owner: object, place: str = "", doors: Collection[str] = ()) -> Iterator[str]:
    """`place` names the owner, unless it is the day. A `NAME` is checked among its fellows, not here."""
    for field in flattened(type(owner)):
        if (value := field.of(owner)) is not field.default:
            yield from _value_problems(field, value, place, doors)


def _value_problems(field: Field, value: Any, owner: str, doors: Collection[str]) -> Iterator[str]:
    called = field.called or f"the {field.label.lower()}"
    place = f"{owner}: {called}" if owner else called[0].upper() + called[1:]
    match field.kind:
        case Kind.TEXT if value:
            yield from name_problems(place, [value])
        case Kind.WHOLE | Kind.BEGINS | Kind.ENDS | Kind.SPAN:
            yield from whole_problems(place, value, field.least, field.most)
        case Kind.PERIODS:
            for slot in value:
                yield from whole_problems(place, slot, field.least, field.most)
        case Kind.AMOUNT:
            yield from _amount_problems(place, value, field.least, field.most, positive=field.above_zero)
        case Kind.FLAG if value not in (True, False):
            yield f"{place} is {quoted(value)}. Use true or false."
        case Kind.CHOICE if value not in tuple(field.choices):
            yield f"{place} is {quoted(value)}. Use one of: {', '.join(field.choices)}."
        case Kind.TIME_OF_DAY if not _is_time_of_day(value):
            yield f"{place} is {quoted(value)}. Use a time of day, such as 06:00."
        case Kind.DOOR if value not in doors:
            yield (
                f"{owner} is pinned to door {quoted(value)}, which the day does not have. "
                "Add the door or remove the pin."
            )
        case Kind.DOOR_KIND:
            yield from _kind_problems(owner, [value])
        case Kind.DOOR_KINDS:
            yield from _kind_problems(owner, value)
        case Kind.QUANTITIES:
            yield from _load_problems(owner or field.label, value)
        case Kind.RESERVATIONS:
            for truck, load in value.items():
                yield from _load_problems(f"{owner}, reserved for {quoted(truck)}", load)
        case Kind.TIMED_QUANTITIES:
            for slot, load in value.items():
                yield from whole_problems(f"{owner}: a slot in which it took goods", slot, 1, limits.SLOTS)
                yield from _load_problems(owner, load)
        case Kind.DATE if not _is_date(value):
            yield f"{place} is {quoted(value)}. Write it as year, month and day, such as 2027-01-12."
        case Kind.TIME_ZONE if not zone_named(value):
            yield f"{place} is {quoted(value)}, which is not known. {zone_remedy(value)}"
        case Kind.CREW:
            yield from _crew_problems(place, value, field.most)


def count_problems(counts: Mapping[str, tuple[int, int]]) -> Iterator[str]:
    for what, (count, limit) in counts.items():
        if count > limit:
            yield f"The day has {count:,} {what}; the limit is {limit:,}. Split it into smaller days."


def whole_problems(place: str, value: object, least: int, most: int) -> Iterator[str]:
    if type(value) is not int or not least <= value <= most:
        yield f"{place} is {quoted(value)}. Use a whole number from {least:,} to {most:,}."


def _is_time_of_day(value: object) -> bool:
    try:
        return minutes_of(str(value)) < DAY_MINUTES
    except InputError:
        return False


def _is_date(value: object) -> bool:
    try:
        return datetime.date.fromisoformat(str(value)).isoformat() == value
    except ValueError:
        return False


def _crew_problems(place: str, crew: object, most: int) -> Iterator[str]:
    if not isinstance(crew, tuple):
        yield from whole_problems(place, crew, 0, most)
        return
    if not crew or crew[0].first_slot != 1:
        yield f"{place} has no entry from slot 1. Say first how many workers start the day."
    after = 0
    for number, (first_slot, workers) in enumerate(crew, start=1):
        yield from whole_problems(
            f"{place}, entry {number}: the first slot", first_slot, after + 1, limits.SLOTS
        )
        yield from whole_problems(f"{place}, entry {number}: the number of workers", workers, 0, most)
        after = first_slot if type(first_slot) is int else after


def _kind_problems(place: str, kinds: Iterable[str]) -> Iterator[str]:
    yield from name_problems(f"{place}: the door kind", kinds)
    for kind in kinds:
        if "," in str(kind):
            yield f"{place}: the door kind {quoted(kind)} has a comma, which separates kinds. Remove it."


def _load_problems(place: str, load: Mapping[str, Exact]) -> Iterator[str]:
    for product, quantity in load.items():
        if type(quantity) is not int or not 0 <= quantity <= limits.QUANTITY:
            yield from _amount_problems(f"{place}: the quantity of {quoted(product)}", quantity)


def _amount_problems(
    place: str, value: Exact, least: int = 0, most: int = limits.QUANTITY, *, positive: bool = False
) -> Iterator[str]:
    if not least <= value <= most or (positive and not value):
        lowest = "above 0, up" if positive else f"from {least:,}"
        yield f"{place} is {quoted(digits(value))}. Use a number {lowest} to {most:,}."
    elif not is_decimal(value):
        yield f"{place} is {quoted(digits(value))}. Round it to at most {limits.DECIMALS} decimals."


def name_problems(what: str, names: Iterable[object]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if not isinstance(name, str) or not name.strip():
            yield f"{what} {quoted(name)} has no usable name. Give it one, as text."
        elif len(name) > limits.NAME_LETTERS:
            yield f"{what} {quoted(name)} is too long a name. Use at most {limits.NAME_LETTERS} letters."
        elif not name.isprintable() and any(c < " " or "\ud800" <= c <= "\udfff" for c in name):
            yield f"{what} {quoted(name)} has a line break or control character in its name. Remove it."
        elif count > 1:
            yield f"{what} {quoted(name)} appears {count} times. Give each its own name."
