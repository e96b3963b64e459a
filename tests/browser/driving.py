"""A dashboard server, and a browser tab that uses it as a planner would."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import UTC, datetime

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.charts.traces import bars_of

# Reached only by a test that has failed.
PATIENCE_SECONDS = 90
expect.set_options(timeout=1000 * PATIENCE_SECONDS)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 664}
WHERE = """(plot, [slot, door]) => {
    const box = plot.querySelector('.nsewdrag').getBoundingClientRect(), {xaxis, yaxis} = plot.layout;
    const share = (value, [from, to]) => (value - from) / (to - from);
    return [box.left + box.width * share(slot - 0.5, xaxis.range),
            box.bottom - box.height * share(yaxis.ticktext.indexOf(door), yaxis.range)];
}"""
# Whatever the last event set off in the page has been done, however slow the machine.
CAUGHT_UP = (
    "new Promise(done => requestAnimationFrame(() => requestIdleCallback(() => done(), {timeout: 2000})))"
)
IS_DRAWN = """() => {
    const shown = selector => [...document.querySelectorAll(selector)].filter(node => node.offsetWidth);
    const fits = chart => Math.abs(chart.querySelector('.main-svg')?.clientWidth - chart.clientWidth) < 2;
    const listens = layer => [...layer.querySelectorAll('*')].some(node => node.dragState);
    return !!document.querySelector('[data-test-script-state=notRunning]') && !shown('[data-testid=stSkeleton]').length
        && shown('.stPlotlyChart').every(fits) && [...document.querySelectorAll('.st-key-drag_layer')].every(listens);
}"""


def wait_for(condition, what, pause=lambda: time.sleep(0.02)):
    deadline = time.perf_counter() + PATIENCE_SECONDS
    while not condition():
        assert time.perf_counter() < deadline, f"Gave up waiting for {what}."
        pause()


def zone_at(hour):
    """A time zone in which it is now that hour of the day."""
    return f"Etc/GMT{(datetime.now(UTC).hour - hour + 12) % 24 - 12:+}"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    def __init__(self, folder, flags=()):
        self.folder, self.flags, self.port = folder, flags, free_port()
        self.url, self.data, self.log = (
            f"http://127.0.0.1:{self.port}",
            folder / "data",
            folder / "server.log",
        )
        self._bytes_read = 0
        self.start()

    def start(self):
        flags = ["--no-browser", "--port", str(self.port), "--data", str(self.data), *self.flags]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "crossdock", "dashboard", *flags],
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )
        wait_for(self._answers, "the server to start")

    def _answers(self):
        assert self.process.poll() is None, self.news()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def kill(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.kill()
        self.start()

    def empty_the_store(self):
        if self.data.exists():
            shutil.rmtree(self.data)

    def news(self):
        """What it has logged since this was last asked."""
        unread = self.log.read_bytes()[self._bytes_read :]
        self._bytes_read += len(unread)
        return unread.decode(errors="replace")


class Reruns:
    """Follows a page's WebSocket, as nothing in the page shows that a rerun was asked for and has yet to begin."""

    def __init__(self, page):
        self.count, self.stage = 0, "ended"
        page.on("websocket", self._follow)

    def _follow(self, websocket):
        websocket.on("framesent", self._sent)
        websocket.on("framereceived", self._received)

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.count, self.stage = self.count + 1, "asked"

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if self.stage == "asked" and message.HasField("new_session"):
            self.stage = "begun"
        elif self.stage == "begun" and message.HasField("script_finished"):
            self.stage = (
                "asked" if message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN else "ended"
            )


