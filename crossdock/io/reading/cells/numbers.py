"""Numbers written as text. One decimal mark holds for a whole sheet, and 1.000 is never settled by chance."""

import re
from collections.abc import Iterable
from decimal import Decimal

from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.exact import Exact, exact, is_decimal
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet, text_of
from crossdock.io.reading.cells.vocabulary import COMMA_LANGUAGE_WORDS, UNITS, plain, plain_words

DASHES = frozenset(["", "-", "--", "–", "—", "−"])


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands} '’][0-9]{{3}})+"
    return re.compile(
        rf"([-+]?)({whole}|(?=[{decimal}][0-9]))(?:[{decimal}]([0-9]*))?([eE][-+]?[0-9]{{1,3}})?"
    )


_WITH_UNIT = re.compile(r"(.*[0-9]) ?([^\W\d]\D*3?)")
# What binary arithmetic leaves behind, as in 0.30000000000000004 or 9.999999999999998.
_ROWS_SEARCHED = 200
_NOISE = re.compile(r"\.[0-9]{0,6}?(?:0{8,}|9{8,})[0-9]{1,3}$")
_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def _parse(text: str, mark: str) -> Decimal | None:
    found = _PATTERNS[mark].fullmatch(text.replace("−", "-")) if len(text) < 60 else None
    if not found:
        return None
    sign, whole, fraction, exponent = found.groups("")
    return Decimal(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}{exponent}")


def looks_like_number(cell: Cell) -> bool:
    return isinstance(cell, Decimal) or any(_parse(text_of(cell), mark) is not None for mark in _PATTERNS)


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """Take "12 pal" apart. Any other cell comes back whole, with no unit."""
    found = _WITH_UNIT.fullmatch(text_of(cell)) if isinstance(cell, str) and len(cell) < 60 else None
    return (found[1], found[2]) if found and plain(found[2]) in UNITS else (cell, "")


def is_quantity(cell: Cell) -> bool:
    return looks_like_number(split_unit(cell)[0])


class Numbers:
    """Reads a sheet's numbers. `sample` is the cells that hold them, from which the mark is worked out.

    `exported` numbers come from another system, so may have a unit, or a spreadsheet's noise in their last digits.
    """

    def __init__(
        self, sheet: Sheet, sample: Iterable[Cell], mark: str | None, log: Log, *, exported: bool = False
    ) -> None:
        self.sheet, self.log, self._exported = sheet, log, exported
        self._known: dict[Cell, Exact] = {}
        votes = dict.fromkeys(_PATTERNS, 0)
        unclear = []
        written = (cell for cell in set(sample) if isinstance(cell, str) and not cell.isdigit())
        for text in {text_of(split_unit(cell)[0]) for cell in written}:
            point, comma = _parse(text, "point"), _parse(text, "comma")
            if (point is None) != (comma is None):
                votes["comma" if point is None else "point"] += 1
            elif point != comma:
                unclear.append(text)
        self.mark = mark or (
            max(votes, key=votes.__getitem__) if any(votes.values()) else self._customary_mark()
        )
        if unclear and not self.mark:
            self.mark = self._mark_of_other_columns()
        if self.mark and sheet.file and (unclear or (self.mark == "comma" and votes["comma"])):
            example = (
                f", so {min(unclear)} is {(_parse(min(unclear), self.mark) or Decimal()).normalize():f}"
                if unclear
                else ""
            )
            log.note(f"{sheet.label}: numbers were read with a decimal {self.mark}{example}.")
        self._asked = False

    def _mark_of_other_columns(self) -> str | None:
        """A weight such as 3.600,50 shows both marks."""
        cells = (cell for row in self.sheet.rows[:_ROWS_SEARCHED] for cell in row if isinstance(cell, str))
        texts = {text_of(cell) for cell in cells if "." in cell and "," in cell}
        marks = [mark for mark in _PATTERNS if any(_parse(text, mark) is not None for text in texts)]
        return marks[0] if len(marks) == 1 else None

    def _customary_mark(self) -> str | None:
        top = (
            word for row in self.sheet.rows[:10] for cell in row[:20] for word in plain_words(text_of(cell))
        )
        continental = not COMMA_LANGUAGE_WORDS.isdisjoint(top)
        return {(";", True): "comma", (",", False): "point"}.get((self.sheet.separator, continental))

    def read(
        self, row: int, column: int, header: str = "", cell: Cell | None = None, *, signed: bool = False
    ) -> Exact | None:
        """The number in a cell, 0 for a blank or a dash, or None after logging why it cannot be used."""
        cell = self.sheet.cell(row, column) if cell is None else cell
        if cell not in self._known:
            try:
                if (value := self._value(cell, signed)) < 0:
                    return value
                self._known[cell] = value
            except InputError as error:
                if str(error):
                    self.log.bad_cell(self.sheet.place(row, column, header), cell, error.problems[0])
                return None
        return self._known[cell]

    def quietly(self, cell: Cell) -> Exact | None:
        """The number in a cell that is no part of the day, if it has one."""
        asked = self._asked
        try:
            return self._value(cell, signed=False)
        except InputError:
            self._asked = asked
            return None

    def _value(self, cell: Cell, signed: bool) -> Exact:
        cell = split_unit(cell)[0] if self.sheet.file else cell
        text = text_of(cell)
        if text in DASHES:
            return 0
        number = cell if isinstance(cell, Decimal) else _parse(text, self.mark or "point")
        if number is None:
            if looks_like_number(cell):
                raise InputError(
                    f"does not fit the decimal {self.mark} of the other numbers. Write all alike."
                )
            raise InputError("is not a number. Write it in digits, with no unit.")
        if self.mark is None and isinstance(cell, str) and number != _parse(text, "comma"):
            asked, self._asked = self._asked, True
            either = sorted(
                quoted(format(reading.normalize(), "f"))
                for mark in _PATTERNS
                if (reading := _parse(text, mark))
            )
            raise InputError(
                ""
                if asked
                else Correctable(f"could be {' or '.join(either)}. Choose the decimal mark.", "--decimal")
            )
        if self._exported and 15 <= len(number.as_tuple().digits) <= 18 and _NOISE.search(str(number)):
            number = Decimal(f"{number:.12g}")
            self.log.note(
                f"{self.sheet.label}: numbers with a spreadsheet's noise in their last digits were rounded."
            )
        if number < 0 and not signed:
            raise InputError("is negative. Use zero or more.")
        if abs(number) > limits.QUANTITY:
            raise InputError(f"is over the limit of {limits.QUANTITY:,}. Use a larger unit.")
        if (number and number.adjusted() < -limits.DECIMALS) or not is_decimal(value := exact(number)):
            raise InputError(f"has more than {limits.DECIMALS} decimals. Round it.")
        return value
