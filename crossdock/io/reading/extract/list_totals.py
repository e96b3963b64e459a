"""Checks a list's rows of totals against its lines, so that only what is a total is skipped as one."""

from collections import defaultdict
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from crossdock.core.truck import Direction
from crossdock.core.values.exact import Exact, pretty
from crossdock.io.reading.cells.sheet import Log, rows_text
from crossdock.io.reading.columns.header import Header


class TotalRow(NamedTuple):
    """`after` counts the lines above it. One that is `doubtful` has no label, or could be a product."""

    row: int
    after: int
    stated: Exact | None
    labelled: bool
    doubtful: bool


# A line's direction, truck, product and quantity, and whether it is left out of the day.
Line = tuple[Direction | None, str, str, Exact, bool]


def check_totals(header: Header, lines: list[Line], totals: list[TotalRow], log: Log) -> None:
    sheet, skipped, stale = header.sheet, [], []
    for total, sums in zip(totals, _possible_sums(lines, totals), strict=True):
        stated = total.stated
        # Decimals are often shown rounded.
        if stated is None or any(
            stated == s or (s.denominator > 1 and -s <= 200 * (stated - s) <= s) for s in sums
        ):
            skipped.append(total.row)
        elif not total.doubtful:
            stale.append(total.row)
        else:
            column = header.columns.get("product", header.columns["quantity"])
            remedy = (
                f"is marked as a total, but no lines add up to its {pretty(stated)}. "
                "Mend or delete it; if this is a product, rename it."
                if total.labelled
                else f"names no product, and its {pretty(stated)} is not a sum of lines. Give the product's name."
            )
            log.bad_cell(header.place(total.row, column), sheet.cell(total.row, column), remedy)
    log.skipped(sheet, skipped, "totals")
    if stale:
        log.warn(
            f"{sheet.label}: skipped the totals in {rows_text(stale)}, which the lines do not add up to. "
            "Check that no lines are missing, and that the numbers were read as meant."
        )


def _possible_sums(lines: list[Line], totals: list[TotalRow]) -> list[set[Exact]]:
    """What each total could be: that of a neighbour's truck, product or side, of its section, or of all."""
    found: list[set[Exact]] = [set() for _ in totals]
    if not totals:
        return found
    cuts = sorted({0, len(lines), *(total.after for total in totals)})
    for counted in ({False, True}, {False}) if any(line[4] for line in lines) else ({False},):
        amounts = [line[3] if line[4] in counted else 0 for line in lines]
        running = [0, *accumulate(amounts)]
        groups: dict[Any, Exact] = defaultdict(int)
        for (side, truck, product, _, _), amount in zip(lines, amounts, strict=True):
            groups[side, truck] += amount
            groups[0, product, side] += amount
        for key, amount in list(groups.items()):
            groups[key[:2] if key[0] == 0 else key[0]] += amount
        sections = {cut: running[cut] - running[before] for before, cut in pairwise(cuts)}
        below = dict(zip(cuts, sections.values(), strict=False))
        for total, sums in zip(totals, found, strict=True):
            sums |= {running[-1], running[total.after], sections.get(total.after, 0)}
            neighbours = lines[max(0, total.after - 1) : total.after + total.labelled]
            sums |= {
                groups[group]
                for line in neighbours
                for group in _groups(*line[:3])[: 4 if total.labelled else 2]
            }
            if total.labelled:
                sums |= {below.get(total.after, 0), groups.get("inbound", 0), groups.get("outbound", 0)}
    return found


def _groups(side: Direction | None, truck: str, product: str) -> tuple[object, ...]:
    return side, (side, truck), (0, product), (0, product, side)
