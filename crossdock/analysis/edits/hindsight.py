"""Goes through the starts that a plan had before now, to find those that a delay made impossible."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping

from crossdock.analysis.edits.under_way import planned_takes
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import Take, takes
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, product_of


def looking_back(
    planned_day: Day,
    plan: Plan,
    day: Day,
    now: int,
    past: list[Visit],
    delayed: list[TruckKey],
    arrivals: Mapping[TruckKey, int],
) -> "Hindsight":
    """A truck that found the floor full brought nothing, which holds up others, who then leave the floor fuller."""
    without_room: list[TruckKey] = []
    while True:
        hindsight = Hindsight(day, plan, now, without_room)
        late_goods = {
            lot
            for key in delayed + without_room
            if key[0] == "inbound"
            for lot in day.lots.get(key, planned_day.lots.get(key, ()))
        }
        hindsight.follow([visit for visit in past if visit.key not in without_room], late_goods)
        if day.floor_capacity is None:
            return hindsight
        if not (more := hindsight.overfilling(day.floor_capacity, takes(planned_day, plan), arrivals)):
            return hindsight
        without_room += more


class Hindsight:
    """`held_up` and `without_room` cannot have started.

    `took` is what each other outbound truck has taken, where its load does not say.
    `went_short` had to leave with less than was planned.
    """

    def __init__(self, day: Day, plan: Plan, now: int, without_room: Collection[TruckKey] = ()) -> None:
        self.day, self.plan, self.now = day, plan, now
        self.without_room = list(without_room)
        self.held_up: list[TruckKey] = []
        self.took: dict[TruckKey, list[Take]] = {}
        self.went_short: list[TruckKey] = []
        self._free_from: dict[str, int] = defaultdict(int)
        self._emptied: dict[str, int] = {}
        self._working = Counter[int]()
        self._stock: dict[Lot, list[tuple[int, Exact]]] = defaultdict(list)
        for name, quantity in day.opening_stock.items():
            self._stock[name].append((0, quantity))
        self._delayed: set[Lot] = set()
        self._any_slower = False
        self._started: set[TruckKey] = set()

    def follow(self, past: list[Visit], delayed: Collection[Lot]) -> None:
        self._delayed.update(delayed)
        # A live truck may take goods from one that starts after it. So each is looked at when it last takes any.
        for visit in sorted(past, key=lambda visit: (self._last_past_slot(visit), visit.direction)):
            truck = self.day.by_key[visit.key]
            if self._cannot_start(visit, truck) or (
                visit.direction == "outbound" and not self._load(visit, truck)
            ):
                self.held_up.append(visit.key)
                self._delay(visit.key)
                continue
            worked = self.day.timing.working_slots(truck, visit.first_slot)
            self._started.add(visit.key)
            self._free_from[visit.door] = worked[-1] + 1
            self._working.update(dict.fromkeys(worked, truck.workers))
            if visit.direction == "inbound":
                self._emptied[truck.id] = worked[-1]
                for lot, quantity in self.day.lots[visit.key].items():
                    self._stock[lot].append((self.day.timing.ready_slot(worked[-1]), quantity))
            if worked[-1] > visit.last_slot:
                self._any_slower = True
                self._delay(visit.key)

    def overfilling(
        self, capacity: Exact, planned: Mapping[TruckKey, list[Take]], arrivals: Mapping[TruckKey, int]
    ) -> list[TruckKey]:
        """The started inbound trucks whose goods have no room, as less has left the floor by then than was planned."""
        gone = [(slot, -change) for changes in self._stock.values() for slot, change in changes if change < 0]
        gone += self._still_to_go(planned, arrivals)
        due = [(take.slot, take.quantity) for taken in planned.values() for take in taken]
        came, found = sum(self.day.opening_stock.values()), list[TruckKey]()
        for name, ends in sorted(self._emptied.items(), key=lambda pair: pair[1]):
            truck = self.day.by_key["inbound", name]
            left, were_to = (sum(units for slot, units in lines if slot <= ends) for lines in (gone, due))
            if left < were_to and truck.units and came + truck.units - left > capacity:
                found.append(("inbound", name))
            else:
                came += truck.units
        return found

    def _still_to_go(
        self, planned: Mapping[TruckKey, list[Take]], arrivals: Mapping[TruckKey, int]
    ) -> Iterator[tuple[int, Exact]]:
        """What can leave the floor from now on, in time to make room for the trucks that are being unloaded."""
        day, behind = self.day, []
        for key, taken in planned.items():
            if key not in day.by_key:
                continue
            visit, arrival = self.plan.by_key[key], arrivals.get(key, day.by_key[key].arrival)
            is_on_time = key in self._started or visit.first_slot >= max(self.now, arrival)
            if is_on_time and self._delayed.isdisjoint(day.lots[key]):
                yield from ((take.slot, take.quantity) for take in taken if take.slot >= self.now)
            elif key not in self._started:
                behind.append((max(self.now, arrival, visit.first_slot), visit))
        for since, visit in sorted(behind, key=lambda pair: pair[0]):
            start = day.timing.first_working_slot(max(since, self._free_from[visit.door]))
            there = {lot: min(need, self._spare(lot, start)) for lot, need in day.lots[visit.key].items()}
            if day.ships_short or there == day.lots[visit.key]:
                self._free_from[visit.door] = day.timing.last_slot(day.by_key[visit.key], start) + 1
                for lot, quantity in there.items():
                    self._stock[lot].append((start, -quantity))
                    yield start, quantity

    def _last_past_slot(self, visit: Visit) -> int:
        if visit.direction == "inbound":
            return visit.first_slot
        last = self.day.timing.last_loading_slot(self.day.by_key[visit.key], visit.first_slot)
        return min(last, visit.last_slot, self.now - 1)

    def _delay(self, key: TruckKey) -> None:
        if key[0] == "inbound":
            self._delayed.update(self.day.lots[key])

    def _cannot_start(self, visit: Visit, truck: Truck) -> bool:
        """For want of its door, its workers or its own vehicle."""
        slot, roster = visit.first_slot, self.day.roster
        overworked = bool(roster) and self._working[slot] + truck.workers > on_duty(roster, slot)
        still_full = bool(truck.reloads) and self._emptied.get(truck.reloads, slot) >= slot
        return self._free_from[visit.door] > slot or (overworked and self._any_slower) or still_full

    def _load(self, visit: Visit, truck: Truck) -> bool:
        """False if the truck must still be waiting for its goods."""
        day, timing = self.day, self.day.timing
        taken, lacking = self._what_was_there(visit, truck)
        is_done = timing.last_loading_slot(truck, visit.first_slot) < self.now
        can_wait = truck.leaves_by is None or timing.last_slot(truck, self.now) <= truck.leaves_by
        was_kept_from_it = any(
            product_of(lot) in lacking and lot in self._delayed for lot in day.lots[visit.key]
        )
        if is_done and was_kept_from_it and (can_wait or not day.ships_short):
            return False
        for slot, lot, quantity in taken:
            self._stock[lot].append((slot, -quantity))
        if day.ships_short or (day.loads_live and not (is_done and lacking)):
            self.took[visit.key] = taken
        if day.ships_short and is_done and lacking:
            self.went_short.append(visit.key)
        return True

    def _what_was_there(self, visit: Visit, truck: Truck) -> tuple[list[Take], set[str]]:
        """What it has taken, as planned or as soon after as the goods came; and the products in which it is behind."""
        day, start = self.day, visit.first_slot
        planned = self._planned_takes(visit, truck)
        due: dict[str, Exact] = defaultdict(int)
        # Its own reserved goods come first.
        left = dict(sorted(day.lots[visit.key].items(), key=lambda pair: isinstance(pair[0], str)))
        taken, time_for = [], truck.units
        for slot in day.timing.working_slots(truck, start)[: day.timing.loading_slots(truck)]:
            if slot >= self.now:
                break
            time_for = min(time_for, day.timing.most_taken_from(truck, start, slot) // day.step * day.step)
            for _, product, quantity in (line for line in planned if line[0] == slot):
                due[product] += quantity
            for lot in (lot for lot in left if due[product_of(lot)]):
                spare = self._spare(lot, slot) - (day.lots[visit.key][lot] - left[lot])
                if (quantity := min(spare, left[lot], due[product_of(lot)], time_for)) > 0:
                    taken.append(Take(slot, lot, quantity))
                    left[lot] -= quantity
                    due[product_of(lot)] -= quantity
                    time_for -= quantity
        return taken, {product for product, quantity in due.items() if quantity}

    def _planned_takes(self, visit: Visit, truck: Truck) -> list[tuple[int, str, Exact]]:
        """One that is quicker than planned takes the rest of its load as soon as it can."""
        if self.day.has_loaded(truck):
            return truck.took_when
        last = self.day.timing.last_loading_slot(truck, visit.first_slot)
        lines = planned_takes(self.plan, visit, truck, visit.last_slot + 1)
        return [(slot if slot <= last else visit.first_slot, name, units) for slot, name, units in lines]

    def _spare(self, lot: Lot, since: int) -> Exact:
        """Its lowest level from that slot on."""
        changes = self._stock[lot]
        slots = {since, *(slot for slot, quantity in changes if slot > since and quantity < 0)}
        return min(sum(quantity for at, quantity in changes if at <= slot) for slot in slots)
