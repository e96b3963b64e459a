"""The words of vocabulary.toml, and what they make of a cell."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from importlib.resources import files
from typing import Any, Literal, get_args

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.io.reading.cells.sheet import Cell, text_of

Stay = Literal["live", "drop", "preload"]

WORDS: dict[str, Any] = tomllib.loads((files(__package__) / "vocabulary.toml").read_text(encoding="utf-8"))


def entries(text: str) -> tuple[str, ...]:
    return tuple(filter(None, (" ".join(entry.split()) for entry in text.split(","))))


def words_of(section: str, *keys: str) -> frozenset[str]:
    return frozenset(entry for key in keys for entry in entries(WORDS[section][key]))


def _by_spelling(section: dict[str, str]) -> dict[str, str]:
    return {spelling: name for name, spellings in section.items() for spelling in entries(spellings)}


SHEET_ROLES = _by_spelling(WORDS["sheets"])
UNITS = _by_spelling(WORDS["units"])
TIME_UNITS = _by_spelling(WORDS["time_units"])
SAME_WORDS = _by_spelling(WORDS["headers"]["same"])
ASIDES = words_of("headers", "asides")
ROW_NUMBERS = words_of("headers", "row_numbers") | {""}
PIVOT_CORNERS = words_of("headers", "pivot_corners")
PIVOT_TITLES = entries(WORDS["headers"]["pivot_titles"])
COMMA_LANGUAGE_WORDS = words_of("headers", "comma_languages")
FLAGS = {word: key == "yes" for key in ("yes", "no") for word in words_of("cells", key)}

_SIDES = {word: side for side in DIRECTIONS for word in words_of("directions", side)}
_VAGUE_SIDES = words_of("directions", "vague")
_EITHER_SIDE = words_of("directions", "either")
_SIDE_PAIRS = [pair.split("/") for pair in entries(WORDS["directions"]["pairs"])]
_CANCELLED = re.compile(rf"\b(?:{'|'.join(sorted(words_of('statuses', 'cancelled', 'no_show')))})")
_NO_SHOW = re.compile(rf"\b(?:{'|'.join(sorted(words_of('statuses', 'no_show')))})")
_PROGRESS = words_of("statuses", "progress")
_UNDECIDED, _LIVE = words_of("statuses", "undecided"), words_of("statuses", "live")
_NOT_YET, _NO_TIME = words_of("cells", "not_yet"), words_of("cells", "no_time")
_NO_TRUCK = frozenset(
    f"{before} {truck} {after}".strip()
    for before in words_of("no_truck", "before")
    for truck in entries(WORDS["roles"]["truck"]["sure"])
    if " " not in truck
    for after in ("", *words_of("no_truck", "after"))
)
_NOT_YET |= _NO_TRUCK
_TOTALS = words_of("cells", "totals")
_BESIDE_TOTALS = frozenset().union(
    words_of("cells", "beside_totals"),
    words_of("headers", "glue", "measures"),
    UNITS.keys() - {"t", "l"},
    _SIDES.keys() - _VAGUE_SIDES,
    *(entries(WORDS["roles"][role]["sure"]) for role in ("truck", "product", "quantity")),
)
_STAYS: dict[str, Stay] = {word: stay for stay in get_args(Stay) for word in words_of("stays", stay)}
_BESIDE_STAYS = words_of("stays", "beside").union(_SIDES)
_RULER = re.compile(r"[-=_+| ]{3,}")


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def plain_words(text: str) -> tuple[str, ...]:
    """Lower case, without accents or punctuation, and with camelCase taken apart."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:100].replace("º", " ").replace("°", " "))
    return tuple(re.findall(r"[^\W_]+", without_accents(spaced).casefold()))


def plain(cell: Cell) -> str:
    return " ".join(plain_words(text_of(cell)))


def direction_of(cell: Cell) -> Direction | None:
    word = plain(cell)
    return _SIDES.get(word) or _SIDES.get(word.replace(" ", ""))


