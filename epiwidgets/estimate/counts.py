"""Make a real series fit for a method, and say what that took."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epiwidgets._checks import Floats, instance
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import Dates


@dataclass(frozen=True)
class Counts:
    """`values` are at least 0 and keep the series' total; NaN is "not reported".

    `known` marks the rows that tell how many cases arose on their own date: not the unreported,
    the corrections, or a first row that lumps earlier cases. `incomplete` counts the last rows
    that look too low. They stay in, with a note.
    """

    values: Floats
    known: NDArray[np.bool_]
    incomplete: int
    notes: tuple[str, ...]


def name_dates(dates: Dates) -> str:
    """Name up to three dates, or else count them."""
    if len(dates) <= 3:
        return ", ".join(map(str, dates))
    return f"{len(dates)} dates from {dates[0]} to {dates[-1]}"


def require_daily(series: CaseSeries, method: str) -> None:
    """Refuse weekly counts for a method that works day by day."""
    if instance("series", series, CaseSeries, "a CaseSeries").step != 1:
        raise DataError(
            f"{method} needs daily counts, and these are weekly. The growth and logistic fits do "
            "take weeks."
        )


def usable_counts(series: CaseSeries, method: str, least: int) -> Counts:
    """Return the counts for `method`, which needs at least `least` usable rows."""
    values = np.array(instance("series", series, CaseSeries, "a CaseSeries").new)
    dates, rows, notes = series.dates, "days" if series.step == 1 else "weeks", []
    known, negative = values >= 0, values < 0
    if not np.nansum(values) > 0:
        raise DataError("There are no cases on these dates. Choose other dates or other counts.")
    if np.isnan(values).any():
        notes.append(f"Nothing was reported for {name_dates(dates[np.isnan(values)])}.")
    if (values[known] % 1).any():
        notes.append(
            "Some values are not whole numbers, so they look like rates or averages, not counts. "
            "Intervals need counts: do not rely on them here."
        )
    if negative.any():
        _take_back(values)
        notes.append(
            f"The negative count for {name_dates(dates[negative])} is read as a correction, and "
            f"taken off the earlier {rows} in proportion. The total is kept."
        )
    if _lumps_earlier_cases(series):
        known[0] = False
        notes.append(f"The first row, {dates[0]}, seems to hold earlier cases too.")
    if known.sum() < least:
        raise DataError(
            f"There are too few {rows}: {method} needs {least} with a usable count, and these "
            f"dates have {known.sum()}. Use a longer stretch."
        )
    if incomplete := _incomplete_rows(values):
        notes.append(
            f"The last {rows} look incomplete, from {dates[-incomplete]} on. To leave them out, "
            f"end the dates on {dates[-incomplete - 1]}."
        )
    if series.step == 1 and _has_rhythm(np.where(known, values, np.nan)):
        notes.append("The counts follow a weekly rhythm. Compare whole weeks, not single days.")
    return Counts(values, known, incomplete, tuple(notes))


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


def _lumps_earlier_cases(series: CaseSeries) -> bool:
    first, *later = series.new[:4]
    starts_here = series.total[0] == first
    return (
        starts_here
        and len(later) == 3
        and first >= 20
        and first > np.max(later)
        and first > 2.5 * np.mean(later[:2])
    )


def _incomplete_rows(values: Floats) -> int:
    """Count the last rows, up to four, that are all under 60% of the lowest of the 7 before."""
    for rows in range(min(4, values.size - 7), 0, -1):
        usual = values[-rows - 7 : -rows].min()
        if usual >= 20 and values[-rows:].max() < 0.6 * usual:
            return rows
    return 0


def _weekday_ratios(values: Floats) -> Floats:
    """Return each count over the mean of the week around it, as whole weeks in rows of 7."""
    mean = np.convolve(values, np.ones(7) / 7, "same")
    mean[:3] = mean[-3:] = np.nan
    ratios = values / np.where(mean >= 5, mean, np.nan)
    return np.append(ratios, np.full(-ratios.size % 7, np.nan)).reshape(-1, 7)


def weekday_factors(series: CaseSeries) -> Floats:
    """Return each weekday's mean count over that of the week around it, from Monday on."""
    ratios = _weekday_ratios(np.array(series.new))
    usual = np.nansum(ratios, axis=0) / np.maximum(np.isfinite(ratios).sum(axis=0), 1)
    return np.roll(usual, series.dates[0].item().weekday())


def _has_rhythm(values: Floats) -> bool:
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
