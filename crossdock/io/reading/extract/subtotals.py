"""Finds the subtotals of a matrix, such as "Cereals total", by their sums. "Colgate Total" is a product."""

from collections.abc import Callable, Mapping
from operator import add
from typing import NamedTuple

from crossdock.core.values.exact import Exact
from crossdock.io.reading.cells.vocabulary import is_total, mentions_total, plain


class Subtotals(NamedTuple):
    """Those that are `stale` do not add up, and are likely to be subtotals all the same."""

    sure: list[int]
    stale: list[int]


def subtotals(axis: Mapping[int, str | None], values: Callable[[int], list[Exact]]) -> Subtotals:
    """`axis` names the rows or the columns, and `values` gives the numbers of one."""
    labelled = {index: name for index, name in axis.items() if name and mentions_total(name)}
    suspects = [index for index, name in labelled.items() if not is_total(name)]
    if not suspects:
        return Subtotals([], [])
    parts = {index: values(index) for index in axis if index not in labelled or index in suspects}
    order, sure = list(axis), list[int]()
    for index in suspects:
        at, stated = order.index(index), parts[index]
        if any(stated) and any(_adds_up(run, parts, stated) for run in (order[:at][::-1], order[at + 1 :])):
            sure.append(index)
            del parts[index]
    rest = [index for index in suspects if index not in sure and any(parts[index])]
    return Subtotals(sure, [index for index in rest if sure or _says_subtotal(labelled[index])])


def _adds_up(run: list[int], parts: Mapping[int, list[Exact]], stated: list[Exact]) -> bool:
    """Tell whether the first few of the run add up to it. One alone does only as a whole section."""
    total: list[Exact] = [0] * len(stated)
    for count, index in enumerate(run, 1):
        if index not in parts:
            continue
        total = list(map(add, total, parts[index]))
        is_section = count > 1 or len(run) == 1 or not any(parts.get(run[1], ()))
        # Decimals are often shown rounded.
        if is_section and all(
            a == b or (a.denominator > 1 and -a <= 200 * (a - b) <= a)
            for a, b in zip(total, stated, strict=True)
        ):
            return True
    return False


def _says_subtotal(name: str) -> bool:
    return any(word in plain(name) for word in ("subtotal", "sub total", "sous total", "summe"))
