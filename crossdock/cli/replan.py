"""`replan`."""

import argparse
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from crossdock.analysis.edits.changes import find_truck
from crossdock.analysis.edits.news import with_past_of
from crossdock.analysis.edits.under_way import before_the_shift, with_arrivals
from crossdock.analysis.log.stays import facts_in, minute_meant
from crossdock.cli.console import check_output, say, stop_on_interrupt, write_file
from crossdock.cli.days import pairs
from crossdock.cli.results import (
    EXPORTS,
    add_solving_flags,
    check_printout_folder,
    prepare_aloud,
    read_checked_plan,
    read_revision,
    reporter,
    show,
)
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog, merged
from crossdock.core.fields.validation import whole_problems
from crossdock.core.plan import Plan
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import listed
from crossdock.io.day_json import day_to_json
from crossdock.io.fresh_export import read_as_change
from crossdock.io.log_files import has_facts, read_log
from crossdock.io.reading.upload import File, load_file, read
from crossdock.report.issue import Issue
from crossdock.solvers.auto.warm_up import should_prepare
from crossdock.whatif.replan import replan, replanner_by_log
from crossdock.whatif.replanner import Effort, Replanner


def add_commands(commands: Any) -> None:
    again = commands.add_parser("replan", help="plan the rest of a day that is under way")
    again.add_argument("day", metavar="DAY.json")
    again.add_argument("result", metavar="RESULT.json")
    again.add_argument("--now", required=True, metavar="SLOT", help="a slot, or a time such as 09:30")
    again.add_argument(
        "--log",
        action="append",
        metavar="FILE",
        help="when trucks really arrived, started and finished, and at which doors; without it the plan is taken as followed",
    )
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
        "--changed",
        nargs="+",
        metavar="FILE",
        help="the day as it now stands: trucks added, gone, early, slower or with other loads, doors closed, less crew",
    )
    again.add_argument(
        "--fewest-moves", action="store_true", help="move only what must move, even at a higher score"
    )
    again.add_argument(
        "--protect",
        type=int,
        default=0,
        metavar="MINUTES",
        help="trucks that start within this time move only if they must (default: %(default)s)",
    )
    again.add_argument(
        "--day-out", type=Path, metavar="FILE.json", help="write the changed day, for the next replan"
    )
    add_solving_flags(again)
    again.set_defaults(command=_replan)


def _replan(parsed: argparse.Namespace) -> int:
    for path in parsed.out:
        check_output(path, EXPORTS, [parsed.day, *(parsed.changed or ()), *(parsed.log or ())])
    check_printout_folder(parsed.floor)
    if parsed.day_out:
        check_output(parsed.day_out, [".json"], [parsed.result, *(parsed.log or ())])
    day = _read_day(parsed.day)
    plan, objective = read_checked_plan(parsed.result, day, parsed.day)
    day = replace(day, objective=parsed.objective or objective)
    exports, logs = ([load_file(path) for path in paths or ()] for paths in (parsed.changed, parsed.log))
    late = {
        truck: _slot(day, plan, text, "--late")
        for truck, text in pairs(parsed.late, "--late", "I3=7", last=True).items()
    }
    with stop_on_interrupt() as stop, _naming_the_flag():
        if should_prepare(day):
            prepare_aloud(stop)
        effort = Effort(parsed.protect, parsed.time_limit, "auto", parsed.seed, stop, reporter(day))
        if logs or (exports and has_facts(exports)):
            replanner = _by_log(day, plan, exports, logs, late, parsed, effort)
            new = replanner.fewest() if parsed.fewest_moves else replanner.best()
        else:
            new = replan(
                day,
                plan,
                _slot(day, plan, parsed.now, "--now"),
                late,
                not_started=parsed.not_started,
                changed=_read_change(exports, day) if exports else None,
                fewest_moves=parsed.fewest_moves,
                protect_minutes=parsed.protect,
                time_limit=parsed.time_limit,
                seed=parsed.seed,
                stop=stop,
                progress=effort.progress,
            )
    if parsed.day_out:
        write_file(parsed.day_out, day_to_json(new.day).encode())
    result = replace(new.result, notes=tuple(map(_with_flag, new.result.notes)))
    issue = Issue(read_revision(parsed.result) + bool(new.moves), (day, plan))
    return show(new.day, result, parsed, issue)


def _by_log(
    day: Day,
    plan: Plan,
    exports: list[File],
    logs: list[File],
    late: dict[str, int],
    parsed: argparse.Namespace,
    effort: Effort,
) -> Replanner:
    if parsed.not_started:
        raise InputError("--not-started is not needed with a log, which says what has started. Leave it out.")
    booked = before_the_shift(day)
    changed = _read_change(exports, booked) if exports else booked
    everyone = with_past_of(booked, changed, booked.by_key) if exports else booked
    log: TruckLog = {}
    for files in [*([exports] if exports and has_facts(exports) else []), *([file] for file in logs)]:
        reading = read_log(files, everyone)
        for note in reading.notes:
            say(f"{'warning' if note in reading.warnings else 'note'}: {note}")
        log = merged(log, reading.log)
    now = _minute_now(day, plan, log, parsed.now)
    earlier = {
        key: facts for key, facts in facts_in(day, now).items() if not log.get(key, Facts()).has_started
    }
    if earlier:
        say(
            f"note: Kept from an earlier log, though this one does not show them started: {listed(name for _, name in earlier)}."
        )
    log = merged(earlier, log)
    if exports:
        changed = with_past_of(booked, changed, [key for key, facts in log.items() if facts.has_arrived])
    news = with_arrivals(changed, {find_truck(changed, name): slot for name, slot in late.items()})
    return replanner_by_log(news, plan, log, now, effort)


def _minute_now(day: Day, plan: Plan, log: TruckLog, text: str) -> int:
    if text.lstrip("-").isdecimal():
        slot = _slot(day, plan, text, "--now")
        if problems := list(whole_problems("The slot 'now'", slot, 1, limits.SLOTS)):
            raise InputError(problems)
        return day.clock.minute_at(slot)
    try:
        return minute_meant(day, plan, log, text)
    except InputError as error:
        raise InputError(f"--now: {error} A slot number will do too.") from None


def _read_change(files: list[File], day: Day) -> Day:
    reading = read_as_change(files, day)
    for note in reading.notes:
        say(f"note: {note}")
    return replace(reading.day, objective=day.objective)


@contextmanager
def _naming_the_flag() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(map(_with_flag, error.problems)) from None


def _with_flag(message: str) -> str:
    return message.replace("it as not started", "it with --not-started")


def _read_day(path: str) -> Day:
    try:
        return read(path).day
    except InputError as error:
        if not any("--" in problem for problem in error.problems):
            raise
        advice = f"replan takes no reading flags. Give them to: crossdock convert {path} -o day.json"
        raise InputError([*error.problems, advice]) from None


def _slot(day: Day, plan: Plan, text: str, flag: str) -> int:
    try:
        if not text.lstrip("-").isdecimal():
            minute = day.clock.typed(text, _busy_until(day, plan, flag), day.clock.minute_at(day.now))
            return day.clock.slot_from(math.ceil(minute))
        slot = int(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error} A slot number will do too.") from None
    if slot > plan.last_slot and len(text) in (3, 4):
        say(
            f"note: {flag} {text} is read as slot {slot}, at {day.clock.begins(slot)}. A time needs a colon, as in 10:30."
        )
    return slot


def _busy_until(day: Day, plan: Plan, flag: str) -> int:
    """Once a day is under way, the time now is never before its start."""
    return limits.SLOTS if day.now > 1 and flag == "--now" else plan.last_slot
