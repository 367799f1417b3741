"""The answers and the progress that a browser kept are found again."""

from urllib.parse import parse_qs

import pytest
from released import frozen, private

from epiwidgets import ui

# The latest release reworded many tasks of the first, and kept the fingerprints of the rest. So
# today's lessons are held to the latest, and each copy is held to its own release.
PAGES = frozen.copies() + frozen.lessons(frozen.RELEASES[-1:])
KINDS = {"number": ui.Number, "choice": ui.Choose, "reach": ui.Reach, "prediction": ui.Prediction}


def answers(page, kinds):
    return [record for record in page.records("answers.jsonl") if record["kind"] in kinds]


@pytest.mark.parametrize("page", [page for page in PAGES if answers(page, KINDS)], ids=str)
def test_each_stored_answer_is_found_by_its_task(page):
    tasks = [thing for thing in page.run() if isinstance(thing, tuple(KINDS.values()))]
    for record in answers(page, KINDS):
        [task] = [task for task in tasks if record["fingerprint"] in private.answer_names(task)]
        assert isinstance(task, KINDS[record["kind"]])
        entry = private.adopted(task, record["fingerprint"], record["entry"])
        patch = task.view.answer({"action": "open", "saved": entry})
        if record["kind"] == "prediction":
            guess = task.asked.choices[entry["choice"]] if "choice" in entry else entry["given"]
            assert (patch["state"], task.guess) == ("shown", guess)
        else:
            assert patch["state"] == "right", record["question"]
        if record["kind"] in ("number", "choice"):
            given = entry.get("choice", entry["given"])
            assert task.check(given).outcome == "right", record["question"]


@pytest.mark.parametrize("page", [page for page in PAGES if answers(page, ["sketch"])], ids=str)
def test_each_stored_sketch_is_found_by_its_lab(page):
    for record in answers(page, ["sketch"]):
        query = record["query"]
        [name] = parse_qs(query)["lab"]
        labs = private.labs_on(page.run(), query)
        [lab] = [lab for lab in labs if name in private.link_names(lab)]
        patch = lab.view.answer({"action": "open", "value": 880, "query": query})
        assert record["fingerprint"] in private.sketch_names(patch), record["question"]


@pytest.mark.parametrize("page", frozen.pages_with("progress.jsonl"), ids=str)
def test_a_lesson_counts_the_tasks_that_its_stored_progress_lists(page):
    [record] = page.records("progress.jsonl")
    private.forget_tasks()
    names = [
        private.answer_names(thing)
        for thing in page.run()
        if isinstance(thing, ui.Number | ui.Choose | ui.Reach)
    ]
    counted = private.counted_names(ui.YourWork())
    for fingerprint in record["entry"]["tasks"]:
        [own] = [each for each in names if fingerprint in each]
        assert set(own) & set(counted), fingerprint


@pytest.mark.parametrize("page", frozen.lessons(frozen.RELEASES[-1:]), ids=str)
def test_stored_answers_would_outlast_a_rewording_of_todays_lessons(page):
    """A fingerprint must be listed, and not be found only because the wording is as it was."""
    listed = private.listed_fingerprints()
    for record in page.records("answers.jsonl"):
        assert record["fingerprint"] in listed, record["question"]
        if record["kind"] == "choice":
            assert record["entry"]["given"] in listed[record["fingerprint"]]["options"]
