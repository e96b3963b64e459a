"""What is left to plan of a day with a log, as a day that keeps every rule. The solvers see only such days.

A logged truck closes its door and takes up workers for as long as it stays. If it has goods left to give or to take, a
*stand-in* does that at a spare door, which no other truck may use.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from crossdock.analysis.log.goods_left import goods_left
from crossdock.core.cost import truck_cost
from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.plan import Loaded, Plan, Short, Visit, plan_of, visit_of
from crossdock.core.timeline import loaded
from crossdock.core.truck import Direction, Pin, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.crew import Crew, on_duty, roster_from
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Load, Lot, product_of

# Real doors are of this kind, and real trucks need it.
_REAL = "working"


class Overfill(NamedTuple):
    """Logged trucks put so much more on the floor than it should hold. It can be gone by the slot `cleared`."""

    units: Exact
    cleared: int


class RestOfDay:
    """`day` is the rest. If `is_exact`, what is proved of it holds for the `whole` day."""

    def __init__(self, whole: Day, overfill: Overfill | None = None) -> None:
        self.whole, self.is_exact = whole, True
        self._goods = goods_left(whole)
        self._stand_ins: dict[TruckKey, Truck] = {}
        # The real door beside which each stand-in is.
        self._beside: dict[TruckKey, str | None] = {}
        self._unwanted = _free_name("Goods for no truck", whole.products)
        for truck in (truck for truck in whole.outbound if truck.id in self._goods.wanted):
            self._add_taker(truck)
        to_come = {
            key: self._to_come(key[0], t, overfill) for key, t in whole.by_key.items() if not t.is_logged
        }
        for truck in (truck for truck in whole.inbound if truck.is_logged):
            self._add_giver(truck)
        # A day's finest quantity sets the steps in which its goods are loaded.
        crumb = whole.step if whole.step != 1 else 0
        is_floor_added_to = any(truck.units and not truck.is_logged for truck in whole.inbound)
        capacity = whole.floor_capacity if is_floor_added_to else None
        if capacity is not None:
            capacity += crumb + (overfill.units if overfill else 0)
        if overfill or not (to_come or self._stand_ins):
            self._add_overfill(overfill or Overfill(0, 1))
        doors = self._doors()
        trucks = to_come | self._stand_ins
        self.day = replace(
            whole,
            doors=doors,
            inbound=tuple(truck for (side, _), truck in trucks.items() if side == "inbound"),
            outbound=tuple(truck for (side, _), truck in trucks.items() if side == "outbound"),
            opening_stock=self._load({**self._goods.opening, self._unwanted: crumb}),
            floor_capacity=capacity,
            crew=self._crew(),
        )

    def part_of(self, plan: Plan) -> Plan:
        """A plan of the whole day, perhaps of an earlier state of it, as a hint for the rest."""
        day = self.day
        visits = [v for v in plan.visits if v.key in day.by_key and v.key not in self._stand_ins]
        visits += _pinned_visits(day, self._stand_ins)
        names = {visit.truck for visit in visits if visit.direction == "outbound"}
        short = [line for line in plan.short if line.truck in names and day.ships_short]
        loading = None
        if day.states_loading and plan.loading is not None:
            loading = [line for line in plan.loading if line.truck in names and self._is_to_come(line)]
        return plan_of(day, visits, short, loading)

    def joined(self, rest: Plan) -> Plan:
        """A plan of the rest, with the logged trucks."""
        whole = self.whole
        logged = {key: truck for key, truck in whole.by_key.items() if truck.is_logged}
        lines = [Loaded(truck.id, *line) for truck in logged.values() for line in truck.took_when]
        for visit in (visit for visit in rest.visits if visit.direction == "outbound"):
            lines += [Loaded(visit.truck, *line) for line in loaded(self.day, rest, visit)]
        taken: dict[tuple[str, str], Exact] = defaultdict(int)
        for line in lines:
            taken[line.truck, line.product] += line.quantity
        visits = [*_pinned_visits(whole, logged), *(v for v in rest.visits if v.key not in self._stand_ins)]
        short = []
        for visit in sorted(visits, key=lambda visit: visit.first_slot):
            load = whole.by_key[visit.key].load if visit.direction == "outbound" else {}
            if missing := Load({name: need - taken[visit.truck, name] for name, need in load.items()}):
                short.append(Short(visit.truck, missing))
        lines.sort(key=lambda line: line.slot)
        return plan_of(whole, visits, short, lines if whole.states_loading else None)

    def whole_score(self, score: Exact) -> Exact:
        """A score or a bound of the rest, with what the logged trucks add."""
        logged = _costs(self.whole, {key: t for key, t in self.whole.by_key.items() if t.is_logged})
        if self.whole.objective == "makespan":
            return max([score, *logged])
        return exact(score + sum(logged) - sum(_costs(self.day, self._stand_ins)))

    def _is_to_come(self, line: Loaded) -> bool:
        return line.slot >= self.whole.now or ("outbound", line.truck) not in self._stand_ins

    def _to_come(self, direction: Direction, truck: Truck, overfill: Overfill | None) -> Truck:
        whole = self.whole
        truck = replace(truck, needs=truck.needs or _REAL)
        if direction == "outbound":
            return truck
        if truck.id in whole.reloaded_as and whole.reloaded_as[truck.id].is_logged:
            # Its time on site is counted with its other half.
            truck = replace(truck, dropped=True)
        if overfill and truck.units:
            start = whole.timing.first_start_to_end_from(truck, overfill.cleared)
            if start > max(truck.arrival, whole.now):
                truck, self.is_exact = replace(truck, arrival=start), False
        return self._carrying(truck)

    def _carrying(self, truck: Truck) -> Truck:
        """With the goods that are left. Those of a truck that has gone stay on the floor, for no other."""
        lots: dict[Lot, Exact] = defaultdict(int)
        reserved: dict[str, dict[str, Exact]] = defaultdict(dict)
        for lot, quantity in self._goods.aboard[truck.id].items():
            if isinstance(lot, str):
                lots[lot] += quantity
            elif ("outbound", lot.truck) in self._stand_ins or lot.truck not in self.whole.logged_lots:
                lots[lot] += quantity
                reserved[lot.truck][lot.product] = quantity
            else:
                lots[self._unwanted] += quantity
        return replace(truck, load=self._load(lots), reserved=reserved)

    @staticmethod
    def _load(lots: Mapping[Lot, Exact]) -> Load:
        return Load.summed({product_of(lot): quantity} for lot, quantity in lots.items())

    def _add_giver(self, truck: Truck) -> None:
        """It ends when the logged truck does, so its goods and its vehicle are ready at the same time."""
        whole, working = self.whole, self.whole.timing.working
        leaves_as = whole.reloaded_as.get(truck.id)
        is_awaited = leaves_as is not None and not leaves_as.is_logged
        slot = working.on_the_clock(working.last_by(truck.logged_end or 1))
        if slot < (truck.arrival if is_awaited else 1):
            slot, self.is_exact = whole.timing.first_working_slot(truck.logged_end or 1), False
        stand_in = self._carrying(
            Truck(truck.id, {}, arrival=min(slot, truck.arrival), dropped=not is_awaited)
        )
        if stand_in.load or is_awaited:
            self._add(("inbound", truck.id), stand_in, slot, truck.pin.door)

    def _add_taker(self, truck: Truck) -> None:
        """It loads what the logged truck lacks, in that share of its time, at the end of its stay."""
        whole, timing, last = self.whole, self.whole.timing, truck.logged_end or 1
        rest = self._load(self._goods.wanted[truck.id])
        if timing.working_slots_in(whole.now, last) < 1:
            return
        # A truck that may leave short has only the time that is left. Any other is given it.
        since = whole.earliest(truck) if whole.ships_short else whole.now
        slots = min(timing.slots_to_load(truck, sum(rest.values())), timing.working_slots_in(since, last))
        stand_in = Truck(truck.id, rest, duration=slots, priority=truck.priority, dropped=True)
        if truck.room is not None:
            stand_in = replace(stand_in, load={}, destination=truck.destination, room=sum(rest.values()))
        start = timing.last_start_to_end_by(stand_in, last)
        stand_in = replace(stand_in, took={} if start < whole.now else None)
        self._add(("outbound", truck.id), stand_in, start, truck.pin.door)

    def _add_overfill(self, overfill: Overfill) -> None:
        """The rest has a larger floor, until this takes the extra space away. It also gives an empty day a truck."""
        name = _free_name("The overfull floor", {truck.id for truck in self.whole.inbound})
        stand_in = Truck(name, {self._unwanted: overfill.units}, dropped=True)
        self._add(("inbound", name), stand_in, self.whole.timing.first_working_slot(overfill.cleared), None)
        if self.whole.objective == "makespan" and overfill.cleared > self.whole.now:
            self.is_exact = False

    def _add(self, key: TruckKey, truck: Truck, slot: int, beside: str | None) -> None:
        self._stand_ins[key] = replace(truck, pin=Pin(slot), started=True, workers=0)
        self._beside[key] = beside

    def _doors(self) -> tuple[Door, ...]:
        whole = self.whole
        taken: dict[str | None, set[int]] = defaultdict(set)
        for truck in (truck for truck in whole.by_key.values() if truck.is_logged):
            taken[truck.pin.door].update(range(whole.now, (truck.logged_end or 0) + 1))
        real = [replace(d, kinds=d.kinds | {_REAL}, closed=d.closed | taken[d.id]) for d in whole.doors]
        spare = self._spare_doors(with_places=whole.has_places)
        if len(real) + len(spare) > limits.DOORS:
            spare = self._spare_doors(with_places=False)
        return (*real, *spare)

    def _spare_doors(self, *, with_places: bool) -> list[Door]:
        """Pins each stand-in to one. With places, it is where the real door is, so that travel is true."""
        whole = self.whole
        by_id = {door.id: door for door in whole.doors}
        names = (name for k in count(1) if (name := f"Spare {k}") not in by_id)
        busy: dict[Door, set[int]] = {}
        for key, truck in self._stand_ins.items():
            beside = by_id.get(self._beside[key], whole.doors[0])  # type: ignore[arg-type]
            place = (beside.x, beside.y) if with_places else (None, None)
            stay = whole.timing.stay(truck, whole.earliest(truck))
            free = (
                door for door, slots in busy.items() if (door.x, door.y) == place and slots.isdisjoint(stay)
            )
            door = next(free, None) or Door(next(names), "both", x=place[0], y=place[1])
            busy.setdefault(door, set()).update(stay)
            self._stand_ins[key] = replace(truck, pin=Pin(truck.pin.slot, door.id))
        return list(busy)

    def _crew(self) -> Crew | None:
        whole, busy = self.whole, Counter[int]()
        if not whole.roster:
            return None
        for truck in (truck for truck in whole.by_key.values() if truck.is_logged):
            busy.update(dict.fromkeys(range(whole.now, (truck.logged_end or 0) + 1), truck.workers))
        slots = {*busy, *(slot + 1 for slot in busy), *(entry.first_slot for entry in whole.roster)}
        return roster_from({slot: max(0, on_duty(whole.roster, slot) - busy[slot]) for slot in slots})


def _pinned_visits(day: Day, trucks: Mapping[TruckKey, Truck]) -> Iterator[Visit]:
    return (visit_of(day, key, truck.pin.door or "", day.earliest(truck)) for key, truck in trucks.items())


def _costs(day: Day, trucks: Mapping[TruckKey, Truck]) -> list[Exact]:
    return [truck_cost(day, v.direction, trucks[v.key], v.last_slot) for v in _pinned_visits(day, trucks)]


def _free_name(wanted: str, taken: Container[str]) -> str:
    return next(name for k in count() if (name := wanted + "*" * k) not in taken)
