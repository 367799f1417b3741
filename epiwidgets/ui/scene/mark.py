"""What every kind of mark tells the rest of the library about itself."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, Named

from .axis import Frame, check_column
from .coordinates import are_dates
from .shapes import Shape
from .style import Style

Data = dict[str, Any]  # ready for JSON


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a lab's saved table.

    With `x`, the values are positions on the panel's vertical axis. They stand beside a column of
    that x, under the titles of the axis and the mark, and then `name`. Without `x`, the column
    stands by itself under `name`, and may hold text and dates too.
    """

    values: ArrayLike
    x: ArrayLike | None = None
    name: str = ""


@dataclass(frozen=True, eq=False)
class Outline:
    """Where a mark runs, in pixels. Labels keep clear of it, and the teacher's board draws it.

    A "span" runs along the top of the panel, a "rule" from its top to its bottom, and a "level"
    from left to right. A "band" runs along its upper edge, and has its `lower` one too.
    """

    x: Floats
    y: Floats
    form: Literal["line", "dots", "bars", "band", "span", "rule", "level"] = "line"
    lower: Floats | None = None
    dot_size: float = 0


@dataclass(frozen=True, eq=False)
class Readings:
    """The values that the page shows under the pointer, also between points that are `joined`."""

    x: Floats
    y: Floats
    joined: bool
    upper: Floats | None = None


class Mark(Named):
    """Something drawn in a panel. Set `still` on what no control moves, such as data.

    A colour's name will do for a `style`. `key` lets your own code find the mark again. `column`
    takes the label's place in the saved table, and None leaves out a mark that is only drawing.

    A new kind of mark is a frozen dataclass with its own `extent`, `shapes` and `columns`. From
    those it gets axes that hold it, a label, the saved pictures and table, and `lab.figure()`.
    """

    label: str = ""
    style: Style = Style()
    still: bool = False
    key: str = ""
    column: str | None = ""

    inked: ClassVar[bool] = True  # part of the picture, and not drawn over it by the page
    on_phone: ClassVar[int] = 0  # pixels of height, for a mark that has a panel without axes
    wide: ClassVar[bool] = False  # its panel takes a row to itself on any screen
    _kept_from: "Mark | None" = None  # of a kept copy, which the saved table names after it

    def __post_init__(self) -> None:
        if not isinstance(self.style, Style):
            self.__dict__["style"] = replace(type(self).style, colour=self.style)
        if isinstance(self.label, Style):
            raise ValueError("A mark's label comes before its style. Write style=Style(…).")
        if self.column != "":
            check_column(self.column)
        self.__dict__["label"] = "" if self.label is None else str(self.label)

    def extent(self) -> tuple[ArrayLike, ArrayLike]:
        """Return the x and the y values that an axis with an open end must grow to hold."""
        return (), ()

    def shapes(self, frame: Frame) -> list[Shape]:
        """Return what is painted, from the back to the front."""
        raise ValueError(
            f"The mark {type(self).__name__} has nothing to draw. Give it a method "
            "shapes(self, frame) that returns a list of ui.Stroke, ui.Points and ui.Area."
        )

    def columns(self) -> list[Column]:
        """Return the numbers behind the mark, for the saved table."""
        return []

    # The rest have defaults that suit most marks.

    @property
    def least_height(self) -> int:
        """The pixels of height that its panel needs on any screen."""
        return 0

    def has_dates(self) -> bool:
        """Tell whether its x values are dates, which makes its panel's axis one of dates."""
        return are_dates(self.extent()[0])

    def outline(self, frame: Frame) -> Outline:
        """Return where the mark runs: along each of its shapes."""
        x, y = np.empty(0), np.empty(0)
        for shape in self.shapes(frame):
            across, up = shape.pixels(frame)
            x, y = np.concatenate([x, across, [np.nan]]), np.concatenate([y, up, [np.nan]])
        return Outline(x, y)

    def readings(self) -> Readings | None:
        """Return the values to show under the pointer, if there are any."""
        return None

    def kept(self, letter: str) -> "Mark | None":
        """Return the faint copy that "Keep this curve" leaves behind, if it leaves one."""
        return None

    def live(self, frame: Frame) -> Data | None:
        """Return what the page's scripts need, if they draw the mark themselves."""
        return None

    def describe(self) -> str:
        """Return the mark in words for a screen reader, if its label does not say enough."""
        return ""


class Overlay(Mark):
    """A mark that the page draws over the picture, by itself."""

    inked = False
