"""The goods that logged trucks have left to the rest of the day."""

from collections import defaultdict
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot

_Lots = dict[Lot, Exact]


class GoodsLeft(NamedTuple):
    """`opening` and, by inbound truck, `aboard` are what nobody has taken. The first goods in were the first out.

    `wanted` is what each logged truck that is still at its door may yet take. `overdrawn` was taken and never came.
    """

    opening: _Lots
    aboard: dict[str, _Lots]
    wanted: dict[str, _Lots]
    overdrawn: _Lots


def goods_left(day: Day) -> GoodsLeft:
    taken: _Lots = defaultdict(int)
    for lots in day.logged_lots.values():
        for lot, quantity in lots.items():
            taken[lot] += quantity
    opening: _Lots = dict(day.opening_stock.items())
    aboard = {truck.id: dict(day.lots["inbound", truck.id]) for truck in day.inbound}
    unloaded = sorted((truck for truck in day.inbound if truck.is_logged), key=lambda t: t.logged_end or 0)
    for lots in (opening, *(aboard[truck.id] for truck in unloaded)):
        for lot, quantity in lots.items():
            lots[lot] = max(0, quantity - taken[lot])
            taken[lot] = max(0, taken[lot] - quantity)
    supply: _Lots = defaultdict(int)
    for lots in (opening, *aboard.values()):
        for lot, quantity in lots.items():
            supply[lot] += quantity
    overdrawn = {lot: quantity for lot, quantity in taken.items() if quantity}
    return GoodsLeft(opening, aboard, _wanted(day, supply), overdrawn)


def _wanted(day: Day, supply: _Lots) -> dict[str, _Lots]:
    """A truck at its door cannot be held. So where trucks leave full, it wants no more than there is."""
    wanted = {}
    at_doors = (truck for truck in day.outbound if truck.is_logged and not day.has_loaded(truck))
    for truck in sorted(at_doors, key=day.earliest):
        lots: _Lots = {}
        for lot, need in day.lots["outbound", truck.id].items():
            need -= day.logged_lots[truck.id].get(lot, 0)
            if not day.ships_short:
                need = min(need, supply[lot])
                supply[lot] -= need
            if need:
                lots[lot] = need
        if lots:
            wanted[truck.id] = lots
    return wanted
