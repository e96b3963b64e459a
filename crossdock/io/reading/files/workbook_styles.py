"""The two styles that change what a cell means: struck out, and a format that pads a code with zeros."""

import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

import xlrd

# Such as 00000, 000-000 and "SKU-"0000. With a point, a comma or a unit, it is a quantity's format.
_CODE_FORMAT = re.compile(r'(?:"[^"0]*"|\\[^0])*0(?:0|\\?[-:/]|"[-:/]")*0')


class Style(NamedTuple):
    struck: bool
    code_format: str


def _style(struck: bool, number_format: str) -> Style:
    positive = number_format.partition(";")[0]
    return Style(struck, re.sub(r'["\\]', "", positive) if _CODE_FORMAT.fullmatch(positive) else "")


def as_shown(number: int, code_format: str) -> str:
    digits = str(number).zfill(code_format.count("0"))
    start, *after_digits = code_format.split("0")
    spare = len(digits) - len(after_digits)
    return start + digits[:spare] + "".join(map(str.__add__, digits[spare:], after_digits))


def xlsx_styles(archive: zipfile.ZipFile) -> dict[int, Style]:
    """By number, only those that matter."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = {one.get("numFmtId"): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/*")}
    struck = {
        str(number)
        for number, font in enumerate(root.iterfind("{*}fonts/*"))
        if any(line.get("val") not in ("0", "false") for line in font.iterfind("{*}strike"))
    }
    styles = (
        _style(one.get("fontId") in struck, formats.get(one.get("numFmtId"), ""))
        for one in root.iterfind("{*}cellXfs/*")
    )
    return {number: style for number, style in enumerate(styles) if any(style)}


def xls_styles(book: xlrd.Book) -> dict[int, Style]:
    formats = {key: one.format_str or "" for key, one in book.format_map.items()}
    struck = {number for number, font in enumerate(book.font_list) if font.struck_out}
    styles = (_style(one.font_index in struck, formats.get(one.format_key, "")) for one in book.xf_list)
    return {number: style for number, style in enumerate(styles) if any(style)}