def side_named_in(name: str) -> Direction | None:
    """The side that a sheet or file name speaks of, such as "Inbound loads" or the paper's A and B."""
    words = plain_words(name)
    if words in (("a",), ("b",), ("matrix", "a"), ("matrix", "b"), ("matriz", "a"), ("matriz", "b")):
        return "inbound" if words[-1] == "a" else "outbound"
    return "outbound" if words == ("carga",) else side_among(words)


def side_among(words: Iterable[str]) -> Direction | None:
    sides = {_SIDES[word] for word in words if word in _SIDES and word not in _VAGUE_SIDES}
    return sides.pop() if len(sides) == 1 else None


def directions_in(values: Collection[str]) -> tuple[dict[str, Direction], list[str]]:
    """The side that each of a column's plain values means, and the values whose side only the others show."""
    for pair in _SIDE_PAIRS:
        if {*pair} == {*values}:
            return dict(zip(pair, DIRECTIONS, strict=True)), pair
    sides: dict[str, Direction] = {}
    for value in values:
        words = value.split()
        if side := direction_of(value) or side_among(words):
            sides[value] = side
        elif words[1:] and words[-1] == "load" and words[0] in ("live", "drop", "pre"):
            sides[value] = "outbound"
    if "inbound" in sides.values():
        sides |= {value: "outbound" for value in values if _STAYS.get(value) == "preload"}
    unsure = [value for value in values if value not in sides and not _EITHER_SIDE.isdisjoint(value.split())]
    if len(known := set(sides.values())) != 1:
        return sides, []
    return sides | dict.fromkeys(unsure, DIRECTIONS["inbound" in known]), unsure


def stay_of(cell: Cell) -> Stay | None:
    """Whether the driver waits, from such as "Live", "Drop trailer" or "Live unload"."""
    text = plain(cell)
    return _STAYS.get(text) or _STAYS.get(" ".join(w for w in text.split() if w not in _BESIDE_STAYS))


def status_of(cell: Cell) -> Literal["cancelled", "live", "unclear"]:
    text = plain(cell)
    if mentions_cancelling(text) and _UNDECIDED.isdisjoint(_NO_SHOW.sub("", text).split()):
        return "cancelled"
    return "live" if not text or text in _LIVE else "unclear"


def is_no_show(cell: Cell) -> bool:
    return _NO_SHOW.search(plain(cell)) is not None and status_of(cell) == "cancelled"


def tells_progress(cell: Cell) -> bool:
    return plain(cell) in _PROGRESS


def mentions_cancelling(plain_text: str) -> bool:
    return _CANCELLED.search(plain_text) is not None


def is_not_yet(cell: Cell) -> bool:
    """Tell whether the cell only holds the place of a value, as "TBD" and "?" do."""
    return isinstance(cell, str) and (plain(cell) in _NOT_YET or not text_of(cell).strip("?-–—"))


def is_no_time(cell: Cell) -> bool:
    return is_not_yet(cell) or plain(cell) in _NO_TIME


@lru_cache(maxsize=256)
def time_unit(header: str) -> str | None:
    named = {TIME_UNITS.get(word) for word in plain_words(header)}
    return next((unit for unit in WORDS["time_units"] if unit in named), None)


def is_ruler(cell: Cell) -> bool:
    return isinstance(cell, str) and _RULER.fullmatch(cell.strip()) is not None


def is_total(cell: Cell, *names: str) -> bool:
    """Tell whether the cell labels a total, perhaps of one of `names`. "Total 5W-30" is a product."""
    words = plain_words(text_of(cell))
    own = {word for name in names for word in plain_words(name)}
    return mentions_total(cell) and all(
        word in _TOTALS or word in _BESIDE_TOTALS or word in own for word in words
    )


def mentions_total(cell: Cell) -> bool:
    return not _TOTALS.isdisjoint(plain_words(text_of(cell)))
