"""Ten phones tap at the same instant on a generated 600-truck day: python -m benchmarks.taps

Each is a Chromium tab with cookies of its own. A wall screen follows them, and the server is killed at the end.
"""

import os
import shutil
import statistics
import tempfile
import time
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from playwright.sync_api import sync_playwright

from crossdock import solve
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.core.facts import Facts
from crossdock.core.generators.shifts import generate_shift
from crossdock.io.store import Store, Work
from crossdock.ui.state.wall_clock import minute_on
from tests.browser.driving import PHONE, QUIET, Server

PHONES, ROUNDS = 10, int(os.environ.get("ROUNDS", 5))
STEPS = {"arrived": "arrived", "started": "at door", "finished": "done"}
# Timed in the page, from the instant at which all were to tap until the frame that confirms it.
TAP = """(board, [step, name, words, instant]) => {
    window.confirmed = new Promise(done => {
        // Looked up at the instant, as the board may be drawn again before then.
        const isIt = ([verb, truck]) => verb === step && truck[1] === name;
        const button = () => [...board.querySelectorAll('article [data-action]')].find(one => isIt(JSON.parse(one.dataset.action)));
        const toast = board.querySelector('.toast');
        new MutationObserver((_, observer) => {
            if (!toast.textContent.startsWith(`${name}: ${words}`)) return;
            observer.disconnect();
            requestAnimationFrame(() => done((Date.now() - instant) / 1000));
        }).observe(toast, {childList: true});
        setTimeout(() => button().click(), instant - Date.now());
        setTimeout(() => done(Infinity), 30000);
    });
}"""
SHOWS = """(board, words) => new Promise(done => {
    const look = () => board.textContent.includes(words) ? done() : setTimeout(look, 20);
    look();
    setTimeout(done, 30000);
})"""


def half_way_through(store):
    """Publishes a shift that began four hours ago. Returns its id, and the trucks that are still to come."""
    began = datetime.now() - timedelta(hours=4)
    day = replace(generate_shift(600), date=began.date().isoformat(), start=f"{began:%H}:00")
    result = solve(day, "fcfs")
    key = store.published.publish(Work(day, day, result), 0).id
    log = went_to_plan(day, result.plan, {}, minute_on(day, datetime.now()))
    store.published.record(key, log, "plan")
    return key, [visit for visit in result.plan.visits if visit.key not in log]


def opened(browser, url, **look):
    page = browser.new_context(**look).new_page()
    page.set_default_timeout(90_000)
    page.goto(f"{url}/today")
    page.get_by_text("revision 1").wait_for()
    return page


def tap_together(phones, visits, step):
    instant = 1000 * (time.time() + 1.5)
    for phone, visit in zip(phones, visits, strict=True):
        phone.locator(".board").evaluate(TAP, [step, visit.truck, STEPS[step], instant])
    return instant / 1000, [phone.evaluate("confirmed") for phone in phones]


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder))
        try:
            store = Store(server.data)
            key, to_come = half_way_through(store)
            done = sum(facts.finished is not None for facts in store.published.log(key).values())
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
            wall = opened(browser, server.url, viewport={"width": 1920, "height": 1080})
            phones = [opened(browser, server.url, viewport=PHONE) for _ in range(PHONES)]
            seconds, followed = [], []
            for first in range(0, PHONES * ROUNDS, PHONES):
                visits = to_come[first : first + PHONES]
                for phone, visit in zip(phones, visits, strict=True):
                    phone.get_by_label("Find a truck").fill(visit.truck)
                for phone, visit in zip(phones, visits, strict=True):
                    phone.get_by_role("article", name=visit.truck, exact=True).wait_for()
                for step in STEPS:
                    instant, taken = tap_together(phones, visits, step)
                    seconds += taken
                wall.locator(".board").evaluate(SHOWS, f"{done + first + PHONES} of 600 done")
                followed.append(time.time() - instant)
        finally:
            server.kill()
        log = store.published.log(key)
    tapped = to_come[: PHONES * ROUNDS]
    kept = [log.get(visit.key, Facts()) for visit in tapped]
    found = sum(
        len(facts.times) + (facts.door == visit.door) for facts, visit in zip(kept, tapped, strict=True)
    )
    print(
        f"{PHONES} phones, {len(seconds)} taps, {4 * len(tapped)} facts. Lost after a kill: {4 * len(tapped) - found}."
    )
    print(
        f"Until a tap is confirmed: median {statistics.median(seconds):.2f} s, "
        f"95% within {statistics.quantiles(seconds, n=20)[-1]:.2f} s, longest {max(seconds):.2f} s."
    )
    print(f"Until the wall screen shows all ten: at most {max(followed):.1f} s.")


if __name__ == "__main__":
    main()
