"""Live loading for one truck, in whole units. Delays count from its start."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple


class Piece(NamedTuple):
    """So many units of a stock, which the truck can have from this slot or delay on."""

    ready: int
    stock: int
    units: int


class Pace(NamedTuple):
    """After k of its `slots`, a truck has at most (slots - k) / slots of its `full` load still to take.

    One that is under way goes on from the delay `first`, and its past leaves it time for `most` more units.
    """

    full: int
    slots: int
    first: int
    most: int

    def room_from(self, delay: int) -> int:
        """The most that it can take at that delay and later."""
        slots_left = max(0, self.slots - max(delay, self.first))
        return min(self.most, self.full * slots_left // self.slots)

    def last_delay(self, units: int) -> int:
        """The longest that it can wait before it begins on the last so many units."""
        return (self.full - units) * self.slots // self.full

    def first_start(self, pieces: Iterable[Piece]) -> tuple[int, int]:
        """The first start from which it can take them all, and the stock that decides it."""
        found, still_to_take = (1, -1), 0
        for ready, stock, units in sorted(pieces, reverse=True):
            still_to_take += units
            found = max(found, (ready - self.last_delay(still_to_take), stock))
        return found

    def fitted(self, pieces: Sequence[Piece]) -> list[Piece]:
        """As much of the pieces as it has time for. They are in order of delay, and earlier ones go first."""
        fitted, room = [], self.room_from(0)
        for piece in pieces:
            room = min(room, self.room_from(piece.ready))
            if room <= 0:
                break
            fitted.append(piece._replace(units=min(room, piece.units)))
            room -= fitted[-1].units
        return fitted

    def put_off(self, pieces: Sequence[Piece]) -> Iterator[Piece]:
        """The pieces in the same order, with each unit taken as late as the pace allows."""
        still_to_take = sum(piece.units for piece in pieces)
        for _, stock, units in pieces:
            while units:
                delay = max(self.first, self.last_delay(still_to_take))
                now = min(units, still_to_take - self.room_from(delay + 1))
                yield Piece(delay, stock, now)
                units -= now
                still_to_take -= now
