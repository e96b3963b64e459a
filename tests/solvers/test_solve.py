import math
import threading
import time
from dataclasses import replace

import pytest

from crossdock import InputError, check, generate, sample, solve
from crossdock.core.generators.plain import generate_terminal
from crossdock.solvers.auto.rounds import Search
from crossdock.solvers.paper_days import tabu, tabu_kernel
from crossdock.solvers.paper_days.climb import Climb
from crossdock.solvers.paper_days.profile import Profiles
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.solve import first_plans
from tests.days import day_of


def stopped():
    stop = threading.Event()
    stop.set()
    return stop


def test_a_time_limit_is_not_called_optimal():
    assert solve(generate(25, 20, 15, 5), "paper1", time_limit=0.5).status in ("feasible", "no_plan")


def test_stop_keeps_the_best_plan_so_far():
    day, stop, seen = generate(100, 80, 20, 10), threading.Event(), []

    def watch(progress):
        if progress.objective:
            seen.append(progress.objective)
            stop.set()

    result = solve(day, time_limit=3600, stop=stop, progress=watch)
    assert result.status == "feasible"
    assert result.bound < result.objective <= seen[0] <= solve(day, "fcfs").objective
    assert not check(day, result.plan)


@pytest.mark.slow
def test_one_very_late_supplier_does_not_spoil_the_proof():
    day = day_of([10, (5, {"arrival": 500})], [5, 5, 5])
    # Two trucks leave in slots 1 and 2; whichever is third waits for slot 500.
    assert solve(day, "compact").bound == 503


def test_a_starting_plan_is_never_made_worse():
    best = solve(sample())
    assert solve(sample(), start=best.plan, stop=stopped()).objective == best.objective


def test_another_days_plan_is_only_a_hint():
    assert solve(day_of([5], [5]), start=solve(sample()).plan).objective == 1


def test_first_come_first_served_keeps_arrival_order_and_leaves_no_door_idle():
    # O1 came first but waits for I2, so O2 takes the door; O3 outranks O2 but came later.
    day = day_of(
        [{"A": 2}, ({"B": 1}, {"arrival": 5})],
        [{"B": 1}, ({"A": 1}, {"arrival": 2, "duration": 2}), ({"A": 1}, {"arrival": 3, "priority": 9})],
    )
    starts = {visit.truck: visit.first_slot for visit in solve(day, "fcfs").plan.visits}
    assert starts == {"I1": 1, "O2": 2, "O3": 4, "I2": 5, "O1": 5}


@pytest.mark.parametrize("method", [tabu.remove_shortages, tabu_kernel.remove_shortages])
@pytest.mark.slow
def test_repair_reaches_the_proved_optimum(method):
    day = generate(25, 20, 10, 10, seed=1)
    run = Run(Problem(day), math.inf)
    climb = Climb(run, Profiles(run.problem))
    first = run.best.cost
    climb.climb(method, patience=2000)
    assert first > run.best.cost == solve(day).objective


@pytest.mark.parametrize("objective", ["flow", "makespan", "lateness", "dwell", "detention"])
def test_annealing_alone_improves_on_first_come_first_served(objective):
    day = replace(generate_terminal(15, 15, 12, 2, seed=3), objective=objective)
    run = Run(Problem(day), time.perf_counter() + 120)
    first_plans(run, None)
    first = run.best.cost
    Search(run, repeatable=True).go_on(0, range(2))
    assert run.best.cost < first


@pytest.mark.parametrize("model", ["paper1", "paper2", "compact"])
def test_a_huge_model_is_refused_with_a_pointer_to_auto(model):
    with pytest.raises(InputError, match="Use the auto model"):
        solve(generate(400, 400, 20, 1), model)


@pytest.mark.parametrize(
    "options", [{"model": "best"}, {"time_limit": 0}, {"time_limit": math.nan}, {"objective": "speed"}]
)
def test_bad_options(options):
    with pytest.raises(InputError, match="Use"):
        solve(day_of([1], [1]), **options)
