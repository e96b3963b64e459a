"""What a header's words say that its column could be. The values have their say in column_roles.py."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from crossdock.core.fields.declaration import Kind
from crossdock.io.columns import DETAILS, RULE_COLUMNS, TRUCK_COLUMNS
from crossdock.io.reading.cells.vocabulary import (
    SAME_WORDS,
    TIME_UNITS,
    UNITS,
    WORDS,
    entries,
    mentions_total,
    plain_words,
    words_of,
)

# What really happened, in the order in which it does. No plan is made from these.
ACTUAL_TIMES = {
    "actual_arrival": "Actual arrival",
    "actual_start": "Actual start",
    "actual_end": "Actual end",
    "actual_departure": "Actual departure",
}
FACTS = {**ACTUAL_TIMES, "actual_door": "Actual door", "actual_date": "Date of an actual time"}
# Every role that a list's column can have, with its name on screen.
ROLES = {
    "direction": "Direction",
    "truck": "Truck",
    "product": "Product",
    "quantity": "Quantity",
    **{key: field.label for key, field in TRUCK_COLUMNS.items()},
    "room": "Pallet spaces",
    "dropped": "Live or drop",
    "date": "Date",
    "due_date": "Due date",
    "unit": "Unit",
    "status": "Status",
    "cancelled": "Cancelled, yes or no",
    "from_truck": "From truck",
    "to_truck": "To truck",
    "visit": "Load number",
    "description": "Description",
    **FACTS,
}
CORE = ("direction", "truck", "product", "quantity")
TIMES = tuple(key for key, field in TRUCK_COLUMNS.items() if field.kind in (Kind.BEGINS, Kind.ENDS))
LEAVING_TIMES = tuple(
    key for key, field in TRUCK_COLUMNS.items() if field.kind is Kind.ENDS and not field.recorded
)
SPANS = tuple(key for key, field in TRUCK_COLUMNS.items() if field.kind is Kind.SPAN)

# Only our own table of trucks has these, under their exact titles.
OWN_ONLY = ("logged_end", "booked_arrival")

# The details and the facts have their own headers, in detail_titles.py and fact_titles.py.
_CLAIMED = [role for role in ROLES if role not in (*DETAILS, *FACTS, *OWN_ONLY)]
_GLUE, _PLANNED = words_of("headers", "glue"), words_of("headers", "planned")
_NARROWING = words_of("headers", "narrowing")
_NARROWING_LINES = words_of("headers", "narrowing", "narrowing_lines")
_ENDS = {"from_truck": words_of("headers", "inbound"), "to_truck": words_of("headers", "outbound")}
_MEASURES = words_of("headers", "measures")
_BESIDE_MEASURES = words_of("headers", "beside_measures")
_OTHER = words_of("headers", "other") | _MEASURES
_ANYWHERE = frozenset(entries(WORDS["roles"]["quantity"]["anywhere"]))
_OF_TIME = frozenset({"time", "date", "hh", "mm", "ss", "hhmm", "24h", *TIME_UNITS})
_DEPARTURES = ("depart", "etd", "saida", "salida", "partida", "abfahrt", "leave")
_WEAK_RANK = 1000


class Claim(NamedTuple):
    """Of two headers for one role, the lower `rank` is likelier. `length` counts the words that explain it."""

    role: str
    rank: float
    sure: bool
    length: int
    narrowed: bool = False


def _spellings(role: str) -> list[tuple[str, bool]]:
    listed, field = WORDS["roles"].get(role, {}), RULE_COLUMNS.get(role)
    declared = (*entries(field.words), field.label.lower()) if field else ()
    return [
        *((text, True) for text in (*declared, *entries(listed.get("sure", "")))),
        *((text, False) for text in entries(listed.get("weak", ""))),
    ]


_LEXICON = frozenset().union(
    *(text.split() for role in _CLAIMED for text, _ in _spellings(role)),
    *(SAME_WORDS, _PLANNED, _NARROWING_LINES, _OTHER, *_ENDS.values()),
)


def _parts(word: str, most: int = 3) -> tuple[str, ...] | None:
    """Takes "ankunftszeit" and "itemno" apart."""
    if word in _LEXICON:
        return (word,)
    for cut in range(len(word) - 2, 2, -1) if most > 1 else ():
        head = word[:cut] if word[:cut] in _LEXICON else word[:cut].removesuffix("s")
        rest = _parts(word[cut:], most - 1) if head in _LEXICON else None
        if rest and (len(rest[0]) > 2 or rest[0] in ("id", "no", "nr", "cd", "dt", "tm")):
            return head, *rest
    return next(((word.removesuffix(end), end) for end in ("menge", "qty") if word.endswith(end)), None)


def _in_full(cut: str) -> str:
    """The one known word that "Ank." or "Veíc." begins, if it is not a word already."""
    start = "".join(plain_words(cut))
    words = sorted(word for word in _LEXICON if word.startswith(start))
    return words[0] if words and all(word.startswith(words[0]) for word in words) else cut


@lru_cache(maxsize=4096)
def header_words(title: str) -> frozenset[str]:
    text = re.sub(r"(?i)\b[dl]['’]", "", title[:100]).replace("#", " id ")
    # The first cut takes "ETATime" apart, the second "No. of pallets" from a pallet's number.
    text = re.sub(r"(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    text = re.sub(r"(?i)\b(no|nr|num|number)\.? of\b|\bnombre de\b", "count", text)
    text = re.sub(r"([^\W\d_]{3,})\.", lambda cut: f"{_in_full(cut[1])} ", text)
    parts = (part for word in plain_words(text) for part in _parts(word) or (word,))
    return frozenset(SAME_WORDS.get(part, part) for part in parts) - _GLUE


def _phrases() -> dict[str, list[tuple[frozenset[str], Claim]]]:
    """Each known header, filed under one of its words."""
    filed = defaultdict(list)
    for role in _CLAIMED:
        for position, (text, sure) in enumerate(_spellings(role)):
            if words := header_words(text):
                filed[min(words)].append(
                    (words, Claim(role, position + _WEAK_RANK * (not sure), sure, len(words)))
                )
    return filed


def _companions(role: str) -> tuple[frozenset[str], frozenset[str]]:
    """The words that may stand beside the role's own: those that change nothing, and those that narrow it."""
    if role in (*TIMES, *SPANS, "date"):
        return _OF_TIME | _PLANNED, _NARROWING
    if role in RULE_COLUMNS:
        return _PLANNED | {"id", "name", *UNITS}, frozenset()
    if role == "quantity":
        return _PLANNED | {"id", "kg", "t", "ton", "tonnes"}, _NARROWING_LINES | {"total", "count", "anzahl"}
    ends = frozenset().union(*_ENDS.values()) if role == "truck" else frozenset()
    return _PLANNED | {"id", "name"}, _NARROWING_LINES | ends


