"""The ascent to good prices, which proves nothing, and what each start pays at any prices, which does."""

import time
from collections import deque
from collections.abc import Callable
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.bounds.charge_kernel import add_pulls
from crossdock.solvers.bounds.relaxation import coarser, in_single_precision
from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Ascent, Relaxation, ascend
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.runtime.run import Run

# Floating-point sums are trusted to this share of all that was added up.
ROUNDING = 1e-10
# Where trucks stay far longer than this many slots, most of the ascent is made in longer ones.
_SLOTS_A_STAY, _COARSE_SHARE = 12, 0.85
# A table that is still larger than this begins in longer slots yet.
_QUICK_TABLE, _FEWEST_SLOTS_A_STAY, _COARSEST_SHARE = 200_000, 3, 0.6
_BATCHES_IN_A_MEAN = 4
# So many steps of an ascent, at a heat and a stride.
TakeSteps = Callable[[int, float, float], None]


class Cooling(NamedTuple):
    """First and last values, in units of cost. Choices are softened by the `heat`, and prices change by the `stride`."""

    heat: tuple[float, float]
    stride: tuple[float, float]

    def at(self, done: float) -> tuple[float, float]:
        heat, stride = (first * (last / first) ** min(1, done) for first, last in self)
        return heat, stride


class Guide(NamedTuple):
    """What the prices say of each truck, in cost units.

    By truck and start, `regret` is the excess over its best, and `distance` is in slots: see `distance_from`.
    """

    regret: Floats
    distance: Floats
    mean_start: Floats
    worth: Floats


class Pricing(NamedTuple):
    """Where an ascent ended. It ran on `single`, the relaxation in single precision.

    Costs are in `unit`s, and bounds hold for the plans that lose at most `most_loss`.
    """

    relaxation: Relaxation
    single: Relaxation
    ascent: Ascent
    unit: float
    most_loss: float

    @property
    def size(self) -> int:
        """The work in one step of the ascent: terms times slots."""
        return len(self.relaxation.truck) * int(self.relaxation.cost.shape[1])


