"""A lab: controls, and a pure function from their values to a scene."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from epiwidgets._checks import refusal
from epiwidgets.ui import adapters
from epiwidgets.ui.page.shown import Boxable

from .controls import Control
from .state import LabState
from .view import LabView


class Lab(LabState, Boxable):
    """Lays out the controls, redraws on each change, and explains what cannot be drawn.

    `draw` takes the controls' values by name and returns a Scene; a ValueError that it raises is
    shown in place of the sentence. It may draw with matplotlib instead, and return the figure, the
    figure and a sentence, or nothing.

    `show` names the controls to offer, and the rest keep their first values. A preset maps a label
    to values, or to a function that works them out. A move is a button whose function takes the
    present values and returns those to change. As a `Move`, it also shows whether it can act.

    A game keeps its position in controls of the kind `State`. Two more functions take the values by
    name: `summary` returns the position in words, for a task's record and for the list of earlier
    games, and `locked` returns the names of the controls that cannot be changed at that point.

    `groups` folds many controls away: it maps each heading to the names of its controls. One group
    is open at a time, at first the first. Up to four controls in each will fit a phone.

    For long work, `draw` may yield scenes. Each is shown as it comes, and the work goes on only
    while the lab is in view, so it holds up nothing else on the page.

    Links, stored settings and saved files know the lab by its `key`, for which `name` is an older
    word. Without one, it is made from the title and, with `show`, the number of controls shown, so
    a change to either breaks old links. Links to the keys in `formerly` open this lab too.

    `veil` covers the picture until that prediction is made or skipped. With `autoplay`, a scene
    that plays starts by itself when it comes into view.
    """

    def figure(self) -> "adapters.Figure":
        """Return the present picture as a plain matplotlib Figure."""
        return adapters.figure(self.scene())

    def set(self, **values: Any) -> "Lab":
        """Move controls, as a learner would, and return the lab."""
        before = self.values
        self.assign(values)
        if self.values != before:
            self._redraw(values)
            self.announce(before)
        return self

    if not TYPE_CHECKING:  # or a type checker would take any misspelt attribute

        def __setattr__(self, name: str, value: Any) -> None:
            """Take `lab.beta = 1` as `lab.set(beta=1)`, unless labs have such an attribute."""
            if self._is_control(name):
                self.set(**{name: value})
            else:
                super().__setattr__(name, value)

        def __getattr__(self, name: str) -> Any:
            return self.values[name] if self._is_control(name) else super().__getattr__(name)

    def _is_control(self, name: str) -> bool:
        is_attribute = name in self.__dict__ or hasattr(type(self), name)
        return name in self.__dict__.get("values", ()) and not is_attribute

    def reset(self) -> None:
        before = self.values
        super().reset()
        self._redraw(self.values)
        self.announce(before)

    def keep(self) -> None:
        super().keep()
        self._redraw(())

    def _redraw(self, moved: Iterable[str]) -> None:
        if "view" in self.__dict__:
            self.view.show_set(moved)

    def observe(self, callback: Callable[[dict[str, Any]], object], *more: Any, **by: Any) -> None:
        """Call `callback(values)` after each change, by hand or by code."""
        if more or by or not callable(callback):
            allowed = "one function of the values, as in lab.observe(lambda values: print(values))"
            raise refusal("What observe is given", by or more or callback, allowed)
        self._observers.append(callback)

    def unobserve(self, callback: Callable[[dict[str, Any]], object]) -> None:
        """Stop calling a function that `observe` was given."""
        self._observers = [each for each in self._observers if each != callback]

    def refresh(self) -> None:
        """Have the page draw the lab anew, as when its data have changed."""
        if "view" in self.__dict__:
            self.view.refresh()

    def swap(self, *controls: Control) -> None:
        """Put controls, with their values, in the place of those of the same names."""
        self._all |= {control.name: control for control in controls}
        self.controls = [self._all[control.name] for control in self.controls]
        before = self.values
        self.assign({control.name: control.value for control in controls})
        if "view" in self.__dict__:
            self.view.start_from(control.name for control in controls)
        self.refresh()
        self.announce(before)

    @cached_property
    def view(self) -> LabView:
        """The lab's form on the page. It is made only when the lab is first shown."""
        return LabView(self)

    @property
    def widget(self) -> Any:
        """The widget that shows the lab in Jupyter."""
        return self.view.widget

    def close(self) -> None:
        """Take the lab off the page."""
        if view := self.__dict__.pop("view", None):
            view.close()

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.values.items())
        return f"<Lab “{self.title}”: {values}>"
