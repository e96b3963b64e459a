"""The page "Replan"."""

import re
from dataclasses import replace

from crossdock import Pin, Visit
from crossdock.core.facts import Facts
from tests.days import day_of
from tests.examples import CLOSED_FOR_LUNCH

HEADER = "direction,truck,product,quantity,arrival\n"
MONDAY = (
    HEADER
    + """inbound,Mill,Flour,40,2027-01-11 07:00
outbound,Town,Flour,30,2027-01-11 07:00
outbound,Hills,Flour,10,2027-01-11 09:00
"""
)


def test_a_late_truck_and_a_replan(tab):
    before = tab.bars()
    tab.go("Replan")
    tab.fill("The time is now", "08:30")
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
    tab.fill("The time is now", "08:00")
    tab.choose("Arriving late", "Dairy 2 (inbound)")
    tab.sees("booked for 09:00, now arrives at")
    tab.choose("Now arrives at", "10:30")
    tab.press("Replan")
    tab.sees(re.compile(r"The best plan from here moves \d more trucks: it saves"))
    assert tab.find("In use", "button").key == "Best plan from here"
    tab.press("Use this plan")
    tab.go("Plan the day")
    tab.sees("This is the steadier of two answers. The other, on Replan, moves")


def test_a_truck_that_never_came_and_the_one_waiting_for_it(tab):
    tab.load(day_of([5], [5]))
    tab.press("Plan this day")
    tab.sees("Proved best: objective 1,")
    tab.go("Replan")
    tab.fill("The time is now", "07:00")
    tab.choose("Arriving late", "I1 (inbound)")
    tab.press("Replan")
    tab.sees("Taken as not started, as a delay kept the door, goods or workers from them: O1")
    tab.sees("2 trucks moved")
    assert tab.bars("replan_b") == {"I1": (5, 5), "O1": (5, 5)}


def test_move_by_hand_and_undo(tab):
    tab.plan(CLOSED_FOR_LUNCH)
    before = tab.bars()
    tab.go("Replan")
    tab.open_tab("Move a truck by hand")
    tab.choose("Truck to move", "Hospital (outbound)")
    tab.choose("To door", "Out 2")
    tab.sees("Hospital needs a cold door")
    tab.open_tab("News")
    tab.open_tab("Move a truck by hand")
    tab.sees("Hospital needs a cold door")
    tab.choose("To door", "Out 1")
    tab.choose("To start at", "13:00")
    tab.press("Pin it and solve around")
    tab.sees("trucks moved")
    assert tab.bars("replan_b")["Hospital"] == (13, 14)
    tab.press("Undo")
    assert tab.bars("current") == before


def test_the_docks_events_give_two_answers_and_a_change_sheet(tab):
    before = tab.bars()
    tab.go("Replan")
    tab.fill("The time is now", "08:00")
    tab.choose("Arriving late", "Dairy 2 (inbound)")
    tab.choose("Failed doors", "Out 3")
    tab.tick("A truck with no booking")
    tab.fill("Unbooked truck's name", "Walk-in")
    tab.choose("Its products", "Milk")
    tab.tick("Workers have gone home")
    tab.press("Replan")
    tab.sees("Move only what must move")
    best = tab.bars("replan_b")
    name, sheet = tab.download("Change sheet (draft)")
    assert name == "changes_draft.html" and "Walk-in" in sheet and "min later" in sheet
    tab.press("Use this plan")
    tab.sees("Change sheet (draft)")
    moved = [
        sum(bars[truck] != slots for truck, slots in before.items()) for bars in (tab.bars("replan_b"), best)
    ]
    assert moved[0] < moved[1]


def test_a_fresh_export_shows_what_differs_and_keeps_started_trucks(tab):
    tab.upload({"monday.csv": MONDAY})
    tab.sees("Understood")
    tab.press("Use this day")
    tab.press("Plan this day")
    tab.sees("Proved best")
    tab.go("Replan")
    tab.fill("The time is now", "09:00")
    tab.unfold("Upload a fresh export")
    tab.attach("later.csv", HEADER + "outbound,Hills,Flour,10,2027-01-11 11:00\n")
    tab.sees("Hills arrives at 11:00, not 09:00")
    tab.press("Replan")
    tab.sees("Kept, as already started, though no longer listed: Mill and Town")
    assert tab.bars("replan_b").keys() == {"Mill", "Town", "Hills"}


