import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import harness


@pytest.fixture(scope="session")
def browser():
    if harness.chromium_path() is None:
        message = "no Chromium found: install it, or set PEDA_CHROMIUM to a Chrome or Edge program"
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
    with sync_playwright() as playwright:
        launched = harness.launch(playwright)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def server(browser):
    with harness.Server("--repository", "example/peda") as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """`visit("?country=MLI")` opens a path of the app, or a whole address, as a new visitor."""
    with ExitStack() as stack:

        def open_tab(where="", ready=".peda-chart path.line[d]", **options):
            tab = stack.enter_context(harness.visitor(browser, **options))
            return tab.open(where if where.startswith("http") else server.url + where, ready)

        yield open_tab
