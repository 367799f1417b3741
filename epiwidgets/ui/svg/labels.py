"""Label each mark where it runs, clear of the other marks and labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from epiwidgets._checks import Floats
from epiwidgets.ui.scene.axis import Frame
from epiwidgets.ui.scene.mark import Mark, Outline

from .layout import CHARACTER, letters

SIZE = 12.5  # pixels
_LEADING = 15  # pixels from one line of a label to the next
Align = Literal["left", "center", "right"]
# Where a label may stand from a point of its mark, best first, in half label sizes.
_SIDES = np.array([(1, 1), (-1, 1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (0, -1)])
_BELOW = np.array([(0, -1), (1, -1), (-1, -1)])
_ALIGN: dict[int, Align] = {1: "left", 0: "center", -1: "right"}
_GAPS = (5.0, 18.0, 40.0)
_BROAD = "mwHMW"  # half as wide again as a mean letter, which tells in a short label
_HALF_GRIP = np.array([11.0, 13.0])
_NOWHERE = np.empty((0, 2))
_CELL = 4  # pixels to a cell of the map of what is drawn


@dataclass(frozen=True)
class Label:
    """A mark's label, whose middle line has its baseline through (x, y), in pixels."""

    mark: Mark
    x: float
    y: float
    align: Align

    def lines(self) -> list[tuple[str, float]]:
        """Return each line of the text, with the height of its baseline."""
        lines = self.mark.label.split("\n")
        top = self.y + _LEADING * (len(lines) - 1) / 2
        return [(line, top - _LEADING * index) for index, line in enumerate(lines)]


def _trace(outline: Outline, frame: Frame) -> Floats:
    """Return visible points of a mark in pixels, evenly spaced along a line."""
    x, y = outline.x, outline.y
    highest = frame.top + (0 if outline.form == "band" else 9)  # a band over the top is in view
    (known,) = np.isfinite(x + y).nonzero()
    # As complex numbers, both coordinates take one call to NumPy.
    points = x[known] + 1j * np.minimum(np.maximum(y[known], frame.bottom - 9), highest)
    if points.size > 1 and outline.form != "dots":
        joined = known[1:] - known[:-1] == 1  # a break in a line has no length
        along = np.concatenate([[0], (joined * abs(points[1:] - points[:-1])).cumsum()])
        points = np.interp(np.arange(0, along[-1] + 1e-9, max(along[-1] / 600, 6)), along, points)
    off = points - complex(frame.left + frame.width / 2, frame.bottom + frame.height / 2)
    seen = (abs(off.real) < frame.width / 2 + 2) & (abs(off.imag) < frame.height / 2 + 2)
    return np.asarray(points[seen].view(float)).reshape(-1, 2)


def _anchors(outline: Outline, trace: Floats) -> Floats:
    """Return the points beside which the mark's label may stand, best first."""
    if outline.form == "span":
        return (trace[0] + trace[-1]) / 2 - np.outer(np.arange(7), (0, 18))
    spread = trace[:: 1 + len(trace) // 13]
    if outline.form == "rule" and len(spread) > 1:
        return spread[1:]
    if outline.form in ("rule", "level"):
        return spread
    top = trace[len(trace) - 1 - trace[::-1, 1].argmax()]
    return np.concatenate([[top], spread[np.hypot(*(spread - top).T).argsort()]])


class _Ink:
    """Counts the points of the marks within any box, from a summed-area table."""

    def __init__(self, points: Floats, frame: Frame) -> None:
        self._origin = frame.corners[0] - 2 * _CELL
        self._last = ((frame.corners[1] - self._origin) // _CELL + 2).astype(int)
        wide, high = self._last + 1
        x, y = (self._cells(points) + 1).T
        self._sums = (
            np.bincount(x * high + y, minlength=wide * high).reshape(wide, high).cumsum(0).cumsum(1)
        )

    def _cells(self, points: Floats) -> NDArray[np.int_]:
        return np.minimum(np.maximum((points - self._origin) / _CELL, 0).astype(int), self._last)

    def within(self, centres: Floats, half: Floats) -> NDArray[np.int_]:
        (x0, y0), (x1, y1) = self._cells(centres - half).T, self._cells(centres + half + _CELL).T
        return self._sums[x1, y1] - self._sums[x0, y1] - self._sums[x1, y0] + self._sums[x0, y0]


def place(
    inked: Sequence[tuple[Mark, Outline]], frame: Frame, grips: Sequence[Floats] = ()
) -> list[Label]:
    """Return a label for each named mark in view, at the first free spot beside it.

    `grips` are the pixels at which the page will put a handle.
    """
    if not any(mark.label for mark, _ in inked):
        return []
    traced = [(mark, outline, _trace(outline, frame)) for mark, outline in inked]
    solid = [trace for _, outline, trace in traced if outline.form != "span"]
    for _, outline, trace in traced:
        if outline.form == "bars":  # their bodies take room too, so add a row at half their height
            solid.append((trace + np.array([0, frame.bottom])) / (1, 2))
    ink = _Ink(np.concatenate([_NOWHERE, *solid]), frame)
    taken = [(grip, _HALF_GRIP) for grip in grips]
    labels = []
    for mark, outline, trace in traced:
        if not mark.label or not len(trace):
            continue
        high = SIZE + _LEADING * mark.label.count("\n")
        broad = sum(map(mark.label.count, _BROAD))
        half = np.array([CHARACTER * SIZE * (letters(mark.label) + broad / 2), high]) / 2
        sides = _BELOW if outline.form == "span" else _SIDES
        anchors = _anchors(outline, trace)
        # Where two marks run together, a label could be taken for the other's.
        others = np.concatenate([_NOWHERE, *(each for each in solid if each is not trace)])
        near_x, near_y = (np.abs(anchors[:, None, axis] - others[:, axis]) < 18 for axis in (0, 1))
        shared = (near_x & near_y).any(axis=1).repeat(len(sides))
        preference = np.where(shared, 0.9, 0) + np.arange(shared.size) * (0.4 / shared.size)
        least_cost, centre, side = np.inf, anchors[0], 0
        lower_left, upper_right = frame.corners
        for gap in _GAPS:
            wanted = (anchors[:, None] + sides * (half + gap + outline.dot_size / 3)).reshape(-1, 2)
            centres = np.minimum(np.maximum(wanted, lower_left + half + 1), upper_right - half + 6)
            pushed = np.add(*abs(centres - wanted).T)
            cost = preference + pushed / 40 + ink.within(centres, half)
            for other, other_half in taken:
                overlaps = abs(centres - other) < half + other_half + (5, 2)
                cost[np.logical_and(*overlaps.T)] += 1000
            index = int(cost.argmin())
            if cost[index] + gap / 8 < least_cost:
                least_cost = cost[index] + gap / 8
                centre, side = centres[index], sides[index % len(sides), 0]
            if cost[index] < 2.3:
                break
        taken.append((centre, half))
        (x, y), (half_width, _) = centre, half
        labels.append(Label(mark, x - side * half_width, y - 0.35 * SIZE, _ALIGN[side]))
    return labels
