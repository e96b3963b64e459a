"""The owner of a stay's times, against counting slot by slot."""

import random

import numpy as np
import pytest

from crossdock import Truck
from crossdock.core.timing import Timing
from crossdock.core.values.slot_bits import bits_of

SLOTS = range(1, 30)


@pytest.mark.parametrize("seed", range(30))
def test_every_answer_is_what_counting_gives(seed):
    draw = random.Random(seed)
    breaks, closed = (frozenset(draw.sample(range(1, 16), draw.randint(0, most))) for most in (6, 3))
    truck, transfer = Truck("T", {"Rice": 9}, duration=draw.randint(1, 4)), draw.randint(0, 3)
    timing, working = (
        Timing(5, transfer, breaks, is_live=True),
        [slot for slot in range(1, 60) if slot not in breaks],
    )
    ends = {start: working[k + truck.duration - 1] for k, start in enumerate(working) if start in SLOTS}
    free, lengths = timing.starts_at_door(truck, ~bits_of(closed)), timing.stay_lengths(truck)
    assert timing.last_slot(truck, np.array(list(ends))).tolist() == list(ends.values())
    for start, end in ends.items():
        assert timing.working_slots(truck, start) == [slot for slot in working if start <= slot <= end]
        assert timing.ready_if_started(truck, start) == working[working.index(end) + transfer]
        assert timing.last_start_to_end_by(truck, end) == timing.first_start_to_end_from(truck, end) == start
        assert bool(free >> start & 1) == closed.isdisjoint(range(start, end + 1))
        assert [length for since, length in lengths if since <= start][-1] == end - start + 1
    assert not free & bits_of(breaks)


def test_a_live_truck_may_start_sooner_by_the_share_that_is_ready_sooner():
    truck, parts = Truck("T", {"Rice": 12}, duration=6), [(1, 7), (9, 3), (10, 2)]
    # The last five units take three of its six slots, and the last two take one.
    assert Timing(5, 0, frozenset(), is_live=True).first_start_with_goods(truck, parts) == 6
    assert Timing(5, 0, frozenset({7}), is_live=True).first_start_with_goods(truck, parts) == 5
    assert Timing(5, 0, frozenset(), is_live=False).first_start_with_goods(truck, parts) == 10
