"""A plan that was made from a log, whose past breaks the rules, can still be played and drawn."""

import random
from dataclasses import replace

import numpy as np
import pytest

from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.analysis.risk.fragility import fragility
from crossdock.analysis.risk.outlook import outlook
from crossdock.analysis.risk.simulation import play
from crossdock.charts.floor import floor_chart
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.playback import playback
from crossdock.charts.stock import stock_chart
from crossdock.whatif.replan import replanner_by_log
from crossdock.whatif.replanner import Effort
from tests.whatif.test_whole_days_by_log import known_at, planned_day, true_times


def replanned(seed):
    draw, (booked, plan) = random.Random(seed), planned_day(seed)
    now = booked.clock.start + draw.randint(20, 130)
    log = known_at(true_times(booked, draw), now)
    new = replanner_by_log(booked, plan, log, now, Effort(0, 2)).fewest()
    return new.day, new.result.plan, log, now


@pytest.mark.parametrize("seed", range(12))
def test_a_replan_from_facts_holds_and_is_played_as_planned(seed):
    day, plan, log, now = replanned(seed)
    assert outlook(day, plan, log, now).reasons == ()
    played = play(day, plan, np.zeros((len(plan.visits), 1), dtype=np.int64))
    assert played.last_slots[:, 0].tolist() == [visit.last_slot for visit in plan.visits]
    assert not played.units_missed[0] and not played.floor_overflows[0]
    assert min(fragility(day, plan, days=20).knock_on.values(), default=0) >= 0
    later = now + 45
    assert outlook(day, plan, went_to_plan(day, plan, log, later), later).reasons == ()
    # Every tap is undone.
    assert all(risk.minutes > 0 or risk.units for risk in outlook(day, plan, {}, later).at_risk)


@pytest.mark.parametrize("seed", range(4))
def test_every_chart_draws_it(seed):
    day, plan, log, now = replanned(seed)
    placed = replace(day, doors=[replace(door, x=4 * k, y=0) for k, door in enumerate(day.doors)])
    charts = [gantt(day, plan, log=log, now=now), stock_chart(day, plan, day.products), playback(day, plan)]
    assert all(chart.data for chart in (*charts, floor_chart(placed, plan)))
