"""Text files: the encoding and the separator are worked out, and every cell stays text."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.io.reading.cells.codes import unwrapped
from crossdock.io.reading.cells.sheet import Cell, Log, Sheet

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference: a comma is the likeliest to be part of a cell.
_SEPARATORS = "\t;|,"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_MARKUP = re.compile(
    r"\s*(?:<(?:!doctype|!--|\?xml|html|head|body|meta|style|table|div|workbook)|MIME-Version:)",
    re.IGNORECASE,
)
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def decode(file: str, data: bytes, encoding: str | None, log: Log) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and data[:400].count(0) > len(data[:400]) / 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"The encoding {quoted(encoding)} is unknown. Use a name such as cp1252.") from None
    except ValueError:
        if encoding:
            raise InputError(
                f"{file}: the file is not {encoding} text. Save it again as CSV UTF-8."
            ) from None
        text = _western(file, data, log)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text or text.startswith("%PDF"):
        raise InputError(f"{file}: this is not a table. Use CSV, TSV, text, a workbook or JSON.")
    if _MARKUP.match(text):
        raise InputError(
            f"{file}: this is a web page or XML, not a workbook, whatever its name. "
            "Open it in Excel and save it as XLSX, or export it as CSV."
        )
    return text


def _western(file: str, data: bytes, log: Log) -> str:
    """Windows-1252, or UTF-8 with a few such letters pasted in. Other code pages cannot be told apart."""
    mixed = data.decode("utf-8", errors="surrogateescape")
    if foreign := re.search("[\udc80-\udcff]{4}", mixed):
        line = mixed.count("\n", 0, foreign.start()) + 1
        raise InputError(
            Correctable(
                f"{file}, row {line}: the text is neither UTF-8 nor Western European. "
                "Save it as CSV UTF-8, or choose its encoding.",
                "--encoding cp1251, for instance",
            )
        )
    log.note(f"{file}: not UTF-8, so read as Windows-1252. If accents look wrong, choose the encoding.")
    if len(_STRAY_BYTE.findall(mixed)) >= len(re.findall("[\x80-\ud7ff]", mixed)):
        return data.decode("cp1252", errors="replace")
    return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), mixed)


def text_sheet(file: str, text: str) -> Sheet:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=\n)', text, re.IGNORECASE):
        text = text[declared.end() :]
    separator = declared[1] if declared and declared[1] != '"' else _separator(text)
    if text.count(separator) + text.count("\n") > limits.CELLS * (4 if separator == " " else 1):
        raise InputError(
            f"{file}: the file has over {limits.CELLS:,} cells, which is the limit. Split it by day."
        )
    rows = _spaced_rows(text) if separator == " " else _separated_rows(file, text, separator)
    if '="' in text or '("' in text or re.search("'[0-9]", text):
        bare = {
            cell: code
            for cell in set(chain.from_iterable(rows))
            if (code := unwrapped(str(cell))) is not None
        }
        rows = [[bare.get(cell, cell) for cell in row] for row in rows]
    return Sheet(file, "", rows, separator)


def _with_sound_quotes(text: str, separator: str) -> str:
    """Mend the two marks that open no quoted cell: that of ="Nuts, salted", and a ditto mark."""
    if '"' not in text:
        return text
    edge = re.escape(separator) + "\n"
    if '="' in text:
        text = re.sub(rf'(?<![^{edge}])=("[^"\n{edge}][^"\n]*")(?![^{edge}])', r"\1", text)
    if not any(f'{before}"{after}' in text for before in (separator, "\n") for after in (separator, "\n")):
        return text
    lines = [line.split(separator) for line in text.split("\n")]
    usual = Counter(
        len(cells) for cells in lines if len(cells) > 1 and '"' not in "".join(cells)
    ).most_common(1)
    for cells in lines:
        if usual and len(cells) == usual[0][0] and all(cell == '"' or '"' not in cell for cell in cells):
            cells[:] = ['""""' if cell == '"' else cell for cell in cells]
    return "\n".join(map(separator.join, lines))


def _separated_rows(file: str, text: str, separator: str) -> list[list[Cell]]:
    """An unclosed quotation mark swallows the rest of the file: into the last cell, or past the size of any cell."""
    rows: list[list[Cell]] = []
    text = _with_sound_quotes(text, separator)
    odd_quotes = text.count('"') % 2
    unclosed = 'a quotation mark (") is never closed. Close or remove it.'
    try:
        rows.extend(_rows(text, separator))
    except csv.Error:
        fault = unclosed if odd_quotes else "a cell is too long to be a name or a number. Remove it."
        raise InputError(f"{file}, row {len(rows) + 1}: {fault}") from None
    if odd_quotes and any("\n" in str(cell) and separator in str(cell) for cell in rows[-1]):
        raise InputError(f"{file}, row {len(rows)}: {unclosed}")
    return rows


def _rows(text: str, separator: str) -> Iterator[list[Cell]]:
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")
    # Cells that repeat share one object, which makes a long list far smaller, and so quicker to walk.
    known: dict[Cell, Cell] = {}
    return (list(map(known.setdefault, row, row)) for row in rows)


def _separator(text: str) -> str:
    """The one that splits most of the first rows into the same number of cells."""
    sample = "\n".join(islice((line for line in text[:100_000].split("\n") if line.strip()), 60))
    # Line by line if a quotation mark is unclosed, or it would hide every separator after it.
    pieces = sample.split("\n") if text.count('"') % 2 else [sample]
    agreement = {}
    for separator in _SEPARATORS:
        widths = Counter(len(row) for piece in pieces for row in _rows(piece, separator) if len(row) > 1)
        agreement[separator] = max(widths.values(), default=0) + widths.total()
    best = max(agreement, key=agreement.__getitem__)
    spaced_numbers = best == "," and not re.search(r", |,\D|\D,", sample) and re.search(r"\d +\d", sample)
    return " " if spaced_numbers or agreement[best] < (sample.count("\n") + 1) / 2 else best


def _spaced_rows(text: str) -> list[list[Cell]]:
    lines = text.split("\n")
    by_gaps: list[list[Cell]] = [list(re.split(r" {2,}", line.strip())) for line in lines]
    widths = {len(row) for row in by_gaps if len(row) > 1}
    # In a table lined up with spaces, a single space is part of a name, unless it is between numbers.
    if len(widths) == 1 and not re.search(r"(^| )[\d.,-]+ [\d.,-]+( |$)", text, re.MULTILINE):
        return by_gaps
    return [[in_quotes or word for in_quotes, word in _WORD.findall(line)] for line in lines]
