"""The annealing's inner loop, compiled. The schedule keeps every rule between moves.

A move sets one or two trucks down somewhere else. Whoever is in their way is shoved later, and so on down the line;
then the trucks behind each gap slide earlier. So a move costs what it changes, however many trucks the day has.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

# A move that disturbs more trucks than this is given up.
MOST_SHOVES = 60
SCRATCH = 4096

_TRUCK_FIELDS = (
    "start group duration first last workers lag side "
    # Ranges of `Dock.lists`: its door groups, the trucks that it feeds, and those that feed it.
    "groups feeds fed_by lists_end flows flows_end "
    # During a move. `after` and `before` chain the trucks that start together in one door group.
    "after before placed since insists was_start was_group touched best_start best_group"
)
TRUCK = np.dtype([(name, np.int32) for name in _TRUCK_FIELDS.split()], align=True)
FLOW = np.dtype(
    [("amount", np.int64), ("truck", np.int32), ("stock", np.int32), ("delay", np.int32)], align=True
)
# Costs count from where the search began.
TALLY = np.dtype(
    [("random", np.uint64), ("cost", np.float64), ("best", np.float64)]
    + [(name, np.int64) for name in ("move", "logged", "lifted", "doubts", "woken", "longest")]
)
LOG, LIFTED, WOKEN, DOUBT_STOCK, DOUBT_FROM, DOUBT_TO = range(6)


class Dock(NamedTuple):
    trucks: Any  # TRUCK
    cost: Any  # [truck, start]
    room: Any  # [door group, slot]: free doors. The last row is free workers
    open_for: Any  # [door group, slot]: how long it stays open from then
    starting: Any  # [door group, slot]: the first of the trucks that start there, or -1
    lists: Any
    flows: Any  # FLOW, by truck
    level: Any  # [stock, slot]
    takers: Any  # FLOW, by stock
    first_taker: Any  # [stock], and one more
    order: Any  # the trucks that may move, by side and then roughly by start
    scratch: Any  # [LOG and so on, entry]
    tally: Any  # one TALLY


@step
def _below(dock: Dock, limit: int) -> int:
    """Marsaglia's xorshift: several times faster here than NumPy's generator."""
    random = dock.tally[0].random
    random ^= random << np.uint64(13)
    random ^= random >> np.uint64(7)
    dock.tally[0].random = random = random ^ (random << np.uint64(17))
    return np.int64(random >> np.uint64(33)) * limit >> 31  # type: ignore[return-value]


@step
def _book(dock: Dock, j: int, sign: int) -> None:
    truck, room = dock.trucks[j], dock.room
    group, start, crew = np.uint32(truck.group), np.uint32(truck.start), np.uint32(len(room) - 1)
    for slot in range(start, start + np.uint32(truck.duration)):
        room[group, np.uint32(slot)] += sign
    for slot in range(start, start + np.uint32(truck.duration if truck.workers else 0)):
        room[crew, np.uint32(slot)] += sign * truck.workers


@step
def _lift(dock: Dock, j: int) -> None:
    """Take a truck off its door. Its goods stay where they were until it is set down again."""
    truck, tally = dock.trucks[j], dock.tally[0]
    if truck.touched != tally.move:
        truck.touched, truck.was_start, truck.was_group, truck.insists = (
            tally.move,
            truck.start,
            truck.group,
            0,
        )
        dock.scratch[LOG, tally.logged] = j
        tally.logged += 1
    _book(dock, j, 1)
    if truck.before < 0:
        dock.starting[truck.group, truck.start] = truck.after
    else:
        dock.trucks[truck.before].after = truck.after
    if truck.after >= 0:
        dock.trucks[truck.after].before = truck.before
    truck.placed = 0


@step
def _set_down(dock: Dock, j: int, start: int, group: int) -> None:
    truck, tally, scratch = dock.trucks[j], dock.tally[0], dock.scratch
    for k in range(truck.flows, truck.flows_end if start != truck.start else truck.flows):
        flow = dock.flows[k]
        since, until = min(start, truck.start) + flow.delay, max(start, truck.start) + flow.delay
        change, lowest = flow.amount if start < truck.start else -flow.amount, 0
        for slot in range(since, until):
            dock.level[np.uint32(flow.stock), np.uint32(slot)] += change
            lowest = min(lowest, dock.level[np.uint32(flow.stock), np.uint32(slot)])
        if lowest < 0 and change < 0 and tally.doubts < SCRATCH:
            at, tally.doubts = tally.doubts, tally.doubts + 1
            scratch[DOUBT_STOCK, at], scratch[DOUBT_FROM, at], scratch[DOUBT_TO, at] = (
                flow.stock,
                since,
                until,
            )
    tally.cost += dock.cost[j, start] - dock.cost[j, truck.start]
    truck.start, truck.group, truck.placed = start, group, 1
    _book(dock, j, -1)
    truck.before, truck.after, dock.starting[group, start] = -1, dock.starting[group, start], j
    if truck.after >= 0:
        dock.trucks[truck.after].before = j


@step
def _shove(dock: Dock, j: int, since: int) -> None:
    """Lift a truck, to be set down from that slot on."""
    _lift(dock, j)
    dock.trucks[j].since, dock.trucks[j].insists = since, 0
    dock.scratch[LIFTED, dock.tally[0].lifted] = j
    dock.tally[0].lifted += 1


@step
def _fed_from(dock: Dock, j: int) -> int:
    truck = dock.trucks[j]
    ready = truck.first
    for k in range(truck.fed_by, truck.lists_end):
        feeder = dock.trucks[dock.lists[k]]
        ready = max(ready, feeder.start + feeder.lag)
    return ready  # type: ignore[no-any-return]


@step
def _stocked_from(dock: Dock, j: int, since: int) -> int:
    """The first start, from `since` up to its own, that leaves no stock short."""
    truck = dock.trucks[j]
    for k in range(truck.flows, truck.flows_end):
        flow = dock.flows[k]
        for start in range(truck.start, since if flow.amount < 0 else truck.start, -1):
            if dock.level[flow.stock, start - 1 + flow.delay] + flow.amount < 0:
                since = start
                break
    return since


@step
def _in_the_way(dock: Dock, j: int, slot: int, row: int) -> int:
    """Of the trucks that overfill a row of `room` in a slot, one that started last. -1 if none can move."""
    is_crew = row == len(dock.room) - 1
    for start in range(slot, max(0, slot - dock.tally[0].longest), -1):
        found, seen = -1, 0
        for group in range(0 if is_crew else row, row if is_crew else row + 1):
            other = dock.starting[group, start]
            while other >= 0:
                truck = dock.trucks[other]
                if (
                    other != j
                    and start + truck.duration > slot
                    and start < truck.last
                    and (truck.workers or not is_crew)
                ):
                    seen += 1
                    found = other if seen == 1 or _below(dock, seen) == 0 else found
                other = truck.after
        if found >= 0:
            return found
        if start == dock.trucks[j].start and not dock.trucks[j].insists:
            return j
    return -1


@step
def _find_a_door(dock: Dock, j: int) -> bool:
    """Set a lifted truck down in the first slot with a free door, or if it insists, with an open one."""
    truck, room = dock.trucks[j], dock.room
    groups, choices = truck.groups, truck.feeds - truck.groups
    for start in range(max(truck.since, _fed_from(dock, j)), truck.last + 1):
        if truck.insists or room[len(room) - 1, start] >= truck.workers:
            for k in range(-1, 0 if truck.insists or choices == 1 else choices):
                group = truck.group if k < 0 else dock.lists[groups + k]
                if (truck.insists or room[group, start] > 0) and dock.open_for[
                    group, start
                ] >= truck.duration:
                    _set_down(dock, j, start, group)
                    return True
    return False


@step
def _make_way(dock: Dock, j: int) -> bool:
    """Shove the trucks that a truck just set down leaves without a door, workers or goods."""
    truck, room = dock.trucks[j], dock.room
    lowest, group, crew = 0, np.uint32(truck.group), np.uint32(len(room) - 1)
    for at in range(np.uint32(truck.start), np.uint32(truck.start + truck.duration)):
        lowest |= room[group, np.uint32(at)] | room[crew, np.uint32(at)]
    slot, feeds = truck.start + truck.duration * (lowest >= 0), truck.feeds
    while truck.placed:
        while (
            slot < truck.start + truck.duration
            and min(room[truck.group, slot], room[len(room) - 1, slot]) >= 0
        ):
            slot += 1
        if slot < truck.start + truck.duration:
            other = _in_the_way(dock, j, slot, truck.group if room[truck.group, slot] < 0 else len(room) - 1)
            if other < 0:
                return False
            since = slot + (other == j or dock.trucks[other].start < slot)
        else:
            since, other = truck.start + truck.lag, -1
            while feeds < truck.fed_by and other < 0:
                fed = dock.trucks[dock.lists[feeds]]
                other, feeds = dock.lists[feeds] if fed.start < since and fed.placed else -1, feeds + 1
            if other < 0:
                break
        _shove(dock, other, since)
    return True


@step
def _mend_a_stock(dock: Dock) -> bool:
    """Where the latest doubtful stock runs short, shove the last truck that took from it."""
    tally, scratch = dock.tally[0], dock.scratch
    stock, slot, until = (
        scratch[DOUBT_STOCK, tally.doubts - 1],
        scratch[DOUBT_FROM, tally.doubts - 1],
        scratch[DOUBT_TO, tally.doubts - 1],
    )
    while slot < until and dock.level[stock, slot] >= 0:
        slot += 1
    if slot == until:
        tally.doubts -= 1
        return True
    other, delay, latest = -1, 0, -1
    for k in range(dock.first_taker[stock], dock.first_taker[stock + 1]):
        taker = dock.takers[k]
        truck = dock.trucks[taker.truck]
        if (
            latest < truck.start + taker.delay <= slot
            and truck.start < truck.last
            and not (truck.touched == tally.move and truck.insists)
        ):
            other, delay, latest = taker.truck, taker.delay, truck.start + taker.delay
    while slot < dock.level.shape[1] and dock.level[stock, slot] < 0:
        slot += 1
    if other >= 0:
        _shove(dock, other, slot - delay)
    return other >= 0


@step
def _settle(dock: Dock, too_dear: float) -> bool:
    """Set down every lifted truck, earliest first. False if that fails, or costs too much to be worth finishing."""
    tally, lifted, shoves = dock.tally[0], dock.scratch[LIFTED], 0
    while tally.lifted or tally.doubts:
        if not tally.lifted:
            if tally.doubts == SCRATCH or not _mend_a_stock(dock):
                return False
            continue
        next_up = 0
        for k in range(1, tally.lifted):
            if dock.trucks[lifted[k]].since < dock.trucks[lifted[next_up]].since:
                next_up = k
        j, shoves = lifted[next_up], shoves + 1
        tally.lifted -= 1
        lifted[next_up] = lifted[tally.lifted]
        if (
            shoves > MOST_SHOVES
            or tally.cost > too_dear
            or not _find_a_door(dock, j)
            or not _make_way(dock, j)
        ):
            return False
    return True


@step
def _wake(dock: Dock, j: int) -> None:
    tally = dock.tally[0]
    dock.scratch[WOKEN, tally.woken] = j
    tally.woken += tally.woken < SCRATCH - 1


@step
def _wake_those_behind(dock: Dock, j: int, was_start: int, was_group: int) -> None:
    """List the trucks that waited for this one's door, workers or goods."""
    truck = dock.trucks[j]
    end = was_start + truck.duration
    for group in range(
        0 if truck.workers else was_group, len(dock.starting) if truck.workers else was_group + 1
    ):
        other = dock.starting[group, end] if dock.room[group, end - 1] > 0 else -1
        while other >= 0:
            _wake(dock, other)
            other = dock.trucks[other].after
    for k in range(truck.feeds, truck.fed_by if truck.start < was_start else truck.feeds):
        if dock.trucks[dock.lists[k]].start == was_start + truck.lag:
            _wake(dock, dock.lists[k])
    for k in range(truck.flows, truck.flows_end):
        flow = dock.flows[k]
        if (flow.amount > 0) == (truck.start < was_start):
            since, until = min(was_start, truck.start) + flow.delay, max(was_start, truck.start) + flow.delay
            for at in range(dock.first_taker[flow.stock], dock.first_taker[flow.stock + 1]):
                if since < dock.trucks[dock.takers[at].truck].start + dock.takers[at].delay <= until:
                    _wake(dock, dock.takers[at].truck)


