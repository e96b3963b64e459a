"""Quantities by product."""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from crossdock.core.exact import Exact, exact


class Load(dict[str, Exact]):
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

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Load, (dict(self),)

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A load cannot be changed. Make a changed copy of the truck.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse
