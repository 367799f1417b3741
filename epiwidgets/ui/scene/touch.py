"""Marks that take a learner's hand: a handle to drag, points to pick, and a space to draw in."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats

from .axis import Frame
from .coordinates import Position, floats
from .mark import Overlay


@dataclass(frozen=True, eq=False)
class Handle(Overlay):
    """A grip in the chart that moves the slider named `control`, if the lab shows that slider.

    It stands at the slider's value on the axis `along`. Where the axis shows something else, `at`
    turns a value into a position, as `lambda length: start + length` does. `level` is its place on
    the other axis, by default the middle.
    """

    control: str
    along: Literal["x", "y"] = "x"
    _: KW_ONLY
    at: Callable[[Any], Position] | None = None
    level: Position | None = None

    def __post_init__(self) -> None:
        if self.along not in ("x", "y"):
            raise ValueError(f'along is {self.along!r}; it must be "x" or "y".')

    def spot(self, value: Any, frame: Frame) -> Floats:
        """Return the pixel at which it stands for a value of its slider."""
        place = floats(self.at(value) if self.at else value)
        x, y = frame.corners.mean(axis=0)
        if self.along == "x":
            x = frame.across(place)[0]
            if self.level is not None:
                y = frame.up(floats(self.level))[0]
        else:
            y = frame.up(place)[0]
            if self.level is not None:
                x = frame.across(floats(self.level))[0]
        spot: Floats = np.array([x, y])
        return spot.clip(*frame.corners)


@dataclass(frozen=True, eq=False)
class Pick(Overlay):
    """Points of which a learner picks one, by a click, a tap, or the arrow keys and Enter.

    Other marks draw the points. `change` takes the index of the one that is picked, and returns
    the lab's values to change, as a move does. A screen reader says the `title`, each point's name,
    and whether its index is among those that are `picked` already.
    """

    x: ArrayLike
    y: ArrayLike
    names: Sequence[str]
    change: Callable[[int], Mapping[str, Any]]
    _: KW_ONLY
    title: str = "Pick one"
    picked: Collection[int] = ()

    def __post_init__(self) -> None:
        names = [str(name) for name in self.names]
        if not floats(self.x).size == floats(self.y).size == len(names) == len(set(names)):
            raise ValueError("A Pick needs an x, a y and a name of its own for each point.")
        self.__dict__["names"] = names


@dataclass(frozen=True, eq=False)
class Sketch(Overlay):
    """Asks the learner to draw the rest of the chart from `start`, and covers it until then.

    The drawing begins at the height `level` if one is given. The other panels are covered too,
    unless they are the `clues` to draw from. A browser keeps the drawing under `key`, so the
    question can be reworded. Without a key, it is kept under the question's wording.
    """

    question: str
    start: Position
    level: float | None = None
    _: KW_ONLY
    clues: bool = False
    key: str = ""
