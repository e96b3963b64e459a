"""Finds what is unusable in a day's doors and trucks. A day that is merely impossible to plan is valid."""

from collections.abc import Iterator, Mapping, Sequence

from crossdock.core.door import Door
from crossdock.core.fields.validation import count_problems, field_problems, name_problems
from crossdock.core.truck import Truck, addressed_to
from crossdock.core.values import limits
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
        for what, load in _excess(addressed, takers[owner]) if owner in takers else ():
            yield f"Outbound truck {quoted(owner)} has {what} reserved for it but takes {load}. Reserve less, or correct its load."
    for truck in (truck for truck in outbound if truck.reserved):
        yield f"Outbound truck {quoted(truck.id)} has reserved goods. State them on the inbound truck that brings them."


def loaded_problems(inbound: Trucks, outbound: Trucks, now: int, *, may_be_short: bool) -> Iterator[str]:
    for truck in (truck for truck in inbound if truck.took is not None):
        yield f"Inbound truck {quoted(truck.id)} is listed as already loaded. Only outbound trucks can be: remove it."
    for truck in outbound:
        if truck.took is None:
            continue
        place = f"Outbound truck {quoted(truck.id)}"
        if not truck.started or type(now) is not int or not now > (truck.pin.slot or now):
            yield f"{place} is listed as already loaded but had not started before now. Correct that, or remove what it took."
        for what, load in _excess(truck.took, truck):
            yield f"{place} took {what} but its load is {load}. Correct one of them."
        if not may_be_short and any(
            truck.took.get(product, 0) < need for product, need in truck.load.items()
        ):
            yield f"{place} has already left short. Keep shipping what we have, or go back to the start of the day."


def _excess(part: Mapping[str, Exact], truck: Truck) -> Iterator[tuple[str, str]]:
    for product, quantity in part.items():
        if quantity > (load := truck.load.get(product, 0)):
            yield f"{pretty(quantity)} of {quoted(product)}", pretty(load)
