"""What is wrong with the way in which a series was reported. Every method goes by this.

A series that was cut with `between` is judged together with the dates before it, and never with
those after it. So it is seen as it could have been seen on its last day.
"""

from functools import cached_property, lru_cache

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets._results import read_only
from epiwidgets.data.calendar import Days
from epiwidgets.data.delays import DELAYED
from epiwidgets.data.gaps import carried_on
from epiwidgets.data.notes import key_of
from epiwidgets.data.series import CaseSeries

from .hindsight import lumps_earlier_cases
from .rhythm import Rhythm, rhythm
from .silences import Silences, silences
from .surprises import incomplete_rows, late_reports
from .units import common_unit

_DELAY = 7  # last days that are incomplete, where counts are dated by onset or by specimen
_LONGEST_EVEN = 4  # days of a report that can be shared out evenly without hiding its growth
_EPOCH_WEEKDAY = 3  # 1 January 1970 was a Thursday


class Diagnosis:
    """The reporting of a `series`. Each array has a value for each of its rows.

    `mended` is the series with no count on its silent rows, and with the days that each report
    covers. `unit` is the size of one case, which is 1 unless the numbers are rates.

    `sound` marks the reports that tell how many cases arose: not the silent rows, the corrections,
    or a first row that `lumps` earlier cases. `levels` are the cases that arose in each row, with
    each sound report shared among the rows that it covers, and NaN elsewhere. `rates` are the same
    without any hindsight about a first report, for forecasts that are tried on earlier dates.

    `late` is the part of a level that looks like a backlog, going by the rows before it.
    `incomplete` is how many rows up to each look incomplete, if that row is the last one.
    """

    def __init__(self, series: CaseSeries, unit: float | None) -> None:
        whole = series._whole or series
        self.series, history = series, whole.between(end=series.dates[-1])
        self._own = own = slice(-len(series), None)
        reported = history.new * history._shares
        self.whole_numbers = not (np.abs(reported - reported.round()) > 1e-9)[own].any()
        self.unit = unit or (1.0 if self.whole_numbers else common_unit(reported))
        counts, step = history.new / self.unit, series.step

        weekdays = (history.dates.astype(int) + _EPOCH_WEEKDAY) % 7
        silent = silences(counts, history.days, step, weekdays, series._explained)
        self.silent = Silences(*(flags[own] for flags in silent))
        counts = np.where(silent.no_report, np.nan, counts)
        days = carried_on(history.days, silent.carried, ~np.isnan(counts))
        # What the first report covers shows only a week later.
        longer = days
        if history.opening is None:
            longer = _with_first_report(counts, days, silent.days_off)
        self._days = longer
        counts[longer == 0] = np.nan
        self.mended = self._mended(np.isnan(counts[own]), longer[own])

        # It may just as well hold only the cases of its own day, so it counts as a lump.
        lumps = (history.dates == history.opening) | (longer > days)
        if history.total[0] == history.new[0] and len(history) > 1:
            lumps[0] |= lumps_earlier_cases(counts / np.maximum(longer, 1), longer)
        reported = np.where(history.new >= 0, history.new / self.unit, np.nan)
        levels = _shared_out(np.where(lumps, np.nan, reported), longer, silent, step)
        # A forecast may know of a lump only in the first week, since it never has fewer than two.
        reported[:7][lumps[:7]] = np.nan
        reported[history.dates == history.opening] = np.nan
        self.lumps, self.sound = lumps[own], (np.isfinite(reported) & ~silent.zeros)[own]
        self.levels = levels[own] * self.unit
        self.rates = _shared_out(reported, days, silent, step)[own] * self.unit

        late = late_reports(levels, step)
        self._even, self.late = levels - late, late[own] * self.unit
        self.incomplete = self._incomplete(whole)[own]

    def _mended(self, silent: Flags, days: Days) -> CaseSeries:
        series = self.series
        if np.array_equal(days, series.days) and np.array_equal(silent, np.isnan(series.new)):
            return series
        return series._with(
            values=read_only(np.where(silent, np.nan, series.new)),
            days=read_only(days),
            _whole=None,
            _explained=series._explained | {"absent", "zeros"},
        )

    def _incomplete(self, whole: CaseSeries) -> Days:
        if "last rows" in whole._explained:
            return np.zeros(self._even.size, int)
        found = incomplete_rows(self._even, whole.step)
        delayed = -(-_DELAY // whole.step)
        # A shorter series would have too little left, and gets only the warning.
        if is_delayed(whole) and len(whole) >= max(3 * delayed, 4):
            found = np.maximum(found, np.arange(found.size) + 1 - (len(whole) - delayed))
        return found

    @property
    def reports(self) -> Days:
        """The rows with a report that tells how many cases arose, a believed 0 among them."""
        return np.flatnonzero(np.isfinite(self.levels) & (self.mended.days > 0))

    @property
    def to_draw(self) -> CaseSeries:
        """The mended series, unless the counts after days off are no larger than the others.

        A school's register has no weekends, and its Mondays do not make up for them. Whole weeks
        are right either way, but a Monday that is shared out would look like a dip.
        """
        days, counts = self.mended.days, self.mended.values
        reports = np.flatnonzero(days)
        after = reports[1:][(days[reports[1:]] > 1) & (days[reports[:-1]] == 1)]
        after = after[self.silent.days_off[after - 1] & (self.series.days[after] == 1)]
        usual = np.nansum(counts[after - days[after]] * np.sqrt(days[after]))
        return self.series if after.size > 1 and np.nansum(counts[after]) < usual else self.mended

    @property
    def has_rhythm(self) -> bool:
        """Whether the counts differ by weekday, so that only whole weeks can be compared."""
        plain = self.rhythm.plain
        return bool(plain[-1] or plain.mean() > 0.5 or self.silent.days_off[-14:].any())

    @cached_property
    def rhythm(self) -> Rhythm:
        """The weekly rhythm as it could be known on each row's date. Longer rows have none."""
        brief = self._days[_report_of(self._days)] <= _LONGEST_EVEN
        daily = np.where(brief, self._even, np.nan)
        seen, factors, variance = rhythm(daily)
        return Rhythm(seen[self._own], factors[self._own], variance[self._own])


def diagnose(series: CaseSeries, unit: float | None = None) -> Diagnosis:
    """Return what is wrong with a series of new cases. `unit` overrules the size of one case."""
    dates = series.dates[0], series.dates[-1]
    return _diagnosed(series._whole or series, dates, series._earlier, series._explained, unit)


@lru_cache(maxsize=8)  # a lab cuts the same dates anew at each move, and for each of its parts
def _diagnosed(
    whole: CaseSeries,
    dates: tuple[np.datetime64, np.datetime64],
    earlier: float,
    explained: frozenset[str],
    unit: float | None,
) -> Diagnosis:
    return Diagnosis(whole.between(*dates)._with(_earlier=earlier, _explained=explained), unit)


def as_reported(series: CaseSeries, *meanings: str) -> CaseSeries:
    """Return a series whose "zeros", or whose "absent" counts, are to be taken as they stand."""
    return series._with(_explained=series._explained | set(meanings))


def is_delayed(series: CaseSeries) -> bool:
    """Tell whether the counts are dated by onset or by specimen, and not yet completed."""
    return any(key_of(note) == DELAYED for note in series.assumptions)


def _with_first_report(counts: Floats, days: Days, days_off: Flags) -> Days:
    """Return the days of each row, if the first report covers as many as the one a week later."""
    first = int(np.argmax(counts > 0))
    if first + 7 >= counts.size or not days_off[first + 6]:
        return days
    if days[first] > 1 or days[first + 7] > 7:
        return days
    covered = days.copy()
    covered[first] = max(days[first + 7], 1)
    covered[max(first + 1 - covered[first], 0) : first] = 0
    return covered


def _shared_out(counts: Floats, days: Days, silent: Silences, step: int) -> Floats:
    """Return each count shared among the rows that it covers, as if all rows were equally long."""
    counts = np.where(silent.no_report, np.nan, counts)
    report = _report_of(days)
    return counts[report] * step / days[report]


def _report_of(days: Days) -> Days:
    """Return for each row the row whose report covers it."""
    reports = np.flatnonzero(days)
    return reports[np.minimum(reports.searchsorted(np.arange(days.size)), reports.size - 1)]
