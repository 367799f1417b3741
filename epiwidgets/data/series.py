"""A series of counts by date."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, instance, refusal, whole_number
from epiwidgets._results import ShownAsTable, frame, read_only
from epiwidgets.data.arguments import as_counts, as_shares, check_order, meaning, sentences
from epiwidgets.data.calendar import Calendar, Days, calendar_of
from epiwidgets.data.codes import are_codes
from epiwidgets.data.dates import DateLike, Dates, as_date, as_dates, name_dates
from epiwidgets.data.delays import DELAYED
from epiwidgets.data.errors import DataError
from epiwidgets.data.gaps import as_meant
from epiwidgets.data.notes import Note, key_of
from epiwidgets.data.totals import Course

_COMPLETED = "completed"  # the key of the note that `completed` adds
_LIKE_A_TOTAL = (
    "These counts hardly ever fall, so they look like a running total. If they are one, pass "
    "cumulative=True."
)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class CaseSeries(ShownAsTable):
    """Counts by date, each of which knows the days that it covers. NaN is "not reported", not 0.

    Dates may be ISO strings. They show whether rows are days, weeks, fortnights, four weeks or
    calendar months; `step` (in days, or "month") says so outright. Skipped dates are filled in as
    not reported. A row of several days ends on its date, or begins there with `dated="start"`.
    Negative counts are kept, since publishers correct themselves that way. Codes such as -99 are
    not reported.

    `absent` says what a date without a count means, and `zeros` what a count of 0 means: it is
    "unreported", it is truly "zero", or its cases are in the "next" count. Without these
    arguments, each method goes by what the counts suggest, and says so in its notes.

    With `cumulative=True` the numbers are a running total, and a count after a gap covers the gap.
    With `prevalence=True` they are people who are ill on each date, and only `values` gives them.

    `title`, `counts` (words for what is counted), `population`, `credit` (a line for under a plot)
    and `notes` describe the series. `assumptions` are notes that every result repeats.
    """

    dates: Dates
    values: Floats
    # How many days up to `ends` each row covers; 0 if a later count holds its cases.
    days: Days
    calendar: Calendar
    # The date of a running total's first value, which holds the cases of an unknown stretch.
    opening: np.datetime64 | None
    title: str
    counts: str
    population: int | None
    credit: str
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]
    prevalence: bool
    # What was counted before the first date of a part made by `between`.
    _earlier: float
    # The series that such a part was cut from, whose earlier dates show how it is reported.
    _whole: "CaseSeries | None"
    # Which of "absent", "zeros" and "last rows" the user has explained, so that none is guessed.
    _explained: frozenset[str]
    # The share of each value that was reported: below 1 where `completed` has scaled it up.
    _shares: Floats

    def __init__(
        self,
        dates: Sequence[DateLike] | Dates,
        new: ArrayLike,
        *,
        step: int | str | None = None,
        dated: str | None = None,
        cumulative: bool | None = None,
        title: str = "",
        counts: str = "new cases",
        population: int | None = None,
        credit: str = "",
        notes: Iterable[str] = (),
        assumptions: Iterable[str] = (),
        prevalence: bool = False,
        absent: str | None = None,
        zeros: str | None = None,
    ) -> None:
        given, values = as_dates("dates", dates), as_counts("new", new)
        check_order(given, values)
        # Gaps that become zeros, and zeros that become gaps, must not be guessed at all over again.
        explained = set()
        if meaning("zeros", zeros) or absent == "zero":
            explained.add("zeros")
        if meaning("absent", absent) or zeros in ("unreported", "next"):
            explained.add("absent")
        instance("prevalence", prevalence, bool, "True or False")
        assumed = sentences("assumptions", assumptions)
        if any(key_of(note) == DELAYED for note in assumed):  # people fall ill on days off too
            explained.add("zeros")
        if (codes := are_codes(values)).any():
            assumed += (
                f"The number {values[codes][0]:.0f} is read as a code for “not reported”, on "
                f"{name_dates(given[codes])}. If it is a correction, take it off an earlier count.",
            )
            values[codes] = np.nan
        if cumulative is None:
            if not prevalence and Course.of(values).like_a_total:
                assumed += (_LIKE_A_TOTAL,)
        elif instance("cumulative", cumulative, bool, "True or False") and prevalence:
            raise refusal("cumulative", cumulative, "False for people who are ill on each date")
        calendar = calendar_of(given, step, dated or ("end" if cumulative else None))
        rows = calendar.rows_after(given[0], given)
        every = calendar.dates_after(given[0], np.arange(rows[-1] + 1))
        filled, days, opening = np.full(every.size, np.nan), calendar.covering(every)[1], None
        filled[rows] = values
        if cumulative and (at := np.flatnonzero(~np.isnan(filled))).size:
            opening = every[at[0]] if filled[at[0]] else None
            filled[at] = np.diff(filled[at], prepend=0)
        if cumulative and absent != "zero":  # the rise of a total always covers the gap before it
            absent = "next"
        filled, days = as_meant(filled, days, absent, zeros)
        self._set(
            dates=read_only(every),
            values=read_only(filled),
            days=read_only(days),
            calendar=calendar,
            opening=opening,
            title=instance("title", title, str, "text"),
            counts=instance("counts", counts, str, "text"),
            population=None if population is None else whole_number("population", population, 1),
            credit=instance("credit", credit, str, "text"),
            notes=sentences("notes", notes) + assumed,
            assumptions=assumed,
            prevalence=prevalence,
            _earlier=0.0,
            _whole=None,
            _explained=frozenset(explained),
            _shares=read_only(np.ones(every.size)),
        )

    def _set(self, **fields: object) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)

    def _with(self, **fields: object) -> "CaseSeries":
        """Return a copy in which these fields are replaced."""
        other = copy.copy(self)
        other._set(**fields)
        return other

    @property
    def step(self) -> int:
        """The days from one row to the next: 30 for calendar months, whatever their lengths."""
        return self.calendar.step

    @property
    def ends(self) -> Dates:
        """The last day that each row covers."""
        return read_only(self.calendar.covering(self.dates)[0])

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

    def between(
        self, start: DateLike | None = None, end: DateLike | None = None, *, alone: bool = False
    ) -> "CaseSeries":
        """Return the dates from `start` to `end`, both included.

        `total` keeps the earlier counts, unless the part is to stand `alone`, as one wave does.
        """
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
        days = self.days[low:high]
        if not days[-1]:  # the count that holds the last rows' cases is left behind
            days, inside = days.copy(), np.max(np.flatnonzero(days), initial=-1) + 1
            days[inside:] = self.calendar.covering(self.dates[low + inside : high])[1]
        earlier = 0.0 if alone else self._earlier + float(np.nansum(self.values[:low]))
        return self._with(
            dates=self.dates[low:high],
            values=self.values[low:high],
            days=read_only(days),
            _earlier=earlier,
            _whole=self._whole or self,
            _shares=self._shares[low:high],
        )

    def completed(self, shares: ArrayLike) -> "CaseSeries":
        """Return the series with its last rows scaled up to the counts that they will reach.

        `shares` are the shares of their final counts that those rows hold, the very last row last:
        `[0.9, 0.7, 0.5]` doubles the last count. No method then takes the last rows for
        incomplete, so `completed([])` says that all reports are in.
        """
        given = as_shares(shares, len(self))
        every = np.append(np.ones(len(self) - given.size), given)
        # From the counts as they were reported, so that a second call replaces the first.
        reported = np.where(self._shares < 1, (self.new * self._shares).round(6), self.new)
        stale = [note for note in self.assumptions if key_of(note) in (DELAYED, _COMPLETED)]
        said: tuple[str, ...] = ()
        if (every < 1).any():
            text = (
                f"The counts for {name_dates(self.dates[every < 1])} were scaled up from the "
                "shares that are said to be in. Any error in those shares is in the results too."
            )
            said = (Note(text, _COMPLETED),)
        return self._with(
            values=read_only(reported / every),
            notes=(*(note for note in self.notes if note not in stale), *said),
            assumptions=(*(note for note in self.assumptions if note not in stale), *said),
            _whole=None,
            _explained=self._explained | {"last rows"},
            _shares=read_only(every),
        )

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date: `new` and `total`, or `ill` for people who are ill."""
        columns = (
            {"ill": self.values} if self.prevalence else {"new": self.new, "total": self.total}
        )
        return frame("date", self.dates, columns)

    def __len__(self) -> int:
        return self.dates.size

    def __repr__(self) -> str:
        return f"<CaseSeries: {self.title or self.counts}, {self.dates[0]} to {self.dates[-1]}>"

    def _rows(self) -> dict[str, object]:
        return {
            "title": self.title or None,
            "counts": self.counts,
            "dates": self.dates,
            "one row": self.calendar.unit,
            "total": None if self.prevalence else self.total[-1],
            "not reported": int(np.isnan(self.values[self.days > 0]).sum()) or None,
            "population": self.population and f"{self.population:,}",
            "credit": self.credit or None,
            "notes": " ".join(self.notes) or None,
        }
