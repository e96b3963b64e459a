"""A vehicle that leaves first and comes back later cannot be in two places."""

import re
from collections import defaultdict

from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.words import name_key, serial_names


def vehicle_warnings(day: Day, plan: Plan) -> list[str]:
    """No rule links such visits, as the day does not say how long the trip between them takes."""
    if not day.outbound or all(truck.arrival == 1 for truck in day.inbound):
        return []
    coming_in = defaultdict(list)
    for truck in day.inbound:
        coming_in[_plate(truck.id)].append(truck)
    serial = serial_names((truck.id for truck in day.inbound), (truck.id for truck in day.outbound))
    warnings = []
    for visit in (visit for visit in plan.visits if visit.direction == "outbound"):
        truck = day.by_key[visit.key]
        for back in coming_in.get(_plate(truck.id), ()) if name_key(truck.id) not in serial else ():
            if back.id != truck.reloads and truck.arrival < back.arrival <= visit.last_slot:
                warnings.append(
                    f"Warning: {truck.id} is still on site until {day.clock.ends(visit.last_slot)}, but is booked to come "
                    f"back with goods at {day.clock.begins(back.arrival)}. Move that booking later, or have it leave sooner."
                )
    return warnings


def _plate(name: str) -> str:
    """The reader numbers the visits of a vehicle that calls more than once, as in "AB12 CDE (2)"."""
    return name_key(re.sub(r" \(\d+\)$", "", name))
