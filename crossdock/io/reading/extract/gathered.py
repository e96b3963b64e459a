"""A day being pieced together from sheets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from crossdock.core.facts import Absence
from crossdock.core.truck import Direction
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import listed, name_key
from crossdock.io.reading.cells.codes import ProductCodes
from crossdock.io.reading.cells.numbers import Numbers
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet, text_of
from crossdock.io.reading.cells.times import Moment
from crossdock.io.reading.cells.units import ProductUnits


class Entry(NamedTuple):
    """One rule of one truck as it was written, kept raw until the day's clock is known."""

    cell: Cell
    row: int
    column: int
    header: str
    numbers: Numbers
    carried: bool = False  # the cell is blank, and this is from a line above

    @property
    def place(self) -> str:
        return self.numbers.sheet.place(self.row, self.column, self.header)


# By role: the optional fields of a truck, what really happened to it, and the dates that stand in columns of their own.
Rules = dict[str, list[Entry]]


class Detail(NamedTuple):
    """One of `DETAILS` as it was written. With a `side`, it holds only for a truck of that side."""

    role: str
    side: Direction | None
    entry: Entry


@dataclass(eq=False)
class GatheredTruck:
    """`settled` holds the fields of `Truck` that its `details` come to.

    `vehicle` is its name without the number of its visit, unless that may not be a vehicle's. `took_at` has
    those parts of `took` for which a time is given.
    """

    name: str
    load: dict[str, Exact] = field(default_factory=dict)
    rules: Rules = field(default_factory=dict)
    reserved: dict[str, dict[str, Exact]] = field(default_factory=dict)
    took: dict[str, Exact] | None = None
    took_at: list[tuple[Moment, str, Exact]] = field(default_factory=list)
    details: Rules = field(default_factory=dict)
    settled: dict[str, Any] = field(default_factory=dict)
    vehicle: str | None = None
    is_departure: bool = False


class Address(NamedTuple):
    """The other end that a line names. It is `sure` to be a truck, or may be a place.

    It `is_place` if its column is one of destinations, and `departure` is then the time that the line names.
    """

    name: str
    sure: bool
    is_place: bool = False
    departure: str = ""


@dataclass(eq=False)
class Call:
    """What some lines of one sheet say about a truck. `truck` is the day's truck that they turn out to be.

    `bound_for` and `comes_from` split the load by the name, or the call, that its lines give as the other end.
    A call that `is_place` goes by its destination. One that `is_departure` is listed with no load, to take what there is.
    `absence` is what its status says, if that is that it will not come.
    """

    sheet: Sheet
    row: int
    direction: Direction | None
    name: str
    visit: str = ""
    cancelled: bool = False
    rules: Rules = field(default_factory=dict)
    load: dict[str, Exact] = field(default_factory=dict)
    bound_for: "dict[Call | Address, dict[str, Exact]]" = field(default_factory=dict)
    comes_from: dict[Address, dict[str, Exact]] = field(default_factory=dict)
    truck: GatheredTruck | None = None
    details: list[Detail] = field(default_factory=list)
    is_vehicle: bool = False
    is_place: bool = False
    is_departure: bool = False
    absence: Absence | None = None


class Calls(NamedTuple):
    """Those of the tables of trucks, and those of the loads."""

    appointments: list[Call]
    loads: list[Call]


def add_goods(load: dict[str, Exact], more: Mapping[str, Exact]) -> None:
    for product, quantity in more.items():
        load[product] = load[product] + quantity if product in load else quantity


class Gathered:
    """Names that differ only in case or spacing are one name, unless `exact_names` is set.

    A day is `exported` if it comes from another system. In our own tables, "Total" and "TBD" are only names.
    In a day that `is_past`, a truck that failed to come was booked all the same.
    """

    def __init__(
        self, log: Log, *, exact_names: bool = False, exported: bool = False, is_past: bool = False
    ) -> None:
        self.log, self.exact_names, self.exported, self.is_past = log, exact_names, exported, is_past
        self.units = ProductUnits(log)
        self.codes = ProductCodes(log)
        self.sides: dict[Direction, dict[str, GatheredTruck]] = {"inbound": {}, "outbound": {}}
        self.opening_stock: dict[str, Exact] = {}
        self.has_pooled_freight = False
        # The keys of the trucks that will not come, which other lines may still name.
        self.cancelled: set[str] = set()
        self._products: dict[str, str] = {}
        self._product_spellings: dict[str, str] = {}
        self._merged: dict[str, None] = {}

    def for_one_day(self, log: Log) -> "Gathered":
        """With no trucks yet, and what the lines of all the days have shown of the products."""
        one = Gathered(log, exact_names=self.exact_names, exported=self.exported, is_past=self.is_past)
        one.units, one.cancelled, one._products = self.units, self.cancelled, dict(self._products)
        return one

    def name(self, cell: Cell) -> str:
        return cell if self.exact_names and isinstance(cell, str) and cell.strip() else text_of(cell)

    def key(self, name: str) -> str:
        return name if self.exact_names else name_key(name)

    def truck(self, direction: Direction, name: str, source: str) -> GatheredTruck:
        side = self.sides[direction]
        truck = side.setdefault(self.key(name), GatheredTruck(name))
        self.remark_spelling(name, truck.name)
        _refuse_past(len(side), limits.TRUCKS, "trucks", source)
        return truck

    def product(self, name: str, source: str) -> str:
        if name not in self._product_spellings:
            self._product_spellings[name] = self._products.setdefault(self.key(name), name)
            self.remark_spelling(name, self._product_spellings[name])
            _refuse_past(len(self._products), limits.PRODUCTS, "products", source)
        return self._product_spellings[name]

    @property
    def product_order(self) -> tuple[str, ...]:
        return tuple(self._products.values())

    def note_spellings(self) -> None:
        if self._merged:
            self.log.note(
                f"Names that differ only in case or spacing were taken as one: {listed(self._merged)}."
            )

    def remark_spelling(self, written: str, kept: str) -> None:
        if written != kept:
            self._merged[f"{quoted(written)} as {quoted(kept)}"] = None


def _refuse_past(count: int, limit: int, what: str, source: str) -> None:
    if count > limit:
        raise InputError(
            f"{source}: there are over {limit:,} {what}, which is the limit. Split the file by day."
        )
