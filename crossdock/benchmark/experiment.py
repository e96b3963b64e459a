"""Runs the trials one at a time, and keeps each finished one so that a stopped experiment can resume."""

import json
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import NamedTuple

from crossdock.benchmark import peer
from crossdock.core.fields.validation import whole_problems
from crossdock.core.generators.plain import PAPER_SIZES, generate
from crossdock.core.values.errors import InputError, quoted
from crossdock.solvers.solve import MODELS, solve

ALL_MODELS = (*MODELS, peer.NAME)


class Task(NamedTuple):
    """The day is `generate(*size, seed=replica)`."""

    size: str
    replica: int
    model: str
    time_limit: float


@dataclass(frozen=True)
class Trial:
    """`gap` is from 0 to 1, and is 1 if there was no plan or no bound."""

    status: str
    objective: float | None
    bound: float | None
    gap: float
    seconds: float


@dataclass(frozen=True)
class Experiment:
    sizes: Sequence[str] = tuple(PAPER_SIZES)
    replicas: int = 1
    models: Sequence[str] = ("auto", "paper1")
    time_limit: float = 2

    def __post_init__(self) -> None:
        problems = list(whole_problems("The number of replicas", self.replicas, 1, 1000))
        for what, chosen, known in (("size", self.sizes, PAPER_SIZES), ("model", self.models, ALL_MODELS)):
            problems += [
                f"The {what} {quoted(name)} is not known. Use: {', '.join(known)}."
                for name in chosen
                if name not in known
            ]
            problems += [] if chosen else [f"No {what} is chosen. Choose at least one."]
        if peer.NAME in self.models and not peer.is_installed():
            problems.append('cpsat needs OR-Tools. In the checkout, run: pip install ".[benchmark]"')
        if problems:
            raise InputError(problems)

    @property
    def tasks(self) -> list[Task]:
        return [
            Task(size, k, model, float(self.time_limit))
            for k in range(self.replicas)
            for size in self.sizes
            for model in self.models
        ]


def finished_trials(experiment: Experiment, log: Path | None) -> dict[Task, Trial]:
    found = {}
    with suppress(OSError):
        for line in log.read_text(encoding="utf-8", errors="replace").splitlines() if log else []:
            # A line cut short by a kill is a trial to run again.
            with suppress(ValueError, TypeError, KeyError):
                entry = json.loads(line)
                found[Task(*entry["task"])] = Trial(**entry["trial"])
    return {task: found[task] for task in experiment.tasks if task in found}


def run_experiment(
    experiment: Experiment,
    log: Path | None,
    stop: threading.Event,
    progress: Callable[[dict[Task, Trial]], None],
) -> dict[Task, Trial]:
    """Run what `log` does not hold yet, adding to it. A trial that is stopped part-way does not count."""
    trials = finished_trials(experiment, log)
    for task in experiment.tasks:
        if task in trials:
            continue
        day = generate(*PAPER_SIZES[task.size], seed=task.replica)
        if task.model == peer.NAME:
            result = peer.solve_with_cpsat(day, task.time_limit, stop)
        else:
            result = solve(day, task.model, time_limit=task.time_limit, stop=stop)
        if stop.is_set():
            break
        value, bound = (
            None if number is None else float(number) for number in (result.objective, result.bound)
        )
        trials[task] = Trial(
            result.status, value, bound, 1.0 if result.gap is None else result.gap, result.seconds
        )
        if log:
            _append(log, json.dumps({"task": task, "trial": asdict(trials[task])}))
        progress(dict(trials))
    return trials


def _append(log: Path, line: str) -> None:
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as file:
            file.write(f"\n{line}")
    except OSError as error:
        raise InputError(
            f"{log}: the file cannot be written ({error.strerror}). Choose another place."
        ) from None
