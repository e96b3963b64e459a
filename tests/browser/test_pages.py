"""What only a browser draws or does, away from the Gantt chart."""

from playwright.sync_api import expect

from crossdock import day_to_json
from crossdock.analysis.edits.building import with_places
from tests.browser.steps import write
from tests.days import AWKWARD_NAMES, awkward_day, day_of
from tests.examples import WEEK


def test_upload_two_matrices_and_solve(tab, tmp_path):
    tab.upload(write(tmp_path, "A.csv", "Product,I1,I2\nRice,10,0\nOil,0,4\n"))
    tab.sees("Now add the other file")
    second = write(tmp_path, "B.csv", "Product,O1,O2\nRice,6,4\nOil,0,4\n")
    tab.attach(second, 1)
    tab.sees("Every truck is there at 06:00, and takes 30 min")
    tab.fill("Doors a side", 1)
    tab.press("Use this day")
    expect(tab.page.locator("button[kind=primary]").filter(visible=True)).to_have_text("Plan this day")
    tab.press("Plan this day")
    tab.sees("Proved best: objective 3, bound 3.")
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


def test_change_an_arrival_and_read_why_a_truck_waits(tab, tmp_path):
    tab.load(write(tmp_path, "day.json", day_to_json(day_of([5], [5]))))
    tab.press("Plan this day")
    tab.sees("Proved best: objective 1,")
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
    tab.proves("2 truck-hours")
    tab.choose("Find a truck", "O1 (outbound)")
    tab.sees("Until 07:30 it is waiting for 5 Rice from I1")


def test_the_menu_switches_to_dark(tab):
    menu = tab.page.get_by_role("button", name="Main menu")
    expect(menu).to_be_in_viewport()
    menu.click()
    tab.page.get_by_role("menuitemradio", name="Dark").click()
    expect(tab.page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(16, 22, 30)")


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


def test_a_tag_in_an_upload_is_shown_as_text(tab, tmp_path):
    tab.upload(write(tmp_path, "week.csv", WEEK))
    tab.choose("Numbers look like", "1.250,5")
    tab.choose("Day to plan", "2027-04-13")
    tab.sees("Supply 13,000, demand 13,000.")
    expect(tab.page.locator("img[src='b']")).to_have_count(0)


def test_the_playback_plays(tab, tmp_path):
    day = with_places(day_of([{"Pallets": 100}], [{"Pallets": 100}]), 2, 5, 25)
    tab.load(write(tmp_path, "day.json", day_to_json(day)))
    tab.press("Plan this day")
    tab.sees("Proved best")
    tab.open_tab("Playback")
    tab.page.locator(".st-key-playback .updatemenu-button", has_text="Play").click()
    tab.sees("Outbound: 1 of 1 gone")


def test_a_list_of_events_closes_after_a_choice_and_shows_its_question(tab):
    tab.go("Replan")
    tab.page.get_by_role("combobox", name="Arriving late").click()
    tab.page.get_by_role("option", name="Dairy 2 (inbound)").click()
    tab.sees("booked for 09:00, now arrives at")
    expect(tab.page.get_by_role("option")).to_have_count(0)


def test_a_typed_entry_that_is_not_offered_is_never_dropped_in_silence(tab):
    aim, told = tab.page.locator("input[aria-label=Aim]"), tab.page.locator("[data-not-taken]")
    solve = tab.page.get_by_role("button", name="Solve").bounding_box()
    aim.click()
    aim.fill("cheapest")
    tab.page.mouse.click(solve["x"] + 9, solve["y"] + 9)
    expect(told).to_have_attribute("data-not-taken", "“cheapest” was not taken. Choose from the list.")
    expect(aim).to_have_value("Least time on site")
    aim.click()
    aim.fill("lateness")
    expect(tab.page.get_by_role("option")).to_have_count(1)
    aim.press("Enter")
    tab.sees("The plan is out of date")
    aim.blur()
    expect(told).to_have_count(0)
    tab.go("Replan")
    late = tab.page.get_by_role("combobox", name="Arriving late")
    late.click()
    late.fill("Dairy 9")
    late.press("Enter")
    expect(told).to_have_count(1)
    tab.page.keyboard.press("Backspace")
    tab.page.keyboard.type("2")
    tab.page.get_by_role("option", name="Dairy 2 (inbound)").click()
    tab.sees("now arrives at")
    expect(told).to_have_count(0)


def test_the_model_and_the_time_limit_survive_a_refresh(tab):
    tab.choose("Model", "compact")
    tab.fill("Time limit (s)", 7)
    tab.page.reload()
    expect(tab.page.get_by_role("combobox", name="Model")).to_have_value("compact")
    expect(tab.page.get_by_label("Time limit (s)", exact=True)).to_have_value("7")


def test_the_server_renews_the_cookie_that_a_script_set(tab):
    with tab.page.expect_response("**/keep-cookie") as renewal:
        tab.page.reload()
    [cookie] = (cookie for cookie in tab.page.context.cookies() if cookie["name"] == "crossdock_browser")
    assert f"={cookie['value']}; Max-Age=34560000" in renewal.value.header_value("set-cookie")
