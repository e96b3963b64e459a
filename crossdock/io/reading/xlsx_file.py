"""Excel workbooks. Calamine reads the values; the sheet's XML shows the errors that it reads as blanks."""

import html
import io
import math
import posixpath
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from crossdock.core import limits
from crossdock.core.errors import InputError, quoted
from crossdock.io.reading.sheet import Broken, Cell, Log, Sheet

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:[ /][^>]*)?>([^<]*)")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)")
_TYPE = re.compile(rb"""\bt=["'](e|str)["']""")


def xlsx_sheets(file: str, data: bytes, log: Log) -> list[Sheet]:
    try:
        return list(_sheets(file, data, log))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # A damaged file can fail in any of three parsers, and Calamine's panics are not Exceptions.
        raise InputError(
            f"{file}: this is not a readable XLSX workbook. Open it and save it again as XLSX."
        ) from None


def _sheets(file: str, data: bytes, log: Log) -> Iterator[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if (size := sum(member.file_size for member in archive.infolist())) > limits.UNPACKED_BYTES:
        raise InputError(
            f"{file}: it unpacks to {size // 10**6:,} MB; the limit is {limits.UNPACKED_BYTES // 10**6} MB. "
            "Copy one day's sheets to a new workbook."
        )
    paths = _sheet_paths(archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    cells = 0
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            log.note(f"{file}: skipped the hidden sheet {quoted(about.name)}.")
            continue
        xml = archive.read(paths[about.name])
        found = _FILLED_CELL.findall(xml)
        width = max((_column(letters) + 1 for letters in {letters for letters, _ in found}), default=0)
        height = max((int(row) for _, row in found), default=0)
        if (cells := cells + width * height) > limits.CELLS:
            raise InputError(
                f"{file}, sheet {quoted(about.name)}: it reaches {height:,} rows by {width:,} columns; the limit "
                f"is {limits.CELLS:,} cells. Delete stray cells far from the table."
            )
        values = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
        rows = [[value if type(value) is str else _cell(value) for value in row] for row in values]
        for row, column, shown in _broken_cells(xml):
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = Broken(shown)
        yield Sheet(file, about.name, rows)


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))) for link in links
    }
    return {
        sheet.get("name", ""): targets[link].lstrip("/")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and not math.isfinite(value):
        return Broken(str(value))
    if isinstance(value, int | float):
        # Excel shows 15 digits, so its 0.1 + 0.2 is 0.3.
        return Decimal(f"{value:.15g}")
    return value  # type: ignore[no-any-return]


def _broken_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    if not _FORMULA.search(xml) and not _TYPE.search(xml):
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
