"""The floor, the crew and the appointments."""

from playwright.sync_api import expect

from crossdock import day_to_json
from tests.days import day_of


def plan(tab, folder, day, verdict="Proved best"):
    (path := folder / "day.json").write_text(day_to_json(day))
    tab.load(path)
    tab.press("Plan this day")
    tab.sees(verdict)


def test_doors_get_places_and_the_floor_shows_the_travel(tab, tmp_path):
    plan(tab, tmp_path, day_of([{"Pallets": 100}], [{"Pallets": 100}]))
    expect(tab.page.get_by_role("tab", name="Floor")).to_have_count(0)
    tab.go("Loads and doors")
    tab.page.get_by_text("Extra rules:").click()
    tab.open_tab("Building")
    tab.page.get_by_label("Building's width (m)").fill("0")
    tab.press("Place the doors")
    tab.sees("The building's width is '0'")
    tab.page.get_by_label("Building's width (m)").fill("25")
    tab.press("Place the doors")
    tab.sees("25 m across")
    tab.press("Plan this day")
    tab.sees("Travel (pallet-km)")
    tab.open_tab("Floor")
    tab.sees("Goods travel 2.50 pallet-km")
    assert tab.traces("floor")["Doors"]["text"] == ["<b>In 1</b><br>1 truck", "<b>Out 1</b><br>1 truck"]
    tab.open_tab("Playback")
    assert tab.traces("playback")["Crossing"]["customdata"] == [100]
    tab.page.locator(".st-key-playback .updatemenu-button", has_text="Play").click()
    tab.sees("Outbound: 1 of 1 gone")


def test_one_more_worker_and_a_crew_sweep(tab, tmp_path):
    plan(tab, tmp_path, day_of([(5, {"duration": 4})] * 4, [], (4, 1), objective="dwell", crew=2))
    tab.press("One more door or worker?")
    tab.sees("One more worker saves 2 h of truck time and $ 100 in detention")
    tab.press("Close")
    expect(tab.page.get_by_text("One more worker saves")).to_have_count(0)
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


def test_the_appointment_list(tab, tmp_path):
    plan(tab, tmp_path, day_of([(5, {"arrival": 7})], [5]))
    tab.go("What if")
    tab.open_tab("When should trucks come?")
    tab.sees("2 h 30 min in the yard and $ 75 in detention")
    tab.sees("With random delays")
    with tab.page.expect_download() as download:
        tab.page.get_by_test_id("stDownloadButton").filter(visible=True).click()
    date = download.value.suggested_filename.removeprefix("appointments_").removesuffix(".csv")
    times = ",".join(f"{date} {time}" for time in ("08:30", "06:00", "09:00", "09:30"))
    assert f"O1,outbound,{times},Out 1" in download.value.path().read_text(encoding="utf-8")
    tab.fill("Buffer before the door (min)", 180)
    tab.sees("No appointment needs to change")


def test_a_door_gets_no_credit_for_what_solving_alone_saves(tab, tmp_path):
    day = day_of([(5, {"duration": 4}), (5, {"duration": 4})], [(5, {"duration": 4}), 5], doors=(2, 1))
    tab.choose("Model", "fcfs")
    plan(tab, tmp_path, day, "Planned by the fcfs model")
    tab.press("One more door?")
    tab.sees("Solving again, with nothing added, saves 1 h 30 min of truck time")
    tab.sees("One more inbound door makes no difference")
    tab.choose("Model", "auto")
    tab.press("Solve")
    tab.sees("Against this plan:")
    tab.sees("One more inbound door makes no difference")
