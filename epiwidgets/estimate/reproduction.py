"""The reproduction number R, day by day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epiwidgets._checks import Floats, whole_number
from epiwidgets._results import ShownAsTable, read_only
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import Dates
from epiwidgets.estimate.counts import Counts, name_dates, require_daily, usable_counts
from epiwidgets.models.kernel import Kernel, checked_kernel

PRIOR_SHAPE, PRIOR_RATE = 1, 1 / 5  # a gamma prior with mean 5 and sd 5, as in EpiEstim
FILLED = 0.99  # of the kernel must reach back to days within the series
HIGHEST = 20  # above measles: a sign of imported cases or of a backlog, not of spread


@dataclass(frozen=True, eq=False)
class Reproduction(ShownAsTable):
    """R for each date, with 95% limits.

    Days that are not `reliable` are explained in `notes`. Among them, those with no earlier cases
    to divide by have NaN.
    """

    dates: Dates
    r: Floats
    low: Floats
    high: Floats
    reliable: NDArray[np.bool_]
    notes: tuple[str, ...]

    def first_below_one(self) -> np.datetime64 | None:
        """Return the first reliable date on which R has fallen below 1 from above."""
        dates, r = self.dates[self.reliable], self.r[self.reliable]
        falls = np.flatnonzero((r[:-1] >= 1) & (r[1:] < 1))
        return dates[falls[0] + 1] if falls.size else None


def estimate_daily_r(series: CaseSeries, kernel: Kernel) -> Reproduction:
    """Return R(n) = I(n) / Σ K(k) I(n-k), with limits R (1 ± 1.96 v) for Poisson counts.

    v² = 1/I(n) + Σ K(k)² I(n-k) / (Σ K(k) I(n-k))². It needs about 50 cases a day.
    """
    counts, cases, weights = _prepare(series, kernel, 1)
    pressure = _sum_back(cases, weights)
    divisor = np.where(pressure >= 1, pressure, np.nan)
    r = cases / divisor
    margin = 1.96 * np.sqrt(cases + r**2 * _sum_back(cases, weights**2)) / divisor
    few = np.minimum(cases, pressure) < 50
    limits = np.maximum(r - margin, 0), r + margin
    return _judged(series, counts, weights, 1, r, limits, few, "50 cases a day")


def estimate_r(series: CaseSeries, kernel: Kernel, window: int = 7) -> Reproduction:
    """Return R over the `window` days that end on each date, by Cori and others (2013).

    R is gamma with shape 1 + Σ I and rate 1/5 + Σ (Σ K(k) I(n-k)); `r` is its mean.
    """
    from scipy.special import gammaincinv

    window = whole_number("window", window, 1)
    counts, cases, weights = _prepare(series, kernel, window)
    seen, pressure = _over(cases, window), _over(_sum_back(cases, weights), window)
    rate = np.where(pressure >= 1, PRIOR_RATE + pressure, np.nan)
    rate[:window] = np.nan  # the first day has no earlier ones, so no window holds it
    shape = PRIOR_SHAPE + seen
    limits = gammaincinv(shape, 0.025) / rate, gammaincinv(shape, 0.975) / rate
    few = np.minimum(seen, pressure) < 12
    return _judged(series, counts, weights, window, shape / rate, limits, few, "12 cases to go by")


def _prepare(series: CaseSeries, kernel: Kernel, window: int) -> tuple[Counts, Floats, Floats]:
    """Return the counts, the same with unreported days filled in, and the kernel from day 0."""
    weights = np.append(0, checked_kernel(kernel).daily_weights())
    require_daily(series, "R")
    counts = usable_counts(series, "R", least=window + 1)
    cases, missing = counts.values.copy(), np.isnan(counts.values)
    if missing.any():
        cases[missing] = np.interp(
            np.flatnonzero(missing), np.flatnonzero(~missing), cases[~missing]
        )
    return counts, cases, weights


def _sum_back(values: Floats, weights: Floats) -> Floats:
    return np.convolve(values, weights[: values.size])[: values.size]


def _over(values: Floats, window: int) -> Floats:
    return values if window == 1 else _sum_back(values, np.ones(window))


def _judged(
    series: CaseSeries,
    counts: Counts,
    weights: Floats,
    window: int,
    r: Floats,
    limits: tuple[Floats, Floats],
    few: NDArray[np.bool_],
    enough: str,
) -> Reproduction:
    """Mark the days that cannot be trusted, and say why."""
    day, guessed = np.arange(r.size), (~counts.known).astype(float)
    filling = day < np.searchsorted(weights.cumsum(), FILLED) + window - 1
    reasons = {
        "the cases that caused these came before the counts begin": filling,
        f"there are fewer than {enough}": few,
        f"the count jumps more than spread could explain (R above {HIGHEST})": r > HIGHEST,
        "the last counts look incomplete": day >= r.size - counts.incomplete,
    }
    if guessed.any():
        touched = (_over(guessed, window) > 0) | (_sum_back(guessed, weights) > 0.25)
        reasons[
            "it rests on corrected days, or on unreported ones filled in from their neighbours"
        ] = touched
    notes, unreliable = list(counts.notes), np.zeros(r.size, bool)
    for reason, days in reasons.items():
        if (fresh := days & ~unreliable).any():
            notes.append(f"R is unreliable on {name_dates(series.dates[fresh])}: {reason}.")
            unreliable |= days
    # Past the first days, which other tools also report, so high a value is not worth showing.
    blank = np.isnan(r) | ((r > HIGHEST) & ~filling)
    if blank.all():
        raise DataError(
            "There are too few cases for R: no day has a whole earlier case to divide by. Check "
            "that these are counts, not rates or shares."
        )
    notes.append(
        f"R is left empty on {name_dates(series.dates[blank])}: too few cases came before."
    )
    r, low, high = (read_only(np.where(blank, np.nan, values)) for values in (r, *limits))
    return Reproduction(series.dates, r, low, high, read_only(~(unreliable | blank)), tuple(notes))
