"""Freight that names only its destination takes that name, so that any departure with room for it may take it."""

from collections import defaultdict

from crossdock.core.values.errors import quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import listed
from crossdock.io.reading.build.departures import leaving_times
from crossdock.io.reading.build.truck_details import names_in
from crossdock.io.reading.extract.gathered import Address, Call, Gathered, GatheredTruck, add_goods

_MOST_NAMED = 12


def pool_freight(calls: list[Call], gathered: Gathered) -> None:
    outbound = gathered.sides["outbound"].values()
    if not any(truck.is_departure and not truck.load for truck in outbound):
        return
    going = defaultdict(list)
    for truck in outbound:
        for name in names_in(truck.details.get("destination", ()), gathered):
            going[gathered.key(name)].append(truck)
    inbound = {*gathered.sides["inbound"].values()}
    freight = [(call, call.truck) for call in calls if call.truck and call.truck in inbound]
    _book_on_named_departures([call for call, _ in freight], going, gathered)
    ends = {end for call, _ in freight for end in call.bound_for}
    booked = {_truck_named(end, going, gathered) for end in ends}
    free = {truck for truck in outbound if truck.is_departure and not truck.load and truck not in booked}
    has_own_loads = any(truck.load for truck in outbound)

    def is_pooled(end: Call | Address) -> bool:
        if _truck_named(end, going, gathered) or not isinstance(end, Address) or end.sure:
            return False
        trucks = going.get(gathered.key(end.name), [])
        # A truck with a load of its own has first call on the goods that are addressed to where it goes.
        return not has_own_loads or (not free.isdisjoint(trucks) and not any(truck.load for truck in trucks))

    pooled, former = set(filter(is_pooled, ends)), set[str]()
    if pooled and not has_own_loads:
        _warn_of_unaddressed([call for call, _ in freight], gathered)
    stranded: dict[str, Exact] = {}
    for call, truck in freight:
        for end in [end for end in call.bound_for if end in pooled]:
            goods, destination = call.bound_for.pop(end), gathered.product(end.name, call.sheet.label)
            add_goods(truck.load, {product: -quantity for product, quantity in goods.items()})
            add_goods(truck.load, {destination: sum(goods.values())})
            former.update(goods)
            if free.isdisjoint(going.get(gathered.key(end.name), ())):
                add_goods(stranded, {destination: sum(goods.values())})
        truck.load = {product: quantity for product, quantity in truck.load.items() if quantity}
    if stranded:
        places = listed(
            (f"{quoted(name)} ({pretty(amount)})" for name, amount in stranded.items()), _MOST_NAMED
        )
        gathered.log.warn(
            f"No departure is free to take the freight for {places}, so it stays on the floor. "
            "Add a departure, or check the spelling."
        )
    if former:
        gathered.has_pooled_freight = True
        _report_pooled(former, gathered)


def _truck_named(
    end: Call | Address, going: dict[str, list[GatheredTruck]], gathered: Gathered
) -> GatheredTruck | None:
    if isinstance(end, Call):
        return end.truck
    key = gathered.key(end.name)
    return gathered.sides["outbound"].get(key) if end.sure or key not in going else None


def _book_on_named_departures(
    calls: list[Call], going: dict[str, list[GatheredTruck]], gathered: Gathered
) -> None:
    times = {truck: leaving_times(truck.rules) for trucks in going.values() for truck in trucks}
    unmatched = {}
    for call in calls:
        for end in [end for end in call.bound_for if isinstance(end, Address) and end.departure]:
            trucks = going.get(gathered.key(end.name), [])
            if len(leaving := [truck for truck in trucks if end.departure in times[truck]]) == 1:
                add_goods(
                    call.bound_for.setdefault(Address(leaving[0].name, sure=True), {}),
                    call.bound_for.pop(end),
                )
            elif trucks:
                unmatched[quoted(f"{end.name} {end.departure}")] = call.sheet.label
    if unmatched:
        gathered.log.warn(
            f"{next(iter(unmatched.values()))}: no single departure is {listed(unmatched, _MOST_NAMED)}, so that "
            "freight goes by its destination alone. Check the times."
        )


def _warn_of_unaddressed(calls: list[Call], gathered: Gathered) -> None:
    if names := dict.fromkeys(
        quoted(call.name)
        for call in calls
        if sum(call.load.values()) > sum(sum(goods.values()) for goods in call.bound_for.values())
    ):
        gathered.log.warn(
            f"Some freight on {listed(names, _MOST_NAMED)} names no destination, so it stays on the floor. Give it one."
        )


def _report_pooled(former: set[str], gathered: Gathered) -> None:
    log = gathered.log
    if len(former) > 1:
        log.note("Freight goes by the name of its destination, so its products are not told apart.")
    if (units := gathered.units.of(former)) - {"pallets"}:
        log.warn(
            f"The freight is counted in {listed(sorted(units))}, and each one was taken to fill one pallet space. "
            "Give the freight and the room in one unit."
        )
