"""R0 across diseases, and the smaller R that shows where many are immune."""

import math
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets.models import Kernel
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import DOUBT, LIMIT, rows_axis


class Disease(NamedTuple):
    """A disease's label and its R0."""

    label: str
    r0: float


# From "The contact number of COVID-19" (2020); where it gives a range, the lower end.
PANDEMIC_FLU = Disease("Pandemic flu", 3)
DISEASES = [Disease("Measles", 15), Disease("Mumps", 5), PANDEMIC_FLU, Disease("COVID-19", 2.5)]
SEASONAL = 1.2  # the R of seasonal flu
MYSTERY_R0 = 7
_MYSTERY = Kernel.gamma(9, 3)


def mystery_growth(immune: float) -> float:
    """Return the made-up disease's growth rate where this share is immune."""
    return _MYSTERY.growth_rate(MYSTERY_R0 * (1 - immune))


def diseases() -> ui.Lab:
    """Return each disease's R for any share of immune people, and the cases of an unknown one."""
    immune = ui.Slider("immune", "Already immune", 0.4, 0, 0.95, 0.01, "%")
    return ui.Lab(
        "The same germs, among the immune",
        [immune],
        _diseases,
        keep=False,
        key="the-same-germs-among-the-immune",
    )


def _diseases(immune: float) -> ui.Scene:
    rows, usual = -np.arange(len(DISEASES)), np.array([disease.r0 for disease in DISEASES])
    now = usual * (1 - immune)
    marks = [
        ui.Rule(style=LIMIT, x=1, still=True),
        ui.Dots(usual, rows, "", DOUBT, size=8, still=True, column="R₀"),
        *(
            ui.Line(ends, [row, row], "", DOUBT, column=None)
            for row, *ends in zip(rows, now, usual, strict=True)
        ),
        ui.Dots([*now, SEASONAL], [*rows, -len(DISEASES)], "", ui.Style("blue"), 11, column="R"),
    ]
    ticks = {tick: number(tick) for tick in (0.1, 0.3, 1, 3, 10, 30)}
    across = ui.Axis(
        "People each case infects (log scale)",
        0.1,
        30,
        log=True,
        ticks=ticks,
        key="r",
        column="People each case infects",
    )
    days, rate = np.linspace(0, 30, 61), mystery_growth(immune)
    cases = [
        ui.Rule(y=100, still=True),
        ui.Line(days, 100 * np.exp(rate * days), "", ui.Style("orange"), runs_off=True),
    ]
    labels = [*(disease.label for disease in DISEASES), "Seasonal flu"]
    if rate < 0:
        trend = f"Cases of disease X fall by {-math.expm1(rate):.1%} a day."
    else:
        trend = f"Cases of disease X grow by {math.expm1(rate):.1%} a day."
    return ui.Scene(
        [
            ui.Panel(across, rows_axis("R₀ (grey) and R (blue)", labels, column="Disease"), marks),
            ui.Panel(
                ui.Axis("Days", 0, 30, kind="day", key="days"),
                ui.Axis("New cases of disease X (made up)", 0, 500, key="new-cases"),
                cases,
            ),
        ],
        f"With {immune:.0%} immune, pandemic flu has an R of "
        f"{number(PANDEMIC_FLU.r0 * (1 - immune), 2)}, against the {SEASONAL} seen for seasonal "
        f"flu. {trend}",
    )
