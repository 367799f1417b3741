"""Signs that counts show how cases were reported, and not when they arose.

Each takes counts of equal length, with NaN where there is none. A row usually covers `days` days.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from epiwidgets._checks import Floats

# Below this many cases, chance alone makes a count double or halve.
TELLING = 20


def lumps_earlier_cases(values: Floats) -> bool:
    """Tell whether the first count stands far above the next ones."""
    first, *later = values[:4]
    return bool(
        len(later) == 3
        and first >= TELLING
        and first > np.max(later)
        and first > 2.5 * np.mean(later[:2])
    )


def incomplete_rows(values: Floats, days: int) -> int:
    """Count the last rows that are all under 60% of the lowest of those before them.

    Up to four days are held against the week before, or one longer row against the three before.
    Where those were falling already, that fall is expected to go on.
    """
    most, back = (4, 7) if days == 1 else (1, 3)
    for rows in range(min(most, values.size - back), 0, -1):
        # With one row more than a week, the fall is told from one weekday to the same.
        before = values[: values.size - rows][-back - (days == 1) :]
        usual = before[-back:].min()
        if usual >= TELLING:
            fall = (before[-1] / np.fmax(before[0], before[-1])) ** (1 / (before.size - 1))
            if (values[-rows:] < 0.6 * usual * fall ** np.arange(1, rows + 1)).all():
                return rows
    return 0


def backlogs(values: Floats, days: int) -> Floats:
    """Return the excess of each count that is 2.5 times those around it, and 0 for the others.

    Days are held against the second highest of the week on either side, so that two late days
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
    excess = np.zeros(values.size)
    high = judged & (values[at] > 2.5 * usual) & (values[at] > usual + TELLING)
    excess[at[high]] = (values[at] - usual)[high]
    return excess


def _weekday_ratios(values: Floats) -> Floats:
    """Return each count over the mean of the week around it, as whole weeks in rows of 7."""
    mean = np.convolve(values, np.ones(7) / 7, "same")
    mean[:3] = mean[-3:] = np.nan
    ratios = values / np.where(mean >= 5, mean, np.nan)
    return np.append(ratios, np.full(-ratios.size % 7, np.nan)).reshape(-1, 7)


def has_rhythm(values: Floats) -> bool:
    """Tell whether weekdays differ by a quarter of the mean, and by far more than chance."""
    if values.size < 20:
        return False
    ratios = _weekday_ratios(values)
    weeks = np.isfinite(ratios).sum(axis=0)
    if weeks.min() < 2:
        return False
    usual = np.nansum(ratios, axis=0) / weeks
    scatter = np.nansum((ratios - usual) ** 2) / (weeks.sum() - 7)
    return bool(np.ptp(usual) > 0.25 and weeks @ (usual - usual.mean()) ** 2 / 6 > 4 * scatter)
