"""Saved work in a real browser: links, two tabs, starting again, and refused values."""

import json
import random

import pytest
from pages import answer, open_lesson, serious_violations, settled
from playwright.sync_api import expect

# The game's state is the digits of all its moves. Only a link brings a 9.
GAME = """
from epiwidgets.ui import *
def draw(size, moves):
    return Scene([Panel(Axis("x", 0, 1), Axis("y", 0, 1), [])], f"{size} {moves}")
moves = {f"Move {n}": lambda moves, n=n, **_: {"moves": 10 * moves + n} for n in (1, 2)}
controls = [Slider("size", "Size", 1, 1, 5), State("moves", "Moves", 0, high=10**15)]
game = Lab("Game", controls, draw, moves=moves, key="game", keep=False)
game
"""
TASK = 'Reach(question="Win.", explanation="Won.", lab=game, goal=lambda: None, solution={})'
# As in a tab that the browser has frozen, which hears nothing of the other tabs.
DEAF = "addEventListener('storage', (event) => event.stopImmediatePropagation(), true);"
KEY = "epiwidgets:lab:game:game"


@pytest.fixture(scope="module")
def address(scratch):
    return scratch.add("game", GAME, TASK, "YourWork()")


def press(page, *names):
    for name in names:
        page.get_by_role("button", name=name, exact=True).first.click()
        settled(page.locator(".ew-lab"))


def sentence(page):
    return page.locator(".ew-readout")


def second_tab(page, address, deaf=False):
    tab = page.context.new_page()
    if deaf:
        tab.add_init_script(DEAF)
    open_lesson(tab, address)
    return tab


def test_a_link_leaves_the_saved_game_alone_and_does_not_earn_its_task(page, address):
    open_lesson(page, address)
    press(page, "Move 1", "Move 2")
    linked = second_tab(page, link := f"{address}?v=1&lab=game&moves=9")
    expect(sentence(linked)).to_have_text("1 9")
    page.reload()
    expect(sentence(page)).to_have_text("1 12")

    press(linked, "Move 1")
    linked.reload()
    expect(sentence(linked)).to_have_text("1 91")
    press(linked, "Check the lab")
    expect(linked.locator(".ew-task")).to_contain_text("came from a link")
    assert serious_violations(linked) == []
    press(linked, "Back to my own game", "Check the lab")
    linked.reload()
    for tab in linked, page:
        expect(sentence(tab)).to_have_text("1 12")
        expect(tab.locator(".ew-task")).to_contain_text("Right.")
    expect(sentence(second_tab(page, link))).to_have_text("1 9")


def test_a_stale_tab_writes_over_nothing(page, address):
    open_lesson(page, address)
    press(page, "Move 1")
    stale = second_tab(page, address, deaf=True)
    press(page, "Move 2")
    stale.set_viewport_size({"width": 700, "height": 900})
    expect(sentence(stale)).to_have_text("1 12")
    press(page, "Move 2")
    press(stale, "Move 1")
    expect(stale.locator(".ew-notice")).to_contain_text("changed in another tab")
    page.reload()
    expect(sentence(page)).to_have_text("1 122")


def test_a_change_that_is_overtaken_on_its_way_is_not_written(page, address):
    open_lesson(page, address)
    newer = json.dumps({"version": 1, "changes": {"moves": ["0", "222"]}})
    page.get_by_role("button", name="Move 1").evaluate(
        "(button, [key, newer]) => { button.click(); localStorage[key] = newer; }", [KEY, newer]
    )
    expect(sentence(page)).to_have_text("1 222")
    assert page.evaluate("key => localStorage[key]", KEY) == newer


def test_starting_again_can_be_undone_at_once_and_after_a_reload(page, address):
    open_lesson(page, address)
    expect(page.get_by_role("button", name="Start again")).to_be_disabled()
    press(page, "Move 1", "Start again", "Undo")
    expect(sentence(page)).to_have_text("1 1")
    press(page, "Start again", "Move 2")
    page.reload()
    page.get_by_text("Earlier games (1)").click()
    assert serious_violations(page) == []
    press(page, "Bring back")
    expect(sentence(page)).to_have_text("1 1")


