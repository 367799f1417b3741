"""Flaws that only the counts after them show."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from epiwidgets._checks import Floats
from epiwidgets.data.calendar import Days

from .rows import TELLING


def lumps_earlier_cases(levels: Floats, days: Days) -> bool:
    """Tell whether the first of these cases a day stands far above the next ones.

    Only the first two weeks are read, since the earliest forecast knows no more.
    """
    if not levels[0] * days[0] >= TELLING:
        return False
    soon = (days > 0) & (days.cumsum() <= max(14, 2 * days[:2].max()))
    later = levels[soon][1:4]
    if later.size < 3 and not (later.size and days[soon][1] >= 7):
        return False
    return bool(levels[0] > later.max() and levels[0] > 2.5 * later[:2].mean())


def backlogs(values: Floats, days: int) -> Floats:
    """Return the excess of each count that is 2.5 times those around it, and 0 for the others.

    The counts are of equal length, with NaN where there is none, and a row usually covers `days`
    days. Days are held against the second highest of the week on either side, so that two late days
    do not hide each other, and longer rows against their highest neighbour.
    """
    if days > 14:  # a whole wave can fit into one month
        return np.zeros(values.size)
    reach = 7 if days == 1 else 2
    # The test is slow, and only a count far above the one before or after it can pass.
    padded = np.concatenate([np.full(reach, np.nan), values, np.full(reach, np.nan)])
    beside = np.fmin(padded[reach - 1 : -reach - 1], padded[reach + 1 :][: values.size])
    at = np.flatnonzero((values >= TELLING) & ~(values <= 2.5 * beside))
    around = np.delete(sliding_window_view(padded, 2 * reach + 1)[at], reach, axis=1)
    seen = np.isfinite(around)
    ranked = np.sort(np.where(seen, around, 0), axis=1)
    usual = np.where(seen.all(axis=1) & (days == 1), ranked[:, -2], ranked[:, -1])
    # From one week to the next, a true rise can be as steep: only the fall after it tells.
    judged = seen.sum(axis=1) >= reach if days == 1 else seen[:, reach - 1 : reach + 1].all(axis=1)
    if days > 1:  # after weeks without a case, a short outbreak is the likelier cause
        judged &= around[:, :reach].any(axis=1) | (usual >= TELLING)
    else:  # and so it is if the next two days are high too, and fall away
        first, second, low = around[:, reach], around[:, reach + 1], ranked[:, reach]
        outbreak = (values[at] > 2 * first) & (first > 2 * second) & (second > 1.5 * low)
        judged &= ~outbreak & ~np.isin(at - 1, at[outbreak])
    excess = np.zeros(values.size)
    high = judged & (values[at] > 2.5 * usual) & (values[at] > usual + TELLING)
    excess[at[high]] = (values[at] - usual)[high]
    return excess
