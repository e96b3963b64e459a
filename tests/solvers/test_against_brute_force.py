import contextlib
import math
import os
import random
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import pytest

from crossdock import check, day_to_json, generate, make_doors, replan, solve
from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.cost import plan_loss
from crossdock.core.generators.shifts import generate_long_waits
from crossdock.core.obstacles import pointless_waits
from crossdock.core.plan import visit_of
from crossdock.io.day_json import day_from_json
from crossdock.solvers.bounds.branching import branch
from crossdock.solvers.bounds.chain import chain_bound
from crossdock.solvers.bounds.lagrangian import price
from crossdock.solvers.bounds.missed import price_freight
from crossdock.solvers.bounds.quick import quick_bound, quick_loss_bound
from crossdock.solvers.milp.horizon import prove
from crossdock.solvers.paper_days.ceilings import Ceilings
from crossdock.solvers.paper_days.enumeration import list_covers
from crossdock.solvers.paper_days.profile import Profiles, has_profile
from crossdock.solvers.problem.plans import as_schedule
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Halted, Run
from crossdock.solvers.solve import first_plans
from tests import brute_force
from tests.days import day_of, freight_day, in_huge_amounts, mixed_rules_day, timetable_day, working_day

# For a longer hunt than the suite has time for.
SEEDS = int(os.environ.get("CROSSDOCK_SEEDS", 0))


def started(day):
    run = Run(Problem(day), math.inf)
    first_plans(run, None)
    return run


def assert_agrees(day, result, best):
    if best is None:
        assert result.status == "infeasible" and result.notes
        return
    assert (result.status, plan_loss(day, result.plan), result.objective) == ("optimal", *best)
    assert result.missed == result.missed_bound == (best[0] if day.ships_short else None)
    assert brute_force.is_valid(day, result.plan)
    assert not brute_force.has_pointless_wait(day, result.plan)


class _Capped(Run):
    """A run with no plan, for a bound by itself."""

    most_loss = 0

    def __init__(self, problem, most_loss):
        super().__init__(problem, math.inf)
        self.most_loss = most_loss


def assert_each_bound_holds(day, best):
    run = started(day)
    problem, loss = run.problem, best[0] // run.problem.loss_unit
    assert max(run.loss_bound, quick_loss_bound(problem)) <= loss
    for slots in (3, 12):
        price_freight(alone := Run(problem, math.inf), slots, math.inf, steps=500)
        assert alone.loss_bound <= loss
    for most_loss in (loss, math.inf):
        assert problem.score(quick_bound(problem, most_loss)) <= best[1]
    assert run.bound is None
    for slots in (3, 12):
        for most_loss in (loss, math.inf):
            alone = _Capped(problem, most_loss)
            prices = price(
                alone,
                slots,
                math.inf,
                deadline=max(1, best[1] - 1) if problem.is_makespan else None,
                steps=300,
            )
            if prices and prices.root:
                list(islice(branch(alone, prices.root), 4))
            assert problem.score(alone.bound or 0) <= best[1]
    chain_bound(alone := _Capped(problem, loss), math.inf)
    assert problem.score(alone.bound or 0) <= best[1]


def assert_no_good_start_is_ruled_out(day, plan, best):
    """`plan` is a best one. The model must reach its score among the starts that the prices leave."""
    run = started(day)
    problem, loss = run.problem, best[0] // run.problem.loss_unit
    if problem.is_makespan:
        return
    for slots in (3, 12):
        price(alone := _Capped(problem, loss), slots, math.inf, steps=300)
        if bounds := alone.start_bounds:
            starts = np.minimum(as_schedule(problem, plan).starts, slots - 1)
            assert problem.score(math.ceil(bounds.costs[problem.all, starts].max())) <= best[1]
    if bounds and run.best and run.best.loss == loss:
        run.start_bounds = bounds
        with contextlib.suppress(Halted):
            prove(run)
        assert problem.score(run.best.cost) == problem.score(run.bound) == best[1]


@pytest.mark.parametrize("seed", range(SEEDS or 120))
@pytest.mark.parametrize("make", [mixed_rules_day, freight_day, working_day])
def test_mixed_rules(make, seed):
    day = make(seed)
    best = brute_force.best_plan(day)
    for model in ("auto", "compact"):
        assert_agrees(day, result := solve(day, model), best)
    if best is not None:
        assert_each_bound_holds(day, best)
        assert_no_good_start_is_ruled_out(day, result.plan, best)


def freight_bound(day):
    price_freight(run := Run(Problem(day), math.inf), 14, math.inf, steps=1000)
    return run.loss_bound * run.problem.loss_unit


