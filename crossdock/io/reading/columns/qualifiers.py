"""Unused columns that change what another column means: am or pm, a time zone, a packaging unit, a status."""

import re

from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.sheet import is_blank, rows_text, text_of
from crossdock.io.reading.cells.vocabulary import (
    FLAGS,
    UNITS,
    WORDS,
    plain,
    plain_words,
    status_of,
    tells_progress,
    words_of,
)
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import TIMES, claims, names_something_else

_HALVES, _PACKAGING, _STOPPED = (words_of("doubts", key) for key in ("halves", "packaging", "stopped"))
_ZONE = re.compile(
    rf"(?:{'|'.join(WORDS['calendar']['zones'])})|(?:utc|gmt) ?[-+][0-9:]+|[-+][0-9]{{2}}:?[0-9]{{2}}"
    r"|(?:africa|america|asia|australia|europe|pacific|us)/[a-z_/]+"
)
_UNIT_CODE = re.compile(r"[^\W\d]{2,4}\.?")
_PAST_NOON = re.compile(r"(?<![0-9:.])(?:1[3-9]|2[0-3])[:h][0-9]{2}|[ap]\.?m", re.IGNORECASE)
_MOST_VALUES = 12


def qualifier_in(header: Header, column: int) -> str | None:
    """What the column seems to hold, with the rows to look at."""
    texts = header.column_values(column).texts
    for what, find in (
        ("am or pm", _halves),
        ("time zones", _zones),
        ("statuses", _statuses),
        ("units", _units),
    ):
        if found := find(header, column, texts):
            cells = zip(header.body, header.column_values(column).cells, strict=True)
            rows = [row for row, cell in cells if text_of(cell) in found]
            return f"{what}, such as {listed(map(quoted, found), 3)} in {rows_text(rows)}"
    return None


def _times(header: Header) -> list[str]:
    return [
        text for c, role in header.roles.items() if role in TIMES for text in header.column_values(c).texts
    ]


def _halves(header: Header, column: int, texts: list[str]) -> list[str]:
    """Beside times that already show the afternoon, they only name a shift."""
    if not all(plain(text) in _HALVES for text in texts):
        return []
    times = _times(header)
    return texts if times and not any(map(_PAST_NOON.search, times)) else []


def _zones(header: Header, column: int, texts: list[str]) -> list[str]:
    """One zone for all is the terminal's, unless it is UTC."""
    are_zones = all(_ZONE.fullmatch(text.lower()) for text in texts) and bool(_times(header))
    return texts if are_zones and (len(texts) > 1 or plain(texts[0]) == "utc") else []


def _statuses(header: Header, column: int, texts: list[str]) -> list[str]:
    if plain(header.title(column)) in _STOPPED:
        return [text for text in texts if FLAGS.get(plain(text))]
    if stopped := [text for text in texts if plain(text) in _STOPPED]:
        return stopped
    unknown = [text for text in texts if status_of(text) == "unclear"]
    known = [text for text in texts if plain(text) and (text not in unknown or tells_progress(text))]
    is_status = (
        len(known) > 1 and len(texts) <= 2 * len(known) and not names_something_else(header.title(column))
    )
    return unknown if is_status else []


def _units(header: Header, column: int, texts: list[str]) -> list[str]:
    """They matter only where one product has several."""
    columns, title = header.columns, header.title(column)
    if "quantity" not in columns or "unit" in columns or not 1 < len(texts) <= _MOST_VALUES:
        return []
    if not all(text[0].isalpha() and plain(text) not in FLAGS for text in texts):
        return []
    is_beside = (
        abs(column - columns["quantity"]) == 1 and not claims(title) and not names_something_else(title)
    )
    if not _PACKAGING.isdisjoint(plain_words(title)) or (is_beside and any(plain(t) in UNITS for t in texts)):
        alike = ["product"]
    elif is_beside and "product" in columns and all(map(_UNIT_CODE.fullmatch, texts)):
        # Unknown codes might be about the truck, unless they differ on one.
        alike = ["product", "truck"]
    else:
        return []
    keys = [header.column_values(columns[role]).cells for role in alike if role in columns]
    lines = set(zip(header.column_values(column).cells, *keys, strict=True))
    lines = {line for line in lines if not any(map(is_blank, line))}
    return texts if len(lines) > len({line[1:] for line in lines}) else []
