"""Breaks, live loading, vehicles and destinations, across the pages."""

import re
from dataclasses import replace

import pytest

from crossdock import Door, check, day_to_json, sample
from crossdock.io.samples import app_folder
from tests.days import day_of
from tests.examples import BACK_TOO_SOON, NIGHT

LIVE = "We load as goods come"
# O1 takes two slots, and half of its load is there at once. Both doors close at 06:30.
SHUT_AT_HALF_PAST = day_of(
    [5, (5, {"arrival": 4})],
    [(10, {"duration": 2})],
    [Door("In", "inbound", closed={2}), Door("Out", "outbound", closed={2})],
)
EXPORT = "direction,truck,product,quantity,arrival\nin,I1,Tea,4,07:00\nout,O1,Tea,4,08:00\n"


def day_in(tab):
    return tab.app.session_state.workspace.day


def tables_text(tab):
    return "\n".join(table.value.to_csv() for table in tab.all("dataframe"))


def test_the_opening_sample_works_through_its_lunch(tab):
    assert "Break" in tab.traces("gantt")
    assert any(first < 11 < last for first, last in tab.bars().values())


def test_two_matrices_meet_none_of_it(tab):
    new_words = re.compile(
        r"\b(breaks?|as goods come|destinations?|carriers?|room|reloads?|dropped|mixed)\b", re.I
    )
    folder = app_folder() / "sample_data"
    tab.upload(
        {name: (folder / name).read_text(encoding="utf-8") for name in ("inbound.csv", "outbound.csv")}
    )
    seen = [tab.text.partition("Extra rules:")[0]]
    tab.press("Use this day")
    seen += [tab.text.partition("Extra rules:")[0], tables_text(tab)]
    tab.press("Plan this day")
    seen += [tab.text, " ".join(filter(None, tab.traces("gantt")))]
    assert not new_words.findall("\n".join(seen))


def test_an_upload_takes_a_break_that_its_slots_do_not_round(tab):
    tab.upload({"export.csv": EXPORT})
    tab.fill("Breaks", "soon")
    tab.sees("These choices do not make a day.")
    tab.fill("Breaks", "07:20-07:30")
    tab.tick(LIVE)
    tab.press("Use this day")
    day = day_in(tab)
    assert ([day.clock.span(slot, slot) for slot in day.breaks], day.loading) == (["07:20–07:30"], "live")


def test_a_shared_closure_becomes_a_break_of_the_terminal_and_undo_keeps_the_box_true(tab):
    tab.load(SHUT_AT_HALF_PAST)
    tab.open_tab("Terminals")
    tab.sees("Every door is closed 06:30–07:00.")
    tab.press("Make it a break")
    tab.hides("Every door is closed")
    tab.tick(LIVE)
    tab.sees("a break 06:30–07:00 and loading as goods come.")
    tab.press("Undo")
    assert (tab.find(LIVE, "checkbox").value, day_in(tab).loading) == (False, "staged")


def test_breaks_and_loading_are_quick_changes(tab):
    tab.plan(SHUT_AT_HALF_PAST)
    tab.go("What if")
    tab.open_tab("Quick changes")
    for change, stay in (("Load as goods come", (3, 4)), ("Make the shared closure a break", (3, 4))):
        tab.choose("Change", change)
        tab.press("Apply and solve")
        assert tab.bars("quick_b")["O1"] == stay
    tab.choose("Change", "Change the breaks")
    tab.fill("Breaks", "06:30-07:30")
    tab.press("Apply and solve")
    assert tab.bars("quick_b")["O1"] == (1, 4)


def test_a_day_with_destinations_is_never_short_and_its_freight_opens_the_next(tab):
    tab.upload({"day.json": day_to_json(NIGHT)})
    tab.sees("2 destinations, 3 doors. Freight 17, room for 13.")
    tab.press("Use this day")
    seen = tab.text + tables_text(tab)
    tab.press("Plan this day")
    tab.sees("Both departures are on time, 8 units are left behind and trucks spend")
    tab.unfold("Proved best")
    tab.sees("8 units left behind: 5 for York and 3 for Leeds. Trucks go 69% full.")
    assert "Too late for Y1" in tables_text(tab)
    tab.open_tab("Stock")
    assert not re.findall("short|surplus|demand", seen + tab.text + tables_text(tab), re.I)
    tab.upload({"next.json": day_to_json(replace(NIGHT, date="2099-01-02"))})
    tab.sees("Left behind, and still to go: 5 for York and 3 for Leeds.")
    tab.tick(next(box.label for box in tab.all("checkbox") if box.label.startswith("Open with the 8 units")))
    tab.sees("Freight 25, room for 13.")


def test_a_vehicle_in_two_places_is_a_warning_of_its_own(tab):
    tab.plan(BACK_TOO_SOON)
    [warning] = (text.value for text in tab.all("html") if "AB 77 is still on site" in text.value)
    assert "<b>Warning:</b>" in warning and "Proved best" not in warning


def test_replan_takes_less_room_another_departure_and_a_whole_vehicle_cancelled(tab):
    tab.plan(NIGHT)
    tab.go("Replan")
    assert "L1 (outbound)" not in tab.find("Arriving late", "multiselect").options
    tab.choose("Other loads", "Y1 (outbound)")
    tab.fill("Quantity", 3)
    tab.choose("Cancelled trucks", "Van (inbound)")
    tab.find("A vehicle still comes for that", "checkbox").uncheck()
    tab.tick("A truck with no booking")
    tab.fill("Unbooked truck's name", "Y2")
    tab.choose("Direction", "outbound")
    tab.choose("Its destination", "York")
    tab.press("Replan")
    assert {truck.id: truck.room for truck in day_in(tab).outbound} == {"Y1": 3, "Y2": 6}
    tab.sees("Left behind: 7 for Leeds.")


def test_a_half_loaded_truck_that_stalls_has_its_longer_stay_in_the_day(tab):
    tab.plan(day_of([6, (2, {"arrival": 4})], [(8, {"duration": 4})], loading="live"))
    tab.go("Replan")
    tab.fill("The time is now", "07:00")
    tab.choose("Arriving late", "I2 (inbound)")
    tab.choose("Now arrives at", "08:00")
    tab.press("Replan")
    tab.sees("O1 stays at its door until")
    view = tab.app.session_state.workspace.fresh_view
    assert check(view.day, view.plan) == []


def test_no_start_in_a_break_is_offered(tab):
    tab.go("Replan")
    tab.open_tab("Move a truck by hand")
    times = tab.find("To start at", "selectbox").options
    assert times[times.index("11:30") + 1] == "12:30"


def test_mixed_doors_are_counted_beside_the_others(tab):
    tab.choose("Model", "fcfs")
    tab.plan(sample("groupage_night"), "Not proved")
    tab.fill("Mixed doors", 3)
    assert [door.use for door in day_in(tab).doors].count("both") == 3


@pytest.mark.slow
def test_the_what_ifs_tell_what_is_left_behind(tab):
    tab.plan(NIGHT)
    tab.press("One more door?")
    tab.sees("None of them ships any more")
    tab.go("What if")
    tab.open_tab("How many doors?")
    tab.press("Try these doors")
    tab.sees("are enough")
    tab.open_tab("How many workers?")
    tab.press("Try these crews")
    assert "8 left behind" in tab.all("dataframe")[0].value.to_csv()
    tab.open_tab("Delays")
    tab.sees("goes on a later one")
