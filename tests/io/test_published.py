"""One plan, one run of revisions and one log for each terminal and date."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from crossdock import InputError, solve
from crossdock.analysis.edits.changes import with_truck, with_trucks
from crossdock.core.facts import Facts
from crossdock.io.store import SecondThoughts, Store, Visitor, Work
from tests.days import day_of

DAY = replace(day_of([5, (6, {"arrival": 3})], [11]), terminal="North", date="2027-01-12")
I1, I2, O1 = DAY.by_key
LATE = with_truck(DAY, I2, arrival=5)


def solved(day):
    return Work(day, day, replace(solve(day), seconds=0.5))


def days_of(login):
    return Store(visitor=Visitor(login, login)).published


@pytest.fixture
def days():
    days = days_of("planner")
    assert days.publish(solved(DAY), 0).id == 1
    return days


def test_every_revision_is_kept_and_the_same_plan_makes_no_new_one(days):
    first = days.find("North", "2027-01-12")
    assert days.publish(solved(DAY), 0) == days.publish(solved(DAY), 1) == first
    second = days.publish(solved(LATE), 1)
    other = days.publish(solved(replace(DAY, terminal="South")), 0)
    assert (second.id, second.revision, second.published_by, other.revision) == (1, 2, "planner", 1)
    assert (days.work(1, 1), days.work(1), days.listing()) == (solved(DAY), solved(LATE), [second, other])


def test_a_revision_that_the_planner_has_not_seen_is_never_overwritten(days):
    days_of("night shift").publish(solved(LATE), 1)
    for seen, anyway in ((0, False), (1, False), (1, True)):
        with pytest.raises(InputError, match="revision 2, published by night shift"):
            days.publish(solved(DAY), seen, anyway=anyway)
    assert days.work(1).day == LATE


def test_only_a_checked_plan_for_a_dated_day_is_published(days):
    for work in (
        Work(DAY),
        replace(solved(DAY), day=LATE),
        Work(LATE, LATE, solve(DAY)),
        solved(day_of([1], [1])),
    ):
        with pytest.raises(InputError):
            days.publish(work, 1)
    assert [published.revision for published in days.listing()] == [1]


def test_a_plan_that_the_facts_have_overtaken_is_asked_about(days):
    days.record(1, {I2: Facts(420, 423, door="In 1")})
    without = with_trucks(DAY, {I2: None})
    for day, doubt in (
        (LATE, "'I2' started at .*In 1 at 07:03, but .* at 08:00"),
        (without, "'I2' has arrived"),
    ):
        with pytest.raises(SecondThoughts, match=doubt):
            days.publish(solved(day), 1)
    assert days.publish(solved(without), 1, anyway=True).revision == 2
    assert days.log(1) == {I2: Facts(420, 423, door="In 1")}


def test_facts_keep_their_minute_on_another_clock(days):
    days.record(1, log := {I1: Facts(350, 362, door="In 1")})
    assert days.publish(solved(replace(DAY, slot_minutes=15)), 1).ends == 405
    with pytest.raises(SecondThoughts, match=r"06:02, but .* 07:00"):
        days.publish(solved(replace(DAY, start="07:00")), 2)
    assert days.log(1) == log


def test_another_day_never_inherits_a_log():
    days = Store().published
    one, other = (solved(replace(day_of([units], [units]), date=DAY.date)) for units in (1, 2))
    days.publish(one, 0)
    with pytest.raises(SecondThoughts, match="Another day"):
        days.publish(other, 1)
    assert days.publish(other, 1, anyway=True).first_revision == 2
    days.record(1, {I1: Facts(360)})
    with pytest.raises(InputError, match="its own terminal name"):
        days.publish(one, 2, anyway=True)


def test_a_log_given_twice_changes_nothing_even_after_a_correction(days):
    log = {I1: Facts(355, 361, 1500, "06"), O1: Facts(status="cancelled")}
    assert (days.record(1, log), days.log(1)) == (5, log)
    days.correct(1, I1, {"started": 365, "finished": None})
    version = days.version(1)
    assert (days.record(1, log), days.version(1)) == (0, version)
    assert days.log(1)[I1] == Facts(355, 365, None, "06")
    assert (days.record(1, {I1: Facts(356)}), days.log(1)[I1].arrived) == (1, 356)


def test_of_two_taps_the_first_is_kept_with_who_made_it(days):
    assert days_of("gate").record(1, {I1: Facts(started=363, door="In 1")}, "tap") == 2
    assert days_of("foreman").record(1, {I1: Facts(started=364, door="In 2")}, "tap") == 0
    assert days.log(1) == {I1: Facts(started=363, door="In 1")}
    assert [(entry.source, entry.made_by) for entry in days.entries(1)] == [("tap", "gate")]


def test_a_truck_that_turns_up_is_no_no_show(days):
    days.record(1, {I1: Facts(status="no_show")}, "tap")
    came = days.enter(1, {I1: Facts(400)}, "tap")
    assert (days.record(1, {I1: Facts(status="no_show")}), days.log(1)) == (0, {I1: Facts(400)})
    days.undo(1, came.id)
    assert days.log(1) == {I1: Facts(status="no_show")}


def test_what_cannot_be_true_is_asked_about_and_nothing_is_stored(days):
    days.record(1, {I1: Facts(started=400)})
    with pytest.raises(InputError, match="'I1' finished at 06:30, before it started at 06:40"):
        days.record(1, {I2: Facts(420), I1: Facts(finished=390)})
    earlier = days.correct(1, I1, {"started": 370})
    days.record(1, {I1: Facts(finished=390)})
    with pytest.raises(InputError, match="Which of the two"):
        days.undo(1, earlier.id)
    assert days.log(1) == {I1: Facts(None, 370, 390)}


def test_an_undone_import_leaves_its_trace_and_later_taps(days):
    days.record(1, {I1: Facts(350)}, "tap")
    imported = days.enter(1, {I1: Facts(355, 360), I2: Facts(420)}, "file")
    days.record(1, {I1: Facts(finished=390)}, "tap")
    version = days.version(1)
    for _ in range(2):
        days_of("foreman").undo(1, imported.id)
    assert (days.log(1), days.version(1)) == ({I1: Facts(350, None, 390)}, version + 1)
    assert [entry.undone_by for entry in days.entries(1)] == ["", "foreman", ""]
    assert days.record(1, {I1: Facts(355, 360), I2: Facts(420)}) == 3


def test_people_who_tap_at_once_lose_nothing(days):
    def tap(person):
        own = days_of(f"gate {person}")
        logs = [{I1: Facts(person)}, *({("inbound", f"{person}/{k}"): Facts(k)} for k in range(5))]
        return sum(own.record(1, log, "tap") for log in logs)

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(tap, range(8))) == len(days.log(1)) == 41


def test_of_planners_who_publish_at_once_one_wins(days):
    def publish(work):
        try:
            return days_of("planner").publish(work, 1).revision
        except InputError:
            return 0

    with ThreadPoolExecutor(4) as pool:
        works = [solved(with_truck(DAY, I2, arrival=slot)) for slot in range(4, 8)]
        assert sorted(pool.map(publish, works)) == [0, 0, 0, 2]


def test_a_kill_loses_no_confirmed_fact_and_keeps_no_half_entry(days):
    dies = (
        "import os, sqlite3; from crossdock.io.store import Store; from crossdock.core.facts import Facts\n"
        "days = Store().published; days.record(1, {('inbound', 'I1'): Facts(355)}); connect = sqlite3.connect\n"
        "def watched(*given, **named):\n"
        "    db = connect(*given, **named)\n"
        "    db.set_trace_callback(lambda sql: \"'started'\" in sql and os._exit(9)); return db\n"
        "sqlite3.connect = watched; days.record(1, {('inbound', 'I2'): Facts(420, 425)})"
    )
    assert subprocess.run([sys.executable, "-c", dies], check=False).returncode == 9
    assert days.log(1) == {I1: Facts(355)}
