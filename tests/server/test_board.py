"""The teacher's board: who may open it, what reaches it, and how much it keeps."""

import asyncio
import json
import re

import course
import pytest
from servers import epiwidgets, wait_until, write_notebook
from visitors import Visitor

from epiwidgets.server.board import pool
from epiwidgets.ui import (
    Axis,
    Choose,
    Lab,
    Line,
    Menu,
    Number,
    Panel,
    Prediction,
    Reach,
    Scene,
    Sketch,
    Slider,
)
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.tasks import pooling
from epiwidgets.ui.tasks.forms import Asked

LESSON = "from epiwidgets.ui import Prediction\nPrediction('How many?', 'About 40.')"
CODE = "BIO-7B"


async def guess(visitor, text):
    """Open the lesson and guess. Return the types of the messages that came back."""
    await visitor.fetch(f"/join?code={CODE}")
    assert await visitor.visit("lesson") == 200
    await visitor.connect()
    [view] = [key for key, state in (await visitor.widgets()).items() if "html" in state]
    data = {"method": "custom", "content": {"action": "answer", "value": text}}
    arrived = await visitor.ask("comm_msg", {"comm_id": view, "data": data})
    return {message["msg_type"] for message in arrived}


def test_only_the_secret_opens_the_board_and_two_tabs_are_one_learner(tmp_path):
    async def visit(server, secret):
        teacher, learner, tab = Visitor(server), Visitor(server), Visitor(server)
        tab.cookies = learner.cookies
        assert await guess(learner, "12") == {"status", "comm_msg"}
        await guess(tab, "maybe 30")
        assert "are pooled" in learner.page and secret not in learner.page

        missing = (await learner.fetch("/nowhere")).body
        for path in "", "/", "/answers", f"/{CODE}", f"?code={CODE}", f"/{secret[:-1]}", "/%C3%A9":
            refused = await learner.fetch(f"/board{path}")
            assert (refused.code, refused.body) == (404, missing)
        assert (await learner.fetch("/board/answers", "DELETE")).code == 404

        assert (await teacher.fetch(f"/board/{secret}")).headers["Location"] == "/board/"
        assert secret.encode() not in (await teacher.fetch("/board/")).body
        assert (await teacher.fetch("/board/server/door.py")).code == 404
        [question] = json.loads((await teacher.fetch("/board/answers")).body)["questions"]
        text = (await teacher.fetch(f"/board/answers?question={question['id']}")).body.decode()
        state = json.loads(text)
        assert (state["present"], state["results"]["values"]) == (1, [30])
        assert state["invitation"]["code"] == CODE and "maybe" not in text

        assert (await teacher.fetch("/board/answers", "DELETE")).code == 204
        assert json.loads((await teacher.fetch("/board/answers")).body)["questions"] == []

    write_notebook(tmp_path / "lesson.ipynb", LESSON)
    with epiwidgets("serve", tmp_path, "--code", CODE, "--max-learners", "2") as server:
        found = wait_until(lambda: re.search(r"/board/(\S{32})\n", server.output()))
        asyncio.run(visit(server, found[1]))
        assert "Traceback" not in server.output()


@pytest.mark.parametrize("flags", [["--code", CODE, "--no-board"], []], ids=["off", "alone"])
def test_without_a_board_no_kernel_reports_and_no_page_says_so(tmp_path, flags):
    write_notebook(tmp_path / "lesson.ipynb", LESSON)
    with epiwidgets("serve", tmp_path, "--max-learners", "1", *flags) as server:
        learner = Visitor(server)
        # With no board to take it, a report would come through to the page.
        assert asyncio.run(guess(learner, "12")) == {"status", "comm_msg"}
        assert "are pooled" not in learner.page and "/board/" not in server.output()


class Class:
    """A pool that hears this process's views, as if they were those of `learner`."""

    def __init__(self):
        self.pool, self.learner, self.heard = pool.Pool(), "first", []

    def hear(self, content):
        self.heard.append(json.dumps(content, allow_nan=False, ensure_ascii=False))
        self.pool.add(self.learner, self.heard[-1].encode())

    def answer(self, thing, *texts):
        """Have one learner give each text."""
        for number, text in enumerate(texts):
            self.learner = str(number)
            course.send(thing, "answer", text)

    def results(self):
        return self.pool.results(self.pool.questions()[-1]["id"])

    def rows(self):
        return {row["text"]: row["count"] for row in self.results()["rows"]}


@pytest.fixture
def room(monkeypatch):
    made = Class()
    monkeypatch.setenv("EPIWIDGETS_POOL", '["lesson", "A lesson"]')
    monkeypatch.setattr(pooling.adapters, "publish", made.hear)
    monkeypatch.setattr(Upload, "used", False)
    monkeypatch.setattr("epiwidgets.ui.tasks.view.numbers", {})
    return made


def number_task(question="What share?", **more):
    usual = {"answer": 0.4, "tolerance": 0.01, "unit": "%", "hint": "", "explanation": ""}
    return Number(question=question, **usual | more)


def curve_lab():
    def draw(top, place):
        marks = [Line([0, 10], [1, top], place), Sketch("Go on.", 5)]
        return Scene([Panel(Axis("Days", 0, 10), Axis("Cases", 1, 100, log=True), marks)])

    controls = [
        Slider("top", "Top", 100, 10, 100),
        Menu("place", "Place", "Town", {"Town": "Town"}),
    ]
    return Lab("Curve", controls, draw)


def sketch(lab, points, question="Go on."):
    key = Asked("sketch", question).name
    assert lab.view.answer({"action": "sketch", "value": key, "sketch": points}) == {}


