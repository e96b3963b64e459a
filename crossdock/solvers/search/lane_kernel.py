"""Anneals the order of the trucks at each door, compiled. Each starts as soon as the one before it lets it.

It knows no crew and no stock, only a cost by truck and start. So a trial is many times quicker than an ejection chain.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crossdock.solvers.runtime.compiling import kernel, step

IMPOSSIBLE = 1e30
TRUCK = np.dtype([(name, np.int32) for name in ("start", "lane", "place", "duration", "first", "last")])


class Lanes(NamedTuple):
    trucks: Any  # TRUCK
    movable: Any  # the trucks that are on it
    usable: Any  # the lanes that any of them may use
    queue: Any  # [lane, place]: its trucks in order
    length: Any  # [lane]
    may_use: Any  # [truck, lane]
    group: Any  # [lane]: its door group
    open_for: Any  # [door group, slot]: how long it stays open from then
    reopens: Any  # [door group, slot]: the first slot of its next open stretch
    cost: Any  # [truck, start]
    middle: Any  # [0 or 1, k]: scratch, for the trucks that a trial puts into each of two lanes
    random: Any  # one number


@step
def _below(lanes: Lanes, limit: int) -> int:
    """Marsaglia's xorshift: several times faster here than NumPy's generator."""
    random = lanes.random[0]
    random ^= random << np.uint64(13)
    random ^= random >> np.uint64(7)
    lanes.random[0] = random = random ^ (random << np.uint64(17))
    return np.int64(random >> np.uint64(33)) * limit >> 31  # type: ignore[return-value]


@step
def _wide(number: Any) -> int:
    """A step is compiled again for each width of number that it is given."""
    return np.int64(number)  # type: ignore[return-value]


@step
def _free_from(lanes: Lanes, lane: int, place: int) -> int:
    if place == 0:
        return 0
    ahead = lanes.trucks[np.uint32(lanes.queue[np.uint32(lane), np.uint32(place - 1)])]
    return ahead.start + ahead.duration  # type: ignore[no-any-return]


@step
def _first_start(lanes: Lanes, lane: int, j: Any, since: int) -> int:
    """Past its last if there is none."""
    truck = lanes.trucks[np.uint32(j)]
    start, group = max(since, truck.first), np.uint32(lanes.group[np.uint32(lane)])
    while start <= truck.last and lanes.open_for[group, np.uint32(start)] < truck.duration:
        start = lanes.reopens[group, np.uint32(start)]
    return start


@step
def _change(lanes: Lanes, lane: int, place: int, end: int, row: int, count: int) -> float:
    """What it adds to put `count` trucks of a row of `middle` in place of those from `place` up to `end`."""
    free, change = _free_from(lanes, lane, place), 0.0
    for k in range(count + lanes.length[lane] - end):
        j = np.uint32(
            lanes.middle[row, np.uint32(k)]
            if k < count
            else lanes.queue[np.uint32(lane), np.uint32(end + k - count)]
        )
        truck, start = lanes.trucks[j], _first_start(lanes, lane, j, free)
        if start > truck.last or not lanes.may_use[j, np.uint32(lane)]:
            return IMPOSSIBLE
        if k >= count and start == truck.start:
            break
        change += lanes.cost[j, np.uint32(start)] - lanes.cost[j, np.uint32(truck.start)]
        free = start + truck.duration
    return change


@step
def _make(lanes: Lanes, lane: int, place: int, end: int, row: int, count: int) -> None:
    for k in range(end, lanes.length[lane]):
        lanes.middle[row, count] = lanes.queue[lane, k]
        count += 1
    lanes.length[lane], free = place + count, _free_from(lanes, lane, place)
    for k in range(count):
        lanes.queue[lane, place + k] = j = lanes.middle[row, k]
        truck = lanes.trucks[j]
        truck.start, truck.lane, truck.place = _first_start(lanes, lane, j, free), lane, place + k
        free = truck.start + truck.duration


@step
def _place_at(lanes: Lanes, lane: int, slot: int) -> int:
    """The place of the first truck that starts then or later."""
    low, high = 0, _wide(lanes.length[lane])
    while low < high:
        half = (low + high) >> 1
        if lanes.trucks[np.uint32(lanes.queue[np.uint32(lane), np.uint32(half)])].start < slot:
            low = half + 1
        else:
            high = half
    return low


@step
def _copy(lanes: Lanes, lane: int, place: int, end: int, row: int) -> None:
    for k in range(place, end):
        lanes.middle[row, np.uint32(k - place)] = lanes.queue[np.uint32(lane), np.uint32(k)]


@step
def _reorder(lanes: Lanes, lane: int, place: int, other: int, swaps: bool) -> None:
    """Put the trucks from one place to the other into `middle`, with those two swapped, or the first moved to the other."""
    first, count, middle = min(place, other), abs(other - place) + 1, lanes.middle
    turn = 0 if swaps else 1 if other > place else count - 1
    for k in range(count):
        middle[0, k] = lanes.queue[lane, first + (k + turn if k + turn < count else k + turn - count)]
    if swaps:
        middle[0, 0], middle[0, count - 1] = middle[0, count - 1], middle[0, 0]


@kernel
def reorder_lanes(lanes: Lanes, trials: int, heat: float) -> None:
    """Make trials at one temperature."""
    for _ in range(trials):
        truck = lanes.trucks[lanes.movable[_below(lanes, len(lanes.movable))]]
        lane, place = _wide(truck.lane), _wide(truck.place)
        other_lane = lanes.usable[_below(lanes, len(lanes.usable))]
        # Twelve bits: four for the kind of trial, three for how many stays away, and five for how many trucks.
        dice = _below(lanes, 2**12)
        trades_tails, swaps = dice & 15 < 2, dice & 15 < 6
        reach = truck.duration << (0 if trades_tails else (0, 0, 1, 1, 1, 2, 3, 5)[dice >> 4 & 7])
        other = _place_at(lanes, other_lane, truck.start - reach + _below(lanes, 2 * reach))
        end, other_end = _wide(lanes.length[lane]), _wide(lanes.length[other_lane])
        if lane == other_lane:
            other = min(other, end - 1)
            if other == place:
                continue
            _reorder(lanes, lane, place, other, swaps)
            place, end = min(place, other), max(place, other) + 1
            count = other_count = end - place
        else:
            if not trades_tails:
                end = min(end, place + (1, 1, 1, 2)[dice >> 7 & 3])
                other_end = min(other_end, other + (0, 0, 1, 1, 1, 1, 2, 2)[dice >> 9])
            _copy(lanes, other_lane, other, other_end, 0)
            _copy(lanes, lane, place, end, 1)
            count, other_count = other_end - other, end - place
        change = _change(lanes, lane, place, end, 0, count)
        if lane != other_lane and change < IMPOSSIBLE:
            change += _change(lanes, other_lane, other, other_end, 1, other_count)
        # The logarithm is dear, and a change of twelve times the heat is as good as never kept.
        if change > 0 and (
            change > 12 * heat or change > -heat * math.log((_below(lanes, 2**30) + 1) / 2**30)
        ):
            continue
        _make(lanes, lane, place, end, 0, count)
        if lane != other_lane:
            _make(lanes, other_lane, other, other_end, 1, other_count)


@kernel
def price_lateness(cost: Any, trucks: Any, first_late: Any, loss: Any, width: int, ramp: float) -> None:
    """Each consignment adds its `loss` to one of the `trucks`, rising over `width` slots from its first late start.

    Each further slot adds `ramp` times as much. What was in `cost` is lost.
    """
    slots = cost.shape[1]
    for j in range(len(cost)):
        for slot in range(slots):
            cost[j, slot] = 0
    for k in range(len(trucks)):
        for late in range(first_late[k], min(slots, first_late[k] + width)):
            cost[np.uint32(trucks[k]), np.uint32(max(0, late))] += loss[k] / width
    for j in range(len(cost)):
        lost = area = 0.0
        for slot in range(slots):
            lost += cost[j, slot]
            area += lost
            cost[j, slot] = lost + ramp * area
