"""Marks that reach across a whole panel: a rule at one place, and a shaded span."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from .axis import Frame
from .coordinates import Position, coordinates, floats
from .mark import Mark, Outline
from .shapes import Area, Shape, Stroke
from .style import Style

_SPAN_SHADE = 0.11  # as a share of the style's opacity


@dataclass(frozen=True, eq=False)
class Rule(Mark):
    """A line across the panel, at one x or at one y."""

    label: str = ""
    style: Style = Style("grey", "dotted", 1.5)
    _: KW_ONLY
    x: Position | None = None
    y: float | None = None
    still: bool = False
    key: str = ""

    def __post_init__(self) -> None:
        if (self.x is None) == (self.y is None):
            raise ValueError('A Rule needs either x or y, by name, as in Rule("Limit", y=0.2).')
        super().__post_init__()
        coordinates(self.y if self.x is None else self.x, "The place of a Rule")

    def extent(self) -> tuple[ArrayLike, ArrayLike]:
        return (), (() if self.y is None else self.y)

    def shapes(self, frame: Frame) -> list[Shape]:
        if self.x is not None:
            return [Stroke(floats(self.x).repeat(2), [1, 0], self.style, relative="y")]
        assert self.y is not None
        return [Stroke([0, 1], floats(self.y).repeat(2), self.style, relative="x")]

    def outline(self, frame: Frame) -> Outline:
        [line] = self.shapes(frame)
        return Outline(*line.pixels(frame), "level" if self.x is None else "rule")


@dataclass(frozen=True, eq=False)
class Span(Mark):
    """A shaded stretch of the horizontal axis."""

    start: Position
    end: Position
    label: str = ""
    style: Style = Style("gold")
    _: KW_ONLY
    still: bool = False
    key: str = ""

    def shapes(self, frame: Frame) -> list[Shape]:
        ends = np.append(floats(self.start), floats(self.end))
        return [Area(ends, [1, 1], self.style, base=0, shade=_SPAN_SHADE, relative="y")]

    def outline(self, frame: Frame) -> Outline:
        [area] = self.shapes(frame)
        return Outline(*area.pixels(frame), "span")
