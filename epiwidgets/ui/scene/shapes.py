"""The three shapes of which every mark is made: strokes, points and areas.

The page's picture and matplotlib each know how to paint these three, and nothing about marks.
Positions are in the units of the axes, with NaN for a gap. A mark should be a few long shapes and
never many short ones, because each shape costs time on every move of a slider.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, instance

from .axis import Frame
from .coordinates import floats
from .style import Style


@dataclass(frozen=True, eq=False)
class Shape:
    """Positions with a style.

    With `relative="x"` or `"y"`, that coordinate is a share of the panel, from 0 to 1. A shape
    that reaches across the whole panel is written so.
    """

    x: ArrayLike
    y: ArrayLike
    style: Style
    _: KW_ONLY
    relative: Literal["", "x", "y"] = ""

    def __post_init__(self) -> None:
        kind = type(self).__name__
        instance(f"The style of {kind}", self.style, Style, "a Style, such as the mark's own")
        x, y = floats(self.x), floats(self.y)
        if x.size != y.size:
            raise ValueError(f"{kind} has {x.size} values of x and {y.size} of y.")

    @property
    def overhang(self) -> float:
        """The pixels by which it may be painted past the axes, to stay whole on an edge."""
        return self.style.width / 2 + 0.5

    def pixels(self, frame: Frame) -> tuple[Floats, Floats]:
        """Return x and y in pixels from the lower left of the picture."""
        if self.relative == "x":
            across = frame.left + floats(self.x) * frame.width
        else:
            across = frame.across(floats(self.x))
        return across, self._heights(self.y, frame)

    def _heights(self, y: ArrayLike, frame: Frame) -> Floats:
        if self.relative == "y":
            return frame.bottom + floats(y) * frame.height
        return frame.up(floats(y))


@dataclass(frozen=True, eq=False)
class Stroke(Shape):
    """A line through the positions, broken at each gap."""


@dataclass(frozen=True, eq=False)
class Points(Shape):
    """A dot of `size` pixels at each position."""

    size: float = 6

    @property
    def overhang(self) -> float:
        return self.size / 2 + 0.5


@dataclass(frozen=True, eq=False, kw_only=True)
class Area(Shape):
    """The area from `y` down to `base`, which is one level or a value for each x.

    It is filled with the share `shade` of the style's opacity.
    """

    base: ArrayLike
    shade: float = 0.18

    def __post_init__(self) -> None:
        super().__post_init__()
        count, bases = floats(self.x).size, floats(self.base).size
        if bases not in (1, count):
            raise ValueError(f"Area has {count} values of x and {bases} of base.")

    @property
    def overhang(self) -> float:
        return 0

    def base_pixels(self, frame: Frame) -> Floats:
        """Return the base in pixels. Where it is unknown or out of view, it is the bottom."""
        return np.fmax(self._heights(self.base, frame), frame.bottom)
