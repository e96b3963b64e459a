"""The page "What if"."""

from dataclasses import replace

import pytest

from crossdock import Detention, solve
from crossdock.core.facts import Facts
from crossdock.io.store import Store, Work
from tests.days import day_of
from tests.review.logs import TWO_DAYS

TARIFF = Detention(rate=60)
FOUR_TRUCKS = day_of([(5, {"duration": 4})] * 4, [], (4, 1), objective="dwell", crew=2, detention=TARIFF)


@pytest.mark.slow
def test_one_more_door_and_a_sweep(tab):
    tab.press("One more door?")
    tab.sees("One more inbound door saves")
    tab.go("What if")
    tab.open_tab("How many doors?")
    tab.press("Try these doors")
    tab.sees("the most that were tried")
    tab.choose("Doors", "4 inbound, 3 outbound")
    tab.sees("Against today's doors, it saves")
    tab.press("Open as a scenario")
    tab.sees("From the scenario 'Grocery morning, 4 inbound and 3 outbound doors'")
    assert tab.find("Inbound doors", "number_input").value == 4
    assert len(tab.bars()) == 25


def test_one_more_worker_and_a_crew_sweep(tab):
    tab.plan(FOUR_TRUCKS)
    tab.press("One more door or worker?")
    tab.sees("One more worker saves 2 h on site and $ 120 in detention")
    tab.press("Close")
    tab.hides("One more worker saves")
    tab.go("What if")
    tab.open_tab("How many workers?")
    tab.press("Try these crews")
    tab.sees("Hire 2 more, to make 4; a fifth would add little.")
    tab.fill("One worker, a day", 130.0)
    tab.sees("Keep your crew of 2; a third would not pay.")
    assert tab.traces("crew_chart")["Pay"]["y"] == [130, 260, 390, 520, 650]
    tab.choose("Crew", "4 workers")
    tab.press("Open as a scenario")
    assert tab.app.session_state.workspace.day.crew == 4


def test_the_levers_and_other_answers_reach_the_page_to_print_and_the_report(tab):
    tab.plan(replace(FOUR_TRUCKS, crew=3))
    tab.go("What if")
    tab.sees("Not worked out yet: one more worker and one more door.")
    tab.press("Try every lever")
    tab.sees("This rests on one day")
    tab.unfold("Your costs")
    tab.fill("One worker, a day", 100.0)
    tab.fill("Working days a year", 300)
    tab.sees("net $ 6,000 a year")
    assert "Hire a fourth; a fifth would not pay." in tab.download("Page to print")[1]
    tab.open_tab("How many doors?")
    tab.press("Try these doors")
    tab.go("Plan the day")
    tab.unfold("Download")
    report = tab.download("Report to print (HTML)")[1]
    assert "Hire a fourth; a fifth would not pay." in report
    assert "3 inbound and 1 outbound door are enough" in report


def test_the_levers_rest_on_the_latest_review(tab):
    tab.go("Review")
    tab.attach("log.csv", TWO_DAYS)
    tab.fill("Inbound doors", 1)
    tab.fill("Outbound doors", 1)
    tab.press("Review these days")
    tab.go("What if")
    tab.press("Try every lever")
    tab.sees("This rests on 2 reviewed days (2027-03-01 to 2027-03-02).")
    tab.sees("Against what happened.")
    tab.choose("Based on", "This day")
    tab.press("Try every lever")
    tab.sees("This rests on one day")


def test_the_levers_use_recorded_days_but_not_one_that_is_under_way(tab):
    store = Store().published
    done = {("inbound", "I1"): Facts(360, 360, 480), ("inbound", "I2"): Facts(360, 480, 510)}
    for date, trucks in (("2027-01-11", 2), ("2027-01-12", 1)):
        day = day_of([(5, {"duration": 4}), 5], [], objective="dwell", date=date)
        published = store.publish(Work(day, day, solve(day)), 0)
        store.record(published.id, dict(list(done.items())[:trucks]))
    tab.go("What if")
    tab.sees("Based on 1 recorded day")
    tab.press("Try every lever")
    tab.sees("This rests on one reviewed day (2027-01-11)")
    tab.sees("Plan every day. Time on site saved 1 h 30 min a day")


def test_the_appointment_list(tab):
    tab.plan(day_of([(5, {"arrival": 7})], [(5, {"arrival": 2})], detention=TARIFF))
    tab.go("What if")
    tab.open_tab("Appointments")
    tab.sees("it saves 2 h on site and $ 60 in detention")
    tab.sees("With random delays")
    name, text = tab.download("Download as CSV")
    date = name.removeprefix("appointments_").removesuffix(".csv")
    times = ",".join(f"{date} {time}" for time in ("08:30", "06:30", "09:00", "09:30"))
    assert f"O1,outbound,{times},Out 1" in text
    tab.fill("Buffer before the door (min)", 180)
    tab.sees("No appointment needs to change")


def test_a_quick_change_and_a_comparison(tab):
    tab.save_as("As booked")
    tab.go("What if")
    tab.open_tab("Delays")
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


def test_a_sample_is_called_one_and_a_day_with_no_crew_can_be_given_one(tab):
    tab.go("What if")
    tab.sees("a made-up sample")
    tab.go("Plan the day")
    tab.plan(replace(FOUR_TRUCKS, crew=None))
    tab.go("What if")
    tab.hides("a made-up sample")
    tab.sees("Give today's crew under Your costs.")
    tab.unfold("Your costs")
    tab.fill("One worker, a day", 100.0)
    tab.fill("Today's crew", 3)
    tab.press("Plan with this crew")
    tab.sees("Hire a fourth; a fifth would not pay.")
    tab.hides("no crew is set")
