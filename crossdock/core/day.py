"""A day at the terminal: its trucks, doors and rules. Immutable; a what-if is a changed copy."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from dataclasses import field as plain_field
from fractions import Fraction
from functools import cached_property
from itertools import count
from operator import attrgetter, countOf
from typing import Any, Literal

from crossdock.core.day_problems import (
    content_problems,
    left_short_problems,
    loaded_problems,
    log_problems,
    pace_problems,
    room_problems,
    size_problems,
    vehicle_problems,
)
from crossdock.core.detention import Detention
from crossdock.core.door import Door
from crossdock.core.fields.declaration import Field, Kind, Told, declare, declared, tidy
from crossdock.core.fields.validation import field_problems
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.timing import Timing
from crossdock.core.truck import DIRECTIONS, Direction, Pin, Truck, TruckKey, addressed_to
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES, Clock, minutes_of
from crossdock.core.values.crew import Crew, Staffing, roster_of
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Load, Lot, Lots, Reserved, in_lots

Shortage = Literal["hold", "ship_short"]
_RATE: dict[str, Any] = {
    "unit": "units an hour",
    "above_zero": True,
    "since": 2,
    "terminal": True,
    "binds": False,
    "help": "Gives a duration to each new truck that has none of its own.",
}


@dataclass(frozen=True)
class Day:
    """Everything a plan depends on. Raises `InputError`, with every problem, if a value is unusable.

    Slot 1 begins at `start`. Only a truck that has started may stand before slot `now`. `crew` is a
    number of workers, or (first slot, workers) pairs. In the slots of `breaks` the whole terminal stops.
    With a `date` and a `time_zone`, slots are elapsed time and are shown by the wall clock.
    """

    doors: tuple[Door, ...]
    inbound: tuple[Truck, ...]
    outbound: tuple[Truck, ...]
    name: str = declare(Kind.TEXT, "Name", "", called="the day's name", binds=False)
    start: str = declare(
        Kind.TIME_OF_DAY,
        "Start",
        "06:00",
        terminal=True,
        binds=False,
        help="When the shift starts.",
        told=Told("The start of the shift is"),
    )
    slot_minutes: int = declare(
        Kind.WHOLE,
        "Slot length",
        30,
        unit="min",
        least=1,
        most=DAY_MINUTES,
        terminal=True,
        called="the slot length in minutes",
        help="Every truck starts and ends on a multiple of this.",
        told=Told("The slot length is"),
    )
    transfer_slots: int = declare(
        Kind.SPAN,
        "Transfer time",
        0,
        key="transfer",
        terminal=True,
        called="the transfer time in slots",
        help="How long goods take to cross the floor.",
        told=Told("The transfer time is"),
    )
    floor_capacity: Exact | None = declare(
        Kind.AMOUNT,
        "Floor capacity",
        None,
        terminal=True,
        help="The most that the floor can hold, in the loads' own unit.",
        told=Told("The floor capacity is", unset="unlimited"),
    )
    opening_stock: Mapping[str, Exact] = declare(Kind.QUANTITIES, "Opening stock", Load())
    objective: str = declare(
        Kind.CHOICE,
        "Objective",
        "flow",
        choices={name: aim.label for name, aim in OBJECTIVES.items()},
        terminal=True,
        told=Told("The aim is", form="'{}'"),
    )
    detention: Detention = declare(Kind.PART, "Detention tariff", Detention(), terminal=True)
    now: int = declare(Kind.BEGINS, "Time now", 1, called="the slot 'now'", rule="arrival times")
    date: str | None = declare(
        Kind.DATE,
        "Date",
        None,
        since=2,
        binds=False,
        help="Of the start, such as 2027-01-12.",
        told=Told("The date is"),
    )
    shortage: Shortage = declare(
        Kind.CHOICE,
        "Shortage",
        "hold",
        since=2,
        terminal=True,
        choices={"hold": "Hold whole trucks", "ship_short": "Ship what we have"},
        rule="shipping short (shortage: ship_short)",
        help="What happens when an outbound truck's goods are not all there.",
        told=Told("The rule for a shortage is", form="'{}'"),
    )
    crew: Crew | None = declare(
        Kind.CREW,
        "Crew",
        None,
        most=limits.WORKERS,
        since=2,
        terminal=True,
        help="Workers on duty, such as: 6, 4 from 14:00",
        told=Told("The crew is", form="'{}'", unset="unlimited"),
    )
    terminal: str = declare(
        Kind.TEXT,
        "Terminal",
        "",
        since=2,
        binds=False,
        called="the terminal's name",
        told=Told("The terminal is", unset="unnamed"),
    )
    unload_rate: Exact | None = declare(
        Kind.AMOUNT, "Unloading rate", None, told=Told("The unloading rate is", unset="unknown"), **_RATE
    )
    load_rate: Exact | None = declare(
        Kind.AMOUNT, "Loading rate", None, told=Told("The loading rate is", unset="unknown"), **_RATE
    )
    setup_minutes: int = declare(
        Kind.WHOLE,
        "Set-up time",
        0,
        unit="min",
        most=DAY_MINUTES,
        since=2,
        terminal=True,
        binds=False,
        help="Added to each duration that comes from a handling rate.",
        told=Told("The set-up time is"),
    )
    breaks: frozenset[int] = declare(
        Kind.PERIODS,
        "Breaks",
        frozenset(),
        since=3,
        terminal=True,
        called="a slot of a break",
        help="The whole terminal stops, and trucks stay at their doors. Such as: 12:00-12:30",
        told=Told("The terminal stops", form="for a break {}", unset="for no break"),
    )
    loading: Literal["staged", "live"] = declare(
        Kind.CHOICE,
        "Loading",
        "staged",
        since=3,
        terminal=True,
        choices={"staged": "We load once all goods are on the floor", "live": "We load as goods come"},
        rule="loading as goods come (loading: live)",
        help="Whether an outbound truck may start while some of its goods are still on their way.",
        told=Told("The rule for loading is", form="'{}'"),
    )
    late_percent: int | None = declare(
        Kind.WHOLE,
        "Late arrivals",
        None,
        unit="%",
        most=100,
        since=3,
        terminal=True,
        binds=False,
        called="the percentage of late arrivals",
        help="How many trucks come after their booked time, as a review measured it.",
        told=Told("The share of late arrivals is", unset="not measured"),
    )
    late_minutes: int | None = declare(
        Kind.WHOLE,
        "Average delay",
        None,
        unit="min",
        least=1,
        most=DAY_MINUTES,
        since=3,
        terminal=True,
        binds=False,
        help="Of the trucks that come late, as a review measured it.",
        told=Told("The average delay is", unset="not measured"),
    )
    time_zone: str | None = declare(
        Kind.TIME_ZONE,
        "Time zone",
        None,
        since=3,
        terminal=True,
        binds=False,
        help="Such as Europe/Berlin. It keeps times right on the night that the clocks change.",
        told=Told("The time zone is"),
    )
    pays_default_tariff: bool = declare(
        Kind.FLAG,
        "Detention is charged",
        False,
        since=3,
        terminal=True,
        binds=False,
        help="Says that the default tariff is really yours. Any other tariff needs no such word.",
    )
    # How a file listed the products. It is no part of what the day means.
    product_order: tuple[str, ...] = plain_field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("doors", "inbound", "outbound"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        tidy(self)
        if self.pays_default_tariff is True and self.detention != Detention():
            object.__setattr__(self, "pays_default_tariff", False)
        contents = (self.doors, self.inbound, self.outbound, self.products)
        if problems := list(size_problems(*contents)) or [
            *field_problems(self),
            *content_problems(*contents),
            *loaded_problems(self.inbound, self.outbound, self.now),
            *log_problems((*self.inbound, *self.outbound)),
            *vehicle_problems(self.inbound, self.outbound),
            *room_problems(self.inbound, self.outbound, ships_short=self.ships_short),
        ]:
            raise InputError(problems)
        gone = [] if self.ships_short else filter(self.has_loaded, self.outbound)
        if problems := [
            *pace_problems(self.outbound, self.now, self.timing, self.clock),
            *left_short_problems(gone),
        ]:
            raise InputError(problems)
        object.__setattr__(self, "start", self.clock.start_text)
        self._settle_started()

    def _settle_started(self) -> None:
        """Give equal days one form: `started` is False only where it overrules a pin, and format 2 states it."""
        if self.now == 1 and all(truck.started is not False for _, truck in self.trucks()):
            return
        for settle in (self._without_needless_no, self._with_start_stated):
            sides = {str(side): tuple(map(settle, getattr(self, side))) for side in DIRECTIONS}
            vars(self).update(sides)
            for stale in ("fields_in_use", "format"):
                vars(self).pop(stale, None)

    def _without_needless_no(self, truck: Truck) -> Truck:
        needless = truck.started is False and self.earliest(truck) >= self.now
        return replace(truck, started=None) if needless else truck

    def _with_start_stated(self, truck: Truck) -> Truck:
        implied = truck.started is None and self.has_started(truck) and self.format > 1
        return replace(truck, started=True) if implied else truck

    @cached_property
    def format(self) -> int:
        """The oldest format of JSON that can state this day. Any can spell out the default tariff."""
        return max((f.since for f in self.fields_in_use if f.name != "pays_default_tariff"), default=1)

    @cached_property
    def fields_in_use(self) -> tuple[Field, ...]:
        """The optional fields that the day, or any of its trucks or doors, has set."""
        alike: dict[type, list[object]] = defaultdict(list)
        for owner in (*self.inbound, *self.outbound, *self.doors, self):
            alike[type(owner)].append(owner)
        return tuple(
            field
            for kind, owners in alike.items()
            for field in declared(kind)
            if not field.required
            and countOf(map(attrgetter(field.name), owners), field.default) < len(owners)
        )

    @cached_property
    def clock(self) -> Clock:
        return Clock(int(minutes_of(self.start)), self.slot_minutes).on(self.date, self.time_zone)

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.slot_minutes, self.transfer_slots, self.breaks, is_live=self.loads_live)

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
        """The outbound loads. Room is no demand."""
        return Load.summed(truck.load for truck in self.outbound)

    @cached_property
    def destination_freight(self) -> Mapping[str, Exact]:
        """All that there is today for each destination that a truck with room goes to."""
        served = (truck.destination for truck in self.outbound if truck.room is not None)
        return {name: self.supply.get(name, 0) for name in served}

    @cached_property
    def step(self) -> Exact:
        """Goods are loaded in multiples of this: 1, or the finest decimal place that a quantity of the day has."""
        loads = [self.opening_stock]
        for _, truck in self.trucks():
            loads += [truck.full_load, truck.took or {}, *truck.took_later.values(), *truck.reserved.values()]
        finest = math.lcm(*{quantity.denominator for load in loads for quantity in load.values()})
        return exact(Fraction(1, next(10**places for places in count() if 10**places % finest == 0)))

    @cached_property
    def products(self) -> tuple[str, ...]:
        """In the file's order."""
        place = {name: k for k, name in enumerate(self.product_order)}
        return tuple(sorted(self.products_by_truck, key=lambda name: place.get(name, len(place))))

    @cached_property
    def products_by_truck(self) -> tuple[str, ...]:
        """In the order in which the trucks name them, so that a file's layout changes no plan."""
        return tuple(dict.fromkeys([*self.supply, *self.demand, *self.destination_freight]))

    @cached_property
    def shortfall(self) -> Load:
        """By how much demand exceeds supply, for each product where it does."""
        return Load({name: max(0, need - self.supply.get(name, 0)) for name, need in self.demand.items()})

    @cached_property
    def lots(self) -> Mapping[TruckKey, Lots]:
        """Each truck's load, split into reserved and unreserved goods."""
        addressed = addressed_to(self.inbound)
        return {
            **{("inbound", truck.id): in_lots(truck.load, truck.reserved) for truck in self.inbound},
            **{
                ("outbound", truck.id): in_lots(
                    truck.full_load, {truck.id: addressed[truck.id]} if truck.id in addressed else {}
                )
                for truck in self.outbound
            },
        }

    @cached_property
    def roster(self) -> tuple[Staffing, ...]:
        return roster_of(self.crew)

    @cached_property
    def has_due_times(self) -> bool:
        return any(truck.due is not None for _, truck in self.trucks())

    @cached_property
    def has_arrivals(self) -> bool:
        return any(truck.arrival > 1 for _, truck in self.trucks())

    @cached_property
    def has_times(self) -> bool:
        """Whether any truck has a time of its own. Two matrices give none."""
        return self.has_arrivals or self.has_due_times or any(truck.leaves_by for truck in self.outbound)

    @property
    def has_tariff(self) -> bool:
        """Whether somebody has set the detention tariff. Until then its money is invented, and is not shown."""
        return self.pays_default_tariff or self.detention != Detention()

    def with_tariff(self, tariff: Detention | None) -> "Day":
        """With a tariff that is set even if it equals the default, or with none."""
        return replace(self, detention=tariff or Detention(), pays_default_tariff=tariff is not None)

    @property
    def ships_short(self) -> bool:
        return self.shortage == "ship_short"

    @property
    def loads_live(self) -> bool:
        return self.loading == "live"

    @property
    def states_loading(self) -> bool:
        """Whether a plan has to say what is loaded when, as its starts alone do not."""
        return self.loads_live or bool(self.destination_freight) or bool(self.logged_lots)

    @cached_property
    def has_log(self) -> bool:
        """Whether any truck stands where a log says, and so outside the rules."""
        return any(truck.is_logged for _, truck in self.trucks())

    @cached_property
    def logged_lots(self) -> Mapping[str, Lots]:
        """What each logged outbound truck has taken. As much is its own as was on trucks that started by its end."""
        ends = {truck.id: truck.logged_end for truck in self.outbound if truck.logged_end}
        own: dict[Lot, Exact] = defaultdict(int)
        for source in (truck for truck in self.inbound if truck.is_logged):
            for lot, quantity in self.lots["inbound", source.id].items():
                if isinstance(lot, Reserved) and self.earliest(source) <= ends.get(lot.truck, 0):
                    own[lot] += quantity
        found: dict[str, dict[Lot, Exact]] = {name: {} for name in ends}
        for name, lots in found.items():
            for product, quantity in self.by_key["outbound", name].took_in_all.items():
                beyond_own = max(0, quantity - own[Reserved(product, name)])
                lots[product] = min(beyond_own, self.lots["outbound", name].get(product, 0))
                lots[Reserved(product, name)] = quantity - lots[product]
        return {name: {lot: taken for lot, taken in lots.items() if taken} for name, lots in found.items()}

    @cached_property
    def reloaded_as(self) -> Mapping[str, Truck]:
        """By the id of an inbound truck, the outbound truck that is the same vehicle."""
        return {truck.reloads: truck for truck in self.outbound if truck.reloads}

    def on_site_from(self, direction: Direction, truck: Truck) -> int | None:
        """The slot from which its driver's time counts. None for a dropped trailer, or if its outbound half counts it."""
        if truck.dropped or (direction == "inbound" and truck.id in self.reloaded_as):
            return None
        return self.by_key["inbound", truck.reloads].arrival if truck.reloads else truck.arrival

    @property
    def has_places(self) -> bool:
        return all(door.x is not None for door in self.doors)

    @property
    def title(self) -> str:
        """The name and the date, or whichever of them there is."""
        return ", ".join(
            filter(None, [self.name, None if self.date and self.date in self.name else self.date])
        )

    def earliest(self, truck: Truck) -> int:
        """The first slot in which the truck could start if it had the terminal to itself."""
        return truck.pin.slot or max(truck.arrival, self.now)

    def earliest_ready(self, truck: Truck) -> int:
        """When an inbound truck's goods could be loaded if it had the terminal to itself."""
        return self.timing.ready_if_started(truck, self.earliest(truck))

    def has_started(self, truck: Truck) -> bool:
        return self.earliest(truck) < self.now if truck.started is None else truck.started

    def has_loaded(self, truck: Truck) -> bool:
        """Tell whether what an outbound truck `took` is all that it leaves with. If not, it is still being loaded."""
        if truck.logged_end is not None:
            return truck.logged_end < self.now
        return (
            truck.took is not None and self.timing.last_loading_slot(truck, self.earliest(truck)) < self.now
        )

    def may_hold(self, truck: Truck) -> bool:
        """Tell whether an outbound truck needs unreserved goods that are short, and has not started yet."""
        if self.ships_short or self.has_started(truck):
            return False
        return not self.shortfall.keys().isdisjoint(self.lots["outbound", truck.id])


def own_pins(day: Day) -> dict[TruckKey, Pin]:
    """The planner's pins: not those that only keep a started truck in place."""
    return {
        key: truck.pin
        for key, truck in day.by_key.items()
        if truck.pin != Pin() and not day.has_started(truck)
    }


NEWEST_FORMAT = max(field.since for owner in (Day, Truck, Door) for field in declared(owner))