def test_the_bound_on_missed_freight_sees_the_queue_and_is_never_too_high():
    above_the_quick_bound = 0
    for seed in range(SEEDS or 60):
        day = timetable_day(seed)
        if (best := brute_force.best_plan(day)) is None:
            continue
        problem, bound = Problem(day), freight_bound(day)
        assert bound <= best[0], seed
        above_the_quick_bound += bound > quick_loss_bound(problem) * problem.loss_unit
        if not day.states_loading:
            assert freight_bound(in_huge_amounts(day)) <= best[0] * (10**7 + 1), seed
        under_way = replan(day, solve(day, "compact").plan, 2 + seed % 3).day
        assert freight_bound(under_way) <= brute_force.best_plan(under_way)[0], seed
    assert above_the_quick_bound >= 5


@pytest.mark.parametrize("seed", range(SEEDS or 40))
def test_amounts_too_large_for_floating_point(seed):
    day, factor = freight_day(seed), 10**7 + 1
    best, huge = brute_force.best_plan(day), in_huge_amounts(day, factor)
    assert_agrees(huge, solve(huge), best and (best[0] * (factor if day.ships_short else 1), best[1]))


def assert_goes_on_loading(plan, visit, new):
    """It keeps its place and what it has taken, unless the notes say that its goods are late."""
    after, is_told = (
        new.result.plan.by_key.get(visit.key),
        any(visit.truck in note for note in new.result.notes),
    )
    assert after == visit or is_told
    if new.day.has_started(new.day.by_key[visit.key]):
        assert (after.door, after.first_slot) == (visit.door, visit.first_slot)
        then, now = (
            {line for line in p.loaded.get(visit.key, ()) if line.slot < new.day.now}
            for p in (plan, new.result.plan)
        )
        assert then == now


@pytest.mark.parametrize("seed", range(SEEDS or 60))
def test_live_loading_is_never_worse_than_staged(seed):
    staged, live = (replace(working_day(seed), loading=loading) for loading in ("staged", "live"))
    before, after = solve(staged), solve(live)
    assert {before.status, after.status} <= {"optimal", "infeasible"}
    if before.plan:
        assert not check(live, before.plan)
        assert (plan_loss(live, after.plan), after.objective) <= (
            plan_loss(staged, before.plan),
            before.objective,
        )


@pytest.mark.parametrize("seed", range(SEEDS or 80))
@pytest.mark.parametrize("make", [freight_day, working_day])
def test_replans(make, seed):
    day, draw = make(seed), random.Random(seed)
    plan, now = solve(day).plan, 1
    if plan is None:
        plan = solve(day := day_of([3, 2], [2, 4], shortage="ship_short")).plan
    while plan and (now := now + draw.randint(1, 2)) <= 5:
        to_come = [visit.truck for visit in plan.visits if visit.first_slot >= now]
        new = replan(day, plan, now, {truck: now + draw.randint(0, 2) for truck in to_come[:1]})
        assert_agrees(new.day, new.result, best := brute_force.best_plan(new.day))
        if best is not None:
            assert_each_bound_holds(new.day, best)
            assert_no_good_start_is_ruled_out(new.day, new.result.plan, best)
        assert day_from_json(day_to_json(new.day)) == new.day
        for visit in (visit for visit in plan.visits if visit.first_slot < now and new.result.plan):
            if day.loads_live and visit.direction == "outbound" and visit.last_slot >= now:
                assert_goes_on_loading(plan, visit, new)
                continue
            assert new.result.plan.by_key[visit.key] == visit
            assert new.result.plan.missing.get(visit.key) == plan.missing.get(visit.key)
            assert new.result.plan.loaded.get(visit.key) == plan.loaded.get(visit.key)
        day, plan = new.day, new.result.plan


