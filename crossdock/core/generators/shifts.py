"""Seeded days on the real clock: ten-hour shifts, hubs with addressed pallets, groupage nights, and small days with long waits."""

import math
import random
from collections import Counter, defaultdict
from dataclasses import replace

from crossdock.core.day import Day
from crossdock.core.door import Door, make_doors
from crossdock.core.truck import DIRECTIONS, Truck
from crossdock.core.values.crew import Staffing
from crossdock.core.values.load import Load

_ARRIVALS_UNTIL, _BREAK = 8 * 60, (300, 330)
_SETUP_MINUTES, _MINUTES_A_PALLET = 10, 2.2
# In pallets.
_TRAILER = 33


def generate_shift(trucks: int, *, seed: int = 0, slot_minutes: int = 5, products: int | None = None) -> Day:
    """Half the trucks bring consignments for the other half. With `products`, consignments of one stand in for each other."""
    draw, side = random.Random(seed), trucks // 2
    brought, taken = (
        sorted(draw.uniform(0, _ARRIVALS_UNTIL * share) for _ in range(side)) for share in (0.8, 1)
    )
    loads: list[list[Counter[str]]] = [[Counter() for _ in range(side)] for _ in DIRECTIONS]
    for number in range(5 * side):
        source = number if number < side else draw.randrange(side)
        target = number if number < side else _taker(draw, source, side)
        product = (
            f"C{number + 1}"
            if products is None
            else f"P{(source * products // side + draw.randrange(8)) % products + 1}"
        )
        pallets = draw.randint(1, 8)
        loads[0][source][product] += pallets
        loads[1][target][product] += pallets

    def truck(name: str, load: Counter[str], minutes: float) -> Truck:
        duration = math.ceil((_SETUP_MINUTES + _MINUTES_A_PALLET * load.total()) / slot_minutes)
        cold = "cold" if draw.random() < 0.1 else None
        return Truck(name, load, math.ceil(minutes / slot_minutes) + 1, duration, needs=cold)

    inbound = [truck(f"I{k + 1}", *pair) for k, pair in enumerate(zip(loads[0], brought, strict=True))]
    outbound = [truck(f"O{k + 1}", *pair) for k, pair in enumerate(zip(loads[1], taken, strict=True))]
    outbound = [
        replace(t, priority=draw.randint(1, 3), due=t.arrival + draw.randint(200, 380) // slot_minutes)
        for t in outbound
    ]
    return Day(
        _doors(max(2, round(side / 9)), slot_minutes),
        tuple(inbound),
        tuple(outbound),
        f"Shift of {trucks} trucks, seed {seed}",
        slot_minutes=slot_minutes,
        transfer_slots=math.ceil(15 / slot_minutes),
        objective="dwell",
    )


def generate_hub(trucks: int, *, seed: int = 0, crew: bool = False, timetable: bool = False) -> Day:
    """Such a shift with every pallet addressed, doors in two facing rows, and a crew or fixed departures."""
    day = generate_shift(trucks, seed=seed)
    owner = {product: truck.id for truck in day.outbound for product in truck.load}

    def addressed(truck: Truck) -> Truck:
        parts: dict[str, list[Load]] = defaultdict(list)
        for product, pallets in truck.load.items():
            parts[owner[product]].append(Load({"Pallets": pallets}))
        return replace(
            truck,
            load={"Pallets": truck.units},
            reserved={to: Load.summed(part) for to, part in parts.items()},
        )

    def timed(truck: Truck) -> Truck:
        leaves_by = day.timing.last_slot(truck, truck.due + 1) if timetable and truck.due else None
        return replace(truck, load={"Pallets": truck.units}, due=None, leaves_by=leaves_by)

    side = len(day.doors) // 2
    return replace(
        day,
        name=f"Hub of {trucks} trucks, seed {seed}",
        doors=tuple(replace(door, x=4 * (k % side), y=30 * (k // side)) for k, door in enumerate(day.doors)),
        inbound=tuple(map(addressed, day.inbound)),
        outbound=tuple(map(timed, day.outbound)),
        shortage="ship_short" if timetable else "hold",
        crew=(Staffing(1, round(1.3 * side)), Staffing(49, round(1.7 * side))) if crew else None,
    )


def as_worked(day: Day) -> Day:
    """A generated shift as a dock works it: trucks stay at their doors through lunch, and are loaded as goods come."""
    doors = tuple(replace(door, closed=frozenset()) for door in day.doors)
    return replace(day, doors=doors, breaks=day.doors[0].closed, loading="live")


def generate_groupage(trucks: int, *, seed: int = 0) -> Day:
    """A night of freight by destination, with departures enough for each. Some vehicles reload, and some are dropped."""
    draw, side = random.Random(seed), trucks // 2
    depots = [f"Depot {k + 1}" for k in range(max(1, round(side / 2.4)))]
    inbound = []
    for k, minutes in enumerate(sorted(draw.uniform(0, _ARRIVALS_UNTIL * 0.8) for _ in range(side))):
        load = Counter[str]()
        for _ in range(draw.randint(3, 7)):
            load[draw.choice(depots)] += draw.randint(1, 8)
        duration = math.ceil((_SETUP_MINUTES + _MINUTES_A_PALLET * load.total()) / 5)
        inbound.append(
            Truck(f"I{k + 1}", load, math.ceil(minutes / 5) + 1, duration, dropped=draw.random() < 0.15)
        )
    freight, free_vehicles = Load.summed(t.load for t in inbound), [t for t in inbound if not t.dropped]
    outbound = []
    for depot in depots:
        departures = max(1, math.ceil(freight.get(depot, 0) / (0.85 * _TRAILER)))
        for number in range(1, departures + 1):
            leaves_by = round(36 + 82 * number / departures) + draw.randint(-8, 8)
            truck = Truck(
                f"{depot}/{number}",
                {},
                max(1, leaves_by - 40),
                12,
                leaves_by=leaves_by,
                destination=depot,
                room=_TRAILER,
            )
            in_time = [t for t in free_vehicles if leaves_by - 70 <= t.arrival <= leaves_by - 45]
            if in_time and draw.random() < 0.35:
                free_vehicles.remove(came_in := draw.choice(in_time))
                truck = replace(truck, reloads=came_in.id)
            outbound.append(truck)
    return Day(
        make_doors(max(2, round(side / 8)), max(2, math.ceil(len(outbound) / 4))),
        tuple(inbound),
        tuple(outbound),
        f"Groupage night of about {trucks} trucks, seed {seed}",
        start="20:00",
        slot_minutes=5,
        transfer_slots=3,
        objective="dwell",
        shortage="ship_short",
        breaks=frozenset(range(55, 61)),
        loading="live",
    )


def generate_long_waits(trucks: int, doors: int, *, seed: int = 0) -> Day:
    """All trucks are there at the start and stay 10 to 100 minutes. Each outbound one waits for up to all the inbound."""
    draw, side = random.Random(seed), trucks // 2
    needs = [draw.sample(range(side), draw.randint(1, side - 1)) for _ in range(side)]
    takers = Counter(source for sources in needs for source in sources)
    return Day(
        make_doors(doors, doors),
        tuple(
            Truck(f"I{k + 1}", {f"P{k + 1}": takers[k]}, duration=draw.randint(10, 100)) for k in range(side)
        ),
        tuple(
            Truck(f"O{k + 1}", {f"P{i + 1}": 1 for i in sources}, duration=draw.randint(10, 100))
            for k, sources in enumerate(needs)
        ),
        f"Long waits at {doors} doors a side, seed {seed}",
        slot_minutes=1,
        objective="makespan",
    )


def _taker(draw: random.Random, source: int, side: int) -> int:
    """Freight mostly leaves within a few hours of coming in."""
    while not 0 <= (target := round(source + draw.gauss(0.1, 0.12) * side)) < side:
        pass
    return target


def _doors(side: int, slot_minutes: int) -> tuple[Door, ...]:
    closed = frozenset(range(_BREAK[0] // slot_minutes + 1, math.ceil(_BREAK[1] / slot_minutes) + 1))
    return tuple(
        replace(door, kinds=frozenset(["cold"] * (k % side < math.ceil(side / 4))), closed=closed)
        for k, door in enumerate(make_doors(side, side))
    )
