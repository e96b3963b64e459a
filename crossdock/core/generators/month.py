"""A seeded month of bookings, and the log of a foreman who works them well but without a plan.

He serves trucks in the order in which they came, and never leaves a door idle for one that is yet to come. He calls an
outbound truck once it could be loaded at the usual pace as its goods come, and he works right up to the break.
"""

import datetime
import random
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.door import make_doors
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.terminal import Terminal
from crossdock.core.truck import Direction, Truck, TruckKey
from crossdock.core.values.clock import time_text
from crossdock.core.values.table import Table

GENERATED_TERMINAL = "Generated terminal"
_FIRST_DATE, _TRUCKS = datetime.date(2026, 6, 1), 36
# In minutes. All but the start count from the start.
_START, _BREAK, _BREAK_LENGTH, _SLOT, _BOOKING_STEP, _TRANSFER = 6 * 60, 5 * 60, 30, 5, 15, 10
_SETUP, _A_PALLET = 10, {"inbound": 1.8, "outbound": 2.2}
_NO_SHOW_CHANCE = 0.02
# How often each is late, and then by how many minutes on average.
_CARRIERS = {
    "Carrier A": (0.15, 15),
    "Carrier B": (0.3, 25),
    "Carrier C": (0.35, 30),
    "Carrier D": (0.55, 45),
}


class _Came(NamedTuple):
    arrived: int
    handling: int


def month_terminal(trucks: int = _TRUCKS) -> Terminal:
    doors = max(2, round(trucks / 13))
    settings = {
        "start": time_text(_START),
        "slot_minutes": _SLOT,
        "transfer_slots": _TRANSFER // _SLOT,
        "breaks": frozenset(range(_BREAK // _SLOT + 1, (_BREAK + _BREAK_LENGTH) // _SLOT + 1)),
        "loading": "live",
    }
    return Terminal(make_doors(doors, doors), settings, GENERATED_TERMINAL)


def generate_month(days: int = 22, trucks: int = _TRUCKS, *, seed: int = 0) -> list[tuple[Day, TruckLog]]:
    """So many weekdays, each as it was booked and with its log."""
    draw, terminal = random.Random(seed), month_terminal(trucks)
    dates = (_FIRST_DATE + datetime.timedelta(n // 5 * 7 + n % 5) for n in range(days))
    booked = [_booked(draw, terminal, round(trucks / 2 * draw.uniform(0.9, 1.1)), date) for date in dates]
    return [(day, _worked(draw, day)) for day in booked]


def _booked(draw: random.Random, terminal: Terminal, side: int, date: datetime.date) -> Day:
    """Each outbound truck takes one store's pallets, from two or three inbound trucks booked somewhat before it."""
    brought = [Counter[str]() for _ in range(side)]
    taken = [Counter[str]() for _ in range(side)]
    for target in range(side):
        near = range(max(0, target - max(3, side // 5)), min(side, target + 2))
        for source in sorted({target, *draw.sample(near, min(2, len(near)))}):
            pallets = draw.randint(2, 12)
            brought[source][f"Store {target + 1}"] += pallets
            taken[target][f"Store {target + 1}"] += pallets

    def trucks(prefix: str, loads: list[Counter[str]], first: int) -> list[Truck]:
        minutes = sorted(first + _BOOKING_STEP * draw.randrange(22) for _ in loads)
        return [
            Truck(f"{prefix}{n}", load, at // _SLOT + 1, carrier=draw.choice(list(_CARRIERS)))
            for n, (load, at) in enumerate(zip(loads, minutes, strict=True), start=1)
        ]

    inbound, outbound = trucks("IN", brought, 0), trucks("OUT", taken, 90)
    outbound = [replace(truck, due=truck.arrival - 1 + 180 // _SLOT) for truck in outbound]
    return terminal.day(inbound, outbound, date=date.isoformat())


def _came(draw: random.Random, day: Day, key: TruckKey) -> _Came:
    truck = day.by_key[key]
    chance, mean = _CARRIERS[truck.carrier]
    delay = 1 + draw.expovariate(1 / mean) if draw.random() < chance else -draw.uniform(0, 20)
    handling = _usual_minutes(key[0], truck) * draw.lognormvariate(0, 0.15)
    return _Came((truck.arrival - 1) * _SLOT + round(delay), round(handling))


def _usual_minutes(direction: Direction, truck: Truck) -> float:
    return _SETUP + _A_PALLET[direction] * float(truck.units)


def _worked(draw: random.Random, day: Day) -> TruckLog:
    """Times are worked out in working minutes, with the break cut out."""
    came = {key: _came(draw, day, key) for key in day.by_key}
    log = {key: Facts(status="no_show") for key in came if draw.random() < _NO_SHOW_CHANCE}
    there = {key: _in_working_minutes(came[key].arrived) for key in came if key not in log}
    free_from = dict.fromkeys((door.id for door in day.doors), 0)
    ready: dict[str, list[tuple[int, float]]] = {product: [] for product in day.products}

    def with_goods(key: TruckKey, minutes: float) -> int:
        """The first start from which a truck that is loaded in so long never runs out of goods."""
        truck, start, to_come = day.by_key[key], 0, 0.0
        parts = [part for product in truck.load for part in ready[product]] if key[0] == "outbound" else []
        for minute, pallets in sorted(parts, reverse=True):
            to_come += pallets
            start = max(start, minute - int(minutes * (1 - to_come / float(truck.units))))
        return start

    for side in ("inbound", "outbound"):
        yard = sorted((key for key in there if key[0] == side), key=lambda key: came[key].arrived)
        fit = {key: max(there[key], with_goods(key, _usual_minutes(key[0], day.by_key[key]))) for key in yard}
        while yard:
            door = min((door.id for door in day.doors if door.use == side), key=free_from.__getitem__)
            start = max(free_from[door], min(fit[key] for key in yard))
            yard.remove(key := next(key for key in yard if fit[key] <= start))
            arrived, handling = came[key]
            free_from[door] = end = max(start, with_goods(key, handling)) + handling
            log[key] = Facts(_START + arrived, _on_the_clock(start), _on_the_clock(end - 1) + 1, door)
            for product, pallets in day.by_key[key].load.items() if side == "inbound" else ():
                ready[product].append((end + _TRANSFER, float(pallets)))
    return log


def _in_working_minutes(minute: int) -> int:
    return max(0, minute) if minute < _BREAK else max(_BREAK, minute - _BREAK_LENGTH)


def _on_the_clock(working: int) -> int:
    return _START + working + (_BREAK_LENGTH if working >= _BREAK else 0)


def month_table(month: list[tuple[Day, TruckLog]]) -> Table:
    """As a warehouse system would export it: a line for each truck and product."""
    header = "Date,Truck,Direction,Carrier,Product,Quantity,Booked,Due,Arrived,Started,Finished,Door,Status"
    rows: Table = [[*header.split(",")]]
    for day, log in month:
        for key, truck in day.by_key.items():
            facts = log[key]
            booked = [day.clock.begins(truck.arrival), day.clock.ends(truck.due) if truck.due else None]
            times = [
                None if at is None else time_text(at) for at in (facts.arrived, facts.started, facts.finished)
            ]
            known = [*booked, *times, facts.door, facts.status and "no-show"]
            rows += (
                [day.date, truck.id, key[0], truck.carrier, *line, *known] for line in truck.load.items()
            )
    return rows
