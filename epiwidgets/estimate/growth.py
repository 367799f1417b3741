"""The rate at which new cases grow or fall."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats
from epiwidgets._results import ShownAsTable, frame
from epiwidgets._special import stdtrit
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Days
from epiwidgets.data.dates import as_dates
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.data.notes import Note
from epiwidgets.estimate.counts import name_dates, usable_counts
from epiwidgets.estimate.search import Slopes, descend
from epiwidgets.estimate.waves import turns

# With no count below this, the fit is the line through the logs alone.
LARGE = 10
_ONE_DAY = CaseSeries(["1970-01-01"], [math.nan])  # for a fit that is made by hand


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
    _log_level: float = field(repr=False)  # of one day's cases, at the middle
    _series: CaseSeries = field(default=_ONE_DAY, repr=False)

    @property
    def doubling_interval(self) -> tuple[float, float] | None:
        """The 95% interval for `doubling_time`, or None if the counts may be level."""
        low, high = self.interval
        return None if low <= 0 <= high else (math.log(2) / high, math.log(2) / low)

    def new(self, dates: ArrayLike) -> Floats:
        """Return the fitted count for each date: a week's worth for a weekly series."""
        ends, days = self._series.calendar.covering(as_dates("dates", np.ravel(dates)))
        log_sum = _over_days(self.rate, ends.astype(float) - self._middle, days)[0]
        return np.exp(np.minimum(self._log_level + log_sum, 700)).reshape(np.shape(dates))[()]

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date, of the `reported` and the `fitted` new cases."""
        dates = self._series.dates
        return frame("date", dates, {"reported": self._series.new, "fitted": self.new(dates)})

    def _rows(self) -> dict[str, object]:
        doubling = "cannot be told"
        if within := self.doubling_interval:
            doubling = "{:.3g} days ({:.3g} to {:.3g})".format(self.doubling_time, *within)
        return {
            "rate": self.rate,
            "95% interval": "{:.3g} to {:.3g}".format(*self.interval),
            "doubling time": doubling,
            "notes": " ".join(self.notes) or None,
        }


class _Line(NamedTuple):
    log_level: float
    rate: float
    variance: float  # of the rate


def fit_growth(series: SeriesLike) -> GrowthFit:
    """Fit a straight line to the log of new cases, by least squares. The rate is per day.

    A small count's log is wild, and zero has none. So as the smallest count falls from 10 to 1,
    the result moves over evenly to that of a negative-binomial regression.
    """
    series = as_series(series)
    counts = usable_counts(series, "a growth rate", least=3)
    known = counts.known
    ends, days, cases = counts.ends[known], counts.days[known], counts.values[known]
    notes = list(counts.notes)
    if not known.all():
        notes.append(f"The line leaves out {name_dates(counts.dates[~known])}.")
    if np.count_nonzero(cases) < 3:
        raise DataError(
            "There are too few dates with cases: a growth rate needs 3, and these have "
            f"{np.count_nonzero(cases)}. Use a longer stretch."
        )
    middle = float(ends.mean())
    ends = ends - middle
    line = _through_logs(ends, days, np.where(cases > 0, cases, cases[cases > 0].min() / 2))
    if (small := min((LARGE - cases.min()) / (LARGE - 1), 1)) > 0:
        counted = np.array(_by_counts(ends, days, cases, line))
        line = _Line(*(small * counted + (1 - small) * np.array(line)).tolist())
    if not cases.all():
        notes.append(
            f"There are no cases on {name_dates(counts.dates[known][cases == 0])}. Zero has "
            "no logarithm, so the rate comes from a method for counts (Poisson, with more scatter)."
        )
    fitted = line.log_level + _over_days(line.rate, ends, days)[0]
    misses = np.log1p(cases) - np.logaddexp(0, fitted)
    streaks = ends.size >= 14 and misses[1:] @ misses[:-1] > 0.7 * misses @ misses
    if len(found := turns(counts)) > 2:
        way = "fall and then rise" if found[0].top else "rise and then fall"
        turn = counts.dates[found[1].row]
        text = (
            f"The counts {way}, so they bend away from any one rate. Choose dates on one side of "
            f"{turn}."
        )
        notes.append(Note(text, "turning"))
    elif streaks and misses.std() > 0.25:
        text = (
            "The counts bend away from one steady rate, so the interval is too narrow. Choose a "
            "shorter stretch."
        )
        notes.append(Note(text, "bending"))
    rate = 0.0 if abs(line.rate) < 1e-12 else line.rate
    margin = float(stdtrit(ends.size - 2, 0.975)) * math.sqrt(line.variance)
    if abs(rate) <= margin and len(found) <= 2:
        notes.append("The interval includes no growth, so a doubling time cannot be told.")
    return GrowthFit(
        rate,
        (rate - margin, rate + margin),
        math.log(2) / rate if rate else math.inf,
        tuple(notes),
        middle + float(series.dates[0].astype(float)),
        line.log_level,
        series,
    )


def _over_days(rate: float, ends: Floats, days: Days) -> tuple[Floats, Floats]:
    """Return ln Σ exp(rate t) over the days t of each count, and its slope by the rate."""
    middles = ends - (days - 1) / 2
    if abs(rate) < 1e-7 or days.max(initial=1) == 1:
        return rate * middles + np.log(days), middles
    # The sum is exp(rate × middle) sinh(rate × days / 2) / sinh(rate / 2).
    size = abs(rate)
    wider = size * (days - 1) / 2 + np.log(np.expm1(-size * days) / math.expm1(-size))
    lean = (days / np.tanh(rate * days / 2) - 1 / math.tanh(rate / 2)) / 2
    return rate * middles + wider, middles + lean


def _through_logs(ends: Floats, days: Days, cases: Floats) -> _Line:
    """Return the least-squares line, in which a count weighs as many days as it covers."""
    rate, weights = 0.0, days / days.sum()
    for _ in range(30):  # counts of equal length need one step
        shape, slope = _over_days(rate, ends, days)
        misses, slope = np.log(cases) - shape, slope - weights @ slope
        spread = float(weights @ slope**2)
        rate += (change := float(weights @ (slope * misses)) / spread)
        if abs(change) < 1e-12:
            break
    level = float(weights @ misses)
    return _Line(level, rate, float(weights @ (misses - level) ** 2) / (ends.size - 2) / spread)


def _by_counts(ends: Floats, days: Days, cases: Floats, start: _Line) -> _Line:
    """Return the likeliest line if a count of mean μ has the variance μ + μ²/(k × its days)."""

    def means(at: Floats) -> tuple[Floats, Floats]:
        shape, slope = _over_days(at[1], ends, days)
        return np.exp(np.clip(at[0] + shape, -100, 100)), np.array([np.ones(ends.size), slope])

    def slopes(at: Floats) -> Slopes:
        mean, gradient = means(at)
        cost = (cases + k) @ np.log1p(mean / k) - cases @ np.log(mean)
        damped = gradient * (k / (mean + k))
        return float(cost), damped @ (mean - cases), (damped * mean) @ gradient.T

    at, limit = np.array(start[:2]), np.array([700, 40.0])
    for _ in range(3):
        k = days * _dispersion(cases, means(at)[0], days)
        at, _, curvature = descend(slopes, at, -limit, limit, 1e-10)
    return _Line(at[0], at[1], float(np.linalg.pinv(curvature)[1, 1]))


def _dispersion(cases: Floats, means: Floats, days: Days) -> float:
    """Return the k at which the misses are as large as they should be: Pearson's χ² is n - 2."""
    squares, each, excess = (cases - means) ** 2 / means, means / days, 0.0
    for _ in range(40):  # Newton's method on 1/χ², which is nearly straight in 1/k
        parts = squares / (1 + excess * each)
        if (total := parts.sum()) <= 1.0001 * (cases.size - 2):
            break
        excess += (total / (cases.size - 2) - 1) * total / (parts @ (each / (1 + excess * each)))
    return 1 / min(max(excess, 1e-12), 20)
