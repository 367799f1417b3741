import re
from xml.etree import ElementTree

import numpy as np
import pytest

from epiwidgets.ui import Axis, Band, Dots, Line, Panel, Scene, Style
from epiwidgets.ui.adapters import figure
from epiwidgets.ui.svg.layout import WIDTH
from epiwidgets.ui.svg.picture import Layers


def drawn(*marks):
    """Return the moving layer, and each of its paths as pieces of points in the axes' units."""
    both = Layers().draw(Scene([Panel(Axis("x", 0, 10), Axis("y", 0, 10), marks)], ""), 880)
    [frame], layer = both.frames, ElementTree.fromstring(both.moving)
    corner, scale = (frame.left, both.size[1] - frame.bottom), (frame.width, -frame.height)

    def points(piece):
        pixels = np.array(re.split("[L ]", piece), float).reshape(-1, 2)
        return (10 * (pixels - corner) / scale).round(2).tolist()

    return layer, [[*map(points, path.get("d").split("M")[1:])] for path in layer.iter("path")]


@pytest.mark.parametrize("gap", [np.nan, -np.inf])
def test_a_line_runs_through_its_points_and_breaks_at_a_gap(gap):
    _, [pieces] = drawn(Line([0, 2, 4, 6, 10], [1, 3, gap, 5, 9]))
    assert pieces == [[[0, 1], [2, 3]], [[6, 5], [10, 9]]]


def test_a_long_line_is_thinned_and_stays_on_its_curve():
    x = np.linspace(0, 10, 5000)
    _, [[piece]] = drawn(Line(x, x**2 / 10))
    assert len(piece) < 200
    assert np.interp(x, *np.transpose(piece)) == pytest.approx(x**2 / 10, abs=0.03)


def test_marks_with_nothing_to_show_leave_nothing():
    nothing = [np.nan, np.nan]
    _, paths = drawn(Line([], []), Dots([1, 2], nothing), Band([1, 2], nothing, upper=nothing))
    assert paths == [[], [], []]


def test_each_layer_clips_by_names_of_its_own_and_follows_the_theme():
    marks = Line([0, 9], [0, 9], style=Style("red", "dashed", 2)), Line([0, 9], [9, 0])
    first, second = (drawn(*marks)[0] for _ in range(2))
    names = [{clip.get("id") for clip in layer.iter("clipPath")} for layer in (first, second)]
    red, blue = first.iter("path")
    assert {path.get("clip-path")[5:-1] for path in (red, blue)} == names[0]
    assert not names[0] & names[1]
    assert "stroke: #ff0000" in red.get("style") and "dasharray: 6.4,3.2" in red.get("style")
    assert "stroke: var(--ew-blue)" in blue.get("style")


@pytest.mark.parametrize(
    "y", [Axis("Share", 0, 0.5, "percent"), Axis("Cases", 1, 1e5, log=True), Axis("Net", -3, 7)]
)
def test_the_pages_ticks_lie_where_matplotlib_puts_them(y):
    x = Axis("Day", np.datetime64("2020-03-01"), np.datetime64("2020-09-01"))
    scene = Scene([Panel(x, y, [])], "")
    drawn = Layers().draw(scene, WIDTH)
    [frame], [ax] = drawn.frames, figure(scene).axes
    texts = re.findall(r'<text x="(.*?)" y="(.*?)" text-anchor="(.*?)".*?>(.*?)<', drawn.still)
    across = {text: (float(at) - frame.left) / frame.width for at, _, _, text in texts}
    middles = {
        text: drawn.size[1] - float(at) + 4.7 for _, at, side, text in texts if side == "end"
    }
    up = {text: (at - frame.bottom) / frame.height for text, at in middles.items()}
    shares = ax.transData + ax.transAxes.inverted()
    for ours, labels, index in (across, ax.get_xticklabels(), 0), (up, ax.get_yticklabels(), 1):
        assert len(labels) >= 5
        for label in labels:
            place = [ax.get_xlim()[0], ax.get_ylim()[0]]
            place[index] = label.get_position()[index]
            assert ours[label.get_text()] == pytest.approx(
                shares.transform(place)[index], abs=0.001
            )
