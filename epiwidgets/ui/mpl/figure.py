"""A whole scene as a matplotlib Figure that looks like the page, and as a saved picture."""

import gc
import io
import math
import textwrap
from contextlib import nullcontext
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator
from matplotlib.transforms import Bbox, TransformedBbox

from epiwidgets.ui.scene.axis import Axis, Frame
from epiwidgets.ui.scene.mark import Mark
from epiwidgets.ui.scene.played import Played
from epiwidgets.ui.scene.scene import Panel, Scene
from epiwidgets.ui.scene.style import COLOURS, paint
from epiwidgets.ui.svg import labels, layout
from epiwidgets.ui.svg.layout import WIDTH, Layout
from epiwidgets.ui.svg.ticks import tick_text, ticks

from . import playing
from .artists import Painter, add_snapshot
from .authors import OwnFigure
from .settings import FONT, any_script, own_settings, settle_text

_CREDIT_LETTERS = 150  # to a line
_DAY_ROOM = 26  # pixels above the panels, for the day on which a scene was stopped
_TIP = 7  # pixels across the dot at the tip of a curve


def file(scene: Scene, kind: str, day: float | None, dpi: float) -> bytes:
    """Return a "png" or "svg" file. An author's own figure is saved under their own settings."""
    out = io.BytesIO()
    with nullcontext() if isinstance(scene, OwnFigure) else own_settings(), any_script():
        figure(scene, day).savefig(out, format=kind, dpi=dpi)
    gc.collect()  # the figure's cycles would hold its 10 MB of pixels until some later time
    return out.getvalue()


@own_settings()
def figure(scene: Scene, day: float | None = None) -> Figure:
    """Return the scene as an ordinary matplotlib Figure, with its credit.

    A scene that plays is shown as far as `day`, which it then names, or else to its end.
    """
    if isinstance(scene, OwnFigure):
        return scene.figure
    credit = [
        line for part in scene.credit.splitlines() for line in textwrap.wrap(part, _CREDIT_LETTERS)
    ]
    places = Layout.of(scene.panels, WIDTH, indent=8)  # matplotlib's font is wider than a page's
    height, frames = places.frames(scene.panels, footer=14 * len(credit) + 6)
    today = ""
    if scene.play is None:
        day = math.inf if day is None else day
    elif day is None or day >= scene.play.ends[1]:
        day = scene.play.ends[1]
    else:
        day = playing.day_shown(scene.play, day)
        today = playing.day_in_words(scene.play, day)
        height += _DAY_ROOM
    made = Figure(figsize=(WIDTH / 72, height / 72), dpi=72)  # so that a point is a pixel
    made.set_layout_engine("none")
    for index, (panel, frame) in enumerate(zip(scene.panels, frames, strict=True)):
        ax = made.add_axes(Bbox(frame.corners / (WIDTH, height)).bounds)
        _draw_frame(ax, frame, places.indent(index))
        unrolling = playing.unrolling(panel) if today and scene.plays(panel) else []
        _draw_panel(ax, frame, panel, day, unrolling)
    if today:
        bold: dict[str, Any] = {"size": 16, "weight": "bold", "color": COLOURS["ink"], "va": "top"}
        made.text(0.005, 1 - 6 / height, today, parse_math=False, **bold)
    if credit:
        looks: dict[str, Any] = {"size": 10, "color": COLOURS["grey"], "va": "bottom"}
        made.text(0.005, 0.012, "\n".join(credit), parse_math=False, **looks)
    settle_text(made)
    made.__dict__["_repr_png_"] = partial(_png, made)  # a notebook shows figures only with pyplot
    return made


def _png(figure: Figure) -> bytes:
    out = io.BytesIO()
    with own_settings(), any_script():
        figure.savefig(out, format="png")
    return out.getvalue()


