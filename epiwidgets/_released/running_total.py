"""The growth that Boyarintsev and others (2020) read off the running total, for lesson 6."""

import math

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.estimate.counts import require_daily


def _totals(series: CaseSeries, method: str, days: int) -> Floats:
    require_daily(series, method)
    if len(series) <= days:
        raise DataError(
            f"There are too few days: {method} needs {days + 1}, and these are {len(series)}."
        )
    if series.total.min() <= 0:
        raise DataError(
            f"The total must be above 0 for {method}. Start on or after the first case."
        )
    return series.total


def weekly_growth(series: CaseSeries) -> Floats:
    """Return λ = (I(7i)/I(7i - 7))^(1/7) - 1 for each whole week from the first date."""
    totals = _totals(series, "weekly growth", 7)[::7]
    return (totals[1:] / totals[:-1]) ** (1 / 7) - 1


def back_to_first_case(series: CaseSeries) -> tuple[float, float]:
    """Return the total's daily growth λ, and the days before the first date at which it was 1."""
    totals = _totals(series, "the way back to the first case", 1)
    rate = float(np.log(totals[-1] / totals[0])) / (totals.size - 1)
    if rate <= 0:
        raise DataError("The total does not grow on these dates. Choose dates from its early rise.")
    return math.expm1(rate), math.log(totals[0]) / rate
