"""`ew.plot`: one panel with a legend, on ordinary axes that a user can go on drawing in."""

from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from epiwidgets._checks import instance
from epiwidgets.ui.scene.axis import Axis, Frame
from epiwidgets.ui.scene.limits import settle
from epiwidgets.ui.scene.scene import Panel
from epiwidgets.ui.scene.style import COLOURS, DASHES
from epiwidgets.ui.svg.ticks import tick_text

from .artists import Painter
from .settings import own_settings, settle_text

_drawn: WeakKeyDictionary[Axes, int] = WeakKeyDictionary()  # how many panels each already has


def plot(panel: Panel, ax: Axes | None) -> Figure:
    """Draw on `ax` in its own looks, or else on a new figure of pyplot's in ours."""
    if ax is not None:
        _draw(panel, instance("ax", ax, Axes, "one Axes, as from fig, ax = plt.subplots()"))
        figure = ax.get_figure(root=True)
        assert figure is not None
        return _shown_once(figure)
    from matplotlib import pyplot

    matplotlib.get_backend()  # one that starts only now may bring settings, which must stay
    with own_settings():
        figure, ax = pyplot.subplots(figsize=(7.5, 4), layout="constrained")
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_axisbelow(True)
        ax.grid(axis="y", color=COLOURS["grid"])
        _draw(panel, ax)
        settle_text(figure)
    return _shown_once(figure)


def _shown_once(figure: Figure) -> Figure:
    """A notebook shows a cell's value, and then again every figure that pyplot has open."""
    if "inline" in matplotlib.get_backend():
        figure.__dict__["_repr_mimebundle_"] = partial(_close, figure)
    return figure


def _close(figure: Figure, **options: Any) -> None:
    from matplotlib import pyplot

    pyplot.close(figure)


def _draw(panel: Panel, ax: Axes) -> None:
    turn = _drawn[ax] = _drawn.get(ax, -1) + 1
    if panel.y.log:
        ax.set_yscale("log")
    settled = settle(panel)
    painter = Painter(
        ax,
        Frame(0, 0, ax.bbox.width, ax.bbox.height, settled.x, settled.y),
        points_per_pixel=0.75,
        real_dates=True,
        dot_edge=1,  # as matplotlib's own dots have; without it, small ones vanish beside a line
        ink=ax.xaxis.label.get_color(),
        # A second result on the same axes is told from the first by its dashes.
        solid=list(DASHES)[turn % len(DASHES)],
    )
    for mark in panel.inked:
        painter.add(mark)
    text: dict[str, Any] = {"usetex": False, "parse_math": False}
    ax.set_xlabel("" if panel.x.kind == "date" else panel.x.label, **text)
    ax.set_ylabel(panel.y.label, **text)
    if panel.x.kind == "date":
        ax.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=8))
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, usetex=False))
    if panel.y.ticks:
        ax.set_yticks(list(panel.y.ticks))
        ax.yaxis.set_minor_locator(NullLocator())
        ax.set_ylim(*settled.y.ends)
    ax.yaxis.set_major_formatter(FuncFormatter(partial(_tick, panel.y)))
    if ax.get_legend_handles_labels()[0]:
        for each in ax.legend(frameon=False).get_texts():
            each.update(text)


def _tick(axis: Axis, value: float, position: int) -> str:
    return tick_text(axis, value)
