"""The tutorial's steps, followed in the dashboard, and the glossary's words, looked for on its screens."""

import json
import re
from pathlib import Path

from tests.days import day_of
from tests.ui.driving import Tab
from tests.ui.test_today import Phone

ROOT = Path(__file__).parents[1]
TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
GLOSSARY = (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8")
MATRICES = {
    name: (ROOT / "sample_data" / "tutorial" / name).read_text(encoding="utf-8")
    for name in ("inbound.csv", "outbound.csv")
}
# What the screens would say if they had a second word for "time on site", "worker", "aim" or "due".
OTHER_WORDS = re.compile(r"\b(truck time|dwell|person|people|staff|goal|deadline)\b", re.I)


def test_the_tutorial_shows_the_files_that_it_links():
    assert re.findall(r"^```csv\n(.*?)^```", TUTORIAL, re.S | re.M) == list(MATRICES.values())


def test_each_step_of_the_tutorial_says_what_it_quotes():
    quotes = re.findall(r"^ *> (.*)", TUTORIAL, re.M)
    tab = Tab()
    tab.upload(MATRICES)
    tab.fill("Doors a side", 1)
    tab.sees(quotes.pop(0))

    tab.press("Use this day")
    tab.press("Plan this day")
    tab.sees(quotes.pop(0))
    tab.sees(quotes.pop(0))
    assert [tab.bars()[truck] for truck in ("Dairy", "Orchard", "Bakery")] == [(1, 1), (2, 2), (3, 3)]

    tab.press("One more door?")
    tab.sees(quotes.pop(0))
    tab.go("What if")
    tab.press("Try every lever")
    tab.sees(quotes.pop(0))

    tab.go("Replan")
    tab.fill("The time is now", "06:30")
    tab.choose("Arriving late", "Orchard (inbound)")
    tab.choose("Now arrives at", "08:00")
    tab.press("Replan")
    assert quotes
    for quote in quotes:
        tab.sees(quote)


def test_the_screens_and_the_paper_use_the_words_of_the_glossary():
    shown = "\n".join(screens_and_paper())
    terms = re.findall(r"^\| \*\*(.+?)\*\*", GLOSSARY, re.M)
    assert terms and len(set(terms)) == len(terms)
    missing = [term for term in terms if not re.search(rf"\b{term}s?\b", shown, re.I)]
    assert not missing, ", ".join(missing)
    assert OTHER_WORDS.findall(shown) == []


def screens_and_paper():
    tab = Tab()

    def look():
        words = [tab.text]
        for table in tab.all("dataframe"):
            labels = (column.get("label", "") for column in json.loads(table.proto.columns).values())
            words += [*map(str, table.value.columns), *filter(None, labels)]
        return "\n".join([*words, *(option for box in tab.all("selectbox") for option in box.options)])

    yield look()
    tab.open_tab("Against no planning")
    yield look()
    tab.unfold("Publish")
    tab.press("Publish this plan")
    yield Phone().text

    tab.go("What if")
    yield look()
    tab.open_tab("Appointments")
    yield look()

    tab.go("Loads and doors")
    tab.unfold("Extra rules")
    for name in ("Trucks", "Doors", "Terminal", "Detention"):
        tab.open_tab(name)
        yield look()

    tab.go("Replan")
    tab.fill("The time is now", "08:00")
    tab.choose("Arriving late", "Dairy 2 (inbound)")
    tab.press("Replan")
    yield look()
    tab.open_tab("Move a truck by hand")
    yield look()

    tab.plan(day_of([5], [4, 4]))
    yield look()
    tab.unfold("Download")
    yield tab.download("Gate list")[1]

    tab.plan(day_of([5], [6], shortage="ship_short"))
    yield look()

    to_leeds = {"destination": "Leeds", "room": 2}
    tab.plan(day_of([{"Leeds": 5}], [({}, to_leeds)], (1, 0, 1), shortage="ship_short"))
    yield look()
