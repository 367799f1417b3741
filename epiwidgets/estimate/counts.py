"""The counts that a method works on: those of the diagnosis, with corrections taken back."""

from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Days
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.data.diagnosis import Diagnosis, diagnose, is_delayed
from epiwidgets.data.diagnosis.hindsight import backlogs
from epiwidgets.data.diagnosis.wording import incomplete_note, silence_notes

NO_CASES = "There are no cases on these dates. Choose other dates or other counts."
NOT_WHOLE = (
    "Some values are not whole numbers, so they look like rates or averages, not counts. "
    "Intervals need counts: do not rely on them here."
)
_FEWEST_BESIDE_LUMP = 3  # rows that must be left if the first is only guessed to be a lump


@dataclass(frozen=True)
class Counts:
    """The `rows` of a series that cover any days. Each covers `days` days up to its day in `ends`.

    `ends` are counted from the series' first date, and no day lies between two rows. `values` are
    at least 0 and keep the series' total; NaN is "not reported". `known` marks those that tell
    how many cases arose on their own days: not the unreported, the corrections, a first row that
    lumps earlier cases, or the last ones that look `incomplete`, of which that is the number.
    `backlog` is the part of each that looks like late reports, which stays in, with a note.
    """

    rows: Days
    dates: Dates
    ends: Floats
    days: Days
    values: Floats
    known: Flags
    backlog: Floats
    incomplete: int
    notes: tuple[str, ...]
    diagnosis: Diagnosis


def require_daily(series: CaseSeries, method: str, share: float = 1) -> None:
    """Refuse a series for a method that needs this share of its days to have their own counts."""
    others = "Growth, the logistic fit and R over a window do take them."
    if series.step != 1:
        raise DataError(
            f"{method} needs daily counts, and these are by {series.calendar.unit}. {others}"
        )
    if (series.days == 1).mean() < share:
        raise DataError(
            f"{method} needs daily counts, and the series has gaps between its reports here, on "
            f"{name_dates(series.dates[series.days != 1])}. {others}"
        )


def usable_counts(series: CaseSeries, method: str, least: int, unit: float | None = None) -> Counts:
    """Return the counts for `method`, which needs at least `least` usable rows.

    `unit` is the size of one case, if the method knows better than the diagnosis.
    """
    if not np.nansum(series.new) > 0:
        raise DataError(NO_CASES)
    found = diagnose(series, unit)
    mended = found.mended
    rows = np.flatnonzero(mended.days)
    values, dates, days = mended.new[rows], mended.dates[rows], mended.days[rows]
    plural = f"{series.calendar.unit}s" if mended.days.all() else "dates"
    notes = [*series.assumptions, *silence_notes(found)]
    if not found.whole_numbers:
        notes.append(NOT_WHOLE)
    known, negative = values >= 0, values < 0
    if negative.any():
        _take_back(values)
        notes.append(
            f"The negative count for {name_dates(dates[negative])} is read as a correction, and "
            f"taken off the earlier {plural} in proportion. The total is kept."
        )
    lumped = found.lumps[rows]
    if known.sum() <= _FEWEST_BESIDE_LUMP:
        lumped = dates == series.opening
    if lumped.any():
        known &= ~lumped
        notes.append(f"The first count, of {dates[lumped][0]}, may hold earlier cases too.")
    if known.sum() < least:
        raise DataError(
            f"There are too few {plural}: {method} needs {least} with a usable count, and these "
            f"dates have {known.sum()}. Use a longer stretch."
        )

    last = int(np.flatnonzero(~np.isnan(values))[-1])
    unfinished = rows > rows[last] - found.incomplete[rows[last]]
    incomplete = int(unfinished.sum()) if found.incomplete[rows[last]] else 0
    if incomplete:
        notes.append(incomplete_note(series, dates[unfinished][0]))
        # A method that would be left with too little gets them all the same, with the note.
        if (known & ~unfinished).sum() >= max(least, 1):
            known &= ~unfinished
        elif is_delayed(series):
            incomplete = 0

    backlog = _backlog(found, rows, np.where(known, values, np.nan), last)
    if backlog.any():
        notes.append(
            f"The count for {name_dates(dates[backlog > 0])} is far above those around it. That "
            "looks like a backlog of late reports, and pulls every estimate near it. To avoid "
            "that, choose dates without it."
        )
    if found.has_rhythm and not found.silent.days_off.any():
        notes.append("The counts follow a weekly rhythm. Compare whole weeks, not single days.")
    ends = (series.ends[rows] - series.dates[0]).astype(float)
    return Counts(rows, dates, ends, days, values, known, backlog, incomplete, tuple(notes), found)


def _backlog(found: Diagnosis, rows: Days, values: Floats, last: int) -> Floats:
    """Return the part of each count that looks like late reports, in hindsight if possible."""
    days = found.mended.days[rows]
    # As if each count covered one row and were of single cases, so that all of them compare.
    scale = days / found.series.step * found.unit
    backlog = backlogs(values / scale, int(np.median(days))) * scale
    if not backlog[last] and np.isfinite(values[last]):
        backlog[last] = min(found.late[rows[last]] * days[last] / found.series.step, values[last])
    return backlog


def _take_back(values: Floats) -> None:
    """Zero each negative count, and scale all before it so that the running total there holds."""
    total, at = np.nancumsum(values), np.flatnonzero(values < 0)
    after = np.maximum(np.minimum.accumulate(total[::-1])[::-1], 0)
    if (total[at] < 0).any():  # more was withdrawn than these dates hold: the rest comes off later
        values[:] = np.where(np.isnan(values), np.nan, np.diff(after, prepend=0))
        return
    factors = np.ones(values.size)
    factors[at] = total[at] / (total[at] - values[at])
    values[at] = 0
    values *= np.cumprod(factors[::-1])[::-1]
