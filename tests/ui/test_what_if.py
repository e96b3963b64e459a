"""The page "What if"."""

import pytest

from tests.days import day_of


@pytest.mark.slow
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
    assert tab.find("Inbound doors", "number_input").value == 4
    assert len(tab.bars()) == 25


def test_one_more_worker_and_a_crew_sweep(tab):
    tab.plan(day_of([(5, {"duration": 4})] * 4, [], (4, 1), objective="dwell", crew=2))
    tab.press("One more door or worker?")
    tab.sees("One more worker saves 2 h of truck time and $ 100 in detention")
    tab.press("Close")
    tab.hides("One more worker saves")
    tab.go("What if")
    tab.open_tab("How many people do I need?")
    tab.press("Run the sweep")
    tab.sees("One more stops paying at 4 workers: 8 truck-hours")
    tab.sees("That is 2 more than today")
    tab.fill("Wage an hour", 20)
    tab.sees("$ 160 in wages and detention")
    assert tab.traces("crew_chart")["Detention"]["y"] == [600, 200, 100, 0, 0]
    tab.press("Open as a scenario")
    tab.sees("Proved best: 8 truck-hours on site")


def test_the_appointment_list(tab):
    tab.plan(day_of([(5, {"arrival": 7})], [5]))
    tab.go("What if")
    tab.open_tab("When should trucks come?")
    tab.sees("2 h 30 min in the yard and $ 75 in detention")
    tab.sees("With random delays")
    name, text = tab.download("Download as CSV")
    date = name.removeprefix("appointments_").removesuffix(".csv")
    times = ",".join(f"{date} {time}" for time in ("08:30", "06:00", "09:00", "09:30"))
    assert f"O1,outbound,{times},Out 1" in text
    tab.fill("Buffer before the door (min)", 180)
    tab.sees("No appointment needs to change")


def test_a_quick_change_and_a_comparison(tab):
    tab.save_as("As booked")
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
