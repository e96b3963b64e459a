"""Goods keep their address. Those that lose their truck become a product of their own, which no other truck wants.

It is named as the destination if a truck with room goes there, and otherwise as in "Pallets for Leeds".
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.truck import Truck
from crossdock.core.values import limits
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.load import Load
from crossdock.core.values.words import listed, name_key

_FOR = " for "


class AddressedGoods(NamedTuple):
    product: str
    destination: str

    @property
    def name(self) -> str:
        return f"{self.product}{_FOR}{self.destination}"[: limits.NAME_LETTERS]

    def product_in(self, outbound: Iterable[Truck]) -> str:
        """What such goods are called on a day with these trucks."""
        served = (truck.destination for truck in outbound if truck.room is not None)
        return next((name for name in served if name_key(name) == name_key(self.destination)), self.name)


def destination_of(truck: Truck) -> str:
    return truck.destination or truck.id


def address_in(name: str, truck: Truck) -> AddressedGoods | None:
    """If a product is goods that were left behind for where this truck goes."""
    for address in readings(name):
        if name_key(address.destination) in (name_key(destination_of(truck)), name_key(truck.id)):
            return address
    return None


def readings(name: str) -> Iterator[AddressedGoods]:
    """What a product's name may say of its address. A product or a place may have the word in its own name."""
    words = name.split(_FOR)
    return (AddressedGoods(_FOR.join(words[:cut]), _FOR.join(words[cut:])) for cut in range(1, len(words)))


def left_without_truck(before: Day, after: Day) -> list[str]:
    """A sentence on the reserved goods that have lost their truck since, if there are any."""
    gained = defaultdict[str, Exact](int)
    for truck in after.inbound:
        if (old := before.by_key.get(("inbound", truck.id))) and old.reserved:
            for _, address, quantity in lost_reservations(before, old, truck):
                name = address.product_in(after.outbound)
                gained[address.name] += min(quantity, max(0, truck.load.get(name, 0) - old.load.get(name, 0)))
    goods = listed(f"{pretty(quantity)} {name}" for name, quantity in gained.items() if quantity)
    return [f"Left behind by their truck, and kept for their destination: {goods}."] if goods else []


def is_same_but_for_addresses(old: Truck, new: Truck) -> bool:
    """Whether a truck carries the same goods, though some have lost or found their outbound truck."""

    def plain(truck: Truck) -> Load:
        names = {name: next(readings(name), AddressedGoods(name, "")).product for name in truck.load}
        return Load.summed({names[name]: quantity} for name, quantity in truck.load.items())

    return old.units == new.units and plain(old) == plain(new)


def lost_reservations(before: Day, old: Truck, new: Truck) -> Iterator[tuple[str, AddressedGoods, Exact]]:
    """What an inbound truck no longer reserves, each with the outbound truck that it was for."""
    for owner, part in old.reserved.items():
        for product, quantity in part.items():
            if (lost := quantity - new.reserved.get(owner, {}).get(product, 0)) > 0:
                yield owner, AddressedGoods(product, destination_of(before.by_key["outbound", owner])), lost
