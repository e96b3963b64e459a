import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from crossdock import day_to_json, generate
from tests.browser.driving import QUIET, Server, Tab
from tests.browser.steps import write


@pytest.fixture(scope="package")
def browser():
    names = (os.environ.get("CROSSDOCK_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        (pytest.fail if os.environ.get("CROSSDOCK_REQUIRE_BROWSER") else pytest.skip)(
            "Browser tests need Chromium on PATH."
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server"))
    yield server
    server.kill()
    assert "Traceback" not in server.news()


@pytest.fixture
def server(browser, shared_server, request):
    """One for each worker. A test finds its store empty and nothing being solved, and may restart it."""
    failures = request.session.testsfailed
    shared_server.empty_the_store()
    yield shared_server
    for context in browser.contexts:
        context.close()
    if request.session.testsfailed > failures:
        # It may have left a long solve running.
        shared_server.restart()
    assert "Traceback" not in shared_server.news()


@pytest.fixture
def tab(browser, server):
    tab = Tab(browser, server.url)
    tab.sees("Proved best")
    return tab


@pytest.fixture
def long_day(tmp_path):
    return write(tmp_path, "long.json", day_to_json(generate(100, 80, 20, 10)))
