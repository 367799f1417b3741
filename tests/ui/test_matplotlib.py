"""Labs beside a user's own use of matplotlib."""

import io
import re
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from course import send
from matplotlib import pyplot
from matplotlib.figure import Figure

import epiwidgets as ew
from epiwidgets.ui import Lab, Slider
from epiwidgets.ui.adapters import picture_file
from epiwidgets.ui.scene.table import table

ODD = {
    "text.usetex": True,
    "font.size": 40,
    "font.family": "No Such Font",
    "figure.facecolor": "black",
    "figure.constrained_layout.use": True,
    "axes.grid": True,
    "axes.titlelocation": "right",
    "xtick.top": True,
    "xtick.minor.visible": True,
    "lines.marker": "x",
    "path.simplify": False,
    "path.simplify_threshold": 1.0,
    "path.sketch": (1, 100, 2),
    "savefig.bbox": "tight",
    "savefig.transparent": True,
    "svg.fonttype": "path",
    "timezone": "Asia/Tokyo",
}
DAYS = np.datetime64("2020-03-01") + np.arange(3)


@pytest.fixture(autouse=True)
def no_windows():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def pictures():
    lab, out = ew.widgets.growth(ew.load_dataset("italy")), io.BytesIO()
    slots = [send(each, "open", 880)["slots"] for each in (lab, ew.widgets.measures())]
    layers = "".join(each["still"] + each["moving"] for each in slots)
    lab.figure().savefig(out, format="png")
    return re.sub("[mp][0-9a-f]{10}", "", layers), picture_file(lab.scene(), "png")


def test_a_users_settings_neither_reach_our_pictures_nor_change():
    usual = pictures()
    with matplotlib.rc_context(ODD):
        before = dict(matplotlib.rcParams)
        assert pictures() == usual
        assert dict(matplotlib.rcParams) == before


def test_a_users_own_epoch_stays_and_moves_no_date():
    script = """
import matplotlib, matplotlib.dates, epiwidgets as ew
matplotlib.rcParams["date.epoch"] = "2000-01-01T00:00:00"
ticks = ew.widgets.growth(ew.load_dataset("italy")).figure().axes[0].get_xticklabels()
print(matplotlib.dates.get_epoch()[:4], ticks[0].get_text())
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "2000 1 Jul"
    )


def with_pyplot(slope):
    pyplot.plot(DAYS, slope * np.arange(3), label="=Line")
    pyplot.ylabel("Cases")
    pyplot.show()


def with_axes(slope):
    _, ax = pyplot.subplots()
    ax.bar(DAYS, slope * np.arange(3), label="=Line")
    ax.set_ylabel("Cases")
    return ax


def with_a_sentence(slope):
    ax = (figure := Figure()).add_subplot(ylabel="Cases")
    ax.scatter(DAYS, slope * np.arange(3), label="=Line")
    return figure, f"<b>{slope}</b>"


@pytest.mark.parametrize("draw", [with_pyplot, with_axes, with_a_sentence])
def test_an_authors_function_is_a_lab_and_leaves_pyplot_as_it_was(draw):
    theirs, show = pyplot.figure(), pyplot.show
    lab = Lab("Mine", [Slider("slope", "Slope", 1, 0, 9)], draw)
    first, second = send(lab, "open", 880), send(lab, "slide", 4, "slope")
    assert "<img" in second["slots"]["still"] != first["slots"]["still"]
    assert "Cases" in second["alt"] and "<b>" not in second["slots"].get("sentence", "")
    header, *rows = table(lab.scene()).splitlines()
    assert header.startswith("Date,Cases: =Line") and rows[2].startswith("2020-03-03,8")
    assert b"<svg" in picture_file(lab.scene(), "svg") and lab.figure().axes[0].has_data()
    assert pyplot.get_fignums() == [theirs.number] and not theirs.axes and pyplot.show is show


def test_a_function_that_fails_half_way_leaves_no_figure_open():
    def draw():
        pyplot.plot([1, 2])
        raise ValueError("Too steep.")

    assert "Too steep." in send(Lab("Mine", [], draw), "open", 880)["slots"]["problem"]
    assert pyplot.get_fignums() == []
