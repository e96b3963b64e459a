"""Reads a cell as a declared field, for the kinds that need no clock."""

from fractions import Fraction
from typing import Any

from crossdock.core.fields.declaration import Field, Kind
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact
from crossdock.core.values.zones import zone_named, zone_remedy
from crossdock.io.reading.cells.dates import date_of
from crossdock.io.reading.cells.numbers import split_unit
from crossdock.io.reading.cells.sheet import Broken, text_of
from crossdock.io.reading.cells.vocabulary import FLAGS, UNITS, plain, plain_words
from crossdock.io.reading.extract.gathered import Entry

_TONNES: dict[str, Exact] = {"tonnes": 1, "kg": Fraction(1, 1000), "pounds": Fraction("0.00045359237")}


def plain_value(field: Field, entry: Entry) -> Any:
    """Raises `InputError` with the remedy alone. None means that a problem is already in the log."""
    cell = entry.cell
    if isinstance(cell, Broken):
        raise InputError("")
    match field.kind:
        case Kind.FLAG:
            if plain(cell) not in FLAGS:
                raise InputError("is not yes or no. Write one of the two.")
            return FLAGS[plain(cell)]
        case Kind.CHOICE:
            spellings = {
                plain(text): value for value, name in field.choices.items() for text in (name, value)
            }
            if plain(cell) not in spellings:
                raise InputError(f"is not known. Use one of: {', '.join(field.choices)}.")
            return spellings[plain(cell)]
        case Kind.DATE:
            return date_of(cell)
        case Kind.TIME_ZONE:
            if name := zone_named(text_of(cell)):
                return name
            raise InputError(f"is not a known time zone. {zone_remedy(text_of(cell))}")
        case Kind.WHOLE | Kind.AMOUNT:
            return _number(field, entry)
    return cell if isinstance(cell, str) and cell.isprintable() else text_of(cell)


def _number(field: Field, entry: Entry) -> Exact | None:
    number = entry.numbers.read(entry.row, entry.column, entry.header, signed=field.least < 0)
    if number is None:
        return None
    if field.kind is Kind.WHOLE and not (isinstance(number, int) and field.least <= number <= field.most):
        raise InputError(
            f"is not a whole number from {field.least:,} to {field.most:,}. Use one, or leave it blank."
        )
    if not field.least <= number <= field.most or (field.above_zero and not number):
        lowest = "above 0, up" if field.above_zero else f"from {field.least:,}"
        raise InputError(f"is out of range. Use a number {lowest} to {field.most:,}, or leave it blank.")
    if field.unit != "t":
        return number
    written = plain_words(split_unit(entry.cell)[1] or entry.header)
    unit = next((UNITS[word] for word in written if word in UNITS), "tonnes")
    if unit not in _TONNES:
        raise InputError(f"is in {unit}. Give it in tonnes or kg.")
    return number * _TONNES[unit]
