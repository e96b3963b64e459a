import re

from playwright.sync_api import expect

from crossdock import day_to_json, generate
from tests.browser.driving import Tab
from tests.days import day_of


def save_as(tab, name):
    tab.go("Scenarios")
    tab.fill("Save the current day and plan as", name)
    tab.press("Save as new")
    tab.sees("Saved:")


def with_four_inbound_doors(tab):
    tab.go("Plan the day")
    tab.fill("Inbound doors", 4)
    tab.press("Solve")
    tab.sees("Proved best: 39.5 truck-hours")


def test_save_restart_and_reopen(browser, server, tab):
    with_four_inbound_doors(tab)
    bars = tab.bars()
    save_as(tab, "Four doors")
    server.kill()
    server.start()
    other = Tab(browser, server.url)
    other.sees("Proved best: 44 truck-hours")
    other.go("Scenarios")
    other.press("Open scenario")
    other.sees("Proved best: 39.5 truck-hours")
    assert other.bars() == bars
    tab.page.reload()
    tab.go("Plan the day")
    assert tab.bars() == bars


def test_a_scenario_opens_as_it_was_last_saved(browser, server, tab):
    save_as(tab, "Monday")
    other = Tab(browser, server.url)
    other.go("Scenarios")
    with_four_inbound_doors(tab)
    tab.go("Scenarios")
    tab.press("Save over the open one")
    tab.sees("Saved:")
    other.press("Open scenario")
    other.sees("Proved best: 39.5 truck-hours")


def test_copy_rename_and_delete(tab):
    save_as(tab, "Monday")
    for copy in ("Monday (copy)", "Monday (copy) (2)"):
        tab.choose("Scenario", "Monday")
        tab.press("Copy")
        tab.sees(f"Copied to {copy}")
    tab.fill("New name", "Tuesday")
    tab.press("Rename")
    tab.sees("Renamed to Tuesday")
    tab.choose("Scenario", "Tuesday")
    tab.press("Delete")
    tab.sees("Delete 'Tuesday'?")
    tab.press("Delete for everyone")
    tab.sees("Deleted: Tuesday")
    expect(tab.page.get_by_role("button", name="Delete for everyone")).to_be_hidden()


def test_a_refresh_keeps_the_work_and_a_copied_address_forks_it(browser, tab):
    tab.fill("Inbound doors", 4)
    tab.page.reload()
    tab.sees("The plan is out of date")
    copy = Tab(browser, tab.page.url, beside=tab)
    copy.press("Solve")
    copy.sees("Proved best: 39.5 truck-hours")
    tab.page.reload()
    tab.sees("The plan is out of date")


def test_one_more_door_and_a_sweep(tab):
    tab.press("One more door?")
    tab.sees("One more inbound door saves")
    tab.go("What if")
    tab.press("Run the sweep")
    tab.sees("Another door stops paying at")
    tab.choose("Point", "4 inbound, 3 outbound")
    tab.sees("Against today's doors, it saves")
    tab.press("Open as a scenario")
    tab.sees("From the scenario 'Grocery morning, 4 inbound and 3 outbound doors'")
    assert tab.page.get_by_label("Inbound doors", exact=True).input_value() == "4"
    assert len(tab.bars()) == 25


def test_a_stopped_sweep_draws_no_conclusion(tab, tmp_path):
    (path := tmp_path / "day.json").write_text(day_to_json(generate(100, 80, 20, 10)))
    tab.load(path)
    tab.go("What if")
    tab.fill("Time for the whole sweep (s)", 30)
    tab.press("Run the sweep")
    tab.traces("sweep_so_far")
    tab.press("Stop")
    tab.sees("Run the whole sweep to see where")
    expect(tab.page.get_by_text(re.compile("stops paying at|still pay"))).to_have_count(0)


