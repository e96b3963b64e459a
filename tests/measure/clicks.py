"""How long drags and clicks take on a 600-truck shift: python -m tests.measure.clicks [DAY.json]"""

import os
import shutil
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import sync_playwright

from crossdock import day_to_json
from crossdock.analysis.building import with_places
from crossdock.core.shifts import generate_shift
from tests.browser.driving import QUIET, Server, Tab

ROUNDS = int(os.environ.get("ROUNDS", 5))
# Polled in the page: Playwright's own waits back off to half a second, which would be added to the figures.
IS_SHOWN = """shown => document.querySelector('[data-test-script-state=notRunning]') &&
    (shown.startsWith('text=') ? document.body.textContent.includes(shown.slice(5)) : document.querySelector(shown))"""
RECORD_FRAMES = """() => {
    window.frameStamps = [];
    const record = stamp => frameStamps.push(stamp) < 1000 && requestAnimationFrame(record);
    requestAnimationFrame(record);
}"""
LANE_NAMES = "document.querySelector('.st-key-gantt .js-plotly-plot').layout.yaxis.ticktext"
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def wait_until(page, shown, began, seconds):
    page.wait_for_function(IS_SHOWN, arg=shown, polling=20)
    page.evaluate(PAINTED)
    seconds.append(time.monotonic() - began)


def point_at_a_bar(tab):
    """Scrolled to the middle: at the foot of the screen it would be under what is said of the selected truck."""
    bars, names = tab.traces("gantt")["Inbound"], tab.page.evaluate(LANE_NAMES)
    place = bars["base"][40] + (bars["x"][40] + 1) / 2, names[bars["y"][40]]
    tab.page.get_by_test_id("stMain").evaluate("(main, y) => main.scrollBy(0, y - 384)", tab.spot(*place)[1])
    x, y = tab.spot(*place)
    tab.page.mouse.move(x, y)
    tab.page.wait_for_timeout(1000)
    return x, y


def drag_across(tab):
    """The seconds between painted frames while a bar is dragged, and the moment of the drop."""
    page, (x, y) = tab.page, point_at_a_bar(tab)
    page.mouse.down()
    page.evaluate(RECORD_FRAMES)
    page.mouse.move(x + 480, y + 60, steps=120)
    stamps = page.evaluate("frameStamps.splice(0)")
    began = time.monotonic()
    page.mouse.up()
    return [(later - earlier) / 1000 for earlier, later in pairwise(stamps)], began


def click_through(tab, seconds):
    page = tab.page

    def click(what, target, shown):
        # Twice, as the page may still have been moving.
        for _ in range(2):
            target.hover(force=True)
            page.wait_for_timeout(500)
        click_here(what, shown)

    def click_here(what, shown):
        """From the click until the script has finished and the thing asked for is painted."""
        assert not page.evaluate(IS_SHOWN, shown), f"{shown} shows before the click on {what}"
        page.mouse.down()
        began = time.monotonic()
        page.mouse.up()
        wait_until(page, shown, began, seconds[what])

    def on(role, name, shown, when=""):
        click(f"{name} ({role}{when})", page.get_by_role(role, name=name).filter(visible=True).first, shown)

    point_at_a_bar(tab)
    click_here("A truck's bar", ".st-key-gantt .layer-above .shapelayer path")
    frames, began = drag_across(tab)
    seconds["A frame of a drag"] += frames
    wait_until(page, "text=Undo the move", began, seconds["A drop"])
    on("button", "Undo the move", "text=starts at")
    many_names = ".st-key-gantt .textpoint:nth-child(100)"
    click("Zoom to eight hours", page.get_by_text("8 h", exact=True), many_names)
    click(
        "Zoom to an hour",
        page.get_by_text("1 h", exact=True),
        ".st-key-gantt:has(.point):not(:has(.textpoint:nth-child(100)))",
    )
    click("Zoom to the whole day", page.get_by_text("Whole day"), ".st-key-gantt .subplot .shapelayer path")
    on("tab", "Trucks", "text=Download as CSV")
    on("tab", "Transfer list", "text=What the floor moves")
    on("tab", "Against no planning", "text=never leaves a door idle")
    if page.get_by_role("tab", name="Floor").count():
        on("tab", "Floor", ".st-key-floor .point")
    on("tab", "Playback", ".st-key-playback .point")
    on("tab", "Stock", ".st-key-stock .legendtext")
    on("link", "Loads and doors", "[data-testid=stDataFrame]")
    on("link", "What if", "text=Run the sweep")
    on("tab", "How fragile is this plan?", ".st-key-late_spread .point")
    on("tab", "How many people do I need?", "text=Wage an hour")
    on("tab", "When should trucks come?", "text=With random delays")
    on("tab", "Quick changes", "text=Apply and solve")
    on("link", "Scenarios", "text=Nothing is saved yet")
    on("button", "Save as new", "text=Saved:")
    on("link", "Benchmark", "text=No runs yet")
    on("link", "Replan", ".st-key-current .point")
    tab.choose("The time is now", "09:00")
    on("button", "Replan", "text=Replanning:")
    tab.sees("Change sheet for revision")
    on("link", "Scenarios", "[data-testid=stDataFrame]", ", with one saved")
    on("tab", "Compare two", ".st-key-scenarios_b .point")
    on("link", "Plan the day", ".st-key-gantt .point")
    on("link", "Replan", ".st-key-replan_b .point", ", with before and after")
    on("button", "Undo", ".st-key-current .point")
    tab.go("Scenarios")
    tab.open_tab("Saved")
    on("button", "Open scenario", ".st-key-gantt .point")
    tab.fill("Time limit (s)", 30)
    on("button", "Solve", "text=Solving:")
    on("link", "What if", "text=Run the sweep", ", during a solve")
    on("link", "Loads and doors", "[data-testid=stDataFrame]", ", during a solve")
    on("link", "Plan the day", ".st-key-gantt .point", ", during a solve")
    on("button", "Stop", "text=Stopping.")


def one_round(browser, day_text, seconds):
    with tempfile.TemporaryDirectory() as folder:
        day = Path(folder) / "day.json"
        day.write_text(day_text)
        server = Server(Path(folder))
        try:
            tab = Tab(browser, server.url)
            tab.sees("Proved best")
            tab.fill("Time limit (s)", 3)
            tab.load(day)
            tab.press("Plan this day")
            tab.sees("Planned by")
            click_through(tab, seconds)
            tab.page.context.close()
        finally:
            server.kill()


if __name__ == "__main__":
    text = Path(sys.argv[1]).read_text() if sys.argv[1:] else day_to_json(with_places(generate_shift(600), 2))
    times = defaultdict(list)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for _ in range(ROUNDS):
            one_round(chromium, text, times)
    for name, values in times.items():
        print(f"{name}: median {statistics.median(values):.3f} s, slowest {max(values):.3f} s")