def _draw_panel(ax: Axes, frame: Frame, panel: Panel, day: float, unrolling: list[Mark]) -> None:
    """Draw a panel's marks with their labels. Those that are `unrolling` stop at the day."""
    stopped = set(map(id, unrolling))  # an author's marks may not bear comparing
    for mark in panel.inked:
        _draw_mark(ax, frame, mark, day if id(mark) in stopped else None)
    for played in panel.marks_of(Played):
        add_snapshot(ax, frame, played.snapshot(frame, day))
    for label in labels.place([(mark, mark.outline(frame)) for mark in panel.inked], frame):
        if id(label.mark) not in stopped:
            _draw_label(ax, label)
    tips = playing.tips(unrolling, frame, day)
    for tip in tips:
        x, y = ax.transAxes.inverted().transform((tip.x, tip.y))
        looks: dict[str, Any] = {"color": paint(tip.mark.style.colour), "zorder": 4}
        ax.plot(x, y, "o", transform=ax.transAxes, markersize=_TIP, clip_on=False, **looks)
    for label in playing.names(tips, frame):
        _draw_label(ax, label)


def _draw_mark(ax: Axes, frame: Frame, mark: Mark, until: float | None) -> None:
    for shape, artist in Painter(ax, frame).add(mark):
        artist.set(zorder=2 if mark.still else 3, snap=False)
        margin = shape.overhang / np.array([frame.width, frame.height])
        seen = np.array([-margin, 1 + margin])
        if until is not None:
            seen[1, 0] = (frame.across(np.array([until]))[0] - frame.left) / frame.width
        artist.set_clip_path(None)
        artist.set_clip_box(TransformedBbox(Bbox(seen), ax.transAxes))
        artist.set_visible(seen[1, 0] > 0)


def _draw_label(ax: Axes, label: labels.Label) -> None:
    colour = paint(label.mark.style.colour)
    looks: dict[str, Any] = {"color": colour, "size": labels.SIZE, "zorder": 4}
    for text, height in label.lines():
        x, y = ax.transAxes.inverted().transform((label.x, height))
        ax.text(x, y, text, ha=label.align, transform=ax.transAxes, parse_math=False, **looks)


def _draw_frame(ax: Axes, frame: Frame, indent: float) -> None:
    """Give fresh axes the look of the course, and the frame's scales, limits, ticks and titles."""
    ax.patch.set_visible(False)
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.spines["bottom"].set(color=COLOURS["grey"], visible=frame.x.ticks != {})
    ax.set_axisbelow(True)
    ax.tick_params(colors=COLOURS["grey"], labelsize=layout.TICK_SIZE, labelfontfamily=FONT)
    ax.tick_params(axis="y", left=False, pad=3)
    ax.tick_params(axis="x", pad=5)
    ax.grid(False)
    ax.grid(axis="y", color=COLOURS["grid"], linewidth=1, linestyle="-")
    across, up = ticks(frame)
    for axis, drawn, marked, set_scale, set_limits in (
        (frame.x, ax.xaxis, across, ax.set_xscale, ax.set_xlim),
        (frame.y, ax.yaxis, up, ax.set_yscale, ax.set_ylim),
    ):
        if axis.log:
            set_limits(1, 10)
            set_scale("log")
        set_limits(*axis.ends)
        drawn.set_major_locator(FixedLocator(marked))
        drawn.set_major_formatter(FuncFormatter(partial(_tick, axis)))
        drawn.set_minor_locator(NullLocator())
    below, above = layout.title_sizes(frame, indent)
    # Fixed positions spare matplotlib from measuring every tick label to place the titles.
    ax.set_title(
        frame.y.label,
        loc="left",
        x=-indent / frame.width,
        y=1,
        pad=layout.TITLE_ABOVE,
        weight="bold",
        family=FONT,
        size=above,
        color=COLOURS["ink"],
        parse_math=False,
    )
    ax.set_xlabel(frame.x.label, size=below, family=FONT, color=COLOURS["grey"], parse_math=False)
    ax.xaxis.set_label_coords(0.5, -layout.title_below(frame) / frame.height)
    ax.yaxis.set_label_coords(0, 0.5)


def _tick(axis: Axis, value: float, position: int) -> str:
    return tick_text(axis, value).replace("$", "\\$")  # or two of them would enclose a formula
