"""How one day differs from another, in a planner's words."""

from collections.abc import Callable, Iterator

from crossdock.analysis.changes import door_counts, door_kind
from crossdock.core.clock import runs
from crossdock.core.day import Day, Door, Truck
from crossdock.core.exact import pretty
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.words import counted, listed

# More trucks or doors than this with one kind of change are counted, not named.
_NAMED = 3


def differences(before: Day, after: Day) -> list[str]:
    """Sentences about `after`. Times are compared on the clock, so the days' slots may differ."""
    return [*_settings(before, after), *_doors(before, after), *_trucks(before, after)]


def _settings(before: Day, after: Day) -> Iterator[str]:
    settings: dict[str, Callable[[Day], str]] = {
        "The aim": lambda day: f"'{OBJECTIVES[day.objective].label}'",
        "The start of the shift": lambda day: day.start,
        "The slot length": lambda day: f"{day.slot_minutes} min",
        "The transfer time": lambda day: f"{day.transfer_slots * day.slot_minutes} min",
        "The floor capacity": lambda day: (
            "unlimited" if day.floor_capacity is None else pretty(day.floor_capacity)
        ),
    }
    if after.now > 1 and after.clock.begins(after.now) != before.clock.begins(before.now):
        yield f"It is {after.clock.begins(after.now)}."
    for name, text in settings.items():
        if text(after) != text(before):
            yield f"{name} is {text(after)}, not {text(before)}."
    if after.opening_stock != before.opening_stock:
        yield "The opening stock differs."
    if after.detention != before.detention:
        yield "The detention tariff differs."


def _doors(before: Day, after: Day) -> Iterator[str]:
    counts = door_counts(before)
    for use, number in door_counts(after).items():
        if number != counts[use]:
            yield f"There {'is' if number == 1 else 'are'} {counted(number, door_kind(use))}, not {counts[use]}."
    earlier = {door.id: door for door in before.doors}
    pairs = [(earlier[door.id], door) for door in after.doors if door.id in earlier]
    closing = [
        f"Door {new.id} is {_closed(after, new)}."
        for old, new in pairs
        if _closed(before, old) != _closed(after, new)
    ]
    yield from _few(closing, "doors close at other times")
    taking = [
        f"Door {new.id} takes other trucks."
        for old, new in pairs
        if (old.use, old.kinds) != (new.use, new.kinds)
    ]
    yield from _few(taking, "doors take other trucks")


def _closed(day: Day, door: Door) -> str:
    return (
        f"closed {listed(day.clock.span(*run) for run in runs(door.closed))}"
        if door.closed
        else "never closed"
    )


def _trucks(before: Day, after: Day) -> Iterator[str]:
    gone = [f"{key[1]} is not coming." for key in before.by_key if key not in after.by_key]
    yield from _few(gone, "trucks are not coming")
    yield from _few(
        [f"{key[1]} is new." for key in after.by_key if key not in before.by_key], "trucks are new"
    )
    pairs = [(before.by_key[key], truck) for key, truck in after.by_key.items() if key in before.by_key]
    facts: dict[tuple[str, str], Callable[[Day, Truck], str]] = {
        ("arrives at", "arrive at other times"): lambda day, truck: day.clock.begins(truck.arrival),
        ("is due", "are due at other times"): lambda day, truck: (
            f"at {day.clock.ends(truck.due)}" if truck.due else "at any time"
        ),
        ("takes", "take another time at the door"): lambda day, truck: (
            f"{truck.duration * day.slot_minutes} min"
        ),
        ("has priority", "have other priorities"): lambda day, truck: pretty(truck.priority),
        ("needs", "need other doors"): lambda day, truck: f"a {truck.needs or 'plain'} door",
    }
    for (verb, of_many), text in facts.items():
        texts = ((new.id, text(before, old), text(after, new)) for old, new in pairs)
        yield from _few(
            [f"{name} {verb} {now}, not {was}." for name, was, now in texts if now != was],
            f"trucks {of_many}",
        )
    loads = [f"{new.id} has another load." for old, new in pairs if new.load != old.load]
    yield from _few(loads, "trucks have other loads")
    sizes = [f"{new.id} has another capacity." for old, new in pairs if new.capacity != old.capacity]
    yield from _few(sizes, "trucks have other capacities")
    # A truck that has started is pinned too, but by the clock and not by a planner.
    pins = [
        f"{new.id} is {_pinned(after, new)}."
        for old, new in pairs
        if not (before.has_started(old) or after.has_started(new))
        and _pinned(before, old) != _pinned(after, new)
    ]
    yield from _few(pins, "trucks have other pins")


def _pinned(day: Day, truck: Truck) -> str:
    slot, door = truck.pin.slot, truck.pin.door
    places = [*([day.clock.begins(slot)] if slot else []), *([f"door {door}"] if door else [])]
    return f"pinned to {' at '.join(places)}" if places else "not pinned"


def _few(sentences: list[str], of_many: str) -> list[str]:
    return sentences if len(sentences) <= _NAMED else [f"{len(sentences):,} {of_many}."]
