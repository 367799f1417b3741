"""Fit one logistic curve to a series: how large will the wave be, and can that be told yet?"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from epiwidgets._checks import Floats, refusal, whole_number
from epiwidgets._results import ShownAsTable, frame, read_only
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import Dates
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.logistic.classic import LeastSquares
from epiwidgets.estimate.logistic.curve import (
    FASTEST,
    Rows,
    clearly_misses,
    rows_to_fit,
)
from epiwidgets.estimate.logistic.profile import Profile
from epiwidgets.estimate.waves import blocks

POOR_FIT = (
    "One logistic curve does not fit these counts well, so do not rely on its numbers. There may "
    "be several waves, a fall that is slower than the rise, or quiet months at either end."
)
SEVERAL_WAVES = "These dates hold several waves, and the curve describes one. Fit each by itself."
# Counts outrun a curve only by more than this many standard deviations of their own noise.
_SURE = 2.5
_NOISE_ROWS = 6  # the fewest from which that noise is measured
METHODS = ("daily", "cumulative")


@dataclass(frozen=True, eq=False)
class Forecast(ShownAsTable):
    """The running total expected on `dates`, with a 95% band from `low` to `high`.

    Like a fit's size, it includes the cases that the curve puts on unreported dates.
    """

    dates: Dates
    total: Floats
    low: Floats
    high: Floats
    notes: tuple[str, ...] = ()
    _series: CaseSeries | None = field(default=None, repr=False)
    _unreported: float = field(default=0.0, repr=False)  # in the totals, and not in the series

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date, of `total`, `low` and `high`."""
        return frame("date", self.dates, {"total": self.total, "low": self.low, "high": self.high})


@dataclass(frozen=True, eq=False)
class LogisticFit(ShownAsTable):
    """A curve N / (1 + (N/n0 - 1) exp(-rate t)), with t in days from the first date.

    `initial` is n0 and `size` is N, the final total with the counts before the first date, and
    with the cases that the curve puts on unreported dates.
    Unless `bounded`, the size and the upper end of its 95% `size_interval` are infinite.
    `peak_day` and `peak_date` are None then, and also if the peak came before the first date.
    `reported` is the total that has been reported so far.
    """

    method: str
    initial: float
    rate: float
    size: float
    size_interval: tuple[float, float]
    reported: float
    bounded: bool
    peak_day: float | None
    peak_date: np.datetime64 | None
    notes: tuple[str, ...]
    _found: Profile | LeastSquares = field(repr=False)

    @property
    def curve_interval(self) -> tuple[float, float]:
        """The 95% interval for the curve's own N, which the counts may overshoot by chance."""
        low, high = self._found.interval
        return min(low, self.size_interval[0]), high if self.bounded else math.inf

    def total(self, dates: object) -> Floats:
        """Return the fitted running total on any dates. It stops at the population."""
        rows = self._found.rows
        return np.minimum(self._found.curve.total(rows.covering(dates)[0]), rows.population)

    def new(self, dates: object) -> Floats:
        """Return the fitted new cases on any dates: a week's worth for a weekly series."""
        rows = self._found.rows
        new = self._found.curve.new(*rows.covering(dates))
        return np.minimum(new, rows.population)

    def forecast(self, days: int = 14) -> Forecast:
        """Return the running total for the days after the last date; weeks for a weekly series.

        The band holds only if the epidemic is logistic, and real ones are not.
        """
        rows = self._found.rows
        count = math.ceil(whole_number("days", days, 1, 3650) / rows.calendar.step)
        last = rows.first + np.timedelta64(int(rows.last) - rows.calendar.ahead, "D")
        dates = rows.calendar.dates_after(last, np.arange(1, count + 1))
        curves = self._found.forecast(rows.covering(dates)[0] - rows.last)
        total, low, high = (read_only(np.minimum(curve, rows.population)) for curve in curves)
        unreported = float(rows.unreported.lacking(self._found.curve).sum())
        return Forecast(read_only(dates), total, low, high, self.notes, rows.series, unreported)

    def to_frame(self) -> Any:
        """Return a DataFrame by date, of the new cases and totals, reported and fitted."""
        series = self._found.rows.series
        columns = {
            "reported": series.new,
            "fitted": self.new(series.dates),
            "reported_total": series.total,
            "fitted_total": self.total(series.dates),
        }
        return frame("date", series.dates, columns)

    def _rows(self) -> dict[str, object]:
        low, high = self.size_interval
        return {
            "method": self.method,
            "initial": self.initial,
            "rate": self.rate,
            "size": f"{self.size:,.0f}" if self.bounded else "cannot be told yet",
            "95% interval": f"{low:,.0f} " + (f"to {high:,.0f}" if self.bounded else "or more"),
            "peak": self.peak_date,
            "notes": " ".join(self.notes) or None,
        }


