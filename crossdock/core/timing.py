"""When a truck works and ends, when its goods are ready, and when it takes its load.

Nothing else adds a duration or a transfer time to a slot. The solvers get these facts through `Problem`.
The checker works them out again by itself, so that a mistake here cannot pass a plan.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeVar

from crossdock.core.truck import Truck
from crossdock.core.values.clock import runs
from crossdock.core.values.exact import Exact
from crossdock.core.values.slot_bits import starts_within, stay_bits

# A slot, or a NumPy array of slots.
Slot = TypeVar("Slot", bound=Any)
# An exact part of a load, above 0 and up to 1; or a NumPy array of such parts.
Share = Any


class WorkingTime:
    """The clock with its breaks cut out. Working slots are numbered from 1 without gaps."""

    def __init__(self, breaks: frozenset[int]) -> None:
        # Each break's first slot and length.
        self._breaks = [(first, last - first + 1) for first, last in runs(breaks)]

    def on_the_clock(self, number: Slot) -> Slot:
        slot = number
        for first, length in self._breaks:
            # Multiplying by a condition works on an array too.
            slot = slot + length * (slot >= first)
        return slot

    def first_from(self, slot: Slot) -> Slot:
        """The number of the first working slot at or after a slot of the clock."""
        number = slot
        for first, length in self._breaks:
            # Take off the slots since the break began, and give back those since it ended.
            since_start, since_end = slot - first, slot - first - length
            number = number - since_start * (since_start > 0) + since_end * (since_end > 0)
        return number

    def last_by(self, slot: Slot) -> Slot:
        """The number of the last working slot at or before a slot of the clock."""
        return self.first_from(slot + 1) - 1  # type: ignore[no-any-return]

    def numbered(self, slots: int) -> int:
        """Slots of the clock as working slots, both as bits."""
        for first, length in reversed(self._breaks):
            slots = slots & stay_bits(0, first) | slots >> (first + length) << first
        return slots

    def clocked(self, numbers: int) -> int:
        """The reverse of `numbered`."""
        for first, length in self._breaks:
            numbers = numbers & stay_bits(0, first) | numbers >> first << (first + length)
        return numbers

    def before_breaks(self, slots: int) -> int:
        """The working slot just before each break that holds any of these slots. Both are bits."""
        return sum(
            1 << self.last_by(first) for first, length in self._breaks if slots & stay_bits(first, length)
        )

    def starts_at_door(self, blocked: int, length: int) -> int:
        """The working slots from which a door is free for so many. It must be free in any break between them too."""
        starts = starts_within(~self.numbered(blocked), length)
        if length > 1 and self._breaks:
            starts &= starts_within(~self.before_breaks(blocked), length - 1)
        return starts


class Timing:
    """Each day has one, as `Day.timing`. Durations and the transfer time count working slots; all else is on the clock."""

    def __init__(
        self, slot_minutes: int, transfer_slots: int, breaks: frozenset[int], *, is_live: bool
    ) -> None:
        self._slot_minutes, self._transfer_slots, self._is_live = slot_minutes, transfer_slots, is_live
        self._breaks = runs(breaks)
        self.working = WorkingTime(breaks)

    def working_minutes(self, truck: Truck) -> int:
        return self._duration(truck) * self._slot_minutes

    def working_slots_in(self, first: int, last: int) -> int:
        return self.working.last_by(last) - self.working.first_from(first) + 1

    def first_working_slot(self, slot: Slot) -> Slot:
        """That slot, or the one after the break that it is in."""
        return self._later(slot, 0)

    def last_slot(self, truck: Truck, start: Slot) -> Slot:
        if truck.logged_end is not None:
            # Multiplying keeps the shape of an array.
            return start * 0 + truck.logged_end  # type: ignore[no-any-return]
        return self._later(start, truck.duration - 1)

    def stay(self, truck: Truck, start: int) -> range:
        """The slots in which it holds its door."""
        return range(start, self.last_slot(truck, start) + 1)

    def working_slots(self, truck: Truck, start: Slot) -> list[Slot]:
        """The slots in which it needs its workers."""
        first = self.working.first_from(start)
        return [self.working.on_the_clock(first + done) for done in range(self._duration(truck))]

    def stay_lengths(self, truck: Truck) -> list[tuple[int, int]]:
        """For a script that cannot ask: (start, slots at the door), each holding until the next entry's start."""
        changes = {1}
        for first, last in self._breaks:
            changes |= {max(1, self.first_start_to_end_from(truck, first)), last + 1}
        return [(start, len(self.stay(truck, self.first_working_slot(start)))) for start in sorted(changes)]

    def last_start_to_end_by(self, truck: Truck, slot: Slot) -> Slot:
        return self._earlier(slot, self._duration(truck) - 1)

    def first_start_to_end_from(self, truck: Truck, slot: Slot) -> Slot:
        """The first start from which it is not done before that slot."""
        return self._later(slot, 1 - self._duration(truck))

    def starts_at_door(self, truck: Truck, free: int) -> int:
        """Given the slots in which a door is free, the starts from which the truck fits. Both are bits."""
        return self.working.clocked(self.working.starts_at_door(~free, self._duration(truck)))

    def starts_with_workers(self, truck: Truck, free: int) -> int:
        """The same, given the slots in which enough workers are free. A break needs none."""
        return self.working.clocked(starts_within(self.working.numbered(free), self._duration(truck)))

    def ready_slot(self, last_slot: Slot) -> Slot:
        """When the goods of an inbound truck that ends in that slot can be loaded."""
        # Counted from the last working slot, as a logged truck may end in a break.
        return self._earlier(last_slot, -self._transfer_slots)

    def ready_if_started(self, truck: Truck, start: Slot) -> Slot:
        return self.ready_slot(self.last_slot(truck, start))

    def last_start_to_be_ready_by(self, truck: Truck, slot: int) -> int:
        return self._earlier(slot, self._transfer_slots + self._duration(truck) - 1)

    def loading_slots(self, truck: Truck) -> int:
        """In how many of its working slots an outbound truck can take goods: the first, or all if loading is live."""
        return self._duration(truck) if self._is_live else 1

    def last_loading_slot(self, truck: Truck, start: Slot) -> Slot:
        return self._later(start, self.loading_slots(truck) - 1)

    def needed_by(self, truck: Truck, start: Slot, share: Share) -> Slot:
        """The last slot in which it can begin on the last so much of its full load, and keep pace."""
        return self._later(start, self._slack(truck, share))

    def first_start_to_take(self, truck: Truck, ready: Slot, share: Share) -> Slot:
        """The reverse: its first start if the last so much of its full load is not ready before that slot."""
        return self._later(ready, -self._slack(truck, share))

    def first_start_with_goods(self, truck: Truck, parts: Iterable[tuple[int, Exact]]) -> int:
        """For an outbound truck whose load is ready in these parts, each a (slot, quantity)."""
        if not self._is_live:
            return max((ready for ready, _ in parts), default=1)
        return max([1, *(self.first_start_to_take(truck, *part) for part in _shares_from(truck, parts))])

    def slots_left(self, truck: Truck, start: Slot, slot: Slot) -> Slot:
        """Of its loading slots, those from that slot on. Below zero once it has gone, and too many before it starts."""
        done = self.working.first_from(slot) - self.working.first_from(start)
        return self.loading_slots(truck) - done  # type: ignore[no-any-return]

    def most_taken_from(self, truck: Truck, start: int, slot: int) -> Exact:
        """How much it can take in a slot and those after it, in all, and keep pace."""
        slots = self.loading_slots(truck)
        return Fraction(truck.units * min(max(0, self.slots_left(truck, start, slot)), slots), slots)

    def duration_to_take(self, truck: Truck, start: int, parts: Iterable[tuple[int, Exact]]) -> int | None:
        """With live loading: its duration, or the least longer one at whose pace those parts are in time.

        None if it has nothing to begin on, as then no pace is slow enough.
        """
        duration = truck.duration
        for ready, share in _shares_from(truck, parts):
            if (done := self.working.first_from(ready) - self.working.first_from(start)) > 0:
                if share >= 1:
                    return None
                duration = max(duration, math.ceil(done / (1 - share)))
        return duration

    def last_slot_to_load(self, truck: Truck, parts: Sequence[tuple[int, Exact]]) -> int:
        """For a truck that stands at its door and waits for these parts of its load: when it can be done.

        Each part takes its share of the truck's own duration. Under staged loading, all wait for the last.
        """
        if not self._is_live:
            parts = [(max(ready for ready, _ in parts), truck.units - sum(truck.took_in_all.values()))]
        return max(
            self._later(ready, math.ceil(share * truck.duration) - 1)
            for ready, share in _shares_from(truck, parts)
        )

    def slots_to_load(self, truck: Truck, quantity: Exact) -> int:
        """That quantity's share of the truck's own duration, rounded down to at least one slot."""
        return max(1, quantity * truck.duration // truck.units)

    def _duration(self, truck: Truck) -> int:
        if truck.logged_end is None:
            return truck.duration
        return max(1, self.working_slots_in(truck.pin.slot or 1, truck.logged_end))

    def _slack(self, truck: Truck, share: Share) -> Any:
        """The slots that it can work before it must begin on that share."""
        slack = (1 - share) * self.loading_slots(truck)
        return math.floor(slack) if isinstance(slack, Rational) else slack.astype(int)

    def _later(self, slot: Slot, slots: int) -> Slot:
        if not self._breaks:
            return slot + slots  # type: ignore[no-any-return]
        return self.working.on_the_clock(self.working.first_from(slot) + slots)  # type: ignore[no-any-return]

    def _earlier(self, slot: Slot, slots: int) -> Slot:
        return self.working.on_the_clock(self.working.last_by(slot) - slots)  # type: ignore[no-any-return]


def _shares_from(truck: Truck, parts: Iterable[tuple[int, Exact]]) -> Iterator[tuple[int, Fraction]]:
    """For each part's slot, the share of the full load that is ready then or later."""
    still_to_take: Exact = 0
    for ready, quantity in sorted(parts, reverse=True):
        still_to_take += quantity
        yield ready, Fraction(still_to_take) / truck.units
