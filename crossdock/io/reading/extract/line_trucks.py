"""Finds the truck of each line of a list, with what the line says about it."""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise, repeat

from crossdock.core.facts import Absence
from crossdock.core.fields.declaration import Kind
from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import counted, listed
from crossdock.io.columns import DETAILS, RULE_COLUMNS
from crossdock.io.reading.cells.codes import is_rounded
from crossdock.io.reading.cells.dates import dates_in
from crossdock.io.reading.cells.numbers import DASHES, Numbers
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Broken, Cell, is_blank, rows_text, text_of
from crossdock.io.reading.cells.times import moment_if_any
from crossdock.io.reading.cells.vocabulary import (
    FLAGS,
    direction_of,
    is_no_show,
    is_not_yet,
    plain,
    status_of,
    tells_progress,
    words_of,
)
from crossdock.io.reading.columns.column_roles import side_of_title
from crossdock.io.reading.columns.detail_titles import names_vehicles
from crossdock.io.reading.columns.fact_columns import end_of_transfer
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import FACTS
from crossdock.io.reading.extract.gathered import Call, Entry, Gathered, Rules

_DATES = ("date", "due_date")
_OF_THE_LINE = ("product", "quantity", "unit", "description")
_ENDS = ("from_truck", "to_truck")
_OF_THE_VISIT = {"arrival", "visit", "date"}
_MOST_LINES_NAMED = 8
_BOTH_WAYS = words_of("directions", "both")


