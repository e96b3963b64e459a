"""Finds what is unusable in a day's doors and trucks. A day that is merely impossible to plan is valid."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from crossdock.core.door import Door
from crossdock.core.fields.validation import count_problems, field_problems, name_problems
from crossdock.core.timing import Timing
from crossdock.core.truck import Truck, addressed_to
from crossdock.core.values import limits
from crossdock.core.values.clock import Clock
from crossdock.core.values.errors import quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Load

Trucks = Sequence[Truck]


def size_problems(
    doors: Sequence[Door], inbound: Trucks, outbound: Trucks, products: Sequence[str]
) -> Iterator[str]:
    return count_problems(
        {
            "trucks": (len(inbound) + len(outbound), limits.TRUCKS),
            "doors": (len(doors), limits.DOORS),
            "load lines": (sum(len(truck.load) for truck in (*inbound, *outbound)), limits.LOAD_LINES),
            "products": (len(products), limits.PRODUCTS),
        }
    )


def content_problems(
    doors: Sequence[Door], inbound: Trucks, outbound: Trucks, products: Sequence[str]
) -> Iterator[str]:
    if not doors:
        yield "The day has 0 doors. Give it at least one inbound and one outbound door."
    yield from name_problems("Door", [door.id for door in doors])
    for door in doors:
        yield from field_problems(door, f"Door {quoted(door.id)}")
        if (door.x is None) != (door.y is None):
            yield f"Door {quoted(door.id)} has only one of x and y. Give both, or neither."
    if not inbound and not outbound:
        yield "The day has no trucks. Add at least one."
    door_ids = {door.id for door in doors}
    for side, trucks in (("Inbound truck", inbound), ("Outbound truck", outbound)):
        yield from name_problems(side, [truck.id for truck in trucks])
        for truck in trucks:
            yield from field_problems(truck, f"{side} {quoted(truck.id)}", door_ids)
            if truck.started and truck.pin.slot is None:
                yield f"{side} {quoted(truck.id)} has started but is pinned to no time. Pin it to the time at which it started."
    yield from _reservation_problems(inbound, outbound)
    yield from name_problems("Product", products)


def _reservation_problems(inbound: Trucks, outbound: Trucks) -> Iterator[str]:
    takers = {truck.id: truck for truck in outbound}
    for truck in (truck for truck in inbound if truck.reserved):
        place = f"Inbound truck {quoted(truck.id)}"
        for owner in (owner for owner in truck.reserved if owner not in takers):
            yield f"{place} reserves goods for {quoted(owner)}, which is not an outbound truck. Add it, or drop the reservation."
        for what, load in _excess(Load.summed(truck.reserved.values()), truck):
            yield f"{place} reserves {what} but brings {load}. Reserve less, or correct its load."
    for owner, addressed in addressed_to(inbound).items():
        if owner in takers and takers[owner].room is not None:
            yield f"Outbound truck {quoted(owner)} has room, which any freight may fill, and reserved goods. Drop the reservation."
            continue
        for what, load in _excess(addressed, takers[owner]) if owner in takers else ():
            yield f"Outbound truck {quoted(owner)} has {what} reserved for it but takes {load}. Reserve less, or correct its load."
    for truck in (truck for truck in outbound if truck.reserved):
        yield f"Outbound truck {quoted(truck.id)} has reserved goods. State them on the inbound truck that brings them."


def loaded_problems(inbound: Trucks, outbound: Trucks, now: int) -> Iterator[str]:
    for truck in (truck for truck in inbound if truck.took is not None or truck.took_later):
        yield f"Inbound truck {quoted(truck.id)} is listed as already loaded. Only outbound trucks can be: remove it."
    for truck in (truck for truck in outbound if truck.took is not None or truck.took_later):
        place = f"Outbound truck {quoted(truck.id)}"
        if not truck.started or type(now) is not int or not now > (truck.pin.slot or now):
            yield f"{place} is listed as already loaded but had not started before now. Correct that, or remove what it took."
        if truck.took is None:
            yield f"{place} has 'took_later' but no 'took'. Add what it took in its first slot, even if that is nothing."
        for what, load in _excess(truck.took_in_all, truck):
            yield f"{place} took {what} but its load is {load}. Correct one of them."


def log_problems(trucks: Trucks) -> Iterator[str]:
    for truck in (truck for truck in trucks if type(truck.logged_end) is int):
        slot, end = truck.pin.slot, truck.logged_end or 0
        if not (truck.started and truck.pin.door and type(slot) is int and slot <= end):
            yield (
                f"Truck {quoted(truck.id)} has a logged end, but has not started at a pinned door and time before it. "
                "Give all three, or remove the logged end."
            )


def pace_problems(outbound: Trucks, now: int, timing: Timing, clock: Clock) -> Iterator[str]:
    """For trucks that `loaded_problems` has passed."""
    for truck in (truck for truck in outbound if truck.took_later and not truck.is_logged):
        start, place = truck.pin.slot or 1, f"Outbound truck {quoted(truck.id)}"
        later = timing.working_slots(truck, start)[1 : timing.loading_slots(truck)]
        taken_since: Exact = 0
        for slot, load in sorted(truck.took_later.items(), reverse=True):
            taken_since += sum(load.values())
            if slot not in later or slot >= now:
                yield (
                    f"{place} took goods at {clock.begins(slot)}, when it was not being loaded. Keep its times, "
                    "the breaks and loading as goods come as they were, or go back to the start of the day."
                )
            elif taken_since > timing.most_taken_from(truck, start, slot):
                yield f"{place} took more from {clock.begins(slot)} on than it had time for. Give it longer at its door."


def left_short_problems(gone: Iterable[Truck]) -> Iterator[str]:
    """For a day that holds whole trucks."""
    for truck in (truck for truck in gone if truck.took_in_all != truck.load and not truck.is_logged):
        yield (
            f"Outbound truck {quoted(truck.id)} has already left short. "
            "Keep shipping what we have, or go back to the start of the day."
        )


def vehicle_problems(inbound: Trucks, outbound: Trucks) -> Iterator[str]:
    for truck in (truck for truck in inbound if truck.reloads):
        yield f"Inbound truck {quoted(truck.id)} reloads {quoted(truck.reloads)}. State that on the outbound truck, or remove it."
    came_in, reloaded_as = {truck.id: truck for truck in inbound}, dict[str, str]()
    for truck in (truck for truck in outbound if truck.reloads and isinstance(truck.reloads, str)):
        told = f"Outbound truck {quoted(truck.id)} reloads {quoted(truck.reloads)}"
        if truck.reloads not in came_in:
            yield f"{told}, which is not an inbound truck. Name one, or leave it empty."
        elif (other := reloaded_as.setdefault(truck.reloads, truck.id)) != truck.id:
            yield f"{told}, and so does {quoted(other)}. A vehicle leaves once: remove one of the two."
        elif truck.dropped or came_in[truck.reloads].dropped:
            yield f"{told}, but is a dropped trailer. Only a vehicle that waits reloads: remove one of the two."


def room_problems(inbound: Trucks, outbound: Trucks, *, ships_short: bool) -> Iterator[str]:
    for truck in (truck for truck in inbound if truck.room is not None):
        yield f"Inbound truck {quoted(truck.id)} has room for {pretty(truck.room or 0)}. Only outbound trucks do: remove it."
    with_room = [truck for truck in outbound if truck.room is not None]
    for truck in with_room:
        told = f"Outbound truck {quoted(truck.id)} has room for {pretty(truck.room or 0)}"
        if not truck.destination:
            yield f"{told} but no destination. Give it one, named as its freight is."
        if truck.load:
            yield f"{told} and a load of its own. Remove one of the two."
    if with_room and not ships_short:
        yield (
            f"Outbound truck {quoted(with_room[0].id)} has room, so freight may be left behind. "
            "Choose 'Ship what we have' (ship_short)."
        )
    served = {truck.destination: truck.id for truck in with_room if isinstance(truck.destination, str)}
    for truck in (truck for truck in outbound if truck.room is None):
        for product in (product for product in truck.load if product in served):
            yield (
                f"Outbound truck {quoted(truck.id)} wants {quoted(product)}, which is the freight for the room of "
                f"{quoted(served[product])}. Give it room in place of its load, or rename the product."
            )


def _excess(part: Mapping[str, Exact], truck: Truck) -> Iterator[tuple[str, str]]:
    for product, quantity in part.items():
        if quantity > (load := truck.full_load.get(product, 0)):
            yield f"{pretty(quantity)} of {quoted(product)}", pretty(load)
