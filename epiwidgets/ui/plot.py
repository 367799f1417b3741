"""Draw a scene with matplotlib: as two SVG layers for a page, or as one plain Figure.

The still layer (axes, titles, data) is costly and seldom changes. The moving layer is cheap,
is drawn on every change, and lies exactly over it.
"""

import io
import math
import re
import textwrap
import warnings
from collections.abc import Iterable, Sequence

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure

from . import axes, labels
from .artists import artists, outline
from .scene import COLOURS, Panel, Scene

WIDTH = 880
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 22, 36, 48  # around each panel, in pixels
_COLOUR_NAMES = {value: f"var(--ew-{name})" for name, value in COLOURS.items()}
_COLOUR = re.compile("(?<=: )(" + "|".join(_COLOUR_NAMES) + ")")


class _Renderer(RendererSVG):
    """Writes no groups: their ids would repeat across a page."""

    def open_group(self, s: str, gid: str | None = None) -> None:
        pass

    def close_group(self, s: str) -> None:
        pass


def _layout(count: int, width: int, footer: int = 0) -> tuple[Figure, list[Axes]]:
    """Return a figure of `count` empty panels, in which a point is a pixel."""
    columns = 2 if count > 1 and width >= 600 else 1
    rows = math.ceil(count / columns)
    high = 240 if width < 600 or rows > 1 else 320
    height = rows * high + footer
    figure = Figure(figsize=(width / 72, height / 72), dpi=72)
    figure.set_layout_engine("none")
    for index in range(count):
        row, column = divmod(index, columns)
        wide = width if index == count - 1 and column == 0 else width / columns
        left, bottom = column * wide + _LEFT, height - (row + 1) * high + _BOTTOM
        size = (wide - _LEFT - _RIGHT) / width, (high - _TOP - _BOTTOM) / height
        axes.prepare(figure.add_axes((left / width, bottom / height, *size)))
    return figure, figure.axes


def figure(scene: Scene) -> Figure:
    """Return the scene as an ordinary matplotlib Figure, with its credit."""
    credit = textwrap.wrap(scene.credit, 150)
    made, frames = _layout(len(scene.panels), WIDTH, footer=14 * len(credit) + 6)
    for ax, panel in zip(frames, map(axes.settle, scene.panels), strict=True):
        axes.frame(ax, panel, _LEFT - 4)
        for mark in panel.marks:
            for artist in artists(mark, ax):
                artist.set_label(mark.label)
                ax.add_artist(artist)
        for text in labels.place(panel.marks, ax):
            ax.add_artist(text)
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


class Layers:
    """One figure, kept between frames, and its two layers."""

    def __init__(self) -> None:
        self._shape: tuple[int, int] | None = None
        self._drawn: object = None
        self.still = ""

    def draw(self, panels: Sequence[Panel], width: int) -> str:
        """Return the moving layer, and bring `still` up to date."""
        if self._shape != (len(panels), width):
            self._shape, self._drawn = (len(panels), width), None
            self._figure, self._axes = _layout(*self._shape)
        pairs = list(zip(self._axes, map(axes.settle, panels), strict=True))
        wanted = [self._still_part(ax, panel) for ax, panel in pairs]
        if wanted != self._drawn:
            self._drawn = None
            for ax, panel in pairs:
                axes.frame(ax, panel, _LEFT - 4)
            self.still = self._svg([*self._axes, *self._marks(pairs, still=True)])
            self._drawn = wanted
        texts = [text for ax, panel in pairs for text in labels.place(panel.marks, ax)]
        return self._svg([*self._marks(pairs, still=False), *texts])

    @staticmethod
    def _still_part(ax: Axes, panel: Panel) -> object:
        marks = [mark for mark in panel.marks if mark.still]
        return panel.x, panel.y, [(mark.style, *map(bytes, outline(mark, ax))) for mark in marks]

    @staticmethod
    def _marks(pairs: list[tuple[Axes, Panel]], still: bool) -> list[Artist]:
        marks = [(mark, ax) for ax, panel in pairs for mark in panel.marks if mark.still == still]
        return [artist for mark, ax in marks for artist in artists(mark, ax)]

    def _svg(self, parts: Iterable[Artist]) -> str:
        out = io.StringIO()
        width, height = self._figure.bbox.size
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": None}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the browser has fonts that we lack
            renderer = _Renderer(
                width, height, out, metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"])
            )
            start = out.tell()
            for part in parts:
                if part.figure is None:
                    part.set_figure(self._figure)
                part.draw(renderer)
            renderer.finalize()
        # Matplotlib's own preamble has a <style> that would apply to the whole page.
        body = out.getvalue()[start:].rpartition("</style>")[2].lstrip().removeprefix("</defs>")
        body = _COLOUR.sub(lambda found: _COLOUR_NAMES[found[0]], body)
        return f'<svg viewBox="0 0 {width:.0f} {height:.0f}" aria-hidden="true">{body}'
