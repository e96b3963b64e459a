"""The `auto` model: a plan at once, then search and bound on two cores."""

import contextlib
import sys
from typing import TYPE_CHECKING

from crossdock.solvers.construct.dispatch import dispatch, urgency_order
from crossdock.solvers.milp.horizon import prove, rough_terms
from crossdock.solvers.paper_days.ceilings import Ceilings
from crossdock.solvers.paper_days.climb import Climb, TabuSearch
from crossdock.solvers.paper_days.profile import Profiles, has_profile
from crossdock.solvers.paper_days.tabu import remove_shortages
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.linear import UnfitModel
from crossdock.solvers.runtime.run import Run

if TYPE_CHECKING:
    from crossdock.solvers.auto.rounds import Search

# Up to this many trucks a profile is usually proved before Numba would have loaded.
_SMALL_PROFILE = 60
# Sizes of the compact model. HiGHS usually proves a small one at once, and gets somewhere with so many terms a second.
_SMALL_MODEL, _TERMS_A_SECOND = 6_000, 2_500
_SHORT_STAYS_FASTER = 10
# With a bound within this share of the best plan, it gets through so many of the starts that the prices leave.
_NEAR, _STARTS_A_SECOND = 0.02, 700
_HEAD_START = 1.0
_REPEATED_ROUNDS = 4
_TABU_KERNEL = "crossdock.solvers.paper_days.tabu_kernel"


def plan_auto(run: Run) -> None:
    if has_profile(run.problem):
        _plan_by_profile(run)
    else:
        _plan_any_day(run)


def plan_again(run: Run, proved: Run) -> None:
    """Reach a proved run's loss and cost by steps that no race or clock can change. `run` has the same first plans."""
    if has_profile(run.problem) and proved.best:
        profiles = Profiles(run.problem)
        profiles.ceilings = profiles.of_starts(proved.best.schedule.starts)
        climb = Climb(run, profiles, stream=1)
        if len(run.problem.all) <= _SMALL_PROFILE:
            climb.climb(remove_shortages, patience=500, tries=200)
        climb.climb(_compiled_tabu_search(run))
        return
    run.offer(dispatch(run.problem, urgency_order(run.problem), run.held, run.tick))
    if not is_small(run):
        search = _search(run, repeatable=True)
        search.find_prices()
        search.go_on(0, range(_REPEATED_ROUNDS))
    with contextlib.suppress(UnfitModel):
        prove(run)


def is_small(run: Run) -> bool:
    return rough_terms(run.problem) <= _SMALL_MODEL


def needs_kernels(problem: Problem) -> bool:
    """False for the days that are usually proved without them."""
    if problem.day.has_places:
        return True
    if has_profile(problem):
        return len(problem.all) > _SMALL_PROFILE
    return rough_terms(problem) > _SMALL_MODEL


def _plan_by_profile(run: Run) -> None:
    profiles = Profiles(run.problem)
    climb = Climb(run, profiles)
    climb.climb(remove_shortages, patience=30, tries=200)
    run.tick()
    run.race()
    ceilings = Ceilings(run, profiles)

    def search() -> None:
        if len(run.problem.all) <= _SMALL_PROFILE:
            # Once an earlier solve has paid for loading it, the compiled search is quicker than any test.
            if _TABU_KERNEL in sys.modules:
                climb.climb(_compiled_tabu_search(run), patience=500, tries=200)
            ceilings.tighten(seconds=1)
            climb.climb(remove_shortages, patience=100, tries=200)
        climb.climb(_compiled_tabu_search(run))

    run.spawn(search)
    seconds = 1.0
    while ceilings.tighten(seconds):
        seconds *= 4
        run.over.wait(0.01)
        run.tick()
    ceilings.nest()
    # The search is far likelier than HiGHS to close what is left, and a model being built would slow it.
    run.over.wait(min(0.5, run.remaining / 4))
    run.tick()
    with contextlib.suppress(UnfitModel):
        prove(run, ceilings.strengthen)


def _compiled_tabu_search(run: Run) -> TabuSearch:
    run.tick()
    from crossdock.solvers.paper_days import tabu_kernel

    return tabu_kernel.remove_shortages


def _plan_any_day(run: Run) -> None:
    problem, small = run.problem, is_small(run)
    run.offer(dispatch(problem, urgency_order(problem), run.held, run.tick))
    run.tick()
    if small:
        run.spawn(lambda: _search_after_a_while(run))
        with contextlib.suppress(UnfitModel):
            prove(run)
        return
    run.race()
    search = _search(run)

    def lead() -> None:
        search.find_prices()
        search.go_on(0, range(1, 10**9))

    run.spawn(lead)
    if problem.is_makespan:
        search.bound_makespan()
    search.go_on(1, range(1))
    search.guided.wait()
    terms_in_time = _TERMS_A_SECOND * run.remaining * (_SHORT_STAYS_FASTER if problem.has_short_stays else 1)
    fits_the_model = rough_terms(problem) <= terms_in_time
    if not fits_the_model:
        search.branch(until=lambda: _leaves_few_starts(run))
        search.go_on(1, range(1, 10**9), until=lambda: _leaves_few_starts(run))
    if fits_the_model or _leaves_few_starts(run):
        with contextlib.suppress(UnfitModel):
            prove(run)
        search.go_on(1, range(1, 10**9))


def _leaves_few_starts(run: Run) -> bool:
    """Whether the prices rule out so much that HiGHS may prove the best plan in the time that is left."""
    best, bounds = run.best, run.start_bounds
    if not (best and bounds and run.loss_proved) or best.cost - (run.bound or 0) > _NEAR * best.cost:
        return False
    return bool((bounds.costs <= best.cost).sum() <= _STARTS_A_SECOND * run.remaining)


def _search_after_a_while(run: Run) -> None:
    if not run.over.wait(min(_HEAD_START, run.remaining / 4)):
        run.race()
        search = _search(run)
        search.find_prices()
        search.go_on(0)


def _search(run: Run, *, repeatable: bool = False) -> "Search":
    from crossdock.solvers.auto.rounds import Search

    return Search(run, repeatable=repeatable)
