"""Several products in one cell, each with its quantity, as in "Rice: 14; Oil: 10" or "14 x Rice, 10 x Oil"."""

import re

from crossdock.io.reading.cells.sheet import Cell, text_of

_COUNT = r"(?P<count>[0-9]{1,6})"
_NAME = r"(?P<name>.*?[^\W\d].*?)"
_ITEMS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<name>.+?) ?(?:[:=×*]| x| -) ?{_COUNT}",
        rf"(?P<name>.+?) ?\({_COUNT}\)",
        rf"{_COUNT} ?(?:[×*]|x ) ?(?P<name>.+)",
        rf"{_COUNT} {_NAME}",
        rf"{_NAME} {_COUNT}",
    )
]
_SEPARATORS = (r"[;|\n]", r",(?![0-9])|(?<![0-9]),", r" [+/] ")
_LONGEST = 1000


def items_in(cell: Cell) -> list[tuple[str, int]]:
    """Empty unless every part of the cell is written alike."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return []
    separator = next((mark for mark in _SEPARATORS if re.search(mark, cell)), _SEPARATORS[0])
    parts = [text for part in re.split(separator, cell) if (text := text_of(part))]
    for pattern in _ITEMS:
        found = [match for part in parts if (match := pattern.fullmatch(part))]
        if len(found) == len(parts):
            return [(match["name"].strip(), int(match["count"])) for match in found]
    return []
