"""A dashboard server, and a browser tab that uses it as a planner would."""

import socket
import subprocess
import sys
import time

from playwright.sync_api import expect

expect.set_options(timeout=90_000)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
WHERE = """(plot, [slot, door]) => {
    const box = plot.querySelector('.nsewdrag').getBoundingClientRect(), {xaxis, yaxis} = plot.layout;
    const share = (value, [from, to]) => (value - from) / (to - from);
    return [box.left + box.width * share(slot - 0.5, xaxis.range),
            box.bottom - box.height * share(yaxis.ticktext.indexOf(door), yaxis.range)];
}"""


class Server:
    def __init__(self, data, command=(sys.executable, "-m", "crossdock"), flags=()):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.data, self.command, self.url = data, command, f"http://127.0.0.1:{self.port}"
        self.flags = flags
        self.log = data / "server.log"
        self.start()

    def start(self):
        flags = ["dashboard", "--no-browser", "--port", str(self.port), "--data", str(self.data)]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*self.command, *flags, *self.flags], cwd=self.data, stdout=log, stderr=log
            )
        while self.process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.1)
        raise RuntimeError(self.log.read_text())

    def kill(self):
        self.process.kill()
        self.process.wait()


class Tab:
    """In a browser profile of its own, unless it is opened `beside` another tab."""

    def __init__(self, browser, url, theme="light", beside=None, **profile):
        look = {"viewport": {"width": 1366, "height": 768}, "color_scheme": theme}
        self.page = (beside.page.context if beside else browser.new_context(**look, **profile)).new_page()
        self.page.set_default_timeout(90_000)
        self.page.goto(url)
        self.sees("Loads and doors")

    def settle(self):
        """Wait for the rerun that the last action started."""
        self.page.wait_for_timeout(250)
        self.page.wait_for_selector("[data-test-script-state=notRunning]")

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        self.settle()

    def go(self, title):
        self.page.get_by_role("link", name=title).click()
        expect(self.page).to_have_title(f"{title} · Crossdock")
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=name != "Undo").filter(visible=True).first.click()
        self.settle()

    def open_tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        self.settle()

    def fill(self, label, text):
        field = self.page.get_by_label(label, exact=True).filter(visible=True).first
        field.fill(str(text))
        field.press("Enter")
        self.settle()

    def choose(self, label, option):
        field = self.page.get_by_role("combobox", name=label).filter(visible=True).first
        field.click()
        field.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        # A multiselect stays open until the page beside it is clicked.
        self.page.mouse.click(5, 400)
        self.settle()

    def edit_cell(self, grid, row, column, text):
        """Tables are drawn on a canvas, so the cell is reached by keyboard from the first one."""
        self.settle()
        editors = self.page.locator("[data-testid=stDataFrame]")
        editors.nth(grid).click(position={"x": 60, "y": 52})
        for key in ["Home", *["ArrowDown"] * row, *["ArrowRight"] * column, "Enter"]:
            self.page.keyboard.press(key, delay=120)
        self.page.locator("#portal textarea, [data-testid=portal] textarea").fill(text)
        self.page.keyboard.press("Enter", delay=120)
        self.settle()

    def upload(self, *paths):
        self.go("Loads and doors")
        for k, path in enumerate(paths):
            self.page.locator("input[type=file]").nth(k).set_input_files(path)
            self.settle()

    def load(self, *paths):
        self.upload(*paths)
        self.sees("Understood")
        self.press("Use this day")

    def traces(self, key):
        """A chart's traces by name, as the browser has them."""
        plot = self.page.locator(f".st-key-{key} .js-plotly-plot")
        expect(plot).to_be_visible()
        return {
            trace.get("name"): trace
            for trace in plot.evaluate("plot => JSON.parse(JSON.stringify(plot.data))")
        }

    def bars(self, key="gantt"):
        """Each truck's first and last slot in a Gantt chart."""
        sides = [self.traces(key)[side] for side in ("Inbound", "Outbound")]
        return {
            name: (base + 1, base + length)
            for side in sides
            for (_, name), base, length in zip(side["customdata"], side["base"], side["x"], strict=True)
        }

    def spot(self, slot, door):
        """Where on the screen the plan's Gantt chart has that slot of that door."""
        return self.page.locator(".st-key-gantt .js-plotly-plot").evaluate(WHERE, [slot, door])
