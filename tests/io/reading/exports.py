"""Writes small files as other systems do, and reads them."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt

from crossdock import InputError, ReadOptions
from crossdock.io.reading.upload import read_upload


def reading(*contents, **options):
    files = [
        (f"file{k + 1}.csv", data.encode() if isinstance(data, str) else data)
        for k, data in enumerate(contents)
    ]
    return read_upload(files, ReadOptions(**{"doors": 1} | options))


def refusal(*contents, **options):
    with pytest.raises(InputError) as error:
        reading(*contents, **options)
    return str(error.value)


def loads(found):
    return tuple({truck.id: truck.load for truck in side} for side in (found.day.inbound, found.day.outbound))


def arrivals(found):
    return {truck.id: found.day.clock.begins(truck.arrival) for _, truck in found.day.trucks()}


def dues(found):
    return {truck.id: found.day.clock.ends(truck.due) for _, truck in found.day.trucks() if truck.due}


def minutes(found):
    return {truck.id: truck.duration * found.day.slot_minutes for _, truck in found.day.trucks()}


def reserved(found):
    return {truck.id: truck.reserved for truck in found.day.inbound if truck.reserved}


def field(found, name):
    """Of the trucks that have it."""
    return {truck.id: getattr(truck, name) for _, truck in found.day.trucks() if getattr(truck, name)}


def unsaid(text, *words):
    text = text if isinstance(text, str) else " ".join(text)
    return [word for word in words if word not in text]


def cells(rows):
    if not isinstance(rows, str):
        return rows
    return [
        [int(cell) if cell.isdigit() else cell or None for cell in line.split(",")]
        for line in rows.splitlines()
    ]


def xlsx(sheets, merged=(), hidden=()):
    """`sheets` is one table, or tables by name. `merged` and `hidden` (rows, from 1) are of the last."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Export": sheets}).items():
        sheet = book.create_sheet(name)
        for row in cells(rows):
            sheet.append(row)
    for area in merged:
        sheet.merge_cells(area)
    for row in hidden:
        sheet.row_dimensions[row].hidden = True
    book.save(out := io.BytesIO())
    return out.getvalue()


def xls(rows, hidden=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Export")
    for r, row in enumerate(cells(rows)):
        sheet.row(r).hidden = r + 1 in hidden
        for c, cell in enumerate(row):
            sheet.row(r).set_cell_error(c, 0x2A) if cell == "#N/A" else sheet.write(r, c, cell)
    book.save(out := io.BytesIO())
    return out.getvalue()


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def ods(rows, hidden=(), repeated=1):
    def cell(value):
        if value == "#N/A":
            about = 'table:formula="of:=NA()" office:value-type="string" office:string-value="" calcext:value-type="error"'
        else:
            about = (
                f'office:value-type="float" office:value="{value}"'
                if isinstance(value, int)
                else 'office:value-type="string"'
            )
        return f"<table:table-cell {about}><text:p>{escape(str(value or ''))}</text:p></table:table-cell>"

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeated}" table:visibility="{"filter" if r in hidden else "visible"}">'
        f"{''.join(map(cell, row))}</table:table-row>"
        for r, row in enumerate(cells(rows), 1)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Export">{body}</table:table></office:spreadsheet></office:body></office:document-content>'
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": content,
        }
    )


def xlsb(rows, hidden=()):
    def record(kind, content=b""):
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(content)]) + content
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    table = cells(rows)
    sheet = (
        record(129) + record(148, struct.pack("<4I", 0, len(table) - 1, 0, len(table[0]) - 1)) + record(145)
    )
    for r, row in enumerate(table):
        sheet += record(0, struct.pack("<IIHBBBI", r, 0, 300, 0, 0x10 * (r + 1 in hidden), 0, 0))
        for c, cell in enumerate(row):
            kind, value = (
                (3, b"\x2a")
                if cell == "#N/A"
                else (5, struct.pack("<d", cell))
                if isinstance(cell, int)
                else (6, text(cell))
            )
            sheet += record(kind, struct.pack("<II", c, 0) + value)
    book = record(131) + record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Export"))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = '<Relationships><Relationship Id="{}" Type="' + kinds + '/{}" Target="{}"/></Relationships>'
    return zipped(
        {
            "_rels/.rels": links.format("rId1", "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": book + record(144) + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": links.format("rId1", "worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
        }
    )
