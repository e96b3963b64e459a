"""`convert` and `generate`, and the flags that say how to read files."""

import argparse
from pathlib import Path
from typing import Any

from crossdock.cli.console import check_output, say, write_file
from crossdock.core.day import Day
from crossdock.core.errors import InputError, quoted
from crossdock.core.exact import pretty
from crossdock.core.generator import PAPER_SIZES, generate, generate_terminal
from crossdock.io.day_json import day_to_json
from crossdock.io.reading.options import ReadOptions
from crossdock.io.reading.upload import read
from crossdock.io.samples import SAMPLES, sample
from crossdock.io.writing import day_workbook


def add_commands(commands: Any) -> None:
    convert = commands.add_parser("convert", help="read files and print the day as JSON")
    add_reading_flags(convert)
    convert.set_defaults(command=lambda parsed: _put(read_day(parsed), parsed.out, parsed.files))

    made = commands.add_parser("generate", help="print a seeded random day, or a sample, as JSON")
    made.add_argument(
        "--preset",
        choices=PAPER_SIZES,
        default="n20_m20_p10_k5",
        metavar="NAME",
        help="one of the paper's 16 sizes (default: %(default)s)",
    )
    for flag, letter in (("inbound", "n"), ("outbound", "m"), ("products", "p"), ("doors", "k")):
        made.add_argument(f"-{letter}", f"--{flag}", type=int, metavar="N", help="instead of the preset's")
    made.add_argument("--seed", type=int, default=0)
    made.add_argument(
        "--terminal", action="store_true", help="sparse loads, arrivals, due times and cold doors"
    )
    made.add_argument("--sample", choices=SAMPLES, help="a sample day instead of a random one")
    made.set_defaults(command=_generate)
    for parser in (convert, made):
        parser.add_argument(
            "-o", "--out", type=Path, metavar="FILE", help="write a .json or .xlsx file instead"
        )


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="a JSON day, a workbook, a line list, or an inbound and then an outbound file",
    )
    parser.add_argument("--doors", type=int, metavar="K", help="K doors on each side")
    flags = parser.add_argument_group("corrections to how files are read")
    flags.add_argument(
        "--sheet",
        action="append",
        default=[],
        help="the sheet with the loads; twice for inbound, then outbound",
    )
    flags.add_argument("--rows", choices=("products", "trucks"), help="what a matrix's rows are")
    flags.add_argument("--header", choices=("yes", "no"), help="whether a matrix's first row holds names")
    flags.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="a line list's column, by header or letter",
    )
    flags.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    flags.add_argument("--encoding", help="of text files, such as cp1250")
    flags.add_argument("--start", metavar="HH:MM", help="when slot 1 begins")
    flags.add_argument("--slot-minutes", type=int, metavar="N")


def read_day(parsed: argparse.Namespace) -> Day:
    options = ReadOptions(
        doors=parsed.doors,
        sheets=tuple(parsed.sheet),
        rows=parsed.rows,
        header=None if parsed.header is None else parsed.header == "yes",
        columns=pairs(parsed.column, "--column", "quantity=Pallets", last=False),
        decimal=parsed.decimal,
        encoding=parsed.encoding,
        start=parsed.start,
        slot_minutes=parsed.slot_minutes,
    )
    reading = read(*parsed.files, options=options)
    day = reading.day
    say(
        f"Read {len(day.inbound)} inbound and {len(day.outbound)} outbound trucks, {len(day.products)} products; "
        f"supply {pretty(sum(day.supply.values()))}, demand {pretty(sum(day.demand.values()))}."
    )
    for note in reading.notes:
        say(f"note: {note}")
    return day


def pairs(texts: list[str], flag: str, example: str, *, last: bool) -> dict[str, str]:
    """Split each NAME=VALUE at its first or `last` equals sign."""
    if bad := [text for text in texts if "=" not in text]:
        raise InputError(f"{flag} is {quoted(text)}. Write it as in {flag} {example}." for text in bad)
    return dict((text.rpartition("=") if last else text.partition("="))[::2] for text in texts)


def _generate(parsed: argparse.Namespace) -> int:
    if parsed.sample:
        return _put(sample(parsed.sample), parsed.out, [])
    size = PAPER_SIZES[parsed.preset]
    size = size._replace(
        **{name: value for name in size._fields if (value := getattr(parsed, name)) is not None}
    )
    return _put((generate_terminal if parsed.terminal else generate)(*size, seed=parsed.seed), parsed.out, [])


def _put(day: Day, out: Path | None, inputs: list[str]) -> int:
    if out is None:
        print(day_to_json(day), end="")
    else:
        check_output(out, (".json", ".xlsx"), inputs)
        write_file(out, day_workbook(day) if out.suffix.lower() == ".xlsx" else day_to_json(day).encode())
    return 0
