"""What each truck takes, settled for one anneal, so that only times and doors are left to choose."""

from collections import defaultdict, deque
from dataclasses import replace
from typing import NamedTuple

from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule, Takes
from crossdock.solvers.problem.stocks import Flow
from crossdock.solvers.runtime.tidy import hand_out_doors

_LARGEST_LOAD = 2**48
# In place of a feeder, for opening stock.
_OPENING = -1


class Peg(NamedTuple):
    """So many units for a live truck, which are ready `lag` slots after their feeder starts."""

    feeder: int
    fed: int
    lag: int
    units: int


class FixedLoads:
    """A live truck is pegged to the deliveries that it now gets, and loads them in whatever order they come.

    Without `pegging`, or if the floor needs it, each keeps the order in which it loads and takes whichever goods are there.
    """

    def __init__(self, problem: Problem, schedule: Schedule, *, pegging: bool = True) -> None:
        self.problem, self.paces = problem, problem.paces
        self.pegs: list[Peg] = []
        self._takes: Takes = {}
        # By pegged truck, its parts of its feeders' flows.
        self._sources: dict[int, list[Flow]] = defaultdict(list)
        self.shares_lots = False
        if not problem.paces:
            return
        board = Board(problem, schedule)
        board.reload(eager=False)
        # Taking goods late may overfill the floor. Then they are taken as they come, and each keeps its delay.
        if problem.floor and board.first_shortage(len(problem.stocks) - 1) is not None:
            board.reload(eager=True)
            pegging = False
        self._takes = board.schedule().takes
        flows = {j: problem.flows_taking(j, taken) for j, taken in self._takes.items()}
        self.problem = problem.with_flows(flows)
        self.shares_lots = any(len({flow.truck for flow in stock.takers}) > 1 for stock in problem.products)
        if pegging and all(pace.full <= _LARGEST_LOAD for pace in problem.paces.values()):
            self._peg(schedule.starts)

    def _peg(self, starts: list[int]) -> None:
        """First in, first out."""
        problem, units = self.problem, defaultdict[tuple[int, int, int], int](int)
        for index, stock in enumerate(problem.products):
            waiting = deque(sorted(stock.givers, key=lambda flow: starts[flow.truck] + flow.delay))
            waiting.appendleft(Flow(_OPENING, index, stock.opening, 0))
            takers = (flow for flow in stock.takers if starts[flow.truck] != HELD)
            for fed, _, amount, _ in sorted(takers, key=lambda flow: starts[flow.truck] + flow.delay):
                need = -amount
                while need and waiting:
                    source = waiting.popleft()
                    if source.amount > need:
                        waiting.appendleft(source._replace(amount=source.amount - need))
                    if (taken := min(need, source.amount)) > 0:
                        self._sources[fed].append(source._replace(amount=taken))
                        units[source.truck, fed, source.delay] += taken
                        need -= taken
        self.pegs = [Peg(*key, amount) for key, amount in units.items() if key[0] != _OPENING]
        lots = len(problem.products)
        self.problem = problem.with_flows(
            {j: [f for f in problem.flows[j] if f.stock >= lots] for j in self._takes}
        )

    def schedule(self, starts: list[int], groups: list[int]) -> Schedule:
        takes = dict(self._takes)
        for j, sources in self._sources.items():
            ready = [0 if feeder == _OPENING else starts[feeder] + delay for feeder, _, _, delay in sources]
            pieces = [
                Piece(slot, source.stock, source.amount) for slot, source in zip(ready, sources, strict=True)
            ]
            takes[j] = list(self.paces[j].put_off(sorted(pieces)))
        return replace(hand_out_doors(self.problem, starts, groups), takes=takes)
