"""A day in the form the methods work on: trucks by index, whole numbers, and doors grouped when alike.

No other part of the solvers reads a time from the day. Their slots are working slots, with the breaks cut out. So to
them a stay is `duration` slots in a row, a cost is any table by truck and start that never falls, and goods change
hands at any `delay` after a start.
"""

import copy
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from crossdock.core.day import Day
from crossdock.core.timing import Slot
from crossdock.core.truck import Truck
from crossdock.core.values.crew import Staffing
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.slot_bits import bits_of
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.costs import CostTable
from crossdock.solvers.problem.door_groups import door_groups
from crossdock.solvers.problem.goods import Goods
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.schedule import HELD, NEVER
from crossdock.solvers.problem.stocks import Flow, Missing, Stock, common_unit


class Problem:
    """Trucks are numbered inbound first. Costs and losses are whole numbers, which `score` and `loss_unit` turn back.

    A plan's loss counts before its cost: the priority that it holds, or the freight that it misses.
    """

    def __init__(self, day: Day, *, group_doors: bool = True) -> None:
        self.day = day
        self.directions = [direction for direction, _ in day.trucks()]
        self.trucks = [truck for _, truck in day.trucks()]
        self.all = range(len(self.trucks))
        self.inbound = self.all[: len(day.inbound)]
        self.outbound = self.all[len(day.inbound) :]
        self.workers = [truck.workers if day.roster else 0 for truck in self.trucks]
        self.is_makespan = day.objective == "makespan"
        self._costs = CostTable(day)
        self.groups, self.groups_for, self.doors_for = door_groups(day, together=group_doors)
        self.group_of = {door: g for g, group in enumerate(self.groups) for door in group.doors}
        self._set_times()
        self._set_goods()

    def _set_times(self) -> None:
        day, trucks = self.day, self.trucks
        self._time = time = day.timing.working
        self.duration = [truck.duration for truck in trucks]
        self.transfer, self.now = day.transfer_slots, time.first_from(day.now)
        # Of two changes of crew in one break, the later holds.
        crew = {time.first_from(first_slot): workers for first_slot, workers in day.roster}
        self.roster = tuple(Staffing(*entry) for entry in crew.items())
        self.arrival = [time.first_from(truck.arrival) for truck in trucks]
        self.due = [time.last_by(truck.due) if truck.due else NEVER for truck in trucks]
        self.pinned = [truck.pin.slot is not None for truck in trucks]
        # The first and the last start that each truck's own rules allow.
        self.release = [time.first_from(day.earliest(truck)) for truck in trucks]
        self.latest = [self._latest_start(truck) for truck in trucks]
        self._closed_on_the_clock = [bits_of(door.closed) for door in day.doors]
        # By door, as bits: the slots in which it is closed, and those that no stay runs past as it closes in a break.
        self.closed = [time.numbered(slots) for slots in self._closed_on_the_clock]
        self.closes_after = [time.before_breaks(slots) for slots in self._closed_on_the_clock]
        self._open_starts: dict[tuple[int, int], int] = {}

    def _latest_start(self, truck: Truck) -> int:
        """Below its release if the truck can stand nowhere, which leaves only holding it."""
        day, pin, latest = self.day, truck.pin.slot, NEVER
        if truck.leaves_by is not None:
            latest = self._time.last_by(truck.leaves_by) - truck.duration + 1
        if pin is None:
            return latest
        is_missed = pin < truck.arrival or (pin < day.now and not day.has_started(truck))
        return min(latest, self._time.last_by(pin - 1 if is_missed else pin))

    def _set_goods(self) -> None:
        day, trucks = self.day, self.trucks
        goods = Goods(day, self.duration, self.transfer, self.now, self.first_slot_from)
        self.lots, self.paces, self.goods_unit = goods.lots, goods.paces, goods.unit or 1
        self._set_stocks(goods.stocks)
        # The inbound and the outbound half of each vehicle that reloads.
        self.vehicles = [
            (stock.givers[0].truck, stock.takers[0].truck) for stock in self.deliveries[len(self.lots) :]
        ]
        # Freight that is left behind counts the same whichever truck had room for it.
        priorities = {j: trucks[j].priority if trucks[j].room is None else 1 for j in self.outbound}
        priority_unit = common_unit(priorities.values())
        self.loss_unit = priority_unit * self.goods_unit
        self.weight = {j: priority // priority_unit for j, priority in priorities.items()}
        self.may_go_short = frozenset(
            j for j in self.outbound if day.ships_short and not day.has_loaded(trucks[j])
        )
        self.may_hold = frozenset(j for j in self.outbound if day.shortfall and day.may_hold(trucks[j]))

    def _set_stocks(self, stocks: list[Stock]) -> None:
        self.stocks, self.products = stocks, stocks[: len(self.lots)]
        # What outbound trucks wait for: goods, and their own vehicles.
        self.deliveries = stocks[: len(self.lots) + len(self.day.reloaded_as)]
        self.flows: list[list[Flow]] = [[] for _ in self.all]
        for stock in stocks:
            for flow in stock.flows:
                self.flows[flow.truck].append(flow)

    @property
    def floor(self) -> Stock | None:
        """The free floor space, if it is limited. It is the last of `stocks`."""
        return None if self.day.floor_capacity is None else self.stocks[-1]

    @property
    def has_short_stays(self) -> bool:
        """Whether a truck that is a slot out of place is far out, which suits methods that work slot by slot."""
        return sum(self.duration) <= 3 * len(self.duration) and not any(self.workers)

    def on_the_clock(self, slot: int) -> int:
        return self._time.on_the_clock(slot)

    def first_slot_from(self, clock_slot: int) -> int:
        return self._time.first_from(clock_slot)

    def open_starts(self, door: int, truck: int) -> int:
        """The starts, as bits, from which the door stays open until the truck is done."""
        key = (self.group_of[door], self.duration[truck])
        if key not in self._open_starts:
            self._open_starts[key] = self._time.starts_at_door(
                self._closed_on_the_clock[door], self.duration[truck]
            )
        return self._open_starts[key]

    def is_open(self, door: int, truck: int, start: int) -> bool:
        return bool(self.open_starts(door, truck) >> start & 1)

    def open_doors(self, truck: int, start: int) -> list[int]:
        groups = (self.groups[g].doors for g in self.groups_for[truck])
        return [door for doors in groups if self.is_open(doors[0], truck, start) for door in doors]

    def needs(self, truck: int) -> dict[int, int]:
        """By stock, the goods that the truck has yet to take."""
        found: dict[int, int] = {}
        for _, stock, amount, _ in self.flows[truck]:
            if amount < 0 and stock < len(self.lots):
                found[stock] = found.get(stock, 0) - amount
        return found

    def taking(self, missing: Missing, *, hopeful_floor: bool = False) -> "Problem":
        """The problem with smaller loads. With a `hopeful_floor`, trucks still clear it of their whole loads."""
        if not missing:
            return self
        by_stock: dict[int, dict[int, int]] = defaultdict(dict)
        by_truck: dict[int, int] = defaultdict(int)
        for (truck, stock), units in missing.items():
            by_stock[stock][truck] = units
            by_truck[truck] += units
        stocks = self.stocks.copy()
        for stock, left in by_stock.items():
            stocks[stock] = stocks[stock].lessened(left)
        if self.floor and not hopeful_floor:
            stocks[-1] = self.floor.lessened(by_truck)
        smaller = copy.copy(self)
        smaller._set_stocks(stocks)
        return smaller

    def flows_taking(self, truck: int, taken: Iterable[Piece]) -> list[Flow]:
        """An outbound truck's flows if it takes these goods, and so frees their floor space."""
        flows = [Flow(truck, stock, -units, delay) for delay, stock, units in taken]
        if self.floor:
            freed: dict[int, int] = defaultdict(int)
            for flow in flows:
                freed[flow.delay] -= flow.amount
            flows += [Flow(truck, len(self.stocks) - 1, units, delay) for delay, units in freed.items()]
        if self.trucks[truck].reloads:
            flows += [
                flow for flow in self.flows[truck] if len(self.lots) <= flow.stock < len(self.deliveries)
            ]
        return flows

    def with_flows(self, flows: Mapping[int, list[Flow]]) -> "Problem":
        """The problem with these trucks' flows replaced, and fixed: none of them loads live any more."""
        stocks = [Stock(stock.opening, []) for stock in self.stocks]
        for truck in self.all:
            for flow in flows.get(truck, self.flows[truck]):
                stocks[flow.stock].flows.append(flow)
        fixed = copy.copy(self)
        fixed.paces = {truck: pace for truck, pace in self.paces.items() if truck not in flows}
        fixed._set_stocks(stocks)
        return fixed

    def cost(self, truck: int, start: int) -> int:
        """Never less for a later start. Under a makespan it is the truck's last slot."""
        return self._costs.at(truck, self._costed_slot(start + self.duration[truck] - 1))

    def cost_table(self, slots: int) -> Floats:
        """By truck and start, from start 0."""
        return self._costs.table(self._costed_slot(np.arange(slots) + np.array(self.duration)[:, None] - 1))

    def least_rise(self, truck: int, since: int) -> int:
        """From that start on, each slot of delay costs at least this much."""
        return self._costs.least_rise(truck, self._costed_slot(since + self.duration[truck] - 1))

    def _costed_slot(self, last_slot: Slot) -> Slot:
        """The earliest end is the same plan on either clock, so a makespan stays in working slots until `score`."""
        return last_slot if self.is_makespan else self._time.on_the_clock(last_slot)

    @cached_property
    def typical_rise(self) -> float:
        """What one slot's delay costs a typical truck, once it costs anything."""
        rises = [rise for j in self.all if (rise := self.least_rise(j, NEVER))]
        return sum(rises) / len(rises) if rises else 1

    def total(self, starts: Iterable[int]) -> int:
        costs = (self.cost(truck, start) for truck, start in enumerate(starts) if start != HELD)
        return max(costs, default=0) if self.is_makespan else sum(costs)

    def score(self, cost: int) -> Exact:
        """A total cost as a value of the day's objective."""
        return self._time.on_the_clock(cost) if self.is_makespan else exact(cost * self._costs.unit)

    def least_cost(self, score: Exact) -> int:
        """The least total cost whose score is at least this."""
        cost = -(-score // self._costs.unit)
        return self._time.first_from(cost) if self.is_makespan else cost

    def loss(self, starts: Sequence[int], missing: Missing) -> int:
        held = sum(weight for j, weight in self.weight.items() if starts[j] == HELD)
        return held + self.loss_so_far + sum(self.weight[j] * units for (j, _), units in missing.items())

    @cached_property
    def loss_so_far(self) -> int:
        """What trucks that have gone left without; and the freight for destinations, less all room.

        Freight left behind is that difference plus the room that goes empty. So empty room can count as missing goods.
        """
        day = self.day
        loss = sum(day.destination_freight.values()) - sum(truck.room or 0 for truck in day.outbound)
        for truck in filter(day.has_loaded, day.outbound):
            loss += (truck.units - sum(truck.took_in_all.values())) * (
                truck.priority if truck.room is None else 1
            )
        return loss // self.loss_unit

    def last_slot(self, starts: list[int]) -> int:
        ends = (start + self.duration[j] - 1 for j, start in enumerate(starts) if start != HELD)
        return max(ends, default=0)

    def safe_horizon(self) -> int:
        """A slot by which some best plan has ended, if there is any plan: see docs/models.md."""
        last_closure = max(*self.closed, *self.closes_after).bit_length() - 1
        settled = max(last_closure, *self.release, *(entry.first_slot for entry in self.roster))
        return settled + sum(self.duration) + len(self.inbound) * self.transfer
