"""The two sums behind R: the cases infected here, and the earlier ones who infected them."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Flags, Floats, instance, is_pandas, number
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.arguments import as_counts
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate import spreading
from epiwidgets.estimate.counts import usable_counts
from epiwidgets.models.kernel import Kernel, checked_kernel

FILLED = 0.99  # of the kernel must reach back to days within the series
_MOSTLY_FILLED = 0.8
SMALL_START = 3  # cases a day


class Reports(NamedTuple):
    """For each report, the log of its cases over their pressure, which is NaN if it tells nothing.

    `cases` are what sets its chance, and `days` are those that it covers.
    """

    logs: Floats
    cases: Floats
    days: Floats


class Transmission:
    """A series laid out day by day. What it returns has a value for each row of the series."""

    def __init__(
        self,
        series: CaseSeries,
        kernel: Kernel,
        window: int,
        imported: "ArrayLike | SeriesLike | None",
        from_first_case: bool,
    ) -> None:
        self._weights = np.append(0, checked_kernel(kernel).daily_weights())
        self.from_first_case = instance("from_first_case", from_first_case, bool, "True or False")
        longest = diagnose(series).mended.days.max()
        least = 2 if from_first_case else math.ceil(window / longest) + 1
        self.series, self.counts = series, (counts := usable_counts(series, "R", least))
        if from_first_case and (earlier := series.total[0] - np.nan_to_num(series.new[0])) > 0:
            raise DataError(
                f"These dates do not begin with the first case: {earlier:,.0f} came before "
                f"{series.dates[0]}. Start earlier, or leave out from_first_case."
            )
        values = counts.values.copy()
        # Incomplete rows are used as they stand, and R is marked there.
        self._unfinished = np.arange(values.size) >= values.size - counts.incomplete
        self._known = counts.known | (self._unfinished & (values >= 0))
        first = int(np.argmax(values > 0))
        if from_first_case:
            self._known[first] = True
        else:
            values[counts.dates == series.opening] = np.nan
        if (missing := np.isnan(values)).any() and not missing.all():
            levels = (values / counts.days)[~missing]
            filled = np.interp(counts.ends[missing], counts.ends[~missing], levels)
            values[missing] = filled * counts.days[missing]
        self._values = values
        self.spread = bool(counts.days.max() > 1)
        # On a calendar of days, what is said of a report must not change with the next one.
        self.cases = spreading.by_past_growth(values, counts.days) if self.spread else values
        # Rows that are still to fill up must not bend the last full one.
        whole = int(np.flatnonzero(~missing & ~self._unfinished).max(initial=0)) + 1
        if series.step > 1 and whole > 1:
            smooth = spreading.smoothly(values[:whole], counts.days[:whole])
            self.cases[: smooth.size] = smooth
        self.reported_shares = series._shares[counts.rows].repeat(counts.days)
        # The first cases were infected by nobody in the series, so no window holds their days.
        seeded = counts.days[: first + 1 if from_first_case else 1].sum()
        self._counted = np.arange(self.cases.size) >= (seeded if from_first_case else 0)
        brought = np.add.reduceat(_imported(series, imported), np.append(0, counts.rows[:-1] + 1))
        self._local = (1 - np.minimum(brought / np.maximum(values, 1e-300), 1)).repeat(counts.days)
        # Each row's window is the days from `_starts` up to, but without, `stops`.
        self.stops = (series.ends - series.ends[-1]).astype(int) + self.cases.size
        edges = np.append(self.stops[0] - series.calendar.covering(series.dates[:1])[1], self.stops)
        self._rows = math.ceil(window / series.step)
        self._starts = edges[np.maximum(np.arange(len(series)) + 1 - self._rows, 0)]
        self.whole_window = from_first_case | (self._starts >= seeded)
        self.window = min(self._rows * series.step, self.cases.size)  # in days
        self.window_reports = min(self._rows, len(series))
        # The share of a case's infections that falls in a window, by the days to its end.
        self.shares = np.convolve(self._weights, np.ones(self.window))
        # The last report up to each row, among the counts. A row without one has nothing new.
        own = np.where(np.isnan(counts.values), 0, np.arange(values.size))
        self.latest_report = np.maximum.accumulate(own)[
            np.maximum(counts.rows.searchsorted(np.arange(len(series)), side="right") - 1, 0)
        ]
        opening = self.cases[: max(3, seeded)].mean()
        self.starts_small = bool(opening <= SMALL_START and series.total[0] <= series.new[0])
        self._opening = float(opening)

    def spread_otherwise(self) -> Floats:
        """Return the daily cases if the long counts are spread in another, as plausible way."""
        days = self.counts.days
        cases = spreading.by_past_growth(self._values, days)
        if self.from_first_case:
            # The first cases may have come together: early in a week, or on the day of a report.
            tilt = -1 if self.series.step > 1 else 4
            first = int(np.argmax(self._values > 0))
            start = days[:first].sum()
            cases[start : start + days[first]] *= np.exp(np.linspace(0, tilt, days[first]))
        return spreading.scaled(cases, self._values, days)

    def sums(self, cases: Floats) -> tuple[Floats, Floats]:
        """Return the cases infected here in each window, and the earlier cases' pressure on it."""
        return self._over(cases * self._local * self._counted), self.pressure(cases)

    def pressure(self, cases: Floats, power: int = 1) -> Floats:
        """Return Σ K(k)^power I(n - k), summed over each window."""
        return self._over(_sum_back(cases, self._weights**power) * self._counted)

    def infectors(self, cases: Floats) -> Floats:
        """Return the sum of the earlier cases, each times the square of its share in the window."""
        return _sum_back(cases, self.shares**2)[self.stops - 1]

    def reach(self, variances: Floats, r: Floats) -> Floats:
        """Return the variance of Σ I - R Σ Λ, if each day's report has an error of this variance.

        A report that is too high raises the first sum, and through the kernel also the second.
        """
        within = _sum_back(variances, self.shares[: self.window])[self.stops - 1]
        return self._over(variances) - 2 * r * within + r**2 * self.infectors(variances)

    def reports(self) -> Reports:
        """Return each report against the pressure of the earlier cases on its own days."""
        firsts = self.counts.days.cumsum() - self.counts.days
        pressure = np.add.reduceat(_sum_back(self.cases, self._weights), firsts)
        cases = self._values * self._local[firsts] + 0.5
        telling = self._known & (pressure >= 1) & self._counted[firsts]
        # While earlier cases are missing from the pressure, or only just begin, its log bends too.
        if not self.from_first_case or self.spread:
            telling &= firsts >= np.searchsorted(self._weights.cumsum(), _MOSTLY_FILLED)
        logs = np.log(cases / np.where(telling, pressure, np.nan))
        return Reports(logs, cases * self.reported_shares[firsts], self.counts.days.astype(float))

    def _over(self, daily: Floats) -> Floats:
        # Not as differences of a running sum, in which a great wave would drown what follows.
        bounds = np.column_stack([self._starts, self.stops]).ravel()
        return np.add.reduceat(np.append(daily, 0), bounds)[::2]

    def too_early(self) -> Flags:
        """Tell where cases before the first date could change R."""
        if self.from_first_case:
            return np.zeros(self.stops.size, bool)
        filled = self._weights.cumsum()
        early = self._starts < np.searchsorted(filled, FILLED)
        if self.starts_small:
            # Earlier days had no more cases than the first ones, and so few are soon outweighed.
            unseen = np.zeros(self.cases.size)
            unseen[: filled.size] = self._opening * (1 - filled[: unseen.size])
            early &= self._over(unseen) > np.sqrt(self.pressure(self.cases)) / 3
        return early | ~self.whole_window

    def flawed(self) -> dict[str, Flags]:
        """Return each flaw of the counts, with the rows whose R it spoils."""
        counts, found = self.counts, {}

        def resting_on(rows: Flags, cases: Floats, share: float) -> Flags:
            part = (cases / np.maximum(self._values, 1e-300)).repeat(counts.days) * self.cases
            within = self._over(rows.repeat(counts.days).astype(float)) > 0
            return within | (self.pressure(part) > share * self.pressure(self.cases))

        if counts.incomplete:
            first = counts.rows[self._unfinished][0]
            found["the last counts look incomplete"] = np.arange(len(self.series)) >= first
        if counts.backlog.any():
            found["it rests on a backlog"] = resting_on(counts.backlog > 0, counts.backlog, 0.05)
        if (guessed := ~self._known).any():
            # A correction leaves a day without cases, so it weighs as much as its neighbours.
            weight = self.pressure(guessed.repeat(counts.days).astype(float))
            found["it rests on corrected dates, or on unreported ones filled in from others"] = (
                resting_on(guessed, self._values * guessed, 0.25)
                | (weight > 0.25 * (self.stops - self._starts))
            )
        if (long := counts.days > 2 * self._rows * self.series.step + (self._rows > 1)).any():
            found["it lies in a gap far longer than the window"] = resting_on(
                long, 0 * self._values, 1
            )
        return found


