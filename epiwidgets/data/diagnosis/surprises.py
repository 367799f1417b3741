"""Counts that are far lower or higher than the rows before them gave reason to expect.

Each takes the cases that arose in each row, with NaN where those are not known, and judges every
row as if the series ended there.
"""

import math

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.calendar import Days

from .rows import TELLING, before, recent, sums

BACKLOG = 3  # times the most that the counts before gave reason to expect
_USUAL_MISS = 0.17  # in logs, which stands for two of the misses so that a few are enough
_SURE = 3  # times the usual miss, by which a count must fall short
_LEAST_SHORT = math.log(0.75)  # however even the counts have been
_VERY_UNEVEN = 0.5  # a usual miss, from which a count must be next to nothing
_NEXT_TO_NOTHING = math.log(0.01)
_FAR_SHORT = math.log(0.5)  # of the week before, from the third short report on
_STILL_SHORT = math.log(0.8)  # for the rows on either side of such a count


def incomplete_rows(rates: Floats, step: int) -> Days:
    """Return for each row how many of the rows up to it look incomplete, if it is the last.

    They begin with a sudden fall below the trend, and all stay below it. A steep fall that came on
    gradually is taken for a true one, and so is one that has lasted for over a week.
    """
    week, pace, memory = (7, 3, 14) if step == 1 else (1, 1, 4)
    logs = np.log(rates + 0.5)
    # The growth over a week that the last rows before each one showed.
    level = np.log(sums(rates, pace) + 0.5)
    level[sums(np.isfinite(rates), pace) < pace] = np.nan
    growth = before(level - before(level, week), 1)
    if step == 1:
        # After one week the same is expected again, unless the counts fell within that week.
        within = level - np.log(sums(rates, 7) * pace / 7 + 0.5)
        growth[:10] = before(np.minimum(within, 0), 1)[:10]
    else:
        growth[:3] = np.nan
    change = logs - before(logs, week)
    missed = change - growth

    checked = before(sums(np.isfinite(missed), memory), 1)
    squares = before(sums(missed.clip(-1, 1) ** 2, memory), 1)
    usual = np.sqrt((squares + 2 * _USUAL_MISS**2) / (checked + 2))
    expected = before(rates, week) * np.exp(np.minimum(growth, 0))
    chance = np.sqrt(2 / np.maximum(expected, 1))
    short = np.minimum(-_SURE * np.maximum(usual, chance), _LEAST_SHORT)
    # Growth that only stops is no sign of missing reports: the counts must really fall.
    falls = logs - before(level, 1) + math.log(pace) < _STILL_SHORT
    if step == 1:
        falls |= change - np.minimum(growth, 0) < short
    # Very uneven counts are often tiny by chance, more often than their usual miss suggests.
    beyond_chance = (missed < short) & ((usual < _VERY_UNEVEN) | (missed < _NEXT_TO_NOTHING))
    sudden = beyond_chance & falls & (expected >= TELLING / 2)

    found = np.zeros(rates.size, int)
    for first in np.flatnonzero(sudden).tolist()[::-1]:
        start = first
        while (
            step == 1
            and start > first - 2
            and missed[start - 1] < min(-usual[start - 1], _STILL_SHORT)
        ):
            start -= 1
        for row in range(first, min(first + week, rates.size)):
            if change[row] - growth[first] >= max(short[first] / 2, _STILL_SHORT):
                break
            # A lower level that holds for several reports is likelier to be a true change.
            lasting = np.unique(rates[first : row + 1]).size > 2
            if lasting and change[row] - min(growth[first], 0) >= _FAR_SHORT:
                break
            found[row] = row - start + 1
    return found


def most_expected(rates: Floats, step: int) -> Floats:
    """Return the second highest day of the fortnight before, or the last row with its growth.

    It is the second highest, so that two late days do not hide each other.
    """
    if step > 1:
        last, earlier = before(rates, 1), before(rates, 2)
        return np.maximum(last * np.maximum((1 + last) / (1 + earlier), 1), earlier)
    fortnights = recent(np.nan_to_num(before(rates, 1)), 14, 0)
    # While counts rise, that day is two days old, so the growth of the days up to it is added.
    growth = (fortnights[:, -4:-1].sum(axis=1) + 1) / (fortnights[:, -11:-8].sum(axis=1) + 1)
    most = np.sort(fortnights)[:, -2] * growth.clip(1, 10) ** (2 / 7)
    return np.where(np.isnan(before(rates, 7)), np.nan, most)


def late_reports(rates: Floats, step: int) -> Floats:
    """Return the part of each count that looks like a backlog, going by the rows before it."""
    if step > 14:  # a whole wave can fit into one month
        return np.zeros(rates.size)
    most = most_expected(rates, step)
    return np.where((rates > BACKLOG * most) & (most >= TELLING), rates - most, 0)
