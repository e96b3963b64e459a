"""How long pages take to answer on a 600-truck day: python -m tests.measure.clicks [DAY.json]"""

import shutil
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import sync_playwright

from crossdock import day_to_json
from crossdock.core.generator import generate_terminal
from tests.browser.driving import QUIET, Server, Tab

ROUNDS = 5
# Polled in the page: Playwright's own waits back off to half a second, which would be added to the figures.
IS_SHOWN = """shown => document.querySelector('[data-test-script-state=notRunning]') &&
    (shown.startsWith('text=') ? document.body.textContent.includes(shown.slice(5)) : document.querySelector(shown))"""
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def click_through(tab, seconds):
    page = tab.page

    def click(what, target, shown):
        """From the click until the script has finished and the thing asked for is painted."""
        target.hover(force=True)
        page.wait_for_timeout(1000)
        assert not page.evaluate(IS_SHOWN, shown), f"{shown} shows before the click on {what}"
        page.mouse.down()
        began = time.monotonic()
        page.mouse.up()
        page.wait_for_function(IS_SHOWN, arg=shown, polling=20)
        page.evaluate(PAINTED)
        seconds[what].append(time.monotonic() - began)

    def on(role, name, shown, when=""):
        click(f"{name} ({role}{when})", page.get_by_role(role, name=name).filter(visible=True).first, shown)

    click("A truck's bar", page.locator(".st-key-gantt .point").nth(40), ".st-key-gantt .shapelayer path")
    click("Show truck names", page.get_by_text("Show truck names"), ".st-key-gantt .textpoint:nth-child(100)")
    on("tab", "Trucks", "text=Download as CSV")
    on("tab", "Transfer list", "text=What the floor moves")
    on("tab", "Against no planning", "text=never leaves a door idle")
    on("tab", "Playback", ".st-key-playback .bartext")
    on("tab", "Stock", ".st-key-stock .legendtext")
    on("link", "Loads and doors", "[data-testid=stDataFrame]")
    on("link", "What if", "text=Run the sweep")
    on("tab", "How fragile is this plan?", ".st-key-late_spread .point")
    on("tab", "Quick changes", "text=Apply and solve")
    on("link", "Scenarios", "text=Nothing is saved yet")
    on("button", "Save as new", "text=Saved:")
    on("link", "Benchmark", "text=No runs yet")
    on("link", "Replan", ".st-key-current .point")
    tab.choose("The time is now", "09:00")
    on("button", "Replan", "text=Replanning:")
    tab.sees("Before")
    tab.go("Scenarios")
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
            tab.sees("from best")
            click_through(tab, seconds)
            tab.page.context.close()
        finally:
            server.kill()


if __name__ == "__main__":
    text = (
        Path(sys.argv[1]).read_text() if sys.argv[1:] else day_to_json(generate_terminal(300, 300, 470, 25))
    )
    times = defaultdict(list)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for _ in range(ROUNDS):
            one_round(chromium, text, times)
    for name, values in times.items():
        print(f"{name}: median {statistics.median(values):.2f} s, slowest {max(values):.2f} s")
