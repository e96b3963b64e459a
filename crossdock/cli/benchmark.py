"""`benchmark`."""

import argparse
from pathlib import Path
from typing import Any

from crossdock.benchmark import real_clock, timings
from crossdock.benchmark.experiment import ALL_MODELS, Experiment, Task, Trial, run_experiment
from crossdock.cli.console import check_output, print_table, say, stop_on_interrupt, write_file
from crossdock.cli.results import prepare_aloud
from crossdock.core.fields.validation import whole_problems
from crossdock.core.generators.plain import PAPER_SIZES
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.writing import to_csv

_REAL_CLOCK_SECONDS = 10


def add_commands(commands: Any) -> None:
    parser, usual = (
        commands.add_parser("benchmark", help="rerun the paper's experiment, or race on the real clock"),
        Experiment(),
    )
    parser.add_argument(
        "--real-clock",
        nargs="*",
        metavar="NAME",
        help="instead, race auto on generated shifts, hubs and long waits: all, or those whose names start so",
    )
    parser.add_argument(
        "--sizes",
        nargs="+",
        default=[""],
        metavar="NAME",
        help="such as n25_m20_p10_k5, or n25_m20 for all that start so (default: all 16)",
    )
    parser.add_argument(
        "--replicas", type=int, default=usual.replicas, help="days of each size (default: %(default)s)"
    )
    parser.add_argument("--models", nargs="+", choices=ALL_MODELS, default=usual.models)
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"for each day (default: {usual.time_limit:g}, or {_REAL_CLOCK_SECONDS} with --real-clock)",
    )
    parser.add_argument(
        "--resume", type=Path, metavar="FILE", help="keep finished runs in this file, and skip those it holds"
    )
    parser.add_argument("-o", "--out", type=Path, metavar="FILE.csv", help="write every run")
    parser.set_defaults(command=_benchmark)


def _benchmark(parsed: argparse.Namespace) -> int:
    if parsed.real_clock is not None:
        return _real_clock(parsed)
    if unknown := [
        start for start in parsed.sizes if not any(name.startswith(start) for name in PAPER_SIZES)
    ]:
        raise InputError(f"--sizes has {quoted(start)}. Use: {', '.join(PAPER_SIZES)}." for start in unknown)
    if parsed.out:
        check_output(parsed.out, [".csv"], [parsed.resume] if parsed.resume else [])
    sizes = [name for name in PAPER_SIZES if name.startswith(tuple(parsed.sizes))]
    experiment = Experiment(
        sizes,
        parsed.replicas,
        parsed.models,
        Experiment().time_limit if parsed.time_limit is None else parsed.time_limit,
    )

    def report(trials: dict[Task, Trial]) -> None:
        task, trial = next(reversed(trials.items()))
        say(
            f"{len(trials)}/{len(experiment.tasks)}  {task.size} #{task.replica} {task.model}: {trial.status}, {trial.seconds:.2f} s"
        )

    with stop_on_interrupt() as stop:
        trials = run_experiment(experiment, parsed.resume, stop, report)
    if parsed.out:
        write_file(parsed.out, to_csv(timings.every_trial(trials)))
    for title, table in {
        "Table 2: size of Model 1": timings.model_sizes(sizes, "paper1"),
        "Table 3: size of Model 2": timings.model_sizes(sizes, "paper2"),
        "Table 4: time and gap by size": timings.by_size(trials),
        "Table 5: time and gap by parameter": timings.by_parameter(trials),
        "Totals": timings.totals(trials),
    }.items():
        print(title)
        print_table(table)
    print(timings.CAVEAT)
    return 0


def _real_clock(parsed: argparse.Namespace) -> int:
    days = real_clock.DAYS
    problems = [
        f"--real-clock has {quoted(start)}. Use: {', '.join(days)}."
        for start in parsed.real_clock
        if not any(name.startswith(start) for name in days)
    ]
    if problems := [*problems, *whole_problems("The number of replicas", parsed.replicas, 1, 1000)]:
        raise InputError(problems)
    if parsed.out:
        check_output(parsed.out, [".csv"])
    names = [name for name in days if name.startswith(tuple(parsed.real_clock or [""]))]
    table, limit = (
        [list(real_clock.HEADER)],
        _REAL_CLOCK_SECONDS if parsed.time_limit is None else parsed.time_limit,
    )
    with stop_on_interrupt() as stop:
        prepare_aloud(stop)
        for row in real_clock.race(names, parsed.replicas, limit, stop):
            table.append(row)
            say(f"{len(table) - 1}/{len(names) * parsed.replicas}  {row[0]}")
    if parsed.out:
        write_file(parsed.out, to_csv(table))
    print_table(table)
    return 0
