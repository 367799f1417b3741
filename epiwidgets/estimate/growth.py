"""The rate at which new cases grow or fall."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats
from epiwidgets._results import ShownAsTable, frame
from epiwidgets._special import stdtrit
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Days
from epiwidgets.data.dates import as_dates, name_dates
from epiwidgets.data.diagnosis.units import common_unit
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.data.notes import Note
from epiwidgets.estimate.counts import usable_counts
from epiwidgets.estimate.growth_line import line_by_weekday, line_through, over_days
from epiwidgets.estimate.waves import turns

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
    _freedom: float = field(default=math.inf, repr=False)  # of Student's t in the interval

    @property
    def doubling_interval(self) -> tuple[float, float] | None:
        """The 95% interval for `doubling_time`, or None if the counts may be level."""
        low, high = self.interval
        return None if low <= 0 <= high else (math.log(2) / high, math.log(2) / low)

    def new(self, dates: ArrayLike) -> Floats:
        """Return the fitted count for each date: a week's worth for a weekly series."""
        ends, days = self._series.calendar.covering(as_dates("dates", np.ravel(dates)))
        log_sum = over_days(self.rate, ends.astype(float) - self._middle, days)[0]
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


def fit_growth(series: SeriesLike) -> GrowthFit:
    """Fit a straight line to the log of new cases, by least squares. The rate is per day.

    A small count's log is wild, and zero has none. So as the smallest count falls from 10 to 1,
    the result moves over evenly to that of a negative-binomial regression. Counts are first divided
    by their common unit, so that rates give the same answer as the cases behind them. Where the
    counts follow a weekly rhythm, each weekday is compared only with itself.
    """
    series = as_series(series)
    unit = common_unit(series.new)
    counts = usable_counts(series, "a growth rate", least=3, unit=_one_case(series.new, unit))
    known = counts.known
    ends, days, cases = counts.ends[known], counts.days[known], counts.values[known] / unit
    cases[cases < 1e-6] = 0  # far below the unit, which is then only rounding
    notes = list(counts.notes)
    if not known.all():
        notes.append(f"The line leaves out {name_dates(counts.dates[~known])}.")
    if np.count_nonzero(cases) < 3:
        raise DataError(
            "There are too few dates with cases: a growth rate needs 3, and these have "
            f"{np.count_nonzero(cases)}. Use a longer stretch."
        )
    weekdays = _weekdays(ends, days, cases) if counts.diagnosis.has_rhythm else None
    middle = float(ends.mean())
    ends = ends - middle
    if weekdays is None:
        line = line_through(ends, days, cases)
    else:
        line = line_by_weekday(ends, days, cases, weekdays)
        notes.append("Each weekday is compared only with the same weekday in other weeks.")
    if not cases.all():
        notes.append(
            f"There are no cases on {name_dates(counts.dates[known][cases == 0])}. Zero has "
            "no logarithm, so the rate comes from a method for counts (Poisson, with more scatter)."
        )
    fitted = line.log_level + over_days(line.rate, ends, days)[0]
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
    margin = float(stdtrit(line.freedom, 0.975)) * math.sqrt(line.variance)
    if abs(rate) <= margin and len(found) <= 2:
        notes.append("The interval includes no growth, so a doubling time cannot be told.")
    return GrowthFit(
        rate,
        (rate - margin, rate + margin),
        math.log(2) / rate if rate else math.inf,
        tuple(notes),
        middle + float(series.dates[0].astype(float)),
        line.log_level + math.log(unit),
        series,
        line.freedom,
    )


def _one_case(values: Floats, unit: float) -> float | None:
    """Return the unit if whole numbers are clearly counts that were multiplied up, and else None.

    A few round numbers share a factor too, but their chance is not that of so few cases.
    """
    positive = np.unique(values[values > 0])
    like_few_cases = positive.size >= 4 and positive[0] == unit
    return unit if unit > 1 and (positive.size >= 8 or like_few_cases) else None


def _weekdays(ends: Floats, days: Days, cases: Floats) -> Days | None:
    """Return a number for each count's weekday, or None if too few weekdays come twice."""
    _, weekdays = np.unique(ends % 7 + 7 * days, return_inverse=True)
    kinds = int(weekdays.max()) + 1
    if kinds == 1 or cases.size < kinds + 4 or not np.bincount(weekdays, cases).all():
        return None
    return weekdays
