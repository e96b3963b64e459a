"""How one day differs from another, in a planner's words."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from crossdock.analysis.edits.addresses import is_same_but_for_addresses
from crossdock.analysis.edits.changes import door_counts, door_kind
from crossdock.core.day import Day
from crossdock.core.fields.declaration import Field, Kind, declared
from crossdock.core.fields.text import phrase_of
from crossdock.core.truck import Truck
from crossdock.core.values.words import counted

# These have sentences of their own, or change nothing.
_TOLD_APART = (
    "pays_default_tariff",
    "name",
    "now",
    "pin",
    "started",
    "took",
    "took_later",
    "own_pin",
    "logged_end",
    "booked_arrival",
)
# A sentence for each truck or door with one kind of change, and the words for many of them.
Alike = tuple[list[str], str]


def differences(before: Day, after: Day, most_named: int = 3) -> list[str]:
    """Sentences about `after`. Times are compared on the clock, so the days' slots may differ.

    More trucks or doors than `most_named` with one kind of change are counted.
    """
    told = list(_settings(before, after))
    for sentences, of_many in (*_doors(before, after), *_trucks(before, after)):
        told += sentences if len(sentences) <= most_named else [f"{len(sentences):,} {of_many}."]
    return told


def _settings(before: Day, after: Day) -> Iterator[str]:
    if after.now > 1 and after.clock.begins(after.now) != before.clock.begins(before.now):
        yield f"It is {after.clock.begins(after.now)}."
    if before.detention == after.detention and before.has_tariff != after.has_tariff:
        yield "The detention tariff differs."
    for field in declared(Day):
        if (
            field.name not in _TOLD_APART
            and (change := _change(field, (before, before), (after, after))) is not None
        ):
            yield f"{field.told.verb} {change}." if field.told.verb else f"The {field.label.lower()} differs."


def _change(field: Field, before: tuple[Day, object], after: tuple[Day, object]) -> str | None:
    """As in "07:00, not 06:00"; empty if it is too long to tell, and None if it is the same on the clock."""
    if field.kind in (Kind.QUANTITIES, Kind.RESERVATIONS, Kind.TIMED_QUANTITIES, Kind.PART):
        return "" if field.of(before[1]) != field.of(after[1]) else None
    was, now = (phrase_of(field, field.of(owner), day.clock) for day, owner in (before, after))
    return None if now == was else now if field.kind is Kind.PERIODS else f"{now}, not {was}"


def _changed_fields(before: Day, after: Day, noun: str, pairs: list[tuple[Any, Any]]) -> Iterator[Alike]:
    """`pairs` holds each truck or door as it was and as it is."""
    if before.clock == after.clock:
        pairs = [(old, new) for old, new in pairs if old != new]
    lead = "Door " if noun == "door" else ""
    fields = declared(type(pairs[0][1])) if pairs else ()
    for field in sorted(fields, key=lambda field: not field.told.verb):
        label, told = field.label.lower(), field.told
        sentences = [
            f"{lead}{new.id} {told.verb} {change}".rstrip() + "."
            if told.verb
            else f"{lead}{new.id} has another {label}."
            for old, new in pairs
            if field.name not in _TOLD_APART
            and (change := _change(field, (before, old), (after, new))) is not None
        ]
        yield (sentences, f"{noun}s {told.of_many or f'differ in {label}'}")


def _doors(before: Day, after: Day) -> Iterator[Alike]:
    counts = door_counts(before)
    for use, number in door_counts(after).items():
        if number != counts[use]:
            yield (
                [
                    f"There {'is' if number == 1 else 'are'} {counted(number, door_kind(use))}, not {counts[use]}."
                ],
                "",
            )
    earlier = {door.id: door for door in before.doors}
    pairs = [(earlier[door.id], door) for door in after.doors if door.id in earlier]
    yield from _changed_fields(before, after, "door", pairs)


def _trucks(before: Day, after: Day) -> Iterator[Alike]:
    gone = [f"{key[1]} is not coming." for key in before.by_key if key not in after.by_key]
    yield (gone, "trucks are not coming")
    yield ([f"{key[1]} is new." for key in after.by_key if key not in before.by_key], "trucks are new")
    pairs = [(before.by_key[key], truck) for key, truck in after.by_key.items() if key in before.by_key]
    yield from _changed_fields(
        before,
        after,
        "truck",
        [(_as_expected(old), _as_expected(_as_loaded(old, new))) for old, new in pairs],
    )
    # A truck that has started is pinned too, but by the clock and not by a planner.
    pins = [
        f"{new.id} is {_pinned(after, new)}."
        for old, new in pairs
        if not (before.has_started(old) or after.has_started(new))
        and _pinned(before, old) != _pinned(after, new)
    ]
    yield (pins, "trucks have other pins")


def _as_expected(truck: Truck) -> Truck:
    """When it really came is the log's to tell, and is no change of booking."""
    return replace(truck, arrival=truck.booked_arrival) if truck.booked_arrival else truck


def _as_loaded(old: Truck, new: Truck) -> Truck:
    """Goods that have lost their truck have another name, but no other truck's load has changed by that."""
    if old.load != new.load and is_same_but_for_addresses(old, new):
        return replace(new, load=old.load, reserved=old.reserved)
    return new


def _pinned(day: Day, truck: Truck) -> str:
    slot, door = truck.pin.slot, truck.pin.door
    places = [*([day.clock.begins(slot)] if slot else []), *([f"door {door}"] if door else [])]
    return f"pinned to {' at '.join(places)}" if places else "not pinned"
