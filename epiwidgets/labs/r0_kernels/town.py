"""A made-up town, whose counts have one low holiday and one week of missed cases."""

from functools import cache

import numpy as np

from epiwidgets.data import CaseSeries

TOWN = "town"  # its key among the places
TOWN_LABEL = "Made-up town"
TOWN_GROWTH = 0.18  # a day, at first
_GROWTH_FROM = {"2020-03-04": TOWN_GROWTH, "2020-04-21": 0.03, "2020-05-22": -0.03}
_COUNTED = {("2020-04-25", "2020-04-25"): 0.45, ("2020-06-04", "2020-06-10"): 0.4}
_SCATTER = 0.04


@cache
def town() -> CaseSeries:
    """Return the town's counts until the end of June."""
    dates = np.arange("2020-03-04", "2020-07-01", dtype="datetime64[D]")
    growth = np.zeros(dates.size)
    for since, daily in _GROWTH_FROM.items():
        growth[dates >= np.datetime64(since)] = daily
    cases = np.cumprod(1 + growth) * np.random.RandomState(4).lognormal(0, _SCATTER, dates.size)
    for (first, last), share in _COUNTED.items():
        cases[(dates >= np.datetime64(first)) & (dates <= np.datetime64(last))] *= share
    return CaseSeries(dates, cases.round(), cumulative=False, credit="These counts are made up.")
