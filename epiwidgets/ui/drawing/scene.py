"""What a lab shows, as plain data: panels of marks, and a sentence that reads them."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Position = float | str | np.datetime64

# Okabe and Ito's colour-blind-safe hues, darkened until they also serve as text on white.
# The stylesheet has a variable of each name, so that a dark theme can swap them.
COLOURS = {
    "blue": "#0068a8",
    "orange": "#bf4a00",
    "green": "#007a5a",
    "purple": "#a0478a",
    "gold": "#8a6500",
    "ink": "#1d2733",
    "grey": "#5d6875",
    "grid": "#e4e8ec",
}
# Lengths of stroke and gap, in line widths.
DASHES = {"solid": (), "dashed": (3.2, 1.6), "dotted": (1, 1.6), "mixed": (5, 1.5, 1, 1.5)}


def floats(values: ArrayLike) -> Floats:
    """Return coordinates as floats; dates become days since 1970, as matplotlib counts them."""
    array = np.array(values, copy=None, ndmin=1)
    if array.dtype.kind in "MU":
        array = array.astype("datetime64[D]")
    return array.astype(float, copy=False)


@dataclass(frozen=True)
class Style:
    """A colour of the palette, a dash, a width in pixels and an opacity."""

    colour: str = "blue"
    dash: str = "solid"
    width: float = 2.4
    opacity: float = 1.0

    def __post_init__(self) -> None:
        for name, value, allowed in ("colour", self.colour, COLOURS), ("dash", self.dash, DASHES):
            if value not in allowed:
                raise ValueError(f"{name} is {value!r}; it must be one of {', '.join(allowed)}.")


@dataclass(frozen=True)
class Axis:
    """An axis in plain words. An end left as None follows the marks, in coarse steps."""

    label: str
    low: Position | None = 0
    high: Position | None = None
    kind: Literal["number", "percent", "date"] = "number"
    log: bool = False
    ticks: Mapping[float, str] | None = None

    @property
    def ends(self) -> tuple[float, float]:
        """Both ends, once `axes.settle` has made them numbers."""
        assert isinstance(self.low, float) and isinstance(self.high, float)
        return self.low, self.high


class Mark:
    """Something drawn in a panel. Set `still` on what no control moves, such as data."""

    label: str
    style: Style
    still: bool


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


@dataclass(frozen=True, eq=False)
class Line(Curve):
    """A line, broken where y is NaN, and shaded below if `fill` is set."""

    fill: bool = False


@dataclass(frozen=True, eq=False)
class Dots(Curve):
    """A dot of `size` pixels at each point."""

    size: float = 6


@dataclass(frozen=True, eq=False)
class Bars(Curve):
    """A bar at each x, with a gap where y is NaN. Bars of unequal `width` each give their own."""

    style: Style = Style("grey", opacity=0.4)
    _: KW_ONLY
    width: ArrayLike | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Band(Curve):
    """The area between `y` and `upper`."""

    upper: ArrayLike


@dataclass(frozen=True, eq=False)
class Rule(Mark):
    """A line across the panel, at one x or at one y."""

    label: str = ""
    style: Style = Style("grey", "dotted", 1.5)
    _: KW_ONLY
    x: Position | None = None
    y: float | None = None
    still: bool = False


@dataclass(frozen=True, eq=False)
class Span(Mark):
    """A shaded stretch of the horizontal axis."""

    start: Position
    end: Position
    label: str = ""
    style: Style = Style("gold")
    _: KW_ONLY
    still: bool = False


class Overlay(Mark):
    """A mark that the page draws over the picture, by itself."""

    label, style, still = "", Style(), False


@dataclass(frozen=True)
class Panel:
    """One pair of axes. The label of `y` stands above it as its title."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]

    @property
    def inked(self) -> list[Mark]:
        """The marks that belong to the picture itself."""
        return [mark for mark in self.marks if not isinstance(mark, Overlay)]


NO_AXIS = Axis("", 0, 1, ticks={})


class Inset(Overlay):
    """A mark that takes a panel to itself, and so can stand among a scene's panels."""

    title: str
    on_phone = 240  # its height in pixels

    @property
    def least(self) -> int:
        """The height that it needs on any screen."""
        return 0

    def panel(self, days: Axis | None) -> Panel:
        """Return that panel, in a scene that plays over `days`."""
        return Panel(NO_AXIS, replace(NO_AXIS, label=self.title), [self])


@dataclass(frozen=True, init=False)
class Scene:
    """A picture, the sentence that says what it shows, and the credit for any data in it.

    `notes` are listed under the sentence. A note may be a pair, whose first part is set in bold.

    With `play`, an axis of time, the scene gets a Play button. People and boxes follow the day,
    and the curves unroll in each panel that has this axis. `pace` is the days played in a second;
    by default, the whole takes 15.
    """

    panels: Sequence[Panel]
    sentence: str
    credit: str
    notes: Sequence[str | tuple[str, str]]
    play: Axis | None
    pace: float | None

    def __init__(
        self,
        panels: Sequence[Panel | Inset],
        sentence: str,
        credit: str = "",
        notes: Sequence[str | tuple[str, str]] = (),
        *,
        play: Axis | None = None,
        pace: float | None = None,
    ) -> None:
        if play is not None:
            if not isinstance(play, Axis) or play.low is None or play.high is None:
                raise ValueError('play must be an axis with both ends, as in Axis("Days", 0, 100).')
            play = _in_numbers(play)
            if play.ends[0] >= play.ends[1]:
                raise ValueError("The axis of play must end after it starts.")
        if pace is not None and not pace > 0:
            raise ValueError(f"pace is {pace!r}; it must be above 0.")
        whole = [each.panel(play) if isinstance(each, Inset) else each for each in panels]
        self.__dict__.update(
            panels=whole, sentence=sentence, credit=credit, notes=notes, play=play, pace=pace
        )

    def plays(self, panel: Panel) -> bool:
        """Tell whether a panel's curves unroll with the day."""
        return self.play is not None and _in_numbers(panel.x) == self.play


def _in_numbers(axis: Axis) -> Axis:
    low, high = (None if end is None else float(floats(end)[0]) for end in (axis.low, axis.high))
    return replace(axis, low=low, high=high)
