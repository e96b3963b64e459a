"""Subgradient ascent to good prices, with momentum and smoothed choices, compiled.

It proves nothing: the bound that the prices give is worked out afresh.
"""

from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

FORBIDDEN = 1e30
MOMENTUM = 0.97
# Slots are unsigned here: with no check for negative indices, the loops run several at a time.
_ZERO, _ONE = np.float32(0), np.float32(1)


class Relaxation(NamedTuple):
    """Column t is slot t. Every row says that `opening` plus its terms is never below zero.

    A term adds its `amount` from `delay` slots after its truck starts.
    """

    cost: Any  # [truck, start]. The last column stands for any later start, and column 0 for being held
    first: Any  # [truck]: its first start that is not FORBIDDEN
    opening: Any  # [row, slot]
    row_terms: Any  # [row], and one more: where its terms begin
    truck: Any  # [term]
    amount: Any  # [term]
    delay: Any  # [term]
    row_first: Any  # [row]: the first slot in which it could be broken
    row_last: Any  # [row]: the slot after which it can only get easier
    penalty: Any  # [row]: what a unit of its deepest shortage costs. FORBIDDEN if it may not run short


class Ascent(NamedTuple):
    price: Any  # [row, slot]
    speed: Any  # [row, slot]
    noise: Any  # [row, slot]: the mean square of its recent slack
    short: Any  # [row]: the shortage that it is let off, which keeps its prices within its penalty
    pull: Any  # [truck, slot]: what having started by then is worth at these prices
    started: Any  # [truck, slot]: the softened share of it that has started by then
    slack: Any  # [slot]


class DoorChoice(NamedTuple):
    """Trucks of one duration that can use the same door groups are of one kind. It has an option for each of those groups."""

    options: Relaxation  # its "trucks" are the options, and its rows are the door groups
    first_option: Any  # [kind], and one more
    kind: Any  # [truck]
    cheapest: Any  # [kind, start]: what its cheapest option pays
    started: Any  # [kind, slot]: how many of its trucks have started by then


@step
def _choose(relaxation: Relaxation, ascent: Ascent, j: int, softness: np.float32) -> None:
    """Spread a truck over its cheapest starts."""
    cost, pull, started = relaxation.cost[j], ascent.pull[j], ascent.started[j]
    first, slots, worth = np.uint32(relaxation.first[j]), np.uint32(len(cost)), _ZERO
    least = cost[0]
    for back in range(slots - first):
        slot = np.uint32(slots - 1 - back)
        worth += pull[slot]
        started[slot] = cost[slot] - worth
        least = min(least, started[slot])
    total = _softened((cost[0] - least) * softness)
    for start in range(first, slots):
        pull[start] = _ZERO
        started[start] = _softened((started[start] - least) * softness)
        total += started[start]
    so_far, scale = _ZERO, _ONE / total
    for start in range(first, slots):
        so_far += started[start] * scale
        started[start] = so_far


@step
def _softened(excess: np.float32) -> np.float32:
    """Close to exp(-excess), and quicker."""
    weight = max(_ZERO, _ONE - excess * np.float32(1 / 8))
    weight *= weight
    weight *= weight
    return weight * weight


@step
def _let_off(
    relaxation: Relaxation, ascent: Ascent, row: int, first: np.uint32, end: np.uint32, stride: np.float32
) -> None:
    """Add to a row's slack the shortage at which its next prices would sum to its penalty: one step of Newton's method."""
    price, speed, noise, slack = ascent.price[row], ascent.speed[row], ascent.noise[row], ascent.slack
    short, total, slope = ascent.short[row], _ZERO, np.float32(1e-12)
    for slot in range(first, end):
        rate = np.float32(1 + MOMENTUM) * stride / np.sqrt(noise[slot])
        changed = price[slot] + np.float32(MOMENTUM) * speed[slot] - rate * (slack[slot] + short)
        total += max(_ZERO, changed)
        slope += rate if changed > 0 else _ZERO
    ascent.short[row] = short = max(_ZERO, short + min(_ONE, (total - relaxation.penalty[row]) / slope))
    for slot in range(first, end):
        slack[slot] += short


