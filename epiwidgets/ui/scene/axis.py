"""An axis, and the frame in which two of them lie on a picture."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any, Literal

import numpy as np

from epiwidgets._checks import Floats, Named, instance, refusal
from epiwidgets.ui import unkeyed

from .coordinates import Position, are_dates, coordinates

_FAR = 1e6  # pixels; an infinite value is drawn here, far beyond any picture's edge


@dataclass(frozen=True)
class Axis(Named):
    """An axis in plain words. An end left as None follows the marks, in coarse steps.

    The kind "day" is a number of days, and a place on such an axis reads as "Day 12".

    `key` names what the axis measures. Kept curves return to the panel whose axes have the same
    keys, and curves unroll along each axis with the key of the scene's `play`. Without a key, the
    label serves as one.

    `column` takes the label's place in the saved table's headings. With None, positions on this
    axis are not saved, and if it is the vertical one, neither are the panel's curves.
    """

    label: str
    low: Position | None = 0
    high: Position | None = None
    kind: Literal["number", "percent", "date", "day"] = "number"
    log: bool = False
    ticks: Mapping[float, str] | None = None
    _: KW_ONLY
    key: str = ""
    column: str | None = field(default="", compare=False)

    def __post_init__(self) -> None:
        instance("An Axis' label", self.label, str, 'text, as in Axis("Days", 0, 100)')
        instance("An Axis' key", self.key, str, 'text, as in key="days"')
        if self.kind not in ("number", "percent", "date", "day"):
            allowed = '"number", "percent", "date" or "day" (for logs, log=True)'
            raise refusal("kind", self.kind, allowed)
        if self.column != "":
            check_column(self.column)
        if self.log:
            self._check_log_ends()
        if not isinstance(self.ticks, Mapping | None):
            self.__dict__["ticks"] = dict(map(_tick, range(len(self.ticks)), self.ticks))
        ends = [end for end in (self.low, self.high) if not isinstance(end, int | float | None)]
        if any(are_dates(coordinates(end, f"An end of {self.label!r}")) for end in ends):
            self.__dict__["kind"] = "date"

    def _check_log_ends(self) -> None:
        """Refuse ends that have no logarithm. A low end of 0 counts as left open."""
        allowed = "above 0 on a log axis, or None to follow the marks"
        if isinstance(self.low, Real) and self.low < 0:
            raise refusal(f"The low end of {self.label!r}", self.low, allowed)
        if isinstance(self.high, Real) and self.high <= 0:
            raise refusal(f"The high end of {self.label!r}", self.high, allowed)

    @property
    def identity(self) -> str:
        """The key, or what stands in for it."""
        return self.key or unkeyed.label_key(self.label)

    @property
    def counts_days(self) -> bool:
        """Whether a place on the axis reads as "Day 12"."""
        if self.kind == "day":
            return True
        return not self.key and unkeyed.counts_days(self.label)

    @property
    def ends(self) -> tuple[float, float]:
        """Both ends, once `limits.settle` has made them numbers."""
        assert isinstance(self.low, float) and isinstance(self.high, float)
        return self.low, self.high


def check_column(column: object) -> None:
    """Refuse what cannot be the `column` of an axis or of a mark."""
    if column is not None:
        instance("column", column, str, "text for the saved table's heading, or None to save none")


NO_AXIS = Axis("", 0, 1, ticks={}, key="none")


def _tick(index: int, tick: Any) -> tuple[float, str]:
    """Return a tick from a list of them: a number stands at its value, a name at 0, 1, 2…"""
    return (index, tick) if isinstance(tick, str) else (tick, f"{tick:g}")


@dataclass(frozen=True)
class Frame:
    """Where a panel lies, in pixels from the lower left, and its axes with both their ends."""

    left: float
    bottom: float
    right: float
    top: float
    x: Axis
    y: Axis

    @cached_property
    def corners(self) -> Floats:
        """The lower left and the upper right corner."""
        return np.array([(self.left, self.bottom), (self.right, self.top)])

    @property
    def width(self) -> float:
        """The width in pixels."""
        return float(self.right - self.left)

    @property
    def height(self) -> float:
        """The height in pixels."""
        return float(self.top - self.bottom)

    @property
    def ground(self) -> float:
        """The value on which bars and shading stand: 0, or the bottom of a log axis."""
        return self.y.ends[0] if self.y.log else 0.0

    def across(self, x: Floats) -> Floats:
        """Return positions on the horizontal axis as pixels."""
        return _to_pixels(x, self.x, self.left, self.right)

    def up(self, y: Floats) -> Floats:
        """Return positions on the vertical axis as pixels."""
        return _to_pixels(y, self.y, self.bottom, self.top)

    def x_at(self, pixels: Floats) -> Floats:
        """Return pixels as positions on the horizontal axis, which undoes `across`."""
        low, high = self.x.ends
        share = (pixels - self.left) / self.width
        if self.x.log:
            return low * (high / low) ** share
        return low + share * (high - low)


def _to_pixels(values: Floats, axis: Axis, start: float, end: float) -> Floats:
    low, high = axis.ends
    if axis.log:
        values, low, high = np.log(np.where(values > 0, values, np.nan)), np.log(low), np.log(high)
    return np.minimum(start + (values - low) * ((end - start) / (high - low)), _FAR)
