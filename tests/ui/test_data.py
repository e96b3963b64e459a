"""The page "Loads and doors"."""

import json
import re
from dataclasses import replace

import pytest

from crossdock import Detention, day_to_json
from crossdock.core.door import make_doors
from crossdock.core.terminal import Terminal
from crossdock.io.day_json import day_from_json
from crossdock.io.day_tables import with_settings
from crossdock.io.samples import app_folder
from crossdock.io.store import Store
from crossdock.solvers.solve import MODELS
from tests.days import day_of
from tests.examples import WEEK
from tests.ui.driving import Tab

SAMPLES = app_folder() / "sample_data"
HEADER = "Kierunek,Pojazd,Towar,Ilość,Awizacja,Uwagi\n"
MONDAY = (
    HEADER
    + "in,WX 101,Tea,12,07:00,\nin,WX 102,Salt,5,07:30,\nout,KR 7,Tea,12,09:00,\nout,KR 7,Salt,5,09:00,\n"
)
TUESDAY = HEADER + "in,WX 330,Oil,8,08:00,Call first\nout,KR 9,Oil,8,10:30,\n"
MATRICES = {
    "A.csv": "Product,I1,I2\nTea,0,4\nRice,10,0\nOil,0,1\n",
    "B.csv": "Product,O1,O2\nTea,4,0\nRice,0,10\nOil,1,0\n",
}
ARRIVALS = "Truck,Direction,Product,Quantity,Arrival\nA,inbound,Rice,5,07:00\nB,outbound,Rice,5,08:00\n"
DUE = "Truck,Direction,Product,Quantity,Arrival,Due\nA,inbound,Rice,5,07:00,\nB,outbound,Rice,5,08:00,10:00\n"
MINUTES = "Minutes at the door for an average truck"
PLATES = (
    "Direction,Truck,Product,Quantity,Arrival\n"
    "in,SN70 GDS,Tea,10,07:00\nin,SN70 FDT,Tea,30,09:15\nout,SN72 BSJ,Tea,20,12:00\nout,SN72 KKF,Tea,20,20:00\n"
)


def test_each_model_is_obeyed_from_the_upload_page(tab):
    tab.upload(
        {name: (SAMPLES / name).read_text(encoding="utf-8") for name in ("inbound.csv", "outbound.csv")}
    )
    tab.sees("Understood")
    assert [button.label for button in tab.all("button") if button.proto.type == "primary"] == [
        "Use this day"
    ]
    tab.press("Use this day")
    assert any(re.search('role="heading"[^>]*>inbound and outbound', text.value) for text in tab.all("html"))
    tab.hides("Model")
    tab.press("Plan this day")
    for model in reversed(MODELS):
        tab.choose("Model", model)
        tab.go("Loads and doors")
        tab.press("Plan this day")
        tab.sees(re.compile(rf"objective 3, bound 3. Planned by the {model} model in [0-9.]+ s"))
    tab.choose("Model", "paper1")
    tab.go("Loads and doors")
    tab.open_tab("Samples")
    tab.press("Night hub")
    tab.sees("The solve did not run")
    tab.choose("Model", "fcfs")
    tab.fill("Time limit (s)", 0.5)
    tab.press("Solve")
    tab.unfold("Not proved")
    tab.sees("Planned by the fcfs model")
    tab.go("Replan")
    tab.hides("Time limit")
    tab.press("Replan")
    assert tab.app.session_state.workspace.work.result.model == "auto"


def test_a_bad_upload_keeps_the_day_and_does_not_block_the_next(tab):
    tab.upload({"bad.csv": "direction,truck,product,quantity\nin,I1,Rice,four\n"})
    tab.sees("bad.csv, row 2, column D (quantity): 'four' is not a number")
    tab.sees("12 inbound and 13 outbound trucks")
    tab.upload({"good.csv": "direction,truck,product,quantity\nin,I1,Rice,4\n"})
    tab.sees("Understood")


def test_one_correction_is_remembered_for_the_next_export(tab):
    tab.upload({"monday.csv": MONDAY})
    tab.sees("the plan does not use 'Awizacja' (times, such as '07:00')")
    tab.choose("Role of column E", "Arrival")
    tab.sees("Supply 17, demand 17. First arrival 07:00, last 09:00.")
    tab.press("Use this day")
    tab.press("Plan this day")
    tab.sees("Proved best")
    assert tab.bars() == {"WX 101": (3, 3), "WX 102": (4, 4), "KR 7": (7, 7)}

    later = Tab()
    later.upload({"tuesday.csv": TUESDAY})
    later.sees("Supply 8, demand 8. First arrival 08:00, last 10:30.")
    later.hides("Check before you plan")
    later.press("Use this day")
    later.sees("tuesday")


def test_the_readers_questions_are_asked_in_place_and_name_no_flags(tab):
    tab.upload({"week.csv": WEEK})
    tab.sees("Choose the decimal mark.")
    tab.hides("--")
    tab.choose("Numbers look like", "1.250,5")
    tab.sees("The files hold 2 days")
    tab.choose("Day to plan", "2027-04-13")
    tab.sees("Supply 13,000, demand 13,000.")
    tab.sees("<img src=b>")


