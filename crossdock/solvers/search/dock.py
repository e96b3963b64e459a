"""Lays a valid schedule out in the arrays that the annealing kernel works on."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.precedences import Links, ready_after
from crossdock.solvers.problem.problem import HELD, Problem, Schedule
from crossdock.solvers.problem.tables import capacity_table, open_for_table
from crossdock.solvers.problem.tidy import hand_out_doors
from crossdock.solvers.search.ejection_kernel import FLOW, SCRATCH, TALLY, TRUCK, Dock

_LARGEST_AMOUNT = 2**48
_LARGEST_TABLE = 12_000_000


def horizon_for(problem: Problem, schedule: Schedule) -> int | None:
    """Slots enough for trucks to move well past the schedule's end; None if the tables would be too large."""
    slots = (
        problem.last_slot(schedule.starts) + 3 * max(problem.duration) + 2 * problem.day.transfer_slots + 8
    )
    return slots if slots * len(problem.all) <= _LARGEST_TABLE else None


def dock_of(problem: Problem, links: Links, first: Sequence[int], slots: int, seed: int) -> Dock:
    """With no truck placed yet, and no costs. No truck starts before its `first`."""
    count = len(problem.all)
    trucks = np.zeros(count, dtype=TRUCK)
    trucks["duration"], trucks["workers"], trucks["first"] = problem.duration, problem.workers, first
    trucks["lag"] = [ready_after(problem, j) for j in problem.all]
    trucks["last"] = np.minimum(problem.latest, slots - trucks["lag"] - 2)
    # Trucks trade places only within a side, unless the sides compete for doors or workers.
    apart = not any(problem.workers) and not any(
        min(g.trucks) in problem.inbound and max(g.trucks) in problem.outbound
        for g in problem.groups
        if g.trucks
    )
    trucks["side"][len(problem.inbound) :] = apart
    own: list[tuple[list[int], ...]] = [(problem.groups_for[j], [], []) for j in problem.all]
    for feeder, fed in links.waits:
        own[feeder][1].append(fed)
        own[fed][2].append(feeder)
    edges = np.array(list(accumulate((len(part) for parts in own for part in parts), initial=0)))
    trucks["groups"], trucks["feeds"], trucks["fed_by"], trucks["lists_end"] = (
        edges[:-1:3],
        edges[1::3],
        edges[2::3],
        edges[3::3],
    )
    stocks = [stock.relaxed(_LARGEST_AMOUNT) for stock in links.pooled]
    flows = np.array(
        [(f.amount, f.truck, row, f.delay) for row, stock in enumerate(stocks) for f in stock.flows],
        dtype=FLOW,
    )
    takers, flows = flows[flows["amount"] < 0], flows[np.argsort(flows["truck"], kind="stable")]
    trucks["flows"], trucks["flows_end"] = (
        np.searchsorted(flows["truck"], problem.all, side) for side in ("left", "right")
    )
    tally = np.zeros(1, dtype=TALLY)
    tally["random"], tally["longest"] = seed % 2**31 * 2654435761 + 88172645463325252, max(problem.duration)
    room = capacity_table(problem, slots).astype(np.int32)
    return Dock(
        trucks,
        np.zeros((count, slots)),
        room,
        open_for_table(room[:-1]),
        np.full(room[:-1].shape, -1, dtype=np.int32),
        np.array([entry for parts in own for part in parts for entry in part], dtype=np.int32),
        flows,
        np.repeat(
            np.array([min(stock.opening, 2**61) for stock in stocks], dtype=np.int64)[:, None], slots, axis=1
        ),
        takers,
        np.searchsorted(takers["stock"], np.arange(len(stocks) + 1)),
        np.zeros(0, dtype=np.int32),
        np.zeros((6, SCRATCH + count), dtype=np.int32),
        tally,
    )


def placed(empty: Dock, starts: Ints, groups: Ints) -> Dock:
    """A copy of an empty dock with the trucks on it, other than those that are `HELD`."""
    trucks, room, starting, tally = (
        part.copy() for part in (empty.trucks, empty.room, empty.starting, empty.tally)
    )
    planned = np.flatnonzero(starts != HELD)
    trucks["start"] = trucks["best_start"] = starts
    trucks["group"] = trucks["best_group"] = groups
    trucks["placed"][planned] = 1
    busy = np.zeros_like(room)
    for slot, sign in ((starts, 1), (starts + trucks["duration"], -1)):
        np.add.at(busy, (groups[planned], slot[planned]), sign)
        np.add.at(busy[-1], slot[planned], sign * trucks["workers"][planned])
    room -= np.cumsum(busy, axis=1, dtype=np.int32)
    chain = planned[np.lexsort((starts[planned], groups[planned]))]
    together = (np.diff(starts[chain]) == 0) & (np.diff(groups[chain]) == 0)
    trucks["after"] = trucks["before"] = -1
    trucks["after"][chain[:-1][together]], trucks["before"][chain[1:][together]] = (
        chain[1:][together],
        chain[:-1][together],
    )
    heads = chain[trucks["before"][chain] < 0]
    starting[groups[heads], starts[heads]] = heads
    changes, flows = np.zeros_like(empty.level), empty.flows
    np.add.at(changes, (flows["stock"], starts[flows["truck"]] + flows["delay"]), flows["amount"])
    movable = planned[trucks["first"][planned] < trucks["last"][planned]]
    order = movable[np.lexsort((starts[movable], trucks["side"][movable]))].astype(np.int32)
    level = empty.level + np.cumsum(changes, axis=1)
    return empty._replace(
        trucks=trucks,
        cost=empty.cost.copy(),
        room=room,
        starting=starting,
        tally=tally,
        order=order,
        level=level,
    )


def reprice(dock: Dock, cost: Floats) -> None:
    """Change the costs. The schedule as it stands becomes the best."""
    dock.cost[:] = cost
    dock.trucks["best_start"], dock.trucks["best_group"] = dock.trucks["start"], dock.trucks["group"]
    dock.tally["cost"] = dock.tally["best"] = 0


def places_of(problem: Problem, schedule: Schedule) -> tuple[Ints, Ints]:
    """Each truck's start and door group."""
    return np.array(schedule.starts), np.array([problem.group_of.get(door, 0) for door in schedule.doors])


def best_schedule(problem: Problem, dock: Dock) -> Schedule:
    return hand_out_doors(problem, dock.trucks["best_start"].tolist(), dock.trucks["best_group"].tolist())
