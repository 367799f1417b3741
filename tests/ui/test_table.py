"""The table that an author's lab gets with no extra work, and the ways to say more."""

import csv
import datetime
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import epiwidgets as ew
from epiwidgets import ui
from epiwidgets.ui import Axis, Dots, Line, Panel, Scene
from epiwidgets.ui.scene.table import table

NAN = np.nan


def rows(*panels, **more):
    """Return the table without its last column, which is prose."""
    return [row[:-1] for row in csv.reader(io.StringIO(table(Scene(panels, **more))))]


def town(seed, **more):
    rng = np.random.default_rng(seed)
    return ew.simulate_people(ew.Kernel.window(0, 5), 3, rng=rng, population=20, initial=2, **more)


def test_headings_are_distinct_and_on_one_line_whatever_the_marks():
    bare = Panel("", "", [Line([0, 1], [1, 2]), Line([0, 1], [3, 4])])
    wordy = Panel("ABOUT", "Two\nlines", [Line([0, 1], [5, 6], "too\nlate")])
    [headings, *_] = csv.reader(io.StringIO(table(Scene([bare, wordy]))))
    assert headings == ["x", "y", "y (2)", "ABOUT", "Two lines: too late", "About (2)"]


def test_curves_share_their_x_where_they_can_and_else_say_whose_it_is():
    marks = [Line([0, 1], [5, 6], "A"), Dots([1, 2], [7, 8], "B"), Line([0.2, 0.7], [1, 2], "C")]
    assert rows(Panel("Days", "N", marks)) == [
        ["Days", "N: A", "N: B", "Days, for “N: C”", "N: C"],
        ["0", "5", "", "0.2", "1"],
        ["1", "6", "7", "0.7", "2"],
        ["2", "", "8", "", ""],
    ]


def test_a_curve_that_turns_back_keeps_its_order_and_loses_only_its_breaks():
    line = Line([2, 1, NAN, 1, 1, 3], [1, 2, NAN, 3, NAN, NAN])
    assert rows(Panel("S", "I", [line]))[1:] == [["2", "1"], ["1", "2"], ["1", "3"], ["3", ""]]


@pytest.mark.parametrize(
    "axis",
    [
        Axis("x", ticks={-1: "−1", 0: "Today", 1: "+1"}),
        Axis("x", ticks={0: "Start", 1: "Soon", 30: "End"}),
        Axis("x", kind="percent", ticks={0: "Nobody", 1: "All"}),
    ],
)
def test_ticks_that_name_points_of_a_scale_leave_the_numbers(axis):
    assert rows(Panel(axis, "y", [Dots([0, 1], [5, 6])]))[1:] == [["0", "5"], ["1", "6"]]


def test_a_curve_between_two_named_levels_keeps_its_numbers():
    panel = Panel("x", Axis("y", ticks=["Low", "High"]), [Line([1, 2, 3], [0, 0.3, 1])])
    assert [y for _, y in rows(panel)] == ["y", "0", "0.3", "1"]


def test_rows_and_categories_keep_their_names_even_where_marks_stand_aside():
    places = Axis("Place", ticks={0: "=Oslo", -1: "New\nYork"})
    marks = [Dots([3, 4], [0.2, -0.8], "2020"), Dots([5], [-1.2], "2021")]
    wanted = [["Place", "Cases: 2020", "Cases: 2021"], ["'=Oslo", "3", ""], ["New York", "4", "5"]]
    assert rows(Panel("Cases", places, marks)) == wanted
    upright = [ui.Bars(mark.y, mark.x, mark.label) for mark in marks]
    assert rows(Panel(places, "Cases", upright)) == wanted


def test_positions_on_an_axis_without_ticks_are_not_saved():
    dots, blank = Dots([1, 2], [30, 40], "Dots"), Axis("Spacing", ticks={})
    assert rows(Panel("x", blank, [dots])) == [[]]
    assert rows(Panel(blank, "y", [dots])) == [["y: Dots"], ["30"], ["40"]]


