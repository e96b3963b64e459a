"""A day in the form the methods work on: trucks by index, whole numbers, and doors grouped when alike."""

import copy
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crossdock.core.cost import truck_cost
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Short, Visit, plan_of
from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load, product_of
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.stocks import Flow, Missing, Stock, common_unit, stocks_of

HELD = 0
NEVER = 10**9


class Schedule(NamedTuple):
    """Each truck's first slot (or `HELD`) and door index."""

    starts: list[int]
    doors: list[int]


@dataclass
class DoorGroup:
    """Doors that take the same trucks and close at the same times."""

    doors: list[int]
    trucks: frozenset[int]
    closed: frozenset[int]

    def is_open(self, first: int, duration: int) -> bool:
        return self.closed.isdisjoint(range(first, first + duration))


class Problem:
    """Trucks are numbered inbound first. Costs are whole multiples of `unit`, and losses of `loss_unit`.

    A plan's loss counts before its cost: the priority that it holds, or the freight that it misses.
    """

    def __init__(self, day: Day, *, group_doors: bool = True) -> None:
        self.day = day
        self.directions = [direction for direction, _ in day.trucks()]
        self.trucks = [truck for _, truck in day.trucks()]
        self.all = range(len(self.trucks))
        self.inbound = self.all[: len(day.inbound)]
        self.outbound = self.all[len(day.inbound) :]
        self.duration = [truck.duration for truck in self.trucks]
        self.release = [day.earliest(truck) for truck in self.trucks]
        self.pinned = [truck.pin.slot is not None for truck in self.trucks]
        self.latest = [self._latest_start(truck) for truck in self.trucks]
        self.workers = [truck.workers if day.roster else 0 for truck in self.trucks]
        self.is_makespan = day.objective == "makespan"
        self.unit = self._cost_unit()
        self._group_doors(group_doors)
        self.lots, stocks, shared_unit = stocks_of(day)
        self._set_stocks(stocks)
        self.goods_unit = shared_unit or 1
        priority_unit = common_unit(truck.priority for truck in day.outbound)
        self.loss_unit = priority_unit * self.goods_unit
        self.weight = {j: self.trucks[j].priority // priority_unit for j in self.outbound}
        self.may_go_short = frozenset(
            j for j in self.outbound if day.ships_short and self.trucks[j].took is None
        )
        self.may_hold = frozenset(j for j in self.outbound if day.shortfall and day.may_hold(self.trucks[j]))
        self._gone_short = {j: truck.took for j, truck in enumerate(self.trucks) if truck.took is not None}

    @property
    def floor(self) -> Stock | None:
        return self.stocks[-1] if len(self.stocks) > len(self.products) else None

    @property
    def has_short_stays(self) -> bool:
        """Whether a truck that is a slot out of place is far out, which suits methods that work slot by slot."""
        return sum(self.duration) <= 3 * len(self.duration) and not any(self.workers)

    def taking(self, missing: Missing, *, hopeful_floor: bool = False) -> "Problem":
        """The problem with smaller loads. With a `hopeful_floor`, trucks still clear it of their whole loads."""
        if not missing:
            return self
        stocks, left = self.stocks.copy(), Counter[int]()
        for (truck, _), units in missing.items():
            left[truck] += units
        for index in {stock for _, stock in missing}:
            flows = (
                f._replace(amount=f.amount + missing.get((f.truck, index), 0)) for f in stocks[index].flows
            )
            stocks[index] = Stock(stocks[index].opening, [flow for flow in flows if flow.amount])
        if self.floor and not hopeful_floor:
            flows = (flow._replace(amount=flow.amount - left[flow.truck]) for flow in self.floor.flows)
            stocks[-1] = Stock(self.floor.opening, [flow for flow in flows if flow.amount])
        smaller = copy.copy(self)
        smaller._set_stocks(stocks)
        return smaller

    def cost(self, truck: int, start: int) -> int:
        knee, first, rise = self.cost_lines[truck]
        return first + rise * (start - knee) if start >= knee else 0

    @cached_property
    def cost_lines(self) -> list[tuple[int, int, int]]:
        """Under every objective a truck costs nothing up to some start, and then rises steadily.

        For each: that start, its cost there, and the rise for each slot.
        """
        day, lines = self.day, []
        free_slots = int(day.detention.free_hours * 60 // day.slot_minutes)
        for direction, truck in day.trucks():
            free_until = {"lateness": truck.due or 0, "detention": truck.arrival - 1 + free_slots}.get(
                day.objective, 0
            )
            last = max(free_until + 1, truck.duration)
            first, second = (
                truck_cost(day, direction, truck, slot) // self.unit for slot in (last, last + 1)
            )
            lines.append((last - truck.duration + 1, first, second - first))
        return lines

    @cached_property
    def typical_rise(self) -> float:
        """What one slot's delay costs a typical truck, once it costs anything."""
        rises = [rise for _, _, rise in self.cost_lines if rise]
        return sum(rises) / len(rises) if rises else 1

    def cost_table(self, slots: int) -> Floats:
        """By truck and start, from start 0."""
        knee, first, rise = np.array(self.cost_lines, dtype=float).T[:, :, None]
        past = np.arange(slots) - knee
        return np.where(past >= 0, first + rise * past, 0)

    def total(self, starts: Iterable[int]) -> int:
        costs = (self.cost(truck, start) for truck, start in enumerate(starts) if start != HELD)
        return max(costs, default=0) if self.is_makespan else sum(costs)

    def loss(self, starts: Sequence[int], missing: Missing) -> int:
        held = sum(weight for j, weight in self.weight.items() if starts[j] == HELD)
        return held + self.loss_so_far + sum(self.weight[j] * units for (j, _), units in missing.items())

    @cached_property
    def loss_so_far(self) -> int:
        """What trucks that have started left without."""
        left = ((j, self.trucks[j].units - sum(took.values())) for j, took in self._gone_short.items())
        return sum(self.weight[j] * (quantity // self.goods_unit) for j, quantity in left)

    def last_slot(self, starts: list[int]) -> int:
        return max((start + self.duration[j] - 1 for j, start in enumerate(starts) if start), default=0)

    def safe_horizon(self) -> int:
        """A slot by which some best plan has ended, if there is any plan: see docs/solver.md."""
        settled = max(*self.release, *(max(door.closed, default=0) for door in self.day.doors))
        settled = max([settled, *(entry.first_slot for entry in self.day.roster)])
        return settled + sum(self.duration) + len(self.inbound) * self.day.transfer_slots

    def plan(self, schedule: Schedule, missing: Missing | None = None) -> Plan:
        doors = self.day.doors
        visits = [
            Visit(self.trucks[j].id, self.directions[j], doors[door].id, start, start + self.duration[j] - 1)
            for j, (start, door) in enumerate(zip(*schedule, strict=True))
            if start != HELD
        ]
        short: dict[int, list[Mapping[str, Exact]]] = defaultdict(list)
        for j, took in self._gone_short.items():
            short[j].append({name: need - took.get(name, 0) for name, need in self.trucks[j].load.items()})
        for (j, stock), units in (missing or {}).items():
            short[j].append({product_of(self.lots[stock]): units * self.goods_unit})
        listed = (
            Short(self.trucks[j].id, Load.summed(short[j]))
            for j in sorted(short, key=lambda j: (schedule.starts[j], j))
        )
        return plan_of(self.day, visits, (truck for truck in listed if truck.missing))

    def schedule(self, plan: Plan) -> Schedule:
        """Read a plan, perhaps another day's: a truck it lacks is `HELD`, and a door it lacks is -1."""
        index = {door.id: k for k, door in enumerate(self.day.doors)}
        visits = [plan.by_key.get(key) for key in self.day.by_key]
        return Schedule(
            [visit.first_slot if visit else HELD for visit in visits],
            [index.get(visit.door, -1) if visit else -1 for visit in visits],
        )

    def _cost_unit(self) -> Exact:
        if self.is_makespan:
            return 1
        if self.day.objective != "detention":
            return common_unit(truck.priority for truck in self.trucks)
        tariff = self.day.detention
        hours = (Fraction(self.day.slot_minutes, 60), tariff.free_hours)
        return common_unit(tariff.hourly(truck.capacity) * span for truck in self.trucks for span in hours)

    def _group_doors(self, group_doors: bool) -> None:
        kinds: dict[tuple[object, ...], list[int]] = {}
        for j, truck in enumerate(self.trucks):
            kinds.setdefault((self.directions[j], truck.needs, truck.pin.door), []).append(j)
        groups: dict[tuple[object, ...], DoorGroup] = {}
        for k, door in enumerate(self.day.doors):
            taken = [js for js in kinds.values() if door.takes(self.directions[js[0]], self.trucks[js[0]])]
            key = (tuple(js[0] for js in taken), door.closed) if group_doors else (k,)
            if key not in groups:
                groups[key] = DoorGroup([], frozenset(j for js in taken for j in js), door.closed)
            groups[key].doors.append(k)
        # Doors that few trucks can use come first, which leaves the versatile ones free.
        self.groups = sorted(groups.values(), key=lambda group: len(group.trucks))
        self.group_of = {door: g for g, group in enumerate(self.groups) for door in group.doors}
        self.groups_for: list[list[int]] = [[] for _ in self.all]
        self.doors_for: list[list[int]] = [[] for _ in self.all]
        for alike in kinds.values():
            usable = [g for g, group in enumerate(self.groups) if alike[0] in group.trucks]
            doors = [door for g in usable for door in self.groups[g].doors]
            for j in alike:
                self.groups_for[j], self.doors_for[j] = usable, doors

    def _latest_start(self, truck: Truck) -> int:
        """Below its release if the truck can stand nowhere, which leaves only holding it."""
        day, latest = self.day, NEVER if truck.leaves_by is None else truck.leaves_by - truck.duration + 1
        if truck.pin.slot is None:
            return latest
        missed = truck.pin.slot < truck.arrival or (truck.pin.slot < day.now and not day.has_started(truck))
        return min(latest, truck.pin.slot - missed)

    def _set_stocks(self, stocks: list[Stock]) -> None:
        self.stocks, self.products = stocks, stocks[: len(self.lots)]
        self.flows: list[list[Flow]] = [[] for _ in self.all]
        for stock in stocks:
            for flow in stock.flows:
                self.flows[flow.truck].append(flow)
