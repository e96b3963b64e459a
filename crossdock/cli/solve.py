"""`solve`."""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any

from crossdock.analysis.figures.aims import REASONS, suited_aim
from crossdock.cli.console import check_output, say, stop_on_interrupt
from crossdock.cli.days import add_reading_flags, input_files, read_day
from crossdock.cli.results import (
    EXPORTS,
    add_solving_flags,
    check_printout_folder,
    prepare_aloud,
    read_plan,
    reporter,
    show,
)
from crossdock.solvers.auto.warm_up import should_prepare
from crossdock.solvers.solve import MODELS, NOT_READY, refuse_unusable, solve


def add_commands(commands: Any) -> None:
    solving = commands.add_parser("solve", help="plan a day")
    add_reading_flags(solving)
    solving.add_argument("--model", choices=MODELS, default="auto")
    solving.add_argument("--from-plan", metavar="RESULT.json", help="a plan to start from")
    add_solving_flags(solving)
    solving.set_defaults(command=_solve)


def _solve(parsed: argparse.Namespace) -> int:
    for path in parsed.out:
        check_output(path, EXPORTS, input_files(parsed))
    check_printout_folder(parsed.floor)
    day = read_day(parsed)
    day = replace(day, objective=parsed.objective or day.objective)
    if not parsed.objective and day.objective == "flow" and (aim := suited_aim(day)) != "flow":
        say(f"note: The aim is flow. This day has {REASONS[aim]}, so --objective {aim} may suit it better.")
    start = read_plan(parsed.from_plan, day)[0] if parsed.from_plan else None
    refuse_unusable(day, parsed.model, parsed.time_limit)
    with stop_on_interrupt() as stop:
        solving = partial(solve, day, parsed.model, time_limit=parsed.time_limit, seed=parsed.seed, stop=stop)
        if should_prepare(day, parsed.model):
            prepare_aloud(stop)
        result = solving(start=start, progress=reporter(day))
        if NOT_READY in result.notes and not stop.is_set():
            # A small day that turned out to need the search after all.
            prepare_aloud(stop)
            result = solving(start=result.plan or start, progress=reporter(day))
    return show(day, result, parsed)
