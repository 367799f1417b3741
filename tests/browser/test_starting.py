"""A page whose kernel is slow to start."""

import sys

from pages import move_slider, wait_for_labs
from playwright.sync_api import expect
from servers import epiwidgets, write_notebook
from visitors import LAB

# The command, with no kernel until the file `go` exists, and a notice without delay.
HELD_BACK = """import asyncio, os, sys
from epiwidgets import cli
from epiwidgets.server import handlers, kernels
handlers.PATIENCE, ready = 0, kernels.Kernel.wait_until_ready
async def held_back(kernel):
    while not os.path.exists("go"):
        await asyncio.sleep(0.1)
    await ready(kernel)
kernels.Kernel.wait_until_ready = held_back
sys.exit(cli.main())"""


def test_the_page_says_that_it_waits_and_then_becomes_the_lesson(page, tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", LAB)
    command = [sys.executable, "-c", HELD_BACK]
    with epiwidgets("serve", tmp_path, command=command, cwd=tmp_path) as server:
        page.goto(server.page("lesson"), wait_until="commit")
        notice = page.get_by_text("The server is still getting this lesson ready.")
        expect(notice).to_be_visible()
        (tmp_path / "go").touch()
        wait_for_labs(page, 1)
        expect(notice).to_be_hidden()
        expect(page).to_have_title("lesson")
        expect(page.locator("html[lang=en] > body.ew-page[data-voila]")).to_have_count(1)
        assert page.evaluate("document.compatMode") == "CSS1Compat"
        move_slider(page.locator(".ew-lab").first)
        assert "Traceback" not in server.output()
