"""Spreads work over equal doors, with no time changed. The solvers fill the first door that is free."""

from collections import defaultdict
from dataclasses import dataclass, replace

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.obstacles import pointless_waits
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import TruckKey

_ROUNDS = 24


@dataclass
class _Stay:
    """A visit, or both visits of a vehicle that keeps its door."""

    first: int
    last: int
    work: int
    keys: list[TruckKey]
    is_pinned: bool


def with_even_doors(day: Day, plan: Plan) -> Plan:
    """Doors that have places are not equal, as goods travel between them."""
    if day.has_places or day.has_log:
        return plan
    stays = _stays_by_door(day, plan)
    groups: dict[Door, list[str]] = defaultdict(list)
    for door in day.doors:
        groups[replace(door, id="")].append(door.id)
    for doors in groups.values():
        _even_out(doors, stays)
    door_of = {key: door for door, own in stays.items() for stay in own for key in stay.keys}
    spread = replace(plan, visits=tuple(replace(visit, door=door_of[visit.key]) for visit in plan.visits))
    # Other doors leave other gaps, and no truck may wait beside one that it fits.
    return plan if spread == plan or pointless_waits(day, spread) else spread


def _stays_by_door(day: Day, plan: Plan) -> dict[str, list[_Stay]]:
    vehicles: dict[tuple[str, TruckKey], list[Visit]] = defaultdict(list)
    for visit in plan.visits:
        came_in_as = day.by_key[visit.key].reloads
        vehicles[visit.door, ("inbound", came_in_as) if came_in_as else visit.key].append(visit)
    stays: dict[str, list[_Stay]] = defaultdict(list)
    for (door, _), visits in vehicles.items():
        trucks = [day.by_key[visit.key] for visit in visits]
        stays[door].append(
            _Stay(
                min(visit.first_slot for visit in visits),
                max(visit.last_slot for visit in visits),
                sum(len(visit.slots) for visit in visits),
                [visit.key for visit in visits],
                any(truck.pin.door is not None or day.has_started(truck) for truck in trucks),
            )
        )
    return stays


def _work(stays: list[_Stay]) -> int:
    return sum(stay.work for stay in stays)


def _even_out(doors: list[str], stays: dict[str, list[_Stay]]) -> None:
    """Pairs the busier half with the quieter, and shifts the pairing in each round."""
    half = len(doors) // 2
    for turn in range(_ROUNDS):
        ranked = sorted(doors, key=lambda door: -_work(stays[door]))
        if _work(stays[ranked[0]]) - _work(stays[ranked[-1]]) <= 1:
            return
        quiet = ranked[half:][::-1]
        for place, busy in enumerate(ranked[:half]):
            other = quiet[(place + turn) % len(quiet)]
            stays[busy], stays[other] = _traded(stays[busy], stays[other])


def _traded(busy: list[_Stay], quiet: list[_Stay]) -> tuple[list[_Stay], list[_Stay]]:
    """Two doors can swap all that stands at them between two moments at which both are free (a Kempe chain)."""
    both = [(stay, side) for side, own in enumerate((busy, quiet)) for stay in own]
    spells: list[tuple[list[_Stay], list[_Stay]]] = []
    reached = 0
    for stay, side in sorted(both, key=lambda pair: pair[0].first):
        if stay.first > reached:
            spells.append(([], []))
        spells[-1][side].append(stay)
        reached = max(reached, stay.last)
    lead, busy, quiet = _work(busy) - _work(quiet), [], []
    # Every other spell first, so that both doors have work all day.
    for first, second in (*spells[1::2], *spells[::2]):
        moved = _work(first) - _work(second)
        if abs(lead - 2 * moved) < abs(lead) and not any(stay.is_pinned for stay in (*first, *second)):
            lead -= 2 * moved
            busy += second
            quiet += first
        else:
            busy += first
            quiet += second
    return busy, quiet
