"""What an author leaves open: the colours of curves and states, and the ends of axes."""

import numpy as np
import pytest
from course import send

from epiwidgets import ui
from epiwidgets.ui import Axis, Band, Line, Panel, Scene, Style
from epiwidgets.ui.scene.limits import settle

X = [0, 1]


def colours(*panels):
    scene = Scene([Panel("x", "y", marks) for marks in panels])
    return [[mark.style.colour for mark in panel.marks] for panel in scene.panels]


def test_curves_without_a_colour_get_different_ones_from_blue_on():
    marks = [Line(X, X), ui.Dots(X, X), Line(X, X, "", Style(dash="dashed"))]
    assert colours(marks) == [["blue", "orange", "green"]]
    assert Style().colour == "blue" and Style() == Style("blue")


def test_a_colour_that_was_given_stays_and_is_not_handed_out():
    marks = [Line(X, X, "A"), Line(X, X), Line(X, X, "B", "blue"), Line(X, X, "C", Style("blue"))]
    assert colours(marks) == [["orange", "green", "blue", "blue"]]


def test_a_label_has_one_colour_in_every_panel_and_a_band_goes_with_its_line():
    first, second = Line(X, X, "A"), Line(X, X, "B")
    bands = [Band(X, X, "B", upper=X), Band(X, X, "95%", upper=X)]
    assert colours([first, second], [second, first, *bands]) == [
        ["blue", "orange"],
        ["orange", "blue", "orange", "blue"],
    ]


def test_unknown_states_differ_in_colour_and_figure_from_each_other_and_from_known_ones():
    states = ["In bed", "Susceptible", "Dead", "Vaccinated", "Away"]
    days, boxes = Axis("Days", 0, 1), ui.Boxes(X, dict.fromkeys(states, X))
    lab = ui.Lab("Boxes", [], lambda: Scene([boxes, boxes.chart(days)], play=days))
    [live] = send(lab, "open", 880)["stage"]["live"]
    drawn = [box["colour"] for box in live["plan"]["boxes"]]
    assert drawn == ["purple", "blue", "gold", "green", "ink"]
    assert [line.style.colour for line in lab.scene().marks_of(Line)] == drawn

    class People:
        infected, infector, counts = np.zeros(1), np.full(1, -1), None
        entered = dict.fromkeys(states, infected)

    lab = ui.Lab("Crowd", [], lambda: Scene([ui.Crowd(People())], play=days))
    [live] = send(lab, "open", 880)["stage"]["live"]
    assert [state["colour"] for state in live["states"]] == drawn
    assert len({state["figure"] for state in live["states"]}) == len(states)


@pytest.mark.parametrize("zero", [0, 0.0, np.float64(0), np.int64(0), None])
def test_a_log_axis_from_zero_starts_below_its_marks(zero):
    def ends(y):
        return settle(Panel("x", Axis("y", zero, 100, log=True), [Line(X, y)])).y.ends

    assert ends([0.5, 50]) == pytest.approx((0.1, 100))
    assert ends([500, 5000]) == (10, 100)


@pytest.mark.parametrize("ends", [(-1, 100), (None, 0)])
def test_a_log_axis_refuses_an_end_without_a_logarithm(ends):
    with pytest.raises(ValueError, match=r"end of 'y'.*above 0 on a log axis"):
        Axis("y", *ends, log=True)


def test_an_open_axis_holds_both_edges_of_a_band():
    def ends(lower, **how):
        return settle(Panel("x", Axis("y", None, **how), [Band(X, lower, upper=[5, 9])])).y.ends

    assert ends([-35, 1]) == (-40, 10)
    assert ends([0.02, 1], log=True) == pytest.approx((0.01, 10))
