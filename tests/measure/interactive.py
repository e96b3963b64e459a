"""Reading, sweeping and clicking: python -m tests.measure.interactive [DAY.json]"""

import shutil
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from crossdock import ReadOptions, day_to_json, generate, sample
from crossdock.core.generator import generate_terminal
from crossdock.io.day_tables import loads_table
from crossdock.io.reading.upload import read_upload
from crossdock.io.writing import day_workbook, to_csv
from crossdock.whatif.sweep import sweep
from tests.browser.driving import QUIET, Server, Tab

# Polled in the page: Playwright's own waits back off to half a second, which would be added to the figures.
IS_SHOWN = """shown => document.querySelector('[data-test-script-state=notRunning]') &&
    (shown.startsWith('text=') ? document.body.textContent.includes(shown.slice(5)) : document.querySelector(shown))"""


@contextmanager
def timed(what):
    began = time.monotonic()
    yield
    print(f"{what}: {time.monotonic() - began:.2f} s")


def clicks(tab):
    """From the click until the script has finished and the thing asked for is on screen."""
    page = tab.page
    for role, name, shown in [
        ("tab", "Trucks", "[data-testid=stDataFrame]"),
        ("tab", "Transfer list", "text=What the floor moves"),
        ("tab", "Playback", ".st-key-playback .bartext"),
        ("tab", "Stock", ".st-key-stock .legendtext"),
        ("link", "Loads and doors", "[data-testid=stDataFrame]"),
        ("link", "What if", "text=Run the sweep"),
        ("tab", "Quick changes", "text=Apply and solve"),
        ("tab", "How fragile is this plan?", ".st-key-late_spread .point"),
        ("link", "Replan", ".st-key-current .bartext"),
        ("link", "Scenarios", "text=Nothing is saved yet"),
        ("link", "Plan the day", ".st-key-gantt .bartext"),
    ]:
        target = page.get_by_role(role, name=name).element_handle()
        target.scroll_into_view_if_needed()
        page.wait_for_timeout(1000)
        with timed(f"Click on {name}"):
            target.click(force=True)
            page.wait_for_function(IS_SHOWN, arg=shown, polling=20)


if __name__ == "__main__":
    lines = generate(500, 500, 100, 10)
    for name, data in (("loads.csv", to_csv(loads_table(lines))), ("day.xlsx", day_workbook(lines))):
        with timed(f"100,000 lines from {name}"):
            read_upload([(name, data)], ReadOptions(doors=10))
    with timed("Sweep of 1 to 10 doors a side"):
        points = sweep(sample(), range(1, 11), range(1, 11), seconds=8)
    print(sum(point.result.status == "optimal" for point in points.values()), "of 100 points proved")

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        day = Path(folder) / "day.json"
        day.write_text(
            Path(sys.argv[1]).read_text()
            if sys.argv[1:]
            else day_to_json(generate_terminal(300, 300, 470, 25))
        )
        server = Server(Path(folder))
        try:
            tab = Tab(
                playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET), server.url
            )
            tab.sees("Proved best")
            tab.fill("Time limit (s)", 3)
            tab.load(day)
            tab.press("Plan this day")
            tab.sees("from best")
            clicks(tab)
        finally:
            server.kill()
