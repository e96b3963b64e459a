"""Hands the details on a list's lines to their trucks. They never tell one visit from another."""

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.errors import Correctable
from crossdock.io.columns import DETAILS
from crossdock.io.reading.cells.numbers import DASHES
from crossdock.io.reading.cells.sheet import Cell, is_blank, text_of
from crossdock.io.reading.cells.vocabulary import stay_of
from crossdock.io.reading.columns.detail_titles import side_implied, side_stated
from crossdock.io.reading.extract.gathered import Call, Detail, Entry
from crossdock.io.reading.extract.line_trucks import LineTrucks

_OF_OUTBOUND = ("destination", "room", "reloads")


class LineDetails:
    def __init__(self, trucks: LineTrucks, *, loads: bool) -> None:
        self._trucks, self._header, self._loads = trucks, trucks.header, loads
        header = self._header
        self.roles = {column: role for column, role in header.roles.items() if role in DETAILS}
        self._sides = {column: self._side(column) for column in self.roles}
        self._direction = header.columns.get("direction")
        if self._direction is not None and any(map(stay_of, header.column_values(self._direction).texts)):
            # "Drop unload" says both.
            self.roles[self._direction], self._sides[self._direction] = "dropped", None
        self._columns = {
            side: [column for column, its in self._sides.items() if side is None or its in (None, side)]
            for side in (*DIRECTIONS, None)
        }
        self._cells = {
            side: [header.column_values(column).cells for column in columns]
            for side, columns in self._columns.items()
        }
        self._seen: set[tuple[Call, int, Cell]] = set()
        self._latest: dict[Call, list[Cell]] = {}

    def record(self, row: int, call: Call) -> None:
        line = row - self._trucks.first
        cells = [column[line] for column in self._cells[call.direction]]
        # Most lines repeat what their truck's last one said.
        if self._latest.get(call) == cells:
            return
        self._latest[call] = cells
        for column, cell in zip(self._columns[call.direction], cells, strict=True):
            if (call, column, cell) in self._seen:
                continue
            self._seen.add((call, column, cell))
            is_unsaid = is_blank(cell) or (text_of(cell) in DASHES and not self._trucks.gathered.exact_names)
            if not is_unsaid and (column != self._direction or stay_of(cell)):
                entry = Entry(cell, row, column, self._header.title(column), self._trucks.numbers)
                call.details.append(Detail(self.roles[column], self._sides[column], entry))

    def _side(self, column: int) -> Direction | None:
        role, title = self.roles[column], self._header.title(column)
        if role in _OF_OUTBOUND:
            # Our own table of trucks is taken at its word.
            return "outbound" if self._loads or self._trucks.gathered.exported else None
        fellows = [other for other, its in self.roles.items() if its == role and other != column]
        their_sides = {side_implied(self._header.title(other)) for other in fellows} - {None}
        if not self._trucks.are_transfers:
            return side_implied(title) if their_sides else side_stated(title)
        if side := side_implied(title):
            return side
        if len(their_sides) == 1:
            return "outbound" if "inbound" in their_sides else "inbound"
        return self._side_by_place(column) if fellows else self._side_by_values(column)

    def _ends(self) -> dict[Direction, int]:
        return {"inbound": self._trucks.own_column or 0, "outbound": self._header.far_column or 0}

    def _side_by_place(self, column: int) -> Direction:
        """That of the nearest truck to its left, or else of the first."""
        ends = self._ends()
        return min(ends, key=lambda side: (ends[side] > column, abs(column - ends[side])))

    def _side_by_values(self, column: int) -> Direction:
        """Of a line's two trucks, the one that has the same value on all its lines."""
        header = self._header
        fitting = [side for side, end in self._ends().items() if self._has_one_value_each(end, column)]
        side = fitting[0] if len(fitting) == 1 else self._side_by_place(column)
        only_inbound_is_named = "to_truck" not in header.columns and side == "inbound" and side in fitting
        changes_nothing = all(stay_of(text) == "live" for text in header.column_values(column).texts)
        is_clear = len(fitting) == 1 or only_inbound_is_named or changes_nothing
        text = (
            f"{header.sheet.label}: {header.name(column)} was taken to be about the {side} trucks. "
            "If it is not, begin its header with Inbound or Outbound, or leave it out."
        )
        log = self._trucks.gathered.log
        (log.note if is_clear else log.warn)(Correctable(text, f"--column {self.roles[column]}="))
        return side

    def _has_one_value_each(self, end: int, column: int) -> bool:
        names, cells = (self._header.column_values(at).cells for at in (end, column))
        pairs = [pair for pair in set(zip(names, cells, strict=True)) if not any(map(is_blank, pair))]
        return len(pairs) == len({name for name, _ in pairs})
