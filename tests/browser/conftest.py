import os

import browsers
import course
import pytest
from pages import PHONE
from playwright.sync_api import expect, sync_playwright
from servers import epiwidgets, scratch_server


# For one module at a time: Playwright holds an event loop, which other tests must not find.
@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as started:
        expect.set_options(timeout=60_000)
        yield started


@pytest.fixture(scope="module")
def browser(playwright):
    launched = browsers.launch_lightest(playwright)
    if not launched:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(browsers.MISSING)
    yield launched
    launched.close()


@pytest.fixture
def firefox(playwright):
    launched = browsers.launch_firefox(playwright) or pytest.skip("no Firefox was found")
    yield launched
    launched.close()


@pytest.fixture(scope="session")
def server():
    with epiwidgets("serve") as running:
        yield running


@pytest.fixture(scope="session")
def copies():
    """The first release's notebooks never change, so they suit tests of the frame."""
    with epiwidgets("serve", course.RELEASED) as running:
        yield running


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """One server for the small notebooks that tests write: `scratch.add(name, *cells)`."""
    with scratch_server(tmp_path_factory.mktemp("scratch")) as running:
        yield running


@pytest.fixture
def strays():
    """The addresses beyond loopback that were asked for, by page. The test fails if any is left."""
    lists = []
    yield lists
    assert [address for each in lists for address in each] == []


@pytest.fixture
def new_page(request, strays):
    """Return a function that opens a page in a fresh profile of a browser."""

    def make(kind="browser", **options):
        options.setdefault("viewport", {"width": 1200, "height": 900})
        context = request.getfixturevalue(kind).new_context(**options)
        context.set_default_timeout(60_000)
        strays.append(browsers.count_strays(context))
        request.addfinalizer(lambda: leave(context))
        return context.new_page()

    return make


def leave(context):
    for opened in context.pages:
        opened.goto("about:blank")  # as a learner leaves, so that the kernel is given back
    context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def phone(new_page):
    return new_page(**PHONE)
