"""Hands the doors out again, at the same times, so that a vehicle that reloads stays at its door."""

from crossdock.solvers.construct.old_doors import with_old_doors
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule

# The doors that are tried for a vehicle: where it unloads, where it loads, and then others.
_DOORS_TRIED = 4


def could_keep_doors(problem: Problem) -> bool:
    return any(
        set(problem.groups_for[first]) & set(problem.groups_for[second]) for first, second in problem.vehicles
    )


def door_changes(problem: Problem, schedule: Schedule) -> int:
    doors = schedule.doors
    return sum(
        schedule.starts[second] != HELD and doors[first] != doors[second]
        for first, second in problem.vehicles
    )


def with_doors_kept(problem: Problem, schedule: Schedule) -> Schedule:
    for choice in range(_DOORS_TRIED):
        wanted = Schedule(schedule.starts, [-1] * len(problem.all))
        for halves in problem.vehicles:
            if doors := _doors_for_both(problem, schedule, halves):
                stays = schedule.doors[halves[0]] == schedule.doors[halves[1]]
                for half in halves:
                    wanted.doors[half] = doors[0 if stays else choice % len(doors)]
        tried = with_old_doors(problem, schedule, wanted)
        if door_changes(problem, tried) < door_changes(problem, schedule):
            schedule = tried
    return schedule


def _doors_for_both(problem: Problem, schedule: Schedule, halves: tuple[int, int]) -> list[int]:
    """Those at which it stands now come first."""
    if schedule.starts[halves[1]] == HELD:
        return []
    first, second = (set(problem.open_doors(half, schedule.starts[half])) for half in halves)
    in_turn = dict.fromkeys([*(schedule.doors[half] for half in halves), *sorted(first)])
    return [door for door in in_turn if door in first and door in second]
