"""What holds for every lesson and every lab."""

import math
import re

import course
import numpy as np
import pytest
from nbclient import NotebookClient

from epiwidgets.server import places
from epiwidgets.ui import Choose, Handle, Prediction, Sketch, Slider, floats
from epiwidgets.ui.scene.curves import Curve
from epiwidgets.ui.scene.limits import settle

every_lesson = pytest.mark.parametrize("name", course.NAMES)
taught = pytest.mark.parametrize("name", course.NAMES[1:])


@pytest.mark.slow
@every_lesson
def test_the_notebook_runs_in_a_kernel_and_prints_nothing(name, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", str(places.PACKAGE / "server" / "jupyter"))
    notebook = course.notebook(name)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(not cell.outputs and cell.metadata.jupyter.source_hidden for cell in code)
    NotebookClient(notebook, timeout=120).execute()
    for cell in code:
        saved, live = cell.outputs
        assert saved.data["text/plain"] and "application/vnd.jupyter.widget-view+json" in live.data


@pytest.mark.slow
@every_lesson
def test_every_corner_of_every_lab_is_drawn_whole_or_explained(name):
    for lab in [*course.labs(name), *(make() for make in course.retired(name).values())]:
        settings = corners(lab.controls)
        settings += [{each.name: end} for each in lab.controls for end in course.ends(each)]
        for values in settings:
            course.send(lab, "reset")
            patch = course.send(lab.set(**values), "open", 880)
            while patch["state"] == "working":
                patch = course.send(lab, "more")
            if patch["state"] == "stale":
                if name == "09-your-data":  # any dates can be chosen, and few suit every method
                    assert re.search("is after|too few|Choose dates", patch["slots"]["problem"])
                    continue
                assert lab.title in MAY_REFUSE, (lab.title, values, patch["slots"]["problem"])
                assert MAY_REFUSE[lab.title] in patch["slots"]["problem"]
            else:
                assert not re.search(r"\b(nan|inf)\b", str(patch["slots"])), (lab.title, values)
                assert_whole(lab.scene(), (lab.title, values))
        course.send(lab, "reset")


def corners(controls, most=24):
    """Return the settings with every control at an end, or an even sample of them."""
    ends = {control.name: course.ends(control) for control in controls}
    shape = [len(each) for each in ends.values()]
    picks = range(0, math.prod(shape), 1 + math.prod(shape) // most)
    return [
        {name: ends[name][at] for name, at in zip(ends, np.unravel_index(pick, shape), strict=True)}
        for pick in picks
    ]


MAY_REFUSE = {
    "The printed forecasts, and what came": "Raise the ceiling",
    "By hand, by computer, and in the paper": "must be below the final size",
    "How fast are cases growing?": "at least five days",
}


def assert_whole(scene, where):
    for panel in map(settle, scene.panels):
        for mark in panel.marks:
            if isinstance(mark, Curve) and not mark.runs_off:
                x, y = floats(mark.x), floats(mark.y)
                inside = (x >= panel.x.low) & (x <= panel.x.high)
                assert np.nanmax(y[inside], initial=0) <= panel.y.high * 1.001, (*where, mark.label)


@pytest.mark.slow
@every_lesson
def test_presets_draw_and_figures_are_plain_matplotlib(name):
    for lab in course.labs(name):
        for label in lab.presets:
            patch = course.send(lab, "preset", label)
            assert (patch["state"], patch["slots"]["problem"]) == ("drawn", ""), label
        course.send(lab, "reset")
        assert len(lab.figure().axes) == len(lab.scene().panels)


@every_lesson
def test_slider_stops_span_their_range(name):
    for control in (c for lab in course.labs(name) for c in lab.controls if isinstance(c, Slider)):
        if control.stops:
            assert (control.stops[0], control.stops[-1]) == (control.low, control.high)


def words(name, folder=None):
    """Count what a learner reads: the text above the folds, and the questions."""
    questions = (task.question for task in course.tasks(name, folder))
    return len(" ".join([course.prose(name, folder).partition("<details>")[0], *questions]).split())


@pytest.mark.parametrize("name", course.NAMES[2:11])
def test_a_lesson_is_no_longer_than_when_it_was_released(name):
    assert words(name) <= words(name, course.RELEASED)
    assert len(course.labs(name)) <= len(course.labs(name, course.RELEASED))


@taught
def test_the_lesson_has_the_parts_of_a_good_one(name):
    text, tasks = course.prose(name), course.tasks(name)
    assert 900 <= words(name) <= 1500
    assert 5 <= len(tasks) <= 7
    assert any(isinstance(task, Choose) for task in tasks)
    assert 4 <= len(course.labs(name)) <= 6
    for part in "## Where", "## Key points", "The mathematics", "The same in Python", "Sources":
        assert part in text


def marks(lab):
    return [mark for panel in lab.scene().panels for mark in panel.marks]


@taught
def test_the_lesson_asks_for_a_guess_and_covers_its_result(name):
    guesses = [thing for thing in course.shown(name) if isinstance(thing, Prediction)]
    for guess in guesses:
        assert guess.result in course.shown(name) and guess.outcome()
        assert any(lab.veil is guess for lab in course.labs(name))
    assert guesses or any(isinstance(m, Sketch) for lab in course.labs(name) for m in marks(lab))


@taught
def test_the_lesson_has_something_to_watch_or_drag(name):
    def alive(lab):
        shown = {control.name for control in lab.controls}
        grips = {mark.control for mark in marks(lab) if isinstance(mark, Handle)}
        return lab.scene().play or grips & shown

    assert any(map(alive, course.labs(name)))


@taught
def test_the_folded_python_prints_what_it_says(name, capsys):
    [code] = re.findall(r"```python\n(.*?)```", course.prose(name), re.DOTALL)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", code, re.MULTILINE)


@every_lesson
def test_a_link_to_a_notebook_leads_to_a_page_of_the_course(name):
    links = re.findall(r"\]\((.*?)\.ipynb\)", course.prose(name))
    assert links and set(links) <= {*course.NAMES, "gallery"}
