"""Marks that have a value at each x: lines, dots, bars and bands."""

from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .axis import Frame
from .coordinates import are_dates, coordinates, floats
from .mark import Column, Mark, Outline, Readings
from .shapes import Area, Points, Shape, Stroke
from .style import Style

_SHADE_BELOW_LINE = 0.11  # as a share of the line's opacity
_LONE_BAR = 20.0  # pixels of width, where no neighbour gives one
_THIN_BAR = 4  # pixels of width below which bars have no gaps between them
_BAR_GAP = 0.08  # on each side, as a share of the thinnest bar


@dataclass(frozen=True, eq=False)
class Curve(Mark):
    """Points with a label. With `runs_off`, the axes do not grow to hold them all."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: Style = Style()
    _: KW_ONLY
    runs_off: bool = False
    still: bool = False
    key: str = ""
    column: str | None = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        rows = {
            name: coordinates(getattr(self, name), f"{name} of a {type(self).__name__}")
            for name in ("x", "y", "upper")
            if hasattr(self, name)
        }
        for name, row in rows.items():
            if row.size != rows["x"].size:
                raise ValueError(
                    f"The {type(self).__name__} {self.label!r} has {rows['x'].size} values of x "
                    f"and {row.size} of {name}. Give one for each x."
                )
        self.__dict__.update(rows)

    def extent(self) -> tuple[ArrayLike, ArrayLike]:
        return ((), ()) if self.runs_off else (self.x, self.y)

    def columns(self) -> list[Column]:
        return [Column(self.y, self.x)]

    def has_dates(self) -> bool:
        return are_dates(self.x)

    def outline(self, frame: Frame) -> Outline:
        return Outline(frame.across(floats(self.x)), frame.up(floats(self.y)))

    def readings(self) -> Readings:
        return Readings(floats(self.x), floats(self.y), joined=False)


@dataclass(frozen=True, eq=False)
class Line(Curve):
    """A line, broken where y is NaN, and shaded below if `fill` is set."""

    fill: bool = False

    def shapes(self, frame: Frame) -> list[Shape]:
        line = Stroke(self.x, self.y, self.style)
        if not self.fill:
            return [line]
        return [Area(self.x, self.y, self.style, base=frame.ground, shade=_SHADE_BELOW_LINE), line]

    def readings(self) -> Readings:
        return Readings(floats(self.x), floats(self.y), joined=True)

    def kept(self, letter: str) -> Mark | None:
        if self.still:
            return None
        faint = replace(self.style, width=1.3, opacity=0.55)
        copy = replace(self, label=letter, style=faint, fill=False)
        copy.__dict__["_kept_from"] = self
        return copy


@dataclass(frozen=True, eq=False)
class Dots(Curve):
    """A dot of `size` pixels at each point."""

    size: float = 6

    def shapes(self, frame: Frame) -> list[Shape]:
        return [Points(self.x, self.y, self.style, self.size)]

    def outline(self, frame: Frame) -> Outline:
        return replace(super().outline(frame), form="dots", dot_size=self.size)


@dataclass(frozen=True, eq=False)
class Bars(Curve):
    """A bar at each x, with a gap where y is NaN. Bars of unequal `width` each give their own."""

    style: Style = Style("grey", opacity=0.4)
    _: KW_ONLY
    width: ArrayLike | None = None

    def shapes(self, frame: Frame) -> list[Shape]:
        """Return all the bars as one area, since thousands of separate ones take seconds."""
        middles = frame.across(floats(self.x))
        if self.width is not None:
            widths = 2 * (frame.across(floats(self.x) + floats(self.width) / 2) - middles)
        elif middles.size > 1:
            widths = np.full(middles.size, np.diff(middles).min())
        else:
            widths = np.full(middles.size, _LONE_BAR)
        left, right = middles - widths / 2, middles + widths / 2
        ground = np.full(middles.size, frame.ground)
        tops = np.where(np.isnan(frame.up(floats(self.y))), ground, floats(self.y))
        thinnest = widths.min(initial=_LONE_BAR)
        if thinnest < _THIN_BAR and np.allclose(left[1:], right[:-1]):
            edges, heights = [left, right], [tops, tops]
        else:
            left, right = left + _BAR_GAP * thinnest, right - _BAR_GAP * thinnest
            edges, heights = [left, left, right, right], [ground, tops, tops, ground]
        x, y = frame.x_at(np.column_stack(edges).ravel()), np.column_stack(heights).ravel()
        return [Area(x, y, self.style, base=frame.ground, shade=1)]

    def outline(self, frame: Frame) -> Outline:
        return replace(super().outline(frame), form="bars")


@dataclass(frozen=True, eq=False, kw_only=True)
class Band(Curve):
    """The area between `y` and `upper`."""

    upper: ArrayLike

    def extent(self) -> tuple[ArrayLike, ArrayLike]:
        if self.runs_off:
            return (), ()
        return self.x, np.append(floats(self.y), floats(self.upper))

    def shapes(self, frame: Frame) -> list[Shape]:
        return [self._area()]

    def columns(self) -> list[Column]:
        return [Column(self.y, self.x, "lower limit"), Column(self.upper, self.x, "upper limit")]

    def outline(self, frame: Frame) -> Outline:
        area = self._area()
        return Outline(*area.pixels(frame), "band", lower=area.base_pixels(frame))

    def readings(self) -> Readings:
        return Readings(floats(self.x), floats(self.y), joined=True, upper=floats(self.upper))

    def _area(self) -> Area:
        return Area(self.x, self.upper, self.style, base=self.y)
