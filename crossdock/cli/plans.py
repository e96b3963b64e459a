"""`solve` and `replan`."""

import argparse
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from crossdock.analysis.tables import held_table, move_table, plan_table, surplus_table
from crossdock.analysis.verdict import score_text, verdict
from crossdock.cli.console import check_output, print_table, say, stop_on_interrupt, write_file
from crossdock.cli.days import add_reading_flags, pairs, read_day
from crossdock.core.checker import check
from crossdock.core.clock import minutes_of
from crossdock.core.day import Day
from crossdock.core.errors import InputError
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.plan import Plan
from crossdock.core.result import Progress, Result
from crossdock.io.day_json import day_to_json
from crossdock.io.reading.sheet import Log
from crossdock.io.reading.text_file import decode
from crossdock.io.reading.upload import load_file, read
from crossdock.io.result_json import result_from_json, result_to_json
from crossdock.report.contents import Contents
from crossdock.solvers.solve import DEFAULT_TIME_LIMIT, MODELS, solve
from crossdock.whatif.replan import replan

_EXPORTS = (".xlsx", ".html", ".csv", ".json")


def add_commands(commands: Any) -> None:
    solving = commands.add_parser("solve", help="plan a day")
    add_reading_flags(solving)
    solving.add_argument("--model", choices=MODELS, default="auto")
    solving.add_argument("--from-plan", metavar="RESULT.json", help="a plan to start from")
    solving.set_defaults(command=_solve)

    again = commands.add_parser("replan", help="plan the rest of a day that is under way")
    again.add_argument("day", metavar="DAY.json")
    again.add_argument("result", metavar="RESULT.json")
    again.add_argument("--now", required=True, metavar="SLOT", help="a slot, or a time such as 09:30")
    again.add_argument(
        "--late", action="append", default=[], metavar="TRUCK=SLOT", help="a new arrival slot or time"
    )
    again.add_argument(
        "--not-started",
        action="append",
        default=[],
        metavar="TRUCK",
        help="a truck that was planned before now but has not started",
    )
    again.add_argument(
        "--day-out", type=Path, metavar="FILE.json", help="write the changed day, for the next replan"
    )
    again.set_defaults(command=_replan)

    for parser in (solving, again):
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
            help=f"also write a {', '.join(_EXPORTS)} file; may be repeated",
        )


def _solve(parsed: argparse.Namespace) -> int:
    for path in parsed.out:
        check_output(path, _EXPORTS, parsed.files)
    day = read_day(parsed)
    day = replace(day, objective=parsed.objective or day.objective)
    start = _read_plan(parsed.from_plan, day)[0] if parsed.from_plan else None
    with stop_on_interrupt() as stop:
        result = solve(
            day,
            parsed.model,
            time_limit=parsed.time_limit,
            seed=parsed.seed,
            start=start,
            stop=stop,
            progress=_reporter(day),
        )
    return _show(day, result, parsed)


def _replan(parsed: argparse.Namespace) -> int:
    for path in parsed.out:
        check_output(path, _EXPORTS, [parsed.day])
    if parsed.day_out:
        check_output(parsed.day_out, [".json"], [parsed.result])
    day = read(parsed.day).day
    plan, objective = _read_plan(parsed.result, day)
    if faults := check(day, plan):
        raise InputError(
            f"{parsed.result} is not a plan for {parsed.day}: {fault} Give the day that it was made for."
            for fault in faults[:5]
        )
    day = replace(day, objective=parsed.objective or objective)
    late = {
        truck: _slot(day, text, "--late")
        for truck, text in pairs(parsed.late, "--late", "I3=7", last=True).items()
    }
    with stop_on_interrupt() as stop:
        new = replan(
            day,
            plan,
            _slot(day, parsed.now, "--now"),
            late,
            not_started=parsed.not_started,
            time_limit=parsed.time_limit,
            seed=parsed.seed,
            stop=stop,
            progress=_reporter(day),
        )
    if parsed.day_out:
        write_file(parsed.day_out, day_to_json(new.day).encode())
    status = _show(new.day, new.result, parsed, moves=[asdict(move) for move in new.moves])
    if not parsed.json and new.moves:
        print_table(move_table(new.moves, day, new.day))
    return status


def _read_plan(path: str, day: Day) -> tuple[Plan, str]:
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


def _slot(day: Day, text: str, flag: str) -> int:
    try:
        return int(text) if text.lstrip("-").isdecimal() else day.clock.arrival_slot(minutes_of(text))
    except ValueError as error:
        raise InputError(f"{flag}: {error} A slot number will do too.") from None


def _reporter(day: Day) -> Callable[[Progress], None]:
    last = Progress(0, None, None)

    def report(now: Progress) -> None:
        nonlocal last
        if now.seconds >= last.seconds + 1 and (now.objective, now.bound) != (last.objective, last.bound):
            say(
                f"{now.seconds:5.1f} s  best {score_text(day, now.objective)}  bound {score_text(day, now.bound)}"
            )
            last = now

    return report


def _show(day: Day, result: Result, parsed: argparse.Namespace, **extra: Any) -> int:
    plan = result.plan
    if parsed.json:
        print(result_to_json(result, **extra), end="")
    elif plan is None:
        print(f"{verdict(result)}.")
    else:
        contents = Contents(day, result, plan)
        print("\n".join(contents.facts), end="\n\n")
        for table in (
            contents.comparison,
            held_table(plan),
            [row[:9] for row in plan_table(day, plan)],
            surplus_table(day, plan),
        ):
            if len(table) > 1:
                print_table(table)
    for note in result.notes:
        say(f"note: {note}")
    if plan and parsed.out:
        # Plotly takes longer to import than most days take to solve.
        from crossdock.report.formats import FORMATS

        for path in parsed.out:
            write_file(path, FORMATS[path.suffix.lower()].write(Contents(day, result, plan)))
    return 0 if plan else 1
