"""The Review page, and what its measured figures change."""

from dataclasses import replace

from crossdock import Detention, solve
from crossdock.core.door import make_doors
from crossdock.core.terminal import Terminal
from crossdock.io.store import Store, Work
from crossdock.review.sources import sample_month
from crossdock.ui.review import asking
from tests.days import day_of
from tests.review.logs import TWO_DAYS, logged


def upload(tab, text=TWO_DAYS):
    tab.go("Review")
    tab.all("file_uploader")[0].set_value([("log.csv", text.encode(), "text/plain")])
    tab.settle()


def test_an_uploaded_log_is_reviewed_and_its_delays_replace_the_assumed_ones(tab):
    upload(tab)
    tab.sees("How many doors are there?")
    tab.fill("Inbound doors", 1)
    tab.fill("Outbound doors", 1)
    tab.sees("2 days with 5 trucks")
    tab.press("Review these days")
    tab.sees(
        "Trucks spent 7 h 30 min on site in 2 days, and planning with hindsight would have saved 2 h 10 min"
    )
    assert tab.traces("review_days")["What happened"]["y"] == [6.5, 1]
    assert "Each day" in tab.download("Download the report")[1]
    tab.open_tab("Stays")
    tab.choose("Carrier", "=South")
    tab.hides("Only those with detention")
    assert "Amount" not in tab.download("Download as CSV")[1]
    assert "$" not in tab.download("Download the report")[1].rpartition("<h2>Carriers")[2] + tab.text
    tab.go("What if")
    tab.open_tab("Delays")
    tab.sees("These delays are assumed.")
    tab.go("Review")
    tab.open_tab("Measured delays and rates")
    tab.press("Use as the terminal's")
    tab.sees("These are now the figures of the current day's terminal.")
    tab.go("What if")
    for question in ("Delays", "Appointments"):
        tab.open_tab(question)
        tab.sees("These delays are the terminal's measured ones.")
        assert [field.value for field in tab.all("number_input") if "late" in str(field.key)] == [20, 15]
    tab.fill("Trucks that are late (%)", 50)
    tab.sees("These delays are assumed. As measured, 20% of trucks are late, by 15 min.")


def test_a_saved_terminal_keeps_the_measured_figures_and_another_day_is_left_alone(tab):
    Store().terminals.save_new("Leeds", Terminal(make_doors(1, 1), name="Leeds"))
    upload(tab)
    tab.choose("Terminal", "Leeds")
    tab.press("Review these days")
    tab.open_tab("Measured delays and rates")
    tab.press("Use as the terminal's")
    tab.sees("These are now the figures of the terminal 'Leeds'.")
    assert Store().terminal("Leeds").settings["late_percent"] == 20
    assert tab.app.session_state.workspace.day.late_percent is None


def test_loads_without_actual_times_get_a_remedy_and_no_flag(tab):
    upload(tab, "Truck,Direction,Product,Quantity\nA,inbound,Rice,5\nB,outbound,Rice,5\n")
    tab.sees("no column holds actual times")
    tab.hides("--column")


def test_the_days_that_today_recorded_are_reviewed_for_another_aim_too(tab):
    day, store = (
        day_of([(5, {"arrival": 2})], [5], date="2027-03-01").with_tariff(Detention()),
        Store().published,
    )
    published = store.publish(Work(day, day, solve(day)), 0)
    store.record(published.id, logged(day, I1="06:30 08:30 09:00", O1="06:00 09:00 09:30").log)
    tab.go("Review")
    tab.open_tab("Days recorded in Today")
    tab.press("Review these days")
    tab.sees("Trucks spent 6 h on site in 1 day")
    tab.choose("The plans' aim", "Least detention cost")
    tab.press("Review again")
    tab.sees("with hindsight saves 4 h 30 min on site and $ 100 in detention.")
    tab.open_tab("Stays")
    tab.tick("Only those with detention")
    assert len(tab.download("Download as CSV")[1].splitlines()) == 3
    tab.press("Review other days")
    tab.sees("What happened on past days")


def test_the_sample_month_is_labelled_and_its_figures_are_kept_from_a_real_day(tab, monkeypatch):
    first = sample_month()[0]
    few = dict(list(first.log.items())[:3])
    day = replace(first.day, inbound=[first.day.by_key[key] for key in few], outbound=[])
    monkeypatch.setattr(asking, "sample_month", lambda: [replace(first, day=day, log=few)])
    tab.load(day_of([5], [5]))
    tab.go("Review")
    tab.open_tab("Sample month")
    tab.press("Review the sample month")
    tab.sees("Generated data")
    name, report = tab.download("Download the report")
    assert name.startswith("generated_") and "Generated data" in report
    tab.open_tab("Measured delays and rates")
    tab.sees("offered only to a sample day")
