"""A figure that an author draws with matplotlib, in the place of a scene of marks."""

import io
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.container import BarContainer
from matplotlib.dates import DateLocator, num2date
from matplotlib.figure import Figure

from epiwidgets.ui.scene.axis import Axis
from epiwidgets.ui.scene.curves import Line
from epiwidgets.ui.scene.scene import OwnPicture, Panel, Scene

_PIXELS_TO_AN_INCH = 100  # on the page; the picture has half as many again, to stay sharp


class OwnFigure(OwnPicture):
    """An author's `figure`, with its lines, dots and upright bars as panels for the saved table."""

    figure: Figure

    def __init__(self, figure: Figure, sentence: str = "") -> None:
        super().__init__([_panel(ax) for ax in figure.axes], sentence)
        self.__dict__["figure"] = figure

    def markup(self) -> str:
        """Return the figure as an image for the page."""
        out = io.BytesIO()
        quickly = {"compress_level": 2}
        self.figure.savefig(out, format="png", dpi=1.5 * _PIXELS_TO_AN_INCH, pil_kwargs=quickly)
        width, height = (self.figure.get_size_inches() * _PIXELS_TO_AN_INCH).round()
        return (
            f'<img class="ew-figure" alt="" width="{width:.0f}" height="{height:.0f}" '
            f'src="data:image/png;base64,{b64encode(out.getvalue()).decode()}">'
        )


def _panel(ax: Axes) -> Panel:
    dated = isinstance(ax.xaxis.get_major_locator(), DateLocator)
    drawn = [(line, line.get_xydata()) for line in ax.lines if line.get_transform() == ax.transData]
    found: list[tuple[Any, Any]] = list(drawn)
    found += [(dots, dots.get_offsets()) for dots in ax.collections if type(dots) is PathCollection]
    found += [
        (bars, [(bar.get_center()[0], bar.get_height()) for bar in bars])
        for bars in ax.containers
        if isinstance(bars, BarContainer) and bars.orientation == "vertical"
    ]
    lines = []
    for artist, points in found:
        x, y = np.reshape(points, (-1, 2)).T
        known, label = np.isfinite(x), artist.get_label() or ""
        x = num2date(x[known]) if dated else x[known]
        lines.append(Line(x, y[known], "" if label.startswith("_") else label))
    return Panel(Axis(ax.get_xlabel()), Axis(ax.get_ylabel() or ax.get_title()), lines)


def draw_with_pyplot_held(draw: Callable[[], Any]) -> Any:
    """Call a lab's function, and return as a scene any figure that it returns or leaves open."""
    with _pyplot_held() as opened:
        made = draw()
        return as_scene(made, opened())


def as_scene(made: Any, opened: Sequence[Figure] = ()) -> Any:
    """Return the figure in what a lab's function made as a scene, and anything else as it is."""
    if isinstance(made, Scene | Iterator):
        return made
    parts = list(made) if isinstance(made, tuple | list | np.ndarray) else [made]
    figures = [part if isinstance(part, Figure) else _figure_of(part) for part in parts]
    if figure := next(filter(None, [*figures, *opened]), None):
        return OwnFigure(figure, next((part for part in parts if isinstance(part, str)), ""))
    return made


def _figure_of(artist: object) -> Figure | None:
    figure = getattr(artist, "figure", None)
    return figure if isinstance(figure, Figure) else None


@contextmanager
def _pyplot_held() -> Iterator[Callable[[], list[Figure]]]:
    """Let pyplot neither show nor keep a figure, nor draw into one that the user has open.

    Yields a function that lists the figures drawn meanwhile, the newest first.
    """
    from matplotlib import pyplot

    theirs, show = pyplot.get_fignums(), pyplot.show
    current = pyplot.gcf() if theirs else None

    def opened() -> list[Figure]:
        return [pyplot.figure(n) for n in reversed(pyplot.get_fignums()) if n not in theirs]

    interactive = matplotlib.is_interactive()
    matplotlib.interactive(False)
    pyplot.show = lambda *arguments, **options: None
    try:
        if current:
            pyplot.figure()
        yield lambda: [figure for figure in opened() if figure.axes]
    finally:
        pyplot.show = show
        for figure in opened():
            pyplot.close(figure)
        if current and pyplot.fignum_exists(current.number):
            pyplot.figure(current)
        # A notebook's backend turns this on when it starts, which may have been just now.
        matplotlib.interactive(interactive or matplotlib.is_interactive())
