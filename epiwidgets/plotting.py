"""`plot`, which loads matplotlib only when it is called."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from epiwidgets.ui.adapters import Axes, Figure


def plot(result: object, ax: "Axes | None" = None) -> "Figure":
    """Draw a run, a series, a kernel or any other result, and return the matplotlib Figure.

    On axes of your own, it adds ordinary lines over real dates, so that you can draw on.
    """
    from epiwidgets.ui import adapters
    from epiwidgets.widgets.results import panel_of

    return adapters.plot(panel_of(result), ax)