@step
def _reprice(
    relaxation: Relaxation, ascent: Ascent, row: int, stride: np.float32, momentum: np.float32
) -> None:
    """Change a row's prices against its slack, and pass them on to its trucks."""
    price, speed, noise = ascent.price[row], ascent.speed[row], ascent.noise[row]
    slack, opening = ascent.slack, relaxation.opening[row]
    first, slots = (
        np.uint32(relaxation.row_first[row]),
        np.uint32(min(relaxation.row_last[row] + 1, len(price) - 1)),
    )
    for slot in range(first, slots):
        slack[slot] = opening[slot]
    for term in range(relaxation.row_terms[row], relaxation.row_terms[row + 1]):
        j, amount, delay = relaxation.truck[term], relaxation.amount[term], np.uint32(relaxation.delay[term])
        started = ascent.started[j]
        for slot in range(np.uint32(max(first, relaxation.first[j] + delay)), slots):
            slack[slot] += amount * started[np.uint32(slot - delay)]
    if relaxation.penalty[row] < FORBIDDEN / 2:
        _let_off(relaxation, ascent, row, first, slots, stride)
    # Each price changes by its slack against its own recent slack, so rows of any scale rise alike.
    for slot in range(first, slots):
        noise[slot] += np.float32(0.05) * (slack[slot] * slack[slot] + np.float32(0.01) - noise[slot])
        push = stride * slack[slot] / np.sqrt(noise[slot])
        changed = max(_ZERO, price[slot] + momentum * speed[slot] - (_ONE + momentum) * push)
        speed[slot] = momentum * speed[slot] - push if changed > 0 else _ZERO
        price[slot] = changed
    for term in range(relaxation.row_terms[row], relaxation.row_terms[row + 1]):
        j, amount, delay = relaxation.truck[term], relaxation.amount[term], np.uint32(relaxation.delay[term])
        pull = ascent.pull[j]
        for slot in range(np.uint32(max(first, relaxation.first[j] + delay)), slots):
            pull[np.uint32(slot - delay)] += amount * price[slot]


@kernel
def ascend(relaxation: Relaxation, ascent: Ascent, steps: int, heat: float, stride: float) -> None:
    for _ in range(steps):
        for row in range(len(relaxation.opening)):
            _reprice(relaxation, ascent, row, np.float32(stride), np.float32(MOMENTUM))
        for j in range(len(relaxation.cost)):
            _choose(relaxation, ascent, j, np.float32(1 / heat))


@step
def _weigh_options(doors: DoorChoice, ascent: Ascent, kind: int, softness: np.float32) -> None:
    """Find the kind's cheapest option for each start. Each option's softened weight is left in its `pull`."""
    cheapest, slots = doors.cheapest[kind], np.uint32(len(ascent.slack))
    cheapest[:] = FORBIDDEN
    for option in range(doors.first_option[kind], doors.first_option[kind + 1]):
        cost, pull, worth = doors.options.cost[option], ascent.pull[option], _ZERO
        for back in range(slots):
            slot = np.uint32(slots - 1 - back)
            worth += pull[slot]
            pull[slot] = cost[slot] - worth
            cheapest[slot] = min(cheapest[slot], pull[slot])
    for option in range(doors.first_option[kind], doors.first_option[kind + 1]):
        pull = ascent.pull[option]
        for start in range(slots):
            pull[start] = _softened((pull[start] - cheapest[start]) * softness)


@step
def _share_among_options(doors: DoorChoice, ascent: Ascent, kind: int) -> None:
    """The kind's trucks that take each start are shared among its options, by their weights."""
    started, total, slots = doors.started[kind], ascent.slack, np.uint32(len(ascent.slack))
    total[:] = 0
    for option in range(doors.first_option[kind], doors.first_option[kind + 1]):
        for start in range(slots):
            total[start] += ascent.pull[option, start]
    for start in range(np.uint32(1), slots):
        total[start] = (started[start] - started[np.uint32(start - 1)]) / total[start]
    for option in range(doors.first_option[kind], doors.first_option[kind + 1]):
        so_far, pull = _ZERO, ascent.pull[option]
        for start in range(np.uint32(1), slots):
            so_far += pull[start] * total[start]
            ascent.started[option, start] = so_far
        pull[:] = 0


@kernel
def ascend_with_doors(
    relaxation: Relaxation,
    ascent: Ascent,
    own_cost: Any,
    doors: DoorChoice,
    door_ascent: Ascent,
    steps: int,
    heat: float,
    stride: float,
) -> None:
    """Each truck also pays for one door group, for its whole stay. That is added to its `own_cost`, in `relaxation.cost`."""
    slots = np.uint32(own_cost.shape[1])
    for _ in range(steps):
        for group in range(len(doors.options.opening)):
            _reprice(doors.options, door_ascent, group, np.float32(stride), np.float32(MOMENTUM))
        for kind in range(len(doors.cheapest)):
            _weigh_options(doors, door_ascent, kind, np.float32(1 / heat))
        for j in range(len(own_cost)):
            cost, own, cheapest = relaxation.cost[j], own_cost[j], doors.cheapest[doors.kind[j]]
            for start in range(slots):
                cost[start] = own[start] + cheapest[start]
        ascend(relaxation, ascent, 1, heat, stride)
        doors.started[:] = 0
        for j in range(len(own_cost)):
            of_kind, started = doors.started[doors.kind[j]], ascent.started[j]
            for slot in range(slots):
                of_kind[slot] += started[slot]
        for kind in range(len(doors.cheapest)):
            _share_among_options(doors, door_ascent, kind)
