"""What the reports and printouts say of a night with a break, live loading, a reload and destinations."""

import io
import re

import openpyxl
import pytest

from crossdock import replan, sample, solve
from crossdock.analysis.edits.changes import with_truck, with_trucks
from crossdock.report.formats import FORMATS
from crossdock.report.issue import Issue
from tests.days import AWKWARD_NAMES
from tests.examples import AWKWARD_NIGHT, BACK_TOO_SOON, NIGHT
from tests.report.test_formats import contents
from tests.report.test_printouts import papers, words

LEAD = "8 units left behind: 5 for York and 3 for Leeds. Trucks go 69% full."


def book_of(day):
    return openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(contents(day))))


def body_of(day):
    return re.sub("<script.*?</script>", "", FORMATS[".html"].write(contents(day)).decode(), flags=re.S)


def test_the_report_leads_with_what_is_left_behind_and_calls_nothing_short():
    text = words(body_of(NIGHT))
    assert (
        text.index(LEAD)
        < text.index("Against first come")
        < text.index("No room: 10 to go")
        < text.index("How full")
    )
    assert "A vehicle that reloads counts once. A dropped trailer has none" in text
    assert not re.search("short|surplus|fill rate", text, re.I)


def test_the_workbook_leads_with_it_too_and_shows_the_pause():
    book = book_of(NIGHT)
    assert book.sheetnames == [
        "Summary",
        "Left behind",
        "Departures",
        "Doors by time",
        "Trucks",
        "Transfer list",
        "Stock",
    ]
    assert "8 units are left behind" in book["Summary"]["A2"].value
    assert book["Summary"]["A3"].value == LEAD
    assert list(book["Doors by time"].values)[3] == ("07:00–07:30", "break", "paused", "break")


def test_a_warning_stands_out():
    assert '<p class="warning"><b>Warning:</b> AB 77 is still on site' in body_of(BACK_TOO_SOON)
    cell = book_of(BACK_TOO_SOON)["Summary"]["A3"]
    assert cell.value.startswith("Warning: AB 77") and cell.font.bold


def test_the_printouts_say_who_goes_where_and_what_goes_on_when():
    by_door, gate, sheets = map(words, papers(NIGHT, solve(NIGHT)).values())
    assert "Break 07:00–07:30" in by_door and "06:30–08:30 ‖ L1 Ash, to Leeds" in by_door
    assert "Van Ash In 1 06:00 06:30 Unload Stays to reload, as L1: Out 1 at 06:30" in gate
    assert "L1 Ash Leeds Out 1 06:30 08:30 Reload Already on site, as Van" in gate
    assert "Trunk In 1 07:30 08:00 Unload Dropped trailer" in gate
    assert "L1 Ash, to Leeds Reload 06:30: 3 from Van (In 1). 07:30: 4 from Trunk (In 1). In all 7" in sheets
    assert "4 to Leeds for L1 (Out 1); 3 for Leeds to stay on the floor." in sheets
    # Out 2 has no truck by then.
    assert sheets.count("07:00–07:30 Break") == 2


def test_a_day_with_none_of_this_prints_none_of_it():
    day = sample("six_trucks")
    text = " ".join(map(words, papers(day, solve(day)).values()))
    assert not re.search("carrier|break|reload|dropped|room|‖", text, re.I)


def changes(day, changed):
    plan = solve(day).plan
    new = replan(day, plan, 1, changed=changed, fewest_moves=True)
    return words(papers(new.day, new.result, Issue(2, (day, plan)))["changes_revision_2.html"])


def test_the_change_sheet_has_a_truck_whose_freight_or_vehicle_changes():
    sheet = changes(NIGHT, with_trucks(NIGHT, {("inbound", "Van"): None}))
    assert "06:30–08:30 at Out 1 06:30–08:30 at Out 1 comes empty, takes 4, not 7" in sheet
    assert "Now left behind: 5 for York and 3 for Leeds" not in sheet
    sheet = changes(NIGHT, with_trucks(NIGHT, {("outbound", "L1"): None}))
    assert "leaves without reloading" in sheet and "Now left behind: 10 for Leeds and 5 for York." in sheet


def test_a_truck_moved_across_a_break_does_not_take_longer():
    day = with_trucks(NIGHT, {("outbound", "L1"): None, ("inbound", "Trunk"): None})
    day = with_truck(day, ("inbound", "Van"), duration=2)
    sheet = changes(day, with_truck(day, ("inbound", "Van"), arrival=2))
    assert "06:30–08:00 at In 1 30 min later, stays through the break" in sheet


def test_carriers_and_destinations_stay_text():
    result = solve(AWKWARD_NIGHT)
    empty = with_trucks(
        AWKWARD_NIGHT, dict.fromkeys(key for key in AWKWARD_NIGHT.by_key if key[0] == "outbound")
    )
    printed = papers(AWKWARD_NIGHT, result, Issue(2, (empty, solve(empty).plan)))
    for page in (*printed.values(), FORMATS[".html"].write(contents(AWKWARD_NIGHT)).decode()):
        assert "&lt;b&gt;x&lt;/b&gt;" in page and "<b>x</b>" not in page
    book = book_of(AWKWARD_NIGHT)
    assert {cell.value for cell in book["Departures"]["B"]} > set(AWKWARD_NAMES)
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}
    assert ",=1+1" not in FORMATS[".csv"].write(contents(AWKWARD_NIGHT)).decode()


@pytest.mark.slow
def test_planning_pays_on_the_sample_night():
    night = contents(sample("groupage_night"))
    assert night.result.status == "optimal"
    assert re.match(r"leaves \d\d fewer units behind, and saves \d h", night.gain)
