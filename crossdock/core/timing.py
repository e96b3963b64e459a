"""When a truck works and ends, when its goods are ready, and when it takes its load.

Nothing else adds a duration or a transfer time to a slot. The solvers get these facts through `Problem`.
The checker works them out again by itself, so that a mistake here cannot pass a plan.
"""

from collections.abc import Iterable
from typing import Any, TypeVar

from crossdock.core.truck import Truck
from crossdock.core.values.exact import Exact
from crossdock.core.values.slot_bits import starts_within

# A slot, or a NumPy array of slots.
Slot = TypeVar("Slot", bound=Any)


class Timing:
    """Each day has one, as `Day.timing`."""

    def __init__(self, slot_minutes: int, transfer_slots: int) -> None:
        self._slot_minutes, self._transfer_slots = slot_minutes, transfer_slots

    def working_minutes(self, truck: Truck) -> int:
        return truck.duration * self._slot_minutes

    def last_slot(self, truck: Truck, start: Slot) -> Slot:
        return self._later(start, truck.duration - 1)

    def stay(self, truck: Truck, start: int) -> range:
        """The slots in which it holds its door."""
        return range(start, self.last_slot(truck, start) + 1)

    def working_slots(self, truck: Truck, start: Slot) -> list[Slot]:
        """The slots in which it needs its workers."""
        return [self._later(start, done) for done in range(truck.duration)]

    def stay_lengths(self, truck: Truck) -> list[tuple[int, int]]:
        """For a script that cannot ask: (start, slots at the door), each holding until the next entry's start."""
        return [(1, truck.duration)]

    def last_start_to_end_by(self, truck: Truck, slot: Slot) -> Slot:
        return self._later(slot, 1 - truck.duration)

    def first_start_to_end_from(self, truck: Truck, slot: Slot) -> Slot:
        """The first start from which it is not done before that slot."""
        return self._later(slot, 1 - truck.duration)

    def starts_at_door(self, truck: Truck, free: int) -> int:
        """Given the slots in which a door is free, the starts from which the truck fits. Both are bits."""
        return starts_within(free, truck.duration)

    def starts_with_workers(self, truck: Truck, free: int) -> int:
        """The same, given the slots in which enough workers are free."""
        return starts_within(free, truck.duration)

    def ready_slot(self, last_slot: Slot) -> Slot:
        """When the goods of an inbound truck that ends in that slot can be loaded."""
        return self._later(last_slot, self._transfer_slots)

    def ready_if_started(self, truck: Truck, start: Slot) -> Slot:
        return self.ready_slot(self.last_slot(truck, start))

    def last_start_to_be_ready_by(self, truck: Truck, slot: int) -> int:
        return self.last_start_to_end_by(truck, self._later(slot, -self._transfer_slots))

    def last_loading_slot(self, truck: Truck, start: Slot) -> Slot:
        """The last slot in which an outbound truck can take anything."""
        return start

    def first_start_with_goods(self, truck: Truck, parts: Iterable[tuple[int, Exact]]) -> int:
        """For an outbound truck whose load is ready in these parts, each a (slot, quantity)."""
        return max((slot for slot, _ in parts), default=1)

    def _later(self, slot: Slot, slots: int) -> Slot:
        return slot + slots  # type: ignore[no-any-return]
