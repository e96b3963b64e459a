"""What a column's values look like, whatever its header says."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property

from crossdock.core.truck import Direction
from crossdock.core.values.errors import InputError
from crossdock.io.reading.cells.dates import dates_in
from crossdock.io.reading.cells.numbers import DASHES, is_quantity, looks_like_number
from crossdock.io.reading.cells.sheet import Cell, text_of
from crossdock.io.reading.cells.times import minutes_in, moment_if_any
from crossdock.io.reading.cells.vocabulary import (
    FLAGS,
    UNITS,
    directions_in,
    is_no_time,
    is_ruler,
    mentions_cancelling,
    mentions_total,
    plain,
    status_of,
)

# Some cells are remarks or slips, so a column is of a kind if this share of it is.
MOSTLY = 0.6
_SAMPLE = 200
# A quick test, which spares taking a hundred thousand order numbers apart.
_CANCEL_LETTERS = re.compile(r"[^\W\d]{4}|cxl", re.IGNORECASE)


class ColumnValues:
    """Its numbers are shares of the filled cells, from 0 to 1."""

    def __init__(self, cells: list[Cell], title: str) -> None:
        self.cells = cells
        self._counts = Counter(cells)
        self._sample = {
            cell: count
            for cell, count in self._counts.most_common(_SAMPLE)
            if text_of(cell) not in DASHES
            and text_of(cell) != title
            and not is_ruler(cell)
            and not mentions_total(cell)
        }
        self.texts = [text_of(cell) for cell in self._sample]

    @property
    def distinct(self) -> Iterable[Cell]:
        return self._counts.keys()

    @property
    def empty(self) -> bool:
        return not self._sample

    def share(self, test: Callable[[Cell], object]) -> float:
        """Placeholders such as "TBD" count neither way."""
        counts = [
            (bool(test(cell)), count)
            for cell, count in self._sample.items()
            if test(cell) or not is_no_time(cell)
        ]
        return sum(count for passed, count in counts if passed) / max(1, sum(count for _, count in counts))

    @cached_property
    def quantities(self) -> float:
        return self.share(is_quantity)

    @cached_property
    def times(self) -> float:
        """Counts 0730, which could be a number."""
        return self.share(moment_if_any)

    @cached_property
    def clocks(self) -> float:
        """Times that can be nothing else."""
        return self.share(
            lambda cell: moment_if_any(cell) and not looks_like_number(cell) and not dates_in(cell)
        )

    @cached_property
    def dated_times(self) -> float:
        return self.share(lambda cell: (moment := moment_if_any(cell)) and moment.dates)

    @cached_property
    def dates(self) -> float:
        """Counts 20270112 and Excel's day numbers."""
        return self.share(dates_in)

    @cached_property
    def written_dates(self) -> float:
        return self.share(lambda cell: dates_in(cell) and not looks_like_number(cell))

    @cached_property
    def spans(self) -> list[float]:
        """In minutes, the values that could be durations."""
        found = []
        for cell in self._sample:
            try:
                found.append(minutes_in(cell, None, 1))
            except InputError:
                continue
        return found

    @cached_property
    def units(self) -> float:
        return self.share(lambda cell: plain(cell) in UNITS)

    @cached_property
    def flags(self) -> float:
        return self.share(lambda cell: plain(cell) in FLAGS)

    @cached_property
    def statuses(self) -> float:
        return self.share(lambda cell: isinstance(cell, str) and plain(cell) and status_of(cell) != "unclear")

    @cached_property
    def cancellations(self) -> list[str]:
        """From the whole column, as one such line among thousands matters."""
        wordy = (cell for cell in self._counts if isinstance(cell, str) and _CANCEL_LETTERS.search(cell))
        return [text_of(cell) for cell in wordy if mentions_cancelling(plain(cell))]

    @cached_property
    def sides(self) -> tuple[dict[str, Direction], list[str]]:
        """See `directions_in`."""
        return directions_in(dict.fromkeys(map(plain, self._sample)))

    @cached_property
    def directions(self) -> float:
        return self.share(lambda cell: plain(cell) in self.sides[0])

    @cached_property
    def has_digits(self) -> bool:
        return any(re.search("[0-9]", text) for text in self.texts)

    @cached_property
    def are_codes(self) -> bool:
        """Numbers that name rather than count: padded with zeros, or long, of one length and not round."""
        if self.empty or not all(text.isdecimal() for text in self.texts):
            return False
        lengths = {len(text) for text in self.texts}
        padded = any(text.startswith("0") and len(text) > 1 for text in self.texts)
        return padded or (
            len(lengths) == 1 and min(lengths) > 3 and not all(t.endswith("0") for t in self.texts)
        )

    @cached_property
    def are_line_numbers(self) -> bool:
        """1, 2, 3 or 10, 20, 30, with few gaps."""
        if self.empty or not all(text.isdecimal() and len(text) < 7 for text in self.texts):
            return False
        numbers = {int(text) for text in self.texts}
        step = min(numbers)
        return step in (1, 10, 100, 10_000) and all(
            n % step == 0 and n <= 2 * step * len(numbers) for n in numbers
        )

    @property
    def are_names(self) -> bool:
        kinds = (self.quantities, self.clocks, self.written_dates, self.units, self.flags, self.statuses)
        return self.are_codes or (not self.empty and max(kinds) < MOSTLY)
