"""A logistic curve to drag over a whole wave."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.estimate import LogisticFit, fit_logistic
from epiwidgets.models.logistic import logistic
from epiwidgets.ui.words import day
from epiwidgets.widgets.charts import DATA, WINDOW, apart, credit, date_axis, reported
from epiwidgets.widgets.ranges import log_stops

from .counts import SERIES, first_wave

SIZE = ui.Slider("size", "Final size", 120_000, 60_000, 300_000, 1000)
RATE = ui.Slider("rate", "Early growth rate, per day", 0.2, 0.02, 0.3, 0.002)
INITIAL = ui.Slider(
    "initial", "Total on the first day", 14_000, 1, 200_000, stops=log_stops(1, 200_000, 20)
)
CONTROLS: Sequence[ui.Control] = [SIZE, RATE, INITIAL, SERIES]
GOOD_FIT = 0.04  # the typical miss that the task accepts, as a share of the last total
_GRIP_DAY = 18  # on the steep part, where the rate tells most


def miss(place: str, size: float, rate: float, initial: float) -> float:
    """Return a curve's mean miss of the running total, as shown: a share of the last total."""
    total = first_wave(place).total
    misses = logistic(np.arange(total.size), initial, rate, size) - total
    return round(float(np.abs(misses).mean() / total[-1]), 3)


@cache
def _computers_fit(place: str) -> LogisticFit:
    return fit_logistic(first_wave(place), method="cumulative")


def least_squares(place: str, **_: float) -> dict[str, Any]:
    """Return the controls at the computer's fit."""
    fit = _computers_fit(place)
    values = {"size": fit.size, "rate": fit.rate, "initial": fit.initial}
    return {"place": place} | {name: float(f"{value:.4g}") for name, value in values.items()}


COMPUTER = {"Let the computer fit": ui.Move(least_squares)}


def honest_fit_hint(place: str, size: float, rate: float, initial: float) -> str | None:
    """Return None for a close curve that ends no lower than what has been counted."""
    if size < first_wave(place).total[-1]:
        return "Your wave ends with fewer cases than had already been counted. Can that be?"
    if miss(place, size, rate, initial) < GOOD_FIT:
        return None
    return (
        "The size is possible, but the misses are too long. Leave no more room above the last dot "
        "than you must, and then balance the misses on the steep part against those after it."
    )


def drag_the_curve() -> ui.Lab:
    """Return Germany's first wave, with a curve to fit by hand or by computer."""
    title = "Germany’s first wave, by hand"
    return ui.Lab(
        title,
        CONTROLS,
        picture,
        show=["size", "rate"],
        moves=COMPUTER,
        keep=False,
        key="germanys-first-wave-by-hand-2",
    )


@cache
def _data(place: str) -> list[ui.Panel]:
    series = first_wave(place)
    total = ui.Axis("Total so far", 0, ui.round_up(1.6 * series.total[-1]), key="total")
    new = ui.Axis("New each day", 0, ui.round_up(1.4 * series.new.max()), key="new")
    dots = ui.Dots(series.dates, series.total, "Reported", DATA, size=4, still=True)
    across = date_axis(series)
    return [
        ui.Panel(across, total, [dots]),
        ui.Panel(across, new, [reported(series, "", column="Reported")]),
    ]


def picture(size: float, rate: float, initial: float, place: str) -> ui.Scene:
    """Return a curve over a wave's totals and daily counts, with a stroke for each miss."""
    if initial >= size:
        raise ValueError(
            "The total on the first day must be below the final size. Move either one."
        )
    series, (totals, daily) = first_wave(place), _data(place)
    dates, curve = series.dates, logistic(np.arange(-1, len(series)), initial, rate, size)
    strokes = apart(np.column_stack([series.total, curve[1:]])[::2])

    def height(rate: float) -> float:
        return size / (1 + (size / initial - 1) * math.exp(-rate * _GRIP_DAY))

    own = [
        ui.Line(
            dates[::2].repeat(3),
            strokes,
            "",
            ui.Style("orange", width=1.3),
            runs_off=True,
            column=None,
        ),
        ui.Line(dates, curve[1:], "", WINDOW, runs_off=True, column="Your curve"),
        ui.Handle("rate", "y", at=height, level=dates[_GRIP_DAY]),
        ui.Handle("size", "y", level=dates[-4]),
    ]
    new = ui.Line(dates, np.diff(curve), "", WINDOW, runs_off=True, column="Your curve")
    return ui.Scene(
        [
            ui.Panel(totals.x, totals.y, [*totals.marks, *own]),
            ui.Panel(daily.x, daily.y, [*daily.marks, new]),
        ],
        f"The typical miss is {miss(place, size, rate, initial):.1%} of the "
        f"{series.total[-1]:,.0f} counted by {day(dates[-1])}.",
        credit(series),
    )
