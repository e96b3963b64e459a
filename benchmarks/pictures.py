"""Retakes the pictures in docs/images: python -m benchmarks.pictures"""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import QUIET, Server, Tab

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def take(tab):
    page = tab.page

    def shot(name, height=768, of=None):
        page.set_viewport_size({"width": 1366, "height": height})
        tab.settle()
        page.wait_for_timeout(1200)
        (page.locator(of) if of else page).screenshot(path=IMAGES / f"{name}.png")

    tab.sees("Proved best")
    shot("plan", 790)
    shot("stock", 1900, ".st-key-stock")
    page.set_viewport_size({"width": 1366, "height": 790})
    bar = page.locator(".st-key-gantt text", has_text="Harbour").bounding_box()
    page.mouse.move(bar["x"] + 9, bar["y"] + 5)
    page.mouse.down()
    page.mouse.move(bar["x"] + 165, bar["y"] + 43, steps=3)
    shot("drag", 790, ".st-key-gantt")
    page.keyboard.press("Escape")
    page.mouse.up()
    tab.go("What if")
    tab.press("Run the sweep")
    tab.sees("Another door stops paying")
    shot("sweep", 660)
    tab.go("Replan")
    tab.choose("The time is now", "08:00")
    tab.choose("Taking longer", "Dairy 1 (inbound)")
    tab.choose("Failed doors", "Out 3")
    tab.press("Replan")
    tab.sees("Move only what must move")
    shot("replan", 1250)
    tab.go("Loads and doors")
    shot("data")
    tab.open_tab("Samples")
    tab.press("Night hub")
    tab.sees("Planned by")
    shot("night_hub", 1000)
    tab.open_tab("Playback")
    page.set_viewport_size({"width": 1366, "height": 1800})
    page.wait_for_timeout(1200)
    rail = page.locator(".st-key-playback .slider-rail-touch-rect").bounding_box()
    page.mouse.click(rail["x"] + 0.44 * rail["width"], rail["y"] + rail["height"] / 2)
    shot("playback", 1800, ".st-key-playback")
    tab.go("What if")
    tab.open_tab("How many people do I need?")
    tab.fill("Wage an hour", 18)
    tab.press("Run the sweep")
    tab.sees("A star marks")
    shot("crew", 700)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder))
        try:
            take(
                Tab(
                    playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET),
                    server.url,
                )
            )
        finally:
            server.kill()
