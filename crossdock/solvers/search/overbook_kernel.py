"""The inner loop of the overbooking search, compiled. Array slices are avoided: they triple the compile time."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.runtime.compiling import kernel, step

TRIALS_A_TRUCK = 10
PRICE_RISE = 0.03
BREACHES, COST, BEST_COST = range(3)


class Setup(NamedTuple):
    """What never changes in one anneal. The first `inbound` entries of `movable` are inbound trucks."""

    movable: Ints
    inbound: int
    earliest: Ints
    latest: Ints
    duration: Ints
    cost: Floats  # [truck, start]
    takes: NDArray[np.bool_]  # [truck, door group]
    first_flow: Ints  # a truck's flows run from here to the next truck's entry
    flows: Ints  # [flow] -> row of `State.room`, amount, delay
    per_unit: Floats  # [row]: one over the typical amount


class State(NamedTuple):
    """A schedule that may break rules. `room` has a row for each door group, then each stock."""

    place: Ints  # [truck] -> start, door group
    best_place: Ints
    room: Ints  # [row, slot]: below zero is a breach
    price: Floats  # [row, slot]: what a breach costs
    totals: Floats  # BREACHES, COST, BEST_COST


@kernel
def overbook(setup: Setup, state: State, rounds: int, heat: float, price_fall: float, seed: int) -> None:
    """Shift and swap trucks at one temperature. After each round, breaches get dearer and the rest cheaper."""
    movable, inbound, earliest, latest, duration, cost, takes, first_flow, flows, per_unit = setup
    place, best_place, room, price, totals = state
    random = np.uint64(seed) * np.uint64(2654435761) + np.uint64(88172645463325252)
    for trial in range(1, rounds * TRIALS_A_TRUCK * len(movable) + 1):
        if trial % (TRIALS_A_TRUCK * len(movable)) == 0:
            for row in range(room.shape[0]):
                for slot in range(room.shape[1]):
                    rise = PRICE_RISE * min(price[row, slot] + heat, 1e6)
                    price[row, slot] += rise if room[row, slot] < 0 else -price_fall * price[row, slot]

        random = _next(random)
        rank, dice = _below(random, len(movable)), int(random & np.uint64(0xFFFF))
        truck = other = movable[rank]
        was, was_group = other_was, other_was_group = place[truck, 0], place[truck, 1]
        start, group, other_start, other_group = was, was_group, was, was_group
        if dice & 1:
            # Swap with a truck of the same side that starts nearby.
            first, count = (0, inbound) if rank < inbound else (inbound, len(movable) - inbound)
            for _ in range(20):
                random = _next(random)
                other = movable[first + _below(random, count)]
                other_was, other_was_group = place[other, 0], place[other, 1]
                if 0 < abs(other_was - was) <= 2 + duration[truck] + duration[other] // 2:
                    break
            start = other_was
            if dice & 2 and was < other_was:
                start += duration[other] - duration[truck]
            elif dice & 2:
                other_start += duration[truck] - duration[other]
            group = other_was_group if takes[truck, other_was_group] else was_group
            other_group = was_group if takes[other, was_group] else other_was_group
            if other == truck or not earliest[other] <= other_start <= latest[other]:
                continue
        else:
            reach = 1 if dice & 2 else 2 + 2 * duration[truck]
            random = _next(random)
            start += _below(random, 2 * reach + 1) - reach
            while start == was or dice & 12 == 0:
                random = _next(random)
                group = _below(random, takes.shape[1])
                if takes[truck, group]:
                    break
        if not earliest[truck] <= start <= latest[truck] or (start == was and group == was_group):
            continue

        # Legs 0 and 1 move the two trucks. Legs 2 and 3 move them back, unless the move is kept.
        change = 0.0
        for leg in range(4):
            if leg == 2:
                random = _next(random)
                if change <= 0 or change < -heat * math.log((_below(random, 2**30) + 1) / 2**30):
                    break
            if leg & 1 and other == truck:
                continue
            j = other if leg & 1 else truck
            if leg < 2:
                new, new_group = (other_start, other_group) if leg else (start, group)
            else:
                new, new_group = (other_was, other_was_group) if leg & 1 else (was, was_group)
            old, old_group, breaches = place[j, 0], place[j, 1], 0
            for slot in range(old, old + duration[j]):
                room[old_group, slot] += 1
                if room[old_group, slot] <= 0:
                    change -= price[old_group, slot]
                    breaches -= room[old_group, slot] == 0
            for slot in range(new, new + duration[j]):
                room[new_group, slot] -= 1
                if room[new_group, slot] < 0:
                    change += price[new_group, slot]
                    breaches += room[new_group, slot] == -1
            for flow in range(first_flow[j], first_flow[j + 1]):
                row, amount = flows[flow, 0], flows[flow, 1] if new < old else -flows[flow, 1]
                for slot in range(min(old, new) + flows[flow, 2], max(old, new) + flows[flow, 2]):
                    before = room[row, slot]
                    room[row, slot] = after = before + amount
                    if before < 0 or after < 0:
                        more = int(after < 0) - int(before < 0)
                        deeper = (min(before, 0) - min(after, 0)) * per_unit[row]
                        change += price[row, slot] * (more + deeper) / 2
                        breaches += more
            place[j, 0], place[j, 1] = new, new_group
            change += cost[j, new] - cost[j, old]
            totals[COST] += cost[j, new] - cost[j, old]
            totals[BREACHES] += breaches

        if totals[BREACHES] == 0 and totals[COST] < totals[BEST_COST] - 1e-6:
            totals[BEST_COST] = totals[COST]
            for j in range(len(place)):
                best_place[j, 0], best_place[j, 1] = place[j, 0], place[j, 1]


@step
def _next(random: np.uint64) -> np.uint64:
    """Marsaglia's xorshift: several times faster here than NumPy's generator."""
    random ^= random << np.uint64(13)
    random ^= random >> np.uint64(7)
    return random ^ (random << np.uint64(17))


@step
def _below(random: np.uint64, limit: int) -> int:
    return int(np.int64(random >> np.uint64(33)) * limit >> 31)
