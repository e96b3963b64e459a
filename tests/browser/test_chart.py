"""Working on the chart with a mouse and a finger."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from crossdock import day_to_json, generate
from crossdock.io.day_json import day_with_aim_to_json
from tests.browser.steps import write
from tests.days import day_of


def drag(tab, source, target):
    tab.page.mouse.move(*tab.spot(*source))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.spot(*target), steps=4)


def drop(tab):
    with tab.rerunning():
        tab.page.mouse.up()


def time_on_site(tab):
    return tab.page.get_by_test_id("stMetric").filter(has_text="Time on site").get_by_test_id("stMetricValue")


@pytest.fixture
def small_day(tab, tmp_path):
    """I1 is unloaded in slot 2 and O1 loaded then. I2 takes slots 5 and 6."""
    day = day_of([(5, {"arrival": 2}), (1, {"arrival": 5, "duration": 2})], [5], (1, 2))
    (path := tmp_path / "day.json").write_text(day_with_aim_to_json(day))
    tab.load(path)
    tab.press("Plan this day")
    tab.proves("1 truck-hour")
    expect(tab.page.locator(".st-key-gantt .textpoint", has_text="O1")).to_be_visible()


def test_a_bar_is_dragged_to_a_legal_place_and_an_illegal_one_and_back(tab, small_day):
    before = tab.bars()
    tab.sees("Changes above are against first come, first served.")
    drag(tab, (2, "Out 1"), (4, "Out 2"))
    expect(tab.page.locator(".drag-place")).to_have_count(2)
    expect(tab.page.locator(".drag-ghost[data-fits=true]")).to_have_text("O1 · Out 2 · 07:30")
    drop(tab)
    tab.sees("Moving O1 to Out 2 at 07:30 breaks no rule. It adds 1 h on site")
    tab.sees("Changes above are against the plan before the move.")
    expect(time_on_site(tab)).to_have_text("3 h 30 min")
    assert tab.bars()["O1"] == (4, 4)
    solve = tab.page.get_by_role("button", name="Solve", exact=True)
    expect(solve).to_have_css("background-color", "rgba(0, 0, 0, 0)")
    tab.press("Download")
    tab.sees("Your move is not in these until you pin it.")
    tab.page.keyboard.press("Escape")

    drag(tab, (2, "In 1"), (5, "In 1"))
    expect(tab.page.locator(".drag-ghost[data-fits=false]")).to_be_visible()
    drop(tab)
    tab.sees("Door In 1 holds both I1 and I2 at 08:00. Rice is short by 5 at 07:30.")
    tab.press("Undo the move")
    tab.sees("breaks no rule")
    tab.page.get_by_role("button", name="Undo").first.click()
    expect(time_on_site(tab)).to_have_text("2 h 30 min")
    tab.settle()
    assert tab.bars() == before

    drag(tab, (2, "Out 1"), (4, "Out 2"))
    drop(tab)
    tab.press("Undo the move")
    expect(solve).to_have_css("background-color", "rgb(0, 114, 178)")
    tab.press("Download")
    tab.sees("Report to print")
    expect(tab.page.get_by_text("Your move is not in these")).to_be_hidden()


def test_a_move_is_pinned_and_solved_around_unless_it_cannot_be(tab, small_day):
    drag(tab, (2, "In 1"), (3, "Out 2"))
    drop(tab)
    tab.sees("Solving around it cannot mend that.")
    expect(tab.page.get_by_role("button", name="Undo the move")).to_have_attribute("kind", "primary")
    tab.press("Pin it and solve around")
    tab.sees("It cannot be pinned there")
    drag(tab, (3, "Out 2"), (3, "In 1"))
    drop(tab)
    tab.sees("Rice is short by 5 at 06:30")
    tab.press("Pin it and solve around")
    tab.proves("1.5 truck-hours")
    assert tab.bars() == {"I1": (3, 3), "O1": (3, 3), "I2": (5, 6)}
    tab.press("Unpin and solve")
    tab.proves("1 truck-hour")


def test_a_live_truck_is_dragged_across_a_break(tab, tmp_path):
    day = day_of(
        [5, (5, {"arrival": 2}), (1, {"arrival": 8})],
        [(10, {"duration": 2})],
        (1, 2),
        breaks={4},
        loading="live",
    )
    tab.load(write(tmp_path, "day.json", day_with_aim_to_json(day)))
    tab.press("Plan this day")
    tab.sees("Proved best")
    assert tab.bars()["O1"] == (1, 2)
    ghost, slot_pixels = tab.page.locator(".drag-ghost"), tab.spot(2, "Out 1")[0] - tab.spot(1, "Out 1")[0]
    drag(tab, (1, "Out 1"), (4, "Out 2"))
    expect(ghost).to_have_attribute("data-fits", "false")
    tab.page.mouse.move(*tab.spot(3, "Out 2"))
    expect(ghost).to_have_attribute("data-fits", "true")
    assert round(ghost.bounding_box()["width"] / slot_pixels) == 3
    # One green place at each door, though the truck's length differs along it.
    expect(tab.page.locator(".drag-place")).to_have_count(2)
    drop(tab)
    tab.sees("Moving O1 to Out 2 at 07:00 breaks no rule. It adds 1 h 30 min on site")
    assert tab.bars()["O1"] == (3, 5)
    tab.press("Pin it and solve around")
    tab.proves("2.5 truck-hours")


def test_a_finger_holds_a_bar_and_moves_it_on_a_tablet(tab, small_day):
    screen = tab.page.context.new_cdp_session(tab.page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    with tab.rerunning():
        tab.page.set_viewport_size({"width": 768, "height": 1024})

    def touch(kind, *places):
        points = [dict(zip("xy", tab.spot(*place), strict=True)) for place in places]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", (2, "Out 1"))
    expect(tab.page.locator(".drag-place")).to_have_count(2)
    touch("touchMove", (2, "Out 2"))
    touch("touchMove", (3, "Out 2"))
    touch("touchEnd")
    tab.sees("Moving O1 to Out 2 at 07:00 breaks no rule")
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": False})
    screen.detach()


def test_zooming_keeps_the_doors_and_finds_a_truck(tab):
    tab.choose("Zoom", "1 h")
    tab.sees("Later")
    assert "Westfield" not in tab.bars()
    tab.choose("Find a truck", "Hospital (outbound)")
    tab.sees("Hospital starts at")
    assert "Hospital" in tab.bars()
    expect(tab.page.locator(".st-key-gantt .ytick", has_text="Out 3")).to_be_visible()
    clock = tab.page.locator(".st-key-gantt .xtick").all_text_contents()
    assert len(clock) == 3
    expect(tab.page.locator(".st-key-stock .xtick")).to_have_text(clock)


def test_the_stock_keeps_to_the_charts_clock_when_a_move_makes_the_day_longer(tab, small_day):
    def last_slots():
        return tab.page.locator(".js-plotly-plot").evaluate_all(
            "all => all.map(p => p.layout.xaxis.range[1])"
        )

    assert last_slots() == [7, 7]
    drag(tab, (5, "In 1"), (7, "In 1"))
    drop(tab)
    expect(tab.page.locator(".st-key-stock .xtick").last).to_have_text("10:00")
    assert last_slots() == [8, 8]
    tab.press("Undo the move")
    expect(tab.page.locator(".st-key-stock .xtick").last).to_have_text("09:30")
    assert last_slots() == [7, 7]


def test_no_label_of_the_chart_covers_another_on_a_phone(tab):
    tab.page.set_viewport_size({"width": 390, "height": 844})
    tab.sees("Later")
    boxes = tab.page.locator(".st-key-gantt text").evaluate_all(
        "texts => texts.map(text => text.getBoundingClientRect().toJSON()).filter(box => box.width)"
    )
    assert len(boxes) > 20
    assert not [
        (a, b)
        for a, b in combinations(boxes, 2)
        if min(a["right"], b["right"]) - max(a["left"], b["left"]) > 1
        and min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) > 1
    ]


def test_clicking_a_bar_explains_its_truck(tab):
    bar = tab.page.locator(".st-key-gantt text", has_text="Hospital").bounding_box()
    tab.page.mouse.move(bar["x"], bar["y"] + 5)
    expect(tab.page.locator(".st-key-gantt .hovertext")).to_contain_text("Chicken: 9")
    tab.page.mouse.down()
    tab.page.mouse.up()
    tab.sees("Hospital starts at")
    tab.sees("It is fed by")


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
    tab.choose("Zoom", "1 h")
    expect(name).to_be_in_viewport()
