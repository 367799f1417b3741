"""What a learner does on a page."""

from playwright.sync_api import expect

DRAWN = "[...document.querySelectorAll('.ew-lab')].filter(lab => lab.dataset.state).length"
# Pairs of labels that overlap, and labels that stick out of their picture.
CLASHES = """plot => {
  const texts = [...plot.querySelectorAll("text")]
    .map(t => [t.textContent, t.getBoundingClientRect()]);
  const frame = plot.getBoundingClientRect();
  return texts.flatMap(([name, a], i) => [
    ...(a.left < frame.left - 1 || a.right > frame.right + 1 ? [name] : []),
    ...texts.slice(0, i).filter(([, b]) => a.left < b.right && b.left < a.right
      && a.top + 2 < b.bottom && b.top + 2 < a.bottom).map(([other]) => `${name} / ${other}`),
  ]);
}"""


def open_lesson(page, url, labs=1):
    page.goto(url)
    page.wait_for_function(f"{DRAWN} >= {labs}")


def settled(form):
    expect(form).to_have_attribute("aria-busy", "false")


def move_slider(lab, key="ArrowRight"):
    """Press a key on a lab's first slider, and see its picture change."""
    settled(lab)
    before = lab.locator(".ew-plot").inner_html()
    lab.get_by_role("slider").first.press(key)
    settled(lab)
    assert lab.locator(".ew-plot").inner_html() != before


def answer(task, text):
    task.get_by_role("textbox").fill(text)
    task.get_by_role("textbox").press("Enter")
    settled(task)


def run_all(page, url):
    """Open a notebook in JupyterLab and run it, as its first lines ask."""
    page.goto(url)
    expect(page.locator(".ew-run-all")).to_be_visible()
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    page.wait_for_function(f"{DRAWN} >= 1")
