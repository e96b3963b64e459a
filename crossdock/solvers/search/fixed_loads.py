"""What each truck takes, settled for one anneal, so that only times and doors are left to choose."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.live_loading import own_lots
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import Schedule, Takes
from crossdock.solvers.problem.tidy import hand_out_doors

_LARGEST_LOAD = 2**48


class Peg(NamedTuple):
    """So many units for a live truck, which are ready `lag` slots after their feeder starts."""

    feeder: int
    fed: int
    lag: int
    units: int


class FixedLoads:
    """A live truck keeps the order in which it loads, and takes each unit as late as it may.

    With `pegging`, one that shares no lot is pegged to its feeders instead, and loads in whatever order they come.
    """

    def __init__(self, problem: Problem, schedule: Schedule, *, pegging: bool = True) -> None:
        self.problem, self.paces = problem, problem.paces
        self.pegs: list[Peg] = []
        self._takes: Takes = {}
        if not problem.paces:
            return
        board = Board(problem, schedule)
        board.reload(eager=False)
        # Taking goods late may overfill the floor. Then they are taken as they come, and each keeps its delay.
        if problem.floor and board.first_shortage(len(problem.stocks) - 1) is not None:
            board.reload(eager=True)
            pegging = False
        takes: dict[int, list[Piece]] = {j: list(taken) for j, taken in board.schedule().takes.items()}
        flows = {j: problem.flows_taking(j, taken) for j, taken in takes.items()}
        for j in list(takes) if pegging else ():
            if len(own_lots(problem, j)) == len(problem.needs(j)) and problem.paces[j].full <= _LARGEST_LOAD:
                self.pegs += _pegs(problem, j, schedule.starts)
                flows[j] = [flow for flow in flows[j] if flow.stock >= len(problem.products)]
                del takes[j]
        self.problem, self._takes = problem.with_flows(flows), takes

    def schedule(self, starts: list[int], groups: list[int]) -> Schedule:
        return replace(hand_out_doors(self.problem, starts, groups), takes=self._takes)


def _pegs(problem: Problem, truck: int, starts: list[int]) -> list[Peg]:
    """It is pegged to the first deliveries of each lot."""
    units: dict[tuple[int, int], int] = defaultdict(int)
    for lot, need in problem.needs(truck).items():
        stock = problem.products[lot]
        need -= stock.opening
        for flow in sorted(stock.givers, key=lambda flow: starts[flow.truck] + flow.delay):
            if need > 0:
                units[flow.truck, flow.delay] += min(need, flow.amount)
                need -= flow.amount
    return [Peg(feeder, truck, lag, amount) for (feeder, lag), amount in units.items()]
