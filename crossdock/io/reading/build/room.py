"""Gives room to the outbound trucks that have a destination and no load of their own."""

from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import listed
from crossdock.io.columns import TRUCK_COLUMNS
from crossdock.io.reading.build.truck_details import names_in
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import is_not_yet
from crossdock.io.reading.extract.gathered import Entry, Gathered, GatheredTruck, add_goods
from crossdock.io.reading.extract.plain_values import plain_value

_MOST_NAMED = 12


def give_room(gathered: Gathered) -> None:
    supply = dict(gathered.opening_stock)
    for truck in gathered.sides["inbound"].values():
        add_goods(supply, truck.load)
    freight = {gathered.key(product): amount for product, amount in supply.items()}
    unlimited, idle, loaded = [], [], []
    for truck in (truck for side in gathered.sides.values() for truck in side.values() if truck.details):
        destination = truck.settled.get("destination", "")
        if gathered.exported and (truck.load or not destination):
            loaded += [truck] * bool(truck.load and "room" in truck.details)
            continue
        room, waiting = _stated_room(truck, gathered), freight.get(gathered.key(destination), 0)
        takes_freight = gathered.has_pooled_freight and truck.is_departure and not truck.load
        if (room or takes_freight) and not _has_one_destination(truck, gathered):
            continue
        if room is None and takes_freight and waiting:
            room = waiting
            unlimited.append(quoted(truck.name))
        if room:
            truck.settled["room"] = room
            if destination:
                truck.settled["destination"] = gathered.product(
                    destination, truck.details["destination"][0].place
                )
            idle += [f"{quoted(truck.name)} to {quoted(destination)}"] * (not waiting and gathered.exported)
    _report(unlimited, idle, gathered)
    _report_loaded(loaded, gathered)


def _stated_room(truck: GatheredTruck, gathered: Gathered) -> Exact | None:
    rooms: dict[Exact, Entry] = {}
    for entry in truck.details.get("room", ()):
        if gathered.exported and is_not_yet(entry.cell):
            continue
        try:
            is_full = gathered.exported and entry.numbers.quietly(entry.cell) == 0
            if (room := 0 if is_full else plain_value(TRUCK_COLUMNS["room"], entry)) is not None:
                rooms.setdefault(room, entry)
        except InputError as error:
            gathered.log.bad_cell(entry.place, entry.cell, error.problems[0])
    if len(rooms) > 1:
        first, second, *_ = rooms.values()
        earlier = f"{quoted(text_of(first.cell))} on an earlier line of {quoted(truck.name)}"
        gathered.log.bad_cell(
            second.place,
            second.cell,
            f"differs from {earlier}. Give a truck one value, and each visit its own name.",
        )
    return next(iter(rooms), None)


def _has_one_destination(truck: GatheredTruck, gathered: Gathered) -> bool:
    entries = truck.details.get("destination", [])
    if len(names := names_in(entries, gathered)) > 1:
        gathered.log.problem(
            f"{entries[-1].place}: {quoted(truck.name)} goes to {listed(map(quoted, names))}, but its room is for one "
            "destination. Give the freight and the truck one name for them all, or give each departure its own name."
        )
    return len(names) < 2


def _report(unlimited: list[str], idle: list[str], gathered: Gathered) -> None:
    if unlimited:
        text = (
            f"No pallet spaces are given for {listed(unlimited, _MOST_NAMED)}, so each has room for all the freight "
            "to its destination. Fill them in, or choose their column."
        )
        gathered.log.warn(Correctable(text, "--column room=HEADER"))
    if idle:
        gathered.log.warn(
            f"There is no freight for {listed(idle, _MOST_NAMED)}, so each is planned empty. "
            "Check the spelling, or delete the departure."
        )


def _report_loaded(trucks: list[GatheredTruck], gathered: Gathered) -> None:
    if not trucks:
        return
    names = listed(quoted(truck.name) for truck in trucks)
    gathered.log.note(f"Pallet spaces do not limit a truck that has a load of its own: {names}.")
    overfull = [
        f"{quoted(truck.name)} ({pretty(pallets)} in {pretty(room)})"
        for truck in trucks
        if (room := (entry := truck.details["room"][0]).numbers.quietly(entry.cell))
        and gathered.units.of(truck.load) == {"pallets"}
        and (pallets := sum(truck.load.values())) > room
    ]
    if overfull:
        gathered.log.warn(
            f"These trucks have more pallets than spaces: {listed(overfull, _MOST_NAMED)}. Check their loads."
        )
