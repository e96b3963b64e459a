"""The plan as a formatted workbook."""

import io
import textwrap
from typing import Any

from crossdock.analysis.figures.destinations import is_all_by_destination
from crossdock.analysis.tables import (
    departure_table,
    held_table,
    left_table,
    plan_table,
    short_table,
    stock_table,
    transfer_table,
)
from crossdock.charts.style import LATE, PAUSED_COLOUR, PAUSED_TEXT, SIDE_COLOUR, SIDE_TEXT
from crossdock.core.values.table import Table
from crossdock.io.writing import HEADER_STYLE, add_table, workbook_into, write_cell
from crossdock.report.assumptions import assumptions
from crossdock.report.contents import Contents
from crossdock.report.manager import lever_table
from crossdock.report.printouts.paper import issue_words

_LINE_LETTERS = 120


def plan_workbook(contents: Contents) -> bytes:
    day, plan = contents.day, contents.plan
    with workbook_into(out := io.BytesIO()) as workbook:
        _summary(workbook, contents)
        if day.destination_freight:
            _add_tables(
                workbook, {"Left behind": left_table(day, plan), "Departures": departure_table(day, plan)}
            )
        _door_grid(workbook, contents)
        tables = {
            "Trucks": plan_table(day, plan),
            "Transfer list": transfer_table(day, plan),
            "Stock": stock_table(day, plan),
        }
        if not day.ships_short:
            tables["Held trucks"] = held_table(day, plan)
        elif not is_all_by_destination(day):
            tables["Short trucks"] = short_table(day, plan)
        if contents.advice:
            tables["What would help"] = lever_table(contents.advice)
        _add_tables(workbook, tables)
    return out.getvalue()


def _add_tables(workbook: Any, tables: dict[str, Table]) -> None:
    for name, table in tables.items():
        sheet = add_table(workbook, name, table if len(table) > 1 else [*table, ["None"]])
        sheet.autofilter(0, 0, len(table) - 1, len(table[0]) - 1)


def _summary(workbook: Any, contents: Contents) -> None:
    sheet = workbook.add_worksheet("Summary")
    sheet.hide_gridlines(2)
    sheet.set_column(0, 3, 26)
    title = f"{contents.title} · {issue_words(contents)}"
    write_cell(sheet, 0, 0, title, workbook.add_format({"bold": True, "font_size": 16}))
    bold, alarming = (workbook.add_format({"bold": True} | look) for look in ({}, {"font_color": LATE}))
    told = [
        (contents.headline, bold),
        *[(contents.freight_headline, None)] * bool(contents.freight_headline),
        *((f"Warning: {warning}", alarming) for warning in contents.warnings),
        *((fact, None) for fact in contents.facts),
    ]
    lines = [(part, look) for text, look in told for part in textwrap.wrap(text, _LINE_LETTERS)]
    for row, (text, look) in enumerate(lines, start=1):
        write_cell(sheet, row, 0, text, look)
    header, line = (
        workbook.add_format(HEADER_STYLE),
        workbook.add_format({"bottom": 1, "bottom_color": "#D0D7DE"}),
    )
    for row, values in enumerate(contents.comparison):
        for column, value in enumerate(values):
            write_cell(sheet, row + len(lines) + 2, column, value, line if row else header)
    below = len(lines) + len(contents.comparison) + 3
    write_cell(sheet, below, 0, "Assumptions", bold)
    for row, text in enumerate(
        (part for line in assumptions(contents) for part in textwrap.wrap(line, _LINE_LETTERS)), below + 1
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
    paused = {
        side: workbook.add_format({"bg_color": colour, "font_color": PAUSED_TEXT, "italic": True})
        for side, colour in PAUSED_COLOUR.items()
    }
    for door in day.doors:
        for slot in (slot for slot in door.closed | day.breaks if slot <= plan.last_slot):
            write_cell(sheet, slot, column_of[door.id], "closed" if slot in door.closed else "break", closed)
    for visit in plan.visits:
        column, side = column_of[visit.door], visit.direction
        for slot in visit.slots:
            if slot in day.breaks:
                write_cell(sheet, slot, column, "paused", paused[side])
            else:
                write_cell(sheet, slot, column, visit.truck, looks[side, slot == visit.first_slot])
