"""A picture that is saved while its scene plays."""

import io
from xml.etree import ElementTree

import course
import numpy as np
import pytest
from PIL import Image

from epiwidgets import ui
from epiwidgets.ui import Axis, Line, Panel, Scene
from epiwidgets.ui.adapters import picture_file

DAYS = Axis("Days", 0, 100, "day")
RED = ui.Style("#ff0000")


def texts(scene, day):
    return set(ElementTree.fromstring(picture_file(scene, "svg", day)).itertext())


def playing(*marks, days=DAYS):
    return Scene([Panel(days, Axis("y", 0, 2), marks)], play=days)


def red_width(scene, day):
    pixels = np.array(Image.open(io.BytesIO(picture_file(scene, "png", day, dpi=72))))
    return ((pixels[..., 0] > 200) & (pixels[..., 1] < 100)).any(axis=0).sum()


@pytest.mark.parametrize(
    ("days", "moment", "words"),
    [
        (DAYS, 12.9, "Day 12"),
        (DAYS, 0, "Day 0"),
        (Axis("Days", 0, 2000, "day"), 1234.5, "Day 1,234"),
        (Axis("Days since", -2, 16), -1.5, "Day −2"),
        (Axis("Years", 0, 14), 3.27, "Years: 3.2"),
        (Axis("2020", "2020-03-01", "2020-04-01"), 18326.5, "5 Mar 2020"),
        (Axis("Vaccinated", 0, 1, "percent"), 0.404, "Vaccinated: 40%"),
        (Axis("Days", 0, 18, "day", ticks={5: "5\nsymptoms"}), 5, "Day 5 symptoms"),
    ],
)
def test_the_day_is_named_as_the_clock_names_it(days, moment, words):
    assert words in texts(playing(days=days), moment)


@pytest.mark.parametrize("day", [None, 100])
def test_a_finished_picture_names_no_day(day):
    assert not [text for text in texts(playing(), day) if text.startswith("Day ")]


def test_a_curve_stops_at_the_day_with_its_name_and_gives_nothing_away():
    scene = playing(Line([0, 100], [1, 1], "", RED))
    assert red_width(scene, 25) / red_width(scene, None) == pytest.approx(0.25, abs=0.02)
    scene = playing(Line([0, 100], [1, 1], "Begun"), Line([50, 100], [2, 1], "To come"))
    assert {"Begun", "To come"} & texts(scene, 25) == {"Begun"}


def test_data_and_the_learners_guess_are_whole_unless_the_data_were_covered():
    data, sketch = Line([0, 100], [1, 1], "", RED, still=True), ui.Sketch("Go on.", 10)
    guess, whole = Line([0, 100], [1, 1], "", RED, key="guess"), red_width(playing(data), None)
    assert red_width(playing(data), 25) == whole
    assert red_width(playing(sketch, guess), 25) == whole
    assert red_width(playing(sketch, data), 25) < 0.3 * whole


@pytest.mark.slow
@pytest.mark.parametrize("page", [*course.NAMES, "gallery"])
def test_every_lab_that_plays_names_its_day(page):
    scenes = [lab.scene() for lab in course.labs(page)]
    for scene in (each for each in scenes if each.play and each.play.kind != "date"):
        assert {"Day 3", "Years: 3"} & texts(scene, 3)
