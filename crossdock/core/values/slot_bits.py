"""Sets of slots as the bits of a whole number: bit t stands for slot t. A negative number runs on for ever."""

from collections.abc import Iterable


def bits_of(slots: Iterable[int]) -> int:
    return sum(1 << slot for slot in slots)


def stay_bits(first: int, length: int) -> int:
    return ((1 << length) - 1) << first


def starts_within(free: int, length: int) -> int:
    """The slots that begin a run of `length` free ones."""
    covered = 1
    while covered < length:
        step = min(covered, length - covered)
        free &= free >> step
        covered += step
    return free


def first_from(bits: int, since: int) -> int | None:
    bits >>= since
    return since + (bits & -bits).bit_length() - 1 if bits else None
