"""The one translation of marks to matplotlib, for saved pictures and for `ew.plot` alike.

Each shape becomes an ordinary artist in the units of the data, which a user can restyle or zoom.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats
from epiwidgets.ui.scene.axis import Frame
from epiwidgets.ui.scene.coordinates import floats
from epiwidgets.ui.scene.mark import Mark
from epiwidgets.ui.scene.played import Polygons, Text
from epiwidgets.ui.scene.shapes import Area, Points, Shape
from epiwidgets.ui.scene.style import COLOURS, DASHES, paint

_SECONDS_A_DAY = 86_400
_FAR = 1000  # heights of the panel, at which an infinite value is drawn


@dataclass(frozen=True)
class Painter:
    """Adds marks to `ax`, whose ends are those of `frame` or else are left to matplotlib.

    With `real_dates`, an axis of dates gets `datetime64` in place of days since 1970. `ink` and
    `solid` replace the colour and the dash of those names. `dot_edge` is the width in points
    of a line around each dot.
    """

    ax: Axes
    frame: Frame
    points_per_pixel: float = 1
    real_dates: bool = False
    ink: Any = COLOURS["ink"]
    solid: str = "solid"
    dot_edge: float = 0

    def add(self, mark: Mark) -> list[tuple[Shape, Artist]]:
        """Draw a mark. Its foremost shape carries its label, for a legend."""
        drawn = [(shape, self._artist(shape)) for shape in mark.shapes(self.frame)]
        for _, artist in drawn[-1:]:
            artist.set_label(mark.label)
        return drawn

    def _artist(self, shape: Shape) -> Artist:
        ax, style = self.ax, shape.style
        x, y = self._x(shape), self._y(shape, shape.y)
        looks: dict[str, Any] = {
            "color": self.ink if style.colour == "ink" else paint(style.colour),
            "alpha": style.opacity,
        }
        if isinstance(shape, Area):
            looks |= {"alpha": shape.shade * style.opacity, "linewidth": 0}
            base = self._y(shape, shape.base)
            bottom, _ = self.frame.y.ends
            base = np.where(np.isfinite(base), base, bottom)
            if not shape.relative:
                return ax.fill_between(x, base, y, **looks)
            # In matplotlib 3.10, fill_between would stretch the axes to the shares of the panel.
            around = np.append(x, x[::-1]), np.append(y, np.broadcast_to(base, y.shape)[::-1])
            [patch] = ax.fill(*around, transform=self._transform(shape), **looks)
            return patch
        if isinstance(shape, Points):
            looks |= {"linestyle": "none", "marker": "o", "markeredgewidth": self.dot_edge}
            looks["markersize"] = self.points_per_pixel * shape.size
        else:
            dashes = DASHES[self.solid if style.dash == "solid" else style.dash]
            looks |= {"linestyle": (0, dashes) if dashes else "-", "solid_capstyle": "round"}
            looks["linewidth"] = self.points_per_pixel * style.width
        [line] = ax.plot(x, y, transform=self._transform(shape), **looks)
        return line

    def _transform(self, shape: Shape) -> Any:
        if shape.relative == "x":
            return self.ax.get_yaxis_transform()
        if shape.relative == "y":
            return self.ax.get_xaxis_transform()
        return self.ax.transData

    def _x(self, shape: Shape) -> Any:
        x = floats(shape.x)
        if self.real_dates and self.frame.x.kind == "date" and shape.relative != "x":
            return (_SECONDS_A_DAY * x).round().astype("datetime64[s]")
        return x

    def _y(self, shape: Shape, values: ArrayLike) -> Floats:
        """Return heights with gaps and infinite values as the page has them."""
        y = floats(values)
        if shape.relative == "y":
            return y
        if self.frame.y.log:
            y = np.where(y > 0, y, np.nan)
        if not self.ax.get_autoscaley_on():
            low, high = self.frame.y.ends
            y = np.where(y == np.inf, high + _FAR * (high - low), y)
        return y


def add_snapshot(ax: Axes, frame: Frame, parts: list[Polygons | Text]) -> None:
    """Draw one day of a crowd or of boxes, whose pixels count from the top left of the frame."""
    pixels = ax.inset_axes((0, 0, 1, 1), xlim=(0, frame.width), ylim=(frame.height, 0))
    pixels.set_axis_off()
    for part in parts:
        colour = COLOURS[part.colour]
        if isinstance(part, Text):
            weight = "bold" if part.bold else "normal"
            looks: dict[str, Any] = {"size": part.size, "ha": part.align, "weight": weight}
            pixels.text(part.x, part.y, part.text, color=colour, parse_math=False, **looks)
            continue
        if part.width is None:
            looks = {"facecolor": colour, "edgecolor": "none"}
        else:
            looks = {"facecolor": "none", "edgecolor": colour, "linewidth": part.width}
        polygons = PolyCollection(part.outlines, closed=part.closed, alpha=part.opacity, **looks)
        pixels.add_collection(polygons, autolim=False)
