"""Trucks that are likelier a remark, or a heap of unassigned lines, than a vehicle."""

import re
from collections import Counter
from itertools import groupby
from statistics import median

from crossdock.core.values.errors import quoted
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import plain, plain_words, words_of
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.doubts.evidence import Evidence, ReadTruck, named, places, rows_with

_STAND_INS = words_of("doubts", "stand_ins")
_VEHICLES = words_of("doubts", "vehicles")
_FILLER = re.compile(r"0{3,}|9{4,}|x{3,}|z{3,}|")
# A plate or a fleet number, and not "Van 1".
_CODE = re.compile(r"(?=.*[0-9])(?!.*[a-z]{2}).{4,}")
_NAMING = ("truck", "from_truck", "to_truck")
_FEWEST_CODES, _FEWEST_OTHERS, _FEWEST_RUNS = 3, 4, 3
# A trunk may carry what twenty vans do.
_TIMES_THE_USUAL = 50
_REMEDY = "Give each line its truck, or write TBD to leave it out."


def doubt_trucks(evidence: Evidence) -> None:
    sheets = {header.sheet for header in evidence.lists}
    odd = []
    for trucks in evidence.sides.values():
        vehicles = [
            read for read in trucks if any(call.sheet in sheets and not call.is_place for call in read.calls)
        ]
        odd += [read for read in vehicles if _stands_in(read.name)] or _unlike_the_rest(vehicles)
    if odd:
        names = dict.fromkeys(read.name for read in odd)
        verdict = "do not look like trucks, yet each" if len(names) > 1 else "does not look like a truck, yet"
        evidence.warn(
            f"{evidence.where_named(names, _NAMING)}: {named(names)} {verdict} is planned as one. {_REMEDY}",
            odd,
        )
    for header in evidence.lists:
        if "truck" in header.columns:
            _doubt_share(evidence, header, odd)


def _stands_in(name: str) -> bool:
    words = plain(name)
    return words in _STAND_INS or _FILLER.fullmatch(words.replace(" ", "")) is not None


def _unlike_the_rest(trucks: list[ReadTruck]) -> list[ReadTruck]:
    """Words among codes."""
    others = [read for read in trucks if not _CODE.fullmatch(read.name)]
    codes = len(trucks) - len(others)
    if codes < _FEWEST_CODES or len({read.name for read in others}) > 1 + codes // 10:
        return []
    return [
        read
        for read in others
        if not re.search("[0-9]", read.name) and _VEHICLES.isdisjoint(plain_words(read.name))
    ]


def _doubt_share(evidence: Evidence, header: Header, named_already: list[ReadTruck]) -> None:
    column = header.columns["truck"]
    values = header.column_values(column)
    for side in evidence.sides.values():
        by_name = {read.name: read for read in side}
        # The texts come commonest first.
        name = next((text for text in values.texts if text in by_name), None)
        if name is None or len(by_name) <= _FEWEST_OTHERS or by_name[name] in named_already:
            continue
        others = [read.truck.units for read in side if read.name != name]
        units = by_name[name].truck.units
        if 2 * units < sum(others):
            continue
        names = [text for text in map(text_of, values.cells) if text in by_name]
        lines = names.count(name)
        if 3 * lines < len(names) or lines < _FEWEST_RUNS:
            continue
        if units > _TIMES_THE_USUAL * median(map(float, others)) > 0 or _is_strewn(header, name, names):
            where = places((header.sheet, row) for row in rows_with(header, column, {name}))
            evidence.warn(
                f"{where}: {quoted(name)} has {lines:,} of the {len(names):,} {by_name[name].side} lines, "
                f"so may stand for several trucks. {_REMEDY}",
                [by_name[name]],
            )


def _is_strewn(header: Header, name: str, names: list[str]) -> bool:
    """Tell whether the list goes truck by truck, but for this one."""
    runs = Counter(text for text, _ in groupby(names))
    if runs.pop(name) < _FEWEST_RUNS or set(runs.values()) != {1}:
        return False
    # Trucks of one line each are together however the list is sorted.
    return len(names) - names.count(name) > len(runs) or "product" not in header.columns
