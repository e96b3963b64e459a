"""XLSX, XLSB, XLS and ODS workbooks. Calamine reads the values; workbook_marks.py finds what it does not show."""

import io
import math
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.reading.cells.codes import unwrapped
from crossdock.io.reading.cells.sheet import Broken, Cell, Log, Merge, Sheet
from crossdock.io.reading.files.workbook_marks import Marks, marks_in_archive, marks_in_xls
from crossdock.io.reading.files.workbook_styles import as_shown

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(file: str, data: bytes, log: Log) -> list[Sheet]:
    try:
        return list(_sheets(file, data, log))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # A damaged file can fail in any of several parsers, and Calamine's panics are not Exceptions.
        if data.startswith(_OLD_EXCEL):
            raise InputError(
                f"{file}: this is a password-protected or damaged workbook. Open it and save it as plain XLSX."
            ) from None
        raise InputError(
            f"{file}: this is not a readable XLSX, XLSB or ODS workbook. Open it and save it again as XLSX."
        ) from None


def _marks(file: str, data: bytes) -> dict[str, Marks]:
    if data.startswith(_OLD_EXCEL):
        return marks_in_xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if (size := sum(member.file_size for member in archive.infolist())) > limits.UNPACKED_BYTES:
        raise InputError(
            f"{file}: it unpacks to {size // 10**6:,} MB; the limit is {limits.UNPACKED_BYTES // 10**6} MB. "
            "Copy one day's sheets to a new workbook."
        )
    return marks_in_archive(archive)


def _sheets(file: str, data: bytes, log: Log) -> Iterator[Sheet]:
    marks = _marks(file, data)
    # Before Calamine, which lays some formats out in full as it opens them.
    cells = 0
    for name, its in marks.items():
        if (cells := cells + its.width * its.height) > limits.CELLS:
            raise InputError(
                f"{file}, sheet {quoted(name)}: it reaches {its.height:,} rows by {its.width:,} columns; the limit "
                f"is {limits.CELLS:,} cells. Delete stray cells far from the table."
            )
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            log.note(f"{file}: skipped the hidden sheet {quoted(about.name)}.")
            continue
        if about.typ != SheetTypeEnum.WorkSheet:
            log.note(f"{file}: skipped the sheet {quoted(about.name)}, which holds no cells.")
            continue
        its, source = marks[about.name], workbook.get_sheet_by_name(about.name)
        values = source.to_python(skip_empty_area=False)
        rows = [[value if type(value) is str else _cell(value) for value in row] for row in values]
        for row, column, shown in its.broken:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = unwrapped(shown) or Broken(shown)
        _pad_codes(rows, its)
        merges = its.merges or [Merge(*first, *last) for first, last in source.merged_cell_ranges or ()]
        yield Sheet(
            file,
            about.name,
            rows,
            merges=[merge for merge in merges if merge.top < len(rows)],
            hidden_rows=_within(its.hidden_rows, len(rows)),
            hidden_columns=_within(its.hidden_columns, its.width),
            struck=frozenset(place for place, style in its.styles.items() if style.struck),
        )


def _pad_codes(rows: list[list[Cell]], marks: Marks) -> None:
    for (row, column), style in marks.styles.items():
        if style.code_format and row < len(rows) and column < len(rows[row]):
            number = rows[row][column]
            if isinstance(number, Decimal) and number >= 0 and number == int(number):
                rows[row][column] = as_shown(int(number), style.code_format)


def _within(spans: list[range], end: int) -> frozenset[int]:
    return frozenset(index for span in spans for index in range(span.start, min(span.stop, end)))


@lru_cache(maxsize=4096, typed=True)
def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and not math.isfinite(value):
        return Broken(str(value))
    if isinstance(value, int | float):
        # Excel shows 15 digits, so its 0.1 + 0.2 is 0.3.
        return Decimal(f"{value:.15g}")
    return value  # type: ignore[no-any-return]
