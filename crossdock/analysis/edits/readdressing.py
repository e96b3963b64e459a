"""Sorts the goods of a changed day by address, so that none that were for a truck become free stock."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from crossdock.analysis.edits.addresses import (
    AddressedGoods,
    address_in,
    destination_of,
    lost_reservations,
    readings,
)
from crossdock.core.day import Day
from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load, Reservations


def readdressed(
    before: Day,
    inbound: Sequence[Truck],
    outbound: Sequence[Truck],
    stock: Mapping[str, Exact],
    *,
    from_file: bool = False,
) -> dict[str, Any]:
    """The trucks and opening stock of a changed day, as fields of `Day`. Reservations shrink to the loads that remain.

    Trucks that come `from_file` may list as plain goods what `before` knows the address of.
    """
    has_addresses = any(truck.reserved for truck in (*inbound, *before.inbound)) or any(
        any(readings(name)) for name in (*before.products, *stock)
    )
    if not has_addresses and not (from_file and before.destination_freight):
        return {"inbound": tuple(inbound), "outbound": tuple(outbound), "opening_stock": stock}
    sorting = _Sorting(before, inbound, outbound, stock)
    sorting.keep_reservations()
    if from_file:
        sorting.recall_addresses()
    for truck in sorted(outbound, key=lambda truck: truck.arrival):
        sorting.fill_new_need(truck)
    return sorting.as_fields()


def covering_needs(day: Day, first: Collection[str] = ()) -> Day:
    """Shares out the opening stock that has an address among the trucks that go there: `first`, then by arrival."""
    sorting = _Sorting(day, day.inbound, day.outbound, day.opening_stock)
    sorting.keep_reservations()
    sorting.share_out_stock(sorted(day.outbound, key=lambda truck: (truck.id not in first, truck.arrival)))
    return replace(day, **sorting.as_fields())


def _amounts(load: Mapping[str, Exact]) -> dict[str, Exact]:
    return defaultdict(int, load)


class _Source:
    """An inbound truck's load, as it is sorted into reserved goods, `loose` ones with an address, and the rest."""

    def __init__(self, truck: Truck) -> None:
        self.truck, self.rest = truck, _amounts(truck.load)
        self.reserved: dict[str, dict[str, Exact]] = defaultdict(lambda: defaultdict(int))
        self.loose: dict[AddressedGoods, Exact] = defaultdict(int)

    def set_aside(self, address: AddressedGoods, most: Exact) -> Exact:
        quantity = max(0, min(most, self.rest[address.product]))
        self.rest[address.product] -= quantity
        self.loose[address] += quantity
        return quantity

    def as_truck(self, outbound: Sequence[Truck]) -> Truck:
        loose = ({address.product_in(outbound): units} for address, units in self.loose.items() if units)
        load = Load.summed([dict.fromkeys(self.truck.load, 0), self.rest, *self.reserved.values(), *loose])
        reserved = Reservations(self.reserved)
        is_same = load == self.truck.load and reserved == self.truck.reserved
        return self.truck if is_same else replace(self.truck, load=load, reserved=reserved)


