"""Tables to CSV and XLSX. Users' text is never written in a form that a spreadsheet would run."""

import csv
import io
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import xlsxwriter

from crossdock.core.day import Day
from crossdock.core.fields.declaration import Kind
from crossdock.core.values.exact import Exact, digits, exact, is_decimal
from crossdock.io.columns import DOOR_COLUMNS, TRUCK_COLUMNS
from crossdock.io.day_tables import day_tables

Rows = Sequence[Sequence[str | Exact | float | None]]
HEADER_STYLE = {"bold": True, "font_color": "white", "bg_color": "#12406B", "valign": "vcenter"}
_WIDEST = 50
_LINE_POINTS = 15
_NOT_TEXT = {"Direction", "Quantity", "Use", "Setting", "Value"} | {
    field.title
    for field in (*TRUCK_COLUMNS.values(), *DOOR_COLUMNS.values())
    if field.kind in (Kind.WHOLE, Kind.AMOUNT, Kind.SPAN)
}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(table: Rows) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Text that starts like a formula gets an apostrophe."""

    def text(value: str | Exact | float | None) -> str:
        if isinstance(value, str):
            return f"'{value}" if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
        return "" if value is None else digits(exact(value))

    out = io.StringIO()
    # Quoting all text stops a spreadsheet set to semicolons from finding a formula inside a name.
    for row in table:
        risky = any(isinstance(value, str) and (";" in value or "\t" in value) for value in row)
        csv.writer(out, quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL).writerow(map(text, row))
    return out.getvalue().encode("utf-8-sig")


@contextmanager
def workbook_into(out: io.BytesIO) -> Iterator[Any]:
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(out, options) as workbook:
        yield workbook


def add_table(workbook: Any, name: str, table: Rows, text_columns: Sequence[int] = ()) -> Any:
    """Add a sheet with a frozen header. `text_columns` keep what is typed into them later as text too."""
    sheet = workbook.add_worksheet(name)
    as_text, cell = (
        workbook.add_format({"num_format": "@"}),
        workbook.add_format({"align": "left", "valign": "top", "text_wrap": True}),
    )
    for column in range(len(table[0])):
        width = max(len(str(row[column] or "")) for row in table[:500] if column < len(row))
        sheet.set_column(
            column, column, min(_WIDEST, max(10, width + 3)), as_text if column in text_columns else cell
        )
    header = workbook.add_format(HEADER_STYLE)
    for row, values in enumerate(table):
        longest = max((value for value in values if isinstance(value, str)), key=len, default="")
        if len(longest) > _WIDEST:
            # LibreOffice does not make room for wrapped text by itself.
            sheet.set_row(row, _LINE_POINTS * len(textwrap.wrap(longest, _WIDEST - 5)))
        for column, value in enumerate(values):
            write_cell(sheet, row, column, value, None if row else header)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    return sheet


def write_cell(
    sheet: Any, row: int, column: int, value: str | Exact | float | None, style: Any = None
) -> None:
    if isinstance(value, str):
        if value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text markup.
            sheet.write_rich_string(row, column, value[0], value[1], value[2:], *([style] if style else []))
        elif value:
            sheet.write_string(row, column, value, style)
    elif value is not None:
        number = exact(value)
        if is_decimal(number) and exact(f"{float(number):.15g}") != number:
            # Excel keeps 15 digits. The zero stops the text from passing for a number with thousands marks.
            sheet.write_string(row, column, digits(number) + "0" * (digits(number)[-4:-3] == "."), style)
        else:
            sheet.write_number(row, column, float(number), style)


def day_workbook(day: Day) -> bytes:
    """The whole day as one workbook, which reads back equal."""
    with workbook_into(out := io.BytesIO()) as workbook:
        for name, table in day_tables(day).items():
            add_table(
                workbook, name, table, [k for k, title in enumerate(table[0]) if title not in _NOT_TEXT]
            )
    return out.getvalue()
