"""A truck: what it carries, and the rules that it brings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from crossdock.core.fields.declaration import Kind, Told, declare, tidy
from crossdock.core.values import limits
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load, Reservations, TimedLoads

Direction = Literal["inbound", "outbound"]
TruckKey = tuple[Direction, str]

DIRECTIONS: tuple[Direction, Direction] = ("inbound", "outbound")


@dataclass(frozen=True)
class Pin:
    """Fixes a truck's first slot, its door, or both."""

    slot: int | None = declare(
        Kind.BEGINS,
        "Pinned time",
        None,
        key="pinned_time",
        called="the pinned slot",
        words="pinned, pin, pinned start, pinned at, fixo",
        help="It starts exactly then.",
    )
    door: str | None = declare(
        Kind.DOOR,
        "Pinned door",
        None,
        key="pinned_door",
        words="pinned door, pin door, doca fixa, porta fixa",
        help="It stands at this door.",
    )


@dataclass(frozen=True)
class Truck:
    """`arrival`, `duration`, `due` and `leaves_by` are in slots, `capacity` in tonnes; `needs` is a kind of door.

    An inbound truck's `reserved` maps outbound trucks to the part of its load that is addressed to each.
    With `started` left at None, a truck has started if it is pinned before the day's `now`. `took` is what
    a started outbound truck took in its first slot, and with live loading `took_later` has the rest, by slot.

    An outbound truck that `reloads` is the same vehicle as the inbound truck of that id. One with `room` has no
    `load`, and takes up to that much of the product that is named as its `destination`.

    A truck with a `logged_end` stands where and when a log says, whatever the rules and its `duration`.
    """

    id: str = declare(Kind.NAME, "Truck", binds=False)
    load: Mapping[str, Exact] = declare(Kind.QUANTITIES, "Load", told=Told(of_many="have other loads"))
    arrival: int = declare(
        Kind.BEGINS,
        "Arrival",
        1,
        called="the arrival slot",
        rule="arrival times",
        words="arrival, arrives, arrive, eta, chegada, previsao chegada, appointment, agendamento",
        help="When it is at the gate.",
        told=Told("arrives at", "arrive at other times"),
    )
    duration: int = declare(
        Kind.SPAN,
        "Duration",
        1,
        least=1,
        called="the duration in slots",
        rule="durations above one slot",
        words="duration, duracao, at door, handling, service, unloading, loading, doca tempo, atendimento",
        help="Its time at the door.",
        told=Told("takes", "take another time at the door"),
    )
    due: int | None = declare(
        Kind.ENDS,
        "Due",
        None,
        called="the due slot",
        rule="due times",
        words="due, due by, deadline, prazo, limite, cutoff, cut off, leave by, departure, etd, saida prevista, partida, "
        "prazo saida, saida",
        help="It should be done by then, and is late if it is not.",
        told=Told("is due", "are due at other times", "at {}", "at any time"),
    )
    priority: Exact = declare(
        Kind.AMOUNT,
        "Priority",
        1,
        above_zero=True,
        most=limits.PRIORITY,
        rule="priorities",
        words="priority, prioridade, prio",
        help="At 2 it counts as much as two trucks.",
        told=Told("has priority", "have other priorities"),
    )
    needs: str | None = declare(
        Kind.DOOR_KIND,
        "Door kind",
        None,
        rule="door kinds",
        words="door kind, needs, door type, dock type, needs door, tipo doca, tipo porta, kind, requer",
        help="The kind of door that it needs, such as cold.",
        told=Told("needs", "need other doors", "a {} door", "a plain door"),
    )
    pin: Pin = declare(Kind.PART, "Pin", Pin(), rule="pins")
    capacity: Exact | None = declare(
        Kind.AMOUNT,
        "Capacity",
        None,
        unit="t",
        above_zero=True,
        rule="truck capacities",
        words="capacity, capacidade, truck capacity, vehicle capacity, capacidade veiculo",
        help="For detention that is charged by the tonne.",
        told=Told(of_many="have other capacities"),
    )
    leaves_by: int | None = declare(
        Kind.ENDS,
        "Leaves by",
        None,
        since=2,
        called="the slot that it leaves by",
        rule="fixed departures (leaves_by)",
        words="leaves by, must leave by, fixed departure, hard departure, partida fixa",
        help="It is gone by then, whatever happens.",
        told=Told("leaves", "leave at other times", "by {}", "at any time"),
    )
    workers: int = declare(
        Kind.WHOLE,
        "Workers",
        1,
        most=limits.WORKERS,
        since=2,
        called="the number of workers",
        rule="workers a truck",
        words="workers, workers needed, trabalhadores",
        help="How many of the crew it occupies at its door; 0 if the driver works alone.",
        told=Told("needs", "need other numbers of workers", "{} of the crew"),
    )
    reserved: Mapping[str, Mapping[str, Exact]] = declare(
        Kind.RESERVATIONS,
        "Reserved goods",
        Reservations(),
        since=2,
        told=Told("has other reserved goods", "have other reserved goods"),
    )
    started: bool | None = declare(
        Kind.FLAG,
        "Has started",
        None,
        since=2,
        recorded=True,
        called="'started'",
        rule="started trucks",
        help="It is, or was, at its pinned door and time.",
    )
    took: Mapping[str, Exact] | None = declare(
        Kind.QUANTITIES, "Already loaded", None, since=2, recorded=True, rule="started trucks"
    )
    own_pin: Literal["time", "door", "both"] | None = declare(
        Kind.CHOICE,
        "Own pin",
        None,
        since=2,
        recorded=True,
        binds=False,
        choices={part: part for part in ("time", "door", "both")},
        help="What of a started truck's pin was the planner's own, and stays if the day is begun again.",
    )
    carrier: str = declare(
        Kind.TEXT,
        "Carrier",
        "",
        since=3,
        binds=False,
        help="Who runs it.",
        told=Told("is run by", "have other carriers", unset="nobody named"),
    )
    destination: str = declare(
        Kind.TEXT,
        "Destination",
        "",
        since=3,
        binds=False,
        help="Where it goes.",
        told=Told("goes to", "have other destinations", unset="nowhere named"),
    )
    room: Exact | None = declare(
        Kind.AMOUNT,
        "Room",
        None,
        above_zero=True,
        since=3,
        rule="freight by destination (room)",
        help="In place of a load: it takes up to this much of the freight for its destination.",
        told=Told("has room for", "have other room", unset="its own load"),
    )
    dropped: bool = declare(
        Kind.FLAG,
        "Dropped",
        False,
        since=3,
        called="'dropped'",
        rule="dropped trailers",
        help="A trailer with no driver waiting. It adds no time on site and no detention.",
        told=Told("is marked as dropped:", "are dropped or live the other way round"),
    )
    reloads: str = declare(
        Kind.TEXT,
        "Reloads",
        "",
        since=3,
        called="the truck that it reloads",
        rule="vehicles that reload (reloads)",
        help="The inbound truck that is the same vehicle. It is loaded once that one is empty.",
        told=Told("comes in", "come in as other trucks", "as {}", "empty"),
    )
    took_later: Mapping[int, Mapping[str, Exact]] = declare(
        Kind.TIMED_QUANTITIES, "Loaded since", TimedLoads(), since=3, recorded=True, rule="started trucks"
    )
    logged_end: int | None = declare(
        Kind.ENDS,
        "Logged end",
        None,
        since=3,
        recorded=True,
        called="the logged end",
        rule="logged trucks",
        help="The log has it at its pinned door from its pinned time, and until then. No rule binds that stay.",
    )
    booked_arrival: int | None = declare(
        Kind.BEGINS,
        "Arrival before the log",
        None,
        since=3,
        recorded=True,
        binds=False,
        called="the arrival before the log",
        help="When it was expected, if the log has changed its arrival.",
    )

    def __post_init__(self) -> None:
        tidy(self)

    @property
    def is_logged(self) -> bool:
        return self.logged_end is not None

    @property
    def expected_arrival(self) -> int:
        """As booked, or as later announced: not what the log made of it."""
        return self.booked_arrival or self.arrival

    @cached_property
    def took_when(self) -> list[tuple[int, str, Exact]]:
        """All that a started truck has taken, as (slot, product, quantity) in time order."""
        loads = [(self.pin.slot or 1, self.took or {}), *sorted(self.took_later.items())]
        return [(slot, product, quantity) for slot, load in loads for product, quantity in load.items()]

    @cached_property
    def took_in_all(self) -> Load:
        return Load.summed([self.took or {}, *self.took_later.values()])

    @cached_property
    def full_load(self) -> Mapping[str, Exact]:
        """The most that it carries: its load, or its room full of freight for its destination."""
        return self.load if self.room is None else Load({self.destination: self.room})

    @cached_property
    def units(self) -> Exact:
        return sum(self.full_load.values())


def addressed_to(inbound: Iterable[Truck]) -> dict[str, Load]:
    """All the goods that are reserved for each outbound truck."""
    parts = defaultdict(list)
    for truck in inbound:
        for owner, part in truck.reserved.items():
            parts[owner].append(part)
    return {owner: Load.summed(loads) for owner, loads in parts.items()}
