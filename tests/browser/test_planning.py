import pytest
from playwright.sync_api import expect

from crossdock import day_to_json, generate
from crossdock.ui.state.jobs import _cores
from tests.browser.driving import Tab
from tests.days import AWKWARD_NAMES, awkward_day, day_of


def write(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def start_a_long_solve(tab, path):
    tab.load(path)
    tab.go("Plan the day")
    tab.fill("Time limit (s)", 600)
    tab.press("Solve")


@pytest.fixture
def long_day(tmp_path):
    return write(tmp_path, "long.json", day_to_json(generate(100, 80, 20, 10)))


def test_upload_two_matrices_and_solve(tab, tmp_path):
    tab.upload(write(tmp_path, "A.csv", "Product,I1,I2\nRice,10,0\nOil,0,4\n"))
    tab.sees("Now add the other file")
    second = write(tmp_path, "B.csv", "Product,O1,O2\nRice,6,4\nOil,0,4\n")
    tab.page.locator("input[type=file]").nth(1).set_input_files(second)
    tab.sees("Every truck is there at 06:00, and takes 30 min")
    tab.fill("Doors a side", 1)
    tab.press("Use this day")
    expect(tab.page.locator("button[kind=primary]").filter(visible=True)).to_have_text("Plan this day")
    tab.press("Plan this day")
    tab.sees("Proved best: 1.5 truck-hours until the outbound trucks are away")
    assert tab.bars() == {"I1": (1, 1), "O1": (1, 1), "I2": (2, 2), "O2": (2, 2)}
    stock = tab.page.locator(".st-key-stock .annotation-text")
    expect(stock).to_have_text(
        [
            "Rice: 10 in, 10 out, at most 4 in stock",
            "Oil: 4 in, 4 out, straight across the floor",
            "All products: 14 in, 14 out, at most 4 in stock",
        ]
    )
    tab.press("Download")
    with tab.page.expect_download() as download:
        tab.press("Plan (CSV)")
    assert "O2,outbound,Out 1,06:00,06:30,07:00" in download.value.path().read_text(encoding="utf-8")
    assert len(tab.bars()) == 4


def test_a_bad_upload_keeps_the_day_and_does_not_block_the_next(tab, tmp_path):
    tab.upload(write(tmp_path, "bad.csv", "direction,truck,product,quantity\nin,I1,Rice,four\n"))
    tab.sees("bad.csv, row 2, column D (quantity): 'four' is not a number")
    tab.sees("12 inbound and 13 outbound trucks")
    tab.upload(write(tmp_path, "good.csv", "direction,truck,product,quantity\nin,I1,Rice,4\n"))
    tab.sees("Understood")


def test_a_long_solve_survives_a_page_change_and_a_refresh_and_stops(tab, long_day):
    start_a_long_solve(tab, long_day)
    tab.sees("Best score so far")
    tab.go("Scenarios")
    tab.page.reload()
    tab.go("Plan the day")
    tab.sees("truck-hours. Bound")
    tab.press("Stop")
    tab.sees("% from best")
    assert len(tab.bars()) == 180


def test_change_an_arrival_and_read_why_a_truck_waits(tab, tmp_path):
    tab.load(write(tmp_path, "day.json", day_to_json(day_of([5], [5]))))
    tab.press("Plan this day")
    tab.sees("Proved best: 0.5 truck-hours")
    tab.go("Loads and doors")
    tab.page.get_by_text("Extra rules:").click()
    tab.edit_cell(grid=2, row=0, column=2, text="7.1x")
    tab.sees("'7.1x' is not a time")
    tab.go("Plan the day")
    tab.sees("Your latest edits to Trucks are not applied")
    tab.go("Loads and doors")
    tab.page.get_by_text("Extra rules:").click()
    tab.sees("'7.1x' is not a time")
    tab.edit_cell(grid=2, row=0, column=2, text="07:10")
    tab.sees("1 arrival up")
    tab.go("Plan the day")
    tab.sees("The plan is out of date")
    tab.press("Solve")
    tab.sees("Proved best: 2 truck-hours")
    tab.choose("Find a truck", "O1 (outbound)")
    tab.sees("Until 07:30 it is waiting for 5 Rice from I1")


def test_clicking_a_bar_explains_its_truck(tab):
    bar = tab.page.locator(".st-key-gantt text", has_text="Hospital").bounding_box()
    tab.page.mouse.move(bar["x"], bar["y"] + 5)
    expect(tab.page.locator(".st-key-gantt .hovertext")).to_contain_text("Chicken: 9")
    tab.page.mouse.down()
    tab.page.mouse.up()
    tab.sees("Hospital starts at")
    tab.sees("It is fed by")


def test_the_menu_switches_to_dark(tab):
    menu = tab.page.get_by_role("button", name="Main menu")
    expect(menu).to_be_in_viewport()
    menu.click()
    tab.page.get_by_role("menuitemradio", name="Dark").click()
    expect(tab.page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(16, 22, 30)")


def test_a_crowded_day_opens_on_the_overview(tab, tmp_path):
    tab.fill("Time limit (s)", 1)
    tab.load(write(tmp_path, "day.json", day_to_json(generate(160, 160, 2, 16))))
    tab.press("Plan this day")
    assert len(tab.bars()) == 320
    name = tab.page.locator(".st-key-gantt .textpoint", has_text="O160")
    expect(name).to_have_count(0)
    expect(tab.page.locator(".st-key-gantt .subplot .shapelayer path")).to_have_count(2)
    inbound = tab.traces("gantt")["Inbound"]
    last = max(k for k, lane in enumerate(inbound["y"]) if lane == 2)
    tab.page.mouse.move(*tab.spot(inbound["base"][last] + 1, "In 2"))
    expect(tab.page.locator(".hovertext")).to_contain_text(f"{inbound['customdata'][last][1]} at In 2")
    tab.choose("Find a truck", "O160 (outbound)")
    tab.page.get_by_text("1 h", exact=True).click()
    expect(name).to_be_in_viewport()


def test_awkward_names_appear_as_typed(tab, tmp_path):
    tab.load(write(tmp_path, "day.json", day_to_json(awkward_day())))
    tab.press("Plan this day")
    tab.sees("Proved best")
    assert set(tab.page.locator(".st-key-gantt .textpoint").all_text_contents()) >= set(AWKWARD_NAMES)
    for name in AWKWARD_NAMES:
        expect(tab.page.locator(".st-key-stock .annotation-text", has_text=f"{name}: 2 in")).to_have_count(1)
    for name in AWKWARD_NAMES:
        tab.choose("Find a truck", f"{name} (outbound)")
        tab.sees(f"{name} starts at")
    for title in ("Loads and doors", "What if"):
        tab.go(title)
        tab.sees(AWKWARD_NAMES[2])
        expect(tab.page.locator("img[src='b'], .katex")).to_have_count(0)


@pytest.mark.parametrize("page", ["what_if", "benchmark"])
def test_a_deep_link_works_on_a_fresh_server(browser, server, page):
    tab = Tab(browser, f"{server.url}/{page}")
    tab.sees({"what_if": "How many doors do I need?", "benchmark": "No runs yet"}[page])
    tab.go("Plan the day")
    tab.sees("Proved best")


def test_five_sessions_each_get_their_own_answer(browser, server, tmp_path, long_day):
    tabs = [Tab(browser, server.url) for _ in range(5)]
    for k, tab in enumerate(tabs):
        tab.load(write(tmp_path, f"day{k}.json", day_to_json(day_of([(5, {"arrival": 10 + k})], [5]))))
    # With every core taken, all five are waiting at the same moment.
    hogs = [Tab(browser, server.url) for _ in range(_cores() if _cores() <= 4 else 0)]
    for hog in hogs:
        start_a_long_solve(hog, long_day)
        hog.sees("Best score so far")
    for tab in tabs:
        tab.press("Plan this day")
        if hogs:
            tab.sees("Waiting its turn")
    for hog in hogs:
        hog.press("Stop")
    for k, tab in enumerate(tabs):
        tab.sees(f"Proved best: {(10 + k) / 2:g} truck-hours")
