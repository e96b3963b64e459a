"""What `solve` and `replan` share: their flags, progress, and results in and out."""

import argparse
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from crossdock.analysis.compare.comparison import Planned, effect, moved_sentence, what_changed
from crossdock.analysis.compare.moves import moves_to_make
from crossdock.analysis.figures.aims import lacks_tariff
from crossdock.analysis.figures.verdict import NO_TARIFF, remarks_in, score_text, verdict, warnings_in
from crossdock.analysis.tables import (
    departure_table,
    held_table,
    left_table,
    move_table,
    plan_table,
    short_table,
    surplus_table,
    without_unused_times,
)
from crossdock.cli.console import print_table, say, write_file
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import pretty
from crossdock.io import json_text
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.files.text_file import decode
from crossdock.io.reading.upload import load_file
from crossdock.io.result_json import result_from_json, result_to_json
from crossdock.report.contents import Contents
from crossdock.report.issue import Issue
from crossdock.solvers.auto.warm_up import PREPARING, prepare
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT

EXPORTS = (".xlsx", ".html", ".csv", ".json")


def add_solving_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--objective", choices=OBJECTIVES, help="default: the day's or the plan's own, else flow"
    )
    parser.add_argument(
        "--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="S", help="default: %(default)g"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "-o",
        "--out",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"also write a {', '.join(EXPORTS)} file; may be repeated",
    )
    parser.add_argument("--floor", type=Path, metavar="FOLDER", help="also write the printouts there")


def check_printout_folder(folder: Path | None) -> None:
    if folder and not folder.is_dir():
        raise InputError(f"--floor {folder}: there is no such folder. Create it first.")


def read_plan(path: str, day: Day) -> tuple[Plan, str]:
    """The plan in a result file, and the objective it was made for."""
    text = decode(*load_file(path), None, Log())
    try:
        result = result_from_json(text, day.objective)
    except InputError as error:
        raise InputError(f"{path}: {problem}" for problem in error.problems) from None
    if result.plan is None:
        raise InputError(
            f"{path}: its status is '{result.status}', so it holds no plan. Solve the day first."
        )
    return result.plan, result.objective_name


def read_checked_plan(path: str, day: Day, day_path: str) -> tuple[Plan, str]:
    plan, objective = read_plan(path, day)
    if faults := check(day, plan):
        raise InputError(
            f"{path} is not a plan for {day_path}: {fault} Give the day that it was made for."
            for fault in faults[:5]
        )
    return plan, objective


def read_revision(path: str) -> int:
    """Of a result file that `read_plan` has accepted. Only a replan states one."""
    revision = json_text.parse(decode(*load_file(path), None, Log())).get("revision")
    return revision if type(revision) is int else 1


def prepare_aloud(stop: threading.Event) -> None:
    """Silent if there is nothing to compile."""
    told: float | None = None

    def report(share: float) -> None:
        nonlocal told
        if share != told:
            say(" ".join(PREPARING) if told is None else f"{share:.0%} prepared")
            told = share

    prepare(stop=stop, progress=report)


def reporter(day: Day) -> Callable[[Progress], None]:
    last = Progress(0, None, None)

    def report(now: Progress) -> None:
        nonlocal last
        if now.seconds >= last.seconds + 1 and replace(now, seconds=last.seconds) != last:
            missed = f"  missed {pretty(now.missed)}" if now.missed else ""
            say(
                f"{now.seconds:5.1f} s{missed}  best {score_text(day, now.objective)}  bound {score_text(day, now.bound)}"
            )
            last = now

    return report


def show(day: Day, result: Result, parsed: argparse.Namespace, issue: Issue | None = None) -> int:
    """Files come first, as printing fails once a reader such as `head` has seen enough."""
    issue = issue or Issue()
    contents = Contents(day, result, result.plan, issue) if result.plan else None
    try:
        if contents and (parsed.out or parsed.floor):
            _write_files(contents, parsed)
    finally:
        # A full disk must not lose the plan.
        if parsed.json:
            print(result_to_json(result, **issue.json_fields(result.plan)), end="")
        elif contents:
            _print_plan(contents)
        else:
            print(f"{verdict(result)}.")
        if lacks_tariff(day):
            say(f"note: {NO_TARIFF} Give one in the day's file, or with --terminal-file, to see money.")
        for note in remarks_in(result):
            say(f"note: {note}")
        for warning in warnings_in(result):
            say(f"warning: {warning}")
    return 0 if contents else 1


def _write_files(contents: Contents, parsed: argparse.Namespace) -> None:
    # Plotly takes longer to import than most days take to solve.
    from crossdock.report.formats import FORMATS, printout_files

    for path in parsed.out:
        write_file(path, FORMATS[path.suffix.lower()].write(contents))
    if parsed.floor:
        for name, data in printout_files(contents):
            write_file(parsed.floor / name, data)


def _print_plan(contents: Contents) -> None:
    day, plan = contents.day, contents.plan
    if contents.issue.replaces:
        _print_changes(contents.issue.replaces, (day, plan))
    warnings = (f"Warning: {warning}" for warning in contents.warnings)
    print(
        "\n".join(filter(None, [contents.headline, contents.freight_headline, *warnings, *contents.facts])),
        end="\n\n",
    )
    trucks = without_unused_times(day, plan_table(day, plan))
    last_column = trucks[0].index("Late (min)" if day.has_due_times else "Wait (min)")
    for table in (
        contents.comparison,
        left_table(day, plan),
        departure_table(day, plan),
        held_table(day, plan),
        short_table(day, plan),
        [row[: last_column + 1] for row in trucks],
        surplus_table(day, plan),
    ):
        if len(table) > 1:
            print_table(table)


def _print_changes(before: Planned, after: Planned) -> None:
    if changes := what_changed(before, after):
        print(*changes)
    print(moved_sentence(before[1], after), f"Against the old plan, the new one {effect(before, after)}.\n")
    if moves := moves_to_make(after[0], before[1], after[1]):
        print_table(move_table(moves, before[0], after[0]))
