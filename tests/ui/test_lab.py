import io
import itertools
import math
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from course import send
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from epiwidgets.ui import (
    Axis,
    Bars,
    DateSlider,
    Lab,
    Line,
    Menu,
    Panel,
    Prediction,
    Scene,
    Slider,
    Switch,
)
from epiwidgets.ui.page import kit
from epiwidgets.ui.page.view import log
from epiwidgets.ui.scene.style import COLOURS

X = np.arange(11.0)


def draw(slope, share, name, broken):
    if slope == 0:
        raise ValueError("A slope of <0> is flat.")
    if broken:
        raise KeyError("secret")
    marks = [
        Bars(X, X / 2, "Data", still=True),
        Line(X, slope * X, name),
        Line(X, slope * X, "Twin"),
    ]
    return Scene([Panel(Axis("x", 0, 10), Axis(name), marks)], f"{name} has slope {slope}.", name)


@pytest.fixture
def lab():
    controls = [
        Slider("slope", "Slope", 2.1, 0, 9, 0.1),
        Slider("share", "Share", 0.5, 0.1, 1, unit="%", stops=[0.1, 0.5, 1]),
        Menu("name", "Name", "line", {"line": "Line", "<b>$x^$</b>": "<b>odd</b>"}),
        Switch("broken", "Broken"),
    ]
    made = Lab(
        "Lines", controls, draw, presets={"Steep": {"slope": 8}, "Lazy": lambda: {"slope": 1}}
    )
    send(made, "open", 880)
    return made


def test_only_the_moving_layer_is_sent_until_the_limits_change(lab):
    assert set(send(lab, "slide", 2.2, "slope")["slots"]) == {"moving", "sentence", "problem"}
    assert "still" in send(lab, "slide", 9, "slope")["slots"]


def test_layers_are_well_formed_and_share_no_ids_or_styles_with_the_page(lab):
    layers = [
        send(lab, "open", width)["slots"][layer]
        for width in (880, 360)
        for layer in ("still", "moving")
    ]
    for layer in layers:
        ElementTree.fromstring(layer.replace("xlink:", ""))
    ids = re.findall(r' id="(.*?)"', "".join(layers))
    assert len(ids) == len(set(ids)) and "<style" not in "".join(layers)


def test_a_line_is_drawn_where_the_still_layers_ticks_say(lab):
    slots = send(lab.set(slope=1.45), "open", 880)["slots"]
    x, y = map(float, re.search(r'L([\d.]+) ([\d.]+)"', slots["moving"]).groups())
    ticks = {
        text: (float(x), float(y))
        for x, y, text in re.findall(r' x="([\d.]+)" y="([\d.]+)"[^>]*>(\d+)<', slots["still"])
    }
    per_unit = (ticks["15"][1] - ticks["5"][1]) / 10
    assert x == pytest.approx(880 - 22) and y == pytest.approx(
        ticks["15"][1] - 0.5 * per_unit - 4, abs=2
    )


@pytest.mark.parametrize(
    ("name", "typed", "value"), [("slope", "2,345", 2.345), ("share", " 35 % ", 0.35)]
)
def test_typed_values_need_not_be_on_a_step(lab, name, typed, value):
    send(lab, "set", typed, name)
    assert lab.values[name] == value


@pytest.mark.parametrize("typed", ["10", "-1", "", "<i>", "nan"])
def test_a_bad_value_is_refused_and_the_old_one_kept(lab, typed):
    patch = send(lab, "set", typed, "slope")
    assert "“Slope” takes a number from 0 to 9" in patch["slots"]["problem"]
    assert "<i>" not in patch["slots"]["problem"] and lab.values["slope"] == 2.1
    assert patch["fields"]["slope"]["text"] == typed  # to be corrected
    assert send(lab, "slide", 3, "slope")["slots"]["problem"] == ""


@pytest.mark.parametrize(
    "fail", [lambda: X + X[1:], lambda: math.log(0), lambda: np.linspace(0, 1, -1), lambda: int("")]
)
def test_a_value_error_of_python_or_numpy_goes_to_the_log_and_not_to_the_learner(fail, caplog):
    log.addHandler(caplog.handler)
    try:
        problem = send(Lab("Fails", [], fail), "open", 880)["slots"]["problem"]
    finally:
        log.removeHandler(caplog.handler)
    assert "Something went wrong" in problem and "ValueError" in caplog.text


def test_a_control_can_be_set_and_read_as_an_attribute(lab):
    lab.slope = 4
    assert lab.slope == lab.values["slope"] == 4
    with pytest.raises(ValueError, match="from 0 to 9"):
        lab.slope = 10
    lab.name = "another-key"  # which labs have themselves
    assert (lab.key, lab.values["name"]) == ("another-key", "line")