def test_a_late_truck_and_a_replan(tab):
    before = tab.bars()
    tab.go("Replan")
    tab.choose("The time is now", "08:30")
    tab.choose("Arriving late", "Dairy 2 (inbound)")
    tab.choose("Now arrives at", "10:30")
    tab.press("Replan")
    tab.sees("trucks moved")
    tab.sees("It is 08:30. Dairy 2 arrives at 10:30")
    after = tab.bars("replan_b")
    tab.go("Plan the day")
    tab.sees("The day is under way: it is 08:30")
    tab.press("Back to the start of the day")
    tab.sees("The plan is out of date")
    assert after["Dairy 2"][0] >= 8
    assert all(
        after[truck] == slots if slots[0] < 4 else after[truck][0] >= 4 for truck, slots in before.items()
    )


def test_the_far_better_answer_is_used_and_the_plan_page_points_back_to_it(tab):
    tab.go("Replan")
    tab.choose("The time is now", "08:00")
    tab.page.get_by_role("combobox", name="Arriving late").click()
    tab.page.get_by_role("option", name="Dairy 2 (inbound)").click()
    tab.sees("booked for 09:00, now arrives at")
    expect(tab.page.get_by_role("option")).to_have_count(0)
    tab.choose("Now arrives at", "10:30")
    tab.press("Replan")
    tab.sees(re.compile(r"The best plan from here moves \d more trucks: it saves"))
    expect(tab.page.locator(".st-key-Best-plan-from-here")).to_have_text("In use")
    tab.press("Use this plan")
    tab.go("Plan the day")
    tab.sees("This is the steadier of two answers. The other, on Replan, moves")


def test_a_truck_that_never_came_and_the_one_waiting_for_it(tab, tmp_path):
    (path := tmp_path / "day.json").write_text(day_to_json(day_of([5], [5])))
    tab.load(path)
    tab.press("Plan this day")
    tab.sees("Proved best: 0.5 truck-hours")
    tab.go("Replan")
    tab.choose("Arriving late", "I1 (inbound)")
    tab.choose("The time is now", "07:00")
    tab.press("Replan")
    tab.sees("O1 is taken as started at 06:00, when it would still lack 5 Rice")
    tab.go("Plan the day")
    tab.go("Replan")
    tab.choose("Here, but not started", "O1 (outbound)")
    tab.press("Replan")
    tab.sees("2 trucks moved")
    assert tab.bars("replan_b") == {"I1": (5, 5), "O1": (5, 5)}


def test_move_by_hand_and_undo(tab):
    before = tab.bars()
    tab.go("Replan")
    tab.open_tab("Move a truck by hand")
    tab.choose("Truck to move", "Hospital (outbound)")
    tab.choose("To door", "Out 2")
    tab.sees("Hospital needs a cold door")
    tab.open_tab("What changed")
    tab.open_tab("Move a truck by hand")
    tab.sees("Hospital needs a cold door")
    tab.choose("To door", "Out 1")
    tab.choose("To start at", "13:00")
    tab.press("Pin it and solve around")
    tab.sees("trucks moved")
    assert tab.bars("replan_b")["Hospital"] == (13, 14)
    tab.press("Undo")
    assert tab.bars("current") == before


def test_a_quick_change_and_a_comparison(tab):
    save_as(tab, "As booked")
    tab.go("What if")
    tab.open_tab("How fragile is this plan?")
    tab.sees("Of 500 simulated days")
    tab.open_tab("Quick changes")
    tab.choose("Change", "Cancel a truck")
    tab.choose("Truck", "Bakery (inbound)")
    tab.press("Apply and solve")
    tab.sees("Riverside misses")
    tab.go("Scenarios")
    tab.open_tab("Compare two")
    tab.sees("Bakery is not coming")
    tab.sees("serves 20 trucks, not 25")
    assert tab.bars("scenarios_a").keys() - tab.bars("scenarios_b").keys() == {
        "Bakery",
        "Riverside",
        "Old Town",
        "Airport",
        "Harbour",
    }