def test_a_day_with_no_plan_still_has_its_form_and_its_cause(tab):
    day = day_of([(5, {"pin": Pin(4)})], [(5, {"leaves_by": 2})])
    tab.load(day)
    tab.press("Plan this day")
    tab.sees("No plan is possible")
    tab.go("Replan")
    tab.sees("O1 leaves by 07:00, too soon")
    tab.choose("May leave later", "O1 (outbound)")
    tab.choose("Now leaves by", "08:00")
    tab.press("Replan")
    assert tab.bars("current") == {"I1": (4, 4), "O1": (4, 4)}


def published(tab, day):
    tab.plan(day)
    tab.go("Replan")
    tab.unfold("Publish")
    tab.press("Publish this plan")
    return tab.app.session_state.workspace


DATED = replace(
    day_of([5, (5, {"arrival": 9})], [(5, {"duration": 2}), (5, {"due": 9})], (2, 1)), date="2027-01-12"
)


def test_a_time_between_two_slots_is_replanned_from_and_one_that_is_no_time_is_refused(tab):
    tab.go("Replan")
    tab.fill("The time is now", "quarter to ten")
    tab.press("Replan")
    tab.sees("'quarter to ten' is not a time")
    assert tab.app.session_state.workspace.day.now == 1
    tab.fill("The time is now", "09:40")
    tab.press("Replan")
    day = tab.app.session_state.workspace.day
    assert day.clock.begins(day.now) == "10:00"


def test_a_published_day_is_replanned_from_its_log_and_the_floor_sees_nothing_until_it_is_published(tab):
    workspace = published(tab, DATED)
    days, key = workspace.store.published, workspace.published.id
    days.record(key, {("inbound", "I1"): Facts(360, 543, None, "In 2")})
    tab.fill("The time is now", "09:10")
    tab.sees("no longer holds at 09:10")
    tab.press("Replan")
    # It went to the other door at 09:03, so its half hour ends after 09:30. Nothing else has started.
    assert workspace.view.plan.by_key["inbound", "I1"] == Visit("I1", "inbound", "In 2", 7, 8)
    assert min(slots[0] for truck, slots in tab.bars("replan_b").items() if truck != "I1") == 8
    tab.sees("At risk: O2 would be 30 min late for 10:30, because of O1")
    tab.sees("Late trucks 0")
    assert workspace.published.revision == 1
    tab.press("Publish as revision 2")
    tab.sees("Change sheet (revision 2)")


def test_one_click_says_that_all_went_to_plan_and_then_nothing_moves(tab):
    workspace = published(tab, DATED)
    tab.fill("The time is now", "06:40")
    tab.press("Everything so far went to plan")
    tab.sees("The plan holds at 06:40")
    tab.press("Replan")
    tab.sees("0 trucks moved")
    assert [truck.id for _, truck in workspace.day.trucks() if truck.is_logged] == ["I1", "O1"]


def test_an_export_with_actual_times_fills_the_log_once(tab):
    workspace = published(tab, DATED)
    export = """Direction,Truck,Product,Quantity,Arrival,Arrived,Started,Finished,Door
in,I1,Rice,5,06:00,06:02,06:05,06:31,In 2
in,I2,Rice,5,10:00,,,,
out,O1,Rice,5,06:00,06:10,,,
out,O2,Rice,5,06:00,,,,
"""
    states = []
    for _ in range(2):
        tab.fill("The time is now", "07:00")
        tab.unfold("Upload a fresh export")
        tab.attach("now.csv", export, -1)
        tab.sees("It has actual times for 2 trucks")
        tab.press("Replan")
        states.append(
            (workspace.day, workspace.view.plan, workspace.store.published.version(workspace.published.id))
        )
    assert states[0] == states[1]
    assert workspace.store.published.log(workspace.published.id)["inbound", "I1"] == Facts(
        362, 365, 391, "In 2"
    )


def test_a_truck_that_a_replan_makes_late_is_named(tab):
    published(tab, DATED)
    tab.fill("The time is now", "11:00")
    tab.press("Replan")
    tab.sees("Now late: O2 is 1 h late for 10:30")


def test_a_draft_says_that_the_gate_has_the_old_plan_and_why_a_truck_is_late(tab):
    published(tab, DATED)
    tab.fill("The time is now", "06:40")
    tab.press("Everything so far went to plan")
    tab.choose("Arriving late", "I2 (inbound)")
    tab.choose("Now arrives at", "12:00")
    tab.press("Replan")
    tab.sees("The first slot after 06:40 begins at 07:00")
    tab.sees("The gate still has revision 1")
    tab.sees("it is waiting for 5 Rice from I2")