@pytest.mark.parametrize("seed", range(12))
def test_every_model_on_the_papers_rules(seed):
    day = generate(3, 2 + seed % 2, 2, 1 + seed % 3 // 2, seed=seed)
    best = brute_force.optimum(day, horizon=6)
    for model in ("paper1", "paper2", "compact", "auto"):
        result = solve(day, model)
        assert (result.status, result.objective, result.bound) == ("optimal", best, best)


@pytest.mark.parametrize("model", ["paper1", "paper2", "compact", "auto"])
def test_four_by_two_example(model):
    # Two doors bring 20 a slot, so the trucks that need 20 each leave in slots 1 and 2.
    assert solve(day_of([10] * 4, [20, 20], (2, 2)), model).objective == 3


@pytest.mark.parametrize("seed", range(SEEDS or 25))
def test_makespan_bounds_on_days_with_long_waits(seed):
    day, draw = generate_long_waits(8, 1 + seed % 2, seed=seed), random.Random(seed)
    changed = {
        key: replace(t, duration=draw.randint(1, 5), arrival=draw.choice([1, 1, 4]))
        for key, t in day.by_key.items()
    }
    day = with_trucks(day, changed, transfer_slots=seed % 3)
    best = solve(day, "compact")
    assert best.status == "optimal"
    assert_each_bound_holds(day, (0, best.objective))


@pytest.mark.parametrize("seed", range(SEEDS or 15))
def test_makespan_bounds_with_a_changing_crew(seed):
    day, draw = generate_long_waits(6, 3, seed=seed), random.Random(seed)
    changed = {
        key: replace(
            t, duration=draw.randint(1, 3), arrival=draw.choice([1, 1, 4]), workers=draw.randint(0, 2)
        )
        for key, t in day.by_key.items()
    }
    crew = [(1, draw.randint(0, 3)), (draw.randint(2, 4), draw.randint(0, 3)), (draw.randint(5, 8), 2)]
    day = with_trucks(day, changed, transfer_slots=seed % 2, crew=crew, breaks=draw.choice([(), {3, 4}]))
    run = started(day)
    with contextlib.suppress(Halted):
        prove(run)
    assert run.proved
    assert_each_bound_holds(day, (0, run.problem.score(run.best.cost)))


def profile_day(seed, inbound, outbound):
    day = generate(inbound, outbound, 3, 1, seed=seed)
    return replace(
        day,
        doors=make_doors(1 + seed % 2, 1 + seed % 3),
        transfer_slots=seed % 4 // 3,
        opening_stock={"P1": 40 * (seed % 5)},
    )


@pytest.mark.parametrize("seed", range(12))
def test_slot_ceilings_never_exceed_the_optimum(seed):
    day = profile_day(seed, 3, 2)
    run = started(day)
    assert has_profile(run.problem)
    profiles = Profiles(run.problem)
    with contextlib.suppress(Halted):
        Ceilings(run, profiles).tighten(seconds=30)
    assert profiles.cost(profiles.ceilings) <= brute_force.optimum(day, horizon=6)


@pytest.mark.parametrize("seed", range(20))
def test_ceilings_and_listed_covers_cut_off_no_best_plan(seed):
    day = profile_day(seed, 8, 6)
    run = started(day)
    ceilings = Ceilings(run, Profiles(run.problem))
    with contextlib.suppress(Halted):
        ceilings.tighten(seconds=30)
        ceilings.nest()
        prove(run, ceilings.strengthen)
    assert run.best.cost == run.bound == solve(day, "compact").objective == solve(day).objective


@pytest.mark.parametrize("seed", range(20))
def test_listed_covers_are_exactly_the_covers(seed):
    draw = np.random.default_rng(seed)
    inbound, outbound = draw.integers(1, 30, (8, 4)), -draw.integers(1, 50, (6, 4))
    opening = draw.integers(0, 5, 4)
    expected = {
        sum(1 << i for i in ins) | sum(1 << 8 + o for o in outs)
        for ins in combinations(range(8), 4)
        for outs in combinations(range(6), 3)
        if (opening + inbound[list(ins)].sum(0) + outbound[list(outs)].sum(0) >= 0).all()
    }
    assert (
        set(list_covers(opening, [(inbound, 4), (outbound, 3)], draw.integers(0, 9, 4), lambda: None))
        == expected
    )


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("make", [mixed_rules_day, freight_day, working_day])
def test_the_checker_agrees_on_shaken_plans(make, seed):
    day, draw = make(seed), random.Random(seed)
    plan = solve(day).plan or solve(day := day_of([5, 5], [4, 6])).plan

    def shake(line):
        return replace(line, slot=max(1, line.slot + draw.choice([0, 0, 0, 1, -1])))

    for _ in range(20):
        visits = list(plan.visits)
        visit = visits.pop(draw.randrange(len(visits)))
        shift = max(draw.randint(-2, 2), 1 - visit.first_slot)
        visits.append(visit_of(day, visit.key, draw.choice(day.doors).id, visit.first_slot + shift))
        shaken = replace(plan, visits=visits, loading=plan.loading and [shake(line) for line in plan.loading])
        valid = brute_force.is_valid(day, shaken)
        assert (not check(day, shaken)) == valid
        if valid:
            assert bool(pointless_waits(day, shaken)) == brute_force.has_pointless_wait(day, shaken)
