"""The lab of the start page in the first release."""

from epiwidgets import ui
from epiwidgets.models import Kernel, final_size, simulate
from epiwidgets.ui.words import count, percent
from epiwidgets.widgets.charts import WINDOW, days_axis
from epiwidgets.widgets.ranges import r0_slider

TOWN = 100_000  # people
FIRST_CASES = 10
DAYS = 180


def first_epidemic() -> ui.Lab:
    """Return a town's epidemic as a curve."""
    return ui.Lab("An epidemic in a town of 100,000", [r0_slider(2.5, 0.5, 4)], _town)


def _town(r0: float) -> ui.Scene:
    run = simulate(Kernel.window(2, 8), r0, FIRST_CASES / TOWN, DAYS)
    size = final_size(r0, FIRST_CASES / TOWN)
    if r0 <= 1:
        sentence = (
            f"The cases do not multiply, and the disease fades: {FIRST_CASES} first cases lead to "
            f"{count(round(size * TOWN), 'case')} in all."
        )
    elif run.peak_day < DAYS - 1:
        sentence = (
            f"The worst day is day {run.peak_day:.0f}, with about "
            f"{round(run.peak_new * TOWN, -1):,.0f} new cases. In the end, {percent(size, 2)} of "
            "the town has been infected."
        )
    else:
        sentence = (
            "After six months the epidemic is still growing, slowly. In the end, "
            f"{percent(size, 2)} of the town will have been infected."
        )
    curve = ui.Line(run.days[1:], TOWN * run.new[1:], "New cases", WINDOW, fill=True)
    return ui.Scene(
        [ui.Panel(days_axis(DAYS), ui.Axis("New cases each day", 0, 12_000), [curve])], sentence
    )