@step
def _close_gaps(dock: Dock) -> None:
    tally, room, moved, seen = dock.tally[0], dock.room, dock.tally[0].logged, 0
    tally.woken = 0
    while seen < moved or tally.woken:
        if seen < moved:
            j, seen = dock.scratch[LOG, seen], seen + 1
            was_start, was_group = dock.trucks[j].was_start, dock.trucks[j].was_group
            _wake(dock, j)
        else:
            tally.woken -= 1
            j = dock.scratch[WOKEN, tally.woken]
            truck = dock.trucks[j]
            start = was_start = truck.start
            was_group = truck.group
            if start <= truck.first or room[was_group, start - 1] < 1:
                continue
            ready = _fed_from(dock, j)
            while (
                start > ready
                and room[was_group, start - 1] > 0
                and room[len(room) - 1, start - 1] >= truck.workers
            ):
                start -= 1
            start = _stocked_from(dock, j, start)
            if start == was_start:
                continue
            _lift(dock, j)
            _set_down(dock, j, start, was_group)
        _wake_those_behind(dock, j, was_start, was_group)


@step
def _may_use(dock: Dock, j: int, group: int) -> bool:
    found = False
    for k in range(dock.trucks[j].groups, dock.trucks[j].feeds):
        found |= dock.lists[k] == group
    return found


