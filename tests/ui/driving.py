"""The dashboard without a browser, used as a planner would. The verbs are those of tests/browser/driving.py.

Only what is on show can be read or used: a closed tab, popover or expander has to be opened first. Each action
returns once the page has rerun and any solve that it shows has ended.
"""

import html
import json
import re
import sys
from pathlib import Path
from unittest.mock import patch

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.state.common import TESTING_KEY
from streamlit.testing.v1 import AppTest

from crossdock.io.day_json import day_with_aim_to_json
from crossdock.ui.shell.frame import PAGES
from tests.charts.traces import bars_of

APP = Path(__file__).parents[2] / "streamlit_app.py"
# Reached only by a test that has hung.
PATIENCE_SECONDS = 120
FOLDED = ("popover", "expander")


class Tab:
    """Each is in a browser of its own, and starts on the sample's plan."""

    def __init__(self, page=None, **address):
        self.app = AppTest.from_file(APP, default_timeout=PATIENCE_SECONDS)
        if page:
            self.app.switch_page(f"pages/{page}.py")
        self.app.query_params.update(address)
        # Streamlit keeps no state for a tab or popover that has no key, so their labels are noted here.
        self._opened = set()
        self._files = {}
        self.settle()

    def settle(self):
        """AppTest never polls, so this waits for the jobs behind a Stop button, and then looks again."""
        self._run()
        while any(button.label == "Stop" for button in self.all("button")):
            for job, _ in self.app.session_state.workspace.jobs.values():
                assert job.done.wait(PATIENCE_SECONDS), f"{job.label} did not end."
            self._run()

    def _run(self):
        def offer(_, make, mimetype, coordinates, file_name=None, **more):
            self._files[coordinates] = file_name, make
            return coordinates

        main = sys.modules["__main__"]
        with (
            patch.object(MediaFileManager, "add_deferred", offer),
            # It searches every installed package for each new tab, and our components are not found that way.
            patch.object(BidiComponentManager, "discover_and_register_components"),
        ):
            self.app.run()
        # Streamlit leaves the page in its place.
        sys.modules["__main__"] = main
        assert not self.app.exception, [(error.message, error.stack_trace) for error in self.app.exception]

    # Reading the page.

    def all(self, *kinds):
        """AppTest's elements of those kinds that are on show, from the top of the page."""
        return [node for node in self._shown(self.app._tree) if node.type in kinds]

    def find(self, label, *kinds):
        found = [node for node in self.all(*kinds) if _label(node) == label]
        assert found, f"{label!r} is not among {[_label(node) for node in self.all(*kinds)]}."
        return found[0]

    def _shown(self, node):
        yield node
        if node.type in FOLDED and not self._is_open(node):
            return
        children = [child for _, child in sorted(getattr(node, "children", {}).items())]
        for child in children:
            if child.type != "tab" or child.label == self._front(node):
                yield from self._shown(child)

    def _is_open(self, fold):
        return self.app.session_state.get(fold.key) if fold.key else _label(fold) in self._opened

    def _front(self, tabs):
        if tabs.key:
            return self.app.session_state[tabs.key]
        return next((label for label in _labels(tabs) if label in self._opened), _labels(tabs)[0])

    @property
    def text(self):
        """A line for each element. Charts and tables have none: see `traces` and `all("dataframe")`."""
        return "\n".join(filter(None, map(_words, self._shown(self.app._tree))))

    def sees(self, text):
        """A string or a compiled pattern."""
        assert re.search(text if isinstance(text, re.Pattern) else re.escape(text), self.text), (
            f"{text!r} is not in:\n{self.text}"
        )

    def hides(self, text):
        assert text.lower() not in self.text.lower(), f"{text!r} is in:\n{self.text}"

    def proves(self, score):
        """The proof's mark opens on that score."""
        self.unfold("Proved best")
        self.sees(f"({score}")
        self._opened.discard("Proved best")

    def traces(self, key):
        """A chart's traces by name, as they are sent to the browser."""
        [chart] = (chart for chart in self.all("plotly_chart") if chart.key == key)
        return {trace.get("name"): trace for trace in json.loads(chart.proto.spec)["data"]}

    def bars(self, key="gantt"):
        return bars_of(self.traces(key))

    def download(self, label):
        """The file's name and text."""
        name, make = self._files[self.find(label, "download_button").proto.deferred_file_id]
        return name, content.decode() if isinstance(content := make(), bytes) else content

    # Using it.

    def go(self, title):
        if title == "Benchmark":
            self.go("Plan the day")
        self.find(title, "page_link")
        [page] = (name for name, (its_title, _) in PAGES.items() if its_title == title)
        self._opened.clear()
        self.app.switch_page(f"pages/{page}.py")
        self.settle()

    def press(self, label):
        self.find(label, "button").click()
        self.settle()

    def open_tab(self, label):
        [tabs] = (tabs for tabs in self.all("tab_container") if label in _labels(tabs))
        self._opened -= set(_labels(tabs))
        self._open(tabs.key, label, label)

    def unfold(self, start):
        """Open the popover or expander whose label starts so."""
        [fold] = (fold for fold in self.all(*FOLDED) if _label(fold).startswith(start))
        self._open(fold.key, True, _label(fold))

    def _open(self, key, value, label):
        if key:
            self.app.session_state[key] = value
            self.settle()
        else:
            self._opened.add(label)

    def fill(self, label, value):
        """A field in a form keeps the value until the form's button is pressed."""
        field = self.find(label, "text_input", "number_input").set_value(value)
        if not field.form_id:
            self.settle()

    def tick(self, label):
        self.find(label, "checkbox").check()
        self.settle()

    def choose(self, label, option):
        """By the words on the screen. A multiselect keeps what it had."""
        field = self.find(label, "selectbox", "multiselect", "button_group")
        assert option in field.options, f"{option!r} is not among {field.options}."
        chosen = [*field.values, option] if field.type == "multiselect" else option
        # AppTest takes a value and formats it, and these words are formatted already.
        self.app.session_state[TESTING_KEY][field.id] = str
        field.set_value(chosen)
        if not field.form_id:
            self.settle()

    def attach(self, name, text, place=0):
        self.all("file_uploader")[place].set_value((name, text.encode(), "text/plain"))
        self.settle()

    def upload(self, files):
        """`files` has each one's text by its name."""
        self.go("Loads and doors")
        for place, (name, text) in enumerate(files.items()):
            self.attach(name, text, place)

    def load(self, day):
        self.upload({"day.json": day_with_aim_to_json(day)})
        self.sees("Understood")
        self.press("Use this day")

    def plan(self, day, verdict="Proved best"):
        self.load(day)
        self.press("Plan this day")
        self.sees(verdict)

    def save_as(self, name):
        self.go("Scenarios")
        self.fill("Save the current day and plan as", name)
        self.press("Save as new")
        self.sees("Saved:")


def _label(node):
    return node.proto.popover.label if node.type == "popover" else getattr(node, "label", "")


def _labels(tabs):
    return [tab.label for _, tab in sorted(tabs.children.items())]


def _words(node):
    if node.type == "html":
        text = re.sub(r"<(style|script)>.*?</\1>", "", node.value, flags=re.DOTALL)
        text = re.sub(r"<[^>]*>", "", re.sub(r"</(li|div|span)>", " ", text))
        return " ".join(html.unescape(text).split())
    if node.type in ("markdown", "caption", "text"):
        return node.value
    if node.type == "selectbox" and node.index is not None and node.options:
        return f"{node.label} {node.options[node.index]}"
    if node.type == "metric":
        return f"{node.label} {node.value}"
    return " · ".join(_labels(node)) if node.type == "tab_container" else _label(node)
