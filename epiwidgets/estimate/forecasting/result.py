"""A forecast for a series, with its notes and its record."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, number, refusal, whole_number
from epiwidgets._results import ShownAsTable, frame, read_only
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.diagnosis.rows import TELLING
from epiwidgets.data.diagnosis.silences import SILENCE
from epiwidgets.data.diagnosis.wording import incomplete_note, silence_notes
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.counts import NO_CASES, NOT_WHOLE

from .method import MEMORY, Outlook, outlook
from .scores import LEVELS, Tally, tally
from .weeks import NEEDED, Weeks, weeks_of

MOST_WEEKS = 4
_FLAWS = {
    "negative": "The negative count for {} is read as a correction of older counts, and left out.",
    "late": "The count for {} is far above those before it. It is read as a backlog, and cut down.",
    "lone": "The cases of the last two weeks all came in one report, for {}. That shows no trend, "
    "and it may hold older cases, so this forecast is little more than a guess.",
    "ended": "The counts for {} fall away sharply. The forecast takes that for an outbreak’s end, "
    "and is too low if reports are only late.",
}


@dataclass(frozen=True, eq=False, repr=False)
class WeeksAhead(ShownAsTable):
    """New cases in each coming week: the `median`, and a 95% band from `low` to `high`.

    `dates` go on from the series' last date in steps of seven days, and `ends` are the weeks' last
    days. They differ only for weekly counts that are dated by their first day.
    """

    dates: Dates
    ends: Dates
    median: Floats
    low: Floats
    high: Floats
    notes: tuple[str, ...]
    _series: CaseSeries = field(repr=False)
    _weeks: Weeks = field(repr=False)
    _outlook: Outlook = field(repr=False)

    def quantile(self, p: float) -> Floats:
        """Return for each week the number that the cases stay under with the chance `p`."""
        if not 0 < number("p", p) < 1:
            raise refusal("p", p, "above 0 and below 1, such as 0.25")
        return read_only(_in_people(self._series, _last(self._outlook), [p])[0, :, 0])

    @cached_property
    def record(self) -> tuple[Tally, ...]:
        """How this method has fared on this series so far, for each number of weeks ahead.

        It is tried once a week, with the counts known then. Nothing followed by nothing is no try.
        """
        said, came = self._tries
        return tuple(tally(said[:, week], came[:, week]) for week in range(self.dates.size))

    @cached_property
    def _tries(self) -> tuple[Floats, Floats]:
        """Return the quantiles of each today's forecast and what came, or NaN for no try."""
        came = self._weeks.following(self.dates.size)
        idle = (came == 0) & (self._weeks.level[:, None] == 0)
        return _in_people(self._series, self._outlook, LEVELS), np.where(idle, np.nan, came)

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date, of `median`, `low` and `high`."""
        return frame(
            "date", self.dates, {"median": self.median, "low": self.low, "high": self.high}
        )

    def __repr__(self) -> str:
        return f"<WeeksAhead: {'; '.join(f'{k}: {v}' for k, v in self._rows().items() if v)}>"

    def _rows(self) -> dict[str, object]:
        rows: dict[str, object] = {}
        for end, median, low, high, record in zip(
            self.ends, self.median, self.low, self.high, self.record, strict=True
        ):
            past = f"held {record.hits} of {record.tries} times" if record.tries else "untried"
            rows[f"week to {end}"] = (
                f"{median:,.10g} (95% band {low:,.10g} to {high:,.10g}, {past} on this series)"
            )
        return rows | {"notes": " ".join(self.notes) or None}


def forecast(series: SeriesLike, weeks: int = 2) -> WeeksAhead:
    """Forecast the new cases in each of the next one to four `weeks`, from daily or weekly counts.

    The first week starts on the day after the last that the series covers. The method carries on
    the recent trend, ever more weakly, so it cannot foresee a turning point: see docs/methods.md.
    """
    series, ahead = as_series(series), whole_number("weeks", weeks, 1, MOST_WEEKS)
    series, to_come = _without_rows_to_come(series)
    known = weeks_of(series)
    _require_a_start(series, known)
    found = outlook(known, ahead)
    low, median, high = read_only(_in_people(series, _last(found), [0.025, 0.5, 0.975])[0].T)
    steps = np.arange(1, ahead + 1) * np.timedelta64(7, "D")
    dates, ends = (read_only(last + steps) for last in (series.dates[-1], known.today[-1]))
    notes = (*_notes(series, known, found), *to_come)
    return WeeksAhead(dates, ends, median, low, high, notes, series, known, found)


def _without_rows_to_come(series: CaseSeries) -> tuple[CaseSeries, list[str]]:
    """Leave out the empty rows at the end, if they are too many to bridge, and say so.

    A table is often laid out for a whole season before its counts are in.
    """
    filled = series.dates[~np.isnan(series.new)]
    if not filled.size or (series.dates[-1] - filled[-1]).astype(int) <= SILENCE:
        return series, []
    note = f"The rows after {filled[-1]} are empty, so the forecast starts from that date."
    return series.between(end=filled[-1]), [note]


def _last(found: Outlook) -> Outlook:
    return Outlook(*(rows[-1:] for rows in found))


def _in_people(series: CaseSeries, found: Outlook, levels: ArrayLike) -> Floats:
    """Return quantiles as whole people, and no more of them than there are."""
    cases = np.minimum(found.quantiles(levels), series.population or np.inf)
    return cases.round(0 if diagnose(series).whole_numbers else 2)


def _require_a_start(series: CaseSeries, known: Weeks) -> None:
    if not (series.new > 0).any():
        raise DataError(NO_CASES)
    if np.isfinite(known.level[-1]):
        return
    if known.lag[-1] > SILENCE and (series.new[1:] >= 0).any():
        last = series.dates[series.new >= 0][-1]
        raise DataError(
            f"Nothing usable was reported in the last {known.lag[-1]} days, so there is no trend "
            f"to carry on. End the dates on {last} or before."
        )
    raise DataError(
        f"There are too few {series.calendar.unit}s: a forecast needs {NEEDED} days from the first "
        "usable count to the last, to compare one week with another. Use a longer stretch."
    )


def _notes(series: CaseSeries, known: Weeks, found: Outlook) -> tuple[str, ...]:
    diagnosis = diagnose(series)
    notes = [*series.assumptions, *silence_notes(diagnosis, known.bearing)]
    for kind, dates in known.flawed.items():
        if dates.size and kind == "low":
            notes.append(incomplete_note(series, dates[0]))
        elif dates.size:
            notes.append(_FLAWS[kind].format(name_dates(dates)))
    if not diagnosis.whole_numbers:
        notes.append(NOT_WHOLE)
    elif np.expm1(known.level[-1]) < TELLING:
        notes.append("The last week has few cases, so chance alone makes the band wide.")
    if found.tried[-1] < MEMORY - 1:
        notes.append(
            "There are few recent forecasts to check, so the band’s width is partly a guess."
        )
    return tuple(notes)
