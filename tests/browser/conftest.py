import os

import chromium
import pytest
from playwright.sync_api import expect, sync_playwright
from servers import epiwidgets


# For one module at a time: Playwright holds an event loop, which other tests must not find.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        launched = chromium.launch(playwright)
        if not launched:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.MISSING)
        expect.set_options(timeout=60_000)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def server():
    with epiwidgets("serve") as running:
        yield running


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1200, "height": 900})
    context.set_default_timeout(60_000)
    yield context.new_page()
    for opened in context.pages:
        opened.goto("about:blank")  # as a learner leaves, so that the kernel is given back
    context.close()
