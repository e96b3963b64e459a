"""What a header's words say about a truck's details: its carrier, destination and room, and whether it is dropped."""

from functools import cache

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.io.reading.cells.vocabulary import (
    UNITS,
    WORDS,
    Stay,
    entries,
    plain_words,
    side_among,
    stay_of,
    words_of,
)
from crossdock.io.reading.columns.meanings import claims, header_words, hints_at

_VAGUE_ENDS = {"from", "to", "von", "nach", "source", "target", "destination", "destino", "ziel"}
_SIDES = {side: words_of("headers", side) - _VAGUE_ENDS for side in DIRECTIONS}
_BESIDE_ANY = words_of("headers", "planned").union(
    ["id", "name"], *_SIDES.values(), words_of("directions", *DIRECTIONS)
)
_PALLETS = frozenset(word for word, unit in UNITS.items() if unit == "pallets")
_BESIDE_ROOM = words_of("details", "beside_room") | _PALLETS
_KINDS = words_of("details", "kind")
_JOURNEYS = words_of("details", "journeys")


@cache
def _phrases(key: str) -> list[frozenset[str]]:
    return [header_words(text) for text in entries(WORDS["details"][key])]


def _rank(title: str, key: str, beside: frozenset[str] = frozenset()) -> int | None:
    """The place of the first phrase that explains the whole header."""
    words = header_words(title)
    return next(
        (k for k, phrase in enumerate(_phrases(key)) if phrase <= words <= phrase | beside | _BESIDE_ANY),
        None,
    )


def carrier_rank(title: str) -> int | None:
    """Lower is likelier. A name comes before a code, and a carrier's reference is of the consignment."""
    rank = _rank(title, "carrier")
    if rank is None or "ref" in plain_words(title):
        return None
    return rank + 100 * ("id" in header_words(title))


def destination_rank(title: str) -> int | None:
    rank = _rank(title, "destination", words_of("details", "beside_destination"))
    return None if rank is None else rank + 100 * ("id" in header_words(title))


def points_towards(title: str) -> bool:
    return _rank(title, "towards") is not None


def names_room(title: str, *, has_destination: bool) -> bool:
    of_pallets = not _PALLETS.isdisjoint(header_words(title))
    keys = ["room", *["spaces"] * (of_pallets or has_destination), *["limits"] * of_pallets]
    return "id" not in header_words(title) and any(
        _rank(title, key, _BESIDE_ROOM) is not None for key in keys
    )


def names_reloads(title: str) -> bool:
    return header_words(title) in _phrases("reloads")


def stays_named(title: str) -> set[Stay]:
    """Those of "Drop trailer" or "Live/Drop". None for "Drop time", which is about something else."""
    if whole := stay_of(title):
        return {whole}
    stays = [stay_of(word) for word in plain_words(title) if word not in _KINDS | _BESIDE_ANY - {"id"}]
    return {stay for stay in stays if stay} if all(stays) else set()


def names_kind(title: str) -> bool:
    """Such as "Type", which says nothing of what its values are."""
    return not _KINDS.isdisjoint(words := header_words(title)) and words <= _KINDS | _BESIDE_ANY


def detail_named(title: str) -> str | None:
    """Going by the header alone."""
    found = {
        "carrier": carrier_rank(title) is not None,
        "destination": destination_rank(title) is not None,
        "room": names_room(title, has_destination=True),
        "dropped": stays_named(title) or names_kind(title),
        "reloads": names_reloads(title),
    }
    return next((role for role, named in found.items() if named), None)


def side_stated(title: str) -> Direction | None:
    """The side of "Inbound carrier". "Loading type" states none, as it is said of both."""
    sides = [side for side, words in _SIDES.items() if words & header_words(title)]
    return sides[0] if len(sides) == 1 else None


def side_implied(title: str) -> Direction | None:
    return side_stated(title) or side_among(plain_words(title))


def names_vehicles(title: str) -> bool:
    """For the header of a column of trucks, which may go by their load numbers, routes or places instead."""
    words = header_words(title)
    if hints_at(" ".join(sorted(words - _JOURNEYS)), "truck"):
        return True
    roles = {claim.role for claim in claims(title)}
    return words.isdisjoint(_JOURNEYS) and roles.isdisjoint(("from_truck", "to_truck"))
