"""The five indicators of exponential growth, from Blagoveshchensky (2020)."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from epiwidgets._checks import Floats
from epiwidgets._results import read_only
from epiwidgets.data import CaseSeries


@dataclass(frozen=True, eq=False)
class Indicators:
    """One value for each day τ, from the new cases n and the total N; NaN where undefined."""

    growth: Floats  # λ, the slope of ln N over the 10 days that end on τ
    recent_growth: Floats  # λ′, the same over 5 days
    coming_growth: Floats  # λ̂, the same over the 7 days that start on τ
    correlation: Floats  # r, of n(t) with N(t − 1) over the 10 days that end on τ
    correlation_trend: Floats  # d, the slope of r over the 5 days that start on τ


def shifted(values: np.ndarray, days: int, beyond: object) -> np.ndarray:
    """Return for each day the value `days` later, and `beyond` past either end."""
    padding = np.full(abs(days), beyond)
    if days >= 0:
        return np.concatenate([values, padding])[days:]
    return np.concatenate([padding, values])[:days]


def _centred(values: Floats, days: int) -> Floats:
    """Return a row for each day: the values of the days that end on it, less their mean."""
    rows = sliding_window_view(np.append(np.full(days - 1, np.nan), values), days)
    rows = rows - rows[:, :1]  # so that constant values give exact zeros
    return rows - rows.mean(axis=1, keepdims=True)


def _slope(values: Floats, days: int) -> Floats:
    t = np.arange(days) - (days - 1) / 2
    return (_centred(values, days) * t).sum(axis=1) / (t @ t)


def indicators(series: CaseSeries) -> Indicators:
    """Return the indicators. Each needs all of its days reported, and a total above 0."""
    new, total = series.new, series.total
    log_total = np.log(np.where((total > 0) & ~np.isnan(new), total, np.nan))
    new = np.where(series.days == 1, new, np.nan)  # a count that covers a gap is no day's own
    n, before = _centred(new, 10), _centred(total - new, 10)
    spread = np.sqrt((n**2).sum(axis=1)) * np.sqrt((before**2).sum(axis=1))
    r = (n * before).sum(axis=1) / np.where(spread > 0, spread, np.nan)
    found = (
        _slope(log_total, 10),
        _slope(log_total, 5),
        shifted(_slope(log_total, 7), 6, np.nan),
        r,
        shifted(_slope(r, 5), 4, np.nan),
    )
    return Indicators(*map(read_only, found))