def fit_logistic(series: SeriesLike, method: str = "daily") -> LogisticFit:
    """Fit a logistic curve to counts of any length. The rate is per day.

    "daily" maximises a negative-binomial likelihood of the new counts, with a profile interval.
    "cumulative" is the classic least squares on the running total, whose interval is too narrow.
    """
    if not isinstance(method, str) or method not in METHODS:
        raise refusal("method", method, '"daily" or "cumulative"')
    rows = rows_to_fit(as_series(series), "a logistic fit", 5)
    profile = Profile(rows)
    fitted = profile.curve.new(rows.days, rows.widths)
    if (daily := fitted / rows.widths).max() < 1.1 * daily.min():
        cause = (
            "These counts rise and fall more than once, and one logistic curve cannot follow that."
            if clearly_misses(rows, fitted)
            else "These counts neither rise nor fall, so there is no wave for a curve to follow."
        )
        raise DataError(f"{cause} Choose dates that cover one wave, with its rise.")
    found = profile if method == "daily" else LeastSquares(rows)
    curve, (size, low, high) = found.curve, found.final_total()
    if curve.rate * rows.step > 0.99 * FASTEST:
        raise DataError(
            "These counts jump too suddenly for a logistic curve to follow. If one date holds "
            "many late reports, choose dates without it."
        )
    initial = (size if method == "daily" else curve.height) * curve.share(0)
    outrun = method == "daily" and _outruns(rows, fitted)
    bounded = high <= rows.limit and not outrun
    if not bounded:
        size = high = math.inf
        low = rows.so_far if method == "cumulative" else min(max(low, rows.so_far), rows.limit)
    peak = curve.peak if bounded and curve.peak >= 0 else None
    return LogisticFit(
        method=method,
        initial=initial,
        rate=curve.rate,
        size=size,
        size_interval=(low, high),
        reported=rows.so_far,
        bounded=bounded,
        peak_day=peak,
        peak_date=None if peak is None else rows.first + np.timedelta64(round(peak), "D"),
        notes=rows.notes + _notes(rows, found, profile, bounded, outrun),
        _found=found,
    )


def _outruns(rows: Rows, fitted: Floats) -> bool:
    """Tell whether the last week is the highest of all, though the curve has begun to fall.

    Noisy counts often do that by chance, so they must also defy the curve's fall by more than
    their noise. That is measured between neighbours, as all counts miss a wrong curve.
    """
    starts = blocks(rows.days, 7)
    days = np.add.reduceat(rows.widths, starts)
    seen, curve = (np.add.reduceat(each, starts) / days for each in (rows.new, fitted))
    top, last = int(curve.argmax()), seen.size - 1
    if seen.argmax() != last or top == last:
        return False
    recent = (rows.new / rows.widths)[max(min(starts[top], rows.new.size - _NOISE_ROWS), 0) :]
    # A second difference has 6 times a root's variance, and a root has half a count's scatter.
    relative_variance = 4 * np.mean(np.diff(np.sqrt(recent), 2) ** 2) / 6 / recent.mean()
    lengths = np.diff(starts, append=rows.new.size)
    noise = math.sqrt(relative_variance * (1 / lengths[top] + 1 / lengths[last]))
    return bool(seen[last] * curve[top] * math.exp(-_SURE * noise) > seen[top] * curve[last])


def _notes(
    rows: Rows, found: Profile | LeastSquares, profile: Profile, bounded: bool, outrun: bool
) -> tuple[str, ...]:
    notes = rows.unreported.notes(found.curve)
    if outrun:
        notes.append(
            "The counts are still rising, though the curve has turned. There is no peak yet, and "
            "the final size cannot be told yet."
        )
    elif not bounded:
        notes.append(
            "The final size cannot be told yet: a far larger epidemic would fit these counts too."
        )
    elif found is not profile:
        notes.append(
            "This interval is too narrow. It treats the running totals as independent, though "
            "each one carries all the errors before it."
        )
        if profile.interval[1] > rows.limit:
            notes.append("Going by the new counts, the final size cannot be told yet.")
        if found.size < rows.so_far - 0.5:
            notes.append("The fitted size is below the total that has already been reported.")
    if rows.waves > 1:
        notes.append(SEVERAL_WAVES)
    elif found.curve.peak < 0:
        notes.append(
            "The curve only falls on these dates, so its start and its peak cannot be told. Begin "
            "earlier to see them."
        )
    elif abs(found.curve.shift) > 0.1 * rows.so_far and bounded:
        notes.append(
            "The curve does not match the total at the start, so its initial value is off. The "
            "size counts the earlier cases as they were reported, those of earlier waves too."
        )
    if clearly_misses(rows, found.curve.new(rows.days, rows.widths)):
        notes.append(POOR_FIT)
    return tuple(notes)


def early_line(series: SeriesLike) -> tuple[float, float]:
    """Return n0 and the rate per day of the least-squares line ln total = ln n0 + rate t.

    Early on a logistic curve is this line, whatever its size. Dates with no total yet are left out.
    Unreported dates between two counts are filled in, or every later total would lack their cases.
    """
    rows = rows_to_fit(as_series(series), "a line through the total", 4)
    gaps, with_cases = rows.unreported, rows.new > 0
    log_daily = np.log((rows.new / rows.widths)[with_cases])
    filled = gaps.widths * np.exp(np.interp(gaps.days, rows.days[with_cases], log_daily, -np.inf))
    total = rows.total + np.append(0, filled.cumsum())[gaps.days.searchsorted(rows.reported_days)]
    counted = rows.total > 0
    rate, log_initial = np.polyfit(rows.reported_days[counted], np.log(total[counted]), 1)
    return math.exp(log_initial), float(rate)