@step
def _propose(dock: Dock, reach: int) -> bool:
    """Of two trucks that start near each other, put the later before the earlier, or the earlier after the later."""
    rank = _below(dock, len(dock.order))
    reach = reach >> _below(dock, 4) if _below(dock, 16) else 4 * reach
    other = rank + (_below(dock, 1 + reach) + 1) * (2 * _below(dock, 2) - 1)
    if not 0 <= other < len(dock.order):
        return False
    a, b = dock.order[rank], dock.order[other]
    a, b = (a, b) if dock.trucks[a].start <= dock.trucks[b].start else (b, a)
    early, late, kind = dock.trucks[a], dock.trucks[b], _below(dock, 16)
    if early.side != late.side:
        return False
    swaps, early_start, early_group, late_start, late_group = (
        kind < 8,
        early.start,
        early.group,
        late.start,
        late.group,
    )
    if kind < 12:
        since = max(early_start, _fed_from(dock, b))
        since = _stocked_from(dock, b, since) if _below(dock, 2) else since
        if since >= late_start and early_group == late_group:
            return False
        first, group = b, early_group
    else:
        first, group, since = (
            a,
            late_group,
            max(
                early_start + 1,
                late_start + late.duration * _below(dock, 2) - early.duration * _below(dock, 2),
            ),
        )
    for k in range(2 if swaps else 1):
        _shove(dock, a if k else first, max(since + 1, late_start * _below(dock, 2)) if k else since)
    dock.trucks[first].insists = 1
    if _may_use(dock, first, group):
        dock.trucks[first].group = group
    if swaps and _may_use(dock, a, late_group):
        early.group = late_group
    return True


