from dataclasses import replace

from crossdock import solve
from crossdock.report.contents import Contents
from tests.days import day_of


def test_a_plan_with_more_late_trucks_than_no_planning_points_to_the_other_aim():
    day = day_of([10], [(5, {"due": 1}), (5, {"priority": 2})])
    result = solve(day)
    assert Contents(day, result, result.plan).other_aim == [
        "More trucks are late: if that matters most, choose the aim 'Least lateness'."
    ]
    day = replace(day, objective="lateness")
    result = solve(day)
    assert Contents(day, result, result.plan).other_aim == []
