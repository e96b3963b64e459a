"""Tells the lines of a list from its other rows: totals, remarks, rules and repeated headers."""

from collections import defaultdict
from collections.abc import Container

from crossdock.io.reading.cells.numbers import is_quantity
from crossdock.io.reading.cells.sheet import Cell, is_blank, text_of
from crossdock.io.reading.cells.vocabulary import (
    direction_of,
    is_ruler,
    is_total,
    mentions_total,
    plain,
    plain_words,
    words_of,
)
from crossdock.io.reading.columns.header import titles_at
from crossdock.io.reading.extract.line_trucks import LineTrucks
from crossdock.io.reading.extract.list_totals import Line, TotalRow, check_totals

_FOOTERS = words_of("cells", "footers")


class OtherRows:
    """`lines` and `known_products` are the reader's own, and grow as it reads."""

    def __init__(
        self, trucks: LineTrucks, lines: list[Line], known_products: Container[Cell], *, loads: bool
    ) -> None:
        self.trucks, self.lines, self.known_products, self.loads = trucks, lines, known_products, loads
        self.header, self.sheet, self.gathered, self.numbers = (
            trucks.header,
            trucks.header.sheet,
            trucks.gathered,
            trucks.numbers,
        )
        self.columns = self.header.columns
        top = (row for row in self.sheet.top_rows() if row <= self.header.row)
        self.above_header = [list(filter(None, titles_at(self.sheet, row))) for row in top]
        self.totals: list[TotalRow] = []
        self.skipped: dict[str, list[int]] = defaultdict(list)

    def is_skipped(self, row: int, product: Cell, quantity: Cell) -> bool:
        truck = self.trucks.truck_cell(row)
        known = product in self.known_products and "product" in self.columns and not mentions_total(product)
        if known and is_quantity(quantity) and plain(truck) and not mentions_total(truck):
            return False
        filled = self.sheet.filled(row)
        if not filled:
            return True
        if self.sheet.file and (why := self._why_no_line(row, filled, truck, product, quantity)):
            self.skipped[why].append(row)
            return True
        return self.loads and bool(self.sheet.file) and self._is_total(row, filled, truck, product, quantity)

    def _why_no_line(
        self, row: int, filled: list[int], truck: Cell, product: Cell, quantity: Cell
    ) -> str | None:
        texts = [text_of(self.sheet.cell(row, column)) for column in filled]
        same_titles = self.header.has_titles and all(
            plain(self.sheet.cell(row, column)) == plain(self.header.title(column))
            for column in self.header.roles
        )
        if same_titles or (texts in self.above_header and self.gathered.exported and len(texts) > 1):
            return "the header again"
        if not self.gathered.exported and not self.loads:
            return None
        if self.gathered.exported and all(map(is_ruler, texts)):
            return "a ruled line"
        if not self.loads and is_total(texts[0]):
            return "totals"
        is_footer = not _FOOTERS.isdisjoint(plain_words(" ".join(texts))) or texts in self.above_header
        has_goods = not is_blank(quantity) or ("product" in self.columns and not is_blank(product))
        if has_goods or direction_of(self.trucks.cell(row, self.columns.get("direction"))):
            return None
        if len(filled) == 1 and not mentions_total(texts[0]):
            return (
                "a remark"
                if is_blank(truck) or is_footer or (self.loads and not self.sheet.filled(row - 1))
                else None
            )
        return (
            "a remark" if is_footer and len(filled) <= 2 and self.gathered.exported and self.loads else None
        )

    def _is_total(self, row: int, filled: list[int], truck: Cell, product: Cell, quantity: Cell) -> bool:
        last = self.lines[-1][1:3] if self.lines else ()
        if "product" not in self.columns:
            ends = (truck, self.trucks.cell(row, self.trucks.far_column))
            labelled = any(is_total(end, *last) for end in ends)
            if not labelled and not (all(map(is_blank, ends)) and is_quantity(quantity)):
                return False
            doubtful = not labelled
        elif is_blank(product):
            labelled = any(mentions_total(self.sheet.cell(row, column)) for column in filled)
            doubtful = not labelled
            of_this_truck = is_blank(truck) or self.gathered.name(truck) in last[:1] or not plain(truck)
            if not labelled and not (self.gathered.exported and of_this_truck and is_quantity(quantity)):
                return False
        elif is_total(product, text_of(truck), *last) and (self.gathered.exported or is_blank(truck)):
            labelled, doubtful = True, not is_blank(truck) and not mentions_total(truck)
        elif self.gathered.exported and is_total(truck, *last) and not plain(product):
            labelled, doubtful = True, False
        else:
            return False
        stated = self.numbers.quietly(quantity) or None
        if labelled or stated:
            self.totals.append(TotalRow(row, len(self.lines), stated, labelled, doubtful))
        return bool(labelled or stated)

    def report(self) -> None:
        check_totals(self.header, self.lines, self.totals, self.gathered.log)
        for why, rows in self.skipped.items():
            self.gathered.log.skipped(self.sheet, rows, why)
