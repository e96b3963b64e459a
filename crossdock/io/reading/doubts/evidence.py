"""A day beside the lines that it was read from."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from crossdock.core.day import Day
from crossdock.core.truck import DIRECTIONS, Direction, Truck, TruckKey
from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.build.assemble import Sheets
from crossdock.io.reading.cells.sheet import Sheet, rows_text, text_of
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.extract.gathered import Call, Rules


@dataclass(eq=False)
class ReadTruck:
    """`calls` is empty for one that no line names, such as a departure made for a destination."""

    side: Direction
    truck: Truck
    rules: Rules
    calls: list[Call]

    @property
    def name(self) -> str:
        """As written, without the number of its visit."""
        return self.calls[0].name if self.calls else self.truck.id


class Evidence:
    """`lists` are the headers of the lists of loads. `doubted` collects the trucks that warnings are about."""

    def __init__(self, day: Day, sheets: Sheets) -> None:
        self.day, self.gathered, self.log = day, sheets.gathered, sheets.gathered.log
        self.headers, self.loads = sheets.roles.headers, sheets.roles.loads
        self.lists = [source.header for source in self.loads if source.header]
        self.doubted: set[TruckKey] = set()
        calls = defaultdict(list)
        for call in (*sheets.calls.loads, *sheets.calls.appointments):
            calls[call.truck].append(call)
        self.sides = {
            side: [
                ReadTruck(side, truck, written.rules, calls[written])
                for truck, written in zip(trucks, self.gathered.sides[side].values(), strict=True)
            ]
            for side, trucks in zip(DIRECTIONS, (day.inbound, day.outbound), strict=True)
        }
        self.trucks = [truck for trucks in self.sides.values() for truck in trucks]

    def warn(self, text: str, trucks: Iterable[ReadTruck] = ()) -> None:
        self.log.warn(text)
        self.doubted.update((read.side, read.truck.id) for read in trucks)

    def where_named(self, names: Collection[str], roles: Collection[str]) -> str:
        """The rows that have one of the names: in a list, under one of the roles."""
        found: list[tuple[Sheet, int]] = []
        for source in self.loads:
            sheet, header = source.sheet, source.header
            if header:
                columns = (column for column, role in header.roles.items() if role in roles)
                found += [(sheet, row) for column in columns for row in rows_with(header, column, names)]
            else:
                rows = enumerate(sheet.rows)
                found += [(sheet, row) for row, cells in rows if any(text_of(c) in names for c in cells)]
        return places(found) or self.loads[0].sheet.label


def rows_with(header: Header, column: int, texts: Collection[str]) -> list[int]:
    cells = header.column_values(column).cells
    wanted = {cell for cell in set(cells) if text_of(cell) in texts}
    return [row for row, cell in zip(header.body, cells, strict=True) if cell in wanted]


def places(lines: Iterable[tuple[Sheet, int]]) -> str:
    """As in "in.csv, rows 3 and 7; out.csv, row 2"."""
    rows = defaultdict(list)
    for sheet, row in lines:
        rows[sheet.label].append(row)
    return "; ".join(f"{label}, {rows_text(its)}" for label, its in rows.items())


def named(names: Iterable[str]) -> str:
    return listed(map(quoted, dict.fromkeys(names)))
