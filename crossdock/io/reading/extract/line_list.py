"""Line lists: one row for each truck and product. A list of trucks is the same without the products."""

from collections import Counter
from itertools import repeat

from crossdock.core.fields.declaration import Kind
from crossdock.core.truck import Direction
from crossdock.core.values.errors import quoted
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import counted, listed
from crossdock.io.columns import TRUCK_COLUMNS
from crossdock.io.reading.cells.codes import is_rounded
from crossdock.io.reading.cells.itemised import items_in
from crossdock.io.reading.cells.numbers import Numbers, split_unit
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Broken, Cell, is_blank, rows_text, text_of
from crossdock.io.reading.cells.units import unit_in_header
from crossdock.io.reading.cells.vocabulary import (
    is_not_yet,
    mentions_total,
    plain,
)
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.extract.gathered import Address, Call, Gathered, add_goods
from crossdock.io.reading.extract.line_details import LineDetails
from crossdock.io.reading.extract.line_trucks import LineTrucks
from crossdock.io.reading.extract.list_totals import Line
from crossdock.io.reading.extract.other_rows import OtherRows

_NUMERIC = (
    "quantity",
    *(key for key, field in TRUCK_COLUMNS.items() if field.kind in (Kind.WHOLE, Kind.AMOUNT)),
)


def read_lines(
    header: Header, side: Direction | None, gathered: Gathered, options: ReadOptions, *, loads: bool = True
) -> list[Call]:
    """`side` is the trucks' direction where the sheet gives none. A cancelled call is given no load."""
    return _LineReader(header, "outbound" if header.is_timetable else side, gathered, options, loads).read()


