"""Play, drag, hover, sketch and unveil: by mouse, finger and keys, in Firefox and JupyterLab."""

import re

import pytest
from hands import Finger, Mouse
from pages import COUNT_SENT, PHONE, answer, open_lesson, run_all, settled, sliders
from playwright.sync_api import expect
from servers import epiwidgets

from epiwidgets.labs import basics

NAME = "00-the-basics"
# How many of a canvas's pixels have the colour of the infectious.
ORANGE = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const orange = (red, i) => red > 170 && data[i + 2] < 40 && data[i + 3] > 250;
  return data.filter((red, i) => i % 4 === 0 && orange(red, i)).length;
}"""


@pytest.fixture(params=["mouse", "finger", "firefox", "jupyterlab"])
def hand(request, new_page, server, tmp_path):
    kind = request.param
    page = (
        new_page("firefox") if kind == "firefox" else new_page(**PHONE if kind == "finger" else {})
    )
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.add_init_script(COUNT_SENT)
    if kind == "jupyterlab":
        with epiwidgets("lab", tmp_path, env={"JUPYTER_TOKEN": "t"}) as lab:
            run_all(page, f"{lab.url}/lab/tree/{NAME}.ipynb?token=t", 6)
            yield Mouse(page)
    else:
        open_lesson(page, server.page(NAME), 6)
        yield (Finger if kind == "finger" else Mouse)(page)
        assert errors == []


def lab_of(page, title):
    return page.locator(".ew-lab", has=page.locator(".ew-title", has_text=title))


def button(lab, name):
    return lab.get_by_role("button", name=name, exact=True)


def go_to(lab, day):
    lab.get_by_label("The day shown").fill(str(day))


def expect_the_town_on_its_day(town):
    day = int(town.locator(".ew-today").text_content().split()[1])
    counts = basics.first_town().counts(day)
    expect(town.locator(".ew-key b")).to_have_text([str(count) for count in counts.values()])
    return day


def sketch_and_unveil(hand, town):
    expect(town.locator(".ew-readout")).to_be_hidden()
    assert "103" not in town.locator(".ew-plot").get_attribute("aria-label")
    assert expect_the_town_on_its_day(town) == 14
    hand.drag(town.locator(".ew-sketch"), (0.02, 0.9), (0.4, 0.2))
    hand.press(button(town, "Show what happens"))
    expect(town.locator(".ew-veil")).to_contain_text("all the way to the right edge")
    hand.drag(town.locator(".ew-sketch"), (0.4, 0.2), (0.99, 0.95))
    hand.press(button(town, "Show what happens"))
    expect(town.locator(".ew-veil")).to_have_count(0)
    [points] = hand.page.evaluate(
        "Object.values(localStorage).filter(t => /Sketch/.test(t)).map(t => JSON.parse(t).points)"
    )
    assert max(points, key=lambda point: point[1]) == pytest.approx([14 + 0.4 * 86, 240], abs=12)


def play(hand, town):
    expect(town.locator(".ew-today")).to_have_text(re.compile(r"Day (1[6-9]|[2-9]\d)"))
    hand.press(button(town, "Pause"))
    day = expect_the_town_on_its_day(town)
    hand.press(button(town, "Step"))
    assert expect_the_town_on_its_day(town) == day + 1
    hand.drag(town.get_by_label("The day shown"), ((day + 1) / 100, 0.5), (1.05, 0.5))
    expect(button(town, "Replay")).to_be_visible()
    assert town.locator("canvas").evaluate(ORANGE) == 0
    go_to(town, 32)
    assert town.locator("canvas").evaluate(ORANGE) > 1000


def hover(hand, page):
    boxes = lab_of(page, "Three boxes")
    go_to(boxes, 30)
    expect(boxes.locator(".ew-count")).to_have_text(["6,522", "2,057", "1,421"])
    hand.point(boxes.locator(".ew-dot").first, 0.5, 0.5)
    expect(boxes.locator(".ew-hover")).to_contain_text("Day 30 Susceptible 6,522 Infectious 2,057")
    town = lab_of(page, "A town of 300")
    hand.point(town.locator(".ew-crowd"), 0.5, 0.6)
    expect(town.locator(".ew-hover")).to_contain_text(re.compile("Susceptible|Passed it to"))
    expect(boxes.locator(".ew-hover")).to_be_hidden()


def drag(hand, page):
    sparks = lab_of(page, "4 sparks")
    expect(sparks.locator(".ew-crowd")).to_be_hidden()
    answer(page.locator(".ew-prediction").first, "about 80 percent")
    expect(sparks.locator(".ew-crowd")).to_be_visible()
    hand.drag(sparks.locator(".ew-handle"), (0.5, 0.5), (3, 0.7))
    settled(sparks)
    share = int(sparks.get_by_role("textbox").input_value())
    ticks = [sparks.locator("text").get_by_text(text, exact=True) for text in ("0%", "100%")]
    left, right = (box["x"] + box["width"] / 2 for box in (tick.bounding_box() for tick in ticks))
    assert share == pytest.approx(20 + 100 * 2.5 * 44 / (right - left), abs=1)
    expect(sparks.locator(".ew-key b").last).to_have_text(str(4 * share))


def test_the_basics_by_hand(hand):
    page = hand.page
    town = lab_of(page, "A town of 300")
    expect(page.locator(".ew-view [aria-busy=true]")).to_have_count(0)
    before = page.evaluate("window.sent")
    sketch_and_unveil(hand, town)
    play(hand, town)
    hover(hand, page)
    assert page.evaluate("window.sent") == before > 0
    drag(hand, page)
    assert page.evaluate("window.sent") > before


def test_the_basics_by_keyboard_and_after_a_reload(page, server):
    open_lesson(page, server.page(NAME), 6)
    town, keys = lab_of(page, "A town of 300"), page.keyboard
    town.get_by_role("application").focus()
    for key in "PageUp", "PageUp", "ArrowRight", "ArrowDown":
        keys.press(key)
    expect(town.locator(".ew-sketch [aria-live]")).to_have_text(re.compile("Day 3[56]: "))
    keys.press("Enter")
    expect(button(town, "Pause")).to_be_focused()
    for key in "Space", "Tab", "Tab", "Home", *["ArrowRight"] * 32:
        keys.press(key)
    expect(page.locator(":focus")).to_have_attribute("aria-valuetext", re.compile(r"Day 32.*103"))
    town.locator(".ew-plot").press("Home")
    expect(town.locator(".ew-over > [aria-live]")).to_contain_text("a first case")
    for key in "ArrowDown", "End":
        keys.press(key)
    expect(town.locator(".ew-over > [aria-live]")).to_contain_text("Day 32 Susceptible 91")
    guess = town.locator(".ew-sketch polyline").get_attribute("points")

    page.reload()
    expect(town.locator(".ew-sketch polyline")).to_have_attribute("points", guess)
    expect(town.locator(".ew-veil")).to_have_count(0)
    town.get_by_label("A family tree").check()
    go_to(town, 100)
    expect(town.locator(".ew-crowd")).to_have_accessible_name(re.compile("whom: 21 susceptible"))
    button(lab_of(page, "4 sparks"), "Skip the guess").press("Enter")
    expect(lab_of(page, "4 sparks").locator(".ew-handle")).to_be_visible()


def test_a_finger_beside_a_handle_still_scrolls(phone, server):
    open_lesson(phone, server.page(NAME), 6)
    sparks = lab_of(phone, "4 sparks")
    button(sparks, "Skip the guess").tap()
    Finger(phone).drag(sparks.locator(".ew-plot"), (0.8, 0.8), (0.8, 0.4))
    box = sparks.locator(".ew-plot").bounding_box()
    assert box["y"] + box["height"] / 2 < 300  # it was in the middle of 800
    expect(sparks.get_by_role("textbox")).to_have_value("20")


def test_the_start_page_plays_by_itself_unless_motion_is_unwanted(new_page, server):
    open_lesson(moving := new_page(), server.url)
    expect(moving.locator(".ew-today")).to_have_text(re.compile(r"Day \d\d"))
    open_lesson(still := new_page(reduced_motion="reduce"), server.url)
    scrubber = still.get_by_label("The day shown")
    assert still.locator(".ew-play").inner_text() == "Play"
    assert scrubber.input_value() == scrubber.get_attribute("max")


def test_a_sketch_on_a_plain_chart_hides_even_its_data(page, scratch):
    lab = """