def test_wrong_answers_are_grouped_by_value_and_keep_none_of_their_words(room):
    task = number_task()
    room.answer(task, "12,5", "12.5 %", "1/8", "maybe 90", "40", "rude 7", "1e300", "1e-320%")
    assert room.rows() == {"12.5%": 3, "90%": 1, "1e+300%": 1, "0%": 1}
    assert not any(word in "".join(room.heard) for word in ("maybe", "rude"))
    room.answer(task, "40", "90")  # the first two think again
    assert (room.results()["right"], room.results()["count"]) == (2, 7)
    assert room.results()["rows"][0] == {"text": "12.5%", "count": 2, "mended": 1}


def test_days_and_thousands_are_read_as_they_were_meant(room):
    room.answer(number_task("On which day of April?", answer=9, unit=""), "3 April", "3/4", "3")
    assert room.rows() == {"3": 3}
    room.answer(Prediction("How many?", "367,629 by May.", unit="cases"), "300.000", "300k")
    assert room.rows() == {"300,000 cases": 2}
    room.answer(Prediction("When?", "In May."), "5 March", "mar 5 rude")
    assert room.rows() == {"5 Mar": 2}


@pytest.mark.parametrize(
    ("outcome", "unit", "mark"),
    [
        ("About 67%. Then R is 1.", "%", 67),
        ("**17%**, or 6 of 36.", "%", 17),
        ("367,629 by 19 Oct.", "cases", 367_629),
        ("3.5 times as many.", "times", 3.5),
        ("2 of 3 towns.", "%", None),
        ("3 weeks.", "days", None),
        ("By 2020 it was 5.", "", None),
    ],
)
def test_the_truth_is_marked_only_where_the_outcome_begins_with_it(room, outcome, unit, mark):
    room.answer(Prediction("What?", outcome, unit=unit), "5")
    assert room.results()["mark"] == mark


def test_stored_answers_count_but_bring_no_words_of_their_own(room):
    things = [
        Prediction("Which?", "A.", options=["A", "B"]),
        Prediction("How many?", "4."),
        Choose(question="Which?", options={"A": None, "B": "No."}, explanation=""),
        number_task(),
    ]
    for thing in things:
        for saved in None, {"given": "rude"}:
            thing.view.answer({"action": "open", "saved": saved})
    assert room.heard == []
    reach = Reach(question="Go.", lab=curve_lab(), goal=lambda: "No.", solution={}, explanation="")
    for thing, given in zip([*things, reach], ["B", "7", "B", "40", "rude"], strict=True):
        thing.view.answer({"action": "open", "saved": {"given": given}})
    assert [each["right"] for each in room.pool.questions()] == [0, 0, 0, 1, 0]
    assert "rude" not in "".join(room.heard)
    for thing in [*things, reach]:  # as after "Start afresh"
        thing.view.answer({"action": "open", "saved": None})
    assert room.pool.questions() == []


def test_a_sketch_lies_on_the_labs_axes_with_the_truth_of_its_first_settings(room):
    lab = curve_lab()
    course.send(lab, "set", "10", "top")
    for points in None, "rude", [[5, "rude"]], [[5, -1]], [[1, 2, 3]], [{}]:
        sketch(lab, points)
    sketch(lab, [[5, 10], [10, 100]], "A made-up question")
    assert room.heard == []
    sketch(lab, [[5 + i / 1000, 10 ** (1 + i / 5000)] for i in range(5001)])
    [heights], chart = room.results()["sketches"], room.results()["chart"]
    assert (len(heights), heights[0], heights[-1]) == (49, chart["levels"] / 2, chart["levels"])
    assert (chart["start"], chart["marks"][0]["y"]) == (0.5, [0, 1])


@pytest.mark.parametrize("name", course.NAMES)
def test_every_sketch_of_the_course_fits_the_board(room, name):
    questions = []
    for lab in course.untouched_labs(name):
        if "Sketch" in repr(panels := lab.scene().panels):
            [mark] = [m for panel in panels for m in panel.marks if isinstance(m, Sketch)]
            sketch(lab, [[0, 1], [1e5, 1]], mark.question)
            questions.append(mark.question)
    assert sorted(each["question"] for each in room.pool.questions()) == sorted(questions)


def test_nothing_from_a_learners_file_reaches_the_board(room):
    lab = curve_lab()
    reach = Reach(question="Go.", lab=lab, goal=lambda: "No.", solution={}, explanation="")
    room.answer(reach, "")
    assert "Place: Town" in next(iter(room.rows()))
    Upload(9).take({"file": "own.csv", "size": 7, "offset": 0, "buffers": [b"PRIVATE"]})
    lab.swap(
        Menu("place", "Place", "PRIVATE", {"PRIVATE": "PRIVATE"})
    )  # as when a file has been read
    room.answer(reach, "", "")
    assert room.results()["count"] == 2
    sketch(lab, [[5, 10], [10, 100]])
    room.answer(Prediction("Where?", lambda: lab.values["place"]), "5")
    assert "PRIVATE" not in "".join(room.heard)


def test_the_pool_is_bounded(room):
    room.answer(Prediction("How many?", "4."), *map(str, range(pool.MOST_LEARNERS + 5)))
    assert room.results()["values"] == list(range(5, pool.MOST_LEARNERS + 5))
    assert (len(room.rows()), room.results()["others"]) == (5, pool.MOST_LEARNERS - 5)
    report = json.loads(room.heard[-1])
    for number in range(pool.MOST_QUESTIONS + 5):
        room.hear(report | {"key": number})
    kept = room.pool.questions()
    assert len(kept) == pool.MOST_QUESTIONS
    room.hear(report | {"key": "long", "title": "x" * pool.MOST_REPORT})
    room.hear(report | {"key": "wordy", "answer": {"text": "x" * pool.MOST_ANSWER}})
    assert room.pool.questions() == kept
