"""What the stocks imply about pairs of trucks: an outbound truck that cannot do without a delivery waits for it."""

from collections.abc import Collection
from typing import NamedTuple

from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.stocks import Stock

# A stock with more pairs than this is left as it is.
_MOST_PAIRS = 2000


class Links(NamedTuple):
    """`waits` are (inbound, outbound) pairs. `pooled` are the stocks that those pairs do not say all about."""

    waits: list[tuple[int, int]]
    pooled: list[Stock]


def links_of(problem: Problem, without: Collection[int] = ()) -> Links:
    waits: dict[tuple[int, int], None] = {}
    pooled = []
    for stock in problem.stocks:
        flows = [flow for flow in stock.flows if flow.truck not in without]
        givers, takers = (
            [flow for flow in flows if flow.amount > 0],
            [flow for flow in flows if flow.amount < 0],
        )
        supply, demand = (
            stock.opening + sum(flow.amount for flow in givers),
            -sum(flow.amount for flow in takers),
        )
        if stock.opening >= demand:
            continue
        needed = []
        if stock is not problem.floor and len(givers) * len(takers) <= _MOST_PAIRS:
            needed = [(g.truck, t.truck) for t in takers for g in givers if supply - g.amount < -t.amount]
        waits.update(dict.fromkeys(needed))
        if len(needed) < len(givers) * len(takers) or supply < demand:
            pooled.append(Stock(stock.opening, flows))
    return Links(list(waits), pooled)


def ready_after(problem: Problem, truck: int) -> int:
    """The slots from an inbound truck's start until its goods are ready."""
    return problem.duration[truck] - 1 + problem.day.transfer_slots
