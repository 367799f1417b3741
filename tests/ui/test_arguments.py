"""What an author passes either works, or is refused at once with its cure."""

import datetime
import re
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from course import send

from epiwidgets.ui import (
    Axis,
    Bars,
    DateSlider,
    Lab,
    Line,
    Menu,
    Panel,
    Reach,
    Rule,
    Scene,
    Slider,
    Style,
)
from epiwidgets.ui.adapters import picture_file
from epiwidgets.ui.scene.table import table

DAYS = pd.date_range("2020-03-01", periods=5)
DATES = {
    "dates": list(DAYS.date),
    "datetimes": list(DAYS.to_pydatetime()),
    "numpy": DAYS.to_numpy(),
    "numpy scalars": list(DAYS.to_numpy().astype("datetime64[D]")),
    "pandas": DAYS,
    "zoned": DAYS.tz_localize("Etc/GMT-9"),
    "text": list(DAYS.strftime("%Y-%m-%d")),
}


def drawn(*marks, x="Across", y="Up"):
    lab = Lab("Title", [], lambda: Scene(Panel(x, y, marks)))
    slots = send(lab, "open", 880)["slots"]
    assert slots["problem"] == "" and picture_file(lab.scene(), "png")
    return lab, slots


def texts(svg):
    found = ElementTree.fromstring(svg.replace("xlink:", "")).iter("text")
    return {text.text: (float(text.get("x")), float(text.get("y"))) for text in found}


@pytest.mark.parametrize("kind", DATES)
def test_dates_of_any_kind_make_an_axis_of_dates_and_a_slider(kind):
    dates = DATES[kind]
    lab, slots = drawn(Line(dates, pd.Series([1, 2, None, 4, 5], dtype="Int64")), Rule(x=dates[1]))
    assert "3 Mar" in texts(slots["still"])
    assert table(lab.scene()).splitlines()[2:4] == ["2020-03-02,2,", "2020-03-03,,"]
    slider = DateSlider("on", "On", dates[1], dates[0], dates[-1])
    assert slider.stored(slider.at(3)) == "2020-03-04" and slider.read("4 March") == slider.at(3)
    assert type(slider.at(3)) is type(dates[1]) and slider.field(dates[2])["position"] == 2


def test_a_menu_takes_a_list_and_gives_back_its_own_values():
    for options in (
        [1, 2.5],
        np.array([1, 2.5]),
        [("One", 1), ("More", 2.5)],
        {1: "One", 2.5: "More"},
    ):
        lab = Lab("T", [Menu("n", "N", 1, options)], lambda n: Scene(Panel("", "", []), f"{2 * n}"))
        assert send(lab, "set", "2.5", "n")["slots"]["sentence"] == "5.0"


def test_a_slider_finds_its_step():
    assert Slider("b", "B", 0.3, 0, 1).track() == (0, 1, 0.01)
    assert Slider("b", "B", np.float32(1), 0.001, 0.002 + 1).read("0.5") == 0.5
    assert type(Slider("n", "N", np.int64(3), 0, 10).at(4.0)) is int


def test_a_colours_name_is_a_style():
    _, slots = drawn(Line([0, 1], [0, 1], "A", "orange"), Line([0, 1], [1, 0], "B", "tab:red"))
    assert "var(--ew-orange)" in slots["moving"] and "#d62728" in slots["moving"]
    assert Bars([1], [1], style="green").style == Style("green", opacity=0.4)
    assert Style("k", "--") == Style("#000000", "dashed")


def test_labels_of_two_lines_stand_one_above_the_other_inside_the_picture():
    x = Axis("x one\nx two", ticks={0: "tick one\ntick two", 1: "$a^$"})
    _, slots = drawn(Line([0, 1], [0, 1], "mark one\nmark two"), x=x, y="y one\ny two")
    found = texts(slots["still"]) | texts(slots["moving"])
    height = float(re.search(r'viewBox="0 0 880 (\d+)', slots["still"])[1])
    for name in "x", "y", "tick", "mark":
        (x1, y1), (x2, y2) = found[f"{name} one"], found[f"{name} two"]
        assert x1 == pytest.approx(x2, abs=1) and 12 < y1 < y2 - 11 and y2 < height - 3
    assert found["tick two"][1] + 12 < found["x one"][1] and "$a^$" in found


