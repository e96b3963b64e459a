"""What each search buys: python -m benchmarks.ablation [SEARCH...] [DAY.json...]

Each search is switched off in turn, on the days that use it. Without files it takes generated days.
"""

import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from crossdock import generate, measure, read, solve
from crossdock.core.generators.plain import generate_terminal
from crossdock.core.generators.shifts import generate_hub, generate_shift
from crossdock.solvers.auto import rounds, strategy
from crossdock.solvers.auto.warm_up import warm_up
from crossdock.solvers.paper_days import tabu, tabu_kernel
from crossdock.solvers.search import doors, score, unlock

SECONDS = 10


def nothing(*arguments, **more):
    return None


def without_a_guide(*arguments, **more):
    """The bound is still worked out, so that only the guidance goes."""
    PRICE(*arguments, **more)


PRICE = rounds.price
# For each search: where it is called, and what is patched to switch it off.
SEARCHES = {
    "ejection": ((rounds, "lower_score"), [(rounds, "lower_score", lambda *_: 0)]),
    "guide": ((rounds, "price"), [(rounds, "price", without_a_guide)]),
    "overbooking": ((rounds, "lower_by_overbooking"), [(rounds.Search, "_overbooks", False)]),
    "timetable": ((rounds, "miss_less"), [(rounds.Search, "_may_miss_less", False)]),
    "unlock": ((rounds, "unlock"), [(rounds, "unlock", nothing)]),
    "floor": ((unlock, "reorder"), [(unlock, "within_the_floor", nothing)]),
    "doors": ((doors, "swap_doors"), [(doors, "choose_doors", nothing)]),
    "ties": ((score, "lower_ties"), [(score, "lower_ties", nothing)]),
    "tabu_numpy": (
        (strategy, "remove_shortages"),
        [(strategy, "remove_shortages", tabu_kernel.remove_shortages)],
    ),
    "tabu_compiled": (
        (tabu_kernel, "remove_shortages"),
        [(tabu_kernel, "remove_shortages", tabu.remove_shortages)],
    ),
}


def outcome(day):
    result = solve(day, time_limit=SECONDS)
    if result.plan is None:
        return "no plan"
    figures = {
        "missed": result.missed,
        "score": result.objective,
        "late": measure(day, result.plan).late_trucks,
        "travel": result.travel,
    }
    told = ", ".join(f"{name} {value}" for name, value in figures.items() if value is not None)
    return f"{told}, {result.status} in {result.seconds:.1f} s"


def compare(name, day, searches):
    with ExitStack() as stack:
        calls = {}
        for search in searches:
            owner, function = SEARCHES[search][0]
            calls[search] = stack.enter_context(patch.object(owner, function, wraps=getattr(owner, function)))
        print(f"{name}: {outcome(day)}", flush=True)
    for search in (search for search in searches if calls[search].called):
        with ExitStack() as stack:
            for switch in SEARCHES[search][1]:
                stack.enter_context(patch.object(*switch))
            print(f"  without {search}: {outcome(day)}", flush=True)


def generated_days():
    return {
        "paper_180": generate(100, 80, 20, 10),
        "terminal_240": generate_terminal(120, 120, 140, 12),
        "shift_200": generate_shift(200),
        "timetable_200": generate_hub(200, timetable=True),
        "tight_floor_120": replace(generate_shift(120, seed=1), floor_capacity=330),
    }


if __name__ == "__main__":
    searches = [word for word in sys.argv[1:] if word in SEARCHES] or list(SEARCHES)
    days = {Path(word).stem: read(word).day for word in sys.argv[1:] if word not in SEARCHES}
    warm_up()
    for name, day in (days or generated_days()).items():
        compare(name, day, searches)
