"""A fresh export's trucks keep the names that the day has for them.

The reader numbers a vehicle's visits, and names a place's departures by their times, only where there are several.
So a visit or departure that is added or gone would otherwise rename the others.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from crossdock.core.day import Day
from crossdock.core.truck import Truck
from crossdock.core.values.words import name_key
from crossdock.io.reading.build.departures import leaving_slot
from crossdock.io.reading.build.visits import vehicle_of

_COUNTED = re.compile(r"\([0-9]{1,2}\)$")
_TIMED = re.compile(r"\s[0-9]{2}:[0-9]{2}$")


def with_names_of(day: Day, export: Day) -> Day:
    coming, leaving = _new_names(day.inbound, export.inbound), _new_names(day.outbound, export.outbound)
    if not coming and not leaving:
        return export
    return replace(
        export,
        inbound=tuple(
            replace(
                truck,
                id=coming.get(truck.id, truck.id),
                reserved={leaving.get(owner, owner): part for owner, part in truck.reserved.items()},
            )
            for truck in export.inbound
        ),
        outbound=tuple(
            replace(
                truck, id=leaving.get(truck.id, truck.id), reloads=coming.get(truck.reloads, truck.reloads)
            )
            for truck in export.outbound
        ),
    )


def _by_vehicle(trucks: Iterable[Truck]) -> dict[str, list[Truck]]:
    found = defaultdict(list)
    for truck in trucks:
        found[name_key(vehicle_of(truck.id))].append(truck)
    return found


def _new_names(known: Iterable[Truck], listed: Iterable[Truck]) -> dict[str, str]:
    before, names = _by_vehicle(known), dict[str, str]()
    for vehicle, trucks in _by_vehicle(listed).items():
        old = before.get(vehicle, [])
        kept = _same_trucks(old, trucks)
        taken = {*(truck.id for truck in old), *kept.values()}
        for truck in (truck for truck in trucks if truck.id not in kept and old):
            # A new visit must not pass for one that is gone.
            if truck.id in taken or (_is_bare(truck) and len(old) > 1):
                numbered = (f"{vehicle_of(truck.id)} ({number})" for number in count(2))
                kept[truck.id] = next(
                    name for name in numbered if name not in taken and all(name != its.id for its in trucks)
                )
                taken.add(kept[truck.id])
        names |= kept
    return {name: new for name, new in names.items() if name != new}


def _is_bare(truck: Truck) -> bool:
    return truck.id == vehicle_of(truck.id)


def _same_trucks(old: list[Truck], new: list[Truck]) -> dict[str, str]:
    """The day's name for each of one vehicle's visits in the export: the likeliest pairs first."""
    pairs = [(before, after) for before in old for after in new if _may_be_one(before, after)]
    found: dict[str, str] = {}
    for before, after in sorted(pairs, key=lambda pair: _difference(*pair)):
        if after.id not in found and before.id not in found.values():
            found[after.id] = before.id
    return found


def _may_be_one(before: Truck, after: Truck) -> bool:
    if name_key(before.id) == name_key(after.id):
        return True
    if _TIMED.search(before.id) and _is_bare(after):
        # Its name would give a time that it no longer has.
        return _leaves(before) == _leaves(after)
    are_counted = _COUNTED.search(before.id) and _COUNTED.search(after.id)
    return bool(are_counted) or _is_bare(before) or _is_bare(after)


def _leaves(truck: Truck) -> int:
    return leaving_slot(truck) or 0


def _difference(before: Truck, after: Truck) -> tuple[bool, bool, int, bool]:
    is_named_alike = before.id == after.id
    slots = abs(before.expected_arrival - after.arrival) + abs(_leaves(before) - _leaves(after))
    is_as_booked = not slots or before.load == after.load
    return not (is_named_alike and not _COUNTED.search(after.id)), not is_as_booked, slots, not is_named_alike
