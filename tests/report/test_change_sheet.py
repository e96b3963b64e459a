from crossdock import replan, solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.core.facts import Facts
from crossdock.report.issue import Issue
from crossdock.whatif.by_log.standing import standing_by_log
from tests.days import day_of
from tests.report.test_printouts import papers, words


def sheet_of(day, plan, new_day, result):
    return words(papers(new_day, result, Issue(2, (day, plan)))["changes_revision_2.html"])


def test_each_truck_that_becomes_late_is_named_at_the_top_and_in_its_row():
    day = day_of([(14, {"arrival": 2})], [*[(2, {"due": 2})] * 6, (2, {"leaves_by": 2})], (1, 7))
    plan = solve(day).plan
    new = replan(day, plan, 2, {"I1": 4}, changed=with_truck(day, ("outbound", "O7"), leaves_by=4))
    top, rows = sheet_of(day, plan, new.day, new.result).split("Truck Job")
    assert "Now late: O7 misses its 07:00 departure by 1 h; O1 is 1 h late for 07:00;" in top
    assert "; also O5 and O6." in top
    assert rows.count("60 min later, is 1 h late for 07:00") == 6


def test_trucks_that_only_stand_where_the_log_says_are_no_changes():
    day = day_of([5, (5, {"arrival": 2})], [(10, {"due": 2})], (1, 1))
    plan = solve(day).plan
    standing = standing_by_log(day, plan, {("inbound", "I1"): Facts(360, 395, 415)}, 420).day
    top, rows = sheet_of(day, plan, standing, solve(standing)).split("Truck Job")
    assert "O1 is 30 min late for 07:00" in top
    assert "I1" not in rows and "I2" in rows and "that has yet to start keeps its door" in rows


def test_a_logged_truck_that_is_still_being_loaded_is_listed_if_its_load_changes():
    day = day_of([5, 5], [(10, {"duration": 4})], shortage="ship_short", loading="live")
    plan = solve(day).plan
    at_doors = {("inbound", "I1"): Facts(360, 360, 390), ("outbound", "O1"): Facts(360, 362)}
    standing = standing_by_log(day, plan, at_doors | {("inbound", "I2"): Facts(status="no_show")}, 395).day
    assert "leaves without 5 Rice" in sheet_of(day, plan, standing, solve(standing)).split("Truck Job")[1]