def test_a_slider_takes_only_whole_numbers_if_it_is_given_only_ints():
    assert Slider("r0", "R₀", 2, 1.0, 10).read("2.5") == 2.5
    with pytest.raises(ValueError, match="a whole number"):
        Slider("n", "N", 2, 1, 10).read("2.5")


def test_errors_become_words(lab):
    assert "A slope of &lt;0&gt; is flat." in send(lab, "slide", 0, "slope")["slots"]["problem"]
    send(lab, "reset")
    problem = send(lab, "set", "on", "broken")["slots"]["problem"]
    assert "Something went wrong" in problem and "secret" not in problem


def test_presets_keep_and_reset(lab):
    assert "Slope: 2.1" in send(lab, "keep")["slots"]["kept"]
    send(lab, "preset", "Steep")
    assert [mark.y[1] for mark in lab.scene().panels[0].marks[1:]] == [8, 8, 2.1, 2.1]
    assert send(lab, "preset", "Lazy")["fields"]["slope"]["position"] == 1
    assert send(lab, "reset")["slots"]["kept"] == "" and lab.values["slope"] == 2.1


def test_a_kept_curve_outlasts_a_label_that_a_slider_changes_but_not_one_that_a_menu_does():
    def draw(slope, what):
        return Scene([Panel("x", f"{what} at slope {slope}", [Line(X, slope * X)])])

    lab = Lab("A", [Slider("slope", "Slope", 1, 0, 9), Menu("what", "What", "a", ["a", "b"])], draw)
    lab.keep()
    assert [mark.y[1] for mark in lab.set(slope=2).scene().panels[0].marks] == [2, 1]
    assert len(lab.set(what="b").scene().panels[0].marks) == 1


def test_text_stays_text(lab):
    slots = send(lab, "set", "<b>$x^$</b>", "name")["slots"]
    for slot in "still", "moving", "sentence", "credit":
        assert "&lt;b&gt;$x^$&lt;/b&gt;" in slots[slot]
    assert "<b>odd" not in lab.view.html
    lab.figure().savefig(io.BytesIO(), format="png")


def test_the_figure_holds_the_same_curve_and_its_labels_do_not_overlap(lab):
    figure = lab.figure()
    assert type(figure) is Figure
    np.testing.assert_allclose(figure.axes[0].lines[0].get_ydata(), 2.1 * X)
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer) for text in figure.axes[0].texts]
    assert len(boxes) == 3 and not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_guess_comes_back_beside_the_result():
    guess = Prediction("How many?", lambda: "Seven.", unit="%")
    assert "Type one number" in send(guess, "answer", "lots")["slots"]["problem"]
    send(guess, "answer", "12")
    reply = guess.result.answer({"action": "compare"})["slots"]["reply"]
    assert "12%" in reply and "Seven." in reply


def test_the_stylesheet_has_the_palette():
    assert all(
        f"--ew-{name}: {colour};" in kit.source("styles/theme.css")
        for name, colour in COLOURS.items()
    )


def test_importing_the_package_loads_nothing_that_draws():
    check = (
        "import sys, epiwidgets; print({'matplotlib', 'ipywidgets', 'pandas', 'scipy.stats'} & "
        "set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "set()"


@pytest.mark.parametrize("typed", ["2020-04-05", "5 April", " apr 5, 2020", "2020/4/5"])
def test_dates_can_be_typed(typed):
    slider = DateSlider("on", "On", "2020-03-01", "2020-03-01", "2020-06-30")
    assert slider.read(typed) == slider.at(35) == "2020-04-05"


@pytest.mark.parametrize(
    ("typed", "outcome"),
    [
        *[(text, "2020-04-15") for text in ("15/4/2020", "4/15/20", "15.04.2020", "15.4.")],
        ("4/4/2020", "2020-04-04"),
        ("7/4/2020", "2020-04-07"),  # since 4 July is out of range
        ("4/5", "can mean 4 May 2020 or 5 Apr 2020"),
        *[(text, "from 1 Mar 2020 to 30 Jun 2020, not") for text in ("5 July", "1/1/2022")],
        *[(text, "could not be read as a date") for text in ("31 April", "31/4", "soon", "")],
    ],
)
def test_a_date_in_digits_is_taken_or_refused_for_its_real_fault(typed, outcome):
    slider = DateSlider("on", "On", "2020-03-01", "2020-03-01", "2020-06-30")
    try:
        read = slider.read(typed)
    except ValueError as error:
        read = str(error)
    assert outcome in read


def test_long_work_comes_piece_by_piece():
    done = []

    def slow():
        for slope in 1, 2:
            done.append(slope)
            yield draw(slope, 0, "line", False)

    lab = Lab("Slow", [], slow)
    assert send(lab, "open", 880)["state"] == "working" and done == [1]
    assert "slope 2" in send(lab, "more")["slots"]["sentence"]
    assert send(lab, "more")["state"] == "drawn" and "slope 2" in lab.scene().sentence