class _Sorting:
    def __init__(
        self, before: Day, inbound: Sequence[Truck], outbound: Sequence[Truck], stock: Mapping[str, Exact]
    ) -> None:
        self._before, self._outbound, self._stock = before, outbound, _amounts(stock)
        self._sources = [_Source(truck) for truck in inbound]
        self._destination = {truck.id: destination_of(truck) for truck in (*before.outbound, *outbound)}
        self._loads = {truck.id: _amounts(truck.load) for truck in outbound}
        # What each outbound truck wants that is not reserved for it.
        self._need = defaultdict(lambda: _amounts({}), {truck.id: _amounts(truck.load) for truck in outbound})
        self._wanted = _amounts(Load.summed(truck.load for truck in outbound))
        names = {name for load in (stock, *(truck.load for truck in inbound)) for name in load}
        self._names_with_address = sorted(name for name in names if any(readings(name)))

    def keep_reservations(self) -> None:
        for source in self._sources:
            for owner, part in source.truck.reserved.items():
                for product, quantity in part.items():
                    self._reserve(source, owner, product, quantity, source.rest, product)
            for owner, part in source.truck.reserved.items():
                for product, quantity in part.items():
                    if unwanted := quantity - source.reserved[owner][product]:
                        source.set_aside(
                            AddressedGoods(product, self._destination.get(owner, owner)), unwanted
                        )

    def recall_addresses(self) -> None:
        """Only goods that a truck did not have as free stock before can be those whose address is missing."""
        before = self._before
        for source in self._sources:
            if (old := before.by_key.get(("inbound", source.truck.id))) is None:
                continue
            was_free = _amounts(before.lots["inbound", old.id])
            for owner, address, lost in lost_reservations(before, old, source.truck):
                product, name = address.product, address.product_in(self._outbound)
                lost -= self._reserve(
                    source, owner, product, min(lost, source.rest[name] - was_free[name]), source.rest, name
                )
                aside = source.set_aside(address, min(lost, source.rest[product] - was_free[product]))
                self._reserve(source, owner, product, aside, source.loose, address)
            for name in old.load:
                missing = was_free[name] - source.truck.load.get(name, 0)
                for address in self._meanings(name, source.truck) if missing > 0 else ():
                    plain = source.rest[address.product] - was_free[address.product]
                    missing -= source.set_aside(address, min(missing, plain))

    def _meanings(self, name: str, truck: Truck) -> Iterator[AddressedGoods]:
        """Freight that is named as its destination may have been any product that other trucks want."""
        yield from readings(name)
        if name in self._before.destination_freight:
            ordered = self._before.demand.keys() | Load(self._wanted).keys()
            yield from (AddressedGoods(product, name) for product in truck.load if product in ordered)

    def fill_new_need(self, truck: Truck) -> None:
        """A truck that is new, or wants more than it did, takes the goods that wait for its destination."""
        old = self._before.by_key.get(("outbound", truck.id))
        if truck.room is not None:
            if old is None or old.room is None or old.destination != truck.destination:
                self._make_freight_for(truck)
            return
        had = self._before.lots["outbound", truck.id] if old else {}
        more = _amounts(
            {name: max(0, need - had.get(name, 0)) for name, need in self._need[truck.id].items()}
        )
        if not any(more.values()):
            return
        has_started = old is not None and self._before.has_started(old)
        for name in self._names_with_address:
            if (address := address_in(name, truck)) and (name in had or not has_started):
                more[address.product] -= self._cover(truck, name, address.product, more[address.product])
        for source in () if has_started else self._sources:
            for address in [address for address in source.loose if address_in(address.name, truck)]:
                product = address.product
                more[product] -= self._reserve(
                    source, truck.id, product, more[product], source.loose, address
                )
            for name in self._names_with_address:
                if (
                    name in source.truck.load
                    and not self._wanted[name]
                    and (found := address_in(name, truck))
                ):
                    product = found.product
                    more[product] -= self._reserve(
                        source, truck.id, product, more[product], source.rest, name
                    )

    def share_out_stock(self, in_turn: Sequence[Truck]) -> None:
        stock = [name for name in self._names_with_address if self._stock[name]]
        claims = [(truck, name, address_in(name, truck)) for truck in in_turn for name in stock]
        shared_before = {name for name in stock if self._wanted[name] <= self._stock[name]}
        for truck, name, address in claims:
            if address and name in shared_before:
                self._rename_need(truck, name, address.product, self._need[truck.id][name])
        for truck, name, address in claims:
            if address and truck.room is None:
                self._cover(truck, name, address.product, self._need[truck.id][address.product])
        for truck, name, address in claims:
            if address and truck.room is not None:
                spare = max(0, self._stock[name] - self._wanted[name])
                self._stock[name] -= spare
                self._stock[truck.destination] += spare

    def _reserve(
        self, source: _Source, owner: str, product: str, most: Exact, heap: dict[Any, Exact], name: object
    ) -> Exact:
        """From one of the source's heaps, as far as that has them and the owner wants them."""
        quantity = max(0, min(most, heap[name], self._need[owner][product]))
        heap[name] -= quantity
        self._need[owner][product] -= quantity
        source.reserved[owner][product] += quantity
        return quantity

    def _cover(self, truck: Truck, name: str, product: str, most: Exact) -> Exact:
        """Opening stock cannot be reserved, so the truck asks for it by its own name."""
        quantity = max(0, min(most, self._stock[name] - self._wanted[name]))
        self._rename_need(truck, product, name, quantity)
        return quantity

    def _rename_need(self, truck: Truck, old: str, new: str, quantity: Exact) -> None:
        for amounts in (self._loads[truck.id], self._need[truck.id], self._wanted):
            amounts[old] -= quantity
            amounts[new] += quantity

    def _make_freight_for(self, truck: Truck) -> None:
        for name in self._names_with_address:
            if address_in(name, truck) and not self._wanted[name]:
                for amounts in (self._stock, *(source.rest for source in self._sources)):
                    amounts[truck.destination] += amounts.pop(name, 0)

    def as_fields(self) -> dict[str, Any]:
        loads = (Load(self._loads[truck.id]) for truck in self._outbound)
        return {
            "inbound": tuple(source.as_truck(self._outbound) for source in self._sources),
            "outbound": tuple(
                truck if load == truck.load else replace(truck, load=load)
                for truck, load in zip(self._outbound, loads, strict=True)
            ),
            "opening_stock": Load(self._stock),
        }
