"""The plan as a formatted workbook."""

import io
import textwrap
from typing import Any

from crossdock.analysis.tables import (
    held_table,
    plan_table,
    short_table,
    stock_table,
    transfer_table,
    wait_table,
)
from crossdock.charts.style import SIDE_COLOUR, SIDE_TEXT
from crossdock.io.writing import HEADER_STYLE, add_table, workbook_into, write_cell
from crossdock.report.contents import Contents
from crossdock.report.manager import assumptions


def plan_workbook(contents: Contents) -> bytes:
    day, plan = contents.day, contents.plan
    with workbook_into(out := io.BytesIO()) as workbook:
        _summary(workbook, contents)
        _door_grid(workbook, contents)
        tables = {
            "Trucks": plan_table(day, plan),
            "Transfer list": transfer_table(day, plan),
            "Stock": stock_table(day, plan),
            **(
                {"Short trucks": short_table(day, plan), "If they waited": wait_table(day, plan)}
                if day.ships_short
                else {"Held trucks": held_table(plan)}
            ),
        }
        for name, table in tables.items():
            sheet = add_table(workbook, name, table if len(table) > 1 else [*table, ["None"]])
            sheet.autofilter(0, 0, len(table) - 1, len(table[0]) - 1)
    return out.getvalue()


def _summary(workbook: Any, contents: Contents) -> None:
    sheet = workbook.add_worksheet("Summary")
    sheet.hide_gridlines(2)
    sheet.set_column(0, 3, 26)
    write_cell(sheet, 0, 0, contents.title, workbook.add_format({"bold": True, "font_size": 16}))
    for row, fact in enumerate(contents.facts, start=1):
        write_cell(sheet, row, 0, fact)
    header, line = (
        workbook.add_format(HEADER_STYLE),
        workbook.add_format({"bottom": 1, "bottom_color": "#D0D7DE"}),
    )
    for row, values in enumerate(contents.comparison):
        for column, value in enumerate(values):
            write_cell(sheet, row + len(contents.facts) + 2, column, value, line if row else header)
    below = len(contents.facts) + len(contents.comparison) + 3
    write_cell(sheet, below, 0, "Assumptions", workbook.add_format({"bold": True}))
    for row, text in enumerate(
        (part for line in assumptions(contents) for part in textwrap.wrap(line, 120)), below + 1
    ):
        write_cell(sheet, row, 0, text)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)


def _door_grid(workbook: Any, contents: Contents) -> None:
    """Doors across and time down, which stays printable however long the day is."""
    day, plan = contents.day, contents.plan
    times = [[day.clock.span(slot, slot)] for slot in range(1, plan.last_slot + 1)]
    sheet = add_table(workbook, "Doors by time", [["Time", *(door.id for door in day.doors)], *times])
    sheet.set_column(1, len(day.doors), min(30, max([10, *(len(visit.truck) + 3 for visit in plan.visits)])))
    sheet.freeze_panes(1, 1)
    column_of = {door.id: k + 1 for k, door in enumerate(day.doors)}
    looks = {
        (side, first): workbook.add_format(
            {
                "bg_color": SIDE_COLOUR[side],
                "font_color": SIDE_TEXT[side],
                "bold": first,
                "top": 2 * first,
                "left": 2,
                "right": 2,
                "border_color": "white",
            }
        )
        for side in SIDE_COLOUR
        for first in (True, False)
    }
    closed = workbook.add_format({"bg_color": "#E3E6EA", "font_color": "#57606A", "italic": True})
    for door in day.doors:
        for slot in (slot for slot in door.closed if slot <= plan.last_slot):
            write_cell(sheet, slot, column_of[door.id], "closed", closed)
    for visit in plan.visits:
        for slot in visit.slots:
            write_cell(
                sheet,
                slot,
                column_of[visit.door],
                visit.truck,
                looks[visit.direction, slot == visit.first_slot],
            )
