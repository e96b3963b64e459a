"""Several products in one cell, each with its quantity, as in "Rice: 14; Oil: 10" or "14 x Rice, 10 x Oil"."""

import re

from crossdock.io.reading.cells.sheet import Cell, text_of

_COUNT = r"(?P<count>[0-9]{1,6})"
_NAME = r"(?P<name>.*?[^\W\d].*?)"
_MARKED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<name>.+?) ?(?:[:=×*]| x| -) ?{_COUNT}",
        rf"(?P<name>.+?) ?\({_COUNT}\)",
        rf"{_COUNT} ?(?:[×*]|x ) ?(?P<name>.+)",
    )
]
# "PO 4411" looks like these.
_BARE = [re.compile(f"{_COUNT} {_NAME}"), re.compile(f"{_NAME} {_COUNT}")]
_SEPARATORS = (r"[;|\n]", r",(?![0-9])|(?<![0-9]),", r" [+/] ")
_LONGEST = 1000


def items_in(cell: Cell, *, marked: bool = False) -> list[tuple[str, int]]:
    """Empty unless every part of the cell is written alike. If `marked`, a number needs a colon, an x or brackets."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return []
    separator = next((mark for mark in _SEPARATORS if re.search(mark, cell)), _SEPARATORS[0])
    parts = [text for part in re.split(separator, cell) if (text := text_of(part))]
    for pattern in _MARKED if marked else _MARKED + _BARE:
        found = [match for part in parts if (match := pattern.fullmatch(part))]
        if len(found) == len(parts):
            return [(match["name"].strip(), int(match["count"])) for match in found]
    return []
