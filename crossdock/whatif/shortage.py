"""What each rule for a shortage would mean on a day, told before anything is solved."""

import time
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from crossdock.analysis.explain.causes import plain_causes
from crossdock.core.day import Day, Shortage
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import counted, listed, percent
from crossdock.solvers.construct.holding import hold_greedily, least_holds
from crossdock.solvers.problem.plans import short_trucks
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.sharing import least_missing
from crossdock.solvers.runtime.run import Halted, Run

_SECONDS = 0.5


def meanings(day: Day) -> dict[Shortage, str]:
    """By the values of `Day.shortage`. Doors and crews are left out, so a plan can only do worse."""
    return {"ship_short": _if_shipping_short(day), "hold": _if_holding(day)}


def _if_shipping_short(day: Day) -> str:
    problem = Problem(replace(day, shortage="ship_short"))
    if day.destination_freight:
        return "Every truck leaves with what it has time and room for. The rest is left for the next day."
    short = short_trucks(problem, problem.release, least_missing(problem))
    if not short:
        return "Every truck leaves, and all can be full if doors and workers allow."
    units = sum(sum(truck.missing.values()) for truck in short)
    return (
        f"Every truck leaves. {listed((truck.truck for truck in short), 3)} go{'es' * (len(short) == 1)} without "
        f"{pretty(units)} unit{'s' * (units != 1)}, so at best {_shipped(day, units)} ships."
    )


def _if_holding(day: Day) -> str:
    if day.destination_freight:
        return "Not possible: a truck with room has no load of its own to wait for."
    try:
        holding = replace(day, shortage="hold")
    except InputError:
        return "No longer possible: a truck has already left short."
    if causes := plain_causes(holding):
        return f"No plan is possible. {causes[0]}"
    if not day.shortfall:
        return "Every truck must leave full, or the day has no plan."
    problem = Problem(holding)
    held = hold_greedily(problem)
    with suppress(Halted):
        held = next(least_holds(Run(problem, time.perf_counter() + 2 * _SECONDS), _SECONDS), held)
    trucks = [problem.trucks[j] for j in sorted(held)]
    units = sum(truck.units for truck in trucks)
    return (
        f"{counted(len(trucks), 'truck')} stay{'s' * (len(trucks) == 1)} in the yard ({listed((t.id for t in trucks), 3)}), "
        f"with orders for {pretty(units)} units, so {_shipped(day, units)} ships."
    )


def _shipped(day: Day, units_left: Exact) -> str:
    return percent(1 - Fraction(units_left) / (sum(day.demand.values()) or 1))
