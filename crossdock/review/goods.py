"""What the log implies about goods. It has no quantities, so a truck is credited with all that it could have taken."""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot
from crossdock.review.past_day import PastDay


class _Part(NamedTuple):
    """`unloaded` is a minute, or None for goods that were there at the start."""

    unloaded: int | None
    quantity: Exact


def _deliveries(logged: PastDay) -> Mapping[Lot, list[_Part]]:
    """In time order."""
    found: dict[Lot, list[_Part]] = defaultdict(list)
    for product, quantity in logged.day.opening_stock.items():
        found[product].append(_Part(None, quantity))
    last_seen = {
        key: max(facts.times.values()) for key, facts in logged.served.items() if key[0] == "inbound"
    }
    for key in sorted(last_seen, key=last_seen.__getitem__):
        for lot, quantity in logged.day.lots[key].items():
            found[lot].append(_Part(last_seen[key], quantity))
    return found


def _lots_taken(logged: PastDay, deliveries: Mapping[Lot, list[_Part]]) -> dict[TruckKey, dict[Lot, Exact]]:
    """Each outbound truck takes what was unloaded before it left. No other sharing ships more."""
    outbound = ((key, facts.finished) for key, facts in logged.served.items() if key[0] == "outbound")
    left_at = {key: math.inf if finished is None else finished for key, finished in outbound}
    gone: dict[Lot, Exact] = defaultdict(int)
    taken: dict[TruckKey, dict[Lot, Exact]] = {}
    for key in sorted(left_at, key=left_at.__getitem__):
        taken[key] = {}
        for lot, need in logged.day.lots[key].items():
            came = sum(quantity for at, quantity in deliveries[lot] if at is None or at <= left_at[key])
            taken[key][lot] = min(need, came - gone[lot])
            gone[lot] += taken[key][lot]
    return taken


def taken_by_log(logged: PastDay) -> dict[TruckKey, Exact]:
    """The most that the outbound trucks can have left with."""
    return {key: sum(lots.values()) for key, lots in _lots_taken(logged, _deliveries(logged)).items()}


def units_to_ship(day: Day) -> Exact:
    """The goods that came and were wanted. What never came was not left behind."""
    wanted = sum(min(need, day.supply.get(product, 0)) for product, need in day.demand.items())
    return wanted + sum(day.destination_freight.values())


def waited_for_goods(logged: PastDay) -> Mapping[TruckKey, int]:
    """The outbound trucks that stood at a door ahead of their goods, with the longest that loading can have taken."""
    deliveries = _deliveries(logged)
    taken = _lots_taken(logged, deliveries)
    departures: dict[Lot, list[tuple[int, Exact]]] = defaultdict(list)
    for key, lots in taken.items():
        for lot, quantity in lots.items():
            if (finished := logged.served[key].finished) is not None:
                departures[lot].append((finished, quantity))
    found = {}
    for key, lots in taken.items():
        started, finished = logged.served[key].started, logged.served[key].finished
        if started is None or finished is None or started == finished:
            continue
        parts = []
        for lot, quantity in lots.items():
            # Nobody knows who had which of the shared goods, so it gets the earliest that had not already left.
            gone = sum(units for left_at, units in departures[lot] if left_at <= started)
            parts += _after(gone, quantity, deliveries[lot])
        at_door = logged.minutes_worked(started, finished)
        if (longest := _longest_loading(logged, key, parts, finished, at_door)) < at_door:
            found[key] = longest
    return found


def _after(gone: Exact, need: Exact, deliveries: list[_Part]) -> list[_Part]:
    parts = []
    for unloaded, quantity in deliveries:
        if (taken := min(need, quantity - gone)) > 0:
            parts.append(_Part(unloaded, taken))
            need -= taken
        gone = max(0, gone - quantity)
    return parts


def _longest_loading(logged: PastDay, key: TruckKey, parts: list[_Part], finished: int, at_door: int) -> int:
    """The slowest pace at which the truck, ending when it did, had each part in time."""
    day, longest = logged.day, at_door
    # Goods are taken during a slot, so a truck may start one slot before they are across.
    crossing = day.transfer_slots * day.slot_minutes - logged.step
    still_to_take: Exact = 0
    for unloaded, quantity in sorted(((at, units) for at, units in parts if at is not None), reverse=True):
        still_to_take += quantity
        share = Fraction(still_to_take) / day.by_key[key].units if day.loads_live else 1
        longest = min(longest, (logged.minutes_worked(unloaded, finished) - crossing) // share)
    return max(0, longest)
