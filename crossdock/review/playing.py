"""The plan for the bookings, played through the true day with nobody reacting.

A no-show's turn stays empty. An unbooked truck is put in at the door that is first free by the plan.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from crossdock.analysis.figures.transfers import transfers
from crossdock.analysis.risk.simulation import play
from crossdock.core.day import Day
from crossdock.core.plan import Loaded, Plan, Visit, plan_of
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.review.planning import Planned
from crossdock.review.true_day import TrueDay


class _Turn(NamedTuple):
    """A truck's planned door and minutes. `order` is when it last touches the floor, which is how `play` takes trucks."""

    door: str
    begins: int
    ends: int
    order: tuple[float, int]


class _Consignment(NamedTuple):
    target: TruckKey
    minute: int
    product: str
    quantity: Exact


def played(true: TrueDay, planned: Planned | None) -> tuple[Plan, Exact]:
    """Where and when each truck ends up, on the true day's clock, and how much is shipped."""
    day, clock = true.day, true.clock
    turns = _planned_turns(planned) if planned else {}
    kept, spare = _planned_goods(day, planned)
    is_as_booked = turns.keys() == day.by_key.keys()
    for key in sorted(day.by_key, key=lambda key: (key[0], true.there_from[key])):
        half = true.logged.came_in_as(key)
        if key not in turns or half in true.logged.unforeseen:
            turns[key] = _put_in(true, key, turns, _wanted_from(true, key, turns, spare))
    in_turn = sorted(day.by_key, key=lambda key: turns[key].order)
    consignments = kept if is_as_booked else [*kept, *_topped_up(day, in_turn, turns, kept, spare)]
    loading = [Loaded(c.target[1], clock.slot_at(c.minute), c.product, c.quantity) for c in consignments]
    # With other durations, the planned slots would give `play` another order. So the visits carry only the order,
    # in slots before the day, and the planned starts go in as delays.
    visits = [
        _in_order(day, key, turns[key].door, rank) for rank, key in enumerate(in_turn, start=-len(in_turn))
    ]
    delays = [[max(0, clock.slot_from(turns[key].begins) - day.by_key[key].arrival)] for key in in_turn]
    ends, missed, _ = play(day, Plan(tuple(visits), loading=tuple(loading)), np.array(delays, dtype=np.int64))
    stood = (
        Visit(key[1], key[0], turns[key].door, day.timing.last_start_to_end_by(day.by_key[key], end), end)
        for key, end in zip(in_turn, ends[:, 0].tolist(), strict=True)
    )
    shipped = sum(line.quantity for line in loading) - day.step * round(float(missed[0]) / day.step)
    return plan_of(day, stood), shipped


def _in_order(day: Day, key: TruckKey, door: str, rank: int) -> Visit:
    loading_slots = day.timing.loading_slots(day.by_key[key]) if key[0] == "outbound" else 1
    return Visit(key[1], key[0], door, rank - loading_slots + 1, rank)


def _planned_turns(planned: Planned) -> dict[TruckKey, _Turn]:
    day, at = planned.day, planned.day.clock.minute_at
    turns = {}
    for visit in planned.plan.visits:
        if visit.direction == "inbound":
            order = at(visit.last_slot), 0
        else:
            loaded = day.timing.last_loading_slot(day.by_key[visit.key], visit.first_slot)
            # With a transfer time, loading makes room on the floor first.
            order = at(loaded), -1 if day.timing.ready_slot(loaded) > loaded else 1
        turns[visit.key] = _Turn(visit.door, at(visit.first_slot), at(visit.last_slot + 1), order)
    return turns


# By product, what each truck brings that no planned truck takes. None is the opening stock.
_Spare = dict[str, dict[TruckKey | None, Exact]]


def _planned_goods(day: Day, planned: Planned | None) -> tuple[list[_Consignment], _Spare]:
    """The transfers between trucks that both came, and the goods that they leave over."""
    spare: _Spare = defaultdict(dict)
    for product, quantity in day.opening_stock.items():
        spare[product][None] = quantity
    for truck in day.inbound:
        for product, quantity in truck.load.items():
            spare[product]["inbound", truck.id] = quantity
    kept = []
    for transfer in transfers(planned.day, planned.plan) if planned else ():
        source, target = transfer.source.key if transfer.source else None, transfer.target.key
        if planned and target in day.by_key and source in spare[transfer.product]:
            minute = planned.day.clock.minute_at(transfer.load_slot)
            kept.append(_Consignment(target, minute, transfer.product, transfer.quantity))
            spare[transfer.product][source] -= transfer.quantity
    return kept, spare


def _wanted_from(true: TrueDay, key: TruckKey, turns: Mapping[TruckKey, _Turn], spare: _Spare) -> int:
    """An outbound truck's turn comes once its goods are unloaded by the plan, and its own inbound half."""
    day, truck, since = true.day, true.day.by_key[key], true.there_from[key]
    if key[0] == "inbound":
        return since
    if truck.reloads:
        since = max(since, turns["inbound", truck.reloads].ends)
    if key in turns:
        return max(since, turns[key].ends)
    latest = since
    for product, need in truck.full_load.items():
        for minute, has in sorted(
            (turns[by].ends if by else since, has) for by, has in spare[product].items()
        ):
            if need > 0 and has:
                latest, need = max(latest, minute), need - has
    if truck.leaves_by and day.ships_short:
        latest = min(latest, day.clock.minute_at(day.timing.last_start_to_end_by(truck, truck.leaves_by)))
    return max(since, latest)


def _put_in(true: TrueDay, key: TruckKey, turns: Mapping[TruckKey, _Turn], since: int) -> _Turn:
    day, booked = true.day, sorted(turns.values(), key=lambda turn: turn.begins)
    doors = [door for door in day.doors if door.takes(key[0], day.by_key[key])]
    doors = doors or [door for door in day.doors if door.use in (key[0], "both")] or list(day.doors)

    def gap_at(door: str) -> tuple[int, float]:
        """When it begins, and the longer the better."""
        begins = since
        for turn in (turn for turn in booked if turn.door == door):
            if turn.begins >= begins and turn.order[0] >= begins:
                return begins, begins - turn.begins
            begins = max(begins, turn.ends)
        return begins, -np.inf

    door = min((door.id for door in doors), key=gap_at)
    begins = gap_at(door)[0]
    return _Turn(door, begins, begins + true.handling[key], (begins - 0.5, len(turns)))


def _topped_up(
    day: Day,
    in_turn: list[TruckKey],
    turns: Mapping[TruckKey, _Turn],
    kept: list[_Consignment],
    spare: _Spare,
) -> list[_Consignment]:
    """A truck that lacks goods takes those that nobody else is to have, if the plan has them unloaded by its turn."""
    has: dict[tuple[TruckKey, str], Exact] = defaultdict(int)
    for consignment in kept:
        has[consignment.target, consignment.product] += consignment.quantity
    more = []
    for key in (key for key in in_turn if key[0] == "outbound"):
        minute = max(turns[key].begins, int(turns[key].order[0]))
        for product, need in day.by_key[key].full_load.items():
            for source, left in spare[product].items():
                quantity = min(left, need - has[key, product])
                if quantity > 0 and (source is None or turns[source].ends <= minute):
                    more.append(_Consignment(key, minute, product, quantity))
                    has[key, product] += quantity
                    spare[product][source] -= quantity
    return more
