"""Make a real series fit for a method, and say what that took."""

from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Days
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.estimate import flaws

NO_CASES = "There are no cases on these dates. Choose other dates or other counts."
NOT_WHOLE = (
    "Some values are not whole numbers, so they look like rates or averages, not counts. "
    "Intervals need counts: do not rely on them here."
)


@dataclass(frozen=True)
class Counts:
    """The `rows` of a series that cover any days. Each covers `days` days up to its day in `ends`.

    `ends` are counted from the series' first date, and no day lies between two rows. `values` are
    at least 0 and keep the series' total; NaN is "not reported". `known` marks those that tell
    how many cases arose on their own days: not the unreported, the corrections, or a first row
    that lumps earlier cases. `backlog` is the part of each that looks like late reports, and
    `incomplete` counts the last ones that look too low. Both stay in, with a note.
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


def require_daily(series: CaseSeries, method: str, share: float = 1) -> None:
    """Refuse a series for a method that needs this share of its days to have their own counts."""
    others = "Growth, the logistic fit and R over a window do take them."
    if series.step != 1:
        raise DataError(
            f"{method} needs daily counts, and these are by {series.calendar.unit}. {others}"
        )
    if (series.days == 1).mean() < share:
        raise DataError(
            f"{method} needs daily counts, and the running total has gaps here, on "
            f"{name_dates(series.dates[series.days != 1])}. {others}"
        )


def usable_counts(series: CaseSeries, method: str, least: int) -> Counts:
    """Return the counts for `method`, which needs at least `least` usable rows."""
    rows = np.flatnonzero(series.days)
    values, dates, days = series.new[rows], series.dates[rows], series.days[rows]
    gapless = bool(series.days.all())
    unit, notes = f"{series.calendar.unit}s" if gapless else "dates", list(series.assumptions)
    known, negative = values >= 0, values < 0
    if not np.nansum(values) > 0:
        raise DataError(NO_CASES)
    if np.isnan(values).any():
        notes.append(f"Nothing was reported for {name_dates(dates[np.isnan(values)])}.")
    if not gapless:
        notes.append(
            f"The running total has no value for {name_dates(series.dates[series.days == 0])}. "
            "Each count after a gap is taken to cover the gap."
        )
    if (values[known] % 1).any():
        notes.append(NOT_WHOLE)
    lumped = dates == series.opening
    if series.total[0] == values[0] and flaws.lumps_earlier_cases(values / days * days[0]):
        lumped[0] = True
    if negative.any():
        _take_back(values)
        notes.append(
            f"The negative count for {name_dates(dates[negative])} is read as a correction, and "
            f"taken off the earlier {unit} in proportion. The total is kept."
        )
    if lumped.any():
        known &= ~lumped
        notes.append(f"The first row, {dates[lumped][0]}, may hold earlier cases too.")
    if known.sum() < least:
        raise DataError(
            f"There are too few {unit}: {method} needs {least} with a usable count, and these "
            f"dates have {known.sum()}. Use a longer stretch."
        )
    # As if each count covered one row, so that those after a gap compare with the others.
    even, usual = values / days * series.step, int(np.median(days))
    if incomplete := flaws.incomplete_rows(even, usual):
        notes.append(
            f"The last {unit} look incomplete, from {dates[-incomplete]} on. To leave them out, "
            f"end the dates on {dates[-incomplete - 1]}."
        )
    backlog = flaws.backlogs(np.where(known, even, np.nan), usual) * days / series.step
    if backlog.any():
        notes.append(
            f"The count for {name_dates(dates[backlog > 0])} is far above those around it. That "
            "looks like a backlog of late reports, and pulls every estimate near it."
        )
    if (days == 1).all() and flaws.has_rhythm(np.where(known, values, np.nan)):
        notes.append("The counts follow a weekly rhythm. Compare whole weeks, not single days.")
    ends = (series.ends[rows] - series.dates[0]).astype(float)
    return Counts(rows, dates, ends, days, values, known, backlog, incomplete, tuple(notes))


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
