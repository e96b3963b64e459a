"""`convert` and `generate`, and the flags that say how to read files."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from crossdock.analysis.edits.changes import with_doors
from crossdock.analysis.figures.destinations import goods_noun, totals_text
from crossdock.cli.console import check_output, say, write_file
from crossdock.cli.day_context import DockFlags, carried_over, in_terminal, terminal_in
from crossdock.core.day import Day
from crossdock.core.generators.plain import PAPER_SIZES, generate, generate_terminal
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.words import counted
from crossdock.core.values.zones import zone_named
from crossdock.io.day_json import day_to_json
from crossdock.io.log_files import LoggedDays
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.options import CHOICES, ReadOptions
from crossdock.io.reading.columns.mappings import MappingFile, Mappings, layout_of, mappings_of
from crossdock.io.reading.extract.terminal_sheets import period_ends
from crossdock.io.reading.upload import attempt, load_file
from crossdock.io.samples import SAMPLES, sample
from crossdock.io.terminal_files import overruled
from crossdock.io.writing import day_workbook
from crossdock.review.sources import read_past_days


def add_commands(commands: Any) -> None:
    convert = commands.add_parser("convert", help="read files and print the day as JSON")
    add_reading_flags(convert)
    convert.set_defaults(command=lambda parsed: _put(read_day(parsed), parsed.out, input_files(parsed)))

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


def add_reading_flags(parser: argparse.ArgumentParser, *, logs: bool = False) -> None:
    """With `logs` they are for `read_logs`, and otherwise for `read_day`."""
    one_day = (
        "a JSON day, a workbook, a line list, or an inbound and then an outbound file; and any appointments"
    )
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="loads with their actual times; or loads or JSON days, and a gate log" if logs else one_day,
    )
    parser.add_argument("--doors", type=int, metavar="K", help="K doors on each side")
    parser.add_argument(
        "--break",
        dest="breaks",
        action="append",
        default=[],
        metavar="HH:MM-HH:MM",
        help="the whole terminal stops, and trucks stay at their doors; once for each break",
    )
    parser.add_argument(
        "--loading",
        choices=("staged", "live"),
        help="load once all of a truck's goods are on the floor, or as they come",
    )
    parser.add_argument(
        "--terminal-file",
        metavar="T",
        help="an exported terminal, or a day as JSON or a workbook: its doors and settings are used",
    )
    flags = parser.add_argument_group("corrections to how files are read")
    flags.add_argument(
        "--sheet",
        action="append",
        default=[],
        help="the sheet with the loads; twice for inbound, then outbound",
    )
    flags.add_argument("--rows", choices=CHOICES["rows"], help="what a matrix's rows are")
    flags.add_argument("--header", choices=("yes", "no"), help="whether a matrix's first row holds names")
    flags.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="a line list's column, by header or letter; FIELD= leaves the field out",
    )
    flags.add_argument("--decimal", choices=CHOICES["decimal"], help="the decimal mark")
    flags.add_argument("--encoding", help="of text files, such as cp1250")
    flags.add_argument("--start", metavar="HH:MM", help="when slot 1 begins")
    flags.add_argument(
        "--slot-minutes",
        type=_slot_minutes,
        metavar="N",
        help="or auto: the longest slot that rounds no time",
    )
    flags.add_argument("--date", metavar="YYYY-MM-DD", help="the day to take from a file of several")
    flags.add_argument("--site", metavar="NAME", help="the site to take from a list of several")
    flags.add_argument("--time-zone", metavar="NAME", help="the terminal's, such as Europe/Berlin")
    flags.add_argument(
        "--blank-truck",
        choices=CHOICES["blank_truck"],
        help="whose a line with no truck is: the truck's above, or nobody's",
    )
    flags.add_argument(
        "--duration-unit", choices=CHOICES["duration_unit"], help="of durations that name none"
    )
    flags.add_argument(
        "--skip-hidden", action="store_true", default=None, help="leave out hidden and filtered rows"
    )
    flags.add_argument(
        "--no-reloads",
        action="store_true",
        help="a name on both sides of a list is two vehicles, not one that reloads",
    )
    flags.add_argument("--no-mapping", action="store_true", help="do without remembered corrections")
    if logs:
        parser.set_defaults(carry_over=None)
        return
    flags.add_argument(
        "--save-mapping",
        action="store_true",
        help="remember these corrections for files with the same headers",
    )
    parser.add_argument(
        "--carry-over",
        nargs=2,
        metavar=("DAY.json", "RESULT.json"),
        help="open with what that day's plan left on the floor",
    )


def _slot_minutes(text: str) -> int | Literal["auto"]:
    try:
        return "auto" if text == "auto" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is neither a whole number nor auto") from None


def input_files(parsed: argparse.Namespace) -> list[str]:
    return [*parsed.files, *filter(None, [parsed.terminal_file]), *(parsed.carry_over or ())[:1]]


def _how_to_read(parsed: argparse.Namespace) -> tuple[ReadOptions, Fallback, Mappings, DockFlags]:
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
        date=parsed.date,
        site=parsed.site,
        time_zone=parsed.time_zone,
        blank_truck=parsed.blank_truck,
        duration_unit=parsed.duration_unit,
        skip_hidden=parsed.skip_hidden,
        link_vehicles=not parsed.no_reloads,
    )
    mappings = {} if parsed.no_mapping else _remembered()
    terminal = terminal_in(parsed.terminal_file) if parsed.terminal_file else None
    if terminal and options.time_zone and (time_zone := zone_named(options.time_zone)):
        terminal = terminal.in_zone(time_zone)
    flags = DockFlags(parsed.breaks, parsed.loading)
    fallback = Fallback(terminal=terminal, times_to_fit=tuple(period_ends(",".join(flags.breaks))))
    return options, fallback, mappings, flags


def read_day(parsed: argparse.Namespace) -> Day:
    options, fallback, mappings, flags = _how_to_read(parsed)
    terminal = fallback.terminal
    found = attempt([load_file(path) for path in parsed.files], options, fallback, mappings)
    for header in (header for header in found.headers if layout_of(header.titles) in mappings):
        say(
            f"note: {header.sheet.label}: read with the corrections remembered for its headers (--no-mapping)."
        )
    reading = found.reading()
    day = in_terminal(found, terminal, flags) if terminal else flags.applied_to(reading.day)
    day = carried_over(day, *parsed.carry_over) if parsed.carry_over else day
    goods = counted(len(day.products), goods_noun(day))
    say(
        f"Read {len(day.inbound)} inbound and {len(day.outbound)} outbound trucks, {goods}; {totals_text(day)}."
    )
    _say_notes(reading.notes, reading.warnings)
    if parsed.save_mapping:
        _save(mappings_of(found.headers, found.options))
    return day


def read_logs(parsed: argparse.Namespace) -> LoggedDays:
    options, fallback, mappings, flags = _how_to_read(parsed)
    found = read_past_days([load_file(path) for path in parsed.files], options, fallback, mappings)

    def as_flagged(day: Day) -> Day:
        """A terminal that is named outright counts for more than the files, and the other flags for more still."""
        if terminal := fallback.terminal:
            day = overruled(day, replace(terminal, name=day.terminal or terminal.name), day.clock)
        return flags.applied_to(
            day if parsed.doors is None else with_doors(day, parsed.doors, parsed.doors, 0)
        )

    days = tuple(replace(logged, day=as_flagged(logged.day)) for logged in found.days)
    say(
        f"Read {counted(len(days), 'day')} with {counted(sum(len(one.day.by_key) for one in days), 'truck')}."
    )
    _say_notes(found.notes, found.warnings)
    return replace(found, days=days)


def _say_notes(notes: tuple[str, ...], warnings: tuple[str, ...]) -> None:
    """Warnings come last, where the eye lands."""
    for note in sorted(notes, key=warnings.__contains__):
        say(f"{'warning' if note in warnings else 'note'}: {note}")


def _remembered() -> Mappings:
    try:
        return MappingFile().load()
    except InputError as error:
        say(f"warning: {error}")
        return {}


def _save(mappings: Mappings) -> None:
    if not mappings:
        say("note: only a list with a header has a mapping, so none was saved.")
        return
    (file := MappingFile()).save(mappings)
    say(f"Saved the mapping in {file.path}")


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
