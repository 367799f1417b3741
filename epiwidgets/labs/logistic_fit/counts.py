"""The series that the lesson fits."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, load_dataset

_COUNTRIES = {
    "germany": "Germany",
    "israel": "Israel",
    "united-states": "USA",
    "ukraine": "Ukraine",
}
NAMES = {
    key + kind: f"{name}, {word}"
    for key, name in _COUNTRIES.items()
    for kind, word in (("", "cases"), ("-deaths", "deaths"))
}
SERIES = ui.Menu("place", "Counts", "germany", NAMES)
METHODS = {"daily": "Daily counts", "cumulative": "Running total"}
METHOD = ui.Menu("method", "Fit the curve to the", "daily", METHODS)
LAST_DAY = "2020-06-12"


@cache
def first_wave(place: str) -> CaseSeries:
    """Return the dates that the paper's first wave covers."""
    dates = ("2020-03-24", "2020-05-22") if place.startswith("israel") else ("2020-03-15", LAST_DAY)
    return load_dataset(place).between(*dates)


@cache
def spring(place: str) -> CaseSeries:
    """Return the counts from the day on which they passed 100 cases, or 10 deaths."""
    series = load_dataset(place)
    start = series.dates[np.argmax(series.total >= (10 if place.endswith("deaths") else 100))]
    return series.between(start, LAST_DAY)
