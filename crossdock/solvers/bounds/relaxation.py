"""A day as trucks that each choose a start alone, and rows that tie them together slot by slot."""

from typing import NamedTuple

import numpy as np

from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, Market
from crossdock.solvers.problem.arrays import Floats
from crossdock.solvers.problem.precedences import links_of, ready_after
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Stock
from crossdock.solvers.problem.tables import capacity_table, open_for_table

# Rows for single takers multiply a stock's terms, so they are written only for stocks with few pairs.
_MOST_PAIRS = 64
_MOST_PRICES = 12_000_000


class Row(NamedTuple):
    """`terms` are (truck, amount, delay)."""

    opening: Floats | float
    terms: list[tuple[int, float, int]]


def market_of(problem: Problem, cost: Floats, earliest: list[int]) -> Market | None:
    """`cost` is by truck and start. Nothing is priced in its last column, which stands for every later start.

    None if the tables would be too large.
    """
    slots = cost.shape[1]
    capacity = capacity_table(problem, slots)
    links = links_of(problem)
    rows = [
        *_room_rows(problem, capacity.astype(float)),
        *(Row(0, [(feeder, 1, ready_after(problem, feeder)), (fed, -1, 0)]) for feeder, fed in links.waits),
        *(row for stock in links.pooled for row in _stock_rows(stock)),
    ]
    if slots * len(rows) > _MOST_PRICES or slots * sum(len(row.terms) for row in rows) > 5 * _MOST_PRICES:
        return None
    open_for, starts = open_for_table(capacity[:-1]), np.arange(slots)
    longest = {id(groups): open_for[groups].max(axis=0, initial=0) for groups in problem.groups_for}
    allowed = (
        np.array([longest[id(groups)] for groups in problem.groups_for])
        >= np.array(problem.duration)[:, None]
    )
    allowed[:, -1] = True
    first = np.minimum(earliest, slots - 1)
    allowed &= (starts >= first[:, None]) & (starts <= np.array(problem.latest)[:, None])
    truck, amount, delay = (
        np.array([term for row in rows for term in row.terms], dtype=float).reshape(-1, 3).T
    )
    opening = np.zeros((len(rows), slots))
    for line, row in zip(opening, rows, strict=True):
        line[1:-1] = row.opening if np.isscalar(row.opening) else np.asarray(row.opening)[1:-1]
    return Market(
        np.where(allowed, cost, FORBIDDEN),
        first,
        opening,
        np.cumsum([0, *(len(row.terms) for row in rows)]),
        truck.astype(np.int64),
        amount.copy(),
        delay.astype(np.int64),
        np.array(
            [
                min([slots, *(earliest[j] + delay for j, amount, delay in row.terms if amount < 0)])
                for row in rows
            ],
            dtype=np.int64,
        ),
    )


def _room_rows(problem: Problem, capacity: Floats) -> list[Row]:
    """The trucks that are confined to a set of doors must fit in it, and all must share the crew."""
    usable = [frozenset(groups) for groups in problem.groups_for]
    pools = {*usable}
    if any(not a.isdisjoint(b) and not a <= b and not b <= a for a in pools for b in pools):
        pools.add(frozenset().union(*pools))
    needs = [
        (capacity[sorted(pool)].sum(axis=0), [int(own <= pool) for own in usable])
        for pool in sorted(pools, key=sorted)
    ]
    return [
        Row(
            room,
            [
                term
                for j, need in enumerate(uses)
                if need
                for term in ((j, -need, 0), (j, need, problem.duration[j]))
            ],
        )
        for room, uses in [*needs, *[(capacity[-1], problem.workers)] * any(problem.workers)]
    ]


def _stock_rows(stock: Stock) -> list[Row]:
    """The stock's own row; and for each taker one in which no delivery counts for more than that truck needs."""
    largest = max(abs(flow.amount) for flow in stock.flows)
    rows = [
        Row(
            stock.opening / largest, [(flow.truck, flow.amount / largest, flow.delay) for flow in stock.flows]
        )
    ]
    givers, takers = [f for f in stock.flows if f.amount > 0], [f for f in stock.flows if f.amount < 0]
    for taker in takers if len(givers) > 1 and len(givers) * len(takers) <= _MOST_PAIRS else ():
        if (need := -taker.amount - stock.opening) > 0:
            terms = [(flow.truck, min(1, flow.amount / need), flow.delay) for flow in givers]
            rows.append(Row(0, [*terms, (taker.truck, -1, taker.delay)]))
    return rows


def coarser(market: Market, factor: int) -> Market:
    """About the same market in slots that are so many times longer. It is quicker to climb, and proves nothing."""
    columns = np.r_[0, 1 : market.cost.shape[1] - 1 : factor, -1]
    # A coarse start is allowed if any of its fine ones is, and a pool has its mean room.
    cost = np.minimum.reduceat(market.cost, columns % market.cost.shape[1], axis=1)
    opening = np.add.reduceat(market.opening, columns % market.cost.shape[1], axis=1) / factor
    return market._replace(
        cost=cost,
        first=np.minimum((market.first - 1) // factor + 1, len(columns) - 1),
        opening=opening,
        delay=(market.delay + factor // 2) // factor,
        row_first=(market.row_first - 1) // factor + 1,
    )


def in_single_precision(market: Market) -> Market:
    return Market(
        *(np.ascontiguousarray(part, np.float32 if part.dtype == float else np.int64) for part in market)
    )
