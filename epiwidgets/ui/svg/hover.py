"""The numbers behind a chart, as the page needs them to say what lies under the pointer."""

import numpy as np

from epiwidgets.ui.scene.axis import Axis, Frame
from epiwidgets.ui.scene.mark import Data, Mark, Readings
from epiwidgets.ui.scene.played import packed
from epiwidgets.ui.scene.scene import Panel

_MOST_POINTS = 4000  # of a line; more than any chart has pixels


def axis_data(axis: Axis) -> Data:
    """Return a settled axis."""
    low, high = axis.ends
    names = [] if axis.log else [[float(at), name] for at, name in (axis.ticks or {}).items()]
    return {
        "label": axis.label,
        "low": low,
        "high": high,
        "log": axis.log,
        "kind": "day" if axis.kind == "number" and axis.counts_days else axis.kind,
        "names": names,
    }


def frame_data(frame: Frame, height: float) -> Data:
    """Return where a panel lies, in pixels from the top left, and what its axes show."""
    box = [frame.left, height - frame.top, frame.width, frame.height]
    return {"box": [float(edge) for edge in box], "x": axis_data(frame.x), "y": axis_data(frame.y)}


def curves(panel: Panel, still: bool) -> list[Data]:
    """Return the panel's still curves, or its moving ones."""
    found = []
    for mark in panel.marks:
        if mark.still != still or (readings := mark.readings()) is None or not readings.x.size:
            continue
        is_bundle = readings.x.size > _MOST_POINTS and not (np.diff(readings.x) >= 0).all()
        if not (readings.joined and is_bundle):  # a bundle of many runs has no one value
            found.append(_curve(mark, readings))
    return found


def _curve(mark: Mark, readings: Readings) -> Data:
    x, steps = readings.x, np.diff(readings.x)
    stride = 1 + x.size // _MOST_POINTS if readings.joined else 1
    is_even = steps.size > 1 and (steps == steps[0]).all()
    curve = {
        "label": mark.label,
        "colour": mark.style.colour,
        "faint": readings.joined and mark.style.opacity < 1,
        "joined": readings.joined,
        "x": [float(x[0]), float(steps[0] * stride)] if is_even else packed(x[::stride]),
        "y": packed(readings.y[::stride]),
    }
    if readings.upper is not None:
        curve["upper"] = packed(readings.upper[::stride])
    return curve