class _LineReader:
    def __init__(
        self, header: Header, side: Direction | None, gathered: Gathered, options: ReadOptions, loads: bool
    ) -> None:
        self.header, self.sheet, self.gathered, self.log, self.loads = (
            header,
            header.sheet,
            gathered,
            gathered.log,
            loads,
        )
        self.columns = {
            role: column for role, column in header.columns.items() if loads or role != "quantity"
        }
        numeric = (
            header.column_values(column).distinct for column, role in header.roles.items() if role in _NUMERIC
        )
        self.numbers = Numbers(
            self.sheet,
            (cell for cells in numeric for cell in cells),
            options.decimal,
            self.log,
            exported=gathered.exported,
        )
        self.trucks = LineTrucks(header, side, gathered, self.numbers, options, loads=loads)
        self.details = LineDetails(self.trucks, loads=loads)
        self.hidden = self.sheet.hidden_rows if options.skip_hidden else frozenset()
        titled = [column + 1 for column, title in enumerate(header.titles) if title]
        self.width = max(titled, default=len(self.sheet.rows[header.top]))
        lengths = Counter(map(len, filter(None, self.sheet.rows[header.row + 1 :])))
        self.usual_length = max([self.width, *(length for length, _ in lengths.most_common(1))])
        self.quantity_title = header.title(self.columns["quantity"]) if loads else ""
        self.products: dict[Cell, str] = {}
        self.units = header.column_values(self.columns["unit"]).cells if "unit" in self.columns else []
        self.units_seen: set[tuple[str, Cell, str]] = set()
        self.suffixes: dict[Cell, str] = {}
        self.lines: list[Line] = []
        self.other_rows = OtherRows(self.trucks, self.lines, self.products, loads=loads)
        self.cancelled: list[int] = []
        self.without_quantity: list[int] = []
        self.repeated = 0

    def read(self) -> list[Call]:
        trucks, rows, columns = self.trucks, self.sheet.rows, self.columns
        # A quantity that is merged over several rows counts once.
        quantities = self.header.cells(columns["quantity"], spread=False) if self.loads else repeat("")
        lone_product = (
            self.header.lone_product or (unit_in_header(self.quantity_title) or "freight").capitalize()
        )
        naming = columns.get("product", self.header.named_by)
        products = (
            self.header.column_values(naming).cells
            if naming is not None
            else repeat(lone_product if self.loads else "")
        )
        # What tells a line from a total: its product, or in a list of transfers the truck that it goes to.
        marks = (
            self.header.column_values(trucks.far_column).cells
            if self.loads and "product" not in columns and trucks.far_column is not None
            else products
        )
        ordinary: set[Cell] = set()
        for row, key, product, quantity, mark in zip(
            self.header.body, trucks.keys(), products, quantities, marks, strict=False
        ):
            call = trucks.known.get(key)
            if row in self.hidden:
                continue
            if call is None or mark not in ordinary:
                if self.other_rows.is_skipped(row, product, quantity):
                    continue
                if plain(mark) and not mentions_total(mark):
                    ordinary.add(mark)
            if call:
                trucks.last = call
            else:
                call = trucks.find(row, key)
            if len(rows[row]) > self.width and self._is_shifted(row):
                continue
            if call and self.details.roles:
                self.details.record(row, call)
            if call and call.cancelled:
                self.cancelled.append(row)
                self._count_left_out(call, product, quantity)
            elif self.loads:
                self._read_load(row, call, product, quantity)
        self._report()
        return trucks.calls

    def _is_shifted(self, row: int) -> bool:
        """An unquoted 1,5 in a comma-separated file pushes the cells after it to the right."""
        cells = self.sheet.rows[row]
        if not self.sheet.separator:
            return False
        after_quantity = text_of(self.sheet.cell(row, self.columns.get("quantity", self.width) + 1))
        extra = [text_of(cell) for cell in cells[self.width :] if not is_blank(cell)]
        if not extra and not (len(cells) > self.usual_length and after_quantity.isdigit()):
            return False
        self.log.problem(
            f"{self.sheet.place(row)}: it has more cells than the header, up to {quoted((extra or [after_quantity])[-1])}. "
            f"Put quotes around any cell that contains {quoted(self.sheet.separator)}, or give the column a header."
        )
        return True

    def _count_left_out(self, call: Call, product: Cell, quantity: Cell) -> None:
        """The file's totals may include it."""
        self.lines.append(
            (call.direction, call.name, text_of(product), self.numbers.quietly(quantity) or 0, True)
        )

    def _read_load(self, row: int, call: Call | None, product: Cell, quantity: Cell) -> None:
        amount = self.numbers.read(row, self.columns["quantity"], self.quantity_title, quantity)
        if self.header.parts and self._read_parts(row, call, quantity, amount):
            return
        items = items_in(product) if self.header.is_itemised else None
        if not items:
            self._add_line(row, call, product, quantity, amount)
        elif (total := sum(count for _, count in items)) == amount or is_blank(quantity):
            for name, count in items:
                self._add_line(row, call, name, str(count), count)
        elif amount is not None:
            self.log.bad_cell(
                self.header.place(row, self.columns["product"]),
                product,
                f"adds up to {total:,}, but {quoted(self.quantity_title)} is {pretty(amount)}. Mend one of the two.",
            )

    def _read_parts(self, row: int, call: Call | None, quantity: Cell, amount: Exact | None) -> bool:
        """False for a line that has none, and needs none."""
        header = self.header
        parts = {c: count for c in header.parts if (count := self.numbers.read(row, c, header.title(c)))}
        if not parts and (header.named_by is not None or not amount):
            return False
        if (total := sum(parts.values())) == amount or is_blank(quantity):
            for column, count in parts.items():
                self._add_line(row, call, header.title(column), self.sheet.cell(row, column), count)
        elif amount is not None:
            self.log.bad_cell(
                header.place(row, self.columns["quantity"]),
                quantity,
                f"is not the sum of {listed(map(header.name, header.parts))}, which is {pretty(total)}. Mend the line.",
            )
        return True

    def _add_line(
        self, row: int, call: Call | None, product: Cell, quantity: Cell, amount: Exact | None
    ) -> None:
        name = self.products.get(product) or self._product(row, product, amount)
        if not name or not amount:
            if call and call.direction == "outbound" and "room" in self.columns and is_blank(quantity):
                call.is_departure = is_blank(product) or "product" not in self.columns
            if name and call and is_blank(quantity) and not call.is_departure:
                self.without_quantity.append(row)
            return
        if call is None:
            side = self.lines[-1][0] if self.lines else None
            self.lines.append((side, "", name, amount, True))
            return
        self.lines.append((call.direction, call.name, name, amount, False))
        self._record_unit(row, name, quantity)
        if "description" in self.columns:
            column = self.columns["description"]
            self.gathered.codes.describe(name, text_of(self.trucks.cell(row, column)), self.sheet.place(row))
        if name in call.load:
            self.repeated += 1
        call.load[name] = call.load.get(name, 0) + amount
        if self.trucks.far_column is not None or "from_truck" in self.columns:
            self._address(row, call, {name: amount})

    def _product(self, row: int, cell: Cell, amount: Exact | None) -> str:
        column = self.columns.get("product", self.header.named_by or 0)
        name, place = self.gathered.name(cell), self.header.place(row, column)
        if isinstance(cell, Broken) or (not name and amount):
            self.log.bad_cell(place, cell, "names no product. Give the product's name.")
            return ""
        if not name or not amount:
            return name
        if self.gathered.exported and is_rounded(cell):
            self.gathered.codes.refuse_rounded(cell, place)
        self.gathered.codes.record(cell)
        name = self.gathered.product(name, self.sheet.label)
        self.products[cell] = name
        return name

    def _record_unit(self, row: int, product: str, quantity: Cell) -> None:
        if (suffix := self.suffixes.get(quantity)) is None:
            suffix = self.suffixes[quantity] = split_unit(quantity)[1]
        unit = self.units[row - self.trucks.first] if self.units else ""
        if (product, unit, suffix) not in self.units_seen:
            self.units_seen.add((product, unit, suffix))
            # Beside a column of pallets, a column of units describes another quantity.
            of_header = (
                ""
                if suffix or self.columns.get("unit") in self.header.chosen
                else unit_in_header(self.quantity_title)
            )
            if of_header and not is_blank(unit) and self.columns["unit"] == self.columns["quantity"] + 1:
                of_header = ""
            written = suffix or of_header or text_of(unit)
            self.gathered.units.record(product, written, self.sheet.place(row), in_header=bool(of_header))

    def _address(self, row: int, call: Call, goods: dict[str, Exact]) -> None:
        if self.trucks.are_transfers:
            if target := self.trucks.far_end(row):
                add_goods(call.bound_for.setdefault(target, {}), goods)
                if self.details.roles:
                    self.details.record(row, target)
            return
        if place := self._other_end(row, call, self.trucks.far_column):
            add_goods(call.bound_for.setdefault(place, {}), goods)
        if place := self._other_end(row, call, self.columns.get("from_truck")):
            add_goods(call.comes_from.setdefault(place, {}), goods)

    def _other_end(self, row: int, call: Call, column: int | None) -> Address | None:
        if column is None:
            return None
        cell, role = self.trucks.cell(row, column), self.header.roles[column]
        if is_not_yet(cell) or ("truck" not in self.columns and self.gathered.name(cell) == call.name):
            return None
        is_place = role == "destination"
        return Address(self.gathered.name(cell), not is_place and role not in self.header.weak, is_place)

    def _report(self) -> None:
        log, label = self.log, self.sheet.label
        self.other_rows.report()
        if rows := self.cancelled:
            words = listed(map(quoted, self.trucks.cancelled_as))
            log.note(f"{label}: left out {counted(len(rows), 'line')} marked {words} ({rows_text(rows)}).")
        self.trucks.report()
        if self.repeated and self.trucks.far_column is None:
            log.note(
                f"{label}: {counted(self.repeated, 'line')} repeated a truck and product, and the quantities were added."
            )
        column = self.columns.get("quantity")
        merged = {
            row
            for top, left, bottom, _ in self.sheet.merges
            if left == column
            for row in range(top + 1, bottom + 1)
        }
        if rows := [row for row in self.without_quantity if row in merged]:
            log.warn(
                f"{label}: a quantity that is merged down several rows counts once, on the first, which leaves "
                f"no quantity for {rows_text(rows)}. Unmerge it, and give each line its own."
            )
        if rows := [row for row in self.without_quantity if row not in merged]:
            log.warn(
                f"{label}: {counted(len(rows), 'line')} had no quantity, which counts as zero ({rows_text(rows)})."
            )
