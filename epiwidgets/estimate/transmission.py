"""The two sums behind R: the cases infected here, and the earlier ones who infected them."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Flags, Floats, instance, is_pandas, number
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.arguments import as_counts
from epiwidgets.data.calendar import Days
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate import spreading
from epiwidgets.estimate.counts import usable_counts
from epiwidgets.models.kernel import Kernel, checked_kernel

FILLED = 0.99  # of the kernel must reach back to days within the series
SMALL_START = 3  # cases a day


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
        self._from_first = instance("from_first_case", from_first_case, bool, "True or False")
        longest = series.days.max()
        least = 2 if from_first_case else math.ceil(window / longest) + 1
        self.series, self.counts = series, (counts := usable_counts(series, "R", least))
        if from_first_case and (earlier := series.total[0] - np.nan_to_num(series.new[0])) > 0:
            raise DataError(
                f"These dates do not begin with the first case: {earlier:,.0f} came before "
                f"{series.dates[0]}. Start earlier, or leave out from_first_case."
            )
        self._known, values = counts.known.copy(), counts.values.copy()
        first = int(np.argmax(values > 0))
        if from_first_case:
            self._known[first] = True
        else:
            values[counts.dates == series.opening] = np.nan
        if (missing := np.isnan(values)).any():
            levels = (values / counts.days)[~missing]
            filled = np.interp(counts.ends[missing], counts.ends[~missing], levels)
            values[missing] = filled * counts.days[missing]
        self._values = values
        self.spread = bool(counts.days.max() > 1)
        self.mostly_daily = bool(np.median(counts.days) == 1)
        self.cases = self.by_day(spreading.smoothly)
        # The first cases were infected by nobody in the series, so no window holds their days.
        seeded = counts.days[: first + 1 if from_first_case else 1].sum()
        self._counted = np.arange(self.cases.size) >= seeded * from_first_case
        brought = np.add.reduceat(_imported(series, imported), np.append(0, counts.rows[:-1] + 1))
        self._local = (1 - np.minimum(brought / np.maximum(values, 1e-300), 1)).repeat(counts.days)
        # Each row's window is the days from `_starts` up to, but without, `_stops`.
        self._stops = (series.ends - series.ends[-1]).astype(int) + self.cases.size
        edges = np.append(
            self._stops[0] - series.calendar.covering(series.dates[:1])[1], self._stops
        )
        self._rows = math.ceil(window / series.step)
        self._starts = edges[np.maximum(np.arange(len(series)) + 1 - self._rows, 0)]
        self.whole_window = from_first_case | (self._starts >= seeded)
        opening = self.cases[: max(3, seeded)].mean()
        self.starts_small = bool(opening <= SMALL_START and series.total[0] <= series.new[0])
        self._opening = float(opening)

    def by_day(self, spread: Callable[[Floats, Days], Floats]) -> Floats:
        """Return a count for every day, with longer counts spread in this way."""
        return spread(self._values, self.counts.days) if self.spread else self._values

    def sums(self, cases: Floats) -> tuple[Floats, Floats]:
        """Return the cases infected here in each window, and the earlier cases' pressure on it."""
        return self._over(cases * self._local * self._counted), self.pressure(cases)

    def pressure(self, cases: Floats, power: int = 1) -> Floats:
        """Return Σ K(k)^power I(n - k), summed over each window."""
        return self._over(_sum_back(cases, self._weights**power) * self._counted)

    def _over(self, daily: Floats) -> Floats:
        # Not as differences of a running sum, in which a great wave would drown what follows.
        bounds = np.column_stack([self._starts, self._stops]).ravel()
        return np.add.reduceat(np.append(daily, 0), bounds)[::2]

    def too_early(self) -> Flags:
        """Tell where cases before the first date could change R."""
        if self._from_first:
            return np.zeros(self._stops.size, bool)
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
            last = np.arange(self._stops.size) > counts.rows[-counts.incomplete - 1]
            found["the last counts look incomplete"] = last
        if counts.backlog.any():
            found["it rests on a backlog"] = resting_on(counts.backlog > 0, counts.backlog, 0.05)
        if (guessed := ~self._known).any():
            # A correction leaves a day without cases, so it weighs as much as its neighbours.
            weight = self.pressure(guessed.repeat(counts.days).astype(float))
            found["it rests on corrected dates, or on unreported ones filled in from others"] = (
                resting_on(guessed, self._values * guessed, 0.25)
                | (weight > 0.25 * (self._stops - self._starts))
            )
        if (long := counts.days > 2 * self._rows * self.series.step + (self._rows > 1)).any():
            found["it lies in a gap far longer than the window"] = resting_on(
                long, 0 * self._values, 1
            )
        return found

    def scatter(self) -> float:
        """Return the variance of the counts over that of Poisson counts, or 1 if too few tell.

        Each count is held against the one a week before and after, so weekdays do not matter.
        """
        lag, least = (7, 20) if self.mostly_daily else (1, 5)
        levels = np.where(self._known & (self._values >= 5), self._values, np.nan)
        # R changes more slowly than the counts do, so the bends of its log are mostly noise.
        stops = self.counts.days.cumsum()
        pressure = np.add.reduceat(_sum_back(self.cases, self._weights), stops - self.counts.days)
        logs = np.log(levels / np.where(pressure >= 1, pressure, np.nan))
        if logs.size <= 2 * lag:
            return 1.0
        before, at, after = slice(None, -2 * lag), slice(lag, -lag), slice(2 * lag, None)
        squares = (logs[before] - 2 * logs[at] + logs[after]) ** 2
        ratios = squares / (1 / levels[before] + 4 / levels[at] + 1 / levels[after])
        ratios = ratios[np.isfinite(ratios)]
        # The median of χ² with one degree of freedom is 0.455.
        return float(np.median(ratios)) / 0.455 if ratios.size >= least else 1.0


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
