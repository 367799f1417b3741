"""Playing, pointing and dragging, in Chromium."""

import tempfile
import time
from pathlib import Path
from statistics import median

import browsers
from hands import Mouse, spots
from pages import COUNT_SENT, open_lesson, settled, sliders, unveil
from playwright.sync_api import sync_playwright
from servers import epiwidgets, write_notebook

from . import report
from .labs import TIMER, peers, wait_for_quiet

THOUSAND = """
import numpy as np, epiwidgets as ew
from epiwidgets.ui import *
rng, days = np.random.default_rng(1), Axis("Days", 0, 60)
people = ew.simulate_people(ew.Kernel.seir(2, 5), 3, rng=rng, population=1000, initial=10)
def draw(kind):
    picture = {"crowd": Crowd, "tree": Tree}[kind](people)
    return Scene([picture, picture.chart(days)], "Done.", play=days, pace=8)
Lab("1,000", [Menu("kind", "Kind", "crowd", {"crowd": "crowd", "tree": "tree"})], draw)
"""
# Frames in each of five seconds. A crowd passes through its peak in them.
FRAMES = """() => new Promise((done) => {
  const counts = [0, 0, 0, 0, 0], start = performance.now();
  (function tick() {
    const second = Math.floor((performance.now() - start) / 1000);
    if (second >= counts.length) return done(counts);
    counts[second]++;
    requestAnimationFrame(tick);
  })();
})"""


def playing(page, server, screen):
    open_lesson(page, server.page("thousand"))
    wait_for_quiet(server)
    idle, lab = median(page.evaluate(FRAMES)), page.locator(".ew-lab")
    for kind in "crowd", "tree":
        lab.get_by_role("radio", name=kind).check()
        settled(lab)
        before = page.evaluate("window.sent")
        lab.get_by_label("The day shown").fill("0")
        lab.locator(".ew-play").click()
        frames = page.evaluate(FRAMES)
        assert lab.locator(".ew-play").inner_text() == "Pause"
        report(
            f"A {kind} of 1,000 at {screen}: frames in its slowest second",
            min(frames),
            least=50 if kind == "crowd" else None,
            detail=f"{min(frames) / idle:.2f} of the {idle} of the page at rest",
        )
        report("   messages to the kernel", page.evaluate("window.sent") - before, most=0)


def pointing(page):
    before, read = page.evaluate("window.sent"), 0
    for lab in page.locator(".ew-lab").all():
        Mouse(page).point(lab.locator(".ew-plot"), 0.5, 0.5)
        for spot in spots(lab.locator(".ew-plot"), [(n / 40, 0.5) for n in range(40)]):
            page.mouse.move(*spot)
            read += lab.locator(".ew-hover").is_visible()
    assert read
    report(
        f"Messages to the kernel for {read} readings by hover",
        page.evaluate("window.sent") - before,
        most=0,
    )


def step_times(page, lab, grip, pixels):
    """Hold a grip, move it to and fro in steps, and return each step's ms to its new picture."""
    (x, y), times = grip, []
    page.mouse.move(x, y)
    page.mouse.down()
    settled(lab)
    for step in [*range(1, 11), *range(9, -1, -1)]:
        lab.evaluate(TIMER.replace("keydown", "pointermove"))
        page.mouse.move(x + step * pixels, y)
        times.append(page.evaluate("window.timed"))
        time.sleep(0.03 + 0.0017 * len(times) % 0.017)
    page.mouse.up()
    return times


def dragging(page):
    lab = page.locator(".ew-lab:has(.ew-handle)")
    by_handle, by_slider = [], []
    for _ in range(4):
        by_handle += step_times(page, lab, spots(lab.locator(".ew-handle"), [(0.5, 0.5)])[0], 10)
        by_slider += step_times(page, lab, spots(sliders(lab), [(0.23, 0.5)])[0], 13)
    handle, slider = median(by_handle), median(by_slider)
    detail = f"{handle:.0f} against {slider:.0f} ms"
    report(
        "A handle's step, against its slider's by mouse",
        handle / slider,
        "×",
        most=1.1,
        detail=detail,
    )


def run():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        write_notebook(Path(peers(folder), "thousand.ipynb"), THOUSAND)
        browser = browsers.launch(playwright)

        def new_page(width, zoom):
            size = {"width": width, "height": 1100}
            page = browser.new_page(viewport=size, device_scale_factor=zoom)
            page.add_init_script(COUNT_SENT)
            return page

        with epiwidgets("serve", folder) as server:
            for width, zoom in (1200, 1), (390, 2):
                playing(page := new_page(width, zoom), server, f"{width} px ×{zoom}")
                page.goto("about:blank")
            open_lesson(page := new_page(1200, 1), server.page("00-the-basics"), 6)
            unveil(page)
            for scrubber in page.get_by_label("The day shown").all():
                scrubber.press("End")
            pointing(page)
            dragging(page)
