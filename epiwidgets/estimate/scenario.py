"""What Boyarintsev and others (2020) read off the running total."""

import numpy as np

from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import DateLike


def ceiling_from_peak(series: CaseSeries, peak: DateLike) -> float:
    """Return q = 2 I(peak)/population: a logistic curve peaks half-way to its ceiling."""
    if series.population is None:
        raise DataError("The series has no population. Give it one with population=.")
    day = series.between(peak, peak).ends[0].astype(float)
    # Within a gap the total stands still, though cases go on.
    ends, totals = series.ends[series.days > 0].astype(float), series.total[series.days > 0]
    return 2 * float(np.interp(day, ends, totals)) / series.population
