"""The compiled searches. Budgets are in trials, so nothing here depends on the clock."""

import ast
import contextlib
import math
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import crossdock
from crossdock import Door, Pin, check, generate, measure, sample, solve
from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.figures.transfers import travel
from crossdock.core.generators.plain import generate_terminal
from crossdock.core.generators.shifts import as_worked, generate_groupage, generate_hub, generate_shift
from crossdock.core.timeline import floor_levels
from crossdock.solvers.auto.rounds import Search
from crossdock.solvers.bounds.branch_prices import BranchPricer
from crossdock.solvers.bounds.lagrangian import price
from crossdock.solvers.construct.dispatch import arrival_order
from crossdock.solvers.problem.plans import as_plan
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.sharing import share_out
from crossdock.solvers.runtime.run import Halted, Run
from crossdock.solvers.search.annealing import Budget, lay_out, stir
from crossdock.solvers.search.dock import reprice
from crossdock.solvers.search.doors import choose_doors
from crossdock.solvers.search.fixed_loads import FixedLoads
from crossdock.solvers.search.score import lower_score
from crossdock.solvers.search.timetable import miss_less
from crossdock.solvers.search.unlock import unlock
from crossdock.solvers.solve import first_plans
from tests.clocks import count_work
from tests.days import day_of, freight_day, mixed_rules_day, working_day


def started(day):
    run = Run(Problem(day), math.inf)
    first_plans(run, None)
    return run


def busy_day(seed):
    """Two dozen trucks with every rule at once, and room enough for first come, first served."""
    draw, day = random.Random(seed), generate_shift(24, seed=seed, products=12, slot_minutes=15)
    changed = {
        key: replace(t, workers=draw.randint(0, 2), leaves_by=t.arrival + 30 if draw.random() < 0.2 else None)
        for key, t in day.by_key.items()
    }
    changed["inbound", "I1"] = replace(changed["inbound", "I1"], pin=Pin(3), needs=None, arrival=1)
    doors = (*day.doors, Door("Mixed", "both", closed={9, 10}))
    rules = {
        "crew": [(1, 4), (12, 2), (18, 5)],
        "floor_capacity": 230,
        "shortage": ["hold", "ship_short"][seed % 2],
    }
    return with_trucks(day, changed, doors=doors, **rules)


def busy_live_day(seed):
    """With a break in which one door closes, vehicles that reload, and a floor that binds on some days only."""
    day = busy_day(seed)
    reloading = {
        ("outbound", leaving.id): replace(leaving, reloads=came_in.id, leaves_by=None)
        for came_in, leaving in zip(day.inbound[:3], day.outbound[2:], strict=False)
    }
    floor = [None, 230, 120][seed % 3]
    return with_trucks(day, reloading, loading="live", breaks={10, 15, 16}, floor_capacity=floor)


@pytest.mark.parametrize("make", [busy_day, busy_live_day, mixed_rules_day, freight_day, working_day])
def test_every_schedule_on_the_way_is_valid_and_costs_what_the_kernel_thinks(make):
    tried = 0
    for seed in range(25):
        best = (run := started(make(seed))).best
        loads = best and FixedLoads(run.problem.taking(best.missing), best.schedule)
        if not (dock := best and lay_out(loads, best.schedule, seed)):
            continue
        problem = run.problem
        cost, tried = problem.cost_table(dock.cost.shape[1]) / problem.typical_rise, tried + 1
        reprice(dock, cost)
        for _ in range(8):
            stir(dock, 300, 2, 5)
            starts = dock.trucks["start"].tolist()
            schedule, missing = loads.schedule(starts, dock.trucks["group"]), best.missing
            if problem.paces:
                schedule, missing = share_out(problem, schedule)
            assert not check(problem.day, as_plan(problem, schedule, missing))
            assert problem.loss(starts, missing) <= best.loss
            change = (cost[problem.all, starts] - cost[problem.all, best.schedule.starts]).sum()
            assert dock.tally["cost"][0] == pytest.approx(change, abs=1e-6)
    assert tried >= 8


