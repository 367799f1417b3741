"""A learner's sketch for the teacher's board, with the chart in which it was drawn."""

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.ui.page.view import Message
from epiwidgets.ui.scene.axis import Frame
from epiwidgets.ui.scene.coordinates import floats
from epiwidgets.ui.scene.limits import settle
from epiwidgets.ui.scene.mark import Mark
from epiwidgets.ui.scene.scene import Panel, Scene
from epiwidgets.ui.scene.touch import Sketch
from epiwidgets.ui.svg.hover import axis_data
from epiwidgets.ui.tasks import pooling
from epiwidgets.ui.tasks.forms import Asked

_POINTS = 49  # of a sketch, at even steps from its start to the edge
_LEVELS = 250  # from the bottom of the chart to its top
_MOST_POINTS = 250  # of each mark
_MOST_MARKS = 12
_FAR = 10  # heights of the chart, beyond which a curve's exact place no longer shows


def asked(sketch: Sketch) -> Asked:
    """Return a sketch as a question, whose answer a browser keeps."""
    return Asked("sketch", sketch.question, sketch.key)


def report(scene: Scene, key: str, points: object) -> Message | None:
    """Return the report of a drawing, if the scene asks for one under this key."""
    for panel in scene.panels:
        for mark in panel.marks_of(Sketch):
            if asked(mark).name == key:
                return _report(scene, settle(panel), mark, points)
    return None


def _report(scene: Scene, panel: Panel, sketch: Sketch, points: object) -> Message | None:
    frame = Frame(0, 0, 1, 1, panel.x, panel.y)  # whose pixels are shares of the chart
    try:
        x, y = np.array(points, float).T
        across, up = frame.across(x), frame.up(y)
        start = frame.across(floats(sketch.start))[0]
        heights = np.interp(np.linspace(start, 1, _POINTS), across, up).clip(0, 1)
    except (ValueError, TypeError):  # the browser's storage holds something else
        return None
    if not np.isfinite(heights).all():
        return None
    marks = [_mark(mark, frame) for mark in panel.inked]
    chart = {"x": axis_data(panel.x), "y": axis_data(panel.y), "start": float(start)}
    chart |= {"levels": _LEVELS, "marks": marks[-_MOST_MARKS:], "sentence": scene.sentence}
    return pooling.report(
        asked(sketch),
        "Sketch",
        {"heights": np.rint(_LEVELS * heights).astype(int).tolist()},
        lambda: {"chart": chart},
    )


def _mark(mark: Mark, frame: Frame) -> Message:
    """Return a mark's outline and style, as the board draws them."""
    outline, style = mark.outline(frame), mark.style
    x, y = _some(outline.x), _some(outline.y)
    if outline.lower is not None:
        x, y = x + x[::-1], y + _some(outline.lower)[::-1]
    return {
        "type": "dots" if outline.form == "bars" else outline.form,
        "x": x,
        "y": y,
        "label": mark.label,
        "colour": style.colour,
        "opacity": float(style.opacity),
        "dashed": style.dash != "solid",
        "width": float(style.width),
    }


def _some(shares: Floats) -> list[float | None]:
    """Return as many of the shares as the board needs, with None for a gap."""
    chosen = np.linspace(0, shares.size - 1, min(shares.size, _MOST_POINTS)).round().astype(int)
    rounded = shares[chosen].clip(-_FAR, _FAR).round(4).tolist()
    return [None if np.isnan(share) else share for share in rounded]