def test_a_move_waits_for_a_typed_value_even_if_its_box_keeps_the_focus(page, address):
    open_lesson(page, address)
    box, move = page.get_by_label("Size, typed"), page.get_by_role("button", name="Move 1")
    box.fill("18000")
    move.evaluate("button => button.click()")  # as in Safari, where a button takes no focus
    expect(page.locator(".ew-lab .ew-error")).to_contain_text("Correct this first")
    expect(move).to_be_disabled()
    expect(box).to_have_value("18000")
    box.fill("4")
    move.evaluate("button => button.click()")
    expect(sentence(page)).to_have_text("4 1")


def test_two_labs_of_one_key_on_a_page_do_not_follow_each_other(page, scratch):
    open_lesson(page, scratch.add("twins", GAME, GAME), 2)
    first, second = page.locator(".ew-lab").all()
    for lab, move in (first, "Move 1"), (second, "Move 2"), (first, "Move 1"):
        lab.get_by_role("button", name=move).click()
        settled(lab)
    expect(sentence(page)).to_have_text(["1 11", "1 2"])
    page.reload()
    expect(sentence(page)).to_have_text(["1 11", "1 0"])


def test_random_play_in_two_tabs_loses_nothing(page, address):
    """The same rule as in tests/ui/test_saved_work.py, through the page's own scripts."""
    open_lesson(page, address)
    tabs, rng = [page, second_tab(page, address, deaf=True)], random.Random(2)
    owed, latest = set(), "1 0"
    for step in rng.choices(
        ["Move 1", "Move 2", "Start again", "link", "reload"], [3, 3, 1, 2, 1], k=30
    ):
        tab = rng.choice(tabs)
        for each in tabs:
            settled(each.locator(".ew-lab"))
        shown, stored = sentence(tab).inner_text(), tab.evaluate("key => localStorage[key]", KEY)
        if step in ("link", "reload"):
            link = f"{address}?v=1&lab=game&moves={rng.randrange(100)}9"
            open_lesson(tab, link if step == "link" else tab.url)
            continue
        tab.get_by_role("button", name=step).evaluate("button => button.click()")
        settled(tab.locator(".ew-lab"))
        if tab.evaluate("key => localStorage[key]", KEY) != stored:
            if step != "Start again" and shown == latest:
                owed.discard(latest)
            owed.add(latest := sentence(tab).inner_text())
            for each in tabs:
                each.wait_for_timeout(50)  # for the storage to reach the other tab
    open_lesson(page, address)
    expect(sentence(page)).to_have_text(latest)
    found = {"1 0", latest}
    for value in page.locator(".ew-earlier button").evaluate_all("all => all.map((b) => b.value)"):
        page.locator(f".ew-earlier [value='{value}']").evaluate("button => button.click()")
        settled(page.locator(".ew-lab"))
        found.add(sentence(page).inner_text())
    assert len(owed) > 3 and owed <= found


def test_a_lesson_can_be_done_after_starting_afresh_and_a_double_click_is_one_try(page, scratch):
    task = (
        'Number(key="n", question="Six sevens?", answer=42, tolerance=0, hint="", explanation="")'
    )
    page.goto(scratch.add("afresh", "from epiwidgets.ui import *", task, "YourWork()"))
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Start afresh").click()
    form = page.locator(".ew-task")
    form.get_by_role("textbox").fill("41")
    form.get_by_role("button", name="Check").dblclick()
    settled(form)
    answer(form, "42")
    stored = {key: json.loads(text) for key, text in page.evaluate("({...localStorage})").items()}
    assert stored["epiwidgets:lesson:afresh"]["tasks"] == ["n"]
    assert stored["epiwidgets:answer:afresh:n"]["tries"] == 2
