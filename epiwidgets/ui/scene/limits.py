"""The ends of axes that were left open. They move in coarse steps, so that axes hold still."""

import math
from dataclasses import replace

import numpy as np

from epiwidgets._checks import Floats

from .axis import Axis
from .coordinates import floats
from .scene import Panel


def round_up(value: float) -> float:
    """Return the next of 1, 1.5, 2, 3, 4 and 6 times a power of ten, at or above a value."""
    scale = 10.0 ** math.floor(math.log10(value))
    return next(
        step * scale for step in (1, 1.5, 2, 3, 4, 6, 10) if step * scale >= value * (1 - 1e-9)
    )


def settle(panel: Panel) -> Panel:
    """Return the panel with numbers at both ends of both axes."""
    xs, ys = [np.empty(0)], [np.empty(0)]
    for mark in panel.inked:
        x, y = mark.extent()
        xs.append(floats(x))
        ys.append(floats(y))
    return replace(panel, x=_settle(panel.x, xs, coarse=False), y=_settle(panel.y, ys, coarse=True))


def _settle(axis: Axis, parts: list[Floats], coarse: bool) -> Axis:
    low, high = axis.low, axis.high
    if (axis.log or (axis.kind == "date" and isinstance(low, int))) and low == 0:
        low = None  # the default of 0 means nothing on these axes
    if low is None or high is None:
        least, most = _ends_to_hold(np.concatenate(parts), axis, coarse)
        if low is None and high is not None and axis.log:
            least = min(least, float(floats(high)[0]) / 10)
        low = least if low is None else low
        high = most if high is None else high
    start, end = float(floats(low)[0]), float(floats(high)[0])
    if not end > start:
        end = start * 10 if axis.log else start + 1
    return replace(axis, low=start, high=end)


def _ends_to_hold(values: Floats, axis: Axis, coarse: bool) -> tuple[float, float]:
    values = values[np.isfinite(values)]
    if axis.log:
        values = values[values > 0]
    least, most = (values.min(), values.max()) if values.size else (1.0, 1.0)
    if axis.log:
        return 10 ** np.floor(np.log10(least)), 10 ** np.ceil(np.log10(most))
    if not coarse:
        return least, most
    low = -round_up(-least) if least < 0 else 0
    high = round_up(most * 1.03) if most > 0 else 1
    if axis.kind == "percent" and most <= 1:
        high = min(high, 1)
    return low, high
