"""What a header's words say about what really happened to a truck."""

from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from crossdock.core.truck import Direction
from crossdock.io.reading.cells.vocabulary import WORDS, entries, side_among, words_of
from crossdock.io.reading.columns.meanings import ACTUAL_TIMES, header_words


class Wording(IntEnum):
    """How surely a header is about the past: "Start", "Gate in", or "Arrived" and "Actual start"."""

    VAGUE = 1
    USUAL = 2
    PAST = 3


class FactTitle(NamedTuple):
    """`side` is that of "Unloading start" or "Outbound gate in"."""

    role: str
    wording: Wording
    side: Direction | None


def _words(key: str) -> frozenset[str]:
    return frozenset().union(*map(header_words, words_of("fact_words", key)))


_ACTUAL, _WORK, _BOOKED = _words("actual"), _words("work"), _words("booked")
_FORMATS = words_of("headers", "formats") - {"id", "name"}
_BESIDE = {
    "actual_arrival": _words("beside") | _FORMATS,
    "actual_start": _words("beside") | _FORMATS | _WORK,
    "actual_end": _words("beside") | _FORMATS | _WORK,
    "actual_departure": _words("beside") | _FORMATS,
    "actual_door": (_words("beside") - {"at"}) | _WORK | {"id", "name"},
}
# The longest first, so that "Dock in" is not "In".
_PHRASES = sorted(
    (
        (header_words(text), role, wording)
        for role in _BESIDE
        for wording in Wording
        for text in entries(WORDS["facts"][role].get(wording.name.lower(), ""))
    ),
    key=lambda phrase: -len(phrase[0]),
)


@lru_cache(maxsize=4096)
def fact_title(title: str) -> FactTitle | None:
    words = header_words(title)
    for phrase, role, wording in _PHRASES:
        rest = words - phrase - _ACTUAL
        if phrase <= words and rest <= _BESIDE[role]:
            loads = "loaded" in phrase or not rest.isdisjoint(("load", "carga", "chargement"))
            side = side_among(rest) or ("outbound" if loads else "inbound" if "unloaded" in phrase else None)
            return FactTitle(role, Wording.PAST if words & _ACTUAL else wording, side)
    if words & _ACTUAL and words <= _ACTUAL | _FORMATS:
        return FactTitle("actual_arrival", Wording.PAST, None)
    return None


def time_named(title: str) -> str | None:
    """The actual time that the header is more than vaguely about."""
    found = fact_title(title)
    return found.role if found and found.role in ACTUAL_TIMES and found.wording > Wording.VAGUE else None


def says_only_booked(title: str) -> bool:
    words = header_words(title)
    return bool(words & _BOOKED) and words <= _BOOKED | _FORMATS | {"at", "for"}


def says_appointed(title: str) -> bool:
    """ "Booked" is a time to come, where "Planned" could be a time to leave."""
    return not header_words(title).isdisjoint(_words("appointed"))
