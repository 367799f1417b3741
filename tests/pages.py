"""What a learner does on a page."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Error, expect

DRAWN = "[...document.querySelectorAll('.ew-lab')].filter(lab => lab.dataset.state).length"
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
COUNT_SENT = """{
  const send = WebSocket.prototype.send;
  window.sent = 0;
  WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
}"""
# Formulas of which a part is cut off above or below.
CLIPPED = """() => [...document.querySelectorAll("mjx-container[display]")].filter((formula) => {
  const { top, bottom } = formula.getBoundingClientRect();
  const parts = [...formula.querySelectorAll("mjx-math, mjx-num, mjx-den")];
  return parts.map((part) => part.getBoundingClientRect())
    .some((box) => box.top < top - 1 || box.bottom > bottom + 1);
}).map((formula) => formula.textContent)"""
# Pairs of labels that overlap, and labels that stick out of their picture.
CLASHES = """plot => {
  const texts = [...plot.querySelectorAll("text")]
    .map(t => [t.textContent, t.getBoundingClientRect(), t.closest('[data-slot=moving]')]);
  // Only a mark's label can make way: a handle at the end of an axis touches its ticks.
  const covered = (a) => [...plot.parentNode.querySelectorAll(".ew-handle")].some((handle) => {
    const b = handle.getBoundingClientRect(), x = b.x + b.width / 2, y = b.y + b.height / 2;
    return a.left < x + 10 && x - 10 < a.right && a.top < y + 10 && y - 10 < a.bottom;
  });
  const frame = plot.getBoundingClientRect();
  return texts.flatMap(([name, a, ofMark], i) => [
    ...(a.left < frame.left - 1 || a.right > frame.right + 1 ? [name] : []),
    ...(ofMark && covered(a) ? [`${name} / a handle`] : []),
    ...texts.slice(0, i).filter(([, b]) => a.left < b.right && b.left < a.right
      && a.top + 2 < b.bottom && b.top + 2 < a.bottom).map(([other]) => `${name} / ${other}`),
  ]);
}"""


def wait_for_labs(page, labs):
    try:
        page.wait_for_function(f"{DRAWN} >= {labs}")
    except Error as error:
        outputs = page.locator(".jp-OutputArea-output").all_inner_texts()
        error.add_note(f"Outputs: {[text[:60] for text in outputs]}")
        errors = {line.text[:200] for line in page.console_messages() if line.type == "error"}
        error.add_note(f"Console: {errors} {page.page_errors()}")
        raise


def open_lesson(page, url, labs=1):
    page.goto(url)
    wait_for_labs(page, labs)


def settled(form):
    expect(form).to_have_attribute("aria-busy", "false")


def finished(lab):
    """Wait for the last picture. A lab does long work piece by piece, and only while in view."""
    settled(lab)
    if lab.get_attribute("data-state") == "working":
        lab.scroll_into_view_if_needed()
        expect(lab).not_to_have_attribute("data-state", "working", timeout=60_000)
        settled(lab)


def sliders(lab):
    """Return a lab's sliders, but for the one that scrubs through its days."""
    return lab.locator("[type=range][name]")


def in_sight(slider):
    """Open the group that a slider is folded into, if any, and return the slider."""
    if not slider.is_visible():
        slider.locator("xpath=ancestor::details[1]/summary").click()
    return slider


def unveil(page):
    while (skip := page.get_by_role("button", name="Skip the guess")).count():
        skip.first.click()


def reset(lab):
    """Press Reset, or "Start again" in a game, unless there is nothing to reset."""
    if (button := lab.locator("[data-action=reset]:not([aria-disabled])")).count():
        button.click()
    settled(lab)


def move_slider(lab, key="ArrowRight"):
    """Press a key on a lab's first slider, and see its picture change."""
    finished(lab)
    picture = "lab => [...lab.querySelectorAll('.ew-plot, .ew-crowd')].map(e => e.outerHTML)"
    before = lab.evaluate(picture)
    sliders(lab).first.press(key)
    finished(lab)
    assert lab.evaluate(picture) != before


def answer(task, text):
    task.get_by_role("textbox").fill(text)
    task.get_by_role("textbox").press("Enter")
    settled(task)


def serious_violations(page, context=None):
    """Return the serious and critical faults of accessibility that axe finds."""
    found = Axe().run(page, context).response["violations"]
    return [
        (v["id"], v["nodes"][0]["html"], v["nodes"][0]["failureSummary"])
        for v in found
        if v["impact"] in ("serious", "critical")
    ]


def expect_formulas(page):
    """Open a lesson's mathematics, and see it typeset in its own fonts."""
    page.get_by_text("The mathematics", exact=True).click()
    expect(page.locator("details[open] mjx-container").first).to_be_visible()
    page.wait_for_function(
        "[...document.fonts].some((font) => /MJX/.test(font.family) && font.status === 'loaded')"
    )
    assert "$" not in page.locator("details[open]:has(mjx-container)").inner_text()
    assert page.evaluate(CLIPPED) == []


def run_all(page, url, labs=1):
    """Open a notebook in JupyterLab and run it, as its first lines ask."""
    page.goto(url)
    expect(
        page.locator(".ew-run-all:visible, .jp-CodeCell .cm-content:visible").first
    ).to_be_visible()
    # JupyterLab drops a "Run All" that comes before the notebook has its kernel. The toolbar's
    # circle says "idle" from the start, so only the status bar tells when that is.
    expect(page.locator("#jp-main-statusbar")).to_contain_text(re.compile(r"Python.*\| Idle"))
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    wait_for_labs(page, labs)
