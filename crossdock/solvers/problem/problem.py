"""A day in the form the methods work on: trucks by index, whole numbers, and doors grouped when alike.

No other part of the solvers reads a time from the day. To them a stay is `duration` slots in a row, a cost is any
table by truck and start that never falls, and goods change hands at any `delay` after a start.
"""

import copy
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Short, plan_of, visit_of
from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Load, product_of
from crossdock.core.values.slot_bits import bits_of, starts_within
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.costs import Costs
from crossdock.solvers.problem.door_groups import door_groups
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule
from crossdock.solvers.problem.stocks import Flow, Missing, Stock, common_unit, stocks_of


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
        self._costs = Costs(day)
        self.groups, self.groups_for, self.doors_for = door_groups(day, together=group_doors)
        self.group_of = {door: g for g, group in enumerate(self.groups) for door in group.doors}
        self._set_times()
        self._set_goods()

    def _set_times(self) -> None:
        day, trucks = self.day, self.trucks
        self.duration = [truck.duration for truck in trucks]
        self.transfer = day.transfer_slots
        self.now, self.roster = day.now, day.roster
        self.arrival = [truck.arrival for truck in trucks]
        self.due = [truck.due or NEVER for truck in trucks]
        self.pinned = [truck.pin.slot is not None for truck in trucks]
        # The first and the last start that each truck's own rules allow.
        self.release = [day.earliest(truck) for truck in trucks]
        self.latest = [self._latest_start(truck) for truck in trucks]
        # By door, the slots in which it is closed, as bits.
        self.closed = [bits_of(door.closed) for door in day.doors]
        self._open_starts: dict[tuple[int, int], int] = {}

    def _latest_start(self, truck: Truck) -> int:
        """Below its release if the truck can stand nowhere, which leaves only holding it."""
        day, pin, latest = self.day, truck.pin.slot, NEVER
        if truck.leaves_by is not None:
            latest = day.timing.last_start_to_end_by(truck, truck.leaves_by)
        if pin is None:
            return latest
        is_missed = pin < truck.arrival or (pin < day.now and not day.has_started(truck))
        return min(latest, pin - 1 if is_missed else pin)

    def _set_goods(self) -> None:
        day, trucks = self.day, self.trucks
        self.lots, stocks, shared_unit = stocks_of(day, self.duration, self.transfer)
        self._set_stocks(stocks)
        self.goods_unit = shared_unit or 1
        priority_unit = common_unit(truck.priority for truck in day.outbound)
        self.loss_unit = priority_unit * self.goods_unit
        self.weight = {j: trucks[j].priority // priority_unit for j in self.outbound}
        self.may_go_short = frozenset(j for j in self.outbound if day.ships_short and trucks[j].took is None)
        self.may_hold = frozenset(j for j in self.outbound if day.shortfall and day.may_hold(trucks[j]))
        self._gone_short = {j: truck.took for j, truck in enumerate(trucks) if truck.took is not None}

    def _set_stocks(self, stocks: list[Stock]) -> None:
        self.stocks, self.products = stocks, stocks[: len(self.lots)]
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

    def open_starts(self, door: int, truck: int) -> int:
        """The starts, as bits, from which the door stays open until the truck is done."""
        key = (self.group_of[door], self.duration[truck])
        if key not in self._open_starts:
            self._open_starts[key] = starts_within(~self.closed[door], self.duration[truck])
        return self._open_starts[key]

    def is_open(self, door: int, truck: int, start: int) -> bool:
        return bool(self.open_starts(door, truck) >> start & 1)

    def open_doors(self, truck: int, start: int) -> list[int]:
        groups = (self.groups[g].doors for g in self.groups_for[truck])
        return [door for doors in groups if self.is_open(doors[0], truck, start) for door in doors]

    def needs(self, truck: int) -> dict[int, int]:
        """By stock, all that the truck takes from it."""
        found: dict[int, int] = {}
        for _, stock, amount, _ in self.flows[truck]:
            if amount < 0:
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

    def with_floor(self, taken: list[Flow]) -> list[Flow]:
        """What one truck takes, and after that the floor space that this frees."""
        if self.floor is None or not taken:
            return taken
        freed: dict[int, int] = defaultdict(int)
        for flow in taken:
            freed[flow.delay] -= flow.amount
        truck, floor = taken[0].truck, len(self.stocks) - 1
        return [*taken, *(Flow(truck, floor, freed[delay], delay) for delay in sorted(freed))]

    def cost(self, truck: int, start: int) -> int:
        """Never less for a later start. Under a makespan it is the truck's last slot."""
        return self._costs.at(truck, start + self.duration[truck] - 1)

    def cost_table(self, slots: int) -> Floats:
        """By truck and start, from start 0."""
        return self._costs.table(np.arange(slots) + np.array(self.duration)[:, None] - 1)

    def least_rise(self, truck: int, since: int) -> int:
        """From that start on, each slot of delay costs at least this much."""
        return self._costs.least_rise(truck, since + self.duration[truck] - 1)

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
        return exact(cost * self._costs.unit)

    def least_cost(self, score: Exact) -> int:
        """The least total cost whose score is at least this."""
        return -(-score // self._costs.unit)

    def loss(self, starts: Sequence[int], missing: Missing) -> int:
        held = sum(weight for j, weight in self.weight.items() if starts[j] == HELD)
        return held + self.loss_so_far + sum(self.weight[j] * units for (j, _), units in missing.items())

    @cached_property
    def loss_so_far(self) -> int:
        """What trucks that have started left without."""
        loss = 0
        for j, took in self._gone_short.items():
            loss += self.weight[j] * ((self.trucks[j].units - sum(took.values())) // self.goods_unit)
        return loss

    def last_slot(self, starts: list[int]) -> int:
        ends = (start + self.duration[j] - 1 for j, start in enumerate(starts) if start != HELD)
        return max(ends, default=0)

    def safe_horizon(self) -> int:
        """A slot by which some best plan has ended, if there is any plan: see docs/models.md."""
        last_closure = max(self.closed).bit_length() - 1
        settled = max(last_closure, *self.release, *(entry.first_slot for entry in self.roster))
        return settled + sum(self.duration) + len(self.inbound) * self.transfer

    def plan(self, schedule: Schedule, missing: Missing | None = None) -> Plan:
        day, keys = self.day, list(self.day.by_key)
        visits = [
            visit_of(day, keys[j], day.doors[schedule.doors[j]].id, schedule.starts[j])
            for j in schedule.planned
        ]
        return plan_of(day, visits, self._short_trucks(schedule, missing or {}))

    def _short_trucks(self, schedule: Schedule, missing: Missing) -> list[Short]:
        lacks: dict[int, list[Mapping[str, Exact]]] = defaultdict(list)
        for j, took in self._gone_short.items():
            lacks[j].append({name: need - took.get(name, 0) for name, need in self.trucks[j].load.items()})
        for (j, stock), units in missing.items():
            lacks[j].append({product_of(self.lots[stock]): units * self.goods_unit})
        short = []
        for j in sorted(lacks, key=lambda j: (schedule.starts[j], j)):
            if lack := Load.summed(lacks[j]):
                short.append(Short(self.trucks[j].id, lack))
        return short

    def schedule(self, plan: Plan) -> Schedule:
        """Read a plan, perhaps another day's: a truck it lacks is `HELD`, and a door it lacks is -1."""
        index = {door.id: k for k, door in enumerate(self.day.doors)}
        visits = [plan.by_key.get(key) for key in self.day.by_key]
        return Schedule(
            [visit.first_slot if visit else HELD for visit in visits],
            [index.get(visit.door, -1) if visit else -1 for visit in visits],
        )
