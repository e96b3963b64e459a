"""Every page and tab is drawn: with a plan, and with whatever it may have to do without."""

import pytest

from crossdock import Pin
from crossdock.analysis.edits.building import with_places
from crossdock.ui.shell.frame import PAGES
from tests.days import day_of

# By page and tab: what it says with the sample's plan, and of a day that is not yet planned.
TOLD = {
    "Plan the day": {
        None: (
            "trucks spend 36 h 30 min on site",
            "No plan yet. 1 inbound and 1 outbound truck",
        )
    },
    "Loads and doors": {
        "Upload": ("12 inbound and 13 outbound trucks", "1 inbound and 1 outbound truck"),
        "Terminals": ("Inbound: In 1–In 3.", "Inbound: In 1."),
        "Samples": ("Night hub",) * 2,
        "Generate": ("Kind of day",) * 2,
        "Templates and download": ("This day (JSON)",) * 2,
    },
    "What if": {
        "What would help most?": ("Plan every day.", "See what planning"),
        "How many doors?": ("planned again for each number of doors",) * 2,
        "How many workers?": ("planned again for each size of crew", "No plan yet."),
        "Appointments": ("a later appointment", "No plan yet."),
        "Quick changes": ("Changes add up.", "No plan yet."),
        "Delays": ("Of 500 simulated days", "No plan yet."),
    },
    "Today": {None: ("No plan is published yet.",) * 2},
    "Replan": {
        "News": ("taken as followed", "No plan yet. Replan plans the whole day"),
        "Move a truck by hand": ("This is where it is planned.", "can be moved once the day has a plan"),
    },
    "Review": {
        "Upload a log": ("give the columns Arrived, Started and Finished",) * 2,
        "Days recorded in Today": ("No day has been recorded yet.",) * 2,
        "Sample month": ("Generated data",) * 2,
    },
    "Scenarios": {
        "Saved": ("Nothing is saved yet.",) * 2,
        "Compare two": ("Nothing to compare yet.",) * 2,
        "Recent unsaved work": ("Only this browser can open this work.",) * 2,
        "Deleted": ("Nothing is deleted.",) * 2,
    },
    "Benchmark": {None: ("No runs yet.",) * 2},
}
TITLES = [title for title, _ in PAGES.values()]


@pytest.mark.parametrize("is_planned", [True, False], ids=["planned", "not planned"])
@pytest.mark.parametrize("title", TITLES)
def test_each_tab_of_each_page_is_drawn(tab, title, is_planned):
    if not is_planned:
        tab.load(day_of([5], [5]))
    tab.go(title)
    for name, (with_a_plan, without) in TOLD[title].items():
        if name:
            tab.open_tab(name)
        tab.sees(with_a_plan if is_planned else without)


def test_the_pages_that_need_a_plan_say_that_none_is_possible(tab):
    tab.plan(day_of([(5, {"pin": Pin(4)})], [(5, {"leaves_by": 2})]), "No plan is possible")
    assert not tab.all("plotly_chart")
    tab.go("Replan")
    tab.sees("No plan is possible")
    tab.go("What if")
    tab.open_tab("Delays")
    tab.sees("No plan is possible")
    tab.press("Change the day")
    tab.sees("Upload your loads")


def test_each_tab_under_the_chart_is_drawn(tab):
    tab.plan(with_places(day_of([4], [5], shortage="ship_short"), 2, 5, 30))
    for name, words in {
        "Short trucks": "When goods are short",
        "Stock": "Products",
        "Trucks": "Download as CSV",
        "Transfer list": "What the crew moves",
        "Against no planning": "never leaves a door idle",
        "Floor": "Goods travel",
        "Playback": "Green goods are crossing the floor",
    }.items():
        tab.open_tab(name)
        tab.sees(words)


def test_each_tab_of_the_extra_rules_is_drawn_once_they_are_unfolded(tab):
    tab.go("Loads and doors")
    tab.hides("Write times as")
    tab.unfold("Extra rules:")
    for name, words in {
        "Trucks": "Write times as",
        "Doors": "Write kinds as",
        "Building": "Place the doors",
        "Terminal": "Trucks, breaks and closures keep their clock times",
        "Reserved goods": "addressed to one outbound truck",
        "Detention": "Free hours",
    }.items():
        tab.open_tab(name)
        tab.sees(words)
    tables = len(tab.all("dataframe"))
    tab.open_tab("Opening stock")
    assert len(tab.all("dataframe")) == tables + 1
