"""`review`."""

import argparse
from pathlib import Path
from typing import Any

from crossdock.cli.console import check_output, print_table, say, stop_on_interrupt, write_file
from crossdock.cli.days import add_reading_flags, input_files, read_logs
from crossdock.cli.results import prepare_aloud
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.values.words import counted
from crossdock.io import json_text
from crossdock.io.writing import to_csv
from crossdock.review import tables, wording
from crossdock.review.reviewing import LEAST_SECONDS, TRUCKS_A_SECOND, Review, review
from crossdock.solvers.auto.warm_up import should_prepare


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("review", help="compare past days' logs with what planning would have given")
    add_reading_flags(parser, logs=True)
    parser.add_argument(
        "--objective", choices=OBJECTIVES, help="default: dwell, unless the files name an aim other than flow"
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"for each day (default: 1 for every {TRUCKS_A_SECOND} trucks, and at least {LEAST_SECONDS:g})",
    )
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument(
        "-o",
        "--out",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="also write the report as .html, or each stay's times as .csv; may be repeated",
    )
    parser.set_defaults(command=_review)


def _review(parsed: argparse.Namespace) -> int:
    for path in parsed.out:
        check_output(path, (".html", ".csv"), input_files(parsed))
    read = read_logs(parsed)
    days = read.days

    def report(done: int) -> None:
        say(f"Reviewed {done} of {counted(len(days), 'day')}.")

    with stop_on_interrupt() as stop:
        if any(should_prepare(logged.day) for logged in days):
            prepare_aloud(stop)
        found = review(days, parsed.objective, parsed.time_limit, stop, report)
    if not found.days:
        say("Stopped before any day was done.")
        return 1
    for path in parsed.out:
        is_page = path.suffix.lower() == ".html"
        write_file(path, _page(found, read.warnings) if is_page else to_csv(tables.stay_table(found)))
    for caution in wording.cautions(found):
        say(f"warning: {caution}")
    for note in wording.method_notes(found):
        say(f"note: {note}")
    if parsed.json:
        print(json_text.render(tables.review_document(found)), end="")
    else:
        _print(found)
    return 0


def _page(found: Review, warnings: tuple[str, ...]) -> bytes:
    # Plotly takes a while to load.
    from crossdock.report.review_page import review_page

    return review_page(found, warnings)


def _print(found: Review) -> None:
    lead = [wording.generated_label(found), wording.headline(found), *wording.findings(found)]
    print(*filter(None, lead), sep="\n", end="\n\n")
    print_table(tables.total_table(found))
    print("Time on site")
    print_table(tables.day_table(found, "Time on site"))
    print_table(tables.carrier_table(found))
    print(wording.tariff_text(found), *wording.measured_text(found.measured), sep="\n")
