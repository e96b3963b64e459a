"""One step of the climb to good prices, compiled. It proves nothing: `prices.py` works out the bound they give."""

from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

FORBIDDEN = 1e30
MOMENTUM = 0.97
# Slots are unsigned here: with no check for negative indices, the loops run several at a time.
_ZERO, _ONE = np.float32(0), np.float32(1)


class Market(NamedTuple):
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


class Climbing(NamedTuple):
    price: Any  # [row, slot]
    speed: Any  # [row, slot]
    noise: Any  # [row, slot]: the mean square of its recent slack
    pull: Any  # [truck, slot]: what having started by then is worth at these prices
    started: Any  # [truck, slot]: the softened share of it that has started by then
    slack: Any  # [slot]


@step
def _choose(market: Market, climbing: Climbing, j: int, softness: np.float32) -> None:
    """Spread a truck over its cheapest starts."""
    cost, pull, started = market.cost[j], climbing.pull[j], climbing.started[j]
    first, slots, worth = np.uint32(market.first[j]), np.uint32(len(cost)), _ZERO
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
def _reprice(market: Market, climbing: Climbing, row: int, stride: np.float32, momentum: np.float32) -> None:
    """Move a row's prices against its slack, and pass them on to its trucks."""
    price, speed, noise, slack, opening = (
        climbing.price[row],
        climbing.speed[row],
        climbing.noise[row],
        climbing.slack,
        market.opening[row],
    )
    first, slots = np.uint32(market.row_first[row]), np.uint32(len(price) - 1)
    for slot in range(first, slots):
        slack[slot] = opening[slot]
    for term in range(market.row_terms[row], market.row_terms[row + 1]):
        started, amount, delay = (
            climbing.started[market.truck[term]],
            market.amount[term],
            np.uint32(market.delay[term]),
        )
        for slot in range(np.uint32(max(first, market.first[market.truck[term]] + delay)), slots):
            slack[slot] += amount * started[np.uint32(slot - delay)]
    # Each price moves by its slack against its own recent slack, so rows of any scale climb alike.
    for slot in range(first, slots):
        noise[slot] += np.float32(0.05) * (slack[slot] * slack[slot] + np.float32(0.01) - noise[slot])
        push = stride * slack[slot] / np.sqrt(noise[slot])
        moved = max(_ZERO, price[slot] + momentum * speed[slot] - (_ONE + momentum) * push)
        speed[slot] = momentum * speed[slot] - push if moved > 0 else _ZERO
        price[slot] = moved
    for term in range(market.row_terms[row], market.row_terms[row + 1]):
        pull, amount, delay = (
            climbing.pull[market.truck[term]],
            market.amount[term],
            np.uint32(market.delay[term]),
        )
        for slot in range(np.uint32(max(first, market.first[market.truck[term]] + delay)), slots):
            pull[np.uint32(slot - delay)] += amount * price[slot]


@kernel
def climb(market: Market, climbing: Climbing, steps: int, heat: float, stride: float) -> None:
    for _ in range(steps):
        for row in range(len(market.opening)):
            _reprice(market, climbing, row, np.float32(stride), np.float32(MOMENTUM))
        for j in range(len(market.cost)):
            _choose(market, climbing, j, np.float32(1 / heat))
