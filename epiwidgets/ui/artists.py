"""Turn marks into matplotlib artists. Each is a single path, which SVG draws fastest."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox, TransformedBbox

from .scene import COLOURS, DASHES, Band, Bars, Curve, Dots, Floats, Line, Mark, Rule, Span, floats


def outline(mark: Mark, ax: Axes) -> tuple[Floats, Floats]:
    """Return the points along which a mark runs, in data units."""
    if isinstance(mark, Span):
        return np.append(floats(mark.start), floats(mark.end)), np.full(2, ax.get_ylim()[1])
    if isinstance(mark, Rule):
        if mark.x is not None:
            return floats(mark.x).repeat(2), np.array(ax.get_ylim()[::-1])
        return np.array(ax.get_xlim()), np.array([mark.y, mark.y], dtype=float)
    assert isinstance(mark, Curve)
    x, y = floats(mark.x), floats(mark.upper if isinstance(mark, Band) else mark.y)
    if x.shape != y.shape:
        raise ValueError(f"The mark {mark.label!r} has {x.size} values of x and {y.size} of y.")
    return x, np.where(y > 0, y, np.nan) if ax.get_yscale() == "log" else y


def artists(mark: Mark, ax: Axes) -> list[Artist]:
    """Return the artists of a mark, ready to be drawn on `ax` or added to it."""
    x, y = outline(mark, ax)
    style, colour = mark.style, COLOURS[mark.style.colour]
    bottom, top = ax.get_ylim()
    base = np.full(x.size, bottom if ax.get_yscale() == "log" else max(bottom, 0))
    made: list[Artist] = []

    def shade(path: Path, opacity: float) -> None:
        made.append(PathPatch(path, facecolor=colour, alpha=opacity * style.opacity, linewidth=0))

    if isinstance(mark, Bars):
        shade(_bars(x, np.where(np.isnan(y), base, y), base, ax), 1)
    elif isinstance(mark, Band):
        shade(_area(x, np.clip(floats(mark.y), bottom, top), np.clip(y, bottom, top)), 0.18)
    elif isinstance(mark, Span):
        shade(_area(x, np.full(2, bottom), y), 0.11)
    elif isinstance(mark, Dots):
        # A dot is a stroke of almost no length with round ends: markers cost ten times as much.
        nudge = np.ptp(ax.get_xlim()) * 1e-5 if ax.get_xscale() == "linear" else x * 1e-5
        strokes = np.column_stack([x, y, x + nudge, y])[np.isfinite(x + y)].reshape(-1, 2)
        path = Path(strokes, np.tile([Path.MOVETO, Path.LINETO], len(strokes) // 2))
        path.should_simplify = False
        made.append(
            PathPatch(
                path,
                fill=False,
                edgecolor=colour,
                alpha=style.opacity,
                linewidth=mark.size,
                capstyle="round",
            )
        )
    else:
        if isinstance(mark, Line) and mark.fill:
            shade(_area(x, base, y), 0.11)
        made.append(
            Line2D(
                x,
                y,
                color=colour,
                linewidth=style.width,
                linestyle=DASHES[style.dash],
                alpha=style.opacity,
                solid_capstyle="round",
            )
        )
    # A little room beyond the axes keeps a curve that runs along an edge whole.
    margin = (5 if isinstance(mark, Dots) else 2) / np.array(ax.bbox.size)
    clip = TransformedBbox(Bbox(np.array([-margin, 1 + margin])), ax.transAxes)
    for artist in made:
        artist.set_transform(ax.transData)
        artist.set_clip_box(clip)
        artist.set_zorder(2 if mark.still else 3)
        artist.set_snap(False)
    return made


def _area(x: Floats, low: Floats, high: Floats) -> Path:
    """Return the area between two curves, in pieces where either is NaN."""
    known = np.flatnonzero(np.isfinite(low + high))
    pieces = []
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        if run.size:
            back = run[[-1, 0]] if np.ptp(low[run]) == 0 else run[::-1]
            run = np.append(run[:: 1 + run.size // 500], run[-1])
            pieces.append(
                Path(np.column_stack([x[np.append(run, back)], np.append(high[run], low[back])]))
            )
    return Path.make_compound_path(*pieces)


def _bars(x: Floats, y: Floats, base: Floats, ax: Axes) -> Path:
    if not x.size:
        return Path(np.empty((0, 2)))
    step = np.diff(x).min() if x.size > 1 else 1.0
    if step / np.ptp(ax.get_xlim()) * ax.bbox.width < 4 and np.allclose(np.diff(x), step):
        edges = np.column_stack([x - step / 2, x + step / 2]).ravel()  # too thin for gaps
        return Path(
            np.column_stack(
                [np.r_[edges[0], edges, edges[-1]], np.r_[base[0], y.repeat(2), base[0]]]
            )
        )
    left, right = x - 0.42 * step, x + 0.42 * step
    return Path(np.column_stack([left, base, left, y, right, y, right, base]).reshape(-1, 2))
