"""The sheets that list goods other than loads: opening stock, reserved goods, and what started trucks took."""

from collections.abc import Iterator, Mapping

from crossdock.core.truck import Direction
from crossdock.core.values.exact import Exact
from crossdock.io.reading.cells.numbers import Numbers
from crossdock.io.reading.cells.sheet import Broken, Sheet, is_blank
from crossdock.io.reading.cells.times import Moment, moment_if_any
from crossdock.io.reading.columns.header import plain_header
from crossdock.io.reading.extract.gathered import Gathered, GatheredTruck

_SPELLINGS = {
    "from truck": ("from truck", "from", "inbound truck"),
    "to truck": ("to truck", "to", "outbound truck"),
    "time": ("time",),
}


def read_stock(sheet: Sheet, mark: str | None, gathered: Gathered) -> None:
    for _, product, amount, _ in _lines(sheet, {}, mark, gathered):
        _add(gathered.opening_stock, product, amount)


def read_reserved(sheet: Sheet, mark: str | None, gathered: Gathered) -> None:
    sides: dict[str, Direction] = {"from truck": "inbound", "to truck": "outbound"}
    for (source, target), product, amount, _ in _lines(sheet, sides, mark, gathered):
        _add(source.reserved.setdefault(target.name, {}), product, amount)


def read_took(sheet: Sheet, mark: str | None, gathered: Gathered) -> None:
    for (truck,), product, amount, at in _lines(sheet, {"truck": "outbound"}, mark, gathered, timed=True):
        truck.took = truck.took or {}
        _add(truck.took, product, amount)
        if at and amount:
            truck.took_at.append((at, product, amount))


def _add(load: dict[str, Exact], product: str, amount: Exact) -> None:
    if amount:
        load[product] = load.get(product, 0) + amount


def _lines(
    sheet: Sheet,
    sides: Mapping[str, Direction],
    mark: str | None,
    gathered: Gathered,
    *,
    timed: bool = False,
) -> Iterator[tuple[list[GatheredTruck], str, Exact, Moment | None]]:
    """Each sound line's trucks, product, quantity and any time. `sides` names the columns that hold trucks."""
    wanted, log = (*sides, "product", "quantity"), gathered.log
    header = plain_header(
        sheet, {name: _SPELLINGS.get(name, ()) for name in (*wanted, *["time"] * timed)}, log, wanted
    )
    if not header:
        return
    rows, at = [row for row in range(header.row + 1, len(sheet.rows)) if sheet.filled(row)], header.columns
    numbers = Numbers(sheet, (sheet.cell(row, at["quantity"]) for row in rows), mark, log)

    def refuse(row: int, name: str, remedy: str) -> None:
        log.bad_cell(sheet.place(row, at[name], header.title(at[name])), sheet.cell(row, at[name]), remedy)

    for row in rows:
        trucks = []
        for name, side in sides.items():
            if truck := gathered.sides[side].get(gathered.key(gathered.name(sheet.cell(row, at[name])))):
                trucks.append(truck)
            else:
                refuse(row, name, f"is not one of the day's {side} trucks. Check its spelling.")
        cell, amount = sheet.cell(row, at["product"]), numbers.read(row, at["quantity"], "Quantity")
        moment = moment_if_any(time := sheet.cell(row, at.get("time")))
        if not is_blank(time) and (moment is None or moment.dates):
            refuse(row, "time", "is not a time of day. Write it as 06:30, or 01:00 +1 for the next day.")
        elif isinstance(cell, Broken) or (amount and is_blank(cell)):
            refuse(row, "product", "names no product. Give its name.")
        elif amount is not None and len(trucks) == len(sides):
            product = gathered.product(gathered.name(cell), sheet.label) if amount else ""
            yield trucks, product, amount, moment
