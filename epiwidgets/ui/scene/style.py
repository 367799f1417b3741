"""The colours, dashes and widths in which marks are drawn."""

import re
from dataclasses import dataclass
from typing import Any

from epiwidgets._checks import Named, number, refusal
from epiwidgets.ui import adapters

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
_SHORT_DASHES = {"-": "solid", "--": "dashed", ":": "dotted", "-.": "mixed"}  # as in matplotlib


class _LeftOpen(str):
    """The colour of a style that was given none. It reads as any other, until a scene chooses."""


def paint(colour: str) -> str:
    """Return a style's colour as #rrggbb."""
    return COLOURS.get(colour, colour)


@dataclass(frozen=True)
class Style(Named):
    """A colour, a dash, a width in pixels and an opacity.

    The colours of the palette follow a dark theme. Any other stays as it is: "#rrggbb", or any
    of matplotlib's where that is installed. Curves that are given none get different ones,
    from blue on.
    """

    colour: str = _LeftOpen("blue")
    dash: str = "solid"
    width: float = 2.4
    opacity: float = 1.0

    def __post_init__(self) -> None:
        dash = _SHORT_DASHES.get(str(self.dash), str(self.dash))
        self.__dict__.update(colour=_checked_colour(self.colour), dash=dash)
        if self.dash not in DASHES:
            raise refusal("dash", self.dash, f"one of {', '.join(DASHES)}")
        number("width", self.width, 0)
        number("opacity", self.opacity, 0, 1)

    @property
    def has_colour(self) -> bool:
        """Whether a colour was chosen."""
        return not isinstance(self.colour, _LeftOpen)


def _checked_colour(colour: Any) -> str:
    """Return a name from the palette, or else #rrggbb."""
    if isinstance(colour, str) and colour in COLOURS:
        return colour
    if isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour):
        return colour.lower()
    if found := adapters.hex_colour(colour):
        return found
    raise refusal("colour", colour, f"{', '.join(COLOURS)} or one of matplotlib's")
