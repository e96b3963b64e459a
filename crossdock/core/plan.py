"""A door-by-slot plan."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from crossdock.core.day import Day
from crossdock.core.truck import Direction, TruckKey
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Load


@dataclass(frozen=True)
class Visit:
    """One truck at one door, from `first_slot` to `last_slot` inclusive."""

    truck: str
    direction: Direction
    door: str
    first_slot: int
    last_slot: int

    @property
    def key(self) -> TruckKey:
        return self.direction, self.truck

    @property
    def slots(self) -> range:
        """The slots in which it holds its door."""
        return range(self.first_slot, self.last_slot + 1)


@dataclass(frozen=True)
class Held:
    """An outbound truck left out, and what it misses once all planned trucks are loaded."""

    truck: str
    missing: Mapping[str, Exact]

    def __post_init__(self) -> None:
        object.__setattr__(self, "missing", Load(self.missing))


@dataclass(frozen=True)
class Short:
    """An outbound truck that leaves without part of its load."""

    truck: str
    missing: Mapping[str, Exact]

    def __post_init__(self) -> None:
        object.__setattr__(self, "missing", Load(self.missing))


@dataclass(frozen=True)
class Loaded:
    """So much of a product goes onto an outbound truck in a slot."""

    truck: str
    slot: int
    product: str
    quantity: Exact

    def __post_init__(self) -> None:
        object.__setattr__(self, "quantity", exact(self.quantity))


@dataclass(frozen=True)
class Plan:
    """`loading` says what is taken when. Where it is None, each truck takes all that it carries in its first slot."""

    visits: tuple[Visit, ...]
    held: tuple[Held, ...] = ()
    short: tuple[Short, ...] = ()
    loading: tuple[Loaded, ...] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "visits", tuple(self.visits))
        object.__setattr__(self, "held", tuple(self.held))
        object.__setattr__(self, "short", tuple(self.short))
        if self.loading is not None:
            object.__setattr__(self, "loading", tuple(self.loading))

    @cached_property
    def loaded(self) -> Mapping[TruckKey, list[Loaded]]:
        """`loading` by truck, in time order."""
        found: dict[TruckKey, list[Loaded]] = {}
        for line in sorted(self.loading or (), key=lambda line: line.slot):
            found.setdefault(("outbound", line.truck), []).append(line)
        return found

    @cached_property
    def missing(self) -> Mapping[TruckKey, Mapping[str, Exact]]:
        """What each short truck leaves without."""
        return {("outbound", short.truck): short.missing for short in self.short}

    @cached_property
    def by_key(self) -> Mapping[TruckKey, Visit]:
        return {visit.key: visit for visit in self.visits}

    @cached_property
    def last_slot(self) -> int:
        return max((visit.last_slot for visit in self.visits), default=0)


def visit_of(day: Day, key: TruckKey, door: str, start: int) -> Visit:
    return Visit(key[1], key[0], door, start, day.timing.last_slot(day.by_key[key], start))


def plan_of(
    day: Day, visits: Iterable[Visit], short: Iterable[Short] = (), loading: Iterable[Loaded] | None = None
) -> Plan:
    """Make a plan in time order, holding every outbound truck that has no visit."""
    ordered = sorted(visits, key=lambda visit: (visit.first_slot, visit.direction))
    planned = {visit.truck for visit in ordered if visit.direction == "outbound"}
    held = (Held(truck, missing) for truck, missing in lacking(day, planned).items())
    return Plan(tuple(ordered), tuple(held), tuple(short), None if loading is None else tuple(loading))


def lacking(day: Day, loaded: Collection[str]) -> dict[str, Load]:
    """What each other outbound truck lacks once the `loaded` ones have left. Reserved goods stay their owner's."""
    others = {truck.id: day.lots["outbound", truck.id] for truck in day.outbound if truck.id not in loaded}
    if not others:
        return {}
    wanted = Load.summed(others.values())
    left = {name: day.supply.get(name, 0) - need + wanted.get(name, 0) for name, need in day.demand.items()}
    for name, taken in day.logged_lots.items():
        # A logged truck may leave short: with what it took if it has gone, and otherwise with all that there is.
        if day.has_loaded(day.by_key["outbound", name]):
            for lot, need in day.lots["outbound", name].items():
                if lot in left:
                    left[lot] += need - taken.get(lot, 0)
    if day.logged_lots:
        left = {name: max(0, quantity) for name, quantity in left.items()}
    return {
        truck: Load({lot: max(0, need - left[lot]) for lot, need in lots.items() if lot in left})
        for truck, lots in others.items()
    }


def carried(day: Day, plan: Plan, key: TruckKey) -> Mapping[str, Exact]:
    """A planned truck's load, less what it leaves without; or what is put into its room."""
    truck, missing = day.by_key[key], plan.missing.get(key)
    if truck.room is not None:
        return Load.summed({line.product: line.quantity} for line in plan.loaded.get(key, ()))
    if missing:
        return Load({name: need - missing.get(name, 0) for name, need in truck.load.items()})
    return truck.load


def units_carried(day: Day, plan: Plan, key: TruckKey) -> Exact:
    if day.by_key[key].room is not None:
        return sum(line.quantity for line in plan.loaded.get(key, ()))
    return day.by_key[key].units - sum(plan.missing.get(key, {}).values())


def left_behind(day: Day, plan: Plan) -> Load:
    """By destination, the freight that none of its trucks takes."""
    left = dict(day.destination_freight)
    for line in plan.loading or ():
        if line.product in left:
            left[line.product] -= line.quantity
    return Load(left)


def left_over(day: Day, plan: Plan) -> Load:
    """The stock that remains when the plan's trucks have left."""
    taken = Load.summed(
        carried(day, plan, visit.key) for visit in plan.visits if visit.direction == "outbound"
    )
    return Load({name: day.supply.get(name, 0) - taken.get(name, 0) for name in day.products})
