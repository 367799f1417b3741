"""A lab: controls, and a pure function from their values to a scene."""

from functools import cached_property
from typing import Any

from matplotlib.figure import Figure

from epiwidgets.ui.drawing import plot

from .controls import Control
from .state import LabState
from .view import LabView


class Lab(LabState):
    """Lays out the controls, redraws on each change, and explains what cannot be drawn.

    `draw` takes the controls' values by name and returns a Scene; a ValueError that it raises is
    shown in place of the sentence. `show` names the controls to offer, and the rest keep their
    first values. A preset maps a label to values, or to a function that works them out. A move is
    a button whose function takes the present values and returns those to change.

    For long work, `draw` may yield scenes. Each is shown as it comes, and the work goes on only
    while the lab is in view, so it holds up nothing else on the page.

    Links and saved files carry `name`. By default it is made from the title and, with `show`, the
    number of controls shown. Give the old name when either changes, and old links keep working.
    Links to the names in `formerly` open this lab too.

    `veil` covers the picture until that prediction is made or skipped. With `autoplay`, a scene
    that plays starts by itself when it comes into view.
    """

    def figure(self) -> Figure:
        """Return the present picture as a plain matplotlib Figure."""
        return plot.figure(self.scene())

    def set(self, **values: Any) -> "Lab":
        """Move controls, as a learner would, and return the lab."""
        self.assign(values)
        if "view" in self.__dict__:
            self.view.start_from(values)
        self.refresh()
        return self

    def refresh(self) -> None:
        """Have the page draw the lab anew, as when its data have changed."""
        if "view" in self.__dict__:
            self.view.refresh()

    def swap(self, *controls: Control) -> None:
        """Put controls, with their values, in the place of those of the same names."""
        self._all |= {control.name: control for control in controls}
        self.controls = [self._all[control.name] for control in self.controls]
        self.set(**{control.name: control.value for control in controls})

    @cached_property
    def view(self) -> LabView:
        """The widget, for placing a lab among other widgets."""
        return LabView(self)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.view._repr_mimebundle_(**options)
