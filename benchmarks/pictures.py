"""Retakes the pictures in docs/images: python -m benchmarks.pictures [GROUP...]"""

import base64
import shutil
import sys
import tempfile
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from playwright.sync_api import sync_playwright

from benchmarks.review_picture import take_review
from crossdock import Day, Truck, make_doors, prepare, sample, solve
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.style import STOCK
from crossdock.io.store import Store, Work
from crossdock.ui.state.wall_clock import minute_on
from tests.browser.driving import PHONE, QUIET, Phone, Server, Tab, zone_at

IMAGES = Path(__file__).parents[1] / "docs" / "images"
SAMPLE_DATA = IMAGES.parents[1] / "sample_data"
RULE_PIXELS = 860


def shot(tab, name, height=768, of=None):
    page = tab.page
    page.set_viewport_size({"width": 1366, "height": height})
    tab.settle()
    page.wait_for_timeout(1200)
    (page.locator(of) if of else page).screenshot(path=IMAGES / f"{name}.png")


def open_sample(tab, name):
    tab.go("Loads and doors")
    tab.open_tab("Samples")
    tab.press(name)
    tab.sees("left behind")


def take_tutorial(tab):
    tab.upload(SAMPLE_DATA / "tutorial" / "inbound.csv", SAMPLE_DATA / "tutorial" / "outbound.csv")
    tab.fill("Doors a side", 1)
    tab.press("Use this day")
    tab.press("Plan this day")
    tab.sees("objective 6")
    shot(tab, "tutorial_plan", 1150)
    tab.go("What if")
    tab.press("Try every lever")
    tab.sees("Another door would help")
    shot(tab, "tutorial_what_if", 680)
    tab.go("Replan")
    tab.fill("The time is now", "06:30")
    tab.choose("Arriving late", "Orchard (inbound)")
    tab.choose("Now arrives at", "08:00")
    tab.press("Replan")
    tab.sees("What changed")
    shot(tab, "tutorial_replan", 1060)


def take_grocery(tab):
    page = tab.page
    tab.sees("Proved best")
    shot(tab, "plan", 815)
    shot(tab, "stock", 1900, ".st-key-stock")
    page.set_viewport_size({"width": 1366, "height": 790})
    bar = page.locator(".st-key-gantt text", has_text="Harbour").bounding_box()
    page.mouse.move(bar["x"] + 9, bar["y"] + 5)
    page.mouse.down()
    page.mouse.move(bar["x"] + 165, bar["y"] + 43, steps=3)
    shot(tab, "drag", 790, ".st-key-gantt")
    page.keyboard.press("Escape")
    page.mouse.up()
    tab.go("What if")
    tab.open_tab("How many doors?")
    tab.press("Try these doors")
    tab.sees("lower is better")
    shot(tab, "sweep", 660)
    tab.go("Replan")
    tab.fill("The time is now", "08:00")
    tab.choose("Arriving late", "Dairy 2 (inbound)")
    tab.choose("Failed doors", "Out 3")
    tab.press("Replan")
    tab.sees("Move only what must move")
    shot(tab, "replan", 1210)


def take_upload(tab):
    tab.upload(SAMPLE_DATA / "line_list.csv")
    tab.sees("Understood")
    shot(tab, "data", 980)


def take_nights(tab):
    page = tab.page
    open_sample(tab, "Night hub")
    shot(tab, "night_hub", 975)
    tab.open_tab("Playback")
    page.set_viewport_size({"width": 1366, "height": 1800})
    page.wait_for_timeout(1200)
    rail = page.locator(".st-key-playback .slider-rail-touch-rect").bounding_box()
    page.mouse.click(rail["x"] + 0.44 * rail["width"], rail["y"] + rail["height"] / 2)
    shot(tab, "playback", 1800, ".st-key-playback")
    tab.go("What if")
    tab.press("Try every lever")
    tab.hides("Not worked out yet")
    shot(tab, "levers", 1020)
    tab.open_tab("How many workers?")
    tab.fill("One worker, a day", 140)
    tab.press("Try these crews")
    tab.sees("Open as a scenario")
    shot(tab, "crew", 670)
    open_sample(tab, "Groupage night")
    shot(tab, "groupage_night", 1180)