from epiwidgets.ui import *
marks = [Bars(range(1, 30), range(1, 30), "Cases", still=True), Sketch("Go on.", 10)]
Lab("Rise", [], lambda: Scene([Panel(Axis("Days", 0, 30), Axis("Cases", 0, 60), marks)], "Up."))
"""
    open_lesson(page, scratch.add("rise", lab))
    shown, mouse = page.locator("svg[data-panel]"), Mouse(page)
    assert 300 < float(shown.get_attribute("width")) < 360
    mouse.point(page.locator(".ew-plot"), 0.8, 0.5)
    expect(page.locator(".ew-hover")).to_be_hidden()
    page.get_by_role("button", name="Skip the guess").click()
    expect(shown).to_have_attribute("width", "100%")
    mouse.point(page.locator(".ew-plot"), 0.8, 0.5)
    expect(page.locator(".ew-hover")).to_have_text("Day 24 Cases 24")


# Every node of a lab's picture and boxes. Ids are random, so each stands as its place in the list.
NODES = """lab => {
  const nodes = [...lab.querySelectorAll(".ew-plot *, .ew-boxes *")];
  const ids = nodes.map((node) => node.id).filter(Boolean);
  const plain = (text) => text.replace(/^[pm][0-9a-f]{10}[-\\w]*|(?<=#)[pm][-\\w]{10,}/,
    (id) => ids.indexOf(id));
  return nodes.map((node) => [node.nodeName, node.childElementCount || node.textContent,
    Object.fromEntries([...node.attributes].map(({ name, value }) => [name, plain(value)]))]);
}"""


@pytest.mark.parametrize("kind", ["browser", "firefox"])
def test_a_picture_changed_in_place_equals_one_drawn_afresh(new_page, scratch, kind):
    cells = ["import epiwidgets as ew", "ew.widgets.measures()", "ew.widgets.sir()"]
    cells += ["ew.widgets.logistic_fit(ew.load_dataset('china'))"]
    address = scratch.add("moves", *cells)
    page = new_page(kind, reduced_motion="reduce")
    labs = page.locator(".ew-lab")

    def pictures():
        for lab in labs.all():
            settled(lab)
        for scrubber in page.get_by_label("The day shown").all():
            scrubber.fill("20")
        return [lab.evaluate(NODES) for lab in labs.all()]

    open_lesson(page, address, 3)
    first = pictures()
    for lab in labs.all():
        for slider in sliders(lab).all():
            for key in "End", "Home", "PageUp", "PageUp", "PageUp":
                slider.press(key)
                settled(lab)
        sliders(lab).last.press("End")
    moved = pictures()
    assert all(old != new for old, new in zip(first, moved, strict=True))
    open_lesson(page, address, 3)
    assert pictures() == moved
