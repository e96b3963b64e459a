"""Whose truck it is, where it goes, and whether a driver waits with it."""

import re

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Truck, TruckKey


def waits_from(day: Day, plan: Plan, visit: Visit) -> int | None:
    """The slot from which its driver waits for this door: once empty, if it reloads. None for a dropped trailer."""
    truck = day.by_key[visit.key]
    if truck.dropped:
        return None
    since = plan.by_key["inbound", truck.reloads].last_slot + 1 if truck.reloads else truck.arrival
    # It may have been dragged to before then.
    return min(since, visit.first_slot)


def vehicle_note(day: Day, key: TruckKey) -> str:
    """Empty for a truck that comes, is served and leaves."""
    truck = day.by_key[key]
    if truck.reloads:
        return "Already on site" + f", as {truck.reloads}" * (truck.reloads != truck.id)
    if key[0] == "inbound" and (leaving := day.reloaded_as.get(truck.id)):
        return "Stays to reload" + f", as {leaving.id}" * (leaving.id != truck.id)
    return "Dropped trailer" * truck.dropped


def carrier_and_destination(truck: Truck) -> str:
    """As in "Northway, to Leeds". A name such as "Leeds 10:00" says where it goes already."""
    is_in_name = re.match(rf"{re.escape(truck.destination)}(?!\w)", truck.id)
    goes = f"to {truck.destination}" if truck.destination and not is_in_name else ""
    return ", ".join(filter(None, [truck.carrier, goes]))
