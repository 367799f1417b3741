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

from .controls import Control

Values = Mapping[str, Any]
_LETTERS = "ABC"  # of the kept curves


class _Kept(NamedTuple):
    values: Values
    scene: Scene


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
    ) -> None:
        if veil is not None and not isinstance(veil, Prediction):
            raise ValueError("veil must be the Prediction that a learner makes before this lab.")
        self.veil, self.autoplay = veil, autoplay
        self.title = instance("title", title, str, "text, as in Lab(title, controls, draw)")
        self._all = _by_name(controls)
        self.draw, self.can_keep = _checked(draw, self._all), keep
        show = [show] if isinstance(show, str) else show
        self.controls = (
            [*self._all.values()] if show is None else [self.control(each) for each in show]
        )
        self.groups = self._groups(groups or {})
        self.presets, self.moves = dict(presets or {}), dict(moves or {})
        instance("key", key, str, 'text, as in key="masks"')
        self.key = key or name or unkeyed.lab_key(title, None if show is None else len(show))
        self.names = {self.key, *([formerly] if isinstance(formerly, str) else formerly)}
        if name:
            self.names.add(name)
        self.values: dict[str, Any] = {}
        self._kept: list[_Kept] = []
        self._observers: list[Callable[[dict[str, Any]], object]] = []
        self._draws_marks = False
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
        self.values = {name: control.value for name, control in self._all.items()}
        self._kept = []

    def settings(self, values: Values) -> str:
        """Return values in words: of the visible controls, if there are any."""
        shown = [
            control for control in self.controls or self._all.values() if control.name in values
        ]
        return "; ".join(f"{c.label}: {c.spoken(values[c.name])}" for c in shown)

    def keep(self) -> None:
        """Keep the present curves for comparison, in place of the oldest if there are three."""
        others = [kept for kept in self._kept if kept.values != self.values]
        self._kept = [*others, _Kept(self.values, self._finished())][-len(_LETTERS) :]

    def kept(self) -> dict[str, str]:
        """Return the settings of each kept curve, by its letter."""
        return {
            letter: self._moved(values) if self.groups else self.settings(values)
            for letter, (values, _) in zip(_LETTERS, self._kept, strict=False)
        }

    def _moved(self, values: Values) -> str:
        """Return in words what differs from the first values, where all would be too many."""
        moved = {name: value for name, value in values.items() if value != self._all[name].value}
        return self.settings(moved) or "The first settings"

    def with_kept(self, scene: Scene) -> Scene:
        """Return a scene with faint copies of the kept curves."""
        if isinstance(scene, OwnPicture) or not self._kept:
            return scene
        return replace(scene, panels=[self._with_kept_marks(panel) for panel in scene.panels])

    def _with_kept_marks(self, panel: Panel) -> Panel:
        marks = list(panel.marks)
        for letter, kept in zip(_LETTERS, self._kept, strict=False):
            copies: list[Mark] = []
            for old in kept.scene.panels:
                if (old.x.identity, old.y.identity) != (panel.x.identity, panel.y.identity):
                    continue
                for mark in old.marks:
                    # Only the first copy in each panel carries the letter.
                    if copy := mark.kept("" if copies else letter):
                        copies.append(copy)
            marks += copies
        return replace(panel, marks=marks)

    def _finished(self) -> Scene:
        drawn = self.drawn()
        return drawn if isinstance(drawn, Scene) else list(drawn)[-1]


def _by_name(controls: Iterable[Control]) -> dict[str, Control]:
    found: dict[str, Control] = {}
    for control in controls if isinstance(controls, Iterable) else [controls]:
        allowed = "a list of Slider, DateSlider, Menu or Switch from epiwidgets.ui"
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
