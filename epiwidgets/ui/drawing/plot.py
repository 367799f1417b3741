"""Draw a scene with matplotlib: as two SVG layers for a page, or as one plain Figure.

The still layer (axes, titles, data) is costly and seldom changes. The moving layer is cheap,
is drawn on every change, and lies exactly over it.
"""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.transforms import Bbox, TransformedBbox

from . import axes, labels
from .paths import Frame, Shape, outline, shapes
from .scene import COLOURS, DASHES, Line, Mark, Panel, Scene
from .svg import Layer

WIDTH = 880
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 22, 36, 48  # around each panel, in pixels
_REMEMBERED = 12  # still layers, so that going back over a change of limits costs nothing


def _room(panels: Sequence[Panel]) -> tuple[int, int]:
    """Return the left margin and the least height that named ticks need, in pixels."""
    named = [panel.y.ticks for panel in panels if panel.y.ticks] or [{0: ""}]
    longest = max(len(text) for ticks in named for text in ticks.values())
    return max(_LEFT, 7 * longest + 12), 20 * max(map(len, named)) + _TOP + _BOTTOM


def _layout(
    count: int, width: int, left: int, least: int, footer: int = 0
) -> tuple[Figure, list[Axes]]:
    """Return a figure of `count` empty panels, in which a point is a pixel."""
    columns = 2 if count > 1 and width >= 600 else 1
    rows = math.ceil(count / columns)
    high = max(least, 240 if width < 600 or rows > 1 else 320)
    height = rows * high + footer
    figure = Figure(figsize=(width / 72, height / 72), dpi=72)
    figure.set_layout_engine("none")
    for index in range(count):
        row, column = divmod(index, columns)
        wide = width if index == count - 1 and column == 0 else width / columns
        corner = (column * wide + left) / width, (height - (row + 1) * high + _BOTTOM) / height
        size = (wide - left - _RIGHT) / width, (high - _TOP - _BOTTOM) / height
        axes.prepare(figure.add_axes((*corner, *size)))
    return figure, figure.axes


def _frame(ax: Axes, panel: Panel) -> Frame:
    left, bottom, right, top = ax.bbox.extents
    return Frame(left, bottom, right, top, panel.x, panel.y)


def figure(scene: Scene) -> Figure:
    """Return the scene as an ordinary matplotlib Figure, with its credit."""
    credit = textwrap.wrap(scene.credit, 150)
    left, least = _room(scene.panels)
    left += 8  # matplotlib's font is wider than a page's
    made, plots = _layout(len(scene.panels), WIDTH, left, least, footer=14 * len(credit) + 6)
    for ax, panel in zip(plots, map(axes.settle, scene.panels), strict=True):
        axes.frame(ax, panel, left - 4)
        frame = _frame(ax, panel)
        for mark in panel.marks:
            for shape in shapes(mark, frame):
                _add(ax, mark, shape)
        for label in labels.place(panel.marks, frame):
            x, y = ax.transAxes.inverted().transform((label.x, label.y))
            ax.text(
                x,
                y,
                label.text,
                color=COLOURS[label.colour],
                ha=label.align,
                size=labels.SIZE,
                transform=ax.transAxes,
                parse_math=False,
                zorder=4,
            )
    if credit:
        made.text(
            0.005,
            0.012,
            "\n".join(credit),
            size=10,
            color=COLOURS["grey"],
            va="bottom",
            parse_math=False,
        )
    return made


def _add(ax: Axes, mark: Mark, shape: Shape) -> None:
    """Add a shape as an artist in data units, which a user can restyle or zoom into."""
    style, path = shape.style, shape.path.transformed(ax.transData.inverted())
    paint = {
        "color": COLOURS[style.colour],
        "alpha": style.opacity,
        "zorder": 2 if mark.still else 3,
    }
    paint |= {"label": mark.label, "linewidth": 0 if shape.filled else style.width, "snap": False}
    artist: Line2D | PathPatch
    if isinstance(mark, Line) and not shape.filled:
        x, y = np.transpose(path.vertices)
        artist = Line2D(x, y, solid_capstyle="round")
    else:
        artist = PathPatch(
            path, fill=shape.filled, capstyle="butt" if DASHES[style.dash] else "round"
        )
    artist.update(paint | {"linestyle": (0, DASHES[style.dash]) if DASHES[style.dash] else "-"})
    ax.add_artist(artist)
    margin = shape.overhang / np.array(ax.bbox.size)
    artist.set_clip_path(None)
    artist.set_clip_box(TransformedBbox(Bbox(np.array([-margin, 1 + margin])), ax.transAxes))


class Layers:
    """One figure, kept between frames, and its two layers."""

    def __init__(self) -> None:
        self._shape = 0, 0, 0, 0
        self._stills: list[tuple[object, str]] = []

    def draw(self, panels: Sequence[Panel], width: int) -> tuple[str, str]:
        """Return the still layer and the moving one."""
        if self._shape != (shape := (len(panels), width, *_room(panels))):
            self._figure, self._axes = _layout(*shape)
            self._shape, self._stills = shape, []
        panels = [axes.settle(panel) for panel in panels]
        framed = [(panel, _frame(ax, panel)) for ax, panel in zip(self._axes, panels, strict=True)]
        moving = Layer(*self._figure.bbox.size)
        for panel, frame in framed:
            _paint(moving, panel, frame, still=False)
            for label in labels.place(panel.marks, frame):
                moving.label(label)
        return self._still(framed), moving.markup()

    def _still(self, framed: list[tuple[Panel, Frame]]) -> str:
        wanted = [
            (
                frame,
                [
                    (m.style, *(xy.tobytes() for xy in outline(m, frame)))
                    for m in panel.marks
                    if m.still
                ],
            )
            for panel, frame in framed
        ]
        for drawn, markup in self._stills:
            if drawn == wanted:
                return markup
        layer = Layer(*self._figure.bbox.size)
        for ax, (panel, frame) in zip(self._axes, framed, strict=True):
            axes.frame(ax, panel, self._shape[2] - 4)
            ax.draw(layer)
            _paint(layer, panel, frame, still=True)
        self._stills = [(wanted, layer.markup()), *self._stills[: _REMEMBERED - 1]]
        return self._stills[0][1]


def _paint(layer: Layer, panel: Panel, frame: Frame, still: bool) -> None:
    for mark in panel.marks:
        if mark.still == still:
            for shape in shapes(mark, frame):
                layer.shape(shape, frame)
