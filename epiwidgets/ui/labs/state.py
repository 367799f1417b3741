"""What a lab is without its widget, which the widget and links both read and set."""

import inspect
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from epiwidgets._checks import instance, refusal
from epiwidgets.ui import adapters, unkeyed
from epiwidgets.ui.scene.mark import Mark
from epiwidgets.ui.scene.scene import OwnPicture, Panel, Scene
from epiwidgets.ui.tasks.prediction import Prediction

from .controls import Control, Track
from .games import State
from .record import Origin

Values = Mapping[str, Any]
_LETTERS = "ABC"  # of the kept curves
LINKED_GAME = (
    "This game came from a link, so it does not count for a task. To play your own, press "
    "“Start again”."
)


class _Kept(NamedTuple):
    values: Values
    scene: Scene


KeptCurves = tuple[_Kept, ...]


class Refused(NamedTuple):
    """What was typed into a control's box, and why the control did not take it."""

    text: str
    reason: str


class LabState:
    """Controls, their values and the kept curves. `Lab` describes the arguments."""

    def __init__(
        self,
        title: str,
        controls: Sequence[Control],
        draw: Callable[..., Any],
        *,
        key: str = "",
        show: Collection[str] | None = None,
        groups: Mapping[str, Sequence[str]] | None = None,
        presets: Mapping[str, Values | Callable[[], Values]] | None = None,
        moves: Mapping[str, Callable[..., Values]] | None = None,
        keep: bool = True,
        name: str = "",
        formerly: Collection[str] = (),
        veil: Prediction | None = None,
        autoplay: bool = False,
        summary: Callable[..., str] | None = None,
        locked: Callable[..., Collection[str]] | None = None,
    ) -> None:
        if veil is not None and not isinstance(veil, Prediction):
            raise ValueError("veil must be the Prediction that a learner makes before this lab.")
        self.veil, self.autoplay = veil, autoplay
        self.title = instance("title", title, str, "text, as in Lab(title, controls, draw)")
        self._all = _by_name(controls)
        self.draw, self.can_keep = _checked(draw, self._all), keep
        show = [show] if isinstance(show, str) else show
        self.states = [name for name, each in self._all.items() if isinstance(each, State)]
        shown = [name for name in self._all if name not in self.states] if show is None else show
        self.controls = [self.control(each) for each in shown]
        self._summary, self._locked = summary, locked
        self.groups = self._groups(groups or {})
        self.presets, self.moves = dict(presets or {}), dict(moves or {})
        instance("key", key, str, 'text, as in key="masks"')
        self.key = key or name or unkeyed.lab_key(title, None if show is None else len(show))
        self.names = {self.key, *([formerly] if isinstance(formerly, str) else formerly)}
        if name:
            self.names.add(name)
        self.values: dict[str, Any] = {}
        self.kept_curves: KeptCurves = ()
        self.refused: dict[str, Refused] = {}  # by the control's name, until it gets a value
        self.origin: Origin = "own"
        self.shows_link = False  # with no change by the learner yet
        self._observers: list[Callable[[dict[str, Any]], object]] = []
        self._draws_marks = False
        self._suggested: set[str] = set()  # the controls whose first value the library may choose
        self.reset()
        for preset in (each for each in self.presets.values() if not callable(each)):
            self._allowed(instance("Each preset", preset, Mapping, "a dict of values, by control"))

    @property
    def name(self) -> str:
        """The key, under the name that it was released with."""
        return self.key

    @name.setter
    def name(self, key: str) -> None:
        self.key = key

    @property
    def is_game(self) -> bool:
        """Whether the lab has any `State`."""
        return bool(self.states)

    def _groups(self, given: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
        instance("groups", given, Mapping, 'a dict such as {"Vaccine": ["pace", "efficacy"]}')
        groups = {
            str(heading): [names] if isinstance(names, str) else list(names)
            for heading, names in given.items()
        }
        every = [self.control(name).name for names in groups.values() for name in names]
        if twice := [name for name in every if every.count(name) > 1]:
            raise ValueError(f"groups names “{twice[0]}” twice. Put each control in one group.")
        return groups

    def scene(self) -> Scene:
        """Return what the lab shows now, kept curves included."""
        return self.with_kept(self._finished())

    def control(self, name: str) -> Control:
        """Return a control, shown or not."""
        if name not in self._all:
            has = f" It has {', '.join(self._all)}." if self._all else ""
            raise ValueError(f"The lab has no control “{str(name)[:40]}”.{has}")
        return self._all[name]

    def assign(self, values: Values) -> None:
        """Take all of these values, or none if one is not allowed."""
        self.values = self.values | self._allowed(values)
        self.refused = {name: each for name, each in self.refused.items() if name not in values}

    def locked(self) -> Collection[str]:
        """Return the names of the controls that a learner cannot change at present."""
        return self._locked(**self.values) if self._locked else ()

    def refusals(self) -> str:
        """Return why typed values were refused, or nothing if every box holds a right one."""
        return " ".join(each.reason for each in self.refused.values())

    def why_not_judged(self) -> str:
        """Return why a task must not judge the lab as it stands, or nothing if it may."""
        if self.refused:
            return f"Correct the lab first. {self.refusals()}"
        if self.origin == "linked game":
            return LINKED_GAME
        if self.shows_link and self.values != self.first_values():
            return "The lab shows the settings of a link. Set it yourself, and then check it."
        return ""

    def _allowed(self, values: Values) -> dict[str, Any]:
        return {name: self.control(name).check(value) for name, value in values.items()}

    def announce(self, before: Values) -> None:
        """Call the observers, if the values differ from these."""
        if self.values != before:
            for observer in list(self._observers):
                observer(dict(self.values))

    def drawn(self) -> Scene | Iterator[Scene]:
        """Call `draw`. Until that has given marks, it may be an author's work with pyplot."""
        made = adapters.call_draw(lambda: self.draw(**self.values), not self._draws_marks)
        if not isinstance(made, Scene | Iterator):
            allowed = "a Scene([panel], sentence) or a matplotlib Figure"
            raise refusal("What draw returns", made, allowed)
        self._draws_marks = not isinstance(made, OwnPicture)
        return made

    def reset(self) -> None:
        """Go back to the first values, and drop the kept curves."""
        self.values = self.first_values()
        self.kept_curves, self.refused = (), {}
        self.origin, self.shows_link = "own", False

    def first_values(self) -> dict[str, Any]:
        """Return the values that the controls were given."""
        return {name: control.value for name, control in self._all.items()}

    def settings(self, values: Values) -> str:
        """Return values in words: as the lab's `summary` gives them, or else control by control."""
        if self._summary:
            return self._summary(**self.values | dict(values))
        shown = [
            control for control in self.controls or self._all.values() if control.name in values
        ]
        return "; ".join(f"{c.label}: {c.spoken(values[c.name])}" for c in shown)

    def keep(self) -> None:
        """Keep the present curves for comparison, in place of the oldest if there are three."""
        others = [kept for kept in self.kept_curves if kept.values != self.values]
        self.kept_curves = (*others, _Kept(self.values, self._finished()))[-len(_LETTERS) :]

    def is_kept(self) -> bool:
        """Tell whether the present curves are among the kept ones."""
        return any(kept.values == self.values for kept in self.kept_curves)

    def kept(self) -> dict[str, str]:
        """Return the settings of each kept curve, by its letter."""
        return {
            letter: self._moved(values) if self.groups else self.settings(values)
            for letter, (values, _) in zip(_LETTERS, self.kept_curves, strict=False)
        }

    def _moved(self, values: Values) -> str:
        """Return in words what differs from the first values, where all would be too many."""
        moved = {name: value for name, value in values.items() if value != self._all[name].value}
        return self.settings(moved) or "The first settings"

    def with_kept(self, scene: Scene) -> Scene:
        """Return a scene with faint copies of the kept curves."""
        if isinstance(scene, OwnPicture) or not self.kept_curves:
            return scene
        panels = [self._with_kept_marks(*placed) for placed in enumerate(scene.panels)]
        return replace(scene, panels=panels)

    def _with_kept_marks(self, place: int, panel: Panel) -> Panel:
        marks = list(panel.marks)
        for letter, kept in zip(_LETTERS, self.kept_curves, strict=False):
            copies: list[Mark] = []
            for old in self._same_panels(kept, place, panel):
                for mark in old.marks:
                    # Only the first copy in each panel carries the letter.
                    if copy := mark.kept("" if copies else letter):
                        copies.append(copy)
            marks += copies
        return replace(panel, marks=marks)

    def _same_panels(self, kept: _Kept, place: int, panel: Panel) -> list[Panel]:
        """Return the kept panels whose axes measure what this panel's do.

        A slider may change a label, as by putting its value there, but not what an axis measures.
        So if only sliders have moved, axes without keys are known by their panel's place too.
        """
        axes = panel.x.identity, panel.y.identity
        same = [old for old in kept.scene.panels if (old.x.identity, old.y.identity) == axes]
        moved = [name for name, value in kept.values.items() if value != self.values[name]]
        if same or not all(isinstance(self._all[name], Track) for name in moved):
            return same
        in_its_place = kept.scene.panels[place : place + 1]
        return [old for old in in_its_place if (old.x.key, old.y.key) == (panel.x.key, panel.y.key)]

    def _finished(self) -> Scene:
        drawn = self.drawn()
        return drawn if isinstance(drawn, Scene) else list(drawn)[-1]


def _by_name(controls: Iterable[Control]) -> dict[str, Control]:
    found: dict[str, Control] = {}
    for control in controls if isinstance(controls, Iterable) else [controls]:
        allowed = "a list of Slider, DateSlider, Menu, Switch or State from epiwidgets.ui"
        if instance("controls", control, Control, allowed).name in found:
            raise ValueError(f"Two controls are named “{control.name}”. Rename one.")
        found[control.name] = control
    return found


def _checked(draw: Callable[..., Any], names: Collection[str]) -> Callable[..., Any]:
    if not callable(draw):
        raise refusal("draw", draw, "the function itself, without () after its name")
    try:
        inspect.signature(draw).bind(**dict.fromkeys(names))
    except TypeError as error:
        raise ValueError(
            f"draw does not fit the controls: {error}. It gets each by name, so write it as "
            f"def draw({', '.join(names)})."
        ) from None
    return draw
