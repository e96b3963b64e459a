"""Totals that were read as freight. Small and round numbers often add up by chance, so a sum must be unlikely."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate

from crossdock.core.values.errors import quoted
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load
from crossdock.io.reading.cells.vocabulary import mentions_total
from crossdock.io.reading.doubts.evidence import Evidence, ReadTruck, named

Parts = tuple[Exact, ...]
# The odds against chance that a sum needs, for each place in which one could have turned up.
_ODDS = 100
_MOST_PARTS = 200
_TRUCKS_TO_JUDGE_BY = 12
_FEWEST_FOR_A_SIDE = 4


def doubt_sums(evidence: Evidence) -> None:
    if products := _summing_products(evidence) or _summing_lines(evidence):
        _warn(evidence, products, ["product"], [])
    for trucks in evidence.sides.values():
        if sums := list(_summing_trucks([read for read in trucks if read.truck.load])):
            _warn(evidence, [read.name for read in sums], ["truck", "from_truck", "to_truck"], sums)


def _warn(evidence: Evidence, names: list[str], roles: list[str], trucks: list[ReadTruck]) -> None:
    # A matrix has checked its own last row and column.
    said = " ".join(evidence.log.warnings)
    if names := [name for name in names if f"{quoted(name)} is the sum" not in said]:
        verb = "are each the sum of their" if len(set(names)) > 1 else "is the sum of its"
        evidence.warn(
            f"{evidence.where_named(set(names), roles)}: {named(names)} {verb} neighbours, and counted as freight. "
            "If that is a total, name it 'Total' or delete it.",
            trucks,
        )


def _is_unlikely(sums: Iterable[Parts], chances: int) -> bool:
    """A sum of n steps comes about by chance once in about n times. The same numbers again add nothing."""
    odds = 1
    for parts in {tuple(sorted(parts)) for parts in sums}:
        scale = math.lcm(*(part.denominator for part in parts))
        steps = [int(part * scale) for part in parts]
        odds *= sum(steps) // math.gcd(*steps)
        if odds >= _ODDS * chances:
            return True
    return False


class _Runs:
    """Finds the neighbours, all above or all below, that one of some positive numbers is the sum of."""

    def __init__(self, numbers: Sequence[Exact]) -> None:
        self._numbers, self._running = numbers, [0, *accumulate(numbers)]
        self._ends = {total: end for end, total in enumerate(self._running)}

    def adding_up_to(self, at: int) -> Iterator[slice]:
        if (first := self._ends.get(self._running[at] - self._numbers[at])) is not None:
            yield slice(first, at)
        if (end := self._ends.get(self._running[at + 1] + self._numbers[at])) is not None:
            yield slice(at + 1, end)


def _summing_products(evidence: Evidence) -> list[str]:
    """Those that are a sum on each of the first trucks that have them."""
    sums: dict[str, list[Parts]] = defaultdict(list)
    seen: Counter[str] = Counter()
    settled: set[str] = set()
    for load in (read.truck.load for read in evidence.trucks):
        if settled.issuperset(load):
            continue
        quantities = tuple(load.values())
        runs = _Runs(quantities)
        for at, product in enumerate(load):
            if product in settled:
                continue
            seen[product] += 1
            found = [run for run in runs.adding_up_to(at) if run.stop - run.start <= _MOST_PARTS]
            if not found or seen[product] == _TRUCKS_TO_JUDGE_BY:
                settled.add(product)
            if not found:
                sums.pop(product, None)
            elif len(parts := max((quantities[run] for run in found), key=len)) > 1:
                sums[product].append(parts)
    chances = len(evidence.day.products)
    return [product for product, its in sums.items() if mentions_total(product) or _is_unlikely(its, chances)]


def _summing_lines(evidence: Evidence) -> list[str]:
    """Under whatever names, the first or the last line of every truck with several."""
    trucks = [read.truck for read in evidence.trucks if len(read.truck.load) > 2]
    for end in (0, -1):
        if len(trucks) > 1 and all(2 * [*truck.load.values()][end] == truck.units for truck in trucks):
            ends = [[*truck.load][end] for truck in trucks]
            parts = (
                tuple(quantity for product, quantity in truck.load.items() if product != name)
                for truck, name in zip(trucks, ends, strict=True)
            )
            if _is_unlikely(parts, 2):
                return ends
    return []


def _summing_trucks(trucks: list[ReadTruck]) -> Iterator[ReadTruck]:
    runs = _Runs([read.truck.units for read in trucks])
    for at, read in enumerate(trucks):
        for run in runs.adding_up_to(at):
            count = run.stop - run.start
            is_whole_side = count == len(trucks) - 1 >= _FEWEST_FOR_A_SIDE
            if (is_whole_side or 1 < count <= _MOST_PARTS) and _is_sum(read, trucks[run]):
                parts = (_parts(product, trucks[run]) for product in read.truck.load)
                if is_whole_side or mentions_total(read.name) or _is_unlikely(parts, len(trucks)):
                    yield read
                    break


def _parts(product: str, trucks: Collection[ReadTruck]) -> Parts:
    return tuple(read.truck.load[product] for read in trucks if product in read.truck.load)


def _is_sum(read: ReadTruck, others: Collection[ReadTruck]) -> bool:
    load = read.truck.load
    first = next(iter(load))
    return sum(_parts(first, others)) == load[first] and load == Load.summed(o.truck.load for o in others)
