"""Codes that do not name one product: those that a spreadsheet has damaged, and line numbers."""

import datetime
import re

from crossdock.core.day import Day
from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import listed, name_key
from crossdock.io.reading.cells.sheet import Cell, Log, text_of

_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]{2}")
_AS_TEXT = "Export the file again, and open it with that column as text."
_WRAPPED = re.compile(r"""="([^"]*)"|=(?:T|TEXT|TRIM|CONCATENATE)\("([^"]*)"\)|'([0-9]+)'?""")


def unwrapped(text: str) -> str | None:
    """The code in ="00417" or '00417, which exports write so that a spreadsheet keeps its zeros."""
    found = _WRAPPED.fullmatch(text.strip())
    return "".join(found.groups("")) if found else None


def bare_code(name: str) -> str:
    """What is left of a code once a spreadsheet has taken it for a number."""
    digits = re.fullmatch(r"'?0*([0-9]+?)(?:[.,]0+)?", name)
    return digits[1][:15].ljust(len(digits[1]), "0") if digits else name_key(name)


def is_rounded(cell: Cell) -> bool:
    return isinstance(cell, str) and _SCIENTIFIC.fullmatch(cell.strip()) is not None


class ProductCodes:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._descriptions: dict[str, dict[str, tuple[str, str]]] = {}
        self._dates: list[str] = []

    def refuse_rounded(self, cell: Cell, place: str) -> None:
        self._log.bad_cell(
            place,
            cell,
            f"is a long code that a spreadsheet has rounded, so different codes may now look the same. {_AS_TEXT}",
        )

    def record(self, cell: Cell) -> None:
        if isinstance(cell, datetime.date):
            self._dates.append(text_of(cell))

    def describe(self, number: str, description: str, place: str) -> None:
        """For products that look like line numbers, which their descriptions can prove."""
        if description:
            self._descriptions.setdefault(number, {}).setdefault(name_key(description), (description, place))

    def check(self) -> None:
        for number, found in self._descriptions.items():
            if len(found) > 1:
                both = listed(f"{quoted(text)} ({place})" for text, place in found.values())
                self._log.problem(
                    Correctable(
                        f"The product {quoted(number)} is {both}, so it looks like a line number. Choose the product column.",
                        "--column product=HEADER",
                    )
                )
                break
        if self._dates:
            self._log.warn(
                f"A spreadsheet seems to have turned product codes into dates: {listed(self._dates)}. {_AS_TEXT}"
            )


def explain_shortage(day: Day, log: Log) -> None:
    """Name the cause where a shortage is likely to be the files' and not the day's."""
    spare = {bare_code(name): name for name, amount in day.supply.items() if amount > day.demand.get(name, 0)}
    twins = [(name, spare[bare_code(name)]) for name in day.shortfall if bare_code(name) in spare]
    if twins := [(name, twin) for name, twin in twins if name_key(name) != name_key(twin)]:
        pairs = listed(f"{quoted(name)} is short while {quoted(twin)} is left over" for name, twin in twins)
        log.warn(
            f"The shortage may be false: {pairs}. A spreadsheet drops a code's leading zeros, and its digits past the "
            f"15th; these were kept apart as different products. {_AS_TEXT}"
        )
    elif day.supply and day.demand and day.supply.keys().isdisjoint(day.demand):
        log.warn(
            f"No product is on both sides: inbound has {listed(map(quoted, day.supply), 3)}, and outbound "
            f"{listed(map(quoted, day.demand), 3)}. Check that both name their products alike."
        )
