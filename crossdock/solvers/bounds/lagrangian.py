"""A bound from prices on doors, workers and goods in each slot. Any prices give a true one; good ones also guide."""

import time
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from crossdock.solvers.bounds.relaxation import coarser, in_single_precision, market_of
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Climbing, Market, climb
from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.problem.accepting import Accepts
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.sharing import surely_taken
from crossdock.solvers.runtime.run import Run

ACCEPTS = Accepts(
    "arrival duration due priority needs pin capacity kinds closed "
    "slot_minutes transfer_slots floor_capacity opening_stock objective detention now "
    "leaves_by workers crew reserved shortage started took x y"
)

STEPS = 1200
# The choices are softened by this share of a typical truck's stay, and prices move by this much of one slot's cost.
_FIRST_HEAT, _LAST_HEAT = 0.25, 0.005
_FIRST_STRIDE, _LAST_STRIDE = 0.003, 0.0003
# Where trucks stay far longer than this many slots, most of the climb is made in longer ones.
_SLOTS_A_STAY, _COARSE_SHARE = 12, 0.85
_LARGEST_TABLE = 12_000_000
# Floating-point sums are trusted to this share of all that was added up.
_ROUNDING = 1e-10


class Guide(NamedTuple):
    """What the prices say of each truck, in cost units. `regret` is by truck and start: the excess over its best."""

    regret: Floats
    mean_start: Floats
    worth: Floats


def price(
    run: Run, slots: int, seconds: float, *, deadline: int | None = None, steps: int = STEPS
) -> Guide | None:
    """Raise the run's bound, pricing up to `slots`. A makespan is priced as the time past a `deadline`."""
    most_loss = run.most_loss
    if not ACCEPTS.takes(run.problem.day) or slots * len(run.problem.all) > _LARGEST_TABLE:
        return None
    problem = surely_taken(run.problem, most_loss)
    cost, unit = problem.cost_table(slots), problem.typical_rise
    cost = (cost if deadline is None else np.maximum(0, cost - deadline)) / unit
    market = market_of(problem, cost, earliest_starts(problem))
    if market is None:
        return None
    holds = _Holds(run, most_loss)
    climbed = _climb(run, market, holds, time.perf_counter() + seconds, steps)
    charge, rebate, rounding = _charges(market, climbed.price.astype(float))
    priced = market.cost + charge
    least = priced.min(axis=1)
    if deadline is None:
        value = (
            holds.least_total(least)
            - rebate
            - rounding
            - _ROUNDING * np.abs(least[least < FORBIDDEN / 2]).sum()
        )
        if value < FORBIDDEN / 2:
            run.raise_bound(int(np.ceil(value * unit)), most_loss)
    else:
        run.raise_bound(_first_affordable_end(run, market, charge, holds, rebate + rounding), most_loss)
    regret = np.minimum(priced - least[:, None], FORBIDDEN)
    # A start that is out of the question takes the regret of the next that is not.
    regret = np.where(regret > FORBIDDEN / 2, np.minimum.accumulate(regret[:, ::-1], axis=1)[:, ::-1], regret)
    started = climbed.started / np.maximum(climbed.started[:, -1:], 1e-6)
    return Guide(
        np.where(regret > FORBIDDEN / 2, 0, regret) * unit,
        (1 - started).sum(axis=1, dtype=float),
        least * unit,
    )


class _Holds:
    """The trucks that might be held instead of started, within a total weight."""

    def __init__(self, run: Run, most_loss: float) -> None:
        self.trucks = np.array(sorted(holdable(run.problem, most_loss)), dtype=np.int64)
        self.weights = np.array([run.problem.weight[j] for j in self.trucks], dtype=float)
        self.most = min(most_loss, self.weights.sum())

    def least_total(self, costs: Floats) -> float:
        """All trucks' costs, less the most that holding could save even if parts of trucks could be held."""
        others = np.ones(len(costs), dtype=bool)
        others[self.trucks] = False
        own = np.minimum(costs[self.trucks], 1e15)
        order = np.argsort(-own / self.weights)
        weights, own = self.weights[order], own[order]
        held = np.clip((self.most * (1 + _ROUNDING) - np.cumsum(weights) + weights) / weights, 0, 1) * (
            own > 0
        )
        return float(costs[others].sum() + (own * (1 - held)).sum())