def test_a_goal_takes_only_the_values_that_it_names():
    lab = Lab(
        "T", [Slider(name, "", 1, 0, 5) for name in "ab"], lambda **_: Scene(Panel("", "", []))
    )
    task = Reach(
        question="", explanation="", lab=lab, goal=lambda b: None if b > 2 else "Up", solution={}
    )
    assert task.check().reply == "Up" and lab.set(b=3) and task.check().outcome == "right"


ONE = Slider("a", "A", 1, 0, 5)


@pytest.mark.parametrize(
    ("make", "cure"),
    [
        (lambda: Slider("a", "A", 0.5, 0, 5, 1), "Leave out step"),
        (lambda: Slider("a", "A", 0, 5, 1), "in that order"),
        (lambda: Slider("a", 0.3, 0, 1, 0.1), 'Slider("name", "Label"'),
        (lambda: Slider("a", "A", 1, 0, 5, 0), "above 0"),
        (
            lambda: DateSlider("a", "A", 5, "2020-01-01", datetime.date.today()),
            "such as '2020-03-15'",
        ),
        (lambda: Menu("a", "A", "x", "xyz"), "a list, or a dict"),
        (lambda: Menu("a", "A", "w", ["x", "y"]), "one of x, y"),
        (lambda: Menu("a", "A", 1, {"One": 1}), "from each value to its label"),
        (lambda: Line([1, 2], [1]), "one for each x"),
        (lambda: Line([[1, 2]], [[1, 2]]), "one flat row"),
        (lambda: Bars(["Mon", "Tue"], [1, 2]), "ticks="),
        (lambda: Line([1], [1], Style()), "style=Style"),
        (lambda: Line([1], [1], "", "blurple"), "blue, orange"),
        (lambda: Rule(0.2), "y=0.2"),
        (lambda: Axis("A", kind="log"), "log=True"),
        (lambda: Panel(Axis("A"), [Line([1], [1])], []), "Panel(x_axis, y_axis, marks)"),
        (lambda: Scene([Line([1], [1])]), "Panel(x_axis, y_axis, marks)"),
        (lambda: Lab("T", [ipywidgets.IntSlider()], print), "from epiwidgets.ui"),
        (lambda: Lab("T", [ONE, ONE], print), "Rename one"),
        (lambda: Lab("T", [ONE], lambda b: b), "def draw(a)"),
        (lambda: Lab("T", [ONE], None), "without ()"),
        (lambda: Lab("T", [ONE], lambda a: a, presets={"P": {"b": 1}}), "It has a."),
        (lambda: Lab("T", [ONE], lambda a: Line([1], [a])).scene(), "a Scene([panel]"),
        (lambda: Lab("T", [ONE], lambda a: a).observe(print, names="value"), "lambda values"),
    ],
)
def test_a_wrong_argument_names_its_cure(make, cure):
    with pytest.raises(ValueError, match=re.escape(cure)):
        make()


def test_a_keyword_of_another_library_is_answered_with_ours():
    with pytest.raises(TypeError, match=r"'max'\. It takes name, label, value, low, high"):
        Slider("a", "A", 1, min=0, max=5)
    with pytest.raises(TypeError, match="It takes x, y, label, style"):
        Line([1], [1], color="red")
    with pytest.raises(TypeError, match="It takes colour, dash"):
        Style(color="red")


def test_a_broken_lines_label_stands_by_one_of_its_pieces():
    y = [0.2, 0.2, np.nan, 1, 1]
    _, slots = drawn(Line([0, 1, 50, 99, 100], y, "Pieces"), Line([96, 100], [1, 1]))
    assert not 200 < texts(slots["moving"])["Pieces"][0] < 700
