"""Whatever a user gives for a series, as a CaseSeries."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from epiwidgets._checks import Floats, is_pandas, refusal
from epiwidgets.data.arguments import as_counts
from epiwidgets.data.calendar import calendar_of
from epiwidgets.data.dates import Dates, as_dates
from epiwidgets.data.delays import delay_note
from epiwidgets.data.errors import DataError
from epiwidgets.data.series import CaseSeries
from epiwidgets.data.totals import Course

if TYPE_CHECKING:
    from pandas import DataFrame, Series

SeriesLike: TypeAlias = "CaseSeries | Series | DataFrame"
_MONTH = np.timedelta64(35, "D")  # at its longest, from one Monday to another
_LONG_RISE = 7  # rises without a fall
_LIKE_A_TOTAL = (
    "These counts hardly ever fall, so they look like a running total. If they are one, pass "
    'read_cases(series, kind="cumulative").'
)
_FEW = 3  # cases on a day, beside which a day without any is likely
_TALLIED = (
    "These counts look like a tally of a list of cases, so a date without a row is taken to have "
    'none. If such dates were not reported, pass read_cases(series, absent="unreported").'
)


def as_series(given: SeriesLike, name: str = "series") -> CaseSeries:
    """Return a CaseSeries itself, a pandas Series as new cases by date, or a DataFrame read."""
    if isinstance(given, CaseSeries):
        return given
    if is_pandas(given, "Series"):
        return _from_series(given, name)
    if is_pandas(given, "DataFrame"):
        from epiwidgets.data.reader import read_cases  # which is large, and seldom needed

        try:
            return read_cases(given)
        except DataError as error:
            if error.argument:
                error.args = (f"{error} That goes in read_cases(frame, …); use its result here.",)
            raise
    cure = "load_dataset(name) or read_cases(path)" if isinstance(given, str) else ""
    made = f"a CaseSeries, as from {cure or 'CaseSeries(dates, counts)'}"
    raise refusal(name, given, f"{made}, or a dated pandas Series or DataFrame")


def _from_series(series: Any, name: str) -> CaseSeries:
    index, periods = series.index, is_pandas(series.index, "PeriodIndex")
    try:
        dates = as_dates("dates", index.end_time if periods else index)
    except ValueError as error:
        raise DataError(
            f"The index of {name} must hold its dates, and {error} Set it with "
            'frame.set_index("date")["cases"] or pandas.to_datetime, or pass the whole DataFrame.'
        ) from None
    if len(set(dates)) < dates.size:
        raise DataError(
            f"{name} has several rows for one day. Keep one place or group, or else add them up "
            'with .resample("D").sum().'
        )
    order, step = dates.argsort(), None
    if periods and dates.size:
        days = (index[0].end_time - index[0].start_time).days + 1
        step = "month" if index.freqstr == "M" else days
    counts = as_counts(name, series)[order]
    if name == "series" and not periods and dates.size > 2 and np.diff(dates[order]).min() > _MONTH:
        raise DataError(
            "The dates of series are more than a month apart. Counts must be by day, week, "
            "fortnight or month."
        )
    course = Course.of(counts)
    assumed: list[str] = []
    if course.like_a_total or (not course.falls and course.rises >= _LONG_RISE):
        assumed.append(_LIKE_A_TOTAL)
    tallied = _is_a_tally(series, dates[order], counts)
    if tallied:
        assumed.append(_TALLIED)
    if note := delay_note(str(index.name)):
        assumed.append(note)
    return CaseSeries(
        dates[order],
        counts,
        step=step,
        cumulative=False,
        title="" if series.name is None else str(series.name),
        assumptions=assumed,
        absent="zero" if tallied else None,
    )


def _is_a_tally(series: Any, dates: Dates, counts: Floats) -> bool:
    """Tell whether a Series counts the rows of a list by date, and so skips dates without cases.

    That is what `groupby(…).size()` and `value_counts()` give: whole numbers above 0, with no name
    of their own. The counts beside its gaps are then small.
    """
    if series.name not in (None, "count", "size") or series.dtype.kind not in "iu":
        return False
    steps = np.diff(dates).astype(int)
    if not steps.size or not (counts > 0).all():
        return False
    gaps = np.flatnonzero(steps > 1)
    if calendar_of(dates).step > 1 or not gaps.size:
        return False
    return bool(np.median(np.minimum(counts[gaps], counts[gaps + 1])) <= _FEW)