def find_prices(
    run: Run,
    fine: Relaxation,
    cooling: Cooling,
    until: float,
    steps: int,
    steer: Callable[[Relaxation, Ascent, float], None] | None = None,
) -> tuple[Relaxation, Ascent]:
    """Also returns the form of the relaxation that the ascent ended on. `steer` is told the share done."""
    began, levels = time.perf_counter(), _levels(fine, float(np.mean(run.problem.duration)))
    prices, taken = np.zeros(fine.opening.shape, dtype=np.float32), 0
    for factor, until_done in levels:
        relaxation = in_single_precision(coarser(fine, factor) if factor > 1 else fine)
        ascent = _ascent_from(relaxation, _gathered(prices, factor))
        batch = int(np.clip(1e7 // (len(relaxation.truck) * relaxation.cost.shape[1] + 1), 1, 10))
        for taken in count(taken, batch):  # noqa: B020
            done = max(taken / steps, (time.perf_counter() - began) / max(1e-3, until - began))
            if done >= until_done:
                break
            run.tick()
            if steer:
                steer(relaxation, ascent, done)
            heat, stride = cooling.at(done)
            ascend(relaxation, ascent, batch, heat, factor * stride)
        prices = _spread(ascent.price, factor, fine)
    return relaxation, ascent


def ascend_on(
    run: Run, ascent: Ascent, take_steps: TakeSteps, cooling: Cooling, until: float, steps: int
) -> None:
    """Go on from the prices as they are. The trucks' choices swing, so `started` is left as the mean of the last few."""
    recent: deque[Any] = deque(maxlen=_BATCHES_IN_A_MEAN)
    for taken in range(0, steps, 10):
        if run.ended or time.perf_counter() > until:
            return
        take_steps(10, *cooling.at(taken / steps))
        recent.append(ascent.started.copy())
    if recent:
        ascent.started[:] = sum(recent) / len(recent)


def distance_from(started: Any) -> Floats:
    """By truck and start: the mean distance to the starts over which the ascent spreads the truck, less the least of that."""
    started = started / np.maximum(started[:, -1:], 1e-6)
    distance = np.cumsum((1 - 2 * started)[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(distance - distance.min(axis=1, keepdims=True))


def _levels(fine: Relaxation, stay: float) -> list[tuple[int, float]]:
    """How many times longer the slots are, and until what share of the ascent."""
    factor = max(1, round(stay / _SLOTS_A_STAY))
    coarsest = int(min(fine.cost.size / _QUICK_TABLE, stay / _FEWEST_SLOTS_A_STAY))
    if coarsest >= 2 * factor:
        # In the day's own slots there would be time for only a few steps.
        return [(coarsest, _COARSEST_SHARE), (factor, 1), *([(1, 1)] if factor > 1 else [])]
    return [(factor, _COARSE_SHARE), (1, 1)] if factor > 1 else [(1, 1)]


def _gathered(prices: Any, factor: int) -> Any:
    """Each long slot's price is the sum of its short ones'."""
    slots = prices.shape[1]
    return np.add.reduceat(prices, np.r_[0, 1 : slots - 1 : factor, slots - 1], axis=1)


def _spread(coarse_prices: Floats, factor: int, fine: Relaxation) -> Any:
    """Share each long slot's price among its short ones."""
    prices = np.zeros(fine.opening.shape, dtype=np.float32)
    prices[:, 1:-1] = np.repeat(coarse_prices[:, 1:-1], factor, axis=1)[:, : prices.shape[1] - 2] / factor
    return prices


def _ascent_from(relaxation: Relaxation, prices: Floats) -> Ascent:
    """With the trucks' choices already made at these prices."""
    ascent = unchosen(relaxation, prices)
    ascend(relaxation, ascent, 1, 1.0, 0.0)
    return ascent


def unchosen(relaxation: Relaxation, prices: Floats) -> Ascent:
    """An ascent in which no truck has chosen a start yet."""
    return Ascent(
        price=prices,
        speed=np.zeros_like(prices),
        noise=np.ones_like(prices),
        short=np.zeros_like(relaxation.penalty),
        pull=np.zeros_like(relaxation.cost),
        started=np.zeros_like(relaxation.cost),
        slack=np.zeros_like(relaxation.cost[0]),
    )


def charges(relaxation: Relaxation, prices: Floats) -> tuple[Floats, float, float]:
    """What each start of each truck pays, what the openings are worth, and a margin for rounding in both.

    Any prices will do. They are first made such as the proof needs: none negative, and no row's above its penalty.
    """
    prices = np.where(np.isfinite(prices) & (prices > 0), prices, 0).astype(float)
    prices[:, [0, -1]] = 0
    most, totals = relaxation.penalty * (1 - ROUNDING), prices.sum(axis=1)
    prices[totals > most] *= (most[totals > most] / totals[totals > most])[:, None]
    pull = np.zeros(relaxation.cost.shape)
    rows = np.repeat(np.arange(len(prices)), np.diff(relaxation.row_terms))
    add_pulls(pull, prices, rows, relaxation.truck, relaxation.amount, relaxation.delay)
    worth = prices * relaxation.opening
    size = np.abs(relaxation.amount) @ prices.sum(axis=1)[rows] + np.abs(worth).sum() + 1
    return -np.cumsum(pull[:, ::-1], axis=1)[:, ::-1], float(worth.sum()), ROUNDING * float(size)


def proved_cost(
    relaxation: Relaxation, prices: Floats, total: Callable[[Floats], float] = np.sum
) -> tuple[float, Floats]:
    """A cost that no plan beats, and each truck's cost at the prices, by start. `total` adds up the trucks' least costs."""
    charge, rebate, rounding = charges(relaxation, prices)
    priced = relaxation.cost + charge
    least = priced.min(axis=1)
    rounding += ROUNDING * np.abs(least[least < FORBIDDEN / 2]).sum()
    # The margin is taken twice, so that it also covers any other one start in place of a truck's cheapest.
    return float(total(least) - rebate - 2 * rounding), priced


def guide_from(priced: Floats, ascent: Ascent, unit: float) -> Guide:
    """`priced` is each truck's cost at the prices, by start."""
    least = priced.min(axis=1)
    regret = np.minimum(priced - least[:, None], FORBIDDEN)
    # A start that is out of the question takes the regret of the next that is not.
    regret = np.where(regret > FORBIDDEN / 2, np.minimum.accumulate(regret[:, ::-1], axis=1)[:, ::-1], regret)
    started = ascent.started / np.maximum(ascent.started[:, -1:], 1e-6)
    return Guide(
        np.where(regret > FORBIDDEN / 2, 0, regret) * unit,
        distance_from(started),
        (1 - started).sum(axis=1, dtype=float),
        least * unit,
    )
