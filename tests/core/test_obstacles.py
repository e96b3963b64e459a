from dataclasses import replace

import pytest

from crossdock import Door, solve
from crossdock.analysis.compare.moves import faults_of_move
from crossdock.core.obstacles import Obstacles
from tests.days import freight_day, mixed_rules_day


def with_a_spare_door(day):
    """One that is always free and takes any truck, so that no door is what stops a move."""
    return replace(day, doors=(*day.doors, Door("Spare", "both", {"cold"})))


@pytest.mark.parametrize("make", [mixed_rules_day, freight_day])
def test_the_starts_shown_are_those_that_the_checker_accepts(make):
    compared = 0
    for day in map(make, range(40)):
        if not (plan := solve(day, "fcfs").plan):
            continue
        last = plan.last_slot + 3
        obstacles, roomy = Obstacles(day, plan), with_a_spare_door(day)
        for visit in (visit for visit in plan.visits if visit.first_slot >= day.now):
            slots = range(1, last - (visit.last_slot - visit.first_slot) + 1)
            legal = {slot for slot in slots if not faults_of_move(roomy, plan, visit.key, "Spare", slot)}
            shown = {
                slot
                for first, final in obstacles.open_starts(visit, last)
                for slot in range(first, final + 1)
            }
            assert visit.first_slot in shown
            assert shown <= legal if plan.short else shown == legal
            compared += 1
    assert compared > 50
