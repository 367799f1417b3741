"""No dead page: each fault is made to happen, and the page mends it or says so."""

import json

import nbformat
import pytest
from pages import move_slider, open_lesson, run_all, settled
from playwright.sync_api import expect
from servers import epiwidgets

COUNTER = """
from epiwidgets.ui import *
def draw(n):
    return Scene([Panel(Axis("x", 0, 1), Axis("y", 0, 9), [Line([0, 1], [0, n])])], f"Now {n}.")
Lab("Count", [Slider("n", "N", 0, 0, 9, 1)], draw, moves={"More": lambda n: {"n": n + 1}})
"""
# Loses the next message to the kernel, or its answer, and then perhaps the connection.
LOSSY = """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  const { loses, closes } = window.fault ?? {};
  window.fault = null;
  if (loses === "answer") this.onmessage = null;
  if (loses !== "message") send.call(this, data);
  if (closes) setTimeout(() => this.close(), 300);
};
"""
# The worst order of arrival: a message that follows a question about the kernel overtakes it.
OVERTAKEN = """
let sent = 0;
const transmit = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  sent += 1;
  transmit.call(this, data);
};
const request = window.fetch;
window.fetch = async (address, options) => {
  const before = sent;
  const reply = await request(address, options);
  const overtaken = sent > before && String(address).includes("api/kernels/");
  return overtaken ? Response.json({ execution_state: "busy" }) : reply;
};
"""
# A slow device, busy for 2.5 s: as the widgets' states arrive, or as their code loads.
BUSY = """
function stall() {
  for (const end = Date.now() + 2500; !window.stalled && Date.now() < end; );
  window.stalled = true;
}
"""
STALLS = {
    "states": """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  const text = typeof data === "string" ? data : new TextDecoder().decode(data);
  if (text.includes('"comm_close"')) stall();
  // Late enough for the page to be looking for its widgets already.
  setTimeout(() => send.call(this, data), text.includes("request_states") ? 700 : 0);
};
""",
    "code": """
const address = URL.createObjectURL;
URL.createObjectURL = (blob) => {
  setTimeout(stall);
  return address(blob);
};
""",
    # Not the page but the kernel: after four seconds, the widgets are asked for one by one.
    "kernel": """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  const text = typeof data === "string" ? data : new TextDecoder().decode(data);
  const late = text.includes("request_states") && (window.stalled = 1);
  setTimeout(() => send.call(this, data), late ? 5000 : 0);
};
""",
}
# What came after Safari 16.5, as far as a Chromium can be made to lack it.
SAFARI_16 = """
delete AbortSignal.any; delete Promise.withResolvers; delete Promise.try; delete Object.groupBy;
delete Map.groupBy; delete URL.canParse; delete URL.parse; delete window.requestIdleCallback;
delete Element.prototype.checkVisibility; delete Set.prototype.union; delete window.Iterator;
delete Set.prototype.intersection; delete Set.prototype.difference; delete Uint8Array.fromBase64;
const helpers = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
for (const name of Object.getOwnPropertyNames(helpers)) delete helpers[name];
"""


@pytest.fixture(scope="module")
def small(scratch):
    scratch.add("count", COUNTER)
    scratch.add("fails", "1 / 0", "def (", COUNTER)
    notebook = nbformat.read(scratch.folder / "fails.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell("The text goes on."))
    nbformat.write(notebook, scratch.folder / "fails.ipynb")
    return scratch


@pytest.mark.parametrize("closes", [True, False])
@pytest.mark.parametrize("loses", ["message", "answer"])
def test_a_lost_message_is_made_good_and_acts_once(page, small, loses, closes):
    """The page must not take the work on its own repeated message for a slow kernel."""
    page.add_init_script(LOSSY + OVERTAKEN)
    open_lesson(page, small.page("count"))
    lab = page.locator(".ew-lab")
    page.evaluate("fault => { window.fault = fault; }", {"loses": loses, "closes": closes})
    for count in 1, 2:
        lab.get_by_role("button", name="More").click()
        settled(lab)
        assert lab.locator(".ew-readout").inner_text() == f"Now {count}."
    assert page.evaluate("window.fault") is None
    expect(page.get_by_role("alert")).to_have_count(0)


@pytest.mark.parametrize("when", STALLS)
def test_a_page_that_is_slow_to_start_still_gets_its_labs(page, small, when):
    page.add_init_script(BUSY + STALLS[when])
    open_lesson(page, small.page("count"))
    page.wait_for_function("window.stalled")
    move_slider(page.locator(".ew-lab"))


def test_a_kernel_that_is_culled_in_silence_is_noticed(page, tmp_path):
    # Long enough for the page to load while the other worker keeps the processor busy.
    culling = {"cull_idle_timeout": 15, "cull_interval": 1, "cull_connected": True}
    (tmp_path / "jupyter_server_config.json").write_text(
        json.dumps({"MappingKernelManager": culling})
    )
    env = {"JUPYTER_TOKEN": "t", "JUPYTER_CONFIG_DIR": str(tmp_path)}
    with epiwidgets("lab", tmp_path / "lessons", env=env) as server:
        open_lesson(page, server.page("00-start") + "?token=t")
        expect(page.get_by_role("alert")).to_contain_text("lost its connection")
        assert "Culling" in server.output()
        page.get_by_role("button", name="Reload").click()
        expect(page.get_by_role("alert")).to_have_count(0)
        page.get_by_role("slider").first.press("End")
        expect(page.locator(".ew-lab").get_by_role("textbox")).to_have_value("4")


def test_a_failing_cell_leaves_the_rest_and_tells_only_the_teacher_why(page, small):
    open_lesson(page, small.page("fails"))
    expect(page.get_by_text("could not be loaded")).to_have_count(2)
    expect(page.get_by_text("The text goes on.")).to_be_visible()
    move_slider(page.locator(".ew-lab"))
    assert "ZeroDivisionError" in small.output() and "ZeroDivisionError" not in page.content()


def test_labs_work_without_what_safari_16_lacks(page, server, tmp_path):
    page.add_init_script(SAFARI_16)
    open_lesson(page, server.page("00-the-basics"), 6)
    page.get_by_role("button", name="Skip the guess").first.click()
    expect(page.locator(".ew-today").first).not_to_have_text("Day 14")
    move_slider(page.locator(".ew-lab").nth(1))
    expect(page.get_by_role("alert")).to_have_count(0)
    with epiwidgets("lab", tmp_path, env={"JUPYTER_TOKEN": "t"}) as jupyterlab:
        run_all(page, f"{jupyterlab.url}/lab/tree/08-chance.ipynb?token=t")
        move_slider(page.locator(".ew-lab").first, "Home")


def test_an_older_browser_is_told_so_and_keeps_the_text(page, small):
    page.add_init_script("CSS.supports = (query) => !query.includes('&');")
    page.goto(small.page("fails"))
    expect(page.get_by_role("alert")).to_contain_text("too old")
    expect(page.get_by_text("too old to show this part")).to_be_visible()
    expect(page.get_by_text("The text goes on.")).to_be_visible()


def test_a_request_beyond_loopback_is_stopped_and_counted(page, small, strays):
    open_lesson(page, small.page("count"))
    with page.expect_event("requestfailed") as failed:
        page.evaluate("void fetch('http://outside.invalid/').catch(() => {})")
    assert "PROXY_CONNECTION_FAILED" in failed.value.failure
    assert strays[0].pop() == "http://outside.invalid/"
