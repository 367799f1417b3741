"""Rows without a count, and the days that the counts after them cover."""

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data.calendar import Days


def as_meant(
    counts: Floats, days: Days, absent: str | None, zeros: str | None
) -> tuple[Floats, Days]:
    """Return the counts and their days, if NaN and 0 mean "unreported", "zero" or "next"."""
    counts, carried = counts.copy(), np.zeros(counts.size, bool)
    for rows, meaning in (np.isnan(counts), absent), (counts == 0, zeros):
        if meaning is not None:
            counts[rows] = 0 if meaning == "zero" else np.nan
        if meaning == "next":
            carried |= rows
    return counts, carried_on(days, carried, ~np.isnan(counts))


def carried_on(days: Days, carried: Flags, reported: Flags) -> Days:
    """Return the days that each row covers, if the `carried` rows' cases are in the next report.

    Rows before the first report or after the last stay as they are, and so does a run of rows
    that an unreported one parts from the next report.
    """
    kept = np.flatnonzero(~carried)
    if not kept.size or not reported.any():
        return days
    rows = np.flatnonzero(carried)
    rows = rows[(rows > reported.argmax()) & (rows < kept[-1])]
    into = kept[kept.searchsorted(rows)]
    rows, into = rows[reported[into]], into[reported[into]]
    covered = days.copy()
    np.add.at(covered, into, days[rows])
    covered[rows] = 0
    return covered
