"""A day's goods, vehicles and floor as stocks. `Problem` says when each truck touches them."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

from crossdock.core.day import Day
from crossdock.core.timeline import ReservedArrivals, Take, reserved_arrivals, split_into_lots
from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, Lots
from crossdock.solvers.problem.pace import Pace, Piece
from crossdock.solvers.problem.stocks import Flow, Stock, common_unit

# (truck, amount, delay), before the amounts are whole.
_Changes = list[tuple[int, Exact, int]]


class Goods:
    """`stocks` are those of the `lots`, then one for each vehicle that reloads, and last the floor if it is limited.

    Goods and floor share a `unit` where parts of different loads are added up: on a day that ships short or loads live.

    A truck that loads live has a `Pace`, and no flows that hold in every plan. Those that it gets are *hopeful*: each
    lot is taken as late as if it were the last, and the floor is cleared at once. No plan asks less of any stock.
    """

    def __init__(
        self, day: Day, lengths: list[int], transfer: int, now: int, numbered: Callable[[int], int]
    ) -> None:
        """`lengths` are the trucks' durations, and `numbered` turns a slot of the clock into one of the problem's."""
        self._day, self._lengths, self._transfer = day, lengths, transfer
        self._now, self._numbered = now, numbered
        self._by_lot: dict[Lot, _Changes] = defaultdict(list, {name: [] for name in day.products_by_truck})
        self._opening: dict[Lot, Exact] = defaultdict(int, day.opening_stock.items())
        self._floor: _Changes = []
        self._free_floor = (day.floor_capacity or 0) - sum(day.opening_stock.values())
        self.paces: dict[int, Pace] = {}
        for j, truck in enumerate(day.inbound):
            self._unload(j, truck)
        for j, truck in enumerate(day.outbound, start=len(day.inbound)):
            (self._load_live if day.loads_live else self._load_staged)(j, truck)
        if day.loads_live:
            self._settle_the_past()
        self.lots, self.unit = list(self._by_lot), self._shared_unit()
        self.stocks: list[Stock] = []
        for lot, changes in self._by_lot.items():
            self._add_stock(self._opening[lot], changes, self.unit)
        self._add_vehicles()
        if day.floor_capacity is not None:
            self._add_stock(self._free_floor, self._floor, self.unit)

    def _unload(self, j: int, truck: Truck) -> None:
        unloaded = self._lengths[j] - 1
        for lot, quantity in self._day.lots["inbound", truck.id].items():
            self._by_lot[lot].append((j, quantity, unloaded + self._transfer))
        if truck.units:
            self._floor.append((j, -truck.units, unloaded))

    def _load_staged(self, j: int, truck: Truck) -> None:
        lots: Lots = self._day.lots["outbound", truck.id]
        if truck.took is not None:
            lots = {take.lot: take.quantity for take in self._past_takes(truck)}
        for lot, quantity in lots.items():
            self._by_lot[lot].append((j, -quantity, 0))
        if lots:
            self._floor.append((j, sum(lots.values()), 0))

    def _load_live(self, j: int, truck: Truck) -> None:
        day, left = self._day, dict(self._day.lots["outbound", truck.id])
        for take in self._past_takes(truck):
            left[take.lot] -= take.quantity
        if day.has_loaded(truck) or not any(left.values()):
            return
        self.paces[j] = pace = self._pace(j, truck)
        for lot, quantity in left.items():
            for delay, _, units in pace.put_off([Piece(0, 0, quantity // day.step)]):
                self._by_lot[lot].append((j, -units * day.step, delay))
        self._floor.append((j, sum(left.values()), pace.first))

    def _pace(self, j: int, truck: Truck) -> Pace:
        day = self._day
        full = truck.units // day.step
        pace = Pace(full, self._lengths[j], first=0, most=full)
        if truck.took is None:
            return pace
        start, most, taken_since = self._numbered(day.earliest(truck)), full, 0
        for slot, _, quantity in reversed(truck.took_when):
            taken_since += quantity // day.step
            most = min(most, pace.room_from(self._numbered(slot) - start) - taken_since)
        return pace._replace(first=self._now - start, most=most)

    def _settle_the_past(self) -> None:
        """What was taken before now cannot change. So it is left out, with the last goods that had come in for it."""
        day = self._day
        for slot, lot, quantity in sorted(
            (take for t in day.outbound for take in self._past_takes(t)), key=lambda take: take.slot
        ):
            self._free_floor += quantity
            changes = self._by_lot[lot]
            came_in = [
                (ready, k)
                for k, (j, amount, _) in enumerate(changes)
                if amount > 0
                and (ready := day.earliest_ready(day.inbound[j])) <= slot
                and day.has_started(day.inbound[j])
            ]
            for _, k in sorted(came_in, reverse=True):
                j, amount, delay = changes[k]
                changes[k] = (j, max(0, amount - quantity), delay)
                quantity = max(0, quantity - amount)
            self._opening[lot] -= quantity

    def _past_takes(self, truck: Truck) -> list[Take]:
        """Of what a started truck took, as much was its own as had come in by then."""
        if truck.took is None:
            return []
        return split_into_lots(self._day, truck, truck.took_when, self._reserved_arrivals)

    @cached_property
    def _reserved_arrivals(self) -> ReservedArrivals:
        return reserved_arrivals(
            self._day, {truck.id: self._day.earliest(truck) for truck in self._day.inbound}
        )

    def _shared_unit(self) -> Exact | None:
        day = self._day
        if day.loads_live:
            return day.step
        if not day.ships_short:
            return None
        amounts = [amount for changes in self._by_lot.values() for _, amount, _ in changes]
        amounts += [*self._opening.values(), *(truck.units for truck in day.outbound)]
        if day.floor_capacity is not None:
            # Where a plan says what is loaded when, a part of a step of floor space is of no use.
            amounts.append(
                self._free_floor - self._free_floor % day.step if day.states_loading else self._free_floor
            )
        return common_unit(amounts)

    def _add_vehicles(self) -> None:
        """An inbound truck gives its vehicle once it is empty, and the outbound truck that reloads takes it."""
        index = {truck.id: j for j, truck in enumerate(self._day.inbound)}
        for j, truck in enumerate(self._day.outbound, start=len(index)):
            if truck.reloads:
                unloading = index[truck.reloads]
                self._add_stock(0, [(unloading, 1, self._lengths[unloading]), (j, -1, 0)], 1)

    def _add_stock(self, opening: Exact, changes: _Changes, unit: Exact | None) -> None:
        index, unit = len(self.stocks), unit or common_unit(amount for _, amount, _ in changes)
        flows = [Flow(j, index, amount // unit, delay) for j, amount, delay in changes if amount]
        self.stocks.append(Stock(opening // unit, flows))
