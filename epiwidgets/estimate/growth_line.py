"""The straight line through the logs of counts, each of which covers some days up to its end."""

import math
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.calendar import Days
from epiwidgets.estimate.search import Slopes, descend

# With no count below this, the fit is the line through the logs alone.
LARGE = 10


class Line(NamedTuple):
    """The log of one day's cases on day 0, their `rate`, and its `variance` and `freedom`."""

    log_level: float
    rate: float
    variance: float
    freedom: float


def line_through(ends: Floats, days: Days, cases: Floats) -> Line:
    """Return the line through the logs, or for small counts that of a regression of the counts."""
    return _blended(ends, days, cases, np.ones(cases.size), 1)


def line_by_weekday(ends: Floats, days: Days, cases: Floats, weekdays: Days) -> Line:
    """Return the line if each of the `weekdays`, numbered from 0, has a factor of its own."""
    sizes = np.bincount(weekdays)
    # The rate and the factors are found in turn. Each round leaves a quarter of the error at most,
    # if there are two whole weeks.
    factors = np.ones(cases.size)
    for _ in range(30):
        line = _blended(ends, days, cases, factors, sizes.size)
        fitted = np.exp(np.clip(line.log_level + over_days(line.rate, ends, days)[0], -100, 100))
        if cases.min() >= LARGE:
            found = np.exp(np.bincount(weekdays, np.log(cases / fitted)) / sizes)[weekdays]
        else:
            found = (np.bincount(weekdays, cases) / np.bincount(weekdays, fitted))[weekdays]
        found /= np.average(found, weights=days)
        settled, factors = np.abs(found / factors - 1).max() < 1e-6, found
        if settled:
            break
    # Only the days between two counts of one weekday tell the rate.
    within = ends - (np.bincount(weekdays, ends) / sizes)[weekdays]
    return line._replace(variance=line.variance * ends.var() / within.var())


def _blended(ends: Floats, days: Days, cases: Floats, factors: Floats, levels: int) -> Line:
    """Return the line under counts that are `factors` times it, with so many free `levels`."""
    freedom = cases.size - 1 - levels
    positive = np.where(cases > 0, cases, cases[cases > 0].min() / 2)
    line = _through_logs(ends, days, positive / factors, freedom)
    if (small := min((LARGE - cases.min()) / (LARGE - 1), 1)) > 0:
        counted = np.array(_by_counts(ends, days, cases, factors, line))
        line = Line(*(small * counted + (1 - small) * np.array(line)).tolist())
    return line._replace(freedom=freedom)


def over_days(rate: float, ends: Floats, days: Days) -> tuple[Floats, Floats]:
    """Return ln Σ exp(rate t) over the days t of each count, and its slope by the rate."""
    middles = ends - (days - 1) / 2
    if abs(rate) < 1e-7 or days.max(initial=1) == 1:
        return rate * middles + np.log(days), middles
    # The sum is exp(rate × middle) sinh(rate × days / 2) / sinh(rate / 2).
    size = abs(rate)
    wider = size * (days - 1) / 2 + np.log(np.expm1(-size * days) / math.expm1(-size))
    lean = (days / np.tanh(rate * days / 2) - 1 / math.tanh(rate / 2)) / 2
    return rate * middles + wider, middles + lean


def _through_logs(ends: Floats, days: Days, cases: Floats, freedom: int) -> Line:
    """Return the least-squares line, in which a count weighs as many days as it covers."""
    rate, weights = 0.0, days / days.sum()
    for _ in range(30):  # counts of equal length need one step
        shape, slope = over_days(rate, ends, days)
        misses, slope = np.log(cases) - shape, slope - weights @ slope
        spread = float(weights @ slope**2)
        rate += (change := float(weights @ (slope * misses)) / spread)
        if abs(change) < 1e-12:
            break
    level = float(weights @ misses)
    return Line(level, rate, float(weights @ (misses - level) ** 2) / freedom / spread, freedom)


def _by_counts(ends: Floats, days: Days, cases: Floats, factors: Floats, start: Line) -> Line:
    """Return the likeliest line if a count of mean μ has the variance μ + μ²/(k × its days)."""

    def means(at: Floats) -> tuple[Floats, Floats]:
        shape, slope = over_days(at[1], ends, days)
        mean = factors * np.exp(np.clip(at[0] + shape, -100, 100))
        return mean, np.array([np.ones(ends.size), slope])

    def slopes(at: Floats) -> Slopes:
        mean, gradient = means(at)
        cost = (cases + k) @ np.log1p(mean / k) - cases @ np.log(mean)
        damped = gradient * (k / (mean + k))
        return float(cost), damped @ (mean - cases), (damped * mean) @ gradient.T

    at, limit = np.array(start[:2]), np.array([700, 40.0])
    for _ in range(3):
        k = days * _dispersion(cases, means(at)[0], days, start.freedom)
        at, _, curvature = descend(slopes, at, -limit, limit, 1e-10)
    # Numbers in an unknown unit may scatter less than counts do, which narrows the interval.
    mean = means(at)[0]
    scatter = min(float(((cases - mean) ** 2 / mean).sum()) / start.freedom, 1)
    return Line(at[0], at[1], scatter * float(np.linalg.pinv(curvature)[1, 1]), start.freedom)


def _dispersion(cases: Floats, means: Floats, days: Days, freedom: float) -> float:
    """Return the k at which the misses are as large as expected: Pearson's χ² is `freedom`."""
    squares, each, excess = (cases - means) ** 2 / means, means / days, 0.0
    for _ in range(40):  # Newton's method on 1/χ², which is nearly straight in 1/k
        parts = squares / (1 + excess * each)
        if (total := parts.sum()) <= 1.0001 * freedom:
            break
        excess += (total / freedom - 1) * total / (parts @ (each / (1 + excess * each)))
    return 1 / min(max(excess, 1e-12), 20)
