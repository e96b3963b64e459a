"""Publishing from a workspace, and what its paper then says."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from crossdock import solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.io.store import Published, SecondThoughts, Store, Visitor, Work
from crossdock.ui.state.wall_clock import date_to_publish, minute_on, nearest, runs_at
from crossdock.ui.state.workspace import Workspace
from tests.days import day_of
from tests.ui.driving import Tab

DAY = replace(day_of([5, 6], [11]), date="2027-01-12")
NIGHT = replace(DAY, start="22:00")


def planner(name, day=DAY):
    workspace = Workspace(visitor=Visitor(name, name))
    workspace.open(Work(day, day, solve(day)))
    return workspace


def delay(workspace, slot):
    day = with_truck(workspace.day, ("inbound", "I2"), arrival=slot)
    workspace.change(day)
    workspace.work = workspace.work.solved(day, solve(day))


def test_only_the_latest_revision_has_a_number_and_changes_are_against_the_floors_plan():
    one, other = planner("one"), planner("other")
    first = one.work.planned
    other.open_published(one.publish())
    assert one.view.issue.label == other.view.issue.label == "revision 1"
    for slot in (4, 5):
        delay(one, slot)
    assert (one.view.issue.label, one.view.issue.replaces) == ("draft", first)
    one.publish()
    assert (one.view.issue.label, one.view.issue.replaces) == ("revision 2", first)
    assert (other.view.issue.label, other.view.issue.replaces) == ("draft", one.work.planned)
    with pytest.raises(SecondThoughts, match="revision 2, published by one") as doubt:
        other.publish()
    assert other.publish(doubt.value.revision).revision == 3


def test_a_day_gets_todays_date_and_can_be_published_again_after_an_undo_or_a_refresh():
    workspace = planner("one", replace(DAY, date=None))
    delay(workspace, 4)
    assert workspace.publish().date == workspace.day.date == date.today().isoformat()
    assert workspace.is_published and not workspace.is_stale
    workspace.undo()
    assert Workspace(visitor=Visitor("one", "one")).publish().revision == 2


def test_another_day_of_the_same_date_is_not_this_one():
    planner("one").publish()
    assert planner("other", replace(day_of([1, 2], [3]), date=DAY.date)).published is None


def test_a_planner_publishes_and_a_second_browser_opens_it(tab):
    tab.unfold("Download")
    assert "DRAFT" in tab.download("Gate list")[1]
    tab.unfold("Publish")
    tab.press("Publish this plan")
    tab.sees("Published: revision 1")
    other = Tab()
    other.press("Open the published plan")
    other.fill("Inbound doors", 1)
    other.fill("Time limit (s)", 0.5)
    other.press("Solve")
    other.unfold("Publish")
    other.press("Publish as revision 2")
    other.unfold("Download")
    assert "revision 2" in other.download("Gate list")[1]
    assert "DRAFT" in tab.download("Gate list")[1]
    tab.settle()
    tab.sees("The gate has another plan.")
    tab.press("Publish as revision 3")
    tab.sees("your plan was not made from it")
    tab.press("Publish anyway")
    assert Store().published.listing()[0].revision == 3


@pytest.mark.parametrize(
    ("day", "now", "minute", "is_running"),
    [
        (DAY, "2027-01-12 09:40", 580, True),
        (NIGHT, "2027-01-12 01:00", 60, True),
        (NIGHT, "2027-01-13 01:00", 1500, True),
        (replace(DAY, start="00:30"), "2027-01-11 23:50", -10, True),
        (DAY, "2027-01-13 09:40", 580, False),
        (DAY, "2027-01-11 09:40", 580, False),
        (NIGHT, "2027-03-01 01:00", 1500, False),
        (replace(NIGHT, date=None), "2027-03-01 21:00", 1260, False),
    ],
)
def test_the_wall_clock_on_a_days_own_minutes(day, now, minute, is_running):
    now = datetime.fromisoformat(now)
    assert (minute_on(day, now), runs_at(day, now)) == (minute, is_running)


def test_a_night_that_is_under_way_began_yesterday():
    night, now = replace(NIGHT, date=None), datetime(2027, 1, 13, 1, 0)
    assert [date_to_publish(replace(night, now=slot), now) for slot in (1, 7)] == ["2027-01-13", "2027-01-12"]


def test_the_night_that_is_running_comes_before_the_one_of_todays_date():
    nights = [Published(k, "", f"2027-01-{k}", 1, k, begins=1320, ends=1800) for k in (12, 13)]
    assert [nearest(nights, datetime(2027, 1, 13, hour)).id for hour in (1, 7, 20)] == [12, 12, 13]
