"""The day as it now stands, joined to what has happened under the plan so far."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.under_way import day_at
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, carried, visit_of
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.crew import on_duty
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load, Lot, product_of
from crossdock.core.values.words import listed


class Standing(NamedTuple):
    """A day with its started trucks pinned, and what was concluded to make it so."""

    day: Day
    notes: tuple[str, ...]


def standing_at(
    day: Day,
    plan: Plan,
    now: int,
    changed: Day,
    arrivals: Mapping[TruckKey, int],
    not_started: Collection[TruckKey] = (),
) -> Standing:
    """`changed` in slot `now`, if `plan`, made for `day`, was followed as far as the changes allow."""
    if changed.clock != day.clock:
        raise InputError(
            f"The changed day starts at {changed.start} with slots of {changed.slot_minutes} min, but the plan's day "
            f"starts at {day.start} with slots of {day.slot_minutes} min. Give both the same clock."
        )
    visits = [_as_stated(day, changed, visit) for visit in plan.visits]
    expected = {key: truck.arrival for key, truck in changed.by_key.items()} | dict(arrivals)
    past = [visit for visit in visits if visit.first_slot < now and visit.key not in not_started]
    absent = [visit.key for visit in past if expected.get(visit.key, 0) >= now]
    past = [visit for visit in past if visit.key not in absent]
    joined = _keeping_started(day, changed, past)
    hindsight = _Hindsight(joined, plan, now)
    hindsight.follow(past, delayed=absent)
    waiting = {*not_started, *absent, *hindsight.held_up}
    pinned = day_at(joined, replace(plan, visits=tuple(visits)), now, arrivals, waiting)
    left_short = {
        key: replace(pinned.by_key[key], took=took)
        for key, took in hindsight.took.items()
        if took != pinned.by_key[key].took
    }
    concluded = {
        "Kept, as already started, though no longer listed": [
            v.key for v in past if v.key not in changed.by_key
        ],
        "Taken as started on time, though listed as arriving later": [
            v.key for v in past if v.key in changed.by_key and changed.by_key[v.key].arrival > v.first_slot
        ],
        "Taken as not started, as not here yet": absent,
        "Taken as not started, as a delay kept the door, goods or workers from them": hindsight.held_up,
        "Taken as gone with the goods that were there": [
            key for key, truck in left_short.items() if truck.took != carried(day, plan, key)
        ],
    }
    notes = (f"{what}: {listed(name for _, name in keys)}." for what, keys in concluded.items() if keys)
    return Standing(with_trucks(pinned, left_short) if left_short else pinned, tuple(notes))


def _as_stated(day: Day, changed: Day, visit: Visit) -> Visit:
    """The changed day may itself say where and when a truck started."""
    truck = changed.by_key.get(visit.key)
    if truck is None or truck.pin.slot is None or not changed.has_started(truck):
        return visit
    return visit_of(day, visit.key, truck.pin.door or visit.door, truck.pin.slot)


def _keeping_started(day: Day, changed: Day, past: list[Visit]) -> Day:
    doors, kept = {door.id for door in changed.doors}, dict[TruckKey, Truck]()
    if lost := [visit for visit in past if visit.door not in doors]:
        raise InputError(
            f"{quoted(lost[0].truck)} started at door {quoted(lost[0].door)}, which the changed day lacks. "
            "Keep the door, and close it from now on."
        )
    for visit in past:
        old = day.by_key[visit.key]
        truck = changed.by_key.get(visit.key, old)
        if day.has_started(old) and not changed.has_started(truck):
            truck = replace(truck, pin=old.pin, started=True, own_pin=old.own_pin, took=old.took)
        if truck.took is not None:
            truck = replace(
                truck, took={name: min(has, truck.load.get(name, 0)) for name, has in truck.took.items()}
            )
            truck = truck if changed.ships_short or truck.took != truck.load else replace(truck, took=None)
        kept[visit.key] = replace(truck, arrival=min(truck.arrival, visit.first_slot))
    # What was addressed to a truck that has left stays its own, though a fresh export no longer says so.
    unlisted = {name for side, name in kept if side == "outbound" and (side, name) not in changed.by_key}
    for key, old in day.by_key.items():
        theirs = {owner: part for owner, part in old.reserved.items() if owner in unlisted}
        if theirs and (source := kept.get(key) or changed.by_key.get(key)):
            kept[key] = replace(source, reserved={**theirs, **source.reserved})
    return with_trucks(changed, kept, now=max(day.now, changed.now))


class _Hindsight:
    """Goes through the starts that the plan had before now, to find those that a delay made impossible."""

    def __init__(self, day: Day, plan: Plan, now: int) -> None:
        self.day, self.plan, self.now = day, plan, now
        self.held_up: list[TruckKey] = []
        self.took: dict[TruckKey, Load] = {}
        self._free_from: dict[str, int] = defaultdict(int)
        self._working = Counter[int]()
        self._stock: dict[Lot, list[tuple[int, Exact]]] = defaultdict(list)
        for name, quantity in day.opening_stock.items():
            self._stock[name].append((0, quantity))
        self._delayed: set[Lot] = set()
        self._any_slower = False

    def follow(self, past: list[Visit], delayed: list[TruckKey]) -> None:
        for key in delayed:
            self._delay(key)
        for visit in sorted(past, key=lambda visit: (visit.first_slot, visit.direction)):
            truck = self.day.by_key[visit.key]
            if self._lacks_door_or_workers(visit, truck) or not self._book_goods(visit, truck):
                self.held_up.append(visit.key)
                self._delay(visit.key)
                continue
            worked = self.day.timing.working_slots(truck, visit.first_slot)
            self._free_from[visit.door] = worked[-1] + 1
            self._working.update(dict.fromkeys(worked, truck.workers))
            if worked[-1] > visit.last_slot:
                self._any_slower = True
                self._delay(visit.key)

    def _delay(self, key: TruckKey) -> None:
        if key[0] == "inbound":
            self._delayed.update(self.day.lots[key])

    def _lacks_door_or_workers(self, visit: Visit, truck: Truck) -> bool:
        slot, roster = visit.first_slot, self.day.roster
        overworked = bool(roster) and self._working[slot] + truck.workers > on_duty(roster, slot)
        return self._free_from[visit.door] > slot or (overworked and self._any_slower)

    def _book_goods(self, visit: Visit, truck: Truck) -> bool:
        """False if the truck must still be waiting for them."""
        day, timing, lots = self.day, self.day.timing, self.day.lots[visit.key]
        if visit.direction == "inbound":
            for lot, quantity in lots.items():
                self._stock[lot].append((timing.ready_if_started(truck, visit.first_slot), quantity))
            return True
        slot = timing.last_loading_slot(truck, visit.first_slot)
        missing = self.plan.missing.get(visit.key, {})
        planned = {name: max(0, need - missing.get(name, 0)) for name, need in truck.load.items()}
        wanted, taken = dict(planned if truck.took is None else truck.took), dict[Lot, Exact]()
        # Its own reserved goods come first.
        for lot in sorted(lots, key=lambda lot: isinstance(lot, str)):
            ready = sum(quantity for since, quantity in self._stock[lot] if since <= slot)
            taken[lot] = max(0, min(ready, lots[lot], wanted.get(product_of(lot), 0)))
            wanted[product_of(lot)] = wanted.get(product_of(lot), 0) - taken[lot]
        can_wait = truck.leaves_by is None or timing.last_slot(truck, self.now) <= truck.leaves_by
        if any(wanted[product_of(lot)] and lot in self._delayed for lot in lots) and (
            can_wait or not day.ships_short
        ):
            return False
        for lot, quantity in taken.items():
            self._stock[lot].append((slot, -quantity))
        if day.ships_short:
            self.took[visit.key] = Load.summed({product_of(lot): quantity} for lot, quantity in taken.items())
        return True
