"""Whose truck it is, where it goes, and whether a driver waits with it."""

import re
from collections.abc import Iterable

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.table import Table


def waits_from(day: Day, plan: Plan, visit: Visit) -> int | None:
    """The slot from which its driver waits for this door: once empty, if it reloads. None for a dropped trailer."""
    truck = day.by_key[visit.key]
    if truck.dropped:
        return None
    since = plan.by_key["inbound", truck.reloads].last_slot + 1 if truck.reloads else truck.arrival
    # It may have been dragged to before then.
    return min(since, visit.first_slot)


def other_half(day: Day, key: TruckKey) -> TruckKey | None:
    """The same vehicle on the other side, if it reloads."""
    if key[0] == "outbound":
        return ("inbound", came_in_as) if (came_in_as := day.by_key[key].reloads) else None
    return ("outbound", leaving.id) if (leaving := day.reloaded_as.get(key[1])) else None


def vehicle_note(day: Day, key: TruckKey) -> str:
    """Empty for a truck that comes, is served and leaves."""
    if (other := other_half(day, key)) is None:
        return "Dropped trailer" * day.by_key[key].dropped
    other_name = f", as {other[1]}" * (other[1] != key[1])
    return ("Stays to reload" if key[0] == "inbound" else "Already on site") + other_name


def carrier_and_destination(truck: Truck) -> str:
    """As in "Northway, to Leeds". A name such as "Leeds 10:00" says where it goes already."""
    is_in_name = re.match(rf"{re.escape(truck.destination)}(?!\w)", truck.id)
    goes = f"to {truck.destination}" if truck.destination and not is_in_name else ""
    return ", ".join(filter(None, [truck.carrier, goes]))


def with_carriers(day: Day, table: Table, keys: Iterable[TruckKey], after: int = 1) -> Table:
    """With carrier and destination, if the day has any, after so many columns. `keys` has each row's truck."""
    trucks = day.by_key.values()
    fields = [
        name
        for name in ("carrier", "destination")
        if name.capitalize() not in table[0] and any(getattr(truck, name) for truck in trucks)
    ]
    cells: Table = [[name.capitalize() for name in fields]]
    cells += ([getattr(day.by_key.get(key), name, "") or None for name in fields] for key in keys)
    return [[*row[:after], *more, *row[after:]] for row, more in zip(table, cells, strict=True)]
