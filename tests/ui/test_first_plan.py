"""What an upload's first plan aims at, and what its page shows."""

import re
from dataclasses import replace

from crossdock import Detention, day_to_json
from crossdock.core.door import make_doors
from crossdock.core.terminal import Terminal
from crossdock.io.day_json import day_from_json
from crossdock.io.day_tables import with_settings
from crossdock.io.store import Store
from tests.days import day_of

MATRICES = {
    "A.csv": "Product,I1,I2\nTea,0,4\nRice,10,0\nOil,0,1\n",
    "B.csv": "Product,O1,O2\nTea,4,0\nRice,0,10\nOil,1,0\n",
}
ARRIVALS = "Truck,Direction,Product,Quantity,Arrival\nA,inbound,Rice,5,07:00\nB,outbound,Rice,5,08:00\n"
DUE = "Truck,Direction,Product,Quantity,Arrival,Due\nA,inbound,Rice,5,07:00,\nB,outbound,Rice,5,08:00,10:00\n"


def used(tab, files):
    tab.upload(files)
    tab.press("Use this day")
    return tab.app.session_state.workspace.day


def test_an_upload_gets_the_aim_that_its_data_asks_for_and_not_yesterdays(tab):
    assert used(tab, {"a.csv": ARRIVALS}).objective == "dwell"
    workspace = tab.app.session_state.workspace
    # The break makes the current day's terminal the next upload's.
    workspace.change(replace(workspace.day, breaks={20}))
    day = used(tab, {"b.csv": DUE})
    assert day.objective == "lateness" and day.breaks
    workspace.change(replace(day, objective="makespan"))
    assert used(tab, {"c.csv": DUE}).objective == "makespan"
    assert used(tab, MATRICES).objective == "flow"


def test_a_files_own_aim_counts_for_more(tab):
    day = day_of([5], [(5, {"due": 3})])
    assert used(tab, {"day.json": day_to_json(day)}).objective == "lateness"
    tab.load(day)
    tab.open_tab("Templates and download")
    text = tab.download("This day (JSON)")[1]
    assert used(tab, {"day.json": text}).objective == "flow"


def test_a_new_browser_starts_in_the_saved_terminal_whose_aim_counts_if_the_day_can_use_it(tab):
    terminals = Store().terminals
    terminals.save_new("Leeds", Terminal(make_doors(5, 4), {"objective": "dwell"}, "Leeds"))
    day = used(tab, {"a.csv": DUE})
    assert (day.terminal, len(day.doors), day.objective) == ("Leeds", 9, "dwell")
    terminals.save_over(
        terminals.named("Leeds"), Terminal(make_doors(5, 4), {"objective": "lateness"}, "Leeds")
    )
    assert used(tab, MATRICES).objective == "flow"


def test_two_matrices_show_the_papers_figures_and_nothing_that_they_cannot_have(tab):
    day = used(tab, MATRICES)
    for kept in (day, day_from_json(day_to_json(day)), with_settings(day, slot_minutes=15).day):
        assert kept.products == ("Tea", "Rice", "Oil")
    tab.press("Plan this day")
    tab.sees("Proved best: objective 2, bound 2. Planned by the auto model in")
    assert tab.find("Products", "multiselect").value == ["Tea", "Rice", "Oil"]
    for name in ("Trucks", "Against no planning"):
        tab.open_tab(name)
        shown = tab.text + "".join(table.value.to_csv() for table in tab.all("dataframe"))
        assert not re.search(r"\b(late|due|detention|publish)\b|\$|\d{4}-\d\d", shown, re.I)


def test_money_shows_once_a_tariff_is_set_even_if_it_is_the_default(tab):
    tab.choose("Aim", "Least detention cost")
    tab.press("Solve")
    tab.sees("Set your tariff")
    tab.unfold("Proved best")
    tab.hides("$")
    tab.unfold("Download")
    assert (
        "$" not in tab.download("Report to print (HTML)")[1].rpartition("<body>")[2].partition("<script")[0]
    )
    tab.go("Loads and doors")
    tab.unfold("Extra rules:")
    tab.open_tab("Detention")
    tab.press("Lei 13.103/2015 (Brazil), April 2025")
    tab.sees('counts "a tonne-hour or fraction"')
    assert float(tab.app.session_state.workspace.day.detention.rate) == 2.41
    tab.press("No tariff")
    tab.press("Apply")
    assert tab.app.session_state.workspace.day.detention == Detention()
    tab.press("Plan this day")
    tab.sees("detention costs $ ")
    tab.hides("Set your tariff")
