"""The fit as it stood on a day of the spring of 2020."""

from functools import lru_cache

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, DataError, load_dataset
from epiwidgets.estimate import LogisticFit, fit_logistic
from epiwidgets.ui.words import day, number
from epiwidgets.widgets.charts import DATA, credit, date_axis, reported
from epiwidgets.widgets.logistic_fit import panels as logistic_fit_panels
from epiwidgets.widgets.logistic_fit import sentence as logistic_fit_sentence
from epiwidgets.widgets.logistic_fit import totals

from .counts import LAST_DAY, METHOD, METHODS, SERIES, spring

TITLE = "What could you have known?"
_CONTROLS = [
    ui.DateSlider("today", "Today is", "2020-03-16", "2020-03-10", LAST_DAY),
    ui.Switch("reveal", "Reveal what happened next"),
    SERIES,
    METHOD,
    ui.Switch("log", "Log scale"),
]
_ROOM = 1.3  # times the last total, on its axis
_OVER = 0.1  # of its worst week: a wave that has fallen this far has nearly its final size


@lru_cache(400)
def fit_on(today: str, place: str = "germany", method: str = "daily") -> LogisticFit:
    """Return the fit that could have been made on one day."""
    series = spring(place)
    if np.datetime64(today) < series.dates[6]:
        raise DataError(
            f"This wave has hardly begun. Move today to {day(series.dates[6])} or later."
        )
    return fit_logistic(series.between(end=today), method=method)


def times_as_wide(today: str, place: str) -> float:
    """Return the width of the interval from daily counts over that from the running total."""
    daily, total = (np.ptp(fit_on(today, place, method).size_interval) for method in METHODS)
    return float(daily / total)


def what_you_knew() -> ui.Lab:
    """Return the fit on a chosen day, with the future hidden."""
    return ui.Lab(
        TITLE,
        _CONTROLS,
        _forecast,
        show=["today", "place", "method", "reveal", "log"],
        keep=False,
        formerly="what-could-you-have-known-2",
        key="what-could-you-have-known-5",
    )


def _forecast(today: str, reveal: bool, place: str, method: str, log: bool) -> ui.Scene:
    series = spring(place)
    try:
        fit = fit_on(today, place, method)
    except DataError as error:
        return ui.Scene(_no_curve(place, today), str(error), credit(series))
    known = series.between(end=today)
    panels = logistic_fit_panels(series, known, fit, fit.forecast(14), reveal, log, room=_ROOM)
    sentence = logistic_fit_sentence(fit)
    if fit.peak_date is not None:
        sentence += f" The fitted peak is on {day(fit.peak_date)}."
    if reveal:
        sentence += f" {_outcome(series, fit)}"
    return ui.Scene(panels, sentence, credit(series))


def _no_curve(place: str, today: str) -> list[ui.Panel]:
    series = load_dataset(place)
    known = series.between(end=max(np.datetime64(today), series.dates[0]))
    across = date_axis(series.between("2020-03-01", LAST_DAY))
    total = ui.Axis("Total so far", 0, ui.round_up(_ROOM * spring(place).total[-1]), key="total")
    daily = ui.Axis("New each day", 0, ui.round_up(1.4 * spring(place).new.max()), key="new")
    bars = reported(known, "", still=False, column="Known")
    return [
        ui.Panel(across, total, [totals(known, "Known", DATA)]),
        ui.Panel(across, daily, [bars, ui.Rule("Today", x=today), ui.Handle("today")]),
    ]


def _outcome(series: CaseSeries, fit: LogisticFit) -> str:
    """Return what came. Only a wave that had ended is scored against the interval."""
    last, (low, high) = series.total[-1], fit.size_interval
    weeks = np.convolve(series.new, np.ones(7) / 7, "valid")
    date = day(LAST_DAY)
    if weeks[-1] > _OVER * weeks.max():
        return (
            f"By {date} the count was {last:,.0f} and still growing by "
            f"{number(round(weeks[-1]), 2)} a day: no final size yet."
        )
    if low <= last <= high:
        return f"By {date} the count was {last:,.0f}, inside the interval."
    if last > high:
        return f"By {date} the count was {last:,.0f}, above the interval."
    return f"By {date} the count was {last:,.0f}, below the interval."