def test_two_crowds_say_which_is_which_and_who_was_immune_from_the_start():
    first, second = town(1), town(2, immune=0.25)
    headings, *body = rows(ui.Crowd(first, "North"), ui.Crowd(second, "South"))
    saved = dict(zip(headings, zip(*body, strict=True), strict=True))
    assert sum(map(bool, saved["North: Infectious from day"])) == first.total
    assert sum(map(bool, saved["South: Infectious from day"])) == second.total
    assert saved["South: State at the start"].count("Vaccinated") == 5


def test_boxes_and_their_chart_are_saved_once():
    days, boxes = Axis("Days", 0, 1), ui.Boxes([0, 1], {"A": [3, 2], "B": [0, 1]})
    assert rows(boxes, boxes.chart(days), play=days) == [
        ["Days", "People: A", "People: B", "A to B, a day"],
        ["0", "3", "0", "1"],
        ["1", "2", "1", "1"],
    ]


def test_a_column_is_named_or_left_out_without_a_change_to_the_picture():
    marks = [Line([0], [1], column="Model"), Dots([0], [1], "Peak", column=None)]
    whole = Panel(Axis("t", column="Days"), Axis("N (log)", column="N"), marks)
    close_up = Panel("t", Axis("Close up", column=None), marks)
    assert rows(whole, close_up) == [["Days", "N: Model"], ["0", "1"]]
    assert "Model" not in Scene([whole]).describe()
    for make in lambda: Line([0], [1], column=False), lambda: Axis("y", column=3):
        with pytest.raises(ValueError, match="heading, or None to save none"):
            make()


def test_a_labs_own_columns_are_made_only_when_it_is_saved():
    calls = []

    def columns():
        calls.append(1)
        return {
            "Name": ["+44", "007", None],
            "When": [
                datetime.date(2020, 3, 1),
                np.datetime64("NaT", "D"),
                np.datetime64("2020-03-02"),
            ],
            "Held": np.array([True, False]),
            "R": 1.5,
        }

    scene = Scene([Panel("x", "y", [])], columns=columns)
    lab = ui.Lab("Own", [], lambda: replace(scene, credit="Us"))
    lab.view.answer({"action": "open", "value": 880})
    assert not calls
    assert table(lab.scene(), decimal_comma=True).splitlines() == [
        "Name;When;Held;R;About",
        "'+44;2020-03-01;yes;1,5;Us",
        "007;;no;;",
        ";2020-03-02;;;",
    ]


def test_columns_that_are_no_function_of_a_dict_are_refused():
    with pytest.raises(ValueError, match="a function, as in lambda"):
        Scene([], columns={"A": [1]})
    with pytest.raises(ValueError, match="a dict of values by heading"):
        table(Scene([], columns=lambda: [1]))


def test_each_kept_curve_is_named_after_its_line_and_its_letter():
    def draw(n):
        marks = [Line([0], [0], column=None), Line([0], [n], "Up"), Line([0], [-n], column="Down")]
        return Scene([Panel("x", "y", marks)])

    lab = ui.Lab("Kept", [ui.Slider("n", "n", 1, 0, 9)], draw)
    lab.keep()
    lab.set(n=2).keep()
    assert dict(zip(*rows(*lab.set(n=3).scene().panels), strict=True)) == {
        "x": "0",
        "y: Up": "3",
        "y: Down": "-3",
        "y: Up, kept curve A": "1",
        "y: Down, kept curve A": "-1",
        "y: Up, kept curve B": "2",
        "y: Down, kept curve B": "-2",
    }


def test_a_kept_line_of_an_authors_own_kind_keeps_its_shapes_and_its_columns():
    class Doubled(Line):
        def columns(self):
            return [ui.Column(2 * self.y, self.x)]

    lab = ui.Lab("Own", [], lambda: Scene([Panel("x", "y", [Doubled([0], [1])])]))
    lab.keep()
    assert len(lab.scene().marks_of(Doubled)) == 2
    assert rows(*lab.scene().panels) == [["x", "y", "y, kept curve A"], ["0", "2", "2"]]


def test_a_labs_own_columns_may_come_from_pandas():
    frame = pd.DataFrame(
        {"When": pd.to_datetime(["2020-03-01", None]), "Cases": pd.array([None, 3], "Int64")}
    )
    assert rows(columns=lambda: dict(frame)) == [["When", "Cases"], ["2020-03-01", ""], ["", "3"]]