# On the day of one-minute slots the best plan known is itself 9.6% above the bound, and no planning is 18%.
@pytest.mark.parametrize(
    ("day", "rounds", "gap"),
    [
        (generate_shift(80), 2, 0.1),
        (generate_shift(40, slot_minutes=1), 4, 0.12),
        (generate_terminal(30, 30, 35, 4), 2, 0.1),
    ],
)
@pytest.mark.slow
def test_prices_and_search_come_close_to_each_other(day, rounds, gap):
    run = started(day)
    dispatched, search = run.best.cost, Search(run, repeatable=True)
    search.find_prices()
    search.go_on(0, range(rounds))
    assert (1 - gap) * run.best.cost <= run.bound <= run.best.cost < dispatched


@pytest.mark.parametrize("rules", [{}, {"crew": 9}, {"floor_capacity": 700}])
def test_a_timetable_misses_far_less_than_with_no_planning(rules):
    run = started(replace(generate_hub(80, timetable=True), **rules))
    before = run.best.loss
    miss_less(run, run.best, None, Budget(100_000), 0)
    assert run.best.loss < before / 2


@pytest.mark.parametrize("rules", [{}, {"loading": "staged"}, {"floor_capacity": 900}])
def test_a_groupage_night_leaves_far_less_behind_than_with_no_planning(rules):
    run = started(replace(generate_groupage(80), **rules))
    before = run.best.loss
    miss_less(run, run.best, None, Budget(100_000), 0)
    # Much of what a staged night leaves behind comes too late for any plan.
    assert run.best.loss < before * (0.5 if run.problem.day.loads_live else 0.7)


@pytest.mark.parametrize("rules", [{}, {"floor_capacity": 400}])
@pytest.mark.parametrize("products", [None, 40])
def test_the_search_improves_on_the_foreman_of_a_live_shift(products, rules):
    run = started(replace(as_worked(generate_shift(60, products=products)), **rules))
    foreman = run.best.cost
    lower_score(run, run.best, None, Budget(100_000), 0.3, 0)
    assert run.best.cost < 0.97 * foreman


@pytest.mark.parametrize(
    "make", [generate_shift, lambda trucks: as_worked(generate_shift(trucks, products=20))]
)
def test_the_later_part_of_a_plan_is_annealed_by_itself(make):
    run = started(replace(make(60), objective="lateness"))
    before = run.best
    starts, since = np.array(before.schedule.starts), int(np.median(before.schedule.starts))
    prices = price(run, run.problem.last_slot(before.schedule.starts) + 2, math.inf)
    rest = BranchPricer(run, prices.root).rest_of(before.schedule.starts, since)
    lower_score(run, before, prices.guide._replace(distance=rest.distance()), Budget(50_000), 0.3, 0, since)
    assert run.best.cost < before.cost
    assert (np.array(run.best.schedule.starts) == starts)[starts < since].all()
    assert (rest.distance().argmin(axis=1) <= starts)[starts < since].all()


