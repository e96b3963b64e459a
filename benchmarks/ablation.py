"""What each search buys: python -m benchmarks.ablation [SEARCH...] [DAY.json...]

Each search is switched off in turn, on the days that use it. Without files it takes generated days.
In the environment, SEEDS=3 gives the mean of three runs, and LIMIT=3 gives each 3 s in place of 10.
"""

import os
import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from statistics import mean
from unittest.mock import patch

from crossdock import generate, measure, read, solve
from crossdock.core.generators.plain import generate_terminal
from crossdock.core.generators.shifts import generate_hub, generate_shift
from crossdock.solvers.auto import rounds, strategy
from crossdock.solvers.auto.warm_up import prepare
from crossdock.solvers.paper_days import tabu, tabu_kernel
from crossdock.solvers.search import doors, lanes, score, unlock

SECONDS, SEEDS = float(os.environ.get("LIMIT", 10)), int(os.environ.get("SEEDS", 1))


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
    "branching": ((rounds, "branch"), [(rounds.Search, "branch", nothing)]),
    "lanes": ((lanes, "lower_in_lanes"), [(lanes, "fits_lanes", lambda _: False)]),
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
    results = [solve(day, time_limit=SECONDS, seed=seed) for seed in range(SEEDS)]
    if planless := sum(result.plan is None for result in results):
        return f"no plan in {planless} of {SEEDS}"
    figures = {
        "missed": [result.missed for result in results],
        "score": [result.objective for result in results],
        "bound": [result.bound for result in results],
        "late": [measure(day, result.plan).late_trucks for result in results],
        "travel": [result.travel for result in results],
        "seconds": [result.seconds for result in results],
    }
    return ", ".join(
        f"{name} {float(mean(values)):.2f}" for name, values in figures.items() if None not in values
    )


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


def with_a_tight_floor(day):
    peak = measure(day, solve(day, "fcfs").plan).peak_floor
    return replace(day, floor_capacity=peak * 11 // 20)


def with_tight_departures(day):
    """Each outbound truck leaves soon after it does in a good plan."""
    plan = solve(day, time_limit=2).plan
    outbound = [replace(t, leaves_by=plan.by_key["outbound", t.id].last_slot + 4) for t in day.outbound]
    return replace(day, outbound=outbound)


def generated_days():
    return {
        "paper_45": generate(25, 20, 15, 5, seed=3),
        "paper_90": generate(50, 40, 15, 5),
        "terminal_600": generate_terminal(300, 300, 310, 30),
        "shift_2000": generate_shift(2000, slot_minutes=15),
        "lateness_200": replace(generate_shift(200), objective="lateness"),
        "timetable_200": generate_hub(200, timetable=True),
        "tight_floor_120": with_a_tight_floor(generate_shift(120, seed=1)),
        "tight_departures_200": with_tight_departures(generate_shift(200)),
    }


if __name__ == "__main__":
    searches = [word for word in sys.argv[1:] if word in SEARCHES] or list(SEARCHES)
    prepare()
    days = {Path(word).stem: read(word).day for word in sys.argv[1:] if word not in SEARCHES}
    for name, day in (days or generated_days()).items():
        compare(name, day, searches)
