"""The classic logistic fit: least squares on the running total, with the errors of `curve_fit`.

In units of the total so far the curve is 1 / (u + exp(-a - rate t)), with t counted from the last
date. An infinite size is then just u = 0. Errors to first order do not depend on this choice.
"""

import math

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.estimate.logistic.curve import ENDLESS, FASTEST, Curve, Rows
from epiwidgets.estimate.search import Slopes, descend

_NORMAL_95 = 1.959964


def _total(at: Floats, days: Floats) -> tuple[Floats, Floats]:
    """Return the curve and its gradient in u, rate and a."""
    u, rate, a = at
    total = 1 / (u + np.exp(np.minimum(-a - rate * days, 300)))
    slope = total * (1 - u * total)
    return total, np.array([-(total**2), slope * days, slope])


def _as_reported(at: Floats, rows: Rows) -> tuple[Floats, Floats]:
    """Return the curve and its gradient on the reported days, less its rise on unreported ones."""
    total, gradient = _total(at, rows.reported_days - rows.last)
    gaps = rows.unreported
    if not gaps.days.size:
        return total, gradient
    at_ends = np.vstack(_total(at, gaps.days - rows.last))
    at_starts = np.vstack(_total(at, gaps.days - gaps.widths - rows.last))
    missed = np.pad(np.cumsum(at_ends - at_starts, axis=1), [(0, 0), (1, 0)])
    missed = missed[:, gaps.days.searchsorted(rows.reported_days)]
    return total - missed[0], gradient - missed[1:]


class LeastSquares:
    """The best curve, and the errors it would have if the totals were independent."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        days, totals = rows.reported_days - rows.last, rows.total / rows.so_far

        def slopes(at: Floats) -> Slopes:
            total, gradient = _as_reported(at, rows)
            misses = total - totals
            return float(misses @ misses) / 2, gradient @ misses, gradient @ gradient.T

        low, high = np.array([1 / ENDLESS, 1e-6, -50]), np.array([1e3, FASTEST / rows.step, 1e7])
        found = min(
            (descend(slopes, _start(u, days, totals), low, high, 1e-15, 200) for u in (0.3, 0.98)),
            key=lambda minimum: minimum.cost,
        )
        self.at = found.at
        u, rate, a = found.at.tolist()
        self.size = rows.so_far / u
        self.curve = Curve(self.size, rate, rows.last - (a + math.log(u)) / rate)
        # The covariance is root @ root.T. Forming it first would square the rounding errors.
        noise = math.sqrt(2 * found.cost / (days.size - 3))
        self.root = noise * np.linalg.pinv(_as_reported(found.at, rows)[1].T)
        margin = _NORMAL_95 * float(np.linalg.norm(self.root[0])) * self.size / u
        self.interval = (max(self.size - margin, 0.0), self.size + margin)

    def final_total(self) -> tuple[float, float, float]:
        """Return the curve's own size, with its 95% interval."""
        return self.size, *self.interval

    def forecast(self, ahead: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the curve and its 95% band, `ahead` days after the last date."""
        total, gradient = _total(self.at, ahead)
        margin = _NORMAL_95 * np.linalg.norm(gradient.T @ self.root, axis=1)
        unit = self.rows.so_far
        return unit * total, unit * np.maximum(total - margin, 0), unit * (total + margin)


def _start(u: float, days: Floats, totals: Floats) -> Floats:
    """Return the weighted line through -ln(1/total - u), which is straight if u is right."""
    days, totals = days[totals > 1e-100], totals[totals > 1e-100]
    weights = totals * (1 - u * totals)
    design = np.array([days, np.ones(days.size)]) * weights
    rate, a = np.linalg.lstsq(design.T, -np.log(1 / totals - u) * weights)[0]
    return np.array([u, rate, a])
