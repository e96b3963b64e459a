"""Goes through the starts that a plan had before now, to find those that a delay made impossible."""

from collections import Counter, defaultdict

from crossdock.analysis.edits.under_way import planned_takes
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import Take
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, product_of


class Hindsight:
    """`held_up` cannot have started. `took` is what each other outbound truck has taken, where its load does not say.

    `went_short` had to leave with less than was planned.
    """

    def __init__(self, day: Day, plan: Plan, now: int) -> None:
        self.day, self.plan, self.now = day, plan, now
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

    def follow(self, past: list[Visit], delayed: list[TruckKey]) -> None:
        for key in delayed:
            self._delay(key)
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
            self._free_from[visit.door] = worked[-1] + 1
            self._working.update(dict.fromkeys(worked, truck.workers))
            if visit.direction == "inbound":
                self._emptied[truck.id] = worked[-1]
                for lot, quantity in self.day.lots[visit.key].items():
                    self._stock[lot].append((self.day.timing.ready_slot(worked[-1]), quantity))
            if worked[-1] > visit.last_slot:
                self._any_slower = True
                self._delay(visit.key)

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
        planned = (
            truck.took_when if day.has_loaded(truck) else planned_takes(self.plan, visit, truck, self.now)
        )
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

    def _spare(self, lot: Lot, since: int) -> Exact:
        """Its lowest level from that slot on."""
        changes = self._stock[lot]
        slots = {since, *(slot for slot, quantity in changes if slot > since and quantity < 0)}
        return min(sum(quantity for at, quantity in changes if at <= slot) for slot in slots)
