"""Several waves as a sum of logistic curves."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from epiwidgets._checks import Floats, whole_number
from epiwidgets._results import ShownAsTable, frame
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.logistic.curve import (
    Curve,
    Rows,
    clearly_misses,
    log_sigmoid,
    rows_to_fit,
)
from epiwidgets.estimate.search import Minimum, Slopes, descend
from epiwidgets.estimate.waves import blocks

# A peak counts as passed once this share of the wave is in: new cases are then 16% below it.
_PASSED = 0.7


@dataclass(frozen=True)
class Wave(ShownAsTable):
    """One logistic curve, with days counted from the first date of the series.

    Until its peak has clearly passed a wave is not `bounded`: its size is infinite and its
    `peak_day` is None.
    """

    initial: float
    rate: float
    size: float
    peak_day: float | None
    bounded: bool

    def _rows(self) -> dict[str, object]:
        return super()._rows() | ({} if self.bounded else {"size": "cannot be told yet"})


@dataclass(frozen=True, eq=False)
class WavesFit(ShownAsTable):
    """A sum of logistic `waves`, in the order of their peaks."""

    waves: tuple[Wave, ...]
    notes: tuple[str, ...]
    _curves: tuple[Curve, ...] = field(repr=False)
    _fitted: Rows = field(repr=False)

    def each_new(self, dates: object) -> Floats:
        """Return the new cases on any dates, with one row for each wave."""
        covered = self._fitted.covering(dates)
        return np.array([curve.new(*covered) for curve in self._curves])

    def new(self, dates: object) -> Floats:
        """Return the new cases of all waves together: a week's worth for a weekly series."""
        return self.each_new(dates).sum(axis=0)

    def total(self, dates: object) -> Floats:
        """Return the running total, which starts from the counts before the first date."""
        rows = self._fitted
        days = np.append(rows.covering(dates)[0], rows.origin)
        total = np.sum([curve.total(days) for curve in self._curves], axis=0)
        return np.maximum(rows.before + total[:-1] - total[-1], 0)

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date, of the `reported` and the `fitted` new cases."""
        series = self._fitted.series
        columns = {"reported": series.new, "fitted": self.new(series.dates)}
        return frame("date", series.dates, columns)

    def _rows(self) -> dict[str, object]:
        rows: dict[str, object] = {
            f"wave {number}": f"rate {wave.rate:.3g}, size "
            + (
                f"{wave.size:,.0f}, peak on day {wave.peak_day:.0f}"
                if wave.bounded
                else "cannot be told yet"
            )
            for number, wave in enumerate(self.waves, 1)
        }
        return rows | {"notes": " ".join(self.notes) or None}


def fit_waves(series: SeriesLike, count: int) -> WavesFit:
    """Fit a sum of 1 to 4 logistic curves to the new counts, by their Poisson likelihood.

    This describes the past and gives no intervals: other sums may fit about as well. Sizes and
    totals include the cases that the curves put on unreported dates.
    """
    count = whole_number("count", count, 1, 4)
    rows = rows_to_fit(
        as_series(series), f"a fit of {count} wave{'s' * (count > 1)}", 3 * count + 2
    )
    found = _Search(rows).best(count).reshape(-1, 3).tolist()
    curves = [
        Curve(math.exp(size) * rows.new.sum(), math.exp(rate), peak) for size, rate, peak in found
    ]
    curves.sort(key=lambda curve: curve.peak)
    waves, notes = [], [*rows.notes, *rows.unreported.notes(*curves)]
    each = np.array([curve.new(rows.days, rows.widths) for curve in curves])
    for number, (curve, new) in enumerate(zip(curves, each, strict=True), 1):
        passed = curve.share(rows.days[-1]) >= _PASSED
        size, peak = (float(curve.height), curve.peak) if passed else (math.inf, None)
        waves.append(Wave(float(curve.height * curve.share(0)), curve.rate, size, peak, passed))
        if not passed:
            notes.append(f"Wave {number} has not clearly peaked, so its size cannot be told yet.")
        if curve.share(rows.origin) > 1 - _PASSED:
            notes.append(
                f"The rise of wave {number} is not in these dates, so its size is a guess."
            )
        if new.sum() < 0.005 * rows.new.sum():
            notes.append(f"Wave {number} holds almost none of the cases. Fewer waves may do.")
    if clearly_misses(rows, each.sum(axis=0)):
        notes.append("The curve does not fit these counts well. There may be more waves.")
    return WavesFit(tuple(waves), tuple(notes), tuple(curves), rows)


class _Search:
    """Each wave has three parameters: ln of its size over all cases, ln rate and the peak day."""

    def __init__(self, rows: Rows) -> None:
        self.days, self.step, self.shares = rows.days, rows.step, rows.new / rows.new.sum()
        self.widths = rows.widths
        # Long series are fitted by whole weeks, or a wave would chase the last days' rhythm.
        group = 7 if rows.step == 1 and rows.days.size >= 140 else 1
        self.groups = blocks(rows.days, group)
        self.span = span = rows.days[-1] - rows.origin
        # The limit on the rate keeps a wave from shrinking onto one day's late reports.
        fastest = min(max(60 / span, 0.4), 2 / rows.step + 0.2)
        self.low = np.array([-20, math.log(1 / span), rows.origin - span / 10])
        self.high = np.array([10, math.log(fastest), rows.days[-1] + span / 2])

    def best(self, count: int) -> Floats:
        """Add one wave at a time, in each likely place, and keep what fits best."""
        at = np.empty(0)
        for waves in range(1, count + 1):
            starts = [self._even(waves), *(self._one_more(at) if at.size else [])]
            rough = min((self._descend(s, 1e-6, 20) for s in starts), key=lambda m: m.cost)
            at = rough.at
        return self._descend(at, 1e-12, 60).at

    def _descend(self, start: Floats, tolerance: float, steps: int) -> Minimum:
        low, high = np.resize(self.low, start.size), np.resize(self.high, start.size)
        return descend(self._slopes, start, low, high, tolerance, steps)

    def _each(self, at: Floats) -> tuple[Floats, Floats]:
        """Return each wave's new cases, and their gradient with one row for each parameter."""
        log_size, log_rate, peak = at.reshape(-1, 3).T[:, :, None]
        rate = np.exp(log_rate)
        x, width = rate * (self.days - peak), rate * self.widths
        up, down = log_sigmoid(x), log_sigmoid(width - x)
        new = -np.expm1(-width) * np.exp(log_size + up + down)
        ahead, behind = 1 - np.exp(up), 1 - np.exp(down)
        by_rate = ahead * x + behind * (width - x) + width / np.expm1(width)
        gradient = np.stack([new, new * by_rate, new * rate * (behind - ahead)], axis=1)
        return new, gradient.reshape(at.size, -1)

    def _slopes(self, at: Floats) -> Slopes:
        each, gradient = self._each(at)
        # A little background, so that a stray case far from any wave does not bend one.
        background = 1e-3 / self.days.size
        mean = np.add.reduceat(each.sum(axis=0) + background, self.groups)
        shares = np.add.reduceat(self.shares + background, self.groups)
        gradient = np.add.reduceat(gradient, self.groups, axis=1)
        cost = (mean - shares).sum() + shares @ np.log(shares / mean)
        return cost, gradient @ (1 - shares / mean), (gradient / mean) @ gradient.T

    def _even(self, count: int) -> Floats:
        """Return waves that each take an equal part of the dates."""
        waves = []
        for part in np.array_split(np.arange(self.days.size), count):
            days, shares = self.days[part], self.shares[part] + 1e-9
            centre = np.average(days, weights=shares)
            spread = math.sqrt(np.average((days - centre) ** 2, weights=shares)) + self.step
            waves += [math.log(shares.sum()), math.log(1.8 / spread), centre]
        return np.array(waves)

    def _one_more(self, at: Floats) -> list[Floats]:
        """Return starts with a wave added where cases are left over, or with one split in two."""
        width = max(self.days.size // 20, 1)
        window = np.ones(width) / width
        seen = np.convolve(self.shares, window, "same")
        fitted = np.convolve(self._each(at)[0].sum(axis=0), window, "same")
        left, rate, starts = np.sqrt(seen) - np.sqrt(fitted), 30 / self.span, []
        for _ in range(2):
            top = int(left.argmax())
            size = 4 * max(seen[top] - fitted[top], 1e-9) / (rate * self.step)
            starts.append(np.append(at, [math.log(size), math.log(rate), self.days[top]]))
            left[max(top - 3 * width, 0) : top + 3 * width] = -np.inf
        waves = at.reshape(-1, 3)
        largest = int(self._each(at)[0].sum(axis=1).argmax())
        log_size, log_rate, peak = waves[largest]
        apart = math.exp(-log_rate)
        halves = [[log_size - 0.7, log_rate + 0.4, peak + side * apart] for side in (-1, 1)]
        return [*starts, np.append(np.delete(waves, largest, axis=0), halves)]
