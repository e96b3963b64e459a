"""The annealing's inner loop, compiled. The schedule keeps every rule between trials.

A trial is an ejection chain. It sets a few trucks down somewhere else. Whoever is in their way is shoved later,
and so on down the line; then the trucks behind each gap slide earlier. So a trial takes as long as what it changes,
however many trucks the day has.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

# A trial that disturbs more trucks than this is given up.
MOST_SHOVES = 60
SCRATCH = 4096
# The trucks in one trade, and the draws that a trial makes to find one.
MOST_TRADED, TRADE_DRAWS = 5, 4

_TRUCK_FIELDS = (
    "start group duration first last workers side "
    # Ranges of `Dock.lists`: its door groups, the trucks that it feeds, and those that feed it.
    "groups feeds fed_by lists_end flows flows_end "
    # During a trial. `after` and `before` chain the trucks that start together in one door group.
    "after before placed went_later since insists was_start was_group touched best_start best_group"
)
# `full` is the load whose pace a pegged truck keeps.
TRUCK = np.dtype([("full", np.int64), *((name, np.int32) for name in _TRUCK_FIELDS.split())], align=True)
FLOW = np.dtype(
    [("amount", np.int64), ("truck", np.int32), ("stock", np.int32), ("delay", np.int32)], align=True
)
# Costs count from where the search began.
TALLY = np.dtype(
    [("random", np.uint64), ("cost", np.float64), ("best", np.float64), ("ramp", np.float64)]
    + [(name, np.int64) for name in ("trial", "logged", "lifted", "doubts", "woken", "longest", "awaited")]
)
SCRATCH_ROWS = 9
LOG, LIFTED, WOKEN, DOUBT_STOCK, DOUBT_FROM, DOUBT_TO, TRADED, TRADED_START, TRADED_GROUP = range(
    SCRATCH_ROWS
)


class Dock(NamedTuple):
    trucks: Any  # TRUCK
    cost: Any  # [truck, start]
    room: Any  # [door group, slot]: free doors. The last row is free workers
    open_for: Any  # [door group, slot]: how long it stays open from then
    starting: Any  # [door group, slot]: the first of the trucks that start there, or -1
    lists: Any
    lags: Any  # beside `lists`: the fed truck starts at least so many slots after its feeder
    pegged: Any  # beside `lists`: if not 0, so many units are ready after the lag, and the fed truck need only keep pace
    flows: Any  # FLOW, by truck
    level: Any  # [stock, slot]
    weight: Any  # [stock]: if not 0 it may run short, at this cost for each unit of its deepest shortage
    penalty: Any  # [stock]: that cost now. Each unit and slot of shortage adds `ramp` times as much, to lead the way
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
    if truck.workers:
        for slot in range(start, start + np.uint32(truck.duration)):
            room[crew, np.uint32(slot)] += sign * truck.workers


@step
def _lift(dock: Dock, j: int) -> None:
    """Take a truck off its door. Its goods stay where they were until it is set down again."""
    truck, tally = dock.trucks[j], dock.tally[0]
    if truck.touched != tally.trial:
        truck.touched, truck.insists = tally.trial, 0
        truck.was_start, truck.was_group = truck.start, truck.group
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
def _weigh_shortage(dock: Dock, stock: int) -> None:
    deepest = area = 0
    for slot in range(np.uint32(dock.level.shape[1])):
        short = min(0, dock.level[np.uint32(stock), np.uint32(slot)])
        deepest, area = min(deepest, short), area + short
    penalty = -dock.weight[stock] * (deepest + dock.tally[0].ramp * area)
    dock.tally[0].cost += penalty - dock.penalty[stock]
    dock.penalty[stock] = penalty


@step
def _shift_goods(dock: Dock, j: int, start: int) -> None:
    """Change the stocks between a truck's old start and its new one. Those that may now run short are doubted."""
    truck, tally, scratch = dock.trucks[j], dock.tally[0], dock.scratch
    for k in range(truck.flows, truck.flows_end):
        flow = dock.flows[k]
        since, until = min(start, truck.start) + flow.delay, max(start, truck.start) + flow.delay
        change = flow.amount if start < truck.start else -flow.amount
        lowest = 0
        for slot in range(since, until):
            dock.level[np.uint32(flow.stock), np.uint32(slot)] += change
            lowest = min(lowest, dock.level[np.uint32(flow.stock), np.uint32(slot)])
        if dock.weight[flow.stock] > 0:
            if k + 1 == truck.flows_end or dock.flows[k + 1].stock != flow.stock:
                _weigh_shortage(dock, flow.stock)
        elif lowest < 0 and change < 0 and tally.doubts < SCRATCH:
            scratch[DOUBT_STOCK, tally.doubts] = flow.stock
            scratch[DOUBT_FROM, tally.doubts], scratch[DOUBT_TO, tally.doubts] = since, until
            tally.doubts += 1


