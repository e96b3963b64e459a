"""Solves that the page polls for."""

import re

from playwright.sync_api import expect

from crossdock import day_to_json
from crossdock.ui.state.jobs import _cores
from tests.browser.driving import Tab
from tests.browser.steps import start_a_long_solve, write
from tests.days import day_of


def test_a_long_solve_survives_a_page_change_and_a_refresh_and_stops(tab, long_day):
    start_a_long_solve(tab, long_day)
    tab.sees("Best score so far")
    tab.go("Scenarios")
    tab.page.reload()
    tab.go("Plan the day")
    tab.sees("truck-hours. Bound")
    tab.press("Stop")
    tab.sees(re.compile(r"(% from|Not proved) best: objective \d+, bound \d+"))
    assert len(tab.bars()) == 180


def test_a_stopped_sweep_draws_no_conclusion(tab, long_day):
    tab.load(long_day)
    tab.go("What if")
    tab.open_tab("How many doors?")
    tab.fill("Seconds to search", 30)
    tab.press("Try these doors")
    tab.traces("sweep_so_far")
    tab.press("Stop")
    tab.sees("Let it finish")
    expect(tab.page.get_by_text(re.compile("are enough:|still help"))).to_have_count(0)


def test_five_sessions_each_get_their_own_answer(browser, server, tmp_path, long_day):
    tabs = [Tab(browser, f"{server.url}/data") for _ in range(5)]
    for k, tab in enumerate(tabs):
        tab.load(write(tmp_path, f"day{k}.json", day_to_json(day_of([(5, {"arrival": 10 + k})], [5]))))
    # With every core taken, all five are waiting at the same moment.
    hogs = [Tab(browser, f"{server.url}/data") for _ in range(_cores() if _cores() <= 4 else 0)]
    for hog in hogs:
        hog.go("Plan the day")
        hog.fill("Time limit (s)", 600)
        hog.load(long_day)
    for hog in hogs:
        hog.press("Plan this day")
        hog.sees("Best score so far")
    for tab in tabs:
        tab.press("Plan this day")
        if hogs:
            tab.sees("Waiting its turn")
    for hog in hogs:
        hog.press("Stop")
        hog.page.close()
    for k, tab in enumerate(tabs):
        tab.proves(f"{(11 + k) / 2:g} truck-hours on site")