def _climb(run: Run, fine: Market, holds: _Holds, until: float, steps: int) -> Climbing:
    stay = float(np.mean(run.problem.duration))
    factor, began, taken = max(1, round(stay / _SLOTS_A_STAY)), time.perf_counter(), 0
    market = in_single_precision(coarser(fine, factor) if factor > 1 else fine)
    climbing, fee = _climbing(market, np.zeros_like(market.opening)), 10 * stay
    batch = int(np.clip(1e7 // (len(market.truck) * market.cost.shape[1] + 1), 1, 10))
    while (
        done := max(taken / steps, (time.perf_counter() - began) / max(1e-3, until - began))
    ) < 1 or factor > 1:
        run.tick()
        if factor > 1 and done > _COARSE_SHARE:
            market, spread = in_single_precision(fine), np.zeros(fine.opening.shape, dtype=np.float32)
            spread[:, 1:-1] = (
                np.repeat(climbing.price[:, 1:-1], factor, axis=1)[:, : spread.shape[1] - 2] / factor
            )
            climbing, factor = _climbing(market, spread), 1
        heat = stay * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** done
        market.cost[holds.trucks, 0] = fee * holds.weights / holds.weights.mean() if len(holds.trucks) else 0
        climb(market, climbing, batch, heat, factor * _FIRST_STRIDE * (_LAST_STRIDE / _FIRST_STRIDE) ** done)
        fee *= 1 + 0.2 * (1.02 - done) * np.sign(
            holds.weights @ (1 - climbing.started[holds.trucks, -1]) - holds.most
        )
        taken += batch
    return climbing


def _climbing(market: Market, prices: Floats) -> Climbing:
    """With the trucks' choices already made at these prices."""
    blank = np.zeros_like
    climbing = Climbing(
        prices,
        blank(prices),
        blank(prices) + 1,
        blank(market.cost),
        blank(market.cost),
        blank(market.cost[0]),
    )
    climb(market, climbing, 1, 1.0, 0.0)
    return climbing


def _charges(market: Market, prices: Floats) -> tuple[Floats, float, float]:
    """What each start of each truck pays, what the openings are worth, and a margin for rounding in both."""
    slots = prices.shape[1]
    prices = np.where(np.isfinite(prices) & (prices > 0), prices, 0)
    prices[:, [0, -1]] = 0
    pull, rows = np.zeros(market.cost.shape), np.repeat(np.arange(len(prices)), np.diff(market.row_terms))
    for row, truck, amount, delay in zip(
        *(part.tolist() for part in (rows, market.truck, market.amount, market.delay)), strict=True
    ):
        if delay < slots:
            pull[truck, : slots - delay] += amount * prices[row, delay:]
    worth = prices * market.opening
    size = np.abs(market.amount) @ prices.sum(axis=1)[rows] + np.abs(worth).sum() + 1
    return -np.cumsum(pull[:, ::-1], axis=1)[:, ::-1], float(worth.sum()), _ROUNDING * float(size)


def _first_affordable_end(run: Run, market: Market, charge: Floats, holds: _Holds, budget: float) -> int:
    """In a valid plan the trucks pay no more than the openings are worth. If done by some slot they must, none is."""
    cheapest = np.minimum.accumulate(np.where(market.cost < FORBIDDEN / 2, charge, FORBIDDEN), axis=1)
    duration, slots = np.array(run.problem.duration), charge.shape[1]

    def is_affordable(end: int) -> bool:
        return (
            holds.least_total(cheapest[run.problem.all, np.clip(end - duration + 1, 0, slots - 1)]) <= budget
        )

    ends = range(slots + int(duration.max()))
    return bisect_left(ends, True, key=is_affordable)
