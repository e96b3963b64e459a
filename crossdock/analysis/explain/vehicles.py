"""A vehicle that leaves first and comes back later cannot be in two places."""

from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.words import name_key, serial_names


def vehicle_warnings(day: Day, plan: Plan) -> list[str]:
    """No rule links such visits, as the day does not say how long the trip between them takes."""
    returning = {name_key(truck.id): truck for truck in day.inbound if truck.id not in day.reloaded_as}
    serial = None
    warnings = []
    for visit in plan.visits:
        truck = day.by_key[visit.key]
        back = (
            returning.get(name_key(truck.id)) if visit.direction == "outbound" and not truck.reloads else None
        )
        if back is None or not truck.arrival < back.arrival <= visit.last_slot:
            continue
        if serial is None:
            serial = serial_names((t.id for t in day.inbound), (t.id for t in day.outbound))
        if name_key(truck.id) not in serial:
            warnings.append(
                f"Warning: {truck.id} is still on site until {day.clock.ends(visit.last_slot)}, but is booked to come back "
                f"with goods at {day.clock.begins(back.arrival)}. Move that booking later, or have it leave sooner."
            )
    return warnings
