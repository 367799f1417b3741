"""Three learners, and their teacher's board."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from pages import PHONE, answer, open_lesson, settled
from playwright.sync_api import expect
from servers import epiwidgets, wait_until, write_notebook

CELLS = [
    """from epiwidgets.ui import *
marks = [Line([0, 5, 10], [0, 20, 80], "Cases"), Rule("Peak", x=8), Sketch("Draw on.", 5, 20)]
Lab("Curve", [], lambda: Scene([Panel(Axis("Days", 0, 10), Axis("People", 0, 100), marks)]))""",
    "Prediction('Which is <b>faster</b>?', 'The hare wins.', options=['Hare', 'Tortoise'])",
    "Prediction('What share?', 'About 67%.', unit='%')",
    "Number(question='How long?', answer=8, tolerance=0, unit='days', hint='', explanation='So.')",
    "YourWork()",
]
SERVE = ["--code", "BIO-7B", "--max-learners", "5"]


@pytest.fixture
def folder(tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", *CELLS)
    return tmp_path


def board_of(server):
    return wait_until(lambda: re.search(r"http\S+/board/\S+", server.output()))[0]


def work(page, share, option, guess, days):
    """Draw up to a share of the chart's height, and answer everything."""
    page.locator(".ew-sketch").scroll_into_view_if_needed()
    box = page.locator(".ew-sketch").bounding_box()
    level = box["y"] + (1 - share) * box["height"]
    page.mouse.move(box["x"] + 5, level)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 1, level, steps=3)
    page.mouse.up()
    page.get_by_role("button", name="Show what happens").click()
    choice, number = page.locator(".ew-prediction").all()
    choice.get_by_label(option).check()
    choice.get_by_role("button").click()
    settled(choice)
    answer(number, guess)
    answer(page.locator(".ew-task"), days)


def test_three_learners_and_the_board(folder, new_page):
    board = new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
    slide, entries = board.locator("#slide"), board.locator("#questions a")

    def press(name):
        board.get_by_role("button", name=name).click()

    def accessible():
        assert [each["id"] for each in Axe().run(board).response["violations"]] == []

    with epiwidgets("serve", folder, *SERVE) as server:
        board.goto(board_of(server))
        assert board.url == f"{server.url}/board/"
        expect(slide).to_contain_text(re.compile(f"{server.port}.*BIO-7B0 learners are in"))
        expect(slide.get_by_role("img", name="QR code")).to_be_visible()
        accessible()

        learners = first, second, third = new_page(), new_page(), new_page(**PHONE)
        for page in learners:
            open_lesson(page, f"{server.url}/join?code=BIO-7B")
            expect(page.get_by_text("are pooled with the class’s")).to_be_in_viewport()
        # Closing the browser, which keeps the answers, must not make a new learner.
        assert all(
            cookie["expires"] > 0 for cookie in first.context.cookies() if cookie["httpOnly"]
        )
        work(first, 0.9, "Hare", "50", "12,5")
        work(second, 0.5, "Hare", "20 maybe", "12.5 days, maybe")
        work(third, 0.1, "Tortoise", "90%", "8")
        open_lesson(tab := first.context.new_page(), server.page("lesson"))
        settled(tab.locator(".ew-task"))
        expect(slide).to_contain_text("3 learners are in")
        expect(entries.locator("span")).to_have_text(["3 in", "3 in", "3 in", "1 of 3 right"])

        press("Next")
        guesses = slide.locator("[role=img] .line[color*=purple]:not([opacity='1'])")
        expect(slide).to_contain_text("3 have guessed")
        expect(guesses).to_have_count(0)
        board.get_by_role("button", name="Show the guesses").dblclick()
        expect(guesses).to_have_count(3)
        ends = (
            "(all, top) => all.map((line) => (line.getPointAtLength(1e4).y - top.y) / top.height)"
        )
        space = slide.locator(".open").evaluate(
            "e => ({y: e.getBBox().y, height: e.getBBox().height})"
        )
        assert guesses.evaluate_all(ends, space) == pytest.approx([0.9, 0.5, 0.1], abs=0.02)
        expect(slide).not_to_contain_text("Peak")
        assert slide.locator("#known rect").evaluate(
            "e => e.x.baseVal.value + e.width.baseVal.value"
        ) == pytest.approx(float(slide.locator(".open").get_attribute("x")))
        press("Reveal the truth")
        expect(slide).to_contain_text("Peak")
        accessible()

        board.keyboard.press("ArrowRight")
        expect(slide.get_by_role("heading")).to_have_text("Which is <b>faster</b>?")
        press("Show the guesses")
        expect(slide.get_by_role("listitem")).to_have_text(["Hare2", "Tortoise1"])
        third.get_by_label("Hare").check()
        third.get_by_role("button", name="That is my guess").first.click()
        expect(slide.get_by_role("listitem")).to_have_text(["Hare3", "Tortoise0"])
        expect(board.get_by_role("button", name="Reveal the truth")).to_be_focused()
        assert "hare wins" not in board.content()
        press("Reveal the truth")
        expect(slide).to_contain_text("The hare wins.")

        entries.nth(2).click()
        expect(slide).to_contain_text("What share?")
        press("Show the guesses")
        expect(slide.locator("circle")).to_have_count(3)
        expect(slide).to_contain_text("Middle guess: 50%")
        expect(slide).not_to_contain_text("67")
        press("Reveal the truth")
        expect(slide).to_contain_text("The truth: 67%")

        press("Next")
        expect(slide).to_contain_text("1 of 3 who tried has it right")
        expect(slide).not_to_contain_text("days")
        press("Show the wrong answers")
        expect(slide.get_by_role("listitem")).to_have_text(["12.5 days2"])
        answer(second.locator(".ew-task"), "7 <img src=x>")  # which is no number
        answer(second.locator(".ew-task"), "8")
        expect(slide).to_contain_text(re.compile("2 of 3 who.*1 now right"))
        press("Reveal the answer")
        expect(slide).to_contain_text("The answer: 8 days")
        accessible()

        third.once("dialog", lambda dialog: dialog.accept())
        third.get_by_role("button", name="Start afresh").click()
        expect(entries.locator("span")).to_have_text(["2 in", "2 in", "2 in", "1 of 2 right"])
        board.once("dialog", lambda dialog: dialog.accept())
        press("Clear the board")
        expect(entries).to_have_count(0)
        assert "Traceback" not in server.output()

    expect(board.get_by_role("alert")).to_contain_text("does not answer")
    with epiwidgets("serve", folder, *SERVE, port=server.port) as again:
        expect(board.get_by_role("alert")).to_contain_text("restarted")
        board.goto(board_of(again))
        open_lesson(second, f"{again.url}/join?code=BIO-7B")  # whose browser has kept the answers
        expect(entries.locator("span")).to_have_text(["1 in", "1 in", "1 in", "1 of 1 right"])
    assert board.page_errors() == []
