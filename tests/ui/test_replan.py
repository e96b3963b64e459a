"""The page "Replan"."""

import re

from crossdock import Pin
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
    tab.plan(CLOSED_FOR_LUNCH)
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


def test_the_docks_events_give_two_answers_and_a_change_sheet(tab):
    before = tab.bars()
    tab.go("Replan")
    tab.choose("The time is now", "08:00")
    tab.choose("Taking longer", "Dairy 1 (inbound)")
    tab.choose("Failed doors", "Out 3")
    tab.tick("An unbooked truck is here")
    tab.fill("Unbooked truck's name", "Walk-in")
    tab.choose("Its products", "Milk")
    tab.tick("Workers have gone home")
    tab.press("Replan")
    tab.sees("Move only what must move")
    best = tab.bars("replan_b")
    name, sheet = tab.download("Change sheet (draft)")
    assert name == "changes_draft.html" and "Walk-in" in sheet and "takes 30 min longer" in sheet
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
    tab.choose("The time is now", "09:00")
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
