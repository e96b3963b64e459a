"""The unit in which each product is counted. Pallets and cases of one product must never be added up."""

from collections.abc import Iterable

from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.cells.vocabulary import UNITS, plain, plain_words

# In a header these are loose words for one thing; as codes on lines they are different units.
_BOXES = {"cases", "cartons", "boxes", "packages"}
_MOST_NAMED = 10


def unit_in_header(title: str) -> str:
    """The unit of "Pallets" or "Qty (kg)". "Units" is only a word for quantity."""
    named = (word for word in plain_words(title) if word in UNITS and not word.startswith(("un", "ud")))
    return next(named, "")


class ProductUnits:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._bare: dict[str, str] = {}
        self._first: dict[str, dict[str, tuple[str, str, bool]]] = {}

    def record(self, product: str, written: str, place: str, *, in_header: bool = False) -> None:
        if not plain(written):
            self._bare.setdefault(product, place)
        else:
            word = plain(written)
            self._first.setdefault(product, {}).setdefault(UNITS.get(word, word), (written, place, in_header))

    def of(self, products: Iterable[str]) -> set[str]:
        """The units that are named for any of these."""
        return {unit for product in products for unit in self._first.get(product, ())}

    def check(self) -> None:
        mixed = [
            (product, units)
            for product, units in self._first.items()
            if len(units) > 1 and not (units.keys() <= _BOXES and any(loose for *_, loose in units.values()))
        ]
        for product, units in mixed[:_MOST_NAMED]:
            both = listed(f"{quoted(written)} ({place})" for written, place, _ in units.values())
            self._log.problem(
                f"{quoted(product)} is counted in {both}, which cannot be added or compared. Give it in one unit."
            )
        if rest := mixed[_MOST_NAMED:]:
            self._log.problem(f"So are {listed(quoted(product) for product, _ in rest)}.")
        if bare := [
            f"{quoted(product)} ({place})" for product, place in self._bare.items() if product in self._first
        ]:
            self._log.warn(
                f"Some lines give no unit, and were taken to be in that of the product's other lines: {listed(bare)}."
            )
        spellings = {unit: first[0] for units in self._first.values() for unit, first in units.items()}
        if len(spellings) > 1 and not spellings.keys() <= _BOXES:
            self._log.note(
                f"Products are counted in different units ({listed(spellings.values())}). "
                "Each is planned in its own, but totals and the floor's stock add them up."
            )