def test_one_tick_undoes_the_reloads_and_a_column_can_be_the_carrier(tab):
    label = "The same name on both sides is two vehicles"
    export = "Direction,Truck,SKU,Qty,ETA,Firm\nin,AB 77,Tea,4,07:00,Ash\nout,AB 77,Tea,4,08:00,Ash\n"
    tab.upload({"apart.csv": export.replace("out,AB 77", "out,CD 88")})
    tab.hides(label)
    tab.upload({"same.csv": export})
    tab.sees("unloaded and then reloaded in one stay: 'AB 77'.")
    tab.choose("Role of column F", "Carrier")
    assert {"Destination", "Live or drop", "Pallet spaces"} < {
        *tab.find("Role of column F", "selectbox").options
    }
    tab.tick(label)
    tab.hides("in one stay")
    assert tab.find(label, "checkbox").value
    tab.press("Use this day")
    [truck] = tab.app.session_state.workspace.day.outbound
    assert (truck.reloads, truck.carrier) == ("", "Ash")


def test_one_site_is_chosen_in_the_preview_and_remembered(tab):
    export = "Site,Direction,Truck,Product,Quantity,Arrival\n" + "".join(
        f"{site},in,{site} 1,Tea,{units},07:00\n{site},out,{site} 2,Tea,{units},09:00\n"
        for site, units in (("North", 10), ("South", 8))
    )
    tab.upload({"monday.csv": export})
    tab.sees("If they are sites, choose one")
    tab.choose("Site to plan", "South")
    tab.sees("Supply 8, demand 8")
    assert "1 truck, quantity 8" in tab.all("plotly_chart")[0].proto.spec
    tab.press("Use this day")
    tab.upload({"tuesday.csv": export.replace(",8,", ",6,")})
    tab.sees("Supply 6, demand 6")


def test_two_matrices_get_no_time_line(tab):
    tab.upload(
        {name: (SAMPLES / name).read_text(encoding="utf-8") for name in ("inbound.csv", "outbound.csv")}
    )
    tab.sees("Understood")
    assert not tab.all("plotly_chart")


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


def day_in(tab):
    return tab.app.session_state.workspace.day


def test_the_old_day_cannot_be_planned_while_an_upload_waits(tab):
    tab.upload({"A.csv": MATRICES["A.csv"]})
    tab.hides("Plan this day")
    tab.attach("B.csv", MATRICES["B.csv"], 1)
    for unasked in ("Plan this day", MINUTES, "Your doors"):
        tab.hides(unasked)
    tab.press("Use this day")
    tab.sees("Plan this day")


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_list_with_no_durations_is_asked_for_one_until_its_terminal_knows(tab, is_saved):
    if is_saved:
        Store().terminals.save_new("Leeds", Terminal(make_doors(2, 2), {"slot_minutes": 15}, "Leeds"))
    tab.upload({"monday.csv": PLATES})
    tab.sees("How long does a truck take? The files do not say, so each takes 15 min.")
    tab.fill(MINUTES, 60)
    tab.sees("Trucks take 30 min to 1 h 30 min")
    tab.hides("each takes")
    tab.press("Use this day")
    assert [truck.duration for _, truck in day_in(tab).trucks()] == [2, 6, 4, 4]
    tab.upload({"tuesday.csv": PLATES.replace(",10,", ",20,")})
    tab.hides(MINUTES)
    tab.press("Use this day")
    assert [truck.duration for _, truck in day_in(tab).trucks()] == [4, 6, 4, 4]


def test_a_list_that_gives_durations_is_not_asked(tab):
    tab.upload({"a.csv": PLATES.replace("\n", ",15\n").replace("Arrival,15", "Arrival,Duration (min)")})
    tab.sees("Understood")
    tab.hides(MINUTES)


def test_doors_are_typed_in_the_preview_and_a_short_bar_has_its_plate_beside_it(tab):
    tab.upload({"monday.csv": PLATES})
    tab.fill("Your doors", "1-8")
    tab.sees("say what these doors are")
    tab.sees(MINUTES)
    tab.hides("Use this day")
    tab.fill("Your doors", "1-5 mixed")
    tab.sees("5 doors")
    tab.fill("Your doors", "1-8 inbound, 9-16 outbound")
    tab.sees("16 doors")
    tab.press("Use this day")
    assert [(door.id, door.use) for door in day_in(tab).doors] == [
        (str(number), "inbound" if number <= 8 else "outbound") for number in range(1, 17)
    ]
    tab.upload({"tuesday.csv": PLATES})
    tab.sees("How long does a truck take?")
    tab.press("Use this day")
    tab.press("Plan this day")
    [chart] = (chart for chart in tab.all("plotly_chart") if chart.key == "gantt")
    written = {text for trace in json.loads(chart.proto.spec)["data"] for text in trace.get("text", ())}
    assert {"SN70 GDS", "SN70 FDT", "SN72 BSJ"} <= written


def test_the_sample_says_so_the_objective_adds_up_and_another_model_asks_for_solve(tab):
    tab.sees("A sample. Upload yours under Loads and doors.")
    tab.upload(MATRICES)
    tab.fill("Doors a side", 1)
    tab.press("Use this day")
    tab.press("Plan this day")
    tab.hides("A sample")
    tab.sees("objective 3, bound 3.")
    tab.sees("The objective is the sum of the outbound trucks' last slots: 1 + 2.")
    tab.hides("Press Solve")
    tab.choose("Model", "fcfs")
    tab.sees("Press Solve to use fcfs. This result is from auto.")
    tab.press("Solve")
    tab.hides("Press Solve")
