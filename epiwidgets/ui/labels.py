"""Label each mark where it runs, clear of the other marks and labels."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text
from numpy.typing import NDArray

from .artists import outline
from .axes import CHARACTER, FONT
from .scene import COLOURS, Bars, Dots, Floats, Mark, Rule, Span

SIZE = 12.5
# Where a label may stand from a point of its mark, best first, in half label sizes.
_SIDES = np.array([(1, 1), (-1, 1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (0, -1)])
_ALIGN: dict[int, Literal["left", "center", "right"]] = {1: "left", 0: "center", -1: "right"}
_GAPS = np.array([5.0, 18.0, 40.0])


def _trace(mark: Mark, ax: Axes) -> Floats:
    """Return visible points of a mark in pixels, about evenly spaced along a line."""
    low, high = ax.bbox.get_points()
    points = ax.transData.transform(np.column_stack(outline(mark, ax)))
    points = np.clip(points[np.isfinite(points).all(axis=1)], low - 20, high + 20)
    if len(points) > 1 and not isinstance(mark, Dots):
        along = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
        even = np.linspace(0, along[-1], int(np.clip(along[-1] / 7, 3, 200)))
        points = np.column_stack([np.interp(even, along, column) for column in points.T])
    points = points[((points > low - 2) & (points < high + 2)).all(axis=1)]
    if isinstance(mark, Bars):  # their bodies take room too
        points = np.vstack([points, points * (1, 0.5) + (0, ax.bbox.y0 / 2)])
    return points


def _anchors(mark: Mark, trace: Floats) -> Floats:
    """Return the points beside which the mark's label may stand, best first."""
    if isinstance(mark, Bars):
        trace = trace[: len(trace) // 2]
    spread = trace[np.linspace(0, len(trace) - 1, min(len(trace), 13)).astype(int)]
    if isinstance(mark, Span):
        return trace[len(trace) // 2] - np.outer(np.arange(7), (0, 18))
    if isinstance(mark, Rule):
        return spread[1:] if mark.x is not None and len(spread) > 1 else spread
    top = trace[len(trace) - 1 - np.argmax(trace[::-1, 1])]
    return np.vstack([top, spread[np.argsort(np.hypot(*(spread - top).T))]])


def place(marks: Sequence[Mark], ax: Axes) -> list[Text]:
    """Return a text for each labelled mark in view, at the first free spot beside it."""
    if not any(mark.label for mark in marks):
        return []
    traces = [_trace(mark, ax) for mark in marks]
    owners = np.repeat(np.arange(len(marks)), [len(trace) for trace in traces])
    solid = ~np.array([isinstance(mark, Span) for mark in marks])[owners]
    (xs, ys), owners = np.vstack(traces)[solid].T.astype(np.float32), owners[solid]

    def within(points: Floats, reach: Floats) -> NDArray[np.bool_]:
        at, (wide, high) = points.astype(np.float32), reach.tolist()
        return (np.abs(at[:, :1] - xs) < wide) & (np.abs(at[:, 1:] - ys) < high)

    taken: list[tuple[Floats, Floats]] = []
    texts = []
    for own, (mark, trace) in enumerate(zip(marks, traces, strict=True)):
        if not mark.label or not len(trace):
            continue
        half = np.array([CHARACTER * SIZE * len(mark.label), SIZE + 2]) / 2
        sides = _SIDES[[7, 5, 6]] if isinstance(mark, Span) else _SIDES
        anchors = _anchors(mark, trace)
        # Where two marks run together, a label could be taken for the other's.
        shared = (within(anchors, np.full(2, 8)) & (owners != own)).any(axis=1).repeat(len(sides))
        best = (np.inf, anchors[0], 0)
        for gap in _GAPS + (mark.size / 3 if isinstance(mark, Dots) else 0):
            wanted = (anchors[:, None] + sides * (half + gap)).reshape(-1, 2)
            centres = np.clip(wanted, ax.bbox.min + half, ax.bbox.max - half + (6, 8))
            cost = np.abs(centres - wanted).sum(axis=1) / 40 + np.linspace(0, 0.4, len(wanted))
            cost += 0.45 * shared + within(centres, half + 2).sum(axis=1)
            for centre, other in taken:
                cost += 1000 * (np.abs(centres - centre) < half + other + (4, 0)).all(axis=1)
            index = int(np.argmin(cost))
            if cost[index] + gap / 8 < best[0]:
                best = (cost[index] + gap / 8, centres[index], sides[index % len(sides), 0])
            if cost[index] < 1:
                break
        _, centre, side = best
        taken.append((centre, half))
        x, y = (centre - (side * half[0], 0.35 * SIZE) - ax.bbox.min) / ax.bbox.size
        texts.append(
            Text(
                x,
                y,
                mark.label,
                color=COLOURS[mark.style.colour],
                horizontalalignment=_ALIGN[side],
                size=SIZE,
                family=FONT,
                transform=ax.transAxes,
                parse_math=False,
                zorder=4,
            )
        )
    return texts
