"""Whether counts rose to their top, and fell from it, by more than their noise explains."""

import math
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Days
from epiwidgets.estimate.counts import usable_counts

# In standard errors. These are high because the top is picked from many levels.
_SURE = 4.5
_LIKELY = 2.5
_LONG = 28  # days, from which counts are compared by whole weeks even without a rhythm
_SHORT_SPAN = 3  # days that are summed in a shorter series


class RiseAndFall(NamedTuple):
    """By how many standard errors the counts rose to their highest level, and have fallen since."""

    rise: float
    fall: float

    @property
    def rose(self) -> bool:
        """Whether the rise is beyond chance."""
        return self.rise > _SURE

    @property
    def declined(self) -> bool:
        """Whether the fall is beyond chance."""
        return self.fall > _SURE

    @property
    def peaked(self) -> bool:
        """Whether the counts rose and have turned. After a clear rise, a smaller fall tells."""
        return self.rose and self.fall > _LIKELY


def course_of(series: CaseSeries) -> RiseAndFall:
    """Return what a series clearly did. One with too few counts did neither."""
    try:
        counts = usable_counts(series, "a rise or a fall", least=3)
    except DataError:
        return RiseAndFall(0, 0)
    known = counts.known
    ends, days = counts.ends[known], counts.days[known]
    cases = (counts.values - counts.backlog)[known] / counts.diagnosis.unit
    span = 7 if counts.diagnosis.has_rhythm or ends[-1] - ends[0] + 1 >= _LONG else _SHORT_SPAN
    # Each level is of the reports in the span that ends on one of them.
    firsts = ends.searchsorted(ends - span, side="right")
    held, covered = _sums_since(firsts, cases), _sums_since(firsts, days)
    whole = covered >= min(span, covered.max())
    held, covered = held[whole] + 0.5, covered[whole]
    logs = np.log(held / covered)
    reports_a_week = int((ends > ends[-1] - 7).sum()) if counts.diagnosis.has_rhythm else 1
    variances = 1 / held + _unevenness(cases, days.astype(float), reports_a_week) / covered
    top = int(logs.argmax())
    below = (logs[top] - logs) / np.sqrt(variances[top] + variances)
    # A logarithm makes too little of the difference from very few cases, which square roots do not.
    roots = np.sqrt(held / covered * covered[top])
    noise = np.sqrt((variances[top] * held[top] + variances * held * covered[top] / covered) / 4)
    below = np.where(held < 10, (roots[top] - roots) / noise, below)
    return RiseAndFall(float(below[: top + 1].max()), float(below[-1]))


def _sums_since(firsts: Days, values: Floats | Days) -> Floats:
    """Return the sum of the values up to each, from the one that `firsts` gives for it."""
    total = np.append(0.0, values.cumsum())
    return total[1:] - total[firsts]


def _unevenness(cases: Floats, days: Floats, period: int) -> float:
    """Return the variance of the log of one day's report, beyond that of Poisson chance.

    It is told from differences in which a smooth wave cancels, and so does a rhythm with a `period`
    of so many reports.
    """
    weights = np.convolve([1, -2, 1], [1, *[0] * (period - 1), -1])
    if cases.size < weights.size + 2:
        weights = np.array([1, -2, 1])
    bends = np.convolve(np.log((cases + 0.5) / days), weights, "valid")
    of_chance, of_days = (
        np.convolve(1 / each, weights**2, "valid") for each in (cases + 0.5, days)
    )
    telling = 1 / (of_chance + 0.03 * of_days) ** 2  # small counts show little but chance
    # One mishap, such as a day's cases that came a day late, says little of the other weeks.
    squares = np.minimum(bends**2, 10 * np.maximum(np.median(bends**2), of_chance))
    found = max(float(telling @ (squares - of_chance) / (telling @ of_days)), 0)
    # From few reports it can come out far too low.
    return found * (1 + 3 / math.sqrt(bends.size))