class LineTrucks:
    """Lines that are alike in `keys` are of one call, which `known` then holds."""

    def __init__(
        self,
        header: Header,
        side: Direction | None,
        gathered: Gathered,
        numbers: Numbers,
        options: ReadOptions,
        *,
        loads: bool,
    ) -> None:
        self.header, self.side, self.gathered, self.numbers, self.options = (
            header,
            side,
            gathered,
            numbers,
            options,
        )
        self.columns, self.first = header.columns, header.row + 1
        self.calls: list[Call] = []
        self.known: dict[tuple[Cell, ...], Call] = {}
        self.last: Call | None = None
        self.far_column, self._is_timetable = header.far_column, header.is_timetable
        # The day knows which way a logged truck goes.
        self._is_log = gathered.is_past and not loads
        self._has_actual_times = bool(header.actual_times)
        self.own_column = self.columns.get(
            "truck", self.far_column if self.side == "outbound" else self.columns.get("from_truck")
        )
        # With no direction to go by, a line from one truck to another speaks of both.
        self.are_transfers = "direction" not in self.columns and side is None and self._names_far_ends(loads)
        far = [c for c, role in header.roles.items() if self.are_transfers and self._is_of_far_end(c, role)]
        naming = {self._truck_column(direction) for direction in DIRECTIONS}
        self._near = {
            column: role
            for column, role in header.roles.items()
            if column in naming or (role not in (*_OF_THE_LINE, *_ENDS, *DETAILS) and column not in far)
        }
        self._vehicle_columns = {c for c in header.roles if names_vehicles(header.title(c))} - {
            self.columns.get("destination")
        }
        self._far = {column: header.roles[column] for column in far}
        self._far_calls: dict[tuple[Cell, ...], Call] = {}
        self._undated_keys: dict[tuple[Direction | None, str], list[tuple[Cell, ...]]] = defaultdict(list)
        self._last_date: Entry | None = None
        self._unclear_statuses: dict[str, None] = {}
        self.cancelled_as: dict[str, None] = {}
        self._carried: list[int] = []
        self._unassigned: list[int] = []

    def _names_far_ends(self, loads: bool) -> bool:
        if "to_truck" in self.columns:
            return loads or "to_truck" not in self.header.weak
        return (
            loads and self.far_column is not None and (self.header.is_freight or "truck" not in self.columns)
        )

    def keys(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(self.header.column_values(column).cells for column in self._near), strict=True))

    def cell(self, row: int, column: int | None) -> Cell:
        return "" if column is None else self.header.column_values(column).cells[row - self.first]

    def truck_cell(self, row: int, direction: Direction | None = None) -> Cell:
        return self.cell(row, self._truck_column(direction or self._direction_in(row)))

    def _truck_column(self, direction: Direction | None) -> int | None:
        if "truck" in self.columns or "direction" not in self.columns:
            return self.own_column
        return self.far_column if direction == "outbound" else self.columns["from_truck"]

    def _is_of_far_end(self, column: int, role: str) -> bool:
        if role in FACTS:
            return end_of_transfer(self.header, column, self.own_column or 0) == "outbound"
        if role not in RULE_COLUMNS:
            return role == "due_date"
        is_end = RULE_COLUMNS[role].kind is Kind.ENDS
        return (
            side_of_title(self.header.title(column)) or ("outbound" if is_end else "inbound")
        ) == "outbound"

    def _direction_in(self, row: int) -> Direction | None:
        if "direction" not in self.columns:
            return None
        cell = self.cell(row, self.columns["direction"])
        return self.header.column_values(self.columns["direction"]).sides[0].get(plain(cell)) or direction_of(
            cell
        )

    def find(self, row: int, key: tuple[Cell, ...]) -> Call | None:
        """Blank cells carry on from the line above. None for a line with no truck, which is still checked."""
        above, log, at = self.last, self.gathered.log, self.columns.get("direction")
        written = self.cell(row, at)
        if at is None:
            direction = "inbound" if self.are_transfers else self.side
        elif self._is_log and (is_not_yet(written) or plain(written) in _BOTH_WAYS):
            direction = self.side
        else:
            direction = (
                (above and above.direction) or self.side if is_blank(written) else self._direction_in(row)
            )
            if direction is None:
                if not is_blank(written) or not log.problems:
                    log.bad_cell(self.header.place(row, at), written, "is not a direction. Write in or out.")
                return None
        column = self._truck_column(direction) or 0
        cell = self.cell(row, column)
        name, carried = self.gathered.name(cell), is_blank(cell)
        if self._is_unassigned(row, column, direction):
            if not self._absence(row, None):
                self._unassigned.append(row)
            return None
        if isinstance(cell, Broken) or (carried and (above is None or above.direction != direction)):
            log.bad_cell(self.header.place(row, column), cell, "names no truck. Give the truck's name.")
            self.last = None
            return None
        if self.gathered.exported and is_rounded(cell):
            self.gathered.codes.refuse_rounded(cell, self.header.place(row, column))
        if carried and above:
            self._carried.append(row)
            if all(
                is_blank(part)
                for part, role in zip(key, self._near.values(), strict=True)
                if role != "direction"
            ):
                return above
            name = above.name
        call = self.last = Call(self.header.sheet, row, direction, name, rules=self._rules(row, self._near))
        call.visit = text_of(self.cell(row, self.columns.get("visit")))
        call.absence = self._absence(row, above if carried else None)
        call.cancelled = call.absence == "cancelled" or bool(call.absence and not self.gathered.is_past)
        call.is_vehicle, call.is_place = column in self._vehicle_columns, self._is_timetable
        self.calls.append(call)
        # Two like rows of a timetable are two departures.
        if not carried and not self._is_timetable and (at is None or not is_blank(written)):
            self._remember(key, call)
        return call

    def _remember(self, key: tuple[Cell, ...], call: Call) -> None:
        """A line that does not say which visit it is of belongs to the latest, so holds only until the next."""
        blank = {
            role for part, role in zip(key, self._near.values(), strict=True) if is_blank(part)
        } & _OF_THE_VISIT
        waiting = self._undated_keys[call.direction, call.name]
        if _OF_THE_VISIT.intersection(self._near.values()) - blank:
            while waiting:
                self.known.pop(waiting.pop(), None)
        if "date" not in blank:
            waiting += [key] * bool(blank)
            self.known[key] = call

    @cached_property
    def _far_keys(self) -> list[tuple[Cell, ...]]:
        columns = [
            column
            for column, role in self.header.roles.items()
            if role == "date" or column == self.far_column
        ]
        return list(
            zip(*(self.header.column_values(column).cells for column in (*columns, *self._far)), strict=True)
        )

    def far_end(self, row: int) -> Call | None:
        """The outbound truck of a transfer."""
        key = self._far_keys[row - self.first]
        if key not in self._far_calls:
            column = self.far_column or 0
            cell = self.cell(row, column)
            if isinstance(cell, Broken):
                self.gathered.log.bad_cell(self.header.place(row, column), cell, "")
            if is_not_yet(cell):
                return None
            dated = {self.columns["date"]: "date"} if "date" in self.columns else {}
            rules = self._rules(row, self._far | dated)
            call = Call(self.header.sheet, row, "outbound", self.gathered.name(cell), rules=rules)
            call.is_vehicle, call.is_place = column in self._vehicle_columns, "to_truck" not in self.columns
            self._far_calls[key] = call
            self.calls.append(call)
        return self._far_calls[key]

    def _rules(self, row: int, roles: dict[int, str]) -> Rules:
        rules: Rules = {}
        for column, role in roles.items():
            if role not in RULE_COLUMNS and role not in _DATES and role not in FACTS:
                continue
            cell = self.cell(row, column)
            entry = Entry(cell, row, column, self.header.title(column), self.numbers)
            if is_blank(cell) or (text_of(cell) in DASHES and not self.gathered.exact_names):
                if role == "date" and self._last_date:
                    rules[role] = [self._last_date._replace(carried=True)]
            elif role not in _DATES or dates_in(cell) or ((moment := moment_if_any(cell)) and moment.dates):
                rules.setdefault(role, []).append(entry)
                self._last_date = entry if role == "date" else self._last_date
            else:
                self.gathered.log.bad_cell(entry.place, cell, "is not a date. Write it as 2027-01-12.")
        return rules

    def _absence(self, row: int, above: Call | None) -> Absence | None:
        cells = {c: self.cell(row, c) for c, role in self._near.items() if role in ("status", "cancelled")}
        absence = above.absence if above and all(map(is_blank, cells.values())) else None
        for column, cell in cells.items():
            if self._near[column] == "cancelled" and plain(cell) in FLAGS:
                verdict, words = ("cancelled" if FLAGS[plain(cell)] else "live"), self.header.title(column)
            else:
                verdict, words = status_of(cell), text_of(cell)
            if verdict == "cancelled":
                absence = "no_show" if is_no_show(words) else "cancelled"
                if absence == "cancelled" or not self.gathered.is_past:
                    self.cancelled_as[words] = None
            elif verdict == "unclear" and not (self._has_actual_times and tells_progress(cell)):
                self._unclear_statuses[words] = None
        return absence

    @cached_property
    def _names_repeat(self) -> bool:
        """A list that writes a truck's name on each of its lines means something by a blank."""
        names = self.header.column_values(self.own_column or 0).cells
        products = (
            self.header.column_values(self.columns["product"]).cells
            if "product" in self.columns
            else repeat("?")
        )
        lines = (name for name, product in zip(names, products, strict=False) if not is_blank(product))
        return any(first == second and not is_blank(first) for first, second in pairwise(lines))

    def _is_unassigned(self, row: int, column: int, direction: Direction | None) -> bool:
        cell, above = self.cell(row, column), self.last
        if not self.gathered.exported or not is_not_yet(cell):
            return False
        if not is_blank(cell) or self.options.blank_truck == "skip":
            return True
        if self.options.blank_truck == "above":
            return False
        at = self.columns.get("direction")
        if (
            at is not None
            and is_blank(self.cell(row, at))
            and not (self._unassigned and above and self._unassigned[-1] > above.row)
        ):
            return False
        if above is None or above.direction != direction or self._names_repeat:
            return True
        # An outline leaves cells blank from the left, and its lines keep their truck's times.
        telling = [
            other
            for other in self.header.present
            if self.header.roles.get(other) in _OF_THE_VISIT
            or (
                other < column
                and self.header.roles.get(other) in (None, "carrier", "dropped", "room")
                and not self.header.column_values(other).are_line_numbers
            )
        ]
        return any(
            not is_blank(mine := self.cell(row, c)) and mine != self.cell(above.row, c) for c in telling
        )

    def report(self) -> None:
        log, sheet = self.gathered.log, self.header.sheet
        if rows := self._unassigned:
            lines = (
                quoted(", ".join(filter(None, map(text_of, sheet.rows[row]))))
                for row in rows[:_MOST_LINES_NAMED]
            )
            log.warn(
                Correctable(
                    f"{sheet.label}: left out {counted(len(rows), 'line')} with no truck yet, in {rows_text(rows)}: "
                    f"{listed(lines, _MOST_LINES_NAMED)}. Name their trucks, or say that they belong to the truck above.",
                    "--blank-truck above",
                )
            )
        if rows := self._carried:
            text = f"{sheet.label}: {counted(len(rows), 'line')} with no truck name went to the truck above"
            at = self.columns.get("direction")
            in_outline = at is not None and all(is_blank(self.cell(row, at)) for row in rows)
            if in_outline or self.options.blank_truck or not self.gathered.exported:
                log.note(f"{text}.")
            else:
                text += f" ({rows_text(rows)}). If they have no truck yet, choose to leave them out."
                log.warn(Correctable(text, "--blank-truck skip"))
        if self._unclear_statuses:
            log.warn(
                f"{sheet.label}: lines with the status {listed(map(quoted, self._unclear_statuses), 12)} were kept in the "
                "day. Delete any that are done or will not come."
            )
