"""A sheet of loads or of trucks, and which of the two it looks like."""

from dataclasses import dataclass
from pathlib import PurePath

from crossdock.core.truck import Direction
from crossdock.io.columns import DETAILS, RULE_COLUMNS
from crossdock.io.reading.cells.sheet import Sheet
from crossdock.io.reading.cells.vocabulary import plain, side_named_in
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import FACTS
from crossdock.io.reading.columns.missing_columns import missing_roles
from crossdock.io.reading.layout.matrix_frame import corner_meaning


@dataclass(eq=False)
class Source:
    """A sheet of loads or of trucks. It has a `header` if it is a list, and a `side` if all of it is of one.

    A matrix of trucks by trucks has `rows_of_flows`, the side of the trucks in its rows.
    """

    sheet: Sheet
    header: Header | None
    side: Direction | None = None
    rows_of_flows: Direction | None = None

    @property
    def lists_trucks(self) -> bool:
        """Tell whether it says when trucks come, and not what they carry."""
        roles = self.header.columns.keys() if self.header else set()
        if self.header and (self.header.is_timetable or self.header.fills_room):
            return self.header.is_timetable
        facts = roles & {*RULE_COLUMNS, *FACTS, "date", "status", *(() if "quantity" in roles else DETAILS)}
        return "truck" in roles and bool(facts) and "product" not in roles and not self.is_whole_day

    @property
    def named_side(self) -> Direction | None:
        """The side of a table of trucks, if its sheet or file is named after one."""
        name, stem = self.sheet.name, PurePath(self.sheet.file).stem
        # A and B name the sides of matrices only.
        return None if len(plain(name or stem)) == 1 else side_named_in(name) or side_named_in(stem)

    @property
    def is_whole_day(self) -> bool:
        if self.header is None:
            return False
        return {"direction", "product"} <= self.header.columns.keys() or not missing_roles(
            self.header, has_side=False
        )

    @property
    def looks_like_loads(self) -> bool:
        if self.header:
            return (
                len(self.header.columns.keys() & {"direction", "truck", "product", "quantity"}) > 1
                or self.is_whole_day
            )
        sheet = self.sheet
        corners = (
            sheet.cell(row, filled[0]) for row in sheet.top_rows() if len(filled := sheet.filled(row)) > 1
        )
        return any(map(corner_meaning, corners))

    @property
    def is_table(self) -> bool:
        return any(len(self.sheet.filled(row)) > 1 for row in self.sheet.top_rows())
