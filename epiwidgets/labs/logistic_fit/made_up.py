"""A made-up wave that obeys the lesson's table exactly, and is cut off before its peak."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models.ceiling import CHANCE, under_ceiling
from epiwidgets.ui.words import day
from epiwidgets.widgets.charts import DATA, DAY, WINDOW

MADE_UP_SIZE = 720_000  # cases
_INITIAL = 125  # cases on the first day
_GROWTH = 0.3  # a day, at first
_DATES = np.arange("2020-03-01", "2020-04-01", dtype="M8[D]")
_ACROSS = ui.Axis("Date", _DATES[0] - DAY, _DATES[-1] + 3 * DAY, "date", key="dates")


@cache
def _totals() -> Floats:
    return np.round(under_ceiling(_INITIAL, MADE_UP_SIZE, _GROWTH / CHANCE, _DATES.size))


def picture(ceiling: float, today: str) -> ui.Scene:
    """Return the wave's totals and their growth. No curve is fitted, or it would tell the size."""
    dates = _DATES[: np.searchsorted(_DATES, np.datetime64(today)) + 1]
    totals, new = _totals()[: dates.size], np.diff(_totals())[: dates.size]
    growth = new / totals
    so_far = [
        ui.Dots(dates, totals, "", DATA, 5),
        ui.Rule("Your ceiling", WINDOW, y=ceiling),
        ui.Handle("ceiling", "y", level=_DATES[-1]),
    ]
    speed = [ui.Dots(dates, growth, "", DATA, 5), ui.Rule(x=today), ui.Handle("today", level=0.05)]
    return ui.Scene(
        [
            ui.Panel(
                _ACROSS, ui.Axis("Made-up cases so far", 0, 1_100_000, key="made-up-total"), so_far
            ),
            ui.Panel(_ACROSS, ui.Axis("Growth in a day", 0, 0.4, "percent", key="growth"), speed),
        ],
        f"No computer helps here. On {day(today)} the total stands at {totals[-1]:,.0f}. Next it "
        f"gains {new[-1]:,.0f} cases, or {growth[-1]:.0%}.",
        "Made-up counts",
    )
