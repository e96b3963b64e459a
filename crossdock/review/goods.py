"""What the log implies about goods. It has no quantities, so a truck is credited with all that it could have taken."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot
from crossdock.review.past_day import PastDay


class Part(NamedTuple):
    """`unloaded` is a minute, or None for goods that were there at the start."""

    unloaded: int | None
    quantity: Exact


def taken_by_log(logged: PastDay) -> Mapping[TruckKey, list[Part]]:
    """Each outbound truck takes what was unloaded before it left. No other sharing ships more."""
    finishes = {key: facts.finished for key, facts in logged.served.items() if key[0] == "outbound"}
    return _shared_out(logged, sorted(finishes, key=lambda key: (finishes[key] is None, finishes[key] or 0)))


def _shared_out(logged: PastDay, in_turn: Iterable[TruckKey]) -> Mapping[TruckKey, list[Part]]:
    day, served = logged.day, logged.served
    floor: dict[Lot, deque[Part]] = defaultdict(deque)
    for product, quantity in day.opening_stock.items():
        floor[product].append(Part(None, quantity))
    last_seen = {key: max(facts.times.values()) for key, facts in served.items() if key[0] == "inbound"}
    for key in sorted(last_seen, key=last_seen.__getitem__):
        for lot, quantity in day.lots[key].items():
            floor[lot].append(Part(last_seen[key], quantity))
    taken: dict[TruckKey, list[Part]] = {}
    for key in in_turn:
        taken[key], left_at = [], served[key].finished
        for lot, need in day.lots[key].items():
            while need and floor[lot] and _is_there(floor[lot][0], left_at):
                unloaded, has = floor[lot].popleft()
                taken[key].append(Part(unloaded, min(has, need)))
                if has > need:
                    floor[lot].appendleft(Part(unloaded, has - need))
                need -= min(has, need)
    return taken


def _is_there(part: Part, minute: int | None) -> bool:
    return part.unloaded is None or minute is None or part.unloaded <= minute


def units_to_ship(day: Day) -> Exact:
    """The goods that came and were wanted. What never came was not left behind."""
    wanted = sum(min(need, day.supply.get(product, 0)) for product, need in day.demand.items())
    return wanted + sum(day.destination_freight.values())


def waited_for_goods(logged: PastDay) -> Mapping[TruckKey, int]:
    """The outbound trucks that stood at a door ahead of their goods, with the longest that loading can have taken."""
    stays = {
        key: (facts.started, facts.finished)
        for key, facts in logged.served.items()
        if key[0] == "outbound" and facts.started is not None and facts.finished is not None
    }
    # Nobody knows who had which of the goods that several trucks share, so a wait has to show either way.
    sharings = [taken_by_log(logged), _shared_out(logged, sorted(stays, key=stays.__getitem__))]
    found = {}
    for key, (started, finished) in stays.items():
        at_door = logged.minutes_worked(started, finished)
        longest = max(_longest_loading(logged, key, parts[key], finished, at_door) for parts in sharings)
        if longest < at_door:
            found[key] = longest
    return found


def _longest_loading(logged: PastDay, key: TruckKey, parts: list[Part], finished: int, at_door: int) -> int:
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
