"""Quantities by product, and by the truck that they are addressed to."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, NoReturn, TypeVar

from crossdock.core.values.exact import Exact, exact

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class _Frozen(dict[_Key, _Value]):
    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A load cannot be changed. Make a changed copy of the truck.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


class Load(_Frozen[str, Exact]):
    """An immutable mapping from product to exact quantity, without zeros."""

    def __init__(self, quantities: Mapping[str, Any] | None = None) -> None:
        pairs = ((product, exact(quantity)) for product, quantity in (quantities or {}).items())
        super().__init__(pair for pair in pairs if pair[1])

    @classmethod
    def summed(cls, loads: Iterable[Mapping[str, Exact]]) -> "Load":
        totals: dict[str, Exact] = {}
        for load in loads:
            for product, quantity in load.items():
                totals[product] = totals.get(product, 0) + quantity
        return cls(totals)


class Reserved(NamedTuple):
    """The part of a product that is addressed to one outbound truck."""

    product: str
    truck: str


# Goods that can stand in for each other. A product's name alone means its unreserved goods.
Lot = str | Reserved
Lots = Mapping[Any, Exact]


def product_of(lot: Lot) -> str:
    return lot if isinstance(lot, str) else lot.product


class Reservations(_Frozen[str, Load]):
    """An immutable mapping from outbound truck to the goods that are addressed to it."""

    def __init__(self, loads: Mapping[str, Mapping[str, Any]] | None = None) -> None:
        pairs = ((truck, Load(load)) for truck, load in (loads or {}).items())
        super().__init__(pair for pair in pairs if pair[1])


class TimedLoads(_Frozen[int, Load]):
    """An immutable mapping from slot to the goods that were loaded in it."""

    def __init__(self, loads: Mapping[int, Mapping[str, Any]] | None = None) -> None:
        pairs = ((slot, Load(load)) for slot, load in (loads or {}).items())
        super().__init__(pair for pair in pairs if pair[1])


def in_lots(load: Mapping[str, Exact], reserved: Mapping[str, Mapping[str, Exact]]) -> Lots:
    """Split a load, given what of it is addressed to each outbound truck."""
    if not reserved:
        return load
    lots: dict[Lot, Exact] = {}
    free = dict(load)
    for truck, part in reserved.items():
        for product, quantity in part.items():
            lots[Reserved(product, truck)] = quantity
            free[product] -= quantity
    return lots | {product: quantity for product, quantity in free.items() if quantity}
