"""Every lesson on a phone with no internet. Its page is opened once, for all the checks."""

import course
import pytest
from hands import Finger
from pages import CLASHES, expect_formulas, open_lesson, reset, serious_violations, settled, unveil
from playwright.sync_api import expect

# Marks each thing that can be operated, and counts the ones that Tab never reaches.
TRACK = """() => {
  const all = document.querySelectorAll("main :is(a, button, input, select, textarea, summary)");
  const stop = (e) => e.closest?.("[role=radiogroup]") ?? e;
  window.missed = new Set([...all].filter((e) => e.checkVisibility()).map(stop));
  addEventListener("focus", ({ target }) => missed.delete(stop(target)), true);
  return missed.size;
}"""


def draw_every_guess(finger):
    for lab in finger.page.locator(".ew-lab").all():
        if (sketch := lab.locator(".ew-sketch[role=application]")).count():
            finger.drag(sketch, (0.05, 0.6), (0.5, 0.3), (0.98, 0.8))
            finger.press(lab.get_by_role("button", name="Show what happens"))
            expect(lab.locator(".ew-veil")).to_have_count(0)


def expect_everything_to_fit(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for lab in page.locator(".ew-lab").all():
        assert lab.evaluate("lab => lab.scrollWidth <= lab.clientWidth")
        assert lab.locator(".ew-plot").evaluate(CLASHES) == []


def tab_to_every_control(page):
    for presses in range(1, page.evaluate(TRACK) + 61):
        page.keyboard.press("Tab")
        if presses % 10 == 0 and page.evaluate("missed.size") == 0:
            break
    assert page.evaluate("[...missed].map((e) => e.outerHTML)") == []


def drag_every_handle(finger):
    for lab in finger.page.locator(".ew-lab").all():
        for handle in lab.locator(".ew-handle").all():
            slider = lab.get_by_role(
                "slider", name=handle.get_attribute("title"), exact=True, include_hidden=True
            )
            before = slider.input_value()
            for to in (1.5, -0.5), (-0.5, 1.5):  # the second, in case it stood at an end
                if slider.input_value() == before:
                    finger.drag(handle, (0.5, 0.5), to)
                    settled(lab)
            assert slider.input_value() != before, slider
            reset(lab)


@pytest.mark.parametrize("name", course.NAMES)
def test_a_lesson_on_a_phone(phone, server, subtests, name):
    open_lesson(phone, server.page(name), len(course.labs(name)))
    finger = Finger(phone)
    has_formulas = name in course.NAMES[1:]
    by_finger = name in course.NAMES[2:]  # test_stage.py takes a finger through the basics
    veiled = phone.locator(".ew-veil").count() > 0

    if has_formulas:
        with subtests.test("formulas are typeset whole"):
            expect_formulas(phone)
    phone.evaluate("for (const fold of document.querySelectorAll('main details')) fold.open = true")
    for button in phone.get_by_role("button", name="Show the answer").all()[:1]:
        button.click()
    with subtests.test("axe finds nothing serious before the guesses"):
        assert serious_violations(phone) == []

    if by_finger:
        with subtests.test("a finger draws every guess"):
            draw_every_guess(finger)
    unveil(phone)
    if veiled:
        with subtests.test("axe finds nothing serious after the guesses"):
            assert serious_violations(phone) == []
    with subtests.test("the labs fit the screen, and no label is covered"):
        expect_everything_to_fit(phone)
    with subtests.test("Tab reaches every control"):
        tab_to_every_control(phone)
    if by_finger:
        with subtests.test("a finger drags every handle"):
            drag_every_handle(finger)
