"""Pictures that the page draws by itself, day by day, from numbers that are sent once."""

from abc import ABC, abstractmethod
from base64 import b64encode
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiwidgets._checks import Floats, refusal

from .axis import Axis, Frame
from .colouring import least_used
from .coordinates import floats
from .curves import Line
from .figures import FIGURES
from .mark import Mark
from .scene import Inset, Panel
from .style import COLOURS, Style


@dataclass(frozen=True)
class Look:
    """How a state is shown: a colour, a figure for those who cannot tell colours, and a label.

    Code knows a state by its key, under which its people are counted. Only the label is read by
    learners, and without one they read the key.
    """

    colour: str
    figure: str
    label: str = ""

    def __post_init__(self) -> None:
        if self.colour not in COLOURS:
            raise refusal("A Look's colour", self.colour, f"one of {', '.join(COLOURS)}")
        if self.figure not in FIGURES:
            raise refusal("A Look's figure", self.figure, f"one of {', '.join(FIGURES)}")


# By key. The keys are part of `People.entered`, and so stay the same in every language.
LOOKS = {
    "Susceptible": Look("blue", "hollow", "Susceptible"),
    "Exposed": Look("gold", "half", "Exposed"),
    "Infectious": Look("orange", "rays", "Infectious"),
    "Recovered": Look("grey", "solid", "Recovered"),
    "Vaccinated": Look("green", "shield", "Vaccinated"),
}
# For other states, in the order of use. Those that SIR's states have come last.
_SPARE_COLOURS = ("purple", "green", "gold", "ink", "blue", "grey", "orange")
_SPARE_FIGURES = ("cross", "shield", "half", "hollow", "solid", "rays")


def looks_of(states: Collection[str], own: Mapping[str, Look]) -> dict[str, Look]:
    """Return how each state is shown. One without a look gets a colour and a figure still free."""
    found = {state: seen for state in states if (seen := own.get(state) or LOOKS.get(state))}
    for state in states:
        if state not in found:
            colour = least_used(_SPARE_COLOURS, (seen.colour for seen in found.values()))
            figure = least_used(_SPARE_FIGURES, (seen.figure for seen in found.values()))
            found[state] = Look(colour, figure)
        if not found[state].label:
            found[state] = replace(found[state], label=state)
    return found


def packed(values: ArrayLike) -> str:
    """Return numbers as the page reads them. JSON would be slower, and has no NaN or infinity.

    The first letter gives the bytes of each: four, unless those would round a whole count.
    """
    numbers = np.asarray(values, float)
    size = 8 if np.abs(numbers).max(initial=0, where=np.isfinite(numbers)) > 2**24 else 4
    return f"{size}{b64encode(numbers.astype(f'<f{size}').tobytes()).decode()}"


@dataclass(frozen=True, eq=False)
class Polygons:
    """Part of a saved picture: outlines in pixels, filled or else stroked with this `width`."""

    outlines: Sequence[ArrayLike]
    colour: str
    width: float | None = None
    opacity: float = 1.0
    closed: bool = True


@dataclass(frozen=True)
class Text:
    """Part of a saved picture: a line of text, whose baseline runs through a pixel."""

    x: float
    y: float
    text: str
    colour: str
    size: float = 12
    align: Literal["left", "center"] = "left"
    bold: bool = False


class Played(Inset, ABC):
    """A picture that follows the day. Its pixels count from the top left of its frame."""

    looks: Mapping[str, Look]

    def chart(self, days: Axis, *more: Mark) -> Panel:
        """Return a panel with a curve for each state over `days`, and any more marks."""
        if days.low is None or days.high is None:
            raise ValueError('days must have both ends, as in Axis("Days", 0, 100).')
        when, counts = self._counts(floats(days.low)[0], floats(days.high)[0])
        lines, looks = [], looks_of(counts, self.looks)
        for state, people in counts.items():
            seen = looks[state]
            shaded = seen.figure == "rays"
            lines.append(Line(when, people, seen.label, Style(seen.colour), shaded, key=state))
        everybody = round(float(np.sum(list(counts.values()), axis=0).max()))
        return Panel(days, Axis("People", 0, everybody, key="people"), [*lines, *more])

    @abstractmethod
    def _counts(self, first: float, last: float) -> tuple[Floats, Mapping[str, NDArray[Any]]]:
        """Return days that span these two, and the people in each state on them."""

    @abstractmethod
    def snapshot(self, frame: Frame, day: float) -> list[Polygons | Text]:
        """Return one day for a saved picture, from the back to the front."""