@step
def _set_down(dock: Dock, j: int, start: int, group: int) -> None:
    truck, tally = dock.trucks[j], dock.tally[0]
    if start != truck.start:
        _shift_goods(dock, j, start)
    tally.cost += dock.cost[j, start] - dock.cost[j, truck.start]
    truck.went_later = start > truck.start
    truck.start, truck.group, truck.placed = start, group, 1
    _book(dock, j, -1)
    truck.before, truck.after = -1, dock.starting[group, start]
    dock.starting[group, start] = j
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
    """The first start that its feeders allow. The one that decides it, or -1, is left in `awaited`."""
    truck = dock.trucks[j]
    first, end = np.uint32(truck.fed_by), np.uint32(truck.lists_end)
    ready, awaited = truck.first, -1
    for k in range(first, end):
        start = dock.trucks[np.uint32(dock.lists[k])].start + dock.lags[k]
        if start > ready and dock.pegged[k]:
            # It may start sooner, by the slots that it spends on goods that are ready before these.
            sooner = truck.full
            for other in range(first, end):
                is_as_late = dock.trucks[np.uint32(dock.lists[other])].start + dock.lags[other] >= start
                sooner -= dock.pegged[other] if is_as_late else 0
            start -= np.int64(np.uint64(sooner * truck.duration) // np.uint64(truck.full))
        if start > ready:
            ready, awaited = start, dock.lists[k]
    dock.tally[0].awaited = awaited
    return ready  # type: ignore[no-any-return]


@step
def _stocked_from(dock: Dock, j: int, since: int) -> int:
    """The first start, from `since` up to its own, that leaves no stock short."""
    truck = dock.trucks[j]
    for k in range(truck.flows, truck.flows_end):
        flow = dock.flows[k]
        if flow.amount >= 0:
            continue
        for start in range(truck.start, since, -1):
            slot = start - 1 + flow.delay
            level = dock.level[flow.stock, slot] + flow.amount
            # Its earlier takes from the same stock may come forward past that slot too.
            for other in range(k - 1, truck.flows - 1, -1):
                if dock.flows[other].stock != flow.stock or truck.start + dock.flows[other].delay <= slot:
                    break
                level += dock.flows[other].amount
            if level < 0:
                since = start
                break
    return since


@step
def _in_the_way(dock: Dock, j: int, slot: int, row: int) -> int:
    """Of the trucks that overfill a row of `room` in a slot, one that started last. -1 if none can move."""
    is_crew = row == len(dock.room) - 1
    first_group, end_group = (0, row) if is_crew else (row, row + 1)
    for start in range(slot, max(0, slot - dock.tally[0].longest), -1):
        found, seen = -1, 0
        for group in range(first_group, end_group):
            other = dock.starting[group, start]
            while other >= 0:
                truck = dock.trucks[other]
                is_there = start + truck.duration > slot and (truck.workers > 0 or not is_crew)
                if other != j and is_there and start < truck.last:
                    # Reservoir sampling: each of them is as likely to be chosen.
                    seen += 1
                    if seen == 1 or _below(dock, seen) == 0:
                        found = other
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
    others = truck.feeds - truck.groups
    if truck.insists or others == 1:
        others = 0
    for start in range(max(truck.since, _fed_from(dock, j)), truck.last + 1):
        if not truck.insists and room[len(room) - 1, start] < truck.workers:
            continue
        # Its own door group is tried first, as -1.
        for k in range(-1, others):
            group = truck.group if k < 0 else dock.lists[truck.groups + k]
            has_room = truck.insists or room[group, start] > 0
            if has_room and dock.open_for[group, start] >= truck.duration:
                _set_down(dock, j, start, group)
                return True
    return False


@step
def _make_way(dock: Dock, j: int) -> bool:
    """Shove the trucks that a truck just set down leaves without a door, workers or goods.

    One loop does it all, as each call of `_shove` is compiled in afresh.
    """
    truck, room = dock.trucks[j], dock.room
    end, crew = truck.start + truck.duration, len(room) - 1
    # Below zero if any of them is. This is quicker than the search below, which most trucks can skip.
    signs = 0
    for at in range(np.uint32(truck.start), np.uint32(end)):
        signs |= room[np.uint32(truck.group), np.uint32(at)] | room[np.uint32(crew), np.uint32(at)]
    slot = truck.start if signs < 0 else end
    link = truck.feeds if truck.went_later else truck.fed_by
    while truck.placed:
        while slot < end and min(room[truck.group, slot], room[crew, slot]) >= 0:
            slot += 1
        if slot < end:
            other = _in_the_way(dock, j, slot, truck.group if room[truck.group, slot] < 0 else crew)
            if other < 0:
                return False
            since = slot + 1 if other == j or dock.trucks[other].start < slot else slot
        elif link < truck.fed_by:
            other, since = dock.lists[link], truck.start + dock.lags[link]
            is_pegged = dock.pegged[link] > 0
            link += 1
            if is_pegged and dock.trucks[other].start < since:
                since = _fed_from(dock, other)
            if dock.trucks[other].start >= since or not dock.trucks[other].placed:
                continue
        else:
            break
        _shove(dock, other, since)
    return True


@step
def _mend_a_stock(dock: Dock) -> bool:
    """Where the latest doubtful stock runs short, shove the last truck that took from it."""
    tally, scratch = dock.tally[0], dock.scratch
    doubt = tally.doubts - 1
    stock, slot, until = scratch[DOUBT_STOCK, doubt], scratch[DOUBT_FROM, doubt], scratch[DOUBT_TO, doubt]
    while slot < until and dock.level[stock, slot] >= 0:
        slot += 1
    if slot == until:
        tally.doubts -= 1
        return True
    other, delay, latest = -1, 0, -1
    for k in range(dock.first_taker[stock], dock.first_taker[stock + 1]):
        taker = dock.takers[k]
        truck = dock.trucks[taker.truck]
        insists = truck.touched == tally.trial and truck.insists
        if latest < truck.start + taker.delay <= slot and truck.start < truck.last and not insists:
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
        if shoves > MOST_SHOVES or tally.cost > too_dear:
            return False
        if not _find_a_door(dock, j) or not _make_way(dock, j):
            return False
    return True


@step
def _wake(dock: Dock, j: int) -> None:
    tally = dock.tally[0]
    if tally.woken < SCRATCH - 1:
        dock.scratch[WOKEN, tally.woken] = j
        tally.woken += 1


@step
def _wake_those_behind(dock: Dock, j: int, was_start: int, was_group: int) -> None:
    """List the trucks that waited for this one's door, workers or goods."""
    truck = dock.trucks[j]
    end = was_start + truck.duration
    # Its workers could go to a truck at any door.
    first_group, end_group = (0, len(dock.starting)) if truck.workers else (was_group, was_group + 1)
    for group in range(first_group, end_group):
        other = dock.starting[group, end] if dock.room[group, end - 1] > 0 else -1
        while other >= 0:
            _wake(dock, other)
            other = dock.trucks[other].after
    if truck.start < was_start:
        for k in range(truck.feeds, truck.fed_by):
            slack = dock.trucks[dock.lists[k]].start - was_start - dock.lags[k]
            if slack == 0 or (slack < 0 and dock.pegged[k] > 0):
                _wake(dock, dock.lists[k])
    for k in range(truck.flows, truck.flows_end):
        flow = dock.flows[k]
        # A stock has more to spare if it is given to sooner, or taken from later.
        if (flow.amount > 0) == (truck.start < was_start):
            since, until = min(was_start, truck.start) + flow.delay, max(was_start, truck.start) + flow.delay
            for at in range(dock.first_taker[flow.stock], dock.first_taker[flow.stock + 1]):
                if since < dock.trucks[dock.takers[at].truck].start + dock.takers[at].delay <= until:
                    _wake(dock, dock.takers[at].truck)


@step
def _close_gaps(dock: Dock) -> None:
    """Wake the trucks that the trial disturbed. Each woken truck slides earlier if it can, and wakes those behind it."""
    tally, room = dock.tally[0], dock.room
    disturbed, seen = tally.logged, 0
    tally.woken = 0
    while seen < disturbed or tally.woken:
        if seen < disturbed:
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
                and dock.open_for[was_group, start - 1] >= truck.duration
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
def _pick_two(dock: Dock, reach: int) -> tuple[int, int]:
    """Two trucks of one side that start near each other, the earlier first. Both are -1 if the draw finds none."""
    rank = _below(dock, len(dock.order))
    # Mostly a near neighbour, and one time in sixteen a far one.
    reach = reach >> _below(dock, 4) if _below(dock, 16) else 4 * reach
    distance = _below(dock, 1 + reach) + 1
    other = rank + distance if _below(dock, 2) else rank - distance
    if not 0 <= other < len(dock.order):
        return -1, -1
    a, b = dock.order[rank], dock.order[other]
    if dock.trucks[a].side != dock.trucks[b].side:
        return -1, -1
    return (b, a) if dock.trucks[a].start > dock.trucks[b].start else (a, b)


@step
def _next_at_its_door(dock: Dock, j: int) -> int:
    """Any truck of its door group that starts just as it ends, or -1."""
    truck = dock.trucks[j]
    other, found, seen = dock.starting[truck.group, truck.start + truck.duration], -1, 0
    while other >= 0:
        seen += 1
        if seen == 1 or _below(dock, seen) == 0:
            found = other
        other = dock.trucks[other].after
    return found


@step
def _list_for_a_trade(dock: Dock, listed: int, j: int, start: int, group: int) -> bool:
    """False if the truck cannot stand there, or is listed already."""
    truck, scratch = dock.trucks[j], dock.scratch
    scratch[TRADED, listed], scratch[TRADED_START, listed], scratch[TRADED_GROUP, listed] = j, start, group
    fits = truck.first <= start <= truck.last and _may_use(dock, j, group)
    for k in range(listed):
        fits &= scratch[TRADED, k] != j
    return fits and _fed_from(dock, j) <= start + 1


@step
def _draw_a_trade(dock: Dock, reach: int) -> int:
    """List two runs of trucks that can change places and leave no gap. Returns how many trucks that is, or 0.

    The runs take equally long, or are two trucks of which one follows the other.
    """
    a, b = _pick_two(dock, reach)
    turns_round = a >= 0 and _below(dock, 8) == 0
    if turns_round:
        b = _next_at_its_door(dock, a)
    if b < 0:
        return 0
    a_start, a_group, b_group = dock.trucks[a].start, dock.trucks[a].group, dock.trucks[b].group
    b_start = a_start + dock.trucks[b].duration if turns_round else dock.trucks[b].start
    a_length = b_length = 0
    for listed in range(MOST_TRADED):
        # The shorter run grows.
        is_a = a_length <= b_length
        j = a if is_a else b
        if listed > 1:
            j = _next_at_its_door(dock, j)
        start, group = (b_start + a_length, b_group) if is_a else (a_start + b_length, a_group)
        if j < 0 or not _list_for_a_trade(dock, listed, j, start, group):
            return 0
        if is_a:
            a, a_length = j, a_length + dock.trucks[j].duration
        else:
            b, b_length = j, b_length + dock.trucks[j].duration
        if listed and (turns_round or a_length == b_length):
            return listed + 1
    return 0


@step
def _propose_a_trade(dock: Dock, reach: int) -> bool:
    """Where the doors are full, nearly every other trial shoves a long line of trucks, and is undone."""
    traded, scratch = 0, dock.scratch
    draws = TRADE_DRAWS if _below(dock, 3) else 0
    while draws and not traded:
        traded, draws = _draw_a_trade(dock, reach), draws - 1
    for k in range(traded):
        j = scratch[TRADED, k]
        _shove(dock, j, scratch[TRADED_START, k])
        dock.trucks[j].group, dock.trucks[j].insists = scratch[TRADED_GROUP, k], 1
    return traded > 0


@step
def _propose(dock: Dock, reach: int) -> bool:
    """Of two trucks that start near each other, put the later before the earlier, or the earlier after the later."""
    a, b = _pick_two(dock, reach)
    if a < 0:
        return False
    early, late = dock.trucks[a], dock.trucks[b]
    early_start, early_group, late_start, late_group = early.start, early.group, late.start, late.group
    # Of sixteen trials, eight swap the two, four bring the later forward, and four put the earlier back.
    kind = _below(dock, 16)
    swaps, brings_forward = kind < 8, kind < 12
    if brings_forward:
        first, group, since = b, early_group, max(early_start, _fed_from(dock, b))
        feeder = dock.tally[0].awaited
        if since > early_start and feeder >= 0 and feeder != a and _below(dock, 4) == 0:
            # It is waiting for goods, so now and then their truck is brought forward with it.
            sooner = min(since - early_start, dock.trucks[feeder].start - dock.trucks[feeder].first)
            if sooner <= 0:
                return False
            since -= sooner
            _shove(dock, feeder, dock.trucks[feeder].start - sooner)
            dock.trucks[feeder].insists = 1
        else:
            if _below(dock, 2):
                since = _stocked_from(dock, b, since)
            if since >= late_start and early_group == late_group:
                return False
    else:
        # Its start or its end meets the start or the end of the other's stay.
        since = late_start + late.duration * _below(dock, 2) - early.duration * _below(dock, 2)
        first, group, since = a, late_group, max(early_start + 1, since)
    _shove(dock, first, since)
    if swaps:
        _shove(dock, a, max(since + 1, late_start) if _below(dock, 2) else since + 1)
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
    """An insertion sort, as the order is nearly right."""
    trucks, order = dock.trucks, dock.order
    for k in range(1, len(order)):
        j, at = order[k], k
        while at > 0:
            ahead = trucks[order[at - 1]]
            if ahead.side != trucks[j].side or ahead.start <= trucks[j].start:
                break
            order[at] = order[at - 1]
            at -= 1
        order[at] = j


@kernel
def anneal(dock: Dock, trials: int, heat: float, reach: int, hope: float) -> None:
    """Make trials at one temperature. A trial is dropped once it costs `hope` more than could be accepted."""
    tally, since_best = dock.tally[0], 0
    for trial in range(trials):
        if trial % (4 * len(dock.order)) == 0:
            _sort_order(dock)
        tally.trial = tally.trial % 2**30 + 1
        tally.logged = tally.lifted = tally.doubts = 0
        before, since_best = tally.cost, since_best + 1
        if not _propose_a_trade(dock, reach) and not _propose(dock, reach):
            continue
        limit = before - heat * math.log((_below(dock, 2**30) + 1) / 2**30)
        settled = _settle(dock, limit + hope)
        if settled:
            _close_gaps(dock)
        if not settled or tally.cost > limit:
            _undo(dock)
            tally.cost = before
        # Copying a large day's best at every gain would take longer than the trials.
        if tally.cost < tally.best - 1e-6 and 32 * since_best >= len(dock.trucks):
            tally.best, since_best = tally.cost, 0
            for truck in dock.trucks:
                truck.best_start, truck.best_group = truck.start, truck.group
