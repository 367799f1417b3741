"""Picking a mark, starting a sketch, parting handles, and what a lab says while it plays."""

import pytest
from hands import Finger, Mouse
from pages import PHONE, open_lesson, serious_violations, settled, sliders
from playwright.sync_api import expect

from epiwidgets.labs.measures import town

IMPORTS = "from epiwidgets.ui import *"
HANDS = pytest.mark.parametrize(("hand", "screen"), [(Mouse, {}), (Finger, PHONE)])


def network(page, server):
    open_lesson(page, server.page("07-measures"), 5)
    return page.locator(".ew-lab[data-name=whom-to-vaccinate]")


@HANDS
def test_people_are_vaccinated_by_hand_and_earn_the_task(new_page, server, hand, screen):
    page = new_page(**screen)
    lab, doses = network(page, server), town.firebreaks()["vaccinated"]
    for person in 1, *doses, 1:
        x, y = town.town().places[person - 1]
        hand(page).pick(lab.locator(".ew-crowd"), x, 1 - y)
        expect(lab.locator(".ew-readout")).to_contain_text(f"Person {person} has")
    expect(lab.get_by_role("option", selected=True)).to_have_count(len(doses))
    task = page.locator(".ew-task[data-key=placing-four-doses]")
    hand(page).press(task.get_by_role("button", name="Check the lab"))
    expect(task).to_contain_text("Right.")


def test_people_are_vaccinated_by_keyboard(page, server):
    lab = network(page, server)
    people, places = lab.get_by_role("listbox"), town.town().places

    def pick(*keys):
        for key in *keys, "Enter":
            people.press(key)
        settled(lab)
        return int(lab.locator(".ew-readout").inner_text().split()[1]) - 1

    assert pick("Home", "ArrowLeft") == 0  # who stands furthest to the left
    assert pick(*["PageDown"] * 30) == 30
    above = pick("ArrowUp")
    assert places[above][1] > places[30][1]
    assert places[pick("ArrowRight")][0] > places[above][0]
    expect(lab.get_by_role("option", selected=True)).to_have_count(4)
    assert serious_violations(page, ".ew-lab[data-name=whom-to-vaccinate]") == []


@HANDS
@pytest.mark.parametrize("start", [-0.01, -0.4])
def test_a_sketch_may_start_on_the_given_line(new_page, scratch, hand, screen, start):
    marks = "[Line([0, 5, 10], [1, 1, 0]), Sketch('Go on.', 5, level=1)]"
    lab = f"Lab('A', [], lambda: Scene([Panel(Axis('x', 0, 10), Axis('y', 0, 2), {marks})]))"
    open_lesson(page := new_page(**screen), scratch.add("given", IMPORTS, lab))
    hand(page).drag(page.locator(".ew-sketch"), (start, 0.5), (0, 0.5), (0.99, 0))
    hand(page).press(page.get_by_role("button", name="Show what happens"))
    [points] = page.evaluate("Object.values(localStorage).map((text) => JSON.parse(text).points)")
    assert [y for _, y in points] == pytest.approx([x / 5 for x, _ in points], abs=0.08)


@HANDS
def test_handles_that_lie_on_each_other_can_be_pulled_apart(new_page, scratch, hand, screen):
    lab = """
controls = [Slider("a", "A", 5, 0, 10), Slider("b", "B", 5, 0, 10), Slider("c", "C", 5, 0, 10)]
marks = [Handle("a"), Handle("b"), Handle("c", "y")]
Lab("A", controls, lambda a, b, c: Scene([Panel(Axis("x", 0, 10), Axis("y", 0, 10), marks)]))
"""
    open_lesson(page := new_page(**screen), scratch.add("together", IMPORTS, lab))
    lab = page.locator(".ew-lab")
    for to, signs in ((-1.5, 0.5), [-1, 0, 0]), ((2.5, 0.5), [-1, 1, 0]):
        hand(page).drag(lab.locator(".ew-handle").last, (0.5, 0.5), to)
        settled(lab)
        values = [int(slider.input_value()) for slider in sliders(lab).all()]
        assert [(value > 5) - (value < 5) for value in values] == signs


def test_a_covered_lab_leads_to_its_question(phone, server):
    open_lesson(phone, server.page("00-the-basics"), 6)
    phone.get_by_role("button", name="Go to the question").tap()
    expect(phone.locator(".ew-prediction input").first).to_be_focused()
    expect(phone.locator(".ew-prediction").first).to_be_in_viewport(ratio=1)


def test_a_lab_opens_on_its_whole_chart_and_keeps_its_sentence_while_it_plays(page, server):
    open_lesson(page, server.page("01-sir-vs-delay"), 6)
    school = page.locator(".ew-lab", has_text="Influenza in a boarding school")
    expect(school.locator("svg[data-panel]").first).to_have_attribute("width", "100%")
    page.get_by_role("button", name="Skip the guess").first.click()
    towns = page.locator(".ew-lab[data-name=two-towns]")
    (scrubber := towns.get_by_label("The day shown")).fill("10")
    assert towns.locator(".ew-readout").evaluate("e => e.checkVisibility({opacityProperty: true})")
    spoken = scrubber.get_attribute("aria-valuetext")
    assert "A fixed period, Infectious" in spoken and "A daily lottery, Infectious" in spoken
