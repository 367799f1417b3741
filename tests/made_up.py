"""Invented series and files for the tests."""

from pathlib import Path

import numpy as np

import epiwidgets as ew

MONDAY = np.datetime64("2020-03-02")
INPUTS = Path(__file__).with_name("inputs")


def daily(values, step=1, **details):
    return ew.CaseSeries(MONDAY + step * np.arange(len(values)), values, **details)


def small(name, **arguments):
    return ew.read_cases(INPUTS / f"{name}.csv", **arguments)


def says(result, words):
    return any(words in note for note in result.notes)


def summed(new, how):
    """Return daily counts from `MONDAY` by month, by so many days, or as a total on these days."""
    dates, total = MONDAY + np.arange(len(new)), np.cumsum(new)
    if isinstance(how, str):
        last = np.flatnonzero(np.diff(dates.astype("datetime64[M]")).astype(int))
        return ew.CaseSeries(dates[last[1:]], np.diff(total[last]), step=how, cumulative=False)
    if isinstance(how, int):
        last = np.arange(how - 1, len(new), how)
        sums = np.diff(total[last], prepend=0)
        return ew.CaseSeries(dates[last], sums, step=how, cumulative=False)
    return ew.CaseSeries(dates[how], total[how], step=1, cumulative=True)


def outbreak(rng, kernel, r, days, first, k=np.inf):
    """Return the days' cases when each infects `r(day)` on average, with dispersion `k`."""
    weights = kernel.daily_weights()
    new, pressure = np.zeros(days), np.zeros(days + weights.size + 1)
    for day in range(days):
        new[day] = rng.poisson(r(day) * pressure[day]) if day else first
        strength = rng.gamma(k * new[day], 1 / k) if k < np.inf else new[day]
        pressure[day + 1 : day + 1 + weights.size] += strength * weights
    return new
