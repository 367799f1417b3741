"""The rate at which new cases grow or fall."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats
from epiwidgets._results import ShownAsTable
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.estimate.counts import name_dates, usable_counts


@dataclass(frozen=True)
class GrowthFit(ShownAsTable):
    """New cases follow exp(rate × days), and `interval` holds the rate with 95% confidence.

    `doubling_time` is ln 2 / rate in days: negative when cases halve, and inf when they are level.
    """

    rate: float
    interval: tuple[float, float]
    doubling_time: float
    notes: tuple[str, ...]
    _middle: float = field(repr=False)  # days since 1970
    _log_level: float = field(repr=False)  # at the middle

    def new(self, dates: ArrayLike) -> Floats:
        """Return the fitted count for each date."""
        days = np.asarray(dates, "datetime64[D]").astype(float) - self._middle
        return np.exp(np.minimum(self._log_level + self.rate * days, 700))


def fit_growth(series: CaseSeries) -> GrowthFit:
    """Fit a straight line to the log of new cases, by least squares.

    Zero has no log, and leaving zeros out would flatten the line. A series with any is fitted by
    Poisson regression instead, with an interval widened by the scatter that is seen.
    """
    from scipy.special import stdtrit

    counts = usable_counts(series, "a growth rate", least=3)
    dates, cases, notes = (
        series.dates[counts.known],
        counts.values[counts.known],
        list(counts.notes),
    )
    if not counts.known.all():
        notes.append(f"The line leaves out {name_dates(series.dates[~counts.known])}.")
    if np.count_nonzero(cases) < 3:
        raise DataError(
            "There are too few dates with cases: a growth rate needs 3, and these have "
            f"{np.count_nonzero(cases)}. Use a longer stretch."
        )
    middle = dates.astype(float).mean()
    days = dates.astype(float) - middle
    if cases.all():
        rate, level = float(days @ np.log(cases) / (days @ days)), float(np.log(cases).mean())
        misses = np.log(cases) - level - rate * days
        variance = float(misses @ misses / (days.size - 2) / (days @ days))
    else:
        rate, level, variance = _poisson(days, cases)
        misses = np.log1p(cases) - np.log1p(np.exp(level + rate * days))
        notes.append(
            f"There are no cases on {name_dates(dates[cases == 0])}. Zero has no logarithm, so "
            "the rate comes from a method that allows zeros (Poisson regression)."
        )
    if days.size >= 14 and misses.std() > 0.25 and misses[1:] @ misses[:-1] > 0.7 * misses @ misses:
        notes.append(
            "The counts bend away from one steady rate, so the interval is too narrow. Choose a "
            "shorter stretch."
        )
    rate = 0.0 if abs(rate) < 1e-12 else rate
    margin = float(stdtrit(days.size - 2, 0.975)) * math.sqrt(variance)
    doubling = math.log(2) / rate if rate else math.inf
    return GrowthFit(
        rate, (rate - margin, rate + margin), doubling, tuple(notes), middle, float(level)
    )


def _poisson(days: Floats, cases: Floats) -> tuple[float, float, float]:
    """Return the rate, the log level on day 0 and the rate's quasi-Poisson variance."""

    def shares(rate: float) -> Floats:
        weights = np.exp(rate * days - (rate * days).max())
        return weights / weights.sum()

    # The best rate gives the curve the same mean day as the cases, and that mean only rises.
    total = cases.sum()
    low, high, mean_day = -40.0, 40.0, cases @ days / total
    for _ in range(60):
        rate = (low + high) / 2
        low, high = (rate, high) if shares(rate) @ days < mean_day else (low, rate)
    fitted = total * shares(rate)
    scatter = ((cases - fitted) ** 2 / np.maximum(fitted, 1e-9)).sum() / (days.size - 2)
    level = math.log(fitted.max()) - rate * days[fitted.argmax()]
    return rate, level, max(float(scatter), 1) / max(float(fitted @ (days - mean_day) ** 2), 1e-12)
