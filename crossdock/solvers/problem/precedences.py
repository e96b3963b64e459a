"""What the stocks imply about pairs of trucks: an outbound truck that cannot do without a delivery waits for it."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Flow, Stock

# A stock with more pairs than this is left as it is.
_MOST_PAIRS = 2000


class Precedences(NamedTuple):
    """By (feeder, fed) pair, the `lags`: the second starts at least so many slots after the first.

    `pooled` are the stocks that those pairs do not say all about.
    """

    lags: dict[tuple[int, int], int]
    pooled: list[Stock]


def precedences_of(problem: Problem, without: Collection[int] = ()) -> Precedences:
    found = Precedences({}, [])
    for whole in problem.stocks:
        stock = Stock(whole.opening, [flow for flow in whole.flows if flow.truck not in without])
        givers, takers = stock.givers, stock.takers
        demand = -sum(flow.amount for flow in takers)
        if stock.opening >= demand:
            continue
        if whole is problem.floor or len(givers) * len(takers) > _MOST_PAIRS:
            found.pooled.append(stock)
            continue
        supply = stock.opening + sum(flow.amount for flow in givers)
        if not _add_lags(found.lags, supply, givers, takers) or supply < demand:
            found.pooled.append(stock)
    return found


def _add_lags(lags: dict[tuple[int, int], int], supply: int, givers: list[Flow], takers: list[Flow]) -> bool:
    """Returns whether each truck needs every delivery before it takes anything."""
    says_all = True
    taken: dict[int, int] = defaultdict(int)
    for taker in takers:
        taken[taker.truck] -= taker.amount
        for giver in givers:
            if supply - giver.amount >= taken[taker.truck]:
                says_all = False
                continue
            pair, lag = (giver.truck, taker.truck), giver.delay - taker.delay
            lags[pair] = max(lag, lags.get(pair, lag))
    return says_all
