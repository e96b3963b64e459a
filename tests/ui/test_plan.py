"""The page "Plan the day"."""

from tests.days import day_of


def test_a_slightly_short_day_ships_what_it_has_and_one_truck_waits(tab):
    tab.load(day_of([60, (39, {"arrival": 4})], [(70, {"leaves_by": 3, "priority": 2}), 30]))
    tab.sees("Short of goods")
    tab.sees("Every truck leaves.")
    tab.press("Ship what we have")
    tab.sees("will leave short")
    tab.press("Plan this day")
    tab.sees("10 units are")
    tab.sees("Fill rate 90%")
    tab.sees("Proved best")
    tab.sees("O1 without 10 Rice")
    assert (
        sum(table.value.to_csv().count("It comes in on I2 at 07:30") for table in tab.all("dataframe")) == 1
    )
    tab.hides("It comes in on I2 at 07:30")
    assert "Leaves short" in tab.traces("gantt")
    tab.choose("Find a truck", "O1 (outbound)")
    tab.sees("It leaves without 9 Rice. That freight comes in on I2 at 07:30")
    tab.press("One more door?")
    tab.sees("None of them ships any more")

    tab.press("What if it waits?")
    tab.sees("If O1 waits, it carries 10 units more after 30 min (other trucks lose 1 unit).")
    tab.press("Wait 30 min: +10")
    tab.sees("1 unit is not shipped")
    tab.sees("Fill rate 99%")
    tab.sees("Proved best")
    tab.sees("O2 without 1 Rice")
    assert tab.bars()["O1"] == (4, 4)


def test_a_day_that_cannot_hold_its_trucks_offers_to_ship_short_in_a_planners_words(tab):
    tab.plan(
        day_of([60, (40, {"arrival": 4})], [(70, {"leaves_by": 3}), 30]), "or choose 'Ship what we have'."
    )
    tab.hides("ship_short")
    tab.press("Ship what we have")
    tab.sees("10 units are")
    tab.sees("Fill rate 90%")
    tab.sees("Proved best")


def test_doors_get_places_and_the_floor_shows_the_travel(tab):
    tab.plan(day_of([{"Pallets": 100}], [{"Pallets": 100}]))
    assert "Floor" not in [each.label for each in tab.app.tabs]
    tab.go("Loads and doors")
    tab.unfold("Extra rules:")
    tab.open_tab("Building")
    tab.fill("Building's width (m)", 0)
    tab.press("Place the doors")
    tab.sees("The building's width is '0'")
    tab.fill("Building's width (m)", 25)
    tab.press("Place the doors")
    tab.sees("25 m across")
    tab.press("Plan this day")
    tab.sees("Travel (pallet-km)")
    tab.open_tab("Floor")
    tab.sees("Goods travel 2.50 pallet-km")
    assert tab.traces("floor")["Doors"]["text"] == ["<b>In 1</b><br>1 truck", "<b>Out 1</b><br>1 truck"]
    tab.open_tab("Playback")
    assert tab.traces("playback")["Crossing"]["customdata"] == [100]


def test_a_door_gets_no_credit_for_what_solving_alone_saves(tab):
    day = day_of([(5, {"duration": 4}), (5, {"duration": 4})], [(5, {"duration": 4}), 5], doors=(2, 1))
    tab.choose("Model", "fcfs")
    tab.plan(day, "Not proved best")
    tab.unfold("Not proved best")
    tab.sees("Planned by the fcfs model")
    tab.press("One more door?")
    tab.sees("Planning again, with nothing added, saves 1 h 30 min on site")
    tab.sees("One more inbound door gains nothing")
    tab.choose("Model", "auto")
    tab.press("Solve")
    tab.sees("Against this plan:")
    tab.sees("One more inbound door gains nothing")
