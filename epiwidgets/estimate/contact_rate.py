"""The day-by-day model, backwards: the rate of infection p that real counts imply."""

from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Floats, whole_number
from epiwidgets._results import ShownAsTable, read_only
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.data.diagnosis import as_reported
from epiwidgets.estimate.counts import require_daily, usable_counts


@dataclass(frozen=True, eq=False)
class ContactRate(ShownAsTable):
    """`p` is the infections that a contagious person causes a day if nobody is immune.

    It is NaN where nobody was contagious; that day's cases are then `imported`.
    """

    dates: Dates
    p: Floats
    imported: Floats
    period: int
    population: int
    notes: tuple[str, ...]

    def replay(self) -> Floats:
        """Return the new cases that the model gives when it is fed `p` and the imported cases."""
        new = self.imported.copy()
        total = 0.0
        for day, p in enumerate(np.nan_to_num(self.p)):
            new[day] += (
                p * new[max(day - self.period, 0) : day].sum() * (1 - total / self.population)
            )
            total += new[day]
        return new


def contact_rate(series: CaseSeries, period: int = 13) -> ContactRate:
    """Return p = new cases / (cases of the last `period` days × the share still susceptible)."""
    period = whole_number("period", period, 1, 365)
    require_daily(series, "The contact rate")
    counts = usable_counts(as_reported(series, "zeros", "absent"), "the contact rate", least=2)
    new, notes = np.nan_to_num(counts.values), list(counts.notes)
    if series.population is None or series.population <= new.sum():
        raise DataError(
            "The series needs a population above its total. Give it one with population=."
        )
    if np.isnan(counts.values).any():
        notes.append("Unreported days are taken as 0.")
    contagious = np.convolve(new, np.append(0, np.ones(period)))[: new.size]
    alone = contagious <= 0
    p = new / (np.where(alone, np.nan, contagious) * (1 - (new.cumsum() - new) / series.population))
    notes.append(
        f"No earlier case was contagious on {name_dates(series.dates[alone])}, so p is left empty."
    )
    return ContactRate(
        series.dates, read_only(p), read_only(new * alone), period, series.population, tuple(notes)
    )
