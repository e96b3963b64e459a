"""Dispatchers: at every slot, waiting trucks take free doors in a given order of preference."""

from collections.abc import Callable, Collection, Sequence
from heapq import merge

from crossdock.solvers.board import Board
from crossdock.solvers.problem import HELD, Problem, Schedule


def arrival_order(problem: Problem) -> list[int]:
    return sorted(problem.all, key=lambda truck: problem.trucks[truck].arrival)


def urgency_order(problem: Problem) -> list[int]:
    """Outbound trucks that gain most for their door time go first, each after the trucks that supply it."""
    late = problem.safe_horizon()

    def urgency(truck: int) -> tuple[float, ...]:
        release = problem.release[truck]
        if problem.pinned[truck]:
            return (0, release)
        due = problem.trucks[truck].due if problem.day.objective == "lateness" else None
        gain = problem.cost(truck, late + 1) - problem.cost(truck, late)
        return (1, due or late, -gain / (problem.duration[truck] + len(problem.flows[truck]) / 2))

    suppliers = [
        sorted(
            (flow for flow in stock.flows if flow.amount > 0), key=lambda flow: -problem.release[flow.truck]
        )
        for stock in problem.products
    ]
    level = [stock.opening for stock in problem.stocks]
    order: dict[int, None] = {}

    def add(truck: int) -> None:
        if truck not in order:
            order[truck] = None
            for flow in problem.flows[truck]:
                level[flow.stock] += flow.amount

    for truck in sorted(problem.outbound, key=urgency):
        for _, stock, amount, _ in problem.flows[truck]:
            while amount < 0 and level[stock] + amount < 0 and suppliers[stock]:
                add(suppliers[stock].pop().truck)
        add(truck)
    return list(order | dict.fromkeys(problem.inbound))


def dispatch(
    problem: Problem,
    order: Sequence[int],
    held: Collection[int],
    tick: Callable[[], None],
    fixed: Schedule | None = None,
) -> Schedule | None:
    """Plan every truck that is not held or already `fixed`. Returns None if the terminal locks up.

    Pins are booked first. `tick` is called once a slot, and may raise to abandon the work.
    """
    board = Board(problem, fixed)
    rank = {truck: position for position, truck in enumerate(order)}
    todo = [truck for truck in order if truck not in held and board.starts[truck] == HELD]
    if not _book_pins(board, [truck for truck in todo if problem.pinned[truck]]):
        return None
    coming = sorted((j for j in todo if not problem.pinned[j]), key=problem.release.__getitem__, reverse=True)
    waiting: list[int] = []
    slot = 0
    while coming or waiting:
        tick()
        slot = slot + 1 if waiting else problem.release[coming[-1]]
        arrived = []
        while coming and problem.release[coming[-1]] <= slot:
            arrived.append(coming.pop())
        if arrived:
            waiting = list(merge(waiting, sorted(arrived, key=rank.__getitem__), key=rank.__getitem__))
        while _start_trucks(board, waiting, slot):
            waiting = [truck for truck in waiting if board.starts[truck] == HELD]
        all_quiet = slot > max(board.blocked).bit_length() + problem.day.transfer_slots
        if waiting and not coming and all_quiet:
            if not _pass_straight_through(board, waiting, slot, tick):
                return None
            waiting = [truck for truck in waiting if board.starts[truck] == HELD]
    return board.schedule()


def _book_pins(board: Board, pinned: list[int]) -> bool:
    problem = board.problem
    for truck in sorted(pinned, key=lambda truck: (len(problem.doors_for[truck]), problem.release[truck])):
        door = board.free_door(truck, problem.release[truck])
        if door is None:
            return False
        board.place(truck, problem.release[truck], door)
    return True


def _start_trucks(board: Board, waiting: list[int], slot: int) -> bool:
    """Give doors to the trucks that can start now. One start can enable another, so callers repeat."""
    problem = board.problem
    started = False
    no_door: set[tuple[int, int]] = set()
    for truck in waiting:
        # Trucks that can use the same doors share one list.
        kind = (id(problem.doors_for[truck]), problem.duration[truck])
        if kind in no_door or not board.is_covered(truck):
            continue
        door = board.free_door(truck, slot)
        if door is None:
            no_door.add(kind)
        elif board.stock_ready(truck) <= slot:
            board.place(truck, slot, door)
            started = True
    return started


def _pass_straight_through(board: Board, waiting: list[int], slot: int, tick: Callable[[], None]) -> bool:
    """On a full floor, unload a truck just as outbound trucks take its goods away."""
    problem = board.problem
    if problem.day.floor_capacity is None:
        return False
    leaving = [truck for truck in waiting if truck in problem.outbound]
    for truck in waiting:
        tick()
        if truck in problem.inbound and (door := board.free_door(truck, slot)) is not None:
            board.place(truck, slot, door)
            _start_trucks(board, leaving, slot + problem.duration[truck] - 1)
            if board.first_shortage(len(problem.products)) is None:
                return True
            for placed in (truck, *leaving):
                if board.starts[placed] != HELD:
                    board.remove(placed)
    return False
