"""Small helpers for sentences."""

import unicodedata
from collections.abc import Iterable
from fractions import Fraction


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(names: Iterable[str], most: int = 5) -> str:
    """Join names as in "A, B and C", counting those past `most`."""
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[:most], f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def hours_and_minutes(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours:,} h {rest:02} min" if rest else f"{hours:,} h"


def name_key(name: str) -> str:
    """The form in which two spellings of one name are equal: case and spacing do not count."""
    return "".join(unicodedata.normalize("NFC", name).casefold().split())


def percent(share: Fraction) -> str:
    """Rounded down, so that only a whole is 100%. Near a whole it gets a second decimal."""
    places = 2 if share > Fraction(99, 100) else 1
    return f"{share * 100 * 10**places // 1 / 10**places:g}%"


def dated(file_name: str, date: str | None) -> str:
    return file_name.replace(".", f"_{date}.", 1) if date else file_name
