"""Lagrangian relaxation: a bound from prices (its multipliers) on doors, workers and goods in each slot.

Any prices give a true bound. Good ones also guide the search.
"""

import time
from bisect import bisect_left
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.bounds.relaxation import coarser, in_single_precision, relaxation_of
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Ascent, Relaxation, ascend
from crossdock.solvers.construct.holding import holdable
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.earliest import earliest_starts
from crossdock.solvers.problem.sharing import surely_taken
from crossdock.solvers.runtime.accepting import Accepts
from crossdock.solvers.runtime.run import Run

ACCEPTS = Accepts(
    "arrival duration due priority needs pin capacity kinds closed "
    "slot_minutes transfer_slots floor_capacity opening_stock objective detention now "
    "leaves_by workers crew reserved shortage started took x y "
    "breaks loading reloads dropped room took_later"
)

STEPS = 1200
# The choices are softened by this share of a typical truck's stay, and prices change by this much of one slot's cost.
_FIRST_HEAT, _LAST_HEAT = 0.25, 0.005
_FIRST_STRIDE, _LAST_STRIDE = 0.003, 0.0003
_SHARPEST_HEAT, _SHARPEST_STRIDE = 0.0004, 0.00006
# Where trucks stay far longer than this many slots, most of the ascent is made in longer ones.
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
    earliest = earliest_starts(problem)
    relaxation = relaxation_of(problem, cost, earliest, run.best.schedule.starts if run.best else earliest)
    if relaxation is None:
        return None
    holds = _Holds(run, most_loss)
    until = time.perf_counter() + seconds
    single, ascent = _ascend(run, relaxation, holds, until, steps)

    def prove() -> Floats:
        """Raise the bound with the prices as they are, and return each truck's cost at them, by start."""
        charge, rebate, rounding = _charges(relaxation, ascent.price.astype(float))
        if deadline is not None:
            run.raise_bound(
                _first_affordable_end(run, relaxation, charge, holds, rebate + rounding), most_loss
            )
            return np.asarray(relaxation.cost + charge)
        least = (relaxation.cost + charge).min(axis=1)
        rounding += _ROUNDING * np.abs(least[least < FORBIDDEN / 2]).sum()
        value = holds.least_total(least) - rebate - rounding
        if value < FORBIDDEN / 2:
            run.raise_bound(int(np.ceil(value * unit)), most_loss)
        return np.asarray(relaxation.cost + charge)

    guide = _guide(prove(), ascent, unit)
    # Where most trucks cost nothing, the softening is a large part of the score. Sharper prices prove more, and guide worse.
    if run.problem.day.objective in ("lateness", "detention") and time.perf_counter() < until:
        _sharpen(run, single, ascent, until, steps // 3)
        prove()
    return guide


def _guide(priced: Floats, ascent: Ascent, unit: float) -> Guide:
    least = priced.min(axis=1)
    regret = np.minimum(priced - least[:, None], FORBIDDEN)
    # A start that is out of the question takes the regret of the next that is not.
    regret = np.where(regret > FORBIDDEN / 2, np.minimum.accumulate(regret[:, ::-1], axis=1)[:, ::-1], regret)
    started = ascent.started / np.maximum(ascent.started[:, -1:], 1e-6)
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
        # As in a fractional knapsack: the best saving for its weight first, until the weight is used up.
        weight_left = self.most * (1 + _ROUNDING) - (np.cumsum(weights) - weights)
        held = np.where(own > 0, np.clip(weight_left / weights, 0, 1), 0)
        return float(costs[others].sum() + (own * (1 - held)).sum())


def _ascend(run: Run, fine: Relaxation, holds: _Holds, until: float, steps: int) -> tuple[Relaxation, Ascent]:
    """Also returns the form of the relaxation that the ascent ended on."""
    stay, began = float(np.mean(run.problem.duration)), time.perf_counter()
    factor = max(1, round(stay / _SLOTS_A_STAY))
    relaxation = in_single_precision(coarser(fine, factor) if factor > 1 else fine)
    ascent = _ascent_from(relaxation, np.zeros_like(relaxation.opening))
    batch = int(np.clip(1e7 // (len(relaxation.truck) * relaxation.cost.shape[1] + 1), 1, 10))
    # What it costs to be held. It is steered until about the allowed weight of trucks chooses that.
    hold_fee = 10 * stay
    for taken in count(0, batch):
        done = max(taken / steps, (time.perf_counter() - began) / max(1e-3, until - began))
        if done >= 1 and factor == 1:
            break
        run.tick()
        if factor > 1 and done > _COARSE_SHARE:
            relaxation = in_single_precision(fine)
            ascent, factor = _ascent_from(relaxation, _spread(ascent.price, factor, fine)), 1
        if len(holds.trucks):
            relaxation.cost[holds.trucks, 0] = hold_fee * holds.weights / holds.weights.mean()
        heat = stay * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** done
        stride = factor * _FIRST_STRIDE * (_LAST_STRIDE / _FIRST_STRIDE) ** done
        ascend(relaxation, ascent, batch, heat, stride)
        weight_held = holds.weights @ (1 - ascent.started[holds.trucks, -1])
        hold_fee *= 1 + 0.2 * (1.02 - done) * np.sign(weight_held - holds.most)
    return relaxation, ascent


def _sharpen(run: Run, relaxation: Relaxation, ascent: Ascent, until: float, steps: int) -> None:
    stay = float(np.mean(run.problem.duration))
    for taken in range(0, steps, 10):
        if run.ended or time.perf_counter() > until:
            return
        heat = stay * _LAST_HEAT * (_SHARPEST_HEAT / _LAST_HEAT) ** (taken / steps)
        ascend(
            relaxation, ascent, 10, heat, _LAST_STRIDE * (_SHARPEST_STRIDE / _LAST_STRIDE) ** (taken / steps)
        )


def _spread(coarse_prices: Floats, factor: int, fine: Relaxation) -> Any:
    """Share each long slot's price among its short ones."""
    prices = np.zeros(fine.opening.shape, dtype=np.float32)
    prices[:, 1:-1] = np.repeat(coarse_prices[:, 1:-1], factor, axis=1)[:, : prices.shape[1] - 2] / factor
    return prices


def _ascent_from(relaxation: Relaxation, prices: Floats) -> Ascent:
    """With the trucks' choices already made at these prices."""
    ascent = Ascent(
        price=prices,
        speed=np.zeros_like(prices),
        noise=np.ones_like(prices),
        pull=np.zeros_like(relaxation.cost),
        started=np.zeros_like(relaxation.cost),
        slack=np.zeros_like(relaxation.cost[0]),
    )
    ascend(relaxation, ascent, 1, 1.0, 0.0)
    return ascent


def _charges(relaxation: Relaxation, prices: Floats) -> tuple[Floats, float, float]:
    """What each start of each truck pays, what the openings are worth, and a margin for rounding in both."""
    slots = prices.shape[1]
    prices = np.where(np.isfinite(prices) & (prices > 0), prices, 0)
    prices[:, [0, -1]] = 0
    pull = np.zeros(relaxation.cost.shape)
    rows = np.repeat(np.arange(len(prices)), np.diff(relaxation.row_terms))
    terms = (rows.tolist(), relaxation.truck.tolist(), relaxation.amount.tolist(), relaxation.delay.tolist())
    for row, truck, amount, delay in zip(*terms, strict=True):
        if delay < slots:
            pull[truck, : slots - delay] += amount * prices[row, delay:]
    worth = prices * relaxation.opening
    size = np.abs(relaxation.amount) @ prices.sum(axis=1)[rows] + np.abs(worth).sum() + 1
    return -np.cumsum(pull[:, ::-1], axis=1)[:, ::-1], float(worth.sum()), _ROUNDING * float(size)


def _first_affordable_end(
    run: Run, relaxation: Relaxation, charge: Floats, holds: _Holds, budget: float
) -> int:
    """In a valid plan the trucks pay no more than the openings are worth.

    So if they would have to pay more to be done by some slot, no plan ends by then.
    """
    cheapest = np.minimum.accumulate(np.where(relaxation.cost < FORBIDDEN / 2, charge, FORBIDDEN), axis=1)
    duration, slots = np.array(run.problem.duration), charge.shape[1]

    def is_affordable(end: int) -> bool:
        last_starts = np.clip(end - duration + 1, 0, slots - 1)
        return holds.least_total(cheapest[run.problem.all, last_starts]) <= budget

    ends = range(slots + int(duration.max()))
    return bisect_left(ends, True, key=is_affordable)
