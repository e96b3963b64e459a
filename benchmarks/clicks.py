"""How long drags and clicks take on a 600-truck shift: python -m benchmarks.clicks [DAY.json]"""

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
from crossdock.analysis.edits.building import with_places
from crossdock.core.generators.shifts import generate_shift
from tests.browser.driving import QUIET, Server, Tab

ROUNDS = int(os.environ.get("ROUNDS", 5))
# Polled in the page: Playwright's own waits back off to half a second, which would be added to the figures.
IS_SHOWN = """shown => document.querySelector('[data-test-script-state=notRunning]') &&
    [...document.querySelectorAll('.stPlotlyChart')].every(chart => chart.querySelector('.main-svg')) &&
    (shown.startsWith('text=') ? document.body.textContent.includes(shown.slice(5)) : document.querySelector(shown))"""
LOADS = "body:has(.st-key-plan_this_day) [data-testid=stDataFrame]"
HAS_RUN = "html[data-has-run]"
NOTE_THE_NEXT_RUN = """() => {
    const marks = document.documentElement.dataset;
    delete marks.hasRun;
    new MutationObserver((_, observer) => { marks.hasRun = ''; observer.disconnect(); })
        .observe(document.querySelector('[data-test-script-state]'), {attributeFilter: ['data-test-script-state']});
}"""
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
    seconds.append(time.perf_counter() - began)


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
    began = time.perf_counter()
    page.mouse.up()
    return [(later - earlier) / 1000 for earlier, later in pairwise(stamps)], began


class Clicker:
    """Times a click until the script has finished, every chart is drawn, and what is `shown` is painted."""

    def __init__(self, tab, seconds):
        self.tab, self.page, self.seconds = tab, tab.page, seconds

    def here(self, what, shown=HAS_RUN):
        self.page.evaluate(NOTE_THE_NEXT_RUN)
        assert not self.page.evaluate(IS_SHOWN, shown), f"{shown} shows before the click on {what}"
        self.page.mouse.down()
        began = time.perf_counter()
        self.page.mouse.up()
        wait_until(self.page, shown, began, self.seconds[what])

    def at(self, what, target, shown=HAS_RUN):
        # Twice, as the page may still have been moving.
        for _ in range(2):
            target.filter(visible=True).first.hover(force=True)
            self.page.wait_for_timeout(400)
        self.here(what, shown)

    def on(self, role, name, shown=HAS_RUN, when=""):
        self.at(f"{name} ({role}{when})", self.page.get_by_role(role, name=name, exact=role == "tab"), shown)

    def text(self, text, shown=HAS_RUN):
        self.at(text, self.page.get_by_text(text, exact=True), shown)

    def choice(self, label, typed=""):
        """The first that has the `typed` text and is not chosen yet."""
        field = self.page.get_by_role("combobox", name=label).filter(visible=True).first
        field.hover()
        self.page.wait_for_timeout(400)
        field.click()
        if typed:
            field.fill(typed)
        self.at(f"{label} (choice)", self.page.get_by_role("option", selected=False))
        self.page.mouse.click(5, 400)


def work_on_the_chart(click):
    point_at_a_bar(click.tab)
    click.here("A truck's bar", ".st-key-gantt .layer-above .shapelayer path")
    frames, began = drag_across(click.tab)
    click.seconds["A frame of a drag"] += frames
    wait_until(click.page, "text=Undo the move", began, click.seconds["A drop"])
    click.on("button", "Undo the move")
    click.choice("Find a truck")
    click.choice("Zoom", "8 h")
    click.on("button", "Later")
    click.choice("Zoom", "1 h")
    click.choice("Zoom", "Whole day")


def read_the_details(click):
    click.tab.open_tab("Stock")
    if click.page.locator(".st-key-stock .annotation-text").count() > 3:
        click.choice("Products")
    click.on("tab", "Trucks", "text=Download as CSV")
    click.on("tab", "Transfer list", "text=What the crew moves")
    click.on("tab", "Against no planning", "text=never leaves a door idle")
    if click.page.get_by_role("tab", name="Floor").count():
        click.on("tab", "Floor", ".st-key-floor .point")
        click.text("First come, first served")
    click.on("tab", "Playback", ".st-key-playback .point")
    click.on("tab", "Stock", ".st-key-stock .legendtext")


def edit_the_day(click):
    click.choice("Aim")
    click.on("button", "Undo", when=", of the aim")
    click.on("link", "Loads and doors", LOADS)
    click.at("Extra rules", click.page.get_by_text("Extra rules:"), "text=Write times as")
    for name in ("Doors", "Building", "Reserved goods"):
        click.on("tab", name)


def ask_what_if(click):
    click.on("link", "What if", "text=Try every lever")
    click.on("tab", "Delays", ".st-key-finish_spread .point")
    click.on("tab", "How many workers?", "text=Try these crews")
    click.on("tab", "Appointments", "text=With random delays")
    click.on("tab", "Quick changes", "text=Apply and solve")
    click.tab.go("Plan the day")
    click.on("link", "Benchmark", "text=No runs yet")


def save_replan_and_compare(click):
    click.on("link", "Scenarios", "text=Nothing is saved yet")
    click.on("button", "Save as new", "text=Saved:")
    click.on("link", "Replan", ".st-key-current .point")
    click.tab.fill("The time is now", "09:00")
    click.choice("Failed doors")
    click.on("button", "Replan", "text=Replanning:")
    click.tab.sees("Change sheet")
    click.on("tab", "Move a truck by hand", "text=Truck to move")
    click.on("link", "Scenarios", "[data-testid=stDataFrame]", ", with one saved")
    click.on("tab", "Compare two", ".st-key-scenarios_b .point")
    click.on("link", "Plan the day", ".st-key-gantt .point")
    click.on("link", "Replan", ".st-key-replan_b .point", ", with before and after")
    if click.page.get_by_role("button", name="Use this plan").count():
        click.on("button", "Use this plan")
        click.tab.press("Undo")
    click.on("button", "Undo", ".st-key-current .point", ", of the replan")
    click.tab.go("Scenarios")
    click.on("button", "Open scenario", ".st-key-gantt .point")


def look_about_during_a_solve(click):
    click.tab.fill("Time limit (s)", 30)
    click.on("button", "Solve", "text=Solving:")
    click.on("link", "What if", "text=Try every lever", ", during a solve")
    click.on("link", "Loads and doors", LOADS, ", during a solve")
    click.on("link", "Plan the day", ".st-key-gantt .point", ", during a solve")
    click.on("button", "Stop", "text=Stopping.")
    click.page.get_by_role("button", name="Stop").wait_for(state="detached")
    click.tab.settle()
    drag_across(click.tab)
    click.tab.sees("Undo the move")
    click.on("button", "Pin it and solve around")


def click_through(tab, seconds):
    click = Clicker(tab, seconds)
    work_on_the_chart(click)
    read_the_details(click)
    edit_the_day(click)
    ask_what_if(click)
    save_replan_and_compare(click)
    look_about_during_a_solve(click)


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
            tab.sees("Click a bar")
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
    answers = [value for name, values in times.items() if name != "A frame of a drag" for value in values]
    print(f"{sum(value > 1 for value in answers)} of {len(answers)} clicks and drops took over 1 s.")
