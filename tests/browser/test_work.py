"""Answers survive a reload, a dead kernel and a restart, and never go to the wrong task."""

import json
import re
import subprocess
from pathlib import Path

import course
from hands import Mouse
from pages import answer, move_slider, open_lesson, settled, unveil
from playwright.sync_api import expect
from servers import COMMAND, epiwidgets, free_port, wait_until, write_notebook

# As released. These must open for ever.
SAMPLE = {
    "epiwidgets:answer:quiz:3526baea3ada8834": {
        "version": 1,
        "lesson": "quiz",
        "heading": "Task 1",
        "question": "Six sevens?",
        "given": "42",
        "outcome": "right",
        "tries": 2,
        "draft": "42",
    },
    "epiwidgets:answer:quiz:21069adada2dfe1a": {
        "version": 1,
        "lesson": "quiz",
        "heading": "Task 2",
        "question": "Which?",
        "given": "<b>b</b>",
        "outcome": "wrong",
        "tries": 1,
        "shown": True,
    },
    "epiwidgets:answer:quiz:2686c0dcba0b66f5": {
        "version": 1,
        "lesson": "quiz",
        "heading": "Predict",
        "question": "How many?",
        "given": "7",
    },
}
IMPORTS = "from epiwidgets.ui import *"
NUMBER = 'Number(question="Six sevens?", answer=42, tolerance=0, hint="", explanation="So.")'
CHOICE = 'Choose(question="Which?", options={"a": None, "<b>b</b>": "Not b."}, explanation="So.")'
GUESS = 'Prediction("How many?", "Nine.")'


