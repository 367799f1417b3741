"""Where counts rise and fall, and the waves that this cuts a long series into."""

import math
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries
from epiwidgets.data.calendar import Days
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.counts import Counts, usable_counts

# A change must pass this many times the noise of a difference.
_SURE = 3.5
# Ripples below this share of the highest level are no waves.
_FLOOR = 0.005


class Turn(NamedTuple):
    """A top or a bottom, at a row of the counts."""

    row: int
    top: bool


def blocks(ends: Floats, span: float) -> Days:
    """Return the first row of each block of `span` days, counted back from the last day."""
    return np.flatnonzero(np.diff((ends[-1] - ends) // span, prepend=-1))


def turns(counts: Counts) -> list[Turn]:
    """Return tops and bottoms in turn, where each top is twice its bottoms and beyond chance.

    The first and the last may be where the counts merely begin or end.
    """
    rows = np.flatnonzero(counts.known)
    if rows.size < 3:
        return []
    ends, days = counts.ends[rows], counts.days[rows]
    # Whole weeks, so that weekends make no waves; a short outbreak has too few of them.
    starts = blocks(ends, 7 if ends[-1] - ends[0] >= 27 or counts.diagnosis.has_rhythm else 2)
    covered = np.add.reduceat(days, starts)
    usual = np.median(covered)
    cases = (counts.values - counts.backlog)[rows] / counts.diagnosis.unit
    levels = np.add.reduceat(cases, starts) / covered * usual
    # A first block of a day or two is a weekend as often as not.
    levels, starts = (each[int(covered[0] < usual / 2) :] for each in (levels, starts))
    roots = np.sqrt(levels + 1 + _FLOOR * levels.max())
    # The root of a Poisson count has an sd of ½. Second differences show any more than that.
    bends = np.abs(
        np.diff(np.sqrt(counts.values[rows] / counts.diagnosis.unit / days * np.median(days)), 2)
    )
    noise = max(0.5, float(np.median(bends)) / 1.65) if rows.size > 8 else 0.5
    gap = _SURE * math.sqrt(2) * noise
    return [Turn(int(rows[starts[at]]), top) for at, top in _zigzag(roots.tolist(), gap)]


def _zigzag(roots: list[float], gap: float) -> list[Turn]:
    def above(high: int, low: int) -> bool:
        return roots[high] - roots[low] > gap and roots[high] ** 2 > 2 * roots[low] ** 2

    found: list[Turn] = []
    low = high = 0
    for at, root in enumerate(roots):
        if not found:
            low, high = at if root <= roots[low] else low, at if root > roots[high] else high
            if above(high, low):
                found = sorted([Turn(low, False), Turn(high, True)])
            continue
        last, top = found[-1]
        if (root > roots[last]) == top:
            found[-1] = Turn(at, top)
        elif above(last, at) if top else above(at, last):
            found.append(Turn(at, not top))
    return found


def find_waves(series: SeriesLike) -> tuple[CaseSeries, ...]:
    """Return each wave as a series that stands alone, so that its total starts from 0.

    The series is cut at the bottoms between its tops, and no date is lost. The first wave may lack
    its rise and the last its fall. Counts that stay level have no waves.
    """
    series = as_series(series)
    counts = usable_counts(series, "finding waves", least=3)
    found = turns(counts)
    if not found:
        return ()
    # A cut comes right after a count, so that none is parted from the days that it covers.
    cuts = [counts.rows[turn.row - 1] + 1 for turn in found[1:-1] if not turn.top]
    return tuple(
        series.between(dates[0], dates[-1], alone=True) for dates in np.split(series.dates, cuts)
    )