class Tab:
    """In a browser context of its own, with its own cookies, unless it is opened `beside` another tab."""

    def __init__(self, browser, url, theme="light", beside=None, **options):
        look = {"viewport": LAPTOP, "color_scheme": theme}
        self.page = (beside.page.context if beside else browser.new_context(**look, **options)).new_page()
        self.page.set_default_timeout(1000 * PATIENCE_SECONDS)
        self._reruns = Reruns(self.page)
        self.visit(url)

    def visit(self, url):
        self.page.goto(url)
        self.sees("Loads and doors")

    def forget(self):
        """Leave the dashboard and keep nothing of it, so that the next visit is a stranger's."""
        for other in self.page.context.pages:
            if other is not self.page:
                other.close()
        self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.goto("about:blank")
        self.page.context.clear_cookies()
        self.page.mouse.move(0, 0)
        self.page.set_viewport_size(LAPTOP)

    def settle(self):
        """Wait until any rerun that the last action asked for has ended, and the page is drawn."""
        self._catch_up()
        wait_for(self._is_settled, "the page to settle", self._catch_up)

    def _is_settled(self):
        if self._reruns.stage != "ended":
            return False
        self._catch_up()
        return self.page.evaluate(IS_DRAWN) and self._reruns.stage == "ended"

    def _catch_up(self):
        self.page.evaluate(CAUGHT_UP)

    @contextmanager
    def rerunning(self):
        """For an action that asks for its rerun only after a while, such as an upload."""
        before = self._reruns.count
        yield
        wait_for(lambda: self._reruns.count > before, "a rerun", self._catch_up)
        self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        self.settle()

    def hides(self, text):
        expect(self.page.get_by_text(text).filter(visible=True)).to_have_count(0)

    def proves(self, score):
        """The proof's mark opens on that score. It is opened only once the page is still."""
        self.sees("Proved best")
        mark = self.page.get_by_role("button", name="Proved best").filter(visible=True).first
        mark.click()
        self.sees(f"({score}")
        self.page.keyboard.press("Escape")
        self.hides(f"({score}")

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

    def tick(self, label):
        self.page.get_by_text(label).filter(visible=True).click()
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
        editor = self.page.locator("[data-testid=stDataFrame]").nth(grid)
        selected = editor.locator("td[aria-selected=true]")
        editor.click(position={"x": 60, "y": 52})
        expect(selected).to_be_focused()
        steps = [("Home", 0, 0), *(("ArrowDown", 0, k + 1) for k in range(row))]
        for key, across, down in [*steps, *(("ArrowRight", k + 1, row) for k in range(column))]:
            self.page.keyboard.press(key)
            expect(selected).to_have_id(f"glide-cell-{across}-{down}")
        self.page.keyboard.press("Enter")
        self.page.locator("#portal textarea, [data-testid=portal] textarea").fill(text)
        with self.rerunning():
            self.page.keyboard.press("Enter")

    def attach(self, path, place=0):
        with self.rerunning():
            self.page.locator("input[type=file]").nth(place).set_input_files(path)

    def upload(self, *paths):
        self.go("Loads and doors")
        for place, path in enumerate(paths):
            self.attach(path, place)

    def load(self, *paths):
        self.upload(*paths)
        self.sees("Understood")
        self.press("Use this day")

    def save_as(self, name):
        self.go("Scenarios")
        self.fill("Save the current day and plan as", name)
        self.press("Save as new")
        self.sees("Saved:")

    def download(self, label):
        """The file's name and text."""
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).filter(visible=True).first.click()
        return download.value.suggested_filename, download.value.path().read_text(encoding="utf-8")

    def traces(self, key):
        """A chart's traces by name, as the browser has them."""
        plot = self.page.locator(f".st-key-{key} .js-plotly-plot")
        expect(plot).to_be_visible()
        return {
            trace.get("name"): trace
            for trace in plot.evaluate("plot => JSON.parse(JSON.stringify(plot.data))")
        }

    def bars(self, key="gantt"):
        return bars_of(self.traces(key))

    def spot(self, slot, door):
        """Where on the screen the plan's Gantt chart has that slot of that door."""
        return self.page.locator(".st-key-gantt .js-plotly-plot").evaluate(WHERE, [slot, door])


class Phone(Tab):
    """On Today, with a screen 390 px wide."""

    def visit(self, url):
        self.page.set_viewport_size(PHONE)
        self.page.goto(f"{url}/today")
        self.sees("Menu")

    def choose(self, label, option):
        """A tap beside the list would close the form that it is in."""
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def find(self, text, truck):
        """Searches, and returns the truck's card."""
        self.page.get_by_label("Find a truck").fill(text)
        expect(card := self.page.get_by_role("article", name=truck, exact=True)).to_be_visible()
        return card
