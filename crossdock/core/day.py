"""A day at the terminal: its trucks, doors and rules. Immutable; a what-if is a changed copy."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from crossdock.core.clock import Clock, minutes_of
from crossdock.core.detention import Detention
from crossdock.core.errors import InputError
from crossdock.core.exact import Exact, exact
from crossdock.core.load import Load
from crossdock.core.validation import door_count_problems, problems_of

Direction = Literal["inbound", "outbound"]
DoorUse = Literal["inbound", "outbound", "both"]
TruckKey = tuple[Direction, str]
DIRECTIONS: tuple[Direction, Direction] = ("inbound", "outbound")
DOOR_PREFIXES: dict[DoorUse, str] = {"inbound": "In", "outbound": "Out", "both": "Mixed"}


@dataclass(frozen=True)
class Pin:
    """Fixes a truck's first slot, its door, or both."""

    slot: int | None = None
    door: str | None = None


@dataclass(frozen=True)
class Truck:
    """`arrival`, `duration` and `due` are in slots, `capacity` in tonnes; `needs` is a kind of door."""

    id: str
    load: Mapping[str, Exact]
    arrival: int = 1
    duration: int = 1
    due: int | None = None
    priority: Exact = 1
    needs: str | None = None
    pin: Pin = Pin()
    capacity: Exact | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.load, Load):
            object.__setattr__(self, "load", Load(self.load))
        object.__setattr__(self, "priority", exact(self.priority))
        object.__setattr__(self, "needs", self.needs or None)
        object.__setattr__(self, "pin", self.pin or Pin())
        if self.capacity is not None:
            object.__setattr__(self, "capacity", exact(self.capacity))

    @cached_property
    def units(self) -> Exact:
        return sum(self.load.values())


@dataclass(frozen=True)
class Door:
    """`closed` holds the slots in which the door takes no truck."""

    id: str
    use: DoorUse
    kinds: frozenset[str] = frozenset()
    closed: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "kinds", frozenset(self.kinds))
        object.__setattr__(self, "closed", frozenset(self.closed))

    def takes(self, direction: Direction, truck: Truck) -> bool:
        """Tell whether the truck may ever stand here."""
        return (
            self.use in (direction, "both")
            and (truck.needs is None or truck.needs in self.kinds)
            and truck.pin.door in (None, self.id)
        )


def make_doors(inbound: int, outbound: int, both: int = 0) -> tuple[Door, ...]:
    """Plain doors named In 1..., Out 1... and Mixed 1..."""
    counts: dict[DoorUse, int] = {"inbound": inbound, "outbound": outbound, "both": both}
    if problems := list(door_count_problems(counts.items())):
        raise InputError(problems)
    return tuple(Door(f"{DOOR_PREFIXES[use]} {k + 1}", use) for use, n in counts.items() for k in range(n))


@dataclass(frozen=True)
class Day:
    """Everything a plan depends on. Raises `InputError`, with every problem, if a value is unusable.

    Slot 1 begins at `start`. Only a truck pinned to a slot may start before slot `now`.
    """

    doors: tuple[Door, ...]
    inbound: tuple[Truck, ...]
    outbound: tuple[Truck, ...]
    name: str = ""
    start: str = "06:00"
    slot_minutes: int = 30
    transfer_slots: int = 0
    floor_capacity: Exact | None = None
    opening_stock: Mapping[str, Exact] = field(default_factory=Load)
    objective: str = "flow"
    detention: Detention = field(default_factory=Detention)
    now: int = 1

    def __post_init__(self) -> None:
        for name in ("doors", "inbound", "outbound"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "opening_stock", Load(self.opening_stock))
        if self.floor_capacity is not None:
            object.__setattr__(self, "floor_capacity", exact(self.floor_capacity))
        if problems := list(problems_of(self)):
            raise InputError(problems)
        object.__setattr__(self, "start", self.clock.begins(1))

    @cached_property
    def clock(self) -> Clock:
        return Clock(int(minutes_of(self.start)), self.slot_minutes)

    def trucks(self) -> Iterator[tuple[Direction, Truck]]:
        """Every truck with its direction, inbound first."""
        yield from (("inbound", truck) for truck in self.inbound)
        yield from (("outbound", truck) for truck in self.outbound)

    @cached_property
    def by_key(self) -> Mapping[TruckKey, Truck]:
        return {(direction, truck.id): truck for direction, truck in self.trucks()}

    @cached_property
    def supply(self) -> Load:
        """Opening stock plus all inbound loads."""
        return Load.summed([self.opening_stock, *(truck.load for truck in self.inbound)])

    @cached_property
    def demand(self) -> Load:
        return Load.summed(truck.load for truck in self.outbound)

    @cached_property
    def products(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.supply, *self.demand]))

    @cached_property
    def shortfall(self) -> Load:
        """By how much demand exceeds supply, for each product where it does."""
        return Load({name: max(0, need - self.supply.get(name, 0)) for name, need in self.demand.items()})

    def earliest(self, truck: Truck) -> int:
        """The first slot in which the truck could start if it had the terminal to itself."""
        return truck.pin.slot or max(truck.arrival, self.now)

    def has_started(self, truck: Truck) -> bool:
        return self.earliest(truck) < self.now

    def may_hold(self, truck: Truck) -> bool:
        """Tell whether an outbound truck takes a product that is short, and has not started yet."""
        return not self.has_started(truck) and not self.shortfall.keys().isdisjoint(truck.load)