@step
def _undo(dock: Dock) -> None:
    for k in range(dock.tally[0].logged):
        j = dock.scratch[LOG, k]
        if dock.trucks[j].placed:
            _lift(dock, j)
        _set_down(dock, j, dock.trucks[j].was_start, dock.trucks[j].was_group)


@step
def _sort_order(dock: Dock) -> None:
    trucks, order = dock.trucks, dock.order
    for k in range(1, len(order)):
        j, at = order[k], k
        while (
            at
            and trucks[order[at - 1]].side == trucks[j].side
            and trucks[order[at - 1]].start > trucks[j].start
        ):
            order[at], at = order[at - 1], at - 1
        order[at] = j


@kernel
def anneal(dock: Dock, moves: int, heat: float, reach: int, hope: float) -> None:
    """Make moves at one temperature. A move is dropped once it costs `hope` more than could be accepted."""
    tally, since_best = dock.tally[0], 0
    for move in range(moves):
        if move % (4 * len(dock.order)) == 0:
            _sort_order(dock)
        tally.move, tally.logged, tally.lifted, tally.doubts = tally.move % 2**30 + 1, 0, 0, 0
        before, since_best = tally.cost, since_best + 1
        if not _propose(dock, reach):
            continue
        limit = before - heat * math.log((_below(dock, 2**30) + 1) / 2**30)
        settled = _settle(dock, limit + hope)
        if settled:
            _close_gaps(dock)
        if not settled or tally.cost > limit:
            _undo(dock)
            tally.cost = before
        if tally.cost < tally.best - 1e-6 and 32 * since_best >= len(dock.trucks):
            tally.best, since_best = tally.cost, 0
            for truck in dock.trucks:
                truck.best_start, truck.best_group = truck.start, truck.group