def _sum_back(values: Floats, weights: Floats) -> Floats:
    return np.convolve(values, weights[: values.size])[: values.size]


def _imported(series: CaseSeries, imported: Any) -> Floats:
    """Return the imported cases of each row."""
    undated = is_pandas(imported, "Series") and imported.index.dtype.kind in "iu"
    if isinstance(imported, CaseSeries) or (
        is_pandas(imported, "Series", "DataFrame") and not undated
    ):
        exact, imported = isinstance(imported, CaseSeries), as_series(imported, "imported")
        # A few dates from pandas do not show their calendar, and need only be among the series'.
        given = np.append(series.dates[0], imported.dates[imported.new > 0])
        if imported.calendar != series.calendar and (
            exact or not series.calendar.holds(given).all()
        ):
            raise DataError(
                f"imported is by {imported.calendar.unit} and the series by "
                f"{series.calendar.unit}, or they are dated differently. Give both in one way."
            )
        by_date = dict(zip(imported.dates, imported.new, strict=True))
        brought = np.array([by_date.get(date, 0.0) for date in series.dates])
    elif imported is None or np.ndim(imported) == 0:
        brought = np.full(len(series), 0 if imported is None else number("imported", imported, 0))
    elif (brought := as_counts("imported", imported)).size != len(series):
        raise DataError(
            f"imported has {brought.size} entries and the series has {len(series)} dates. Give "
            "one count for each date."
        )
    brought = np.nan_to_num(brought)
    if (wrong := (brought < 0) | (brought > np.maximum(series.new, 0))).any():
        at = int(wrong.argmax())
        raise DataError(
            f"imported is {brought[at]:g} on {series.dates[at]}, where the series has "
            f"{series.new[at]:g}. Imported cases are a part of the series' own counts."
        )
    return brought
