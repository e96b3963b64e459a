from dataclasses import replace

from crossdock import Door, Pin, Plan, Visit, measure, replan, sample, solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.analysis.figures.measures import figures
from crossdock.core.values.words import hours_and_minutes
from crossdock.report.assumptions import assumptions
from crossdock.report.contents import Contents
from crossdock.report.issue import Issue
from crossdock.report.page import plan_page
from tests.days import day_of


def contents_of(day, model):
    result = solve(day, model, time_limit=10)
    return Contents(day, result, result.plan)


def test_the_saving_is_the_difference_between_two_computed_plans():
    planned, unplanned = (contents_of(sample(), model) for model in ("auto", "fcfs"))
    minutes = (
        measure(sample(), unplanned.plan).minutes_on_site - measure(sample(), planned.plan).minutes_on_site
    )
    assert f"saves {hours_and_minutes(minutes)} on site" in planned.saving
    assert "travel is not counted" in " ".join(assumptions(planned))
    assert "Detention costs" not in " ".join(assumptions(planned))


def test_an_unplanned_day_claims_no_saving():
    assert "makes no difference" in contents_of(sample("night_hub"), "fcfs").saving


def test_the_report_opens_with_it_and_a_currency_stays_text():
    day = replace(sample(), detention=replace(sample().detention, currency="<i>"))
    body = plan_page(contents_of(day, "fcfs")).decode().rpartition("<body>")[2]
    first_page = body.partition("</section>")[0]
    assert "Assumptions" in first_page
    assert "&lt;i&gt; 50 a truck-hour" in first_page
    assert "<i>" not in first_page


def test_short_trucks_are_named():
    day = day_of([8], [10], shortage="ship_short")
    assert "Fill rate 80%. 1 truck short: O1 without 2 Rice." in contents_of(day, "auto").facts


def test_figures_that_count_priorities_come_with_the_plain_ones():
    day = day_of([8], [(10, {"priority": 3})], shortage="ship_short", objective="dwell")
    proved = contents_of(day, "auto")
    assert proved.unweighted == ["By the clock that is 1 h."]
    result = replace(proved.result, status="feasible", missed_bound=3)
    assert Contents(day, result, proved.plan).missed_gap == [
        "It leaves 2 units behind. Multiplied by priority that is 6, and no plan gets under 3."
    ]
    assert (
        Contents(day, result, proved.plan)
        .proof[1]
        .startswith("Not proved to ship the most, with the aim 'Least time on site' (2 truck-hours on site")
    )


def test_travel_that_rounds_to_the_same_figure_is_no_saving():
    doors = [Door("In", "inbound", x=0, y=0), *(Door(f"At {x}", "outbound", x=x, y=0) for x in (2000, 2001))]
    day, unloading = day_of([10], [10], doors), Visit("I1", "inbound", "In", 1, 1)
    near, far = (Plan((unloading, Visit("O1", "outbound", door.id, 1, 1))) for door in doors[1:])
    assert figures(day, near, (day, far))[-1] == ("Travel (unit-km)", "20.0", "20.0", "about the same", None)


def test_a_replan_says_so_on_the_first_page():
    day = day_of([5, (5, {"arrival": 4})], [10])
    new = replan(day, solve(day).plan, 3, {"I2": 6})
    contents = Contents(new.day, new.result, new.result.plan, Issue(2, is_published=True))
    first_page = plan_page(contents).decode().rpartition("<body>")[2].partition("</section>")[0]
    assert "<b>revision 2</b> · printed" in first_page
    assert "Replanned at 07:00" in first_page
    assert "as long as last reported" in first_page
    assert "pins" not in first_page


def test_a_pin_is_charged_to_the_plan_and_named_in_the_comparison():
    free = contents_of(day_of([5], [5]), "auto")
    pinned = contents_of(with_truck(free.day, ("outbound", "O1"), pin=Pin(3)), "auto")
    assert "first come, first served with the same pins" in pinned.saving
    assert "pins" not in free.saving
    assert replace(pinned, issue=Issue(2, (free.day, free.plan))).pin_effect == [
        "Against the plan before the pins changed, it adds 1 h on site."
    ]
    assert replace(pinned, issue=Issue(2, (pinned.day, pinned.plan))).pin_effect == []
