from crossdock import day_to_json
from tests.days import day_of


def test_a_slightly_short_day_ships_what_it_has_and_one_truck_waits(tab, tmp_path):
    day = day_of([60, (39, {"arrival": 4})], [(70, {"leaves_by": 3, "priority": 2}), 30])
    (path := tmp_path / "monday.json").write_text(day_to_json(day))
    tab.load(path)
    tab.sees("Short of goods")
    tab.sees("Every truck leaves.")
    tab.page.get_by_role("button", name="Ship what we have").click()
    tab.sees("will leave short")
    tab.press("Plan this day")
    tab.sees("Fill rate 90%. Proved best")
    tab.sees("O1 without 10 Rice")
    assert tab.page.get_by_text("It comes in on I2 at 07:30").count() == 1
    assert "Leaves short" in tab.traces("gantt")
    tab.choose("Find a truck", "O1 (outbound)")
    tab.sees("It leaves without 9 Rice. That freight comes in on I2 at 07:30")
    tab.press("One more door?")
    tab.sees("None of them ships any more")

    tab.press("Wait 30 min: +9")
    tab.sees("Fill rate 99%. Proved best")
    tab.sees("O2 without 1 Rice")
    assert tab.bars()["O1"] == (4, 4)


def test_a_day_that_cannot_hold_its_trucks_offers_to_ship_short_in_a_planners_words(tab, tmp_path):
    day = day_of([60, (40, {"arrival": 4})], [(70, {"leaves_by": 3}), 30])
    (path := tmp_path / "monday.json").write_text(day_to_json(day))
    tab.load(path)
    tab.press("Plan this day")
    tab.sees("or choose 'Ship what we have'.")
    assert tab.page.get_by_text("ship_short").count() == 0
    tab.page.get_by_role("button", name="Ship what we have").click()
    tab.sees("Fill rate 90%. Proved best")
