"""Branch and bound on the prices, against proved plans. Budgets are in splits, so nothing here depends on the clock."""

import math
import os
import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from crossdock import Door, Pin, solve
from crossdock.core.generators.shifts import generate_shift
from crossdock.solvers.bounds.branch_prices import BranchPricer
from crossdock.solvers.bounds.branching import best_guides, branch
from crossdock.solvers.bounds.lagrangian import price
from crossdock.solvers.problem.plans import as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run
from tests.days import day_of

SEEDS = int(os.environ.get("CROSSDOCK_SEEDS", 0))


def root_of(day, slots):
    root = price(run := Run(Problem(day), math.inf), slots, math.inf).root
    return run, root


def crowded_day(seed):
    """Five trucks a side, a cold door and a plain one for each, and a lunch that long stays do not fit round."""
    draw = random.Random(seed)
    links = [(i, o) for o in range(5) for i in draw.sample(range(5), draw.randint(1, 3))]
    links += [(i, i) for i in range(5) if (i, i) not in links]

    def truck(side, number):
        rules = {"duration": draw.randint(1, 4), "arrival": draw.randint(1, 3)}
        rules["needs"] = "cold" if draw.random() < 0.25 else None
        if side:
            rules |= {"due": draw.randint(4, 10), "priority": draw.randint(1, 3)}
        return {f"P{link[0]}{link[1]}": 1 for link in links if link[side] == number}, rules

    lunch = draw.choice([{6}, {6, 7}])
    is_closed = draw.random() < 0.6
    doors = [
        Door(f"{use} {len(kinds)}", use, kinds, closed=lunch if is_closed else ())
        for use in ("inbound", "outbound")
        for kinds in ((), ("cold",))
    ]
    return day_of(
        *([truck(side, number) for number in range(5)] for side in (0, 1)),
        doors,
        objective=["lateness", "dwell"][seed % 3 // 2],
        breaks=() if is_closed else lunch,
        loading=draw.choice(["staged", "staged", "live"]),
    )


def test_the_best_plan_is_in_one_branch_whose_bound_it_keeps():
    raised = 0
    for seed in range(SEEDS or 20):
        best = solve(day := crowded_day(seed), "compact")
        assert best.status == "optimal"
        # The shorter table ends before the plan does.
        for slots in (9, 24):
            run, root = root_of(day, slots)
            before, starts = run.bound, np.minimum(as_schedule(run.problem, best.plan).starts, slots - 1)
            for branches in islice(branch(run, root), 12):
                (home,) = (b for b in branches if ((b.first <= starts) & (starts <= b.last)).all())
                assert home.bound * root.unit <= best.objective, seed
            assert run.bound <= best.objective, seed
        raised += run.bound > before
    assert raised >= 5


def test_a_truck_cannot_change_its_door_group_in_mid_stay():
    # In each of the first three slots one door is free for the long truck, but it is not the same door.
    doors = [
        Door("Cold", "inbound", ("cold",)),
        Door("Plain", "inbound", closed={2}),
        Door("Out", "outbound"),
    ]
    cold = [(1, {"needs": "cold", "arrival": slot, "pin": Pin(slot)}) for slot in (1, 3)]
    run, root = root_of(day := day_of([*cold, (1, {"duration": 3})], [3], doors, objective="dwell"), 16)
    pricer = BranchPricer(run, root)
    whole = pricer.whole_day()
    for _ in range(10):
        whole = pricer.part_of(whole, whole.first, whole.last)
    assert run.bound < math.ceil(whole.bound * root.unit) == solve(day).objective


@pytest.mark.slow
def test_branching_raises_the_bound_of_a_shift_under_lateness():
    run, root = root_of(replace(generate_shift(200), objective="lateness"), 170)
    before = run.bound
    *_, branches = islice(branch(run, root), 20)
    assert run.bound > 1.04 * before
    assert max(guide.spread for guide in best_guides(branches)) < max(b.spread for b in branches)


def test_there_is_no_branching_for_a_makespan_or_where_trucks_might_be_held():
    short = Run(Problem(day_of([5], [3, 4])), math.inf)
    assert price(short, 9, math.inf).root is None
    timed = Run(Problem(day_of([5], [2, 3], objective="makespan")), math.inf)
    assert price(timed, 9, math.inf, deadline=2).root is None
