"""R through 2020, worked back from real counts."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import load_dataset
from epiwidgets.estimate.contact_rate import contact_rate
from epiwidgets.ui.words import day, percent
from epiwidgets.widgets.charts import LIMIT, WINDOW, credit, date_axis, reported

from .lockdown import PERIOD

_R = ui.Axis("People each case infects, R", 0, 3.5, key="r")


def worked_back() -> ui.Lab:
    """Return the R that a country's counts imply."""
    places = {
        "germany": "Germany",
        "israel": "Israel",
        "italy": "Italy",
        "united-kingdom": "UK",
        "japan": "Japan",
        "moscow": "Moscow",
    }
    controls = [
        ui.DateSlider("date", "Read off the week to", "2020-04-25", "2020-03-28", "2020-10-19"),
        ui.Menu("place", "Place", "germany", places),
    ]
    return ui.Lab(
        "Behaviour, worked back from the counts",
        controls,
        _worked_back,
        keep=False,
        key="behaviour-worked-back-from-the-counts",
    )


@cache
def weekly_r(place: str) -> Floats:
    """Return R = p × period × the share susceptible, averaged over the week to each day."""
    series = load_dataset(place)
    assert series.population is not None
    susceptible = 1 - (series.total - series.new) / series.population
    daily = contact_rate(series, PERIOD).p * PERIOD * susceptible
    return np.convolve(daily, np.ones(7) / 7)[: daily.size]


def _worked_back(date: str, place: str) -> ui.Scene:
    whole = load_dataset(place)
    series, r = whole.between("2020-03-22"), weekly_r(place)
    assert whole.population is not None
    at = int(whole.dates.searchsorted(np.datetime64(date)))
    marks = [
        ui.Line(series.dates, r[-len(series) :], "", WINDOW, still=True, runs_off=True),
        ui.Rule("R = 1", LIMIT, y=1, still=True),
        ui.Rule(x=date),
        ui.Dots([date], [r[at]], "", WINDOW, size=10, column=None),
        ui.Handle("date", level=3.2),
    ]
    return ui.Scene(
        [
            ui.Panel(
                date_axis(series),
                ui.Axis("New cases each day", key="new-cases"),
                [reported(series, ""), ui.Rule(x=date)],
            ),
            ui.Panel(date_axis(series), _R, marks),
        ],
        f"In the week to {day(date)}, a case infected {r[at] / PERIOD:.3f} people a day. Over its "
        f"ten days, that makes R = {r[at]:.2f}. By then "
        f"{percent(whole.total[at] / whole.population, 2)} of people had been counted as cases.",
        credit(series),
    )
