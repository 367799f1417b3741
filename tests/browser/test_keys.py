"""What a browser keeps outlasts a rewording, and what the releases kept opens under the keys."""

import json

import course
from pages import answer, open_lesson
from playwright.sync_api import expect
from released import frozen

IMPORTS = "from epiwidgets.ui import *"


def quiz(scratch, keyed, total, trend, up, down):
    options = {"up": (up, "Look again."), "down": (down, None)}
    keys = ['key="sevens", ', 'key="trend", ']
    if not keyed:
        options, keys = dict(options.values()), ["", ""]
    return scratch.add(
        "reworded",
        IMPORTS,
        f'Number({keys[0]}question="{total}", answer=42, tolerance=0, hint="", explanation="So.")',
        f'Choose({keys[1]}question="{trend}", options={options}, explanation="So.")',
        "YourWork()",
    )


def stored(page):
    return {key: json.loads(text) for key, text in page.evaluate("({...localStorage})").items()}


def test_answers_are_kept_when_their_tasks_get_keys_and_are_then_reworded(page, scratch):
    number, choice = page.locator(".ew-task").first, page.locator(".ew-task").last
    english = "Six sevens?", "Which?", "It rises", "It falls"
    page.goto(quiz(scratch, False, *english))
    answer(number, "42")
    choice.get_by_label("It rises").check()
    choice.get_by_role("button", name="Check").click()
    expect(choice).to_contain_text("Look again.")
    for wording in english, ("Шестью семь?", "Куда?", "Вверх", "Вниз"):
        page.goto(quiz(scratch, True, *wording))
        expect(number).to_contain_text(wording[0])
        expect(number).to_contain_text("Right. So.")
        expect(number.get_by_role("textbox")).to_have_value("42")
        expect(choice).to_contain_text("Not yet. Look again.")
        expect(choice.get_by_label(wording[2])).to_be_checked()
        expect(page.locator(".ew-work")).to_contain_text("2 tasks tried, 1 right.")
    names = {key.removeprefix("epiwidgets:") for key in stored(page)}
    assert names == {"answer:reworded:sevens", "answer:reworded:trend", "lesson:reworded"}


def test_all_that_the_latest_release_kept_of_a_lesson_moves_to_its_keys(page, server):
    name = "00-the-basics"  # which has every kind of question
    [lesson] = [each for each in frozen.lessons(frozen.RELEASES[-1:]) if each.name == name]
    records, [progress] = lesson.records("answers.jsonl"), lesson.records("progress.jsonl")
    entries = {f"epiwidgets:answer:{name}:{each['fingerprint']}": each["entry"] for each in records}
    entries[f"epiwidgets:lesson:{name}"] = progress["entry"]
    open_lesson(page, server.page("00-start"))
    page.evaluate(
        "entries => entries.forEach(([key, entry]) => (localStorage[key] = JSON.stringify(entry)))",
        [[key, entry] for key, entry in entries.items()],
    )
    open_lesson(page, server.page(name), len(course.labs(name)))
    tasks = course.tasks(name)
    expect(page.locator(".ew-task[data-state=right]")).to_have_count(len(tasks))
    expect(page.locator(".ew-prediction").first).to_contain_text("Noted.")
    expect(page.locator(".ew-veil")).to_have_count(0)
    expect(page.locator(".ew-sketch")).to_contain_text("Your guess")
    choices = [each["entry"]["given"] for each in records if each["kind"] == "choice"]
    expect(page.locator(".ew-options label:has(:checked)")).to_have_text(choices)
    answers = {key: entry for key, entry in stored(page).items() if ":answer:" in key}
    assert not answers.keys() & entries.keys()
    assert {(each["question"], each["given"]) for each in answers.values()} == {
        (each["entry"]["question"], each["entry"]["given"]) for each in records
    }
    open_lesson(page, server.page("00-start"))
    expect(page.locator(".ew-cards li.ew-done")).to_contain_text("Done")
