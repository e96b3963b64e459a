"""A door of the terminal."""

from dataclasses import dataclass
from typing import Literal

from crossdock.core.fields.declaration import Kind, Told, declare, tidy
from crossdock.core.fields.validation import whole_problems
from crossdock.core.truck import Direction, Truck
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact

DoorUse = Literal["inbound", "outbound", "both"]

DOOR_PREFIXES: dict[DoorUse, str] = {"inbound": "In", "outbound": "Out", "both": "Mixed"}


@dataclass(frozen=True)
class Door:
    """`closed` holds the slots in which the door takes no truck. `x` and `y` are its place in metres."""

    id: str = declare(Kind.NAME, "Door", key="door", binds=False, words="door, doors, dock, doca, porta")
    use: DoorUse = declare(
        Kind.CHOICE,
        "Use",
        choices={use: use for use in DOOR_PREFIXES},
        words="use, uso, direction, sentido, operacao",
        told=Told("takes", "take other trucks", "{} trucks"),
    )
    kinds: frozenset[str] = declare(
        Kind.DOOR_KINDS,
        "Kinds",
        frozenset(),
        rule="door kinds",
        words="kinds, kind, door kind, type, tipos, tipo",
        help="Such as: cold, tall",
        told=Told("is", "take other trucks", unset="plain"),
    )
    closed: frozenset[int] = declare(
        Kind.PERIODS,
        "Closed",
        frozenset(),
        called="a closed slot",
        rule="door closures",
        words="closed, closures, breaks, fechada, fechado, pausas",
        help="Such as: 12:00-12:30, 15:00-15:15",
        told=Told("is", "close at other times", "closed {}", "never closed"),
    )
    x: Exact | None = declare(
        Kind.AMOUNT,
        "X",
        None,
        unit="m",
        least=-limits.METRES,
        most=limits.METRES,
        since=2,
        rule="door places (x and y)",
        help="Its place along the building.",
    )
    y: Exact | None = declare(
        Kind.AMOUNT,
        "Y",
        None,
        unit="m",
        least=-limits.METRES,
        most=limits.METRES,
        since=2,
        rule="door places (x and y)",
        help="Its place across the building.",
    )

    def __post_init__(self) -> None:
        tidy(self)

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
    problems = [
        problem
        for use, count in counts.items()
        for problem in whole_problems(f"The number of '{use}' doors", count, 0, limits.DOORS)
    ]
    if problems:
        raise InputError(problems)
    return tuple(Door(f"{DOOR_PREFIXES[use]} {k + 1}", use) for use, n in counts.items() for k in range(n))