_PHRASES = _phrases()
_COMPANIONS = {role: _companions(role) for role in _CLAIMED}
_ANY_QUANTITY = Claim("quantity", _spellings("quantity").index(("*", True)), True, 1)


@lru_cache(maxsize=4096)
def claims(title: str) -> tuple[Claim, ...]:
    """The roles that the whole header could name, the best explained first."""
    outside_brackets = re.sub(r"[(\[].*?[)\]]", " ", title[:100])
    found = _matches(header_words(title)) or _matches(header_words(outside_brackets))
    words = header_words(title)
    if not found and words & _ANYWHERE and not words & {"sum", "per", "por", "pro", "par"}:
        found = [_ANY_QUANTITY]
    if not found and re.search(r"\w{3}[/.]\w{3}", title):
        # A field of a related record, as in "Lines/Product" or "line.item_id".
        return tuple(
            _narrowed(claim) for claim in claims(re.split("[/.]", title, maxsplit=1)[1]) if claim.sure
        )
    return tuple(sorted(found, key=lambda claim: (-claim.length, claim.rank)))


def _matches(words: frozenset[str]) -> list[Claim]:
    found = []
    for phrase, claim in (pair for word in sorted(words) for pair in _PHRASES.get(word, ())):
        harmless, narrowing = _COMPANIONS[claim.role]
        rest = words - phrase - harmless - ({"id"} if claim.role in TIMES and "slot" in words else set())
        if not phrase <= words or not rest <= narrowing:
            continue
        claim = claim._replace(rank=claim.rank + 0.5 * ("name" in words) - 0.25 * ("id" in words - phrase))
        if rest:
            claim = _ANY_QUANTITY if phrase <= _ANYWHERE else _narrowed(claim)
        found.append(claim)
        if claim.role == "truck":
            found += [claim._replace(role=end) for end, marks in _ENDS.items() if words & marks]
    return found


def _narrowed(claim: Claim) -> Claim:
    return claim._replace(rank=claim.rank + _WEAK_RANK / 2, narrowed=True)


def meaning(title: str) -> str | None:
    return next((claim.role for claim in claims(title)), None)


def hints_at(title: str, role: str) -> bool:
    """Tell whether one of the header's words is a sure name of the role, whatever the others are."""
    words = header_words(title)
    return any(
        claim.role == role and claim.sure and phrase <= words
        for word in words
        for phrase, claim in _PHRASES.get(word, ())
    )


def names_departure(title: str) -> bool:
    return any(word.startswith(_DEPARTURES) for word in plain_words(title))


def names_something_else(title: str) -> bool:
    return not _OTHER.isdisjoint(header_words(title)) or mentions_total(title)


def is_measure(title: str) -> bool:
    """Tell "Unit weight (kg)" and "Wait (min)" from the name of a truck or product, such as "Value pack"."""
    bracket = re.search(r"[(\[](.*?)[)\]]", title[:100])
    if bracket and len(bracket[1]) > 1 and bracket[1].lower() in TIME_UNITS:
        return True
    words = header_words(re.sub(r"(?i)[(\[].*?[)\]]|(?:/|\b(?:per|por|pro|par) ).*", " ", title[:100]))
    # Alone, these could be names.
    if plain_words(title) in (("value",), ("cube",)):
        return False
    return bool(words & _MEASURES) and words <= _MEASURES | _BESIDE_MEASURES
