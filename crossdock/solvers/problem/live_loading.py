"""Who takes what when on a day that loads live, given the starts.

With shared lots that is itself an integer programme. So this is a heuristic, which starts from a schedule's own `takes`.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.problem.stocks import Flow, Missing, Stock


class _Try(NamedTuple):
    is_invalid: bool
    loss: int
    schedule: Schedule
    missing: Missing


def load_live(problem: Problem, schedule: Schedule) -> tuple[Schedule, Missing]:
    """The best of a few ways. If none keeps the rules, the checker will say so."""
    starts = schedule.starts
    by_start = sorted(
        (j for j in problem.paces if starts[j] != HELD), key=lambda j: (starts[j], problem.arrival[j])
    )
    by_priority = sorted(by_start, key=lambda j: -problem.weight[j]) if problem.may_go_short else by_start
    afresh = replace(schedule, takes={})
    ways = [(schedule, by_priority)] if schedule.takes else []
    ways.append((afresh, by_priority))
    if problem.floor and by_priority != by_start:
        ways.append((afresh, by_start))
    best = None
    for suggested, order in ways:
        found = _try(problem, suggested, order, by_start)
        if best is None or found[:2] < best[:2]:
            best = found
        if not best.is_invalid and not best.missing:
            break
    assert best
    return best.schedule, best.missing


def _try(problem: Problem, schedule: Schedule, order: list[int], by_start: list[int]) -> _Try:
    # A truck with no suggestion keeps what it surely needs, as hopeful flows, until its turn comes.
    takes = {**{j: [] for j in order if j in problem.may_go_short}, **schedule.takes}
    board = Board(problem, replace(schedule, takes=takes))
    _top_up(board, order, eager=False)
    if problem.floor:
        _top_up(board, by_start, eager=True)
    loaded = board.schedule()
    missing = missing_from(problem, loaded)
    overfull = problem.floor is not None and board.first_shortage(len(problem.stocks) - 1) is not None
    is_invalid = overfull or any(j not in problem.may_go_short for j, _ in missing)
    return _Try(is_invalid, problem.loss(loaded.starts, missing), loaded, missing)


def _top_up(board: Board, order: Iterable[int], *, eager: bool) -> None:
    """Load each truck again, with all that the others leave for it."""
    board.eager = eager
    for truck in order:
        start, door = board.remove(truck)
        board.place_taking(truck, start, door, board.what_is_there(truck, start))


def loaded_as_goods_come(problem: Problem, schedule: Schedule) -> tuple[Schedule, Missing]:
    """Nobody on a dock leaves goods standing until the last moment."""
    board = Board(problem, schedule)
    _top_up(board, sorted(schedule.takes, key=schedule.starts.__getitem__), eager=True)
    loaded = board.schedule()
    return loaded, missing_from(problem, loaded)


def missing_from(problem: Problem, schedule: Schedule) -> Missing:
    missing = {}
    for truck, taken in schedule.takes.items():
        left = problem.needs(truck)
        for _, stock, units in taken:
            left[stock] -= units
        missing.update({(truck, stock): units for stock, units in left.items() if units})
    return missing


def own_lots(problem: Problem, truck: int) -> list[int]:
    """The lots that no other truck takes from."""
    stocks = problem.products
    return [lot for lot in problem.needs(truck) if all(flow.truck == truck for flow in stocks[lot].takers)]


def with_own_lots_merged(problem: Problem) -> tuple[list[Stock], list[Stock]]:
    """A stock for each live truck with several lots of its own, and the lots that are in none of those.

    Only the sum of such lots has to keep pace, so their merged stock is exact where hopeful flows are not.
    """
    merged, used = [], set()
    for truck, pace in problem.paces.items():
        lots, needs = own_lots(problem, truck), problem.needs(truck)
        if len(lots) < 2:
            continue
        used.update(lots)
        given: dict[tuple[int, int], int] = defaultdict(int)
        for lot in lots:
            for flow in problem.products[lot].givers:
                given[flow.truck, flow.delay] += flow.amount
        taken = pace.put_off([Piece(0, lots[0], sum(needs[lot] for lot in lots))])
        flows = [Flow(feeder, lots[0], units, delay) for (feeder, delay), units in given.items()]
        flows += [Flow(truck, lots[0], -units, delay) for delay, _, units in taken]
        merged.append(Stock(sum(problem.products[lot].opening for lot in lots), flows))
    return merged, [stock for lot, stock in enumerate(problem.products) if lot not in used]
