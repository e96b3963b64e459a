"""Doors that take the same trucks and close at the same times can stand in for each other."""

from collections import defaultdict
from typing import NamedTuple

from crossdock.core.day import Day


class DoorGroup(NamedTuple):
    doors: list[int]
    trucks: frozenset[int]


class DoorGroups(NamedTuple):
    """`groups_for` and `doors_for` are by truck. Trucks that can use the same doors share one list."""

    groups: list[DoorGroup]
    groups_for: list[list[int]]
    doors_for: list[list[int]]


def door_groups(day: Day, *, together: bool) -> DoorGroups:
    """Without `together`, each door is a group of its own."""
    trucks = list(day.trucks())
    kinds: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for j, (direction, truck) in enumerate(trucks):
        kinds[direction, truck.needs, truck.pin.door].append(j)
    found: dict[tuple[object, ...], DoorGroup] = {}
    for k, door in enumerate(day.doors):
        taken = [alike for alike in kinds.values() if door.takes(*trucks[alike[0]])]
        key = (tuple(alike[0] for alike in taken), door.closed) if together else (k,)
        if key not in found:
            found[key] = DoorGroup([], frozenset(j for alike in taken for j in alike))
        found[key].doors.append(k)
    # Doors that few trucks can use come first, which leaves the versatile ones free.
    groups = sorted(found.values(), key=lambda group: len(group.trucks))
    groups_for: list[list[int]] = [[] for _ in trucks]
    doors_for: list[list[int]] = [[] for _ in trucks]
    for alike in kinds.values():
        usable = [g for g, group in enumerate(groups) if alike[0] in group.trucks]
        doors = [door for g in usable for door in groups[g].doors]
        for j in alike:
            groups_for[j], doors_for[j] = usable, doors
    return DoorGroups(groups, groups_for, doors_for)
