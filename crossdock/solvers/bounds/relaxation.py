"""What the Lagrangian relaxation works on: trucks that each choose a start alone, and rows that tie them together slot by slot."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.bounds.subgradient_kernel import FORBIDDEN, DoorChoice, Relaxation
from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.precedences import precedences_of
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Stock
from crossdock.solvers.problem.tables import capacity_table, open_for_table

# Rows for single takers multiply a stock's terms, so they are written only for stocks with few pairs.
_MOST_PAIRS = 64
# In one row on the pace of live loading.
_MOST_FEEDERS = 6
_MOST_PRICES = 12_000_000
# Of door groups, for each truck.
_MOST_OPTIONS = 2


class Row(NamedTuple):
    """`terms` are (truck, amount, delay). With a `penalty` it may run short, at that cost for each unit of its deepest shortage."""

    opening: Floats | float
    terms: list[tuple[int, float, int]]
    penalty: float = FORBIDDEN


def relaxation_of(
    problem: Problem, cost: Floats, earliest: list[int], likely: list[int], more: Sequence[Row] = ()
) -> Relaxation | None:
    """`cost` is by truck and start. Nothing is priced in its last column, which stands for every later start.

    `likely` are the starts of some plan. They only choose among rows that all hold. None if the tables would be too large.
    """
    slots = cost.shape[1]
    capacity = capacity_table(problem, slots)
    precedences = precedences_of(problem)
    room_rows = _room_rows(problem, capacity.astype(float))
    rows = [*room_rows, *more]
    for (feeder, fed), lag in precedences.lags.items():
        rows.append(Row(0, [(feeder, 1, max(0, lag)), (fed, -1, max(0, -lag))]))
    for stock in precedences.pooled:
        rows += _stock_rows(stock)
    for truck in problem.paces:
        rows += _pace_rows(problem, truck, [earliest, likely])
    if slots * len(rows) > _MOST_PRICES or slots * sum(len(row.terms) for row in rows) > 5 * _MOST_PRICES:
        return None
    allowed = _allowed_starts(problem, np.minimum(earliest, slots - 1), slots)
    relaxation = _packed(np.where(allowed, cost, FORBIDDEN), earliest, rows)
    for k, row in enumerate(rows[len(room_rows) :], len(room_rows)):
        taken_by = (problem.latest[j] + delay for j, amount, delay in row.terms if amount < 0)
        relaxation.row_last[k] = min(slots, max([0, *taken_by]))
    return relaxation


def door_choice_of(problem: Problem, slots: int) -> DoorChoice | None:
    """A row for each door group. The rows for sets of doors let a truck change its group in mid-stay, and these do not.

    None if no truck has a choice of groups, or if there are so many that it would be slow.
    """
    kind_of = [
        (tuple(groups), stay) for groups, stay in zip(problem.groups_for, problem.duration, strict=True)
    ]
    kinds = {kind: number for number, kind in enumerate(sorted(set(kind_of)))}
    options = [(group, stay) for groups, stay in kinds for group in groups]
    if not all(problem.groups_for) or not len(kinds) < len(options) <= _MOST_OPTIONS * len(problem.all):
        return None
    capacity, open_for = capacity_table(problem, slots), open_for_table(problem, slots)
    rows = [Row(room, []) for room in capacity[:-1].astype(float)]
    for option, (group, stay) in enumerate(options):
        rows[group].terms.extend([(option, -1, 0), (option, 1, stay)])
    cost = np.array([np.where(open_for[group] >= stay, 0, FORBIDDEN) for group, stay in options])
    cost[:, -1] = 0
    return DoorChoice(
        options=_packed(cost, [1] * len(options), rows),
        first_option=np.cumsum([0, *(len(groups) for groups, _ in kinds)]),
        kind=np.array([kinds[kind] for kind in kind_of], dtype=np.int64),
        cheapest=np.zeros((len(kinds), slots), dtype=np.float32),
        started=np.zeros((len(kinds), slots), dtype=np.float32),
    )


def _packed(cost: Floats, earliest: list[int], rows: list[Row]) -> Relaxation:
    slots = cost.shape[1]
    opening, row_first = np.zeros((len(rows), slots)), np.zeros(len(rows), dtype=np.int64)
    for k, row in enumerate(rows):
        opening[k, 1:-1] = np.broadcast_to(row.opening, slots)[1:-1]
        row_first[k] = min([slots, *(earliest[j] + delay for j, amount, delay in row.terms if amount < 0)])
    terms = [term for row in rows for term in row.terms]
    truck, amount, delay = np.array(terms, dtype=float).reshape(-1, 3).T
    return Relaxation(
        cost=cost,
        first=np.minimum(earliest, slots - 1),
        opening=opening,
        row_terms=np.cumsum([0, *(len(row.terms) for row in rows)]),
        truck=truck.astype(np.int64),
        amount=amount.copy(),
        delay=delay.astype(np.int64),
        row_first=row_first,
        row_last=np.full(len(rows), slots),
        penalty=np.array([row.penalty for row in rows], dtype=float),
    )


def _allowed_starts(problem: Problem, first: Ints, slots: int) -> NDArray[np.bool_]:
    """By truck and start: it is within the truck's own times, and some door is open for the whole stay."""
    open_for, starts = open_for_table(problem, slots), np.arange(slots)
    # Trucks that can use the same doors share one list.
    pools = {id(groups): groups for groups in problem.groups_for}
    longest = {key: open_for[groups].max(axis=0, initial=0) for key, groups in pools.items()}
    longest_stay = np.array([longest[id(groups)] for groups in problem.groups_for])
    is_open = longest_stay >= np.array(problem.duration)[:, None]
    is_open[:, -1] = True
    return np.asarray(is_open & (starts >= first[:, None]) & (starts <= np.array(problem.latest)[:, None]))