def take_today(browser, server):
    """A wall screen and a phone, in whichever time zone is two hours into the sample night."""
    day = sample("groupage_night")
    zone = zone_at(day.clock.start // 60 + 2)
    now = datetime.now(ZoneInfo(zone))
    day = replace(day, date=(now - timedelta(hours=2)).date().isoformat())
    days, result = Store(server.data).published, solve(day, time_limit=3)
    key = days.publish(Work(day, day, result), 0).id
    log = went_to_plan(day, result.plan, {}, minute_on(day, now) - 10)
    days.record(key, log, "plan")
    truck = next(
        visit.truck for visit in result.plan.visits if visit.key in log and not log[visit.key].has_started
    )
    phone, wall = (Phone(browser, server.url, timezone_id=zone) for _ in range(2))
    phone.find(truck, truck)
    wall.page.set_viewport_size({"width": 1366, "height": PHONE["height"]})
    wall.page.wait_for_timeout(1200)
    shots = (base64.b64encode(tab.page.screenshot()).decode() for tab in (phone, wall))
    images = "".join(
        f"<img src='data:image/png;base64,{shot}' style='border:1px solid #8A94A0'>" for shot in shots
    )
    page = browser.new_page(viewport={"width": 1800, "height": 700})
    page.set_content(f"<main style='display:flex;gap:20px;width:max-content'>{images}</main>")
    page.locator("main").screenshot(path=IMAGES / "today.png")


def take_rules(page):
    """The two pictures of docs/rules.md."""

    def shot(name, charts):
        parts = (
            f"<p style='margin:8px 12px'>{title}</p>" + chart.to_html(full_html=False, include_plotlyjs=not k)
            for k, (title, chart) in enumerate(charts.items())
        )
        page.set_content(
            f"<main style='width:{RULE_PIXELS}px;padding:4px 0;font:15px sans-serif'>{''.join(parts)}</main>"
        )
        page.wait_for_timeout(1200)
        page.locator("main").screenshot(path=IMAGES / f"{name}.png")

    def chart_of(day, last_slot):
        plan = solve(day).plan
        chart = gantt(day, plan, last_slot=last_slot, width=RULE_PIXELS)
        return plan, chart.update_layout(width=RULE_PIXELS, margin_pad=6)

    lunch = Day(
        make_doors(1, 1),
        [Truck("Mill", {"Pallets": 10}, 1, 2), Truck("Dairy", {"Pallets": 20}, 3, 4)],
        [Truck("Town", {"Pallets": 10}, 5, 3)],
        start="11:00",
        slot_minutes=15,
        breaks=frozenset({5, 6}),
    )
    shot(
        "break",
        {
            "<b>A break:</b> Dairy takes an hour to unload, and stays at its door over lunch": chart_of(
                lunch, 10
            )[1]
        },
    )

    feeders = [
        Truck(name, {"Pallets": 10}, 1 + 2 * k, 2) for k, name in enumerate(("Mill", "Dairy", "Orchard"))
    ]
    staged = Day(
        make_doors(1, 1),
        feeders,
        [Truck("Town", {"Pallets": 30}, 1, 6)],
        start="08:00",
        slot_minutes=15,
        transfer_slots=1,
    )
    charts = {}
    for title, day in (
        ("<b>Staged:</b> Town waits until all of its 30 pallets are on the floor", staged),
        (
            "<b>Live:</b> Town loads the first pallets while the others are unloaded",
            replace(staged, loading="live"),
        ),
    ):
        plan, charts[title] = chart_of(day, 12)
        for visit in (visit for visit in plan.visits if visit.direction == "inbound"):
            ready = day.timing.ready_slot(visit.last_slot) - 1
            charts[title].add_annotation(
                x=ready, y=0.6, ax=0, ay=-26, text="10 ready", font_color=STOCK, arrowcolor=STOCK, arrowhead=2
            )
    shot("live_loading", charts)


GROUPS = {
    "rules": lambda browser, server: take_rules(browser.new_page()),
    "tutorial": lambda browser, server: take_tutorial(Tab(browser, server.url)),
    "grocery": lambda browser, server: take_grocery(Tab(browser, server.url)),
    "upload": lambda browser, server: take_upload(Tab(browser, server.url)),
    "nights": lambda browser, server: take_nights(Tab(browser, server.url)),
    "review": lambda browser, server: take_review(Tab(browser, server.url), IMAGES),
    "today": take_today,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {', '.join(sorted(unknown))}. Choose from {', '.join(GROUPS)}.")
    prepare()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder))
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
            for group in sys.argv[1:] or GROUPS:
                GROUPS[group](browser, server)
                for context in browser.contexts:
                    context.close()
        finally:
            server.kill()
