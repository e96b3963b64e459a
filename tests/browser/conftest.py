import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from crossdock import day_to_json, generate
from tests.browser.driving import QUIET, Server, Tab
from tests.browser.steps import write

# No page lives long enough to repay the work of V8's optimising compilers.
UNOPTIMISED = "--js-flags=--max-opt=1"


@pytest.fixture(scope="package")
def browser():
    names = (os.environ.get("CROSSDOCK_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        (pytest.fail if os.environ.get("CROSSDOCK_REQUIRE_BROWSER") else pytest.skip)(
            "Browser tests need Chromium on PATH."
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*QUIET, UNOPTIMISED])


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server"))
    yield server
    server.kill()
    assert "Traceback" not in server.news()


@pytest.fixture(scope="package")
def spare_tabs(browser):
    """A tab that has already compiled the dashboard's scripts opens it in a third of the time."""
    return []


@pytest.fixture
def has_failed(request):
    before = request.session.testsfailed
    return lambda: request.session.testsfailed > before


@pytest.fixture
def server(browser, shared_server, spare_tabs, has_failed):
    """One for each worker. A test finds its store empty, may restart it, and stops any long solve that it starts."""
    shared_server.empty_the_store()
    yield shared_server
    for context in set(browser.contexts) - {tab.page.context for tab in spare_tabs}:
        context.close()
    if has_failed():
        shared_server.restart()
    assert "Traceback" not in shared_server.news()


@pytest.fixture
def tab(browser, server, spare_tabs, has_failed):
    """A new visitor, on the sample's plan."""
    if spare_tabs:
        (tab := spare_tabs.pop()).visit(server.url)
    else:
        tab = Tab(browser, server.url)
    tab.sees("trucks spend 36 h 30 min on site")
    tab.sees("Proved best")
    yield tab
    if not (has_failed() or tab.page.is_closed()):
        tab.forget()
        spare_tabs.append(tab)


@pytest.fixture
def long_day(tmp_path):
    return write(tmp_path, "long.json", day_to_json(generate(100, 80, 20, 10)))
