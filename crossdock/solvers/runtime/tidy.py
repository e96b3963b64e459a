"""Turns start slots into a finished schedule: doors handed out, and no pointless waiting."""

from collections.abc import Mapping, Sequence

from crossdock.core.values.slot_bits import stay_bits
from crossdock.solvers.problem.board import Board, Gaps
from crossdock.solvers.problem.live_loading import loaded_as_goods_come
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.problem.sharing import share_out
from crossdock.solvers.problem.stocks import Missing


def hand_out_doors(
    problem: Problem, starts: Sequence[int], groups: Sequence[int], fixed: Mapping[int, int] | None = None
) -> Schedule:
    """Give each truck a door of its group. Taking trucks by start slot never fails while a group has room.

    `fixed` gives the doors of trucks that have started. They are the earliest, so the rest still fit.
    """
    fixed = fixed or {}
    free_from = [0] * len(problem.day.doors)
    doors = [-1] * len(starts)
    for truck in sorted(problem.all, key=lambda j: (j not in fixed, starts[j])):
        if starts[truck] == HELD:
            continue
        options = [fixed[truck]] if truck in fixed else problem.groups[groups[truck]].doors
        doors[truck] = next((door for door in options if free_from[door] <= starts[truck]), options[0])
        free_from[doors[truck]] = starts[truck] + problem.duration[truck]
    return Schedule(list(starts), doors)


def pull_forward(problem: Problem, schedule: Schedule, *, eager: bool = False) -> Schedule:
    """Start trucks earlier, one at a time, until none can."""
    board = Board(problem, schedule)
    board.eager |= eager
    any_pulled = True
    while any_pulled:
        any_pulled, gaps = False, Gaps(board)
        for truck in sorted(problem.all, key=board.starts.__getitem__):
            if board.starts[truck] > problem.release[truck] and _might_start_earlier(board, gaps, truck):
                any_pulled |= pull(board, truck)
    return board.schedule()


def _might_start_earlier(board: Board, gaps: Gaps, truck: int) -> bool:
    """A quick test, which is never wrong when it says no."""
    problem, start = board.problem, board.starts[truck]
    release, workers = problem.release[truck], problem.workers[truck]
    slot_before = 1 << (start - 1)
    # Its own stay may be all that stands in the way: at its door, or among the workers.
    door_before = not board.blocked[board.doors[truck]] & slot_before
    other_door = workers and gaps.at_a_door(truck) & stay_bits(release, start - release)
    slides = (door_before or other_door) and not board.short_handed[workers] & slot_before
    return bool(slides or gaps.first(truck, release) < start) and not board.waits_for_stock(truck)


def pull(board: Board, truck: int) -> bool:
    """Start one truck as early as the others let it. Returns whether that is earlier than before."""
    start, door = board.remove(truck)
    since = max(board.problem.release[truck], board.stock_ready(truck))
    if since < start and (gap := board.first_gap(truck, since))[0] < start:
        board.place(truck, *gap)
        return True
    board.place(truck, start, door)
    return False


def finished(problem: Problem, schedule: Schedule, missing: Missing) -> tuple[Schedule, Missing]:
    """Pull a valid schedule forward. Goods that then come in time are shared out, and it is pulled again."""
    while True:
        schedule = pull_forward(problem.taking(missing), schedule)
        if not missing:
            break
        shared, fewer = share_out(problem, schedule)
        if problem.loss(schedule.starts, fewer) >= problem.loss(schedule.starts, missing):
            break
        schedule, missing = shared, fewer
    # Taking goods sooner may clear the floor, or leave shared goods for another truck.
    while problem.paces:
        schedule, missing = loaded_as_goods_come(problem, schedule)
        pulled = pull_forward(problem.taking(missing), schedule, eager=True)
        if pulled.starts == schedule.starts:
            break
        schedule = pulled
    return schedule, missing
