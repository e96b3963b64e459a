"""The benchmark on the real clock: generated days of each kind, with first come, first served and the peer."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from crossdock.benchmark import peer
from crossdock.benchmark.interval_peer import solve_with_intervals
from crossdock.core.day import Day
from crossdock.core.generators.shifts import (
    as_worked,
    generate_groupage,
    generate_hub,
    generate_long_waits,
    generate_shift,
)
from crossdock.core.result import Result
from crossdock.core.values.exact import pretty
from crossdock.solvers.solve import solve

HEADER = ("Day", "fcfs", "auto", "Bound", "Gap", "cpsat")
DAYS: dict[str, Callable[[int], Day]] = {
    "shift_80": lambda seed: generate_shift(80, seed=seed),
    "shift_80_by_the_minute": lambda seed: generate_shift(80, seed=seed, slot_minutes=1),
    "shift_200_shared_products": lambda seed: generate_shift(200, seed=seed, products=250),
    "shift_200_lateness": lambda seed: replace(generate_shift(200, seed=seed), objective="lateness"),
    "shift_200_makespan": lambda seed: replace(generate_shift(200, seed=seed), objective="makespan"),
    "shift_600": lambda seed: generate_shift(600, seed=seed),
    "shift_600_by_the_minute": lambda seed: generate_shift(600, seed=seed, slot_minutes=1),
    "shift_2000": lambda seed: generate_shift(2000, seed=seed, slot_minutes=15),
    "hub_200_crew": lambda seed: generate_hub(200, seed=seed, crew=True),
    "hub_200_timetable": lambda seed: generate_hub(200, seed=seed, timetable=True),
    "hub_600_timetable_and_crew": lambda seed: generate_hub(600, seed=seed, timetable=True, crew=True),
    "live_80": lambda seed: as_worked(generate_shift(80, seed=seed)),
    "live_80_by_the_minute": lambda seed: as_worked(generate_shift(80, seed=seed, slot_minutes=1)),
    "live_200_shared_products": lambda seed: as_worked(generate_shift(200, seed=seed, products=250)),
    "live_200_lateness": lambda seed: replace(
        as_worked(generate_shift(200, seed=seed)), objective="lateness"
    ),
    "live_600": lambda seed: as_worked(generate_shift(600, seed=seed)),
    "groupage_200": lambda seed: generate_groupage(200, seed=seed),
    "groupage_600": lambda seed: generate_groupage(600, seed=seed),
    "waits_2_doors": lambda seed: generate_long_waits(40, 2, seed=seed),
    "waits_10_doors": lambda seed: generate_long_waits(60, 10, seed=seed),
}


def race(names: Sequence[str], seeds: int, time_limit: float, stop: threading.Event) -> Iterator[list[str]]:
    """A row for each day. On a day that ships short the figures are of missed freight, which counts first."""
    for name, seed in ((name, seed) for seed in range(seeds) for name in names):
        day = DAYS[name](seed)
        plain, ours = (solve(day, model, time_limit=time_limit, stop=stop) for model in ("fcfs", "auto"))
        theirs = (
            _value(solve_with_intervals(day, time_limit, stop)) if peer.is_installed() else "not installed"
        )
        if stop.is_set():
            return
        value, bound = (ours.missed, ours.missed_bound) if day.ships_short else (ours.objective, ours.bound)
        gap = "" if value is None or bound is None else f"{float(1 - bound / value) if value else 0:.1%}"
        label = name + f" #{seed}" * (seeds > 1) + " (missed)" * day.ships_short
        yield [label, _value(plain), _value(ours), "" if bound is None else pretty(bound), gap, theirs]


def _value(result: Result) -> str:
    value = result.objective if result.missed is None else result.missed
    return "no plan" if value is None else pretty(value)
