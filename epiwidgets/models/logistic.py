"""The logistic curve: growth at a steady rate that slows as the total nears a fixed size."""

import math

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, number, numbers, refusal


def logistic(t: ArrayLike, initial: float, rate: float, size: float) -> Floats:
    """Return the running total N / (1 + (N/n0 - 1) exp(-rate t)), with t in days.

    n0 is `initial`, the total on day 0, and N is `size`. An infinite size gives n0 exp(rate t).
    """
    days = numbers("t", t)
    initial, rate = number("initial", initial, 0, above=True), number("rate", rate, 0, above=True)
    with np.errstate(over="ignore"):
        if isinstance(size, float) and size == math.inf:
            return initial * np.exp(rate * days)
        return size / (1 + np.exp(rate * (logistic_peak(initial, rate, size) - days)))


def logistic_peak(initial: float, rate: float, size: float) -> float:
    """Return the day of most new cases, ln(N/n0 - 1) / rate, when the total is half of N."""
    initial, rate = number("initial", initial, 0, above=True), number("rate", rate, 0, above=True)
    size = number("size", size, initial, above=True)
    return (math.log(size - initial) - math.log(initial)) / rate


def size_from_peak(initial: float, rate: float, peak_day: float) -> float:
    """Return Khazan's shortcut N = n0 exp(rate t_max), which is short of the exact size by n0."""
    initial, rate = number("initial", initial, 0, above=True), number("rate", rate, 0, above=True)
    log_size = math.log(initial) + rate * number("peak_day", peak_day, 0)
    if log_size > 700:
        raise refusal("peak_day", peak_day, "early enough to give a finite size at this rate")
    return math.exp(log_size)
