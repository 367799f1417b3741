"""A series of counts by date."""

import copy
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, instance, numbers, refusal, whole_number
from epiwidgets._results import ShownAsTable, read_only
from epiwidgets.data.dates import DateLike, Dates, as_date, as_dates
from epiwidgets.data.errors import DataError


@dataclass(frozen=True, eq=False, init=False, repr=False)
class CaseSeries(ShownAsTable):
    """Counts for evenly spaced dates. NaN is "not reported", which is not zero.

    Dates may be ISO strings. They are `step` = 7 days apart if all are whole weeks apart and
    some are neighbours, and otherwise 1; skipped dates are filled in as not reported.
    Negative counts are kept, since publishers correct themselves that way.

    `title`, `counts` (words for what is counted), `population`, `credit` (a line for under a plot)
    and `notes` describe the series. With `prevalence=True` the numbers are people who are ill on
    each date rather than new cases, and only `values` gives them.
    """

    dates: Dates
    values: Floats
    step: int
    title: str
    counts: str
    population: int | None
    credit: str
    notes: tuple[str, ...]
    prevalence: bool
    # What was counted before the first date of a part made by `between`.
    _earlier: float

    def __init__(
        self,
        dates: Sequence[DateLike] | Dates,
        new: ArrayLike,
        *,
        title: str = "",
        counts: str = "new cases",
        population: int | None = None,
        credit: str = "",
        notes: Iterable[str] = (),
        prevalence: bool = False,
    ) -> None:
        days, values, step = _evenly_spaced(as_dates("dates", dates), _as_counts(new))
        if not isinstance(notes, Iterable):
            raise refusal("notes", notes, "a list of sentences")
        notes = [notes] if isinstance(notes, str) else notes
        self._set(
            dates=read_only(days),
            values=read_only(values),
            step=step,
            title=instance("title", title, str, "text"),
            counts=instance("counts", counts, str, "text"),
            population=None if population is None else whole_number("population", population, 1),
            credit=instance("credit", credit, str, "text"),
            notes=tuple(instance("each of notes", note, str, "text") for note in notes),
            prevalence=instance("prevalence", prevalence, bool, "True or False"),
            _earlier=0.0,
        )

    def _set(self, **fields: object) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)

    @property
    def new(self) -> Floats:
        """The new cases of each date."""
        if self.prevalence:
            raise DataError(
                f"{self.title or 'This series'} counts people who are ill on each date, so one "
                "person is counted many times and it has no new cases or total. "
                "Use .values for its numbers, or choose a series of new cases."
            )
        return self.values

    @property
    def total(self) -> Floats:
        """All cases reported up to each date. It stays level where nothing was reported."""
        return read_only(self._earlier + np.nancumsum(self.new))

    def between(self, start: DateLike | None = None, end: DateLike | None = None) -> "CaseSeries":
        """Return the dates from `start` to `end`, both included. `total` keeps earlier counts."""
        first = self.dates[0] if start is None else as_date("start", start)
        last = self.dates[-1] if end is None else as_date("end", end)
        if start is not None and end is not None and last < first:
            raise refusal("end", str(last), f"on or after start ({first})")
        low, high = self.dates.searchsorted(first), self.dates.searchsorted(last, side="right")
        if low >= high:
            raise DataError(
                f"The series has no dates from {first} to {last}. "
                f"Choose dates from {self.dates[0]} to {self.dates[-1]}."
            )
        part = copy.copy(self)
        earlier = self._earlier + float(np.nansum(self.values[:low]))
        part._set(dates=self.dates[low:high], values=self.values[low:high], _earlier=earlier)
        return part

    def __len__(self) -> int:
        return self.dates.size

    def __repr__(self) -> str:
        return f"<CaseSeries: {self.title or self.counts}, {self.dates[0]} to {self.dates[-1]}>"

    def _rows(self) -> dict[str, object]:
        return {
            "title": self.title or None,
            "counts": self.counts,
            "dates": self.dates,
            "total": None if self.prevalence else self.total[-1],
            "not reported": int(np.isnan(self.values).sum()) or None,
            "population": self.population and f"{self.population:,}",
            "credit": self.credit or None,
            "notes": " ".join(self.notes) or None,
        }


def _as_counts(new: ArrayLike) -> Floats:
    given = np.array(new, dtype=object)
    if given.ndim != 1:
        raise refusal("new", new, "a list of counts, one for each date")
    missing = np.array(
        [v is None or (isinstance(v, float | np.floating) and math.isnan(v)) for v in given], bool
    )
    values = np.full(given.size, np.nan)
    values[~missing] = numbers("new (NaN where not reported)", given[~missing])
    return values


def _evenly_spaced(dates: Dates, values: Floats) -> tuple[Dates, Floats, int]:
    if dates.size != values.size:
        raise DataError(
            f"dates has {dates.size} entries and new has {values.size}. "
            "Give one count for each date, with NaN where nothing was reported."
        )
    if not dates.size:
        raise DataError("dates is empty. A series needs at least one date.")
    offsets = (dates - dates[0]).astype(int)
    gaps = np.diff(offsets)
    if (gaps <= 0).any():
        at = int(np.argmax(gaps <= 0))
        if gaps[at] == 0:
            raise DataError(f"dates holds {dates[at]} twice. Add up its counts or keep one.")
        raise DataError(f"dates has {dates[at + 1]} after {dates[at]}. Sort them, earliest first.")
    step = 7 if (gaps == 7).any() and not (gaps % 7).any() else 1
    filled = np.full(offsets[-1] // step + 1, np.nan)
    filled[offsets // step] = values
    return dates[0] + np.arange(filled.size) * np.timedelta64(step, "D"), filled, step