def test_a_floor_too_tight_for_dispatch_still_gets_a_plan():
    day = generate_shift(120, seed=1)
    peak = max(level for _, level in floor_levels(day, solve(day, "fcfs").plan))
    run = started(replace(day, floor_capacity=peak * 11 // 20))
    assert run.best is None
    unlock(run, arrival_order(run.problem), (), Budget(2_000_000), 0)
    assert run.best


def test_goods_pass_straight_through_to_the_truck_that_clears_the_floor():
    # Of each load of 24, the floor holds 12. So the truck that takes 18 must load as it comes off, though it came second.
    inbound, outbound = [], []
    for k in range(12):
        times = {"arrival": 1 + 8 * k, "duration": 4}
        inbound.append(({f"P{k}": 24}, times))
        outbound += [({f"P{k}": 6}, times), ({f"P{k}": 18}, times)]
    day = day_of(inbound, outbound, floor_capacity=12, objective="dwell")
    # The three trucks of a load are on site for 4, 7 and 11 slots.
    assert solve(day, "fcfs").objective == 12 * (4 + 7 + 11)


def test_a_proved_day_goes_on_to_the_least_travel():
    # Each truck feeds one other, which can stand just across from it. No time can change.
    doors = [
        Door(f"{use} {k}", use, x=k, y=y) for y, use in enumerate(("inbound", "outbound")) for k in range(8)
    ]
    loads = [{f"P{k}": 1 + k} for k in range(8)]
    result = solve(day_of(loads, random.Random(0).sample(loads, 8), doors), time_limit=600)
    assert (result.status, result.travel) == ("optimal", sum(range(1, 9)))


def test_departures_that_dispatch_cannot_keep_still_get_a_plan():
    search = Search(run := started(generate_shift(60, seed=2)), repeatable=True)
    search.go_on(0, range(1))
    day, plan = run.problem.day, run.best.plan
    run = started(
        with_trucks(
            day,
            {
                v.key: replace(day.by_key[v.key], leaves_by=v.last_slot + 4)
                for v in plan.visits
                if v.direction == "outbound"
            },
        )
    )
    assert run.best is None
    unlock(run, arrival_order(run.problem), (), Budget(500_000), 0)
    assert run.best


def test_the_search_finds_the_better_truck_to_hold():
    # Either O1 or O2 may be held. O2 would block the only outbound door for an hour.
    others = [({"Oil": 1}, {"duration": 2})] * 6
    for first, second in ((1, 12), (12, 1)):
        day = day_of(
            [{"Rice": 5, "Oil": 6}],
            [(5, {"duration": first}), (5, {"duration": second}), *others],
            objective="dwell",
        )
        with contextlib.suppress(Halted):
            Search(run := started(day), repeatable=True).find_prices()
        assert [day.by_key["outbound", held.truck].duration for held in run.best.plan.held] == [12]


def test_doors_are_chosen_for_less_travel_and_no_time_gets_later():
    run = started(day := generate_hub(200))
    before, chosen = run.best, run.aside()
    choose_doors(chosen, before, Budget(400_000), 0)
    assert travel(day, chosen.best.plan) < 0.95 * travel(day, before.plan)
    assert all(
        now <= was for now, was in zip(chosen.best.schedule.starts, before.schedule.starts, strict=True)
    )


def test_of_equal_scores_the_plan_with_fewer_late_trucks_wins():
    for dues in ((1, 2), (2, 1)):
        day = day_of([10], [(5, {"due": due}) for due in dues])
        assert measure(day, solve(day).plan).late_trucks == 0


@pytest.mark.parametrize(
    "day",
    [
        sample(),
        generate(25, 20, 10, 5, seed=3),
        generate_shift(16, slot_minutes=15),
    ],
)
def test_a_proved_day_gives_the_same_plan_again_and_keeps_it(day, monkeypatch):
    # With the clock stopped, finding the plan again takes the steps that it needs, however slow the machine.
    count_work(monkeypatch, 0)
    first, second = (solve(day, time_limit=600) for _ in range(2))
    assert first.status == "optimal"
    assert first.plan == second.plan == solve(day, start=first.plan, seed=5, time_limit=600).plan


def test_no_kernel_compiles_in_anything_from_another_file():
    for path in Path(crossdock.__file__).parent.rglob("*_kernel.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        ours = {
            a.name
            for node in tree.body
            if isinstance(node, ast.ImportFrom) and "crossdock" in node.module
            for a in node.names
        }
        compiled = [node for node in tree.body if isinstance(node, ast.FunctionDef) and node.decorator_list]
        assert compiled
        assert not ours & {
            n.id for f in compiled for line in f.body for n in ast.walk(line) if isinstance(n, ast.Name)
        }, path


@pytest.mark.slow
def test_kernels_compile_in_memory_where_no_cache_can_be_written():
    script = (
        "import numba.core.caching as caching; caching.CacheImpl._locator_classes = []\n"
        "from crossdock import generate; from crossdock.solvers.problem.problem import Problem\n"
        "from crossdock.solvers.runtime.run import Run; from crossdock.solvers.bounds.lagrangian import price\n"
        "price(run := Run(Problem(generate(4, 4, 2, 1)), 1e18), 9, 1e9); print(run.bound)"
    )
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", script], capture_output=True, text=True, check=True
    )
    assert int(done.stdout) >= 10
