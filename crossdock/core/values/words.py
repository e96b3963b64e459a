"""Small helpers for sentences."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def ordinal(number: int) -> str:
    """With its article, as in "a sixth" or "an 18th"."""
    words = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    word = words.split()[number - 1] if 1 <= number <= 12 else f"{number}{ending}"
    return f"{'an' if number in (11, 18) or str(number).startswith('8') else 'a'} {word}"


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


def door_text(name: str) -> str:
    """A bare number would pass for a quantity or a time."""
    return f"door {name}" if name[:1].isdigit() else name


def name_key(name: str) -> str:
    """The form in which two spellings of one name are equal: case and spacing do not count."""
    return "".join(unicodedata.normalize("NFC", name).casefold().split())


def serial_names(inbound: Iterable[str], outbound: Iterable[str]) -> set[str]:
    """The keys of names that both sides merely count through, such as Truck 1 and Truck 2. They name no vehicle."""
    sides = [_numbers_by_stem(names) for names in (inbound, outbound)]
    return {
        key
        for stem in sides[0].keys() & sides[1].keys()
        if all(_counts_through(side[stem].values()) for side in sides)
        for side in sides
        for key in side[stem]
    }


def _numbers_by_stem(names: Iterable[str]) -> dict[tuple[str, bool], dict[str, int]]:
    """Truck A and Truck B count too. A visit's own number, as in "Truck 1 (2)", does not."""
    found: dict[tuple[str, bool], dict[str, int]] = {}
    for name in names:
        bare = re.sub(r"\s\(.*\)$", "", name.strip())
        if numbered := re.fullmatch(r"(\D*)(\d{1,4})", name_key(bare)):
            found.setdefault((numbered[1], True), {})[name_key(name)] = int(numbered[2])
        elif lettered := re.fullmatch(r"(\D*[\s#-])?([a-z])", bare.lower()):
            stem = name_key(lettered[1] or "")
            found.setdefault((stem, False), {})[name_key(name)] = ord(lettered[2]) - ord("a") + 1
    return found


def _counts_through(numbers: Iterable[int]) -> bool:
    """From about 1 or 101, with few gaps: a cancelled truck leaves one, and fleet numbers leave many."""
    distinct = set(numbers)
    hundreds = min(distinct) // 100 * 100 if len(distinct) > 1 else 0
    return min(distinct) - hundreds <= 2 and max(distinct) - hundreds <= 2 * len(distinct)


def percent(share: Fraction) -> str:
    """Rounded down, so that only a whole is 100%. Near a whole it gets a second decimal."""
    places = 2 if share > Fraction(99, 100) else 1
    return f"{share * 100 * 10**places // 1 / 10**places:g}%"


def dated(file_name: str, date: str | None) -> str:
    return file_name.replace(".", f"_{date}.", 1) if date else file_name
