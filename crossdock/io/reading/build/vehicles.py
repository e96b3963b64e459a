"""Links the two visits of a vehicle that is unloaded and then loaded again."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from crossdock.core.truck import DIRECTIONS, Direction, Truck
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import listed, name_key, serial_names
from crossdock.io.reading.extract.gathered import Gathered, GatheredTruck

NO_RELOADS = "--no-reloads"
_MOST_NAMED = 30

Trucks = tuple[Truck, ...]


class _Visit(NamedTuple):
    minutes: float
    side: Direction
    truck: Truck


def with_vehicles_linked(
    inbound: Trucks, outbound: Trucks, booked: Mapping[GatheredTruck, float], gathered: Gathered
) -> tuple[Trucks, Trucks]:
    """`booked` has the minute at which each truck comes, or for an outbound one with no such time, by which it goes."""
    vehicles = _on_both_sides(inbound, outbound, booked, gathered)
    pairs = [pair for visits in vehicles for pair in _turnarounds(visits)]
    reloads = {leaving.id: coming.id for coming, leaving in pairs if not (coming.dropped or leaving.dropped)}
    log = gathered.log
    log.linked += reloads
    if reloads:
        text = (
            "The same vehicle is on both sides, so it is unloaded and then reloaded in one stay: "
            f"{listed(map(quoted, reloads), _MOST_NAMED)}."
        )
        log.note(Correctable(text, NO_RELOADS))
    if dropped := [quoted(leaving.id) for _, leaving in pairs if leaving.id not in reloads]:
        log.warn(
            "A dropped trailer is not planned as one stay, so these may be at two doors at once, or be loaded before "
            f"they are unloaded: {listed(dropped, _MOST_NAMED)}. Check the plan, or book the loading later."
        )
    spellings = _spellings(vehicles, reloads, gathered)
    return tuple(_reserving_for(spellings, truck) for truck in inbound), tuple(
        replace(truck, id=spellings.get(truck.id, truck.id), reloads=reloads.get(truck.id, ""))
        if truck.id in reloads or truck.id in spellings
        else truck
        for truck in outbound
    )


def _on_both_sides(
    inbound: Trucks, outbound: Trucks, booked: Mapping[GatheredTruck, float], gathered: Gathered
) -> list[list[_Visit]]:
    """Each vehicle's visits. With no time, an inbound one is the first and an outbound one the last."""
    visits = defaultdict(list)
    names: dict[Direction, list[str]] = {"inbound": [], "outbound": []}
    for side, trucks, untimed in zip(DIRECTIONS, (inbound, outbound), (-math.inf, math.inf), strict=True):
        for written, truck in zip(gathered.sides[side].values(), trucks, strict=True):
            if written.vehicle:
                names[side].append(written.vehicle)
                visits[gathered.key(written.vehicle)].append(
                    _Visit(booked.get(written, untimed), side, truck)
                )
    serial = serial_names(*names.values())
    return [
        same
        for key, same in visits.items()
        if name_key(key) not in serial and len({visit.side for visit in same}) == 2
    ]


def _turnarounds(visits: list[_Visit]) -> Iterator[tuple[Truck, Truck]]:
    """Each inbound visit that is directly followed by an outbound one, within a day."""
    in_order = sorted(visits, key=lambda visit: (visit.minutes, visit.side))
    for first, second in pairwise(in_order):
        is_another_day = DAY_MINUTES <= second.minutes - first.minutes < math.inf
        if (first.side, second.side) == DIRECTIONS and not is_another_day:
            yield first.truck, second.truck


def _spellings(
    vehicles: list[list[_Visit]], reloads: Mapping[str, str], gathered: Gathered
) -> dict[str, str]:
    """Where no link says that two visits are one vehicle, only their having one name can."""
    found = {}
    for visits in vehicles:
        came_in = {
            gathered.key(visit.truck.id): visit.truck.id for visit in visits if visit.side == "inbound"
        }
        for name in (visit.truck.id for visit in visits if visit.side == "outbound"):
            if name not in reloads and (spelling := came_in.get(gathered.key(name), name)) != name:
                found[name] = spelling
                gathered.remark_spelling(name, spelling)
    return found


def _reserving_for(spellings: Mapping[str, str], truck: Truck) -> Truck:
    if not any(name in truck.reserved for name in spellings):
        return truck
    return replace(truck, reserved={spellings.get(name, name): part for name, part in truck.reserved.items()})
