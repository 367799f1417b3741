"""The board of a laptop that has several addresses."""

import re
import sys

import segno
from playwright.sync_api import expect
from servers import epiwidgets, wait_until, write_notebook

# The command, which listens on loopback and only names the other addresses.
SEVERAL = """import sys
from epiwidgets import cli
from epiwidgets.server import invitation
real = invitation.addresses
others = [f"http://{host}:8866/" for host in ("192.168.1.23", "10.0.0.7", "192.168.56.1")]
invitation.addresses = lambda sockets: others + real(sockets)
sys.exit(cli.main())"""


def expect_address(page, host):
    expect(page.locator(".invitation .copy").first).to_have_text(f"{host}:8866")
    expect(page.locator("#join")).to_contain_text(f"{host}:8866")
    expect(page.get_by_role("button", pressed=True)).to_have_text(host)
    rows = segno.make(f"http://{host}:8866/join?code=BIO-7B", micro=False).matrix_iter()
    wanted = [(x, y) for y, row in enumerate(rows) for x, dark in enumerate(row) if dark]
    for place in ".invitation", "#join":
        squares = re.findall(r"M(\d+) (\d+)", page.locator(f"{place} .qr path").get_attribute("d"))
        assert [(int(x), int(y)) for x, y in squares] == wanted


def test_the_teacher_switches_the_address_and_its_qr_code(page, tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", "1")
    arguments = "serve", tmp_path, "--code", "BIO-7B", "--class-size", 1, "--max-learners", 1
    with epiwidgets(*arguments, command=[sys.executable, "-c", SEVERAL]) as server:
        page.goto(wait_until(lambda: re.search(r"http://127\S+/board/\S+", server.output()))[0])
        buttons = page.get_by_role("group", name="try another address").get_by_role("button")
        expect(buttons).to_have_text(["192.168.1.23", "10.0.0.7", "192.168.56.1"])
        expect_address(page, "192.168.1.23")
        buttons.nth(1).click()
        expect_address(page, "10.0.0.7")
        expect(buttons.nth(1)).to_be_focused()
        page.reload()
        expect_address(page, "10.0.0.7")
