import re

from playwright.sync_api import expect

from crossdock import Pin, day_to_json, generate
from tests.browser.driving import Tab
from tests.browser.test_planning import start_a_long_solve, write
from tests.browser.test_what_if import save_as
from tests.days import day_of

MONDAY = """direction,truck,product,quantity,arrival
inbound,Mill,Flour,40,2027-01-11 07:00
outbound,Town,Flour,30,2027-01-11 07:00
"""
TUESDAY = """direction,truck,product,quantity,arrival
inbound,Dairy,Milk,60,2027-01-12 11:30
outbound,Coast,Milk,60,2027-01-12 11:30
outbound,Coast,Flour,10,2027-01-12 11:30
"""


def downloaded(tab, name):
    with tab.page.expect_download() as download:
        tab.page.get_by_role("button", name=name).filter(visible=True).first.click()
    return download.value.suggested_filename, download.value.path().read_text(encoding="utf-8")


def hides(tab, text):
    expect(tab.page.get_by_text(text).filter(visible=True)).to_have_count(0)


def tick(tab, label):
    tab.page.get_by_text(label).click()
    tab.settle()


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
    server.kill()
    server.start()

    morning = Tab(browser, server.url, beside=tab)
    tab.page.close()
    morning.sees("monday, 2027-01-11")
    morning.upload(write(tmp_path, "tuesday.csv", TUESDAY))
    morning.sees("From North dock: 8 doors, closures 12:00–13:00")
    tick(morning, "Open with the 10 units left on the floor from 2027-01-11")
    morning.press("Use this day")
    morning.press("Plan this day")
    morning.sees("tuesday, 2027-01-12")
    morning.sees("Proved best")
    morning.press("Download")
    name, page = downloaded(morning, "Gate list")
    assert name == "plan_gate_list_2027-01-12.html" and "North dock · Tue 2027-01-12" in page
    # 70 minutes for Dairy, by the rate, do not fit before the break.
    assert '<b>Dairy</b></td><td>11</td><td class="tight"><b>13:00</b>' in page and "<b>Coast</b>" in page


def test_a_bookmark_says_when_there_is_later_work(browser, tab):
    tab.fill("Inbound doors", 4)
    bookmark = tab.page.url
    tab.page.reload()
    tab.sees("The plan is out of date")
    hides(tab, "This is not your latest work")
    tab.fill("Inbound doors", 5)
    old = Tab(browser, bookmark, beside=tab)
    old.sees("This is not your latest work")
    old.press("Open the latest")
    expect(old.page.get_by_label("Inbound doors", exact=True)).to_have_value("5")


def test_two_browsers_share_only_what_is_saved(browser, tab, tmp_path):
    save_as(tab, "Monday")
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
    other.sees("Proved best: 44 truck-hours")

    start_a_long_solve(tab, write(tmp_path, "long.json", day_to_json(generate(100, 80, 20, 10))))
    tab.sees("Best score so far")
    other.page.goto(tab.page.url)
    other.sees("That address holds no work of yours")
    expect(other.page.get_by_role("button", name="Stop", exact=True)).to_have_count(0)
    hides(other, "100 in, 80 out")
    tab.press("Stop")
    tab.sees("% from best")
    other.go("Scenarios")
    other.open_tab("Recent unsaved work")
    other.page.get_by_role("combobox", name="Recent work").click()
    expect(other.page.get_by_role("option")).to_have_text([re.compile("Grocery morning")])


def test_the_docks_events_give_two_answers_and_a_change_sheet(tab):
    before = tab.bars()
    tab.go("Replan")
    tab.choose("The time is now", "08:00")
    tab.choose("Taking longer", "Dairy 1 (inbound)")
    tab.choose("Failed doors", "Out 3")
    tick(tab, "An unbooked truck is here")
    tab.fill("Unbooked truck's name", "Walk-in")
    tab.choose("Its products", "Milk")
    tick(tab, "Workers have gone home")
    tab.press("Replan")
    tab.sees("Move only what must move")
    best = tab.bars("replan_b")
    name, sheet = downloaded(tab, "Change sheet for revision 2")
    assert name == "changes_revision_2.html" and "Walk-in" in sheet and "takes 30 min longer" in sheet
    tab.press("Use this plan")
    tab.sees("Change sheet for revision 3")
    moved = [
        sum(bars[truck] != slots for truck, slots in before.items()) for bars in (tab.bars("replan_b"), best)
    ]
    assert moved[0] < moved[1]


def test_a_fresh_export_shows_what_differs_and_keeps_started_trucks(tab, tmp_path):
    tab.load(write(tmp_path, "monday.csv", MONDAY + "outbound,Hills,Flour,10,2027-01-11 09:00\n"))
    tab.press("Plan this day")
    tab.sees("Proved best")
    tab.go("Replan")
    tab.choose("The time is now", "09:00")
    tab.page.get_by_role("button", name="Upload a fresh export").click()
    export = MONDAY.splitlines()[0] + "\noutbound,Hills,Flour,10,2027-01-11 11:00\n"
    tab.page.locator("input[type=file]").set_input_files(write(tmp_path, "later.csv", export))
    tab.sees("Hills arrives at 11:00, not 09:00")
    tab.page.keyboard.press("Escape")
    tab.press("Replan")
    tab.sees("Kept, as already started, though no longer listed: Mill and Town")
    assert tab.bars("replan_b").keys() == {"Mill", "Town", "Hills"}


def test_a_day_with_no_plan_still_has_its_form_and_its_cause(tab, tmp_path):
    day = day_of([(5, {"pin": Pin(4)})], [(5, {"leaves_by": 2})])
    tab.load(write(tmp_path, "day.json", day_to_json(day)))
    tab.press("Plan this day")
    tab.sees("No plan is possible")
    tab.go("Replan")
    tab.sees("O1 leaves by 07:00, too soon")
    tab.choose("May leave later", "O1 (outbound)")
    tab.choose("Now leaves by", "08:00")
    tab.press("Replan")
    assert tab.bars("current") == {"I1": (4, 4), "O1": (4, 4)}
