"""What Calamine does not tell: a sheet's size beforehand, its hidden rows, its styles, and the errors read as blanks."""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree import ElementTree

import xlrd

from crossdock.core.values import limits
from crossdock.io.reading.cells.sheet import Merge
from crossdock.io.reading.files.workbook_styles import Style, xls_styles, xlsx_styles

_FILLED_CELL = re.compile(rb"""r=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:[ /][^>]*)?>([^<]*)")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)")
_TYPE = re.compile(rb"""\bt=["'](e|str)["']""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col) ([^>]*\bhidden=["'](?:1|true)["'][^>]*)>""")
_WHOLE_ATTRIBUTE = re.compile(rb"""\b(r|min|max)=["'](\d+)""")

# The records of an XLSB file that matter here.
_ROW, _COLUMNS, _SHEET, _MERGE = 0, 60, 156, 176
_FILLED_RECORDS, _ERROR_RECORDS = range(2, 12), (3, 11)


@dataclass
class Marks:
    """`broken` holds the row, column and text of each cell with an error, or a formula with no saved value."""

    height: int = 0
    width: int = 0
    broken: list[tuple[int, int, str]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    styles: dict[tuple[int, int], Style] = field(default_factory=dict)

    def reach(self, height: int, width: int) -> None:
        self.height, self.width = max(self.height, height), max(self.width, width)


def marks_in_archive(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By the name of the sheet."""
    if "content.xml" in archive.namelist():
        return dict(_ods(archive))
    if "xl/workbook.bin" in archive.namelist():
        paths = _link_targets(archive, "xl/_rels/workbook.bin.rels")
        return {name: _xlsb(archive.read(paths[link])) for link, name in _xlsb_sheets(archive)}
    paths = _link_targets(archive, "xl/_rels/workbook.xml.rels")
    styles = xlsx_styles(archive)
    return {
        sheet.get("name", ""): _xlsx(archive.read(paths[link]), styles)
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link and sheet.get("state", "visible") == "visible"
    }


def _link_targets(archive: zipfile.ZipFile, path: str) -> dict[str | None, str]:
    return {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        for link in ElementTree.fromstring(archive.read(path))
    }


def _xlsx(xml: bytes, styles: dict[int, Style]) -> Marks:
    found = _FILLED_CELL.findall(xml)
    marks = Marks(
        max(map(int, {row for _, row in found}), default=0),
        max((_column(letters) + 1 for letters in {letters for letters, _ in found}), default=0),
        list(_broken_cells(xml)),
    )
    for tag, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        numbers = [int(number) for _, number in _WHOLE_ATTRIBUTE.findall(attributes)]
        if numbers:
            (marks.hidden_rows if tag == b"row" else marks.hidden_columns).append(
                range(min(numbers) - 1, max(numbers))
            )
    if styles:
        numbers_used = "|".join(map(str, styles)).encode()
        styled = re.compile(rb"""<(?:\w+:)?c( [^>]*\bs=["'](%s)["'][^>]*)(?<!/)>""" % numbers_used)
        for attributes, number in styled.findall(xml):
            for letters, row in _REFERENCE.findall(attributes):
                marks.styles[int(row) - 1, _column(letters)] = styles[int(number)]
    return marks


def _broken_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    if not any(sign in xml for sign in (b"<f", b":f>", b":f ", b":f/", b'"e"', b"'e'")):
        return
    for attributes, content in _CELL.findall(xml):
        kind, formula, value = _TYPE.search(attributes), _FORMULA.search(content), _VALUE.search(content)
        if kind and kind[1] == b"e":
            shown = value[1] if value else b"#ERROR"
        elif formula and not value and not kind:
            shown = b"=" + formula[1]
        else:
            continue
        letters, row = _REFERENCE.findall(attributes)[0]
        yield int(row) - 1, _column(letters), html.unescape(shown.decode(errors="replace"))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each has its kind and its size, seven bits a byte, and then its content."""
    at = 0
    while at < len(data):
        numbers = []
        for _ in range(2):
            number = shift = 0
            while data[at] & 0x80 and shift < 21:
                number, shift, at = number | (data[at] & 0x7F) << shift, shift + 7, at + 1
            numbers.append(number | data[at] << shift)
            at += 1
        yield numbers[0], data[at : at + numbers[1]]
        at += numbers[1]


def _xlsb_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    for kind, content in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            link_ends = 12 + 2 * int.from_bytes(content[8:12], "little")
            yield content[12:link_ends].decode("utf-16-le"), content[link_ends + 4 :].decode("utf-16-le")


def _xlsb(data: bytes) -> Marks:
    marks, row = Marks(), 0
    for kind, content in _records(data):
        index = int.from_bytes(content[:4], "little")
        if kind == _ROW:
            row = index
            marks.hidden_rows += [range(row, row + 1)] * bool(content[11] & 0x10)
        elif kind in _FILLED_RECORDS:
            marks.reach(row + 1, index + 1)
            if kind in _ERROR_RECORDS:
                marks.broken.append((row, index, xlrd.error_text_from_code.get(content[8], "#ERROR")))
        elif kind == _COLUMNS and content[16] & 1:
            marks.hidden_columns.append(range(index, int.from_bytes(content[4:8], "little") + 1))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack("<4I", content)
            marks.merges.append(Merge(top, left, bottom, right))
    return marks


def marks_in_xls(data: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    found, styles = {}, xls_styles(book)
    for sheet in book.sheets():
        marks = found[sheet.name] = Marks(
            hidden_rows=[range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden],
            hidden_columns=[range(k, k + 1) for k, about in sheet.colinfo_map.items() if about.hidden],
        )
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    marks.reach(row + 1, column + 1)
                    if styles and (style := styles.get(sheet.cell_xf_index(row, column))):
                        marks.styles[row, column] = style
                if kind == xlrd.XL_CELL_ERROR:
                    shown = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
                    marks.broken.append((row, column, shown))
    return found


def _ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Marks]]:
    marks, row, column = Marks(), 0, 0
    struck: set[str] = set()
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        tag = element.tag.rpartition("}")[2]
        if tag == "style" and any(
            _attributes(part).get("text-line-through-style", "none") != "none" for part in element
        ):
            struck.add(_attributes(element).get("name", ""))
        if tag not in ("table", "table-row", "table-column"):
            continue
        about = _attributes(element)
        hidden = about.get("visibility", "visible") != "visible"
        if tag == "table":
            yield about["name"], marks
            marks, row, column = Marks(), 0, 0
        elif tag == "table-column":
            columns = range(column, column := column + int(about.get("number-columns-repeated", 1)))
            marks.hidden_columns += [columns] * hidden
        else:
            rows = range(row, row := row + int(about.get("number-rows-repeated", 1)))
            marks.hidden_rows += [rows] * hidden
            _ods_row(element, rows, marks, struck)
        element.clear()


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _ods_row(element: ElementTree.Element, rows: range, marks: Marks, struck: set[str]) -> None:
    column = 0
    for cell in element:
        about = _attributes(cell)
        first, column = column, column + int(about.get("number-columns-repeated", 1))
        if len(cell) or "value-type" in about or "formula" in about:
            marks.reach(rows.stop, column)
        shown = "".join(cell.itertext())
        is_padded = about.get("value-type") == "float" and re.fullmatch("0[0-9]+", shown)
        style = Style(about.get("style-name") in struck, "0" * len(shown) if is_padded else "")
        if shown and any(style) and marks.height * marks.width <= limits.CELLS:
            marks.styles.update(dict.fromkeys(product(rows, range(first, column)), style))
        if "error" in cell.attrib.values() and about.get("string-value") != "error":
            marks.broken.append((rows.start, first, shown or "#ERROR"))
        elif "formula" in about and "value-type" not in about and not len(cell):
            marks.broken.append((rows.start, first, about["formula"].partition(":")[2]))
        if (height := int(about.get("number-rows-spanned", 1))) > 1:
            marks.merges.append(Merge(rows.start, first, rows.start + height - 1, first))
