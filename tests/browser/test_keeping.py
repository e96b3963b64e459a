"""What outlasts a refresh or a restart, and which browser may see it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Tab
from tests.browser.steps import start_a_long_solve, write
from tests.report.test_printouts import words

MONDAY = """direction,truck,product,quantity,arrival
inbound,Mill,Flour,40,2027-01-11 07:00
outbound,Town,Flour,30,2027-01-11 07:00
"""
TUESDAY = """direction,truck,product,quantity,arrival
inbound,Dairy,Milk,60,2027-01-12 11:30
outbound,Coast,Milk,60,2027-01-12 11:30
outbound,Coast,Flour,10,2027-01-12 11:30
"""


def test_save_restart_and_reopen(browser, server, tab):
    tab.fill("Inbound doors", 4)
    tab.press("Solve")
    tab.proves("38 truck-hours")
    bars = tab.bars()
    tab.save_as("Four doors")
    server.restart()
    other = Tab(browser, server.url)
    other.proves("43 truck-hours")
    other.go("Scenarios")
    other.press("Open scenario")
    other.proves("38 truck-hours")
    assert other.bars() == bars
    tab.page.reload()
    tab.go("Plan the day")
    assert tab.bars() == bars


def test_tuesday_is_planned_in_mondays_terminal_after_a_restart(browser, server, tab, tmp_path):
    tab.load(write(tmp_path, "monday.csv", MONDAY))
    tab.page.get_by_text("Extra rules:").click()
    tab.fill("Unloading rate (units an hour)", 60)
    tab.open_tab("Terminals")
    tab.fill("Add or change doors", "11-14 inbound, 21-24 outbound, 14 cold, all closed 12:00-13:00")
    tab.sees("Inbound: 11–14. Outbound: 21–24. Cold: 14.")
    tab.fill("Terminal name", "North dock")
    tab.press("Save terminal")
    tab.sees("Saved: North dock")
    tab.press("Plan this day")
    tab.sees("Proved best")
    server.restart()

    morning = Tab(browser, server.url, beside=tab)
    tab.page.close()
    morning.sees("monday, 2027-01-11")
    morning.upload(write(tmp_path, "tuesday.csv", TUESDAY))
    morning.sees("From North dock: 8 doors, closures 12:00–13:00")
    morning.tick("Open with the 10 units left on the floor from 2027-01-11")
    morning.press("Use this day")
    morning.press("Plan this day")
    morning.sees("tuesday, 2027-01-12")
    morning.sees("Proved best")
    morning.press("Download")
    name, page = morning.download("Gate list")
    assert name == "plan_gate_list_2027-01-12.html" and "North dock · Tue 2027-01-12" in page
    # 70 minutes for Dairy, by the rate, do not fit before the closure.
    assert "Dairy 11 13:00" in words(page) and "<b>Coast</b>" in page


def test_a_refresh_keeps_the_work_and_a_copied_address_forks_it(browser, tab):
    tab.fill("Inbound doors", 4)
    tab.page.reload()
    tab.sees("The plan is out of date")
    copy = Tab(browser, tab.page.url, beside=tab)
    copy.press("Solve")
    copy.proves("38 truck-hours")
    tab.page.reload()
    tab.sees("The plan is out of date")


def test_a_bookmark_says_when_there_is_later_work(browser, tab):
    tab.fill("Inbound doors", 4)
    bookmark = tab.page.url
    tab.page.reload()
    tab.sees("The plan is out of date")
    tab.hides("This is not your latest work")
    tab.fill("Inbound doors", 5)
    old = Tab(browser, bookmark, beside=tab)
    old.sees("This is not your latest work")
    old.press("Open the latest")
    expect(old.page.get_by_label("Inbound doors", exact=True)).to_have_value("5")


def test_two_browsers_share_only_what_is_saved(browser, tab, long_day):
    tab.save_as("Monday")
    other = Tab(browser, tab.page.url)
    other.sees("That address holds no work of yours")
    other.press("Delete")
    other.press("Delete for everyone")
    other.sees("Deleted: Monday")
    tab.open_tab("Deleted")
    tab.press("Restore")
    tab.sees("Restored: Monday")
    other.open_tab("Recent unsaved work")
    other.open_tab("Saved")
    other.press("Open scenario")
    other.proves("43 truck-hours")

    start_a_long_solve(tab, long_day)
    tab.sees("Best score so far")
    other.page.goto(tab.page.url)
    other.sees("That address holds no work of yours")
    expect(other.page.get_by_role("button", name="Stop", exact=True)).to_have_count(0)
    other.hides("100 in, 80 out")
    tab.press("Stop")
    tab.sees(re.compile(r"(% from|Not proved) best: objective \d+, bound \d+"))
    other.go("Scenarios")
    other.open_tab("Recent unsaved work")
    other.page.get_by_role("combobox", name="Recent work").click()
    expect(other.page.get_by_role("option")).to_have_text([re.compile("Grocery morning")])


@pytest.mark.parametrize("page", ["what_if", "benchmark"])
def test_a_deep_link_works_on_a_fresh_server(browser, server, page):
    server.restart()
    tab = Tab(browser, f"{server.url}/{page}")
    tab.sees({"what_if": "How many doors?", "benchmark": "No runs yet"}[page])
    tab.go("Plan the day")
    tab.sees("Proved best")
