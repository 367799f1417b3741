"""Khazan's curve for Israel's second wave, and the hump that rose on top of it."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.models.logistic import logistic
from epiwidgets.ui.words import day, number
from epiwidgets.widgets.charts import DATA, DAY, credit, date_axis

PRINTED = (220, 0.05, 135_000)  # the paper’s n0, α and N
DAY_0 = np.datetime64("2020-03-24")
_FIRST, _LAST = np.datetime64("2020-07-15"), np.datetime64("2020-10-06")
_TOP = 0.85  # of its height: the hump’s top is ragged, so its middle stands for the peak
_CURVE = ui.Style("blue", "dashed")


@cache
def _series() -> CaseSeries:
    return load_dataset("israel").between(_FIRST, _LAST)


@cache
def _counts() -> tuple[Floats, Floats]:
    """Return the totals, and the mean new cases of the week around each day."""
    around = load_dataset("israel").between(_FIRST - 3 * DAY, _LAST + 3 * DAY)
    return _series().total, np.convolve(around.new, np.ones(7) / 7, "valid")


@cache
def _curve() -> tuple[Floats, Floats]:
    """Return the printed curve's totals and new cases."""
    days = (_series().dates - DAY_0).astype(float)
    total = logistic(days, *PRINTED)
    return total, total - logistic(days - 1, *PRINTED)


def size_of_the_hump() -> float:
    """Return twice the cases in excess of the printed curve, at the peak of the new hump."""
    total, new = np.subtract(_counts(), _curve())
    peak = int(np.median(np.flatnonzero(new > _TOP * new.max())))
    return float(round(2 * total[peak], -4))


def printed_forecast() -> ui.Lab:
    """Return the printed curve and Israel's counts, with a day to read them on."""
    date = ui.DateSlider("date", "Look at", "2020-09-02", str(_FIRST), str(_LAST))
    return ui.Lab(
        "Israel’s second wave", [date], _printed_forecast, keep=False, key="israels-second-wave"
    )


@cache
def _panels() -> list[ui.Panel]:
    dates = _series().dates
    axes = (
        ui.Axis("Total so far", 0, 300_000, key="total"),
        ui.Axis("New each day, smoothed", 0, 6500, key="new-smoothed"),
    )
    names = ("Counted", "Khazan’s curve"), ("", "")
    return [
        ui.Panel(
            date_axis(_series()),
            axis,
            [
                ui.Band(
                    dates,
                    curve,
                    "",
                    ui.Style("orange"),
                    upper=np.maximum(real, curve),
                    still=True,
                    column=None,
                ),
                ui.Line(dates, real, counted, DATA, still=True, column="Counted"),
                ui.Line(dates, curve, printed, _CURVE, still=True, column="Khazan’s curve"),
            ],
        )
        for axis, real, curve, (counted, printed) in zip(
            axes, _counts(), _curve(), names, strict=True
        )
    ]


def _printed_forecast(date: str) -> ui.Scene:
    index = len(_series().between(end=date)) - 1
    total, new, own_total, own_new = (round(each[index]) for each in (*_counts(), *_curve()))
    left, right = _panels()
    return ui.Scene(
        [
            ui.Panel(
                left.x, left.y, [*left.marks, ui.Rule(x=date), ui.Handle("date", level=30_000)]
            ),
            ui.Panel(right.x, right.y, [*right.marks, ui.Rule(x=date)]),
        ],
        f"On {day(date)} the total is {number(total)}, against the curve’s {number(own_total)}. "
        f"The week around it has {number(new)} new cases a day, against {number(own_new)}.",
        credit(_series()),
    )
