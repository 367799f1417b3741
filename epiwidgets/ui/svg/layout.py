"""Where the panels and their titles lie. Saved pictures use the same layout as the page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from epiwidgets.ui.scene.axis import Axis, Frame
from epiwidgets.ui.scene.limits import settle
from epiwidgets.ui.scene.scene import Panel

WIDTH = 880  # pixels, of a saved picture and of a page that has not yet told its own
CHARACTER = 0.57  # a generous mean width of a letter, in font sizes
TICK_SIZE = 12  # pixels
TITLE_ABOVE = 14  # pixels from a panel's top to its title
_LINE = 15  # pixels for each further line of a title or a tick
_PHONE = 600  # pixels of width, below which panels stand one under another

# Pixels around each panel.
_LEFT = 58
_RIGHT = 22
_TOP = 36
_BOTTOM = 48


def letters(text: str) -> int:
    """Return the length of a text's longest line."""
    return max(map(len, text.split("\n")))


def title_sizes(frame: Frame, indent: float) -> tuple[float, float]:
    """Return the font sizes at which the titles below and above a panel fit."""

    def fit(text: str, size: float, room: float) -> float:
        return min(size, room / (CHARACTER * max(1, letters(text))))

    return fit(frame.x.label, 12.5, frame.width + 30), fit(frame.y.label, 14, frame.width + indent)


def title_below(frame: Frame) -> float:
    """Return the pixels from a panel's bottom to the top of the title under its ticks."""
    return 28 + _LINE * _tick_breaks(frame.x)


def _tick_breaks(axis: Axis) -> int:
    """Return the most line breaks in any named tick."""
    return max((text.count("\n") for text in (axis.ticks or {}).values()), default=0)


@dataclass(frozen=True)
class Layout:
    """All that decides where the panels lie, in pixels.

    `insets` has the height on a phone of each panel that has no axes, and 0 for the others.
    """

    width: int
    left: int
    least_heights: tuple[int, ...]
    insets: tuple[int, ...]
    top: int
    bottom: int
    columns: int

    @classmethod
    def of(cls, panels: Sequence[Panel], width: int, indent: int = 0) -> "Layout":
        """Return the layout of these panels, with `indent` more pixels for the ticks' names."""
        if not panels:
            raise ValueError("The scene has no panels. Give it one: Scene([panel], sentence).")
        named = [panel.y.ticks for panel in panels if panel.y.ticks] or [{0: ""}]
        longest = max(letters(text) for ticks in named for text in ticks.values())
        for_rows = 20 * max(map(len, named)) + _TOP + _BOTTOM
        lines_above = max(panel.y.label.count("\n") for panel in panels)
        lines_below = max(panel.x.label.count("\n") + _tick_breaks(panel.x) for panel in panels)
        wide = any(mark.wide for panel in panels for mark in panel.marks)
        return cls(
            width=width,
            left=max(_LEFT, 7 * longest + 12) + indent,
            least_heights=tuple(
                max([for_rows, *(mark.least_height for mark in panel.marks)]) for panel in panels
            ),
            insets=tuple(0 if panel.has_axes else panel.marks[0].on_phone for panel in panels),
            top=_TOP + _LINE * lines_above,
            bottom=_BOTTOM + _LINE * lines_below,
            columns=2 if len(panels) > 1 and width >= _PHONE and not wide else 1,
        )

    def indent(self, index: int) -> int:
        """Return how far a panel's title stands to the left of it."""
        return 0 if self.insets[index] else self.left - 4

    def frames(self, panels: Sequence[Panel], footer: int = 0) -> tuple[int, list[Frame]]:
        """Return the picture's height, and each panel's frame above a footer of this height."""
        heights = self._row_heights()
        height, frames = sum(heights) + footer, []
        for index, panel in enumerate(map(settle, panels)):
            row, column = divmod(index, self.columns)
            is_alone = index == len(panels) - 1 and column == 0
            width = self.width if is_alone else self.width / self.columns
            if self.insets[index]:
                left, right, bottom = 4, 4, 6
            else:
                left, right, bottom = self.left, _RIGHT, self.bottom
            x, y = float(column * width), float(height - sum(heights[: row + 1]))
            top = y + heights[row] - self.top
            frames.append(Frame(x + left, y + bottom, x + width - right, top, panel.x, panel.y))
        return height, frames

    def _row_heights(self) -> list[int]:
        rows = math.ceil(len(self.insets) / self.columns)
        usual = 240 if self.width < _PHONE or rows > 1 else 320
        heights = []
        for first in range(0, len(self.insets), self.columns):
            if self.width < _PHONE and self.insets[first]:
                heights.append(self.insets[first])
            else:
                heights.append(max(usual, *self.least_heights[first : first + self.columns]))
        return [height + (self.top - _TOP) + (self.bottom - _BOTTOM) for height in heights]