def my_work(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    return Path(download.value.path()).read_text("utf-8")


def test_a_literal_sample_opens_also_after_tasks_are_moved_or_reworded(page, scratch):
    reworded = NUMBER.replace("Six sevens", "Seven sixes")
    address = scratch.add("quiz", IMPORTS, reworded, CHOICE, GUESS, NUMBER, "YourWork()")
    page.add_init_script(
        f"for (const [k, v] of Object.entries({json.dumps(SAMPLE)})) localStorage[k] = "
        "JSON.stringify(v)"
    )
    page.goto(address)
    new, choice, moved = (page.locator(".ew-task").nth(n) for n in range(3))
    expect(moved).to_contain_text("Right. So.")
    expect(moved.get_by_role("textbox")).to_have_value("42")
    expect(choice).to_contain_text("Not b.")
    expect(choice.get_by_role("radio").last).to_be_checked()
    expect(page.locator(".ew-prediction").get_by_role("textbox")).to_have_value("7")
    expect(new).to_have_attribute("data-state", "open")
    expect(new.get_by_role("textbox")).to_have_value("")
    sheet = my_work(page)
    assert "Right, 2 tries" in sheet and "&lt;b&gt;b" in sheet and "looked at the answer" in sheet


def test_an_answer_to_a_task_of_the_first_release_stays_in_my_work(page):
    port, name = free_port(), "08-chance"
    task = page.locator(".ew-task").first
    with epiwidgets("serve", course.RELEASED, port=port) as server:
        open_lesson(page, server.page(name))
        answer(task, "42")
        expect(task).to_contain_text("Right.")
    with epiwidgets("serve", port=port) as server:
        open_lesson(page, server.page(name))
        expect(task).to_have_attribute("data-state", "open")
        answer(task, "55")
        sheet = my_work(page)
    assert "<td>42</td><td>Right, from an earlier edition of the lesson</td>" in sheet
    assert "Lower R₀ to 1.5" in sheet and "<td>55</td><td>Right</td>" in sheet


def test_answers_outlive_the_kernel_and_the_server_until_a_fresh_start(page):
    port, name = free_port(), "02-contagious-window"
    number, reach, choice, unchecked = (page.locator(".ew-task").nth(n) for n in range(4))
    guess, result, lab = (
        page.locator(".ew-prediction").first,
        page.locator(".ew-prediction").last,
        page.locator(".ew-lab").first,
    )

    def expect_all_there():
        expect(number).to_contain_text("Right.")
        expect(reach).to_contain_text("Right. Isolated on day: 7.5.")
        expect(choice).to_contain_text("Not yet.")
        expect(unchecked.get_by_role("textbox")).to_have_value("5")
        result.get_by_role("button").click()
        expect(result).to_contain_text("17%")
        move_slider(lab)

    with epiwidgets("serve", course.RELEASED, port=port) as server:
        open_lesson(page, server.page(name))
        answer(guess, "17")
        answer(number, "63")
        answer(number, "12")
        expect(number).to_contain_text("Your right answer stays: 63. This try is not right.")
        answer(lab, "7.5")
        choice.get_by_role("radio").first.check()
        for task in reach, choice:
            task.get_by_role("button", name="Check").click()
            settled(task)
        unchecked.get_by_role("textbox").fill("5")
        page.reload()
        expect_all_there()

        for kernel in server.kernels():
            kernel.kill()
        expect(page.get_by_role("alert")).to_contain_text("lost its connection")
        page.get_by_role("textbox", name="Your name").fill("A learner")
        sheet = my_work(page)
        assert all(
            part in sheet
            for part in (
                "A learner",
                "Tests are scarce",
                "<td>63</td><td>Right</td>",
                "Not yet right",
            )
        )
        assert "Traceback" not in server.output()
        with page.expect_navigation():
            page.get_by_role("button", name="Reload").click()
        expect_all_there()
    expect(page.get_by_role("alert")).to_be_visible()

    with epiwidgets("serve", course.RELEASED, port=port) as server:
        open_lesson(page, server.page(name))
        expect_all_there()
        page.on("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Start afresh").click()
        expect(number).not_to_contain_text("Right.")
        expect(result).not_to_contain_text("17%")
        expect(unchecked.get_by_role("textbox")).to_have_value("")
        assert "No answers yet" in my_work(page)
        assert page.evaluate("Object.keys(localStorage).filter(key => key.startsWith('epi'))") == []


def test_a_closed_page_gives_its_kernel_back_at_once(page, scratch):
    lab = "from epiwidgets.labs import start; start.first_epidemic()"
    open_lesson(page, scratch.add("one", "import os; print(os.getpid())", lab))
    pid = int(page.locator("pre").inner_text())
    assert pid in [kernel.pid for kernel in scratch.kernels()]
    with page.expect_event("close"):
        page.close(run_before_unload=True)
    wait_until(lambda: pid not in [kernel.pid for kernel in scratch.kernels()], 15)


def test_the_authors_example_works_as_its_page_says(page, tmp_path):
    guide = (Path(__file__).parents[2] / "docs" / "writing-a-lesson.md").read_text("utf-8")
    write_notebook(tmp_path / "masks.ipynb", *re.findall(r"```python\n(.*?)```", guide, re.DOTALL))
    with epiwidgets("serve", tmp_path) as server:
        open_lesson(page, server.url)
        lab, number, reach = (
            page.locator(".ew-lab").first,
            *(page.locator(".ew-task").nth(n) for n in (0, 1)),
        )
        move_slider(lab)
        expect(lab.locator(".ew-handle")).to_be_visible()
        expect(page.locator(".ew-veil")).to_have_count(2)
        unveil(page)
        expect(page.locator(".ew-crowd, .ew-boxes").filter(visible=True)).to_have_count(2)
        expect(page.locator(".ew-readout").nth(2)).to_have_text("The peak is 15%.")
        expect(page.locator(".ew-plot").last).to_contain_text("R₀ from 1.8 to 2.2")
        Mouse(page).pick(game := page.locator(".ew-lab[data-name=one-mask] .ew-plot"), 0.43, 0.47)
        expect(game).to_have_accessible_name(re.compile("The teacher has the mask"))
        answer(number, "58")
        expect(number).to_contain_text("Right.")
        for typed, reply in ("10", "Not yet."), ("55", "Right."):
            answer(lab, typed)
            reach.get_by_role("button", name="Check the lab").click()
            expect(reach).to_contain_text(reply)
    assert "Answer: 58.3%" in subprocess.check_output([*COMMAND, "answers", tmp_path], text=True)
