"""The guide's new kind of mark, which nothing in the package knows."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from course import send

import epiwidgets as ew
from epiwidgets import ui
from epiwidgets.ui.scene.limits import settle
from epiwidgets.ui.scene.table import table

GUIDE = Path(__file__).parents[2] / "docs" / "writing-a-lesson.md"


@pytest.fixture(scope="module")
def lab():
    examples = re.findall(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    [example] = [each for each in examples if "(ui.Mark)" in each]
    names = {"np": np, "ew": ew, "ui": ui, "cut": ui.Slider("cut", "Cut", 0.1, 0, 0.6)}
    exec(example, names)
    bars = names["ErrorBars"]([1, 2], [3, 4], [5, 70], "Doubt")
    across, up = ui.Axis("x", 0, 4), ui.Axis("y")
    return ui.Lab("Bars", [], lambda: ui.Scene([ui.Panel(across, up, [bars])]))


def test_an_open_axis_grows_to_hold_it(lab):
    assert settle(lab.scene().panels[0]).y.ends == (0, 100)


def test_the_page_draws_it_with_its_label(lab):
    patch = send(lab, "open", 880)
    left, top, width, height = patch["stage"]["layout"]["frames"][0]["box"]
    stroke = re.search('<path d="(.*?)"', patch["slots"]["moving"])[1]
    assert re.findall("[ML]", stroke) == list("MLML") and ">Doubt<" in patch["slots"]["moving"]
    x, y = np.array(re.findall(r"[\d.]+", stroke), float).reshape(-1, 2).T
    assert 4 * (x - left) / width == pytest.approx([1, 1, 2, 2], abs=0.01)
    assert 100 * (top + height - y) / height == pytest.approx([3, 5, 4, 70], abs=0.01)


def test_the_table_and_the_figure_have_its_numbers(lab):
    assert [row[:3] for row in csv.reader(io.StringIO(table(lab.scene())))] == [
        ["x", "y: Doubt, lowest", "y: Doubt, highest"],
        ["1", "3", "5"],
        ["2", "4", "70"],
    ]
    heights = lab.figure().axes[0].lines[0].get_ydata()
    np.testing.assert_array_equal(heights, [3, 5, np.nan, 4, 70, np.nan])


def test_a_mark_without_shapes_is_told_what_it_lacks():
    @dataclass(frozen=True)
    class Arrow(ui.Mark):
        pass

    lab = ui.Lab("Arrow", [], lambda: ui.Scene([ui.Panel("x", "y", [Arrow()])]))
    assert (
        "Arrow has nothing to draw. Give it a method" in send(lab, "open", 880)["slots"]["problem"]
    )
