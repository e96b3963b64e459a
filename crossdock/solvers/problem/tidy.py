"""Turns start slots into a finished schedule: doors handed out, and no pointless waiting."""

from collections.abc import Sequence

from crossdock.core.values.slot_bits import stay_bits
from crossdock.solvers.problem.board import Board, Gaps
from crossdock.solvers.problem.problem import HELD, Problem, Schedule
from crossdock.solvers.problem.sharing import share_out
from crossdock.solvers.problem.stocks import Missing


def hand_out_doors(problem: Problem, starts: Sequence[int], groups: Sequence[int]) -> Schedule:
    """Give each truck a door of its group. Taking trucks by start slot never fails while a group has room."""
    free_from = [0] * len(problem.day.doors)
    doors = [-1] * len(starts)
    for truck in sorted(problem.all, key=starts.__getitem__):
        if starts[truck] != HELD:
            options = problem.groups[groups[truck]].doors
            doors[truck] = next((door for door in options if free_from[door] <= starts[truck]), options[0])
            free_from[doors[truck]] = starts[truck] + problem.duration[truck]
    return Schedule(list(starts), doors)


def pull_forward(problem: Problem, schedule: Schedule) -> Schedule:
    """Start trucks earlier, one at a time, until none can."""
    board = Board(problem, schedule)
    moved = True
    while moved:
        moved, gaps = False, Gaps(board)
        for truck in sorted(problem.all, key=board.starts.__getitem__):
            if board.starts[truck] > problem.release[truck] and _might_move(board, gaps, truck):
                moved |= _pull(board, truck)
    return board.schedule()


def _might_move(board: Board, gaps: Gaps, truck: int) -> bool:
    problem, start = board.problem, board.starts[truck]
    release, workers = problem.release[truck], problem.workers[truck]
    # Its own stay may be all that stands in the way: at its door, or among the workers.
    door_before = not board.blocked[board.doors[truck]] >> (start - 1) & 1
    other_door = workers and gaps.at_a_door(truck) & stay_bits(release, start - release)
    slides = (door_before or other_door) and not board.short_handed[workers] >> (start - 1) & 1
    return bool(slides or gaps.first(truck, release) < start) and not board.waits_for_stock(truck)


def _pull(board: Board, truck: int) -> bool:
    start, door, release = board.starts[truck], board.doors[truck], board.problem.release[truck]
    board.remove(truck)
    since = max(release, board.stock_ready(truck))
    earlier = board.first_gap(truck, since) if since < start else (start, door)
    board.place(truck, *(earlier if earlier[0] < start else (start, door)))
    return earlier[0] < start


def finished(problem: Problem, schedule: Schedule, missing: Missing) -> tuple[Schedule, Missing]:
    """Pull a valid schedule forward. Goods that then come in time are shared out, and it is pulled again."""
    while True:
        schedule = pull_forward(problem.taking(missing), schedule)
        fewer = share_out(problem, schedule.starts) if missing else missing
        if problem.loss(schedule.starts, fewer) >= problem.loss(schedule.starts, missing):
            return schedule, missing
        missing = fewer