def _room_rows(problem: Problem, capacity: Floats) -> list[Row]:
    """The trucks that are confined to a set of doors must fit in it, and all must share the crew."""
    usable = [frozenset(groups) for groups in problem.groups_for]
    pools = set(usable)
    # Where two sets overlap and neither holds the other, no row yet counts all of their trucks.
    if any(a & b and a - b and b - a for a in pools for b in pools):
        pools.add(frozenset().union(*pools))
    rows = []
    for pool in sorted(pools, key=sorted):
        confined = [int(own <= pool) for own in usable]
        rows.append(_room_row(problem, capacity[sorted(pool)].sum(axis=0), confined))
    if any(problem.workers):
        rows.append(_room_row(problem, capacity[-1], problem.workers))
    return rows


def _room_row(problem: Problem, room: Floats, needs: list[int]) -> Row:
    """Each truck takes what it needs when it starts, and gives it back when it is done."""
    terms: list[tuple[int, float, int]] = []
    for j, need in enumerate(needs):
        if need:
            terms += [(j, -need, 0), (j, need, problem.duration[j])]
    return Row(room, terms)


def _stock_rows(stock: Stock) -> list[Row]:
    """The stock's own row; and for each taker one in which no delivery counts for more than that truck needs."""
    largest = max(abs(flow.amount) for flow in stock.flows)
    rows = [Row(stock.opening / largest, [(f.truck, f.amount / largest, f.delay) for f in stock.flows])]
    givers = stock.givers
    needs: dict[int, int] = defaultdict(lambda: -stock.opening)
    last_delay = {}
    for j, _, amount, delay in stock.takers:
        needs[j] -= amount
        last_delay[j] = delay
    if len(givers) < 2 or len(givers) * len(needs) > _MOST_PAIRS:
        return rows
    for j, need in needs.items():
        if need > 0:
            terms = [(flow.truck, min(1, flow.amount / need), flow.delay) for flow in givers]
            rows.append(Row(0, [*terms, (j, -1, last_delay[j])]))
    return rows


def _pace_rows(problem: Problem, truck: int, orders: list[list[int]]) -> list[Row]:
    """A live truck cannot leave all its lots to the end. Of any set of its feeders, so many are ready by each delay.

    The sets are those of the feeders that are last in each of these lists of starts.
    """
    # By (feeder, delay), the units that no other truck could bring in its place.
    essential: dict[tuple[int, int], int] = defaultdict(int)
    for lot, need in problem.needs(truck).items():
        stock = problem.products[lot]
        supply = stock.opening + sum(flow.amount for flow in stock.givers)
        for feeder, _, amount, delay in stock.givers:
            if (units := min(amount, need - (supply - amount))) > 0:
                essential[feeder, delay] += units
    sets: set[frozenset[tuple[int, int]]] = set()
    for starts in orders:
        last_first = sorted(essential, key=lambda feeder: -starts[feeder[0]] - feeder[1])
        sets.update(frozenset(last_first[:size]) for size in range(2, min(len(essential), _MOST_FEEDERS) + 1))
    rows = []
    for feeders in sorted(map(sorted, sets)):
        terms: list[tuple[int, float, int]] = [(feeder, 1, delay) for feeder, delay in feeders]
        # While k of them are not ready, it has at least the k smallest parts still to take.
        for units in accumulate(sorted(essential[feeder] for feeder in feeders)):
            terms.append((truck, -1, max(0, problem.paces[truck].last_delay(units))))
        rows.append(Row(0, terms))
    return rows


def coarser(relaxation: Relaxation, factor: int) -> Relaxation:
    """About the same in slots that are so many times longer. It is quicker to price, and proves nothing."""
    columns = np.r_[0, 1 : relaxation.cost.shape[1] - 1 : factor, -1]
    # A coarse start is allowed if any of its fine ones is, and a pool has its mean room.
    cost = np.minimum.reduceat(relaxation.cost, columns % relaxation.cost.shape[1], axis=1)
    opening = np.add.reduceat(relaxation.opening, columns % relaxation.cost.shape[1], axis=1) / factor
    return relaxation._replace(
        cost=cost,
        first=np.minimum((relaxation.first - 1) // factor + 1, len(columns) - 1),
        opening=opening,
        delay=(relaxation.delay + factor // 2) // factor,
        row_first=(relaxation.row_first - 1) // factor + 1,
        row_last=(relaxation.row_last - 1) // factor + 1,
    )


def in_single_precision(relaxation: Relaxation) -> Relaxation:
    return Relaxation(
        *(np.ascontiguousarray(part, np.float32 if part.dtype == float else np.int64) for part in relaxation)
    )
