"""The paper's Tables 2 to 5, with the measured figures beside the published ones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from functools import cache
from statistics import mean

from crossdock.benchmark import published
from crossdock.benchmark.experiment import Task, Trial
from crossdock.core.generators.plain import PAPER_SIZES, Size, generate
from crossdock.solvers.milp.paper import PaperModel1, PaperModel2
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run

Timings = list[list[str | float | None]]
Trials = Mapping[Task, Trial]
CAVEAT = (
    "The published figures come from other days, another solver (CPLEX, limit 3,600 s) and another machine. "
    "They show the scale, and are not a race."
)
_PUBLISHED = (
    "Published Model 1 s",
    "Published Model 1 gap %",
    "Published Model 2 s",
    "Published Model 2 gap %",
)


def size_label(size: Size) -> str:
    return ", ".join(map(str, size))


@cache
def _built_size(model: str, size: Size) -> tuple[int, int]:
    built = (PaperModel1 if model == "paper1" else PaperModel2)(Run(Problem(generate(*size)), math.inf)).model
    return len(built.variables), len(built.problem.constraints())


def model_sizes(sizes: Sequence[str], model: str) -> Timings:
    """Table 2 for `paper1` and Table 3 for `paper2`, whose mends make it smaller than printed."""
    rows: Timings = [
        [size_label(size), *_built_size(model, size), *published.model_size(model, size)]
        for size in map(PAPER_SIZES.__getitem__, sizes)
    ]
    return [["n, m, P, K", "Variables", "Constraints", "Published variables", "Published constraints"], *rows]


def by_size(trials: Trials) -> Timings:
    """Table 4."""
    groups = {
        size: {task: trial for task, trial in trials.items() if task.size == name}
        for name, size in PAPER_SIZES.items()
    }
    return _summary(
        "n, m, P, K",
        trials,
        [(size_label(size), group, published.BY_SIZE.get(size)) for size, group in groups.items()],
    )


def by_parameter(trials: Trials) -> Timings:
    """Table 5."""
    return _summary(
        "Parameter",
        trials,
        [
            (
                f"{value} {name}",
                {t: trial for t, trial in trials.items() if getattr(PAPER_SIZES[t.size], name) == value},
                figures,
            )
            for (name, value), figures in published.BY_PARAMETER.items()
        ],
    )


def _summary(
    title: str, trials: Trials, groups: list[tuple[str, Trials, published.Published | None]]
) -> Timings:
    models = list(dict.fromkeys(task.model for task in trials))
    table: Timings = [
        [title, *(f"{model} {what}" for model in models for what in ("s", "gap %", "proved")), *_PUBLISHED]
    ]
    for label, group, figures in (group for group in groups if group[1]):
        row: list[str | float | None] = [label]
        for model in models:
            own = [trial for task, trial in group.items() if task.model == model]
            proved = f"{sum(trial.status == 'optimal' for trial in own)}/{len(own)}"
            row += (
                [round(mean(t.seconds for t in own), 3), round(100 * mean(t.gap for t in own), 2), proved]
                if own
                else [None] * 3
            )
        table.append(
            row + [round(figures[k] * (100 if k % 2 else 1), 2) if figures else None for k in range(4)]
        )
    return table


def totals(trials: Trials) -> Timings:
    table: Timings = [["Model", "Days", "Proved", "Total s", "Mean gap %"]]
    for model in dict.fromkeys(task.model for task in trials):
        own = [trial for task, trial in trials.items() if task.model == model]
        proved = sum(trial.status == "optimal" for trial in own)
        table.append(
            [
                model,
                len(own),
                proved,
                round(sum(t.seconds for t in own), 2),
                round(100 * mean(t.gap for t in own), 2),
            ]
        )
    return table


def every_trial(trials: Trials) -> Timings:
    header: list[str | float | None] = [*Task._fields, "status", "objective", "bound", "gap", "seconds"]
    rows: Timings = [
        [task.size, task.replica, task.model, task.time_limit, *astuple(trial)]
        for task, trial in trials.items()
    ]
    return [header, *rows]
