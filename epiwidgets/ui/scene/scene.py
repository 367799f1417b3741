"""What a lab shows: panels of marks, and a sentence that reads them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from epiwidgets._checks import instance, refusal

from .axis import NO_AXIS, Axis
from .colouring import coloured, needs_colour
from .coordinates import floats
from .mark import Mark, Overlay

Kind = TypeVar("Kind", bound=Mark)
Columns = Callable[[], Mapping[str, Any]]


@dataclass(frozen=True)
class Panel:
    """One pair of axes. The label of `y` stands above it as its title.

    A label alone will do for an axis. Marks over dates make `x` an axis of dates.
    """

    x: Axis
    y: Axis
    marks: Sequence[Mark]

    def __post_init__(self) -> None:
        x, y = (Axis(each) if isinstance(each, str) else each for each in (self.x, self.y))
        for axis in x, y:
            instance("Each axis", axis, Axis, "an Axis, as in Panel(x_axis, y_axis, marks)")
        marks = _several("marks", self.marks, Mark, "marks, such as Line(x, y)")
        if x.kind in ("number", "day") and any(mark.has_dates() for mark in marks):
            x = replace(x, kind="date")
        self.__dict__.update(x=x, y=y, marks=marks)

    @property
    def inked(self) -> list[Mark]:
        """The marks that belong to the picture itself."""
        return [mark for mark in self.marks if mark.inked]

    @property
    def has_axes(self) -> bool:
        """Whether it is a chart, and not the bare panel of a crowd or of boxes."""
        return self.x is not NO_AXIS

    def marks_of(self, kind: type[Kind]) -> list[Kind]:
        """Return the marks of one kind."""
        return [mark for mark in self.marks if isinstance(mark, kind)]


def _several(name: str, given: Any, kind: Any, allowed: str) -> list[Any]:
    """Return a list of things of one kind, of which one alone may be given."""
    things = list(given) if isinstance(given, Iterable) else [given]
    return [instance(name, thing, kind, f"a list of {allowed}") for thing in things]


class Inset(Overlay):
    """A mark that takes a panel to itself, and so can stand among a scene's panels."""

    title: str
    on_phone = 240

    def panel(self, days: Axis | None) -> Panel:
        """Return that panel, in a scene that plays over `days`."""
        return Panel(NO_AXIS, replace(NO_AXIS, label=self.title, key=self.key or "none"), [self])


@dataclass(frozen=True, init=False)
class Scene:
    """A picture, the sentence that says what it shows, and the credit for any data in it.

    `notes` are listed under the sentence. A note may be a pair, whose first part is set in bold.

    With `play`, an axis of time, the scene gets a Play button. People and boxes follow the day,
    and the curves unroll in each panel that has this axis. `pace` is the days played in a second;
    by default, the whole takes 15.

    `columns` is a function that returns further columns for the saved table, as a dict of values
    by heading. They may be numbers, text or dates. It is called only when a table is saved, so
    that it costs a slider no time.
    """

    panels: Sequence[Panel]
    sentence: str
    credit: str
    notes: Sequence[str | tuple[str, str]]
    play: Axis | None
    pace: float | None
    columns: Columns | None

    def __init__(
        self,
        panels: Sequence[Panel | Inset],
        sentence: str = "",
        credit: str = "",
        notes: Sequence[str | tuple[str, str]] = (),
        *,
        play: Axis | None = None,
        pace: float | None = None,
        columns: Columns | None = None,
    ) -> None:
        if play is not None:
            if not isinstance(play, Axis) or play.low is None or play.high is None:
                raise ValueError('play must be an axis with both ends, as in Axis("Days", 0, 100).')
            play = _in_numbers(play)
            first, last = play.ends
            if first >= last:
                raise ValueError("The axis of play must end after it starts.")
        if pace is not None and not pace > 0:
            raise ValueError(f"pace is {pace!r}; it must be above 0.")
        if columns is not None and not callable(columns):
            raise refusal("columns", columns, 'a function, as in lambda: {"Country": names}')
        panels = _several("panels", panels, Panel | Inset, "panels: Panel(x_axis, y_axis, marks)")
        instance("sentence", sentence, str, "text")
        notes = [notes] if isinstance(notes, str) else notes
        whole = [each.panel(play) if isinstance(each, Inset) else each for each in panels]
        if any(needs_colour(mark) for panel in whole for mark in panel.marks):
            marks = coloured([panel.marks for panel in whole])
            whole = [replace(panel, marks=own) for panel, own in zip(whole, marks, strict=True)]
        self.__dict__.update(panels=whole, sentence=sentence, credit=credit, notes=notes)
        self.__dict__.update(play=play, pace=pace, columns=columns)

    def marks_of(self, kind: type[Kind]) -> list[Kind]:
        """Return the marks of one kind, from all panels."""
        return [mark for panel in self.panels for mark in panel.marks_of(kind)]

    def plays(self, panel: Panel) -> bool:
        """Tell whether a panel's curves unroll with the day."""
        if self.play is None or panel.x.identity != self.play.identity:
            return False
        return replace(_in_numbers(panel.x), label=self.play.label) == self.play

    def describe(self) -> str:
        """Return the picture in words, for a screen reader."""
        parts = []
        for panel in self.panels:
            parts += [words for mark in panel.marks if (words := mark.describe())]
            if not panel.inked or not panel.has_axes:
                continue
            chart = f"Chart of “{panel.y.label}” against “{panel.x.label}”"
            names = ", ".join(dict.fromkeys(mark.label for mark in panel.marks if mark.label))
            parts.append(f"{chart}: {names}." if names else f"{chart}.")
        return " ".join([*parts, self.sentence])


class OwnPicture(Scene, ABC):
    """A picture that an author has drawn with another library.

    Its panels only serve the saved table and the text alternative.
    """

    @abstractmethod
    def markup(self) -> str:
        """Return the picture as HTML for the page."""


def _in_numbers(axis: Axis) -> Axis:
    low, high = (None if end is None else float(floats(end)[0]) for end in (axis.low, axis.high))
    return replace(axis, low=low, high=high)
