"""A plan's score as the sweeps show it: hours by the clock, like the plan's own figures."""

from dataclasses import replace

from crossdock.analysis.figures.verdict import counts_priorities, score_meaning
from crossdock.core.cost import plan_cost
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.exact import Exact


def _without_priorities(day: Day) -> Day:
    if not counts_priorities(day):
        return day
    return replace(
        day,
        inbound=tuple(replace(truck, priority=1) for truck in day.inbound),
        outbound=tuple(replace(truck, priority=1) for truck in day.outbound),
    )


def clock_score(day: Day, plan: Plan) -> Exact:
    return plan_cost(_without_priorities(day), plan)


def clock_meaning(day: Day) -> str:
    return score_meaning(_without_priorities(day))


PRIORITY_NOTE = "Hours are by the clock. The plans and the advice favour priority trucks."
