"""What the logistic fits share: the rows they fit, the curve they find, and checks on both."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Calendar
from epiwidgets.data.dates import as_dates
from epiwidgets.estimate.counts import Counts, usable_counts
from epiwidgets.estimate.waves import turns

# A size of this many times the cases so far stands for an infinite one in the searches.
ENDLESS = 1e9
# An interval that reaches this many times the total so far says nothing of use.
TOO_FAR = 100
# The largest rate that is tried, for each row: a 150-fold rise from one to the next.
FASTEST = 5


def log_sigmoid(x: Floats) -> Floats:
    """Return ln σ(x), where σ(x) = 1 / (1 + exp(-x)), without overflow."""
    return np.minimum(x, 0) - np.log1p(np.exp(-np.abs(x)))


@dataclass(frozen=True)
class Curve:
    """The running total shift + height σ(rate (t - peak)), with t in days from the first date."""

    height: float
    rate: float
    peak: float
    shift: float = 0.0

    def total(self, days: Floats) -> Floats:
        share = np.exp(log_sigmoid(self.rate * (days - self.peak)))
        return np.maximum(self.shift + self.height * share, 0)

    def new(self, days: Floats, step: float | Floats) -> Floats:
        """Return the rise over the `step` days up to each day, as a product that cannot cancel."""
        x, width = self.rate * (days - self.peak), self.rate * step
        return -self.height * np.expm1(-width) * np.exp(log_sigmoid(x) + log_sigmoid(width - x))

    def to_come(self, day: float) -> float:
        """Return all that the curve adds after this day."""
        return self.height * math.exp(-np.logaddexp(0, self.rate * (day - self.peak)))

    def share(self, day: float) -> float:
        """Return how much of its height the curve has reached."""
        return math.exp(-np.logaddexp(0, self.rate * (self.peak - day)))


@dataclass(frozen=True)
class Unreported:
    """The rows whose cases no total holds in full. Each covers `widths` days up to `days`.

    `counted` is what has come in for each, and so a lower limit: 0, unless the row is one of the
    last that look incomplete.
    """

    days: Floats
    widths: Floats
    counted: Floats

    def lacking(self, *curves: Curve) -> Floats:
        """Return the cases that these curves together put on each row, beyond those counted."""
        expected = np.sum([curve.new(self.days, self.widths) for curve in curves], axis=0)
        return np.maximum(expected - self.counted, 0)

    def notes(self, *curves: Curve) -> list[str]:
        """Return a note on how many cases the curves add, unless that rounds to none."""
        lacking = float(self.lacking(*curves).sum())
        if lacking <= 0.5:
            return []
        about = f"{float(f'{lacking:.3g}'):,.0f}"
        if self.counted.any():
            told = f"The curve adds about {about} to the dates whose counts are not all in."
        else:
            told = f"The curve puts about {about} on the dates without a report."
        return [f"{told} Its totals include them, and the reported total does not."]


@dataclass(frozen=True)
class Rows:
    """A series made ready for fitting. Each count in `new` covers `widths` days up to `days`.

    `before` is the total on day `origin`, just ahead of them and of the `unreported` rows. `total`
    has a value for each of `reported_days`, and `so_far` is the total on `last`, the last day that
    is covered. Both hold only what was reported.
    """

    series: CaseSeries
    first: np.datetime64
    calendar: Calendar
    days: Floats
    widths: Floats
    new: Floats
    unreported: Unreported
    origin: float
    before: float
    reported_days: Floats
    total: Floats
    last: float
    so_far: float
    population: float
    waves: int
    notes: tuple[str, ...]

    @cached_property
    def step(self) -> float:
        """The days that a count usually covers."""
        return float(np.median(self.widths))

    def covering(self, dates: object) -> tuple[Floats, Floats]:
        """Return the last day of the row that each date names, and its number of days."""
        ends, days = self.calendar.covering(as_dates("dates", dates))
        return (ends - self.first).astype(float), days.astype(float)

    @property
    def limit(self) -> float:
        """The size beyond which an estimate counts as unbounded."""
        return min(self.population, TOO_FAR * self.so_far)


def rows_to_fit(series: CaseSeries, method: str, least: int) -> Rows:
    """Return the rows of a series that has `least` usable ones, or raise `DataError`."""
    counts = usable_counts(series, method, least)
    earlier = max(float(series.total[0] - np.nan_to_num(series.new[0])), 0.0)
    total = earlier + np.nancumsum(counts.values)
    days, unreported = counts.ends, _unreported(counts)
    fitted = counts.known.copy()
    # The very first row of a series often holds all cases up to then, even when it is small.
    fitted[0] &= earlier > 0
    new, so_far = counts.values[fitted], float(total[-1])
    if (new > 0).sum() < 3 or new.sum() < 5:
        raise DataError(
            f"There are too few cases: {method} needs at least 5, spread over at least three "
            "dates after the first. Use a longer stretch, and counts rather than rates."
        )
    if so_far > 1e15:
        raise DataError(
            f"The total, {so_far:.3g}, is too large to be a count of cases. Check the column."
        )
    start = int((fitted | unreported).argmax())
    # Without a population that can be right, nothing is to go beyond the world's.
    population = next(p for p in (series.population or 0, 1e10, TOO_FAR * so_far) if p > so_far)
    return Rows(
        series=series,
        first=series.dates[0],
        calendar=series.calendar,
        days=days[fitted],
        widths=counts.days[fitted].astype(float),
        new=new,
        unreported=Unreported(
            days[unreported],
            counts.days[unreported].astype(float),
            np.nan_to_num(counts.values[unreported]),
        ),
        origin=float(days[start] - counts.days[start]),
        before=float(total[start - 1]) if start else earlier,
        reported_days=days[~unreported],
        total=total[~unreported],
        last=float(days[-1]),
        so_far=so_far,
        population=float(population),
        waves=sum(turn.top for turn in turns(counts)),
        notes=counts.notes,
    )


def _unreported(counts: Counts) -> Flags:
    """Mark the rows without a count, and the last ones that look incomplete."""
    marked = np.isnan(counts.values)
    if counts.incomplete:
        marked[-counts.incomplete :] = True
    return marked & ~counts.known  # a short series needs its incomplete rows all the same


def clearly_misses(rows: Rows, fitted: Floats, share: float = 0.2) -> bool:
    """Tell whether weekly sums are off by this share of all cases, and by more than their noise."""
    misses = rows.new - fitted
    weeks = (rows.days // 7).astype(int)
    missed = np.abs(np.bincount(weeks, misses)).sum()
    # Differences between neighbours measure the noise, whatever the shape of the true curve.
    noise = np.sqrt(np.bincount(weeks[1:], np.diff(misses) ** 2 / 2)).sum()
    return bool(missed > share * rows.new.sum() and missed > 1.5 * noise)
